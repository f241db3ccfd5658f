"""Beyond the paper: EMAPR's convergence in 3D, and at orders 3 and 4 in 2D."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from .findings import Check, Finding
from .norms import H1, L2, PRESSURE, RECONSTRUCTED_L2, Norm, rate
from .part import Part
from .runs import Results, Run
from .tables import Number, Row, write_table

# Each norm's rate in theory, less the order.
EXTRA_RATES = {L2: 1, RECONSTRUCTED_L2: 1, H1: 0, PRESSURE: 0}
RATE_TOLERANCE = 0.25


@dataclass(frozen=True)
class Flow:
    case: str
    title: str
    dimension: int
    # By order. The reduced study takes the first two.
    subdivisions: dict[int, list[int]]

    def run_for(self, order: int, n: int) -> Run:
        settings = (f"discretization/order={order}", "mesh/subdivisions=" + ",".join([str(n)] * self.dimension))
        return Run(f"{self.case}-k{order}-n{n}", self.case, settings, seconds=(order * n) ** self.dimension / 1000)

    def rate(self, results: Results, order: int, coarse: int, fine: int, norm: Norm) -> float:
        coarse_error, fine_error = (results[self.run_for(order, n)].final(norm.column) for n in (coarse, fine))
        return rate(coarse_error, fine_error, fine / coarse)

    def table_rows(self, results: Results, order: int, meshes: list[int]) -> Iterator[Row]:
        for coarse, n in zip([None, *meshes], meshes, strict=False):
            result = results[self.run_for(order, n)]
            row: Row = {"order": order, "subdivisions": n, "unknowns": result.summary.get("unknowns", "")}
            for norm in EXTRA_RATES:
                row[norm.label] = Number(result.final(norm.column))
                row[f"{norm.label} rate"] = Number(self.rate(results, order, coarse, n, norm), ".2f") if coarse else ""
            yield row


FLOWS = [
    Flow("ethier-steinman", "Ethier–Steinman", 3, {1: [4, 8, 16], 2: [3, 6, 12], 3: [2, 4, 8]}),
    Flow("kovasznay", "Kovasznay", 2, {3: [8, 16, 32, 64], 4: [8, 16, 32, 64]}),
]


class Convergence(Part):
    def meshes(self, flow: Flow) -> dict[int, list[int]]:
        return {order: meshes[:2] if self.is_reduced else meshes for order, meshes in flow.subdivisions.items()}

    def runs(self) -> list[Run]:
        return [flow.run_for(order, n) for flow in FLOWS for order, meshes in self.meshes(flow).items() for n in meshes]

    def write(self, results: Results, folder: Path) -> None:
        for flow in FLOWS:
            rows = [row for order, ns in self.meshes(flow).items() for row in flow.table_rows(results, order, ns)]
            write_table(folder / flow.case, f"Errors of EMAPR on the {flow.title} flow, in {flow.dimension}D.", rows)

    def findings(self, results: Results) -> Iterator[Finding]:
        for flow in FLOWS:
            for order, meshes in self.meshes(flow).items():
                for norm, extra in EXTRA_RATES.items():
                    measured = flow.rate(results, order, meshes[-2], meshes[-1], norm)
                    subject = f"{flow.title}, order {order}, last rate of {norm.label}"
                    yield Check(subject, measured, "above", order + extra - RATE_TOLERANCE)
