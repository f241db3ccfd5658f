"""Prints and writes what the flows have given."""

import math
from pathlib import Path

from emapr_plot.style import use_style
from study.runner import CPU_SECONDS
from study.runs import Result
from study.tables import Number, Row, cell_text, write_table

from .checks import Check
from .flow import Flow
from .pictures import save_small


def report(flows: list[Flow], folder: Path, pictures: Path | None) -> bool:
    """Tells whether all runs are done, and all checks hold."""
    use_style()
    rows: list[Row] = []
    failed = []
    for flow in flows:
        print(f"\n{flow.name}")
        if not _print_runs(flow):
            failed.append(flow.name)
            continue
        checks = list(flow.checks())
        _print_table([_row(check) for check in checks])
        rows += [{"flow": flow.name, **_row(check)} for check in checks]
        if not all(check.holds for check in checks):
            failed.append(flow.name)
        if pictures:
            save_small(flow.picture(), pictures / f"{flow.name}.png")

    if rows:
        write_table(folder / "results", "The benchmark flows. A deviation is relative to its reference.", rows)
    print(f"\n{len(flows) - len(failed)} of {len(flows)} flows meet their limits. The results are in {folder}.")
    if failed:
        print(f"Missed: {', '.join(failed)}.")
    return not failed


def _print_runs(flow: Flow) -> bool:
    """Tells whether all are done."""
    are_done = True
    for run in flow.runs():
        folder = flow.folder / run.name
        result = Result.read(folder)
        if result.status == "done" and (folder / CPU_SECONDS).exists():
            cells, unknowns, steps = (
                result.summary["mesh"]["cells"],
                result.summary["unknowns"],
                result.summary["steps"],
            )
            seconds = float((folder / CPU_SECONDS).read_text())
            print(f"  run {run.name}: {cells:,} cells, {unknowns:,} unknowns, {steps:,} steps, {seconds:.1f} s of CPU")
        else:
            print(f"  run {run.name} is not done. See {folder / 'errors.txt'}")
            are_done = False
    return are_done


def _row(check: Check) -> Row:
    return {
        "quantity": check.quantity,
        "emapr": Number(check.value, ".3g" if check.reference is None else ".9g"),
        "reference": Number(math.nan if check.reference is None else check.reference, ".12g"),
        "deviation": Number(math.nan if check.deviation is None else check.deviation, ".1e"),
        "wanted": check.wanted,
        "verdict": "met" if check.holds else "MISSED",
        "source": check.source,
    }


def _print_table(rows: list[Row]) -> None:
    lines = [list(rows[0]), *([cell_text(cell, rounded=True) for cell in row.values()] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for line in lines:
        print("   ", "  ".join(map(str.ljust, line, widths)).rstrip())
