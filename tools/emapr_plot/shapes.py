"""The polynomials of linear and quadratic simplices, with the nodes in VTK's order."""

import itertools

import numpy

from .arrays import Array

# The edges whose middles follow the corners in a quadratic cell.
EDGES = {2: [(0, 1)], 3: [(0, 1), (1, 2), (2, 0)], 4: [(0, 1), (1, 2), (2, 0), (0, 3), (1, 3), (2, 3)]}


def shape_functions(weights: Array, n_nodes: int) -> Array:
    """Turns barycentric coordinates, along the last axis, into the weights of a cell's nodes."""
    n_corners = weights.shape[-1]
    if n_nodes == n_corners:
        return weights
    first, second = numpy.transpose(EDGES[n_corners])
    return numpy.concatenate([weights * (2 * weights - 1), 4 * weights[..., first] * weights[..., second]], axis=-1)


def split_lines(nodes: Array, n: int) -> Array:
    """The n + 1 points of a polyline along each line."""
    shares = numpy.linspace(0, 1, n + 1)
    return shape_functions(numpy.column_stack([1 - shares, shares]), nodes.shape[1]) @ nodes


def split_triangles(nodes: Array, n: int) -> Array:
    """The corners of n² flat pieces of each triangle, which keep its orientation."""
    if n == 1:
        return nodes[:, None, :3]
    pieces = []
    for i, j in itertools.product(range(n), repeat=2):
        pieces += [[(i, j), (i + 1, j), (i, j + 1)]] * (i + j < n)
        pieces += [[(i + 1, j), (i + 1, j + 1), (i, j + 1)]] * (i + j < n - 1)
    local = numpy.array(pieces) / n
    weights = numpy.concatenate([1 - local.sum(axis=-1, keepdims=True), local], axis=-1)
    return shape_functions(weights, nodes.shape[1]) @ nodes[:, None]


def normals(corners: Array) -> Array:
    """Those of flat triangles in space, each as long as its triangle's area."""
    return numpy.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]) / 2
