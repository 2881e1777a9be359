"""The distribution of the range of normal means over an independent estimate of their error."""

import math

import numpy as np
from scipy.special import chdtri, ndtr

from rlike.numerics.arrays import Floats
from rlike.numerics.brent import find_root


def _nodes(low: float, high: float) -> tuple[Floats, Floats]:
    points, weights = np.polynomial.legendre.leggauss(128)
    return low + (points + 1) * (high - low) / 2, weights * (high - low) / 2


def range_cdf(q: float, means: float, df: float, ranges: float = 1.0) -> float:
    """P(Q ≤ q), by Gauss-Legendre quadrature over the largest mean and the error."""
    if not 0 < q < math.inf:
        return q if math.isnan(q) else float(q > 0)
    scale, mass = np.ones(1), np.ones(1)
    if df <= 25000:
        scale, mass = _nodes(*np.sqrt(chdtri(df, [1 - 1e-15, 1e-15]) / df))
        mass = mass * np.exp((df - 1) * np.log(scale) - df * (scale**2 - 1) / 2)
    top, weights = _nodes(-8.0, 8.0)
    within = (ndtr(top) - ndtr(top - q * scale[:, None])) ** (means - 1)
    known_error = means * within @ (weights * np.exp(-(top**2) / 2)) / math.sqrt(2 * math.pi)
    return min(1.0, float(np.average(known_error**ranges, weights=mass)))


def range_quantile(p: float, means: float, df: float, ranges: float = 1.0) -> float:
    """The inverse of `range_cdf`."""
    if not 0 < p < 1:
        return {0.0: 0.0, 1.0: math.inf}.get(p, math.nan)
    upper = 4.0
    while range_cdf(upper, means, df, ranges) < p and upper < 1e12:
        upper *= 2
    return find_root(lambda q: range_cdf(q, means, df, ranges) - p, 0.0, upper, 1e-10).x
