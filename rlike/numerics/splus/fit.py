"""Fitting and forecasting, as S-PLUS's `arima.mle` and `arima.forecast` do."""

from dataclasses import dataclass

import numpy as np

from rlike.numerics import arma
from rlike.numerics.arima.banded import BandedCovariance
from rlike.numerics.arrays import Floats
from rlike.numerics.errors import NumericsError, warn
from rlike.numerics.least_squares import householder_qr
from rlike.numerics.splus.likelihood import Evaluation, Likelihood, ma_factor
from rlike.numerics.splus.model import Model, product
from rlike.numerics.splus.search import maximise

# With a root closer to the unit circle than this, large-sample theory says nothing useful.
_SAFE_RADIUS = 1 + 1e-4


@dataclass(frozen=True)
class SplusFit:
    """`covariance` is that of the AR and MA estimates, where there is one."""

    model: Model
    evaluation: Evaluation
    covariance: Floats | None
    conditioned: int
    converged: bool

    @property
    def free_count(self) -> int:
        return int(self.model.free.sum())

    @property
    def aic(self) -> float:
        """Only the free AR and MA coefficients are counted."""
        return self.evaluation.deviance + 2 * self.free_count


def fit_model(
    x: Floats, model: Model, regressors: Floats | None = None, conditioned: int = 0
) -> SplusFit:
    """Fit x = regressors · β + ARIMA noise. There is no mean unless a regressor supplies it."""
    likelihood = Likelihood(x, model, regressors, conditioned)
    start = likelihood(model.with_coefficients(np.zeros(model.coefficients.size)))
    count = start.regression.size
    if likelihood.size <= model.free.sum() + count:
        raise NumericsError("the series is too short for this model")
    if householder_qr(start.whitened_regressors.T).rank < count:
        raise NumericsError("the regressors are collinear, or differencing removes one of them")
    if start.sigma2 <= 1e-28 * np.square(x).mean():
        raise NumericsError("the model fits the series exactly, so it has no likelihood")
    fitted, converged = maximise(likelihood, model)
    covariance = _covariance(fitted, likelihood.size)
    return SplusFit(fitted, likelihood(fitted), covariance, likelihood.conditioned, converged)


def _covariance(model: Model, size: int) -> Floats | None:
    if not model.free.size or not model.free.all():
        return None
    if not all(part.roots_outside(_SAFE_RADIUS) for part in model.polynomials):
        warn("no standard errors: a polynomial has a root on or inside the unit circle")
        return None
    information = _information(model)
    if not np.isfinite(information).all() or np.linalg.cond(information) > 1e12:
        warn("no standard errors: the information matrix is singular")
        return None
    return np.linalg.inv(information) / size


def _information(model: Model) -> Floats:
    """The large-sample information for one observation (Box and Jenkins 1976, section 7.2.2).

    Each score is white noise passed through ±B^lag / C(B). Over the common denominator, the product
    of all the polynomials, it is a short moving average of one autoregressive process.
    """
    expanded = [part.expanded() for part in model.polynomials]
    denominator = product(expanded)
    numerators = []
    for index, part in enumerate(model.polynomials):
        others = product(expanded[:index] + expanded[index + 1 :])
        for power in range(1, part.coefficients.size + 1):
            shifted = arma.padded(np.pad(others, (power * part.period, 0)), denominator.size)
            numerators.append(shifted if part.kind == "ar" else -shifted)
    lags = np.arange(denominator.size)
    covariances = arma.autocovariances(-denominator[1:], np.empty(0), denominator.size - 1)
    scores = np.array(numerators)
    return scores @ covariances[np.abs(np.subtract.outer(lags, lags))] @ scores.T


def forecast(noise: Floats, model: Model, steps: int) -> tuple[Floats, Floats]:
    """Forecasts of a series without regression terms, and their variances as multiples of σ²."""
    shocks = Likelihood(noise, model)(model).standardised
    ar, ma = model.integrated_ar(), model.ma_polynomial()
    order, known = ma.size - 1, shocks.size
    factor = ma_factor(BandedCovariance(0, order, np.ones(1), known + steps), ma)
    expected = np.zeros(steps)
    for t in range(max(known - order, 0), known):
        expected += shocks[t] * arma.padded(factor[t, known - t :], steps)
    if ar.size > 1:
        expected -= arma.padded(np.convolve(noise[1 - ar.size :], ar)[ar.size - 1 :], steps)
    return arma.recursive_filter(expected, -ar[1:]), _variances(factor[known:], -ar[1:])


def _variances(columns: Floats, phi: Floats) -> Floats:
    """Add up what each future shock does. Once the factor has settled, they all do the same."""
    steps = len(columns)
    variances = np.zeros(steps)
    for lead, column in enumerate(columns):
        effect = np.square(arma.recursive_filter(arma.padded(column, steps - lead), phi))
        following = columns[lead + 1] if lead + 1 + column.size < steps else np.nan
        if np.allclose(column, following, rtol=0, atol=1e-15):
            variances[lead:] += np.cumsum(effect)
            break
        variances[lead:] += effect
    return variances
