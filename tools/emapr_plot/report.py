"""Says in words and numbers where a run stands."""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Mapping
from typing import Any, TypeVar

import numpy

from .arrays import Array
from .growth import Growth, find_growth
from .run import Run
from .signals import Oscillation, find_oscillation
from .tables import Table

NOT_OF_THE_FLOW = ("step", "time", "cfl", "iterations", "unknowns", "divergence_norm")
Finding = TypeVar("Finding")


def _find_in_columns(
    find: Callable[[Array, Array, float], Finding | None], table: Table, summary: Mapping[str, Any] | None
) -> dict[str, Finding]:
    scales = column_scales(table, (summary or {}).get("mesh", {}))
    found = {
        name: find(table["time"], values, scales[name]) for name, values in table.items() if name not in NOT_OF_THE_FLOW
    }
    return {name: finding for name, finding in found.items() if finding}


def oscillations(table: Table, summary: Mapping[str, Any] | None = None) -> dict[str, Oscillation]:
    """The periodic columns of a run's statistics."""
    return _find_in_columns(find_oscillation, table, summary)


def growths(table: Table, summary: Mapping[str, Any] | None = None) -> dict[str, Growth]:
    """The columns of a run's statistics that grow or decay exponentially for a time."""
    return _find_in_columns(find_growth, table, summary)


def _family(column: str) -> str:
    """The same for all fluxes, all forces, all velocities at probes, and the components of any vector."""
    return re.sub(r"^(flux|force|torque)_.*|^(probe)_\d+_[uvw]$|_[xyz]$", r"\1\2", column)


def column_scales(table: Table, mesh: Mapping[str, Any]) -> dict[str, float]:
    """The size of each column's family. Rounding errors repeat with the flow, and only their size gives them away."""
    scales: dict[str, float] = defaultdict(float)
    for name, values in table.items():
        late = values[len(values) // 2 :]
        scales[_family(name)] = max(scales[_family(name)], numpy.abs(late[numpy.isfinite(late)]).max(initial=0))
    if volume := mesh.get("volume"):
        # In a closed box, a whole family can be zero.
        speed, length = math.sqrt(2 * scales["kinetic_energy"] / volume), volume ** (1 / mesh.get("dimension", 3))
        for family, power in [("flux", -1), ("momentum", 0), ("angular_momentum", 1)]:
            scales[family] = max(scales[family], speed * volume * length**power)
    return {name: scales[_family(name)] for name in table}


def describe(
    run: Run,
    table: Table,
    periodic: Mapping[str, Oscillation],
    means: bool = False,
    growing: Mapping[str, Growth] | None = None,
) -> str:
    """The run's status, the measures of its periodic and growing columns, and the last values of all but the periodic.

    With `means`, those also get their time averages over the table.
    """
    facts = [run.status] if run.status else []
    if not run.statistics:
        facts += [] if run.study else ["no statistics yet"]
    elif (time := run.statistics["time"][-1]) > 0:
        facts.append(f"t = {time:g}")
    lines = [f"{run.label}: {', '.join(facts)}".removesuffix(": ")]
    if message := run.summary.get("message"):
        lines += [f"  {line}" for line in message.splitlines()]

    if periodic:
        rows = [["periodic", "mean", "minimum", "maximum", "frequency", "from t", "periods", "spread"]]
        for name, found in periodic.items():
            measures = [f"{value:.6g}" for value in (found.mean, found.minimum, found.maximum, found.frequency)]
            rows.append([name, *measures, f"{found.start:.4g}", str(found.periods), f"{found.spread:.0e}"])
        lines += ["", *align(rows)]
    if growing:
        rows = [["exponential", "growth rate", "frequency", "angular frequency", "from t", "to t"]]
        for name, growth in growing.items():
            measures = [f"{value:.5g}" for value in (growth.rate, growth.frequency, growth.angular_frequency)]
            rows.append([name, *measures, f"{growth.start:.4g}", f"{growth.end:.4g}"])
        lines += ["", *align(rows)]
    last = [
        [name, f"{values[-1]:.8g}"]
        for name, values in table.items()
        if name not in periodic and name not in NOT_OF_THE_FLOW and not numpy.isnan(values[-1])
    ]
    if last:
        times = table["time"]
        heading = ["not periodic" if len(times) > 1 else "column", "last value"]
        if means and len(times) > 1:
            heading.append(f"mean from t = {times[0]:g}")
            last = [[name, value, f"{_time_average(times, table[name]):.6g}"] for name, value in last]
        lines += ["", *align([heading, *last])]
    return "\n".join(lines)


def _time_average(times: Array, values: Array) -> float:
    """By the trapezoidal rule, since steps may be unequal. Empty values are left out."""
    is_known = ~numpy.isnan(values)
    times, values = times[is_known], values[is_known]
    if len(times) == 1:
        return float(values[0])
    # A run that blew up has infinite values.
    with numpy.errstate(all="ignore"):
        return float(numpy.diff(times) @ (values[1:] + values[:-1]) / (2 * (times[-1] - times[0])))


def align(rows: list[list[str]]) -> list[str]:
    first, *widths = (max(map(len, column)) for column in zip(*rows, strict=True))
    return ["  ".join(["", row[0].ljust(first), *map(str.rjust, row[1:], widths)]) for row in rows]
