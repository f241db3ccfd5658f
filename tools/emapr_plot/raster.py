"""Samples a section on a grid of pixels, with the cells' own polynomials."""

import math

import numpy

from .arrays import Array
from .pixels import paint
from .sections import Section
from .shapes import shape_functions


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

        heights = numpy.zeros(corners.shape[:2]) if section.heights is None else section.heights / spacing[0]
        # The triangle that each pixel shows, or -1, and its height in pixels.
        self.triangles, self.heights = paint(numpy.dstack([corners, heights]), (counts[1], counts[0]))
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
