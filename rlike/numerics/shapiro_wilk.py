"""The Shapiro-Wilk test, with Royston's approximations (Applied Statistics 44, 1995, AS R94)."""

import math

import numpy as np
from numpy.polynomial.polynomial import polyval
from scipy.special import ndtr, ndtri

from rlike.numerics.arrays import Floats
from rlike.numerics.errors import NumericsError

# Corrections to the two outermost weights, as polynomials in 1 / sqrt(n).
_END_CORRECTIONS = (
    (0.0, 0.221157, -0.147981, -2.07119, 4.434685, -2.706056),
    (0.0, 0.042981, -0.293762, -1.752461, 5.682633, -3.582633),
)


def shapiro_wilk(x: Floats) -> tuple[float, float]:
    """The statistic W and its p-value."""
    if not 3 <= x.size <= 5000:
        raise NumericsError("sample size must be between 3 and 5000")
    ordered = np.sort(x)
    if ordered[0] == ordered[-1]:
        raise NumericsError("all 'x' values are identical")
    centred = (ordered - ordered.mean()) / (ordered[-1] - ordered[0])
    statistic = min(float((_weights(x.size) @ centred) ** 2 / (centred @ centred)), 1.0)
    return statistic, _p_value(statistic, x.size)


def _weights(size: int) -> Floats:
    scores = ndtri((np.arange(1, size + 1) - 0.375) / (size + 0.25))
    weights = scores / np.linalg.norm(scores)
    if size == 3:
        return weights
    ends = 2 if size > 5 else 1
    for i in range(ends):
        weights[i] -= polyval(size**-0.5, _END_CORRECTIONS[i])
        weights[-1 - i] = -weights[i]
    inner = weights[ends:-ends]
    inner *= math.sqrt(1 - 2 * np.square(weights[:ends]).sum()) / np.linalg.norm(inner)
    return weights


def _p_value(statistic: float, size: int) -> float:
    if size == 3:
        return max(0.0, 6 / math.pi * (math.asin(math.sqrt(statistic)) - math.pi / 3))
    if statistic == 1:
        return 1.0
    score = math.log1p(-statistic)
    if size <= 11:
        ceiling = -2.273 + 0.459 * size
        if score >= ceiling:
            return 1e-99
        score = -math.log(ceiling - score)
        mean = polyval(size, (0.544, -0.39978, 0.025054, -6.714e-4))
        log_deviation = polyval(size, (1.3822, -0.77857, 0.062767, -0.0020322))
    else:
        mean = polyval(math.log(size), (-1.5861, -0.31082, -0.083751, 0.0038915))
        log_deviation = polyval(math.log(size), (-0.4803, -0.082676, 0.0030302))
    return float(ndtr((mean - score) / math.exp(log_deviation)))
