"""Samples a section on a grid of pixels, with the cells' own polynomials."""

import math

import numpy

from .arrays import Array, Indices
from .fields import shape_functions
from .sections import Section


class Raster:
    """About `pixels` square pixels across a section. `x` and `y` are their centres; images have y first."""

    def __init__(self, section: Section, pixels: int = 1_000_000) -> None:
        self.section = section
        low, high = section.corners.min(axis=(0, 1)), section.corners.max(axis=(0, 1))
        self.extent = (float(low[0]), float(high[0]), float(low[1]), float(high[1]))
        counts = numpy.ceil((high - low) / math.sqrt((high - low).prod() / pixels)).astype(int).clip(2, 4000)
        spacing = (high - low) / counts
        self.x, self.y = (low[i] + (numpy.arange(counts[i]) + 0.5) * spacing[i] for i in range(2))

        corners = (section.corners - low) / spacing - 0.5
        sides = corners[:, 1:] - corners[:, :1]
        solid = numpy.flatnonzero(numpy.abs(numpy.linalg.det(sides)) > 1e-9)
        inverses = numpy.zeros_like(sides)
        inverses[solid] = numpy.linalg.inv(sides[solid])

        triangles, rows, columns = _scan(corners[solid])
        # The triangle that each pixel shows, which is the last to cover it, or -1.
        self.triangles = numpy.full((counts[1], counts[0]), -1)
        numpy.maximum.at(self.triangles, (rows, columns), solid[triangles])
        self.is_inside = self.triangles >= 0

        self._shown = self.triangles[self.is_inside]
        offsets = numpy.argwhere(self.is_inside)[:, ::-1] - corners[self._shown, 0]
        local = numpy.einsum("pi,pij->pj", offsets, inverses[self._shown])
        self._shapes = shape_functions(numpy.column_stack([1 - local.sum(axis=1), local]), 6)

    def sample(self, name: str) -> Array:
        """NaN outside the domain. A vector's components are on the last axis."""
        nodes = self.section.node_values(name)
        image = numpy.full(self.triangles.shape + nodes.shape[2:], math.nan)
        image[self.is_inside] = numpy.einsum("pn,pn...->p...", self._shapes, nodes[self._shown])
        return image


def _scan(corners: Array) -> tuple[Indices, Indices, Indices]:
    """The triangle, row and column of each pixel centre that a triangle covers."""
    order = numpy.argsort(corners[..., 1], axis=1)
    corners = numpy.take_along_axis(corners, order[..., None], axis=1)
    triangles, rows = _integers_between(corners[:, 0, 1], corners[:, 2, 1])
    bottom, middle, top = corners[triangles].transpose(1, 0, 2)

    def crossing(start: Array, end: Array) -> Array:
        share = (rows - start[:, 1]) / (end[:, 1] - start[:, 1]).clip(1e-12)
        return start[:, 0] + share.clip(0, 1) * (end[:, 0] - start[:, 0])

    long = crossing(bottom, top)
    short = numpy.where(rows < middle[:, 1], crossing(bottom, middle), crossing(middle, top))
    spans, columns = _integers_between(numpy.minimum(long, short), numpy.maximum(long, short))
    return triangles[spans], rows[spans], columns


def _integers_between(low: Array, high: Array) -> tuple[Indices, Indices]:
    """The index of an interval, and an integer in it, for all such pairs."""
    # The margin closes the cracks that rounding leaves between neighbours.
    first = numpy.ceil(low - 1e-3).astype(int)
    counts = numpy.floor(high + 1e-3).astype(int) - first + 1
    owners = numpy.repeat(numpy.arange(len(first)), counts)
    return owners, first[owners] + numpy.arange(len(owners)) - (numpy.cumsum(counts) - counts)[owners]
