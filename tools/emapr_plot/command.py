"""Decides which pictures to draw, and writes them."""

import argparse
import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from matplotlib.figure import Figure

from .arguments import PARTS
from .curves import Series, line_figure, statistics_figure
from .errors import PlotError, note
from .findings import describe_findings
from .libraries import require
from .mesh_command import plot_mesh
from .mesh_source import is_mesh
from .profiles import load_references, profile_figure, wall_unit_figure
from .report import describe, growths, oscillations
from .run import Run, open_runs
from .scales import make_logarithmic
from .spectra import spectrum_figure
from .studies import Study, read_study
from .study_curves import study_figure
from .style import save_into, use_style
from .tables import Table

# The parts that --column chooses from.
_TABULAR = {"statistics", "numbers", "study"}
# A script that calls `plot` with its own namespace may leave these out.
_OPTIONAL = {
    **dict.fromkeys(("settings", "reference", "time", "window", "modes", "view")),
    **dict.fromkeys(("log", "logx", "logy"), False),
    "format": "png",
}


def plot(arguments: argparse.Namespace) -> None:
    arguments = argparse.Namespace(**_OPTIONAL | vars(arguments))
    if any(map(is_mesh, arguments.folders)):
        plot_mesh(arguments)
        return
    if arguments.settings:
        raise PlotError("--set is for a mesh, and has no meaning for the results of a run.")
    runs = open_runs(arguments.folders)
    for run, label in zip(runs, arguments.label or [], strict=False):
        run.label = label
    parts = arguments.only or PARTS
    folder: Path = arguments.output or (runs[0].folder / "plots" if len(runs) == 1 else Path("plots"))
    use_style()

    # All is drawn before anything is written, so that a mistake in an option leaves no files.
    pictures: list[tuple[str, Figure | None]] = []
    reports = []
    studies = [study for i, run in enumerate(runs) if (study := read_study(run, i))] if {*parts} & _TABULAR else []
    columns = _chosen_columns(runs, studies, arguments.column) if {*parts} & _TABULAR else None
    if "statistics" in parts or "numbers" in parts:
        series = _statistics(runs, columns, arguments.start)
        reports = [
            describe(run, each.table, each.periodic, arguments.start is not None, each.growing) + describe_findings(run)
            for run, each in zip(runs, series, strict=True)
        ]
        if "statistics" in parts:
            pictures.append(("statistics", statistics_figure([each for each in series if each.table])))
    if "lines" in parts:
        for number in sorted({number for run in runs for number in run.lines}):
            series = [Series(run.label, run.lines[number], i) for i, run in enumerate(runs) if number in run.lines]
            pictures.append((f"line-{number}", line_figure(series, number)))
    requests = arguments.reference or []
    if "profiles" in parts:
        pictures += _profile_pictures(runs, requests)
    elif requests:
        note("--reference affects only the profiles, which --only leaves out.")
    if "study" in parts:
        pictures += _study_pictures(studies, columns)
    _scale_curves([figure for _, figure in pictures if figure], arguments)
    if "spectrum" in parts:
        spectra = [Series(run.label, run.eigenvalues, i) for i, run in enumerate(runs)]
        pictures.append(("spectrum", spectrum_figure(spectra)))
    if "fields" in parts or "modes" in parts:
        pictures += _maps(runs, arguments, parts)
    elif arguments.time is not None or arguments.window:
        note("--time and --window affect only the fields, which --only leaves out.")
    if arguments.modes and "modes" not in parts:
        note("--mode affects only the modes, which --only leaves out.")

    drawn = {re.sub(r"[^\w-]", "_", name): figure for name, figure in pictures if figure}
    suffix = arguments.format
    for name, figure in drawn.items():
        save_into(figure, folder, name, suffix)
    # Last, since a pipe that closes early ends the program.
    for report in reports:
        print(report, end="\n\n")
    for name in drawn:
        print(f"Wrote {folder / name}.{suffix}")
    if not drawn and set(parts) != {"numbers"}:
        note("there is nothing to draw, or not yet.")


def _scale_curves(figures: list[Figure], arguments: argparse.Namespace) -> None:
    x, y = arguments.logx, arguments.logy
    for figure in figures:
        make_logarithmic(figure, x, y)
    if (x or y) and all(axes.containers for figure in figures for axes in figure.axes):
        note("--logx and --logy affect only curves, and there are none. For a colour scale, use --log.")


def _chosen_columns(runs: list[Run], studies: list[Study], patterns: list[str] | None) -> set[str] | None:
    """None for the usual ones."""
    names = [name for run in runs for name in run.statistics] + [name for study in studies for name in study.columns]
    return set(_match_columns(list(dict.fromkeys(names)), patterns)) if names and patterns else None


def _statistics(runs: list[Run], columns: set[str] | None, start: float | None) -> list[Series]:
    known = {name for run in runs for name in run.statistics}
    wanted = known if columns is None else {"time", *columns}
    if known and start is not None:
        end = max(run.statistics["time"][-1] for run in runs if run.statistics)
        if start > end and all(run.status != "running" for run in runs):
            raise PlotError(f"--from {start:g} is after the last row, at t = {end:g}.")
    series = []
    for i, run in enumerate(runs):
        table = run.statistics if start is None else _rows_from(run.statistics, start)
        # From all columns, since the others tell whether one is noise.
        periodic = {name: found for name, found in oscillations(table, run.summary).items() if name in wanted}
        growing = {name: found for name, found in growths(table, run.summary).items() if name in wanted}
        # The way in which a periodic signal has settled is of no interest.
        growing = {name: found for name, found in growing.items() if found.rate > 0 or name not in periodic}
        series.append(Series(run.label, {name: table[name] for name in table if name in wanted}, i, periodic, growing))
    return series


def _match_columns(known: list[str], patterns: list[str]) -> Iterator[str]:
    for pattern in patterns:
        # Not fnmatch, since a boundary's name may have brackets.
        expression = re.compile(".*".join(map(re.escape, pattern.split("*"))), re.DOTALL)
        if not (matches := list(filter(expression.fullmatch, known))):
            raise PlotError(f"no column matches '{pattern}'. The columns are {', '.join(known)}.")
        yield from matches


def _rows_from(table: Table, start: float) -> Table:
    # A steady run's one row holds at all times.
    if not table or table["time"][-1] == 0:
        return table
    is_kept = table["time"] >= start
    return {name: values[is_kept] for name, values in table.items()} if is_kept.any() else {}


def _profile_pictures(runs: list[Run], requests: list[str]) -> list[tuple[str, Figure | None]]:
    series = [Series(run.label, run.profiles, i) for i, run in enumerate(runs) if run.profiles]
    if not series:
        if requests:
            raise PlotError(
                f"--reference is for profiles, and '{runs[0].folder}' has no profiles.csv, or none yet. "
                "Set 'output/profiles' in the case."
            )
        return []
    references = load_references(requests, series)
    for reference in references:
        if reference.unused:
            note(f"these columns of '{reference.label}' are not drawn: {', '.join(reference.unused)}.")
    return [
        ("profiles", profile_figure(series, references)),
        ("profiles-wall-units", wall_unit_figure(series, references)),
    ]


def _study_pictures(studies: list[Study], columns: set[str] | None) -> Iterator[tuple[str, Figure | None]]:
    """Only studies of the same constant can share axes."""
    constants = dict.fromkeys(study.constant for study in studies)
    for constant in constants:
        alike = [study for study in studies if study.constant == constant]
        yield "study" if len(constants) == 1 else f"study-{constant}", study_figure(alike, columns)


def _maps(runs: list[Run], arguments: argparse.Namespace, parts: Sequence[str]) -> Iterator[tuple[str, Figure]]:
    """The fields of the flow and of its modes."""
    has_modes = "modes" in parts and (bool(arguments.modes) or any(run.field_files("modes.pvd") for run in runs))
    has_fields = "fields" in parts and any(run.field_files() for run in runs)
    if not (arguments.field or has_fields or has_modes):
        if arguments.time is not None or arguments.window:
            note("--time and --window have no effect without field files.")
        return
    # VTK is large, and only the fields need it.
    require("vtkmodules", advice=" '--only statistics --only lines' works without it.")
    from .map_command import map_pictures

    yield from map_pictures(runs, arguments, wants_fields="fields" in parts, has_fields=has_fields, has_modes=has_modes)
