"""Runs emapr and the yardsticks."""

import json
import os
import shlex
import sys
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from study.invocation import case_arguments, read_output, run_on_one_thread
from study.program import BUILD, CASES

from .table import unless_near

CORES = sorted(os.sched_getaffinity(0))
NO_FIELDS = "output/field interval=never"
MPI_AS_ROOT = dict.fromkeys(["OMPI_ALLOW_RUN_AS_ROOT", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM"], "1")


@dataclass(frozen=True)
class Run:
    """The results of one run of emapr, with the first and last rows of its statistics."""

    name: str
    summary: dict[str, Any]
    first: dict[str, float]
    last: dict[str, float]
    largest_divergence: float
    iterations: list[int]

    @property
    def per_step(self) -> float:
        return float(self.summary["timings"]["per_step"])

    @property
    def total(self) -> float:
        return float(self.summary["timings"]["total"])

    @property
    def per_row(self) -> float:
        """The time of a step and its row of statistics."""
        return self.per_step + float(self.summary["timings"]["sections"]["statistics"] / self.summary["steps"])

    @property
    def set_up(self) -> float:
        """All but the steps at their usual cost. So it has the first step's extra work, and the statistics."""
        return float(self.summary["timings"]["total"] - self.summary["steps"] * self.per_step)


def on_ranks(ranks: int) -> list[str]:
    """What comes before a command. One rank gets the last core, and more get the last ones that there are."""
    pinned = ["taskset", "--cpu-list", ",".join(map(str, CORES[-ranks:]))]
    if ranks == 1:
        return pinned
    waiting = ["--mca", "mpi_yield_when_idle", "1" if ranks > len(CORES) else "0"]
    return [*pinned, "mpirun", "--oversubscribe", "--bind-to", "none", *waiting, "-np", str(ranks)]


def output_of(*command: str | Path) -> str:
    text = shlex.join(map(str, command))
    print(f"Running {text}", file=sys.stderr, flush=True)
    result = run_on_one_thread(command, MPI_AS_ROOT)
    if result.returncode != 0:
        sys.exit(f"{result.stdout}{result.stderr}Error: exit status {result.returncode} from {text}")
    return result.stdout


def json_from(*command: str | Path) -> Any:
    """The object that the command prints last. A compiler's log may come before it."""
    output = output_of(*on_ranks(1), *command)
    return json.loads(output[output.rindex("{") :])


def solve(
    case: str | Path,
    preconditioner: str = "auto",
    *settings: str,
    launcher: Sequence[str] = (),
    program: Path = BUILD / "emapr",
) -> Run:
    """The case is a file, or the name of one in benchmarks/cases."""
    file = case if isinstance(case, Path) else CASES / f"{case}.prm"
    with tempfile.TemporaryDirectory() as folder:
        settings = (f"solver/preconditioner={preconditioner}", "checkpoint/interval=never", *settings)
        arguments = case_arguments(file, settings)
        output_of(*(launcher or on_ranks(1)), program, *arguments, "--output", folder)
        summary, rows = read_output(Path(folder))
    name = f"{file.stem} ({summary['preconditioner']})"
    divergence = max(row["divergence_norm"] for row in rows)
    return Run(name, summary, rows[0], rows[-1], divergence, [int(row["iterations"]) for row in rows[1:]])


def quickest_of_each(rounds: list[list[Run]]) -> list[Run]:
    """A round has one run of each variant. They take turns, so that a slow spell of the machine hits all alike."""
    return [min(runs, key=lambda run: run.per_row) for runs in zip(*rounds, strict=True)]


def same_energy(run: Run, other: Run, tolerance: float) -> list[str]:
    return list(unless_near("the energy", run.last["kinetic_energy"], other.last["kinetic_energy"], tolerance))


def cubed(subdivisions: int) -> str:
    return f"mesh/subdivisions={subdivisions},{subdivisions},{subdivisions}"
