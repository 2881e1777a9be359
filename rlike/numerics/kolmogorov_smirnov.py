"""Upper tails of the Kolmogorov-Smirnov statistics."""

import math

import numpy as np

from rlike.numerics.arrays import Floats


def limiting_tail(scaled: float, two_sided: bool) -> float:
    """P(√n D ≥ scaled) for large samples. Below 1, R keeps one term of the series."""
    if not two_sided:
        return math.exp(-2 * scaled**2)
    if scaled <= 0:
        return 1.0
    if scaled < 1:
        return 1 - math.sqrt(2 * math.pi) / scaled * math.exp(-(math.pi**2) / (8 * scaled**2))
    below = 1 - 2 * sum((-1) ** (k - 1) * math.exp(-2 * (k * scaled) ** 2) for k in range(1, 6))
    return 1 - below


def one_sample_tail(statistic: float, size: int, two_sided: bool) -> float:
    """Exact: Birnbaum and Tingey (1951), or Marsaglia, Tsang and Wang (JSS 8, 2003)."""
    from scipy.special import factorial, smirnov

    if not two_sided:
        return float(smirnov(size, min(max(statistic, 0.0), 1.0)))
    k = int(size * statistic) + 1
    order, excess = 2 * k - 1, k - size * statistic
    steps = np.subtract.outer(np.arange(order), np.arange(order)) + 1
    transition = (steps >= 0).astype(float)
    transition[:, 0] -= excess ** steps[:, 0]
    transition[-1] -= excess ** steps[-1]
    transition[-1, 0] += max(2 * excess - 1, 0.0) ** order
    transition /= factorial(np.maximum(steps, 0))
    state = np.eye(order)[k - 1]
    for i in range(1, size + 1):
        state = transition @ state * (i / size)
    return 1 - float(state[k - 1])


def two_sample_tail(statistic: float, x: Floats, y: Floats, two_sided: bool) -> float:
    """Exact, given the ties: the share of lattice paths that stray as far as the statistic."""
    m, n = x.size, y.size
    limit = (0.5 + math.floor(statistic * m * n - 1e-7)) / (m * n)
    ends_a_tie = np.append(np.diff(np.sort(np.r_[x, y])) != 0, True)
    from_x = np.arange(m + 1)
    inside = (from_x == 0).astype(float)
    for drawn, visible in enumerate(ends_a_tie):
        takes_x = inside * (m - from_x) / (m + n - drawn)
        inside -= takes_x
        inside[1:] += takes_x[:-1]
        if visible:
            gap = from_x / m - (drawn + 1 - from_x) / n
            inside[(np.abs(gap) if two_sided else gap) >= limit] = 0.0
    return 1 - float(inside[m])
