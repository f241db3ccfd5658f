"""Draws statistics and sampled lines, with the runs laid over each other."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, MaxNLocator

from .arrays import Array
from .columns import Panel, line_panels, statistics_panels
from .growth import Growth
from .signals import Oscillation
from .style import COLOURS, DASHES, INK, literal, remark
from .tables import Table
from .ticks import format_abscissas

# Matplotlib's axes overflow near the largest double, which a run that blows up can reach.
_LARGEST = 1e100


@dataclass(frozen=True)
class Series:
    """One run's part of a picture. `index` picks its colour."""

    label: str
    table: Table
    index: int = 0
    periodic: Mapping[str, Oscillation] = field(default_factory=dict)
    growing: Mapping[str, Growth] = field(default_factory=dict)

    def values(self, column: str) -> Array | None:
        values = self.table.get(column)
        if values is None or not (is_shown := numpy.abs(values) < _LARGEST).any():
            return None
        return numpy.where(is_shown, values, math.nan)


def statistics_figure(runs: Sequence[Series]) -> Figure | None:
    """Curves over time, or bars if each run has a single row. None if there are no values."""
    panels = statistics_panels(filled_columns(runs))
    if not panels:
        return None
    has_bars = all(len(run.table["time"]) == 1 for run in runs)
    figure, grid = lay_out(runs, panels, "", has_bars)
    for axes, panel in grid:
        if has_bars:
            _draw_bars(axes, runs, panel)
        else:
            draw_curves(axes, runs, panel, "time")
            _hide_start(axes)
            if len(runs) == 1:
                _mark_settled(axes, runs[0], panel)
                _mark_growth(axes, runs[0], panel)
    return figure


def line_figure(runs: Sequence[Series], number: int) -> Figure | None:
    panels = line_panels(filled_columns(runs))
    if not panels:
        return None
    # A line along an axis is easier to read by its coordinate.
    varying = {axis for run in runs for axis in "xyz" if axis in run.table and numpy.ptp(run.table[axis]) > 1e-12}
    abscissa = varying.pop() if len(varying) == 1 and all(varying <= run.table.keys() for run in runs) else "distance"
    paths = {f" from {_point(run.table, 0)} to {_point(run.table, -1)}" for run in runs}
    title = f"line {number}{paths.pop() if len(paths) == 1 else ''}"
    runs = [replace(run, label=at_time(run.label, run.table["time"][0])) for run in runs]
    figure, grid = lay_out(runs, panels, title)
    for axes, panel in grid:
        draw_curves(axes, runs, panel, abscissa)
    return figure


def at_time(label: str, time: float | None) -> str:
    """A steady run stays at time 0, which would mislead."""
    return f"{label}, t = {time:g}" if time else label


def _point(table: Table, row: int) -> str:
    return f"({', '.join(f'{table[axis][row]:.10g}' for axis in 'xyz' if axis in table)})"


def filled_columns(runs: Sequence[Series]) -> list[str]:
    return [column for run in runs for column in run.table if run.values(column) is not None]


def lay_out(
    runs: Sequence[Series], panels: list[Panel], title: str, has_bars: bool = False
) -> tuple[Figure, list[tuple[Axes, Panel]]]:
    """A figure with its title and the runs' legend, and empty axes for each panel."""
    # One run tells its curves apart by colour. Several need the colours for themselves, which leaves the dashes.
    most = len(COLOURS) if len(runs) == 1 else len(DASHES)
    panels = [
        replace(panel, curves=dict(list(panel.curves.items())[first : first + most]))
        for panel in panels
        for first in range(0, len(panel.curves), most)
    ]
    n_columns = 2 if len(panels) == 4 else min(len(panels), 3 if len(panels) <= 12 else 4)
    n_rows = math.ceil(len(panels) / n_columns)
    width, height = (4.3, 2.6) if n_rows > 1 else (max(4.3, 8 / n_columns), 3.5)
    per_row = min(len(runs), n_columns + 1)
    head = 0.4 * bool(title or len(runs) == 1)
    key = 0.15 + 0.25 * math.ceil(len(runs) / per_row) if len(runs) > 1 else 0
    rows = [panels[first : first + n_columns] for first in range(0, len(panels), n_columns)]
    # Without the 0.5 inches that a title takes.
    heights = [
        0.2 + 0.3 * len(runs) * max(len(panel.curves) for panel in row) if has_bars else height - 0.5 for row in rows
    ]
    height = sum(heights) + 0.5 * n_rows + head + key

    figure = Figure(figsize=(n_columns * width, height), layout="constrained")
    figure.get_layout_engine().set(rect=(0, 0, 1, 1 - (head + key) / height), w_pad=0.1, h_pad=0.08)
    if len(runs) == 1:
        title = f"{runs[0].label}: {title}".removesuffix(": ")
    else:
        handles = [Line2D([], [], color=colour_of(run.index), linewidth=3, label=literal(run.label)) for run in runs]
        top = (0.5, 1 - head / height)
        figure.legend(handles=handles, loc="upper center", bbox_to_anchor=top, ncols=per_row, fontsize=10.5)
    figure.text(0.5, 1 - 0.12 / height, literal(title), ha="center", va="top", fontsize=12)

    places = figure.add_gridspec(n_rows, n_columns, height_ratios=heights)
    grid = [(figure.add_subplot(places[i]), panel) for i, panel in enumerate(panels)]
    for axes, panel in grid:
        axes.set_title(literal(_title(panel)))
    return figure, grid


def _title(panel: Panel) -> str:
    """A lone curve has no legend, so its label goes here."""
    label, *others = panel.curves.values()
    return panel.title if others or label in ("", "p", panel.title, *panel.title.split()) else f"{panel.title}: {label}"


def colour_of(index: int) -> str:
    return COLOURS[index % len(COLOURS)]


def draw_curves(axes: Axes, runs: Sequence[Series], panel: Panel, abscissa: str) -> None:
    handles = []
    for i, (column, label) in enumerate(panel.curves.items()):
        # The two energies often coincide.
        dash = DASHES[i] if len(runs) > 1 else "dashed" if column == "discrete_energy" and i else "solid"
        handles.append(
            Line2D([], [], color=INK if len(runs) > 1 else colour_of(i), linestyle=dash, label=literal(label))
        )
        for run in runs:
            if (values := run.values(column)) is None:
                continue
            style = {"color": colour_of(run.index if len(runs) > 1 else i), "linestyle": dash}
            if len(values) == 1 and abscissa == "time":
                axes.axhline(values[0], **style)
            else:
                marker = "o" if numpy.isfinite(values).sum() <= 12 else ""
                axes.plot(run.table[abscissa], values, marker=marker, markersize=3, **style)
    if len(handles) > 1:
        axes.legend(handles=handles, ncols=1 + len(handles) // 5, loc="best")

    spans = numpy.concatenate([run.table[abscissa] for run in runs if len(run.table[abscissa]) > 1] or [[0]])
    if numpy.nanmin(spans) < numpy.nanmax(spans):
        axes.set_xlim(numpy.nanmin(spans), numpy.nanmax(spans))
    axes.set_xlabel("t" if abscissa == "time" else abscissa)
    axes.grid(True)
    format_abscissas(axes)
    format_ordinates(axes, panel)


def format_ordinates(axes: Axes, panel: Panel) -> None:
    """Chooses the vertical scale and its ticks for the curves that are drawn."""
    values = numpy.concatenate([line.get_ydata() for line in axes.lines])
    positive = values[values > 0]
    if panel.is_logarithmic and len(positive) and positive.max() > 10 * positive.min():
        axes.set_yscale("log", nonpositive="mask")
        return
    low, high = numpy.nanmin(values), numpy.nanmax(values)
    if 0 < high - low < 1e-9 * abs(high):
        axes.set_ylim(low - 1e-9 * abs(high), high + 1e-9 * abs(high))
    axes.yaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10], integer="iterations" in panel.curves))
    # Full values on the ticks: an offset above the axis is easily missed.
    axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:.11g}".replace("-", "−", 1)))


def _hide_start(axes: Axes) -> None:
    """An impulsive start gives a spike of pressure, which would flatten all that follows."""
    curves = [line.get_xydata() for line in axes.lines if len(line.get_xdata()) > 20]
    if axes.get_yscale() == "log" or len(curves) < len(axes.lines):
        return
    later = numpy.concatenate([curve[max(4, len(curve) // 100) :, 1] for curve in curves])
    later = later[numpy.isfinite(later)]
    bottom, top = axes.get_ylim()
    if len(later) and 1e-6 * (top - bottom) < (span := numpy.ptp(later)) < (top - bottom) / 4:
        axes.set_ylim(later.min() - 0.15 * span, later.max() + 0.15 * span)
        remark(axes, "start off scale")


def _mark_settled(axes: Axes, run: Series, panel: Panel) -> None:
    found = [run.periodic[column] for column in panel.curves if column in run.periodic]
    if found:
        axes.axvspan(max(one.start for one in found), found[0].end, color="#e69f00", alpha=0.13, linewidth=0, zorder=0)


def _mark_growth(axes: Axes, run: Series, panel: Panel) -> None:
    """With a bar along the foot of the panel, in each curve's colour."""
    for i, column in enumerate(panel.curves):
        if found := run.growing.get(column):
            axes.axvspan(found.start, found.end, 0.016 * i, 0.016 * (i + 1), color=colour_of(i), alpha=0.5, linewidth=0)


def _draw_bars(axes: Axes, runs: Sequence[Series], panel: Panel) -> None:
    thickness = 0.7 / len(runs)
    for i, column in enumerate(panel.curves):
        for j, run in enumerate(runs):
            if (values := run.values(column)) is not None:
                y = i + (j - (len(runs) - 1) / 2) * thickness
                axes.barh(y, values[0], 0.9 * thickness, color=colour_of(run.index))
                text = f"{values[0] + 0:.7g}"
                axes.annotate(text, (1.02, y), xycoords=axes.get_yaxis_transform(), va="center")
    labels = [literal(label) for label in panel.curves.values()]
    axes.set_yticks(range(len(labels)), labels if len(labels) > 1 else [""])
    axes.set(xticks=[], ylim=(len(labels) - 0.5 + 1 / len(labels), -0.5 - 1 / len(labels)))
    axes.tick_params(length=0)
    axes.spines[:].set_visible(False)
    axes.axvline(0, color="0.6", linewidth=0.8)
