"""Keeps the numbers along an axis short, with a power of ten at its end."""

import math

from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.ticker import MaxNLocator, ScalarFormatter

from .style import INK


def share_power(*directions: Axis) -> None:
    """Gives linear axes, whose limits are set, one power of ten if they are tiny or huge. It is a multiple of 3."""
    size = max(_size(axis) for axis in directions)
    power = 0 if 0.01 <= size < 1e5 else 3 * math.floor(math.log10(size) / 3)
    for axis in directions:
        formatter = ScalarFormatter(useMathText=power != 0)
        formatter.set_scientific(power != 0)
        formatter.set_powerlimits((power, power))
        axis.set_major_formatter(formatter)
        axis.get_offset_text().set_color(INK)


def format_abscissas(axes: Axes) -> None:
    """For a panel of curves, which has room for only a few numbers."""
    axes.xaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10]))
    share_power(axes.xaxis)


def _size(axis: Axis) -> float:
    first, last = axis.get_view_interval()
    largest, span = max(abs(first), abs(last)), abs(last - first)
    # Far from the origin, Matplotlib counts from an offset. The slack is for a length that rounding has shortened.
    return 1.001 * float(largest if largest < 1000 * span else span)
