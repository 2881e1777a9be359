"""Minima and roots of functions of one variable.

Brent, Algorithms for Minimization without Derivatives (1973), chapters 4 and 5.
"""

import math
import sys
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from rlike.numerics.errors import NumericsError

_EPSILON = sys.float_info.epsilon
_GOLDEN_FRACTION = (3 - math.sqrt(5)) / 2
DEFAULT_TOLERANCE = _EPSILON**0.25


class Point(NamedTuple):
    """An argument with the function's value there."""

    x: float
    f: float


@dataclass(frozen=True)
class Root:
    """A root, the width of its last bracket, and the iterations used (all, if not converged)."""

    x: float
    precision: float
    iterations: int
    converged: bool


def minimize_scalar(
    function: Callable[[float], float], lower: float, upper: float, tol: float = DEFAULT_TOLERANCE
) -> Point:
    """A local minimum in (lower, upper), by golden sections and parabolas, as R's `optimize`."""
    first = lower + _GOLDEN_FRACTION * (upper - lower)
    best = second = third = Point(first, function(first))
    step = earlier_step = 0.0
    while True:
        middle = (lower + upper) / 2
        resolution = math.sqrt(_EPSILON) * abs(best.x) + tol / 3
        if abs(best.x - middle) <= 2 * resolution - (upper - lower) / 2:
            return best
        jump = _parabola_step(best, second, third) if abs(earlier_step) > resolution else math.inf
        if abs(jump) < abs(earlier_step) / 2 and lower < best.x + jump < upper:
            earlier_step, step = step, jump
            if min(best.x + jump - lower, upper - best.x - jump) < 2 * resolution:
                step = resolution if best.x < middle else -resolution
        else:
            earlier_step = (upper if best.x < middle else lower) - best.x
            step = _GOLDEN_FRACTION * earlier_step
        x = best.x + _at_least(step, resolution)
        trial = Point(x, function(x))
        if trial.f <= best.f:
            lower, upper = (lower, best.x) if x < best.x else (best.x, upper)
            best, second, third = trial, best, second
            continue
        lower, upper = (x, upper) if x < best.x else (lower, x)
        if trial.f <= second.f or second.x == best.x:
            second, third = trial, second
        elif trial.f <= third.f or third.x in (best.x, second.x):
            third = trial


def _at_least(step: float, size: float) -> float:
    if abs(step) >= size:
        return step
    return size if step > 0 else -size


def _parabola_step(best: Point, second: Point, third: Point) -> float:
    """The way from `best` to the vertex of the parabola through three points."""
    near = (best.x - second.x) * (best.f - third.f)
    far = (best.x - third.x) * (best.f - second.f)
    if near == far:
        return math.inf
    return ((best.x - third.x) * far - (best.x - second.x) * near) / (2 * (near - far))


def find_root(
    function: Callable[[float], float],
    lower: float,
    upper: float,
    tol: float = DEFAULT_TOLERANCE,
    maxiter: int = 1000,
    end_values: tuple[float, float] | None = None,
) -> Root:
    """A root between two points where the function differs in sign, as R's `uniroot`."""
    f_lower, f_upper = end_values or (function(lower), function(upper))
    if f_lower == 0 or f_upper == 0:
        return Root(lower if f_lower == 0 else upper, 0.0, 0, True)
    if (f_lower > 0) == (f_upper > 0):
        raise NumericsError("f() values at end points not of opposite sign")
    best = Point(upper, f_upper)
    previous = opposite = Point(lower, f_lower)
    for iteration in range(maxiter + 1):
        last_step = abs(best.x - previous.x)
        if abs(opposite.f) < abs(best.f):
            previous, best, opposite = best, opposite, best
        resolution = 2 * _EPSILON * abs(best.x) + tol / 2
        step = (opposite.x - best.x) / 2
        if abs(step) <= resolution or best.f == 0:
            return Root(best.x, abs(opposite.x - best.x), iteration, True)
        if last_step >= resolution and abs(previous.f) > abs(best.f):
            jump = _interpolation_step(best, previous, opposite)
            stays_inside = jump * math.copysign(1, step) < 1.5 * abs(step) - resolution / 2
            if stays_inside and jump * step >= 0 and abs(jump) < last_step / 2:
                step = jump
        x = best.x + _at_least(step, resolution)
        previous, best = best, Point(x, function(x))
        if best.f != 0 and (best.f > 0) == (opposite.f > 0):
            opposite = previous
    return Root(best.x, -1.0, maxiter, False)


def _interpolation_step(best: Point, previous: Point, opposite: Point) -> float:
    """The way from `best` to the zero of the secant, or of the inverse parabola."""
    width = opposite.x - best.x
    ratio = best.f / previous.f
    if previous.x == opposite.x:
        top, bottom = width * ratio, 1 - ratio
    else:
        u, v = previous.f / opposite.f, best.f / opposite.f
        top = ratio * (width * u * (u - v) - (best.x - previous.x) * (v - 1))
        bottom = (u - 1) * (v - 1) * (ratio - 1)
    return -top / bottom if bottom else math.inf
