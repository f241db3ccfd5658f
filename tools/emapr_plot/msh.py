"""Reads the Gmsh 2.2 text files that emapr writes.

meshio is several times slower on them, and loses one of a boundary and a region that share a name.
"""

import re
from pathlib import Path

import numpy

from .errors import PlotError
from .mesh import Mesh, Simplices
from .paths import AnyPath

# Gmsh's types of element in each dimension, with the places of VTK's nodes among theirs.
_TYPES = {
    1: {1: [0, 1], 8: [0, 1, 2]},
    2: {2: [0, 1, 2], 9: [0, 1, 2, 3, 4, 5]},
    3: {4: [0, 1, 2, 3], 11: [0, 1, 2, 3, 4, 5, 6, 7, 9, 8]},
}


def read_msh(path: AnyPath) -> Mesh:
    text = Path(path).read_bytes()

    def section(name: str) -> bytes:
        """The lines after the count."""
        start = text.find(f"\n${name}\n".encode())
        if start < 0:
            return b""
        return text[text.index(b"\n", start + len(name) + 3) + 1 : text.index(f"\n$End{name}".encode(), start) + 1]

    entries = re.findall(r'^(\d) +(-?\d+) +"(.*)"', section("PhysicalNames").decode(errors="replace"), re.MULTILINE)
    names = {(int(dimension), int(tag)): name for dimension, tag, name in entries}

    nodes = numpy.fromstring(section("Nodes"), sep=" ").reshape(-1, 4)
    rows = numpy.zeros(int(nodes[:, 0].max(initial=0)) + 1, dtype=int)
    rows[nodes[:, 0].astype(int)] = numpy.arange(len(nodes))

    # Each line is a number, a type, a count of tags, the tags, and the nodes. A mark that is none of these ends it.
    mark = -(2**40)
    words = numpy.fromstring(section("Elements").replace(b"\n", b" %d " % mark), dtype=numpy.int64, sep=" ")
    ends = numpy.flatnonzero(words == mark)
    starts = numpy.append(0, ends + 1)[:-1]

    def simplices(dimension: int, n_nodes: int | None = None) -> Simplices:
        blocks = [(words[starts + 1] == kind, order) for kind, order in _TYPES[dimension].items()]
        blocks = [(mine, order) for mine, order in blocks if mine.any()] or blocks[:1]
        n_nodes = n_nodes or min(len(order) for _, order in blocks)
        return Simplices(
            numpy.concatenate([rows[words[ends[mine, None] - len(order) + order[:n_nodes]]] for mine, order in blocks]),
            numpy.concatenate([words[starts[mine] + 3] for mine, _ in blocks]),
            {tag: name for (each, tag), name in names.items() if each == dimension},
        )

    for dimension in (3, 2):
        if len((cells := simplices(dimension)).nodes):
            return Mesh(nodes[:, 1:], cells, simplices(dimension - 1, dimension))
    raise PlotError(f"'{path}' has no triangles or tetrahedra in Gmsh's format 2.2.")
