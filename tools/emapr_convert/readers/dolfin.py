"""DOLFIN's XML files. meshio reads neither their markers on facets nor their domains."""

from dataclasses import dataclass, field
from pathlib import Path
from xml.parsers import expat

import numpy

from ..arrays import Array, Indices, check_indices
from ..errors import DamageError, RefusalError, quoted
from ..mesh import Block, Mesh, in_space
from ..shapes import TETRAHEDRON, TRIANGLE, with_corners
from ..tag_arrays import whole_numbers
from ..text import check_count, reals

_COLUMNS = {
    "vertex": ("index", "x", "y", "z"),
    "triangle": ("index", "v0", "v1", "v2"),
    "tetrahedron": ("index", "v0", "v1", "v2", "v3"),
    "entity": ("index", "value"),
    "value": ("cell_index", "local_entity", "value"),
}
_MARKERS = ("mesh_function", "meshfunction", "mesh_value_collection")


@dataclass
class _List:
    kind: str
    attributes: dict[str, str]
    # The tag of its items, and the numbers in each.
    item: str = ""
    rows: list[str] = field(default_factory=list)

    def table(self) -> Array:
        check_count(len(self.rows), int(self.attributes.get("size", len(self.rows))), f"items in <{self.kind}>")
        return reals(" ".join(self.rows).encode()).reshape(len(self.rows), len(_COLUMNS[self.item]))

    def by_index(self) -> Array:
        table = self.table()
        table = table[numpy.argsort(table[:, 0], kind="stable")]
        if (table[:, 0] != numpy.arange(len(table))).any():
            raise DamageError(f"the indices in <{self.kind}> have gaps")
        return table[:, 1:]


def _lists(mesh: Mesh, path: Path) -> list[_List]:
    lists = [_List("", {})]

    def start(tag: str, attributes: dict[str, str]) -> None:
        if tag in _COLUMNS:
            attributes.setdefault("z", "0")
            lists[-1].item = tag
            lists[-1].rows.append(" ".join([attributes[name] for name in _COLUMNS[tag]]))
        else:
            if tag == "mesh" and attributes.get("celltype") not in ("triangle", "tetrahedron"):
                raise RefusalError("has neither triangles nor tetrahedra. In DOLFIN, write it with XDMFFile.")
            # What follows <data> is no marker, such as the parent of each cell.
            in_data = tag == "data" or (lists[-1].kind == "data" and tag != "domains")
            lists.append(_List("data" if in_data else tag, attributes))

    data = mesh.sources.read(path)
    if b"<dolfin" not in data[: 1 << 16]:
        raise RefusalError(f"is in DOLFIN's XML, but its tag file {quoted(path.name)} is not. Write both alike.")
    parser = expat.ParserCreate()
    parser.StartElementHandler = start
    try:
        parser.Parse(data, True)
    except expat.ExpatError as error:
        raise DamageError(f"the XML in {quoted(path.name)} breaks off at line {error.lineno}") from error
    return [entry for entry in lists if entry.rows]


def _facets_of_cells(cells: Indices) -> Indices:
    """Row (d + 1) c + i is the facet of cell c that lies opposite its vertex i, counted by rising index."""
    count = cells.shape[1]
    return numpy.sort(cells, axis=1)[:, [[j for j in range(count) if j != i] for i in range(count)]].reshape(
        -1, count - 1
    )


def _numbered_facets(mesh: Mesh, facets: Indices, tags: Indices, name: str) -> Indices:
    """The facets in the order of `tags`.

    No file holds that order. DOLFIN sorted the facets by their vertices since 2016, and before that it numbered them as
    the cells met them. The wrong order scatters the tags over the inner facets.
    """
    order = numpy.lexsort(facets.T[::-1])
    starts = numpy.flatnonzero(numpy.append(True, numpy.diff(facets[order], axis=0).any(axis=1)))
    if len(starts) != len(tags):
        raise RefusalError(f"has {len(starts)} facets, but {name} has {len(tags)}. Write the tags from this mesh.")
    first, outer = order[starts], numpy.diff(starts, append=len(order)) == 1
    values, counts = numpy.unique(tags, return_counts=True)
    numberings = [numpy.arange(len(first)), numpy.argsort(first)]

    def scatter(numbering: Indices) -> int:
        """How many pairs of a vertex and a tag there are, among the facets without the commonest tag."""
        marked = tags != values[counts.argmax()]
        pairs = facets[first[numbering[marked]]] * len(values) + numpy.searchsorted(values, tags[marked])[:, None]
        return len(numpy.unique(pairs))

    def inner_variety(numbering: Indices) -> int:
        """How many inner facets differ from the commonest tag among them."""
        inner = numpy.unique(tags[~outer[numbering]], return_counts=True)[1]
        return int(inner.sum() - inner.max(initial=0))

    best = min(numberings, key=lambda numbering: (inner_variety(numbering), scatter(numbering)))
    if inner_variety(best) > numpy.count_nonzero(tags[outer[best]] != values[counts.argmax()]):
        mesh.warnings.append(f"the tags in {name} lie mostly inside the mesh, so their numbering is a guess.")
    return facets[first[best]]


def read(mesh: Mesh, path: Path, *tag_files: Path) -> None:
    own = _lists(mesh, path)
    parts = {entry.kind: entry for entry in own}
    if "vertices" not in parts or "cells" not in parts:
        raise RefusalError("has no vertices or no cells. If it holds tags, list it in 'tag files' and name the mesh.")
    mesh.points = in_space(parts["vertices"].by_index())
    cells = parts["cells"].by_index().astype(numpy.int64)
    check_indices(cells, len(mesh.points))
    shape = TRIANGLE if parts["cells"].item == "triangle" else TETRAHEDRON
    face_shape, regions = with_corners(shape.dimension - 1, shape.dimension), numpy.zeros(len(cells), numpy.int64)
    for file, lists in [(path, own), *((file, _lists(mesh, file)) for file in tag_files)]:
        name = quoted(file.name)
        markers = [e for e in lists if e.kind in _MARKERS and int(e.attributes["dim"]) >= shape.dimension - 1]
        if not markers and lists is not own:
            mesh.warnings.append(f"the tag file {name} has no tags for cells or faces.")
        for entry in markers:
            table = whole_numbers(entry.by_index() if entry.item == "entity" else entry.table())
            if table is None or int(entry.attributes["dim"]) > shape.dimension:
                raise RefusalError(f"gets no tags from {name}. Write a MeshFunction of integers from this mesh.")
            tags, on_cells = table[:, -1], int(entry.attributes["dim"]) == shape.dimension
            if entry.item == "entity" and on_cells:
                if len(tags) != len(cells):
                    raise RefusalError(f"has {len(cells)} cells, but {name} has {len(tags)}. Write it from this mesh.")
                regions = tags.copy()
            elif entry.item == "entity":
                mesh.blocks.append(Block(face_shape, _numbered_facets(mesh, _facets_of_cells(cells), tags, name), tags))
            elif table[:, 0].min() < 0 or table[:, 0].max() >= len(cells):
                raise RefusalError(f"lacks cells that {name} refers to. Write the tags from this mesh.")
            elif on_cells:
                regions[table[:, 0]] = tags
            else:
                check_indices(table[:, 1], shape.corners, "facet")
                rows = shape.corners * table[:, 0] + table[:, 1]
                faces = Block(face_shape, _facets_of_cells(cells)[rows], tags)
                # An inner facet may be listed from both its cells.
                mesh.blocks.append(faces.select(numpy.unique(faces.keys(), return_index=True)[1]))
    mesh.blocks.append(Block(shape, cells, regions))
    beside = path.with_name(path.name.removesuffix(".gz").removesuffix(".xml") + "_facet_region.xml")
    if not tag_files and beside.exists():
        mesh.notes.append(f"For its boundaries, set 'tag files' to {quoted(beside.name)}.")
