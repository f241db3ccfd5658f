"""Finds the triangle that each pixel shows. VTK's renderer would need a display."""

import numpy

from .arrays import Array, Indices, Mask


def paint(corners: Array, shape: tuple[int, int]) -> tuple[Indices, Array]:
    """Images of the nearest triangle, or -1, and of its height, or -inf. Of equally near ones, the last wins.

    A corner is a column, a row and a height towards the viewer, all in pixels.
    """
    sides = corners[:, 1:] - corners[:, :1]
    normals = numpy.cross(sides[:, 0], sides[:, 1])
    solid = numpy.flatnonzero(numpy.abs(normals[:, 2]) > 1e-9)
    found, rows, columns = _scan(corners[solid, :, :2], shape)
    slopes = -normals[solid, :2] / normals[solid, 2:]
    bases = corners[solid, 0, 2] - (slopes * corners[solid, 0, :2]).sum(axis=1)
    heights = bases[found] + slopes[found, 0] * columns + slopes[found, 1] * rows

    # Where an index repeats, the last value stays.
    order = numpy.argsort(heights, kind="stable")
    places = (rows * shape[1] + columns)[order]
    triangles, nearest = numpy.full(shape, -1), numpy.full(shape, -numpy.inf)
    triangles.put(places, solid[found[order]])
    nearest.put(places, heights[order])
    return triangles, nearest


def borders(image: Array | Indices, step: float = 0) -> Mask:
    """The pixels that differ by more than `step` from the one before them, in their row or column."""
    image = numpy.nan_to_num(image, neginf=-1e30)
    across, up = (numpy.diff(image, axis=axis, prepend=image.take([0], axis=axis)) for axis in (1, 0))
    return (numpy.abs(across) > step) | (numpy.abs(up) > step)


def contours(heights: Array) -> Mask:
    """Where a surface passes in front of another, or of the background."""
    return borders(heights, 0.015 * max(heights.shape))


def _scan(corners: Array, shape: tuple[int, int]) -> tuple[Indices, Indices, Indices]:
    """The triangle, row and column of each pixel centre that a triangle covers."""
    order = numpy.argsort(corners[..., 1], axis=1)
    corners = numpy.take_along_axis(corners, order[..., None], axis=1)
    triangles, rows = _integers_between(corners[:, 0, 1], corners[:, 2, 1], shape[0])
    bottom, middle, top = corners[triangles].transpose(1, 0, 2)

    def crossing(start: Array, end: Array) -> Array:
        share = (rows - start[:, 1]) / (end[:, 1] - start[:, 1]).clip(1e-12)
        return start[:, 0] + share.clip(0, 1) * (end[:, 0] - start[:, 0])

    long = crossing(bottom, top)
    short = numpy.where(rows < middle[:, 1], crossing(bottom, middle), crossing(middle, top))
    spans, columns = _integers_between(numpy.minimum(long, short), numpy.maximum(long, short), shape[1])
    return triangles[spans], rows[spans], columns


def _integers_between(low: Array, high: Array, count: int) -> tuple[Indices, Indices]:
    """The index of an interval, and an integer in it from 0 to below `count`, for all such pairs."""
    # The margin closes the cracks that rounding leaves between neighbours.
    first = numpy.ceil(low - 1e-3).clip(0, count).astype(int)
    counts = numpy.floor(high + 1e-3).clip(-1, count - 1).astype(int) - first + 1
    owners = numpy.repeat(numpy.arange(len(first)), counts)
    return owners, first[owners] + numpy.arange(len(owners)) - (numpy.cumsum(counts) - counts)[owners]
