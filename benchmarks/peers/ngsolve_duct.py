"""The steady duct with NGSolve: Taylor–Hood elements on curved hexahedra, whose interiors are condensed."""

# mypy: disable-error-code="import-not-found, import-untyped"

from argparse import Namespace
from typing import Any

import duct
import ngsolve
import numpy
from anderson import Corrector, settle
from netgen import meshing
from ngsolve import InnerProduct, grad
from protocol import Columns, Stopwatch

# A hexahedron's faces, as cycles of its corners in tensor order.
FACES = [(0, 1, 3, 2), (4, 5, 7, 6), (0, 1, 5, 4), (2, 3, 7, 6), (0, 2, 6, 4), (1, 3, 7, 5)]
FIXED = "inlet|cylinder|walls|floor"


def bent_mesh(blocks: duct.Blocks, order: int) -> Any:
    points, cells = duct.hexahedra(blocks)
    straight = meshing.Mesh(dim=3)
    straight.AddPoints(points)
    fluid = straight.AddRegion("fluid", 3)
    for cell in cells[:, [*FACES[0], *FACES[1]]] + 1:
        straight.Add(meshing.Element3D(fluid, cell.tolist()))
    faces = cells[:, FACES].reshape(-1, 4)
    for name, is_on in duct.boundaries(points).items():
        region = straight.AddRegion(name, 2)
        for face in faces[is_on[faces].all(axis=1)] + 1:
            straight.Add(meshing.Element2D(region, face.tolist()))
    mesh = ngsolve.Mesh(straight)
    x, y = duct.bend(ngsolve, ngsolve.x, ngsolve.y)
    displacement = ngsolve.GridFunction(ngsolve.VectorH1(mesh, order=order))
    for component, shift in zip(displacement.components, (x - ngsolve.x, y - ngsolve.y), strict=False):
        component.Set(shift.Compile(), dual=True)
    mesh.SetDeformation(displacement)
    return mesh


def cylinder_test(scalars: Any) -> Any:
    """Is 1 on the cylinder. On the floor it is orthogonal to all that vanishes there, as the floor's stress does."""
    mesh, test = scalars.mesh, ngsolve.GridFunction(scalars)
    cylinder, floor = mesh.Boundaries("cylinder"), mesh.Boundaries("floor")
    test.Set(1, definedon=cylinder)
    a, b = scalars.TnT()
    mass = ngsolve.BilinearForm(a * b * ngsolve.ds(floor), check_unused=False).Assemble().mat
    free = scalars.GetDofs(floor) & ~scalars.GetDofs(mesh.Boundaries("cylinder|inlet|walls"))
    test.vec.data -= mass.Inverse(free, inverse="sparsecholesky") @ mass * test.vec
    return test.vec.FV().NumPy().copy()


def steady_duct(options: Namespace) -> tuple[float, Columns]:
    stopwatch = Stopwatch()
    order = options.order
    mesh = bent_mesh(duct.Blocks.parse(options.mesh), order)
    velocities = ngsolve.VectorH1(mesh, order=order, dirichlet=FIXED, dirichletz="symmetry")
    pressures = ngsolve.H1(mesh, order=order - 1)
    space = velocities * pressures
    rule = ngsolve.IntegrationRule(ngsolve.HEX, 2 * order + options.quadrature)
    dx = ngsolve.dx(intrules={ngsolve.HEX: rule})
    (u, p), (v, q) = space.TnT()
    equations = ngsolve.BilinearForm(space, nonassemble=True)
    stress = duct.VISCOSITY * grad(u) - p * ngsolve.Id(3)
    equations += (InnerProduct(stress, grad(v)) + grad(u) * u * v - ngsolve.Trace(grad(u)) * q).Compile() * dx

    solution = ngsolve.GridFunction(space)
    wind, along = solution.components[0], solution.components[0].components[0]
    along.Set(duct.inflow(ngsolve.y, ngsolve.z), definedon=mesh.Boundaries("inlet"), dual=True)
    given, is_fixed = along.vec.FV().NumPy().copy(), ~numpy.array(along.space.FreeDofs())
    along.Set(duct.guessed_speed(ngsolve.x, ngsolve.y, ngsolve.z), dual=True)
    along.vec.FV().NumPy()[is_fixed] = given[is_fixed]
    residual, correction = solution.vec.CreateVector(), solution.vec.CreateVector()

    # The same unknowns as scalar spaces, so that Oseen's matrix skips the zero blocks between the components.
    scalars = ngsolve.FESpace([*velocities.components, pressures])
    (*trials, p), (*tests, q) = scalars.TnT()
    oseen = ngsolve.BilinearForm(scalars, condense=True)
    integrand: Any = sum(
        duct.VISCOSITY * grad(a) * grad(b) + wind * grad(a) * b - grad(a)[axis] * q - p * grad(b)[axis]
        for axis, a, b in zip(range(3), trials, tests, strict=True)
    )
    oseen += integrand.Compile() * dx

    def factor() -> Corrector:
        oseen.Assemble()
        inverse = oseen.mat.Inverse(scalars.FreeDofs(coupling=True), inverse="pardiso")
        identity = ngsolve.IdentityMatrix()
        extend, condense = identity + oseen.harmonic_extension, identity + oseen.harmonic_extension_trans
        whole = extend @ inverse @ condense + oseen.inner_solve

        def correct() -> Any:
            equations.Apply(solution.vec, residual)
            correction.data = whole * residual
            return -correction.FV().NumPy()

        return correct

    settle(solution.vec.FV().NumPy(), factor, options.tolerance, options.renew)
    # The force is minus the residual for a test function that is a unit vector on the cylinder.
    equations.Apply(solution.vec, residual)
    drag, lift, _ = -residual.FV().NumPy()[: velocities.ndof].reshape(3, -1) @ cylinder_test(along.space)
    return stopwatch.seconds(), {"force_cylinder_x": [drag], "force_cylinder_y": [lift]}
