"""Forces, torques and probes, against exact flows and the balance of momentum."""

import unittest

from flows import (
    BOX,
    IN_3D,
    SLIP,
    STEADY,
    WALLS,
    condition,
    force,
    last,
    method,
    periodic,
    starting_from,
)
from program import ProgramTest, sets

POISEUILLE = [
    *condition("left", "velocity", velocity="4*y*(1 - y); 0"),
    *condition("right", "outflow"),
    *WALLS,
    STEADY,
]


def load(output, wall, dimension=2):
    forces = [f"force_{wall}_{axis}" for axis in "xyz"[:dimension]]
    return last(output, *forces, *(f"torque_{wall}_{axis}" for axis in ("z" if dimension == 2 else "xyz")))


class Forces(ProgramTest):
    def test_true_pressure_in_every_form(self):
        # These elements hold p ± ½|u|² or do not feel it.
        for discretization in [method(4, "reconstructed rotational"), method(2, "emac", "scott-vogelius")]:
            with self.subTest(discretization=discretization):
                output = self.solve(BOX, *POISEUILLE, *discretization, "output/forces=bottom, left")
                self.assert_close(load(output, "bottom"), [0.8, -1.6, -16 / 15], 1e-9)
                self.assert_close(load(output, "left"), [-1.6, 0, 0.8], 1e-9)

    def test_walls_take_the_momentum_that_the_fluid_loses(self):
        for discretization in [method(1), method(2, "emac")]:
            with self.subTest(discretization=discretization):
                output = self.solve(
                    BOX,
                    *periodic("x"),
                    *WALLS,
                    *discretization,
                    force("1; -2"),
                    "initial conditions/velocity=y + sin(pi*x)*cos(pi*y); -cos(pi*x)*sin(pi*y)",
                    "time/scheme=bdf1",
                    "output/forces=bottom, top",
                )
                for axis, push in [("x", 2), ("y", -4)]:
                    *_, before, after = output.column(f"momentum_{axis}")
                    taken = sum(last(output, f"force_bottom_{axis}", f"force_top_{axis}"))
                    self.assertAlmostEqual(taken, push - (after - before) / 0.1, delta=1e-9)

    def test_crank_nicolson_reports_the_time_of_the_row(self):
        # u = (1 + t) y in a periodic channel. Rows are rare, and the steps unequal.
        output = self.solve(
            BOX,
            *IN_3D,
            *periodic("xz"),
            *condition("top", "velocity", velocity="1 + t; 0; 0"),
            *WALLS,
            *starting_from("(1 + t)*y; 0; 0"),
            force("y; -t; 0"),
            "time/scheme=crank-nicolson",
            "time/max cfl=0.2",
            "time/end=1",
            "output/statistics interval=0.4",
            "output/forces=top",
            "output/probes=1, 0.25, 0.5",
            ranks=3,
        )
        for row in output.rows()[1:]:
            t = float(row["time"])
            self.assert_close([float(row["force_top_x"]), float(row["probe_1_p"])], [-0.2 * (1 + t), t / 4], 1e-8)
        # The force (-0.4, -1, 0) acts at the middle of the wall, (1, 1, 0.5).
        self.assert_close(load(output, "top", 3), [-0.4, -1, 0, 0.5, -0.2, -0.6], 1e-8)

    def test_rigid_rotation_has_no_shear(self):
        flow = "-y; x"
        output = self.solve(
            BOX, *condition("default", "velocity", velocity=flow), force("-x; -y"), STEADY, "output/forces=top"
        )
        self.assert_close(load(output, "top"), [0, 0, 0], 1e-9)

    def test_hydrostatic_load_on_slip_walls(self):
        output = self.solve(
            BOX, *condition("top", "pressure", pressure=0), *SLIP, force("0; -6"), "output/forces=bottom, right"
        )
        self.assert_close(load(output, "bottom") + load(output, "right"), [0, -12, -12, 3, 0, -1], 1e-9)


class Probes(ProgramTest):
    def test_vertices_edges_and_just_outside(self):
        points = [(0.7, 0.2), (1, 1 / 3), (0.25, 1 / 6), (0, 0), (2.01, 0.5), (0.3, -0.01)]
        probes = "; ".join(f"{x}, {y}" for x, y in points)
        output = self.solve(BOX, *POISEUILLE, f"output/probes={probes}", ranks=3)
        for n, (x, y) in enumerate(points, 1):
            values = last(output, f"probe_{n}_u", f"probe_{n}_v", f"probe_{n}_p")
            self.assert_close(values, [4 * y * (1 - y), 0, 0.8 * (2 - x)], 1e-9)

    def test_refusals(self):
        for setting, phrase in [
            ("probes=1, 0.5; 2.05, 0.5", "probe 2 at (2.05, 0.5) is outside"),
            ("probes=1, 0.5, 0.5", "output/probes"),
            ("lines=3, 0, 3, 1, 5", "outside the mesh"),
            ("forces=cylinder", "bottom"),
        ]:
            with self.subTest(setting=setting):
                self.assert_one_message(self.emapr(BOX, *sets(*POISEUILLE, f"output/{setting}"), status=2), phrase)
                self.assert_nothing_written()


if __name__ == "__main__":
    unittest.main()
