"""The backward-facing step, by where the flow leaves the walls and meets them again."""

from collections.abc import Iterator

from emapr_plot.tables import Table
from matplotlib.figure import Figure

from .checks import Check, near
from .flow import Flow
from .pictures import crop, draw_field, mark, panels
from .readings import sign_changes

SOURCE = "Gartling 1990"
LENGTHS = {"lower reattachment": 6.10, "upper separation": 4.85, "upper reattachment": 10.48}
# Of the case's two lines from their walls.
DISTANCE = 1e-5


def reversals(line: Table, count: int) -> list[float]:
    """Where u changes its sign, past the small eddy in the step's corner."""
    return sign_changes(line["x"], line["u"], count, after=1)


class BackwardStep(Flow):
    name = "backward-step"
    seconds = 30
    coarse_settings = ("discretization/order=2",)

    def checks(self) -> Iterator[Check]:
        lines = self.output().lines
        ours = [*reversals(lines[1], 1), *reversals(lines[2], 2)]
        for value, (name, published) in zip(ours, LENGTHS.items(), strict=True):
            yield near(name, value, published, self.choose(1e-2, 0.1), SOURCE)

    def picture(self) -> Figure:
        figure, (field, shear) = panels("a;b", 3, height_ratios=[1, 3])
        output = self.output()
        draw_field(field, output, "velocity_x", "u, in the first half of the channel", (-1.5, 1.5))
        crop(field, xlim=(0, 15))
        for line, label in zip(output.lines.values(), ["lower wall", "upper wall"], strict=True):
            shear.plot(line["x"], line["u"] / DISTANCE, label=label)
        mark(shear, list(LENGTHS.values()), [0, 0, 0], SOURCE)
        shear.axhline(0, color="0.6", linewidth=0.8)
        shear.set(title="shear rate", xlabel="x", xlim=(0, 15))
        shear.legend(ncols=3)
        return figure
