"""When rows and fields are written, and what the rows hold."""

import unittest

from program import CASES, ProgramTest

LID = CASES / "lid.prm"
UNIFORM = CASES / "uniform.prm"


class Statistics(ProgramTest):
    def test_intervals_keep_the_first_and_last_steps(self):
        output = self.solve(LID, "output/statistics interval=0.3", "output/field interval=0.35")
        self.assertEqual(output.column("step"), [0, 3, 6, 9, 10])
        self.assert_close(list(output.fields()), [0, 0.4, 0.7, 1])
        self.assertTrue(all(path.is_file() for path in output.fields().values()))

    def test_defaults_are_every_row_and_a_hundred_fields(self):
        output = self.solve(LID, "time/step=0.005")
        self.assertEqual(output.column("step"), list(range(201)))
        self.assert_close(list(output.fields()), [n / 100 for n in range(101)])

    def test_last_step_is_shorter(self):
        # The pressure is -x only if the scheme's coefficients follow the step.
        for scheme in ["bdf2", "crank-nicolson"]:
            with self.subTest(scheme=scheme):
                output = self.solve(UNIFORM, "time/end=0.23", f"time/scheme={scheme}", "exact solution/pressure=-x")
                self.assert_close(output.column("time"), [0, 0.1, 0.2, 0.23])
                self.assert_close(output.column("momentum_x"), [1, 1.1, 1.2, 1.23], 1e-7)
                errors = [row["error_pressure_l2"] for row in output.rows()]
                self.assertEqual(errors[0], "")
                self.assert_close([float(error) for error in errors[1:]], [0, 0, 0], 1e-6)

    def test_boundary_names_survive_in_csv_and_json(self):
        output = self.solve(UNIFORM)
        inlet, outlet, walls = "inlet, left", "'outlet'; right", "côté\\wall's"
        self.assertEqual(output.summary()["mesh"]["boundaries"], {inlet: 1, outlet: 1, walls: 2})
        self.assert_close(output.column(f"flux_{inlet}"), [-1, -1.1, -1.2])
        self.assert_close(output.column(f"flux_{outlet}"), [1, 1.1, 1.2])
        self.assert_close(output.column(f"flux_{walls}"), [0, 0, 0])

    def test_more_ranks_than_cells(self):
        for case, settings in [(LID, ["mesh/subdivisions=1, 1"]), (UNIFORM, [])]:
            settings = [*settings, "discretization/order=3", "physical properties/body force=y^2; 0"]
            expected = self.solve(case, *settings).column("gradient_norm")
            self.assertGreater(expected[-1], 1e-4)
            for preconditioner in ["direct", "multigrid"]:
                with self.subTest(case=case.name, preconditioner=preconditioner):
                    output = self.solve(case, *settings, f"solver/preconditioner={preconditioner}", ranks=3)
                    self.assertEqual(output.summary()["mesh"]["cells"], 2)
                    self.assert_close(output.column("gradient_norm"), expected, 1e-6)


if __name__ == "__main__":
    unittest.main()
