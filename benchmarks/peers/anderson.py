"""Finds a steady flow with a matrix that is seldom factored: defect correction, with Anderson's acceleration."""

from collections.abc import Callable
from typing import Any

import numpy

MOST_ITERATIONS = 100
# Gives a new array: the factor, applied to minus the residual of the present unknowns.
Corrector = Callable[[], Any]


def settle(unknowns: Any, factor: Callable[[], Corrector], tolerance: float, renew: int | None) -> None:
    """Changes `unknowns` in place. `factor` linearizes at their present values."""
    correct = factor()
    corrections, images = [], []
    for iteration in range(1, MOST_ITERATIONS + 1):
        corrections.append(correct())
        images.append(unknowns + corrections[-1])
        rows = numpy.array(corrections)
        norms = numpy.linalg.norm(rows, axis=1)
        rows /= norms[:, None]
        # The weights sum to 1, and make the combined correction least.
        weights = numpy.linalg.lstsq(rows @ rows.T, 1 / norms, rcond=1e-14)[0] / norms
        unknowns[:] = weights / weights.sum() @ numpy.array(images)
        if norms[-1] < tolerance * numpy.linalg.norm(unknowns):
            return
        if iteration == renew:
            correct, corrections, images = factor(), [], []
    raise SystemExit(f"not steady after {MOST_ITERATIONS} iterations")
