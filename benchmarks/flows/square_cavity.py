"""The lid-driven square cavity, by the velocity on its two centre lines."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy
from matplotlib.figure import Figure
from scipy.interpolate import CubicSpline

from .checks import Check, below
from .flow import Flow
from .pictures import draw_field, mark, panels


@dataclass(frozen=True)
class Profiles:
    source: str
    # By y on x = 0.5, and by x on y = 0.5.
    u: dict[float, float]
    v: dict[float, float]


# fmt: off
BOTELLA = Profiles(
    "Botella and Peyret 1998",
    u={
        0.0547: -0.1812881, 0.0625: -0.20233, 0.0703: -0.2228955, 0.1016: -0.3004561, 0.1719: -0.3885691,
        0.2813: -0.2803696, 0.4531: -0.1081999, 0.5: -0.0620561, 0.6172: 0.0570178, 0.7344: 0.1886747,
        0.8516: 0.3372212, 0.9531: 0.4723329, 0.9609: 0.5169277, 0.9688: 0.5808359, 0.9766: 0.6644227,
    },
    v={
        0.0625: 0.2807056, 0.0703: 0.2962703, 0.0781: 0.3099097, 0.0938: 0.3330442, 0.1563: 0.3769189,
        0.2266: 0.3339924, 0.2344: 0.3253592, 0.5: 0.0257995, 0.8047: -0.3202137, 0.8594: -0.4264545,
        0.9063: -0.5264392, 0.9453: -0.4103754, 0.9531: -0.3553213, 0.9609: -0.2936869, 0.9688: -0.2279225,
    },
)
ERTURK = Profiles(
    "Erturk, Corke and Gökçöl 2005",
    u={
        0.02: -0.2223, 0.04: -0.348, 0.06: -0.4272, 0.08: -0.4419, 0.1: -0.4168,
        0.12: -0.3876, 0.14: -0.3652, 0.16: -0.3467, 0.18: -0.3285, 0.2: -0.31,
        0.5: -0.0319, 0.9: 0.4155, 0.91: 0.4307, 0.92: 0.4452, 0.93: 0.4582,
        0.94: 0.4683, 0.95: 0.4738, 0.96: 0.4739, 0.97: 0.4749, 0.98: 0.5159,
        0.99: 0.6866,
    },
    v={
        0.015: 0.216, 0.03: 0.3263, 0.045: 0.3868, 0.06: 0.4258, 0.075: 0.4426,
        0.09: 0.4403, 0.105: 0.426, 0.12: 0.407, 0.135: 0.3878, 0.15: 0.3699,
        0.5: 0.0117, 0.85: -0.3624, 0.865: -0.3806, 0.88: -0.3982, 0.895: -0.4147,
        0.91: -0.4318, 0.925: -0.4595, 0.94: -0.5139, 0.955: -0.57, 0.97: -0.5019,
        0.985: -0.2441,
    },
)
# fmt: on
PUBLISHED = {1000: BOTELLA, 5000: ERTURK}


class SquareCavity(Flow):
    name = "square-cavity"
    seconds = 20
    coarse_settings = ("discretization/order=3",)

    def variants(self) -> dict[str, list[str]]:
        return {f"re{reynolds}": [f"constants=Re={reynolds}"] for reynolds in PUBLISHED}

    def checks(self) -> Iterator[Check]:
        limits = self.choose({1000: 1e-3, 5000: 1e-2}, {1000: 2e-2, 5000: 0.1})
        for reynolds, profiles in PUBLISHED.items():
            lines = self.output(f"re{reynolds}").lines
            for line, name, published in [(lines[1], "u", profiles.u), (lines[2], "v", profiles.v)]:
                ours = CubicSpline(line["distance"], line[name])(list(published))
                difference = float(numpy.abs(ours - list(published.values())).max())
                yield below(
                    f"Re {reynolds}, largest difference in {name}", difference, limits[reynolds], profiles.source
                )

    def picture(self) -> Figure:
        figure, axes = panels("ab;cd", 5.4, width_ratios=[1, 1.5])
        for field, curves, (reynolds, profiles) in zip(axes[::2], axes[1::2], PUBLISHED.items(), strict=True):
            output = self.output(f"re{reynolds}")
            draw_field(field, output, "velocity", f"speed at Re = {reynolds}", (0, 1))
            curves.plot(output.lines[1]["y"], output.lines[1]["u"], label="u(0.5, y)")
            curves.plot(output.lines[2]["x"], output.lines[2]["v"], label="v(x, 0.5)")
            mark(curves, [*profiles.u, *profiles.v], [*profiles.u.values(), *profiles.v.values()], profiles.source)
            curves.set(xlabel="y or x")
            curves.legend(loc="upper left")
        return figure
