"""Measures and tests of forecast accuracy. Missing values are left out of every mean.

Hyndman and Koehler (2006), Another look at measures of forecast accuracy; Diebold and Mariano
(1995), with the small-sample correction of Harvey, Leybourne and Newbold (1997).
"""

import math
from typing import NamedTuple

import numpy as np

from rlike.numerics.arrays import Floats, Ints
from rlike.numerics.autocorrelation import autocorrelations, autocovariances
from rlike.numerics.errors import NumericsError, warn


def observed_mean(x: Floats) -> float:
    """The mean of the known values, summed in order and in extended precision as R does."""
    seen = x[~np.isnan(x)].astype(np.longdouble)
    if seen.size == 0:
        return math.nan
    with np.errstate(all="ignore"):
        mean = seen.cumsum()[-1] / seen.size
        return float(mean + (seen - mean).cumsum()[-1] / seen.size if np.isfinite(mean) else mean)


def error_measures(actual: Floats, errors: Floats) -> dict[str, float]:
    """The mean, root mean square and mean absolute error, and the mean percentage errors."""
    with np.errstate(all="ignore"):
        percentages = errors / actual * 100
        return {
            "ME": observed_mean(errors),
            "RMSE": math.sqrt(observed_mean(errors**2)),
            "MAE": observed_mean(np.abs(errors)),
            "MPE": observed_mean(percentages),
            "MAPE": observed_mean(np.abs(percentages)),
        }


def scaled_error(errors: Floats, training: Floats, lags: list[int] | None) -> float:
    """MASE, against the differences of `training` at `lags`, or against its mean if None."""
    if lags is None:
        training = training - observed_mean(training)
    for lag in lags or ():
        training = training[lag:] - training[:-lag]
    with np.errstate(all="ignore"):
        return observed_mean(np.abs(errors / observed_mean(np.abs(training))))


def first_autocorrelation(errors: Floats) -> float:
    return float(autocorrelations(errors, 1)[1])


def theil_u(actual: Floats, forecasts: Floats, positions: Ints) -> float:
    """The relative errors at `positions`, as a ratio to those of the naive forecast."""
    later = positions[positions > 0]
    with np.errstate(all="ignore"):
        change = actual[later] / actual[later - 1] - 1
        predicted_change = forecasts[later] / actual[later - 1] - 1
        return float(np.sqrt(np.nansum((predicted_change - change) ** 2) / np.nansum(change**2)))


class DieboldMariano(NamedTuple):
    """A t statistic, and the horizon that it was computed for."""

    statistic: float
    df: int
    horizon: int


def diebold_mariano(losses: Floats, horizon: int = 1, bartlett: bool = False) -> DieboldMariano:
    """Test that the loss differences of two `horizon`-step forecasts have mean zero."""
    size, seen = losses.size, losses[~np.isnan(losses)]
    if seen.size == 0:
        raise NumericsError("missing values in object")
    covariances = autocovariances(seen, min(horizon, seen.size) - 1)
    lags = np.arange(1, covariances.size)
    weights = 1 - lags / horizon if bartlett else np.ones(lags.size)
    variance = (covariances[0] + 2 * weights @ covariances[1:]) / size
    if not variance > 0:
        if horizon == 1:
            raise NumericsError("Variance of DM statistic is zero")
        warn("Variance is negative. Try varestimator = bartlett. Proceeding with horizon h=1.")
        return diebold_mariano(losses, 1, bartlett)
    correction = (size + 1 - 2 * horizon + horizon * (horizon - 1) / size) / size
    return DieboldMariano(seen.mean() * math.sqrt(correction / variance), size - 1, horizon)
