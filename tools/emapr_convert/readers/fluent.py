"""Fluent's .cas and .msh, as text or binary. VTK's reader gives no zones of faces."""

import re
from collections.abc import Iterator
from pathlib import Path

import numpy

from ..arrays import Indices, Ragged, check_indices, counted_rows, joined
from ..errors import DamageError, RefusalError
from ..mesh import Block, Mesh, in_space
from ..polygons import split_polygons
from ..polyhedra import cells_between
from ..shapes import LINE
from ..text import check_count, decoded, hexadecimals, reals

_NODES, _CELLS, _FACES = 10, 12, 13
_ZONE_NAMES, _TREES = (39, 45), (58, 59)
_INTERIOR, _MIXED_AND_POLYGONAL = 2, (0, 5)
_SECTION = re.compile(rb"\s*\(\s*(\d+)")
_HEADER = re.compile(rb"\s*\(([0-9a-fA-F\s]*)\)\s*(\(?)")
_BINARY_END = re.compile(rb"End of Binary Section\s*\d+\s*\)")
_TOKEN = re.compile(rb'"(?:[^"\\\n]|\\.)*+"|#\\.|[()]')
_ZONE = re.compile(rb'\s*\(\s*(\d+)\s+[^\s()]+\s+("[^"]*"|[^\s()]+)')
_UNFINISHED = "a section has no end"


def _closing(data: bytes, position: int) -> int:
    """The position behind the bracket that closes the open one."""
    depth = 1
    for token in _TOKEN.finditer(data, position):
        depth += (token[0] == b"(") - (token[0] == b")")
        if not depth:
            return token.end()
    raise DamageError(_UNFINISHED)


def _sections(data: bytes) -> Iterator[tuple[int, list[int], bytes]]:
    """The index, header and body of each list of nodes, cells or faces. Other sections have only a body."""
    position = 0
    while section := _SECTION.match(data, position):
        index, position = int(section[1]), section.end()
        header = _HEADER.match(data, position) if index % 1000 in (_NODES, _CELLS, _FACES) else None
        numbers = [int(word, 16) for word in header[1].split()] if header else []
        start = header.end() if header else position
        if header and not header[2]:
            end, position = start, _closing(data, start)
            if marker := _BINARY_END.match(data, position):
                position = marker.end()
        elif 2000 <= index < 4000:
            if not (marker := _BINARY_END.search(data, start)):
                raise DamageError(_UNFINISHED)
            end, position = data.rfind(b")", start, marker.start()), marker.end()
        elif header:
            if (end := data.find(b")", start)) < 0:
                raise DamageError(_UNFINISHED)
            position = _closing(data, end + 1)
        else:
            end = position = _closing(data, start)
        yield index, numbers, data[start:end]
    if data[position:].strip(b" \t\r\n\0\x1a"):
        raise DamageError(f"there is no section at byte {position}")


def _face_list(index: int, header: list[int], body: bytes) -> Ragged:
    """The two cells of each face follow its nodes."""
    values = hexadecimals(body) if index == _FACES else numpy.frombuffer(body, "<i4").astype(numpy.int64)
    count, kind = header[2] - header[1] + 1, header[4]
    if kind in _MIXED_AND_POLYGONAL:
        faces = counted_rows(values, trailing=2)
        check_count(len(faces), count, "faces in a zone")
    else:
        check_count(len(values), count * (kind + 2), "numbers in a zone of faces")
        faces = Ragged(values, numpy.arange(count) * (kind + 2), numpy.full(count, kind))
    values -= 1
    return faces


def _is_surface(right: Indices, left: Indices) -> bool:
    """Tells a zone of inner faces that someone chose from one that fills a region."""
    return len(right) <= 0.6 * len(numpy.unique(joined([right, left])))


def read(mesh: Mesh, path: Path) -> None:
    declared, names, cell_zones, node_lists, face_lists = {}, {}, [], [], []
    for index, header, body in _sections(mesh.sources.read(path)):
        kind = index % 1000
        if kind in _TREES:
            raise RefusalError(
                "has hanging nodes from adaption. In Fluent, convert it to polyhedra and write it again."
            )
        if index in _ZONE_NAMES and (zone := _ZONE.match(body)):
            names[int(zone[1])] = decoded(zone[2].strip(b'"'))
        elif not header or header[2] < header[1]:
            continue
        elif header[0] == 0:
            declared[kind] = header[2] - max(header[1], 1) + 1 if header[2] else 0
        elif kind == _CELLS:
            cell_zones.append(header[:3])
        elif kind == _FACES and body:
            face_lists.append((header, _face_list(index, header, body)))
        elif kind == _NODES and body:
            values = reals(body) if index == _NODES else numpy.frombuffer(body, "<f4" if index < 3000 else "<f8")
            node_lists.append((header[1], in_space(values.reshape(header[2] - header[1] + 1, -1))))
    if not node_lists or not face_lists:
        raise DamageError("it has no nodes or no faces")
    if not cell_zones:
        raise RefusalError("has only surfaces. In Fluent, fill the volume with cells and write it again.")
    node_lists.sort(key=lambda entry: entry[0])
    count = 0
    for first, points in node_lists:
        check_count(count, first - 1, "nodes before a zone")
        count += len(points)
    mesh.points = numpy.concatenate([points for _, points in node_lists])
    faces = Ragged.concatenate([some for _, some in face_lists])
    cell_count = max(last for _, _, last in cell_zones)
    for kind, found, what in ((_NODES, count, "nodes"), (_FACES, len(faces), "faces"), (_CELLS, cell_count, "cells")):
        check_count(found, max(found, declared.get(kind, 0)), what)
    right, left = ([some.values[some.ends() + k] for _, some in face_lists] for k in (0, 1))
    check_indices(joined(right + left) + 1, min(cell_count, len(faces)) + 1, "cell")
    check_indices(numpy.array([cell_count - 1]), len(faces), "cell")
    check_indices(faces.values, count)

    if (faces.sizes == 2).all():
        dimension, pieces = 2, [Block(LINE, faces.values.reshape(-1, 2), numpy.arange(len(faces)))]
        cells = cells_between(mesh, pieces, joined(right), joined(left), cell_count)
    else:
        dimension, pieces = 3, split_polygons(mesh, faces)
        cells = cells_between(mesh, pieces, joined(left), joined(right), cell_count)
    regions = numpy.zeros(cell_count, numpy.int64)
    for number, first, last in cell_zones:
        regions[first - 1 : last] = number
    zones = [
        0 if header[3] == _INTERIOR and min(r.min(), s.min()) >= 0 and not _is_surface(r, s) else header[0]
        for (header, _), r, s in zip(face_lists, right, left, strict=True)
    ]
    boundaries = numpy.repeat(zones, [len(some) for _, some in face_lists])
    mesh.blocks += [block.tagged(regions[block.tags]) for block in cells]
    mesh.blocks += [block.tagged(boundaries[block.tags]) for block in pieces]
    mesh.names = {(d, number): name for number, name in names.items() for d in (dimension - 1, dimension)}
    if any(zone and zone not in names for zone in zones):
        mesh.warnings.append("some of the mesh's zones have only a number. If they had names, the file is cut short.")
