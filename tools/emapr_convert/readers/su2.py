"""SU2's meshes, through meshio. It drops the markers' names, so it gets numbers in their place."""

import re
from pathlib import Path

from ..errors import DamageError, RefusalError
from ..groups import distinct_tags
from ..mesh import Mesh
from ..text import check_count, decoded
from .meshio_text import data_lines, read_with_meshio

_KEYWORD = re.compile(rb"\n[ \t]*([A-Z][A-Z_0-9]*)[ \t]*=([^\n]*)")


def read(mesh: Mesh, path: Path) -> None:
    _, *parts = _KEYWORD.split(b"\n" + re.sub(rb"%[^\n]*", b"", mesh.sources.read(path)))
    sections = list(zip(parts[::3], parts[1::3], parts[2::3], strict=True))
    keywords = parts[::3]
    if keywords.count(b"NELEM") > 1:
        raise RefusalError("has several zones. Save the one that you want as a mesh of its own.")
    for keyword in (b"NDIME", b"NPOIN", b"NELEM", b"NMARK"):
        if keyword not in keywords:
            raise DamageError(f"it has no {keyword.decode()}")
    dimension, markers = (int(sections[keywords.index(keyword)][1]) for keyword in (b"NDIME", b"NMARK"))
    names = [decoded(value) for keyword, value, _ in sections if keyword == b"MARKER_TAG"]
    check_count(len(names), markers, "markers")
    check_count(keywords.count(b"MARKER_ELEMS"), markers, "markers")
    if "SEND_RECEIVE" in names:
        raise RefusalError("has the halo of a partition or of periodic sides. Use the mesh from which it was made.")
    tags = distinct_tags([int(name) if name.isdecimal() else 0 for name in names])
    mesh.names = {(dimension - 1, tag): name for tag, name in zip(tags, names, strict=True) if name != str(tag)}

    text, unused_tags = [b"NDIME= %d\nNMARK= %d\n" % (dimension, markers)], iter(tags)
    for keyword, value, body in sections:
        if keyword == b"MARKER_TAG":
            text.append(b"MARKER_TAG= %d\n" % next(unused_tags))
        elif keyword in (b"NPOIN", b"NELEM", b"MARKER_ELEMS"):
            lines, count = data_lines(body)
            check_count(count, int(value.split()[0]), f"lines after {keyword.decode()}")
            if count:
                # The nodes come first, since meshio cannot always read them after elements.
                text.insert(1 if keyword == b"NPOIN" else len(text), b"%b= %d\n%b" % (keyword, count, lines))
    read_with_meshio(mesh, b"".join(text), "su2", "su2:tag")
