"""Ranks, and the null distributions of rank statistics (Hollander and Wolfe, 1999)."""

import itertools
import math

import numpy as np

from rlike.numerics.arrays import Floats, Ints

_ENUMERATED_SPEARMAN = 9


def midranks(x: Floats) -> Floats:
    """Ranks from 1; tied values share their average."""
    _, group, counts = np.unique(x, return_inverse=True, return_counts=True)
    return (np.cumsum(counts) - (counts - 1) / 2)[group]


def tie_sizes(x: Floats) -> Floats:
    """How often each distinct value occurs."""
    return np.unique(x, return_counts=True)[1].astype(float)


def signed_rank_probabilities(size: int) -> Floats:
    """P(V = 0), P(V = 1), ... for Wilcoxon's signed-rank statistic."""
    probabilities = np.ones(1)
    for rank in range(1, size + 1):
        probabilities = (np.pad(probabilities, (0, rank)) + np.pad(probabilities, (rank, 0))) / 2
    return probabilities


def rank_sum_probabilities(m: int, n: int) -> Floats:
    """P(W = 0), P(W = 1), ... for the Mann-Whitney statistic: a Gaussian binomial coefficient."""
    counts = np.zeros(m * n + 1, dtype=object)
    counts[0] = 1
    for i in range(1, m + 1):
        counts[n + i :] = counts[n + i :] - counts[: max(counts.size - n - i, 0)]
        for start in range(i):
            counts[start::i] = np.cumsum(counts[start::i])
    return (counts / math.comb(m + n, m)).astype(float)


def concordance_probabilities(size: int) -> Floats:
    """P(T = 0), P(T = 1), ... for Kendall's count of concordant pairs."""
    probabilities = np.ones(1)
    for i in range(2, size + 1):
        probabilities = np.convolve(probabilities, np.full(i, 1 / i))
    return probabilities


def spearman_tail(statistic: float, size: int, lower: bool) -> float:
    """P(S ≥ statistic), or its complement. Beyond nine pairs, Best and Roberts's series (1975)."""
    if statistic <= 0 or statistic > size * (size**2 - 1) / 3:
        return float((statistic <= 0) != lower)
    if size <= _ENUMERATED_SPEARMAN:
        orders: Ints = np.array(list(itertools.permutations(range(size))))
        sums = np.square(orders - np.arange(size)).sum(axis=1)
        return float(np.mean((sums >= statistic) != lower))
    b = 1 / size
    x = (6 * (statistic - 1) * b / (size**2 - 1) - 1) * math.sqrt(size - 1)
    by_power_of_b = [
        [0.2274, -0.0758],
        [0.2531, 0.1033, -0.0879, 0.0072],
        [0.1745, 0.3932, -0.0151, -0.0831, 0.0131, -0.00046],
    ]
    series = sum(b**i * np.polyval(terms[::-1], x * x) for i, terms in enumerate(by_power_of_b))
    sign = -1 if lower else 1
    tail = sign * x * b * series / math.exp(x * x / 2) + math.erfc(sign * x / math.sqrt(2)) / 2
    return min(max(float(tail), 0.0), 1.0)


def kendall_score(x: Floats, y: Floats) -> float:
    """Concordant less discordant pairs."""
    return float(sum(np.sign(x[:i] - x[i]) @ np.sign(y[:i] - y[i]) for i in range(1, x.size)))
