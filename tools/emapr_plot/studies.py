"""What the table of a study means."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy

from .arrays import Array
from .run import Run
from .tables import Table


@dataclass(frozen=True)
class Study:
    """The rows of `table` are in the order in which a curve joins them. `index` picks the colour."""

    label: str
    table: Table
    onset: float | None = None
    index: int = 0
    # As in summary.json.
    mesh: Mapping[str, Any] = field(default_factory=dict)

    @property
    def constant(self) -> str:
        """The name of its column."""
        return list(self.table)[1]

    @property
    def values(self) -> Array:
        return self.table[self.constant]

    @property
    def columns(self) -> list[str]:
        return [name for name in list(self.table)[2:] if name != "fold"]

    @property
    def folds(self) -> list[float]:
        return [float(value) for value in self.values[numpy.isnan(self.table["run"])]]

    @property
    def is_of_convergence(self) -> bool:
        return any(f"rate_{name}" in self.table for name in self.columns)

    def last_rate(self, column: str) -> float | None:
        """The rate of convergence that the latest run gave."""
        rates = self.table.get(f"rate_{column}")
        if rates is None or numpy.isnan(rate := rates[numpy.nanargmax(self.table["run"])]):
            return None
        return float(rate)


def read_study(run: Run, index: int = 0) -> Study | None:
    """None unless the run is a study that has a row."""
    if not run.study:
        return None
    study = Study(run.label, run.study)
    # A search for an onset jumps about. A branch that turns, or a sweep that comes back, keeps its order.
    values = study.values
    is_path = study.folds or len(numpy.unique(values)) < len(values)
    order = numpy.arange(len(values)) if is_path else values.argsort()
    table = {name: column[order] for name, column in run.study.items()}
    return Study(run.label, table, run.summary.get("onset", {}).get("value"), index, run.summary.get("mesh", {}))
