"""The thermal entrance of a tube with a hot wall, against Graetz's series."""

import math
from collections.abc import Iterator

import numpy
from emapr_plot.arrays import Array
from matplotlib.figure import Figure
from scipy.linalg import eigh

from .checks import Check, below, near
from .flow import Flow
from .pictures import mark, panels
from .pipes import lines_along, mean_across
from .readings import wall_table

# As in the case.
RADIUS, LENGTH, DIFFUSIVITY, PECLET, INLET, WALL = 0.001, 0.6, 1.5e-7, 2000, 290, 350
ANGLE = math.pi / 12
# A position is x over this length. The first one that is compared lies two diameters from the inlet.
SCALE, FIRST = 2 * RADIUS * PECLET, 1e-3


def series(positions: Array) -> tuple[Array, Array]:
    """The bulk temperature and the Nusselt number. The modes are polynomials in s = r², by Galerkin's method."""
    points, weights = numpy.polynomial.legendre.leggauss(100)
    s = (points + 1) / 2
    basis = [numpy.polynomial.Legendre([*[0] * n, 1, -1], domain=(0, 1)) for n in range(60)]
    values, slopes = numpy.array([f(s) for f in basis]), numpy.array([f.deriv()(s) for f in basis])
    flow = weights * (1 - s)
    rates, modes = eigh((16 * weights * s * slopes) @ slopes.T / 2, (flow * values) @ values.T)
    terms = (flow @ values.T @ modes) ** 2 * numpy.exp(-numpy.outer(positions, rates))
    return WALL - (WALL - INLET) * terms.sum(axis=1), terms @ rates / (4 * terms.sum(axis=1))


class Graetz(Flow):
    name = "graetz"
    cases = "benchmarks/cases"
    seconds = 3
    coarse_settings = ("discretization/order=2",)

    def variants(self) -> dict[str, list[str]]:
        return {"": [lines_along(0, LENGTH, RADIUS, 601)]}

    def bulk(self) -> tuple[Array, Array]:
        """Positions, and the temperature there, weighted by the velocity."""
        lines = list(self.output().lines.values())
        carried = mean_across([line["u"] * line["temperature"] for line in lines])
        return lines[0]["x"] / SCALE, carried / mean_across([line["u"] for line in lines])

    def nusselt(self) -> tuple[Array, Array]:
        """The position and the Nusselt number of each face of the wall."""
        faces = wall_table(self.output())
        positions = faces["x"] / SCALE
        # The flux is a mean over a triangle, and two points give that of the bulk temperature.
        offsets = 2 * faces["area"] / (RADIUS * ANGLE) / math.sqrt(18) / SCALE
        difference = numpy.interp([positions - offsets, positions + offsets], *self.bulk()).mean(axis=0) - WALL
        return positions, faces["heat_flux"] * 2 * RADIUS / (DIFFUSIVITY * difference)

    def checks(self) -> Iterator[Check]:
        positions, numbers = self.nusselt()
        deviations = (numbers / series(positions)[1] - 1)[positions > FIRST]
        yield below("largest deviation of a face's Nusselt number", abs(deviations).max(), self.choose(1e-2, 3e-2))
        yield near("Nusselt number of the last face", numbers[-1], 3.65679, self.choose(1e-3, 1e-2), "Graetz")

        rise = self.last("bulk_temperature_outlet") - INLET
        exact = series(numpy.array([LENGTH / SCALE]))[0][0] - INLET
        yield near("rise of the bulk temperature", rise, exact, self.choose(2e-4, 1e-3), "Graetz")

        # The wall's temperature holds on the inlet's rim too, so a little heat crosses the inlet.
        flow_rate = self.last("flux_outlet")
        carried = flow_rate * (self.last("bulk_temperature_outlet") - self.last("bulk_temperature_inlet"))
        conducted = -self.last("heat_flux_wall") - self.last("heat_flux_inlet")
        yield below("heat conducted in less heat carried out, relative", abs(conducted / carried - 1), 1e-7)
        faces = wall_table(self.output())
        tabled = -math.fsum(faces["area"] * faces["heat_flux"]) / flow_rate
        yield near("heat of the wall's faces, over the flow rate", tabled, rise, 5e-3, "the rise")

    def picture(self) -> Figure:
        figure, (wall, bulk) = panels("ab", 2.7)
        positions, numbers = self.nusselt()
        marks = numpy.geomspace(FIRST / 2, LENGTH / SCALE, 15)
        wall.semilogx(positions[positions > FIRST / 2], numbers[positions > FIRST / 2], label="emapr, face by face")
        mark(wall, [*marks], [*series(marks)[1]], "Graetz's series")
        wall.set(title="Nusselt number", xlabel="x/(D Pe)")
        wall.legend()
        marks = numpy.linspace(0, LENGTH / SCALE, 16)
        bulk.plot(*self.bulk())
        mark(bulk, [*marks], [*series(marks)[0]], "")
        bulk.set(title="bulk temperature, in K", xlabel="x/(D Pe)")
        return figure
