"""The adaptive step, explicit convection, and the search for a steady flow."""

import itertools
import math
import unittest

from flows import (
    BOX,
    FORMULATIONS,
    SLIP,
    STEADY,
    WALLS,
    ball,
    condition,
    exact,
    force,
    last,
    method,
    periodic,
    starting_from,
    viscosity,
)
from program import Output, ProgramTest, sets

CAVITY = [*condition("top", "velocity", velocity="1; 0"), *WALLS, "mesh/upper corner=1, 1", "mesh/subdivisions=8, 8"]


class AdaptiveStep(ProgramTest):
    def test_second_order(self):
        # The element holds this flow, so all of the error is the scheme's. Its speed grows 7-fold.
        flow = "exp(2*t)*4*y*(1 - y); 0"
        settings = [*periodic("x"), *WALLS, *starting_from(flow), force("exp(2*t)*(8*y*(1 - y) + 0.8); 0")]
        for scheme in ["bdf2", "crank-nicolson"]:
            errors = []
            for limit in [0.2, 0.05]:
                output = self.solve(BOX, *settings, f"time/scheme={scheme}", f"time/max cfl={limit}", "time/end=1")
                self.assertLessEqual(max(output.column("cfl")), limit)
                errors += last(output, "error_velocity_l2")
            self.assertAlmostEqual(math.log(errors[0] / errors[1], 4), 2, delta=0.1, msg=scheme)

    def test_sudden_inflow_repeats_the_step(self):
        output = self.solve(
            BOX,
            *condition("left", "velocity", velocity="if(t > 0.25, 10, 0.1); 0"),
            *condition("right", "outflow"),
            *SLIP,
            "time/max cfl=0.5",
        )
        self.assertLessEqual(max(output.column("cfl")), 0.5)
        steps = [b - a for a, b in itertools.pairwise(output.column("time"))]
        self.assertLess(min(steps), 0.2 * max(steps))
        self.assertLessEqual(max(steps), 0.1 + 1e-12)
        self.assertLessEqual(max(b / a for a, b in itertools.pairwise(steps)), 2 + 1e-9)

    def test_lands_on_the_output_times(self):
        output = self.solve(
            BOX,
            *periodic("xy"),
            *starting_from("1 + 5*t; 0"),
            force("5; 0"),
            "time/max cfl=0.3",
            "time/end=1",
            "output/statistics interval=0.3",
            "output/field interval=0.35",
        )
        self.assert_close(output.column("time"), [0, 0.3, 0.6, 0.9, 1])
        self.assert_close(list(output.fields()), [0, 0.35, 0.7, 1])
        self.assert_close(output.column("error_velocity_l2"), [0] * 5, 1e-9)


class LongRun(ProgramTest):
    def test_pressure_of_a_closed_box_does_not_drift(self):
        lid = condition("top", "velocity", velocity="16*x^2*(1 - x)^2; 0")
        settings = [*CAVITY, *lid, viscosity(0.005), "mesh/subdivisions=12, 12", "output/probes=0.4, 0.7"]
        for scheme in ["bdf2", "bdf3"]:
            output = self.solve(BOX, *settings, f"time/scheme={scheme}", "time/step=0.01", "time/end=12", output=scheme)
            for row in output.rows()[50::50]:
                self.assertLess(abs(float(row["probe_1_p"])), 0.05, row["time"])


class ExplicitConvection(ProgramTest):
    EXPLICIT = "time/convection=explicit"
    SHORT_STEPS = ("time/scheme=bdf3", "time/step=0.002", "time/end=0.04")
    BACKFLOW = ("initial conditions/velocity=sin(2*pi*y); 0", *condition("left, right", "outflow"), *SLIP)

    def assert_as_newton(self, *settings, columns, ranks=1):
        implicit = self.solve(BOX, *self.SHORT_STEPS, *settings, "time/convection=newton")
        expected = last(implicit, *columns)
        explicit = self.solve(BOX, *self.SHORT_STEPS, *settings, self.EXPLICIT, ranks=ranks)
        self.assert_close(last(explicit, *columns), expected, 1e-4)

    def test_each_formulation_with_backflow_at_an_outlet(self):
        for formulation in FORMULATIONS:
            if formulation != "reconstructed convective":
                with self.subTest(formulation):
                    settings = [*self.BACKFLOW, *method(2, formulation), "output/probes=0.3, 0.4"]
                    self.assert_as_newton(*settings, columns=["kinetic_energy", "probe_1_u", "probe_1_v", "probe_1_p"])

    def test_first_order_where_massless_velocities_jump_at_the_start(self):
        settings = [*self.SHORT_STEPS, *self.BACKFLOW, *method(2, "reconstructed convective")]
        energies = [
            last(self.solve(BOX, *settings, *more), "kinetic_energy")[0]
            for more in [["time/convection=newton"], [self.EXPLICIT], [self.EXPLICIT, "time/step=0.001"]]
        ]
        self.assertAlmostEqual((energies[1] - energies[0]) / (energies[2] - energies[0]), 2, delta=0.1)

    def test_curved_stabilized_heated_and_turning_in_3d(self):
        self.assert_as_newton(
            *ball(self.folder, 3, 0.9),
            *SLIP,
            "initial conditions/velocity=-y; x; 0",
            "initial conditions/temperature=x",
            "discretization/stabilization=1",
            "physical properties/rotation=1, 0, 0",
            "physical properties/thermal diffusivity=0.01",
            "physical properties/thermal expansion=1",
            "physical properties/gravity=0, 0, -1",
            "output/probes=0.3, 0.2, 0.1",
            columns=["angular_momentum_y", "probe_1_w", "probe_1_p", "probe_1_temperature"],
            ranks=3,
        )

    def test_one_solve_a_step_keeps_the_tolerance(self):
        flow = [
            *periodic("xy"),
            "initial conditions/velocity=1 + sin(2*pi*y); sin(pi*x)",
            "output/statistics interval=0.1",
        ]
        settings = [*flow, *self.SHORT_STEPS, self.EXPLICIT, viscosity(1e-3), "time/end=0.45"]
        tight = last(self.solve(BOX, *settings, "solver/tolerance=1e-13"), "enstrophy")
        output = self.solve(BOX, *settings, "solver/tolerance=1e-8")
        self.assertLess(output.summary()["iterations"], 1.3 * output.summary()["steps"])
        self.assert_close(last(output, "enstrophy"), tight, 1e-6)

    def test_sudden_gradient_force_leaves_the_velocity_alone(self):
        flow = [*SLIP, "initial conditions/velocity=sin(pi*x)*cos(pi*y); -cos(pi*x)*sin(pi*y)", "solver/tolerance=1e-8"]
        settings = [*flow, *self.SHORT_STEPS, self.EXPLICIT, "output/statistics interval=1", "time/end=0.05"]
        plain = last(self.solve(BOX, *settings), "enstrophy")
        self.assert_close(
            last(self.solve(BOX, *settings, force("if(t > 0.045, 1e5*x, 0); 0")), "enstrophy"), plain, 1e-6
        )

    def test_long_steps_blow_up_with_advice(self):
        flow = [*periodic("xy"), "initial conditions/velocity=5 + sin(2*pi*y); sin(pi*x)", viscosity(0), "time/end=10"]
        self.assertIn("'time/convection = extrapolated'", self.emapr(BOX, *sets(*flow, self.EXPLICIT), status=1).stderr)

    def test_steady_run_refuses_it(self):
        self.assertIn("no earlier steps", self.emapr(BOX, *sets(*CAVITY, STEADY, self.EXPLICIT), status=2).stderr)


class SteadySearch(ProgramTest):
    def test_every_way_finds_the_same_flow(self):
        energies = []
        for convection in ["extrapolated", "picard", "newton"]:
            output = self.solve(BOX, *CAVITY, STEADY, viscosity(1 / 1000), f"time/convection={convection}")
            energies += last(output, "kinetic_energy")
            if convection != "extrapolated":
                other = "newton" if convection == "picard" else "picard"
                self.assertNotIn(f"{other}  change", (output.path / "log.txt").read_text())
        self.assert_close(energies, [energies[0]] * 3, 1e-9)

    def test_periodic_box_keeps_its_initial_momentum(self):
        output = self.solve(
            BOX,
            *periodic("xy"),
            STEADY,
            force("if(y < 0.5, 1, -1); 0"),
            "initial conditions/velocity=1; 0",
            *exact("1 + if(y < 0.5, 5*y*(0.5 - y), 5*(y - 0.5)*(y - 1)); 0"),
            "mesh/subdivisions=2, 4",
        )
        self.assert_close(last(output, "error_velocity_l2"), [0], 1e-9)

    def test_no_steady_flow(self):
        settings = sets(*periodic("x"), *SLIP, force("1; 0"), STEADY)
        result = self.emapr(BOX, "--output", "results", *settings, status=1)
        self.assert_one_message(result, "no steady solution", "time-dependent run")
        self.assertEqual(Output(self.folder / "results").summary()["status"], "failed")

    def test_needs_viscosity(self):
        result = self.emapr(BOX, *sets(*CAVITY, STEADY, viscosity(0)), status=2)
        self.assert_one_message(result, "time/scheme", "without viscosity")


if __name__ == "__main__":
    unittest.main()
