"""How the iterations of multigrid grow with the mesh, the Reynolds and CFL numbers, and the stretching of the cells."""

import itertools
import tempfile
from collections.abc import Iterator

from study.invocation import scripted_mesh

from .program import Run, cubed, solve
from .table import Measurement

REFINEMENTS = (1, 2, 3)
# On the coarsest mesh, these steps give a CFL number of nearly 2.
STEPS = {"swirl": 0.05, "swirl-stretched": 0.07}


def multigrid_iterations() -> Iterator[Measurement]:
    """Of the first step, which has no earlier ones to guess from."""
    for (mesh, coarse_step), viscosity in itertools.product(STEPS.items(), [1, 1e-2, 1e-4, 0]):
        runs = [
            solve(
                "swirl",
                "multigrid",
                f"mesh/file={mesh}.geo",
                f"mesh/refinements={level}",
                f"physical properties/kinematic viscosity={viscosity}",
                *(f"time/{key}={coarse_step / 2**level}" for key in ("step", "end")),
            )
            for level in REFINEMENTS
        ]
        counts = [run.iterations[0] for run in runs]
        yield Measurement(
            work=f"{mesh}, ν = {viscosity:g}, CFL {runs[-1].first['cfl']:.1f}",
            measured=", ".join(map(str, counts)) + " iterations",
            beside=", ".join(f"{run.summary['mesh']['cells']:,}" for run in runs) + " cells",
            ratio=max(finer / coarser for coarser, finer in itertools.pairwise(counts)),
            unit="times as many",
            bound="at most",
            target=1.2,
            faults=[f"the divergence is {run.largest_divergence:.3g}" for run in runs if run.largest_divergence > 1e-4],
        )


def growth(work: str, easy: Run, hard: Run, target: float) -> Measurement:
    first, last = (run.summary["iterations"] / run.summary["steps"] for run in (easy, hard))
    return Measurement(work, f"{last:.1f} a solve", f"{first:.1f}", last / first, "times as many", "at most", target)


def robustness() -> Iterator[Measurement]:
    def cavity(reynolds: int, subdivisions: int) -> Run:
        return solve("steady-cavity", "multigrid", f"constants=Re = {reynolds}", cubed(subdivisions))

    def channel(cfl: float, grading: float) -> Run:
        with tempfile.TemporaryDirectory() as folder:
            mesh = scripted_mesh(folder, "graded-channel", n=6, rows=20, grading=grading)
            step = 0.006 * cfl
            return solve("graded-channel", "multigrid", mesh, f"time/step={step}", f"time/end={4 * step}")

    yield growth("steady-cavity, Re 1000 against 100", cavity(100, 10), cavity(1000, 10), 4)
    yield growth("steady-cavity, 16³ against 8³", cavity(400, 8), cavity(400, 16), 1.2)
    yield growth("graded-channel, CFL 50 against 0.5", channel(0.5, 2), channel(50, 2), 4)
    yield growth("graded-channel, cells of 100:1 against 3:1", channel(1, 0.01), channel(1, 2.9), 4)
