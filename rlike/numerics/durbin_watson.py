"""The null distribution of the Durbin-Watson statistic for a given design.

The exact form is Pan's sum of integrals between eigenvalues (Farebrother, AS 153, 1980); the
moments are Durbin and Watson's (Biometrika 58, 1971).
"""

import numpy as np

from rlike.numerics.arrays import Floats


def durbin_watson_statistic(residuals: Floats) -> float:
    return float(np.square(np.diff(residuals)).sum() / np.square(residuals).sum())


def exact_lower_tail(statistic: float, design: Floats, nodes: int = 15) -> float:
    """P(DW ≤ statistic) under independent normal errors."""
    residual_space = np.linalg.qr(design, mode="complete")[0][:, design.shape[1] :]
    differences = np.diff(residual_space, axis=0)
    roots = np.linalg.eigvalsh(differences.T @ differences)
    gaps = roots[roots > 1e-10] - statistic
    if 2 * np.count_nonzero(gaps < 0) <= gaps.size:
        return _negative_probability(gaps, nodes)
    return 1 - _negative_probability(-gaps[::-1], nodes)


def _negative_probability(gaps: Floats, nodes: int) -> float:
    """P(Σ gap·χ² < 0) for increasing gaps, each integral by Gauss-Chebyshev quadrature."""
    cosines = np.cos((np.arange(nodes) + 0.5) * np.pi / nodes)
    total = 0.0
    for first in range(0, np.count_nonzero(gaps < 0), 2):
        low, high = gaps[first], min(gaps[first + 1], 0.0)
        y = (low + high) / 2 + (high - low) / 2 * cosines
        density = np.sqrt(np.abs(y / (y - gaps[:, None])).prod(axis=0)) / np.abs(y)
        total += (-1) ** (first // 2) * np.mean(density * np.sqrt((y - low) * (high - y)))
    return float(total)


def null_moments(design: Floats) -> tuple[float, float]:
    """The mean and variance of the statistic."""
    size, terms = design.shape
    differences = np.diff(np.linalg.qr(design)[0], axis=0)
    projected = differences.T @ differences
    second = np.diff(np.pad(differences, ((1, 1), (0, 0))), axis=0)
    trace = 2 * (size - 1) - np.trace(projected)
    square_trace = 2 * (3 * size - 4) - 2 * np.square(second).sum() + np.square(projected).sum()
    df = size - terms
    return float(trace / df), float(2 * (square_trace - trace**2 / df) / (df * (df + 2)))
