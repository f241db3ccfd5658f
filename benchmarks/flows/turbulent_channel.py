"""Turbulent flow between two plates at Re_τ = 180, by its friction and its fluctuations."""

from collections.abc import Iterator

import numpy
from emapr_plot.arrays import Array
from emapr_plot.sections import Plane
from matplotlib.figure import Figure

from .checks import Check, near
from .flow import Flow
from .pictures import draw_field, mark, panels

SOURCE = "Moser, Kim and Mansour 1999"
SKIN_FRICTION, LARGEST_U_RMS = 8.134e-3, 2.658
# By y⁺: the mean velocity, and the root mean squares of u, v and w, all in wall units.
PROFILES = {
    1: (0.997, 0.362, 0.008, 0.175),
    3: (2.957, 1.063, 0.054, 0.427),
    5: (4.811, 1.670, 0.119, 0.593),
    10: (8.522, 2.503, 0.293, 0.832),
    15: (10.86, 2.658, 0.448, 0.961),
    20: (12.29, 2.556, 0.573, 1.032),
    30: (13.87, 2.216, 0.734, 1.082),
    40: (14.72, 1.938, 0.810, 1.083),
    60: (15.78, 1.593, 0.831, 1.020),
    80: (16.54, 1.392, 0.791, 0.945),
    100: (17.15, 1.247, 0.741, 0.852),
    130: (17.82, 1.035, 0.663, 0.711),
    175: (18.30, 0.816, 0.612, 0.590),
}


class TurbulentChannel(Flow):
    name = "turbulent-channel"
    seconds = 4400
    # A coarse mesh and a short run can show only that the flow rate is held.
    coarse_settings = ("mesh/subdivisions=3,6,3", "discretization/order=2", "time/end=0.8", "output/average from=0.4")

    def profile(self, column: str) -> Array:
        """From a wall to the middle, as the mean of the two halves."""
        values = self.output().profiles[column]
        return ((values + values[::-1]) / 2)[: len(values) // 2]

    def checks(self) -> Iterator[Check]:
        volume = self.output().summary["mesh"]["volume"]
        yield near("mean velocity", self.last("momentum_x") / volume, 1, 1e-4, "the case")
        if not self.is_coarse:
            yield near("skin friction", 2 * self.profile("friction_velocity")[0] ** 2, SKIN_FRICTION, 3e-2, SOURCE)
            yield near("largest u_rms", float(numpy.sqrt(self.profile("uu_plus").max())), LARGEST_U_RMS, 8e-2, SOURCE)

    def picture(self) -> Figure:
        figure, (field, mean, spread) = panels("aa;bc", 5.2, height_ratios=[1, 1.1])
        draw_field(field, self.output(), "velocity", "speed at y⁺ = 15", None, Plane("y", -0.916), False)
        distance, published = self.profile("y_plus"), numpy.array([*PROFILES.values()]).T
        mean.semilogx(distance, self.profile("u_plus"), label="emapr")
        mark(mean, [*PROFILES], [*published[0]], SOURCE)
        mean.set(title="mean velocity in wall units", xlabel="y⁺", xlim=(0.7, 200))
        mean.legend(loc="upper left")
        for name, values in zip("uvw", published[1:], strict=True):
            spread.plot(distance, numpy.sqrt(self.profile(f"{name}{name}_plus").clip(0)), label=name)
            mark(spread, [*PROFILES], [*values], "")
        spread.set(title="root mean squares in wall units", xlabel="y⁺")
        spread.legend(loc="upper right")
        return figure
