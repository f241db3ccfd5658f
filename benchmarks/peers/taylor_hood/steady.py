"""The steady duct. Its matrix is Oseen's, which has one scalar block for all three components."""

# mypy: disable-error-code="import-not-found, import-untyped"

from argparse import Namespace
from typing import Any

import duct
import numpy
import scipy.sparse
import ufl
from anderson import Corrector, settle
from dolfinx import fem
from protocol import Columns, Stopwatch
from ufl import grad, inner

from .constraints import Factor, without
from .forms import JIT, assembled
from .meshes import bent_hexahedra


def steady_duct(options: Namespace) -> tuple[float, Columns]:
    stopwatch = Stopwatch()
    order = options.order
    cells = bent_hexahedra(duct.Blocks.parse(options.mesh), order)
    scalars, pressures = (fem.FunctionSpace(cells, ("Lagrange", k)) for k in (order, order - 1))
    vectors = fem.VectorFunctionSpace(cells, ("Lagrange", order))
    wind, dx = fem.Function(vectors), ufl.dx(degree=2 * order + options.quadrature)
    a, b, v = ufl.TrialFunction(scalars), ufl.TestFunction(scalars), ufl.TestFunction(vectors)
    oseen = (duct.VISCOSITY * inner(grad(a), grad(b)) + inner(wind, grad(a)) * b) * dx
    integrand = duct.VISCOSITY * inner(grad(wind), grad(v)) + inner(grad(wind) * wind, v)
    momentum = fem.form(integrand * dx, jit_params=JIT)
    divergence = assembled(ufl.div(ufl.TrialFunction(vectors)) * ufl.TestFunction(pressures) * dx)

    x, y, z = vectors.tabulate_dof_coordinates().T
    # Between its own nodes, the geometry leaves the circle a little.
    on_cylinder = numpy.hypot(x - duct.CENTRE_X, y - duct.CENTRE_Y) < 1.005 * duct.RADIUS
    on_inlet = x < 1e-9
    on_walls = on_cylinder | (y < 1e-9) | (y > duct.HEIGHT - 1e-9) | (z < 1e-9)
    is_fixed = numpy.outer(on_inlet | on_walls, [True] * 3)
    is_fixed[:, 2] |= z > duct.HEIGHT / 2 - 1e-9
    free = without(numpy.append(is_fixed, numpy.zeros(divergence.shape[0], dtype=bool)))
    unknowns = numpy.zeros(free.shape[0])
    velocity, pressure = numpy.split(unknowns, [is_fixed.size])
    velocity[::3] = numpy.where(on_inlet, duct.inflow(y, z), duct.guessed_speed(x, y, z)) * ~on_walls

    def residual() -> Any:
        wind.x.array[:] = velocity
        return fem.assemble_vector(momentum).array - divergence.T @ pressure

    def factor() -> Corrector:
        wind.x.array[:] = velocity
        block = scipy.sparse.kron(assembled(oseen), scipy.sparse.identity(3), "csr")
        # Blocks that are all in rows are joined without sorting.
        zero = scipy.sparse.csr_matrix((len(pressure), len(pressure)))
        matrix = scipy.sparse.bmat([[block, -divergence.T.tocsr()], [-divergence, zero]], "csr")
        inverse = Factor(matrix, free, options.solver, is_symmetric=False)
        return lambda: inverse.solve(numpy.append(-residual(), divergence @ velocity))

    settle(unknowns, factor, options.tolerance, options.renew)
    # The force is minus the residual for a test function that is a unit vector on the cylinder.
    drag, lift, _ = -residual().reshape(-1, 3)[on_cylinder].sum(axis=0)
    return stopwatch.seconds(), {"force_cylinder_x": [drag], "force_cylinder_y": [lift]}
