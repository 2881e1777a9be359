"""The ETS family and its state recursion (Hyndman et al. 2008, tables 2.2 and 2.3).

A state vector holds the level, then the slope if there is one, then the seasonal terms from the
newest to the oldest.
"""

from collections import deque
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from rlike.numerics.arrays import Floats

WEIGHT_NAMES = ("alpha", "beta", "gamma", "phi")


@dataclass(frozen=True)
class Form:
    """The error, trend and season of a model, each "N", "A" or "M"."""

    error: str
    trend: str
    season: str
    damped: bool = False
    period: int = 1

    @property
    def has_trend(self) -> bool:
        return self.trend != "N"

    @property
    def has_season(self) -> bool:
        return self.season != "N"

    @property
    def is_linear(self) -> bool:
        return "M" not in (self.trend, self.season)

    @property
    def first_season(self) -> int:
        """Where the seasonal terms begin in a state vector."""
        return 1 + self.has_trend

    @property
    def weight_names(self) -> tuple[str, ...]:
        present = (True, self.has_trend, self.has_season, self.damped)
        return tuple(name for name, used in zip(WEIGHT_NAMES, present) if used)

    def __str__(self) -> str:
        return f"ETS({self.error},{self.trend}{'d' * self.damped},{self.season})"


class Smoothing(NamedTuple):
    """The smoothing weights and the damping factor. The defaults switch a component off."""

    alpha: float
    beta: float = 0.0
    gamma: float = 0.0
    phi: float = 1.0


class Smoother:
    """A state that moves through time. Its parts are scalars, or arrays with one value a path."""

    def __init__(self, form: Form, weights: Smoothing, state: Floats) -> None:
        self.form = form
        self.weights = weights
        self.level: Any = state[0]
        self.slope: Any = state[1] if form.has_trend else np.float64(0.0)
        self.seasons: deque[Any] = deque(state[form.first_season :] if form.has_season else [0.0])

    def _carried(self) -> tuple[Any, Any]:
        """The level and slope of the next period, before its observation is seen."""
        if self.form.trend == "M":
            growth = self.slope**self.weights.phi
            return self.level * growth, growth
        slope = self.weights.phi * self.slope
        return self.level + slope, slope

    def expected(self) -> Any:
        """The one-step forecast."""
        base, _ = self._carried()
        return base * self.seasons[-1] if self.form.season == "M" else base + self.seasons[-1]

    def observe(self, value: Any) -> None:
        alpha, beta, gamma, _ = self.weights
        base, slope = self._carried()
        season = self.seasons.pop()
        if self.form.season == "M":
            surprise, seen_season = value / season - base, value / base
        else:
            surprise, seen_season = value - season - base, value - base
        self.slope = slope + beta * (surprise / self.level if self.form.trend == "M" else surprise)
        self.level = base + alpha * surprise
        self.seasons.appendleft(season + gamma * (seen_season - season))

    def state(self) -> list[float]:
        trend = [self.slope] if self.form.has_trend else []
        return [self.level, *trend, *(self.seasons if self.form.has_season else ())]


def run(y: Floats, form: Form, weights: Smoothing, start: Floats) -> tuple[Floats, Floats]:
    """The one-step forecasts of `y`, and the states from time 0 to its end, one a row."""
    smoother = Smoother(form, weights, start)
    fitted, states = [], [smoother.state()]
    with np.errstate(all="ignore"):
        for value in y:
            fitted.append(smoother.expected())
            smoother.observe(value)
            states.append(smoother.state())
    return np.array(fitted), np.array(states)


def extrapolate(form: Form, phi: float, states: Floats, steps: int) -> Floats:
    """The paths that states (the last axis) follow without errors, for `steps` periods.

    The slope is damped as the forecast package's compiled code does it, by φ, 2φ, 2φ + φ², ...
    and not the textbook's φ, φ + φ², ...
    """
    damping = phi + np.concatenate([[0.0], np.cumsum(phi ** np.arange(1, steps))])
    level = states[..., :1]
    with np.errstate(all="ignore"):
        if form.trend == "M":
            growth = states[..., 1:2]
            path = level * np.where(growth < 0, np.nan, growth) ** damping
        else:
            path = level + damping * (states[..., 1:2] if form.has_trend else 0.0)
        if not form.has_season:
            return path
        seasons = states[..., -1 - np.arange(steps) % form.period]
        return path * seasons if form.season == "M" else path + seasons


def horizon_errors(y: Floats, form: Form, phi: float, states: Floats, steps: int) -> Floats:
    """The mean squared error of the in-sample forecasts 1 to `steps` periods ahead."""
    paths = extrapolate(form, phi, states[:-1], steps)
    errors = (y[ahead:] - paths[: y.size - ahead, ahead] for ahead in range(min(steps, y.size)))
    means = [error @ error / error.size for error in errors]
    return np.array(means + [0.0] * (steps - len(means)))


def deviance(innovations: Floats, fitted: Floats | None) -> float:
    """Minus twice the concentrated log-likelihood; relative errors need `fitted` as well."""
    value = innovations.size * np.log(innovations @ innovations)
    return float(value if fitted is None else value + 2 * np.log(np.abs(fitted)).sum())
