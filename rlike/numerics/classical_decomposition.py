"""Decomposition by moving averages (Kendall and Stuart 1983, volume 3, chapter 46)."""

from dataclasses import dataclass

import numpy as np

from rlike.numerics.arrays import Floats
from rlike.numerics.autocorrelation import column_means
from rlike.numerics.errors import NumericsError
from rlike.numerics.linear_filter import convolution_filter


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


def decompose(
    x: Floats, period: float, multiplicative: bool = False, weights: Floats | None = None
) -> Decomposition:
    """Estimate the trend by a moving average, and the seasonal by means of what is left."""
    n = len(x)
    if period <= 1 or np.count_nonzero(~np.isnan(x)) < 2 * period:
        raise NumericsError("time series has no or less than 2 periods")
    remove = np.divide if multiplicative else np.subtract
    trend = convolution_filter(x, centred_mean_weights(period) if weights is None else weights)
    # A fractional period starts each cycle at the observation before it falls due.
    starts = np.arange(int((n - 1) / period + 1e-10) + 1) * period
    table = (starts[:, None] + np.arange(int(period))).astype(np.int64)
    with np.errstate(invalid="ignore", divide="ignore"):
        detrended = np.append(remove(x, trend), np.nan)
        figure = column_means(detrended[np.minimum(table, n)])
        figure = remove(figure, figure.mean())
        seasonal = np.resize(figure, n)
        return Decomposition(seasonal, trend, remove(remove(x, seasonal), trend), figure)
