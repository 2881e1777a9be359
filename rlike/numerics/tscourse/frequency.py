"""Spectral densities, their factorisation and Bartlett's test, at frequencies in [−π, π]."""

import math
from dataclasses import dataclass

import numpy as np

from rlike.numerics.arrays import Floats
from rlike.numerics.errors import NumericsError
from rlike.numerics.spectra import squared_gain


def frequency_grid(intervals: int) -> Floats:
    """Evenly spaced points from −π to π."""
    return np.minimum(-math.pi + np.arange(intervals + 1) * (2 * math.pi / intervals), math.pi)


@np.errstate(all="ignore")
def arma_density(phi: Floats, theta: Floats, sigma: float, frequencies: Floats) -> Floats:
    """The spectral density of an ARMA model with R's signs."""
    cycles = frequencies / (2 * math.pi)
    return sigma**2 / (2 * math.pi) * squared_gain(theta, cycles) / squared_gain(-phi, cycles)


def factorise_density(
    density: Floats, frequencies: Floats, count: int, tolerance: float
) -> tuple[Floats, float]:
    """The first MA(∞) weights and the innovation standard deviation, by Kolmogorov's formula.

    The weights are the exponential of the cepstrum, which is cut at its first negligible term.
    """
    if density.size != frequencies.size or density.size < 2 or count < 1:
        raise NumericsError("'f' and 'lambda' must have one length, and 'trun' must be positive")
    if not (np.isfinite(density) & (density > 0)).all():
        raise NumericsError("the spectral density must be positive and finite")
    turn = np.exp(-1j * frequencies)
    terms = np.log(density).astype(complex) / (density.size - 1)
    cepstrum, weights = np.zeros(count, complex), np.ones(count, complex)
    for k in range(count):
        cepstrum[k] = terms.sum()
        if abs(cepstrum[k]) < tolerance:
            break
        terms *= turn
    slopes = np.arange(count) * cepstrum
    for k in range(1, count):
        weights[k] = weights[:k] @ slopes[k:0:-1] / k
    sigma = math.sqrt(2 * math.pi) * math.exp(cepstrum[0].real / 2)
    return np.where(np.abs(weights.real) > tolerance, weights.real, 0.0), sigma


def parzen_window(x: float) -> float:
    size = abs(x)
    return 1 - 6 * size**2 + 6 * size**3 if size < 0.5 else 2 * max(1 - size, 0.0) ** 3


def lag_window_density(weighted_autocovariances: Floats, frequencies: Floats) -> Floats:
    """(1/2π) Σ c_|j| cos(jλ) over positive and negative lags j."""
    series = np.append(weighted_autocovariances[0], 2 * weighted_autocovariances[1:])
    return np.polynomial.chebyshev.chebval(np.cos(frequencies), series / (2 * math.pi)).astype(
        float
    )


@dataclass(frozen=True)
class Periodogram:
    """`cumulative` holds the running shares of the negative frequencies, without the final 1."""

    ordinates: Floats
    frequencies: Floats
    cumulative: Floats

    def departures(self) -> Floats:
        """How far the cumulative periodogram strays from that of white noise, times √r."""
        count = self.cumulative.size
        return math.sqrt(count) * np.abs(self.cumulative - np.arange(1, count + 1) / count)

    def white_noise_p_value(self) -> float:
        """Bartlett's test: the upper tail of Kolmogorov's distribution."""
        if not self.cumulative.size:
            raise NumericsError("the series must have at least 5 values")
        j = np.arange(-100, 101)
        terms = (-1.0) ** j * np.exp(-2 * self.departures().max() ** 2 * j**2)
        return 1 - float(terms.sum(dtype=np.longdouble))


@np.errstate(all="ignore")
def periodogram(x: Floats) -> Periodogram:
    """The periodogram of the uncentred series, at all its Fourier frequencies."""
    if not x.size:
        raise NumericsError("the series has no values")
    harmonics = np.arange(-((x.size - 1) // 2), x.size // 2 + 1)
    ordinates = np.abs(np.fft.fft(x)[harmonics]) ** 2 / x.size
    negative = ordinates[harmonics < 0]
    cumulative = np.cumsum(negative)[:-1] / negative.sum()
    return Periodogram(ordinates, 2 * math.pi * harmonics / x.size, cumulative)
