"""Reads names, and long lists of numbers, from text."""

import warnings

import numpy

from .arrays import Array, Indices, joined
from .errors import DamageError

_BLANK, _INVALID = -1, -2
_DIGITS = numpy.full(256, _INVALID, numpy.int8)
_DIGITS[list(b" \t\r\n")] = _BLANK
_DIGITS[list(b"0123456789abcdef")] = _DIGITS[list(b"0123456789ABCDEF")] = range(16)
_FORTRAN_EXPONENTS = bytes.maketrans(b"Dd", b"ee")
_NO_NUMBER = "a list of numbers has something else in it"


def decoded(name: bytes) -> str:
    name = name.partition(b"\0")[0].strip()
    try:
        return name.decode()
    except UnicodeDecodeError:
        return name.decode("cp1252", errors="replace")


def _numbers(text: bytes, kind: type) -> Array | Indices:
    if not text or text.isspace():
        return numpy.zeros(0, kind)
    with warnings.catch_warnings():
        # NumPy 1 only warns, and returns the numbers so far.
        warnings.simplefilter("error")
        try:
            return numpy.fromstring(text, kind, sep=" ")
        except (ValueError, DeprecationWarning) as error:
            raise DamageError(_NO_NUMBER) from error


def integers(text: bytes) -> Indices:
    return _numbers(text, numpy.int64)


def reals(text: bytes) -> Array:
    return _numbers(text.translate(_FORTRAN_EXPONENTS), numpy.float64)


def hexadecimals(text: bytes) -> Indices:
    parts, start = [], 0
    while start < len(text):
        end = text.find(b"\n", start + (1 << 20)) + 1 or len(text)
        digits = _DIGITS[numpy.frombuffer(b" " + text[start:end] + b" ", numpy.uint8)]
        first, last = (numpy.flatnonzero(numpy.diff(digits >= 0)) + 1).reshape(-1, 2).T
        longest = (last - first).max(initial=0)
        if digits.min() == _INVALID or longest > 15:
            raise DamageError(_NO_NUMBER)
        values = numpy.zeros(len(first), numpy.int64)
        for place in range(longest):
            at = last - 1 - place
            values += numpy.where(at >= first, digits[at], 0).astype(numpy.int64) << 4 * place
        parts.append(values)
        start = end
    return joined(parts)


def check_count(found: int, declared: int, what: str) -> None:
    if found != declared:
        raise DamageError(f"it has {found} {what} in place of {declared}")
