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
_STATISTICS = [
    (r"(force|torque)_(.+)_([xyz])", r"\1 \3", r"\2"),
    (r"probe_(\d+)_p", "pressure at probes", r"probe \1"),
    (r"probe_(\d+)_(.+)", r"\2 at probes", r"probe \1"),
    (r"flux_(.+)", "outward flux", r"\1"),
    (r"heat_flux_(.+)", "outward heat flux", r"\1"),
    (r"(kinetic|discrete)_energy", "energy", r"\1"),
    (r"momentum_([xyz])", "momentum", r"\1"),
    (r"angular_momentum_([xyz])", "angular momentum", r"\1"),
    (r"error_(.*pressure.*)", "pressure error", r"\1"),
    (r"error_((?:velocity|reconstructed).*)", "velocity error", r"\1"),
    (r"error_temperature_l2", "temperature error", ""),
    (r"(.+)_([xyz])", r"\1", r"\2"),
    (r"(?!(?:divergence_norm|cfl|iterations)$)(.*)", r"\1", ""),
    (r"divergence_norm", "divergence norm", ""),
    (r"cfl", "CFL number", ""),
    (r"iterations", "linear iterations", ""),
]
_LINES = [
    (r"(?:mean_)?([uvw])", r"velocity \1", r"\g<0>"),
    (r"(?:mean_)?p", "pressure", r"\g<0>"),
    (r"reynolds_(.+)", "Reynolds stress", r"\1"),
    (r"(?:mean_)?(.*)", r"\1", r"\g<0>"),
]


def statistics_panels(columns: Iterable[str]) -> list[Panel]:
    return _group([name for name in columns if name not in ("step", "time")], _STATISTICS)


def line_panels(columns: Iterable[str]) -> list[Panel]:
    return _group([name for name in columns if name not in ("step", "time", "distance", "x", "y", "z")], _LINES)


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
