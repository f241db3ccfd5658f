"""Draws the columns of studies against their constant."""

import math
from collections.abc import Collection, Sequence
from typing import Any

import numpy
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator, NullLocator

from .arrays import Array
from .columns import Panel, is_finding, study_panels
from .curves import Series, colour_of, filled_columns, format_ordinates, lay_out
from .report import NOT_OF_THE_FLOW, column_scales
from .scales import GUIDE
from .studies import Study
from .style import INK, MARKERS, literal
from .ticks import share_power

_OF_THE_RUN = (*NOT_OF_THE_FLOW, "cells", "order", "unknowns", "seconds", "time_step", "discrete_energy")
_ONSET = {"color": "#d55e00", "linestyle": "dashdot", "linewidth": 0.9}
_FOLD = {"color": "0.45", "linestyle": "dotted", "linewidth": 1.1}


def study_figure(studies: Sequence[Study], columns: Collection[str] | None = None) -> Figure | None:
    """The studies must vary the same constant. None if there are no values."""
    if columns is None:
        columns = [name for study in studies for name in _usual_columns(study)]
    runs = [
        Series(study.label, {name: study.table[name] for name in study.columns if name in columns}, study.index)
        for study in studies
    ]
    panels = study_panels(filled_columns(runs))
    if not panels:
        return None
    constant = studies[0].constant.removeprefix("constant_")
    figure, grid = lay_out(runs, panels, f"study of {constant}")
    for axes, panel in grid:
        handles = _draw_panel(axes, studies, runs, panel)
        if axes is grid[0][0]:
            handles += _key(studies, constant)
        if handles:
            axes.legend(handles=handles, ncols=1 + len(handles) // 9, loc="best")
        _scale_abscissa(axes, studies)
        axes.set_xlabel(literal(constant))
        axes.grid(True)
    return figure


def _usual_columns(study: Study) -> list[str]:
    """The findings that are not 0, and the errors of a convergence study, or else the statistics that change."""
    left_out = {*_OF_THE_RUN, *(f"rate_{name}" for name in study.columns)}
    names = [name for name in study.columns if name not in left_out]
    findings = [name for name in names if is_finding(name) and numpy.nan_to_num(study.table[name]).any()]
    if study.is_of_convergence and (errors := [name for name in names if name.startswith("error_")]):
        return findings + errors
    scales = column_scales(study.table, study.mesh)
    known = {name: study.table[name][numpy.isfinite(study.table[name])] for name in names}
    changing = [name for name in names if len(known[name]) and numpy.ptp(known[name]) > 1e-7 * scales[name]]
    return findings + changing or names


def _draw_panel(axes: Axes, studies: Sequence[Study], runs: Sequence[Series], panel: Panel) -> list[Line2D]:
    """Returns the entries of its legend. Dashes mean unstable, so the columns of several studies differ by marker."""
    handles = []
    is_alone = len(runs) == 1
    for i, (column, label) in enumerate(panel.curves.items()):
        shape = {"marker": MARKERS[i % len(MARKERS)], "markersize": 4}
        rates = []
        for study, run in zip(studies, runs, strict=True):
            if (values := run.values(column)) is not None:
                _draw_branch(axes, study, values, colour_of(i if is_alone else study.index), shape)
                rates.append(study.last_rate(column))
        if any(rate is not None for rate in rates):
            text = ", ".join("none" if rate is None else f"{rate:.2f}" for rate in rates)
            label = f"{label if len(panel.curves) > 1 else ''}, rate {text}".removeprefix(", ")
        elif len(panel.curves) == 1:
            continue
        handles.append(Line2D([], [], color=colour_of(i) if is_alone else INK, label=literal(label), **shape))

    is_error = panel.is_logarithmic and any(study.is_of_convergence for study in studies)
    if is_error and any((line.get_ydata() > 0).any() for line in axes.lines):
        axes.set_yscale("log", nonpositive="mask")
    else:
        format_ordinates(axes, panel)
    if panel.title == "growth rate":
        axes.axhline(0, color=INK, linewidth=0.8, zorder=1, gid=GUIDE)
    for study in studies:
        own = {} if is_alone else {"color": colour_of(study.index)}
        for value in study.folds:
            axes.axvline(value, zorder=1, gid=GUIDE, **_FOLD | own)
        if study.onset is not None:
            axes.axvline(study.onset, zorder=1, gid=GUIDE, **_ONSET | own)
    return handles


def _draw_branch(axes: Axes, study: Study, values: Array, colour: str, shape: dict[str, Any]) -> None:
    rates = study.table.get("growth_rate", numpy.full(len(values), math.nan))
    points = numpy.column_stack([study.values, values])
    for is_unstable, path in enumerate(split_by_stability(points, rates)):
        if len(path):
            axes.plot(*path.T, color=colour, linestyle="dashed" if is_unstable else "solid")
        is_marked = ((rates > 0) == is_unstable) & ~numpy.isnan(study.table["run"])
        face = "white" if is_unstable else colour
        axes.plot(*points[is_marked].T, linestyle="", color=colour, mfc=face, zorder=3, **shape)


def split_by_stability(points: Array, rates: Array) -> tuple[Array, Array]:
    """The stable and the unstable parts of a path, with rows of NaN between pieces.

    They meet where the growth rate, taken as linear, is zero. A point without one, as a fold is, follows its neighbour.
    """
    paths: tuple[list[Array], list[Array]] = ([], [])

    def add(is_unstable: bool, start: Array, end: Array) -> None:
        path = paths[int(is_unstable)]
        if not path or (path[-1] != start).any():
            path += [numpy.full(2, math.nan), start]
        path.append(end)

    for start, end, before, after in zip(points, points[1:], rates, rates[1:], strict=False):
        if before * after < 0:
            middle = start + (end - start) * before / (before - after)
            add(before > 0, start, middle)
            add(after > 0, middle, end)
        else:
            add(before > 0 or after > 0, start, end)
    return numpy.reshape(paths[0][1:], (-1, 2)), numpy.reshape(paths[1][1:], (-1, 2))


def _key(studies: Sequence[Study], constant: str) -> list[Line2D]:
    handles = []
    rates = numpy.concatenate([study.table.get("growth_rate", []) for study in studies])
    style = {"color": INK, "marker": "o", "markersize": 4}
    if (rates <= 0).any():
        handles.append(Line2D([], [], label="stable", **style))
    if (rates > 0).any():
        handles.append(Line2D([], [], label="unstable", linestyle="dashed", mfc="white", **style))
    for study in studies:
        own = {} if len(studies) == 1 else {"color": colour_of(study.index)}
        if study.onset is not None:
            handles.append(Line2D([], [], label=literal(f"onset, {constant} = {study.onset:.6g}"), **_ONSET | own))
        if folds := study.folds:
            text = f"fold, {constant} = {', '.join(f'{value:.6g}' for value in folds)}" if len(folds) <= 2 else "folds"
            handles.append(Line2D([], [], label=literal(text), **_FOLD | own))
    return handles


def _scale_abscissa(axes: Axes, studies: Sequence[Study]) -> None:
    """An error is a power of the cell size or the step, and an exponential of the order: a straight line each."""
    values = numpy.unique(numpy.concatenate([study.values for study in studies]))
    varies_order = any(numpy.nanmax(order) > numpy.nanmin(order) for order in _orders(studies))
    if all(study.is_of_convergence for study in studies) and not varies_order and values[0] > 0:
        axes.set_xscale("log")
        if len(values) <= 8:
            axes.set_xticks(values, [f"{value:.4g}" for value in values])
            axes.xaxis.set_minor_locator(NullLocator())
    else:
        axes.xaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10], integer=varies_order))
        share_power(axes.xaxis)


def _orders(studies: Sequence[Study]) -> list[Array]:
    return [study.table["order"] for study in studies if "order" in study.table]
