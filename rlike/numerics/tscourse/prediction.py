"""Best linear prediction from known covariances (Brockwell and Davis, Introduction to Time Series
and Forecasting, section 2.5). The mean is estimated by the sample mean.
"""

import math
from dataclasses import dataclass

import numpy as np

from rlike.numerics.arrays import Floats
from rlike.numerics.autocorrelation import durbin_levinson, raise_order
from rlike.numerics.errors import NumericsError


@dataclass(frozen=True)
class Predictions:
    """Predictions, their mean squared errors, and a row of weights for each one-step prediction."""

    values: Floats
    variances: Floats
    weights: Floats

    def log_likelihood(self, x: Floats) -> float:
        """The Gaussian log likelihood of the observations, from their one-step errors."""
        variances = self.variances[: x.size]
        with np.errstate(all="ignore"):
            terms = np.log(2 * math.pi * variances) + (x - self.values[: x.size]) ** 2 / variances
        return -float(terms.sum()) / 2


def toeplitz(autocovariances: Floats) -> Floats:
    """The covariance matrix of as many consecutive values as there are autocovariances."""
    times = np.arange(autocovariances.size)
    return autocovariances[np.abs(np.subtract.outer(times, times))]


def _require_two(x: Floats) -> None:
    if x.size < 2:
        raise NumericsError("the series must have at least 2 values")


def levinson_predictions(x: Floats, autocovariances: Floats) -> Predictions:
    """One-step predictions for times 1 … n + 1 from γ_0 … γ_n, with weights on x_1, x_2, …"""
    _require_two(x)
    if autocovariances.size <= x.size:
        raise NumericsError("'gamma.n' must hold as many autocovariances as 'X' has values")
    recursion = durbin_levinson(autocovariances[: x.size + 1])
    weights, ar = np.zeros((x.size + 1, x.size)), np.empty(0)
    for order, partial in enumerate(recursion.partial, start=1):
        ar = raise_order(ar, partial)
        weights[order, :order] = ar[::-1]
    return Predictions(x.mean() + weights @ (x - x.mean()), recursion.variances, weights)


@np.errstate(all="ignore")
def innovations_predictions(
    x: Floats, steps: int, covariance: Floats, *, centre_first: bool = True
) -> Predictions:
    """One-step predictions of x, then forecasts of `steps` more values.

    The weights apply to the past innovations. Without `centre_first` the second prediction uses
    the first observation with its mean left in, as the package's `innov.hstep` does.
    """
    _require_two(x)
    n, total = x.size, x.size + steps
    if steps < 1:
        raise NumericsError("'h' must be at least 1")
    if min(covariance.shape) < total:
        raise NumericsError("subscript out of bounds")
    weights, variances = _partial_factorisation(covariance[:total, :total], n)
    centred, predictions = x - x.mean(), np.zeros(total)
    if not centre_first:
        predictions[1] = weights[1, 0] * x.mean()
    for t in range(n):
        predictions[t + 1 :] += weights[t + 1 :, t] * (centred[t] - predictions[t])
    return Predictions(predictions + x.mean(), variances, weights[:n])


def _partial_factorisation(covariance: Floats, columns: int) -> tuple[Floats, Floats]:
    """The first columns of the strictly lower L in (I + L) V (I + L)ᵀ, and the variances left.

    Truncated autocovariances need not be positive definite, which rules out LAPACK's Cholesky.
    """
    lower, variances = np.zeros((len(covariance), columns)), np.diag(covariance).copy()
    for j in range(columns):
        explained = lower[j + 1 :, :j] @ (lower[j, :j] * variances[:j])
        lower[j + 1 :, j] = (covariance[j + 1 :, j] - explained) / variances[j]
        variances[j + 1 :] -= lower[j + 1 :, j] ** 2 * variances[j]
    return lower, variances


def impute(x: Floats, autocovariances: Floats) -> tuple[Floats, Floats]:
    """The series with its NaNs predicted from all other values, and each value's standard error."""
    gaps = np.isnan(x)
    if gaps.all() or not gaps.any():
        raise NumericsError("'X' must have both missing and observed values")
    covariance, mean = toeplitz(autocovariances[: x.size]), x[~gaps].mean()
    cross = covariance[np.ix_(~gaps, gaps)]
    try:
        weights = np.linalg.solve(covariance[np.ix_(~gaps, ~gaps)], cross)
    except np.linalg.LinAlgError:
        raise NumericsError("the covariance matrix of the observed values is singular") from None
    filled, errors = x.copy(), np.zeros(x.size)
    filled[gaps] = mean + (x[~gaps] - mean) @ weights
    with np.errstate(invalid="ignore"):
        errors[gaps] = np.sqrt(autocovariances[0] - (cross * weights).sum(axis=0))
    return filled, errors
