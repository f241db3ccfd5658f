"""Schäfer and Turek's case 3D-1Z."""

from collections.abc import Iterator

from emapr_plot.sections import Plane
from matplotlib.figure import Figure

from .checks import Check, near
from .flow import Flow
from .pictures import draw_field, panels

SOURCE = "Braack and Richter"
# 2/(U² D H) turns a force into its coefficient, and the mesh holds half of the cylinder.
SCALE = 2 * 2 / (0.2**2 * 0.1 * 0.41)


class Cylinder3D(Flow):
    name = "cylinder-3d"
    seconds = 100
    coarse_settings = ("discretization/order=2",)

    def checks(self) -> Iterator[Check]:
        drag, lift = (SCALE * self.last(f"force_cylinder_{axis}") for axis in "xy")
        difference = self.last("probe_1_p") - self.last("probe_2_p")
        yield near("drag", drag, 6.18533, self.choose(1e-3, 2e-2), SOURCE)
        if not self.is_coarse:
            yield near("lift", lift, 0.009401, 0.1, SOURCE)
        yield near("pressure difference", difference, 0.170826996, self.choose(1e-2, 0.1), SOURCE)

    def picture(self) -> Figure:
        figure, (middle, along) = panels("a;b", 2.4, height_ratios=[2, 1])
        draw_field(middle, self.output(), "velocity", "speed on the plane of symmetry", (0, 0.55), Plane("z", 0.2049))
        draw_field(along, self.output(), "velocity", "speed on y = 0.2", (0, 0.55), Plane("y", 0.2), streamlines=False)
        return figure
