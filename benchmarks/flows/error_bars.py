"""Whether the error bars of steady goals hold."""

import math
import statistics
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

import numpy
from emapr_plot.arrays import Array
from emapr_plot.msh import read_msh
from emapr_plot.shapes import split_lines
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from study.program import CASES
from study.runs import Run

from .checks import Check, below, near
from .flow import Flow, FlowRun
from .pictures import panels

NABH = "Nabh 1998"
DRAG = 5.57953523384


@dataclass(frozen=True)
class Goal:
    name: str
    case: str
    formula: str
    # Where none is published to enough digits, a run of order 6 gives it, to a hundredth of the least tolerance.
    reference: float | None
    # The tolerances for each order.
    tolerances: Mapping[int, tuple[float, ...]]
    settings: tuple[str, ...] = ()


CYLINDER = "prm/cylinder-accuracy.prm"
USUAL = {2: (1e-2, 1e-3, 1e-4), 3: (1e-3, 1e-4, 1e-5), 5: (1e-4, 1e-5, 1e-6)}
FINER = {2: (1e-4, 1e-5), 3: (1e-5, 1e-6), 4: (1e-6,)}
GOALS = [
    Goal("drag", CYLINDER, "500*force_cylinder_x", DRAG, {1: (1e-2, 1e-3), **USUAL, 8: (1e-8,)}),
    Goal(
        "lift",
        CYLINDER,
        "500*force_cylinder_y",
        0.010618948146,
        {2: (1e-1, 1e-2), 3: (1e-2, 1e-3), 5: (1e-3, 1e-4, 1e-5)},
    ),
    Goal("pressure", CYLINDER, "probe_1_p - probe_2_p", 0.11752016697, USUAL),
    Goal("corner", "benchmarks/cases/corner.prm", "flux_outlet", None, {**USUAL, 5: (1e-3, 1e-4, 1e-5)}),
    Goal("torque", "prm/taylor-couette.prm", "torque_outer_z", 0.32 * math.pi / 3, FINER),
    Goal(
        "cavity",
        "prm/square-cavity.prm",
        "probe_1_u",
        -0.3885691,
        {2: (1e-2, 1e-4), 3: (1e-3, 1e-5)},
        ("output/probes=0.5, 0.1719",),
    ),
    Goal("heat", "prm/heated-cavity.prm", "heat_flux_cold", None, FINER),
    Goal(
        "step",
        "prm/backward-step.prm",
        "mean_pressure_inlet",
        None,
        {2: (1e-2, 1e-3), 3: (1e-3,)},
        ("output/surfaces=inlet", "constants=Re=200"),
    ),
    Goal(
        "duct",
        "prm/cylinder-3d.prm",
        "force_cylinder_x/4.1e-4",
        6.18533,
        {2: (0.3, 0.03), 3: (0.1, 0.015)},
        (f"mesh/file={CASES / 'cylinder-3d-rough.geo'}",),
    ),
]


class ErrorBars(Flow):
    name = "error-bars"
    seconds = 3
    coarse_settings = None

    def runs(self) -> list[Run]:
        return [
            FlowRun(
                f"{self.name}-{_label(goal, order, tolerance)}",
                goal.case,
                (
                    *goal.settings,
                    "output/field interval=never",
                    f"discretization/order={order}",
                    f"accuracy/goal={goal.formula}",
                    f"accuracy/tolerance={tolerance:g}",
                ),
                self.seconds,
            )
            for goal in GOALS
            for order, tolerance in [*_trials(goal), *([] if goal.reference else [_reference_trial(goal)])]
        ]

    def checks(self) -> Iterator[Check]:
        everything = []
        for goal in GOALS:
            ratios = [error / estimate for error, estimate in self._errors(goal)]
            everything += ratios
            yield below(f"{goal.name}, the largest error over its estimate in {len(ratios)} runs", max(ratios), 2)
            yield below(f"{goal.name}, the median estimate over its error", 1 / statistics.median(ratios), 10)
        yield below(f"the median of all {len(everything)}", 1 / statistics.median(everything), 10)

    def picture(self) -> Figure:
        figure, (axes,) = panels("a", 4)
        for goal, marker in zip(GOALS, "os^vDP<>X", strict=True):
            axes.loglog(*zip(*self._errors(goal), strict=True), marker, markersize=4, label=goal.name)
        errors = numpy.array([1e-11, 1])
        axes.fill_between(errors, errors / 2, 10 * errors, color="0.92", zorder=0, label="½ to 10 times the error")
        axes.set(xlabel="true relative error", ylabel="estimate", xlim=errors, ylim=errors)
        axes.legend(loc="upper left", ncol=2)
        return figure

    def _errors(self, goal: Goal) -> list[tuple[float, float]]:
        """Each run's error and estimate, relative to the goal."""

        def accuracy(trial: tuple[int, float]) -> dict[str, float]:
            return dict(self.output(_label(goal, *trial)).summary["accuracy"])

        exact = goal.reference or accuracy(_reference_trial(goal))["value"]
        return [(abs(run["value"] / exact - 1), run["estimate"] / abs(exact)) for run in map(accuracy, _trials(goal))]


class CylinderAccuracy(Flow):
    name = "cylinder-accuracy"
    seconds = 2
    coarse_settings = None

    def variants(self) -> dict[str, list[str]]:
        return {"": [], "first": ["accuracy/tolerance=0.5"]}

    def checks(self) -> Iterator[Check]:
        accuracy = self.output().summary["accuracy"]
        yield near("drag", accuracy["value"], DRAG, 1e-6, NABH)
        yield below("its error over the estimate", abs(accuracy["value"] - DRAG) / accuracy["estimate"], 2)

    def picture(self) -> Figure:
        figure, both = panels("a;b", 4.6)
        for axes, label in zip(both, ("first", ""), strict=True):
            summary = self.output(label).summary
            axes.add_collection(
                LineCollection(
                    _edges(self.folder / self._run_name(label) / "adapted-mesh.msh"), colors="0.2", linewidths=0.4
                )
            )
            bar = "{value:.7f} ± {estimate:.0e}".format(**summary["accuracy"])
            axes.set(
                xlim=(-0.002, 1.4),
                ylim=(-0.002, 0.412),
                aspect="equal",
                title=f"{summary['mesh']['cells']} cells: the drag is {bar}",
            )
            axes.set_axis_off()
        return figure


def _trials(goal: Goal) -> list[tuple[int, float]]:
    return [(order, tolerance) for order, tolerances in goal.tolerances.items() for tolerance in tolerances]


def _reference_trial(goal: Goal) -> tuple[int, float]:
    return 6, min(tolerance for _, tolerance in _trials(goal)) / 100


def _label(goal: Goal, order: int, tolerance: float) -> str:
    return f"{goal.name}-{order}-{tolerance:g}"


def _edges(file: Path) -> Array:
    """Of the quadratic triangles in a mesh that emapr has written, as lines of a few points."""
    mesh = read_msh(file)
    sides = mesh.cells.nodes[:, [[0, 1, 3], [1, 2, 4], [2, 0, 5]]].reshape(-1, 3)
    return split_lines(mesh.points[sides, :2], 6)
