"""Draws the eigenvalues of steady flows."""

from collections.abc import Sequence

import numpy
from matplotlib.figure import Figure

from .columns import Panel
from .curves import Series, colour_of, lay_out
from .style import INK, MARKERS, remark


def spectrum_figure(runs: Sequence[Series]) -> Figure | None:
    """From each run's `eigenvalues`. None if there are none."""
    runs = [run for run in runs if run.table]
    if not runs:
        return None
    figure, [(axes, _)] = lay_out(runs, [Panel("", curves={"growth_rate": ""})], "spectrum")
    for i, run in enumerate(runs):
        colour, table = colour_of(run.index), run.table
        points = table["angular_frequency"], table["growth_rate"]
        # Hollow markers of different shapes stay visible where runs agree.
        face = "none" if len(runs) > 1 else colour
        axes.plot(*points, MARKERS[i % len(MARKERS)], color=colour, mfc=face, mew=1.3, clip_on=False)
        for number, *point in zip(table["mode"], *points, strict=True):
            offset = [(0, 9), (0, -11), (10, 0), (-10, 0)][i % 4]
            style = {"color": colour, "fontsize": 8.5, "ha": "center", "va": "center"}
            axes.annotate(f"{number:g}", point, offset, textcoords="offset points", **style)

    rates = numpy.concatenate([[0], *(run.table["growth_rate"] for run in runs)])
    reach = 0.15 * (numpy.ptp(rates) or 1)
    highest = max(run.table["angular_frequency"].max() for run in runs) or numpy.abs(rates).max() or 1
    axes.set(xlim=(-0.04 * highest, 1.08 * highest), ylim=(rates.min() - reach, rates.max() + reach))
    axes.axhline(0, color=INK, linewidth=0.8, zorder=1)
    axes.axhspan(0, rates.max() + reach, color="#d55e00", alpha=0.06, linewidth=0, zorder=0)
    remark(axes, "shaded: unstable")
    axes.set(xlabel="angular frequency", ylabel="growth rate")
    axes.grid(True)
    return figure
