"""emapr-plot, and its package: signals whose measures are known, unfinished files, and flows that are exact."""

import csv
import itertools
import json
import math
import subprocess
import sys
import unittest

from flows import BOX, IN_3D, WALLS
from program import CASES, REPOSITORY, TIMEOUT, ProgramTest, plot_package, sets

with plot_package():
    import numpy
    from emapr_plot.columns import statistics_panels
    from emapr_plot.curves import Series, line_figure, statistics_figure
    from emapr_plot.errors import PlotError
    from emapr_plot.fields import Fields, Grid
    from emapr_plot.maps import FieldMap, choose_colours, field_figure
    from emapr_plot.profiles import folded, load_references, profile_figure, wall_unit_figure
    from emapr_plot.raster import Raster
    from emapr_plot.references import read_reference
    from emapr_plot.report import oscillations
    from emapr_plot.run import Run, open_runs
    from emapr_plot.sections import Plane, cut
    from emapr_plot.signals import extremes, find_oscillation
    from emapr_plot.style import save
    from emapr_plot.tables import read_line, read_statistics

PLOT = REPOSITORY / "tools" / "emapr-plot"
FREQUENCY = 1.37
ODD_NAME = '_$\\a$, "b"/[c]_x'


def sample_times(periods, rows_per_period=40):
    """With unequal steps."""
    steps = numpy.random.default_rng(1).uniform(0.7, 1.3, int(periods * rows_per_period))
    return numpy.cumsum(steps) / rows_per_period / FREQUENCY


def wave(t, harmonic=1):
    return numpy.sin(2 * math.pi * harmonic * FREQUENCY * t)


class Signals(unittest.TestCase):
    def test_measures_leave_out_the_transient(self):
        t = sample_times(40)
        found = find_oscillation(t, 3 + 0.5 * wave(t) * numpy.tanh(t / 3) + 100 * numpy.exp(-20 * t))
        self.assertAlmostEqual(found.frequency / FREQUENCY, 1, delta=1e-5)
        self.assertAlmostEqual(found.mean, 3, delta=1e-5)
        self.assertAlmostEqual(found.minimum, 2.5, delta=2e-5)
        self.assertAlmostEqual(found.maximum, 3.5, delta=2e-5)
        self.assertGreater(found.start, 10)
        self.assertAlmostEqual((found.end - found.start) * FREQUENCY, found.periods, delta=1e-3)

    def test_frequency_is_the_fundamental(self):
        t, few = sample_times(12, 80), sample_times(20, 8)
        noise = numpy.random.default_rng(2).normal(size=len(t))
        for name, times, values in [
            ("strong harmonic", t, 0.3 * wave(t) + wave(t + 0.1, 2)),
            ("peaks that alternate a little", t, 0.005 * wave(t) + wave(t + 0.1, 2)),
            ("pulses", t, numpy.maximum(wave(t), 0)),
            ("slight noise", t, wave(t) + 1e-3 * noise),
            ("gaps", t, numpy.where(numpy.arange(len(t)) % 7 == 1, math.nan, wave(t))),
            ("few rows", few, wave(few)),
            ("three periods", t[:260], wave(t[:260])),
        ]:
            with self.subTest(name):
                self.assertAlmostEqual(find_oscillation(times, values).frequency / FREQUENCY, 1, delta=1e-4)

    def test_transients_and_noise_are_not_periodic(self):
        t = sample_times(30)
        noise = numpy.random.default_rng(3).normal(size=len(t))
        for name, values in {
            "constant": 0 * t + 1,
            "relaxing": 1 - numpy.exp(-t),
            "slowly damped": wave(t) * numpy.exp(-0.002 * t),
            "slowly growing": wave(t) * numpy.exp(0.002 * t),
            "died away": 1 + wave(t) * numpy.exp(-2 * t),
            "drifting": wave(t) + 0.005 * t,
            "chirp": wave(t + 0.002 * t**2),
            "two frequencies": wave(t) + wave(t, math.sqrt(2)) / 2,
            "two periods": wave(t / 14),
            "noise": noise,
            "random walk": noise.cumsum(),
            "rounding": 1 + 1e-13 * wave(t),
            "blown up": numpy.append(wave(t[1:]), math.inf),
        }.items():
            with self.subTest(name):
                self.assertIsNone(find_oscillation(t, values))

    def test_a_tiny_lift_is_noise_beside_the_drag(self):
        t = sample_times(6)
        table = {"time": t, "force_a_x": 3 + wave(t), "force_a_y": 1e-12 * wave(t), "probe_1_p": 1e-12 * wave(t)}
        self.assertEqual(list(oscillations(table)), ["force_a_x", "probe_1_p"])

    def test_the_momentum_of_a_closed_box_is_noise(self):
        t = sample_times(6)
        table = {"time": t, "kinetic_energy": 2 + wave(t), "momentum_x": 1e-15 * wave(t)}
        self.assertEqual(list(oscillations(table, {"mesh": {"volume": 2, "dimension": 2}})), ["kinetic_energy"])

    def test_extremes_lie_between_rows(self):
        t = numpy.linspace(0, 2, 8)
        (low_time, low), (high_time, high) = extremes(t, t**3 - 3 * t, end=1.9)
        numpy.testing.assert_allclose([low_time, low, high_time, high], [1, -2, 1.9, 1.159], atol=1e-12)


class PlotTest(ProgramTest):
    def write(self, name, rows, tail=""):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("w", newline="", encoding="utf-8") as file:
            csv.writer(file, lineterminator="\n").writerows(rows)
            file.write(tail)
        return path

    def plot(self, *arguments, status=0, python=()):
        command = [sys.executable, "-B", *python, PLOT, *arguments]
        result = subprocess.run(command, cwd=self.folder, capture_output=True, encoding="utf-8", timeout=TIMEOUT)
        self.assertEqual(result.returncode, status, result.stdout + result.stderr)
        return result

    def assert_pictures(self, folder, *names):
        paths = list((self.folder / folder).iterdir())
        self.assertCountEqual([path.name for path in paths], [f"{name}.png" for name in names])
        for path in paths:
            self.assertEqual(path.read_bytes()[:4], b"\x89PNG")


class Tables(PlotTest):
    def test_a_half_written_row_is_left_out(self):
        table = read_statistics(self.write("s.csv", [["time", ODD_NAME], [0, ""], [1, 2]], tail="2,3.1"))
        numpy.testing.assert_array_equal(table[ODD_NAME], [math.nan, 2])
        self.assertEqual(read_statistics(self.write("s.csv", [], tail="step,ti")), {})

    def test_a_steady_run_keeps_its_solution(self):
        table = read_statistics(self.write("s.csv", [["time", "a"], [0, 1], [0, 2]]))
        self.assertEqual(list(table["a"]), [2])

    def test_a_damaged_row_is_named(self):
        with self.assertRaisesRegex(PlotError, "s.csv', line 3"):
            read_statistics(self.write("s.csv", [["time", "a"], [0, 1], [1, "one"], [2, 3]]))

    def test_a_line_gives_its_last_complete_block(self):
        rows = [[step, step / 10, s, s, 0, step + s] for step in range(3) for s in range(3)]
        table = read_line(self.write("l.csv", [["step", "time", "distance", "x", "y", "u"], *rows[:-1]]))
        self.assertEqual(list(table["u"]), [1, 2, 3])
        (axes,) = line_figure([Series("run", table)], 1).axes
        self.assertEqual(axes.get_xlabel(), "x")

    def test_columns_share_panels(self):
        columns = ["time", "heat", "flux_in_x", "heat_flux_top", "force_a_x_y", "force_b_y", "probe_2_temperature"]
        self.assertEqual(
            {panel.title: list(panel.curves.values()) for panel in statistics_panels(columns)},
            {
                "force y": ["a_x", "b"],
                "temperature at probes": ["probe 2"],
                "outward flux": ["in_x"],
                "outward heat flux": ["top"],
                "heat": [""],
            },
        )

    def test_surfaces_and_scalars_share_panels(self):
        columns = ["a_total", "a_b_min", "a_b_max", "a_b_flux_in", "a_b_flux_out_x", "error_a_l2"]
        for surface in ["in", "out_x"]:
            columns += [f"{name}_{surface}" for name in ["mean_pressure", "bulk_a", "bulk_a_b", "spread_c"]]
        shared = ["mean pressure", "bulk a", "bulk a b", "spread of c", "outward a b flux"]
        self.assertEqual(
            {panel.title: list(panel.curves.values()) for panel in statistics_panels(columns)},
            {title: ["in", "out_x"] for title in shared}
            | {"range of a b": ["min", "max"], "a total": [""], "a error": [""]},
        )

    def test_runs_of_one_name_are_told_apart(self):
        folders = [self.write(f"{name}/run/statistics.csv", []).parent for name in "ab"]
        self.assertEqual([run.label for run in open_runs(folders)], ["a/run", "b/run"])

    def test_the_numbers_along_a_line_do_not_overlap(self):
        for start, length in [(0, 4e-4), (0, 0.02), (0, 1), (0, 8e5), (5e6, 2), (5e6, 2e4), (1, 4e-4)]:
            with self.subTest(start=start, length=length):
                x = numpy.linspace(start, start + length, 5)
                figure = line_figure([Series("run", {"time": 0 * x, "x": x, "y": 0 * x, "u": x, "v": x, "p": x})], 1)
                figure.draw_without_rendering()
                boxes = [text.get_window_extent() for text in figure.axes[0].get_xticklabels()]
                self.assertFalse(any(a.overlaps(b) for a, b in itertools.pairwise(boxes)))

    def test_steady_and_blown_up_runs_are_drawn(self):
        steady = Series("steady", {"time": numpy.zeros(1), "a": numpy.array([2.0])})
        failed = Series("failed", {"time": numpy.arange(4.0), "a": numpy.array([1, 1e9, 1e308, math.inf])}, 1)
        bars, curves = statistics_figure([steady]), statistics_figure([steady, failed])
        self.assertEqual([bar.get_width() for bar in bars.axes[0].patches], [2])
        self.assertEqual([list(line.get_ydata()[:2]) for line in curves.axes[0].lines], [[2, 2], [1, 1e9]])
        save(bars, self.folder / "bars.png")
        save(curves, self.folder / "curves.png")
        self.assert_pictures(".", "bars", "curves")


class Command(PlotTest):
    def test_periodic_signal_with_odd_names(self):
        rows = [[t, 2 + wave(t), t] for t in sample_times(5)]
        self.write("$a$/statistics.csv", [["time", f"flux_{ODD_NAME}", "flux_b"], *rows], tail="9,")
        result = self.plot("$a$")
        self.assertEqual(result.stderr, "")
        (row,) = (line for line in result.stdout.splitlines() if ODD_NAME in line)
        self.assert_close([float(word) for word in row.split(ODD_NAME)[1].split()[:4]], [2, 1, 3, FREQUENCY], 1e-4)
        self.assert_pictures("$a$/plots", "statistics")

    def test_a_run_that_failed_before_its_first_row(self):
        self.write("run/summary.json", [], tail=json.dumps({"status": "failed", "message": "It diverged."}))
        result = self.plot("run")
        self.assertIn("run: failed, no statistics yet\n  It diverged.", result.stdout)
        self.assertIn("nothing to draw", result.stderr)

    def test_comparison(self):
        self.solve(CASES / "lid.prm", output="a")
        self.solve(CASES / "lid.prm", "time/end=0.5", "output/field interval=never", output="b")
        result = self.plot("a", "b", "--column", "*energy", "--field", "velocity_x", "--range", "-1e-1", "1")
        self.assertIn("b: done, t = 0.5", result.stdout)
        self.assertNotIn("enstrophy", result.stdout)
        self.assertIn("'b' has no field files", result.stderr)
        self.assert_pictures("plots", "statistics", "velocity_x")

    def test_a_force_that_is_not_periodic_gets_its_mean(self):
        # The rows' own average is 4.67.
        self.write("run/statistics.csv", [["time", "force_a_x"], [0, 100], [1, 2], [2, 2], [3, ""], [5, 10]])
        result = self.plot("run", "--only", "numbers", "--from", "0.5")
        self.assertRegex(result.stdout, r"last value +mean from t = 1\n +force_a_x +10 +5\n")

    def test_time_and_window(self):
        self.solve(CASES / "lid.prm", "output/field interval=0.2", output="run")
        fields = Fields(Run(self.folder / "run"), 0.43)
        self.assert_close([fields.solution.time, fields.walls.time], [0.4, 0.4], 1e-9)
        self.assertAlmostEqual(Fields(fields.run, 1.05).solution.time, 1)
        options = ["run", "--only", "fields", "--field", "pressure"]
        result = self.plot(*options, "--time", "0.57", "--window", "-.5,0.5,-1e-1,0.5")
        self.assertIn("took the fields at t = 0.6,", result.stderr)
        self.assert_pictures("run/plots", "pressure")
        self.assertIn("goes from t = 0 to 1.", self.plot(*options, "--time", "2", status=2).stderr)
        self.assertIn("x from 0 to 1", self.plot(*options, "--window", "-2,-1,0,1", status=2).stderr)

    def test_mistakes(self):
        self.write("run/statistics.csv", [["time", "a"], [0, 1], [1, 2]])
        for arguments, phrase in [
            (["absent"], "'absent' does not exist"),
            (["."], "Did you mean 'run'?"),
            (["run", "--column", "b"], "The columns are time, a."),
            (["run", "--plane", "w=1"], "'w=1' is not a plane"),
            (["run", "--window", "-1,1,0"], "'-1,1,0' is not a window"),
            (["run", "--window", "0,0,1,1"], "X0 below X1"),
            (["run", "--output", "run/statistics.csv/x"], "cannot write"),
        ]:
            with self.subTest(arguments):
                self.assertIn(phrase, self.plot(*arguments, status=2).stderr)
        self.assertFalse((self.folder / "run" / "plots").exists())

    def test_missing_libraries_are_named(self):
        self.assert_one_message(self.plot("run", status=2, python=["-S", "-E"]), "python3-numpy", "tools/install plot")


class Profiles(PlotTest):
    KNOWN = ("y", "y_plus", "u_plus", "uv_plus")

    def text(self, content, encoding="utf-8"):
        path = self.folder / "dns.dat"
        path.write_bytes(content.encode(encoding))
        return path

    def channel(self, name="run", axis="y"):
        """Between walls at -1 and 1, with a friction velocity and a viscosity of 1."""
        names = ["step", "time", "duration", axis, "mean_u", "friction_velocity", "y_plus", "u_plus", "uv_plus"]
        rows = [[1, 3, 2, y, 1 - y * y, 1, 1 - abs(y), 1 - y * y, y] for y in (-0.9, -0.5, -0.2, 0.1, 0.5, 0.9)]
        self.write(f"{name}/statistics.csv", [["time", "a"], [0, 1]])
        return Run(self.write(f"{name}/profiles.csv", [names, *rows]).parent)

    def test_poiseuille_flow_with_a_dye(self):
        case = self.folder / "case.prm"
        case.write_text("""
            subsection mesh
              set lower corner = 0, -1
              set upper corner = 1, 1
              set subdivisions = 3, 4
            end
            subsection physical properties
              set kinematic viscosity = 0.03
              set mean velocity = 1, 0
            end
            subsection scalars
              subsection dye
                set diffusivity = 1
              end
            end
            subsection boundary conditions
              subsection left
                set type = periodic
                set partner = right
              end
              subsection default
                set type = no slip
                set dye = y
              end
            end
            """)
        run = Run(self.solve(case, "time/scheme=steady", "output/profiles=y").path)
        series = [Series("run", run.profiles)]
        titles = [axes.get_title() or axes.get_title("left") for axes in profile_figure(series).axes]
        self.assertLessEqual({"mean velocity", "mean dye", "turbulent dye flux", "dye variance"}, set(titles))

        references = load_references([str(self.text("y+ U+\n0 0\n5 3.75\n10 5\n"))], series)
        axes = wall_unit_figure(series, references).axes[0]
        self.assertEqual(axes.get_xscale(), "log")
        # The friction velocity is 0.3, so the middle is at y+ = 10.
        y, u = axes.lines[0].get_data()
        numpy.testing.assert_allclose(u, y - y**2 / 20, atol=1e-6)
        self.assertEqual(axes.lines[2].get_xydata().tolist(), [[5, 3.75], [10, 5]])

        result = self.plot("results", "--only", "profiles", "--reference", "dns.dat:y_plus=1,u_plus=2")
        self.assertEqual(result.stderr, "")
        self.assert_pictures("results/plots", "profiles", "profiles-wall-units")

    def test_the_upper_half_is_mirrored(self):
        table = self.channel().profiles
        numpy.testing.assert_allclose(folded(table)["y_plus"], [0.1, 0.5, 0.8, math.nan, 0.1, 0.5, 0.9])
        numpy.testing.assert_allclose(folded(table)["uv_plus"], [-0.9, -0.5, -0.2, math.nan, -0.9, -0.5, -0.1])
        for rows in [slice(3), slice(3, 6)]:
            one_wall = folded({name: values[rows] for name, values in table.items()})
            self.assertLess(numpy.nanmax(one_wall["uv_plus"]), 0)

    def test_without_a_wall_there_are_no_wall_units(self):
        table = {name: values for name, values in self.channel().profiles.items() if "plus" not in name}
        self.assertIsNone(wall_unit_figure([Series("run", table)]))

    def test_forms_of_a_reference(self):
        for content, encoding in [
            ("y_plus,u_plus\n1,2.5\n3,4", "utf-8-sig"),
            ('"y+", "U+"\r\n# in wall units\r\n1, 2.5\r\n\r\n3, 4\r\n', "utf-16"),
            ("% Jiménez, 2008\n%  y^+  U^+\n% ---- ----\n 1.0D0\t2.5 % first\n 3 4e0\n% end\n", "latin-1"),
            ("y+;u+\n1;2,5\n3;4\n;\n", "utf-8"),
        ]:
            with self.subTest(content):
                table = read_reference(self.text(content, encoding), self.KNOWN).table
                self.assertEqual({name: list(table[name]) for name in table}, {"y_plus": [1, 3], "u_plus": [2.5, 4]})

    def test_bad_references(self):
        series = [Series("run", self.channel().profiles)]
        for content, columns, phrase in [
            ("# nothing\n", "", "no rows of numbers"),
            ("PK\0\0", "", "is not text"),
            ("y+ u+\n1 2\n3\n", "", "line 3: it has 1 values for 2 columns"),
            ("y+ u+\n1 two\n", "", "line 2: 'two' is not a number"),
            ("1 2\n", "", "no header that names its 2 columns"),
            ("y+ u+ U+\n1 2 3\n", "", "two columns for u_plus"),
            ("y u+\n1 2\n", "", "gives only y, u_plus"),
            ("y+,u+\n1,\n", "", "no row with both"),
            ("1 2\n", ":y_plus=1,u_plus=3", "cannot be column 3"),
            ("1 2\n", ":y_plus=0", "counted from 1"),
            ("1 2\n", ":y=1,speed=2", "'speed', which is no profile"),
            ("1 2\n", ".absent", "cannot read the reference"),
        ]:
            with self.subTest(phrase), self.assertRaisesRegex(PlotError, phrase):
                load_references([f"{self.text(content)}{columns}"], series)

    def test_comparison_and_mistakes(self):
        self.channel("a"), self.channel("b"), self.channel("turned", "x")
        self.text("y mean_u p\n0 1 2\n")
        self.assertIn("not drawn: p.", self.plot("a", "b", "--only", "profiles", "--reference", "dns.dat").stderr)
        self.assert_pictures("plots", "profiles", "profiles-wall-units")
        self.assertIn("along x in 'turned'", self.plot("a", "turned", status=2).stderr)
        # A file of the user's own is passed over.
        self.write("a/profiles.csv", [["height", "remark"], [1, "good"]])
        self.assertIn("Set 'output/profiles'", self.plot("a", "--reference", "dns.dat", status=2).stderr)
        self.assertFalse((self.folder / "a" / "plots").exists())


class FieldFiles(PlotTest):
    def solve_exactly(self, dimension, velocity, *settings):
        """One short step of a velocity that the element holds, in a box of sides 2, 1 and 1."""
        case = self.folder / "case.prm"
        case.write_text(f"""
            subsection mesh
              set lower corner = {", ".join("000"[:dimension])}
              set upper corner = {", ".join("211"[:dimension])}
              set subdivisions = {", ".join("322"[:dimension])}
            end
            subsection physical properties
              set kinematic viscosity = 1
            end
            subsection initial conditions
              set velocity = {velocity}
            end
            subsection boundary conditions
              subsection default
                set type = velocity
                set velocity = {velocity}
              end
            end
            subsection time
              set step = 1e-8
              set end = 1e-8
            end
            """)
        return Run(self.solve(case, *settings).path)

    def test_slices_are_exact(self):
        grid = Fields(self.solve_exactly(3, "y^2; z^2; x^2")).solution
        # Through cells, along their faces, and on two sides of the box.
        for plane in [Plane("x", 0.3), Plane("y", 0.8), Plane("z"), Plane("z", 0), Plane("x", 2)]:
            with self.subTest(plane):
                section = cut(grid, plane)
                raster = Raster(section, 2000)
                points = numpy.full((len(raster.y), len(raster.x), 3), float(section.plane.position))
                points[..., plane.tangents] = numpy.stack(numpy.meshgrid(raster.x, raster.y), axis=-1)
                numpy.testing.assert_allclose(raster.sample("velocity"), points[..., [1, 2, 0]] ** 2, atol=1e-5)
                perimeter = numpy.linalg.norm(numpy.diff(section.outline(), axis=1), axis=2).sum()
                self.assertAlmostEqual(perimeter, 4 if plane.axis == "x" else 6, delta=1e-5)
        with self.assertRaisesRegex(PlotError, "z is from 0 to 1"):
            cut(grid, Plane("z", 1.1))

    def test_linear_cells_and_colours(self):
        grid = Fields(self.solve_exactly(2, "2*y - 0.5; 0", "discretization/order=1")).solution
        u = FieldMap(grid, "velocity_x", pixels=20000)
        numpy.testing.assert_allclose(u.values - 2 * u.raster.y[:, None], -0.5, atol=1e-5)
        colours = choose_colours([u])
        self.assert_close([colours.low, colours.high], [-1.49, 1.49], 1e-5)

    def test_lines_averages_and_walls(self):
        for dimension, velocity, line in [(2, "3*y; 0", "1, 0, 1, 1, 5"), (3, "3*y; 0; 0", "1, 0, 0.4, 1, 1, 0.4, 5")]:
            with self.subTest(dimension):
                run = self.solve_exactly(dimension, velocity, f"output/lines={line}", "output/average from=0")
                numpy.testing.assert_allclose(run.lines[1]["mean_u"], numpy.linspace(0, 3, 5), atol=1e-5)
                self.assertEqual({axes.get_xlabel() for axes in line_figure([Series("", run.lines[1])], 1).axes}, {"y"})

                fields = Fields(run)
                mean = FieldMap(fields.find("mean_velocity"), "mean_velocity", pixels=2000)
                numpy.testing.assert_allclose(mean.values - 3 * mean.raster.y[:, None], 0, atol=1e-5)
                shear = FieldMap(fields.find("wall_shear_stress"), "wall_shear_stress", pixels=2000)
                self.assertAlmostEqual(numpy.nanmax(shear.values), 3, delta=1e-4)
                (axes, _) = field_figure([("run", shear)]).axes
                self.assertEqual(axes.get_title(), "run, t = 1e-08" + ", z ≤ 0.5" * (dimension == 3))

    def test_a_window_gets_all_the_pixels(self):
        for dimension, velocity in [(2, "y^2; x^2"), (3, "y^2; x^2; 0")]:
            with self.subTest(dimension):
                fields = Fields(self.solve_exactly(dimension, velocity))
                u = FieldMap(fields.solution, "velocity_x", pixels=2000, window=(0.6, 0.7, -1, 0.1))
                numpy.testing.assert_allclose(u.extent, [0.6, 0.7, 0, 0.1], atol=1e-9)
                self.assertGreaterEqual(u.values.size, 2000)
                numpy.testing.assert_allclose(u.values - u.raster.y[:, None] ** 2, 0, atol=1e-5)

                # On the wall y = 0, the shear stress is 2x.
                shear = FieldMap(fields.walls, "wall_shear_stress", Plane("z", 0.5), 20000, (0.6, 0.7, -1, 0.1))
                self.assertGreaterEqual(shear.values.size, 2000)
                self.assertAlmostEqual(numpy.nanmax(shear.values), 1.4, delta=0.02)
                with self.assertRaisesRegex(PlotError, "holds nothing to draw"):
                    FieldMap(fields.walls, "wall_shear_stress", window=(3, 4, 0, 1))

    def test_the_mean_wall_shear_stress_has_two_names(self):
        fields = Fields(self.solve_exactly(2, "3*y; 0", "output/average from=0"))
        for name in ["mean_wall_shear_stress", "wall_mean_wall_shear_stress", "mean_wall_shear_stress_x"]:
            self.assertAlmostEqual(FieldMap(fields.find(name), name).values.max(), 3, delta=1e-4)

    def test_a_wall_array_goes_by_its_own_name_unless_the_volume_has_it(self):
        fields = Fields(self.solve_exactly(2, "3*y; 0", "output/average from=0"))
        for name in ["oscillatory_shear_index", "wall_oscillatory_shear_index", "wall_pressure"]:
            self.assertEqual(FieldMap(fields.find(name), name).grid.n_corners, 2)
        self.assertIs(fields.find("pressure"), fields.solution)

    def test_an_undershoot_keeps_the_sequential_scale(self):
        points = numpy.array([[0.0, 0, 0], [1, 0, 0], [0, 1, 0], [1, 1, 0]])
        for name, least, scale in [("dye", -0.08, "viridis"), ("dye", -0.5, "RdBu_r"), ("vorticity", -0.08, "RdBu_r")]:
            grid = Grid(points, numpy.array([[0, 1, 2], [1, 3, 2]]), 3, {name: numpy.array([least, 1.09] * 2)}, 0)
            colours = choose_colours([FieldMap(grid, name, pixels=10000)])
            self.assertEqual(colours.name, scale)
            self.assertAlmostEqual(colours.low, least if scale == "viridis" else -1.09, delta=0.02)

    def test_the_middle_is_rounded_to_the_size_of_the_domain(self):
        for size, middle, place in [(1, 4.08292e-6, "z = 0"), (1, -4e-6, "z = 0"), (1e-5, 4e-6, "z = 4e-06")]:
            points = size * numpy.array([[0, 0, -0.5], [1, 0, -0.5], [0, 1, -0.5], [0, 0, 0.5]]) + [0, 0, middle]
            grid = Grid(points, numpy.arange(4)[None], 4, {"a": numpy.ones(4)}, 0)
            self.assertEqual(FieldMap(grid, "a", pixels=100).place, place)
            self.assertEqual(FieldMap(grid, "a", Plane("z", 1e-6), pixels=100).place, "z = 1e-06")

    def test_streamlines_need_a_flow_within_the_plane(self):
        points = numpy.array([[0.0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1]])
        for share, is_drawn in [(3e-4, False), (2e-3, False), (0.01, True), (0.03, True)]:
            with self.subTest(share):
                grid = Grid(points, numpy.arange(4)[None], 4, {"velocity": numpy.tile([1, share, 0], (4, 1))}, 0)
                axes, _ = field_figure([("run", FieldMap(grid, "velocity", Plane("x"), 100))]).axes
                self.assertEqual(bool(axes.patches), is_drawn)

    def test_both_axes_of_a_map_have_one_power_of_ten(self):
        for size, power in [(1e-4, r"10\^\{.6\}"), (1, "^$"), (6e5, r"10\^\{6\}")]:
            with self.subTest(size):
                points = size * numpy.array([[0, 0, 0], [2, 0, 0], [0, 0.9, 0]])
                grid = Grid(points, numpy.arange(3)[None], 3, {"a": numpy.ones(3)}, 0)
                figure = field_figure([("run", FieldMap(grid, "a", pixels=100))])
                figure.draw_without_rendering()
                for axis in (figure.axes[0].xaxis, figure.axes[0].yaxis):
                    self.assertRegex(axis.get_offset_text().get_text(), power)

    def test_temperature(self):
        heat = ["physical properties/thermal diffusivity=0", "initial conditions/temperature=y^2 - 0.5"]
        run = self.solve_exactly(2, "y; 0", *heat, "output/lines=1, 0, 1, 1, 3", "output/average from=0")
        for name in ["temperature", "mean_temperature"]:
            self.assert_close(run.lines[1][name], [-0.5, -0.25, 0.5], 1e-9)
            field = FieldMap(Fields(run).find(name), name, pixels=2000)
            numpy.testing.assert_allclose(field.values - field.raster.y[:, None] ** 2, -0.5, atol=1e-5)
            self.assertEqual(choose_colours([field]).name, "inferno")
        self.assertIn("temperature.png", self.plot("results", "--only", "fields").stdout)

    def test_map_coordinates_and_a_high_level(self):
        box = ["mesh/lower corner=5e6, 5e6, 5e6", "mesh/upper corner=5000002, 5000001, 5000001"]
        heat = ["physical properties/thermal diffusivity=0", "initial conditions/temperature=1e6 + 0.1*(z - 5e6)"]
        self.solve(BOX, *IN_3D, *box, *WALLS, *heat, "time/end=0.1", "output/field interval=1")
        field = FieldMap(Fields(Run(self.folder / "results")).solution, "temperature", Plane("y", 5000000.3), 2000)
        self.assertEqual(field.place, "y = 5000000.3")
        self.assertTrue(field.raster.is_inside.all())
        numpy.testing.assert_allclose(field.values - 0.1 * (field.raster.y[:, None] - 5e6) - 1e6, 0, atol=1e-4)
        colours = choose_colours([field])
        self.assertAlmostEqual(colours.high - colours.low, 0.1, delta=0.01)

    def test_folder_of_the_first_release_opens_by_a_string(self):
        folder = str(CASES / "folders" / "0.1.0")
        grid = Fields(Run(folder)).solution
        # Its files have a piece for each of two ranks.
        self.assertEqual((len(grid.cells), grid.time), (8, 0.25))
        self.assertEqual(open_runs([folder])[0].label, "0.1.0")
        self.assertEqual(len(read_statistics(folder + "/statistics.csv")["time"]), 6)
        self.assertEqual(len(read_line(folder + "/lines/line-1.csv")["u"]), 3)
        save(field_figure([("", FieldMap(grid, "pressure", pixels=100))]), str(self.folder / "plots" / "p.png"))
        self.assert_pictures("plots", "p")

    def test_columns_that_begin_or_end_within_the_run(self):
        for probes, end in [("0.3, 0.6", 1.5), ("0.5, 0.5", 3)]:
            settings = sets(f"output/probes={probes}", f"time/end={end}")
            self.emapr(CASES / "stirred.prm", "--output", "results", "--resume", *settings)
        result = self.plot("results", "--only", "statistics", "--only", "numbers", "--from", "0.5", "--column", "pro*")
        self.assertEqual(result.stderr, "")
        self.assertIn("probe_2_u", result.stdout)
        self.assert_pictures("results/plots", "statistics")

    def test_an_unfinished_file_gives_way_to_the_one_before(self):
        run = self.solve_exactly(2, "y; 0")
        last = run.field_files()[-1].path
        last.write_bytes(last.read_bytes()[:500])
        result = self.plot("results", "--only", "fields")
        self.assertIn("is not complete", result.stderr)
        # Step 0 has no pressure.
        self.assert_pictures("results/plots", "velocity", "vorticity")
        with self.assertRaisesRegex(PlotError, "no field 'speed'. It has velocity"):
            Fields(run).find("speed")


if __name__ == "__main__":
    unittest.main()
