"""Exponential smoothing from textbook starting values, with only the weights estimated.

Here β is the weight of Holt's original equations: the state space model's β divided by α.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from rlike.numerics.arrays import Floats
from rlike.numerics.errors import NumericsError, warn
from rlike.numerics.ets.model import Form, Smoothing, run
from rlike.numerics.ets.passes import error_pass
from rlike.numerics.ets.region import Region
from rlike.numerics.ets.start import starting_weights
from rlike.numerics.lbfgsb import lbfgsb

_UNIT_BOX = Region("usual", Smoothing(0, 0, 0, 0), Smoothing(1, 1, 1, 1))


@dataclass(frozen=True)
class ClassicalFit:
    """The weights in Holt's terms, the states from time 0, and the one-step forecasts."""

    form: Form
    weights: Smoothing
    states: Floats
    fitted: Floats


def first_state(y: Floats, form: Form) -> Floats:
    """Level and slope from the first two values or, with a season, the first two years."""
    padded = np.concatenate([y, np.full(2 * form.period, np.nan)])
    first, second = padded[: form.period], padded[form.period : 2 * form.period]
    level = first.mean()
    slope = (second.mean() - level) / form.period
    if form.trend == "M" and not form.has_season:
        slope = second[0] / level
    seasons = first / level if form.season == "M" else first - level
    return np.array([level] + [slope] * form.has_trend + list(seasons[::-1]) * form.has_season)


def fit_classical(
    y: Floats, form: Form, fixed: Mapping[str, float], quiet: bool = False
) -> ClassicalFit:
    """Choose the weights that are not fixed by least squares. `fixed` has φ if it is needed."""
    if any(not 0 <= fixed.get(name, 0) <= 1 for name in ("alpha", "beta", "gamma")):
        raise NumericsError("'alpha', 'beta' and 'gamma' must be within the unit interval.")
    if form.season == "M" and (y <= 0).any():
        raise NumericsError("data must be positive for multiplicative Holt-Winters.")
    used = {name: fixed[name] for name in form.weight_names if name in fixed}
    with np.errstate(all="ignore"):
        state = first_state(y, form)
        weights = Smoothing(**used, **_best_weights(y, form, state, used, quiet))
    fitted, states = run(y, form, _state_space_weights(weights), state)
    return ClassicalFit(form, weights, states, fitted)


def _state_space_weights(weights: Smoothing) -> Smoothing:
    return weights._replace(beta=weights.alpha * weights.beta)


def _best_weights(
    y: Floats, form: Form, state: Floats, fixed: Mapping[str, float], quiet: bool
) -> dict[str, float]:
    guesses = starting_weights(form, fixed, _UNIT_BOX)
    if not guesses:
        return {}
    errors_of = error_pass(y, form)
    level, slope = float(state[0]), float(state[1]) if form.has_trend else 0.0
    seasons = state[: form.first_season - 1 : -1].tolist() or [0.0]

    def squared_error(point: Floats) -> float:
        weights = _state_space_weights(Smoothing(**fixed, **dict(zip(guesses, point.tolist()))))
        try:
            errors = errors_of(weights, level, slope, seasons.copy())
        except ArithmeticError:
            return np.inf
        return float(errors @ errors)

    minimum = lbfgsb(squared_error, np.array(list(guesses.values())), 0.0, 1.0)
    if minimum.convergence == 1:
        raise NumericsError("optimization failure")
    if minimum.convergence and not quiet:
        warn(f"optimization difficulties: {minimum.message}")
    return dict(zip(guesses, minimum.par.tolist()))
