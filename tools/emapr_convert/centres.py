"""Finds a point in each polyhedron that sees all its sides from within, so that the pieces do not overlap."""

import numpy

from .arrays import Array, Indices, joined, sums
from .errors import RefusalError
from .mesh import Block

_STEPS = 400


def _planes(points: Array, sides: list[Block]) -> tuple[Indices, Array, Array]:
    """The cell, centre and area vector of each side. A quadrilateral gives the triangles of both its diagonals."""
    cells, centres, areas = [], [], []
    for block in sides:
        count = block.shape.corners
        for first in range(4 if count == 4 else 1):
            corners = points[block.nodes[:, [(first + k) % count for k in range(min(count, 3))]].T]
            other = corners[2] - corners[0] if count > 2 else numpy.array([0.0, 0.0, 1.0])
            cells.append(block.tags)
            centres.append(corners.mean(axis=0))
            areas.append(numpy.cross(corners[1] - corners[0], other) / (2 if count == 4 else 1))
    return joined(cells), numpy.concatenate(centres), numpy.concatenate(areas)


def star_centres(points: Array, sides: list[Block], guesses: Array) -> Array:
    """The labels of `sides` are indices into `guesses`. A cell whose sides are not oriented alike keeps its guess."""
    count, dimension = len(guesses), sides[0].shape.dimension + 1
    cells, middles, areas = _planes(points, sides)
    middles -= guesses[cells]
    sizes = numpy.linalg.norm(areas, axis=1)
    surfaces = numpy.bincount(cells, sizes, count)
    cones = numpy.einsum("nx,nx->n", middles, areas)
    volumes = numpy.bincount(cells, cones, count)
    oriented = (numpy.linalg.norm(sums(cells, areas, count), axis=1) < 1e-9 * surfaces) & (volumes != 0)
    # The centroids, from the guesses.
    shifts = sums(cells, middles * cones[:, None], count) * dimension / (dimension + 1)
    shifts *= (oriented / numpy.where(oriented, volumes, 1))[:, None]

    used = oriented[cells] & (sizes > 0)
    cells = cells[used]
    normals = areas[used] * (numpy.sign(volumes[cells]) / sizes[used])[:, None]
    offsets = numpy.einsum("nx,nx->n", middles[used], normals)
    radii = numpy.abs(volumes) / numpy.where(oriented, surfaces, 1)
    # In a concave cell, step behind the nearest side until all are at a distance. That distance shrinks as steps fail.
    for step in range(_STEPS):
        margins = 0.1 * 0.98**step * radii[cells]
        heights = offsets - numpy.einsum("nx,nx->n", shifts[cells], normals)
        lowest = numpy.full(count, numpy.inf)
        near = numpy.flatnonzero(heights < margins)
        if not len(near):
            return guesses + shifts
        numpy.minimum.at(lowest, cells[near], heights[near])
        worst = near[heights[near] == lowest[cells[near]]]
        shifts[cells[worst]] -= normals[worst] * (1.8 * (1.1 * margins[worst] - heights[worst]))[:, None]
        active = numpy.isfinite(lowest)[cells]
        cells, normals, offsets = cells[active], normals[active], offsets[active]
    place = ", ".join(f"{x:.6g}" for x in guesses[cells[0], :dimension])
    raise RefusalError(
        f"has cells that are too concave to be split around a point: {len(numpy.unique(cells))} in all, one at "
        f"({place}). Use the mesh from which the polyhedra were made, or mesh it with convex cells."
    )
