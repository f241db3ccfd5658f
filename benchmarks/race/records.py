"""The recorded sweeps: a CSV file for each problem and code, with a row for each setting."""

import csv
from pathlib import Path

from .problems import Problem
from .runs import Run, Setting

FOLDER = Path(__file__).resolve().parents[1] / "sweeps"
COLUMNS = ["order", "mesh", "steps", "options", "status", "seconds", "error", "note"]


def _file(problem: Problem, code: str) -> Path:
    return FOLDER / f"{problem.name}-{code}.csv"


def _run(row: dict[str, str]) -> Run:
    options = tuple(row["options"].split("; ")) if row["options"] else ()
    seconds, error = (float(row[name]) if row[name] else None for name in ("seconds", "error"))
    setting = Setting(int(row["order"]), row["mesh"], int(row["steps"]), options)
    return Run(setting, row["status"], seconds, error, row["note"])


def _row(run: Run) -> list[object]:
    setting = run.setting
    numbers = ["" if number is None else f"{number:.5g}" for number in (run.seconds, run.error)]
    return [setting.order, setting.mesh, setting.steps, "; ".join(setting.options), run.status, *numbers, run.note]


def recorded(problem: Problem, code: str) -> list[Run]:
    if not _file(problem, code).exists():
        return []
    with _file(problem, code).open(newline="") as file:
        return [_run(row) for row in csv.DictReader(file)]


def record(problem: Problem, code: str, run: Run) -> None:
    """Replaces an earlier run of the same setting."""
    runs = [*(each for each in recorded(problem, code) if each.setting != run.setting), run]
    runs.sort(key=lambda each: (each.setting.order, len(each.setting.mesh), each.setting.mesh, each.setting.steps))
    FOLDER.mkdir(exist_ok=True)
    with _file(problem, code).open("w", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows([COLUMNS, *map(_row, runs)])


def quickest(problem: Problem, code: str, goal: float) -> Run | None:
    return min(
        (run for run in recorded(problem, code) if run.meets(goal)), key=lambda run: run.seconds or 0, default=None
    )


def closest(problem: Problem, code: str) -> Run | None:
    """The run with the least error."""
    return min(
        (run for run in recorded(problem, code) if run.status == "done"), key=lambda run: run.error or 0, default=None
    )
