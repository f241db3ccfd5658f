"""The field files of a run on two ranks, read back with VTK, hold a flow that the element represents exactly."""

import math
import sys
import unittest

from program import CASES, REPOSITORY, ProgramTest

try:
    from vtkmodules.vtkCommonCore import reference
    from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
    from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader
except ImportError as error:
    print(f"Skipped: {error}. Install VTK for {sys.executable}.")
    sys.exit(77)

MESHES = REPOSITORY / "tests" / "regression" / "meshes"


class Flow:
    """u = (y^k, 2 x^k) or (y^k, 2 z^k, 3 x^k), and p = x^(k-1) less its mean, in the unit square or cube.

    In 3D, a strain (x, y, -2 z) is added, so that Q is not zero. The fields are text that both the program and Python
    read.
    """

    def __init__(self, dimension, k):
        axes = "xyz"[:dimension]
        strain = [1, 1, -2] if dimension == 3 else [0, 0]
        gradient = [["0"] * 3 for _ in range(3)]
        velocity = ["0"] * 3
        for i, axis in enumerate(axes):
            j = (i + 1) % dimension
            velocity[i] = f"({i + 1}*{axes[j]}**{k} + ({strain[i]})*{axis})"
            gradient[i][i] = f"({strain[i]})"
            gradient[i][j] = f"({(i + 1) * k}*{axes[j]}**{k - 1})"

        force = [" + ".join(f"{gradient[i][j]}*{velocity[j]}" for j in range(3)) for i in range(dimension)]
        force[0] += f" + {k - 1}*x**{max(k - 2, 0)}"
        curl = [f"{gradient[j][i]} - {gradient[i][j]}" for i, j in [(1, 2), (2, 0), (0, 1)]]
        self.velocity = "; ".join(velocity[:dimension])
        self.force = "; ".join(force)
        self.fields = {
            "velocity": velocity,
            "reconstructed_velocity": velocity,
            "pressure": [f"x**{k - 1} - 1/{k}"],
            "vorticity": curl if dimension == 3 else curl[2:],
        }
        if dimension == 3:
            products = " + ".join(f"{gradient[i][j]}*{gradient[j][i]}" for i in range(3) for j in range(3))
            self.fields["q_criterion"] = [f"-({products})/2"]


def read_grid(path):
    reader = vtkXMLUnstructuredGridReader()
    reader.SetFileName(str(path))
    sizes = vtkCellSizeFilter()
    sizes.SetInputConnection(reader.GetOutputPort())
    sizes.Update()
    return sizes.GetOutput()


def signed_size(cell):
    origin, *corners = (cell.GetPoints().GetPoint(n) for n in range(cell.GetCellDimension() + 1))
    edges = [[x - x0 for x, x0 in zip(corner, origin, strict=True)] for corner in corners]
    a, b, c = (*edges, [0, 0, 1])[:3]
    determinant = sum(a[i] * (b[i - 2] * c[i - 1] - b[i - 1] * c[i - 2]) for i in range(3))
    return determinant / math.factorial(len(edges))


def position(cell, coordinates):
    point = [0.0] * 3
    cell.EvaluateLocation(reference(0), coordinates, point, [0.0] * cell.GetNumberOfPoints())
    return point


class Fields(ProgramTest):
    def check(self, dimension, order, mesh):
        flow = Flow(dimension, order)
        output = self.solve(
            CASES / "polynomial.prm",
            *mesh,
            f"discretization/order={order}",
            "physical properties/kinematic viscosity=0",
            f"physical properties/body force={flow.force}",
            f"initial conditions/velocity={flow.velocity}",
            f"boundary conditions/default/velocity={flow.velocity}",
            ranks=2,
        )
        grid = read_grid(output.fields()[0.02])
        self.check_cells(grid, dimension, order)
        self.check_values(grid, flow)

    def check_cells(self, grid, dimension, order):
        sizes = grid.GetCellData().GetArray("Area" if dimension == 2 else "Volume")
        self.assertAlmostEqual(sum(sizes.GetValue(n) for n in range(grid.GetNumberOfCells())), 1, delta=1e-5)
        inside = [0.1, 0.2, 0.3 * (dimension == 3)]
        for n in range(grid.GetNumberOfCells()):
            cell = grid.GetCell(n)
            self.assertEqual(cell.IsLinear(), order == 1)
            self.assertGreater(signed_size(cell), 0)
            self.assertAlmostEqual(sizes.GetValue(n) / signed_size(cell), 1, delta=1e-4)
            # Edge nodes in the wrong order would bend the cell.
            corners = [cell.GetPoints().GetPoint(corner) for corner in range(dimension + 1)]
            weights = [1 - sum(inside), *inside[:dimension]]
            straight = [
                sum(weight * corner[i] for weight, corner in zip(weights, corners, strict=True)) for i in range(3)
            ]
            self.assert_close(position(cell, inside), straight, 1e-6)

    def check_values(self, grid, flow):
        data = grid.GetPointData()
        self.assertEqual({data.GetArrayName(n) for n in range(data.GetNumberOfArrays())}, flow.fields.keys())
        for name, components in flow.fields.items():
            with self.subTest(field=name):
                exact = eval(f"lambda x, y, z: [{', '.join(components)}]")
                expected = [exact(*grid.GetPoint(n)) for n in range(grid.GetNumberOfPoints())]
                # The files have single precision.
                tolerance = 2e-6 * max(1, *(abs(value) for values in expected for value in values))
                for n, values in enumerate(expected):
                    self.assert_close(data.GetArray(name).GetTuple(n), values, tolerance)

    def test_2d_order_1(self):
        self.check(2, 1, [f"mesh/file={MESHES / 'jittered-2d-5.msh'}"])

    def test_2d_order_2(self):
        self.check(2, 2, ["mesh/lower corner=0, 0", "mesh/upper corner=1, 1", "mesh/subdivisions=3, 2"])

    def test_2d_order_3(self):
        self.check(2, 3, [f"mesh/file={MESHES / 'jittered-2d-5.msh'}"])

    def test_2d_order_4(self):
        self.check(2, 4, [f"mesh/file={MESHES / 'jittered-2d-5.msh'}"])

    def test_scott_vogelius(self):
        self.check(2, 2, [f"mesh/file={MESHES / 'jittered-2d-5.msh'}", "discretization/element=scott-vogelius"])

    def test_3d_order_1(self):
        self.check(3, 1, ["mesh/lower corner=0, 0, 0", "mesh/upper corner=1, 1, 1", "mesh/subdivisions=3, 2, 2"])

    def test_3d_order_2(self):
        self.check(3, 2, [f"mesh/file={MESHES / 'jittered-3d-2.msh'}"])

    def test_3d_order_3(self):
        self.check(3, 3, [f"mesh/file={MESHES / 'jittered-3d-2.msh'}"])


if __name__ == "__main__":
    unittest.main()
