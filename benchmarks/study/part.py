"""What every part of the study has in common."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from .findings import Finding
from .runs import Results, Run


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
