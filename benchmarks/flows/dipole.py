"""A pair of vortices that hits a wall, by the peaks of its enstrophy."""

from collections.abc import Iterator

import numpy
from matplotlib.figure import Figure

from .checks import Check, near
from .flow import Flow
from .pictures import crop, draw_field, mark, panels
from .readings import fields_near

SOURCE = "Clercx and Bruneau 2006"
# Of the whole box, which is twice the case's.
FIRST_PEAK, SECOND_PEAK = (0.3711, 933.6), (0.6479, 305.2)
ENSTROPHIES = {0: 800, 0.25: 472.6, 0.5: 380.6, 0.75: 255.2}
LAST_ENERGY = 0.7673


class Dipole(Flow):
    name = "dipole"
    seconds = 10
    coarse_settings = ("mesh/subdivisions=16,6", "time/end=0.4", "solver/tolerance=1e-6")

    def peak(self, time: float) -> float:
        """The largest enstrophy near a time."""
        table = self.output().statistics
        return 2 * float(table["enstrophy"][abs(table["time"] - time) < 0.02].max())

    def checks(self) -> Iterator[Check]:
        yield near(
            "first peak of the enstrophy", self.peak(FIRST_PEAK[0]), FIRST_PEAK[1], self.choose(1e-3, 2e-2), SOURCE
        )
        if not self.is_coarse:
            yield near("second peak", self.peak(SECOND_PEAK[0]), SECOND_PEAK[1], 5e-3, SOURCE)
            yield near("energy at t = 0.75", 2 * self.last("kinetic_energy"), LAST_ENERGY, 1e-3, SOURCE)

    def picture(self) -> Figure:
        figure, (*fields, curve) = panels("abc", 2.6, width_ratios=[1, 1, 1.6])
        output = self.output()
        for axes, time in zip(fields, [0.375, 0.625], strict=True):
            grid = fields_near(output, time)
            draw_field(axes, grid, "vorticity", f"vorticity at t = {grid.time:g}", (-200, 200), None, False)
            crop(axes, xlim=(0.55, 1), ylim=(0, 0.55))
        curve.plot(output.statistics["time"], 2 * output.statistics["enstrophy"], label="emapr")
        times, values = numpy.array([*ENSTROPHIES.items(), FIRST_PEAK, SECOND_PEAK]).T
        mark(curve, [*times], [*values], SOURCE)
        curve.set(title="enstrophy of the whole box", xlabel="t", ylim=(0, 1000))
        curve.legend(loc="lower left")
        return figure
