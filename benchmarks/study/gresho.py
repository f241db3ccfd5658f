"""Example 2: what each method conserves on the Gresho vortex."""

from collections.abc import Iterator
from pathlib import Path

from .figures import Panel, draw
from .findings import Check, Claim, Finding
from .methods import DIVERGENCE_FREE, EMAC, EMAPR, Method
from .norms import L2, RECONSTRUCTED_L2
from .part import Comparison
from .runs import Result, Results, Run, largest, smallest
from .tables import Number, Row, write_table

# By order.
METHODS = {1: [EMAPR[0], EMAC, DIVERGENCE_FREE[1]], 2: [EMAPR[1], EMAC, DIVERGENCE_FREE[2]]}


def momenta(result: Result) -> list[float]:
    """The paper adds the components. Adding their sizes lets none cancel."""
    return [abs(row["momentum_x"]) + abs(row["momentum_y"]) for row in result.rows]


def error_column(method: Method) -> str:
    """The paper measures EMAPR by its reconstructed velocity."""
    return (RECONSTRUCTED_L2 if method.formulation == "emapr" else L2).column


PANELS = [
    Panel("kinetic energy", lambda _, result: result.column("kinetic_energy")),
    Panel("momentum, |x| + |y|", lambda _, result: momenta(result), is_logarithmic=True),
    Panel("angular momentum", lambda _, result: result.column("angular_momentum_z")),
    Panel("L2 error", lambda method, result: result.column(error_column(method)), is_logarithmic=True),
]


def table_row(order: int, method: Method, result: Result) -> Row:
    return {
        "order": order,
        "method": method.label,
        "time reached": Number(result.time_reached, "g"),
        "discrete energy drift": Number(result.drift("discrete_energy")),
        "kinetic energy drift": Number(result.drift("kinetic_energy")),
        "angular momentum drift": Number(result.drift("angular_momentum_z")),
        "largest momentum": Number(largest(momenta(result))),
        "final L2 error": Number(result.final(error_column(method))),
    }


class Gresho(Comparison):
    methods = METHODS

    def run_for(self, order: int, method: Method) -> Run:
        return Run(
            f"gresho-k{order}-{method.name}",
            f"gresho-k{order}",
            (*method.settings, *(["time/end=0.1"] if self.is_reduced else [])),
            seconds=(80 if method.formulation == "emapr" else 240) / order**2,
            may_blow_up=method.formulation != "emapr" and not self.is_reduced,
        )

    def write(self, results: Results, folder: Path) -> None:
        rows = []
        for order in METHODS:
            curves = self.by_method(results, order)
            draw(folder / f"gresho-k{order}.png", f"Gresho vortex, order {order}", PANELS, curves)
            rows += [table_row(order, method, result) for method, result in curves.items()]
        caption = "The Gresho vortex. A drift is the largest change from the first value, relative to it."
        write_table(folder / "gresho", caption, rows)

    def findings(self, results: Results) -> Iterator[Finding]:
        for order in METHODS:
            where = f"Gresho, order {order}"
            curves = self.by_method(results, order)
            emapr = curves[METHODS[order][0]]
            yield Check(f"{where}, drift of EMAPR's discrete energy", emapr.drift("discrete_energy"), "below", 1e-8)
            yield Check(f"{where}, EMAPR's largest momentum", largest(momenta(emapr)), "below", 1e-9)
            if self.is_reduced:
                continue

            for method, result in curves.items():
                drift = result.drift("angular_momentum_z")
                yield Claim(f"{where}, angular momentum is conserved: drift with {method.label}", drift, "below", 0.01)
            errors = {method: result.error_at_end(error_column(method)) for method, result in curves.items()}
            if order == 1:
                ratio = errors[EMAC] / errors[EMAPR[0]]
                yield Claim(f"{where}, EMAC is plainly worse: its final error over EMAPR's", ratio, "above", 2)
            else:
                ratio = largest(errors.values()) / smallest(errors.values())
                yield Claim(f"{where}, the methods are alike: largest final error over least", ratio, "below", 2)
