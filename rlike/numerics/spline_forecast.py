"""Local linear forecasts from a cubic smoothing spline (Hyndman, King, Pitrun and Billah 2005)."""

from dataclasses import dataclass

import numpy as np

from rlike.numerics.arrays import Floats
from rlike.numerics.brent import minimize_scalar

_LINE_VARIANCE = 100  # a vague prior on the intercept and slope
_LONGEST_LIKELIHOOD = 100


@dataclass(frozen=True)
class SplineForecast:
    """Forecasts with their standard errors, and the one-step forecasts of the sample."""

    mean: Floats
    standard_errors: Floats
    one_step: Floats
    standardised_errors: Floats


def _covariance_factor(size: int, penalty: float, steps: int = 0) -> Floats:
    """Cholesky factor of the covariance of a line, an integrated Wiener process and noise."""
    times = np.arange(1.0, size + steps + 1) / size
    early, late = np.minimum.outer(times, times), np.maximum.outer(times, times)
    wiener = early**2 * (3 * late - early) / 6
    line = 1 + early * late
    return np.linalg.cholesky(_LINE_VARIANCE * line + wiener / penalty + np.eye(times.size))


def likeliest_penalty(y: Floats) -> float:
    """The smoothing penalty of highest likelihood for the latest values."""
    y = y[-_LONGEST_LIKELIHOOD:]

    def loss(millionths: float) -> float:
        factor = _covariance_factor(y.size, millionths / 1e6)
        errors = np.linalg.solve(factor, y)
        return float(np.log(np.diag(factor)).sum() + y.size / 2 * np.log(errors @ errors))

    return minimize_scalar(loss, 1e-6, 1e7).x / 1e6


def spline_forecast(y: Floats, penalty: float, steps: int) -> SplineForecast:
    """Condition on `y`: the rows of the factor hold every one-step and later prediction."""
    size = y.size
    factor = _covariance_factor(size, penalty, steps)
    errors = np.asarray(np.linalg.solve(factor[:size, :size], y), dtype=float)
    mean = factor[size:, :size] @ errors
    errors[0] = np.nan
    variance = np.mean(errors[1:] ** 2) * (factor[size:, size:] ** 2).sum(axis=1)
    return SplineForecast(mean, np.sqrt(variance), y - errors * np.diag(factor)[:size], errors)
