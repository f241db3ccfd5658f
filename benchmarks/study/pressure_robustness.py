"""Example 1, Tables 5 to 7: three methods on the potential flow, without and with a force that is a gradient."""

from collections.abc import Iterator
from pathlib import Path

from . import published
from .findings import Check, Claim, Finding
from .methods import CLASSICAL, EMAPR, RECONSTRUCTED, Method
from .norms import H1, L2, PROJECTED_PRESSURE
from .part import Part
from .runs import Results, Run, largest, smallest
from .tables import Number, Row, write_table

ORDERS = [1, 2]
LOAD = 100
# By load.
METHODS = {0: [CLASSICAL, EMAPR[0], RECONSTRUCTED], LOAD: [CLASSICAL, EMAPR[0]]}
NORMS = {0: [L2, H1, PROJECTED_PRESSURE], LOAD: [L2, H1]}
PUBLISHED = {0: published.UNFORCED, LOAD: published.FORCED}


class PressureRobustness(Part):
    @property
    def times(self) -> list[float]:
        return [0.5] if self.is_reduced else [0.5, 1, 1.5, 2]

    def run_for(self, order: int, method: Method, load: int) -> Run:
        settings = (
            f"discretization/order={order}",
            *method.settings,
            f"constants=load={load}",
            "mesh/refinements=2",
            "time/step=0.01",
            f"time/end={self.times[-1]}",
            "output/statistics interval=0.5",
        )
        # This one's error exceeds the flow itself, and the convective form has no bound on its energy.
        is_unstable = (order, method, load) == (1, CLASSICAL, LOAD)
        name = f"potential-flow-k{order}-{method.name}-load{load}"
        return Run(name, "potential-flow", settings, 40 if is_unstable else 3, may_blow_up=is_unstable)

    def runs(self) -> list[Run]:
        return [self.run_for(order, method, load) for order in ORDERS for load in METHODS for method in METHODS[load]]

    def table_rows(self, results: Results, order: int, load: int) -> Iterator[Row]:
        for method in METHODS[load]:
            for time in self.times:
                row: Row = {"order": order, "method": method.label, "t": Number(time, "g")}
                for norm, theirs in zip(NORMS[load], PUBLISHED[load][order, method.formulation][time], strict=True):
                    row[norm.label] = Number(results[self.run_for(order, method, load)].at(time, norm.column))
                    row[f"{norm.label}, paper"] = Number(theirs)
                yield row

    def write(self, results: Results, folder: Path) -> None:
        for table, orders, load in [(5, [1], 0), (6, [2], 0), (7, ORDERS, LOAD)]:
            force = f"{load}∇χ" if load else "0"
            caption = f"Table {table}. Errors on mesh level 2 with f = {force}, beside Li and Rui's."
            rows = [row for order in orders for row in self.table_rows(results, order, load)]
            write_table(folder / f"table-{table}", caption, rows)

    def ratios(self, results: Results, order: int, above: tuple[Method, int], below: tuple[Method, int]) -> list[float]:
        """The velocity errors of one method and load over those of another, in both norms and at every time.

        A run that blew up gives those of the times that it reached, and none if it reached none, which fails a check.
        """
        first, second = results[self.run_for(order, *above)], results[self.run_for(order, *below)]
        times = [time for time in self.times if not (first.blew_up and time > first.time_reached)]
        return [first.at(time, norm.column) / second.at(time, norm.column) for time in times for norm in (L2, H1)]

    def findings(self, results: Results) -> Iterator[Finding]:
        emapr = EMAPR[0]
        for order in ORDERS:
            where = f"Table 7, order {order}"
            change = largest(abs(ratio - 1) for ratio in self.ratios(results, order, (emapr, LOAD), (emapr, 0)))
            yield Check(f"{where}, largest relative change of EMAPR's errors with the force", change, "below", 5e-5)
            growth = smallest(self.ratios(results, order, (CLASSICAL, LOAD), (CLASSICAL, 0)))
            yield Check(f"{where}, least growth of the classical errors with the force", growth, "above", 10)
            gain = smallest(self.ratios(results, order, (CLASSICAL, 0), (emapr, 0)))
            yield Claim(f"Table {4 + order}, least ratio of the classical errors to EMAPR's", gain, "above", 10)

        ratios = self.ratios(results, 2, (emapr, 0), (RECONSTRUCTED, 0))
        errors = "ratio of its errors to the reconstructed convective form's"
        yield Claim(f"Table 6, EMAPR is worse: least {errors}", smallest(ratios), "above", 1)
        yield Claim(f"Table 6, but only a little: largest {errors}", largest(ratios), "below", 2)
