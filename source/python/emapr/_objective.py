"""A steady flow's goal as a function of some constants."""

from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import ArrayLike

from ._errors import InputError
from ._flow import Flow
from ._run import Run
from ._types import AnyPath, Array, Communicator


class Objective:
    """A goal and its gradient by the adjoint, for `scipy.optimize.minimize(objective, first_values, jac=True)`.

    Each call solves the steady case for some values of the constants, from the last call's flow, and writes nothing.

    Args:
        case: A steady case, as for `Run`.
        goal: A column of the statistics, or a formula of columns and constants.
        constants: The names of the case's constants that vary.
        set: Changes on top of the case, as for `Run`.
        logarithmic: Whether it takes the constants' natural logarithms, and gives the gradient by those. Optimizers
            need values near 1, so use it for positive constants in SI units, such as a permeability of 1e-8.
        comm: One of mpi4py's communicators. The default is all ranks.

    Attributes:
        flow: That of the last call, or None.
        history: The values of the constants and the goal, for each call.
    """

    def __init__(
        self,
        case: AnyPath | Mapping[str, object],
        goal: str,
        constants: Sequence[str],
        set: Mapping[str, object] | None = None,
        *,
        logarithmic: bool = False,
        comm: Communicator | None = None,
    ) -> None:
        self._case, self._comm, self._is_logarithmic = case, comm, logarithmic
        self._names = [constants] if isinstance(constants, str) else list(constants)
        self._changes = {**(set or {}), "accuracy/goal": goal, "accuracy/derivatives": self._names}
        self.flow: Flow | None = None
        self.history: list[tuple[Array, float]] = []

    def __call__(self, values: ArrayLike) -> tuple[float, Array]:
        """The goal and its gradient, for a value of each constant."""
        point = np.array(values, dtype=np.float64, ndmin=1)
        if point.shape != (len(self._names),):
            raise InputError(
                f"the values have the shape {point.shape}. Give one for each of: {', '.join(self._names)}."
            )
        if self._is_logarithmic:
            point = np.exp(point)
        constants = {f"constants/{name}": value for name, value in zip(self._names, point, strict=True)}
        with Run(
            self._case, self._changes | constants, output=None, start=self.flow, verbose=False, comm=self._comm
        ) as run:
            run.advance()
            if run.time > 0:
                raise InputError("an Objective needs a steady case. Set 'time/scheme' to 'steady'.")
            run.advance_to_end()
            goal, self.flow = run.goal, run.snapshot()
        assert goal is not None
        self.history.append((point, goal.value))
        gradient = np.array([goal.derivatives[name] for name in self._names])
        return goal.value, gradient * point if self._is_logarithmic else gradient
