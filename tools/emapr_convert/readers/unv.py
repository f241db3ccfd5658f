"""I-DEAS universal files. Gmsh's reader loses their groups, and runs a script that lies beside the file."""

import re
from pathlib import Path

import numpy

from ..arrays import Indices, Ragged, check_indices, joined, positions
from ..errors import DamageError, RefusalError
from ..groups import Group, add_groups
from ..mesh import Block, Mesh, in_space
from ..shapes import HEXAHEDRON, LINE, PRISM, PYRAMID, QUADRILATERAL, TETRAHEDRON, TRIANGLE, with_nodes
from ..text import check_count, decoded, integers, reals

_DELIMITER = re.compile(rb"\n {0,4}-1[ \t\r]*(?=\n|\Z)")
_NODES, _ELEMENTS = (781, 2411), 2412
# The datasets of groups, with the count of numbers for each member.
_GROUPS = {2417: 2, 2429: 2, 2430: 2, 2432: 2, 2435: 4, 2452: 4, 2467: 4, 2477: 4}
_ELEMENT_MEMBER = 8
# Elements of lower types are beams, which have three more numbers.
_FIRST_PLATE, _FIRST_SOLID = 40, 100
_SOLIDS = (*range(101, 120), 312)
_SECOND_ORDER = {
    LINE: "0 01 1",
    TRIANGLE: "0 01 1 12 2 02",
    QUADRILATERAL: "0 01 1 12 2 23 3 03 0123",
    TETRAHEDRON: "0 01 1 12 2 02 03 13 23 3",
    PYRAMID: "0 01 1 12 2 23 3 03 04 14 24 34 4",
    PRISM: "0 01 1 12 2 02 03 14 25 3 34 4 45 5 35",
    HEXAHEDRON: "0 01 1 12 2 23 3 03 04 15 26 37 4 45 5 56 6 67 7 47",
}


def _elements(values: Indices, node_labels: Indices) -> list[Block]:
    """A record has a label, a type, three properties, and the count of its nodes."""
    view, found, position, end = memoryview(values), [], 0, len(values)
    while position + 6 <= end and view[position + 5] > 0:
        found.append(position)
        position += view[position + 5] + (9 if view[position + 1] < _FIRST_PLATE else 6)
    if position != end:
        raise DamageError("its list of elements is incomplete")
    starts = numpy.array(found, numpy.int64)
    kinds, sizes = values[starts + 1], values[starts + 5]
    nodes, blocks = Ragged(values, starts + numpy.where(kinds < _FIRST_PLATE, 9, 6), sizes), []
    for kind in numpy.unique(kinds).tolist():
        dimension = 1 if kind < _FIRST_PLATE else 2 if kind < _FIRST_SOLID else 3 if kind in _SOLIDS else 0
        # The others are springs, masses and such.
        for size in numpy.unique(sizes[kinds == kind]).tolist() if dimension else []:
            shape, rows = with_nodes(dimension, size), numpy.flatnonzero((kinds == kind) & (sizes == size))
            if shape is None or size > len(_SECOND_ORDER[shape].split()) or kind in (43, 53, 63, 73, 83, 93):
                raise RefusalError(
                    f"has elements of type {kind} with {size} nodes. Export it at first or second order."
                )
            layout = _SECOND_ORDER[shape] if size > shape.corners else None
            blocks.append(
                Block.of(shape, positions(node_labels, nodes.table(rows, size)), values[starts[rows]], layout)
            )
    return blocks


def _groups(text: bytes, width: int) -> list[Group]:
    lines, groups, at = text.split(b"\n"), [], 0
    while at < len(lines) and lines[at].strip():
        header = integers(lines[at])
        end = at + 2 + -(-int(header[-1]) * width // 8)
        if header[-1] < 0 or end > len(lines):
            raise DamageError("a group is incomplete")
        members = integers(b" ".join(lines[at + 2 : end]))
        check_count(len(members), header[-1] * width, "numbers in a group")
        elements = members[1::width][members[::width] == _ELEMENT_MEMBER]
        groups.append(Group(decoded(lines[at + 1]), elements, int(header[0])))
        at = end
    return groups


def read(mesh: Mesh, path: Path) -> None:
    parts = _DELIMITER.split(b"\n" + mesh.sources.read(path))
    if len(parts) % 2 == 0 or any(between.strip() for between in parts[::2]):
        raise DamageError("a dataset has no end")
    nodes, elements, groups = [], [], []
    for dataset in parts[1::2]:
        title, _, body = dataset.lstrip().partition(b"\n")
        number = int(title) if title.strip().isdigit() else 0
        if number in _NODES:
            nodes.append(reals(body).reshape(-1, 7))
        elif number == _ELEMENTS:
            elements.append(integers(body))
        elif number in _GROUPS:
            groups += _groups(body, _GROUPS[number])
    if not nodes or not elements:
        raise DamageError("it lacks the nodes or the elements, which are the datasets 2411 and 2412")
    records = numpy.concatenate(nodes)
    mesh.points, mesh.may_have_loose_faces = in_space(records[:, 4:]), True
    blocks = _elements(joined(elements), records[:, 0].astype(numpy.int64))
    for block in blocks:
        check_indices(block.nodes, len(mesh.points))
    if groups and not any(len(group.members) for group in groups):
        mesh.warnings.append("the mesh's groups of nodes are left out. Only groups of faces make boundaries.")
    add_groups(mesh, blocks, groups)
