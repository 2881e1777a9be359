"""Quasi-Newton minimisation in a trust region, with double-dogleg steps.

The step is Dennis and Mei's (1979); the rules for the radius and for stopping are those of Gay,
Algorithm 611 (ACM TOMS 9, 1983), which R's `tseries::garch` uses. Printed estimates depend on where
the search stops, so the constants here are not free to tune.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

import numpy as np

from rlike.numerics.arrays import Floats

Stop: TypeAlias = Literal[
    "relative function convergence",
    "X-convergence",
    "absolute function convergence",
    "singular convergence",
    "false convergence",
    "iteration limit",
    "function evaluation limit",
]

_EPSILON = 2.0**-52
_NEWTON_BIAS = 0.8
_LEAST_CURVATURE = 0.1
# Shares of the predicted gain: below the first a step is refused, below the second it is poor.
_TRIVIAL_GAIN, _POOR_GAIN = 1e-4, 0.1
# A step that keeps this share of the initial slope was too short.
_STILL_STEEP = 0.75


@dataclass(frozen=True)
class Tolerances:
    """When to stop. `false_step` is the relative step size at which a search has stalled."""

    iterations: int = 150
    evaluations: int = 200
    absolute: float = 1e-20
    relative: float = 1e-10
    step: float = math.sqrt(_EPSILON)
    false_step: float = 100 * _EPSILON


@dataclass(frozen=True)
class DoglegMinimum:
    """Where a search stopped, and why."""

    par: Floats
    value: float
    iterations: int
    evaluations: int
    stop: Stop


@dataclass(frozen=True)
class _Step:
    move: Floats
    length: float
    slope: float
    predicted_gain: float
    is_newton: bool


class _Quadratic:
    """The local model of the function: a gradient g and a Hessian LLᵀ."""

    def __init__(self, gradient: Floats, factor: Floats) -> None:
        self.gradient, self.factor = gradient, factor
        half = np.linalg.solve(factor, gradient)
        self.newton = -np.linalg.solve(factor.T, half)
        self.newton_length = _norm(self.newton)
        self.newton_gain = float(half @ half) / 2

    def step(self, radius: float) -> _Step:
        """The point at this distance on the path: origin, Cauchy point, short of Newton, Newton."""
        if self.newton_length <= radius:
            return self._assess(self.newton, self.newton_length, is_newton=True)
        steepness = _norm(self.gradient)
        cauchy = -self.gradient * np.square(steepness / _norm(self.factor.T @ self.gradient))
        share = 1 - _NEWTON_BIAS * (1 - _norm(cauchy) * steepness / (2 * self.newton_gain))
        if radius >= share * self.newton_length:
            return self._assess(self.newton * (radius / self.newton_length), radius)
        if radius <= _norm(cauchy):
            return self._assess(self.gradient * (-radius / steepness), radius)
        leg = share * self.newton - cauchy
        room, along = radius**2 - cauchy @ cauchy, cauchy @ leg
        fraction = room / (along + np.sqrt(along**2 + (leg @ leg) * room))
        return self._assess(cauchy + fraction * leg, radius)

    def _assess(self, move: Floats, length: float, is_newton: bool = False) -> _Step:
        slope = float(self.gradient @ move)
        bend = self.factor.T @ move
        return _Step(move, length, slope, -slope - float(bend @ bend) / 2, is_newton)

    def curvature_along(self, move: Floats) -> Floats:
        return self.factor @ (self.factor.T @ move)

    def updated(self, move: Floats, gradient: Floats) -> "_Quadratic":
        """The BFGS update, with Powell's damping to keep the Hessian positive definite."""
        expected, change = self.curvature_along(move), gradient - self.gradient
        bend = self.factor.T @ move
        assumed, seen = bend @ bend, move @ change
        if seen < _LEAST_CURVATURE * assumed:
            weight = (1 - _LEAST_CURVATURE) * assumed / (assumed - seen)
            change, seen = weight * change + (1 - weight) * expected, _LEAST_CURVATURE * assumed
        correction = change / np.sqrt(seen * assumed) - expected / assumed
        root = self.factor + np.outer(correction, bend)
        factor = np.linalg.qr(root.T).R.T.astype(float)
        usable = np.isfinite(factor).all() and np.diag(factor).all()
        return _Quadratic(gradient, factor if usable else self.factor)


def _norm(vector: Floats) -> float:
    return np.float64(np.sqrt(vector @ vector))


@dataclass(frozen=True)
class _Trial:
    """A step with its outcome. The next radius is `growth` times its length."""

    step: _Step
    value: float
    gain: float
    growth: float = 1.0
    accepted: bool = True
    as_predicted: bool = False

    def poor(self, scale: float, *, accepted: bool) -> "_Trial":
        """Shrink the radius towards the minimum of the parabola through what is known."""
        slope = self.step.slope
        share = max(0.1, slope / (slope + self.gain) / 2) if self.gain < 0 else 0.5
        return replace(self, growth=scale * share, accepted=accepted)

    def too_short(self) -> "_Trial":
        """Grow the radius two to four times, by the same parabola."""
        slope = self.step.slope
        nearly_linear = self.gain >= -0.875 * slope
        growth = 4.0 if nearly_linear else max(2.0, slope / (slope + self.gain) / 2)
        return replace(self, growth=growth, accepted=self.step.is_newton)


class _Search:
    """The state of one minimisation."""

    def __init__(
        self,
        function: Callable[[Floats], float],
        gradient: Callable[[Floats], Floats] | None,
        start: Floats,
        tolerances: Tolerances,
    ) -> None:
        self.function, self.exact_gradient, self.tolerances = function, gradient, tolerances
        self.point, self.value = start, function(start)
        self.iterations, self.evaluations = 0, 1
        self.radius = 1.0
        flat = _Quadratic(np.zeros(start.size), np.eye(start.size))
        self.model = _Quadratic(self._gradient(flat), flat.factor)

    def _gradient(self, previous: _Quadratic) -> Floats:
        if self.exact_gradient is not None:
            return self.exact_gradient(self.point)
        curvatures = np.square(previous.factor).sum(axis=1)
        return _stewart_gradient(
            self.function, self.point, self.value, previous.gradient, curvatures
        )

    def run(self) -> Stop:
        while self.iterations < self.tolerances.iterations:
            self.iterations += 1
            trial, stop = self._find_step()
            if trial is not None and trial.gain > 0:
                self.point, self.value = self.point + trial.step.move, trial.value
            if stop is not None:
                return stop
            assert trial is not None
            self._learn(trial)
        return "iteration limit"

    def _find_step(self) -> tuple[_Trial | None, Stop | None]:
        """Try radii until a step is accepted or the search is over."""
        best: _Trial | None = None
        resizings = 0
        while self.evaluations < self.tolerances.evaluations:
            step = self.model.step(self.radius)
            value = self.function(self.point + step.move)
            self.evaluations += 1
            if math.isnan(value):
                value = math.inf
            trial = _Trial(step, value, self.value - value)
            if best is not None and value >= best.value:
                trial = _judge(best, may_grow=False, overshoot=step.length / best.step.length)
            else:
                trial = _judge(trial, may_grow=resizings >= 0, overshoot=1.0)
            stop = self._verdict(trial, is_latest=trial.step is step)
            if stop is not None or trial.accepted:
                return trial, stop
            resizings += 1 if _is_useful(trial) else -1
            best = trial if trial.gain > 0 else None
            self.radius = trial.growth * trial.step.length
        return best, "function evaluation limit"

    def _verdict(self, trial: _Trial, is_latest: bool) -> Stop | None:
        """Whether this trial ends the search."""
        step, limits = trial.step, self.tolerances
        reach = (np.abs(self.point) + np.abs(self.point + step.move)).max()
        relative_step = np.abs(step.move).max() / reach if reach > 0 else 0.0
        negligible = limits.relative * abs(self.value)
        if trial.gain <= 2 * step.predicted_gain:
            if self.model.newton_gain <= negligible:
                return "relative function convergence"
            if step.is_newton and is_latest and relative_step <= limits.step:
                return "X-convergence"
            if self._is_singular(step):
                return "singular convergence"
        if abs(min(trial.value, self.value)) < limits.absolute:
            return "absolute function convergence"
        stalled = trial.gain <= _POOR_GAIN * step.predicted_gain
        if not np.isfinite(step.move).all() or (stalled and relative_step <= limits.false_step):
            return "false convergence"
        return None

    def _is_singular(self, step: _Step) -> bool:
        """The model has no minimum nearby, yet a step of unit length would gain nothing."""
        negligible = Tolerances.relative * abs(self.value)
        if step.predicted_gain > negligible:
            return False
        far = self.model.newton_length > 2
        return step.length > 1 or (far and self.model.step(1.0).predicted_gain <= negligible)

    def _learn(self, trial: _Trial) -> None:
        """Update the model and the radius after an accepted step."""
        step, growth = trial.step, trial.growth
        gradient = self._gradient(self.model)
        if trial.as_predicted:
            forecast = self.model.gradient + self.model.curvature_along(step.move)
            foreseen = _norm(forecast - gradient) <= _norm(gradient) / 2
            if foreseen or gradient @ step.move < _STILL_STEEP * step.slope:
                growth = 2.0
        self.model = self.model.updated(step.move, gradient)
        self.radius = growth * step.length


def _is_useful(trial: _Trial) -> bool:
    return trial.gain > _TRIVIAL_GAIN * trial.step.predicted_gain


def _judge(trial: _Trial, *, may_grow: bool, overshoot: float) -> _Trial:
    """Decide on a trial. `overshoot` is above 1 when a longer step has just done worse."""
    if not _is_useful(trial):
        return trial.poor(overshoot, accepted=False)
    if trial.gain <= _POOR_GAIN * trial.step.predicted_gain:
        return trial.poor(1.0, accepted=True)
    if may_grow and trial.gain >= -_STILL_STEEP * trial.step.slope:
        return trial.too_short()
    return replace(trial, growth=1.0, accepted=True, as_predicted=True)


def _stewart_gradient(
    function: Callable[[Floats], float],
    point: Floats,
    value: float,
    slopes: Floats,
    curvatures: Floats,
) -> Floats:
    """Finite differences, with intervals chosen from the previous slopes and curvatures."""
    gradient = np.empty(point.size)
    for i, axis in enumerate(np.eye(point.size)):
        width, central = _stewart_interval(point[i], value, slopes[i], curvatures[i])
        ahead = function(point + width * axis)
        behind = function(point - width * axis) if central else value
        gradient[i] = (ahead - behind) / (2 * width if central else width)
    return gradient


def _stewart_interval(x: float, value: float, slope: float, curvature: float) -> tuple[float, bool]:
    """The interval that balances rounding against truncation (Stewart, J. ACM 14, 1967).

    The flag asks for a central difference, when a forward one would be off by over 0.1%.
    """
    scale, size = max(abs(x), 1.0), abs(slope)
    narrowest, widest, usual = (scale * k for k in (50 * _EPSILON, 0.02, math.sqrt(_EPSILON)))
    if slope == 0 or value == 0:
        return usual, False
    noise = max(1e3 * abs(value), size * abs(x)) * _EPSILON
    if slope**2 > noise * curvature:
        width = 2 * math.sqrt(noise / curvature)
        width *= 1 - curvature * width / (3 * curvature * width + 4 * size)
    else:
        width = 2 * (noise * size / curvature**2) ** (1 / 3)
        width *= 1 - 2 * size / (3 * curvature * width + 4 * size)
    width = max(width, narrowest)
    if curvature * width <= 2e-3 * size:
        return math.copysign(width if width < widest else usual, slope), False
    width = max(2e3 * noise / (size + math.sqrt(slope**2 + 2e3 * noise * curvature)), narrowest)
    return (width if width < widest else scale * _EPSILON ** (1 / 3)), True


def minimize_dogleg(
    function: Callable[[Floats], float],
    start: Floats,
    gradient: Callable[[Floats], Floats] | None = None,
    tolerances: Tolerances | None = None,
) -> DoglegMinimum:
    """Minimise `function` from `start`, by finite differences if there is no `gradient`."""
    with np.errstate(all="ignore"):
        search = _Search(function, gradient, np.array(start, float), tolerances or Tolerances())
        stop = search.run()
    return DoglegMinimum(search.point, search.value, search.iterations, search.evaluations, stop)
