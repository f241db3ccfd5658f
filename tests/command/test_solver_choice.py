"""Which preconditioner a run takes, what it costs in memory, and what the run says when it has to give one up."""

import re
import unittest

from flows import BOX, MULTIGRID, STEADY, WALLS, condition, method, results, viscosity
from program import Output, ProgramTest, sets

DIRECT = "solver/preconditioner=direct"


def cavity(n):
    return [
        "mesh/lower corner=0, 0, 0",
        "mesh/upper corner=0.1, 0.1, 0.1",
        f"mesh/subdivisions={n}, {n}, {n}",
        *WALLS,
        *condition("top", "velocity", velocity="1.6e5*x*(0.1-x)*z*(0.1-z); 0; 0"),
        *method(2),
        viscosity(1e-3),
        "output/field interval=never",
    ]


class StarCycle(ProgramTest):
    def assert_as_direct(self, *settings):
        expected = results(self.solve(BOX, *settings, DIRECT, output="direct"))
        for ranks in [1, 3]:
            output = self.solve(BOX, *settings, MULTIGRID, ranks=ranks, output=f"on-{ranks}")
            summary = output.summary()
            self.assertEqual(summary["preconditioner"], "multigrid")
            self.assertLess(summary["iterations"], 40 * summary["steps"])
            self.assert_close(results(output), expected, 1e-8)

    def test_steady_flow_with_convection(self):
        self.assert_as_direct(*cavity(4), STEADY)

    def test_fast_rotation(self):
        steps = ["time/step=0.1", "time/end=0.3"]
        self.assert_as_direct(*cavity(3), *steps, "physical properties/rotation=0, 0, 50")

    def test_what_the_smoother_cannot_bear_is_factored_and_the_run_says_so(self):
        spin = [*cavity(3), "physical properties/rotation=0, 0, 1e4", "time/step=0.1", "time/end=0.3"]
        self.assert_as_direct(*spin)
        result = self.emapr(BOX, "--output", "results", *sets(*spin, MULTIGRID))
        self.assertRegex(result.stdout, r"Multigrid factors \d+% of the unknowns")

    def test_ranks_cost_no_iterations(self):
        one, four = (
            self.solve(BOX, *cavity(5), STEADY, MULTIGRID, ranks=ranks, output=str(ranks)).summary() for ranks in [1, 4]
        )
        self.assertLess(four["iterations"], 1.15 * one["iterations"])

    def test_a_scalar_at_a_high_peclet_number(self):
        dye = ["physical properties/thermal diffusivity=2e-5", *condition("left", "no slip", temperature="y")]
        self.assert_as_direct(*cavity(4), STEADY, *dye)


class SteadyStart(ProgramTest):
    def test_order_1_saves_iterations_and_leaves_the_flow_alone(self):
        fast = [*cavity(7), viscosity(3e-4), STEADY]
        result = self.emapr(BOX, "--output", "lower", *sets(*fast))
        self.assertIn("starts from the steady flow of order 1", result.stdout)
        lower = Output(self.folder / "lower")
        given = self.solve(BOX, *fast, "initial conditions/velocity=1e-9*y; 0; 0", output="given")
        self.assertLess(lower.summary()["steps"], given.summary()["steps"] - 2)
        self.assert_close(results(lower)[1:], results(given)[1:], 1e-7)


class Auto(ProgramTest):
    def stirred(self, step):
        """The output, and what the run printed."""
        flow = [*cavity(10), viscosity(1e-6), "initial conditions/velocity=5*(y-0.05); 5*(0.05-x); 0"]
        flow.append("boundary conditions/top/velocity=0; 0; 0")
        result = self.emapr(BOX, "--output", "results", *sets(*flow, f"time/step={step}", f"time/end={10 * step}"))
        return Output(self.folder / "results"), result.stdout

    def test_it_gives_up_the_block_cycle_within_a_few_steps(self):
        output, _ = self.stirred(0.02)
        self.assertEqual(output.summary()["preconditioner"], "multigrid")
        self.assertLess(max(output.column("iterations")[3:]), 30)

    def test_it_takes_a_factor_where_the_cycles_are_slow_and_keeps_it(self):
        output, printed = self.stirred(0.05)
        self.assertEqual(output.summary()["preconditioner"], "direct")
        self.assertRegex(printed, "changed to direct in step [1-4],")
        self.assertEqual(printed.count("The solver has changed"), 1)


class Memory(ProgramTest):
    def test_the_header_foretells_the_peak(self):
        short = ["time/step=1e-3", "time/end=2e-3", "solver/tolerance=1e-6"]
        cases = [
            [*cavity(8), viscosity(1), STEADY, DIRECT],
            [*cavity(9), viscosity(1), STEADY, MULTIGRID],
            [*cavity(16), viscosity(1e-5), *short, MULTIGRID],
        ]
        for number, settings in enumerate(cases):
            with self.subTest(number):
                result = self.emapr(BOX, "--output", str(number), *sets(*settings))
                estimate = 1e6 * float(re.search(r"memory\W+about (\S+) MB", result.stdout)[1])
                peak = Output(self.folder / str(number)).summary()["peak_memory"]
                self.assertAlmostEqual(estimate / peak, 1, delta=0.3)

    def test_a_factor_that_does_not_fit_is_given_up_with_a_warning(self):
        capped = ["sh", "-c", 'ulimit -d 1000000 && exec "$@"', "sh"]
        settings = [*WALLS, "mesh/subdivisions=180, 180", *method(2), "time/step=1e-6", "time/end=1e-6"]
        result = self.finish(self.start(BOX, "--output", "results", *sets(*settings), wrapper=capped), 0)
        self.assertIn("does without a direct factor for lack of memory", result.stdout + result.stderr)
        self.assertEqual(Output(self.folder / "results").summary()["preconditioner"], "multigrid")


if __name__ == "__main__":
    unittest.main()
