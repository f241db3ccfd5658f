"""Steady goals with error bars, and the meshes that a tolerance makes for them."""

import math
import re
import unittest

from flows import BOX, IN_3D, STEADY, WALLS, condition, force, last, mesh_file, method, periodic, ring, viscosity
from program import CASES, EXAMPLES, REPOSITORY, Output, ProgramTest, sets, table

CORNER = REPOSITORY / "benchmarks" / "cases" / "corner.prm"
CORNER_FLUX = 0.966629
CYLINDER = EXAMPLES / "cylinder-accuracy.prm"
DRAG = 5.57953523384
# The gap between circles of radius 1 and 2, with six cells around.
RING = """SetFactory("OpenCASCADE");
Disk(1) = {0, 0, 0, 2}; Disk(2) = {0, 0, 0, 1};
BooleanDifference(3) = {Surface{1}; Delete;}{Surface{2}; Delete;};
Physical Curve("inner") = {Curve In BoundingBox{-1.1, -1.1, -1, 1.1, 1.1, 1}};
Physical Curve("outer") = {Curve{:}}; Physical Curve("outer") -= {Curve In BoundingBox{-1.1, -1.1, -1, 1.1, 1.1, 1}};
Physical Surface("fluid") = {3};
Mesh.MeshSizeMin = 1; Mesh.MeshSizeMax = 1;
"""
COUETTE = [*condition("inner", "velocity", velocity="-y; x"), *condition("outer", "no slip"), "output/forces=outer"]
TORQUE = 4 * math.pi * 0.1 * 4 / 3


def aim(goal, tolerance=""):
    return [STEADY, f"accuracy/goal={goal}", f"accuracy/tolerance={tolerance}"]


class Accuracy(ProgramTest):
    def script(self, text):
        (self.folder / "mesh.geo").write_text(text)
        return mesh_file(self.folder / "mesh.geo")

    def assert_honest(self, output, exact, tolerance=None):
        """The error is at most twice the estimate, which is not far above it."""
        accuracy = output.summary()["accuracy"]
        error = abs(accuracy["value"] - exact)
        self.assertLess(error, 2 * accuracy["estimate"])
        self.assertLess(accuracy["estimate"], 30 * error)
        if tolerance:
            self.assertLess(accuracy["estimate"], tolerance * abs(exact))
            self.assertGreater(output.summary()["adaptation"]["changes"], 0)

    def test_corner_gets_the_same_mesh_on_any_ranks(self):
        outputs = [self.solve(CORNER, "accuracy/tolerance=1e-3", ranks=n, output=f"on-{n}") for n in (1, 3)]
        for output in outputs:
            self.assert_honest(output, CORNER_FLUX, 1e-3)
        self.assertEqual(*((output.path / "adapted-mesh.msh").read_bytes() for output in outputs))

        # Each mesh has a row and a line on the screen, and the last gives the same flow again.
        sizes = outputs[0].column("unknowns")[1:]
        self.assertEqual(sizes, sorted(set(sizes)))
        self.assertEqual(len(re.findall(r"Mesh \d+ has .* ± ", (outputs[0].path / "log.txt").read_text())), len(sizes))
        again = self.solve(CORNER, f"mesh/file={outputs[0].path / 'adapted-mesh.msh'}", "accuracy/tolerance=")
        self.assert_close(last(again, "flux_outlet"), last(outputs[0], "flux_outlet"), 1e-8)

    def test_goal_alone_judges_the_users_own_mesh(self):
        plain = self.solve(CYLINDER, *aim(""), *method(3), output="plain")
        judged = self.solve(CYLINDER, "accuracy/tolerance=", *method(3), ranks=2)
        self.assert_honest(judged, DRAG)
        self.assert_close(last(judged, "force_cylinder_x"), last(plain, "force_cylinder_x"), 1e-10)
        self.assertEqual(judged.files(), plain.files())
        self.assertNotIn("unknowns", judged.rows()[0])

    def test_every_element_follows_a_circle(self):
        ring = [*self.script(RING), *COUETTE]
        elements = [(method(1), 1e-2), (method(2, "emac"), 1e-3), (method(2, "skew", "scott-vogelius"), 1e-2)]
        for number, (element, tolerance) in enumerate(elements):
            with self.subTest(element):
                output = self.solve(BOX, *ring, *element, *aim("torque_outer_z", tolerance), output=f"run-{number}")
                self.assert_honest(output, TORQUE, tolerance)
        # No order is higher, so it is compared with smaller cells.
        self.assert_honest(self.solve(BOX, *ring, *method(8), *aim("torque_outer_z")), TORQUE)

    def test_error_of_the_walls_alone_is_seen(self):
        """The flow in a pipe is quadratic, so the error comes from the walls."""
        pipe = self.script(
            'SetFactory("OpenCASCADE");\nCylinder(1) = {0, 0, 0, 0, 0, 0.001, 0.001};\nMesh.MeshSizeMin = 0.001;\n'
            'Physical Surface("wall") = {1}; Physical Surface("out") = {2}; Physical Surface("in") = {3};\n'
            "Physical Volume(1) = {1};\n"
        )
        ends = [*condition("in", "pressure", pressure=1e-5), *condition("out", "outflow"), *WALLS, viscosity(1e-6)]
        output = self.solve(BOX, *pipe, *ends, *aim("flux_out", 2e-4))
        self.assert_honest(output, math.pi * 0.001**3 * 1e-5 / 8e-6, 2e-4)

    def test_heat_flux_through_wall_layers(self):
        heat = [
            "physical properties/thermal diffusivity=2",
            "boundary conditions/inner/temperature=350",
            "boundary conditions/outer/temperature=300",
        ]
        output = self.solve(
            BOX, *self.script(RING), *COUETTE, *heat, "mesh/wall layers=2", *aim("heat_flux_outer", 1e-5)
        )
        self.assert_honest(output, 2 * math.pi * 2 * 50 / math.log(2), 1e-5)

    def test_mapping_keeps_the_geometry_or_counts_what_it_misses(self):
        case = [*self.script(RING), *COUETTE, *method(3), *aim("torque_outer_z", 1e-5)]
        self.assert_honest(self.solve(BOX, *case, "mesh/mapping=x - y; x + y"), 2 * TORQUE, 1e-5)

        bent = [*condition("default", "velocity", velocity="1; 0"), "mesh/mapping=x; y*(1 + x^2)"]
        output = self.solve(BOX, *bent, *aim("2*kinetic_energy", 1e-5), output="bent")
        self.assert_honest(output, 2 + 8 / 3)
        self.assertFalse(output.summary()["adaptation"]["has_met_tolerance"])

    def test_thin_cells_of_a_script_keep_the_geometry(self):
        layers = "Field[1] = BoundaryLayer; Field[1].CurvesList = {Physical Curve{1}}; Field[1].Size = 0.01;\n"
        layers += "Field[1].Ratio = 3; Field[1].Thickness = 0.1; Field[1].Quads = 1; BoundaryLayer Field = 1;\n"
        output = self.solve(BOX, *self.script(RING + layers), *COUETTE, *method(4), *aim("torque_outer_z", 1e-7))
        self.assert_honest(output, TORQUE)
        self.assertTrue(output.summary()["adaptation"]["has_met_tolerance"])

    def test_spline_is_followed_across_its_knots(self):
        """A uniform stream has the energy of half the area, which the three cubics of this spline give exactly."""
        shape = self.script(
            "Point(1) = {0, 0, 0, 3}; Point(2) = {3, 0, 0, 3}; Point(3) = {3, 1, 0, 3}; Point(4) = {2, 1.5, 0};\n"
            "Point(5) = {1, 1.25, 0}; Point(6) = {0, 1, 0, 3};\n"
            "Line(1) = {1, 2}; Line(2) = {2, 3}; Spline(3) = {3:6}; Line(4) = {6, 1};\n"
            "Curve Loop(1) = {1:4}; Plane Surface(1) = {1};\n"
        )
        # Catmull and Rom's cubics add a twelfth of the change of the slope to the trapezoidal rule.
        area = (1 / 2 + 1.5 + 1.25 + 1 / 2) + (0.5 + 0.25) / 12
        output = self.solve(
            BOX, *shape, *condition("default", "velocity", velocity="1; 0"), *aim("2*kinetic_energy", 1e-7)
        )
        self.assertLess(abs(output.summary()["accuracy"]["value"] / area - 1), 1e-7)
        self.assertTrue(output.summary()["adaptation"]["has_met_tolerance"])

    def test_probe_in_a_periodic_duct(self):
        duct = [
            *IN_3D,
            "mesh/subdivisions=1, 2, 2",
            "mesh/upper corner=0.3, 1, 1",
            *periodic("x"),
            *WALLS,
            force("0.1; 0; 0"),
        ]
        output = self.solve(BOX, *duct, "output/probes=0.1, 0.5, 0.5", *aim("probe_1_u", 1e-3), ranks=3)
        self.assert_honest(output, 0.0736713533, 1e-3)

    def test_regions_and_inner_walls_survive(self):
        """A baffle stands in a channel, under a plate that conducts heat."""
        channel = self.script(
            f'Include "{CASES / "plate.geo"}";\n'
            "Point(101) = {1, 0.3, 0}; Point(102) = {1, 0.7, 0}; Line(101) = {101, 102};\n"
            'Curve{101} In Surface{1}; Physical Curve("baffle") = {101};\n'
        )
        case = [*channel, *WALLS, *condition("baffle", "no slip"), "regions/plate/type=solid"]
        case += [*condition("lower_left", "velocity", velocity="y*(1 - y); 0", temperature=1)]
        case += [*condition("lower_right", "outflow"), *condition("top", "no slip", temperature=0)]
        case += ["physical properties/thermal diffusivity=0.1", "regions/plate/thermal diffusivity=3"]
        case += ["output/forces=baffle", *method(3)]
        first = self.solve(BOX, *case, *aim("force_baffle_x + heat_flux_top"), output="first").summary()
        output = self.solve(BOX, *case, *aim("force_baffle_x + heat_flux_top", 2e-3), ranks=3)
        self.assert_close(*(list(run["mesh"]["boundaries"].values()) for run in (output.summary(), first)))
        self.assertLess(output.summary()["accuracy"]["estimate"], first["accuracy"]["estimate"] / 5)
        change = abs(output.summary()["accuracy"]["value"] - first["accuracy"]["value"])
        self.assertAlmostEqual(math.log(first["accuracy"]["estimate"] / change), 0, delta=math.log(2))

        again = self.solve(BOX, *case, f"mesh/file={output.path / 'adapted-mesh.msh'}", STEADY, output="again")
        self.assert_close(*(last(run, "force_baffle_x", "heat_flux_top") for run in (again, output)), 1e-7)

    def test_turned_sides_stay_alike(self):
        case = [*self.script(ring(90)), *condition("first", "periodic", partner="second"), "output/forces=stator"]
        case += [*condition("rotor", "velocity", velocity="-y; x"), *condition("stator", "no slip")]
        self.assert_honest(self.solve(BOX, *case, *aim("torque_stator_z", 1e-5)), TORQUE / 4, 1e-5)

    def test_tolerance_without_a_goal_is_that_of_the_velocity(self):
        flow = "sin(3*x + 1)*cos(2*y); -1.5*cos(3*x + 1)*sin(2*y)"
        case = [
            *condition("default", "velocity", velocity=flow),
            f"exact solution/velocity={flow}",
            "exact solution/pressure=0",
            force("from exact solution"),
        ]
        output = self.solve(BOX, *case, *method(3), *aim("", 1e-4))
        error, energy = last(output, "error_velocity_l2", "kinetic_energy")
        self.assertAlmostEqual(
            math.log(error / math.sqrt(2 * energy) / output.summary()["adaptation"]["relative_error"]),
            0,
            delta=math.log(2),
        )
        self.assertLess(output.summary()["adaptation"]["relative_error"], 1e-4)

    def test_limit_ends_the_refinement_and_a_resumed_run_goes_on(self):
        arguments = [CORNER, "--output", "results", "--resume", *sets("accuracy/tolerance=1e-3")]
        result = self.emapr(*arguments, *sets("accuracy/max unknowns=3000"))
        output = Output(self.folder / "results")
        self.assertRegex(result.stdout, r"Warning: the tolerance 0.001 is not met: .* 'accuracy/max unknowns' = 3000")
        self.assertTrue(2000 < max(output.column("unknowns")) <= 3000)
        self.assertFalse(output.summary()["adaptation"]["has_met_tolerance"])
        self.assert_honest(output, CORNER_FLUX)

        self.emapr(*arguments, ranks=2)
        self.assert_honest(output, CORNER_FLUX, 1e-3)
        self.assertEqual(output.column("unknowns"), sorted(output.column("unknowns")))

    def test_goal_that_is_zero_or_infinite_ends_with_a_warning(self):
        lid = [*condition("top", "velocity", velocity="1; 0"), *WALLS, "output/forces=top"]
        for goal, cause in [("momentum_x", "is zero"), ("force_top_x", "no longer lowers it")]:
            result = self.emapr(BOX, "--overwrite", *sets(*lid, *aim(goal, 1e-3)))
            self.assertRegex(result.stdout, f"Warning: the tolerance 0.001 is not met.*{cause}")

    def test_goal_without_a_derivative(self):
        heat = [
            "physical properties/thermal diffusivity=1",
            "physical properties/heat source=1",
            *condition("default", "no slip", temperature=0),
        ]
        output = self.solve(
            BOX, "mesh/upper corner=1, 1", "mesh/subdivisions=2, 2", *heat, *aim("temperature_max", 1e-4)
        )
        self.assert_honest(output, 0.0736713533, 1e-4)

    def test_derivatives_and_studies_use_the_adapted_mesh(self):
        case = [
            *self.script(RING),
            *COUETTE,
            "constants=nu = 0.1, s = 1",
            viscosity("nu"),
            "mesh/scale=s",
            *method(3),
            *aim("torque_outer_z", 1e-5),
        ]
        slopes = self.solve(BOX, *case, "accuracy/derivatives=nu, s").summary()["derivatives"]
        self.assert_close([slopes["nu"], slopes["s"]], [TORQUE / 0.1, 2 * TORQUE], 3e-4)

        study = self.solve(
            CORNER,
            "constants=p = 1",
            "boundary conditions/inlet/pressure=p",
            "accuracy/tolerance=3e-3",
            "study/vary=p",
            "study/values=1, 3, 5",
            output="study",
        )
        rows = table(study.path / "study.csv")
        for row in rows:
            self.assertLess(float(row["goal_estimate"]), 3e-3 * float(row["goal"]))
        self.assertAlmostEqual(float(rows[-1]["goal"]), CORNER_FLUX, delta=3e-3)

    def test_bad_input(self):
        for setting, cause in [
            ("accuracy/tolerance=0", "from 1e-12 to below 1"),
            ("accuracy/max unknowns=-5", "'accuracy/max unknowns'"),
            ("accuracy/goal=iterations", "tells of the run"),
        ]:
            self.assert_one_message(self.emapr(CORNER, *sets(setting), status=2), cause)
        self.assert_nothing_written()

        mesh = self.solve(CORNER, "accuracy/tolerance=0.5").path / "adapted-mesh.msh"
        result = self.emapr(CORNER, "--output", "results", *sets(f"mesh/file={mesh}"), status=2)
        self.assert_one_message(result, "which the run would remove")
        self.assertTrue(mesh.exists())


if __name__ == "__main__":
    unittest.main()
