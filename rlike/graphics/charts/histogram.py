"""Choosing and filling the bins of a histogram."""

import math

import numpy as np

from rlike.graphics.errors import GraphicsError
from rlike.graphics.ticks import pretty_steps
from rlike.numerics.arrays import Floats, Ints

MAX_CLASSES = 100_000


def sturges(x: Floats) -> int:
    """The number of classes by Sturges (1926)."""
    return math.ceil(math.log2(max(len(x), 1)) + 1)


def scott(x: Floats) -> int:
    """The number of classes by Scott (1979)."""
    spread = float(np.std(x, ddof=1)) if len(x) > 1 else 0.0
    return _classes(x, 3.5 * spread)


def freedman_diaconis(x: Floats) -> int:
    """The number of classes by Freedman and Diaconis (1981).

    Where the quartiles coincide, quantiles further out stand in for them.
    """
    for tail in 0.5 ** np.arange(2, 10):
        low, high = np.quantile(x, [tail, 1 - tail])
        if high > low:
            return _classes(x, (high - low) / (1 - 2 * tail))
    return scott(x)


def _classes(x: Floats, spread: float) -> int:
    count = np.ptp(x) / (spread * len(x) ** (-1 / 3)) if spread > 0 else 1
    return max(1, math.ceil(min(count, 1e9)))


def round_breaks(x: Floats, classes: float) -> Floats:
    """Round break points for about so many classes."""
    if not len(x) or not 1 <= classes < math.inf:
        raise GraphicsError("invalid number of 'breaks'")
    return pretty_steps(x.min(), x.max(), int(min(classes, MAX_CLASSES)), least=1).values()


def bin_counts(x: Floats, breaks: Floats, right: bool, include_lowest: bool) -> Ints:
    """How many values fall in each bin. One within rounding error of a break counts as on it."""
    widths = np.diff(breaks)
    if len(breaks) > 5:
        scale = np.median(widths)
    else:
        scale = np.ptp(x) if len(breaks) <= 3 and len(x) else widths[widths > 0].min(initial=np.inf)
    fuzz = np.full(len(breaks), 1e-7 * scale * (1 if right else -1))
    if include_lowest:
        fuzz[0 if right else -1] *= -1
    edges = breaks + fuzz
    bins = np.searchsorted(edges, x, "left" if right else "right") - 1
    if include_lowest:
        bins[x == edges[0]], bins[x == edges[-1]] = 0, len(widths) - 1
    if ((bins < 0) | (bins >= len(widths))).any():
        raise GraphicsError("some 'x' not counted; maybe 'breaks' do not span range of 'x'")
    return np.bincount(bins, minlength=len(widths))
