"""Schäfer and Turek's case 2D-1."""

from collections.abc import Iterator

from matplotlib.figure import Figure

from .checks import Check, near
from .flow import Flow
from .pictures import draw_field, panels

SOURCE = "Nabh 1998"
# 2/(U² D) turns a force into its coefficient.
SCALE = 2 / (0.2**2 * 0.1)


class CylinderSteady(Flow):
    name = "cylinder-steady"
    seconds = 3
    coarse_settings = ("discretization/order=2",)

    def checks(self) -> Iterator[Check]:
        drag, lift = (SCALE * self.last(f"force_cylinder_{axis}") for axis in "xy")
        difference = self.last("probe_1_p") - self.last("probe_2_p")
        yield near("drag", drag, 5.57953523384, self.choose(2e-6, 1e-3), SOURCE)
        yield near("lift", lift, 0.010618948146, self.choose(1e-2, 0.1), SOURCE)
        yield near("pressure difference", difference, 0.11752016697, self.choose(1e-3, 1e-2), SOURCE)

    def picture(self) -> Figure:
        figure, (speed, pressure) = panels("a;b", 3.1)
        draw_field(speed, self.output(), "velocity", "speed")
        draw_field(pressure, self.output(), "pressure", "pressure", (-0.13, 0.13))
        return figure
