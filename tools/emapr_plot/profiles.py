"""Draws profiles.csv, as it is and in wall units, with reference data as markers."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from .columns import Panel, profile_panels, wall_unit_panels
from .curves import Series, at_time, colour_of, draw_curves, filled_columns, lay_out
from .errors import PlotError
from .references import Reference, read_reference, split_request
from .scales import GUIDE
from .style import INK, MARKERS, literal
from .tables import Table

_MOST_MARKERS = 60


def axis_of(table: Table) -> str:
    return next(axis for axis in "xyz" if axis in table)


def folded(table: Table) -> Table:
    """The columns in wall units, outward from each wall, with a row of NaN between the two.

    The velocity along the axis counts away from the wall, so that the halves of a symmetric flow coincide.
    """
    if "y_plus" not in table:
        return {}
    axis = axis_of(table)
    distance = table["y_plus"]
    # y+ rises at one rate for as long as the lower wall is the nearer.
    rates = numpy.diff(distance) / numpy.diff(table[axis])
    n_lower = 1 + int((rates > (1 - 1e-6) * rates[0]).sum()) if len(rates) and rates[0] > 0 else 0
    result = {}
    for name in ["y_plus", *(column for panel in wall_unit_panels(table) for column in panel.curves)]:
        sign = (-1) ** name.removesuffix("_plus").count("uvw"["xyz".index(axis)])
        halves = table[name][:n_lower], [math.nan], sign * table[name][n_lower:][::-1]
        result[name] = numpy.concatenate(halves)
    return result


def load_references(requests: Sequence[str], runs: Sequence[Series]) -> list[Reference]:
    """From the values of --reference. Each has something to draw beside these runs."""
    columns = filled_columns(runs)
    axis = _common_axis(runs)
    curves = {
        abscissa: [column for panel in panels for column in panel.curves]
        for abscissa, panels in [(axis, profile_panels(columns)), ("y_plus", wall_unit_panels(columns))]
        if panels
    }
    known = [name for abscissa, names in curves.items() for name in (abscissa, *names)]
    references = []
    for request in requests:
        path, numbers = split_request(request)
        reference = read_reference(path, known, numbers)
        table = reference.table
        pairs = [(over, name) for over in curves for name in curves[over] if over in table and name in table]
        if not pairs:
            needs = "; or ".join(f"{over} with one of {', '.join(names)}" for over, names in curves.items())
            raise PlotError(
                f"'{path}' gives only {', '.join(table)}. It needs {needs}. "
                f"Choose columns by number, as in '{path}:{known[0]}=1,{known[1]}=2'."
            )
        if not any(numpy.isfinite([table[over], table[name]]).all(axis=0).any() for over, name in pairs):
            raise PlotError(f"'{path}' has no row with both a position and a value.")
        idle = [name for name in table if name not in curves and all(name != used for _, used in pairs)]
        references.append(replace(reference, unused=(*reference.unused, *idle)))
    return references


def _common_axis(runs: Sequence[Series]) -> str:
    axes = {axis_of(run.table): run.label for run in runs}
    if len(axes) > 1:
        found = " and ".join(f"along {axis} in '{label}'" for axis, label in axes.items())
        raise PlotError(f"the profiles are {found}. Draw those runs apart, or leave the profiles out with --only.")
    return next(iter(axes))


def profile_figure(runs: Sequence[Series], references: Sequence[Reference] = ()) -> Figure | None:
    """Over the axis. None if there are no values."""
    panels = profile_panels(filled_columns(runs))
    if not panels:
        return None
    axis = _common_axis(runs)
    figure, grid = lay_out([replace(run, label=_period(run)) for run in runs], panels, "profiles")
    for axes, panel in grid:
        draw_curves(axes, runs, panel, axis)
        _draw_references(axes, panel, references, axis, is_coloured=len(runs) == 1)
    return figure


def wall_unit_figure(runs: Sequence[Series], references: Sequence[Reference] = ()) -> Figure | None:
    """Over the logarithm of y+. None if no run has a wall at rest at an end of its axis."""
    runs = [
        replace(run, label=f"{_period(run)}, uτ = {run.table['friction_velocity'][0]:.4g}", table=folded(run.table))
        for run in runs
        if {"y_plus", "friction_velocity"} <= run.table.keys()
    ]
    panels = wall_unit_panels(filled_columns(runs))
    if not panels:
        return None
    figure, grid = lay_out(runs, panels, "wall units")
    for axes, panel in grid:
        draw_curves(axes, runs, panel, "y_plus")
        axes.set(xscale="log", xlabel="y⁺")
        _draw_references(axes, panel, references, "y_plus", is_coloured=len(runs) == 1)
    _draw_wall_laws(grid[0][0])
    return figure


def _period(run: Series) -> str:
    time, duration = run.table["time"][0], run.table["duration"][0]
    return f"{run.label}, t = {round(time - duration, 9) + 0:g} to {time:g}" if duration else at_time(run.label, time)


def _add_to_legend(axes: Axes, more: list[Line2D]) -> None:
    legend = axes.get_legend()
    handles = [*(legend.get_lines() if legend else []), *more]
    axes.legend(handles=handles, ncols=1 + len(handles) // 8, loc="best")


def _draw_references(
    axes: Axes, panel: Panel, references: Sequence[Reference], abscissa: str, is_coloured: bool
) -> None:
    left, right = axes.get_xlim()
    handles = []
    for index, reference in enumerate(references):
        style = {"linestyle": "", "marker": MARKERS[index % len(MARKERS)], "ms": 4, "mfc": "none", "mew": 0.8}
        data = Series("", reference.table)
        is_drawn = False
        for i, column in enumerate(panel.curves):
            if (places := data.values(abscissa)) is None or (values := data.values(column)) is None:
                continue
            is_kept = numpy.isfinite(places + values) & ((places > 0) | (axes.get_xscale() != "log"))
            if not is_kept.any():
                continue
            places, values = places[is_kept], values[is_kept]
            # As a share of the panel's diagonal, so that a dense table does not hide the curve.
            every = 0.02 if len(places) > _MOST_MARKERS else None
            axes.plot(places, values, color=colour_of(i) if is_coloured else INK, markevery=every, **style)
            # A simulation's first points may lie decades closer to the wall than any of interest.
            least = max(places.min(), 0.1) if axes.get_xscale() == "log" else places.min()
            left, right, is_drawn = min(left, least), max(right, places.max()), True
        handles += [Line2D([], [], color=INK, label=literal(reference.label), **style)] * is_drawn
    if handles:
        axes.set_xlim(left, right)
        _add_to_legend(axes, handles)


def _draw_wall_laws(axes: Axes) -> None:
    """They leave the limits as they are."""
    axes.set(xlim=axes.get_xlim(), ylim=axes.get_ylim())
    style = {"color": "0.6", "linewidth": 0.8, "linestyle": "dashed", "zorder": 1, "gid": GUIDE}
    inner, outer = numpy.geomspace(1e-3, 11, 100), numpy.array([11, 1e7])
    axes.plot(inner, inner, **style)
    axes.plot(outer, numpy.log(outer) / 0.41 + 5.2, **style)
    _add_to_legend(axes, [Line2D([], [], label="y⁺; ln(y⁺)/0.41 + 5.2", **style)])
