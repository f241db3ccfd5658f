"""Lines, wall files and time averages of flows that the element holds exactly."""

import math
import sys
import unittest
from xml.etree import ElementTree

from flows import BOX, IN_3D, STEADY, WALLS, ball, condition, force, method, periodic
from program import Output, ProgramTest, sets, table

try:
    from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader
except ImportError as error:
    print(f"Skipped: {error}. Install VTK for {sys.executable}.")
    sys.exit(77)


def points_of(path):
    """The position of each point, and its fields by name."""
    reader = vtkXMLUnstructuredGridReader()
    reader.SetFileName(str(path))
    reader.Update()
    grid = reader.GetOutput()
    # That is all that VTK makes of a missing or damaged file, and a loop over the points would check nothing.
    if grid.GetNumberOfPoints() == 0:
        raise AssertionError(f"{path} has no points.")
    arrays = [grid.GetPointData().GetArray(n) for n in range(grid.GetPointData().GetNumberOfArrays())]
    return [
        (grid.GetPoint(n), {array.GetName(): array.GetTuple(n) for array in arrays})
        for n in range(grid.GetNumberOfPoints())
    ]


def last_walls(output):
    *_, entry = ElementTree.parse(output.path / "walls.pvd").iter("DataSet")
    return points_of(output.path / entry.get("file"))


def line(output, number):
    return table(output.path / "lines" / f"line-{number}.csv")


class Averages(ProgramTest):
    def assert_fields(self, fields, **expected):
        self.assertEqual(fields.keys(), expected.keys())
        for name, values in expected.items():
            # The files have single precision.
            self.assert_close(fields[name], values, 1e-6)

    def test_growing_shear_flow(self):
        # u = t y (1, 0, 2) and p = t (y - ½). The averages begin inside a step.
        output = self.solve(
            BOX,
            *IN_3D,
            *periodic("xz"),
            *condition("top", "velocity", velocity="t; 0; 2*t"),
            *WALLS,
            force("y; t; 2*y"),
            "time/scheme=crank-nicolson",
            "time/end=1",
            "output/average from=0.45",
            "output/field interval=1",
            "output/lines=0.3, 0, 0.6, 0.3, 1, 0.6, 6",
            ranks=3,
        )
        mean = 0.725
        # Products are linear in time within a step, like the velocity.
        squares = 0.05 * (0.205 + 0.25) / 2 + sum(0.1 * (n**2 + (n + 1) ** 2) / 200 for n in range(5, 10))
        variance = squares / 0.55 - mean**2

        points = points_of(output.path / "averages.vtu")
        self.assertEqual(len(points), 48 * 10)
        shares = {"uu": 1, "uv": 0, "uw": 2, "vv": 0, "vw": 0, "ww": 4}
        for (_, y, _), fields in points:
            stresses = {f"reynolds_{pair}": [share * variance * y**2] for pair, share in shares.items()}
            self.assert_fields(
                fields, mean_velocity=[mean * y, 0, 2 * mean * y], mean_pressure=[mean * (y - 0.5)], **stresses
            )

        walls = last_walls(output)
        self.assertEqual({y for (_, y, _), _ in walls}, {0, 1})
        for (_, y, _), fields in walls:
            shear = [0.1 - 0.2 * y, 0, 0.2 - 0.4 * y]
            self.assert_fields(
                fields,
                wall_shear_stress=shear,
                mean_wall_shear_stress=[mean * value for value in shear],
                mean_wall_shear_magnitude=[mean * math.hypot(*shear)],
                oscillatory_shear_index=[0],
                pressure=[y - 0.5],
                boundary_id=[2 + y],
            )

        rows = line(output, 1)
        self.assertEqual([row["step"] for row in rows], ["0"] * 6 + ["10"] * 6)
        self.assertEqual([rows[0]["p"], rows[0]["mean_u"]], ["", ""])
        for n, row in enumerate(rows[6:]):
            y = n / 5
            values = [float(row[name]) for name in ["distance", "w", "p", "mean_u", "mean_p", "reynolds_uw"]]
            self.assert_close(values, [y, 2 * y, y - 0.5, mean * y, mean * (y - 0.5), 2 * variance * y**2], 1e-8)

    def test_shear_that_turns_round_across_a_restart(self):
        # u = (t - 0.25) y, with a stress of ρνu' at the floor.
        settings = [*periodic("x"), *condition("top", "velocity", velocity="t - 0.25; 0"), *WALLS, force("y; 0")]
        settings += ["initial conditions/velocity=-0.25*y; 0", "physical properties/density=1000", "time/step=0.125"]
        settings += ["output/average from=0", "output/field interval=1", "checkpoint/at end=true"]
        self.solve(BOX, *settings, "time/end=0.5", ranks=2)
        self.emapr(BOX, "--output", "results", "--resume", *sets(*settings, "time/end=1"), ranks=3)
        for _, fields in last_walls(Output(self.folder / "results")):
            values = [*fields["mean_wall_shear_magnitude"], *fields["oscillatory_shear_index"]]
            self.assert_close(values, [100 * 0.3125, 0.1], 1e-5)

    def test_heat_on_walls_and_surfaces(self):
        heat = ["physical properties/thermal diffusivity=0.5", "output/surfaces=right, top", "output/field interval=1"]
        sides = [*condition("left", "velocity", velocity="y; 0", temperature="3*y"), *condition("right", "outflow")]
        sides += condition("top", "velocity", velocity="1; 0", **{"heat flux": -1.5})
        output = self.solve(BOX, *heat, *sides, *condition("bottom", "no slip", temperature=0), STEADY, ranks=2)
        for (_, y, _), fields in last_walls(output):
            flux = {0: 0, 2: 1.5, 3: -1.5}[fields["boundary_id"][0]]
            self.assert_close([*fields["temperature"], *fields["heat_flux"]], [3 * y, flux], 1e-6)
        row = output.rows()[-1]
        self.assertAlmostEqual(float(row["bulk_temperature_right"]), 2)
        self.assertEqual(row["bulk_temperature_top"], "")

    def test_steady_channel(self):
        output = self.solve(
            BOX,
            *condition("left", "velocity", **{"flow rate": "2/3"}),
            *condition("right", "outflow"),
            *WALLS,
            STEADY,
            "output/field interval=",
            "output/lines=0, 0.5, 3, 0.5, 4",
        )
        walls = last_walls(output)
        self.assertEqual({y for (_, y, _), _ in walls}, {0, 1})
        for (x, y, _), fields in walls:
            self.assert_fields(fields, wall_shear_stress=[0.4, 0, 0], pressure=[0.8 * (2 - x)], boundary_id=[2 + y])
        *inside, outside = line(output, 1)
        self.assert_close([float(row["p"]) for row in inside], [1.6, 0.8, 0], 1e-9)
        self.assertEqual([outside["x"], outside["u"], outside["p"]], ["3", "", ""])

    def test_files_follow_a_curved_wall(self):
        # u = (1 - r²)(-y, x) drags the wall along with the stress 2ν.
        output = self.solve(
            BOX,
            *ball(self.folder, 2, 0.3),
            *WALLS,
            *method(3),
            force("-0.8*y; 0.8*x"),
            STEADY,
            "output/field interval=",
        )
        for (x, y, _), fields in last_walls(output):
            self.assertAlmostEqual(math.hypot(x, y), 1, delta=1e-4)
            self.assert_close(fields["wall_shear_stress"], [-0.2 * y, 0.2 * x, 0], 2e-3)
        for (x, y, _), fields in points_of(output.fields()[0]):
            for name in ["velocity", "reconstructed_velocity"]:
                self.assert_close(fields[name], [-y * (1 - x * x - y * y), x * (1 - x * x - y * y), 0], 1e-3)


if __name__ == "__main__":
    unittest.main()
