"""Symmetric smoothing kernels (Brockwell and Davis 1991, section 10.4).

A kernel is held as its weights at lags 0 to m.
"""

import math
from collections.abc import Sequence

import numpy as np

from rlike.numerics.arrays import Complexes, Floats
from rlike.numerics.errors import NumericsError


def both_sides(kernel: Floats) -> Floats:
    """The weights at lags -m to m."""
    return np.concatenate((kernel[:0:-1], kernel))


def compose(first: Floats, second: Floats) -> Floats:
    """The kernel that does the work of one after the other."""
    weights = np.convolve(both_sides(first), both_sides(second)).astype(np.float64)
    return weights[len(weights) // 2 :]


def daniell(half_widths: Sequence[int], modified: bool = False) -> Floats:
    """Moving averages, one after another. Modified ones give half weight to their ends."""
    kernel = np.ones(1)
    for m in half_widths:
        if modified and m == 0:
            raise NumericsError("coefficients do not add to 1")
        weights = np.append(np.ones(m), 0.5 if modified else 1.0)
        kernel = compose(kernel, weights / (2 * m if modified else 2 * m + 1))
    return kernel


def fejer(m: int, r: float) -> Floats:
    """The Fejér kernel of order `r`, at 2m + 1 Fourier frequencies."""
    if r < 1:
        raise NumericsError("'r' is less than 1")
    angles = _fourier_angles(m)
    return _normalised(np.append(r, np.sin(r * angles / 2) ** 2 / np.sin(angles / 2) ** 2 / r))


def dirichlet(m: int, r: float) -> Floats:
    """The Dirichlet kernel of order `r`, at 2m + 1 Fourier frequencies."""
    if r < 0:
        raise NumericsError("'r' is less than 0")
    angles = _fourier_angles(m)
    return _normalised(np.append(2 * r + 1, np.sin((r + 0.5) * angles) / np.sin(angles / 2)))


def _fourier_angles(m: int) -> Floats:
    if m < 1:
        raise NumericsError("'m' is less than 1")
    return 2 * np.pi * np.arange(1, m + 1) / (2 * m + 1)


def _normalised(kernel: Floats) -> Floats:
    return kernel / both_sides(kernel).sum()


def degrees_of_freedom(kernel: Floats) -> float:
    """Equivalent degrees of freedom of a periodogram smoothed by this kernel."""
    return float(2 / np.sum(both_sides(kernel) ** 2))


def bandwidth(kernel: Floats) -> float:
    """Standard deviation of the kernel as a density, in steps between ordinates."""
    m = len(kernel) - 1
    return math.sqrt(np.sum((1 / 12 + np.arange(-m, m + 1) ** 2) * both_sides(kernel)))


def apply_kernel(x: Floats | Complexes, kernel: Floats, circular: bool) -> Floats | Complexes:
    """Smooth `x`. Unless it is taken as circular, m values are lost at each end."""
    m = len(kernel) - 1
    if len(x) <= 2 * m:
        raise NumericsError("'x' is shorter than kernel 'k'")
    return np.convolve(np.pad(x, m, "wrap") if circular else x, both_sides(kernel), "valid")
