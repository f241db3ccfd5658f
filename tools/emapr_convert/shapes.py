"""The shapes of elements, and the order of their nodes.

A layout has a word for each node, made of the corners that the node lies between. So "0 01 1" is a line whose
midpoint comes second.
"""

import functools
from dataclasses import dataclass


@dataclass(frozen=True)
class Shape:
    dimension: int
    corners: int
    gmsh_layout: str
    # Pairs of a node count and Gmsh's element type.
    gmsh_types: tuple[tuple[int, int], ...]
    # The corners of each side, turning about the outer normal. They are in Exodus's order.
    sides: str


POINT = Shape(0, 1, "0", ((1, 15),), "")
LINE = Shape(1, 2, "0 1 01", ((2, 1), (3, 8)), "0 1")
TRIANGLE = Shape(2, 3, "0 1 2 01 12 02", ((3, 2), (6, 9)), "01 12 20")
QUADRILATERAL = Shape(2, 4, "0 1 2 3 01 12 23 03 0123", ((4, 3), (8, 16), (9, 10)), "01 12 23 30")
TETRAHEDRON = Shape(3, 4, "0 1 2 3 01 12 02 03 23 13", ((4, 4), (10, 11)), "013 123 032 021")
PYRAMID = Shape(3, 5, "0 1 2 3 4 01 03 04 12 14 23 24 34 0123", ((5, 7), (13, 19), (14, 14)), "014 124 234 043 0321")
PRISM = Shape(
    3,
    6,
    "0 1 2 3 4 5 01 02 03 12 14 25 34 35 45 0134 0235 1245",
    ((6, 6), (15, 18), (18, 13)),
    "0143 1254 0352 021 345",
)
HEXAHEDRON = Shape(
    3,
    8,
    "0 1 2 3 4 5 6 7 01 03 04 12 15 23 26 37 45 47 56 67 0123 0145 0347 1256 2367 4567 01234567",
    ((8, 5), (20, 17), (27, 12)),
    "0154 1265 2376 0473 0321 4567",
)

# Most formats follow these. An element with fewer nodes has the first ones.
VTK_LAYOUTS = {
    POINT: "0",
    LINE: LINE.gmsh_layout,
    TRIANGLE: TRIANGLE.gmsh_layout,
    QUADRILATERAL: QUADRILATERAL.gmsh_layout,
    TETRAHEDRON: "0 1 2 3 01 12 02 03 13 23",
    PYRAMID: "0 1 2 3 4 01 12 23 03 04 14 24 34 0123",
    PRISM: "0 1 2 3 4 5 01 12 02 34 45 35 03 14 25 0134 1245 0235",
    HEXAHEDRON: "0 1 2 3 4 5 6 7 01 12 23 03 45 56 67 47 04 15 26 37 0347 1256 0145 2367 0123 4567 01234567",
}


def with_corners(dimension: int, corners: int) -> Shape:
    return next(shape for shape in VTK_LAYOUTS if (shape.dimension, shape.corners) == (dimension, corners))


def with_nodes(dimension: int, nodes: int) -> Shape | None:
    """The shape that has this many nodes at first or second order."""
    fitting = (shape for shape in VTK_LAYOUTS if shape.dimension == dimension and nodes in dict(shape.gmsh_types))
    return next(fitting, None)


def corner_lists(sides: str) -> list[list[int]]:
    return [[int(corner) for corner in side] for side in sides.split()]


@functools.cache
def gmsh_columns(shape: Shape, layout: str, nodes: int) -> list[int]:
    """Which of the first `nodes` in `layout` make the fullest of Gmsh's elements, in its order."""
    given, wanted = layout.split()[:nodes], shape.gmsh_layout.split()
    count = max(count for count, _ in shape.gmsh_types if set(wanted[:count]) <= set(given))
    return [given.index(word) for word in wanted[:count]]
