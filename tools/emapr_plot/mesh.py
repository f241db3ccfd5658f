"""A mesh with its named parts, and the faces that bound them."""

from dataclasses import dataclass

import numpy

from .arrays import Array, Indices, Mask

# The nodes of each face of a quadratic cell. The normals point outward if the cell's volume is positive.
_FACES = {
    2: numpy.array([[0, 1, 3], [1, 2, 4], [2, 0, 5]]),
    3: numpy.array([[0, 2, 1, 6, 5, 4], [0, 1, 3, 4, 8, 7], [1, 2, 3, 5, 9, 8], [2, 0, 3, 6, 7, 9]]),
}


@dataclass(frozen=True)
class Simplices:
    """A row of nodes in VTK's order, and a tag, for each."""

    nodes: Indices
    tags: Indices
    names: dict[int, str]

    def name(self, tag: int) -> str:
        return self.names.get(tag) or (str(tag) if tag else "unnamed")

    def __getitem__(self, chosen: Mask | Indices) -> "Simplices":
        return Simplices(self.nodes[chosen], self.tags[chosen], self.names)


class Mesh:
    """`faces` are the tagged faces and all the outer ones, and `is_outer` tells which. Outer triangles face outward.

    `skins` are the faces around each region, with its tag.
    """

    def __init__(self, points: Array, cells: Simplices, tagged: Simplices) -> None:
        """`tagged` has just the corners of its faces. Their other nodes come from the cells."""
        self.points = points
        self.cells = cells
        self.dimension = n = tagged.nodes.shape[1]
        self.is_curved = cells.nodes.shape[1] > n + 1

        # Side s of cell c has the number c(n + 1) + s. Sorted by their corners, the two sides of a face are adjacent.
        keys = self._keys(cells.nodes[:, _FACES[n][:, :n]].reshape(-1, n))
        sides = numpy.argsort(keys)
        keys = keys[sides]
        is_pair = keys[1:] == keys[:-1]
        is_outer = ~(numpy.append(is_pair, False) | numpy.append(False, is_pair))

        regions = cells.tags[sides // (n + 1)]
        is_border = is_pair & (regions[1:] != regions[:-1])
        is_skin = is_outer | numpy.append(is_border, False) | numpy.append(False, is_border)
        self.skins = Simplices(self._nodes(sides[is_skin]), regions[is_skin], cells.names)

        wanted = self._keys(tagged.nodes)
        places = numpy.searchsorted(keys, wanted).clip(max=len(keys) - 1)
        is_found = keys[places] == wanted
        tags = numpy.zeros(len(keys), dtype=int)
        tags[places[is_found]] = tagged.tags[is_found]
        is_kept = is_outer | (tags != 0)
        self.faces = Simplices(self._nodes(sides[is_kept]), tags[is_kept], tagged.names)
        self.is_outer: Mask = is_outer[is_kept]

    def _keys(self, corners: Indices) -> Indices:
        """One number for each face. Beyond 2 million nodes it wraps around, and serves as a hash."""
        return numpy.sort(corners, axis=1) @ (len(self.points) | 1) ** numpy.arange(self.dimension)

    def _nodes(self, sides: Indices) -> Indices:
        n = self.dimension
        cells = self.cells.nodes[sides // (n + 1)]
        nodes = numpy.take_along_axis(cells, _FACES[n][sides % (n + 1), : None if self.is_curved else n], axis=1)
        if n == 3:
            is_inverted = numpy.linalg.det(self.points[cells[:, 1:4]] - self.points[cells[:, :1]]) < 0
            nodes[is_inverted] = nodes[is_inverted][:, [0, 2, 1, 5, 4, 3][: nodes.shape[1]]]
        return nodes
