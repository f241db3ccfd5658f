"""The goal of a steady run."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Goal:
    """What `accuracy/goal` comes to in a steady run.

    Attributes:
        value: The goal.
        estimate: Of its absolute error. It is None if the case has `derivatives` and no `tolerance`.
        derivatives: By each constant of `accuracy/derivatives`.
    """

    value: float
    estimate: float | None
    derivatives: dict[str, float]
