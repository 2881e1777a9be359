"""The variable-metric minimiser behind R's `optim(method = "BFGS")`, and its numerical Hessian.

The method is algorithm 21 of Nash, Compact Numerical Methods for Computers (2nd edition, 1990).
It stops well short of the true minimum, so printed estimates depend on the path taken: the step
rule, the restarts and the finite differences here all have to stay as they are.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from rlike.numerics.arrays import Floats, Ints
from rlike.numerics.errors import NumericsError

_STEP_SHRINK = 0.2
_SUFFICIENT_DECREASE = 1e-4
# A step is lost in rounding when adding it makes no difference to the parameter plus this.
_ROUNDING_PROBE = 10.0


@dataclass(frozen=True)
class Control:
    """The settings of `optim`'s `control` list. The search runs on `par / parscale`."""

    maxit: int = 100
    reltol: float = math.sqrt(2.0**-52)
    abstol: float = -math.inf
    ndeps: Floats | float = 1e-3
    parscale: Floats | float = 1.0
    fnscale: float = 1.0


@dataclass(frozen=True)
class Objective:
    """A function to minimise.

    `batch` evaluates it at every row of a matrix. When given, it serves all the points of a
    finite-difference gradient or Hessian at once, and `lookahead` steps of a line search.
    """

    value: Callable[[Floats], float]
    gradient: Callable[[Floats], Floats] | None = None
    batch: Callable[[Floats], Floats] | None = None
    lookahead: int = 1

    def values(self, points: Floats) -> Floats:
        """The function at each row of `points`."""
        if self.batch is not None:
            return self.batch(points)
        return np.array([self.value(point) for point in points], dtype=float)


@dataclass(frozen=True)
class Minimum:
    """Where a search stopped. `history` holds the (scaled) value at each pass, by iteration."""

    par: Floats
    value: float
    function_count: int
    gradient_count: int
    converged: bool
    history: tuple[tuple[int, float], ...] = ()

    def trace(self, every: int = 10, fnscale: float = 1.0) -> str:
        """The text that `optim` prints under `trace = 1, REPORT = every`."""
        if not self.history:
            return ""
        lines = [f"initial  value {self.history[0][1]:f} "]
        lines += [f"iter{i:4d} value {value:f}" for i, value in self.history[1:] if i % every == 0]
        lines.append(f"final  value {self.value / fnscale:f} ")
        lines.append(
            "converged" if self.converged else f"stopped after {self.gradient_count} iterations"
        )
        return "\n".join(lines) + "\n"


class _Scaled:
    """The objective as the search sees it: divided by `fnscale`, in units of `parscale`."""

    def __init__(self, objective: Objective, control: Control, size: int) -> None:
        self.objective = objective
        self.fnscale = control.fnscale
        self.scale = _per_parameter(control.parscale, size, "parscale")
        self.ndeps = _per_parameter(control.ndeps, size, "ndeps")
        self._offsets = _central_offsets(size) * self.ndeps
        self._widths = 2 * self.ndeps * self.fnscale

    def values(self, points: Floats) -> list[float]:
        return [v / self.fnscale for v in self.objective.values(points * self.scale).tolist()]

    def gradient(self, point: Floats) -> Floats:
        if self.objective.gradient is not None:
            return self.objective.gradient(point * self.scale) * self.scale / self.fnscale
        values = self.objective.values((point + self._offsets) * self.scale)
        slopes = (values[0::2] - values[1::2]) / self._widths
        _require_finite_slopes(slopes)
        return slopes


def _per_parameter(setting: Floats | float, size: int, name: str) -> Floats:
    if not isinstance(setting, np.ndarray):
        return np.full(size, float(setting))
    if setting.size != size:
        raise NumericsError(f"'{name}' is of the wrong length")
    return setting


@lru_cache(maxsize=32)
def _central_offsets(size: int) -> Floats:
    """The rows +e1, -e1, +e2, -e2, ..."""
    return np.kron(np.eye(size), [[1.0], [-1.0]]).astype(float)


def _require_finite_slopes(slopes: Floats) -> None:
    """Each row of `slopes` is a gradient; the error names the first bad component."""
    if not math.isfinite(slopes.sum()):
        component = int(np.argmin(np.isfinite(slopes))) % slopes.shape[-1]
        raise NumericsError(f"non-finite finite-difference value [{component + 1}]")


def _require_finite_point(point: Floats) -> None:
    if not np.isfinite(point).all():
        raise NumericsError("non-finite value supplied by optim")


class _Search:
    """The state of one minimisation."""

    def __init__(self, function: _Scaled, control: Control, point: Floats, value: float) -> None:
        self.function = function
        self.control = control
        self.point = point
        self.best = self.latest = value
        self.slope = function.gradient(point)
        self.evaluations = self.iteration = 1
        self.history = [(0, value)]
        self._identity = np.eye(point.size)
        self._restart()

    def _restart(self) -> None:
        """Forget the curvature, so that the next step is one of steepest descent."""
        self.metric = self._identity
        self.restarted_at = self.iteration

    def run(self) -> None:
        while True:
            was_steepest = self.restarted_at == self.iteration
            progressed = self._advance()
            self.history.append((self.iteration, self.latest))
            if self.iteration >= self.control.maxit or (was_steepest and not progressed):
                return
            if not progressed or self.iteration - self.restarted_at > 2 * self.point.size:
                self._restart()

    def _advance(self) -> bool:
        """Take one step, and say whether it gained enough to go on from."""
        direction = -self.metric.dot(self.slope)
        descent = float(direction.dot(self.slope))
        if not descent < 0:
            return False
        if descent == -math.inf:
            _require_finite_point(direction)
        step, accepted = self._backtrack(direction, descent)
        reltol = self.control.reltol
        gain_counts = abs(self.latest - self.best) > reltol * (abs(self.best) + reltol)
        significant = gain_counts and self.latest > self.control.abstol
        if accepted or not significant:
            self.best = self.latest
        if not (accepted and significant):
            return False
        self._learn_curvature(step * direction)
        return True

    def _backtrack(self, direction: Floats, descent: float) -> tuple[float, bool]:
        """Shorten the step until the function falls enough, or the step is lost in rounding."""
        origin = self.point
        unmoved = (origin + _ROUNDING_PROBE).tolist()
        steps = [1.0]
        while True:
            for _ in range(self.function.objective.lookahead - 1):
                steps.append(steps[-1] * _STEP_SHRINK)
            trials = origin + np.multiply.outer(steps, direction)
            probes = (trials + _ROUNDING_PROBE).tolist()
            values = self.function.values(trials) if probes[0] != unmoved else []
            for index, step in enumerate(steps):
                self.point = trials[index]
                if probes[index] == unmoved:
                    return step, False
                self.latest = values[index]
                self.evaluations += 1
                if -math.inf < self.latest <= self.best + descent * step * _SUFFICIENT_DECREASE:
                    return step, True
            steps = [steps[-1] * _STEP_SHRINK]

    def _learn_curvature(self, move: Floats) -> None:
        """The BFGS update of the inverse Hessian, from the change in the gradient."""
        slope = self.function.gradient(self.point)
        change, self.slope = slope - self.slope, slope
        self.iteration += 1
        curvature = float(move.dot(change))
        if not curvature > 0:
            self._restart()
            return
        image = self.metric.dot(change)
        weight = 1 + float(image.dot(change)) / curvature
        half = (0.5 * weight * move - image)[:, None] * (move / curvature)
        self.metric = self.metric + (half + half.T)


def minimize(objective: Objective, start: Floats, control: Control | None = None) -> Minimum:
    """Minimise from `start`, by central differences unless the objective has a gradient."""
    control = control or Control()
    function = _Scaled(objective, control, start.size)
    with np.errstate(all="ignore"):
        point = start / function.scale
        _require_finite_point(point)
        value = function.values(point[None, :])[0]
        if control.maxit == 0:
            return Minimum(point * function.scale, value * control.fnscale, 1, 1, True)
        if not math.isfinite(value):
            raise NumericsError("initial value in 'vmmin' is not finite")
        search = _Search(function, control, point, value)
        search.run()
    return Minimum(
        par=search.point * function.scale,
        value=search.best * control.fnscale,
        function_count=search.evaluations,
        gradient_count=search.iteration,
        converged=search.iteration < control.maxit,
        history=tuple(search.history),
    )


def hessian(objective: Objective, par: Floats, control: Control | None = None) -> Floats:
    """The Hessian as central differences of the gradient, like R's `optimHess`.

    The gradient steps by `ndeps * parscale`, but the outer difference by `ndeps` alone.
    """
    size = par.size
    function = _Scaled(objective, control or Control(), size)
    outer = _central_offsets(size) * function.ndeps
    with np.errstate(all="ignore"):
        if objective.gradient is not None:
            slopes = np.array([objective.gradient(par + offset) for offset in outer])
        else:
            slopes = _gradients_around(function, par, outer)
        second = (slopes[0::2] - slopes[1::2]) / (2 * function.ndeps[:, None])
        return 0.5 * (second + second.T)


def _gradients_around(function: _Scaled, par: Floats, outer: Floats) -> Floats:
    """The finite-difference gradient at `par` plus each row of `outer`."""
    _require_finite_point(par)
    inner = outer * function.scale
    first, second, place = _distinct_pairs(tuple((function.scale == 1).tolist()))
    values = function.objective.values(par + outer[first] + inner[second])[place]
    slopes = (values[:, 0::2] - values[:, 1::2]) / (2 * function.ndeps * function.scale)
    _require_finite_slopes(slopes)
    return slopes


@lru_cache(maxsize=64)
def _distinct_pairs(unscaled: tuple[bool, ...]) -> tuple[Ints, Ints, Ints]:
    """The (outer, inner) offsets worth evaluating, and each pair's place among them.

    Two unscaled parameters have equal steps in both roles, so their order does not matter.
    """
    same_step = np.repeat(unscaled, 2)
    count = same_step.size
    outer, inner = np.indices((count, count))
    swap = same_step[outer] & same_step[inner] & (outer > inner)
    keys = np.where(swap, inner * count + outer, outer * count + inner)
    distinct, place = np.unique(keys, return_inverse=True)
    return distinct // count, distinct % count, place.reshape(count, count)
