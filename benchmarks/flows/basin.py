"""A stratified basin at rest, by the currents that each formulation invents."""

import math
from collections.abc import Iterator

from matplotlib.figure import Figure

from .checks import Check, above, below
from .flow import Flow
from .pictures import draw_field, panels

NOT_ROBUST = ("skew", "emac")


class Basin(Flow):
    name = "basin"
    seconds = 3
    coarse_settings = ("time/end=2",)

    def variants(self) -> dict[str, list[str]]:
        return {name: [f"discretization/formulation={name}"] for name in ("emapr", *NOT_ROBUST)}

    def current(self, formulation: str) -> float:
        """The root mean square of the speed, when it is largest."""
        output = self.output(formulation)
        return math.sqrt(2 * output.statistics["kinetic_energy"].max() / output.summary["mesh"]["volume"])

    def checks(self) -> Iterator[Check]:
        yield below("current with emapr", self.current("emapr"), 1e-10)
        for formulation in NOT_ROBUST:
            yield above(f"current with {formulation}", self.current(formulation), 1e-4)

    def picture(self) -> Figure:
        figure, (temperature, *speeds) = panels("ab;cd", 2.4)
        draw_field(temperature, self.output("emapr"), "temperature", "temperature", (-1, 0))
        for axes, name in zip(speeds, self.variants(), strict=True):
            draw_field(axes, self.output(name), "velocity", f"speed with {name}", (0, 0.5), streamlines=False)
        return figure
