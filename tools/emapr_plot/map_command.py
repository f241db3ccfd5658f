"""Decides which fields of the flow and of its modes to draw. It needs VTK."""

import argparse
from collections.abc import Iterator

import numpy
from matplotlib.figure import Figure

from .camera import Camera
from .errors import NoDataError, PlotError, note
from .fields import Fields
from .maps import FieldMap, field_figure
from .modes import first_mode, mode_maps, usual_fields
from .run import Run
from .sections import Plane
from .walls import choose_cameras


def map_pictures(
    runs: list[Run], arguments: argparse.Namespace, *, wants_fields: bool, has_fields: bool, has_modes: bool
) -> Iterator[tuple[str, Figure]]:
    """`wants_fields` tells whether --only leaves the flow's fields in, and the other two what there is to draw."""
    sources = [Fields(run, arguments.time) for run in runs]
    if not arguments.field:
        if has_fields:
            yield from _field_pictures(sources, [], arguments)
        if has_modes:
            yield from _mode_pictures(sources, [], arguments)
    else:
        if not wants_fields or (has_modes and arguments.modes):
            of_modes = arguments.field
        else:
            grids = [grid for source in sources if (grid := source.mode(1))]
            of_modes = [name for name in arguments.field if any(name in grid.names() for grid in grids)]
        if of_flow := [name for name in arguments.field if name not in of_modes]:
            yield from _field_pictures(sources, of_flow, arguments)
        if of_modes:
            yield from _mode_pictures(sources, of_modes, arguments)
    for problem in (problem for source in sources for problem in source.problems):
        note(f"{problem} It was passed over.")


def _mode_pictures(
    sources: list[Fields], names: list[str], arguments: argparse.Namespace
) -> Iterator[tuple[str, Figure]]:
    plane = Plane(*arguments.plane or ())
    is_logarithmic = arguments.log
    for number in dict.fromkeys(arguments.modes or [1]):
        if not (names or arguments.modes or any(source.mode(number) for source in sources)):
            continue
        for name in names or usual_fields(first_mode(sources, number), plane):
            maps = mode_maps(sources, number, name, plane if arguments.plane else None, arguments.window)
            if names and len(maps) < len(sources):
                note(f"not every run has {name} of mode {number}.")
            yield f"mode-{number}-{maps[0][1].name}", field_figure(maps, arguments.range, is_logarithmic)


def _field_pictures(
    sources: list[Fields], names: list[str], arguments: argparse.Namespace
) -> Iterator[tuple[str, Figure]]:
    time, window = arguments.time, arguments.window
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

    view = arguments.view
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
            note(absence)
        yield name, field_figure(maps, arguments.range, arguments.log)

    for text in dict.fromkeys(taken) if time is not None else []:
        note(text)
    if view and not has_walls:
        note("--view affects only walls in 3D, such as --field wall_shear_stress.")
    if arguments.plane and all(source.solution and source.solution.dimension == 2 for source in sources):
        note("--plane has no effect in 2D.")
