"""Groups the columns of a table into panels."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field


@dataclass
class Panel:
    title: str
    is_logarithmic: bool = False
    # The label of each column's curve.
    curves: dict[str, str] = field(default_factory=dict)


# A pattern for the column, and templates for its panel's title and its label. The first match counts, and the panels
# follow this order. The components of a force get a panel each, since a large drag would flatten the lift.
# <scalar> stands for a scalar's name.
_STATISTICS = [
    (r"(force|torque)_(.+)_([xyz])", r"\1 \3", r"\2"),
    (r"probe_(\d+)_p", "pressure at probes", r"probe \1"),
    (r"probe_(\d+)_(.+)", r"\2 at probes", r"probe \1"),
    (r"flux_(.+)", "outward flux", r"\1"),
    (r"mean_pressure_(.+)", "mean pressure", r"\1"),
    (r"bulk_(<scalar>)_(.+)", r"bulk \1", r"\2"),
    (r"spread_(<scalar>)_(.+)", r"spread of \1", r"\2"),
    (r"(<scalar>)_flux_(.+)", r"outward \1 flux", r"\2"),
    (r"(.+)_(min|max)", r"range of \1", r"\2"),
    (r"(kinetic|discrete)_energy", "energy", r"\1"),
    (r"momentum_([xyz])", "momentum", r"\1"),
    (r"angular_momentum_([xyz])", "angular momentum", r"\1"),
    (r"error_(.*pressure.*)", "pressure error", r"\1"),
    (r"error_((?:velocity|reconstructed).*)", "velocity error", r"\1"),
    (r"error_(.+)_l2", r"\1 error", ""),
    (r"(.+)_([xyz])", r"\1", r"\2"),
    (r"(?!(?:divergence_norm|cfl|iterations)$)(.*)", r"\1", ""),
    (r"divergence_norm", "divergence norm", ""),
    (r"cfl", "CFL number", ""),
    (r"iterations", "linear iterations", ""),
]
# The columns of a study that are not statistics.
_FINDINGS = [
    (r"growth_rate", "growth rate", "mode 1"),
    (r"growth_rate_(\d+)", "growth rate", r"mode \1"),
    (r"angular_frequency", "angular frequency", "mode 1"),
    (r"angular_frequency_(\d+)", "angular frequency", r"mode \1"),
    (r"goal", "goal", ""),
    (r"derivative_(.+)", r"derivative by \1", ""),
]
_LINES = [
    (r"(?:mean_)?([uvw])", r"velocity \1", r"\g<0>"),
    (r"(?:mean_)?p", "pressure", r"\g<0>"),
    (r"reynolds_(.+)", "Reynolds stress", r"\1"),
    (r"(?:mean_)?(.*)", r"\1", r"\g<0>"),
]
_PROFILES = [
    (r"mean_([uvw])", "mean velocity", r"\1"),
    (r"reynolds_(uu|vv|ww)", "normal Reynolds stress", r"\1"),
    (r"reynolds_(uv|uw|vw)", "Reynolds shear stress", r"\1"),
    (r"(.+)_flux_([xyz])", r"turbulent \1 flux", r"\2"),
    (r"mean_.+|.+_variance", r"\g<0>", ""),
]
_WALL_UNITS = [
    (r"([uvw])_plus", "mean velocity", r"\1⁺"),
    (r"(uu|vv|ww)_plus", "normal Reynolds stress", r"\1⁺"),
    (r"(uv|uw|vw)_plus", "Reynolds shear stress", r"\1⁺"),
]


def statistics_panels(columns: Iterable[str]) -> list[Panel]:
    names = [name for name in columns if name not in ("step", "time")]
    # The names of both scalars and surfaces may have underscores. Other columns tell where the first ends.
    scalars = {match[1] for name in names if (match := re.fullmatch(r"(.+)_(?:total|variance|min|max)", name))}
    known = [name for name in sorted(scalars, key=len, reverse=True) if not name.startswith(("bulk_", "spread_"))]
    scalar = "|".join([*map(re.escape, known), ".+?"])
    return _group(names, [(rule.replace("<scalar>", scalar), title, label) for rule, title, label in _STATISTICS])


def is_finding(column: str) -> bool:
    return any(re.fullmatch(pattern, column) for pattern, _, _ in _FINDINGS)


def study_panels(columns: Iterable[str]) -> list[Panel]:
    names = list(columns)
    findings = _group(names, _FINDINGS)
    rates = _group(names, [(r"rate_(.+)", "rate of convergence", r"\1")])
    taken = {name for panel in findings + rates for name in panel.curves}
    return findings + statistics_panels(name for name in names if name not in taken) + rates


def line_panels(columns: Iterable[str]) -> list[Panel]:
    return _group([name for name in columns if name not in ("step", "time", "distance", "x", "y", "z")], _LINES)


def profile_panels(columns: Iterable[str]) -> list[Panel]:
    return _group(list(columns), _PROFILES)


def wall_unit_panels(columns: Iterable[str]) -> list[Panel]:
    return _group(list(columns), _WALL_UNITS)


def _group(columns: list[str], rules: list[tuple[str, str, str]]) -> list[Panel]:
    panels: dict[str, Panel] = {}
    remaining = dict.fromkeys(columns)
    for pattern, title_template, label in rules:
        for column in list(remaining):
            if match := re.fullmatch(pattern, column, re.DOTALL):
                title = match.expand(title_template).replace("_", " ")
                panel = panels.setdefault(title, Panel(title, column.startswith(("error_", "divergence_"))))
                panel.curves[column] = match.expand(label)
                del remaining[column]
    return list(panels.values())
