"""ARIMA models with transfer functions and innovational outliers (Box and Tiao 1975, JASA 70).

Coefficients come in the order: ARMA, regression, then the denominator and the numerator of each
transfer function. The search follows that of TSA's `arimax`, so as to stop where it stops.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from rlike.numerics import bfgs
from rlike.numerics.arima.fit import ArimaFit, Settings, fit_arima
from rlike.numerics.arima.likelihood import ConditionalSquares, exact_likelihood
from rlike.numerics.arima.orders import Orders, Stationarity
from rlike.numerics.arima.regression import decorrelating_rotation
from rlike.numerics.arma import invertible_ma, lag_polynomial, recursive_filter, roots_outside
from rlike.numerics.arrays import Bools, Floats
from rlike.numerics.errors import NumericsError, warn
from rlike.numerics.lapack import solve
from rlike.numerics.least_squares import LeastSquaresFit, least_squares
from rlike.numerics.linear_filter import convolution_filter

_GAUSSIAN_CONSTANT = 1 + math.log(2 * math.pi)


@dataclass(frozen=True)
class Transfer:
    """An input that acts through a ratio of lag polynomials, of degrees `ma` over `ar`."""

    values: Floats
    ar: int
    ma: int

    @property
    def count(self) -> int:
        """The number of coefficients."""
        return self.ar + self.ma + 1

    def effect(self, coefficients: Floats) -> Floats:
        """The response to the input; NaN at the first `ma` times."""
        decayed = recursive_filter(self.values, coefficients[: self.ar])
        return convolution_filter(decayed, coefficients[self.ar :], sides=1)


@dataclass(frozen=True)
class InterventionModel:
    """The data and the form of the model. `innovational` marks regressors that enter as shocks."""

    series: Floats
    orders: Orders
    regressors: Floats
    innovational: Bools
    transfers: Sequence[Transfer] = ()
    has_mean: bool = False

    @property
    def regression(self) -> slice:
        """Where the regression coefficients lie."""
        return slice(self.orders.count, self.orders.count + self.regressors.shape[1])

    def noise(self, coefficients: Floats) -> Floats:
        """The series less all effects: an ARIMA process, if the model holds."""
        weights, shocks = coefficients[self.regression], self.innovational
        noise = self.series - self.regressors[:, ~shocks] @ weights[~shocks]
        if shocks.any():
            phi, theta = self.orders.expand(coefficients)
            ar = np.convolve(lag_polynomial(-phi), self.orders.differencing())
            response = recursive_filter(self.regressors[:, shocks] @ weights[shocks], -ar[1:])
            noise -= np.convolve(response, lag_polynomial(theta))[: len(noise)]
        first = self.regression.stop
        for transfer in self.transfers:
            noise -= transfer.effect(coefficients[first : first + transfer.count])
            first += transfer.count
        return noise


def fit_intervention(model: InterventionModel, settings: Settings) -> ArimaFit:
    """Estimate all the coefficients together. As in TSA, the AIC does not count σ²."""
    with np.errstate(all="ignore"):
        return _Estimation(model, settings).fit()


def _regress(design: Floats, y: Floats) -> LeastSquaresFit:
    complete = ~(np.isnan(design).any(axis=1) | np.isnan(y))
    return least_squares(design[complete], y[complete])


class _Estimation:
    def __init__(self, model: InterventionModel, settings: Settings) -> None:
        self._settings, self._orders = settings, model.orders
        count = model.regression.stop + sum(transfer.count for transfer in model.transfers)
        self._fixed = np.full(count, np.nan) if settings.fixed is None else settings.fixed
        if len(self._fixed) != count:
            raise NumericsError("wrong length for 'fixed'")
        self._free = np.isnan(self._fixed)
        self._transform = self._choose_transform()
        self._unrotate = np.eye(count)
        if model.regressors.shape[1] > 1 and self._free[model.regression].all():
            rotation = decorrelating_rotation(model.regressors)
            self._unrotate[model.regression, model.regression] = rotation
            model = replace(model, regressors=model.regressors @ rotation)
        self._model = model
        complete = ~np.isnan(model.series + model.regressors.sum(axis=1))
        self._used = int(complete.sum()) - model.orders.lost
        if self._used <= 0:
            raise NumericsError("too few non-missing observations")
        self._method = (
            "ML" if settings.method == "CSS-ML" and not complete.all() else settings.method
        )
        self._start, scales = self._default_start()
        parscale = scales[self._free] if settings.parscale is None else settings.parscale
        self._control = replace(settings.control, parscale=parscale)

    def _choose_transform(self) -> Stationarity:
        """Without a transform, this one has no blocks to act on."""
        self._transforming = self._settings.transform and bool(self._free.any())
        if self._transforming and not all(self._free[b].all() for b in self._orders.blocks[::2]):
            warn("some AR parameters were fixed: setting transform.pars = FALSE")
            self._transforming = False
        return Stationarity(self._orders if self._transforming else Orders())

    def _default_start(self) -> tuple[Floats, Floats]:
        """Starting values and scales, from regressions on the undifferenced series."""
        model, ones = self._model, np.ones(len(self._model.series))
        start, scales = np.zeros(len(self._free)), np.ones(model.regression.stop)
        if count := model.regressors.shape[1]:
            design = (
                model.regressors if model.has_mean else np.column_stack((ones, model.regressors))
            )
            fit = _regress(design, model.series)
            start[model.regression] = fit.coefficients[-count:]
            scales[model.regression] = 10 * fit.standard_errors()[-count:]
        for transfer in model.transfers:
            fit = _regress(np.column_stack((ones, transfer.values)), model.series)
            scales = np.append(scales, np.full(transfer.count, 10 * fit.standard_errors()[1]))
        return start, scales

    def _whole(self, free: Floats) -> Floats:
        point = self._fixed.copy()
        point[self._free] = free
        return point

    def _noise_and_arma(self, free: Floats) -> tuple[Floats, Floats]:
        coefficients = self._transform.constrain(self._whole(free))
        return self._model.noise(coefficients)[None], coefficients[None, : self._orders.count]

    def _conditional(self, free: Floats) -> float:
        noise, arma = self._noise_and_arma(free)
        skipped = self._orders.lost + self._orders.ar_degree
        return float(ConditionalSquares(noise, self._orders, skipped)(arma)[0])

    def _exact(self, free: Floats) -> float:
        noise, arma = self._noise_and_arma(free)
        terms = np.count_nonzero(~np.isnan(noise)) - self._orders.lost
        value = exact_likelihood(noise, self._orders, self._settings.kappa)(arma)[0]
        return float(terms / self._used * (value + _GAUSSIAN_CONSTANT / 2) - _GAUSSIAN_CONSTANT / 2)

    def _minimize(self, criterion: Callable[[Floats], float], start: Floats) -> tuple[Floats, int]:
        if not self._free.any():
            return self._fixed, 0
        objective = bfgs.Objective(criterion)
        found, _, code = self._settings.minimizer(objective, start[self._free], self._control)
        return self._whole(found), code

    def _require_stationary(self, coefficients: Floats, origin: str) -> None:
        for block, kind in zip(self._orders.blocks[::2], ("", "seasonal ")):
            if not roots_outside(lag_polynomial(-coefficients[block])):
                raise NumericsError(f"non-stationary {kind}AR part{origin}")

    def _invertible(self, point: Floats) -> Floats:
        point = point.copy()
        for block in self._orders.blocks[1::2]:
            if self._transforming and block.stop > block.start and self._free[block].all():
                point[block] = invertible_ma(point[block])
        return point

    def _search(self) -> tuple[Floats, int]:
        start, init = self._start, self._settings.init
        if init is not None:
            if len(init) != len(start):
                raise NumericsError("'init' is of the wrong length")
            start = np.where(np.isnan(init), start, init)
            if self._method == "ML":
                self._require_stationary(start, "")
                start = self._transform.release(start)
        if self._method == "CSS":
            return self._minimize(self._conditional, start)
        if self._method == "CSS-ML":
            found, code = self._minimize(self._conditional, start)
            if code == 0:
                start = np.where(self._free, self._transform.constrain(found), start)
            self._require_stationary(start, " from CSS")
        found, code = self._minimize(self._exact, self._invertible(self._transform.release(start)))
        return self._invertible(found), code

    def _covariance(self, criterion: Callable[[Floats], float], point: Floats) -> Floats:
        if not self._free.any():
            return np.zeros((0, 0))
        information = bfgs.hessian(bfgs.Objective(criterion), point[self._free], self._control)
        step, constrain = 1e-6 * np.eye(len(point)), self._transform.constrain
        jacobian = (constrain(point + step) - constrain(point - step)) / 2e-6
        jacobian = (jacobian @ self._unrotate.T)[np.ix_(self._free, self._free)]
        return jacobian.T @ solve(information * self._used, jacobian)

    def fit(self) -> ArimaFit:
        point, code = self._search()
        if code > 0:
            warn(f"possible convergence problem: optim gave code={code}")
        conditional = self._method == "CSS"
        criterion = self._conditional if conditional else self._exact
        noise, arma = self._noise_and_arma(point[self._free])
        settled = Settings("CSS" if conditional else "ML", arma[0], kappa=self._settings.kappa)
        deviance = self._used * (2 * criterion(point[self._free]) + _GAUSSIAN_CONSTANT)
        return replace(
            fit_arima(noise[0], self._orders, settings=settled),
            coefficients=self._unrotate @ self._transform.constrain(point),
            free=self._free,
            covariance=self._covariance(criterion, point),
            loglik=-deviance / 2,
            aic=math.nan if conditional else deviance + 2 * int(self._free.sum()),
            code=code,
        )
