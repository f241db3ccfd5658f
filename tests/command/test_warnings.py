"""Advice on input that is seldom meant."""

import unittest

from flows import BOX, WALLS, condition, method, viscosity
from program import ProgramTest, sets

HEATED = ["physical properties/thermal diffusivity=0.1", *WALLS]


class Warnings(ProgramTest):
    def warnings(self, *settings, flag="--validate", ranks=1):
        screen = self.emapr(BOX, flag, *sets("solver/nonlinear tolerance=1e-8", *settings), ranks=ranks).stdout
        return [line for line in screen.splitlines() if line.startswith("Warning:")]

    def test_inflow_without_a_temperature(self):
        for inflow in [{"velocity": "y*(1 - y)*t; 0"}, {"flow_rate": "1"}]:
            channel = [*HEATED, *condition("left", "velocity", **inflow), *condition("right", "outflow")]
            (warning,) = self.warnings(*channel, ranks=2)
            self.assertIn("'left', which has no 'temperature'", warning)
            self.assertEqual(self.warnings(*channel, "boundary conditions/left/temperature=0"), [])

    def test_insulated_lid_is_no_inflow(self):
        self.assertEqual(self.warnings(*HEATED, *condition("top", "velocity", velocity="1; 0")), [])

    def test_averages_that_never_begin(self):
        (warning,) = self.warnings(*WALLS, "output/average from=30")
        self.assertIn("no averages", warning)
        self.assertEqual(self.warnings(*WALLS, "output/average from=0.1"), [])

    def test_keys_without_effect(self):
        sides = condition("left, right, bottom, top", "slip")
        alpha, default = self.warnings(*WALLS, *sides, *method(formulation="emac"), "discretization/alpha=2", ranks=2)
        self.assertIn("box.prm, --set 'discretization/alpha': this key has no effect", alpha)
        self.assertRegex(default, "default.*no effect")

    def test_initial_fields_beside_a_checkpoint(self):
        self.solve(BOX, *HEATED, "checkpoint/at end=true")
        given = {"checkpoint": self.folder / "results", "velocity": "y; 0", "temperature": "x"}
        initial = [f"initial conditions/{key}={value}" for key, value in given.items()]
        velocity, temperature = self.warnings(*HEATED, *initial, ranks=2)
        self.assertIn("'initial conditions/velocity': this key has no effect", velocity)
        self.assertIn("'initial conditions/temperature': this key has no effect", temperature)
        (warning,) = self.warnings(*HEATED, *initial, "mesh/upper corner=4, 1")
        self.assertIn("cells lie outside", warning)

    def test_resumed_run_names_what_changed(self):
        self.assertEqual(self.warnings(*WALLS, viscosity(0.25), flag="--resume"), [])
        (warning,) = self.warnings(*WALLS, viscosity(0.5), "time/end=0.4", flag="--resume", ranks=2)
        self.assertRegex(warning, "kinematic viscosity' was '0.25', and is now '0.5'")
        self.assertEqual(self.warnings(*WALLS, viscosity(0.5), "time/end=0.5", flag="--resume"), [])

    def test_properties_in_other_units(self):
        for key, advice in [
            ("dynamic viscosity", "over the density"),
            ("thermal conductivity", "and the specific heat"),
        ]:
            self.assertIn(advice, self.emapr(BOX, *sets(f"physical properties/{key}=1"), status=2).stderr)

    def test_restart_is_called_resume(self):
        self.assertIn("Did you mean '--resume'?", self.emapr(BOX, "--restart", status=2).stderr)


if __name__ == "__main__":
    unittest.main()
