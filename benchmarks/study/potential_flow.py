"""Example 1, Tables 1 to 4: EMAPR's convergence on a potential flow."""

from collections.abc import Iterator
from pathlib import Path

from . import published
from .findings import Check, Finding
from .methods import EMAPR
from .norms import H1, L2, PRESSURE, RECONSTRUCTED_L2, Norm, rate
from .part import Part
from .runs import Results, Run, largest
from .tables import Number, Row, write_table

# The order and alpha of each table.
TABLES = {1: (1, 0), 2: (2, 0), 3: (1, 1), 4: (2, 1)}
NORMS = [L2, RECONSTRUCTED_L2, H1, PRESSURE]


def run_for(table: int, level: int) -> Run:
    order, alpha = TABLES[table]
    settings = (f"discretization/order={order}", *EMAPR[alpha].settings, f"mesh/refinements={level}")
    return Run(f"table-{table}-level{level}", "potential-flow", settings, seconds=0.05 * order * 4**level)


def error(results: Results, table: int, level: int, norm: Norm) -> float:
    return results[run_for(table, level)].final(norm.column)


def rate_at(results: Results, table: int, level: int, norm: Norm) -> float:
    return rate(error(results, table, level - 1, norm), error(results, table, level, norm))


def table_row(results: Results, table: int, level: int) -> Row:
    row: Row = {"level": level}
    for i, norm in enumerate(NORMS):
        row[norm.label] = Number(error(results, table, level, norm))
        row[f"{norm.label}, paper"] = Number(published.ERRORS[table][level][i])
        row[f"{norm.label} rate"] = Number(rate_at(results, table, level, norm), ".2f") if level else ""
        row[f"{norm.label} rate, paper"] = Number(published.RATES[table][level][i], ".2f") if level else ""
    return row


class PotentialFlow(Part):
    @property
    def levels(self) -> range:
        return range(3 if self.is_reduced else 4)

    def runs(self) -> list[Run]:
        return [run_for(table, level) for table in TABLES for level in self.levels]

    def write(self, results: Results, folder: Path) -> None:
        for table, (order, alpha) in TABLES.items():
            caption = f"Table {table}. Errors of EMAPR at order {order} with α = {alpha}, beside Li and Rui's."
            write_table(folder / f"table-{table}", caption, [table_row(results, table, level) for level in self.levels])

    def findings(self, results: Results) -> Iterator[Finding]:
        last = self.levels[-1]
        for table in TABLES:
            difference = largest(
                abs(error(results, table, level, norm) / theirs - 1)
                for level in self.levels
                for norm, theirs in zip(NORMS, published.ERRORS[table][level], strict=True)
            )
            # The paper's mesh is not published, so the errors cannot agree closely.
            yield Check(f"Table {table}, largest relative difference from the paper's errors", difference, "below", 0.3)
            difference = largest(
                abs(rate_at(results, table, last, norm) - theirs)
                for norm, theirs in zip(NORMS, published.RATES[table][last], strict=True)
            )
            yield Check(f"Table {table}, largest difference from the paper's last rates", difference, "below", 0.15)
