"""Filling gaps and finding outliers in a series (Hyndman and Athanasopoulos 2018, 12.9).

`periods` are the seasonal periods in increasing order, and `power` a Box-Cox parameter.
"""

from collections.abc import Sequence

import numpy as np

from rlike.numerics.arrays import Bools, Floats, Ints
from rlike.numerics.box_cox import box_cox, inverse_box_cox
from rlike.numerics.errors import NumericsError
from rlike.numerics.fourier import fourier_terms
from rlike.numerics.least_squares import least_squares
from rlike.numerics.mstl import MstlFit, mstl
from rlike.numerics.orthogonal_polynomials import orthogonal_polynomials
from rlike.numerics.quantiles import quantiles
from rlike.numerics.supsmu import supsmu

_STRONG_SEASON = 0.6
_FENCE = 3  # interquartile ranges


def is_constant(y: Floats) -> bool:
    """Whether the values equal the first, to the tolerance of R's `all.equal`."""
    missing = np.isnan(y)
    if missing.any():
        return bool(missing.all())
    different = y[y != y[:1]]
    if different.size == 0:
        return True
    tolerance = 1.5e-8
    gap, size = np.abs(different - y[0]).mean(), np.abs(different).mean()
    return bool((gap / size if np.isfinite(size) and size > tolerance else gap) < tolerance)


def join_linearly(y: Floats, known: Bools) -> Floats:
    """Straight lines between the known values, and the nearest one beyond them."""
    if known.sum() < 2:
        raise NumericsError("need at least two non-NA values to interpolate")
    times = np.arange(y.size)
    return np.interp(times, times[known], y[known])


def fill_gaps(
    y: Floats, periods: Sequence[float], power: float | None = None, linear: bool | None = None
) -> Floats:
    """Interpolate the seasonally adjusted series, or the series itself if `linear`."""
    known = ~np.isnan(y)
    if known.all():
        return y
    if linear is None:
        linear = periods[-1] <= 1 or known.sum() <= 2 * periods[-1]
    z = y if power is None else box_cox(y, power)
    z = join_linearly(z, known) if linear else _fill_seasonally(z, known, periods)
    filled = z if power is None else inverse_box_cox(z, power)
    low, high = y[known].min(), y[known].max()
    margin = (high - low) / 2
    if not linear and (filled.max() > high + margin or filled.min() < low - margin):
        return fill_gaps(y, periods, power, linear=True)
    return filled


def _fill_seasonally(y: Floats, known: Bools, periods: Sequence[float]) -> Floats:
    """STL needs every value, so a regression on waves and a polynomial stands in at first."""
    times = np.arange(1.0, y.size + 1)
    most = 20 if len(periods) > 1 else 5
    waves = fourier_terms(times, periods, [min(int(period / 2), most) for period in periods])
    curve, _ = orthogonal_polynomials(times, min(max(y.size // 10, 1), 6))
    design = np.column_stack([np.ones(y.size), waves.columns, curve])
    rough = design @ np.nan_to_num(least_squares(design[known], y[known]).coefficients)
    parts = _robust_parts(np.where(known, y, rough), periods)
    return np.where(known, y, join_linearly(parts.adjusted, known) + parts.seasonals.sum(axis=0))


def _robust_parts(y: Floats, periods: Sequence[float]) -> MstlFit:
    return mstl(y, [period for period in periods if period < y.size / 2], robust=True)


def find_outliers(
    y: Floats, periods: Sequence[float], power: float | None = None, twice: bool = True
) -> tuple[Ints, Floats]:
    """The positions (from 0) of values far from a smooth of the series, and values to put there."""
    flagged = np.zeros(y.size, dtype=bool)
    for _ in range(2 if twice else 1):
        found = _beyond_fences(y, periods, power)
        if not found.any() and not np.isnan(y).any():
            break
        if found.any() or not flagged.any():
            flagged |= found
            y = _replace(y, flagged, periods, power)
    return np.flatnonzero(flagged), y[flagged]


def _replace(y: Floats, flagged: Bools, periods: Sequence[float], power: float | None) -> Floats:
    if (~flagged).sum() == 1:
        return np.full(y.size, y[~flagged][0])
    return fill_gaps(np.where(flagged, np.nan, y), periods, power)


def _beyond_fences(y: Floats, periods: Sequence[float], power: float | None) -> Bools:
    z = fill_gaps(y, periods, power)
    if is_constant(z):
        return np.zeros(y.size, dtype=bool)
    z = z if power is None else box_cox(z, power)
    if 1 < periods[-1] < y.size / 2:
        parts = _robust_parts(z, periods)
        if 1 - parts.remainder.var() / (z - parts.trend).var() >= _STRONG_SEASON:
            z = parts.adjusted
    known = ~np.isnan(y)
    residuals = z - supsmu(np.arange(1.0, y.size + 1), z)
    first, third = quantiles(residuals[known], np.array([0.25, 0.75]))
    low, high = first - _FENCE * (third - first), third + _FENCE * (third - first)
    return known & ((residuals < low) | (residuals > high)) & (high - low > 1e-14)
