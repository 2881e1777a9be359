"""Sample autocorrelations, the Durbin-Levinson recursion, and portmanteau statistics.

Brockwell and Davis (1991), Time Series: Theory and Methods, sections 5.2, 7.2 and 9.4.
A series is a vector, or a matrix with a series in each column. NaN marks a missing value.
"""

import math
from dataclasses import dataclass

import numpy as np

from rlike.numerics.arrays import Floats

# Up to this many products, sums are taken in the order of time, which gives R's last bits.
_LARGEST_ORDERED_SUM = 20_000


def default_lag_max(n: int, series: int = 1) -> int:
    """R's default number of lags in a correlogram."""
    return min(math.floor(10 * (math.log10(n) - math.log10(series))), n - 1)


def column_means(x: Floats) -> Floats:
    """Means of the observed values, summed in extended precision so that constants centre to 0."""
    seen = ~np.isnan(x)
    with np.errstate(invalid="ignore", divide="ignore"):
        totals = np.where(seen, x, 0.0).sum(axis=0, dtype=np.longdouble)
        return np.asarray(totals / seen.sum(axis=0), dtype=np.float64)


def cross_covariances(x: Floats, lag_max: int, demean: bool = True) -> Floats:
    """The array whose [k, u, v] entry estimates Cov(x[t + k, u], x[t, v]).

    With gaps, a sum over m complete pairs is divided by m + k.
    """
    n = len(x)
    missing = np.isnan(x)
    with np.errstate(invalid="ignore", divide="ignore", over="ignore"):
        sums = _lagged_products(
            np.where(missing, 0.0, x - column_means(x) if demean else x), lag_max
        )
        if not missing.any():
            return sums / n
        pairs = _lagged_products(1.0 - missing, lag_max)
        return np.where(pairs > 0, sums / (pairs + np.arange(lag_max + 1)[:, None, None]), np.nan)


def _lagged_products(x: Floats, lag_max: int) -> Floats:
    n = len(x)
    if x.shape[1] == 1 and 0 < n * (lag_max + 1) <= _LARGEST_ORDERED_SUM:
        later = np.append(x, np.zeros(lag_max))[np.add.outer(np.arange(n), np.arange(lag_max + 1))]
        return np.add.accumulate(later * x)[-1].reshape(-1, 1, 1)
    return np.array([x[lag:].T @ x[: n - lag] for lag in range(lag_max + 1)])


def cross_correlations(x: Floats, lag_max: int, demean: bool = True) -> Floats:
    """`cross_covariances` scaled by the standard deviations."""
    covariances = cross_covariances(x, lag_max, demean)
    if len(x) == 1:
        return np.eye(x.shape[1])[None]
    deviations = np.sqrt(np.diagonal(covariances[0]))
    with np.errstate(invalid="ignore", divide="ignore"):
        return np.clip(covariances / np.outer(deviations, deviations), -1.0, 1.0)


def autocovariances(x: Floats, lag_max: int, demean: bool = True) -> Floats:
    """Autocovariances of one series at lags 0 to `lag_max`."""
    return cross_covariances(x[:, None], lag_max, demean).ravel()


def autocorrelations(x: Floats, lag_max: int, demean: bool = True) -> Floats:
    """Autocorrelations of one series at lags 0 to `lag_max`."""
    return cross_correlations(x[:, None], lag_max, demean).ravel()


@dataclass(frozen=True)
class Levinson:
    """Partial autocorrelations from lag 1, and prediction variances from order 0."""

    partial: Floats
    variances: Floats


def durbin_levinson(autocovariance: Floats) -> Levinson:
    """Solve the Yule-Walker equations of every order."""
    order = len(autocovariance) - 1
    partial, variances = np.empty(order), np.empty(order + 1)
    variances[0] = autocovariance[0]
    ar = np.empty(0)
    with np.errstate(invalid="ignore", divide="ignore"):
        for k in range(order):
            # Term by term, so that a value that should be zero has R's rounding error.
            left = np.subtract.reduce(ar * autocovariance[k:0:-1], initial=autocovariance[k + 1])
            spread = np.subtract.reduce(ar * autocovariance[1 : k + 1], initial=autocovariance[0])
            partial[k] = left / spread
            variances[k + 1] = variances[k] * (1 - partial[k] ** 2)
            ar = raise_order(ar, partial[k])
    return Levinson(partial, variances)


def raise_order(ar: Floats, partial: float) -> Floats:
    """The AR(p + 1) coefficients, from those of order p and the next partial autocorrelation."""
    return np.append(ar - partial * ar[::-1], partial)


def ar_from_partial(partial: Floats) -> Floats:
    """The AR coefficients that have these partial autocorrelations."""
    ar = np.empty(0)
    for value in partial:
        ar = raise_order(ar, value)
    return ar


def partial_autocorrelations(x: Floats, lag_max: int) -> Floats:
    """Partial autocorrelations of one series at lags 1 to `lag_max`."""
    return durbin_levinson(autocorrelations(x, lag_max)).partial


def portmanteau(x: Floats, lag: int, ljung: bool = True) -> Floats:
    """Ljung-Box (or Box-Pierce) statistics at lags 1 to `lag`; NaN beyond the series' length."""
    n = int(np.count_nonzero(~np.isnan(x)))
    squares = np.full(lag, np.nan)
    known = min(lag, len(x) - 1)
    if known > 0:
        squares[:known] = autocorrelations(x, known)[1:] ** 2
    if not ljung:
        return n * np.cumsum(squares)
    with np.errstate(invalid="ignore", divide="ignore"):
        return n * (n + 2.0) * np.cumsum(squares / (n - np.arange(1, lag + 1)))
