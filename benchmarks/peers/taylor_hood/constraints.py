"""Dirichlet and periodic conditions, as matrices E that turn the free unknowns into all."""

# mypy: disable-error-code="import-not-found, import-untyped"

from typing import Any

import numpy
import scipy.sparse
from petsc4py import PETSc


def without(is_fixed: Any) -> Any:
    return scipy.sparse.identity(len(is_fixed), format="csr")[:, ~is_fixed]


def periodic(points: Any) -> Any:
    """Joins the nodes on opposite sides of the unit square, since FEniCSx 0.5 has no periodic conditions."""
    # The odd scale keeps the nodes away from ties in rounding.
    scale = 1_000_003
    _, masters = numpy.unique(numpy.floor(points * scale + 0.123).astype(int) % scale, axis=0, return_inverse=True)
    return scipy.sparse.csr_matrix((numpy.ones(len(points)), (numpy.arange(len(points)), masters)))


class Factor:
    """Solves Eᵀ A (g + E y) = Eᵀ b with one of PETSc's direct solvers."""

    def __init__(self, matrix: Any, expansion: Any, package: str, is_symmetric: bool = True) -> None:
        self._expansion, self._restriction = expansion.tocsr(), expansion.T.tocsr()
        rows = self._restriction @ matrix
        self._fixed = numpy.flatnonzero(self._expansion.getnnz(axis=1) == 0)
        self._lifting = rows[:, self._fixed]
        reduced = (rows @ self._expansion).tocsr().sorted_indices()
        operator = PETSc.Mat().createAIJ(
            reduced.shape, csr=(reduced.indptr, reduced.indices, reduced.data), comm=PETSc.COMM_SELF
        )
        operator.setOption(PETSc.Mat.Option.SYMMETRIC, is_symmetric)
        self._solver = PETSc.PC().create(PETSc.COMM_SELF)
        self._solver.setOperators(operator)
        self._solver.setType("cholesky" if is_symmetric and package in ("mumps", "cholmod") else "lu")
        self._solver.setFactorSolverType(package)
        if package == "petsc":
            self._solver.setFactorOrdering("amd")
        # Pivoting needs more than MUMPS's estimate of its workspace.
        PETSc.Options()["mat_mumps_icntl_14"] = 200
        self._solver.setUp()
        self._x, self._b = operator.createVecs()

    def solve(self, load: Any, given: Any = None) -> Any:
        """`given` is g, which is 0 at the free unknowns."""
        reduced = self._restriction @ load
        self._b.array[:] = reduced if given is None else reduced - self._lifting @ given[self._fixed]
        self._solver.apply(self._b, self._x)
        result = self._expansion @ self._x.array_r
        return result if given is None else result + given
