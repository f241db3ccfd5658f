"""A shear layer that rolls up, and whose vortices pair."""

from collections.abc import Iterator

import numpy
from matplotlib.figure import Figure

from .checks import Check, below, equal, near
from .flow import Flow
from .pictures import crop, draw_field, panels
from .readings import fields_near, line_at

# The layer's thickness, which is also the unit of time.
DELTA = 1 / 28
# By time.
VORTICES = {15: 4, 60: 2}


class KelvinHelmholtz(Flow):
    name = "kelvin-helmholtz"
    seconds = 100
    coarse_settings = ("discretization/order=2", "time/step=delta/5", "output/field interval=15*delta")

    def count_vortices(self, time: float) -> int:
        """The strongest wave number of v along the middle of the layer."""
        # The last point is the first again.
        v = line_at(self.output(), 1, time * DELTA)["v"][:-1]
        return int(numpy.abs(numpy.fft.rfft(v)).argmax())

    def checks(self) -> Iterator[Check]:
        table = self.output().statistics
        limit = self.choose(1e-5, 1e-3)
        yield near("initial energy", table["kinetic_energy"][0], 0.4822116495, limit, "exact")
        for time, count in VORTICES.items():
            yield equal(f"vortices at t = {time} δ", self.count_vortices(time), count)
        yield below("largest change of the discrete energy in a step", numpy.diff(table["discrete_energy"]).max(), 0)

    def picture(self) -> Figure:
        figure, (*fields, energy) = panels("abc;ddd", 3.6, height_ratios=[1, 1])
        output = self.output()
        for axes, time in zip(fields, [15, 30, 60], strict=True):
            draw_field(axes, fields_near(output, time * DELTA), "vorticity", f"vorticity at t = {time} δ", (-56, 56))
            crop(axes, ylim=(0.2, 0.8))
        energy.plot(output.statistics["time"] / DELTA, output.statistics["discrete_energy"])
        energy.set(title="discrete energy", xlabel="t/δ")
        return figure
