"""What a reader makes of a file."""

from dataclasses import dataclass, field

import numpy

from .arrays import Array, Indices, Mask, set_keys
from .errors import DamageError
from .files import Sources
from .shapes import VTK_LAYOUTS, Shape, corner_lists, gmsh_columns, with_corners


@dataclass
class Block:
    """Elements of one shape and order. While a file is read, `tags` may hold labels that `groups` turns into tags."""

    shape: Shape
    # Indices of points, in Gmsh's order.
    nodes: Indices
    tags: Indices

    @staticmethod
    def of(shape: Shape, nodes: Indices, tags: Indices | int, layout: str | None = None) -> "Block":
        """`nodes` follow `layout`, or else VTK's."""
        if nodes.ndim != 2 or nodes.shape[1] < shape.corners:
            raise DamageError("an element has too few nodes")
        columns = gmsh_columns(shape, layout or VTK_LAYOUTS[shape], nodes.shape[1])
        each = numpy.broadcast_to(tags, len(nodes)).astype(numpy.int64)
        return Block(shape, nodes[:, columns].astype(numpy.int64, copy=False), each)

    def __len__(self) -> int:
        return len(self.nodes)

    def corners(self) -> Indices:
        return self.nodes[:, : self.shape.corners]

    def keys(self) -> Indices:
        return set_keys(self.corners())

    def select(self, rows: Indices | Mask) -> "Block":
        return Block(self.shape, self.nodes[rows], self.tags[rows])

    def tagged(self, tags: Indices | int) -> "Block":
        return Block(self.shape, self.nodes, numpy.broadcast_to(tags, len(self)))

    def flipped(self) -> "Block":
        """Of lines and polygons."""
        return Block(self.shape, self.corners()[:, ::-1], self.tags)

    def side(self, corners: list[int]) -> "Block":
        return Block(with_corners(self.shape.dimension - 1, len(corners)), self.nodes[:, corners], self.tags)

    def sides(self) -> list["Block"]:
        return [self.side(corners) for corners in corner_lists(self.shape.sides)]


def in_space(points: Array) -> Array:
    """With three coordinates."""
    if points.ndim != 2 or not 1 <= points.shape[1] <= 3:
        raise DamageError("its nodes do not have two or three coordinates")
    return numpy.pad(points.astype(numpy.float64), ((0, 0), (0, 3 - points.shape[1])))


def dimension_of(blocks: list[Block]) -> int:
    return max((block.shape.dimension for block in blocks if len(block)), default=0)


@dataclass
class Mesh:
    points: Array = field(default_factory=lambda: numpy.zeros((0, 3)))
    # Cells and faces, once for each of their groups. The tag 0 means none.
    blocks: list[Block] = field(default_factory=list)
    # By dimension and tag.
    names: dict[tuple[int, int], str] = field(default_factory=dict)
    # Whether the format allows faces that belong to no cell. If not, they show damage.
    may_have_loose_faces: bool = False
    # Whole sentences.
    notes: list[str] = field(default_factory=list)
    # Each continues "warning: ".
    warnings: list[str] = field(default_factory=list)
    sources: Sources = field(default_factory=Sources)

    def add_points(self, points: Array) -> Indices:
        first = len(self.points)
        self.points = numpy.concatenate([self.points, points])
        return numpy.arange(first, len(self.points))

    def up_to_second_order(self, shape: Shape, nodes: Indices) -> Indices:
        """`nodes` as they are, or with a warning their corners, if Gmsh has no such element of order 1 or 2."""
        if nodes.shape[1] in dict(shape.gmsh_types):
            return nodes
        self.warnings.append("only the corners of the mesh's cells of third or higher order are used.")
        return nodes[:, : shape.corners]

    def of_dimension(self, dimension: int) -> list[Block]:
        return [block for block in self.blocks if block.shape.dimension == dimension and len(block)]
