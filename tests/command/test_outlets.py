"""A density, circuits and tables at outlets, and the profiles of inlets."""

import cmath
import itertools
import math
import unittest

from flows import BOX, IN_3D, MULTIGRID, SLIP, STEADY, WALLS, condition, last, mesh_file, method, results, viscosity
from program import Output, ProgramTest, sets

DENSITY = "physical properties/density=1060"
MEASURED = "output/surfaces=right"


def inlet(rate, title="left", **keys):
    return condition(title, "velocity", **{"flow rate": rate}, **keys)


def circuit(title, resistance, compliance, distal, **keys):
    elements = {"resistance": resistance, "compliance": compliance, "distal resistance": distal}
    return condition(title, "outflow", **elements, **keys)


class Circuits(ProgramTest):
    def test_resistance_in_series_with_a_channel(self):
        channel = 12 * 1060 * 0.1 * 2
        flux = 800 / (channel + 4000)
        ends = [*condition("left", "pressure", pressure=900), *circuit("right", 1000, 1, 3000, pressure=100)]
        output = self.solve(BOX, *ends, *WALLS, DENSITY, STEADY, MEASURED, "output/forces=top", ranks=3)
        values = last(output, "flux_right", "mean_pressure_right", "force_top_x")
        self.assert_close(values, [flux, 100 + 4000 * flux, channel * flux / 2], 1e-6)

    def test_stored_pressure_has_the_order_of_the_scheme(self):
        outlet = circuit("right", 1.5, 0.05, 12, pressure="1 + t", **{"initial pressure": 5})
        # The ramp of the pressure outside lags by the circuit's time constant, 0.6.
        wanted = 3 + (2 - 0.6 + 24) + (5 - (1 - 0.6 + 24)) * math.exp(-1 / 0.6)
        for scheme, order in [("bdf1", 1), ("bdf2", 2), ("crank-nicolson", 2), ("bdf3", 3)]:
            settings = [*inlet(2), *outlet, *SLIP, DENSITY, MEASURED, f"time/scheme={scheme}", "time/end=1"]
            runs = (self.solve(BOX, *settings, f"time/step={step}") for step in (0.025, 0.0125))
            coarse, fine = (abs(last(output, "mean_pressure_right")[0] - wanted) for output in runs)
            self.assertAlmostEqual(math.log2(coarse / fine), order, delta=0.2, msg=scheme)

    def test_stiff_outlets_split_the_flow_in_few_more_iterations(self):
        stiff = [*circuit("left", 1e5, 1e-9, 9e5), *circuit("right", 3e5, 1e-9, 27e5)]
        solvers = [["solver/preconditioner=direct"], [MULTIGRID], ["solver/assemble convection=true"]]
        for shape, solver in itertools.product([[], IN_3D], solvers):
            with self.subTest(shape=shape, solver=solver):
                settings = [*shape, *solver, *inlet(1, "top"), *WALLS, "time/end=0.6", "solver/tolerance=1e-8"]
                plain = self.solve(BOX, *settings, *condition("left, right", "outflow"), ranks=2).column("iterations")
                output = self.solve(BOX, *settings, *stiff, ranks=2)
                self.assert_close(last(output, "flux_left", "flux_right"), [0.75, 0.25], 1e-4)
                self.assertLess(sum(output.column("iterations")), 1.6 * sum(plain))

    def test_stored_pressure_alone_drives_a_flow_and_resumes(self):
        ends = [*condition("left", "outflow"), *circuit("right", 1, 0.1, 5, **{"initial pressure": 2})]
        settings = [*ends, *WALLS, MEASURED, "time/scheme=bdf3"]
        self.solve(BOX, *settings, "checkpoint/at end=true", ranks=3)
        self.emapr(BOX, "--output", "results", "--resume", *sets(*settings, "time/end=0.6"))
        unbroken = self.solve(BOX, *settings, "time/end=0.6", output="unbroken")
        self.assertLess(last(unbroken, "flux_right")[0], -0.05)
        self.assert_close(results(Output(self.folder / "results")), results(unbroken), 1e-8)

    def test_resumed_run_may_gain_a_compliance_but_keeps_its_density(self):
        settings = [*inlet(1), *SLIP, MEASURED, *circuit("right", 0, 0, 100, pressure=1000)]
        self.solve(BOX, *settings, "checkpoint/at end=true")
        resume = [BOX, "--output", "results", "--resume", *sets(*settings, "time/end=0.5")]
        self.assert_one_message(self.emapr(*resume, *sets(DENSITY), status=2), "the density 1, and the case has 1060")
        self.emapr(*resume, *sets(*circuit("right", 0, 1, 100, **{"initial pressure": 1100})))
        self.assert_close(last(Output(self.folder / "results"), "mean_pressure_right"), [1100], 1e-6)

    def test_refusals(self):
        for settings, phrase in [
            (circuit("right", 1, 1, 0), "needs a 'distal resistance'"),
            (circuit("right", -1, 0, 0), "not negative"),
            (circuit("right", 1, 1, 1, pressure="y"), "t alone"),
            (condition("right", "slip", resistance=1), "takes no resistance"),
            (["physical properties/density=0"], "greater than 0"),
        ]:
            self.assert_one_message(self.emapr(BOX, *sets(*settings, *WALLS), status=2), phrase)


class Tables(ProgramTest):
    def test_pressures_repeat(self):
        (self.folder / "p.csv").write_text("time,pressure\n0,100\n0.2,300\n")
        outlet = condition("right", "pressure", pressure=self.folder / "p.csv", period=0.4)
        output = self.solve(BOX, *inlet(1), *outlet, *SLIP, DENSITY, MEASURED, "time/end=0.5")
        pressures = [float(row["mean_pressure_right"]) for row in output.rows()[1:]]
        self.assert_close(pressures, [200, 300, 200, 100, 200], 1e-5)

    def test_flow_file_enters_where_it_is_negative_and_repeats(self):
        settings = [*inlet(self.folder / "in.flow"), *condition("right", "outflow"), *WALLS, "time/end=0.5"]
        for counts in ["", "3 10\n"]:
            (self.folder / "in.flow").write_text(counts + "0 -1\n0.2 -3\n0.4 -1\n")
            self.assert_close(self.solve(BOX, *settings).column("flux_right"), [1, 2, 3, 2, 1, 2], 1e-9)
        (self.folder / "in.flow").write_text("0 1\n0.4 1\n")
        self.assertIn("fluid leaves here", self.emapr(BOX, "--validate", *sets(*settings)).stdout)


def bessel(order, z):
    return sum(
        (-1) ** k * (z / 2) ** (2 * k + order) / math.factorial(k) / math.factorial(k + order) for k in range(40)
    )


class Profiles(ProgramTest):
    def test_uniform(self):
        output = self.solve(
            BOX, *inlet(3, profile="uniform"), *condition("right", "outflow"), *WALLS, "output/probes=0, 0.5"
        )
        self.assert_close(last(output, "probe_1_u", "flux_right"), [3, 3], 1e-9)

    def test_womersley_pipe(self):
        (self.folder / "pipe.geo").write_text(
            'SetFactory("OpenCASCADE");\nDisk(1) = {0, 0, 0, 1};\nExtrude{0, 0, 0.3}{Surface{1}; Layers{1};}\n'
            'Mesh.MeshSizeMax = 0.3;\nPhysical Surface("in") = {1};\nPhysical Surface("out") = {3};\n'
        )
        settings = [*mesh_file(self.folder / "pipe.geo"), *inlet("sin(25*t)", "in", profile="womersley"), *WALLS]
        settings += [*condition("out", "pressure", pressure=0), viscosity(1), "time/step=0.02", "time/end=0.4"]
        output = self.solve(BOX, *settings, *method(3), "output/probes=0, 0, 0; 0.8, 0, 0", ranks=2)
        k = 5 * cmath.exp(0.75j * math.pi)
        mean = math.pi * (1 - 2 * bessel(1, k) / (k * bessel(0, k)))
        wanted = [((1 - bessel(0, k * r) / bessel(0, k)) / mean * cmath.exp(10j)).imag for r in (0, 0.8)]
        self.assert_close(last(output, "probe_1_w", "probe_2_w", "flux_out"), [*wanted, math.sin(10)], 1e-3)

    def test_womersley_resumes(self):
        settings = [*inlet("1 + sin(9*t)", profile="womersley"), *condition("right", "outflow"), *WALLS]
        self.solve(BOX, *settings, "checkpoint/at end=true", ranks=3)
        self.emapr(BOX, "--output", "results", "--resume", *sets(*settings, "time/end=0.6"))
        unbroken = self.solve(BOX, *settings, "time/end=0.6", output="unbroken")
        self.assert_close(results(Output(self.folder / "results")), results(unbroken), 1e-7)


if __name__ == "__main__":
    unittest.main()
