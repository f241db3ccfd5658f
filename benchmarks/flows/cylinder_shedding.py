"""Schäfer and Turek's case 2D-2."""

from collections.abc import Iterator

from emapr_plot.signals import extremes, find_oscillation
from matplotlib.figure import Figure

from .checks import Check, above, near
from .flow import Flow
from .pictures import draw_field, panels

SOURCE = "FeatFlow"
DRAG, LIFT, STROUHAL = 3.22739, 0.98657, 0.30184
DIAMETER = 0.1
# 2/(U² D) turns a force into its coefficient.
SCALE = 2 / DIAMETER


class CylinderShedding(Flow):
    name = "cylinder-shedding"
    seconds = 100
    coarse_settings = ("discretization/order=2", "time/step=0.005")

    def checks(self) -> Iterator[Check]:
        table = self.output().statistics
        times, drag, lift = table["time"], SCALE * table["force_cylinder_x"], SCALE * table["force_cylinder_y"]
        shedding = find_oscillation(times, lift)
        yield above("settled periods", shedding.periods if shedding else 0, 2)
        if shedding is None:
            return
        # The last period is the one that has settled best.
        start = shedding.end - 1 / shedding.frequency
        (_, most_drag), (_, most_lift) = (extremes(times, each, start)[1] for each in (drag, lift))
        yield near("largest drag", most_drag, DRAG, self.choose(3e-3, 2e-2), SOURCE)
        yield near("largest lift", most_lift, LIFT, self.choose(1e-2, 0.1), SOURCE)
        yield near("Strouhal number", DIAMETER * shedding.frequency, STROUHAL, self.choose(3e-3, 2e-2), SOURCE)

    def picture(self) -> Figure:
        figure, (field, drag, lift) = panels("aa;bc", 3.7)
        draw_field(field, self.output(), "vorticity", "vorticity", (-40, 40))
        table = self.output().statistics
        is_late = table["time"] >= table["time"][-1] - 1
        for axes, axis, title, largest in [(drag, "x", "drag", DRAG), (lift, "y", "lift", LIFT)]:
            axes.plot(table["time"][is_late], SCALE * table[f"force_cylinder_{axis}"][is_late])
            axes.axhline(largest, color="black", linewidth=0.8, linestyle="dashed")
            axes.set(title=f"{title}; dashed: {SOURCE}'s largest", xlabel="t")
        return figure
