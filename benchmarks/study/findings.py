"""What the study concludes: measured values, each against a bound."""

import math
from dataclasses import dataclass
from typing import Literal

from .tables import Number, Row


@dataclass(frozen=True)
class Finding:
    subject: str
    value: float
    relation: Literal["below", "above"]
    bound: float

    @property
    def holds(self) -> bool:
        return self.value < self.bound if self.relation == "below" else self.value > self.bound

    @property
    def verdict(self) -> str:
        raise NotImplementedError

    @property
    def row(self) -> Row:
        return {
            "subject": self.subject,
            "measured": Number(self.value, ".3g"),
            "bound": f"{self.relation} {self.bound:g}",
            "verdict": self.verdict,
        }

    def __str__(self) -> str:
        return f"{self.verdict:<14} {self.subject}: {self.value:.3g} (wanted {self.relation} {self.bound:g})"


class Check(Finding):
    """Something that must hold, or the study fails."""

    @property
    def verdict(self) -> str:
        return "passed" if self.holds else "FAILED"


class Claim(Finding):
    """A remark of the paper, with a bound of our choosing. That it does not hold is a result, and no failure."""

    @property
    def verdict(self) -> str:
        if math.isnan(self.value):
            return "undecided"
        return "reproduced" if self.holds else "not reproduced"
