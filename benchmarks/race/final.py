"""Runs each code's quickest recorded setting for each goal again, so that their times are from one machine."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from .contestants import Contestant, contestants
from .problems import PROBLEMS, Problem
from .records import closest, quickest
from .runs import Run, Setting

ROUNDS = 3


@dataclass(frozen=True)
class Entry:
    """A code's result for one goal.

    measured:    it was run now, and met the goal
    missed:      it was run now, and failed or no longer met the goal
    recorded:    it was not run, so its seconds and error are the sweep's
    not reached: no recorded run met the goal within the time limit; the rest describes the closest, if there is one
    """

    name: str
    status: Literal["measured", "missed", "recorded", "not reached"]
    setting: Setting | None = None
    seconds: float | None = None
    error: float | None = None


@dataclass(frozen=True)
class Heat:
    problem: Problem
    goal: float
    entries: dict[str, Entry]


def _entry(name: str, code: Contestant, problem: Problem, goal: float, best: Run | None, cutoff: float) -> Entry:
    if best is None:
        if near := closest(problem, name):
            return Entry(name, "not reached", near.setting, near.seconds, near.error)
        return Entry(name, "not reached")
    if name != "emapr" and (best.seconds or 0) > cutoff:
        return Entry(name, "recorded", best.setting, best.seconds, best.error)
    print(f"Running {name} on {problem.name}: {best.setting}", flush=True)
    run = code.quickest_run(problem, best.setting, ROUNDS)
    return Entry(name, "measured" if run.meets(goal) else "missed", run.setting, run.seconds, run.error)


def race(program: Path, within: float = 5, problems: Iterable[Problem] = PROBLEMS.values()) -> Iterator[Heat]:
    """Runs emapr, and the peers whose recorded time is at most `within` times the best peer's; math.inf runs all."""
    codes = contestants(program)
    for problem in problems:
        for goal in problem.goals:
            best = {name: quickest(problem, name, goal) for name in problem.codes}
            times = [run.seconds for name, run in best.items() if name != "emapr" and run and run.seconds]
            cutoff = within * min(times, default=math.inf)
            entries = {name: _entry(name, codes[name], problem, goal, run, cutoff) for name, run in best.items()}
            yield Heat(problem, goal, entries)
