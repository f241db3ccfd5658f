"""VTK's XML and legacy files, through VTK."""

import re
from pathlib import Path
from typing import Any

import numpy

from ..arrays import Array, Indices, Ragged, check_indices, counted_rows, ranges
from ..errors import DamageError, RefusalError, quoted
from ..files import temporary_file
from ..libraries import load
from ..memory import check_fits
from ..mesh import Block, Mesh, dimension_of, in_space
from ..polyhedra import split_polytopes
from ..shapes import HEXAHEDRON, LINE, PRISM, PYRAMID, QUADRILATERAL, TETRAHEDRON, TRIANGLE
from ..tag_arrays import tag_from_arrays
from ..text import check_count

_POLYGON, _POLYHEDRON = 7, 42
_POINTS_AND_POLYLINES = (0, 1, 2, 4)
# For each shape, VTK's types with their numbers of nodes.
_FIXED_TYPES = {
    LINE: {3: 2, 21: 3},
    TRIANGLE: {5: 3, 22: 6, 34: 7},
    QUADRILATERAL: {8: 4, 9: 4, 23: 8, 28: 9},
    TETRAHEDRON: {10: 4, 24: 10},
    PYRAMID: {14: 5, 27: 13},
    PRISM: {13: 6, 26: 15, 32: 18},
    HEXAHEDRON: {11: 8, 12: 8, 25: 20, 29: 27},
}
_TYPES = {kind: (shape, size) for shape, kinds in _FIXED_TYPES.items() for kind, size in kinds.items()}
_LAGRANGE_TYPES = {68: LINE, 69: TRIANGLE, 70: QUADRILATERAL, 71: TETRAHEDRON, 72: HEXAHEDRON, 73: PRISM}
_PIXEL_AND_VOXEL = {8: "0 1 3 2", 11: "0 1 3 2 4 5 7 6"}


def _reader(data: bytes) -> Any:
    if re.match(rb"(?i)\s*# vtk", data):
        for count in re.findall(rb"\n(?:POINTS|CELLS|POLYGONS) +(\d+)", data):
            if int(count) > len(data):
                raise DamageError("a count in it is larger than the file")
        reader = load("vtkmodules.vtkIOLegacy").vtkDataSetReader()
        reader.ReadAllScalarsOn()
        reader.ReadAllFieldsOn()
        return reader
    kind = re.search(rb"<VTKFile[^>]*?\stype=[\"'](\w+)", data)
    if not kind or b"</VTKFile>" not in data[-4096:]:
        raise DamageError("its XML is incomplete")
    if kind[1] not in (b"UnstructuredGrid", b"PolyData", b"StructuredGrid", b"RectilinearGrid", b"ImageData"):
        raise RefusalError(
            "is a collection of VTK files. In ParaView, apply 'Merge Blocks' and 'Clean to Grid', and save one .vtu."
        )
    for count in re.findall(rb"NumberOf(?:Points|Cells|Polys)=[\"'] *(\d+)", data):
        check_fits(24 * int(count))
    return getattr(load("vtkmodules.vtkIOXML"), f"vtkXML{kind[1].decode()}Reader")()


def load_grid(mesh: Mesh, path: Path) -> Any:
    """The file as a vtkUnstructuredGrid."""
    core = load("vtkmodules.vtkCommonCore")
    # VTK logs errors, some of them as warnings, and goes on with whatever it has.
    log = core.vtkStringOutputWindow()
    core.vtkOutputWindow.SetInstance(log)
    data = mesh.sources.read(path)
    reader = _reader(data)
    # meshio names these types in legacy files, and VTK knows them only by their older names.
    for new, old in [(b"vtktypeint32", b"int"), (b"vtktypeuint32", b"unsigned_int")]:
        data = re.sub(rb"(?<= )%b(?=\r?\n)" % new, old, data)
    with temporary_file(data) as name:
        reader.SetFileName(name)
        reader.Update()
        complaints = re.findall(r"(?m)^(?:ERROR|(?:Generic )?Warning).*\n(?:vtk\w+ \(\w+\): )?(.*)", log.GetOutput())
        complaints = [text.replace(name, path.name) for text in complaints if "Reading file version" not in text]
    grid = reader.GetOutput()
    if complaints or grid is None:
        raise DamageError(f"on {quoted(path.name)}, VTK reports {quoted(complaints[0] if complaints else 'no data')}")
    if not grid.GetNumberOfPoints() or not grid.GetNumberOfCells():
        raise DamageError(f"{quoted(path.name)} has no cells")
    if grid.IsA("vtkUnstructuredGrid"):
        return grid
    check_fits(100 * grid.GetNumberOfCells())
    converter = load("vtkmodules.vtkFiltersCore").vtkAppendFilter()
    converter.AddInputData(grid)
    converter.Update()
    return converter.GetOutput()


def _values(array: Any) -> Array:
    return load("vtkmodules.util.numpy_support").vtk_to_numpy(array)


def scalar_arrays(data: Any, count: int) -> dict[str, Array]:
    """Of a grid's point data or cell data."""
    arrays = (data.GetArray(index) for index in range(data.GetNumberOfArrays()))
    scalars = (
        array for array in arrays if array and array.GetNumberOfComponents() == 1 and not array.IsA("vtkBitArray")
    )
    result = {str(array.GetName()): _values(array) for array in scalars}
    for values in result.values():
        check_count(len(values), count, "values in an array")
    return result


def points_of(grid: Any) -> Array:
    return in_space(_values(grid.GetPoints().GetData()))


def cells_of(grid: Any) -> Ragged:
    cells = grid.GetCells()
    nodes, offsets = (_values(a).astype(numpy.int64) for a in (cells.GetConnectivityArray(), cells.GetOffsetsArray()))
    check_indices(nodes, grid.GetNumberOfPoints())
    return Ragged.from_offsets(nodes, offsets)


def _polyhedron_sides(grid: Any, cells: Indices) -> tuple[Ragged, Indices]:
    """The sides, and the cell of each."""
    if not len(cells):
        return Ragged.concatenate([]), cells
    # Each cell has the number of its sides, and then each side's size and nodes.
    stream = _values(grid.GetFaces()).astype(numpy.int64)
    starts = _values(grid.GetFaceLocations())[cells]
    check_indices(starts, len(stream), "face")
    sizes = numpy.diff(starts, append=len(stream))
    sides = counted_rows(stream[ranges(starts + 1, sizes - 1)])
    check_count(len(sides), stream[starts].sum(), "faces of polyhedra")
    return sides, cells.repeat(stream[starts])


def _block(mesh: Mesh, kind: int, nodes: Indices, rows: Indices) -> Block:
    if kind in _TYPES:
        check_count(nodes.shape[1], _TYPES[kind][1], "nodes in a cell")
        return Block.of(_TYPES[kind][0], nodes, rows, _PIXEL_AND_VOXEL.get(kind))
    if kind not in _LAGRANGE_TYPES:
        raise RefusalError(
            f"has cells of VTK's type {kind}, which emapr does not read. Apply ParaView's 'Tetrahedralize' to it."
        )
    shape = _LAGRANGE_TYPES[kind]
    return Block.of(shape, mesh.up_to_second_order(shape, nodes), rows)


def read_grid(mesh: Mesh, grid: Any) -> None:
    mesh.points = points_of(grid)
    mesh.may_have_loose_faces = True
    cells, kinds = cells_of(grid), _values(grid.GetCellTypesArray()).astype(numpy.int64)
    check_count(len(kinds), len(cells), "cell types")
    usual = ~numpy.isin(kinds, (*_POINTS_AND_POLYLINES, _POLYGON, _POLYHEDRON))
    blocks, variants = [], 256 * cells.sizes + kinds
    polygons, polyhedra = numpy.flatnonzero(kinds == _POLYGON), numpy.flatnonzero(kinds == _POLYHEDRON)
    for variant in numpy.unique(variants[usual]).tolist():
        rows = numpy.flatnonzero(variants == variant)
        size, kind = divmod(variant, 256)
        blocks.append(_block(mesh, kind, cells.table(rows, size), rows))
    blocks += split_polytopes(mesh, cells.select(polygons), polygons, *_polyhedron_sides(grid, polyhedra))
    arrays, dimension = scalar_arrays(grid.GetCellData(), len(cells)), dimension_of(blocks)
    for wanted, what in ((dimension - 1, "boundaries"), (dimension, "regions")):
        mesh.blocks += tag_from_arrays(mesh, [b for b in blocks if b.shape.dimension == wanted], arrays, what)


def read(mesh: Mesh, path: Path) -> None:
    read_grid(mesh, load_grid(mesh, path))
