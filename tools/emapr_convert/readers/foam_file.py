"""The lists in one file of an OpenFOAM mesh. VTK's reader would round the points to single precision."""

import re
from collections.abc import Iterator
from pathlib import Path

import numpy

from ..arrays import Array, Indices, Ragged
from ..errors import DamageError, quoted
from ..memory import check_fits
from ..mesh import Mesh
from ..text import check_count, decoded, integers, reals

_COMMENT = rb"//[^\n]*+|/\*.*?(?:\*/|\Z)"
_GAP = rb"(?:\s++|" + _COMMENT + rb")*+"
_LIST_START = re.compile(_GAP + rb"(?:List<\w+>\s*)?(\d*)\s*([({]?)", re.DOTALL)
_WORD = re.compile(_GAP + rb'("[^"]*"|[{};]|[^\s{};]+)', re.DOTALL)
_LIST_END = re.compile(_GAP + rb"\)", re.DOTALL)
_BRACKETS = bytes.maketrans(b"()", b"  ")


class FoamFile:
    """Each method reads on from where the last one stopped."""

    def __init__(self, mesh: Mesh, path: Path) -> None:
        self._name = quoted(path.name)
        self._data = mesh.sources.read(path)
        header = re.search(rb"FoamFile\s*\{([^}]*)\}", self._data[: 1 << 16])
        if not header:
            raise DamageError(f"{self._name} has no header")
        self._position = header.end()
        self._binary = bool(re.search(rb"format\s+binary", header[1]))
        self._compact = b"faceCompactList" in header[1]
        order = ">" if b"MSB" in header[1] else "<"
        self._label = numpy.dtype(order + ("i8" if b"label=64" in header[1] else "i4"))
        self._scalar = numpy.dtype(order + ("f4" if b"scalar=32" in header[1] else "f8"))

    def _damage(self) -> DamageError:
        return DamageError(f"a list in {self._name} is incomplete")

    def _open_list(self) -> tuple[int | None, bytes]:
        """Its count, if it has one, and its bracket."""
        start = _LIST_START.match(self._data, self._position)
        if not start or not (start[2] or start[1] == b"0"):
            raise self._damage()
        self._position = start.end()
        return int(start[1]) if start[1] else None, start[2]

    def _text_until(self, end: int) -> bytes:
        if end < self._position:
            raise self._damage()
        text, self._position = self._data[self._position : end], end + 1
        return re.sub(_COMMENT, b" ", text, flags=re.DOTALL) if b"/" in text else text

    def _last_list(self) -> bytes:
        """The text of a list that has brackets inside, and nothing after it."""
        text, bracket, rest = self._text_until(len(self._data)).rpartition(b")")
        if not bracket or rest.strip(b" \t\r\n;"):
            raise self._damage()
        return text

    def _raw(self, kind: numpy.dtype, count: int) -> Array:
        start, end = self._position, self._position + count * kind.itemsize
        if self._data[end : end + 1] != b")":
            raise self._damage()
        self._position = end + 1
        return numpy.frombuffer(self._data, kind, count, start)

    def _checked(self, found: int, count: int | None) -> None:
        check_count(found, found if count is None else count, f"entries in a list in {self._name}")

    def labels(self, flags: bool = False) -> Indices:
        count, bracket = self._open_list()
        if not bracket:
            return numpy.zeros(0, numpy.int64)
        if bracket == b"(" and self._binary and count is not None:
            return self._raw(numpy.dtype("u1") if flags else self._label, count).astype(numpy.int64)
        text = self._text_until(self._data.find(b")" if bracket == b"(" else b"}", self._position))
        values = integers(text.replace(b"true", b"1").replace(b"false", b"0") if flags else text)
        if bracket == b"{":
            check_fits(8 * (count or 0))
            values = values.repeat(count or 0)
        self._checked(len(values), count)
        return values

    def points(self) -> Array:
        count, _ = self._open_list()
        if self._binary and count is not None:
            return self._raw(self._scalar, 3 * count).reshape(-1, 3)
        text = self._last_list()
        values = reals(text.translate(_BRACKETS))
        if text.count(b"(") != text.count(b")") or len(values) != 3 * text.count(b")"):
            raise self._damage()
        self._checked(len(values) // 3, count)
        return values.reshape(-1, 3)

    def faces(self) -> Ragged:
        if self._compact:
            offsets = self.labels()
            return Ragged.from_offsets(self.labels(), offsets)
        count, _ = self._open_list()
        if self._binary:
            faces = [self.labels() for _ in range(count or 0)]
            return Ragged.from_offsets(numpy.concatenate(faces), numpy.cumsum([0, *map(len, faces)]))
        values = integers(self._last_list().replace(b"(", b" -1 ").replace(b")", b" -2 "))
        starts, ends = numpy.flatnonzero(values == -1) + 1, numpy.flatnonzero(values == -2)
        if len(starts) != len(ends) or (values[starts - 2] != ends - starts).any():
            raise self._damage()
        self._checked(len(starts), count)
        return Ragged(values, starts, ends - starts)

    def _word(self) -> bytes:
        word = _WORD.match(self._data, self._position)
        if not word:
            raise self._damage()
        self._position = word.end()
        return word[1]

    def _entries(self) -> Iterator[tuple[str, str | Indices]]:
        while (key := self._word()) != b"}":
            if key in (b"cellLabels", b"faceLabels", b"flipMap"):
                yield decoded(key), self.labels(flags=key == b"flipMap")
            elif key != b";":
                word = self._word()
                yield decoded(key), decoded(word)
                depth = 0
                while (depth := depth + (word == b"{") - (word == b"}")) or word not in (b";", b"}"):
                    word = self._word()

    def dictionaries(self) -> list[tuple[str, dict[str, str | Indices]]]:
        """Patches or zones with their names. An entry has its first word, or its list of labels."""
        count, bracket = self._open_list()
        result = []
        while bracket and not _LIST_END.match(self._data, self._position):
            name = decoded(self._word().strip(b'"'))
            if self._word() != b"{":
                raise self._damage()
            result.append((name, dict(self._entries())))
        self._checked(len(result), count)
        return result
