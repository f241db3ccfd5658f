"""Pulsing flow in a pipe, against Womersley's solution."""

import math
from collections.abc import Iterator

import numpy
from emapr_plot.arrays import Array
from matplotlib.figure import Figure
from scipy.special import jv

from .checks import Check, below, near
from .flow import Flow
from .pictures import mark, panels
from .readings import line_at, wall_table

# As in the case. The period is 1.
RADIUS, VISCOSITY, DENSITY, SPEED = 0.005, 3.3e-6, 1060, 0.01
LAST_BEAT = 3
PHASES = (0.25, 0.5, 0.75, 1)
# The Womersley number times i^(3/2).
ROOT = RADIUS * numpy.sqrt(-2j * math.pi / VISCOSITY)


def exact_velocity(radii: Array, time: float) -> Array:
    pulse = (jv(0, ROOT * radii / RADIUS) - jv(0, ROOT)) / jv(2, ROOT)
    return numpy.asarray(2 * SPEED * (1 - (radii / RADIUS) ** 2 + (pulse * numpy.exp(2j * math.pi * time)).imag))


def exact_stress(times: Array) -> Array:
    pulse = ROOT * jv(1, ROOT) / jv(2, ROOT) * numpy.exp(2j * math.pi * times)
    return numpy.asarray(2 * DENSITY * VISCOSITY * SPEED / RADIUS * (2 + pulse.imag))


class Womersley(Flow):
    name = "womersley"
    cases = "benchmarks/cases"
    seconds = 10
    coarse_settings = ("discretization/order=2", "time/step=T/40")

    def stress(self) -> tuple[Array, Array]:
        """The times of the last beat, and the force on the wall over its area."""
        table = self.output().statistics
        rows = table["time"] >= LAST_BEAT
        return table["time"][rows], table["force_wall_x"][rows] / wall_table(self.output())["area"].sum()

    def checks(self) -> Iterator[Check]:
        lines = {phase: line_at(self.output(), 1, LAST_BEAT + phase) for phase in PHASES}
        errors = [line["u"] - exact_velocity(line["y"], phase) for phase, line in lines.items()]
        yield below("largest error of the velocity, over U", numpy.abs(errors).max() / SPEED, self.choose(1e-3, 2e-2))

        exact = exact_stress(numpy.arange(10_000) / 10_000)
        times, stress = self.stress()
        error = numpy.abs(stress - exact_stress(times)).max() / exact.max()
        yield below("largest error of the wall's mean stress, over its peak", error, self.choose(1e-3, 1e-2))

        faces, magnitude = wall_table(self.output()), numpy.abs(exact).mean()
        for quantity, column, value in [
            ("wall shear stress at the end", "wall_shear_stress_x", exact[0]),
            ("mean magnitude of the stress", "mean_wall_shear_magnitude", magnitude),
            ("oscillatory shear index", "oscillatory_shear_index", (1 - exact.mean() / magnitude) / 2),
        ]:
            worst = faces[column][numpy.abs(faces[column] - value).argmax()]
            yield near(f"{quantity}, worst face", worst, value, self.choose(5e-3, 5e-2), "exact")

    def picture(self) -> Figure:
        figure, (profiles, wall) = panels("ab", 2.7)
        radii = numpy.linspace(0, RADIUS, 16)
        for phase in PHASES:
            line = line_at(self.output(), 1, LAST_BEAT + phase)
            profiles.plot(1000 * line["y"], line["u"], label=f"t = {LAST_BEAT + phase:g} s")
            mark(profiles, [*(1000 * radii)], [*exact_velocity(radii, phase)], "")
        profiles.set(title="velocity, in m/s", xlabel="r, in mm")
        profiles.legend(loc="center left", bbox_to_anchor=(1, 0.5))
        times = numpy.linspace(LAST_BEAT, LAST_BEAT + 1, 21)
        wall.plot(*self.stress(), label="emapr")
        mark(wall, [*times], [*exact_stress(times)], "exact")
        wall.set(title="wall shear stress, in Pa", xlabel="t, in s")
        wall.legend()
        return figure
