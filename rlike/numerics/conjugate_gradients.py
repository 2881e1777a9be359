"""Minimisation by conjugate gradients (Nash, Compact Numerical Methods, algorithm 22)."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from rlike.numerics.arrays import Floats
from rlike.numerics.errors import NumericsError

FLETCHER_REEVES, POLAK_RIBIERE, BEALE_SORENSON = 1, 2, 3


@dataclass(frozen=True)
class ConjugateMinimum:
    par: Floats
    value: float
    function_count: int
    gradient_count: int
    converged: bool


class _Descent:
    """The current point, moved by one line search at a time."""

    def __init__(self, objective: Callable[[Floats], float], start: Floats) -> None:
        self._objective = objective
        self.evaluations = 0
        self.x, self.value = start, self._evaluate(start)

    def _evaluate(self, x: Floats) -> float:
        self.evaluations += 1
        return self._objective(x)

    def search(self, direction: Floats, slope: float, step: float) -> float | None:
        """Backtrack to an acceptable step and return it; None if rounding swallows it."""
        origin = self.x
        while True:
            self.x = origin + step * direction
            if (10 + self.x == 10 + origin).all():
                return None
            value = self._evaluate(self.x)
            if math.isfinite(value) and value <= self.value + 1e-4 * slope * step:
                break
            step *= 0.2
        self.value = value
        # R's parabola starts from the new value, and so always proposes half the step.
        halfway = origin + step / 2 * direction
        if slope < 0 and (value := self._evaluate(halfway)) < self.value:
            self.x, self.value = halfway, value
        return step


def conjugate_gradients(
    objective: Callable[[Floats], float],
    gradient: Callable[[Floats], Floats],
    start: Floats,
    *,
    formula: int = FLETCHER_REEVES,
    maxit: int = 100,
    reltol: float = math.sqrt(2.0**-52),
    abstol: float = -math.inf,
) -> ConjugateMinimum:
    """Minimise `objective`, restarting from steepest descent every `start.size` steps."""
    if formula not in (FLETCHER_REEVES, POLAK_RIBIERE, BEALE_SORENSON):
        raise NumericsError("unknown 'type' in \"CG\" method")
    descent = _Descent(objective, start)
    if not math.isfinite(descent.value):
        raise NumericsError("Function cannot be evaluated at initial parameters")
    flat = reltol**1.5 * start.size
    base, cycle, step = start, 0, 1.0
    direction = previous = np.zeros(start.size)
    for count in range(1, maxit + 1):
        base, slope = descent.x, gradient(descent.x)
        change = slope - previous
        top = slope @ (slope if formula == FLETCHER_REEVES else change)
        bottom = direction @ change if formula == BEALE_SORENSON else previous @ previous
        taken = None
        if top > flat:
            direction = direction * (top / bottom if bottom > 0 else 1.0) - slope
            taken = descent.search(direction, float(direction @ slope), step)
        if cycle == 0 and (taken is None or descent.value <= abstol):
            return ConjugateMinimum(base, descent.value, descent.evaluations, count, True)
        if taken is None or cycle + 1 == start.size:
            cycle, step = 0, 1.0
            direction = previous = np.zeros(start.size)
        else:
            cycle, step, previous = cycle + 1, min(1.7 * taken, 1.0), slope
    return ConjugateMinimum(base, descent.value, descent.evaluations, maxit + 1, False)
