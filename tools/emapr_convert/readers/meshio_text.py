"""Lets meshio read a text that has been cut down to what it understands."""

import re

import numpy

from ..files import temporary_file
from ..libraries import load
from ..mesh import Block, Mesh, in_space
from ..shapes import HEXAHEDRON, LINE, PRISM, PYRAMID, QUADRILATERAL, TETRAHEDRON, TRIANGLE

_SHAPES = {
    "line": LINE,
    "triangle": TRIANGLE,
    "quad": QUADRILATERAL,
    "tetra": TETRAHEDRON,
    "pyramid": PYRAMID,
    "wedge": PRISM,
    "hexahedron": HEXAHEDRON,
}


def read_with_meshio(mesh: Mesh, text: bytes, module: str, tag_array: str) -> None:
    reader = load(f"meshio.{module}")
    with temporary_file(text) as name:
        result = reader.read(name)
    mesh.points = in_space(numpy.asarray(result.points))
    # meshio may start a new block at each change of shape.
    by_type: dict[str, list[int]] = {}
    for index, cells in enumerate(result.cells):
        by_type.setdefault(cells.type, []).append(index)
    for kind, indices in by_type.items():
        nodes = numpy.concatenate([result.cells[index].data for index in indices])
        tags = numpy.concatenate([result.cell_data[tag_array][index] for index in indices])
        mesh.blocks.append(Block.of(_SHAPES[re.sub(r"\d", "", kind)], nodes, tags))


def data_lines(text: bytes) -> tuple[bytes, int]:
    """`text` without blank lines and with blanks for tabs, and the number of its lines."""
    lines = re.sub(rb"\n\s*\n", b"\n", text.replace(b"\r", b"").replace(b"\t", b" ")).strip()
    return (lines + b"\n", lines.count(b"\n") + 1) if lines else (b"", 0)
