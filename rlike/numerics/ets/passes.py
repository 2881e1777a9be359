"""Fast passes through a series, for the search, which makes tens of thousands of them.

Each gives the one-step errors that `model.run` implies, and skips the states.
"""

from collections.abc import Callable
from math import pow

import numpy as np

from rlike.numerics.arrays import Floats
from rlike.numerics.ets.model import Form, Smoothing

# Weights, level, slope, and the seasonal terms from the oldest to the newest.
Pass = Callable[[Smoothing, float, float, list[float]], Floats]

# A non-seasonal search of a shorter series ends before SciPy would have been imported.
_SHORTEST_BANDED_SERIES = 300


def error_pass(y: Floats, form: Form) -> Pass:
    """The quickest pass for this form."""
    if form.trend == "M":
        return _growth_pass(y, form)
    if form.season == "M":
        return _seasonal_factor_pass(y)
    if form.has_season or y.size >= _SHORTEST_BANDED_SERIES:
        return _banded_pass(y, form)
    return _level_and_slope_pass(y)


def _level_and_slope_pass(y: Floats) -> Pass:
    values = y.tolist()

    def errors(weights: Smoothing, level: float, slope: float, _: list[float]) -> Floats:
        alpha, beta, _gamma, phi = weights
        slope *= phi
        base = level + slope
        found = []
        for value in values:
            error = value - base
            found.append(error)
            slope = phi * (slope + beta * error)
            base += alpha * error + slope
        return np.array(found)

    return errors


def _banded_pass(y: Floats, form: Form) -> Pass:
    """A linear model in its ARIMA form, θ(B)e = (1 - φB)(1 - Bᵐ)y, as one triangular solve.

    The initial state only changes the first m + 1 values of the right-hand side.
    """
    from scipy.linalg.blas import dtbsv

    period = form.period if form.has_season else 1
    differences = y.copy()
    differences[period:] -= y[:-period]
    first = y[:period].tolist()
    width = period + form.has_trend
    rows = np.empty((y.size, width + 1))
    band = rows.T

    def errors(weights: Smoothing, level: float, slope: float, seasons: list[float]) -> Floats:
        alpha, beta, gamma, phi = weights
        right = differences.copy()
        right[:period] = [value - level - season for value, season in zip(first, seasons)]
        theta = [1.0] + [alpha] * (period - 1) + [alpha + gamma - 1]
        if form.has_trend:
            right[1:] -= phi * right[:-1]
            right[:period] -= phi * slope
            inner = [now - phi * (before - beta) for before, now in zip(theta, theta[1:])]
            theta = [1.0, *inner, -phi * theta[-1]]
        rows[:] = theta
        return dtbsv(width, band, right, lower=1, diag=1, overwrite_x=1)

    return errors


def _seasonal_factor_pass(y: Floats) -> Pass:
    values = y.tolist()

    def errors(weights: Smoothing, level: float, slope: float, seasons: list[float]) -> Floats:
        alpha, beta, gamma, phi = weights
        kept = 1 - gamma
        slope *= phi
        base = level + slope
        fitted = []
        # `seasons` is a queue: each new factor comes round again one period later.
        for value, season in zip(values, seasons):
            fitted.append(base * season)
            seasons.append(kept * season + gamma * value / base)
            surprise = value / season - base
            slope = phi * (slope + beta * surprise)
            base += alpha * surprise + slope
        return y - np.fromiter(fitted, float, y.size)

    return errors


def _growth_pass(y: Floats, form: Form) -> Pass:
    values = y.tolist()
    factors = form.season == "M"

    def errors(weights: Smoothing, level: float, growth: float, seasons: list[float]) -> Floats:
        alpha, beta, gamma, phi = weights
        found = []
        for value, season in zip(values, seasons):
            if growth < 0:
                return np.full(y.size, np.nan)
            growth = pow(growth, phi)
            base = level * growth
            error = value - (base * season if factors else base + season)
            found.append(error)
            surprise = error / season if factors else error
            seasons.append(season + gamma * (error / base if factors else error))
            growth += beta * surprise / level
            level = base + alpha * surprise
        return np.array(found)

    return errors
