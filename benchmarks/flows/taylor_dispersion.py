"""The spreading of dye along a pipe, against the theory of Taylor and Aris."""

from collections.abc import Iterator

import numpy
from emapr_plot.arrays import Array
from matplotlib.figure import Figure
from scipy.special import jn_zeros

from .checks import Check, below, near
from .flow import Flow
from .pictures import mark, panels
from .pipes import RADII, lines_along, mean_across
from .readings import line_at

# As in the case.
START, END, WIDTH = -30, 120, 5
# By the first of these times, the variance grows at its final rate but for 4e-5 of it.
LATE, LAST = 0.7, 1.0


def exact_diffusivity(peclet: float) -> float:
    return 1 + peclet**2 / 48


def exact_variance(peclet: float, time: float) -> float:
    """Aris's, for a cloud that starts uniform across the pipe."""
    roots = jn_zeros(1, 20)
    lag = 128 * peclet**2 * numpy.sum(-numpy.expm1(-(roots**2) * time) / roots**8)
    return float(WIDTH**2 + 2 * exact_diffusivity(peclet) * time - lag)


class TaylorDispersion(Flow):
    name = "taylor-dispersion"
    cases = "benchmarks/cases"
    seconds = 4
    coarse_settings = ("discretization/order=2", "time/step=0.02")

    def variants(self) -> dict[str, list[str]]:
        return {f"pe{n}": [f"constants=Pe={n}", lines_along(START, END, 1, 301)] for n in self._peclet_numbers()}

    def cloud(self, peclet: int, time: float) -> tuple[Array, Array]:
        """Positions, and the mean of the dye across the pipe there."""
        lines = [line_at(self.output(f"pe{peclet}"), n + 1, time) for n in range(len(RADII))]
        return lines[0]["x"], mean_across([line["dye"] for line in lines])

    def variance(self, peclet: int, time: float) -> float:
        x, dye = self.cloud(peclet, time)
        return float(numpy.average((x - numpy.average(x, weights=dye)) ** 2, weights=dye))

    def checks(self) -> Iterator[Check]:
        for n in self._peclet_numbers():
            measured = (self.variance(n, LAST) - self.variance(n, LATE)) / (2 * (LAST - LATE))
            limit = self.choose(1e-4, 1e-2)
            yield near(f"Pe {n}, effective diffusivity", measured, exact_diffusivity(n), limit, "Taylor and Aris")
            table = self.output(f"pe{n}").statistics
            yield below(f"Pe {n}, change of the total", abs(table["dye_total"] / table["dye_total"][0] - 1).max(), 1e-6)

    def picture(self) -> Figure:
        figure, (clouds, growth) = panels("ab", 2.7)
        largest = self._peclet_numbers()[-1]
        for time in (0, 0.5, LAST):
            clouds.plot(*self.cloud(largest, time), label=f"t = {time:g}")
        clouds.set(title=f"mean of the dye across the pipe, Pe = {largest}", xlabel="x")
        clouds.legend()
        times = numpy.linspace(0, LAST, 11)
        for n in self._peclet_numbers():
            growth.plot(times, [self.variance(n, time) for time in times], label=f"Pe = {n}")
            mark(growth, [*times], [exact_variance(n, time) for time in times], "exact" if n == largest else "")
        growth.set(title="variance along the pipe", xlabel="t")
        growth.legend()
        return figure

    def _peclet_numbers(self) -> list[int]:
        return self.choose([10, 20, 40], [20])
