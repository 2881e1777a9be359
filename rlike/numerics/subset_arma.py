"""ARMA models with chosen lags, fitted by conditional least squares.

The model is x_t = c + Σ a_i x_(t−i) + Σ b_j e_(t−j) + e_t, with errors of zero up to the largest
lag. Coefficients are ordered AR, MA, intercept. Starting values follow Hannan and Rissanen (1982).
"""

import math
from dataclasses import dataclass

import numpy as np

from rlike.numerics.arrays import Floats
from rlike.numerics.errors import NumericsError, warn
from rlike.numerics.least_squares import householder_qr, least_squares
from rlike.numerics.linear_filter import recursive_filter


@dataclass(frozen=True)
class SubsetArma:
    """A series and the terms of its model. Minimise `sum_of_squares` to fit it."""

    x: Floats
    ar_lags: tuple[int, ...]
    ma_lags: tuple[int, ...]
    intercept: bool = True

    def __post_init__(self) -> None:
        if not all(1 <= lag < self.x.size for lag in self.ar_lags + self.ma_lags):
            raise NumericsError("invalid lag")

    @property
    def size(self) -> int:
        """The number of coefficients."""
        return len(self.ar_lags) + len(self.ma_lags) + self.intercept

    @property
    def reach(self) -> int:
        """The largest lag."""
        return max(self.ar_lags + self.ma_lags, default=0)

    def errors(self, coefficients: Floats) -> Floats:
        """The errors after the first `reach` observations."""
        explained = np.full(self.x.size - self.reach, coefficients[-1] if self.intercept else 0.0)
        for weight, past in zip(coefficients, _lagged(self.x, self.ar_lags, self.reach)):
            explained += weight * past
        feedback = np.zeros(max(self.ma_lags, default=0))
        for weight, lag in zip(coefficients[len(self.ar_lags) :], self.ma_lags):
            feedback[lag - 1] = -weight
        return recursive_filter(self.x[self.reach :] - explained, feedback)

    def sum_of_squares(self, coefficients: Floats) -> float:
        with np.errstate(all="ignore"):
            return float(np.square(self.errors(coefficients)).sum())

    def starting_values(self) -> Floats:
        """Regress on past values and on the past errors of a long autoregression."""
        if not self.reach:
            return np.zeros(1)
        order = round(1.1 * math.log(self.x.size))
        x = self.x[order:]
        if x.size <= max(self.reach, order):
            raise NumericsError("the series is too short for a model of this order")
        long_lags = _lagged(self.x, tuple(range(1, order + 1)), order)
        errors = least_squares(self._design(long_lags), x).residuals
        terms = _lagged(x, self.ar_lags, self.reach) + _lagged(errors, self.ma_lags, self.reach)
        estimates = least_squares(self._design(terms), x[self.reach :]).coefficients
        return np.roll(estimates, -int(self.intercept))

    def _design(self, columns: list[Floats]) -> Floats:
        return np.column_stack([np.ones((columns[0].size, int(self.intercept))), *columns])

    def covariance(self, minimum: float, hessian: Floats, tolerance: float = 1e-7) -> Floats:
        """The covariance of the estimates, from the sum of squares and its Hessian there."""
        if householder_qr(hessian, tolerance).rank < self.size:
            warn("singular Hessian")
            return np.full_like(hessian, np.nan)
        covariance = 2 * minimum / self.x.size * np.linalg.inv(hessian)
        if (np.diag(covariance) < 0).any():
            warn("Hessian negative-semidefinite")
        return covariance


def _lagged(x: Floats, lags: tuple[int, ...], first: int) -> list[Floats]:
    return [x[first - lag : x.size - lag] for lag in lags]
