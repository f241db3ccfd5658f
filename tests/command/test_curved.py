"""Curved cells, and slip along round walls, in the unit disc and the unit ball."""

import math
import unittest

from flows import (
    BOX,
    CRANK_NICOLSON,
    FORMULATIONS,
    MULTIGRID,
    SLIP,
    STEADY,
    WALLS,
    ball,
    condition,
    drift,
    exact,
    force,
    last,
    mesh_file,
    method,
    periodic,
    results,
    starting_from,
    vector,
    viscosity,
)
from program import ProgramTest, sets

# One triangle, whose lower edge passes through (0.5, MIDDLE).
TRIANGLE = """$MeshFormat
2.2 0 8
$EndMeshFormat
$Nodes
6
1 0 0 0
2 1 0 0
3 0.5 0.3 0
4 0.5 MIDDLE 0
5 0.75 0.15 0
6 0.25 0.15 0
$EndNodes
$Elements
1
1 9 2 1 1 1 2 3 4 5 6
$EndElements
"""


def swirl(dimension):
    """A steady flow that is zero on the round wall, and no polynomial."""
    square = "(x^2 + y^2)" if dimension == 2 else "(x^2 + y^2 + z^2)"
    speed = f"sin(1 - {square})"
    friction = f"0.1*({2 * dimension + 4}*cos(1 - {square}) + 4*{square}*{speed})"
    return [
        *WALLS,
        *exact(vector(dimension, f"-y*{speed}", f"x*{speed}", "0")),
        force(vector(dimension, f"-y*{friction} - x*{speed}^2", f"x*{friction} - y*{speed}^2", "0")),
        STEADY,
        "solver/tolerance=1e-7",
        "solver/nonlinear tolerance=1e-5",
    ]


def stirred(dimension):
    return "initial conditions/velocity=" + vector(dimension, "sin(3*y) + x*y", "cos(2*x)", "x - y")


class CurvedCells(ProgramTest):
    def observed_order(self, dimension, order, sizes):
        cells, errors = [], []
        for size in sizes:
            output = self.solve(BOX, *ball(self.folder, dimension, size), *swirl(dimension), *method(order))
            cells.append(output.summary()["mesh"]["cells"])
            errors += last(output, "error_velocity_l2")
        return dimension * math.log(errors[0] / errors[1]) / math.log(cells[1] / cells[0])

    def test_order_in_a_disc(self):
        for order in [2, 3]:
            self.assertGreater(self.observed_order(2, order, [0.25, 0.125]), order + 0.8)

    def test_order_in_a_ball(self):
        for order in [2, 3]:
            self.assertGreater(self.observed_order(3, order, [0.6, 0.35]), order + 0.8)

    def test_energy_is_conserved(self):
        for dimension, order, walls in [(2, 2, SLIP), (2, 4, WALLS), (3, 2, SLIP), (3, 3, WALLS)]:
            with self.subTest(dimension=dimension, order=order):
                mesh = ball(self.folder, dimension, 0.3 * dimension)
                output = self.solve(
                    BOX, *mesh, *walls, *method(order), stirred(dimension), viscosity(0), CRANK_NICOLSON
                )
                self.assertLess(drift(output.column("discrete_energy")), 1e-10)
                self.assertGreater(drift(output.column("enstrophy")), 1e-3)
                self.assertLess(max(output.column("divergence_norm")), 1e-9)

    def test_gradient_force_moves_nothing(self):
        for dimension, walls, discretization in [
            (2, WALLS, method(3)),
            (2, SLIP, method(2, "reconstructed rotational")),
            (3, SLIP, method(2)),
        ]:
            with self.subTest(dimension=dimension, discretization=discretization):
                mesh = ball(self.folder, dimension, 0.3 * dimension)
                gradient = force(vector(dimension, "2000*x*y", "1000*x^2", "-500"))
                output = self.solve(BOX, *mesh, *walls, *discretization, gradient, viscosity(1e-4))
                self.assertLess(max(output.column("kinetic_energy")), 1e-18)

    def test_every_formulation_finds_the_swirl(self):
        mesh = ball(self.folder, 2, 0.3)
        for formulation in FORMULATIONS[1:]:
            with self.subTest(formulation=formulation):
                output = self.solve(BOX, *mesh, *swirl(2), *method(3, formulation))
                self.assertLess(*last(output, "error_velocity_l2"), 1e-3)

    def test_refinement_and_probes_follow_the_wall(self):
        # The points lie between the wall and the polygon of its vertices.
        angles = [0.1 + n for n in range(6)]
        probes = "; ".join(f"{0.99 * math.cos(angle)}, {0.99 * math.sin(angle)}" for angle in angles)
        settings = [*ball(self.folder, 2, 0.6), *condition("wall", "velocity", velocity="-y; x"), STEADY]
        coarse = self.solve(BOX, *settings, output="coarse")
        fine = self.solve(BOX, *settings, "mesh/refinements=1", f"output/probes={probes}", "output/forces=wall")
        self.assert_close([coarse.summary()["mesh"]["volume"]], [math.pi], 1e-3)
        self.assert_close([fine.summary()["mesh"]["volume"]], [coarse.summary()["mesh"]["volume"]])
        for n, angle in enumerate(angles, 1):
            values = last(fine, f"probe_{n}_u", f"probe_{n}_v")
            self.assert_close(values, [-0.99 * math.sin(angle), 0.99 * math.cos(angle)], 1e-4)
        self.assert_close(last(fine, "torque_wall_z"), [0], 1e-4)

    def test_tangled_cell(self):
        path = self.folder / "triangle.msh"
        path.write_text(TRIANGLE.replace("MIDDLE", "0.2"))
        settings = [*mesh_file(path), *WALLS]
        self.assertRegex(self.emapr(BOX, *sets(*settings), ranks=3).stdout, r"Warning: .* \(0.5, 0.1\).* straightened")
        self.assert_close([self.solve(BOX, *settings, *method(1)).summary()["mesh"]["volume"]], [0.15])
        # A parabola cuts off two thirds of its rectangle.
        path.write_text(TRIANGLE.replace("MIDDLE", "0.06"))
        self.assert_close([self.solve(BOX, *settings).summary()["mesh"]["volume"]], [0.15 - 0.04])


class RoundSlipWalls(ProgramTest):
    def test_rigid_rotation_keeps_turning(self):
        # Between walls without slip, 90% of the energy would be lost.
        for dimension, size, order, faceted, loss in [
            (2, 0.2, 1, False, 2e-3),
            (2, 0.2, 2, False, 1e-4),
            (2, 0.2, 3, True, 1e-4),
            (3, 0.45, 2, True, 1e-2),
        ]:
            with self.subTest(dimension=dimension, order=order, faceted=faceted):
                output = self.solve(
                    BOX,
                    *ball(self.folder, dimension, size, faceted),
                    *SLIP,
                    *method(order),
                    *starting_from(vector(dimension, "-y", "x", "0")),
                    CRANK_NICOLSON,
                    "time/step=0.25",
                    "time/end=1",
                )
                self.assertLess(drift(output.column("kinetic_energy")), loss)

    def test_steady_flow_with_a_free_rotation(self):
        # The force has no torque, so the fluid must not be left turning.
        settings = [*ball(self.folder, 2, 0.25), *SLIP, force("x*y^2; -y^3"), STEADY]
        energy, spin = last(self.solve(BOX, *settings), "kinetic_energy", "angular_momentum_z")
        self.assertGreater(energy, 1e-4)
        self.assertLess(abs(spin), 0.05 * math.sqrt(energy))

    def test_faceted_pipe_is_rounded_on_its_periodic_seam(self):
        path = self.folder / "round.geo"
        path.write_text(
            'SetFactory("OpenCASCADE");\nCylinder(1) = {0, 0, 0, 0, 0, 0.5, 1};\n'
            "Periodic Surface{2} = {3} Translate{0, 0, 0.5};\n"
            'Physical Surface("wall") = {1};\nPhysical Surface("front") = {2};\nPhysical Surface("back") = {3};\n'
            "Mesh.MeshSizeMin = 0.45;\nMesh.MeshSizeMax = 0.45;\nMesh.SecondOrderLinear = 1;\n"
        )
        output = self.solve(BOX, *mesh_file(path), *periodic("z"), *SLIP, *starting_from("-y; x; 1"), CRANK_NICOLSON)
        self.assertLess(abs(output.summary()["mesh"]["volume"] / (math.pi / 2) - 1), 5e-3)
        self.assertLess(drift(output.column("kinetic_energy")), 1e-3)

    def test_faceted_wall_carries_the_weight(self):
        mesh = ball(self.folder, 2, 0.3, faceted=True)
        for order in [1, 2]:
            output = self.solve(BOX, *mesh, *SLIP, *method(order), force("0; -1"), "output/forces=wall")
            area = output.summary()["mesh"]["volume"]
            self.assertEqual(abs(area - math.pi) < 1e-3, order == 2, "only order 2 rounds the wall off")
            self.assertLess(*last(output, "kinetic_energy"), 1e-20)
            self.assert_close(last(output, "force_wall_x", "force_wall_y"), [0, -area], 1e-3)

    def test_ranks_agree(self):
        for dimension, order, faceted in [(2, 1, False), (2, 3, True), (3, 2, False)]:
            with self.subTest(dimension=dimension, order=order):
                settings = [
                    *ball(self.folder, dimension, 0.25 * dimension, faceted),
                    *SLIP,
                    *method(order),
                    stirred(dimension),
                    "output/forces=wall",
                    "output/probes=" + ", ".join(["0.56"] * dimension),
                ]
                serial = results(self.solve(BOX, *settings))
                self.assert_close(results(self.solve(BOX, *settings, MULTIGRID, ranks=3)), serial, 1e-8)

    def test_split_elements_refuse_a_gentle_bend(self):
        settings = sets(*ball(self.folder, 2, 0.3), *SLIP, *method(2, "convective", "scott-vogelius"))
        self.assert_one_message(self.emapr(BOX, *settings, status=2), "slip", "bubble")


if __name__ == "__main__":
    unittest.main()
