"""Decomposition by moving averages (Kendall and Stuart 1983, volume 3, chapter 46)."""

from dataclasses import dataclass

import numpy as np

from rlike.numerics.arrays import Floats
from rlike.numerics.errors import NumericsError
from rlike.numerics.linear_filter import convolution_filter
from rlike.numerics.plain_algebra import mean


@dataclass(frozen=True)
class Decomposition:
    """The components. `figure` is one period of the seasonal, from the first observation."""

    seasonal: Floats
    trend: Floats
    random: Floats
    figure: Floats


def centred_mean_weights(period: float) -> Floats:
    """Weights of the symmetric moving average that covers one period."""
    if period % 2:
        return np.ones(int(period)) / period
    return np.concatenate(([0.5], np.ones(int(period) - 1), [0.5])) / period


def seasonal_figure(detrended: Floats, period: float, multiplicative: bool) -> Floats:
    """The mean of each season, scaled to have no effect over a whole period."""
    n = len(detrended)
    # A fractional period starts each cycle at the observation before it falls due.
    starts = np.arange(int((n - 1) / period + 1e-10) + 1) * period
    table = (starts[:, None] + np.arange(int(period))).astype(np.int64)
    seasons = np.append(detrended, np.nan)[np.minimum(table, n)].T
    figure = np.array([mean(season[~np.isnan(season)]) for season in seasons])
    return figure / mean(figure) if multiplicative else figure - mean(figure)


def decompose(x: Floats, period: float, multiplicative: bool = False) -> Decomposition:
    """Estimate the trend by a moving average, and the seasonal by means of what is left."""
    if period <= 1 or np.count_nonzero(~np.isnan(x)) < 2 * period:
        raise NumericsError("time series has no or less than 2 periods")
    remove = np.divide if multiplicative else np.subtract
    trend = convolution_filter(x, centred_mean_weights(period))
    with np.errstate(invalid="ignore", divide="ignore"):
        figure = seasonal_figure(remove(x, trend), period, multiplicative)
        seasonal = np.resize(figure, len(x))
        return Decomposition(seasonal, trend, remove(remove(x, seasonal), trend), figure)
