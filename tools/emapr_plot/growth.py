"""Finds the part of a signal that grows or decays exponentially about a constant level, and measures it.

The level is unknown, so the search is among changes, which do not depend on it: the swings from one extreme to the
next, or else the slopes. Their logarithms lie on a straight line.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy
from scipy.interpolate import CubicSpline

from .arrays import Array, Mask
from .signals import MIN_ROWS_PER_PERIOD, NOISE

MIN_SWINGS = 6
MIN_SLOPES = 12
# A gain is the rate's size times the span. A small one counts only if it takes a good share of the record.
CLEAR_GAIN = 2
MIN_GAIN = 0.1
MIN_SHARE_OF_RECORD = 0.4
# A bend is the logarithms' root mean square distance from the line, over the gain. This one is that of a rate that
# drifts by 2% to either side.
MAX_BEND = 1.5e-3
# A power of the time has a bend of 0.037 times the gain, over its exponent.
MAX_BEND_PER_GAIN = 7e-3
NEGLIGIBLE_BEND = 5e-5
MAX_MISFIT = 0.2
_MOST_ENDS = 150
_MOST_BLOCKS = 2**14


@dataclass(frozen=True)
class Growth:
    """From `start` to `end`, the signal is a constant plus a multiple of exp(rate t) cos(angular_frequency t + φ)."""

    rate: float
    angular_frequency: float
    start: float
    end: float

    @property
    def frequency(self) -> float:
        return self.angular_frequency / (2 * math.pi)


def find_growth(times: Array, values: Array, scale: float = 0) -> Growth | None:
    """The longest exponential growth, or else decay, if there is any. `scale` is as for `find_oscillation`."""
    # A run that blew up would overflow.
    is_known = numpy.abs(values) < 1e100
    times, values = numpy.asarray(times, float)[is_known], numpy.asarray(values, float)[is_known]
    if len(times) <= MIN_SLOPES:
        return None
    noise = NOISE * max(scale, float(numpy.median(numpy.abs(values))))
    if numpy.ptp(values) <= noise:
        return None
    found = [each for each in _candidates(times, values, noise) if _fits(each, times, values)]
    # Growth that saturates ends in a decay towards its new level.
    return max(found, key=lambda each: (each.rate > 0, each.end - each.start), default=None)


def _candidates(times: Array, values: Array, noise: float) -> Iterator[Growth]:
    """From the means over ever longer blocks of time, which have the signal's rate and less of its noise."""
    integral = CubicSpline(times, values - numpy.median(values)).antiderivative()
    length = float(times[-1] - times[0])
    n_blocks = min(len(times) - 1, _MOST_BLOCKS)
    while n_blocks > MIN_SLOPES:
        edges, width = numpy.linspace(times[0], times[-1], n_blocks + 1, retstep=True)
        means = numpy.diff(integral(edges)) / width
        slopes = numpy.diff(means) / width
        for sign in (1, -1):
            for part, rate in _lines(edges[1:-1], sign * slopes, sign * slopes * length > noise, MIN_SLOPES, length):
                yield Growth(rate, 0.0, float(edges[part.start]), float(edges[part.stop + 1]))
        if numpy.count_nonzero(numpy.diff(slopes > 0)) > MIN_SWINGS:
            yield from _oscillations(CubicSpline(edges[1:] - width / 2, means), noise, length)
        n_blocks //= 3


def _oscillations(spline: CubicSpline, noise: float, length: float) -> Iterator[Growth]:
    turns = spline.derivative().roots(extrapolate=False)
    turns = turns[numpy.isfinite(turns)]
    swings = numpy.abs(numpy.diff(spline(turns)))
    is_resolved = 2 * numpy.diff(turns) >= 0.9 * MIN_ROWS_PER_PERIOD * (spline.x[1] - spline.x[0])
    is_usable = is_resolved & (swings > noise)
    # A level that moves a little adds to a rise what it takes from the next fall.
    pairs = swings[1:] + swings[:-1]
    for part, rate in _lines(turns[1:-1], pairs, is_usable[1:] & is_usable[:-1], MIN_SWINGS - 1, length):
        used = turns[part.start : part.stop + 2]
        half_period = float(numpy.polyfit(numpy.arange(len(used)), used, 1)[0])
        yield Growth(rate, math.pi / half_period, float(used[0]), float(used[-1]))


def _lines(times: Array, sizes: Array, is_usable: Mask, fewest: int, length: float) -> Iterator[tuple[slice, float]]:
    """The points and the slope of a rising straight part of the sizes' logarithms, and of a falling one."""
    if numpy.count_nonzero(is_usable) < fewest:
        return
    x, y = times - times[0], numpy.log(numpy.where(is_usable, sizes, 1))
    # Running sums give the least-squares line between any two ends.
    sums = numpy.pad(numpy.cumsum([x, y, x * x, x * y, y * y, ~is_usable], axis=1), [(0, 0), (1, 0)])
    ends = numpy.unique(numpy.linspace(0, len(x), _MOST_ENDS).round().astype(int))
    first, stop = (ends[each] for each in numpy.triu_indices(len(ends), 1))
    is_whole = (stop - first >= fewest) & (sums[-1, stop] == sums[-1, first])
    first, stop = first[is_whole], stop[is_whole]
    mx, my, xx, xy, yy, _ = (sums[:, stop] - sums[:, first]) / (stop - first)
    rates = (xy - mx * my) / (xx - mx**2)
    spans = x[stop - 1] - x[first]
    gains = numpy.abs(rates) * spans
    bends = numpy.sqrt(numpy.abs(yy - my**2 - rates * (xy - mx * my))) / gains.clip(MIN_GAIN)
    is_straight = bends <= numpy.minimum(MAX_BEND, MAX_BEND_PER_GAIN * gains)
    is_straight &= gains >= numpy.where(spans >= MIN_SHARE_OF_RECORD * length, MIN_GAIN, CLEAR_GAIN)
    for is_chosen in (is_straight & (rates > 0), is_straight & (rates < 0)):
        if is_chosen.any():
            # The longest part reaches into the transient and the saturation, so up to half of it may be given up.
            is_chosen &= spans >= spans[is_chosen].max() / 2
            is_chosen &= bends <= max(2 * bends[is_chosen].min(), NEGLIGIBLE_BEND)
            best = numpy.where(is_chosen, spans, 0).argmax()
            yield slice(first[best], stop[best]), float(rates[best])


def _fits(growth: Growth, times: Array, values: Array) -> bool:
    """Whether the rows themselves follow it, since the means of long blocks can feign a lower frequency."""
    is_within = (times >= growth.start) & (times <= growth.end)
    t, values = times[is_within] - (growth.end if growth.rate > 0 else growth.start), values[is_within]
    periods = growth.frequency * (growth.end - growth.start)
    if len(t) < max(MIN_SLOPES, MIN_ROWS_PER_PERIOD * periods):
        return False
    wave = numpy.exp(complex(growth.rate, growth.angular_frequency) * t)
    shapes = numpy.column_stack([numpy.ones(len(t)), wave.real, wave.imag])
    values = values - values.mean()
    misfit = values - shapes @ numpy.linalg.lstsq(shapes, values, rcond=None)[0]
    return bool(misfit.std() < MAX_MISFIT * values.std())
