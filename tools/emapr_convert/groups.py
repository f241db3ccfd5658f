"""Gives elements their tags, from lists of the members of groups."""

import itertools
from dataclasses import dataclass

import numpy

from .arrays import Indices, joined, ranges
from .mesh import Block, Mesh

LARGEST_TAG = 2**31 - 1


@dataclass
class Group:
    name: str
    # Labels of elements.
    members: Indices
    # The file's own, or 0.
    number: int = 0


def relabel(blocks: list[Block], old: Indices, new: Indices, keep_others: bool = False) -> list[Block]:
    """Each element with the label old[i] once with new[i]. Those with other labels get 0, or are left out."""
    order = numpy.argsort(old, kind="stable")
    old, new = old[order], new[order]
    result = []
    for block in blocks:
        first = numpy.searchsorted(old, block.tags, "left")
        counts = numpy.searchsorted(old, block.tags, "right") - first
        result.append(Block(block.shape, numpy.repeat(block.nodes, counts, axis=0), new[ranges(first, counts)]))
        if keep_others:
            result.append(block.select(counts == 0).tagged(0))
    return [block for block in result if len(block)]


def distinct_tags(numbers: list[int]) -> list[int]:
    """Keeps the numbers that can be tags, and puts free ones in place of the others."""
    taken, seen, tags = set(numbers), set(), []
    free = (tag for tag in itertools.count(1) if tag not in taken)
    for number in numbers:
        tags.append(number if 0 < number <= LARGEST_TAG and number not in seen else next(free))
        seen.add(number)
    return tags


def add_groups(mesh: Mesh, blocks: list[Block], groups: list[Group]) -> None:
    """Adds `blocks`, whose tags are labels, to the mesh."""
    tags = distinct_tags([group.number for group in groups])
    members = [numpy.unique(group.members) for group in groups]
    each = numpy.repeat(numpy.array(tags, numpy.int64), [len(labels) for labels in members])
    mesh.blocks += relabel(blocks, joined(members), each, keep_others=True)
    for dimension in {block.shape.dimension for block in blocks}:
        mesh.names |= {(dimension, tag): group.name for tag, group in zip(tags, groups, strict=True)}
