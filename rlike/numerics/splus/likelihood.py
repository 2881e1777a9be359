"""The S-PLUS likelihood: conditional on the start for the AR part, exact for the MA part.

The AR and differencing polynomials turn x, and each regressor, into a shorter series that follows a
pure moving average. Its banded covariance is factored exactly, and the regression is fitted by
generalised least squares.
"""

import math
from dataclasses import dataclass

import numpy as np

from rlike.numerics.arima.banded import BandedCovariance
from rlike.numerics.arrays import Floats
from rlike.numerics.errors import NumericsError
from rlike.numerics.splus.model import Model


@dataclass(frozen=True)
class Evaluation:
    """A model's one-step errors: `standardised` all have variance σ², `errors` σ² · `scales`²."""

    standardised: Floats
    scales: Floats
    regression: Floats
    whitened_regressors: Floats

    @property
    def size(self) -> int:
        return self.standardised.size

    @property
    def errors(self) -> Floats:
        return self.standardised * self.scales

    @property
    def sigma2(self) -> float:
        return float(self.standardised @ self.standardised) / self.size

    @property
    def deviance(self) -> float:
        """−2 log L."""
        with np.errstate(divide="ignore"):
            spread = np.log(2 * math.pi * self.sigma2)
        return float(self.size * (spread + 1) + 2 * np.log(self.scales).sum())

    def weighted(self) -> Floats:
        """Errors whose sum of squares is least where the likelihood is greatest."""
        return self.standardised * np.exp(np.log(self.scales).mean())

    def regression_covariance(self) -> Floats:
        return self.sigma2 * np.linalg.pinv(self.whitened_regressors @ self.whitened_regressors.T)


def ma_factor(covariance: BandedCovariance, ma: Floats) -> Floats:
    """The Cholesky factor of a moving average's covariance; row t is column t from the diagonal."""
    if ma.size == 1:
        return np.ones((covariance.n, 1))
    factor = next(covariance.factors(np.ones((1, 1)), ma[None, :]))
    if factor is None:
        raise NumericsError("the covariance matrix of the MA part is singular")
    return factor


class Likelihood:
    """The likelihood of one series, for models of the same shape as `model`."""

    def __init__(
        self, x: Floats, model: Model, regressors: Floats | None = None, conditioned: int = 0
    ) -> None:
        """`regressors` has a column each. At least `conditioned` leading values are set aside."""
        self._rows = x[None, :] if regressors is None else np.vstack([x, regressors.T])
        if not np.isfinite(self._rows).all():
            raise NumericsError("the series and its regressors must have no missing values")
        self.conditioned = max(conditioned, model.integrated_ar().size - 1)
        self.size = x.size - self.conditioned
        if self.size < 1:
            raise NumericsError("the series is too short for this model")
        self._differenced = _filtered(self._rows, model.differencing())
        order = model.ma_polynomial().size - 1
        self._covariance = BandedCovariance(0, order, np.ones(1), self.size)

    def __call__(self, model: Model) -> Evaluation:
        rows = _filtered(self._differenced, model.ar_polynomial())[:, -self.size :]
        factor = ma_factor(self._covariance, model.ma_polynomial())
        if factor.shape[1] > 1:
            self._covariance.whiten_rows(factor, rows)
        errors, regressors, regression = rows[0], rows[1:], np.empty(0)
        if len(regressors):
            regression = _regress(regressors, errors)
            errors = errors - regression @ regressors
        return Evaluation(errors, factor[:, 0].copy(), regression, regressors)


def _filtered(rows: Floats, polynomial: Floats) -> Floats:
    return np.array([np.convolve(row, polynomial, "valid") for row in rows])


def _regress(regressors: Floats, response: Floats) -> Floats:
    """Least squares on rows of equal length, so that a regressor's units never decide the rank."""
    lengths = np.sqrt(np.square(regressors).sum(axis=1))
    if not np.isfinite(lengths).all():
        raise NumericsError("the likelihood is not finite")
    lengths[lengths == 0] = 1
    return np.linalg.lstsq(regressors.T / lengths, response)[0] / lengths
