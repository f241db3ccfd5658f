"""The steady flow past a sphere, by its drag and the length of its wake."""

import math
from collections.abc import Iterator

from emapr_plot.sections import Plane
from matplotlib.figure import Figure

from .checks import Check, near
from .flow import Flow
from .pictures import draw_field, panels
from .readings import sign_changes

SOURCE = "Fornberg 1988"
# The drag coefficient and the wake's length at each Reynolds number.
PUBLISHED = {100: (1.0852, 0.8735), 200: (0.7683, 1.4355)}
# 8/π turns a force into its coefficient, and the mesh holds a 24th of the sphere.
SCALE = 24 * 8 / math.pi
RADIUS = 0.5


class Sphere(Flow):
    name = "sphere"
    seconds = 10
    coarse_settings = ("discretization/order=2",)

    def variants(self) -> dict[str, list[str]]:
        return {f"re{reynolds}": [f"constants=Re={reynolds}"] for reynolds in PUBLISHED}

    def wake_length(self, label: str) -> float:
        """From the rear of the sphere to where the flow on the axis turns downstream."""
        line = self.output(label).lines[1]
        return sign_changes(line["x"], line["u"], 1, after=1.1 * RADIUS)[0] - RADIUS

    def checks(self) -> Iterator[Check]:
        limit = self.choose(5e-3, 5e-2)
        for reynolds, (drag, length) in PUBLISHED.items():
            label = f"re{reynolds}"
            yield near(f"Re {reynolds}, drag", SCALE * self.last("force_sphere_x", label), drag, limit, SOURCE)
            yield near(f"Re {reynolds}, wake length", self.wake_length(label), length, limit, SOURCE)

    def picture(self) -> Figure:
        figure, fields = panels("ab", 1.6)
        for axes, reynolds in zip(fields, PUBLISHED, strict=True):
            output, title = self.output(f"re{reynolds}"), f"speed at Re = {reynolds}"
            draw_field(axes, output, "velocity", title, (0, 1.2), Plane("z", 0), window=(-1, 2.5, 0, 1.3))
        return figure
