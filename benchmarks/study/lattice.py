"""Example 3: how fast each method's errors grow on the lattice vortex."""

from collections.abc import Iterator
from pathlib import Path

from .figures import Panel, draw
from .findings import Check, Claim, Finding
from .methods import DIVERGENCE_FREE, EMAPR, SKEW, STABILIZED, Method
from .norms import H1, L2
from .part import Comparison
from .runs import Result, Results, Run, largest, smallest
from .tables import Number, Row, write_table

METHODS = {order: [EMAPR[1], EMAPR[0], SKEW, DIVERGENCE_FREE[order], STABILIZED] for order in (1, 2)}
PANELS = [
    Panel("L2 error", lambda _, result: result.column(L2.column), is_logarithmic=True),
    Panel("H1 error", lambda _, result: result.column(H1.column), is_logarithmic=True),
]
# Until this time the errors are those of the mesh, and the flow's instability has not amplified them.
EARLY = 0.05
# A seventh of the velocity's norm. With such an error, the lattice is lost.
LARGE_ERROR = 0.1


def lifetime(result: Result) -> float:
    """The time of the first row with a large error, or else the end of the run."""
    return next((row["time"] for row in result.rows if not row[L2.column] < LARGE_ERROR), result.time_reached)


class Lattice(Comparison):
    methods = METHODS

    @property
    def times(self) -> list[float]:
        return [EARLY] if self.is_reduced else [EARLY, 1, 2, 5, 10]

    def run_for(self, order: int, method: Method) -> Run:
        return Run(
            f"lattice-k{order}-{method.name}",
            f"lattice-k{order}",
            (*method.settings, *([f"time/end={EARLY}"] if self.is_reduced else [])),
            seconds={EMAPR[1]: 200, STABILIZED: 200, EMAPR[0]: 900}.get(method, 400) / order**2,
            may_blow_up=method not in (EMAPR[1], STABILIZED) and not self.is_reduced,
        )

    def table_row(self, order: int, method: Method, result: Result) -> Row:
        row: Row = {"order": order, "method": method.label, "time reached": Number(result.time_reached, "g")}
        row[f"L2 below {LARGE_ERROR} until"] = Number(lifetime(result), "g")
        for name, norm in [("L2", L2), ("H1", H1)]:
            row |= {f"{name} at {time:g}": Number(result.at(time, norm.column)) for time in self.times}
        return row

    def write(self, results: Results, folder: Path) -> None:
        rows = []
        for order in METHODS:
            curves = self.by_method(results, order)
            draw(folder / f"lattice-k{order}.png", f"Lattice vortex, order {order}", PANELS, curves)
            rows += [self.table_row(order, method, result) for method, result in curves.items()]
        write_table(folder / "lattice", "The lattice vortex: errors of the velocity at several times.", rows)

    def findings(self, results: Results) -> Iterator[Finding]:
        for order in METHODS:
            where = f"Lattice, order {order}"
            curves = self.by_method(results, order)
            early = {method: result.at(EARLY, L2.column) for method, result in curves.items()}
            robust = largest(error for method, error in early.items() if method != SKEW)
            yield Check(f"{where}, largest L2 error but SKEW's at t = {EARLY}", robust, "below", 2e-3)
            yield Check(
                f"{where}, SKEW's L2 error over EMAPR's at t = {EARLY}", early[SKEW] / early[EMAPR[1]], "above", 1
            )
            if not self.is_reduced:
                gain = curves[EMAPR[1]].at(1, L2.column) / curves.pop(STABILIZED).at(1, L2.column)
                yield Check(f"{where}, EMAPR's L2 error over the stabilized one at t = 1", gain, "above", 1.5)
                yield from claims(order, curves)


def claims(order: int, curves: dict[Method, Result]) -> Iterator[Claim]:
    where = f"Lattice, order {order}"
    errors = {method: result.error_at_end(L2.column) for method, result in curves.items()}

    def over_best_other(method: Method) -> float:
        return errors[method] / smallest(error for other, error in errors.items() if other != method)

    ratio = errors[EMAPR[0]] / errors[EMAPR[1]]
    yield Claim(f"{where}, α matters: final L2 error with α = 0 over that with α = 1", ratio, "above", 1.1)
    others = smallest(lifetime(result) for method, result in curves.items() if method != SKEW)
    subject = f"{where}, SKEW's error grows fastest: its time to reach {LARGE_ERROR} over the others' least"
    yield Claim(subject, lifetime(curves[SKEW]) / others, "below", 1)
    best = "its final L2 error over the others' least"
    if order == 1:
        yield Claim(f"{where}, Guzmán–Neilan is best: {best}", over_best_other(DIVERGENCE_FREE[1]), "below", 1)
        ratio = errors[EMAPR[1]] / errors[DIVERGENCE_FREE[1]]
        yield Claim(f"{where}, EMAPR with α = 1 is close: its final L2 error over Guzmán–Neilan's", ratio, "below", 1.5)
    else:
        yield Claim(f"{where}, EMAPR with α = 1 is best: {best}", over_best_other(EMAPR[1]), "below", 1)
