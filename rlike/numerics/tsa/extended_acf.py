"""The extended sample autocorrelation function (Tsay and Tiao 1984, JASA 79, 84-96)."""

import numpy as np

from rlike.numerics.arrays import Bools, Floats
from rlike.numerics.autocorrelation import autocorrelations
from rlike.numerics.autoregression import least_squares_ar


def extended_acf(x: Floats, ar_max: int, ma_max: int) -> tuple[Floats, Bools]:
    """The table by AR order (rows) and MA order, and which entries exceed two standard errors."""
    centred = x - x.mean()
    # fits[k] is the AR polynomial of order k, from the current round of iterated regressions.
    fits = [np.ones(1)] + [_ar_polynomial(centred, k) for k in range(1, ar_max + ma_max + 2)]
    table = np.empty((ar_max + 1, ma_max + 1))
    for lag in range(1, ma_max + 2):
        fits = [_iterate(lower, higher) for lower, higher in zip(fits, fits[1:])]
        for order in range(ar_max + 1):
            filtered = np.convolve(centred, fits[order], "valid").astype(np.float64)
            table[order, lag - 1] = autocorrelations(filtered, lag)[lag]
    remaining = len(x) - np.arange(ar_max + 1)[:, None] - np.arange(1, ma_max + 2)
    return table, np.abs(table) > 2 / np.sqrt(remaining)


def _ar_polynomial(x: Floats, order: int) -> Floats:
    fit = least_squares_ar(x[:, None], order, select=False, demean=False, intercept=False)
    return np.append(1.0, -fit.coefficients.ravel())


def _iterate(lower: Floats, higher: Floats) -> Floats:
    """The next round's polynomial: `higher` less the multiple of B·`lower` that ends it."""
    return (higher - np.append(0.0, lower) * higher[-1] / lower[-1])[:-1]
