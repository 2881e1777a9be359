"""Estimation of a regression with seasonal ARIMA errors.

The estimates are meant to be R's to the printed digit, and R's are where its search stops, not the
true optimum. So the search is the same in kind: a start by conditional least squares, AR blocks
kept stationary through partial autocorrelations, MA roots moved outside the unit circle before and
after, and BFGS on finite differences.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal

import numpy as np

from rlike.numerics import bfgs
from rlike.numerics.arima.banded import KAPPA
from rlike.numerics.arima.likelihood import (
    ConditionalSquares,
    Criterion,
    KalmanLikelihood,
    exact_likelihood,
)
from rlike.numerics.arima.orders import Orders, Stationarity
from rlike.numerics.arima.regression import decorrelating_rotation, starting_regression
from rlike.numerics.arima.state import StateSpace
from rlike.numerics.arma import invertible_ma, lag_polynomial, roots_outside
from rlike.numerics.arrays import Bools, Floats
from rlike.numerics.errors import NumericsError, warn
from rlike.numerics.lapack import solve

Method = Literal["CSS-ML", "ML", "CSS"]
# Takes the objective, the start and the settings; gives the point, the value and `optim`'s code.
Minimizer = Callable[[bfgs.Objective, Floats, bfgs.Control], tuple[Floats, float, int]]

MAX_LAG = 350
MAX_TRANSFORMED = 100
MAX_DIFFERENCING = 2000


def minimize_by_bfgs(
    objective: bfgs.Objective, start: Floats, control: bfgs.Control
) -> tuple[Floats, float, int]:
    minimum = bfgs.minimize(objective, start, control)
    return minimum.par, minimum.value, int(not minimum.converged)


@dataclass(frozen=True)
class Settings:
    """How to estimate. `fixed` and `init` cover all coefficients, with NaN for "not given"."""

    method: Method = "CSS-ML"
    fixed: Floats | None = None
    init: Floats | None = None
    transform: bool = True
    conditioned: int = 0
    kappa: float = KAPPA
    control: bfgs.Control = field(default_factory=bfgs.Control)
    parscale: Floats | None = None
    minimizer: Minimizer = minimize_by_bfgs


@dataclass(frozen=True)
class ArimaFit:
    """A fitted model. `covariance` covers the `free` coefficients; `aic` is NaN for a CSS fit."""

    orders: Orders
    method: Method
    coefficients: Floats
    free: Bools
    covariance: Floats
    sigma2: float
    loglik: float
    aic: float
    residuals: Floats
    used: int
    conditioned: int
    code: int
    state: StateSpace


def fit_arima(
    series: Floats,
    orders: Orders,
    regressors: Floats | None = None,
    settings: Settings | None = None,
) -> ArimaFit:
    """Fit the model. NaN marks a gap. For a mean, pass a column of ones as a regressor."""
    return Estimation(series, orders, regressors, settings or Settings()).finish()


class Estimation:
    """A fit as far as its coefficients and likelihood. `finish` adds what costs more.

    A model search looks at many of these, and finishes only the promising ones.
    """

    def __init__(
        self, series: Floats, orders: Orders, regressors: Floats | None, settings: Settings
    ) -> None:
        check_size(orders, series.size)
        self.orders, self._settings = orders, settings
        design = np.empty((series.size, 0)) if regressors is None else regressors
        self._fixed = given_values(settings.fixed, orders.count + design.shape[1])
        self.free = np.isnan(self._fixed)
        self._point = self._fixed.copy()
        self._stationarity = self._choose_transform()
        with np.errstate(all="ignore"):
            self._rotation = self._choose_rotation(design)
            rotated = design if self._rotation is None else design @ self._rotation
            self._data = np.vstack([series, rotated.T])
            self._search()

    def _choose_transform(self) -> Stationarity | None:
        if not (self._settings.transform and self.free.any()):
            return None
        if not all(self.free[block].all() for block in self.orders.blocks[::2]):
            warn("some AR parameters were fixed: setting transform.pars = FALSE")
            return None
        if max(self.orders.p, self.orders.P) > MAX_TRANSFORMED and self._settings.method != "CSS":
            raise NumericsError(f"can only transform {MAX_TRANSFORMED} pars in arima0")
        return Stationarity(self.orders)

    def _choose_rotation(self, design: Floats) -> Floats | None:
        if design.shape[1] > 1 and self.free[self.orders.count :].all():
            return decorrelating_rotation(design)
        return None

    def _search(self) -> None:
        orders, settings = self.orders, self._settings
        complete = ~np.isnan(self._data).any(axis=0)
        self.method = settings.method
        if self.method == "CSS-ML" and not complete.all():
            self.method = "ML"
        start = self._default_start()
        self.used = int(complete.sum()) - orders.lost
        if self.used <= 0:
            raise NumericsError("too few non-missing observations")
        start = self._apply_init(start)
        self._conditioned = orders.lost + max(settings.conditioned, orders.ar_degree)
        if self.method == "CSS":
            self._stationarity = None
            self._squares = ConditionalSquares(self._data, orders, self._conditioned)
            self._minimize(self._squares, start)
        else:
            self._maximize_likelihood(start)

    @cached_property
    def _exact(self) -> KalmanLikelihood:
        return exact_likelihood(self._data, self.orders, self._settings.kappa)

    def _default_start(self) -> Floats:
        """Zeros and least squares. Also sets the scales of the search."""
        start, scales = np.zeros(self.free.size), np.ones(self.free.size)
        if len(self._data) > 1:
            coefficients, errors = starting_regression(self._data, self.orders)
            start[self.orders.count :], scales[self.orders.count :] = coefficients, 10 * errors
        parscale = self._settings.parscale
        self._control = replace(
            self._settings.control, parscale=scales[self.free] if parscale is None else parscale
        )
        return start

    def _apply_init(self, start: Floats) -> Floats:
        init = self._settings.init
        if init is None:
            return start
        if init.size != start.size:
            raise NumericsError("'init' is of the wrong length")
        start = np.where(np.isnan(init), start, init)
        if self.method != "ML":
            return start
        self._require_stationary(start, "")
        # R 4.2 releases these values here and once more before the search. Its results follow.
        return self._stationarity.release(start) if self._stationarity else start

    def _require_stationary(self, coefficients: Floats, origin: str) -> None:
        for block, kind in zip(self.orders.blocks[::2], ("", "seasonal ")):
            if not roots_outside(lag_polynomial(-coefficients[block])):
                raise NumericsError(f"non-stationary {kind}AR part{origin}")

    def _maximize_likelihood(self, start: Floats) -> None:
        if self.method == "CSS-ML":
            start = self._conditional_start(start)
        self._conditioned = 0
        if self._stationarity:
            start = self._invertible(self._stationarity.release(start), np.ones_like(self.free))
        self._minimize(self._exact, start)
        if not self._stationarity:
            return
        inverted = self._invertible(self._point, self.free)
        if (inverted != self._point).any():
            self._point = inverted
            self.value = self._objective.value(inverted[self.free])
            self._control = bfgs.Control(parscale=self._control.parscale)

    def _conditional_start(self, start: Floats) -> Floats:
        if self.free.any():
            squares = ConditionalSquares(self._data, self.orders, self._conditioned)
            objective = self._objective_of(squares, None)
            found, _, code = self._settings.minimizer(objective, start[self.free], self._control)
            if code == 0:
                start[self.free] = found
        self._require_stationary(start, " from CSS")
        return start

    def _invertible(self, point: Floats, movable: Bools) -> Floats:
        point = point.copy()
        for block in self.orders.blocks[1::2]:
            if block.stop > block.start and movable[block].all():
                point[block] = invertible_ma(point[block])
        return point

    def _objective_of(self, criterion: Criterion, transform: Stationarity | None) -> bfgs.Objective:
        free, fixed, all_free = self.free, self._fixed, self.free.all()

        def batch(points: Floats) -> Floats:
            if not all_free:
                full = np.tile(fixed, (len(points), 1))
                full[:, free] = points
                points = full
            return criterion(transform.constrain(points) if transform else points)

        return bfgs.Objective(
            lambda point: float(batch(point[None, :])[0]),
            batch=batch,
            lookahead=criterion.lookahead,
        )

    def _minimize(self, criterion: Criterion, start: Floats) -> None:
        self._objective = self._objective_of(criterion, self._stationarity)
        found, self._code = start[self.free], 0
        if found.size:
            minimizer = self._settings.minimizer
            found, self.value, self._code = minimizer(self._objective, found, self._control)
        else:
            self.value = self._objective.value(found)
        self._point[self.free] = found

    @property
    def loglik(self) -> float:
        return -0.5 * self.used * (2 * self.value + 1 + math.log(2 * math.pi))

    @property
    def point(self) -> Floats:
        """The coefficients, with those of the regression still on the rotated regressors."""
        return self._stationarity.constrain(self._point) if self._stationarity else self._point

    @cached_property
    def covariance(self) -> Floats:
        """The covariance matrix of the free coefficients, from the numerical Hessian."""
        if not self.free.any():
            return np.zeros((0, 0))
        among_free = np.ix_(self.free, self.free)
        information = bfgs.hessian(self._objective, self._point[self.free], self._control)
        jacobian = self._unrotation().T
        if self._stationarity:
            jacobian = self._stationarity.jacobian(self._point) @ jacobian
        return jacobian[among_free].T @ solve(information * self.used, jacobian[among_free])

    def _unrotation(self) -> Floats:
        """The matrix that takes `point` to coefficients on the original regressors."""
        matrix = np.eye(self.free.size)
        if self._rotation is not None:
            matrix[self.orders.count :, self.orders.count :] = self._rotation
        return matrix

    @property
    def aic(self) -> float:
        if self.method == "CSS":
            return math.nan
        return -2 * self.loglik + 2 * int(self.free.sum()) + 2

    def finish(self) -> ArimaFit:
        """Add the covariance matrix, the residuals and the final state."""
        with np.errstate(all="ignore"):
            covariance, point = self.covariance, self.point
            filtered = self._exact.filter(point)
            residuals, sigma2 = filtered.residuals, filtered.squares / self.used
            if self.method == "CSS":
                residuals, sigma2 = self._squares.residuals(point)
        if self._code > 0:
            warn(f"possible convergence problem: optim gave code = {self._code}")
        return ArimaFit(
            orders=self.orders,
            method=self.method,
            coefficients=point if self._rotation is None else self._unrotation() @ point,
            free=self.free,
            covariance=covariance,
            sigma2=sigma2,
            loglik=self.loglik,
            aic=self.aic,
            residuals=residuals,
            used=self.used,
            conditioned=self._conditioned,
            code=self._code,
            state=filtered.state,
        )


def check_size(orders: Orders, length: int) -> None:
    """Refuse absurd orders before anything of their size is built."""
    if orders.lost >= length:
        raise NumericsError("too few non-missing observations")
    if max(orders.ar_degree, orders.ma_degree + 1) > MAX_LAG:
        raise NumericsError(f"maximum supported lag is {MAX_LAG}")
    if orders.lost > MAX_DIFFERENCING:
        raise NumericsError(f"maximum supported lag of differencing is {MAX_DIFFERENCING}")


def given_values(fixed: Floats | None, count: int) -> Floats:
    """The fixed coefficients, with NaN for the free ones."""
    if fixed is None:
        return np.full(count, np.nan)
    if fixed.size != count:
        raise NumericsError("wrong length for 'fixed'")
    return fixed
