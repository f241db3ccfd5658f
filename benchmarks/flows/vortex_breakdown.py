"""Vortex breakdown under a turning lid, by the heights at which the flow on the axis reverses."""

from collections.abc import Iterator

from emapr_plot.sections import Plane
from matplotlib.figure import Figure

from .checks import Check, above, near
from .flow import Flow
from .pictures import draw_field, mark, panels
from .readings import sign_changes

SOURCE = "Nek5000"
# At its order 11.
HEIGHTS = {
    "first bubble, lower end": 0.420,
    "first bubble, upper end": 0.775,
    "second bubble, lower end": 0.955,
    "second bubble, upper end": 1.117,
}
MEASURED = (0.42, 0.74, 1.04, 1.18)


class VortexBreakdown(Flow):
    name = "vortex-breakdown"
    seconds = 250
    # At order 1 the bubbles change with Gmsh's version. Far below their onset, the axis flows towards the lid.
    coarse_settings = ("discretization/order=1", "constants=Re = 300")

    def checks(self) -> Iterator[Check]:
        line = self.output().lines[1]
        if self.is_coarse:
            yield above("least w on the axis", float(line["w"][abs(line["z"] - 1) < 0.9].min()), 0)
            return
        # Away from the floor and the lid, where w vanishes anyway.
        ours = sign_changes(line["z"], line["w"], len(HEIGHTS), after=0.1, before=1.9)
        for value, (name, published) in zip(ours, HEIGHTS.items(), strict=False):
            yield near(name, value, published, 5e-2, SOURCE)

    def picture(self) -> Figure:
        figure, (field, curve) = panels("ab", 2.8, width_ratios=[1, 1.5])
        output = self.output()
        draw_field(field, output, "velocity", "speed on y = 0", (0, 0.4), Plane("y", 1e-4))
        curve.plot(output.lines[1]["z"], output.lines[1]["w"], label="emapr")
        mark(curve, list(HEIGHTS.values()), [0] * len(HEIGHTS), SOURCE)
        curve.plot(MEASURED, [0] * len(MEASURED), "x", color="black", markersize=4, label="Escudier 1984")
        curve.axhline(0, color="0.6", linewidth=0.8)
        curve.set(title="w on the axis", xlabel="z", xlim=(0.3, 1.3), ylim=(-0.01, 0.01))
        curve.legend(loc="upper right")
        return figure
