"""Filters, regression and scaling by way of spectra.

See Shumway and Stoffer, Time Series Analysis and Its Applications, chapters 4 and 7. A stack of
spectral matrices has frequency as its first axis.
"""

from collections.abc import Sequence

import numpy as np

from rlike.numerics.arrays import Complexes, Floats, Ints
from rlike.numerics.errors import NumericsError


def two_sided_lags(count: int) -> Ints:
    """The lags of a filter that is made from `count` frequencies round the circle."""
    if count < 2 or count % 2:
        raise NumericsError("'M' must be even and positive")
    return np.arange(1 - count // 2, count // 2)


def impulse_response(response: Floats | Complexes, count: int) -> Floats:
    """The filter at `two_sided_lags(count)` with this response at the Fourier frequencies."""
    lags, half = two_sided_lags(count), count // 2
    if half > len(response):
        raise NumericsError("'M' is too large for the series")
    steps = np.arange(1, half + 1)
    sampled = (len(response) / half * steps).astype(int) - 1
    waves = np.exp(2j * np.pi * np.outer(lags, steps / count))
    return np.asarray((waves @ response[sampled]).real / half, dtype=float)


def regress(spectra: Complexes, response: int, inputs: Sequence[int]) -> tuple[Complexes, Floats]:
    """At each frequency, the coefficients of the inputs and the power that they leave."""
    columns = np.array(inputs, dtype=int)
    cross = spectra[:, columns, response]
    try:
        solved = np.linalg.solve(spectra[:, columns[:, None], columns], cross[..., None])[..., 0]
    except np.linalg.LinAlgError:
        raise NumericsError("the spectral matrix of the inputs is singular") from None
    left = spectra[:, response, response] - np.vecdot(cross, solved)
    return np.asarray(solved.conj(), dtype=complex), left.real


def spectral_envelope(spectra: Complexes, covariance: Floats) -> tuple[Floats, Floats]:
    """At each frequency, the most power per unit of variance in a combination, and its weights."""
    variances, axes = np.linalg.eigh(covariance)
    if not variances.min() > 0:
        raise NumericsError("the columns of 'xdata' are linearly dependent")
    whitening = axes / np.sqrt(variances) @ axes.T
    powers, directions = np.linalg.eigh(whitening @ spectra.real @ whitening)
    weights = directions[..., -1] @ whitening
    return powers[:, -1], weights / np.linalg.norm(weights, axis=1, keepdims=True)
