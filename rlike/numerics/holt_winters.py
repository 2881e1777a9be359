"""Holt-Winters filtering (Holt 1957; Winters 1960), with smoothing constants by least squares."""

import itertools
import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from rlike.numerics.arrays import Floats
from rlike.numerics.brent import minimize_scalar
from rlike.numerics.classical_decomposition import decompose
from rlike.numerics.errors import NumericsError, warn
from rlike.numerics.lbfgsb import BoundedSearch, lbfgsb
from rlike.numerics.least_squares import least_squares
from rlike.numerics.linear_filter import recursive_filter

# Beyond this length, the search gets an additive model's errors from a linear filter. Up to it,
# they are summed in R's order, on which the last digits of the constants can depend.
_LONG_SERIES = 1000


class Constants(NamedTuple):
    """Smoothing constants of the level, the trend and the seasonal."""

    alpha: float
    beta: float
    gamma: float


@dataclass(frozen=True)
class State:
    """The level, and the trend and the next period's seasonal effects if the model has them."""

    level: float
    trend: float | None = None
    season: Floats | None = None
    multiplicative: bool = False

    @property
    def skipped(self) -> int:
        """How many first observations go into the starting values, and get no prediction."""
        if self.season is not None:
            return len(self.season)
        return 1 if self.trend is None else 2

    def forecast(self, steps: int) -> Floats:
        """Point forecasts from this state."""
        path = self.level + np.arange(1, steps + 1) * (self.trend or 0.0)
        if self.season is None:
            return path
        season = np.resize(self.season, steps)
        return path * season if self.multiplicative else path + season


@dataclass(frozen=True)
class HoltWintersFit:
    """One-step predictions, the components they were made from, and the final state."""

    constants: Constants
    predictions: Floats
    level: Floats
    trend: Floats
    season: Floats
    sse: float
    final: State


def plain_start(x: Floats, has_trend: bool) -> State:
    """Starting values for a model without a seasonal."""
    if len(x) < 1 + has_trend:
        raise NumericsError("the series is too short")
    return State(x[1], x[1] - x[0]) if has_trend else State(x[0])


def seasonal_start(x: Floats, period: float, periods: float, multiplicative: bool) -> State:
    """Starting values from a classical decomposition of the first `periods` periods."""
    length = int(periods * period)
    first = np.append(x[:length], np.full(max(0, length - len(x)), np.nan))
    parts = decompose(first, period, multiplicative)
    trend = parts.trend[~np.isnan(parts.trend)]
    design = np.column_stack((np.ones(len(trend)), np.arange(1.0, len(trend) + 1)))
    level, slope = least_squares(design, trend).coefficients
    return State(level, slope, parts.figure, multiplicative)


def _recursion(
    values: list[float], start: State, constants: Constants
) -> tuple[float, list[float], list[float], list[float]]:
    """The sum of squared errors, and the paths of the three components."""
    alpha, beta, gamma = constants
    level, trend = float(start.level), float(start.trend or 0.0)
    keep_level, keep_trend, keep_effect = 1 - alpha, 1 - beta, 1 - gamma
    seasons: list[float] = [] if start.season is None else start.season.tolist()
    levels, trends, sse = [level], [trend], 0.0
    multiplicative = start.multiplicative
    # Each step appends the effect that the same season will use one period later.
    for value, effect in zip(values, seasons or itertools.repeat(0.0)):
        previous, expected = level, level + trend
        if multiplicative:
            error = value - expected * effect
            level = alpha * (value / effect) + keep_level * expected
            seasons.append(gamma * (value / level) + keep_effect * effect)
        else:
            error = value - (expected + effect)
            level = alpha * (value - effect) + keep_level * expected
            seasons.append(gamma * (value - level) + keep_effect * effect)
        trend = beta * (level - previous) + keep_trend * trend
        sse += error * error
        levels.append(level)
        trends.append(trend)
    return sse, levels, trends, seasons


def _filtered_sum_of_squares(surprises: Floats, start: State, constants: Constants) -> float:
    """The additive model's sum of squares, from its ARIMA form (McKenzie 1976).

    The `surprises`, the errors of the starting state's forecasts, are ψ(B) times the one-step
    errors, and (1 - B)(1 - B^period) ψ(B) is a polynomial of degree period + 1.
    """
    period = 1 if start.season is None else len(start.season)
    differences = np.convolve([1.0, -1.0], np.r_[1.0, np.zeros(period - 1), -1.0])
    psi = np.append(1.0, _psi_weights(constants, period, period + 2)[1:])
    polynomial = np.convolve(differences, psi)[: period + 2]
    changes = np.convolve(surprises, differences)[: len(surprises)]
    with np.errstate(all="ignore"):
        errors = recursive_filter(changes, -polynomial[1:])
        return float(errors @ errors)


def _psi_weights(constants: Constants, period: float, count: int) -> Floats:
    """How much of an error reaches the forecast at each lag from 0."""
    alpha, beta, gamma = constants
    lags = np.arange(count)
    return alpha * (1 + lags * beta) + (lags % period == 0) * gamma * (1 - alpha)


def holt_winters(
    x: Floats,
    start: State,
    given: Constants,
    guess: Constants = Constants(0.3, 0.1, 0.1),  # noqa: B008 (a tuple)
    search: BoundedSearch = lbfgsb,
) -> HoltWintersFit:
    """Filter `x`, estimating those of the `given` constants that are NaN.

    `search` is used when several constants are free.
    """
    if not np.isfinite(x).all():
        raise NumericsError("NA/NaN/Inf in foreign function call (arg 1)")
    values = x[start.skipped :].tolist()
    surprises = x[start.skipped :] - start.forecast(len(values))
    constants = np.array(given, dtype=np.float64)
    free = np.isnan(constants)

    def completed(par: Floats | float) -> Constants:
        constants[free] = par
        return Constants(*np.clip(constants, 0, 1).tolist())

    def sum_of_squares(par: Floats | float) -> float:
        if len(values) > _LONG_SERIES and not start.multiplicative:
            return _filtered_sum_of_squares(surprises, start, completed(par))
        try:
            return _recursion(values, start, completed(par))[0]
        except ZeroDivisionError:
            return math.inf

    best = completed(_search(sum_of_squares, np.array(guess)[free], search))
    try:
        sse, *paths = _recursion(values, start, best)
    except ZeroDivisionError:
        raise NumericsError("the level or a seasonal factor reached zero") from None
    level, trend, season = (np.array(path) for path in paths)
    n = len(values)
    predictions = level[:n] + trend[:n]
    if start.season is not None:
        predictions = predictions * season[:n] if start.multiplicative else predictions + season[:n]
    final = State(
        level[n],
        None if start.trend is None else trend[n],
        None if start.season is None else season[n:],
        start.multiplicative,
    )
    return HoltWintersFit(best, predictions, level[:n], trend[:n], season[:n], sse, final)


def _search(
    error: Callable[[Floats | float], float], guess: Floats, search: BoundedSearch
) -> Floats:
    if len(guess) == 0:
        return guess
    if len(guess) == 1:
        return np.array([minimize_scalar(error, 0.0, 1.0).x])
    minimum = search(error, guess, 0.0, 1.0)
    if minimum.convergence > 50:
        warn(f"optimization difficulties: {minimum.message}")
    elif minimum.convergence:
        raise NumericsError("optimization failure")
    return minimum.par


def variance_factors(
    constants: Constants, period: float, steps: int, scales: Floats | None = None
) -> Floats:
    """Forecast variances as multiples of the one-step variance (Yar and Chatfield 1990, 1991).

    For a multiplicative model, `scales` lists the final coefficients from the second on: R indexes
    its seasonal factors in that list, so that one lag in each period is scaled by the trend.
    """
    lags, psi = np.arange(steps), _psi_weights(constants, period, steps)
    if scales is None:
        return np.cumsum(np.append(1.0, psi[1:] ** 2))
    scales = np.append(scales, np.full(math.ceil(period) + 1, np.nan))
    factors = np.empty(steps)
    for h in range(steps):
        place = 1 + h % period
        ratios = scales[int(place)] / scales[((place - lags[: h + 1]) % period).astype(np.int64)]
        factors[h] = np.sum((psi[: h + 1] * ratios) ** 2)
    return factors
