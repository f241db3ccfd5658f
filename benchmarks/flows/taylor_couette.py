"""The flow between a turning cylinder and a resting one, against its exact solution."""

import math
from collections.abc import Iterator

from matplotlib.figure import Figure

from .checks import Check, near
from .flow import Flow
from .pictures import draw_field, mark, panels

# As in the case: the speed is A r + B/r.
VISCOSITY, A, B = 0.02, -1 / 3, 4 / 3


class TaylorCouette(Flow):
    name = "taylor-couette"
    seconds = 1
    coarse_settings = ("discretization/order=2",)

    def checks(self) -> Iterator[Check]:
        torque, limit = 4 * math.pi * VISCOSITY * B, self.choose(1e-4, 2e-3)
        yield near("torque on the inner wall", self.last("torque_inner_z"), -torque, limit, "exact")
        yield near("torque on the outer wall", self.last("torque_outer_z"), torque, limit, "exact")

    def picture(self) -> Figure:
        figure, (field, profile) = panels("ab", 2.8)
        draw_field(field, self.output(), "velocity", "speed", (0, 1))
        line = self.output().lines[1]
        profile.plot(line["x"], line["v"], label="emapr")
        mark(profile, line["x"], A * line["x"] + B / line["x"], "exact")
        profile.set(title="speed across the gap", xlabel="r")
        profile.legend()
        return figure
