"""The cavity with a hot and a cold side, by the heat that crosses it."""

from collections.abc import Iterator

from matplotlib.figure import Figure

from .checks import Check, near
from .flow import Flow
from .pictures import draw_field, panels

# The mean Nusselt number, by the Rayleigh number.
PUBLISHED = {
    "1e4": (2.24475, "Hortmann et al. 1990"),
    "1e5": (4.52164, "Hortmann et al. 1990"),
    "1e6": (8.8252, "Le Quéré 1991"),
    "1e7": (16.523, "Le Quéré 1991"),
}


class HeatedCavity(Flow):
    name = "heated-cavity"
    seconds = 10
    coarse_settings = ("discretization/order=2",)

    def variants(self) -> dict[str, list[str]]:
        return {f"ra{rayleigh}": [f"constants=Ra={rayleigh}"] for rayleigh in self._rayleigh_numbers()}

    def checks(self) -> Iterator[Check]:
        for rayleigh in self._rayleigh_numbers():
            nusselt, source = PUBLISHED[rayleigh]
            ours = self.last("heat_flux_cold", f"ra{rayleigh}")
            yield near(f"Ra {rayleigh}, mean Nusselt number", ours, nusselt, self.choose(1e-3, 1e-2), source)

    def picture(self) -> Figure:
        numbers = self._rayleigh_numbers()
        figure, fields = panels("abcd"[: len(numbers)], 1.8)
        for axes, rayleigh in zip(fields, numbers, strict=True):
            draw_field(axes, self.output(f"ra{rayleigh}"), "temperature", f"θ at Ra = {rayleigh}", (-0.5, 0.5))
        return figure

    def _rayleigh_numbers(self) -> list[str]:
        return self.choose(list(PUBLISHED), ["1e6"])
