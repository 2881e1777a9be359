"""Kernel density estimates by linear binning and the FFT, and rules for their bandwidth.

Silverman, Density Estimation (1986), sections 3.4 and 3.5; Sheather and Jones, JRSS B 53 (1991).
"""

import math
from collections.abc import Callable

import numpy as np

from rlike.numerics.arrays import Floats
from rlike.numerics.brent import find_root, minimize_scalar
from rlike.numerics.errors import NumericsError, warn
from rlike.numerics.quantiles import interquartile_range

_ROOT_PI = math.sqrt(math.pi)
_ROOT_TWO_PI = math.sqrt(2 * math.pi)

# Each kernel on [-1, 1], with its variance there and the integral of its square.
_COMPACT_KERNELS: dict[str, tuple[Callable[[Floats], Floats], float, float]] = {
    "epanechnikov": (lambda u: 0.75 * (1 - u**2), 1 / 5, 3 / 5),
    "rectangular": (lambda u: np.full(u.size, 0.5), 1 / 3, 1 / 2),
    "triangular": (lambda u: 1 - u, 1 / 6, 2 / 3),
    "biweight": (lambda u: 15 / 16 * (1 - u**2) ** 2, 1 / 7, 5 / 7),
    "cosine": (lambda u: (1 + np.cos(np.pi * u)) / 2, 1 / 3 - 2 / np.pi**2, 3 / 4),
    "optcosine": (lambda u: np.pi / 4 * np.cos(np.pi * u / 2), 1 - 8 / np.pi**2, np.pi**2 / 16),
}


def kernel_width(kernel: str) -> float:
    """The width of the support of a kernel of unit variance; 4 for the normal."""
    return 4.0 if kernel == "gaussian" else 2 / math.sqrt(_COMPACT_KERNELS[kernel][1])


def kernel_roughness(kernel: str) -> float:
    """The integral of the square of a kernel of unit variance."""
    if kernel == "gaussian":
        return 1 / (2 * _ROOT_PI)
    return 2 * _COMPACT_KERNELS[kernel][2] / kernel_width(kernel)


def _kernel_values(kernel: str, distance: Floats, bandwidth: float) -> Floats:
    if kernel == "gaussian":
        return np.exp(-0.5 * (distance / bandwidth) ** 2) / (bandwidth * _ROOT_TWO_PI)
    reach = bandwidth * kernel_width(kernel) / 2
    return np.where(distance < reach, _COMPACT_KERNELS[kernel][0](distance / reach) / reach, 0.0)


def kernel_density(
    x: Floats, weights: Floats, at: Floats, bandwidth: float, kernel: str = "gaussian"
) -> Floats:
    """The estimate on the even grid `at`; `bandwidth` is the kernel's standard deviation."""
    size = 1 << (max(at.size, 512) - 1).bit_length()
    low, high = at[0] - 4 * bandwidth, at[-1] + 4 * bandwidth
    position = (x - low) / ((high - low) / (size - 1))
    near = (position >= -1) & (position < size)
    cell, share = np.divmod(position[near] + 1, 1.0)
    mass = np.bincount(cell.astype(int), weights[near] * (1 - share), size + 2)
    mass += np.bincount(cell.astype(int) + 1, weights[near] * share, size + 2)
    # R 4.2 samples the kernel a shade more finely than the bins, and its digits show that.
    lags = np.minimum(np.arange(2 * size), np.arange(2 * size, 0, -1))
    shape = _kernel_values(kernel, lags * (2 * (high - low) / (2 * size - 1)), bandwidth)
    smooth = np.fft.irfft(np.fft.rfft(mass[1:-1], 2 * size) * np.fft.rfft(shape))[:size]
    return np.interp(at, np.linspace(low, high, size), np.maximum(smooth, 0.0))


def _standard_deviation(x: Floats) -> float:
    if x.size < 2:
        raise NumericsError("need at least 2 data points")
    return float(np.std(x, ddof=1))


def silverman_bandwidth(x: Floats) -> float:
    """Silverman's rule of thumb, kept positive for degenerate samples."""
    deviation = _standard_deviation(x)
    scale = min(deviation, interquartile_range(x) / 1.34) or deviation or abs(x[0]) or 1.0
    return 0.9 * scale * x.size**-0.2


def scott_bandwidth(x: Floats) -> float:
    """The normal reference rule."""
    return 1.06 * min(_standard_deviation(x), interquartile_range(x) / 1.34) * x.size**-0.2


class _PairDistances:
    """How many pairs of points lie each number of bins apart."""

    def __init__(self, x: Floats, bins: int) -> None:
        self._width = 1.01 * float(np.ptp(x)) / bins
        if not 0 < self._width < math.inf:
            raise NumericsError("sample is too sparse to find TD")
        cells = np.trunc(x / self._width).astype(int)
        counts = np.bincount(cells - cells.min()).astype(float)
        self._pairs = np.correlate(counts, counts, "full")[counts.size - 1 :]
        self._pairs[0] = (self._pairs[0] - x.size) / 2

    def total(self, term: Callable[[Floats], Floats], bandwidth: float) -> float:
        """The sum over pairs of `term` at their squared distance in bandwidths."""
        squared = (np.arange(self._pairs.size) * self._width / bandwidth) ** 2
        return float(term(squared) @ self._pairs)


def cross_validated_bandwidth(x: Floats, biased: bool, bins: int = 1000) -> float:
    """The minimum of the biased or the unbiased cross-validation criterion."""
    upper = 1.144 * _standard_deviation(x) * x.size**-0.2
    pairs, size = _PairDistances(x, bins), x.size

    def term(d: Floats) -> Floats:
        if biased:
            return np.exp(-d / 4) * (d * d - 12 * d + 12) / 64
        return np.exp(-d / 4) - math.sqrt(8) * np.exp(-d / 2)

    def criterion(h: float) -> float:
        return (0.5 + pairs.total(term, h) / size) / (size * h * _ROOT_PI)

    lower, tol = 0.1 * upper, 0.01 * upper
    best = minimize_scalar(criterion, lower, upper, tol).x
    if not lower + tol <= best <= upper - tol:
        warn("minimum occurred at one end of the range")
    return best


def sheather_jones_bandwidth(x: Floats, plug_in: bool = False, bins: int = 1000) -> float:
    """The "solve-the-equation" bandwidth, or the direct plug-in one."""
    scale = min(_standard_deviation(x), interquartile_range(x) / 1.349)
    pairs, size = _PairDistances(x, bins), x.size

    def functional(hermite: list[int], h: float) -> float:
        total = pairs.total(lambda d: np.exp(-d / 2) * np.polyval(hermite, d), h)
        order = 2 * len(hermite) - 1
        return (2 * total + size * hermite[-1]) / (size * (size - 1) * h**order * _ROOT_TWO_PI)

    def from_pilot(pilot: float) -> float:
        return (2 * _ROOT_PI * size * functional([1, -6, 3], pilot)) ** -0.2

    third = -functional([1, -15, 45, -15], 1.23 * scale * size ** (-1 / 9)) if scale else 0.0
    if not third > 0:
        raise NumericsError("sample is too sparse to find TD")
    if plug_in:
        return from_pilot((2.394 / (size * third)) ** (1 / 7))
    ratio = 1.357 * (functional([1, -6, 3], 1.24 * scale * size ** (-1 / 7)) / third) ** (1 / 7)

    def gap(h: float) -> float:
        return from_pilot(ratio * h ** (5 / 7)) - h

    upper = 1.144 * scale * size**-0.2
    lower = 0.1 * upper
    for attempt in range(99):
        if gap(lower) * gap(upper) <= 0:
            return find_root(gap, lower, upper, 0.1 * lower).x
        lower, upper = (lower / 1.2, upper) if attempt % 2 else (lower, upper * 1.2)
    raise NumericsError("no solution in the specified range of bandwidths")
