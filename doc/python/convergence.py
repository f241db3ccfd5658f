"""How fast the error falls with the cells' size, on Kovasznay's flow and meshes made with SciPy."""

import emapr
import numpy as np
from numpy.typing import NDArray
from scipy.spatial import Delaunay

VISCOSITY = 1 / 40
DECAY = 1 / (2 * VISCOSITY) - np.hypot(1 / (2 * VISCOSITY), 2 * np.pi)


def exact(x: NDArray[np.float64], _t: float) -> NDArray[np.float64]:
    wave = np.exp(DECAY * x[:, 0] + 2j * np.pi * x[:, 1])
    return np.column_stack([1 - wave.real, DECAY / (2 * np.pi) * wave.imag])


def square(n: int) -> emapr.Mesh:
    """The unit square, with its inner points shaken."""
    points = np.indices((n + 1, n + 1)).reshape(2, -1).T / n
    is_inner = ((points > 0) & (points < 1)).all(axis=1)
    points[is_inner] += np.random.default_rng(1).uniform(-0.2, 0.2, (is_inner.sum(), 2)) / n
    return emapr.Mesh(points, Delaunay(points).simplices)


def error(order: int, n: int) -> float:
    case = {
        "mesh": {"file": square(n)},
        "physical properties": {"kinematic viscosity": VISCOSITY},
        "boundary conditions": {"default": {"type": "velocity", "velocity": exact}},
        "discretization": {"order": order},
        "time": {"scheme": "steady"},
    }
    run = emapr.Run(case, output=None, verbose=False)
    run.advance_to_end()
    rule = run.quadrature()
    return float(np.sqrt(rule.weights @ ((rule["velocity"] - exact(rule.points, 0)) ** 2).sum(axis=1)))


rates = {}
for order in (1, 2, 3, 4):
    coarse, fine = error(order, 8), error(order, 16)
    rates[order] = np.log2(coarse / fine)
    print(f"order {order}: the error falls from {coarse:.1e} to {fine:.1e}, at the rate {rates[order]:.1f}")
