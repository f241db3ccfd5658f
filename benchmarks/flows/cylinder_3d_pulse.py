"""Schäfer and Turek's case 3D-3Z."""

from collections.abc import Iterator

from emapr_plot.signals import extremes
from matplotlib.figure import Figure

from .checks import Check, near
from .flow import Flow
from .pictures import panels

SOURCE = "Bayraktar, Mierka and Turek 2012"
LARGEST_DRAG, LARGEST_LIFT, LEAST_LIFT = 3.2978, 0.0028, -0.010999
# 2/(U² D H) turns a force into its coefficient, and the mesh holds half of the cylinder.
SCALE = 2 * 2 / (0.1 * 0.41)


class Cylinder3DPulse(Flow):
    name = "cylinder-3d-pulse"
    seconds = 250
    coarse_settings = ("discretization/order=1", "time/step=0.04", "time/end=4.4")

    def checks(self) -> Iterator[Check]:
        table = self.output().statistics
        drag, lift = (extremes(table["time"], SCALE * table[f"force_cylinder_{axis}"]) for axis in "xy")
        yield near("largest drag", drag[1][1], LARGEST_DRAG, self.choose(3e-3, 0.1), SOURCE)
        if not self.is_coarse:
            yield near("largest lift", lift[1][1], LARGEST_LIFT, 0.1, SOURCE)
            yield near("least lift", lift[0][1], LEAST_LIFT, 0.1, SOURCE)

    def picture(self) -> Figure:
        figure, (drag, lift) = panels("ab", 2.4)
        table = self.output().statistics
        for axes, axis, title, levels in [
            (drag, "x", "drag", [LARGEST_DRAG]),
            (lift, "y", "lift", [LEAST_LIFT, LARGEST_LIFT]),
        ]:
            axes.plot(table["time"], SCALE * table[f"force_cylinder_{axis}"])
            axes.hlines(levels, 0, 8, color="black", linewidth=0.8, linestyle=":", label="published extremes")
            axes.set(title=title, xlabel="t")
        drag.legend(loc="lower center")
        return figure
