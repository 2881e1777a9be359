"""Robust locally weighted linear regression (Cleveland, JASA 74, 1979)."""

import numpy as np

from rlike.numerics.arrays import Floats
from rlike.numerics.errors import NumericsError

# Weights this close to either end of their range are rounded to it, as in Cleveland's program.
_NEAR, _FAR = 0.001, 0.999


def taper(distance: Floats, radius: float, power: int) -> Floats:
    """(1 - (d/r)^power)^power within the radius: the bisquare for 2, the tricube for 3."""
    weight = (1 - (distance / (radius or 1.0)) ** power) ** power
    weight[distance > _FAR * radius] = 0.0
    weight[distance <= _NEAR * radius] = 1.0
    return weight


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
    robustness = np.ones(x.size)
    for _ in range(iterations + 1):
        fits = [_local_line(x, y, robustness, anchor, neighbours) for anchor in anchors]
        smooth = np.interp(x, x[anchors], fits)
        errors = np.abs(y - smooth)
        cutoff = 6 * float(np.median(errors))
        if not cutoff >= 1e-7 * errors.mean():
            break
        robustness = taper(errors, cutoff, 2)
    return smooth


def _anchors(x: Floats, delta: float) -> list[int]:
    """The points to fit at: each is the last within `delta` of the one before, ties aside."""
    anchors = [0]
    while x[anchors[-1]] < x[-1]:
        here = x[anchors[-1]]
        after_ties, beyond = np.searchsorted(x, [here, here + delta], side="right")
        anchors.append(int(max(after_ties, beyond - 1)))
    return anchors


def _local_line(x: Floats, y: Floats, robustness: Floats, at: int, neighbours: int) -> float:
    distance = np.abs(x - x[at])
    radius = float(np.partition(distance, neighbours - 1)[neighbours - 1])
    weights = taper(distance, radius, 3) * robustness
    if not weights.sum() > 0:
        return float(y[at])
    weights /= weights.sum()
    centred = x - weights @ x
    spread = weights @ centred**2
    if radius > 0 and np.sqrt(spread) > _NEAR * (x[-1] - x[0]):
        weights *= 1 + centred * (centred[at] / spread)
    return float(weights @ y)
