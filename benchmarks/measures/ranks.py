"""How a run changes with the number of ranks."""

import json
import tempfile
from collections.abc import Iterator
from pathlib import Path

from study.program import BUILD

from .program import Run, cubed, on_ranks, quickest_of_each, same_energy, solve
from .table import Measurement, milliseconds, unless_near

MANY = 16
ROUNDS = 3
SQUARE = "mesh/subdivisions=128,128"


def two_ranks() -> Iterator[Measurement]:
    for case, settings in [
        ("lattice-k2", [SQUARE, "time/step=5e-4", "time/end=0.05"]),
        ("taylor-green", ["time/end=0.4"]),
        ("layered-pipe", ["time/end=0.5"]),
    ]:
        rounds = [[solve(case, "auto", *settings, launcher=on_ranks(n)) for n in (1, 2)] for _ in range(ROUNDS)]
        one, two = quickest_of_each(rounds)
        yield Measurement(
            work=f"{two.name}, {two.summary['mesh']['cells']:,} cells, 2 ranks",
            measured=f"{milliseconds(two.per_step)} a step",
            beside=f"1 rank, {milliseconds(one.per_step)}",
            ratio=one.per_step / two.per_step,
            unit="times faster",
            bound="at least",
            target=1.7,
            faults=same_energy(two, one, 1e-8),
        )


def memory_balance(work: str, run: Run, empty: Run) -> Measurement:
    """Beyond the memory of a run with next to no cells, which is that of the libraries."""
    largest, total = (run.summary[key] - empty.summary[key] for key in ("largest_rank_memory", "peak_memory"))
    measured, beside = f"at most {largest / 1e6:.1f} MB a rank", f"the mean, {total / MANY / 1e6:.1f} MB"
    return Measurement(work, measured, beside, largest * MANY / total, "times the mean", "at most", 2)


def many_ranks() -> Iterator[Measurement]:
    empty = solve("lattice-k2", "direct", "mesh/subdivisions=4,4", "time/end=0.001", launcher=on_ranks(MANY))
    in_2d = [SQUARE, "time/step=0.002", "time/end=0.02"]
    for case, solver, settings in [
        ("lattice-k2", "direct", in_2d),
        ("lattice-k2", "multigrid", in_2d),
        ("taylor-green", "multigrid", ["time/end=0.2"]),
        ("steady-cavity", "multigrid", []),
        ("layered-pipe", "multigrid", ["time/end=0.2"]),
    ]:
        one, many = (solve(case, solver, *settings, launcher=on_ranks(n)) for n in (1, MANY))
        work = f"{many.name}, {MANY} ranks"
        first, last = (run.summary["iterations"] for run in (one, many))
        faults = [
            *same_energy(many, one, 1e-8),
            *unless_near("the enstrophy", many.last["enstrophy"], one.last["enstrophy"], 1e-6),
        ]
        yield Measurement(
            work, f"{last} iterations", f"1 rank, {first}", last / first, "times as many", "at most", 1.25, faults
        )
        yield memory_balance(work, many, empty)


def counted_run(subdivisions: int, ranks: int, end: float) -> dict[str, float]:
    """The iterations, and the most that any rank has of each count."""
    with tempfile.TemporaryDirectory() as folder:
        counter = [f"LD_PRELOAD={BUILD / 'benchmarks' / 'libcount_messages.so'}", f"EMAPR_COUNTS={folder}"]
        launcher = [*on_ranks(ranks), "env", *counter]
        run = solve("taylor-green", "multigrid", cubed(subdivisions), f"time/end={end}", launcher=launcher)
        counts = [json.loads(path.read_text()) for path in Path(folder).iterdir()]
    return {"iterations": run.summary["iterations"]} | {key: max(each[key] for each in counts) for key in counts[0]}


def messages() -> Iterator[Measurement]:
    """Of the busiest rank. The difference of two runs leaves the set-up out."""
    subdivisions, ranks = 18, 27
    short, long = (counted_run(subdivisions, ranks, end) for end in (0.04, 0.16))
    iterations = long["iterations"] - short["iterations"]
    work = f"taylor-green (multigrid), {6 * subdivisions**3 // ranks:,} cells on each of {ranks} ranks"
    for key, name in [("reductions", "sums over all ranks"), ("messages", "messages sent"), ("bytes", "bytes sent")]:
        count = long[key] - short[key]
        yield Measurement(
            work, f"{count:,} {name}", f"{iterations} iterations", count / iterations, "each", "at most", None
        )
