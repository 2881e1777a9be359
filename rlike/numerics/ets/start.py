"""Where the search for a model begins (Hyndman et al. 2008, section 2.6.1)."""

from collections.abc import Mapping

import numpy as np

from rlike.numerics.arrays import Floats
from rlike.numerics.classical_decomposition import decompose
from rlike.numerics.errors import NumericsError
from rlike.numerics.ets.model import Form, Smoothing
from rlike.numerics.ets.region import Region
from rlike.numerics.fourier import fourier_terms
from rlike.numerics.least_squares import least_squares

_SMALLEST_FACTOR = 0.01


def starting_weights(form: Form, fixed: Mapping[str, float], region: Region) -> dict[str, float]:
    """A first guess at each weight of the form that is not fixed, near its lower limit."""
    lower, upper = region.lower, region.upper
    if region.kind == "admissible":
        lower, upper = Smoothing(0, 0, 0, lower.phi), Smoothing(1e-3, 1e-3, 1e-3, upper.phi)
    elif any(low > high for low, high in zip(lower, upper)):
        raise NumericsError("Inconsistent parameter boundaries")

    def guess(value: float, largest: float, fallback: float) -> float:
        return value if 0 <= value <= largest else fallback

    alpha = lower.alpha + 0.2 * (upper.alpha - lower.alpha) / form.period
    alpha = fixed.get("alpha", guess(alpha, 1, lower.alpha + 2e-3))
    beta = lower.beta + 0.1 * (min(upper.beta, alpha) - lower.beta)
    gamma = lower.gamma + 0.05 * (min(upper.gamma, 1 - alpha) - lower.gamma)
    guesses = {
        "alpha": alpha,
        "beta": guess(beta, alpha, alpha - 1e-3),
        "gamma": guess(gamma, 1 - alpha, 1 - alpha - 1e-3),
        "phi": guess(lower.phi + 0.99 * (upper.phi - lower.phi), 1, upper.phi - 1e-3),
    }
    return {name: guesses[name] for name in form.weight_names if name not in fixed}


def starting_state(y: Floats, form: Form) -> list[float]:
    """A first guess at the state, less the oldest seasonal term, which the others determine."""
    seasons, adjusted = _starting_seasons(y, form) if form.has_season else ([], y)
    early = adjusted[: max(10, 2 * form.period)]
    if not form.has_trend:
        return [float(early.mean()), *seasons]
    intercept, slope = least_squares(_line(early.size), early).coefficients.tolist()
    if form.trend == "M":
        return [*_starting_growth(intercept, slope, early), *seasons]
    if abs(intercept + slope) < 1e-8:  # a first forecast of zero has no relative error
        intercept, slope = intercept * (1 + 1e-3), slope * (1 - 1e-3)
    return [intercept, slope, *seasons]


def _line(size: int) -> Floats:
    return np.column_stack([np.ones(size), np.arange(1.0, size + 1)])


def _starting_growth(intercept: float, slope: float, early: Floats) -> tuple[float, float]:
    first = intercept + slope if abs(intercept + slope) >= 1e-8 else 1e-7
    growth = (intercept + 2 * slope) / first
    if growth < 1e-8 or first / growth < 1e-8:
        return max(early[0], 1e-3), max(early[1] / early[0], 1e-3)
    return first / growth, min(growth, 1e10)


def _starting_seasons(y: Floats, form: Form) -> tuple[list[float], Floats]:
    """The free seasonal terms, and the series without its season."""
    seasonal = _rough_season(y, form)
    if form.season == "A":
        return seasonal[form.period - 1 : 0 : -1].tolist(), y - seasonal
    seasonal = np.maximum(seasonal, _SMALLEST_FACTOR)
    factors = seasonal[form.period - 1 : 0 : -1]
    if factors.sum() > form.period:
        factors = factors / (factors + _SMALLEST_FACTOR).sum()
    return factors.tolist(), y / seasonal


def _rough_season(y: Floats, form: Form) -> Floats:
    """By classical decomposition; with under three years, as the departures from a line."""
    if y.size < 4:
        raise NumericsError("You've got to be joking (not enough data).")
    if y.size >= 3 * form.period:
        return decompose(y, form.period, multiplicative=form.season == "M").seasonal
    line = _line(y.size)
    waves = fourier_terms(line[:, 1], [form.period], [1]).columns
    trend = line @ least_squares(np.hstack([line, waves]), y).coefficients[:2]
    return y / trend if form.season == "M" else y - trend
