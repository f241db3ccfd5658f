"""Writes a mesh in Gmsh's binary format 2.2, followed by the sections EmaprNotes, EmaprWarnings and EmaprSources."""

import os

import numpy

from .errors import one_line
from .mesh import Mesh


def _section(title: str, lines: list[bytes]) -> list[bytes]:
    return [b"\n".join([f"${title}".encode(), *lines, f"$End{title}\n".encode()])] if lines else []


def _names(mesh: Mesh) -> list[bytes]:
    used = {(block.shape.dimension, tag) for block in mesh.blocks for tag in numpy.unique(block.tags).tolist() if tag}
    names = {key: one_line(mesh.names.get(key, "")) for key in sorted(used)}
    lines = [f'{dimension} {tag} "{name}"'.encode() for (dimension, tag), name in names.items() if name]
    return _section("PhysicalNames", [b"%d" % len(lines), *lines]) if lines else []


def _nodes(mesh: Mesh) -> list[bytes]:
    records = numpy.empty(len(mesh.points), [("number", numpy.int32), ("point", numpy.float64, 3)])
    records["number"] = numpy.arange(1, len(records) + 1)
    records["point"] = mesh.points
    return [b"$Nodes\n%d\n" % len(records), records.tobytes(), b"\n$EndNodes\n"]


def _elements(mesh: Mesh) -> list[bytes]:
    parts, count = [], 0
    for block in mesh.blocks:
        width = block.nodes.shape[1]
        records = numpy.zeros((len(block), 3 + width), numpy.int32)
        records[:, 0] = numpy.arange(count + 1, count + len(block) + 1)
        records[:, 1] = block.tags
        records[:, 3:] = block.nodes + 1
        header = numpy.array([dict(block.shape.gmsh_types)[width], len(block), 2], numpy.int32)
        parts += [header.tobytes(), records.tobytes()]
        count += len(block)
    return [b"$Elements\n%d\n" % count, *parts, b"\n$EndElements\n"]


def encode(mesh: Mesh) -> list[bytes]:
    return [
        *_section("MeshFormat", [b"2.2 1 8", numpy.int32(1).tobytes()]),
        *_names(mesh),
        *_nodes(mesh),
        *_elements(mesh),
        *_section("EmaprNotes", [one_line(note).encode() for note in dict.fromkeys(mesh.notes)]),
        *_section("EmaprWarnings", [one_line(warning).encode() for warning in dict.fromkeys(mesh.warnings)]),
        *_section("EmaprSources", [os.fsencode(path) for path in mesh.sources.paths]),
    ]
