"""Means across a pipe along x whose flow is the same all around its axis, from lines beside the axis."""

from collections.abc import Sequence

import numpy
from emapr_plot.arrays import Array

# Gauss's rule in the radius. The weights are shares of the area.
_POINTS, _WEIGHTS = numpy.polynomial.legendre.leggauss(16)
RADII = (_POINTS + 1) / 2
SHARES = _WEIGHTS * RADII


def lines_along(start: float, end: float, radius: float, n_points: int) -> str:
    """The setting that asks for the lines."""
    return "output/lines=" + "; ".join(f"{start}, {y}, 0, {end}, {y}, 0, {n_points}" for y in radius * RADII)


def mean_across(values: Sequence[Array]) -> Array:
    """`values` has an array for each of those lines."""
    return numpy.asarray(SHARES @ numpy.array(values))
