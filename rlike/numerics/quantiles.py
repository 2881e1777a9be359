"""Sample quantiles: the nine definitions of Hyndman and Fan (American Statistician 50, 1996)."""

import numpy as np

from rlike.numerics.arrays import Floats

_FUZZ = 4 * np.finfo(float).eps
# The k-th order statistic estimates the quantile (k - a) / (n + 1 - a - b).
_PLOTTING_POSITIONS = {
    4: (0.0, 1.0),
    5: (0.5, 0.5),
    6: (0.0, 0.0),
    7: (1.0, 1.0),
    8: (1 / 3, 1 / 3),
    9: (3 / 8, 3 / 8),
}


def quantiles(x: Floats, probabilities: Floats, kind: int = 7) -> Floats:
    """Quantiles of a sample without missing values; NaN if it is empty."""
    if x.size == 0:
        return np.full(probabilities.size, np.nan)
    rank, share = _positions(x.size, probabilities, kind)
    ordered = np.sort(x)
    below, above = (ordered[np.clip(rank + i, 0, x.size - 1).astype(int)] for i in (-1, 0))
    with np.errstate(invalid="ignore"):
        mixed = (1 - share) * below + share * above
    return np.where(share == 1, above, np.where((share <= 0) | (below == above), below, mixed))


def _positions(size: int, probabilities: Floats, kind: int) -> tuple[Floats, Floats]:
    """The rank at or below each quantile, and the share of the next order statistic."""
    if kind <= 3:
        position = size * probabilities - (0.5 if kind == 3 else 0.0)
        rank = np.floor(position * (1 + _FUZZ))
        on_a_point = rank % 2 if kind == 3 else (kind - 1) / 2
        return rank, np.where(position > rank, 1.0, on_a_point)
    a, b = _PLOTTING_POSITIONS[kind]
    position = a + probabilities * (size + 1 - a - b)
    fuzz = 0.0 if kind == 7 else _FUZZ
    rank = np.floor(position + fuzz)
    return rank, np.where(np.abs(position - rank) < fuzz, 0.0, position - rank)


def interquartile_range(x: Floats, kind: int = 7) -> float:
    lower, upper = quantiles(x, np.array([0.25, 0.75]), kind)
    return float(upper - lower)


def five_numbers(x: Floats) -> Floats:
    """Tukey's summary: the extremes, the hinges and the median."""
    ordered = np.sort(x)
    hinge = (x.size + 3) // 2 / 2
    depths = np.array([1, hinge, (x.size + 1) / 2, x.size + 1 - hinge, x.size]) - 1
    return 0.5 * (ordered[np.floor(depths).astype(int)] + ordered[np.ceil(depths).astype(int)])
