"""Autoregressions of one or several series, with the order chosen by AIC.

Yule-Walker (Whittle's recursion for several series), Burg and least squares: Brockwell and Davis
(1991), sections 8.1, 8.2 and 11.4. Series are the columns of a matrix, and
x[t] - mean = intercept + Σ coefficients[k] @ (x[t - 1 - k] - mean) + e[t].
"""

import math
from dataclasses import dataclass

import numpy as np

from rlike.numerics.arrays import Floats
from rlike.numerics.autocorrelation import (
    autocovariances,
    column_means,
    cross_covariances,
)
from rlike.numerics.errors import NumericsError, warn
from rlike.numerics.least_squares import householder_qr
from rlike.numerics.linear_filter import lag_matrix, recursive_filter

_BURG_REWEIGHTINGS = 20


@dataclass(frozen=True)
class ArFit:
    """A fitted autoregression. `aic` holds differences from the best, up to order `order_max`."""

    coefficients: Floats
    variance: Floats
    mean: Floats
    aic: Floats
    order_max: int
    residuals: Floats
    partial: Floats | None = None
    covariance: Floats | None = None
    intercept: Floats | None = None
    intercept_se: Floats | None = None
    coefficient_se: Floats | None = None

    @property
    def order(self) -> int:
        """The number of lags in the chosen model."""
        return len(self.coefficients)


class _Lattice:
    """Forward and backward predictors, raised one order at a time by reflection matrices."""

    def __init__(self, variance: Floats) -> None:
        self.forward = self.backward = np.empty((0, *variance.shape))
        self.variances = [variance]
        self.backward_variance = variance
        self.reflections: list[tuple[Floats, Floats]] = []

    def reflect(self, ahead: Floats, behind: Floats) -> None:
        self.forward, self.backward = (
            np.concatenate((self.forward - ahead @ self.backward[::-1], ahead[None])),
            np.concatenate((self.backward - behind @ self.forward[::-1], behind[None])),
        )
        identity = np.eye(len(ahead))
        self.variances.append((identity - ahead @ behind) @ self.variances[-1])
        self.backward_variance = (identity - behind @ ahead) @ self.backward_variance
        self.reflections.append((ahead, behind))

    def coefficients(self, order: int) -> Floats:
        """The forward predictor as it was at `order`."""
        earlier = _Lattice(self.variances[0])
        for pair in self.reflections[:order]:
            earlier.reflect(*pair)
        return earlier.forward

    @property
    def partial(self) -> Floats:
        return np.array([ahead for ahead, _ in self.reflections])


def _divide(numerator: Floats, denominator: Floats) -> Floats:
    """numerator @ inverse(denominator)."""
    if len(denominator) == 1:
        return numerator / denominator
    if not np.isfinite(denominator).all() or householder_qr(denominator).rank < len(denominator):
        raise NumericsError("Singular matrix in qr_solve")
    return np.asarray(np.linalg.solve(denominator.T, numerator.T).T, dtype=np.float64)


def default_order_max(n: int) -> int:
    """R's default for the highest order tried."""
    return min(n - 1, math.floor(10 * math.log10(n)))


def check_order_max(order_max: int, least: int, n: int, count_name: str = "n.used") -> None:
    """Refuse an order that the series cannot support."""
    if order_max < least:
        raise NumericsError(f"'order.max' must be >= {least}")
    if order_max >= n:
        raise NumericsError(f"'order.max' must be < '{count_name}'")


def _centre(x: Floats, demean: bool) -> tuple[Floats, Floats]:
    mean = column_means(x) if demean else np.zeros(x.shape[1])
    return x - mean, mean


def _choose_order(variances: list[Floats], n: int, select: bool) -> tuple[int, Floats]:
    size = len(variances[0])
    with np.errstate(all="ignore"):
        aic = n * np.linalg.slogdet(np.array(variances))[1]
        aic += 2 * size * size * np.arange(len(variances))
        return int(np.argmin(aic)) if select else len(aic) - 1, aic - aic.min()


def ar_residuals(centred: Floats, coefficients: Floats) -> Floats:
    """One-step errors, NaN where there are too few earlier values."""
    order, n = len(coefficients), len(centred)
    residuals = centred.copy()
    for lag, matrix in enumerate(coefficients, 1):
        residuals[order:] -= centred[order - lag : n - lag] @ matrix.T
    residuals[:order] = np.nan
    return residuals


def coefficient_covariance(x: Floats, order: int, variance: float) -> Floats | None:
    """The large-sample covariance of the coefficients of one series."""
    if order == 0:
        return None
    lags = np.arange(order)
    moments = autocovariances(x, order - 1)[np.abs(lags[:, None] - lags)]
    return variance / np.count_nonzero(~np.isnan(x)) * np.linalg.pinv(moments, hermitian=True)


def yule_walker(
    x: Floats, order_max: int | None = None, select: bool = True, demean: bool = True
) -> ArFit:
    """Fit by matching autocovariances. Whole rows may be missing."""
    missing = np.isnan(x)
    if (missing != missing[:, :1]).any():
        raise NumericsError("NAs in 'x' must be the same row-wise")
    n, size = int(np.count_nonzero(~missing[:, 0])), x.shape[1]
    order_max = default_order_max(max(n, 1)) if order_max is None else order_max
    check_order_max(order_max, 1, n, "n.obs")
    centred, mean = _centre(x, demean)
    moments = cross_covariances(centred, order_max, demean or size > 1)
    if size == 1 and moments[0, 0, 0] == 0:
        raise NumericsError("zero-variance series")
    if not np.isfinite(moments).all():
        raise NumericsError("NA/NaN/Inf in foreign function call (arg 2)")
    lattice = _whittle(moments)
    order, aic = _choose_order(lattice.variances, n, select)
    coefficients = lattice.coefficients(order)
    with np.errstate(divide="ignore", invalid="ignore"):
        variance = lattice.variances[order] * n / (n - size * (order + (demean or size == 1)))
    covariance = None
    if size == 1 and order:
        lags = np.arange(order)
        covariance = variance / n * np.linalg.inv(moments[np.abs(lags[:, None] - lags), 0, 0])
    residuals = ar_residuals(centred, coefficients)
    return ArFit(
        coefficients, variance, mean, aic, order_max, residuals, lattice.partial, covariance
    )


def _whittle(moments: Floats) -> _Lattice:
    lattice = _Lattice(moments[0])
    with np.errstate(divide="ignore", invalid="ignore"):
        for k in range(1, len(moments)):
            unexplained = moments[k] - (lattice.forward @ moments[k - 1 : 0 : -1]).sum(axis=0)
            lattice.reflect(
                _divide(unexplained, lattice.backward_variance),
                _divide(unexplained.T, lattice.variances[-1]),
            )
    return lattice


def burg(
    x: Floats,
    order_max: int | None = None,
    select: bool = True,
    demean: bool = True,
    variance_from_errors: bool = False,
) -> ArFit:
    """Fit by minimising forward and backward errors, one lag at a time.

    The innovation variance comes from the Levinson recursion, or else from those errors.
    """
    n, size = x.shape
    order_max = default_order_max(n) if order_max is None else order_max
    check_order_max(order_max, 1, n)
    centred, mean = _centre(x, demean)
    lattice = _Lattice(centred.T @ centred / n)
    mean_squares = [lattice.variances[0]]
    forward = backward = centred
    with np.errstate(divide="ignore", invalid="ignore"):
        for _ in range(order_max):
            forward, backward = forward[1:], backward[:-1]
            ahead, behind = _burg_reflections(forward, backward, lattice.variances[-1])
            forward, backward = forward - backward @ ahead.T, backward - forward @ behind.T
            lattice.reflect(ahead, behind)
            mean_squares.append((forward.T @ forward + backward.T @ backward) / (2 * len(forward)))
    variances = mean_squares if variance_from_errors else lattice.variances
    if np.isnan(variances).any():
        raise NumericsError("zero-variance series")
    order, aic = _choose_order(variances, n, select)
    coefficients, variance = lattice.coefficients(order), variances[order]
    covariance = coefficient_covariance(x[:, 0], order, variance[0, 0]) if size == 1 else None
    residuals = ar_residuals(centred, coefficients)
    return ArFit(
        coefficients, variance, mean, aic, order_max, residuals, lattice.partial, covariance
    )


def _burg_reflections(forward: Floats, backward: Floats, variance: Floats) -> tuple[Floats, Floats]:
    """Reflections that minimise the determinant of the summed error covariances.

    Both derive from one partial covariance, found by reweighted least squares. As in R, both are
    scaled by the forward variance.
    """
    cross = forward.T @ backward
    if len(cross) == 1:
        shared = 2 * cross / (forward.T @ forward + backward.T @ backward)
        return shared, shared
    identity = np.eye(len(cross))
    precision = _divide(identity, variance)
    forward_moments = precision @ forward.T @ forward @ precision
    backward_moments = precision @ backward.T @ backward @ precision
    ahead = behind = np.zeros_like(cross)
    for _ in range(_BURG_REWEIGHTINGS):
        errors = np.vstack((forward - backward @ ahead.T, backward - forward @ behind.T))
        weight = _divide(identity, errors.T @ errors)
        system = np.kron(weight, backward_moments) + np.kron(forward_moments, weight)
        target = weight @ cross @ precision + precision @ cross @ weight
        partial = np.linalg.solve(system, target.ravel()).reshape(cross.shape)
        ahead, behind = partial @ precision, partial.T @ precision
    return ahead, behind


@dataclass(frozen=True)
class _Regression:
    slopes: Floats
    errors: Floats
    variance: Floats
    standard_errors: Floats


def _regress_on_lags(x: Floats, order: int, intercept: bool) -> _Regression | None:
    """A row of `slopes` for each series; None if the lags are collinear."""
    size = x.shape[1]
    lagged = lag_matrix(x, order + 1)
    response = lagged[:, :size]
    design = np.hstack((np.ones((len(lagged), int(intercept))), lagged[:, size:]))
    gram = design.T @ design
    if len(gram) and householder_qr(gram).rank < len(gram):
        return None
    inverse = np.linalg.inv(gram)
    slopes = response.T @ design @ inverse
    errors = response - design @ slopes.T
    variance = errors.T @ errors / len(errors)
    spread = np.sqrt(np.outer(np.diagonal(variance), np.diagonal(inverse)))
    return _Regression(slopes, errors, variance, spread)


def least_squares_ar(
    x: Floats,
    order_max: int | None = None,
    select: bool = True,
    demean: bool = True,
    intercept: bool = True,
) -> ArFit:
    """Fit by regression on lagged values. Without `select`, `aic` covers `order_max` alone."""
    n, size = x.shape
    order_max = default_order_max(n) if order_max is None else order_max
    check_order_max(order_max, 0, n)
    if not np.isfinite(x).all():
        raise NumericsError("NA/NaN/Inf in foreign function call (arg 1)")
    centred, mean = _centre(x, demean)
    # Unit variances make the test of rank independent of the units of measurement.
    scale = x.std(axis=0, ddof=1) if n > 1 else np.ones(size)
    scale[scale == 0] = 1
    orders = range(0 if select else order_max, order_max + 1)
    aic = _least_squares_aic(centred / scale, orders, intercept)
    order = orders[int(np.argmin(aic))]
    best = _regress_on_lags(centred / scale, order, intercept)
    if best is None:
        raise NumericsError("the lagged values are collinear")

    def by_lag(table: Floats) -> Floats:
        blocks = table[:, int(intercept) :].reshape(size, order, size).transpose(1, 0, 2)
        return blocks * np.outer(scale, 1 / scale)

    with np.errstate(invalid="ignore"):
        return ArFit(
            by_lag(best.slopes),
            best.variance * np.outer(scale, scale),
            mean,
            aic - aic.min(),
            order_max,
            np.vstack((np.full((order, size), np.nan), best.errors * scale)),
            intercept=best.slopes[:, 0] * scale if intercept else None,
            intercept_se=best.standard_errors[:, 0] * scale if intercept else np.zeros(size),
            coefficient_se=by_lag(best.standard_errors),
        )


def _least_squares_aic(x: Floats, orders: range, intercept: bool) -> Floats:
    n, size = x.shape
    aic = np.full(len(orders), np.inf)
    for place, order in enumerate(orders):
        fit = _regress_on_lags(x, order, intercept)
        if fit is None:
            warn(
                f"model order:  {order} singularities in the computation of the projection matrix"
                f" results are only valid up to model order {order - 1}"
            )
            break
        determinant = np.linalg.det(fit.variance)
        fit_term = n * math.log(determinant) if determinant > 0 else -math.inf
        aic[place] = fit_term + 2 * size * (size * order + intercept)
    return aic


def forecast_ar(centred: Floats, coefficients: Floats, intercept: Floats, steps: int) -> Floats:
    """Forecasts of the centred series, a row for each step."""
    order = len(coefficients)
    if len(centred) < order:
        raise NumericsError("the series is shorter than the order of the model")
    path = np.vstack((centred[len(centred) - order :], np.empty((steps, centred.shape[1]))))
    oldest_first = coefficients[::-1]
    for t in range(steps):
        path[order + t] = np.einsum("kij,kj->i", oldest_first, path[t : order + t]) + intercept
    return path[order:]


def forecast_standard_errors(ar: Floats, variance: float, steps: int) -> Floats:
    """Standard errors of the forecasts of one series."""
    psi = recursive_filter(np.eye(1, steps)[0], ar)
    return np.sqrt(variance * np.cumsum(psi**2))
