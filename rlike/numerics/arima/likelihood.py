"""The two criteria that an ARIMA fit minimises, for many coefficient vectors at a time.

A vector holds the ARMA coefficients and then the regression coefficients. The data come as rows:
the series first, then each regressor.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np

from rlike.numerics.arima.banded import BandedCovariance, difference_from_zero, equal_runs
from rlike.numerics.arima.gaps import GapIntegrator
from rlike.numerics.arima.orders import Orders, expansion
from rlike.numerics.arima.state import (
    StateSpace,
    kalman_filter,
    state_from_factor,
    state_space,
    unstarted,
)
from rlike.numerics.arrays import Bools, Floats
from rlike.numerics.lapack import dtbsv

# An innovation with this relative variance or more counts as part of the diffuse start.
DIFFUSE_VARIANCE = 1e4
_DIFFUSE_DEVIATION = DIFFUSE_VARIANCE**0.5
# Batches are cut so that no working array has many more entries than this.
_BATCH_ENTRIES = 1 << 17


@dataclass(frozen=True)
class Filtered:
    """The data seen through one model. `squares` sums the residuals that count."""

    residuals: Floats
    squares: float
    state: StateSpace


class Criterion(ABC):
    """A function of the coefficients, evaluated for each row of a matrix."""

    # How many steps of a line search to try at once: more where a call is mostly overhead.
    lookahead = 1

    def __init__(self, data: Floats, orders: Orders) -> None:
        self.data, self.orders = data, orders
        self._expand = expansion(orders)
        degree = max(orders.ar_degree, orders.ma_degree) + 1
        entries = max(data.shape[1] * self._expand.ar_lags.size, degree * degree)
        self._batch = max(1, _BATCH_ENTRIES // entries)

    def __call__(self, coefficients: Floats) -> Floats:
        if len(coefficients) <= self._batch:
            return self._evaluate(coefficients)
        starts = range(0, len(coefficients), self._batch)
        return np.concatenate([self._evaluate(coefficients[i : i + self._batch]) for i in starts])

    @abstractmethod
    def _evaluate(self, coefficients: Floats) -> Floats: ...

    def errors(self, coefficients: Floats) -> Floats:
        """The series less its regression, for one vector."""
        return self.data[0] - coefficients[self.orders.count :] @ self.data[1:]


class _ArFilter:
    """Takes the regression from differenced data and applies φ(B) from position `head` on."""

    def __init__(self, rows: Floats, orders: Orders, head: int) -> None:
        self._rows, self._count, self._head = rows, orders.count, head
        self._lags = expansion(orders).ar_lags
        self._windows = np.arange(head, rows.shape[1]) - self._lags[:, None]
        self._lagged = rows[0].take(self._windows) if len(rows) == 1 else None

    def __call__(self, coefficients: Floats, ar: Floats) -> Floats:
        weights = ar.take(self._lags, axis=1)
        if self._lagged is not None:
            z = np.empty((len(ar), self._rows.shape[1]))
            z[:, : self._head] = self._rows[0, : self._head]
            z[:, self._head :] = weights.dot(self._lagged)
            return z
        z = self._rows[0] - coefficients[:, self._count :].dot(self._rows[1:])
        if self._lags.size > 1:
            z[:, self._head :] = (weights[:, None, :] @ z.take(self._windows, axis=1))[:, 0]
        return z


class ConditionalSquares(Criterion):
    """Half the log of the mean squared residual, with zero shocks in the first `skipped` places."""

    def __init__(self, data: Floats, orders: Orders, skipped: int) -> None:
        super().__init__(data, orders)
        self._skipped = min(skipped, data.shape[1])
        self._head = max(self._skipped - orders.lost, 0)
        rows = orders.difference(data)
        gaps = np.isnan(rows).sum(axis=0) > 0
        self._filter = _ArFilter(np.where(gaps, 0, rows), orders, self._head)
        self._lost = self._spoiled(gaps) if gaps.any() else None
        length = data.shape[1] - self._skipped
        self._terms = length - (0 if self._lost is None else int(self._lost.sum()))
        self._band = np.empty((length, orders.ma_degree + 1))
        self.lookahead = 3 if self._band.size < 10_000 else 1

    def _spoiled(self, gaps: Bools) -> Bools:
        """The residuals that depend on a missing value. With an MA part, all later ones do."""
        window = np.ones(self.orders.ar_degree + 1)
        spoiled = np.convolve(gaps, window)[self._head : gaps.size] > 0
        return np.maximum.accumulate(spoiled) if self.orders.ma_degree else spoiled

    def _shocks(self, coefficients: Floats) -> Floats:
        ar, ma = self._expand(coefficients)
        shocks = self._filter(coefficients, ar)[:, self._head :]
        q, band = self.orders.ma_degree, self._band
        if q and band.size:
            storage = band.T
            for row, polynomial in zip(shocks, ma):
                band[:] = polynomial
                dtbsv(q, storage, row, 1, 0, 1, 0, 1, 1)
        if self._lost is not None:
            shocks[:, self._lost] = 0
        return shocks

    def _evaluate(self, coefficients: Floats) -> Floats:
        shocks = self._shocks(coefficients)
        return 0.5 * np.log(np.vecdot(shocks, shocks) / self._terms)

    def residuals(self, coefficients: Floats) -> tuple[Floats, float]:
        """The residual series and its mean square."""
        shocks = self._shocks(coefficients[None, :])[0]
        variance = float(shocks.dot(shocks) / self._terms)
        if self._lost is not None:
            shocks[self._lost] = np.nan
        return np.concatenate([np.zeros(self._skipped), shocks]), variance


class KalmanLikelihood(Criterion):
    """The exact criterion ½ (log σ² + the mean log variance), by the Kalman filter.

    This is the plain definition, and it copes with any pattern of gaps. It is also slow.
    """

    def __init__(self, data: Floats, orders: Orders, kappa: float) -> None:
        super().__init__(data, orders)
        self._kappa = kappa
        self._differencing = orders.differencing()
        self._delta = 0.0 - self._differencing[1:]

    def _run(
        self, coefficients: Floats, length: int | None = None
    ) -> tuple[Floats, Floats, StateSpace]:
        model = state_space(*self.orders.expand(coefficients), self._delta, self._kappa)
        return kalman_filter(model, self.errors(coefficients)[:length])

    def _evaluate(self, coefficients: Floats) -> Floats:
        runs = (self._run(row)[:2] for row in coefficients)
        return _concentrated(*np.array([_sums(e, f, f < DIFFUSE_VARIANCE) for e, f in runs]).T)

    def filter(self, coefficients: Floats) -> Filtered:
        """The residuals and the final state for one vector."""
        errors, variances, state = self._run(coefficients)
        squares = _sums(errors, variances, variances < DIFFUSE_VARIANCE)[0]
        return Filtered(errors / np.sqrt(variances), squares, state)

    def diffuse_length(self) -> int:
        """How many values it takes before white noise leaves the diffuse start for good."""
        if not self.orders.lost:
            return 0
        model = state_space(np.zeros(0), np.zeros(0), self._delta, self._kappa)
        diffuse = kalman_filter(model, self.data.sum(axis=0))[1] >= DIFFUSE_VARIANCE
        return int(np.flatnonzero(diffuse).max(initial=-1)) + 1


def _sums(errors: Floats, variances: Floats, chosen: Bools) -> tuple[float, float, float]:
    """The sum of squares, the sum of log standard deviations and the number of chosen terms."""
    errors, variances = errors[chosen], variances[chosen]
    return float((errors * errors / variances).sum()), np.log(variances).sum() / 2, errors.size


def _concentrated(squares: Floats, log_deviations: Floats, terms: Floats | int) -> Floats:
    return 0.5 * np.log(squares / terms) + log_deviations / terms


class BandedLikelihood(KalmanLikelihood):
    """The exact criterion for a series without gaps."""

    def __init__(self, data: Floats, orders: Orders, kappa: float) -> None:
        super().__init__(data, orders, kappa)
        self._covariance = BandedCovariance(
            orders.ar_degree, orders.ma_degree, self._differencing, data.shape[1], kappa
        )
        self._rows = difference_from_zero(self._complete_data(), self._differencing)
        self._filter = _ArFilter(self._rows, orders, self._covariance.head)

    def _complete_data(self) -> Floats:
        return self.data

    def _evaluate(self, coefficients: Floats) -> Floats:
        ar, ma = self._expand(coefficients)
        z = self._filter(coefficients, ar)
        covariance = self._covariance
        pivots = np.empty((len(z), covariance.size))
        runs = self._sharing_a_factor(coefficients)
        if len(runs) < len(z):
            ar, ma = (part[[first for first, _ in runs]] for part in (ar, ma))
        for (first, last), band in zip(runs, covariance.bands(ar, ma)):
            pivots[first:last] = band[:, 0] if covariance.factorise(band) else np.nan
            for row in range(first, last):
                covariance.whiten(band, z[row])
        counted = pivots < _DIFFUSE_DEVIATION
        z[:, : covariance.size] *= counted
        terms = np.add.reduce(counted, 1, initial=covariance.n - covariance.size)
        return _concentrated(np.vecdot(z, z), np.vecdot(np.log(pivots), counted), terms)

    def _sharing_a_factor(self, coefficients: Floats) -> list[tuple[int, int]]:
        """Neighbouring vectors that differ only in the regression have the same covariance."""
        if len(self.data) > 1:
            return equal_runs(coefficients[:, : self.orders.count])
        return [(row, row + 1) for row in range(len(coefficients))]

    def filter(self, coefficients: Floats) -> Filtered:
        covariance, q = self._covariance, self.orders.ma_degree
        ar, ma = self._expand(coefficients[None, :])
        factor = next(covariance.factors(ar, ma))
        if factor is None or covariance.n <= covariance.head + q + 1:
            return super().filter(coefficients)
        z = self._filter(coefficients[None, :], ar)[0]
        covariance.whiten(factor, z)
        counted = np.delete(z, np.flatnonzero(factor[:, 0] ** 2 >= DIFFUSE_VARIANCE))
        errors = self.errors(coefficients)
        state = state_from_factor(
            unstarted(0.0 - ar[0, 1:], ma[0, 1:], self._delta),
            errors,
            difference_from_zero(errors, self._differencing),
            z,
            factor[-q - 1 :] if q else np.ones((1, 1)),
        )
        return Filtered(z, float(counted.dot(counted)), state)


class GappedLikelihood(BandedLikelihood):
    """The exact criterion for a series with gaps.

    Integrating the missing values out gives the density of all that was observed. The terms of
    the diffuse start are then taken from it.
    """

    def __init__(self, data: Floats, orders: Orders, kappa: float) -> None:
        self._gaps = np.flatnonzero(np.isnan(data).any(axis=0))
        super().__init__(data, orders, kappa)
        self._integrator = GapIntegrator(self._covariance, self._differencing, self._gaps)
        self._start = self.diffuse_length()

    def _complete_data(self) -> Floats:
        """Any values would do in the gaps; nearby ones keep the sums free of cancellation."""
        times = np.arange(self.data.shape[1])
        seen = np.delete(times, self._gaps)
        return np.array([np.interp(times, seen, row[seen]) for row in self.data])

    def _evaluate(self, coefficients: Floats) -> Floats:
        ar, ma = self._expand(coefficients)
        z = self._filter(coefficients, ar)
        covariance = self._covariance
        sums = np.full((len(z), 3), np.nan)
        for i, band in enumerate(covariance.bands(ar, ma)):
            observed = self._integrator(band, ar[i], z[i])
            if covariance.factorise(band):
                covariance.whiten(band, z[i])
                sums[i] = *observed, covariance.n - self._gaps.size
                sums[i] -= self._diffuse_sums(coefficients[i], z[i], band[:, 0])
        return _concentrated(*sums.T)

    def _diffuse_sums(
        self, coefficients: Floats, residuals: Floats, pivots: Floats
    ) -> tuple[float, float, float]:
        first_gap = self._gaps[0]
        if first_gap >= max(self._start, 1):
            pivots = pivots[:first_gap]
            errors, variances = residuals[: pivots.size] * pivots, pivots**2
        else:
            errors, variances, _ = self._run(coefficients, max(self._start, first_gap + 1))
        return _sums(errors, variances, variances >= DIFFUSE_VARIANCE)

    def filter(self, coefficients: Floats) -> Filtered:
        return KalmanLikelihood.filter(self, coefficients)


def exact_likelihood(data: Floats, orders: Orders, kappa: float) -> BandedLikelihood:
    """The form of the exact criterion that suits the data."""
    return (GappedLikelihood if np.isnan(data).any() else BandedLikelihood)(data, orders, kappa)
