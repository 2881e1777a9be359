"""GARCH(p, q) by Gaussian maximum likelihood (Bollerslev, Journal of Econometrics 31, 1986).

The variance is h_t = a0 + Σ a_i y²_(t−i) + Σ b_j h_(t−j), with q terms a_i and p terms b_j.
Coefficients are ordered a0, a1 … aq, b1 … bp. No mean is removed.
"""

from dataclasses import dataclass

import numpy as np

from rlike.numerics.arrays import Floats
from rlike.numerics.dogleg import Stop, Tolerances, minimize_dogleg
from rlike.numerics.errors import NumericsError, warn
from rlike.numerics.least_squares import householder_qr
from rlike.numerics.linear_filter import recursive_filter

# What the search is told outside the parameter space. Being finite, it shapes the next radius.
_INADMISSIBLE = 1e10
_START_WEIGHT = 0.05


@dataclass(frozen=True)
class GarchFit:
    """`deviance` is minus the log likelihood without its constant; `covariance` may be all NaN."""

    coefficients: Floats
    covariance: Floats
    deviance: float
    volatility: Floats
    stop: Stop


class _Recursion:
    """The variances that a series implies, for times from max(p, q) to one past its end."""

    def __init__(self, y: Floats, p: int, q: int) -> None:
        self.p, self.q, self.skipped = p, q, max(p, q)
        if y.size <= self.skipped:
            raise NumericsError("the series is too short for a model of this order")
        self.squares = np.square(y)
        past_squares = self._lags(self.squares, q)
        self.drivers = np.vstack([np.ones(y.size + 1 - self.skipped), *past_squares])

    def _lags(self, values: Floats, count: int) -> list[Floats]:
        end = self.squares.size + 1
        return [values[self.skipped - lag : end - lag] for lag in range(1, count + 1)]

    def variances(self, coefficients: Floats, initial: float) -> Floats:
        shocks = coefficients[: self.q + 1] @ self.drivers
        return recursive_filter(shocks, coefficients[self.q + 1 :], np.full(self.p, initial))

    def deviance(self, coefficients: Floats) -> float:
        if coefficients[0] <= 0 or coefficients.min() < 0:
            return _INADMISSIBLE
        h = self.variances(coefficients, self.squares.mean())[:-1]
        return float(np.sum(np.log(h) + self.squares[self.skipped :] / h)) / 2

    def scores(self, coefficients: Floats) -> Floats:
        """Each observation's share of the gradient, a row per coefficient.

        As in R, the variances before the recursion count as moving one for one with a0.
        """
        initial = self.squares.mean()
        h = self.variances(coefficients, initial)
        history = np.concatenate([np.full(self.skipped, initial), h])
        inputs = [*self.drivers, *self._lags(history, self.p)]
        slopes = [
            recursive_filter(row, coefficients[self.q + 1 :], np.full(self.p, float(k == 0)))
            for k, row in enumerate(inputs)
        ]
        h = h[:-1]
        return np.array(slopes)[:, :-1] * ((1 - self.squares[self.skipped :] / h) / (2 * h))

    def gradient(self, coefficients: Floats) -> Floats:
        return self.scores(coefficients).sum(axis=1)


def garch_volatility(y: Floats, coefficients: Floats, p: int, q: int) -> Floats:
    """√h_t for t = 1 … n + 1, started from the unconditional variance; NaN up to max(p, q)."""
    with np.errstate(all="ignore"):
        unconditional = coefficients[0] / (1 - coefficients[1:].sum())
        variances = _Recursion(y, p, q).variances(coefficients, unconditional)
        if (variances < 0).any():
            warn("NaNs produced")
        return np.concatenate([np.full(max(p, q), np.nan), np.sqrt(variances)])


def fit_garch(
    y: Floats,
    p: int,
    q: int,
    *,
    start: Floats | None = None,
    analytic_gradient: bool = True,
    tolerances: Tolerances | None = None,
    rank_tolerance: float = 1e-7,
) -> GarchFit:
    """Fit the model. The covariance is the inverse of the outer product of the scores."""
    if min(p, q) < 0:
        raise NumericsError("the orders must not be negative")
    if not np.isfinite(y).all():
        raise NumericsError("NA/NaN/Inf in foreign function call (arg 1)")
    recursion = _Recursion(y, p, q)
    if start is None:
        start = np.full(p + q + 1, _START_WEIGHT)
        start[0] = (y.var(ddof=1) if y.size > 1 else np.nan) * (1 - _START_WEIGHT * (p + q))
    if start.size != p + q + 1:
        raise NumericsError("incorrect length of coef")
    gradient = recursion.gradient if analytic_gradient else None
    tolerances = tolerances or Tolerances(iterations=200, evaluations=400)
    minimum = minimize_dogleg(recursion.deviance, start, gradient, tolerances)
    with np.errstate(all="ignore"):
        scores = recursion.scores(minimum.par)
        covariance = _inverse_information(scores @ scores.T, rank_tolerance)
    volatility = garch_volatility(y, minimum.par, p, q)[:-1]
    return GarchFit(minimum.par, covariance, minimum.value, volatility, minimum.stop)


def _inverse_information(information: Floats, tolerance: float) -> Floats:
    if not np.isfinite(information).all():
        raise NumericsError("NA/NaN/Inf in foreign function call (arg 1)")
    if householder_qr(information, tolerance).rank < len(information):
        warn("singular information")
        return np.full_like(information, np.nan)
    return np.linalg.inv(information).astype(float)
