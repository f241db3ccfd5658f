"""The Taylor–Green vortex at Re = 1600, by its rate of energy loss."""

from collections.abc import Iterator

import numpy
from emapr_plot.arrays import Array
from emapr_plot.sections import Plane
from matplotlib.figure import Figure

from .checks import Check, below, near
from .flow import Flow
from .pictures import draw_field, mark, panels

SOURCE = "Wang et al. 2013"
# The mean rate of a spectral simulation with 512³ points, times 1000, at t = 0.1, 0.2… 9.9.
THOUSANDTHS = """
0.4691 0.4704 0.4726 0.4759 0.4802 0.4856 0.4921 0.4998 0.5087 0.5188 0.5303 0.5432 0.5576 0.5736 0.5912 0.6106
0.6318 0.6549 0.6802 0.7076 0.7372 0.7693 0.8038 0.841 0.8809 0.9237 0.9694 1.018 1.071 1.127 1.186 1.25 1.32 1.395
1.477 1.568 1.67 1.786 1.917 2.066 2.234 2.421 2.623 2.839 3.061 3.285 3.508 3.725 3.933 4.127 4.306 4.468 4.615
4.749 4.872 4.989 5.108 5.235 5.374 5.531 5.709 5.908 6.128 6.368 6.625 6.881 7.076 7.172 7.247 7.365 7.543 7.778
8.068 8.398 8.73 9.035 9.323 9.634 9.991 10.37 10.74 11.06 11.34 11.6 11.92 12.32 12.63 12.78 12.84 12.85 12.77
12.54 12.21 11.9 11.73 11.63 11.55 11.46 11.37
"""
RATES = numpy.array(THOUSANDTHS.split(), dtype=float) / 1000
TIMES = numpy.arange(1, len(RATES) + 1) / 10
PEAK = 0.012858


class TurbulentVortex(Flow):
    name = "turbulent-vortex"
    seconds = 700
    # A low order can follow only the start, while the flow is smooth.
    coarse_settings = ("discretization/order=2", "time/step=0.1", "time/end=1.2")

    def loss(self) -> tuple[Array, Array]:
        """The middle of each step, and the mean rate of energy loss in it."""
        table = self.output().statistics
        time = table["time"]
        energy = table["discrete_energy"] / self.output().summary["mesh"]["volume"]
        return (time[1:] + time[:-1]) / 2, -numpy.diff(energy) / numpy.diff(time)

    def checks(self) -> Iterator[Check]:
        time, rate = self.loss()
        yield near("rate at t = 1", float(numpy.interp(1, time, rate)), float(RATES[9]), self.choose(1e-2, 0.2), SOURCE)
        if not self.is_coarse:
            yield near("largest rate", rate.max(), PEAK, 3e-2, SOURCE)
            deviations = abs(numpy.interp(TIMES, time, rate) / RATES - 1)
            yield below("largest deviation of the rate", float(deviations.max()), 3e-2, SOURCE)

    def picture(self) -> Figure:
        figure, (field, curve) = panels("ab", 2.8, width_ratios=[1, 1.5])
        draw_field(field, self.output(), "vorticity", "vorticity at x = 1.3, t = 10", None, Plane("x", 1.3), False)
        curve.plot(*self.loss(), label="emapr")
        mark(curve, [*TIMES[2::4]], [*RATES[2::4]], SOURCE)
        curve.set(title="rate of energy loss", xlabel="t")
        curve.legend(loc="upper left")
        return figure
