"""What modes, an onset and derivatives cost, in steady solves."""

from collections.abc import Iterator

from study.program import ROOT

from .program import NO_FIELDS, Run, solve
from .table import Measurement, unless_near

ROUNDS = 3


def seconds(run: Run) -> float:
    """Of the whole command, from making the mesh on."""
    return float(run.summary.get("study", {}).get("seconds", run.total))


def quickest(case: str, *variants: list[str]) -> list[Run]:
    file = ROOT / "prm" / f"{case}.prm"
    rounds = [[solve(file, "auto", NO_FIELDS, *settings) for settings in variants] for _ in range(ROUNDS)]
    return [min(runs, key=seconds) for runs in zip(*rounds, strict=True)]


def in_steady_solves(work: str, measured: float, steady: Run, target: float, faults: Iterator[str]) -> Measurement:
    beside = f"a steady run, {seconds(steady):.2f} s"
    ratio = measured / seconds(steady)
    return Measurement(work, f"{measured:.2f} s", beside, ratio, "steady runs", "at most", target, list(faults))


def stability_costs() -> Iterator[Measurement]:
    study = ["study/vary=Re", "study/values=40, 60", "study/find=onset"]
    steady, mode, onset = quickest("wake", ["stability/modes=0"], [], study)
    faults = unless_near("the growth rate", mode.summary["eigenvalues"][0]["growth_rate"], 0.047017, 1e-2)
    yield in_steady_solves("the wake's leading mode", seconds(mode) - seconds(steady), steady, 3, faults)
    faults = unless_near("the onset", onset.summary["onset"]["value"], 46.7785, 1e-2)
    yield in_steady_solves("the wake's onset, from nothing", seconds(onset), steady, 10, faults)

    waves = " + ".join(f"a{k}*sin({k}*pi*y/0.41)" for k in range(1, 7))
    names = ["Um", "viscosity", "fx", "fy", *(f"a{k}" for k in range(1, 7))]
    values = [0.3, 1e-3, 1e-3, 1e-3, *[1e-3] * 6]
    case = [
        "constants=" + ", ".join(f"{name} = {value}" for name, value in zip(names, values, strict=True)),
        "physical properties/kinematic viscosity=viscosity",
        "physical properties/body force=fx*y; fy*x",
        "boundary conditions/inlet/flow rate=",
        f"boundary conditions/inlet/velocity=4*Um*y*(0.41 - y)/0.41^2 + {waves}; 0",
    ]
    goal = ["accuracy/goal=force_cylinder_x", f"accuracy/derivatives={', '.join(names)}"]
    shifted = [[*case, f"constants=Um = {0.3 + change}"] for change in (-1e-4, 1e-4)]
    steady, run, *sides = quickest("cylinder-steady", case, [*case, *goal], *shifted)
    below, above = (side.last["force_cylinder_x"] for side in sides)
    faults = unless_near("the derivative by Um", run.summary["derivatives"]["Um"], (above - below) / 2e-4, 1e-5)
    yield in_steady_solves("a drag's derivatives by ten constants", seconds(run) - seconds(steady), steady, 1, faults)
