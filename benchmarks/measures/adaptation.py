"""What a tolerance costs, beside even meshes and meshes made by hand."""

import itertools
import tempfile
from collections.abc import Iterator
from pathlib import Path

from study.program import CASES, ROOT

from .program import NO_FIELDS, Run, solve
from .table import Measurement, unless_near

NO_GOAL = ("accuracy/goal=", "accuracy/tolerance=")
# With order 6 and a tolerance of 1e-7.
CORNER_FLUX = 0.966629
# Nabh 1998, and Braack and Richter 2006.
DRAG_2D, DRAG_3D = 5.57953523384, 6.18533


def quickest(case: Path, *settings: str, rounds: int = 3) -> Run:
    return min((solve(case, "auto", NO_FIELDS, *settings) for _ in range(rounds)), key=lambda run: run.total)


def size_and_time(run: Run) -> str:
    return f"{run.summary['unknowns']:,} unknowns, {run.total:.2f} s"


def goal_faults(run: Run, exact: float, tolerance: float) -> list[str]:
    return list(unless_near("the goal", run.summary["accuracy"]["value"], exact, tolerance))


def speed_up(work: str, measured: str, beside: str, ratio: float, target: int, faults: list[str]) -> Measurement:
    return Measurement(work, measured, beside, ratio, "times faster", "at least", target, faults)


def corner() -> Measurement:
    """Even meshes would take days, so they are refined only until they have lost. The ratio is a lower bound."""
    case, target = CASES / "corner.prm", 20
    ours = quickest(case, "discretization/order=3")
    for refinements in itertools.count(3):
        even = quickest(case, *NO_GOAL, "discretization/order=3", f"mesh/refinements={refinements}", rounds=1)
        error = abs(even.last["flux_outlet"] / CORNER_FLUX - 1)
        if error < 1e-5 or even.total > target * ours.total:
            break
    beside = f"even cells, still off by {error:.0e}: {size_and_time(even)}"
    faults = goal_faults(ours, CORNER_FLUX, 1e-5)
    return speed_up("a corner's flux to 1e-5", size_and_time(ours), beside, even.total / ours.total, target, faults)


def beside_hand(work: str, ours: Run, by_hand: Run, faults: list[str]) -> Measurement:
    beside = f"the best mesh by hand: {size_and_time(by_hand)}"
    return Measurement(
        work, size_and_time(ours), beside, ours.total / by_hand.total, "times as long", "at most", 3, faults
    )


def cylinder() -> Measurement:
    """The graded mesh of the validation is tried at several sizes and orders."""
    case = ROOT / "prm" / "cylinder-accuracy.prm"
    ours = min((quickest(case, f"discretization/order={order}") for order in (4, 5, 6, 7)), key=lambda run: run.total)
    by_hand = []
    with tempfile.TemporaryDirectory() as folder:
        script = Path(folder) / "mesh.geo"
        for order, factor in itertools.product((4, 5, 6, 7), (1, 1.5, 2, 3, 4)):
            script.write_text(f'Include "{ROOT / "prm" / "cylinder.geo"}";\nMesh.MeshSizeFactor = {factor};\n')
            settings = (*NO_GOAL, f"mesh/file={script}", f"discretization/order={order}")
            if abs(500 * quickest(case, *settings, rounds=1).last["force_cylinder_x"] / DRAG_2D - 1) < 1e-6:
                by_hand.append(quickest(case, *settings))
    best = min(by_hand, key=lambda run: run.total)
    return beside_hand("2D-1's drag to 1e-6", ours, best, goal_faults(ours, DRAG_2D, 1e-6))


def dipole() -> Iterator[Measurement]:
    """The error is that of the last enstrophy, against Clercx and Bruneau's. Even meshes grow until it is as small."""
    case = ROOT / "prm" / "dipole.prm"
    plain = ("mesh/mapping=", "discretization/order=4")
    target = 3

    def error(run: Run) -> float:
        return abs(2 * run.last["enstrophy"] / 255.2 - 1)

    ours = quickest(case, *plain, "mesh/subdivisions=8, 4", "accuracy/tolerance=1e-3", rounds=2)
    for n in (24, 32, 48, 64):
        even = quickest(case, *plain, f"mesh/subdivisions={2 * n}, {n}", "discretization/stabilization=0", rounds=1)
        if error(even) <= error(ours) or even.total > target * ours.total:
            break
    measured = f"off by {error(ours):.0e}, {ours.total:.1f} s"
    beside = f"even cells, off by {error(even):.0e}: {size_and_time(even)}"
    faults = list(unless_near("the enstrophy", 2 * ours.last["enstrophy"], 255.2, 3e-3))
    yield speed_up("the dipole, from 64 cells", measured, beside, even.total / ours.total, target, faults)

    adapting = ours.summary["adaptation"]["seconds"]
    yield Measurement(
        "its adapting",
        f"{adapting:.1f} s",
        f"the run, {ours.total:.1f} s",
        adapting / ours.total,
        "of it",
        "at most",
        0.33,
    )


def adaptation_costs() -> Iterator[Measurement]:
    yield corner()
    yield cylinder()
    yield from dipole()


def cost_in_3d() -> Iterator[Measurement]:
    """It needs about 15 GB."""
    case = ROOT / "prm" / "cylinder-3d.prm"
    scale = 4 / (0.2**2 * 0.1 * 0.41)
    by_hand = quickest(case, rounds=1)
    rough = (f"mesh/file={CASES / 'cylinder-3d-rough.geo'}", "discretization/order=4")
    ours = quickest(case, *rough, f"accuracy/goal={scale}*force_cylinder_x", "accuracy/tolerance=1e-4", rounds=1)
    faults = [
        *goal_faults(ours, DRAG_3D, 1e-4),
        *unless_near("the drag by hand", scale * by_hand.last["force_cylinder_x"], DRAG_3D, 1e-4),
    ]
    estimate = ours.summary["accuracy"]["estimate"] / DRAG_3D
    yield beside_hand(f"3D-1Z's drag to 1e-4, with an error bar of {estimate:.1e}", ours, by_hand, faults)
