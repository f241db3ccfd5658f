"""Tells whether a surface of triangles can be seen from outside."""

import numpy
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from .arrays import Array
from .shapes import normals


def is_box(corners: Array) -> bool:
    """Whether over half of the area lies in the sides of the bounding box."""
    low, high = corners.min(axis=(0, 1)), corners.max(axis=(0, 1))
    slack = 1e-5 * (high - low).max()
    is_side = ((corners.max(axis=1) <= low + slack) | (corners.min(axis=1) >= high - slack)).any(axis=1)
    areas = numpy.linalg.norm(normals(corners), axis=1)
    return bool(areas[is_side].sum() > areas.sum() / 2)


def has_inner_body(corners: Array) -> bool:
    """Whether a separate piece stays clear of the sides of the bounding box."""
    points = corners.reshape(-1, 3)
    # Triangles may share no points, so they are matched by position. The offset keeps round numbers from being ties.
    keys = numpy.floor((points - points.min(axis=0)) / numpy.ptp(points, axis=0).max() * 1e5 + 0.318).astype(int)
    _, first, nodes = numpy.unique(keys @ [2**40, 2**20, 1], return_index=True, return_inverse=True)
    links = (nodes, numpy.repeat(nodes[::3], 3))
    count, pieces = connected_components(sparse.coo_matrix((numpy.ones(len(nodes)), links), shape=(len(first),) * 2))
    is_outermost = ((keys[first] == 0) | (keys[first] == keys.max(axis=0))).any(axis=1)
    return bool(len(numpy.unique(pieces[is_outermost])) < count)
