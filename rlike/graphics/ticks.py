"""Round numbers for axes and histogram breaks."""

import math
import sys
from typing import NamedTuple

import numpy as np

from rlike.numerics.arrays import Floats

_FUZZ = 1e-10
_EPSILON = sys.float_info.epsilon


class Steps(NamedTuple):
    """The multiples `first` to `last` of a round unit."""

    first: float
    last: float
    unit: float

    def values(self) -> Floats:
        count = int(round(self.last - self.first))
        return _spaced(self.first * self.unit, self.last * self.unit, count)


def _spaced(start: float, stop: float, intervals: int) -> Floats:
    values = np.linspace(start, stop, intervals + 1)
    values[np.abs(values) < 1e-14 * abs(stop - start) / max(intervals, 1)] = 0.0
    return values


def round_unit(cell: float, bias: float, five_bias: float) -> float:
    """1, 2, 5 or 10 times a power of ten near `cell`; the biases favour the larger ones."""
    base = unit = 10.0 ** math.floor(math.log10(cell))
    for multiple, favour in ((2, bias), (5, five_bias), (10, bias)):
        if multiple * base - cell < favour * (cell - unit):
            unit = multiple * base
    return unit


def pretty_steps(
    low: float,
    high: float,
    intervals: int = 5,
    least: int = 1,
    shrink: float = 0.75,
    bias: float = 1.5,
    five_bias: float = 2.75,
) -> Steps:
    """About `intervals`, and at least `least`, round steps that cover a range (R's `pretty`)."""
    span, size = high - low, max(abs(low), abs(high))
    if span <= size * max(intervals, 1) * _EPSILON * 4:
        cell = size or 1.0
        cell = (9 + cell / 10 if cell > 10 else cell) * shrink / max(least, 1)
    else:
        cell = span / max(intervals, 1)
    unit = round_unit(min(max(cell, 1e-306), 1e307), bias, five_bias)
    first, last = math.floor(low / unit + 1e-7), math.ceil(high / unit - 1e-7)
    first -= first * unit > low + _FUZZ * unit
    last += last * unit < high - _FUZZ * unit
    fewer, more = divmod(max(least - (last - first), 0), 2)
    more += fewer
    if first >= 0 and last >= 0:
        return Steps(first - more, last + fewer, unit)
    return Steps(first - fewer, last + more, unit)


def linear_axis(start: float, stop: float, intervals: int) -> tuple[float, float, float]:
    """`par("xaxp")` for a linear axis: the extreme ticks and the number of intervals."""
    low, high = sorted((start, stop))
    first, last, unit = pretty_steps(low, high, intervals, 1, 0.25, 0.8, 1.7)
    if last > first and first * unit < low - _FUZZ * unit:
        first += 1
    if last > first + 1 and last * unit > high + _FUZZ * unit:
        last -= 1
    ends = (first * unit, last * unit) if start <= stop else (last * unit, first * unit)
    return *ends, float(last - first)


def log_axis(start: float, stop: float, intervals: int) -> tuple[float, float, float]:
    """`par("xaxp")` for a log axis whose limits are given as logarithms.

    The last number is how many ticks a decade has or, if negative, a count of linear intervals.
    """
    low, high = (min(max(end, -307), 308) for end in sorted((start, stop)))
    first, last = math.ceil(low), math.floor(high)
    if last <= first and high - low > 1:
        first, last = math.ceil(low - 0.5), math.floor(high + 0.5)
    if last <= first:
        least, most, count = linear_axis(10**low, 10**high, intervals)
        count = -count
    else:
        least, most = 10.0**first, 10.0**last
        count = 3 if last - first <= 2 else 2 if last - first == 3 else 1
    return (least, most, count) if start <= stop else (most, least, count)


def tick_positions(
    axp: tuple[float, ...], usr: tuple[float, float], log: bool, intervals: int = 5
) -> Floats:
    """Where the ticks described by `par("xaxp")` fall."""
    start, stop, count = axp
    if not log or count < 0 or min(start, stop) <= 0:
        return _spaced(start, stop, max(int(abs(count)), 1))
    first, last = sorted(round(math.log10(end)) for end in (start, stop))
    low, high = sorted(usr)
    if count == 1:
        stride = max((last - first) // max(intervals, 1), 1)
        ticks = 10.0 ** np.arange(first, min(high, 308) + _FUZZ, stride)
    else:
        decades = 10.0 ** np.arange(math.floor(low), math.floor(high) + 1)
        ticks = np.outer(decades, (1, 5) if count == 2 else (1, 2, 5)).ravel()
    logs = np.log10(ticks)
    return ticks[(logs >= low - _FUZZ) & (logs <= high + _FUZZ)]


def axis_limits(start: float, stop: float, padded: bool) -> tuple[float, float]:
    """The ends of an axis for a range of data: never equal, and 4% wider if `padded`."""
    size = max(abs(start), abs(stop))
    if size == 0:
        start, stop = -1.0, 1.0
    elif abs(stop - start) < size * 16 * _EPSILON:
        room = size * (0.4 if start == stop else 0.01)
        start, stop = start - room, stop + room
    margin = 0.04 * stop - 0.04 * start if padded else 0.0
    return start - margin, stop + margin
