"""Periodic sides that a rotation joins."""

import itertools
import math
import unittest

from flows import (
    BOX,
    CRANK_NICOLSON,
    ERRORS,
    MULTIGRID,
    SLIP,
    STEADY,
    condition,
    exact,
    last,
    mesh_file,
    method,
    results,
    ring,
    starting_from,
    viscosity,
)
from program import EXAMPLES, Output, ProgramTest, sets

JOINED = condition("first", "periodic", partner="second")
CUTS = condition("1", "periodic", partner="2")
SWIRL = "initial conditions/velocity=-y*(1 + x^2*y^2) + x*(x^4 + y^4); x*(1 + x^2*y^2) + y*(x^4 + y^4)"


def turned_square(quarters):
    """The unit square in FreeFem's format, and its copies turned about the origin. The rim is 3, the cuts 1 and 2."""
    nodes, cells, sides = {}, [], []

    def add(rows, quarter, corners, tag):
        points = [complex(*corner) * 1j**quarter for corner in corners]
        rows.append(" ".join(str(nodes.setdefault(point, len(nodes) + 1)) for point in points) + f" {tag}")

    for quarter, i in itertools.product(range(quarters), range(3)):
        for j in range(3):
            add(cells, quarter, [(i, j), (i + 1, j), (i + 1, j + 1)], 0)
            add(cells, quarter, [(i, j), (i + 1, j + 1), (i, j + 1)], 0)
        for tag, x in [(3, 3), (1, 0)] if quarters == 1 else [(3, 3)]:
            add(sides, quarter, [(i, x), (i + 1, x)], tag)
            add(sides, quarter, [(x, i), (x, i + 1)], max(tag, 2))
    points = [f"{point.real / 3} {point.imag / 3} 0" for point in nodes]
    return "\n".join([f"{len(nodes)} {len(cells)} {len(sides)}", *points, *cells, *sides]) + "\n"


def wedge(recombined, degrees, layers):
    """A part of a faceted pipe of length 1 around the axis (1, 1, 1), with that axis in it."""
    return f"""s = 1/Sqrt(3); c = 1/Sqrt(2);
Point(1) = {{0, 0, 0}}; Point(2) = {{c, -c, 0}}; Point(3) = {{c + s, s - c, s}}; Point(4) = {{s, s, s}};
Line(1) = {{1, 2}}; Line(2) = {{2, 3}}; Line(3) = {{3, 4}}; Line(4) = {{4, 1}};
Curve Loop(1) = {{1:4}}; Plane Surface(1) = {{1}};
Transfinite Curve{{:}} = 4; Transfinite Surface{{1}}; {"Recombine Surface{1};" if recombined else ""}
e[] = Extrude{{{{1, 1, 1}}, {{0, 0, 0}}, {degrees}*Pi/180}}{{Surface{{1}}; Layers{{{layers}}}; Recombine;}};
Mesh.SecondOrderLinear = 1;
Physical Surface("first") = {{1}}; Physical Surface("second") = {{e[0]}};
Physical Surface("bottom") = {{e[2]}}; Physical Surface("wall") = {{e[3]}}; Physical Surface("top") = {{e[4]}};
"""


class Turned(ProgramTest):
    def script(self, text, name="mesh.geo"):
        (self.folder / name).write_text(text, encoding="utf-8")
        return mesh_file(self.folder / name)

    def test_couette_flow_has_its_torque_and_force_in_any_sector(self):
        walls = [*condition("rotor", "velocity", velocity="-y; x"), *condition("stator", "no slip")]
        for degrees, ranks in [(50, 1), (180, 3), (270, 2)]:
            settings = [*self.script(ring(degrees)), *JOINED, *walls, viscosity(1), STEADY, "output/forces=rotor"]
            output = self.solve(BOX, *settings, *method(3), "output/probes=1, 0", ranks=ranks)
            torque, x, y, pressure = last(output, "torque_rotor_z", "force_rotor_x", "force_rotor_y", "probe_1_p")
            angle = math.radians(degrees)
            self.assertAlmostEqual(torque / angle, -8 / 3, delta=2e-3)
            along, across = math.sin(angle), 1 - math.cos(angle)
            self.assert_close([x, y], [8 / 3 * across - pressure * along, -8 / 3 * along - pressure * across], 0.03)

    def test_quarter_is_a_quarter_of_the_whole_with_its_axis_inside(self):
        quarter, whole = self.script(turned_square(1), "part.msh"), self.script(turned_square(4), "whole.msh")
        heat = ["physical properties/thermal diffusivity=0.01", "initial conditions/temperature=x^2*y^2"]
        for settings, ranks in [
            ([*method(1), *condition("3", "no slip")], 2),
            ([*method(2), *condition("3", "slip"), "discretization/stabilization=1", "time/convection=newton"], 3),
            ([*method(4), *condition("3", "velocity", velocity="-y*(1 - x^2); x*(1 - y^2)"), MULTIGRID, *heat], 3),
            ([*method(2, "emac"), *condition("3", "outflow"), "solver/assemble convection=true"], 2),
        ]:
            with self.subTest(settings=settings):
                part = self.solve(BOX, *quarter, *CUTS, SWIRL, *settings, ranks=ranks, output="part")
                four = self.solve(BOX, *whole, SWIRL, *settings, output="four")
                names = ["kinetic_energy", "enstrophy", "angular_momentum_z"]
                self.assert_close([4 * value for value in last(part, *names)], last(four, *names), 1e-5)

    def test_energy_and_angular_momentum_are_conserved(self):
        settings = [*self.script(ring(90)), *JOINED, *SLIP, SWIRL, viscosity(0), CRANK_NICOLSON, "time/step=0.01"]
        output = self.solve(BOX, *settings, "time/end=0.05", "time/convection=newton", ranks=2)
        energies, momenta = output.column("discrete_energy"), output.column("angular_momentum_z")
        self.assert_close([value / energies[0] for value in energies], [1] * 6, 1e-8)
        self.assert_close([value / momenta[0] for value in momenta], [1] * 6, 1e-3)

    def test_two_turns_that_share_an_edge_conserve_energy(self):
        # They combine into a half turn about that edge, which moves neither side onto itself.
        mesh = self.script(f'fine = 0.8; coarse = 0.8;\nInclude "{EXAMPLES / "turbulent-vortex.geo"}";\n')
        sides = [condition(f"{name} x", "periodic", partner=f"{name} y") for name in ["side", "bottom"]]
        flow = [*SLIP, "initial conditions/velocity=cos(x + 2*z); x*y - z; sin(y - x)", viscosity(0), CRANK_NICOLSON]
        for order, ranks in [(2, 1), (4, 3)]:
            settings = [*mesh, *itertools.chain(*sides), *flow, *method(order), "time/step=0.05", "time/end=0.2"]
            energies = self.solve(BOX, *settings, "solver/tolerance=1e-12", ranks=ranks).column("discrete_energy")
            self.assert_close([value / energies[0] for value in energies], [1] * 5, 1e-9)

    def test_faceted_slip_walls_are_round_across_the_sides(self):
        mesh = self.script(ring(90) + "Mesh.SecondOrderLinear = 1;")
        output = self.solve(BOX, *mesh, *JOINED, *SLIP, *starting_from("-y; x"), viscosity(1), "mesh/refinements=1")
        momenta = output.column("angular_momentum_z")
        self.assert_close([momenta[-1] / momenta[0]], [1], 1e-5)

    def test_sides_that_are_curved_otherwise_are_told_so(self):
        arc = "Point(9) = {-9, 1.5, 0}; Circle(2) = {4, 9, 7};"
        result = self.emapr(
            BOX,
            *sets(*self.script(ring(90).replace("Line(2) = {4, 7};", arc).replace("} = 5;", "} = 2;")), *JOINED, *SLIP),
            status=2,
        )
        self.assert_one_message(result, "same corners", "curved otherwise")

    def test_screw_motion_in_a_wedge_about_a_slanted_axis(self):
        screw = "1 + z - y; 1 + x - z; 1 + y - x"
        given = condition("default", "velocity", velocity=screw)
        for recombined, settings in [(False, [MULTIGRID]), (True, method(3))]:
            mesh = self.script(wedge(recombined, 60, 2))
            output = self.solve(BOX, *mesh, *JOINED, *given, *starting_from(screw), *settings, ranks=2)
            self.assert_close(last(output, ERRORS[0]), [0], 1e-7)

    def test_third_of_a_triangular_duct_with_wall_layers(self):
        # The speed is the product of the distances from the three walls.
        speed = "8/3*" + "*".join(f"(0.5 + ({a} - {b})/sqrt(2))" for a, b in ["xy", "yz", "zx"])
        settings = [*self.script(wedge(True, 120, 1)), *condition("first, bottom", "periodic", partner="second, top")]
        settings += [*condition("wall", "no slip"), "physical properties/body force=0.4; 0.4; 0.4", STEADY, *method(3)]
        output = self.solve(BOX, *settings, *exact("; ".join([speed] * 3)), "mesh/wall layers=2", MULTIGRID, ranks=3)
        self.assert_close(last(output, ERRORS[0]), [0], 1e-7)

    def test_checkpoint_resumes_on_other_ranks(self):
        settings = [*self.script(turned_square(1), "part.msh"), *CUTS, *SLIP, SWIRL]
        self.solve(BOX, *settings, "time/end=0.1", "checkpoint/at end=true", ranks=3)
        self.emapr(BOX, "--output", "results", "--resume", *sets(*settings))
        unbroken = self.solve(BOX, *settings, output="unbroken")
        self.assert_close(results(Output(self.folder / "results")), results(unbroken), 1e-7)

    def test_sides_that_face_the_same_way_and_match_no_rotation_are_refused(self):
        graded = (
            ring(180) + "Transfinite Curve{1} = 5 Using Progression 2; Transfinite Curve{2} = 5 Using Progression 0.5;"
        )
        result = self.emapr(BOX, *sets(*self.script(graded), *JOINED, *SLIP), status=2)
        self.assert_one_message(result, "normals do not oppose", "180 degrees")


if __name__ == "__main__":
    unittest.main()
