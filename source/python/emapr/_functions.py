"""The functions that a case has in place of formulas."""

import weakref
from collections.abc import Callable

import numpy as np

from ._types import Array, FieldFunction

# More than a vector has components, so that no result can be read in two ways.
_FEWEST_POINTS = 4


def _as_rows(result: object, n_points: int) -> Array | str:
    """A row for each point, or what is wrong."""
    if result is None:
        return "it returned None. Return the values at the points."
    try:
        if isinstance(result, tuple | list) and len(result) < _FEWEST_POINTS:
            values = np.stack([np.broadcast_to(component, n_points) for component in result], axis=1)
        else:
            values = np.asarray(result)
    except ValueError as error:
        return f"its components do not fit {n_points} points: {error}."
    if values.dtype.kind not in "biuf":
        return f"it returned values of the type {values.dtype}. Return real numbers."
    if values.ndim == 0 or (values.ndim == 1 and len(values) < _FEWEST_POINTS):
        values = np.broadcast_to(values, (n_points, values.size))
    if values.ndim > 2 or len(values) != n_points:
        return f"it returned the shape {values.shape} for {n_points} points. Return a row for each point."
    return np.ascontiguousarray(values.reshape(n_points, -1), dtype=np.float64)


class Functions:
    """Those of one run. The solver refers to them weakly, so a function that refers to its run makes no leak."""

    def __init__(self) -> None:
        self._functions: list[FieldFunction] = []
        self._failure: BaseException | None = None

    def add(self, function: FieldFunction) -> Callable[[Array, float], Array | str]:
        owner, index = weakref.ref(self), len(self._functions)
        self._functions.append(function)

        def call(points: Array, t: float) -> Array | str:
            functions = owner()
            return functions._call(index, points, t) if functions else "its run is closed."

        return call

    def _call(self, index: int, points: Array, t: float) -> Array | str:
        n_points = len(points)
        if n_points < _FEWEST_POINTS:
            points = points[np.arange(_FEWEST_POINTS) % n_points]
        n_asked = len(points)
        try:
            rows = _as_rows(self._functions[index](points, t), n_asked)
        except BaseException as error:
            self._failure = self._failure or error
            return f"{type(error).__name__}: {error}".encode(errors="replace").decode()
        return rows if isinstance(rows, str) else rows[:n_points]

    def take_failure(self) -> BaseException | None:
        """The first exception of any, since the last call."""
        failure, self._failure = self._failure, None
        return failure
