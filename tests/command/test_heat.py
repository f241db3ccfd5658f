"""Temperature and buoyancy: exact solutions, orders and conservation."""

import math
import unittest

from flows import (
    BOX,
    FORMULATIONS,
    IN_3D,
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
    method,
    periodic,
    results,
    starting_from,
    vector,
    viscosity,
)
from program import ProgramTest, sets

CONSERVATIVE = ["time/scheme=crank-nicolson", "time/convection=picard"]


def heat(diffusivity, initial=0):
    return [f"physical properties/thermal diffusivity={diffusivity}", f"initial conditions/temperature={initial}"]


def source(field):
    return f"physical properties/heat source={field}"


def buoyancy(gravity, reference=0):
    return [
        "physical properties/thermal expansion=1",
        f"physical properties/gravity={gravity}",
        f"physical properties/reference temperature={reference}",
    ]


def down(dimension):
    return ", ".join(["0", "-1", "0"][:dimension])


def heated_by(flux, title):
    return condition(title, "no slip", **{"heat flux": flux})


SIDE_WALLS = [*condition("left", "no slip", temperature=0.5), *condition("right", "no slip", temperature=-0.5), *WALLS]


class Transport(ProgramTest):
    def test_conduction_with_every_kind_of_data(self):
        # θ = t (1 + x²) + y: given on the left, with fluxes on three sides, and insulated at the back and front.
        output = self.solve(
            BOX,
            *IN_3D,
            *heat(0.5, "y"),
            source("1 + x^2 - t"),
            *condition("left", "no slip", temperature="t + y"),
            *heated_by("-2*t", "right"),
            *heated_by(0.5, "bottom"),
            *heated_by(-0.5, "top"),
            *WALLS,
            "time/scheme=crank-nicolson",
            "output/probes=0.7, 0.2, 0.4",
            ranks=3,
        )
        self.assert_close(last(output, "probe_1_temperature", "heat"), [0.3 * 1.49 + 0.2, 0.3 * 14 / 3 + 1], 1e-9)
        fluxes = last(output, *(f"heat_flux_{side}" for side in ["left", "right", "bottom", "top"]))
        self.assert_close(fluxes, [0, -0.6, 1, -1], 1e-9)
        self.assertNotIn("heat_flux_back", output.rows()[0])

    def test_order_in_space(self):
        # θ = exp(x/2 + y) in a uniform flow. The force cancels its buoyancy, so the velocity's error is that of θ too.
        temperature = "exp(x/2 + y)"
        disc = ball(self.folder, 2, 0.5)
        for dimension, order, mesh in [(2, 1, []), (2, 3, disc), (2, 4, []), (3, 2, IN_3D)]:
            with self.subTest(dimension=dimension, order=order):
                flow = vector(dimension, "1", "0.5", "0")
                settings = [
                    *mesh,
                    *method(order),
                    *heat(0.8),
                    *buoyancy(down(dimension)),
                    force(vector(dimension, "0", f"-{temperature}", "0")),
                    *condition("default", "velocity", velocity=flow, temperature=temperature),
                    *exact(flow),
                    f"exact solution/temperature={temperature}",
                    STEADY,
                ]
                coarse, fine = (
                    last(
                        self.solve(BOX, *settings, f"mesh/refinements={n}"), "error_temperature_l2", "error_velocity_l2"
                    )
                    for n in [0, 1]
                )
                for before, after in zip(coarse, fine, strict=True):
                    self.assertGreater(math.log2(before / after), order + 0.75)

    def test_every_formulation_conserves_heat_and_its_variance(self):
        flow = "initial conditions/velocity=1 + sin(2*pi*y); sin(pi*x)"
        split = [method(2, "convective", "scott-vogelius"), method(1, "emapr", "guzman-neilan")]
        for discretization in [*(method(2, formulation) for formulation in FORMULATIONS), *split]:
            with self.subTest(discretization=discretization):
                settings = [*periodic("x"), *SLIP, flow, *heat(0, "2 + y*cos(pi*x)"), "output/probes=0.5, 0.7"]
                output = self.solve(BOX, *settings, *discretization, "time/scheme=crank-nicolson")
                self.assertLess(drift(output.column("heat")), 1e-10)
                self.assertLess(drift(output.column("temperature_variance")), 1e-9)
                self.assertGreater(drift(output.column("probe_1_temperature")), 0.01)

    def test_passive_scalar_leaves_the_flow_alone(self):
        lid = [*condition("top", "velocity", velocity="1; 0"), *WALLS]
        names = ["kinetic_energy", "enstrophy", "angular_momentum_z"]
        plain = last(self.solve(BOX, *lid), *names)
        self.assert_close(last(self.solve(BOX, *lid, *heat(0.01, "x")), *names), plain, 1e-9)

    def test_wall_fluxes_balance_the_heat(self):
        output = self.solve(
            BOX,
            *heat(0.05),
            *buoyancy("0, -10"),
            source("x"),
            *heated_by("-t", "bottom"),
            *SIDE_WALLS,
            "time/scheme=bdf1",
        )
        *_, before, after = output.column("heat")
        lost = sum(last(output, *(f"heat_flux_{side}" for side in ["left", "right", "bottom"])))
        self.assertAlmostEqual((after - before) / 0.1, 2 - lost, delta=1e-9)


class Buoyancy(ProgramTest):
    def test_second_order_in_time(self):
        # A stratified column oscillates in an open pipe: u = cos t and θ = x − sin t, which the element holds.
        settings = [
            *condition("left, right", "pressure", pressure=0),
            *SLIP,
            *heat(0, "x"),
            *buoyancy("-1, 0", reference=1),
            *starting_from("cos(t); 0"),
            "mesh/subdivisions=2, 1",
            "time/end=1",
            "output/probes=1, 0.5",
        ]
        for scheme, convection in [("bdf2", "extrapolated"), ("bdf2", "newton"), ("crank-nicolson", "extrapolated")]:
            with self.subTest(scheme=scheme, convection=convection):
                errors = []
                for step in [0.04, 0.02]:
                    timing = [f"time/scheme={scheme}", f"time/convection={convection}", f"time/step={step}"]
                    values = last(self.solve(BOX, *settings, *timing), "probe_1_u", "probe_1_temperature")
                    errors.append(math.dist(values, [math.cos(1), 1 - math.sin(1)]))
                self.assertAlmostEqual(math.log2(errors[0] / errors[1]), 2, delta=0.1)

    def test_sloshing_conserves_heat_variance_and_energy(self):
        for dimension, order, mesh in [(2, 1, []), (2, 3, None), (3, 2, None)]:
            with self.subTest(dimension=dimension, order=order):
                output = self.solve(
                    BOX,
                    *(ball(self.folder, dimension, 0.3 * dimension) if mesh is None else mesh),
                    *SLIP,
                    *method(order),
                    *CONSERVATIVE,
                    viscosity(0),
                    *heat(0, "2 + y + sin(2*x)"),
                    *buoyancy(down(dimension)),
                )
                kinetic, potential = output.column("discrete_energy"), output.column("potential_energy")
                self.assertGreater(kinetic[-1], 1e-3)
                self.assertLess(drift([a + b for a, b in zip(kinetic, potential, strict=True)]), 1e-8)
                self.assertLess(drift(output.column("heat")), 1e-10)
                self.assertLess(drift(output.column("temperature_variance")), 1e-9)

    def test_stratified_fluid_stays_at_rest(self):
        settings = [*ball(self.folder, 2, 0.4), *WALLS, viscosity(1e-6), *heat(0, "300 + y"), *buoyancy("0, -10", 300)]
        for order in [1, 2]:
            self.assertLess(*last(self.solve(BOX, *settings, *method(order)), "kinetic_energy"), 1e-18)
        self.assertGreater(*last(self.solve(BOX, *settings, *method(1, "skew")), "kinetic_energy"), 1e-6)

    def test_steady_convection_by_every_way(self):
        # The heated cavity at Ra = 1e4, whose Nusselt number is 2.245.
        settings = [*SIDE_WALLS, *heat(1), *buoyancy("0, -7100"), viscosity(0.71), STEADY, *method(3)]
        settings += ["mesh/upper corner=1, 1", "mesh/subdivisions=8, 8"]
        fluxes = []
        for convection in ["extrapolated", "picard", "newton"]:
            output = self.solve(BOX, *settings, f"time/convection={convection}")
            fluxes += last(output, "heat_flux_right")
            self.assert_close(last(output, "heat_flux_left"), [-fluxes[0]], 1e-8)
        self.assert_close(fluxes, [2.245] * 3, 1e-3)

    def test_ranks_agree(self):
        output = ["output/probes=0, 0.3, 0.4; 1, 0.5, 0.5", "output/forces=bottom"]
        walls = [*periodic("x"), *condition("bottom", "no slip", temperature="1 + t*z"), *heated_by(0.1, "top"), *SLIP]
        settings = [*IN_3D, *walls, *heat(0.02, "cos(pi*x)*y"), *buoyancy("0, -5, 1"), *output, "time/max cfl=0.2"]
        serial = results(self.solve(BOX, *settings))
        self.assert_close(results(self.solve(BOX, *settings, MULTIGRID, ranks=3)), serial, 1e-8)


class Refusals(ProgramTest):
    def test_temperature_that_blows_up_ends_the_run(self):
        # Fluid enters on the left, where nothing says how warm it is.
        stream = [*condition("left", "velocity", velocity="1; 0"), *condition("right", "outflow"), *SLIP]
        settings = [*stream, "initial conditions/velocity=1; 0", *heat(0, "cos(3*x)"), "time/end=100"]
        result = self.emapr(BOX, *sets(*settings), "--output", "results", status=1)
        self.assert_one_message(result, "the temperature has blown up", "where fluid enters")
        self.solve(BOX, *settings, "boundary conditions/left/temperature=1")

    def test_heat_keys_need_a_diffusivity(self):
        for setting in [
            *buoyancy("0, -1", reference=20),
            source(1),
            "initial conditions/temperature=1",
            "boundary conditions/default/temperature=1",
            "boundary conditions/default/heat flux=1",
        ]:
            with self.subTest(setting=setting):
                result = self.emapr(BOX, *sets(*WALLS, setting), status=2)
                self.assert_one_message(result, setting.split("=")[0].split("/")[-1], "thermal diffusivity")
                self.assert_nothing_written()

    def test_contradictions(self):
        for settings, phrase in [
            (heat(-1), "thermal diffusivity"),
            ([*heat(1), *buoyancy("0, 0, -1")], "gravity"),
            ([*heat(1), *heated_by(1, "top"), "boundary conditions/top/temperature=1"], "heat flux"),
            ([*heat(1), *periodic("x"), "boundary conditions/left/temperature=1"], "periodic"),
        ]:
            with self.subTest(phrase=phrase):
                self.assert_one_message(self.emapr(BOX, *sets(*WALLS, *settings), status=2), phrase)
                self.assert_nothing_written()


if __name__ == "__main__":
    unittest.main()
