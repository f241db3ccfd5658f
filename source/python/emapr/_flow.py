"""Reading a flow or a mode into arrays."""

import numbers
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._errors import InputError
from ._mesh import Mesh
from ._process import require_mpi, solver_lock
from ._simplex import gauss_rule, subdivided
from ._types import Array

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_SUBDIVISIONS = 32
_HIGHEST_DEGREE = 64


class _Values(Mapping[str, Array]):
    def __init__(self, values: dict[str, Array]) -> None:
        self.points = values.pop("points")
        self._values = values

    def __getitem__(self, name: str) -> Array:
        if name not in self._values:
            raise KeyError(f"there is no field {name!r}. The fields are: {', '.join(self)}.")
        return self._values[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def __repr__(self) -> str:
        return f"<emapr.{type(self).__name__} at {len(self.points)} points: {', '.join(self)}>"


class Fields(_Values):
    """A dict of the fields on small straight cells, as from `Flow.sample`, with "vorticity" too.

    Each cell of the mesh has points of its own, since the pressure and the vorticity jump between cells.

    Attributes:
        points: The coordinates, with the shape (n, d).
        cells: The points of each small cell.
    """

    def __init__(self, values: dict[str, Array], cells: Array) -> None:
        super().__init__(values)
        self.cells = cells


class Quadrature(_Values):
    """A dict of the fields at the points of a rule: `weights @ values` is an integral over the mesh.

    Attributes:
        points: The coordinates, with the shape (n, d).
        weights: The area or volume that each point stands for.
    """

    def __init__(self, values: dict[str, Array], weights: Array) -> None:
        super().__init__(values)
        self.weights = weights


def _checked_count(name: str, value: int, least: int, most: int) -> int:
    if not isinstance(value, numbers.Integral) or not least <= value <= most:
        raise InputError(f"'{name}' cannot be {value!r}. Give a whole number from {least} to {most}.")
    return int(value)


class Flow:
    """The velocity, the pressure and the scalars at one time, at the solver's full accuracy.

    `Run`, `SavedRun` and `Mode` have all of its members. Every array is a copy, and whole on every rank. A value that
    does not exist is NaN: outside the mesh, the fluid's pressure and scalars in a solid, and the pressure at step 0 or
    before a steady run has ended.
    """

    def __init__(self, parts: Sequence[_core.Flow]) -> None:
        self._own_parts = list(parts)

    def _parts(self) -> Sequence[_core.Flow]:
        """The flow, or the real and imaginary parts of a mode. The caller holds the solver's lock."""
        require_mpi()
        return self._own_parts

    def _arrays(self, read: Callable[[_core.Flow], dict[str, Array]]) -> dict[str, Array]:
        with solver_lock:
            values, *imaginary = map(read, self._parts())
        for part in imaginary:
            values |= {name: values[name] + 1j * part[name] for name in part.keys() - {"points", "jacobian"}}
        return {name: array[:, 0] if array.shape[1] == 1 else array for name, array in values.items()}

    @property
    def dimension(self) -> int:
        """2 or 3."""
        with solver_lock:
            return self._parts()[0].dimension()

    @property
    def step(self) -> int:
        """The number of steps taken; in a steady run, of iterations."""
        with solver_lock:
            return self._parts()[0].step()

    @property
    def time(self) -> float:
        """The simulated time. It is 0 in a steady run."""
        with solver_lock:
            return self._parts()[0].time()

    @property
    def degree(self) -> int:
        """The velocity's highest degree in a cell. With its bubbles, that may be above the order."""
        with solver_lock:
            return self._parts()[0].degree()

    @property
    def mesh(self) -> Mesh:
        """The present mesh, by the corners of its cells. `fields` has points on the curved walls."""
        with solver_lock:
            return Mesh(*self._parts()[0].mesh())

    def sample(self, points: ArrayLike) -> dict[str, Array]:
        """The fields at points of the shape (n, d), as probes would give them.

        Returns:
            "velocity" with the shape (n, d), and "pressure" and each scalar with the shape (n,). They are NaN at
            a point outside the mesh.
        """
        try:
            rows = np.array(points, dtype=np.float64, order="C", ndmin=2)
        except (TypeError, ValueError) as error:
            raise InputError(f"the points to sample are no array of numbers: {error}") from None
        if rows.ndim != 2:
            raise InputError(f"the points to sample have the shape {rows.shape}. Give a row for each point.")
        return self._arrays(lambda flow: flow.at_points(rows if rows.size else np.empty((0, flow.dimension()))))

    def fields(self, subdivisions: int | None = None) -> Fields:
        """All fields on the whole mesh, for plots and other programs.

        Args:
            subdivisions: Into how many parts each edge is cut, up to 32. The default is `degree`, at which the values
                determine each cell's polynomials.
        """
        parts = self.degree if subdivisions is None else subdivisions
        points, cells = subdivided(self.dimension, _checked_count("subdivisions", parts, 1, _MOST_SUBDIVISIONS))
        values = self._arrays(lambda flow: flow.in_cells(points))
        firsts = np.arange(0, len(values.pop("jacobian")), len(points))
        return Fields(values, (firsts[:, None, None] + cells).reshape(-1, cells.shape[1]))

    def quadrature(self, degree: int | None = None) -> Quadrature:
        """All fields at the points of a Gauss rule, for integrals and norms.

        Args:
            degree: Up to which the rule is exact on straight cells, at most 64. The default, twice `degree`, suits
                products of two fields.
        """
        exact = 2 * self.degree if degree is None else degree
        points, weights = gauss_rule(self.dimension, _checked_count("degree", exact, 0, _HIGHEST_DEGREE))
        values = self._arrays(lambda flow: flow.in_cells(points))
        return Quadrature(values, (values.pop("jacobian").reshape(-1, len(weights)) * weights).ravel())

    def snapshot(self) -> "Flow":
        """A copy of the present flow, which stays as it is and outlives its run."""
        with solver_lock:
            return Flow([part.copy() for part in self._parts()])

    def plot(
        self,
        field: str = "velocity",
        component: int | None = None,
        *,
        plane: tuple[str, float] | None = None,
        ax: "Axes | None" = None,
        **style: Any,
    ) -> "Axes":
        """Draws a field with Matplotlib, and returns the axes. Of a mode it draws the real part.

        Args:
            field: "velocity", "pressure", "vorticity" or a scalar's name.
            component: Of a vector, from 0. Without one it draws the magnitude.
            plane: In 3D, where to cut, as ("z", 0.5). The default is across the middle of the shortest extent.
            ax: The axes to draw into, in place of a new figure.
            style: For Matplotlib's `tripcolor`, such as `cmap` and `vmax`.
        """
        from ._pictures import draw_field

        fields = self.fields(self.degree if self.dimension == 2 else 2)
        return draw_field(fields, field, component, plane, ax, style)

    def __repr__(self) -> str:
        return f"<emapr.Flow in {self.dimension}D at step {self.step}, t = {self.time:g}>"


class Mode(Flow):
    """The perturbation Re(x exp(eigenvalue t)) of a steady flow. Its arrays are complex unless the eigenvalue is real.

    Attributes:
        eigenvalue: The growth rate, plus i times the angular frequency.
        residual: How far it is from an exact mode.
        adjoint: The adjoint mode, which has no pressure. It is None without `stability/adjoint`.
    """

    def __init__(self, mode: _core.Eigenmode) -> None:
        super().__init__(mode.parts)
        self.eigenvalue = mode.eigenvalue
        self.residual = mode.residual
        self.adjoint = Flow(mode.adjoint_parts) if mode.adjoint_parts else None

    def __repr__(self) -> str:
        return f"<emapr.Mode with the eigenvalue {self.eigenvalue:.6g}>"
