"""What every flow has in common."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import ClassVar, TypeVar

from emapr_plot.run import Run as Output
from matplotlib.figure import Figure
from study.program import ROOT
from study.runs import Run

from .checks import Check

T = TypeVar("T")


class FlowRun(Run):
    """Its case is a path from the project's root."""

    @property
    def case_file(self) -> Path:
        return ROOT / self.case


@dataclass(frozen=True)
class Flow(ABC):
    is_coarse: bool
    # Holds a folder for each run.
    folder: Path

    # That of its case, which lies in the folder `cases`.
    name: ClassVar[str]
    cases: ClassVar[str] = "prm"
    # A rough time of one run on one core, which only puts the runs in order.
    seconds: ClassVar[float]
    # What the coarse version changes. None if it has none.
    coarse_settings: ClassVar[tuple[str, ...] | None]

    def variants(self) -> dict[str, list[str]]:
        """The label and the settings of each run. The default is the case as it stands."""
        return {"": []}

    @abstractmethod
    def checks(self) -> Iterator[Check]: ...

    @abstractmethod
    def picture(self) -> Figure: ...

    def choose(self, full: T, coarse: T) -> T:
        return coarse if self.is_coarse else full

    def runs(self) -> list[Run]:
        # Wall-clock checkpoints would serve nothing: a run that was cut off starts afresh.
        common = ("checkpoint/interval=never", *self.choose((), self.coarse_settings or ()))
        return [
            FlowRun(self._run_name(label), f"{self.cases}/{self.name}.prm", (*common, *settings), self.seconds)
            for label, settings in self.variants().items()
        ]

    def output(self, label: str = "") -> Output:
        return Output(self.folder / self._run_name(label))

    def last(self, column: str, label: str = "") -> float:
        return float(self.output(label).statistics[column][-1])

    def _run_name(self, label: str) -> str:
        return f"{self.name}-{label}" if label else self.name
