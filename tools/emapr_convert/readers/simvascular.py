"""SimVascular's mesh-complete: a volume in a .vtu file, and a .vtp file for each boundary."""

from pathlib import Path
from typing import Any

import numpy

from ..arrays import Array, Indices, Ragged, matching_points, positions
from ..errors import RefusalError, quoted
from ..groups import distinct_tags
from ..mesh import Block, Mesh, dimension_of
from ..shapes import with_corners
from .vtk import cells_of, load_grid, points_of, read_grid, scalar_arrays


def _volume_file(folder: Path) -> Path:
    usual = folder / "mesh-complete.mesh.vtu"
    files = [usual] if usual.exists() else sorted(folder.glob("*.mesh.vtu")) or sorted(folder.glob("*.vtu"))
    if len(files) != 1:
        raise RefusalError("is a folder without 'mesh-complete.mesh.vtu'. Name the .vtu file of the volume.")
    return files[0]


def _node_numbers(grid: Any) -> Indices | None:
    numbers = scalar_arrays(grid.GetPointData(), grid.GetNumberOfPoints()).get("GlobalNodeID")
    return None if numbers is None else numbers.astype(numpy.int64)


def _nodes_in_volume(points: Array, numbers: Indices | None, surface: Any) -> Indices:
    """By their numbers if the coordinates agree, and else by the coordinates."""
    own_points, own_numbers = points_of(surface), _node_numbers(surface)
    if own_numbers is not None:
        found = positions(numpy.arange(1, len(points) + 1) if numbers is None else numbers, own_numbers)
        if found.min() >= 0 and numpy.abs(points[found] - own_points).max() <= 1e-5 * numpy.abs(own_points).max():
            return found
    return matching_points(points, own_points)


def _faces(polygons: Ragged, dimension: int) -> list[Block]:
    """Faces of second order are stored as polygons that begin with their corners."""
    blocks = []
    for size in numpy.unique(polygons.sizes).tolist():
        shape = with_corners(dimension, 2 if dimension == 1 else 3 if size in (3, 6) else 4)
        blocks.append(Block.of(shape, polygons.table(numpy.flatnonzero(polygons.sizes == size), shape.corners), 0))
    return blocks


def read(mesh: Mesh, path: Path, *tag_files: Path) -> None:
    if path.is_dir():
        path = _volume_file(path)
    volume = load_grid(mesh, path)
    read_grid(mesh, volume)
    folder = path.parent / "mesh-surfaces"
    files = list(tag_files) or sorted(file for file in folder.glob("*.vt[pu]") if not file.name.startswith("."))
    if not files:
        mesh.warnings.append("the mesh's boundaries have no names, since there is no mesh-surfaces/*.vtp beside it.")
        return
    dimension, node_numbers = dimension_of(mesh.blocks), _node_numbers(volume)
    mesh.blocks, mesh.may_have_loose_faces = mesh.of_dimension(dimension), False
    surfaces, numbers = [], []
    for file in files:
        surface = load_grid(mesh, file)
        polygons = cells_of(surface)
        polygons.values = _nodes_in_volume(mesh.points, node_numbers, surface)[polygons.values]
        if (polygons.values < 0).any():
            raise RefusalError(
                f"lacks nodes of the surface {quoted(file.name)}. Export the volume and its surfaces together."
            )
        surfaces.append(_faces(polygons, dimension - 1))
        own = numpy.unique(scalar_arrays(surface.GetCellData(), len(polygons)).get("ModelFaceID", []))
        numbers.append(int(own[0]) if len(own) == 1 else 0)
    for file, faces, tag in zip(files, surfaces, distinct_tags(numbers), strict=True):
        mesh.blocks += [block.tagged(tag) for block in faces]
        mesh.names[dimension - 1, tag] = file.stem
    mesh.notes.append(f"The boundaries are named after the files in {quoted(files[0].parent.name)}.")
