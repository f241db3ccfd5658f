"""Chooses the fields of the modes to draw, and maps them."""

import re
from collections.abc import Iterator, Sequence

from .errors import NoDataError, PlotError
from .fields import Fields, Grid
from .maps import FieldMap
from .run import Run
from .sections import Plane, Window


def mode_field(grid: Grid, name: str) -> str | None:
    """The mode's name for a field. That of a field of the flow, such as velocity_y, stands for the real part."""
    options = [name, f"{name}_real", re.sub(r"(_[xyz])$", r"_real\1", name)]
    return next((each for each in options if each in grid.names()), None)


def usual_fields(grid: Grid, plane: Plane) -> Iterator[str]:
    """Without those that are rounding errors, as the velocity of a mode of the temperature alone is."""
    swirl = f"vorticity_real_{plane.axis}" if grid.dimension == 3 else "vorticity_real"
    parts = [name for name in grid.arrays if name.endswith("_real") and not re.match("pressure_r|vorticity_r", name)]
    sizes = {name: float(abs(grid.arrays[name]).max()) for name in parts}
    for is_adjoint in (False, True):
        own = {name: size for name, size in sizes.items() if name.startswith("adjoint_") == is_adjoint}
        for name, size in own.items():
            if size > 1e-7 * max(own.values()):
                yield name
                if name == "velocity_real":
                    yield from (each for each in (swirl, "sensitivity") if each in grid.names())


def mode_title(run: Run, number: int) -> str:
    """With the eigenvalue, as growth rate + i angular frequency."""
    title = f"{run.label}, mode {number}"
    table = run.eigenvalues
    if not table or number not in table["mode"]:
        return title
    row = list(table["mode"]).index(number)
    rate, angular = table["growth_rate"][row], table["angular_frequency"][row]
    return f"{title}, λ = " + f"{rate:.4g}".replace("-", "−") + (f" + {angular:.4g}i" if angular else "")


def mode_maps(
    sources: Sequence[Fields], number: int, name: str, plane: Plane | None = None, window: Window | None = None
) -> list[tuple[str, FieldMap]]:
    """A titled map for each run that has this field of this mode, as `field_figure` takes them."""
    maps = []
    for source in sources:
        if (grid := source.mode(number)) and (own := mode_field(grid, name)):
            maps.append((mode_title(source.run, number), FieldMap(grid, own, plane, window=window)))
    if maps:
        return maps
    grid = first_mode(sources, number)
    raise PlotError(f"mode {number} has no field '{name}'. It has {', '.join(grid.arrays)}.")


def first_mode(sources: Sequence[Fields], number: int) -> Grid:
    """That of the first run which has this mode."""
    for source in sources:
        if grid := source.mode(number):
            return grid
    run = sources[0].run
    if numbers := [f"{file.time:g}" for file in run.field_files("modes.pvd")]:
        cause = sources[0].problems[-1] if str(number) in numbers else f"Its modes are {', '.join(numbers)}."
        raise NoDataError(f"'{run.folder}' has no mode {number}. {cause}")
    raise NoDataError(f"'{run.folder}' has no field files of modes, or none yet. Set 'stability/modes' in the case.")
