"""Settings that turn cases/box.prm, the rectangle from (0, 0) to (2, 1) with ν = 0.1, into simple flows."""

from program import CASES

BOX = CASES / "box.prm"
STEADY = "time/scheme=steady"
CRANK_NICOLSON = "time/scheme=crank-nicolson"
MULTIGRID = "solver/preconditioner=multigrid"
IN_3D = ["mesh/lower corner=0, 0, 0", "mesh/upper corner=2, 1, 1", "mesh/subdivisions=2, 2, 2"]


def condition(title, kind, **keys):
    return [f"boundary conditions/{title}/{key}={value}" for key, value in {"type": kind, **keys}.items()]


def method(order=2, formulation="emapr", element="bubble"):
    return [
        f"discretization/order={order}",
        f"discretization/formulation={formulation}",
        f"discretization/element={element}",
    ]


def mesh_file(path):
    return [f"mesh/file={path}", "mesh/lower corner=", "mesh/upper corner=", "mesh/subdivisions="]


def ball(folder, dimension, size, faceted=False):
    """The unit disc or ball, with the boundary 'wall'."""
    path = folder / "ball.geo"
    shape, group = ("Disk", "Curve") if dimension == 2 else ("Sphere", "Surface")
    path.write_text(
        f'SetFactory("OpenCASCADE");\n{shape}(1) = {{0, 0, 0, 1}};\nPhysical {group}("wall") = {{1}};\n'
        f"Mesh.MeshSizeMin = {size};\nMesh.MeshSizeMax = {size};\nMesh.SecondOrderLinear = {int(faceted)};\n"
    )
    return mesh_file(path)


def ring(degrees):
    return f"""a = {degrees}*Pi/180; Point(1) = {{0, 0, 0}}; Mesh.MeshSizeMax = 0.3;
For k In {{0:2}}
  Point(2 + k) = {{Cos(k*a/2), Sin(k*a/2), 0}}; Point(5 + k) = {{2*Cos(k*a/2), 2*Sin(k*a/2), 0}};
EndFor
Line(1) = {{2, 5}}; Line(2) = {{4, 7}};
Circle(3) = {{2, 1, 3}}; Circle(4) = {{3, 1, 4}}; Circle(5) = {{5, 1, 6}}; Circle(6) = {{6, 1, 7}};
Curve Loop(1) = {{1, 5, 6, -2, -4, -3}}; Plane Surface(1) = {{1}}; Transfinite Curve{{1, 2}} = 5;
Physical Curve("first") = {{1}}; Physical Curve("second") = {{2}};
Physical Curve("rotor") = {{3, 4}}; Physical Curve("stator") = {{5, 6}};
"""


def periodic(axes):
    sides = {"x": ("left", "right"), "y": ("bottom", "top"), "z": ("back", "front")}
    return [setting for axis in axes for setting in condition(sides[axis][0], "periodic", partner=sides[axis][1])]


def vector(dimension, *components):
    return "; ".join(components[:dimension])


def force(field):
    return f"physical properties/body force={field}"


def viscosity(value):
    return f"physical properties/kinematic viscosity={value}"


def exact(velocity, pressure=""):
    return [f"exact solution/velocity={velocity}", f"exact solution/pressure={pressure}"]


def starting_from(velocity, pressure=""):
    return [f"initial conditions/velocity={velocity}", *exact(velocity, pressure)]


def last(output, *names):
    row = output.rows()[-1]
    return [float(row[name]) for name in names]


def drift(values):
    return max(abs(value / values[0] - 1) for value in values)


def results(output):
    """The last row, without the cost of the step."""
    return last(output, *(name for name in output.rows()[-1] if name != "iterations"))


WALLS = condition("default", "no slip")
SLIP = condition("default", "slip")
ERRORS = ["error_velocity_l2", "error_pressure_l2"]
FORMULATIONS = ["emapr", "reconstructed convective", "reconstructed rotational", "convective", "skew", "emac"]
