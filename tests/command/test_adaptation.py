"""Meshes and steps that follow a flow in time."""

import itertools
import math
import unittest

from flows import BOX, CRANK_NICOLSON, WALLS, condition, drift, exact, force, last, method, periodic, viscosity
from program import sets, table
from resuming import STIRRED, ResumeTest


def vortex(centre):
    """A Gaussian vortex in a uniform stream, which keeps its shape without viscosity."""
    bell = f"exp(-((x - {centre})^2 + (y - 0.5)^2)/0.01)"
    return f"1 - 10*(y - 0.5)*{bell}; 10*(x - {centre})*{bell}"


CARRIED = [
    *periodic("xy"),
    "mesh/subdivisions=4, 2",
    viscosity(0),
    f"initial conditions/velocity={vortex(0.5)}",
    "time/step=0.004",
    "solver/tolerance=1e-10",
    *method(3),
]
DYE = ["scalars/dye/diffusivity=1e-4", "scalars/dye/transport=bounded"]
STIRRED_GENTLY = ["accuracy/tolerance=2e-2", "time/step=0.02", "output/wall table=bottom"]


class Adaptation(ResumeTest):
    def test_mesh_travels_with_a_vortex_and_keeps_its_invariants(self):
        case = [*CARRIED, *exact(vortex("(0.5 + t)")), CRANK_NICOLSON, "time/end=1", "accuracy/tolerance=1e-3"]
        output = self.solve(BOX, *case)
        sizes = output.column("unknowns")
        changes = [after - before for before, after in itertools.pairwise(sizes)]
        self.assertGreater(sum(change != 0 for change in changes), 2)
        self.assertLess(max(sizes), 2 * sizes[0])
        self.assertLess(max(output.column("error_velocity_l2")) / math.sqrt(2), 3e-3)
        self.assertLess(drift(output.column("momentum_x")), 1e-9)
        self.assertLess(max(output.column("divergence_norm")), 1e-8)
        energies = output.column("discrete_energy")
        self.assertLess(max(after - before for before, after in itertools.pairwise(energies)), 1e-10)

    def test_mesh_follows_a_scalar_within_its_bounds(self):
        blob = "scalars/dye/initial value=0.5 - 0.5*tanh(40*(sqrt((x - 0.5)^2 + (y - 0.5)^2) - 0.2))"
        case = [
            *CARRIED,
            "initial conditions/velocity=1; 0",
            *DYE,
            blob,
            *method(2),
            "time/end=0.3",
            "accuracy/tolerance=2e-2",
        ]
        output = self.solve(BOX, *case)
        self.assertGreater(output.summary()["adaptation"]["changes"], 0)
        self.assertLess(drift(output.column("dye_total")), 1e-9)
        self.assertGreaterEqual(min(output.column("dye_min")), 0)
        self.assertLessEqual(max(output.column("dye_max")), 1)

    def test_step_follows_the_tolerance_up_to_its_bound(self):
        """The elements hold this flow, so only the steps make errors."""
        pulse = "exp(-((t - 1)/0.1)^2)"
        case = [
            *periodic("xy"),
            "initial conditions/velocity=1; 0",
            force(f"-200*(t - 1)*{pulse}; 0"),
            *exact(f"1 + {pulse}; 0"),
            "time/end=2",
        ]
        for scheme, tolerance in [("bdf2", 1e-3), ("bdf4", 1e-5)]:
            output = self.solve(BOX, *case, f"time/scheme={scheme}", f"accuracy/tolerance={tolerance}", output=scheme)
            steps = [after - before for before, after in itertools.pairwise(output.column("time"))]
            self.assertAlmostEqual(max(steps), 0.1, delta=0.01)
            self.assertLess(min(steps), 0.02)
            self.assertAlmostEqual(math.log10(max(output.column("error_velocity_l2")) / 2 / tolerance), 0, delta=1)

    def test_forces_and_averages_are_those_of_a_fine_mesh(self):
        fine = self.solve(
            STIRRED,
            *method(4),
            "mesh/subdivisions=6, 6",
            "time/step=0.01",
            "time/scheme=bdf3",
            "output/wall table=bottom",
            output="fine",
        )
        expected = dict(
            zip(fine.column("time")[1:], (float(row["force_bottom_y"]) for row in fine.rows()[1:]), strict=True)
        )
        for scheme in ("bdf2", "crank-nicolson"):
            settings = [
                *STIRRED_GENTLY,
                "accuracy/tolerance=5e-3",
                "output/statistics interval=0.01",
                f"time/scheme={scheme}",
                *method(3),
            ]
            output = self.solve(STIRRED, *settings, output=scheme)
            self.assertGreater(output.summary()["adaptation"]["changes"], 2)
            forces = [float(row["force_bottom_y"]) for row in output.rows()[1:]]
            errors = [ours - theirs for ours, theirs in zip(forces, expected.values(), strict=True)]
            self.assertLess(max(map(abs, errors)), 5e-3 * max(map(abs, forces)))
            # A spike would stand out from the errors that the meshes have anyway.
            sizes = output.column("unknowns")[1:]
            changes = {row for row in range(2, len(sizes)) if sizes[row] != sizes[row - 1]}
            usual = max(abs(errors[row]) for row in range(2, len(sizes)) if row not in changes)
            self.assertLess(max(abs(errors[row] - errors[row - 1]) for row in changes), usual)

            lines = [table(run.path / "lines" / "line-1.csv")[-3:] for run in (output, fine)]
            for name in ("mean_u", "mean_p", "mean_temperature", "reynolds_uv"):
                values, wanted = ([float(row[name]) for row in rows] for rows in lines)
                self.assert_close(values, wanted, 1e-2 * max(map(abs, wanted)))
            walls = [table(run.path / "wall_table.csv") for run in (output, fine)]
            means = [
                sum(float(row["area"]) * float(row["mean_wall_shear_magnitude"]) for row in rows) for rows in walls
            ]
            self.assertAlmostEqual(means[0] / means[1], 1, delta=2e-2)

    def test_resumed_run_has_the_meshes_of_an_unbroken_one(self):
        case = [
            *CARRIED,
            *DYE,
            "scalars/dye/initial value=sin(pi*x)",
            "time/scheme=bdf3",
            "accuracy/tolerance=2e-3",
            "solver/tolerance=1e-12",
        ]
        case += [
            "output/field interval=0.2",
            "output/average from=0.1",
            "output/lines=0.5, 0.4, 1.5, 0.6, 4",
            "output/profiles=y",
        ]
        self.resume(*case, "time/end=0.4", ranks=3, case=BOX)
        sizes = set(self.output.column("unknowns"))
        self.resume(*case, "time/end=0.6", case=BOX)
        self.assertTrue(1 < len(sizes) < len(set(self.output.column("unknowns"))))
        self.assert_as_unbroken(*case, "time/end=0.6", case=BOX)

    def test_tolerance_can_be_added_to_a_run_and_taken_away(self):
        self.resume("time/end=0.2")
        self.resume("time/end=0.4", "accuracy/tolerance=5e-3")
        size = self.output.summary()["unknowns"]
        self.assertGreater(self.output.summary()["adaptation"]["changes"], 0)
        self.resume("time/end=0.5")
        self.assertEqual(self.output.summary()["unknowns"], size)
        result = self.resume("mesh/subdivisions=3, 4", status=2)
        self.assert_one_message(result, "cannot resume")

    def test_layer_of_an_impulsive_start_is_let_go_with_long_steps(self):
        case = [*periodic("x"), *condition("top, bottom", "velocity", velocity="1; 0"), viscosity(1e-3), *method(3)]
        output = self.solve(BOX, *case, "time/step=1", "time/end=400", "accuracy/tolerance=1e-2")
        self.assertGreater(output.summary()["adaptation"]["most_unknowns"], 2 * output.summary()["unknowns"])
        self.assertEqual(output.summary()["mesh"]["cells"], 24)

    def test_impulsive_inflow_does_not_chase_its_first_layers(self):
        ends = [*condition("left", "velocity", velocity="6*y*(1 - y); 0"), *condition("right", "outflow")]
        case = [*ends, *WALLS, viscosity(0.01), *method(4), "time/step=0.01", "time/end=0.6", "accuracy/tolerance=3e-3"]
        self.assertLess(self.solve(BOX, *case).summary()["adaptation"]["most_unknowns"], 30_000)

    def test_ramp_from_rest_is_judged_by_its_full_speed(self):
        lid = condition("top", "velocity", velocity="x*(2 - x)*tanh(t); 0")
        output = self.solve(
            BOX, *lid, *WALLS, viscosity(1e-3), "time/step=0.01", "time/end=1", "accuracy/tolerance=1e-2"
        )
        self.assertEqual(len(set(output.column("unknowns")[:3])), 1)
        self.assertEqual(output.summary()["steps"], 100)

    def test_limit_is_kept_and_told(self):
        result = self.emapr(
            BOX,
            "--output",
            "results",
            *sets(*CARRIED, "accuracy/tolerance=1e-5", "accuracy/max unknowns=5000", "time/end=0.05"),
        )
        self.assertEqual(result.stdout.count("is more than 'accuracy/max unknowns' = 5000 allows"), 1)
        self.assertTrue(3000 < max(self.output.column("unknowns")) <= 5000)
        self.assertFalse(self.output.summary()["adaptation"]["has_met_tolerance"])

    def test_fluid_at_rest_keeps_its_mesh_and_its_step(self):
        heat = [
            "physical properties/thermal diffusivity=0.1",
            "physical properties/thermal expansion=1",
            "physical properties/gravity=0, -10",
        ]
        layers = ["initial conditions/temperature=300 + y", *condition("top, bottom", "no slip", temperature="300 + y")]
        for number, case in enumerate([[force("x^2; y")], [*heat, *layers]]):
            output = self.solve(BOX, *WALLS, *case, "accuracy/tolerance=1e-6", output=f"run-{number}")
            self.assertEqual(last(output, "step", "unknowns"), [3, output.column("unknowns")[0]])
            self.assertEqual(output.summary()["mesh"]["cells"], 24)


if __name__ == "__main__":
    unittest.main()
