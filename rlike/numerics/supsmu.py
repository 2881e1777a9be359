"""Friedman's variable-span smoother (Stanford LCS technical report 5, 1984)."""

from dataclasses import dataclass

import numpy as np

from rlike.numerics.arrays import Floats

_TWEETER, _MIDRANGE, _WOOFER = _SPANS = (0.05, 0.2, 0.5)


@dataclass(frozen=True)
class _RunningLines:
    """Least-squares lines through a fixed number of neighbours of each point."""

    x: Floats
    weights: Floats
    periodic: bool
    flat_spread: float

    def smooth(self, y: Floats, span: float) -> Floats:
        return self.fit(y, span)[0]

    def fit(self, y: Floats, span: float) -> tuple[Floats, Floats]:
        """The smooth and the absolute leave-one-out residuals."""
        total, sum_x, sum_y, sum_xx, sum_xy = self._window_sums(y, span)
        share = np.divide(1, total, out=np.zeros_like(total), where=total > 0)
        mean_x, mean_y = sum_x * share, sum_y * share
        spread = sum_xx - sum_x * mean_x
        precision = np.divide(1, spread, out=np.zeros_like(spread), where=spread > self.flat_spread)
        offset = self.x - mean_x
        smooth = mean_y + (sum_xy - sum_x * mean_y) * precision * offset
        retained = 1 - self.weights * (share + offset**2 * precision)
        errors = np.divide(np.abs(y - smooth), retained, out=np.zeros(y.size), where=retained > 0)
        for lost in np.flatnonzero(retained[1:] <= 0):
            errors[lost + 1] = errors[lost]
        return self._average_ties(smooth), errors

    def _window_sums(self, y: Floats, span: float) -> Floats:
        size = y.size
        half = max(int(0.5 * span * size + 0.5), 2)
        width = min(2 * half + 1, size)
        x, weights, first = self.x, self.weights, np.arange(size) - half
        if self.periodic:
            x, y, weights = np.r_[x - 1, x, x + 1], np.tile(y, 3), np.tile(weights, 3)
            first = first + size
        first = np.clip(first, 0, x.size - width)
        moments = weights * np.array([np.ones(x.size), x, y, x * x, x * y])
        running = np.pad(np.cumsum(moments, axis=1, dtype=np.longdouble), ((0, 0), (1, 0)))
        return (running[:, first + width] - running[:, first]).astype(float)

    def _average_ties(self, smooth: Floats) -> Floats:
        group = np.cumsum(np.r_[0, np.diff(self.x) > 0])
        total = np.bincount(group, self.weights)
        return (np.bincount(group, self.weights * smooth) / np.where(total > 0, total, 1))[group]


def supsmu(
    x: Floats,
    y: Floats,
    weights: Floats | None = None,
    span: float | None = None,
    periodic: bool = False,
    bass: float = 0.0,
) -> Floats:
    """The smooth at each of the sorted `x`; without `span`, chosen by local cross-validation."""
    weights = np.ones(x.size) if weights is None else weights
    if x[-1] <= x[0]:
        return np.full(x.size, np.average(y, weights=weights))
    lines = _RunningLines(x - x.mean(), weights, periodic, (1e-3 * _quartile_range(x)) ** 2)
    if span:
        return lines.smooth(y, span)
    fits = [lines.fit(y, candidate) for candidate in _SPANS]
    errors = np.array([lines.smooth(error, _MIDRANGE) for _, error in fits])
    best = np.array(_SPANS)[errors.argmin(axis=0)]
    if 0 < bass <= 10:
        least = errors.min(axis=0)
        rough = (least > 0) & (least < errors[2])
        ratio = np.maximum(1e-7, least[rough] / errors[2][rough])
        best[rough] += (_WOOFER - best[rough]) * ratio ** (10 - bass)
    best = lines.smooth(best, _MIDRANGE)
    shares = (np.interp(best, _SPANS, corner) for corner in np.eye(3))
    blend = np.sum([share * smooth for share, (smooth, _) in zip(shares, fits)], axis=0)
    return lines.smooth(blend, _TWEETER)


def _quartile_range(x: Floats) -> float:
    """The interquartile range, widened until it is not zero."""
    low, high = max(x.size // 4 - 1, 0), max(3 * (x.size // 4) - 1, 0)
    while x[high] <= x[low]:
        low, high = max(low - 1, 0), min(high + 1, x.size - 1)
    return float(x[high] - x[low])
