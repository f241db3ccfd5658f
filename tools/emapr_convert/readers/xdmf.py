"""XDMF files as DOLFIN, DOLFINx and meshio write them. meshio itself reads no file with several grids."""

import contextlib
import math
import re
from collections.abc import Iterator
from pathlib import Path
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

import numpy

from ..arrays import Array, Indices, Ragged, check_indices, joined, matching_points, positions
from ..errors import DamageError, RefusalError, quoted
from ..groups import relabel
from ..mesh import Block, Mesh, dimension_of, in_space
from ..shapes import HEXAHEDRON, LINE, POINT, PRISM, PYRAMID, QUADRILATERAL, TETRAHEDRON, TRIANGLE
from ..tag_arrays import tag_from_arrays
from ..text import check_count, reals
from .hdf5 import open_hdf5, values_of

# By the first letters of a topology's type.
_SHAPES = {
    "polyv": POINT,
    "polyl": LINE,
    "edg": LINE,
    "tri": TRIANGLE,
    "qua": QUADRILATERAL,
    "tet": TETRAHEDRON,
    "pyr": PYRAMID,
    "wed": PRISM,
    "hex": HEXAHEDRON,
}
# The codes in a mixed topology, with the counts of nodes. After the codes 1 to 3, the count is in the file.
_CODES_OF_SHAPES = {
    POINT: {1: 0},
    LINE: {2: 0, 34: 3},
    TRIANGLE: {4: 3, 36: 6},
    QUADRILATERAL: {5: 4, 35: 9, 37: 8},
    TETRAHEDRON: {6: 4, 38: 10},
    PYRAMID: {7: 5, 39: 13},
    PRISM: {8: 6, 40: 15, 41: 18},
    HEXAHEDRON: {9: 8, 48: 20, 50: 27},
}
_SIZES = {code: size for codes in _CODES_OF_SHAPES.values() for code, size in codes.items()} | {3: 0}
_POLYGON = 3


def _unsupported(what: str) -> RefusalError:
    return RefusalError(f"has {what}, which emapr does not read. Open it in ParaView, and save it as .vtu.")


class _Document:
    def __init__(self, mesh: Mesh, path: Path) -> None:
        self.mesh, self.path = mesh, path
        data = mesh.sources.read(path)
        if b"<Xdmf" not in data[: 1 << 16]:
            raise RefusalError(f"is an XDMF file, but its tag file {quoted(path.name)} is not. Write both as .xdmf.")
        try:
            self.root = ElementTree.fromstring(data)
        except ElementTree.ParseError as error:
            raise DamageError(f"the XML in {quoted(path.name)} breaks off at line {error.position[0]}") from error

    def grids(self) -> Iterator[Element]:
        """Those with a topology of their own. Of a series in time, only the first counts."""
        waiting = list(self.root.findall("Domain/Grid"))[::-1]
        while waiting:
            grid = waiting.pop()
            if grid.find("Topology") is not None:
                yield grid
            waiting += grid.findall("Grid")[: 1 if grid.get("CollectionType") == "Temporal" else None][::-1]

    def values(self, parent: Element) -> Array:
        item = parent.find("DataItem")
        if item is not None and (reference := item.get("Reference")):
            target = (item.text or "").strip() if reference == "XML" else reference
            item = self.root.find(target.replace("/Xdmf", ".", 1))
        if item is None or item.get("ItemType", "Uniform") != "Uniform":
            raise _unsupported("an array that is made of others")
        shape = [int(word) for word in item.get("Dimensions", "").split()]
        text, storage = (item.text or "").strip(), item.get("Format", "XML")
        kind = item.get("DataType", item.get("NumberType", "Float"))
        if storage == "HDF":
            name, _, dataset = text.rpartition(":")
            with open_hdf5(self.mesh, self.path.parent / name) as file:
                values = values_of(file, dataset)
        elif storage == "Binary":
            letter = "f" if kind == "Float" else "u" if kind.startswith("U") else "i"
            size = "1" if kind.endswith("Char") else item.get("Precision", "4")
            order = ">" if item.get("Endian") == "Big" else "<"
            data = self.mesh.sources.add(self.path.parent / text).read_bytes()
            values = numpy.frombuffer(data, order + letter + size, math.prod(shape), int(item.get("Seek", "0")))
        else:
            values = reals(text.encode())
            if kind != "Float":
                values = numpy.where(numpy.abs(values) < 2.0**62, values, -1).astype(numpy.int64)
        check_count(values.size, math.prod(shape), "numbers in an array")
        return values.reshape(shape)

    def points(self, grid: Element) -> Array | None:
        """None if the grid only refers to another's."""
        geometry = grid.find("Geometry")
        if geometry is None or geometry.find("DataItem") is None:
            return None
        kind = geometry.get("GeometryType", geometry.get("Type", "XYZ")).upper()
        if kind not in ("XY", "XYZ"):
            raise _unsupported(f"a geometry of the type {quoted(kind)}")
        return in_space(self.values(geometry).reshape(-1, len(kind)))

    def _mixed(self, values: Indices) -> list[Block]:
        records: list[int] = []
        view, position = memoryview(values), 0
        while position < len(values):
            code = view[position]
            if code not in _SIZES:
                raise _unsupported(f"cells of XDMF's type {code}")
            start, size = (position + 1, _SIZES[code]) if _SIZES[code] else (position + 2, view[position + 1])
            records += (code, start, size)
            position = start + max(size, 0)
        codes, starts, sizes = numpy.array(records, numpy.int64).reshape(-1, 3).T
        cells, blocks = Ragged(values, starts, sizes), []
        for shape, own_codes in _CODES_OF_SHAPES.items():
            for code, size in own_codes.items():
                if len(rows := numpy.flatnonzero(codes == code)):
                    blocks.append(Block.of(shape, cells.table(rows, size or shape.corners), rows))
        if (codes == _POLYGON).any():
            raise _unsupported("polygons")
        return blocks

    def blocks(self, grid: Element) -> list[Block]:
        """Labelled with their places in the grid."""
        topology = grid.findall("Topology")[0]
        kind = topology.get("TopologyType", topology.get("Type", "")).lower()
        values = numpy.ascontiguousarray(self.values(topology), numpy.int64)
        if kind == "mixed":
            return self._mixed(values.ravel())
        shape = next((shape for start, shape in _SHAPES.items() if kind.startswith(start)), None)
        if shape is None:
            raise _unsupported(f"a topology of the type {quoted(kind)}")
        in_name = re.search(r"\d+$", kind)
        size = int(in_name[0] if in_name else topology.get("NodesPerElement", shape.corners))
        nodes = values.reshape(-1, values.shape[1] if values.ndim == 2 and values.shape[1] > 1 else size)
        nodes = self.mesh.up_to_second_order(shape, nodes)
        return [Block.of(shape, nodes - int(topology.get("BaseOffset", "0")), numpy.arange(len(nodes)))]

    def arrays(self, grid: Element, count: int) -> dict[str, Array]:
        arrays = {}
        for attribute in grid.findall("Attribute"):
            if attribute.get("Center") in ("Cell", "Face", "Edge"):
                values = self.values(attribute)
                check_count(len(values), count, "values in an attribute")
                if values.size == count:
                    arrays[attribute.get("Name", "")] = values.ravel()
        return arrays

    def names(self) -> dict[tuple[int, int], str]:
        """meshio keeps Gmsh's names as XML in a text."""
        names = {}
        for information in self.root.iter("Information"):
            with contextlib.suppress(ElementTree.ParseError, KeyError, ValueError):
                for entry in ElementTree.fromstring((information.text or "").strip()).iter("map"):
                    names[int(entry.attrib["dim"]), int(entry.text or "")] = entry.attrib["key"]
        return names


def _foreign(document: _Document) -> RefusalError:
    return RefusalError(
        f"does not match a grid in {quoted(document.path.name)}, which has other nodes or cells. "
        "Write the tags from this mesh, and only one mesh to a file."
    )


def _on_mesh_points(mesh: Mesh, document: _Document, grid: Element, blocks: list[Block]) -> list[Block]:
    """A grid with points of its own may have them in another order, or have only some."""
    points = document.points(grid)
    if points is None or numpy.array_equal(points, mesh.points):
        return blocks
    found = matching_points(mesh.points, points)
    for block in blocks:
        check_indices(block.nodes, len(points))
    blocks = [Block(block.shape, found[block.corners()], block.tags) for block in blocks]
    if any((block.nodes < 0).any() for block in blocks):
        raise _foreign(document)
    return blocks


def read(mesh: Mesh, path: Path, *tag_files: Path) -> None:
    documents = [_Document(mesh, file) for file in dict.fromkeys((path, *tag_files))]
    grids = [(document, grid, document.blocks(grid)) for document in documents for grid in document.grids()]
    own = [(grid, blocks) for document, grid, blocks in grids if document is documents[0]]
    if not own:
        raise DamageError("it has no grid")
    main, elements = max(own, key=lambda entry: (dimension_of(entry[1]), sum(map(len, entry[1]))))
    points = next((p for grid in (main, *dict(own)) if (p := documents[0].points(grid)) is not None), None)
    if points is None:
        raise RefusalError("has tags but no nodes. Name the mesh's own file, and list this one in 'tag files'.")
    mesh.points, dimension = points, dimension_of(elements)
    is_surface = dimension == 2 and numpy.ptp(points, axis=0).min() > 1e-6 * numpy.ptp(points, axis=0).max()
    if dimension < 2 or is_surface:
        raise RefusalError("has only faces. If it holds tags, list it in 'tag files' and name the mesh's own file.")
    cells = [block.tagged(block.keys()) for block in elements if block.shape.dimension == dimension]
    keys = joined([block.tags for block in cells])

    regions, used = [], []
    for document, grid, blocks in grids:
        mesh.names |= document.names()
        arrays = document.arrays(grid, sum(map(len, blocks)))
        if dimension_of(blocks) > dimension:
            raise _foreign(document)
        blocks = [block for block in blocks if block.shape.dimension >= dimension - 1]
        if grid is not main:
            blocks = _on_mesh_points(mesh, document, grid, blocks)
        some_cells = [block for block in blocks if block.shape.dimension == dimension]
        if grid is not main and any((positions(keys, block.keys()) < 0).any() for block in some_cells):
            raise _foreign(document)
        faces = [block for block in blocks if block.shape.dimension < dimension]
        faces = tag_from_arrays(mesh, faces, arrays, "boundaries", document.path.name)
        some_cells = tag_from_arrays(mesh, some_cells, arrays, "regions", document.path.name)
        mesh.blocks += faces
        regions += [block.select(block.tags != 0) for block in some_cells]
        if any(block.tags.any() for block in faces + some_cells):
            used.append(document)
    for document in documents[1:]:
        if document not in used:
            mesh.warnings.append(f"the tag file {quoted(document.path.name)} has no tags for cells or faces.")
    labels, tags = joined([block.keys() for block in regions]), joined([block.tags for block in regions])
    mesh.blocks += relabel(cells, labels, tags, keep_others=True)
