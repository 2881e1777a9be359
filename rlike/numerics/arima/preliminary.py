"""The estimator of R's `arima0`: exact differencing, and a likelihood with a short cut.

Once the innovation variance is within `delta` of its limit, the filter gives way to the plain ARMA
recursion (Gardner, Harvey and Phillips, Applied Statistics 29, 1980). The search starts from zeros,
and keeps MA blocks as well as AR blocks in bounds through partial autocorrelations.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from rlike.numerics import bfgs
from rlike.numerics.arima.banded import innovations
from rlike.numerics.arima.fit import Settings, check_size, given_values
from rlike.numerics.arima.likelihood import exact_likelihood
from rlike.numerics.arima.orders import Orders, Stationarity
from rlike.numerics.arima.regression import decorrelating_rotation, starting_regression
from rlike.numerics.arima.state import forecast, kalman_filter, state_space
from rlike.numerics.arma import invertible_ma, lag_polynomial, roots_outside
from rlike.numerics.arrays import Bools, Floats
from rlike.numerics.errors import NumericsError, warn
from rlike.numerics.lapack import solve
from rlike.numerics.linear_filter import recursive_filter

# A prior this wide makes the diffuse start as good as exact differencing.
_FLAT_PRIOR = 1e12


@dataclass(frozen=True)
class PreliminaryFit:
    """A fitted model. The residuals are those of the differenced series."""

    coefficients: Floats
    free: Bools
    covariance: Floats
    sigma2: float
    loglik: float
    residuals: Floats
    conditioned: int
    code: int


@dataclass(frozen=True)
class _Criterion:
    """`data` holds the differenced series and regressors as rows. `skipped` is None unless CSS."""

    data: Floats
    orders: Orders
    delta: float
    skipped: int | None

    def innovations(self, coefficients: Floats) -> tuple[Floats, Floats]:
        """The standardised residuals and their relative variances."""
        w = self.data[0] - coefficients[self.orders.count :] @ self.data[1:]
        phi, theta = self.orders.expand(coefficients)
        if self.skipped is not None:
            return _recursion(w[self.skipped :], phi, theta, w[:0]), np.ones(1)
        if np.isnan(w).any():
            errors, variances, _ = kalman_filter(state_space(phi, theta, w[:0], 0), w)
            return errors / np.sqrt(variances), variances[~np.isnan(w)]
        residuals, variances = innovations(w, phi, theta)
        settled = np.flatnonzero(variances[1:] - 1 < self.delta) + 1
        if not settled.size:
            return residuals, variances
        return _recursion(w, phi, theta, residuals[: settled[0]]), variances[: settled[0]]

    def __call__(self, coefficients: Floats) -> float:
        try:
            residuals, variances = self.innovations(coefficients)
        except NumericsError:
            return math.nan
        seen = residuals[~np.isnan(residuals)]
        return float(np.log(seen.dot(seen) / seen.size) + np.log(variances).sum() / seen.size) / 2


def _recursion(w: Floats, phi: Floats, theta: Floats, early: Floats) -> Floats:
    """The residuals that follow the `early` ones by the model's equation."""
    if w.size <= early.size:
        return early
    forcing = np.convolve(w, lag_polynomial(-phi))[early.size : w.size]
    latest = np.concatenate([early[::-1], np.zeros(theta.size)])[: theta.size]
    return np.concatenate([early, recursive_filter(forcing, -theta, latest)])


def fit_preliminary(
    series: Floats, orders: Orders, regressors: Floats, settings: Settings, delta: float
) -> PreliminaryFit:
    """Fit by the method "ML" or "CSS" of `settings`."""
    check_size(orders, series.size)
    fixed = given_values(settings.fixed, orders.count + regressors.shape[1])
    free = np.isnan(fixed)
    if not free.any():
        raise NumericsError("all parameters were fixed")
    transform = _choose_transform(orders, free, settings)
    data = orders.difference(np.vstack([series, regressors.T]))
    if settings.method == "ML" and delta >= 0 and np.isnan(data).any():
        warn("NAs present: setting 'delta' to -1")
    rotation = np.eye(free.size)
    if len(data) > 2 and free[orders.count :].all():
        rotation[orders.count :, orders.count :] = decorrelating_rotation(data[1:].T)
        data[1:] = rotation[orders.count :, orders.count :].T @ data[1:]
    skipped = max(settings.conditioned, orders.ar_degree) if settings.method == "CSS" else None
    criterion = _Criterion(data, orders, delta, skipped)

    def complete(par: Floats) -> Floats:
        point = fixed.copy()
        point[free] = par
        return point

    with np.errstate(all="ignore"):
        start, control = _start(data, orders, free, settings, transform)
        objective = bfgs.Objective(lambda par: criterion(transform.constrain(complete(par))))
        found, value, code = settings.minimizer(objective, start[free], control)
        information = bfgs.hessian(objective, found, control) * data.shape[1]
        point = transform.constrain(complete(found))
        residuals = criterion.innovations(point)[0]
    if code > 0:
        warn(f"possible convergence problem: optim gave code = {code}")
    jacobian = (_jacobian(transform, orders, complete(found)) @ rotation.T)[np.ix_(free, free)]
    padded = np.concatenate([np.zeros(data.shape[1] - residuals.size), residuals])
    return PreliminaryFit(
        coefficients=rotation @ point,
        free=free,
        covariance=jacobian.T @ solve(information, jacobian),
        sigma2=float(np.nanmean(residuals**2)),
        loglik=-0.5 * int((~np.isnan(padded)).sum()) * (2 * value + 1 + math.log(2 * math.pi)),
        residuals=padded,
        conditioned=orders.lost + (skipped or 0),
        code=code,
    )


def _jacobian(transform: Stationarity, orders: Orders, free: Floats) -> Floats:
    """R 4.2 puts the derivatives of the MA block in the first columns, whatever stands there.

    So its standard errors for a mixed model are off, and these are the same.
    """
    jacobian, ma = transform.jacobian(free), orders.blocks[1]
    if transform.blocks:
        slopes = jacobian[ma, ma].copy()
        jacobian[ma, ma] = np.eye(orders.q)
        jacobian[ma, : orders.q] = slopes
    return jacobian


def _choose_transform(orders: Orders, free: Bools, settings: Settings) -> Stationarity:
    wanted = settings.transform
    if wanted and not free[: orders.count].all():
        warn("some ARMA parameters were fixed: setting transform.pars = FALSE")
        wanted = False
    return Stationarity(orders if wanted and settings.method != "CSS" else Orders(), ma_too=True)


def _start(
    data: Floats, orders: Orders, free: Bools, settings: Settings, transform: Stationarity
) -> tuple[Floats, bfgs.Control]:
    start, scales = np.zeros(free.size), np.ones(free.size)
    if len(data) > 1:
        start[orders.count :], scales[orders.count :] = starting_regression(data, Orders())
        if np.isnan(start).any():
            raise NumericsError("'xreg' is collinear")
    if settings.init is not None:
        if settings.init.size != start.size:
            raise NumericsError("'init' is of the wrong length")
        start = np.where(np.isnan(settings.init), start, settings.init)
        if transform.blocks:
            start = transform.release(_admissible(start, orders))
    parscale = scales[free] if settings.parscale is None else settings.parscale
    return start, replace(settings.control, parscale=parscale)


def _admissible(start: Floats, orders: Orders) -> Floats:
    for block, kind in zip(orders.blocks[::2], ("", "seasonal ")):
        if not roots_outside(lag_polynomial(-start[block])):
            raise NumericsError(f"non-stationary {kind}AR part")
    for block in orders.blocks[1::2]:
        if not roots_outside(lag_polynomial(start[block])):
            warn("converting non-invertible initial MA values")
            start[block] = invertible_ma(start[block])
    return start


def forecast_preliminary(
    errors: Floats, orders: Orders, coefficients: Floats, steps: int
) -> tuple[Floats, Floats]:
    """Means and variances of the next values, with σ² estimated again by the exact filter."""
    with np.errstate(all="ignore"):
        likelihood = exact_likelihood(errors[None, :], orders, _FLAT_PRIOR)
        filtered = likelihood.filter(coefficients[: orders.count])
        means, variances = forecast(filtered.state, steps)
        return means, variances * filtered.squares / (int((~np.isnan(errors)).sum()) - orders.lost)
