"""Exodus II files, through netCDF4: side sets become boundaries, and blocks regions."""

import math
from pathlib import Path
from typing import Any

import numpy

from ..arrays import Array, Indices, check_indices
from ..errors import DamageError, RefusalError, quoted
from ..groups import distinct_tags
from ..libraries import load
from ..memory import check_fits
from ..mesh import Block, Mesh, dimension_of, in_space
from ..shapes import (
    HEXAHEDRON,
    LINE,
    POINT,
    PRISM,
    PYRAMID,
    QUADRILATERAL,
    TETRAHEDRON,
    TRIANGLE,
    VTK_LAYOUTS,
    corner_lists,
)
from ..text import check_count, decoded

# By the first letters of a block's type.
_SHAPES = {
    **dict.fromkeys(("SPH", "CIR"), POINT),
    **dict.fromkeys(("BAR", "BEA", "TRU", "EDG"), LINE),
    **dict.fromkeys(("QUA", "SHE"), QUADRILATERAL),
    "TRI": TRIANGLE,
    "TET": TETRAHEDRON,
    "PYR": PYRAMID,
    "WED": PRISM,
    "HEX": HEXAHEDRON,
}
_LAYOUTS = VTK_LAYOUTS | {
    PRISM: "0 1 2 3 4 5 01 12 02 03 14 25 34 45 35 0134 1245 0235",
    HEXAHEDRON: "0 1 2 3 4 5 6 7 01 12 23 03 04 15 26 37 45 56 67 47 01234567 0123 4567 0347 1256 0145 2367",
}


def _values(file: Any, name: str) -> Array:
    if name not in file.variables:
        raise DamageError(f"it lacks the array {quoted(name)}")
    check_fits(8 * math.prod(file[name].shape))
    try:
        return numpy.asarray(file[name][:])
    except (OSError, RuntimeError) as error:
        raise DamageError(f"the array {quoted(name)} cannot be read") from error


def _tags_and_names(file: Any, prefix: str) -> list[tuple[int, str]]:
    if f"{prefix}_prop1" not in file.variables:
        return []
    tags = distinct_tags(_values(file, f"{prefix}_prop1").tolist())
    if f"{prefix}_names" not in file.variables:
        return [(tag, "") for tag in tags]
    return list(zip(tags, (decoded(row.tobytes()) for row in _values(file, f"{prefix}_names")), strict=True))


def _block(file: Any, name: str, tag: int) -> Block:
    kind, nodes = str(file[name].elem_type).upper(), _values(file, name).astype(numpy.int64) - 1
    if kind[:3] not in _SHAPES:
        raise RefusalError(f"has elements of the type {quoted(kind)}. Export it with tetrahedra or hexahedra.")
    shape = _SHAPES[kind[:3]]
    if shape == QUADRILATERAL and nodes.shape[1] < 8 and nodes.shape[1] not in (4, 5):
        shape = LINE if nodes.shape[1] == 2 else TRIANGLE
    # These have nodes on their triangles, before those on the quadrilaterals.
    edges_only = {(PRISM, 20): 15, (PRISM, 21): 15, (PYRAMID, 18): 13, (PYRAMID, 19): 13}
    return Block.of(shape, nodes[:, : edges_only.get((shape, nodes.shape[1]))], tag, _LAYOUTS[shape])


def _sides(block: Block, sides: Indices, dimension: int, is_shell: bool) -> list[Block]:
    """Side sides[i] of element i. Those of a shell are its two faces, and then its edges."""
    if block.shape.dimension < dimension:
        return [block.select(sides <= 2)]
    corners = corner_lists(block.shape.sides)
    first = 3 if is_shell and dimension == 2 else 1
    check_indices(sides - 1, len(corners) + first - 1, "side")
    return [block.select(sides == number).side(side) for number, side in enumerate(corners, first)]


def _read(mesh: Mesh, file: Any) -> None:
    if "num_processors" in file.dimensions and len(file.dimensions["num_processors"]) > 1:
        raise RefusalError("is one piece of a partition. Join the pieces with epu, or name the whole mesh.")
    axes = [f"coord{axis}" for axis in "xyz" if f"coord{axis}" in file.variables]
    coordinates = numpy.array([_values(file, name) for name in axes]) if axes else _values(file, "coord")
    mesh.points = in_space(coordinates.T)
    blocks, kinds = [], []
    for index, (tag, name) in enumerate(_tags_and_names(file, "eb"), 1):
        if f"num_el_in_blk{index}" in file.dimensions:
            blocks.append(_block(file, f"connect{index}", tag))
            kinds.append(str(file[f"connect{index}"].elem_type).upper())
            mesh.names[blocks[-1].shape.dimension, tag] = name
    starts, dimension = numpy.cumsum([0, *map(len, blocks)]), dimension_of(blocks)
    check_count(starts[-1], len(file.dimensions["num_elem"]), "elements")

    side_sets = []
    for index, (tag, name) in enumerate(_tags_and_names(file, "ss"), 1):
        if f"num_side_ss{index}" in file.dimensions:
            elements, sides = (_values(file, f"{part}_ss{index}").astype(numpy.int64) for part in ("elem", "side"))
            check_indices(elements - 1, starts[-1], "cell")
            side_sets.append((tag, elements - 1, sides))
            mesh.names[dimension - 1, tag] = name
    taken = [tag for tag, _, _ in side_sets]
    # Some programs count the sides of a triangle in space as those of a shell, and some do not.
    triangles_are_shells = len(coordinates) == 3 and all(sides.min() >= 3 for _, _, sides in side_sets)
    for block, kind, start in zip(blocks, kinds, starts, strict=False):
        if block.shape.dimension == dimension or block.tags[0] not in taken:
            mesh.blocks.append(block)
        is_shell = "SHELL" in kind or (block.shape == TRIANGLE and triangles_are_shells)
        for tag, elements, sides in side_sets:
            own = (start <= elements) & (elements < start + len(block))
            if own.any():
                mesh.blocks += _sides(block.select(elements[own] - start).tagged(tag), sides[own], dimension, is_shell)
    mesh.may_have_loose_faces = True
    if "ns_prop1" in file.variables and not side_sets:
        mesh.warnings.append("the mesh's node sets are left out. Only side sets make boundaries.")


def read(mesh: Mesh, path: Path) -> None:
    netcdf, data = load("netCDF4"), mesh.sources.read(path)
    # From a file, netCDF would give zeros for whatever lies beyond the end. In memory it fails, but it also looks a
    # little way past a small file's header. So what follows the data differs in two readings, which must agree.
    results: list[Mesh] = []
    for filler in (b"\0", b"\1") if data.startswith(b"CDF") else (b"",):
        results.append(Mesh(sources=mesh.sources) if results else mesh)
        try:
            file = netcdf.Dataset("mesh", memory=data + filler * 8192)
        except OSError as error:
            raise DamageError("netCDF cannot open it") from error
        with file:
            file.set_auto_maskandscale(False)
            file.set_auto_chartostring(False)
            _read(results[-1], file)
    first, second = ([result.points, *(block.nodes for block in result.blocks)] for result in (mesh, results[-1]))
    if results[-1].names != mesh.names or len(first) != len(second) or not all(map(numpy.array_equal, first, second)):
        raise DamageError("it ends inside an array")
