"""Decides which pictures to draw, and writes them."""

import argparse
import re
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import numpy
from matplotlib.figure import Figure

from .arguments import PARTS
from .camera import Camera
from .curves import Series, line_figure, statistics_figure
from .errors import NoDataError, PlotError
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

if TYPE_CHECKING:
    from .fields import Fields

# The parts that --column chooses from.
_TABULAR = {"statistics", "numbers", "study"}


def plot(arguments: argparse.Namespace) -> None:
    if any(map(is_mesh, arguments.folders)):
        plot_mesh(arguments)
        return
    if getattr(arguments, "settings", None):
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
    requests = getattr(arguments, "reference", None) or []
    if "profiles" in parts:
        pictures += _profile_pictures(runs, requests)
    elif requests:
        _note("--reference affects only the profiles, which --only leaves out.")
    if "study" in parts:
        pictures += _study_pictures(studies, columns)
    _scale_curves([figure for _, figure in pictures if figure], arguments)
    if "spectrum" in parts:
        spectra = [Series(run.label, run.eigenvalues, i) for i, run in enumerate(runs)]
        pictures.append(("spectrum", spectrum_figure(spectra)))
    if "fields" in parts or "modes" in parts:
        pictures += _maps(runs, arguments, parts)
    elif _time(arguments) is not None or _window(arguments):
        _note("--time and --window affect only the fields, which --only leaves out.")
    if _modes(arguments) and "modes" not in parts:
        _note("--mode affects only the modes, which --only leaves out.")

    drawn = {re.sub(r"[^\w-]", "_", name): figure for name, figure in pictures if figure}
    suffix = getattr(arguments, "format", "png")
    for name, figure in drawn.items():
        save_into(figure, folder, name, suffix)
    # Last, since a pipe that closes early ends the program.
    for report in reports:
        print(report, end="\n\n")
    for name in drawn:
        print(f"Wrote {folder / name}.{suffix}")
    if not drawn and set(parts) != {"numbers"}:
        _note("there is nothing to draw, or not yet.")


def _note(text: str) -> None:
    print(f"Note: {text}", file=sys.stderr)


def _time(arguments: argparse.Namespace) -> float | None:
    """A script that calls `plot` with its own namespace may leave this out, and the window."""
    return getattr(arguments, "time", None)


def _window(arguments: argparse.Namespace) -> tuple[float, float, float, float] | None:
    return getattr(arguments, "window", None)


def _modes(arguments: argparse.Namespace) -> list[int]:
    return getattr(arguments, "modes", None) or []


def _scale_curves(figures: list[Figure], arguments: argparse.Namespace) -> None:
    x, y = getattr(arguments, "logx", False), getattr(arguments, "logy", False)
    for figure in figures:
        make_logarithmic(figure, x, y)
    if (x or y) and all(axes.containers for figure in figures for axes in figure.axes):
        _note("--logx and --logy affect only curves, and there are none. For a colour scale, use --log.")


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
            _note(f"these columns of '{reference.label}' are not drawn: {', '.join(reference.unused)}.")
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
    has_modes = "modes" in parts and (_modes(arguments) or any(run.field_files("modes.pvd") for run in runs))
    has_fields = "fields" in parts and any(run.field_files() for run in runs)
    if not (arguments.field or has_fields or has_modes):
        if _time(arguments) is not None or _window(arguments):
            _note("--time and --window have no effect without field files.")
        return
    # VTK is large, and only the fields need it.
    require("vtkmodules", advice=" '--only statistics --only lines' works without it.")
    from .fields import Fields

    sources = [Fields(run, _time(arguments)) for run in runs]
    if not arguments.field:
        if has_fields:
            yield from _field_pictures(sources, [], arguments)
        if has_modes:
            yield from _mode_pictures(sources, [], arguments)
    else:
        if "fields" not in parts or (has_modes and _modes(arguments)):
            of_modes = arguments.field
        else:
            grids = [grid for source in sources if (grid := source.mode(1))]
            of_modes = [name for name in arguments.field if any(name in grid.names() for grid in grids)]
        if of_flow := [name for name in arguments.field if name not in of_modes]:
            yield from _field_pictures(sources, of_flow, arguments)
        if of_modes:
            yield from _mode_pictures(sources, of_modes, arguments)
    for problem in (problem for source in sources for problem in source.problems):
        _note(f"{problem} It was passed over.")


def _mode_pictures(
    sources: list["Fields"], names: list[str], arguments: argparse.Namespace
) -> Iterator[tuple[str, Figure]]:
    from .maps import field_figure
    from .modes import first_mode, mode_maps, usual_fields
    from .sections import Plane

    plane = Plane(*arguments.plane or ())
    is_logarithmic = getattr(arguments, "log", False)
    for number in dict.fromkeys(_modes(arguments) or [1]):
        if not (names or _modes(arguments) or any(source.mode(number) for source in sources)):
            continue
        for name in names or usual_fields(first_mode(sources, number), plane):
            maps = mode_maps(sources, number, name, plane if arguments.plane else None, _window(arguments))
            if names and len(maps) < len(sources):
                _note(f"not every run has {name} of mode {number}.")
            yield f"mode-{number}-{maps[0][1].name}", field_figure(maps, arguments.range, is_logarithmic)


def _field_pictures(
    sources: list["Fields"], names: list[str], arguments: argparse.Namespace
) -> Iterator[tuple[str, Figure]]:
    from .maps import FieldMap, field_figure
    from .sections import Plane
    from .walls import choose_cameras

    time, window = _time(arguments), _window(arguments)
    plane = Plane(*arguments.plane or ())
    if not names:
        grids = [source.solution for source in sources if source.solution]
        # A field of zeros, such as the pressure at step 0, is not worth a picture. A vector in 3D shows its swirl.
        usual = ["velocity", "pressure", "temperature"]
        usual.append(f"vorticity_{plane.axis}" if any(grid.dimension == 3 for grid in grids) else "vorticity")
        names = [name for name in usual if any(name in grid.names() and grid.values(name).any() for grid in grids)]
        # A plane or a window is chosen for the slices, and may miss the walls.
        if any(grid.dimension == 3 for grid in grids) and not (arguments.plane or window):
            walls = [source.walls for source in sources if source.walls]
            names += ["wall_shear_stress"] * any(numpy.any(grid.arrays.get("wall_shear_stress", 0)) for grid in walls)

    view = getattr(arguments, "view", None)
    # Those of the first walls serve all, so that the pictures can be compared.
    cameras: list[Camera] | None = [Camera(view)] if view else [] if arguments.plane else None
    has_walls = False
    taken = []
    for name in dict.fromkeys(names):
        maps, absences = [], []
        for source in sources:
            try:
                grid = source.find(name)
                is_wall = grid.n_corners == grid.dimension == 3
                has_walls |= is_wall
                if is_wall and cameras is None:
                    cameras = choose_cameras(grid)
                for camera in cameras if is_wall and cameras else [None]:
                    field = FieldMap(grid, name, plane if arguments.plane else None, window=window, camera=camera)
                    maps.append((source.run.label, field))
                if grid.time is None:
                    taken.append(f"--time has no effect on {name}, which is an average.")
                elif time is not None:
                    taken.append(f"{source.run.label}: took the fields at t = {grid.time:g}, the nearest to {time:g}.")
            except NoDataError as error:
                absences.append(str(error))
        if not maps:
            raise PlotError(" ".join([*absences[:1], *sources[0].problems[:1]]))
        for absence in absences if arguments.field else []:
            _note(absence)
        yield name, field_figure(maps, arguments.range, getattr(arguments, "log", False))

    for text in dict.fromkeys(taken) if time is not None else []:
        _note(text)
    if view and not has_walls:
        _note("--view affects only walls in 3D, such as --field wall_shear_stress.")
    if arguments.plane and all(source.solution and source.solution.dimension == 2 for source in sources):
        _note("--plane has no effect in 2D.")
