"""Reads the field files, and finds a field by its name."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkObject
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader

from .arrays import Array, Indices
from .errors import NoDataError, PlotError
from .run import FieldFile, Run

# Released scripts may import these from here.
from .shapes import EDGES as EDGES
from .shapes import shape_functions as shape_functions

# The corners of VTK's linear, quadratic and Lagrange lines, triangles and tetrahedra.
_CORNERS = {3: 2, 21: 2, 68: 2, 5: 3, 22: 3, 69: 3, 10: 4, 24: 4, 71: 4}


@dataclass(frozen=True)
class Grid:
    """Straight-sided simplices of one kind. `cells` has a row of points for each, and `arrays` a row for each point."""

    points: Array
    cells: Indices
    n_corners: int
    arrays: dict[str, Array]
    time: float | None
    # The number of the mode whose fields these are.
    mode: int | None = None

    @property
    def dimension(self) -> int:
        return 3 if numpy.ptp(self.points[:, 2]) > 0 or self.points[0, 2] != 0 else 2

    def names(self) -> list[str]:
        """The arrays, and the components of the vectors, such as velocity_x."""
        vectors = [name for name, values in self.arrays.items() if values.ndim > 1]
        return [*self.arrays, *(f"{name}_{axis}" for name in vectors for axis in "xyz"[: self.dimension])]

    def values(self, name: str) -> Array:
        return self.arrays[name] if name in self.arrays else self.arrays[name[:-2]][:, "xyz".index(name[-1])]


def read_grid(file: FieldFile) -> Grid:
    with file.path.open("rb") as stream:
        stream.seek(max(0, file.path.stat().st_size - 64))
        if b"</VTKFile>" not in stream.read():
            raise NoDataError(f"'{file.path}' is not complete.")
    vtkObject.GlobalWarningDisplayOff()
    reader = vtkXMLUnstructuredGridReader()
    errors = []
    reader.AddObserver("ErrorEvent", lambda *_: errors.append(True))
    reader.SetFileName(str(file.path))
    reader.Update()
    grid = reader.GetOutput()
    if errors:
        raise NoDataError(f"'{file.path}' is damaged.")
    if grid.GetNumberOfCells() == 0:
        raise NoDataError(f"'{file.path}' has no cells.")

    types = vtk_to_numpy(grid.GetCellTypesArray())
    n_corners = _CORNERS.get(int(types[0]), 0)
    nodes = vtk_to_numpy(grid.GetCells().GetConnectivityArray()).astype(numpy.int64)
    sizes = (n_corners * len(types), n_corners * (n_corners + 1) // 2 * len(types))
    if (types != types[0]).any() or len(nodes) not in sizes:
        raise PlotError(f"'{file.path}' has other cells than the linear or quadratic simplices that emapr writes.")
    data = grid.GetPointData()
    arrays = {data.GetArrayName(i): vtk_to_numpy(data.GetArray(i)) for i in range(data.GetNumberOfArrays())}
    points = vtk_to_numpy(grid.GetPoints().GetData()).astype(float)
    return Grid(points, nodes.reshape(len(types), -1), n_corners, arrays, file.time)


def _check_time(run: Run, time: float) -> None:
    times = [file.time or 0 for name in ("solution.pvd", "walls.pvd") for file in run.field_files(name)]
    if not times:
        return
    # The fields may be written seldom, so the statistics tell better how long the run is.
    times += list(run.statistics.get("time", []))
    first, last = min(times), max(times)
    # A steady run's solution holds at all times.
    if last == 0 and run.status == "done":
        return
    margin = (last - first) / 10
    if not first - margin <= time <= last + margin:
        raise PlotError(f"the time {time:g} is far outside '{run.folder}', which goes from t = {first:g} to {last:g}.")


class Fields:
    """The readable solution, averages and walls of a run, each None if there is none.

    They are the last, or the nearest to `time`. A time far outside the run is an error.
    """

    def __init__(self, run: Run, time: float | None = None) -> None:
        if time is not None:
            _check_time(run, time)
        self.run = run
        self.time = time
        # Why files were passed over.
        self.problems: list[str] = []
        self._modes: dict[int, Grid | None] = {}

    @cached_property
    def solution(self) -> Grid | None:
        return self._read(self.run.field_files())

    @cached_property
    def averages(self) -> Grid | None:
        path = self.run.folder / "averages.vtu"
        return self._read([FieldFile(path)] if path.is_file() else [])

    @cached_property
    def walls(self) -> Grid | None:
        grid = self._read(self.run.field_files("walls.pvd"))
        if grid is None:
            return None
        # The solution has a pressure too.
        arrays = {
            name if name.startswith(("wall_", "boundary_")) else f"wall_{name}": grid.arrays[name]
            for name in grid.arrays
        }
        # A name that already tells of the wall, as mean_wall_shear_stress does, needs no prefix.
        arrays |= {name: values for name, values in grid.arrays.items() if "_wall_" in name}
        return replace(grid, arrays=arrays)

    def mode(self, number: int) -> Grid | None:
        """The fields of a mode, counted from 1. They belong to no time."""
        if number not in self._modes:
            grid = self._read([file for file in self.run.field_files("modes.pvd") if file.time == number])
            self._modes[number] = replace(grid, time=None, mode=number) if grid else None
        return self._modes[number]

    def find(self, name: str) -> Grid:
        """The grid that has this field. One of the walls needs its prefix only if the volume has the name too."""
        known = []
        for source in ("solution", "averages", "walls"):
            grid: Grid | None = getattr(self, source)
            if grid and name in grid.names():
                return grid
            known += list(grid.arrays) if grid else []
        if (walls := self.walls) and f"wall_{name}" in walls.names():
            return replace(walls, arrays={key.removeprefix("wall_"): values for key, values in walls.arrays.items()})
        known += list(mode.arrays) if (mode := self.mode(1)) else []
        if not known:
            raise NoDataError(f"'{self.run.folder}' has no field files, or none yet.")
        # The walls gain their mean only once averaging has begun.
        when = "" if self.time is None else f" near t = {self.time:g}"
        raise NoDataError(
            f"'{self.run.folder}' has no field '{name}'{when}. It has {', '.join(known)}. "
            "Add _x, _y or _z for a component."
        )

    def _read(self, files: list[FieldFile]) -> Grid | None:
        files = files[::-1]
        if (time := self.time) is not None:
            files.sort(key=lambda file: abs((file.time or 0) - time))
        for file in files:
            try:
                return read_grid(file)
            except NoDataError as error:
                self.problems.append(str(error))
        return None
