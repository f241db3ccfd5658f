"""Points in the unit triangle and tetrahedron."""

import itertools

import numpy as np

from ._types import Array


def subdivided(dim: int, m: int) -> tuple[Array, Array]:
    """The points and the corners of m**dim equal simplices, by Freudenthal's rule.

    In the sums y_a = x_a + … + x_d the simplex is m ≥ y_1 ≥ … ≥ y_d ≥ 0, and each piece climbs a unit cube along one
    axis after another.
    """
    lattice = [y[::-1] for y in itertools.combinations_with_replacement(range(m + 1), dim)]
    index = {y: number for number, y in enumerate(lattice)}
    climbs = (
        [tuple(y[a] + (a in axes[:n_steps]) for a in range(dim)) for n_steps in range(dim + 1)]
        for y in lattice
        for axes in itertools.permutations(range(dim))
    )
    cells = [[index[y] for y in climb] for climb in climbs if all(y in index for y in climb)]
    return np.ascontiguousarray(-np.diff(lattice, axis=1, append=0) / m), np.array(cells)


def gauss_rule(dim: int, degree: int) -> tuple[Array, Array]:
    """Points and weights that are exact up to a degree: Gauss's on the cube, collapsed one axis after another."""
    points, weights = np.zeros((1, 0)), np.ones(1)
    for axis in range(dim):
        x, w = np.polynomial.legendre.leggauss((degree + axis) // 2 + 1)
        x, w = (x + 1) / 2, w / 2
        shrunk = (points[:, None, :] * (1 - x)[None, :, None]).reshape(len(points) * len(x), axis)
        points = np.column_stack([shrunk, np.tile(x, len(points))])
        weights = np.outer(weights, w * (1 - x) ** axis).ravel()
    return np.ascontiguousarray(points), weights
