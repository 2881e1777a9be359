"""The Box-Cox transformation, and two rules for its parameter.

Box and Cox (1964), with the extension to negative values of Bickel and Doksum (1981);
Guerrero (1993), Time-series analysis supported by power transformations.
"""

import warnings

import numpy as np

from rlike.numerics.arrays import Floats
from rlike.numerics.brent import minimize_scalar
from rlike.numerics.errors import NumericsError, warn
from rlike.numerics.least_squares import least_squares

_GRID_STEP = 0.05


def box_cox(x: Floats, power: float) -> Floats:
    """The transformed values; NaN where a negative value meets a power that is not positive."""
    with np.errstate(all="ignore"):
        if power == 0:
            return np.log(x)
        transformed = (np.sign(x) * np.abs(x) ** power - 1) / power
    return np.where(x < 0, np.nan, transformed) if power < 0 else transformed


def inverse_box_cox(z: Floats, power: float, variance: Floats | float | None = None) -> Floats:
    """The median on the original scale or, given the `variance` of `z`, about the mean."""
    with np.errstate(all="ignore"):
        if power == 0:
            x = np.exp(z)
        else:
            base = z * power + 1
            x = np.sign(base) * np.abs(base) ** (1 / power)
        if power < 0:
            x = np.where(z > -1 / power, np.nan, x)
        if variance is None:
            return x
        return x * (1 + 0.5 * variance * (1 - power) / x ** (2 * power))


def choose_power(
    x: Floats, frequency: float, lower: float = -1, upper: float = 2, design: Floats | None = None
) -> float:
    """Guerrero's power or, given a regression `design`, the one of highest likelihood."""
    if not np.isfinite([lower, upper]).all():
        raise NumericsError("the limits for lambda must be finite")
    if x.size <= 2 * frequency:
        return 1.0
    if (x <= 0).any():
        lower = max(lower, 0)
    if design is None:
        return _guerrero_power(x, round(max(2, frequency)), lower, upper)
    return _likeliest_power(x, design, lower, upper)


def _guerrero_power(x: Floats, period: int, lower: float, upper: float) -> float:
    """The power that makes the spread of successive years most alike."""
    if (x <= 0).any():
        warn(
            "Guerrero's method for selecting a Box-Cox parameter (lambda) is given for strictly "
            "positive data."
        )
    years = x[x.size % period :].reshape(-1, period)
    with warnings.catch_warnings(action="ignore", category=RuntimeWarning):
        means, spreads = np.nanmean(years, axis=1), np.nanstd(years, axis=1, ddof=1)

        def variation(power: float) -> float:
            ratios = spreads / means ** (1 - power)
            value = np.nanstd(ratios, ddof=1) / np.nanmean(ratios)
            return float(value if np.isfinite(value) else np.finfo(float).max)

        return minimize_scalar(variation, lower, upper).x


def _likeliest_power(x: Floats, design: Floats, lower: float, upper: float) -> float:
    if (x <= 0).any():
        raise NumericsError("x must be positive")
    if upper < lower:
        raise NumericsError("wrong sign in 'by' argument")
    seen = ~np.isnan(x)
    logs = np.log(x[seen])[:, None]
    steps = np.arange(int((upper - lower) / _GRID_STEP + 1e-10) + 1)
    powers = np.minimum(lower + _GRID_STEP * steps, upper)
    safe = np.where(powers == 0, 1.0, powers)
    transformed = np.where(powers == 0, logs, np.expm1(safe * logs) / safe)
    # Dividing by the Jacobian's geometric mean makes the residual sums comparable.
    scaled = transformed / np.exp((powers - 1) * logs.mean())
    residuals = least_squares(design[seen], scaled).residuals
    return float(powers[np.argmin((residuals**2).sum(axis=0))])
