"""Robust locally weighted linear regression (Cleveland, JASA 74, 1979)."""

from bisect import bisect_right

import numpy as np

from rlike.numerics.arrays import Floats
from rlike.numerics.errors import NumericsError

# Weights this close to either end of their range are rounded to it, as in Cleveland's program.
_NEAR, _FAR = 0.001, 0.999
# Local fits are made in blocks of about this many weights, and this many blocks' are kept.
_BLOCK, _KEPT_BLOCKS = 1 << 15, 64


def taper(distance: Floats, radius: Floats | float, power: int) -> Floats:
    """(1 - (d/r)^power)^power within the radius: the bisquare for 2, the tricube for 3."""
    weight = _power(1 - _power(distance / np.where(radius == 0, 1.0, radius), power), power)
    weight[distance > _FAR * radius] = 0.0
    weight[distance <= _NEAR * radius] = 1.0
    return weight


def _power(base: Floats, power: int) -> Floats:
    """Multiplying is several times as quick as `pow`."""
    return base * base * base if power == 3 else base**power


def lowess(
    x: Floats, y: Floats, span: float = 2 / 3, iterations: int = 3, delta: float | None = None
) -> Floats:
    """The smooth at each of the sorted `x`. Points within `delta` of a fit are interpolated."""
    if x.size == 0 or x.size != y.size:
        raise NumericsError("invalid input")
    if not 0 < span < np.inf:
        raise NumericsError("'f' must be finite and > 0")
    if iterations < 0:
        raise NumericsError("'iter' must be finite and >= 0")
    delta = 0.01 * float(x[-1] - x[0]) if delta is None else delta
    if not 0 <= delta < np.inf:
        raise NumericsError("'delta' must be finite and > 0")
    if x.size == 1:
        return y.copy()
    neighbours = max(2, min(x.size, int(span * x.size + 1e-7)))
    anchors = _anchors(x, delta)
    radii = _radii(x, x[anchors], neighbours)
    step = max(1, min(_BLOCK // neighbours, 4 * _BLOCK // x.size + 1))
    blocks = [
        _Neighbourhoods(x, anchors[i : i + step], radii[i : i + step], i < step * _KEPT_BLOCKS)
        for i in range(0, len(anchors), step)
    ]
    robustness = np.ones(x.size)
    for _ in range(iterations + 1):
        fits = np.concatenate([block.fit(y, robustness) for block in blocks])
        smooth = np.interp(x, x[anchors], fits)
        errors = np.abs(y - smooth)
        cutoff = 6 * float(np.median(errors))
        if not cutoff >= 1e-7 * errors.mean():
            break
        robustness = taper(errors, cutoff, 2)
    return smooth


def _anchors(x: Floats, delta: float) -> list[int]:
    """The points to fit at: each is the last within `delta` of the one before, ties aside."""
    anchors, places = [0], x.tolist()
    while (here := places[anchors[-1]]) < places[-1]:
        anchors.append(max(bisect_right(places, here), bisect_right(places, here + delta) - 1))
    return anchors


def _radii(x: Floats, centres: Floats, neighbours: int) -> Floats:
    """The distance from each centre to the last of its nearest neighbours."""
    # A run of neighbours is nearest until the centre passes halfway to the point after it.
    firsts = np.searchsorted((x[:-neighbours] + x[neighbours:]) / 2, centres)
    return np.maximum(centres - x[firsts], x[firsts + neighbours - 1] - centres)


class _Neighbourhoods:
    """The local lines at a few adjacent anchors. Their tricube weights may be kept for reuse."""

    def __init__(self, x: Floats, anchors: list[int], radii: Floats, keep: bool) -> None:
        self._anchors, self._radii, self._range = anchors, radii, x[-1] - x[0]
        first = np.searchsorted(x, (x[anchors] - radii).min())
        self._rows = slice(first, np.searchsorted(x, (x[anchors] + radii).max(), side="right"))
        self._x, self._centres = x[self._rows], x[anchors]
        self._kept = self._tricube() if keep else None

    def _tricube(self) -> Floats:
        return taper(np.abs(self._x - self._centres[:, None]), self._radii[:, None], 3)

    @np.errstate(all="ignore")
    def fit(self, y: Floats, robustness: Floats) -> Floats:
        weights = self._tricube() if self._kept is None else self._kept
        origin = self._centres.mean()
        u, v, w = self._x - origin, y[self._rows], robustness[self._rows]
        total, *sums = np.array([w, w * u, w * u * u, w * v, w * u * v]) @ weights.T
        mean_u, mean_square, mean_v, mean_product = np.array(sums) / total
        spread = mean_square - mean_u**2
        has_slope = (self._radii > 0) & (spread > (_NEAR * self._range) ** 2)
        slope = np.where(has_slope, (mean_product - mean_u * mean_v) / spread, 0.0)
        fits = mean_v + slope * (self._centres - origin - mean_u)
        return np.where(total > 0, fits, y[self._anchors])
