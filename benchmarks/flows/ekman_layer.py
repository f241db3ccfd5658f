"""Ekman's spiral in 3D, by the order at which the error falls."""

import math
from collections.abc import Iterator

import numpy
from matplotlib.figure import Figure

from .checks import Check, above, below
from .flow import Flow
from .pictures import mark, panels

# The cubes over the height.
COARSE, FINE = 16, 32


class EkmanLayer(Flow):
    name = "ekman-layer"
    seconds = 5
    coarse_settings = ()

    def variants(self) -> dict[str, list[str]]:
        return {
            f"k{order}-n{n}": [f"discretization/order={order}", f"constants=n={n}"]
            for order in self._orders()
            for n in (COARSE, FINE)
        }

    def error(self, order: int, n: int) -> float:
        """A root mean square, since the column is narrower on the finer mesh."""
        label = f"k{order}-n{n}"
        return self.last("error_velocity_l2", label) / math.sqrt(self.output(label).summary["mesh"]["volume"])

    def checks(self) -> Iterator[Check]:
        for order in self._orders():
            coarse, fine = self.error(order, COARSE), self.error(order, FINE)
            yield below(f"order {order}, error on the finer mesh", fine, 10.0 ** -(order + 1))
            yield above(f"order {order}, rate", math.log2(coarse / fine), order + 0.9)

    def picture(self) -> Figure:
        figure, (profiles, spiral) = panels("ab", 2.5, width_ratios=[1, 1.6])
        line = self.output(f"k{self._orders()[-1]}-n{COARSE}").lines[1]
        heights = numpy.linspace(0, 2 * math.pi, 25)
        exact = 1 - numpy.exp(-(1 + 1j) * heights)
        for name in "uv":
            profiles.plot(line[name], line["z"], label=name)
        mark(profiles, [*exact.real, *exact.imag], [*heights, *heights], "exact")
        profiles.set(title="velocity", ylabel="z")
        profiles.legend(loc="upper center")
        spiral.plot(line["u"], line["v"])
        mark(spiral, exact.real, exact.imag, "exact")
        spiral.set(title="the spiral, from above", xlabel="u", ylabel="v", aspect="equal")
        return figure

    def _orders(self) -> list[int]:
        return self.choose([1, 2, 3], [1])
