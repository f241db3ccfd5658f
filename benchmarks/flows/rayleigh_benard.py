"""The onset of convection between two no-slip plates, from the growth rates on both sides of it."""

from collections.abc import Iterator

import numpy
from matplotlib.figure import Figure

from .checks import Check, above, below, near
from .flow import Flow
from .pictures import draw_field, panels

ONSET = 1707.76
STABLE, UNSTABLE = 1690, 1725
# By then, all but the slowest mode have died away.
SETTLED = 0.5


class RayleighBenard(Flow):
    name = "rayleigh-benard"
    seconds = 2
    coarse_settings = ("discretization/order=3", "time/step=0.02")

    def variants(self) -> dict[str, list[str]]:
        return {f"ra{rayleigh}": [f"constants=Ra={rayleigh}"] for rayleigh in (STABLE, UNSTABLE)}

    def growth_rate(self, rayleigh: int) -> float:
        """Of the velocity, which is half that of the energy."""
        table = self.output(f"ra{rayleigh}").statistics
        is_late = table["time"] >= SETTLED
        return float(numpy.polyfit(table["time"][is_late], numpy.log(table["kinetic_energy"][is_late]), 1)[0]) / 2

    def checks(self) -> Iterator[Check]:
        decay, growth = self.growth_rate(STABLE), self.growth_rate(UNSTABLE)
        yield below(f"growth rate at Ra {STABLE}", decay, 0)
        yield above(f"growth rate at Ra {UNSTABLE}", growth, 0)
        onset = STABLE + (UNSTABLE - STABLE) * decay / (decay - growth)
        yield near("Ra at the onset", onset, ONSET, 5e-3, "linear theory")

    def picture(self) -> Figure:
        figure, (field, energy) = panels("ab", 2.3, width_ratios=[1.2, 1])
        draw_field(field, self.output(f"ra{UNSTABLE}"), "velocity", f"speed at Ra = {UNSTABLE}")
        for rayleigh in (STABLE, UNSTABLE):
            table = self.output(f"ra{rayleigh}").statistics
            energy.plot(table["time"], table["kinetic_energy"], label=f"Ra = {rayleigh}")
        energy.set(title="kinetic energy", xlabel="t")
        energy.legend(loc="lower right")
        return figure
