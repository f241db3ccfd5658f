"""Finds the settled part of a periodic signal, and measures it.

A signal is periodic if its last periods repeat each other. Distances between periods are root mean squares, relative to
the standard deviation of the last period: for a sine, 0.01 is a change of 1% in the amplitude.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy
from scipy.interpolate import CubicSpline, make_interp_spline
from scipy.optimize import minimize_scalar

from .arrays import Array

MIN_PERIODS = 3
MIN_ROWS_PER_PERIOD = 6
# A beat also repeats itself for a moment, at the top of its envelope.
MIN_SHARE_OF_RECORD = 0.1
MAX_DISTANCE = 0.02
MAX_CHANGE_TO_COME = 0.01
NEGLIGIBLE_DISTANCE = 2e-4
MAX_BLUR = 0.25
# An oscillation below this share of the signal's size is the solver's error.
NOISE = 1e-7


@dataclass(frozen=True)
class Oscillation:
    """The measures of `periods` whole periods, from `start` to `end`. None is further than `spread` from the last."""

    frequency: float
    mean: float
    minimum: float
    maximum: float
    start: float
    end: float
    periods: int
    spread: float


def find_oscillation(times: Array, values: Array, scale: float = 0) -> Oscillation | None:
    """None unless the signal ends periodic. `scale` is the size of related signals, against which it may be noise."""
    if len(values) == 0 or not numpy.isfinite(values[-1]):
        return None
    times, values = _finite(times, values)
    if len(times) <= MIN_PERIODS * MIN_ROWS_PER_PERIOD:
        return None
    # Squares of the values of a run that blew up would overflow.
    if not 0 < numpy.abs(values).max() < 1e100:
        return None
    signal = _Signal(times, values, scale)
    for guess in signal.period_guesses():
        period = signal.refine(guess, 1)
        if signal.has_settled(period):
            period = signal.shortest_period(period)
            is_resolved = signal.rows_within(MIN_PERIODS * period) >= MIN_PERIODS * MIN_ROWS_PER_PERIOD
            return signal.measure(signal.whole_period(period)) if is_resolved else None
    return None


def extremes(
    times: Array, values: Array, start: float = -math.inf, end: float = math.inf
) -> tuple[tuple[float, float], tuple[float, float]]:
    """The time and value of the minimum, and of the maximum, of a cubic spline through any signal."""
    times, values = _finite(times, values)
    return _extremes(CubicSpline(times, values), max(start, times[0]), min(end, times[-1]))


def _finite(times: Array, values: Array) -> tuple[Array, Array]:
    is_finite = numpy.isfinite(values)
    return numpy.asarray(times, float)[is_finite], numpy.asarray(values, float)[is_finite]


def _extremes(spline: CubicSpline, start: float, end: float) -> tuple[tuple[float, float], tuple[float, float]]:
    turns = spline.derivative().roots(extrapolate=False)
    times = numpy.concatenate([[start, end], turns[(turns > start) & (turns < end)]])
    values = spline(times)
    low, high = values.argmin(), values.argmax()
    return (float(times[low]), float(values[low])), (float(times[high]), float(values[high]))


class _Signal:
    def __init__(self, times: Array, values: Array, scale: float) -> None:
        self.times = times
        self.values = values
        self.spline = CubicSpline(times, values)
        self.quintic = make_interp_spline(times, values, k=5)
        self.end = float(times[-1])
        self.length = float(times[-1] - times[0])
        self.noise = NOISE * max(scale, float(numpy.abs(values[len(values) // 2 :]).max()))

    def rows_within(self, span: float) -> int:
        return len(self.times) - int(numpy.searchsorted(self.times, self.end - span))

    def period_guesses(self) -> Iterator[float]:
        """The lags at which ever shorter tails of the signal resemble themselves. A short tail has no transient."""
        span = self.length
        while span >= MIN_SHARE_OF_RECORD * self.length / 2 and self.rows_within(span) > 2 * MIN_ROWS_PER_PERIOD:
            n = min(8 * self.rows_within(span), 2**17)
            tail = self.spline(numpy.linspace(self.end - span, self.end, n))
            tail -= tail.mean()
            if tail.std() > self.noise:
                lags = numpy.arange(int(0.55 * n))
                products = numpy.fft.irfft(numpy.abs(numpy.fft.rfft(tail, 2 ** (2 * n).bit_length())) ** 2)[lags]
                squares = numpy.cumsum(tail**2)[::-1][lags] + numpy.cumsum(tail[::-1] ** 2)[::-1][lags]
                unlike = 1 - 2 * products / squares
                inner = unlike[1:-1]
                dips = numpy.flatnonzero((inner < unlike[:-2]) & (inner <= unlike[2:]) & (inner < 0.05)) + 1
                yield from (float(lag * span / (n - 1)) for lag in dips[:6])
            span /= 2

    def last_period(self, period: float) -> Array:
        n = min(max(3 * self.rows_within(period), 64), 2048)
        return self.end - period * numpy.arange(n) / n

    def refine(self, period: float, back: int) -> float:
        """The period for which the one `back` periods earlier best matches the last."""
        times = self.last_period(period)
        last = self.spline(times)

        def misfit(shift: float) -> float:
            return float(numpy.mean((self.spline(times - (back + shift) * period) - last) ** 2))

        best = minimize_scalar(misfit, bounds=(-0.05, 0.05), method="bounded", options={"xatol": 1e-9})
        return period * (1 + float(best.x) / back)

    def cycles(self, period: float) -> Array:
        """A row for each whole period, the last one first, in units of its standard deviation."""
        back = numpy.arange(int(self.length / period + 1e-6))
        cycles = self.spline(self.last_period(period) - period * back[:, None])
        return cycles / max(cycles[0].std(), self.noise)

    def blur(self, period: float) -> float:
        """The distance that the rows alone put between equal periods, if they are few or the signal has corners."""
        times = self.last_period(period)
        # Both splines are poor near the ends of the record.
        inner = numpy.concatenate([times - period / 2, times - 3 * period / 2])
        error = float(_distance(self.spline(inner), self.quintic(inner)))
        return min(8 * error / max(float(self.spline(times).std()), self.noise), MAX_BLUR)

    def repeats(self, period: float, tolerance: float) -> tuple[float, Array]:
        """The periods at the end that are like the last, and their length, which more of them give more exactly."""

        def alike(period: float) -> Array:
            cycles = self.cycles(period)
            return cycles[numpy.logical_and.accumulate(_distance(cycles, cycles[0]) <= tolerance)]

        cycles = alike(period)
        while len(cycles) > 1:
            better = self.refine(period, len(cycles) - 1)
            count, more = len(cycles), alike(better)
            if len(more) >= count:
                period, cycles = better, more
            if len(more) <= count:
                break
        return period, cycles

    def has_settled(self, period: float) -> bool:
        if MIN_PERIODS * period > 1.001 * self.length:
            return False
        if self.rows_within(MIN_PERIODS * period) < MIN_PERIODS * MIN_ROWS_PER_PERIOD:
            return False
        if self.spline(self.last_period(period)).std() <= self.noise:
            return False
        blur = self.blur(period)
        period, cycles = self.repeats(period, MAX_DISTANCE + blur)
        if len(cycles) < MIN_PERIODS or len(cycles) * period < MIN_SHARE_OF_RECORD * self.length:
            return False

        # The mean and the amplitude show a trend that noise hides in the shape.
        moments = numpy.column_stack([cycles.mean(axis=1), cycles.std(axis=1)])
        return not _is_changing(cycles, blur) and not _is_changing(moments, blur / 4)

    def shortest_period(self, period: float) -> float:
        """A multiple of the period matches better if it is closer to a whole number of rows."""
        times = self.last_period(period)
        last = self.spline(times)

        def distance(lag: float) -> float:
            return float(_distance(self.spline(times - lag), last) / last.std())

        tolerance = max(4 * self.blur(period), 2 * distance(period))
        for parts in range(self.rows_within(period) // 2, 1, -1)[-64:]:
            # Any lag that is short enough matches, but so does half of it.
            if distance(period / parts) < min(tolerance, distance(period / parts / 2) / 2):
                return period / parts
        return period

    def whole_period(self, period: float) -> float:
        """Twice the period if the peaks alternate a little, as do those of the drag of a body off the centre line."""
        cycles = self.cycles(period)
        if len(cycles) >= 2 * MIN_PERIODS and self.blur(period) < MAX_DISTANCE:
            doubled = self.refine(2 * period, 1)
            single, double = _distance(*cycles[:2]), _distance(*self.cycles(doubled)[:2])
            if single > max(5 * double, 2 * self.blur(period), 5 * NEGLIGIBLE_DISTANCE) and self.has_settled(doubled):
                return doubled
        return period

    def measure(self, period: float) -> Oscillation:
        """Leaves out all of the transient that can be told from the scatter of the last periods."""
        last = self.cycles(period)[:MIN_PERIODS]
        blur = self.blur(period)
        scatter = max(1.5 * float(_distance(last, last[0]).max()), blur / 4, NEGLIGIBLE_DISTANCE)
        period, cycles = self.repeats(period, scatter)
        start = max(self.end - len(cycles) * period, float(self.times[0]))
        (_, minimum), (_, maximum) = _extremes(self.spline, start, self.end)
        if blur > MAX_DISTANCE:
            # A spline overshoots at a corner or a jump.
            rows = self.values[self.times >= start]
            minimum, maximum = float(rows.min()), float(rows.max())
        mean = float(self.spline.integrate(start, self.end)) / (self.end - start)
        spread = float(_distance(cycles, cycles[0]).max())
        return Oscillation(1 / period, mean, minimum, maximum, start, self.end, len(cycles), spread)


def _is_changing(cycles: Array, blur: float) -> bool:
    """Whether the rows, the latest first, follow a trend that has not nearly died away."""
    half = (len(cycles) - 1) // 2
    last, middle, first = cycles[0], cycles[half], cycles[2 * half]
    late, early, whole = _distance(last, middle), _distance(middle, first), _distance(last, first)
    # Unlike a trend, scatter does not add up.
    if late < max(blur, NEGLIGIBLE_DISTANCE) or whole < 0.75 * (late + early):
        return False
    # The rest of the geometric series that starts with early and late.
    return bool(late >= early or late**2 / (early - late) > MAX_CHANGE_TO_COME)


def _distance(a: Array, b: Array) -> Array:
    return numpy.sqrt(numpy.mean((a - b) ** 2, axis=-1))
