"""What every part of the study has in common."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import ClassVar

from .findings import Finding
from .methods import Method
from .runs import Result, Results, Run


@dataclass(frozen=True)
class Part(ABC):
    is_reduced: bool

    @abstractmethod
    def runs(self) -> list[Run]: ...

    @abstractmethod
    def write(self, results: Results, folder: Path) -> None:
        """Writes the tables and figures."""

    @abstractmethod
    def findings(self, results: Results) -> Iterator[Finding]: ...


class Comparison(Part):
    """A part that runs one flow with several methods at each order."""

    # By order.
    methods: ClassVar[Mapping[int, list[Method]]]

    @abstractmethod
    def run_for(self, order: int, method: Method) -> Run: ...

    def runs(self) -> list[Run]:
        return [self.run_for(order, method) for order, methods in self.methods.items() for method in methods]

    def by_method(self, results: Results, order: int) -> dict[Method, Result]:
        return {method: results[self.run_for(order, method)] for method in self.methods[order]}
