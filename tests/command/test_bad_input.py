"""Bad input gets one message and status 2, on any number of ranks, before anything is written."""

import unittest

from program import CASES, REPOSITORY, ProgramTest, sets


class BadInput(ProgramTest):
    def assert_refused(self, settings, *phrases, case=CASES / "lid.prm"):
        for ranks in [1, 2]:
            with self.subTest(ranks=ranks):
                self.assert_one_message(self.emapr(case, *sets(*settings), ranks=ranks, status=2), *phrases)
                self.assert_nothing_written()

    def test_misspelt_key(self):
        self.assert_refused([], "misspelt.prm, line 3", "'subdivisions'", case=CASES / "misspelt.prm")

    def test_missing_mesh_file(self):
        self.assert_refused(["mesh/file=absent.msh"], "absent.msh", case=CASES / "uniform.prm")

    def test_unknown_boundary(self):
        self.assert_refused(["boundary conditions/inlet/type=slip"], "inlet", "bottom")

    def test_net_inflow_that_begins_later(self):
        self.assert_refused(["boundary conditions/top/velocity=0; -max(t - 0.55, 0)"], "net flux", "t = 0.6", "top")

    # Of two ranks, only one meets the values in these three.
    def test_initial_velocity_that_is_not_finite(self):
        self.assert_refused(["initial conditions/velocity=sqrt(x + y - 0.2); 0"], "initial conditions", "not finite")

    def test_body_force_that_is_not_finite(self):
        self.assert_refused(["physical properties/body force=0; log(1.8 - x - y)"], "body force", "not finite")

    def test_boundary_velocity_that_is_not_finite(self):
        self.assert_refused(["boundary conditions/top/velocity=1/(x - 0.75); 0"], "top/velocity", "not finite")

    def test_curved_slip_wall(self):
        self.assert_refused(
            ["boundary conditions/walls, obstacle/type=slip"],
            "'obstacle' bends",
            "'no slip'",
            case=REPOSITORY / "prm" / "cavity.prm",
        )

    def test_box_too_large_for_memory(self):
        self.assert_refused(["mesh/subdivisions=1000000, 1000000"], "memory", "fewer cells")

    def test_refinement_too_large_for_memory(self):
        self.assert_refused(["mesh/refinements=20"], "memory", "refinements", case=CASES / "uniform.prm")


if __name__ == "__main__":
    unittest.main()
