"""Meshes and flows that the tests share."""

import itertools
from pathlib import Path

import emapr
import numpy as np

REPOSITORY = Path(__file__).resolve().parents[2]


def random_mesh(dim, n=3, seed=1, **groups):
    """The unit square or cube, with its inner points moved at random."""
    index = np.arange((n + 1) ** dim).reshape((n + 1,) * dim)
    points = np.indices(index.shape).reshape(dim, -1).T / n
    is_inner = ((points > 0) & (points < 1)).all(axis=1)
    points[is_inner] += np.random.default_rng(seed).uniform(-0.2, 0.2, (is_inner.sum(), dim)) / n
    cells = []
    for cube in itertools.product(range(n), repeat=dim):
        for axes in itertools.permutations(np.eye(dim, dtype=int)):
            cells.append([index[tuple(corner)] for corner in np.cumsum([cube, *axes], axis=0)])
    return emapr.Mesh(points, cells, **groups)


def shear(x, t):
    """With `pressure` and `force`, the elements of order 2 and any time scheme solve it exactly."""
    u = np.zeros_like(x)
    u[:, 0] = (1 + t) * x[:, 1] ** 2
    return u


def pressure(x, _t):
    return 3 * x[:, 0] - 1.5


def force(x, t):
    f = np.zeros_like(x)
    f[:, 0] = x[:, 1] ** 2 - 0.2 * (1 + t) + 3
    return f


def shear_case(dim=2):
    return {
        "mesh": {"file": random_mesh(dim, 3 if dim == 2 else 2)},
        "physical properties": {"kinematic viscosity": 0.1, "body force": force},
        "initial conditions": {"velocity": shear},
        "boundary conditions": {"default": {"type": "velocity", "velocity": shear}},
        "time": {"step": 0.125, "end": 0.5},
        "solver": {"tolerance": 1e-13},
    }


def channel_case(**constants):
    """Fluid enters on the left at the rate Q."""
    return {
        "constants": {"Q": 1, "nu": 0.05} | constants,
        "mesh": {
            "file": random_mesh(2, 4, boundaries={"in": lambda x: x[:, 0] < 1e-9, "out": lambda x: x[:, 0] > 1 - 1e-9})
        },
        "physical properties": {"kinematic viscosity": "nu"},
        "boundary conditions": {
            "default": {"type": "no slip"},
            "in": {"type": "velocity", "flow rate": "Q"},
            "out": {"type": "outflow"},
        },
        "time": {"step": 0.0625, "end": 0.5},
        "solver": {"tolerance": 1e-12},
    }


def cavity_case(**time):
    return {
        "constants": {"U": 1, "nu": 0.01},
        "mesh": {"lower corner": (0, 0), "upper corner": (1, 1), "subdivisions": (4, 4)},
        "physical properties": {"kinematic viscosity": "nu"},
        "boundary conditions": {
            "default": {"type": "no slip"},
            "top": {"type": "velocity", "velocity": ("16*U*x^2*(1 - x)^2", 0)},
        },
        "time": time or {"scheme": "steady"},
    }


def start(case, changes=None, **options):
    return emapr.Run(case, changes, **{"output": None, "verbose": False} | options)


def solve(case, changes=None, **options):
    run = start(case, changes, **options)
    run.advance_to_end()
    return run


def random_points(dim, n=20):
    return np.random.default_rng(2).uniform(0, 1, (n, dim))


def assert_same_flow(a, b, tolerance=1e-9):
    points = random_points(a.dimension)
    ours, theirs = a.sample(points), b.sample(points)
    assert ours.keys() == theirs.keys()
    for name, values in ours.items():
        np.testing.assert_allclose(values, theirs[name], rtol=0, atol=tolerance, equal_nan=False, err_msg=name)
