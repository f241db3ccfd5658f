"""Makes the axes of a finished picture of curves logarithmic."""

import numpy
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import LogLocator, MaxNLocator, NullLocator, StrMethodFormatter

from .arrays import Array
from .style import remark

# The gid of a line that is no data, and has no say in the limits.
GUIDE = "guide"


def make_logarithmic(figure: Figure, x: bool = False, y: bool = False) -> None:
    """Negative ordinates show as their magnitudes. Bars stay as they are, as does an axis with nothing to show."""
    for axes in figure.axes:
        curves = [line for line in axes.lines if line.get_gid() != GUIDE]
        if axes.containers or not curves:
            continue
        if x and axes.get_xscale() != "log":
            # The level line of a steady run has no abscissas of its own.
            places = _positive([line.get_xdata() for line in curves if line.get_transform() is axes.transData])
            if len(places):
                axes.set_xlim(_limits(places, 0.03))
                axes.set_xscale("log", nonpositive="mask")
                _label_plainly(axes.xaxis)
        if y and axes.get_yscale() != "log":
            _scale_ordinates(axes, curves)


def _scale_ordinates(axes: Axes, curves: list[Line2D]) -> None:
    ordinates = [numpy.asarray(line.get_ydata(), float) for line in curves]
    sizes = _positive([numpy.abs(each) for each in ordinates])
    if not len(sizes):
        return
    for line, values in zip(curves, ordinates, strict=True):
        line.set_ydata(numpy.abs(values))
    is_signed = any((each < 0).any() for each in ordinates)
    # This also replaces "start off scale", since the limits now hold all.
    remark(axes, "magnitude" * is_signed)
    axes.set_ylim(_limits(sizes, 0.05))
    axes.set_yscale("log", nonpositive="mask")
    _label_plainly(axes.yaxis)


def _label_plainly(axis: Axis) -> None:
    """Powers of ten are too few for a narrow range."""
    low, high = axis.get_view_interval()
    if high < 100 * low:
        axis.set_major_locator(LogLocator(subs=(1, 2, 5)) if high > 8 * low else MaxNLocator(6, steps=[1, 2, 5, 10]))
        axis.set_major_formatter(StrMethodFormatter("{x:.11g}"))
        axis.set_minor_locator(NullLocator())


def _positive(arrays: list[Array]) -> Array:
    values = numpy.concatenate([[], *arrays])
    return values[values > 0]


def _limits(values: Array, margin: float) -> tuple[float, float]:
    # Below 16 decades there is only rounding error.
    high = float(values.max())
    low = max(float(values.min()), 1e-16 * high)
    factor = (high / low) ** margin if high > (1 + 1e-9) * low else 1.05
    return low / factor, high * factor
