"""NumPy's array types, and the operations on indices that several modules share."""

from dataclasses import dataclass
from typing import TypeAlias

import numpy
from numpy.typing import NDArray

from .errors import DamageError

Array: TypeAlias = NDArray[numpy.float64]
Indices: TypeAlias = NDArray[numpy.int64]
Mask: TypeAlias = NDArray[numpy.bool_]


def joined(parts: list[Indices]) -> Indices:
    return numpy.concatenate([numpy.zeros(0, numpy.int64), *parts])


def ranges(starts: Indices, sizes: Indices) -> Indices:
    """The concatenation of all range(start, start + size)."""
    return numpy.repeat(starts - (numpy.cumsum(sizes) - sizes), sizes) + numpy.arange(sizes.sum())


def check_indices(indices: Indices, count: int, what: str = "node") -> None:
    if indices.size and (indices.min() < 0 or indices.max() >= count):
        raise DamageError(f"it refers to a {what} that it does not have")


def positions(labels: Indices, wanted: Indices) -> Indices:
    """Where each of `wanted` is in `labels`, or -1."""
    if not len(labels):
        return numpy.full(wanted.shape, -1)
    low, high = int(labels.min()), int(labels.max())
    if high - low < 4 * len(labels):
        table = numpy.full(high - low + 1, -1)
        table[labels - low] = numpy.arange(len(labels))
        found = table[numpy.clip(wanted, low, high) - low]
    else:
        order = numpy.argsort(labels, kind="stable")
        found = order[numpy.searchsorted(labels[order], wanted).clip(max=len(labels) - 1)]
    return numpy.where(labels[found] == wanted, found, -1)


def scrambled(values: Indices) -> Indices:
    """A one-to-one map of 64-bit integers whose results look random, so that sums of them identify sets."""
    bits = values.astype(numpy.uint64) + numpy.uint64(0x9E3779B97F4A7C15)
    for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB), (31, 1)):
        bits ^= bits >> numpy.uint64(shift)
        bits *= numpy.uint64(factor)
    return bits.view(numpy.int64)


def set_keys(rows: Indices) -> Indices:
    """A number for each row, which rows share if they have the same entries in any order."""
    return scrambled(scrambled(rows).sum(axis=-1))


def sums(groups: Indices, values: Array, count: int) -> Array:
    """The sum of the rows of `values` in each group."""
    return numpy.stack([numpy.bincount(groups, column, count) for column in values.T], axis=1)


def matching_points(points: Array, wanted: Array) -> Indices:
    """Where each of `wanted` is in `points`, or -1. Single precision is enough, if it tells the points apart."""

    def keys(coordinates: Array, precision: type) -> Indices:
        x, y, z = (coordinates.astype(precision).astype(numpy.float64) + 0.0).view(numpy.int64).T
        return scrambled(scrambled(scrambled(x) + y) + z)

    found = positions(keys(points, numpy.float64), keys(wanted, numpy.float64))
    if (found < 0).any() and len(numpy.unique(rounded := keys(points, numpy.float32))) == len(points):
        return positions(rounded, keys(wanted, numpy.float32))
    return found


@dataclass
class Ragged:
    """Rows of different lengths, as parts of `values`."""

    values: Indices
    starts: Indices
    sizes: Indices

    def __post_init__(self) -> None:
        if len(self) and (min(self.starts.min(), self.sizes.min()) < 0 or self.ends().max() > len(self.values)):
            raise DamageError("a list is shorter than its count says")

    @staticmethod
    def from_offsets(values: Indices, offsets: Indices) -> "Ragged":
        return Ragged(values, offsets[:-1], numpy.diff(offsets))

    @staticmethod
    def concatenate(parts: list["Ragged"]) -> "Ragged":
        sizes = joined([part.sizes for part in parts])
        return Ragged(joined([part.flat() for part in parts]), numpy.cumsum(sizes) - sizes, sizes)

    def __len__(self) -> int:
        return len(self.starts)

    def ends(self) -> Indices:
        return self.starts + self.sizes

    def flat(self) -> Indices:
        return self.values[ranges(self.starts, self.sizes)]

    def select(self, rows: Indices | Mask) -> "Ragged":
        return Ragged(self.values, self.starts[rows], self.sizes[rows])

    def table(self, rows: Indices, width: int) -> Indices:
        """The first `width` entries of `rows`."""
        return self.values[self.starts[rows, None] + numpy.arange(width)]


def counted_rows(values: Indices, trailing: int = 0) -> Ragged:
    """Splits records of a count, that many entries, and `trailing` more."""
    view, starts, position, end = memoryview(values), [], 0, len(values)
    while position < end:
        size = view[position]
        if size < 1:
            raise DamageError("a face has no nodes")
        starts.append(position)
        position += 1 + size + trailing
    if position != end:
        raise DamageError("a list of faces ends too early")
    heads = numpy.array(starts, dtype=numpy.int64)
    return Ragged(values, heads + 1, values[heads])
