"""The Coriolis force of a rotating frame."""

import math
import unittest

from flows import (
    BOX,
    FORMULATIONS,
    IN_3D,
    SLIP,
    STEADY,
    WALLS,
    ball,
    drift,
    exact,
    force,
    last,
    method,
    periodic,
    results,
    starting_from,
    viscosity,
)
from program import ProgramTest, sets

STIRRED = "initial conditions/velocity=sin(3*y) + x*z; cos(2*x); x - y"


def rotation(value):
    return f"physical properties/rotation={value}"


class Rotation(ProgramTest):
    def test_inertial_oscillation_at_second_order(self):
        settings = [*periodic("xy"), rotation(0.5), *starting_from("cos(t); -sin(t)"), "time/end=1"]
        for scheme in ["bdf2", "crank-nicolson"]:
            errors = []
            for step in [0.04, 0.02]:
                output = self.solve(BOX, *settings, f"time/scheme={scheme}", f"time/step={step}")
                errors += last(output, "error_velocity_l2")
            self.assertAlmostEqual(math.log2(errors[0] / errors[1]), 2, delta=0.1, msg=scheme)

    def test_force_cancels_it_in_every_formulation(self):
        # 2Ω × u, for u = (1, 0, 2) y and Ω = (1, 2, 3), is (8, 2, -4) y.
        flow = "y; 0; 2*y"
        settings = [*IN_3D, *periodic("xz"), rotation("1, 2, 3"), force("8*y; 2*y; -4*y"), *exact(flow), STEADY]
        settings += ["boundary conditions/default/type=velocity", f"boundary conditions/default/velocity={flow}"]
        for formulation in FORMULATIONS:
            with self.subTest(formulation=formulation):
                output = self.solve(BOX, *settings, *method(3, formulation), "mesh/subdivisions=1, 1, 1")
                self.assert_close(last(output, "error_velocity_l2"), [0], 1e-9)

    def test_plane_flow_between_walls_does_not_feel_it(self):
        settings = [*ball(self.folder, 2, 0.4), *WALLS, "initial conditions/velocity=sin(3*y); cos(2*x)"]
        still = results(self.solve(BOX, *settings))
        self.assert_close(results(self.solve(BOX, *settings, rotation(1000))), still, 1e-7)

    def test_long_steps_are_stable(self):
        # ΩΔt = 130.
        settings = [*IN_3D, *SLIP, STIRRED, viscosity(0), rotation("300, 400, 1200"), "time/end=0.5"]
        conserving = self.solve(BOX, *settings, "time/scheme=crank-nicolson", ranks=3)
        self.assertLess(drift(conserving.column("discrete_energy")), 1e-9)
        first, *later = self.solve(BOX, *settings).column("discrete_energy")
        self.assertLess(max(later), first)

    def test_axis_must_fit_the_dimension(self):
        for settings in [[rotation("0, 1")], [*IN_3D, rotation(1)]]:
            self.assert_one_message(self.emapr(BOX, *sets(*WALLS, *settings), status=2), "rotation")
            self.assert_nothing_written()


if __name__ == "__main__":
    unittest.main()
