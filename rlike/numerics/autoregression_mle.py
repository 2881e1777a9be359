"""Gaussian maximum likelihood for an autoregression of one series, as R's `ar.mle`.

The search is over tanh-transformed partial autocorrelations (Jones 1980, Technometrics 22), which
also give the exact predictors of the first values.
"""

import math
from dataclasses import dataclass

import numpy as np

from rlike.numerics import bfgs
from rlike.numerics.arrays import Floats
from rlike.numerics.autocorrelation import ar_from_partial
from rlike.numerics.autoregression import (
    ArFit,
    ar_residuals,
    check_order_max,
    coefficient_covariance,
    default_order_max,
)
from rlike.numerics.errors import warn
from rlike.numerics.linear_filter import lag_matrix

# R leaves the exact filter once a prediction variance is within this share of its limit.
_SETTLED = 0.01
_HIGHEST_DEFAULT_ORDER = 12


@dataclass(frozen=True)
class _Candidate:
    ar: Floats
    mean: float
    variance: float
    objective: float


def maximum_likelihood_ar(
    x: Floats, order_max: int | None = None, select: bool = True, demean: bool = True
) -> ArFit:
    """Fit the vector `x`. Without `select`, `aic` covers `order_max` alone."""
    n = len(x)
    if order_max is None:
        order_max = min(default_order_max(n), _HIGHEST_DEFAULT_ORDER)
    check_order_max(order_max, 0, n)
    fits = [_fit(x, order, demean) for order in range(0 if select else order_max, order_max + 1)]
    aic = np.array([2 * n * fit.objective + 2 * len(fit.ar) for fit in fits])
    best = fits[int(np.argmin(aic))]
    coefficients = best.ar.reshape(-1, 1, 1)
    return ArFit(
        coefficients,
        np.array([[best.variance]]),
        np.array([best.mean]),
        aic - aic.min(),
        order_max,
        ar_residuals(x[:, None] - best.mean, coefficients),
        covariance=coefficient_covariance(x, len(best.ar), best.variance),
    )


def _fit(x: Floats, order: int, demean: bool) -> _Candidate:
    likelihood = _Likelihood(x, order)
    par, scale = np.zeros(order), np.ones(order)
    if demean:
        par = np.append(par, x.mean())
        scale = np.append(scale, x.std() / math.sqrt(max(len(x) - 1, 1)))
    if order:
        objective = bfgs.Objective(
            lambda point: float(likelihood(point[None])[0][0]),
            batch=lambda points: likelihood(points)[0],
            lookahead=3,
        )
        minimum = bfgs.minimize(objective, par, bfgs.Control(parscale=scale))
        if not minimum.converged:
            warn("possible convergence problem: optim gave code = 1")
        par = minimum.par
    value, variance = np.ravel(likelihood(par[None]))
    return _Candidate(ar_from_partial(np.tanh(par[:order])), par[order:].sum(), variance, value)


class _Likelihood:
    """Minus the profile log-likelihood per observation, less constants, and the variance.

    Each row of the argument holds the transformed partial autocorrelations, then the mean if any.
    """

    def __init__(self, x: Floats, order: int) -> None:
        self._order, self._centre = order, x.mean()
        self._lags = lag_matrix(np.append(np.zeros(order), x - self._centre), order + 1).T
        self._observed = np.tri(order + 1)

    def __call__(self, points: Floats) -> tuple[Floats, Floats]:
        order, n = self._order, self._lags.shape[1]
        partial = np.tanh(points[:, :order])
        shifts = points[:, order:].sum(axis=1, keepdims=True) - self._centre
        with np.errstate(all="ignore"):
            inflation = 1 / np.cumprod((1 - partial**2)[:, ::-1], axis=1)[:, ::-1]
            exact = (inflation - 1 >= _SETTLED) | (np.arange(order) == 0)
            inflation = np.where(exact, inflation, 1.0)
            filters = _prediction_filters(partial)
            errors = filters[-1] @ self._lags - shifts * filters[-1].sum(axis=1, keepdims=True)
            # The first values have fewer predecessors; a settled filter takes the rest as zero.
            early = np.where(exact.T[:, :, None], filters[:-1], filters[-1])
            history = self._lags.T[:order, None, :] - shifts * self._observed[:order, None, :]
            errors[:, :order] = np.sum(early * history, axis=2).T / np.sqrt(inflation)
            variance = np.vecdot(errors, errors) / n
            return 0.5 * (np.log(variance) + np.log(inflation).sum(axis=1) / n), variance


def _prediction_filters(partial: Floats) -> Floats:
    """The AR polynomial of each order from 0 up, for each row of partial autocorrelations."""
    count, order = partial.shape
    filters = np.zeros((order + 1, count, order + 1))
    filters[:, :, 0] = 1
    for k in range(order):
        lower = filters[k, :, : k + 2]
        filters[k + 1, :, : k + 2] = lower - partial[:, k : k + 1] * lower[:, ::-1]
    return filters
