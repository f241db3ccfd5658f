"""Checks what a reader made, and leaves only the cells and their tagged faces."""

import numpy

from .arrays import check_indices, joined, positions
from .errors import DamageError, RefusalError
from .groups import LARGEST_TAG
from .mesh import Block, Mesh, dimension_of


def _with_valid_tags(mesh: Mesh, blocks: list[Block]) -> list[Block]:
    invalid = [(block.tags < 0) | (block.tags > LARGEST_TAG) for block in blocks]
    # -1, also as an unsigned number, is a common way to say "none".
    if any((wrong & (block.tags != -1)).any() for block, wrong in zip(blocks, invalid, strict=True)):
        mesh.warnings.append(f"the mesh's tags that are negative or above {LARGEST_TAG} count as no tag.")
    return [block.tagged(numpy.where(wrong, 0, block.tags)) for block, wrong in zip(blocks, invalid, strict=True)]


def _without_loose_faces(mesh: Mesh, cells: list[Block], faces: list[Block]) -> list[Block]:
    on_faces = numpy.zeros(len(mesh.points), bool)
    for block in faces:
        on_faces[block.corners()] = True
    near = [block.select(on_faces[block.corners()].sum(axis=1) >= block.shape.dimension) for block in cells]
    keys = joined([side.select(on_faces[side.nodes].all(axis=1)).keys() for block in near for side in block.sides()])
    bound = positions(keys, joined([block.keys() for block in faces])) >= 0
    loose = numpy.count_nonzero(~bound)
    if not loose:
        return faces
    if not mesh.may_have_loose_faces:
        raise DamageError(f"no cell has {loose} of its tagged faces")
    mesh.warnings.append(f"no cell has {loose} of the mesh's tagged faces, so they are left out.")
    masks = numpy.split(bound, numpy.cumsum([len(block) for block in faces])[:-1])
    return [block.select(mask) for block, mask in zip(faces, masks, strict=True)]


def settle(mesh: Mesh) -> None:
    dimension = dimension_of(mesh.blocks)
    if dimension < 2:
        raise RefusalError("has no cells in 2D or 3D. Mesh the domain itself, and export it again.")
    if not numpy.isfinite(mesh.points).all():
        raise DamageError("a coordinate is not a finite number")
    mesh.blocks = _with_valid_tags(mesh, mesh.of_dimension(dimension) + mesh.of_dimension(dimension - 1))
    for block in mesh.blocks:
        check_indices(block.nodes, len(mesh.points))
    cells = mesh.of_dimension(dimension)
    faces = [block.select(block.tags != 0) for block in mesh.of_dimension(dimension - 1)]
    mesh.blocks = [block for block in _without_loose_faces(mesh, cells, faces) + cells if len(block)]
