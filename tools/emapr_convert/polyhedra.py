"""Makes cells of the usual shapes from cells that are given by their sides, in 2D and 3D."""

import numpy

from .arrays import Array, Indices, Ragged, joined, scrambled, set_keys, sums
from .centres import star_centres
from .errors import DamageError
from .groups import relabel
from .mesh import Block, Mesh
from .polygons import split_polygons
from .shapes import HEXAHEDRON, PRISM, PYRAMID, QUADRILATERAL, TETRAHEDRON, TRIANGLE, Shape, corner_lists, with_corners

_CHUNK = 1 << 14
# The number of corners of the side that an element's first nodes form.
_BASES = {TRIANGLE: 2, QUADRILATERAL: 2, TETRAHEDRON: 3, PYRAMID: 4, PRISM: 3, HEXAHEDRON: 4}


class _Sides:
    """The sides with one number of corners, by cell."""

    def __init__(self, blocks: list[Block], corners: int, cell_count: int) -> None:
        blocks = [block for block in blocks if block.shape.corners == corners]
        cells = joined([block.tags for block in blocks])
        self.nodes = joined([block.nodes.ravel() for block in blocks]).reshape(-1, corners)
        self.order = numpy.argsort(cells, kind="stable")
        self.counts = numpy.bincount(cells, minlength=cell_count)
        self.starts = numpy.cumsum(self.counts) - self.counts

    def of(self, cells: Indices, count: int) -> Indices:
        return self.nodes[self.order[self.starts[cells, None] + numpy.arange(count)]]


def _recognize(shape: Shape, cells: Indices, sides: dict[int, Indices]) -> Block:
    """Those of `cells` whose sides do form `shape`. `sides` has them by their number of corners, cell and side."""
    base = sides[_BASES[shape]][:, 0]
    if shape.dimension == 3:
        base = base[:, ::-1]
    tails = numpy.hstack([nodes.reshape(len(cells), -1) for nodes in sides.values()])
    heads = numpy.hstack([numpy.roll(nodes, 1, axis=2).reshape(len(cells), -1) for nodes in sides.values()])
    # Both ways along each edge, since some formats do not orient the sides.
    tails, heads = numpy.hstack([tails, heads]), numpy.hstack([heads, tails])
    for corner in base.T:
        tails[heads == corner[:, None]] = -1
    rows = numpy.arange(len(cells))
    above = [heads[rows, (tails == base[:, [k]]).argmax(axis=1)] for k in range(shape.corners - base.shape[1])]
    block = Block(shape, numpy.column_stack([base, *(above[::-1] if shape.dimension == 2 else above)]), cells)
    given = sum(set_keys(nodes).sum(axis=1) for nodes in sides.values())
    return block.select(sum(side.keys() for side in block.sides()) == given)


def _check_closed(sides: list[Block], cell_count: int) -> None:
    """In a closed cell, each edge of a side is there twice."""
    unpaired = numpy.zeros(cell_count, numpy.int64)
    for block in sides:
        for edge in block.sides():
            numpy.bitwise_xor.at(unpaired, edge.tags, scrambled(edge.keys()))
    if unpaired.any():
        raise DamageError(f"the faces of {numpy.count_nonzero(unpaired)} of its cells do not close")


def _vertex_means(points: Array, sides: list[Block], count: int) -> Array:
    cells = joined([block.tags for block in sides])
    middles = numpy.concatenate([points[block.nodes].mean(axis=1) for block in sides])
    return sums(cells, middles, count) / numpy.bincount(cells, minlength=count)[:, None]


def _split(mesh: Mesh, sides: list[Block], cells: Indices) -> list[Block]:
    """Joins each side to a new point in its cell. The labels of `sides` are indices into `cells`."""
    _check_closed(sides, len(cells))
    centres = mesh.add_points(star_centres(mesh.points, sides, _vertex_means(mesh.points, sides, len(cells))))
    dimension = sides[0].shape.dimension + 1
    pieces = "triangles" if dimension == 2 else "tetrahedra and pyramids"
    mesh.notes.append(f"Cells of no usual shape, {len(cells)} in all, are split around their centres into {pieces}.")
    return [
        Block(
            with_corners(dimension, block.shape.corners + 1),
            numpy.column_stack([block.nodes if dimension == 2 else block.nodes[:, ::-1], centres[block.tags]]),
            cells[block.tags],
        )
        for block in sides
    ]


def cells_from_sides(mesh: Mesh, sides: list[Block], count: int) -> list[Block]:
    """The labels of `sides`, and of the result, are the cells' indices. The sides of a cell should point outwards."""
    dimension = sides[0].shape.dimension + 1
    by_size = {corners: _Sides(sides, corners, count) for corners in ((2,) if dimension == 2 else (3, 4))}
    if numpy.min(sum(some.counts for some in by_size.values())) <= dimension:
        raise DamageError("a cell has too few faces")
    blocks, left = [], numpy.ones(count, bool)
    for shape in (shape for shape in _BASES if shape.dimension == dimension):
        wanted = {size: [len(side) for side in corner_lists(shape.sides)].count(size) for size in by_size}
        candidates = numpy.flatnonzero(numpy.all([by_size[size].counts == n for size, n in wanted.items()], axis=0))
        for start in range(0, len(candidates), _CHUNK):
            cells = candidates[start : start + _CHUNK]
            blocks.append(
                _recognize(shape, cells, {size: by_size[size].of(cells, n) for size, n in wanted.items() if n})
            )
            left[blocks[-1].tags] = False
    others = numpy.flatnonzero(left)
    if len(others):
        blocks += _split(mesh, relabel(sides, others, numpy.arange(len(others))), others)
    return blocks


def cells_between(mesh: Mesh, faces: list[Block], behind: Indices, ahead: Indices, count: int) -> list[Block]:
    """The labels of `faces` are indices into the cells that are `behind` and `ahead` of them. -1 is no cell."""
    sides = [block.tagged(behind[block.tags]) for block in faces]
    sides += [block.flipped().tagged(ahead[block.tags]) for block in faces]
    return cells_from_sides(mesh, [block.select(block.tags >= 0) for block in sides], count)


def split_polytopes(mesh: Mesh, polygons: Ragged, labels: Indices, sides: Ragged, owners: Indices) -> list[Block]:
    """Splits `polygons`, which have `labels`, and polyhedra alike. `owners` has the label of each side's cell."""
    pieces = split_polygons(mesh, Ragged.concatenate([polygons, sides]))
    blocks = relabel(pieces, numpy.arange(len(polygons)), labels)
    if len(sides):
        cells, indices = numpy.unique(owners, return_inverse=True)
        bounds = relabel(pieces, len(polygons) + numpy.arange(len(sides)), indices)
        blocks += [block.tagged(cells[block.tags]) for block in cells_from_sides(mesh, bounds, len(cells))]
    return blocks
