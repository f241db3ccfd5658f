"""Schäfer and Turek's case 2D-3."""

from collections.abc import Iterator

from emapr_plot.signals import extremes
from matplotlib.figure import Figure

from .checks import Check, near
from .flow import Flow
from .pictures import draw_field, mark, panels
from .readings import fields_near

SOURCE = "John 2004"
# The time and the value of each maximum.
DRAG, LIFT = (3.93625, 2.950921575), (5.693125, 0.47795)
# 2/(U² D) turns a force into its coefficient.
SCALE = 2 / 0.1


class CylinderPulse(Flow):
    name = "cylinder-pulse"
    seconds = 100
    coarse_settings = ("discretization/order=2", "time/step=0.004")

    def checks(self) -> Iterator[Check]:
        table = self.output().statistics
        (_, drag), (_, lift) = (extremes(table["time"], SCALE * table[f"force_cylinder_{axis}"])[1] for axis in "xy")
        difference = self.last("probe_1_p") - self.last("probe_2_p")
        yield near("largest drag", drag, DRAG[1], self.choose(1e-3, 1e-2), SOURCE)
        yield near("largest lift", lift, LIFT[1], self.choose(1e-2, 0.2), SOURCE)
        yield near("final pressure difference", difference, -0.1116, self.choose(1e-2, 0.1), SOURCE)

    def picture(self) -> Figure:
        figure, (field, drag, lift) = panels("aa;bc", 3.7)
        grid = fields_near(self.output(), 6)
        draw_field(field, grid, "vorticity", f"vorticity at t = {grid.time:g}", (-30, 30))
        table = self.output().statistics
        for axes, axis, title, (time, largest) in [(drag, "x", "drag", DRAG), (lift, "y", "lift", LIFT)]:
            axes.plot(table["time"], SCALE * table[f"force_cylinder_{axis}"])
            mark(axes, [time], [largest], SOURCE)
            axes.set(title=title, xlabel="t")
        lift.legend(loc="upper left")
        return figure
