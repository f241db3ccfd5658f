"""Modes of steady flows, and the Reynolds numbers at which they begin to grow."""

from collections.abc import Iterator
from typing import ClassVar

from emapr_plot.fields import Fields
from emapr_plot.modes import first_mode
from emapr_plot.run import Run as Output
from emapr_plot.sections import Plane, Window
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .checks import Check, below, equal, near
from .flow import Flow
from .pictures import draw_field, panels


def draw_mode(
    axes: Axes, output: Output, name: str, title: str, window: Window | None = None, plane: Plane | None = None
) -> None:
    draw_field(axes, first_mode([Fields(output)], 1), name, title, None, plane, False, window)


def is_vouched_for(output: Output, label: str = "") -> Check:
    return equal(f"{label}complete search", int(output.summary["mode_search"]["is_complete"]), 1)


class OrrSommerfeld(Flow):
    name = "orr-sommerfeld"
    seconds = 1
    coarse_settings = ("discretization/order=4",)
    # The growth rate, the angular frequency and their source.
    published: ClassVar = {
        7500: (0.002234975649, 0.2498915356, "Fischer 1997"),
        10000: (0.00373967, 0.23752649, "Orszag 1971"),
    }

    def variants(self) -> dict[str, list[str]]:
        return {f"re{reynolds}": [f"constants=Re={reynolds}"] for reynolds in self.published}

    def checks(self) -> Iterator[Check]:
        for reynolds, (growth, frequency, source) in self.published.items():
            output = self.output(f"re{reynolds}")
            mode = output.summary["eigenvalues"][0]
            yield near(f"Re {reynolds}, growth rate", mode["growth_rate"], growth, self.choose(1e-4, 1e-2), source)
            limit = self.choose(1e-6, 1e-3)
            yield near(f"Re {reynolds}, angular frequency", mode["angular_frequency"], frequency, limit, source)
            yield is_vouched_for(output, f"Re {reynolds}, ")

    def picture(self) -> Figure:
        figure, (along, across) = panels("ab", 1.5)
        draw_mode(along, self.output("re7500"), "velocity_real_x", "the mode's u at Re = 7500")
        draw_mode(across, self.output("re7500"), "velocity_real_y", "its v")
        return figure


class Wake(Flow):
    name = "wake"
    seconds = 3
    coarse_settings = ("discretization/order=2", "stability/adjoint=false")

    def variants(self) -> dict[str, list[str]]:
        onset = ["study/vary=Re", "study/values=40, 60", "study/find=onset"]
        return {"re60": ["stability/adjoint=true"] * (not self.is_coarse), **self.choose({"onset": onset}, {})}

    def checks(self) -> Iterator[Check]:
        source, scale = "Fabre et al. 2018", self.choose(1, 3)
        output = self.output("re60")
        mode = output.summary["eigenvalues"][0]
        yield near("Re 60, drag", self.last("force_cylinder_x", "re60"), 0.64590, 3e-3 * scale, source)
        yield near("Re 60, growth rate", mode["growth_rate"], 0.047017, 1e-2 * scale, source)
        yield near("Re 60, angular frequency", mode["angular_frequency"], 0.74790, 2e-3 * scale, source)
        yield is_vouched_for(output)
        if not self.is_coarse:
            onset = self.output("onset").summary["onset"]
            yield near("Re at the onset", onset["value"], 46.7785, 1e-2, source)
            yield near("its angular frequency", onset["angular_frequency"], 0.7333, 1e-2, source)

    def picture(self) -> Figure:
        figure, (mode, adjoint, sensitivity) = panels("aa;bc", 3.9, height_ratios=[1.15, 1])
        output = self.output("re60")
        draw_mode(mode, output, "vorticity_real", "the mode's vorticity at Re = 60", (-2, 28, -4, 4))
        if not self.is_coarse:
            draw_mode(adjoint, output, "adjoint_velocity_real", "the adjoint's speed", (-3, 6, -2, 2))
            draw_mode(sensitivity, output, "sensitivity", "the sensitivity", (-3, 6, -2, 2))
        return figure


class Expansion(Flow):
    name = "expansion"
    seconds = 2
    coarse_settings = ("discretization/order=2",)

    def checks(self) -> Iterator[Check]:
        onset = self.output().summary["onset"]
        yield near("Re at the onset", onset["value"], 40.45, self.choose(5e-3, 2e-2), "Fearn, Mullin and Cliffe 1990")
        yield below("its angular frequency", onset["angular_frequency"], 1e-12)
        yield is_vouched_for(self.output())

    def picture(self) -> Figure:
        figure, (flow, mode) = panels("a;b", 2.5)
        draw_field(flow, self.output(), "velocity", "speed at the onset", window=(-6, 40, -3, 3))
        draw_mode(mode, self.output(), "velocity_real_x", "the mode's u", (-6, 40, -3, 3))
        return figure


class CavityOnset(Flow):
    name = "cavity-onset"
    seconds = 20
    coarse_settings = None

    def checks(self) -> Iterator[Check]:
        yield near("Re at the onset", self.output().summary["onset"]["value"], 8018, 3e-3, "Auteri et al. 2002")
        yield is_vouched_for(self.output())

    def picture(self) -> Figure:
        figure, (flow, mode) = panels("ab", 3.4)
        draw_field(flow, self.output(), "velocity", "speed at the onset")
        draw_mode(mode, self.output(), "velocity_real", "the mode's speed")
        return figure


class SphereOnset(Flow):
    name = "sphere-onset"
    seconds = 520
    coarse_settings = None

    def checks(self) -> Iterator[Check]:
        onset = self.output().summary["onset"]
        yield near("Re at the onset", onset["value"], 212.6, 1e-2, "Meliga et al. 2009")
        yield below("its angular frequency", onset["angular_frequency"], 1e-12)
        yield is_vouched_for(self.output())

    def picture(self) -> Figure:
        figure, (flow, mode) = panels("ab", 1.9)
        window, plane = (-1, 8, -2, 2), Plane("z", 0)
        draw_field(flow, self.output(), "velocity", "speed at the onset", None, plane, window=window)
        draw_mode(mode, self.output(), "velocity_real_x", "the mode's u", window, plane)
        return figure
