"""Writes a table as CSV, at full precision, and as Markdown, for reading."""

import csv
import math
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Number:
    value: float
    style: str = ".2e"


# The keys are the headings. An empty string is a value that does not exist.
Row = dict[str, Number | str | int]


def cell_text(cell: Number | str | int, *, rounded: bool) -> str:
    if not isinstance(cell, Number):
        return str(cell)
    if math.isnan(cell.value):
        return "–" if rounded else ""
    return format(cell.value, cell.style if rounded else "")


def write_table(stem: Path, caption: str, rows: list[Row]) -> None:
    headings = list(rows[0])
    with stem.with_suffix(".csv").open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(headings)
        writer.writerows([cell_text(row[heading], rounded=False) for heading in headings] for row in rows)

    lines = [headings, ["---"] * len(headings)]
    lines += [[cell_text(row[heading], rounded=True) for heading in headings] for row in rows]
    text = "".join(f"| {' | '.join(line)} |\n" for line in lines)
    stem.with_suffix(".md").write_text(f"{caption}\n\n{text}", encoding="utf-8")
