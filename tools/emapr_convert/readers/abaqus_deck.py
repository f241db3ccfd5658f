"""The keywords of an Abaqus input file, with their parameters and data."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from ..errors import RefusalError, quoted
from ..memory import check_fits
from ..mesh import Mesh
from ..text import decoded

_COMMENT = re.compile(rb"\n\*\*[^\n]*")
_INCLUDE = re.compile(rb"\n\*include\s*,\s*input\s*=([^\n]*)", re.IGNORECASE)
# A keyword's line goes on after a comma, if a parameter follows.
_KEYWORD = re.compile(rb"\n[ \t]*\*((?:[^\n]*,[ \t\r]*\n(?=[^\n*=]*=))*[^\n]*)")
_FIELD = re.compile(r'(?:"[^"]*"|[^,"])+')
_MOST_INCLUDES = 1000


@dataclass
class Card:
    # In lower case and without blanks, as are the parameters' names.
    keyword: str
    parameters: dict[str, str]
    data: bytes


def fields(line: bytes) -> list[str]:
    return [word for field in _FIELD.findall(decoded(line)) if (word := field.strip().replace('"', ""))]


def _plain(word: str) -> str:
    return "".join(word.lower().split())


def deck_text(mesh: Mesh, path: Path) -> bytes:
    """Without comments, and with the included files in their places."""
    parts, size, count = [], 0, 0
    waiting: list[bytes | Path] = [path]
    while waiting:
        item = waiting.pop()
        if isinstance(item, bytes):
            parts.append(item)
            continue
        if (count := count + 1) > _MOST_INCLUDES:
            raise RefusalError(f"includes {quoted(item.name)} without end. Remove the *INCLUDE that leads back to it.")
        text = _COMMENT.sub(b"", b"\n" + mesh.sources.read(item))
        check_fits(size := size + len(text))
        pieces = _INCLUDE.split(text)
        waiting += [path.parent / fields(piece)[0] if k % 2 else piece for k, piece in enumerate(pieces)][::-1]
    return b"".join(parts)


def cards(mesh: Mesh, text: bytes, folder: Path) -> Iterator[Card]:
    _, *parts = _KEYWORD.split(text)
    for line, data in zip(parts[::2], parts[1::2], strict=True):
        keyword, *words = fields(line) or [""]
        parameters = {_plain(key): value.strip() for key, _, value in (word.partition("=") for word in words)}
        if "input" in parameters and _plain(keyword) in ("node", "element"):
            data = _COMMENT.sub(b"", b"\n" + mesh.sources.read(folder / parameters["input"]))
        yield Card(_plain(keyword), parameters, data)
