"""emapr-plot on spectra, modes, studies and signals that grow, and its logarithmic axes and formats."""

import contextlib
import io
import json
import math
import sys
import unittest
from unittest import mock

from flows import BOX, STEADY, condition
from program import CASES, EMAPR, ProgramTest, plot_package

with plot_package():
    import numpy
    from emapr_plot import command
    from emapr_plot.arguments import parse_arguments
    from emapr_plot.curves import Series, statistics_figure
    from emapr_plot.errors import PlotError
    from emapr_plot.fields import Fields
    from emapr_plot.findings import describe_findings
    from emapr_plot.growth import find_growth
    from emapr_plot.maps import choose_colours
    from emapr_plot.modes import mode_maps
    from emapr_plot.report import growths
    from emapr_plot.run import Run
    from emapr_plot.scales import make_logarithmic
    from emapr_plot.studies import read_study
    from emapr_plot.study_curves import study_figure

# With unequal steps, to about 100.
T = numpy.cumsum(numpy.random.default_rng(1).uniform(0.07, 0.13, 1000))
NOISE = numpy.random.default_rng(2).normal(size=len(T))
WAVE = numpy.sin(2 * T)


def saturating(rate):
    """The amplitude of Landau's equation, from 1e-5 to 1."""
    return 1 / numpy.sqrt(1 + 1e10 * numpy.exp(-2 * rate * T))


class Growths(unittest.TestCase):
    def test_rate_and_frequency(self):
        for name, values, rate, angular_frequency in [
            ("oscillating", 3 + 1e-4 * numpy.exp(0.05 * T) * WAVE, 0.05, 2),
            ("damped", 3 + numpy.exp(-0.3 * T) * WAVE, -0.3, 2),
            ("slightly moving level", 0.01 * T + numpy.exp(0.02 * T) * WAVE, 0.02, 2),
            ("slow", numpy.exp(0.002 * T) * WAVE, 0.002, 2),
            ("monotonic", 3 - 1e-4 * numpy.exp(0.08 * T), 0.08, 0),
            ("relaxing", 1 - numpy.exp(-T / 2), -0.5, 0),
            ("saturating", 1 + saturating(0.2), 0.2, 0),
            ("transient, then saturating", 1 + saturating(0.2) * WAVE + numpy.exp(-T) * numpy.cos(5 * T), 0.2, 2),
            ("noisy", 1e-3 * numpy.exp(0.07 * T) * WAVE + 1e-4 * NOISE, 0.07, 2),
            ("blown up", numpy.where(T < 90, numpy.exp(0.1 * T), math.inf), 0.1, 0),
        ]:
            with self.subTest(name):
                found = find_growth(T, values)
                self.assertAlmostEqual(found.rate / rate, 1, delta=5e-3)
                self.assertAlmostEqual(found.angular_frequency, angular_frequency, delta=1e-3)
                self.assertAlmostEqual(found.frequency, angular_frequency / math.tau, delta=1e-3)

    def test_the_span_leaves_out_transient_and_saturation(self):
        found = find_growth(T, saturating(0.2) * WAVE + numpy.exp(-T))
        self.assertGreater(found.start, 10)
        self.assertLess(found.end, 55)
        self.assertGreater(found.end - found.start, 15)

    def test_other_signals_do_not_grow(self):
        for name, values in {
            "constant": 0 * T + 1,
            "noise": NOISE,
            "random walk": NOISE.cumsum(),
            "smooth random walk": NOISE.cumsum().cumsum(),
            "ramp": T,
            "parabola": T**2,
            "power": T**6,
            "root": numpy.sqrt(T),
            "periodic": WAVE + numpy.cos(4 * T) / 3,
            "one slow period": numpy.sin(T / 16),
            "ramped amplitude": T * WAVE,
            "slightly ramped amplitude": (1 + T / 300) * WAVE,
            "settling amplitude": (1 - numpy.exp(-T / 10)) * WAVE,
            "beat": WAVE + numpy.sin(2.05 * T) / 2,
            "rounding": 1 + 1e-15 * numpy.exp(0.1 * T),
            "too fast for the rows": numpy.exp(0.05 * T) * numpy.sin(20 * T),
            "empty": T * math.nan,
        }.items():
            with self.subTest(name):
                self.assertIsNone(find_growth(T, values))

    def test_a_tiny_lift_is_noise_beside_the_drag(self):
        tiny = 1e-15 * numpy.exp(0.05 * T)
        table = {"time": T, "force_a_x": 0 * T + 3, "force_a_y": tiny, "probe_1_p": tiny}
        self.assertEqual(list(growths(table)), ["probe_1_p"])


class Pictures(ProgramTest):
    def plot(self, *arguments, is_saved=False):
        """The printed text and the figures by name. Saving takes most of the time."""
        figures, text = {}, io.StringIO()

        def keep(figure, _folder, name, _suffix):
            figures[name] = figure

        with (
            mock.patch.object(sys, "argv", [str(EMAPR.with_name("emapr-plot")), *map(str, arguments)]),
            mock.patch.object(command, "save_into", command.save_into if is_saved else keep),
            contextlib.redirect_stdout(text),
        ):
            command.plot(parse_arguments())
        return text.getvalue(), figures

    def results(self, name, summary=None, **tables):
        folder = self.folder / name
        folder.mkdir()
        (folder / "summary.json").write_text(json.dumps(summary or {"status": "running"}))
        for table, text in tables.items():
            (folder / f"{table}.csv").write_text("\n".join(text.split()) + "\n")
        return folder

    def legend(self, axes):
        return [text.get_text() for text in axes.get_legend().get_texts()]

    def paths(self, axes, style):
        return [line.get_xydata().tolist() for line in axes.lines if line.get_ls() == style and not line.get_gid()]

    def test_modes_of_a_channel_at_rest(self):
        """Between walls a unit apart, the slowest mode is u = sin(πy), and decays at the rate νπ²."""
        case = [*condition("default", "no slip"), *condition("left", "periodic", partner="right")]
        case += ["discretization/order=4", "output/field interval=1"]
        steady = self.solve(BOX, *case, STEADY, "stability/modes=2", "stability/adjoint=true", output="steady").path
        # A narrow window has few streamlines to follow.
        strip = ["--window", "0,2,0.2,0.3"]
        text, figures = self.plot(steady, "--only", "numbers", "--only", "spectrum", "--only", "modes", *strip)
        self.assertRegex(text, r"\n  1 +-0\.9869\d* +0 +0\n")
        names = ["velocity_real", "vorticity_real", "sensitivity", "adjoint_velocity_real"]
        self.assertCountEqual(figures, ["spectrum", *(f"mode-1-{name}" for name in names)])
        self.assertEqual(figures["mode-1-sensitivity"].axes[0].get_title("left"), "steady, mode 1, λ = −0.987")

        [(_, field)] = mode_maps([Fields(Run(steady))], 1, "velocity_x", window=(0, 1, 0, 0.5))
        shape = field.values[:, 100] / field.values[-1, 100]
        self.assertLess(numpy.abs(shape - numpy.sin(math.pi * field.raster.y)).max(), 0.01)
        # It has only one sign.
        colours = choose_colours([field])
        self.assertEqual((colours.name, colours.low), ("RdBu_r", -colours.high))

        _, figures = self.plot(steady, "--only", "modes", "--mode", "2", "--field", "pressure", *strip)
        self.assertEqual(list(figures), ["mode-2-pressure_real"])
        _, figures = self.plot(steady, "--only", "fields", "--field", "sensitivity", "--log", *strip)
        self.assertEqual(list(figures), ["mode-1-sensitivity"])
        with self.assertRaisesRegex(PlotError, "has no mode 7. Its modes are 1, 2"):
            self.plot(steady, "--only", "modes", "--mode", "7")
        with self.assertRaisesRegex(PlotError, "no field 'salt'. It has velocity_real"):
            self.plot(steady, "--only", "modes", "--field", "salt")

        in_time = ["initial conditions/velocity=sin(pi*y); 0", "time/step=0.02", "time/end=2"]
        decaying = self.solve(BOX, *case, *in_time, "output/field interval=never").path
        text, _ = self.plot(decaying, "--only", "numbers", "--column", "momentum_x")
        row = text.split("exponential")[1].splitlines()[1].split()
        self.assertAlmostEqual(float(row[1]), Run(steady).eigenvalues["growth_rate"][0], delta=1e-3)
        self.assertEqual(row[2:4], ["0", "0"])

    def test_convergence_study(self):
        exact = ["exact solution/velocity=sin(y); 0", "exact solution/pressure=0"]
        flow = [*condition("default", "velocity", velocity="sin(y); 0"), "physical properties/body force=0.1*sin(y); 0"]
        study = ["constants=n=2", "mesh/subdivisions=n,n", "study/vary=n", "study/values=2,4,8"]
        output = self.solve(BOX, STEADY, *exact, *flow, *study).path
        text, figures = self.plot(output, "--only", "numbers", "--only", "study")
        self.assertRegex(text, r"error_velocity_h1 +(2\.0|1\.9)\d\n")
        self.assertEqual(
            [axes.get_title("left") for axes in figures["study"].axes], ["pressure error", "velocity error"]
        )
        axes = figures["study"].axes[1]
        self.assertEqual((axes.get_xscale(), axes.get_yscale()), ("log", "log"))
        self.assertRegex(self.legend(axes)[0], r"^velocity_l2, rate (3\.0|2\.9)\d$")

    def test_a_study_of_the_order_keeps_it_linear(self):
        folder = self.results("a", study="run,k,order,error_a_l2,rate_error_a_l2 1,2,2,0.1, 2,3,3,0.05,0.69")
        [axes] = study_figure([read_study(Run(folder))]).axes
        self.assertEqual((axes.get_xscale(), axes.get_yscale(), self.legend(axes)), ("linear", "log", ["rate 0.69"]))

    def test_a_tiny_constant_gets_a_power_of_ten(self):
        figure = study_figure([read_study(Run(self.results("a", study="run,nu,goal 1,0.0001,1 2,0.0004,2")))])
        figure.draw_without_rendering()
        self.assertRegex(figure.axes[0].xaxis.get_offset_text().get_text(), r"10\^\{.6\}")

    def test_the_goal_has_its_error_bar(self):
        for name, value, estimate, printed in [
            ("coarse", 5.841632651290169, 3.256e-4, "5.84163 ± 3.3e-04"),
            ("fine", 5.841632651290169, 2e-10, "5.84163265129 ± 2.0e-10"),
            ("zero", 0, 0.5, "0.00 ± 5.0e-01"),
            ("unestimated", 2.5, None, "2.5"),
        ]:
            with self.subTest(name):
                folder = self.results(name, {"accuracy": {"value": value, "estimate": estimate}}, statistics="time 0")
                self.assertEqual(describe_findings(Run(folder)), f"\n\n  goal  {printed}")

    def test_onset(self):
        summary = {"onset": {"value": 40, "angular_frequency": 0.7}, "accuracy": {"value": 2.5}}
        summary["derivatives"] = {"U": -0.25}
        folder = self.results("a", summary, study="run,Re,growth_rate,goal 1,30,-2,1 2,50,2,4 3,45,1,2.5")
        text, figures = self.plot(folder, "--column", "goal")
        self.assertIn("onset at Re = 40, with the angular frequency 0.7", text)
        self.assertRegex(text, r"goal +2\.5\n  derivative by U +-0\.25\n")
        [axes] = figures["study"].axes
        self.assertEqual(self.paths(axes, "-"), [[[30, 1], [40, 2]]])
        self.assertEqual(self.paths(axes, "--"), [[[40, 2], [45, 2.5], [50, 4]]])
        self.assertEqual(self.legend(axes), ["stable", "unstable", "onset, Re = 40"])

    def test_a_running_study_with_a_fold(self):
        rows = "run,L,fold,growth_rate,heat,seconds 1,1,0,-2,1,7 2,2,0,-1,2,8 ,2.5,1,,3, 3,2,0,1,4,9"
        folder = self.results("a", study=rows)
        text, figures = self.plot(folder)
        self.assertIn("3 runs\n  fold at L = 2.5\n", text)
        self.assertEqual(list(figures), ["study"])
        _, heat = figures["study"].axes
        self.assertEqual(self.paths(heat, "-"), [[[1, 1], [2, 2], [2.5, 3]]])
        self.assertEqual(self.paths(heat, "--"), [[[2.5, 3], [2, 4]]])
        other = self.results("b", study="run,Re,heat 1,5,1")
        self.assertEqual(list(self.plot(folder, other)[1]), ["study-L", "study-Re"])
        with self.assertRaisesRegex(PlotError, "no column matches 'drag'.* heat"):
            self.plot(folder, "--column", "drag")

    def test_spectra_are_compared(self):
        head = "mode,growth_rate,angular_frequency,residual "
        first = self.results("a", {"mode_search": {"is_complete": False}}, eigenvalues=head + "1,0.1,2,0 2,-1,0,0")
        text, figures = self.plot(first, self.results("b", eigenvalues=head + "1,-0.2,3,0"))
        self.assertEqual(text.count("may have missed"), 1)
        [axes] = figures["spectrum"].axes
        self.assertEqual(self.paths(axes, "None"), [[[2, 0.1], [0, -1]], [[3, -0.2]]])
        self.assertEqual([label.get_text() for label in axes.texts], ["1", "2", "1"])

    def test_a_users_own_tables_are_left_alone(self):
        run = Run(self.results("a", study="running,notes x,y", eigenvalues="mode,value one,two"))
        self.assertEqual((run.study, run.eigenvalues), ({}, {}))

    def test_logarithmic_axes(self):
        table = {"time": numpy.arange(4.0), "a": numpy.array([0, -1e-3, 1, -10]), "b": numpy.zeros(4)}
        figure = statistics_figure([Series("run", table)])
        make_logarithmic(figure, x=True, y=True)
        signed, zero = figure.axes
        self.assertEqual((signed.get_xscale(), signed.get_yscale(), zero.get_yscale()), ("log", "log", "linear"))
        self.assertEqual(list(signed.lines[0].get_ydata()), [0, 1e-3, 1, 10])
        self.assertEqual(signed.get_title("right"), "magnitude")
        self.assertTrue(1e-4 < signed.get_ylim()[0] < 1e-3 and 0.5 < signed.get_xlim()[0] < 1)

    def test_formats(self):
        folder = self.results("a", study="run,Re,heat 1,5,1 2,50,100")
        [axes] = self.plot(folder, "--logy")[1]["study"].axes
        self.assertEqual((axes.get_xscale(), axes.get_yscale()), ("linear", "log"))
        text, _ = self.plot(folder, "--format", "pdf", is_saved=True)
        self.assertIn("study.pdf", text)
        self.assertEqual((folder / "plots" / "study.pdf").read_bytes()[:4], b"%PDF")
        self.plot(CASES / "odd-names.msh", "--format", "svg", "-o", folder, is_saved=True)
        self.assertIn(b"<svg", (folder / "odd-names-mesh.svg").read_bytes())


if __name__ == "__main__":
    unittest.main()
