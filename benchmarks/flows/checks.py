"""A measured value, and what it must be. A value that could not be measured is NaN, which misses every limit."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Check:
    quantity: str
    value: float
    wanted: str
    holds: bool
    # Where there is a published or exact value.
    reference: float | None = None
    deviation: float | None = None
    source: str = ""


def near(quantity: str, value: float, reference: float, limit: float, source: str) -> Check:
    """The limit is relative to the reference."""
    deviation = abs(value / reference - 1)
    return Check(quantity, value, f"within {_short(limit)}", deviation <= limit, reference, deviation, source)


def below(quantity: str, value: float, bound: float, source: str = "") -> Check:
    return Check(quantity, value, f"below {_short(bound)}", value < bound, source=source)


def above(quantity: str, value: float, bound: float) -> Check:
    return Check(quantity, value, f"above {_short(bound)}", value > bound)


def equal(quantity: str, value: int, wanted: int) -> Check:
    return Check(quantity, value, str(wanted), value == wanted)


def _short(number: float) -> str:
    return f"{number:.0e}".replace("e-0", "e-") if 0 < number < 0.1 and f"{number:.1e}"[2] == "0" else f"{number:g}"
