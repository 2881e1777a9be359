"""Spectral density estimates (Bloomfield 1976; Brockwell and Davis 1991, chapters 10 and 11).

Densities are scaled by 1 / frequency, so that they integrate to the variance over
(-frequency / 2, frequency / 2].
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from rlike.numerics import smoothing_kernels
from rlike.numerics.arrays import Complexes, Floats
from rlike.numerics.autocorrelation import column_means
from rlike.numerics.errors import NumericsError


@dataclass(frozen=True)
class Periodogram:
    """`density` has a column for each series.

    `coherency` (squared) and `phase` have one for each pair: (1, 2), (1, 3), (2, 3), (1, 4), ...
    `cross` holds the whole spectral matrix at each frequency, without the taper's correction.
    """

    frequencies: Floats
    density: Floats
    coherency: Floats
    phase: Floats
    cross: Complexes
    df: float
    bandwidth: float
    padded_length: int


def next_composite(n: int, factors: Sequence[int] = (2, 3, 5)) -> int:
    """The least product of powers of `factors` that is at least `n`."""
    products = {1}
    for factor in factors:
        for product in list(products):
            while product < n:
                product *= factor
                products.add(product)
    return min(product for product in products if product >= n)


def cosine_bell(n: int, proportion: float) -> Floats:
    """Weights that taper `proportion` of the values at each end of a series."""
    if not 0 <= proportion <= 0.5:
        raise NumericsError("'p' must be between 0 and 0.5")
    m = math.floor(n * proportion)
    rise = 0.5 * (1 - np.cos(np.pi * np.arange(1, 2 * m, 2) / max(2 * m, 1)))
    return np.concatenate((rise, np.ones(n - 2 * m), rise[::-1]))


def remove_line(x: Floats) -> Floats:
    """Each column less its least-squares line."""
    n = len(x)
    time = np.arange(n) - (n - 1) / 2
    with np.errstate(invalid="ignore", divide="ignore"):
        return x - column_means(x) - np.outer(time, time @ x) / (n * (n * n - 1) / 12)


def periodogram(
    x: Floats,
    frequency: float = 1.0,
    kernel: Floats | None = None,
    *,
    taper: float = 0.1,
    pad: float = 0.0,
    fast: bool = True,
    demean: bool = False,
    detrend: bool = True,
) -> Periodogram:
    """The periodogram of the columns of `x`, smoothed by `kernel` if one is given."""
    n = len(x)
    if n < 2:
        raise NumericsError("subscript out of bounds")
    if detrend:
        x = remove_line(x)
    elif demean:
        x = x - column_means(x)
    length = n + int(n * max(pad, 0))
    if fast:
        length = next_composite(length)
    cross = _cross_periodogram(x * cosine_bell(n, taper)[:, None], length) / (n * frequency)
    if kernel is None:
        kernel = np.ones(1)
    else:
        cross = np.apply_along_axis(smoothing_kernels.apply_kernel, 0, cross, kernel, True)
    cross = cross[1 : length // 2 + 1]
    power = np.diagonal(cross, axis1=1, axis2=2).real
    second, first = np.tril_indices(x.shape[1], -1)
    pairs = cross[:, first, second]
    with np.errstate(invalid="ignore", divide="ignore"):
        coherency = np.abs(pairs) ** 2 / (power[:, first] * power[:, second])
    # Mean second and fourth powers of the taper's weights.
    u2, u4 = 1 - 5 / 4 * taper, 1 - 93 / 64 * taper
    step = frequency / length
    return Periodogram(
        frequencies=step + step * np.arange(length // 2),
        density=power / u2,
        coherency=coherency,
        phase=np.angle(pairs),
        cross=cross,
        df=smoothing_kernels.degrees_of_freedom(kernel) / (u4 / u2**2) * (n / length),
        bandwidth=smoothing_kernels.bandwidth(kernel) * step,
        padded_length=length,
    )


def _cross_periodogram(x: Floats, length: int) -> Complexes:
    transform = np.fft.fft(x, length, axis=0)
    cross = transform[:, :, None] * transform[:, None, :].conj()
    # The ordinate at zero reflects only the mean, and would spoil its smoothed neighbours.
    cross[0] = (cross[1] + cross[-1]) / 2
    return cross


def squared_gain(coefficients: Floats, frequencies: Floats) -> Floats:
    """|1 + Σ c[j] exp(-2πi f (j + 1))|² at frequencies f in cycles per observation."""
    on_circle = np.exp(-2j * np.pi * frequencies)
    return np.abs(np.polyval(np.append(coefficients[::-1], 1.0), on_circle)) ** 2


def cumulative_periodogram(x: Floats, taper: float = 0.1) -> tuple[Floats, Floats, float]:
    """Frequencies below ½, the share of power up to each, and the 95% Kolmogorov band."""
    n = len(x)
    if n < 4:
        raise NumericsError("the series is too short")
    power = np.abs(np.fft.rfft((x - x.mean()) * cosine_bell(n, taper))) ** 2
    power[0] = 0
    if len(power) % 2 == 0:
        power = power[:-1]
    root = math.sqrt(len(power) - 1)
    with np.errstate(invalid="ignore"):
        shares = np.cumsum(power) / power.sum()
    return np.arange(len(power)) / n, shares, 1.358 / (root + 0.12 + 0.11 / root)
