"""What several flows read from their output."""

import math

import numpy
from emapr_plot.arrays import Array
from emapr_plot.fields import Grid, read_grid
from emapr_plot.run import Run as Output
from emapr_plot.tables import Table, read_table
from scipy.interpolate import CubicSpline


def fields_near(output: Output, time: float) -> Grid:
    """However far the nearest are, since a coarse run may end early."""
    return read_grid(min(output.field_files(), key=lambda file: abs((file.time or 0) - time)))


def line_at(output: Output, number: int, time: float) -> Table:
    table = read_table(output.folder / "lines" / f"line-{number}.csv")
    return {name: values[numpy.isclose(table["time"], time)] for name, values in table.items()}


def wall_table(output: Output) -> Table:
    return read_table(output.folder / "wall_table.csv")


def sign_changes(positions: Array, values: Array, count: int, after: float, before: float = math.inf) -> list[float]:
    """The zeros of a spline through the values, between two positions. All are NaN unless there are `count`."""
    roots = [float(x) for x in CubicSpline(positions, values).roots(extrapolate=False) if after < x < before]
    return roots if len(roots) == count else [math.nan] * count
