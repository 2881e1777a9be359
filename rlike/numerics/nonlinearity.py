"""Tests of whether a series is independent noise, or linear in its own past."""

from itertools import combinations_with_replacement

import numpy as np

from rlike.numerics.arrays import Bools, Floats
from rlike.numerics.errors import NumericsError
from rlike.numerics.least_squares import householder_qr


def bds_statistics(x: Floats, top_dimension: int, radius: float) -> Floats:
    """Standard normal statistics for the embedding dimensions 2 to `top_dimension`.

    See Brock, Dechert, Scheinkman and LeBaron, Econometric Reviews 15 (1996). Every dimension uses
    as many starting points as the highest one allows.
    """
    n = x.size - top_dimension + 1
    near = np.array([np.abs(x - value) <= radius for value in x])
    together = near[:n, :n].copy()
    pairs = _share_of_pairs(together)
    neighbours = together.sum(axis=1) - 1.0
    triples = neighbours @ (neighbours - 1) / (n * (n - 1) * (n - 2))
    statistics = []
    for m in range(2, top_dimension + 1):
        together &= near[m - 1 : m - 1 + n, m - 1 : m - 1 + n]
        excess = _share_of_pairs(together) - pairs**m
        statistics.append(excess / np.sqrt(_bds_variance(pairs, triples, m) / n))
    return np.array(statistics)


def _share_of_pairs(near: Bools) -> float:
    n = len(near)
    return float((np.count_nonzero(near) - n) / (n * (n - 1)))


def _bds_variance(c: float, k: float, m: int) -> float:
    overlaps = sum(k ** (m - j) * c ** (2 * j) for j in range(1, m))
    return 4 * (k**m + 2 * overlaps + (m - 1) ** 2 * c ** (2 * m) - m * m * k * c ** (2 * m - 2))


def volterra_terms(x: Floats) -> Floats:
    """All products of two and of three columns (Teräsvirta, Lin and Granger, 1993)."""
    choices = (c for size in (2, 3) for c in combinations_with_replacement(range(x.shape[1]), size))
    return np.column_stack([x[:, choice].prod(axis=1) for choice in choices])


def hidden_unit_terms(x: Floats, weights: Floats, count: int) -> Floats:
    """Principal components 2 to `count` + 1 of logistic units (Lee, White and Granger, 1993).

    The first row of `weights` holds the biases. The first component is all but linear in `x`.
    """
    units = 1 / (1 + np.exp(-(weights[0] + x @ weights[1:])))
    if len(units) < 2 or not (np.ptp(units, axis=0) > 0).all():
        raise NumericsError("cannot rescale a constant/zero column to unit variance")
    standardised = (units - units.mean(axis=0)) / units.std(axis=0, ddof=1)
    scores: Floats = np.linalg.svd(standardised, full_matrices=False)[0][:, 1 : count + 1]
    return scores


def residual_sums(x: Floats, y: Floats, extra: Floats) -> tuple[float, float]:
    """The residual sums of squares of `y` on a constant and `x`, without and with `extra`."""
    linear = np.column_stack([np.ones(y.size), x])
    before, after = (householder_qr(d).residuals(y) for d in (linear, np.hstack([linear, extra])))
    return float(before @ before), float(after @ after)
