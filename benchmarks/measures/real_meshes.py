"""Whole runs on the meshes that users bring: their time and memory, and whether auto chooses well."""

import re
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

from study.invocation import scripted_mesh
from study.program import ROOT

from .program import NO_FIELDS, Run, cubed, same_energy, solve
from .table import Measurement

CASES = ("steady-cavity", "graded-channel", "layered-pipe")
# Each takes minutes, even when cut.
LONG_EXAMPLES = ("cubic-cavity", "nozzle", "turbulent-channel", "turbulent-vortex", "vortex-breakdown")
# Their energy is so small beside their forces that it shows only the solver's tolerance.
RESTING_EXAMPLES = ("basin", "rayleigh-benard")


def describe(run: Run) -> str:
    return f"{run.total:.1f} s, {run.summary['iterations']} iterations"


def memory(run: Run, target: float) -> Measurement:
    """Beyond that of a run with next to no cells."""
    empty = solve("steady-cavity", "auto", cubed(1))
    peak, unknowns = run.summary["peak_memory"], run.summary["unknowns"]
    for_each = (peak - empty.summary["peak_memory"]) / unknowns / 1e3
    return Measurement(
        run.name, f"{peak / 1e6:.0f} MB", f"{unknowns:,} unknowns", for_each, "kB each", "at most", target
    )


def against_fixed_choices(case: str | Path, auto: Run, *settings: str) -> Measurement:
    direct, multigrid = (solve(case, choice, *settings) for choice in ("direct", "multigrid"))
    return Measurement(
        work=f"{auto.name}, {auto.summary['unknowns']:,} unknowns",
        measured=describe(auto),
        beside=f"direct {direct.total:.1f} s, multigrid {multigrid.total:.1f} s",
        ratio=auto.total / min(direct.total, multigrid.total),
        unit="times the better",
        bound="at most",
        target=1.3,
        faults=same_energy(multigrid, direct, 1e-5),
    )


def whole_runs(cases: Sequence[str | Path], release: Path | None) -> Iterator[Measurement]:
    for case in cases:
        auto = solve(case)
        if release:
            old = solve(case, "direct", program=release)
            beside, faults = f"the release's direct, {describe(old)}", same_energy(auto, old, 1e-6)
            yield Measurement(
                auto.name, describe(auto), beside, old.total / auto.total, "times faster", "at least", 2, faults
            )
        yield memory(auto, 3)
        yield against_fixed_choices(case, auto)
        lowest = "discretization/order=1"
        yield against_fixed_choices(case, solve(case, "auto", lowest), lowest)


def examples() -> Iterator[Measurement]:
    """A run in time is cut to a fiftieth. Studies, modes and error bars have parts of their own."""
    for case in sorted((ROOT / "prm").glob("*.prm")):
        text = case.read_text()
        is_plain = not re.search(r"^subsection (study|stability|accuracy)", text, re.MULTILINE)
        if not is_plain or case.stem in LONG_EXAMPLES + RESTING_EXAMPLES:
            continue
        end = re.search(r"^\s*set end\s*= *([^#\n]+)", text, re.MULTILINE)
        settings = [NO_FIELDS, *([f"time/end=({end[1]})/50", "output/average from=off"] if end else [])]
        yield against_fixed_choices(case, solve(case, "auto", *settings), *settings)


def growth() -> Iterator[Measurement]:
    """The finer channel has the same steps, so twice the CFL number."""
    with tempfile.TemporaryDirectory() as folder:
        finer = {"steady-cavity": cubed(24), "graded-channel": scripted_mesh(folder, "graded-channel", n=24, rows=64)}
        for case, setting in finer.items():
            small, large = solve(case), solve(case, "auto", setting)
            before, after = (1e6 * run.total / run.summary["unknowns"] for run in (small, large))
            work = f"{large.name}, 8 times the cells"
            measured = f"{after:.0f} µs for each unknown, {describe(large)}"
            yield Measurement(work, measured, f"{before:.0f} µs", after / before, "times as long", "at most", 1.5)
            yield memory(large, 2.5)
