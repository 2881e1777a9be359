"""The model y_t = A_1 y_(t−1) + … + A_p y_(t−p) + C d_t + u_t (Lütkepohl, chapters 2 to 4)."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rlike.numerics.arrays import Bools, Floats, Ints
from rlike.numerics.errors import NumericsError
from rlike.numerics.least_squares import least_squares
from rlike.numerics.linear_filter import lag_matrix

_LONGEST_SEASON = 400


def seasonal_dummies(times: Ints, period: int) -> Floats:
    """Centred indicators of all seasons but the last; time 0 is in the first season."""
    if not 2 <= period <= _LONGEST_SEASON:
        raise NumericsError(f"'season' must be from 2 to {_LONGEST_SEASON}")
    return np.equal.outer(times % period, np.arange(period - 1)) - 1 / period


def past_values(y: Floats, order: int) -> Floats:
    """For each time after the first `order`, the rows y_(t−1) … y_(t−order) side by side."""
    if not 0 < order < len(y):
        raise NumericsError("wrong embedding dimension")
    return lag_matrix(y[:-1], order)


def cholesky(covariance: Floats) -> Floats:
    """The lower triangular factor."""
    try:
        return np.linalg.cholesky(covariance).astype(float)
    except np.linalg.LinAlgError:
        raise NumericsError("the covariance matrix of the residuals is singular") from None


@dataclass(frozen=True)
class Var:
    """A fitted model. `terms` holds d_t for every time, and `coefficients` is (A_1 … A_p, C).

    The residual covariance divides by the sample size less `spent`.
    """

    y: Floats
    terms: Floats
    order: int
    coefficients: Floats
    spent: int

    @property
    def dimension(self) -> int:
        return self.y.shape[1]

    @property
    def size(self) -> int:
        """The number of observations explained."""
        return len(self.y) - self.order

    @property
    def lag_coefficients(self) -> Floats:
        return self.coefficients[:, : self.dimension * self.order]

    @cached_property
    def regressors(self) -> Floats:
        return np.hstack([past_values(self.y, self.order), self.terms[self.order :]])

    @cached_property
    def residuals(self) -> Floats:
        return self.y[self.order :] - self.regressors @ self.coefficients.T

    @property
    def covariance(self) -> Floats:
        return self.residuals.T @ self.residuals / (self.size - self.spent)

    def log_likelihood(self) -> float:
        spread = np.linalg.slogdet(2 * np.pi * self.residuals.T @ self.residuals / self.size)[1]
        return -self.size * float(spread + self.dimension) / 2

    def companion(self) -> Floats:
        """The matrix of the VAR(1) form; the model is stable if its eigenvalues are inside 1."""
        matrix = np.eye(self.dimension * self.order, k=-self.dimension)
        matrix[: self.dimension] = self.lag_coefficients
        return matrix

    def propagate(self, start: Floats, inputs: Floats) -> Floats:
        """Run on from the p rows `start`. `inputs` is indexed by time, path and series."""
        state = np.tile(start[::-1].ravel(), (inputs.shape[1], 1))
        result = np.empty_like(inputs)
        for t, push in enumerate(inputs):
            result[t] = state @ self.lag_coefficients.T + push
            state = np.hstack([result[t], state[:, : -self.dimension]])
        return result

    def _deterministic(self, terms: Floats) -> Floats:
        return (terms @ self.coefficients[:, self.dimension * self.order :].T)[:, None, :]

    def forecast(self, future_terms: Floats) -> Floats:
        """A row of forecasts for each row of future d_t."""
        return self.propagate(self.y[-self.order :], self._deterministic(future_terms))[:, 0]

    def responses(self, steps: int, *, orthogonal: bool) -> Floats:
        """Entry [h, i, j] is the response of series i, h periods after a shock to series j."""
        impact = cholesky(self.covariance) if orthogonal else np.eye(self.dimension)
        shocks = np.zeros((steps + 1, self.dimension, self.dimension))
        shocks[0] = impact.T
        return self.propagate(np.zeros((self.order, self.dimension)), shocks).transpose(0, 2, 1)

    def forecast_variances(self, steps: int, covariance: Floats) -> Floats:
        """A row for each lead, given the covariance of the shocks."""
        weights = self.responses(steps - 1, orthogonal=False)
        return np.cumsum(np.einsum("hij,jk,hik->hi", weights, covariance, weights), axis=0)

    def variance_contributions(self, steps: int) -> Floats:
        """Entry [h, i, j] is what orthogonal shock j adds to series i's variance at lead h + 1."""
        return np.cumsum(np.square(self.responses(steps - 1, orthogonal=True)), axis=0)

    def bootstrap(self, draws: Ints, statistic: Callable[[Floats], Floats]) -> Floats:
        """The statistic on series rebuilt from centred residuals, one for each row of `draws`."""
        shocks = (self.residuals - self.residuals.mean(axis=0))[draws.T]
        start = self.y[: self.order]
        paths = self.propagate(start, self._deterministic(self.terms[self.order :]) + shocks)
        return np.array([statistic(np.vstack([start, path])) for path in paths.swapaxes(0, 1)])


def fit_var(y: Floats, terms: Floats, order: int) -> Var:
    """Least squares, equation by equation."""
    regressors = np.hstack([past_values(y, order), terms[order:]])
    coefficients = least_squares(regressors, y[order:]).coefficients.T
    return Var(y, terms, order, coefficients, regressors.shape[1])


@np.errstate(all="ignore")
def order_criteria(y: Floats, terms: Floats, max_order: int) -> Floats:
    """Rows of AIC, Hannan-Quinn, Schwarz and FPE for orders 1 … `max_order`, on a common sample."""
    past, current = past_values(y, max_order), y[max_order:]
    size, dimension = current.shape
    counts = np.arange(1, max_order + 1) * dimension + terms.shape[1]
    determinants = np.empty(max_order)
    for index in range(max_order):
        regressors = np.hstack([past[:, : (index + 1) * dimension], terms[max_order:]])
        errors = least_squares(regressors, current).residuals
        determinants[index] = np.linalg.det(errors.T @ errors / size)
    penalties = np.array([2, 2 * np.log(np.log(size)), np.log(size)]) / size
    prediction_error = ((size + counts) / (size - counts)) ** dimension * determinants
    return np.vstack(
        [np.log(determinants) + np.outer(penalties, counts * dimension), prediction_error]
    )


def significant_regressors(regressors: Floats, response: Floats, threshold: float) -> Bools:
    """Drop the regressor with the least |t| until all that are left reach the threshold."""
    kept = np.ones(regressors.shape[1], dtype=bool)
    while kept.any():
        fit = least_squares(regressors[:, kept], response)
        ratios = np.nan_to_num(np.abs(fit.coefficients / fit.standard_errors()))
        if ratios.min() >= threshold:
            break
        kept[np.flatnonzero(kept)[ratios.argmin()]] = False
    return kept
