"""Tests on a series or its residuals: runs, outliers, nonlinearity and GARCH adequacy."""

import math
from dataclasses import dataclass

import numpy as np

from rlike.numerics.arrays import Bools, Floats
from rlike.numerics.autocorrelation import autocorrelations
from rlike.numerics.errors import NumericsError
from rlike.numerics.least_squares import least_squares
from rlike.numerics.linear_filter import delays, lag_matrix, recursive_filter


def standardised_moment(x: Floats, power: int) -> float:
    """The central moment divided by that power of the standard deviation, with divisor n."""
    with np.errstate(all="ignore"):
        centred = x - x.sum() / len(x)
        return float(np.sum(centred**power) / len(x) / (centred @ centred / len(x)) ** (power / 2))


@dataclass(frozen=True)
class Runs:
    """An exact two-sided test on the number of runs (Wald and Wolfowitz 1940)."""

    observed: int
    expected: float
    p_value: float


def runs_test(outcomes: Bools) -> Runs:
    """Both outcomes must occur."""
    first = int(outcomes.sum())
    second = len(outcomes) - first
    observed = 1 + int(np.count_nonzero(outcomes[1:] != outcomes[:-1]))
    expected = 1 + 2 * first * second / len(outcomes)
    counts = np.arange(2, 2 * min(first, second) + 2)
    a, b = _log_splits(first, counts[-1]), _log_splits(second, counts[-1])
    fewer, more = counts // 2, (counts + 1) // 2
    log_ways = np.logaddexp(a[fewer] + b[more], a[more] + b[fewer])
    ways = np.exp(log_ways - log_ways.max())
    tail = ways[counts <= observed if observed <= expected else counts >= observed].sum()
    tail /= ways.sum()
    return Runs(observed, expected, 2 * min(tail, 1 - tail))


def _log_splits(items: int, most: int) -> Floats:
    """Logs of the numbers of ways to cut a row of `items` into 0, 1, ..., `most` runs."""
    cuts = np.arange(1, most)
    with np.errstate(divide="ignore"):
        steps = np.log(np.maximum(items - cuts, 0) / cuts)
    return np.concatenate(([-np.inf, 0.0], np.cumsum(steps)))


def additive_outlier_scores(residuals: Floats, phi: Floats, theta: Floats) -> Floats:
    """Estimated additive outliers over their standard errors, for unit innovation variance."""

    def whiten(x: Floats) -> Floats:
        return recursive_filter(np.convolve(x, np.append(1.0, -phi))[: len(x)], -theta)

    pi = whiten(np.eye(1, len(residuals))[0])
    return (whiten(residuals[::-1]) / np.sqrt(np.cumsum(pi**2)))[::-1]


def _complete_lags(x: Floats, order: int) -> tuple[Floats, Floats]:
    if not 1 <= order < len(x):
        raise NumericsError("'order' must be at least 1 and less than the length of the series")
    table = lag_matrix(x, order + 1)
    table = table[~np.isnan(table).any(axis=1)]
    return table[:, 0], table[:, 1:]


def keenan_statistic(x: Floats, order: int) -> tuple[float, int]:
    """Keenan's (1985) F statistic for nonlinearity, and its denominator degrees of freedom."""
    y, lags = _complete_lags(x, order)
    errors = least_squares(lags, y).residuals
    curvature = least_squares(lags, (y - errors) ** 2).residuals
    explained = (errors @ curvature) ** 2 / (curvature @ curvature)
    df = len(x) - 2 * order - 2
    ratio = explained / (errors @ errors - explained) * (len(y) - 1)
    return float(ratio * df / (len(x) - order - 1)), df


def tsay_statistic(x: Floats, order: int) -> tuple[float, int, int]:
    """Tsay's (1986) F statistic for products of lagged values, and its degrees of freedom."""
    y, lags = _complete_lags(x, order)
    first, second = np.tril_indices(order)
    design = np.column_stack((np.ones(len(y)), lags))
    linear = least_squares(design, y)
    quadratic = least_squares(np.hstack((design, lags[:, first] * lags[:, second])), y)
    added, left = quadratic.rank - linear.rank, quadratic.df_residual
    with np.errstate(all="ignore"):
        return (
            float(np.divide((linear.rss - quadratic.rss) * left, quadratic.rss * added)),
            added,
            left,
        )


def garch_portmanteau(
    returns: Floats, variances: Floats, arch_order: int, beta: Floats, lag: int, absolute: bool
) -> float:
    """Li and Mak's (1994) statistic on squared (or absolute) standardised GARCH residuals.

    It allows for the estimation of the model, and is chi-squared on `lag` degrees of freedom.
    """
    n = len(returns)
    residuals = returns / np.sqrt(variances)
    seen = residuals[~np.isnan(residuals)]
    scores = _variance_scores(returns, variances, arch_order, beta)
    sizes = np.abs(residuals) ** (1 if absolute else 2)
    mean_size = np.nanmean(sizes)
    cross = np.nan_to_num(delays(sizes, lag) - mean_size).T @ scores / n
    spread = standardised_moment(seen, 4) - 1
    factor = -1 / spread
    if absolute:
        third = np.mean(np.abs(seen) ** 3)
        excess = spread * mean_size**2 / 8 - mean_size * (third - mean_size) / 2
        factor = spread * excess / (1 - mean_size**2) ** 2
    covariance = np.eye(lag) + factor * n * cross @ np.linalg.solve(scores.T @ scores, cross.T)
    correlations = autocorrelations(sizes[~np.isnan(sizes)], lag)[1:]
    return float(n * correlations @ np.linalg.solve(covariance, correlations))


def _variance_scores(returns: Floats, variances: Floats, arch_order: int, beta: Floats) -> Floats:
    """Derivatives of the log variance by the parameters, a row for each time."""
    level = float(np.mean(returns**2))
    inputs = np.hstack((delays(returns**2, arch_order), delays(variances, len(beta))))
    before = np.full(len(beta), level)
    columns = [recursive_filter(c, beta, before) for c in np.nan_to_num(inputs, nan=level).T]
    constant = np.full(len(returns), 1 / (1 - math.fsum(beta)))
    return np.nan_to_num(np.column_stack((constant, *columns)) / variances[:, None])
