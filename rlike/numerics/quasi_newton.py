"""The line-search Newton method behind R's `nlm`.

Dennis and Schnabel, Numerical Methods for Unconstrained Optimization (1983): backtracking by
algorithm A6.3.1, BFGS updates by A9.4.2, and the stopping rules of section 7.2.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from rlike.numerics.arrays import Floats

_EPSILON = float(np.finfo(float).eps)
_SMALL_GRADIENT, _SMALL_STEP, _NO_DESCENT, _OUT_OF_ITERATIONS, _UNBOUNDED = 1, 2, 3, 4, 5


@dataclass(frozen=True)
class Problem:
    """A function with its typical sizes; derivatives that are not given are approximated."""

    value: Callable[[Floats], float]
    typical: Floats
    gradient: Callable[[Floats], Floats] | None = None
    hessian: Callable[[Floats], Floats] | None = None
    fscale: float = 1.0
    digits: int = 12

    @property
    def noise(self) -> float:
        return max(10.0**-self.digits, _EPSILON)

    def sizes(self, x: Floats) -> Floats:
        return np.maximum(np.abs(x), self.typical)

    def slope(self, x: Floats, value: float, central: bool = False) -> Floats:
        if self.gradient is not None:
            return self.gradient(x)
        steps = self.noise ** (1 / 3 if central else 1 / 2) * self.sizes(x)
        ahead = np.array([self.value(x + shift) for shift in np.diag(steps)])
        if not central:
            return (ahead - value) / steps
        return (ahead - [self.value(x - shift) for shift in np.diag(steps)]) / (2 * steps)

    def curvature(self, x: Floats, value: float) -> Floats:
        """The Hessian by forward second differences."""
        steps = (x + np.maximum(x, self.typical) * 10 ** (-self.digits / 3)) - x
        shifts = np.diag(steps)
        ahead = [self.value(x + shift) for shift in shifts]
        hessian = np.empty((x.size, x.size))
        for i, j in zip(*np.triu_indices(x.size)):
            bend = (value - ahead[i]) + (self.value(x + (shifts[i] + shifts[j])) - ahead[j])
            hessian[i, j] = hessian[j, i] = bend / (steps[i] * steps[j])
        return hessian


@dataclass(frozen=True)
class NewtonMinimum:
    """Where the search stopped, with `nlm`'s code."""

    par: Floats
    value: float
    gradient: Floats
    code: int
    iterations: int


def quasi_newton(
    problem: Problem,
    start: Floats,
    gradtol: float = 1e-6,
    steptol: float = 1e-6,
    stepmax: float = 1000.0,
    iterlim: int = 100,
) -> NewtonMinimum:
    """Minimise from `start`, with secant updates unless the problem has its own Hessian."""

    def stationary(x: Floats, value: float, slope: Floats) -> bool:
        return (np.abs(slope) * problem.sizes(x)).max() / max(abs(value), problem.fscale) <= gradtol

    x, value = start, problem.value(start)
    slope = problem.slope(x, value)
    secant = _SecantModel(problem)
    code = _SMALL_GRADIENT if stationary(x, value, slope) else 0
    iteration = long_steps = 0
    central = False
    while not code:
        hessian = secant.hessian if problem.hessian is None else _definite(problem.hessian(x))
        direction: Floats = np.linalg.solve(hessian, -slope).astype(float)
        direction *= min(1.0, stepmax / (float(np.linalg.norm(direction / problem.typical)) or 1))
        found = _backtrack(problem, x, value, float(slope @ direction), direction, steptol)
        if found is None and problem.gradient is None and not central:
            central, slope = True, problem.slope(x, value, central=True)
            continue
        iteration += 1
        if found is None:
            return NewtonMinimum(x, value, slope, _NO_DESCENT, iteration)
        move, earlier_slope = found[0] - x, slope
        x, value = found
        slope = problem.slope(x, value, central)
        long = np.linalg.norm(move / problem.typical) > 0.99 * stepmax
        long_steps = long_steps + 1 if long else 0
        if stationary(x, value, slope):
            code = _SMALL_GRADIENT
        elif (np.abs(move) / problem.sizes(x)).max() <= steptol:
            code = _SMALL_STEP
        elif iteration >= iterlim:
            code = _OUT_OF_ITERATIONS
        elif long_steps >= 5:
            code = _UNBOUNDED
        secant.update(move, earlier_slope, slope)
    return NewtonMinimum(x, value, slope, code, iteration)


class _SecantModel:
    def __init__(self, problem: Problem) -> None:
        self.hessian = np.diag(max(problem.fscale, 1.0) / problem.typical**2)
        self._noise = problem.noise if problem.gradient else math.sqrt(problem.noise)
        self._scaled = False

    def update(self, move: Floats, before: Floats, after: Floats) -> None:
        change = after - before
        gain = move @ change
        if not gain > math.sqrt(_EPSILON) * np.linalg.norm(move) * np.linalg.norm(change):
            return
        if not self._scaled:
            self.hessian *= gain / (move @ self.hessian @ move)
            self._scaled = True
        image = self.hessian @ move
        if (np.abs(change - image) >= self._noise * np.maximum(abs(before), abs(after))).any():
            self.hessian += np.outer(change, change / gain) - np.outer(
                image, image / (move @ image)
            )


def _definite(hessian: Floats) -> Floats:
    """The matrix itself if it is safely positive definite, else with its diagonal raised."""
    roots = np.linalg.eigvalsh(hessian)
    floor = math.sqrt(_EPSILON) * (np.abs(roots).max() or 1.0)
    return hessian if roots[0] > floor else hessian + (floor - 2 * roots[0]) * np.eye(roots.size)


def _backtrack(
    problem: Problem, x: Floats, value: float, slope: float, direction: Floats, steptol: float
) -> tuple[Floats, float] | None:
    """Shorten the step by quadratic, then cubic, interpolation until the function falls enough."""
    relative_length = float((np.abs(direction) / problem.sizes(x)).max())
    step = 1.0
    earlier: tuple[float, float] | None = None
    while True:
        point = x + step * direction
        trial = problem.value(point)
        if trial <= value + 1e-4 * slope * step:
            return point, trial
        if not step * relative_length >= steptol:
            return None
        if trial >= np.finfo(float).max:
            step, earlier = step / 10, None
            continue
        bend = (trial - value - step * slope) / step**2
        proposal = -slope / (2 * bend)
        if earlier is not None and bend != earlier[1]:
            cubic = (bend - earlier[1]) / (step - earlier[0])
            quadratic = bend - cubic * step
            root = math.sqrt(max(quadratic * quadratic - 3 * cubic * slope, 0.0))
            proposal = min((root - quadratic) / (3 * cubic), step / 2)
        earlier = (step, bend)
        step = proposal if proposal > step / 10 else step / 10
