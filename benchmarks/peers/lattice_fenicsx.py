"""The lattice vortex of benchmarks/cases in FEniCSx, written as its users would write it.

Taylor-Hood P2/P1 elements, skew-symmetric convection, Crank-Nicolson with an extrapolated advecting velocity, and one
MUMPS factorisation in each step. Prints JSON: the unknowns, the last L2 error of the velocity, and the seconds per step
without the first. FEniCSx keeps its compiled forms in ~/.cache/fenics.
"""

# mypy: disable-error-code="import-not-found, import-untyped"

import argparse
import json
import math
import time
from typing import Any

import dolfinx.fem.petsc
import numpy
import ufl
from dolfinx import fem, mesh
from mpi4py import MPI

VISCOSITY = 1e-5
STEP = 1e-3
# Fixes the pressure's free constant.
PRESSURE_PENALTY = 1e-10
SOLVER = {"ksp_type": "preonly", "pc_type": "lu", "pc_factor_mat_solver_type": "mumps"}


def lattice(library: Any, x: Any, t: float) -> list[Any]:
    """The components of the exact velocity, with the sine and cosine of numpy or of ufl."""
    k = 2 * math.pi
    decay = math.exp(-2 * k**2 * VISCOSITY * t)
    return [decay * wave(k * x[0]) * wave(k * x[1]) for wave in (library.sin, library.cos)]


class Flow:
    def __init__(self, subdivisions: int) -> None:
        self.square = mesh.create_unit_square(MPI.COMM_SELF, subdivisions, subdivisions)
        cell = self.square.ufl_cell()
        taylor_hood = ufl.MixedElement(ufl.VectorElement("Lagrange", cell, 2), ufl.FiniteElement("Lagrange", cell, 1))
        self.space = fem.FunctionSpace(self.square, taylor_hood)
        self.velocities, self.velocity_dofs = self.space.sub(0).collapse()
        self.time = 0.0
        self.current, self.previous, self.on_boundary = (fem.Function(self.velocities) for _ in range(3))
        self.set_exact(self.current)
        self.set_exact(self.previous)
        matrix, load = ufl.system(self.residual())
        self.problem = dolfinx.fem.petsc.LinearProblem(matrix, load, [self.boundary_condition()], petsc_options=SOLVER)

    def set_exact(self, function: Any) -> None:
        function.interpolate(lambda x: numpy.array(lattice(numpy, x, self.time)))

    def boundary_condition(self) -> Any:
        topology = self.square.topology
        topology.create_connectivity(1, 2)
        edges = mesh.exterior_facet_indices(topology)
        dofs = fem.locate_dofs_topological((self.space.sub(0), self.velocities), 1, edges)
        return fem.dirichletbc(self.on_boundary, dofs, self.space.sub(0))

    def residual(self) -> Any:
        u, p = ufl.TrialFunctions(self.space)
        v, q = ufl.TestFunctions(self.space)
        advecting = 1.5 * self.current - 0.5 * self.previous
        midpoint = (u + self.current) / 2
        acceleration = (u - self.current) / STEP + ufl.grad(midpoint) * advecting + ufl.div(advecting) * midpoint / 2
        momentum = ufl.inner(acceleration, v) + VISCOSITY * ufl.inner(ufl.grad(midpoint), ufl.grad(v)) - p * ufl.div(v)
        continuity = (ufl.div(u) + PRESSURE_PENALTY * p) * q
        return (momentum - continuity) * ufl.dx

    def advance(self) -> None:
        self.time += STEP
        self.set_exact(self.on_boundary)
        solution = self.problem.solve()
        self.previous.x.array[:] = self.current.x.array
        self.current.x.array[:] = solution.x.array[self.velocity_dofs]

    def error(self) -> float:
        difference = self.current - ufl.as_vector(lattice(ufl, ufl.SpatialCoordinate(self.square), self.time))
        return math.sqrt(fem.assemble_scalar(fem.form(ufl.inner(difference, difference) * ufl.dx)))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("subdivisions", type=int, help="squares along a side")
    parser.add_argument("steps", type=int, help="at least 2")
    arguments = parser.parse_args()
    if arguments.steps < 2:
        parser.error("the first step is not timed, so give at least 2")

    flow = Flow(arguments.subdivisions)
    flow.advance()
    start = time.perf_counter()
    for _ in range(arguments.steps - 1):
        flow.advance()
    per_step = (time.perf_counter() - start) / (arguments.steps - 1)
    unknowns = flow.space.dofmap.index_map.size_global
    print(json.dumps({"unknowns": unknowns, "error_velocity_l2": flow.error(), "per_step": per_step}))


if __name__ == "__main__":
    main()
