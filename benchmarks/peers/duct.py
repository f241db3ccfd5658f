"""The data of case 3D-1Z, and the blocks that mesh half of its duct, as in cases/cylinder-3d.geo.

Four blocks of rings reach from the cylinder to a box that touches the walls. One lies ahead of it, and one behind.
"""

import itertools
import math
from dataclasses import dataclass
from typing import Any

import numpy

NAME = "cylinder-3d"
LENGTH, HEIGHT, VISCOSITY = 2.5, 0.41, 1e-3
CENTRE_X, CENTRE_Y, RADIUS = 0.5, 0.2, 0.05
# Half of the box's length.
REACH = 0.2


def inflow(y: Any, z: Any) -> Any:
    return 16 * 0.45 * y * z * (HEIGHT - y) * (HEIGHT - z) / HEIGHT**4


def guessed_speed(x: Any, y: Any, z: Any) -> Any:
    """A flow along x that rests on the cylinder. It is the wind of a first matrix."""
    return inflow(y, z) * (1 - RADIUS**2 / ((x - CENTRE_X) ** 2 + (y - CENTRE_Y) ** 2))


@dataclass(frozen=True)
class Blocks:
    """Numbers of cells, where `side` is along a side of the box. A ratio is that of the last cell to the first."""

    side: int
    rings: int
    ahead: int
    behind: int
    layers: int
    ring_ratio: float = 5
    layer_ratio: float = 3
    wake_ratio: float = 6

    @staticmethod
    def parse(text: str) -> "Blocks":
        words = text.split(":")
        side, rings, ahead, behind, layers = map(int, words[:5])
        return Blocks(side, rings, ahead, behind, layers, *map(float, words[5:]))


def graded(cells: int, ratio: float) -> Any:
    """The ends of cells that grow by a constant factor, from 0 to 1."""
    ends = numpy.cumsum([0, *numpy.geomspace(1, ratio, cells)])
    return ends / ends[-1]


def hexahedra(blocks: Blocks) -> tuple[Any, Any]:
    """Points, and cells with their corners in tensor order, before `bend`.

    The box is then [−1, 1]² in x and y, and the cylinder is a square of half that size.
    """
    across = numpy.linspace(-1, 1, blocks.side + 1)
    ring = numpy.outer((1 + graded(blocks.rings, blocks.ring_ratio)) / 2, 1 + 1j * across)
    ahead = -1 - (CENTRE_X / REACH - 1) * graded(blocks.ahead, 2)[::-1]
    behind = 1 + ((LENGTH - CENTRE_X) / REACH - 1) * graded(blocks.behind, blocks.wake_ratio)
    grids = [*(ring * turn for turn in (1, 1j, -1, -1j)), *(numpy.add.outer(x, 1j * across) for x in (ahead, behind))]
    heights = HEIGHT / 2 * graded(blocks.layers, blocks.layer_ratio)
    numbers: dict[tuple[float, ...], int] = {}
    cells = []
    for grid in grids:
        for i, j, k in numpy.ndindex(len(grid) - 1, blocks.side, blocks.layers):
            corners = itertools.product(heights[k : k + 2], grid[i : i + 2, j : j + 2].T.ravel().round(12))
            cells.append([numbers.setdefault((point.real, point.imag, z), len(numbers)) for z, point in corners])
    return numpy.array(list(numbers)), numpy.array(cells)


def bend(library: Any, x: Any, y: Any) -> tuple[Any, Any]:
    """Takes a point of `hexahedra` into the duct. `library` has the sqrt, sin and cos of NumPy or NGSolve."""

    def larger(a: Any, b: Any) -> Any:
        return (a + b + library.sqrt((a - b) * (a - b))) / 2

    # The point lies on a ray from the centre. `outward` is 0 on the cylinder, and 1 on the box and beyond.
    size = -larger(-library.sqrt(larger(x * x, y * y)), -1)
    x, y, outward = x / size, y / size, 2 * size - 1
    a, b, inward = math.pi / 4 * x, math.pi / 4 * y, math.sqrt(2) * RADIUS * (1 - outward)
    # The lift is small, so the cells near the cylinder stay close to mirror images, whose errors cancel.
    shift = (HEIGHT / 2 - REACH) * (1 + y) * outward * outward
    return (
        CENTRE_X + inward * library.sin(a) * library.cos(b) + outward * REACH * x,
        CENTRE_Y + inward * library.sin(b) * library.cos(a) + outward * REACH * y + shift,
    )


def boundaries(points: Any) -> dict[str, Any]:
    """For each boundary but the outlet, a mask of those points of `hexahedra` that lie on it."""
    x, y, z = points.T
    return {
        "inlet": numpy.isclose(x, -CENTRE_X / REACH),
        "cylinder": numpy.isclose(numpy.maximum(abs(x), abs(y)), 0.5),
        "walls": numpy.isclose(abs(y), 1),
        "floor": numpy.isclose(z, 0),
        "symmetry": numpy.isclose(z, HEIGHT / 2),
    }
