"""Gaussian maximum likelihood for an autoregression of one series, as R's `ar.mle`.

The search is over tanh-transformed partial autocorrelations (Jones 1980, Technometrics 22), which
also give the exact predictors of the first values.
"""

import math
from dataclasses import dataclass

import numpy as np

from rlike.numerics import bfgs
from rlike.numerics.arrays import Floats
from rlike.numerics.autocorrelation import ar_from_partial, raise_order
from rlike.numerics.autoregression import (
    ArFit,
    ar_residuals,
    check_order_max,
    coefficient_covariance,
    default_order_max,
)
from rlike.numerics.errors import warn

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
    def unpack(par: Floats) -> tuple[Floats, float]:
        return np.tanh(par[:order]), float(par[order]) if demean else 0.0

    def objective(par: Floats) -> float:
        partial, mean = unpack(par)
        return _likelihood(x - mean, partial)[0]

    par, scale = np.zeros(order), np.ones(order)
    if demean:
        par = np.append(par, x.mean())
        scale = np.append(scale, x.std(ddof=1) / math.sqrt(len(x)))
    if order:
        minimum = bfgs.minimize(bfgs.Objective(objective), par, bfgs.Control(parscale=scale))
        if not minimum.converged:
            warn("possible convergence problem: optim gave code = 1")
        par = minimum.par
    partial, mean = unpack(par)
    value, variance = _likelihood(x - mean, partial)
    return _Candidate(ar_from_partial(partial), mean, variance, value)


def _likelihood(x: Floats, partial: Floats) -> tuple[float, float]:
    """Minus the profile log-likelihood per observation, less constants, and the variance."""
    n = len(x)
    with np.errstate(all="ignore"):
        inflation = 1 / np.cumprod((1 - partial**2)[::-1])[::-1]
        exact = max(int(np.count_nonzero(inflation - 1 >= _SETTLED)), min(1, len(partial)))
        ar = np.empty(0)
        first_errors = np.empty(exact)
        for t, value in enumerate(partial):
            if t < exact:
                first_errors[t] = x[t] - ar @ x[:t][::-1]
            ar = raise_order(ar, value)
        errors = np.convolve(x, np.append(1.0, -ar))[exact:n]
        variance = (np.sum(first_errors**2 / inflation[:exact]) + errors @ errors) / n
        return 0.5 * (np.log(variance) + np.log(inflation[:exact]).sum() / n), variance
