"""The lid-driven cube, by the extremes of the velocity on two centre lines."""

from collections.abc import Iterator

from emapr_plot.sections import Plane
from matplotlib.figure import Figure

from .checks import Check, near
from .flow import Flow
from .pictures import draw_field, mark, panels

SOURCE = "Albensoeder and Kuhlmann 2005"
# The position and the value of each extreme.
LEAST_U, LARGEST_V, LEAST_V = (0.12419, -0.2803833), (0.10913, 0.2466511), (0.90957, -0.4350186)


class CubicCavity(Flow):
    name = "cubic-cavity"
    seconds = 200
    coarse_settings = ("discretization/order=2",)

    def checks(self) -> Iterator[Check]:
        lines, limit = self.output().lines, self.choose(2e-2, 0.2)
        yield near("least u", lines[1]["u"].min(), LEAST_U[1], limit, SOURCE)
        yield near("largest v", lines[2]["v"].max(), LARGEST_V[1], limit, SOURCE)
        yield near("least v", lines[2]["v"].min(), LEAST_V[1], limit, SOURCE)

    def picture(self) -> Figure:
        figure, (field, curves) = panels("ab", 2.8, width_ratios=[1, 1.5])
        output = self.output()
        draw_field(field, output, "velocity", "speed on z = 0.5", (0, 1), Plane("z", 0.4999))
        curves.plot(output.lines[1]["y"], output.lines[1]["u"], label="u(0.5, y, 0.5)")
        curves.plot(output.lines[2]["x"], output.lines[2]["v"], label="v(x, 0.5, 0.5)")
        positions, values = zip(LEAST_U, LARGEST_V, LEAST_V, strict=True)
        mark(curves, positions, values, SOURCE)
        curves.set(xlabel="y or x")
        curves.legend(loc="upper left")
        return figure
