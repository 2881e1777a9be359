"""The Nelder-Mead simplex search (Nash, Compact Numerical Methods, algorithm 19)."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from rlike.numerics.arrays import Floats
from rlike.numerics.errors import NumericsError

_WORST = 1e35  # stands for the objective wherever it is not finite
_OUT_OF_EVALUATIONS = 1
_DEGENERATE_SIMPLEX = 10


@dataclass(frozen=True)
class SimplexMinimum:
    """The best vertex. `convergence` is 0, 1 (out of evaluations) or 10 (degenerate simplex)."""

    par: Floats
    value: float
    evaluations: int
    convergence: int


class SimplexProgress(NamedTuple):
    """The last move and the values it left, with the stopping tolerance and the first edge."""

    move: str
    values: list[float]
    evaluations: int
    tolerance: float
    edge: float


class _Simplex:
    """The vertices, one a row, with their objective values."""

    def __init__(self, objective: Callable[[Floats], float], start: Floats, value: float) -> None:
        self._objective = objective
        self.evaluations = 1
        edge = 0.1 * float(np.abs(start).max()) or 0.1
        self.points = np.vstack([start, start + edge * np.eye(start.size)])
        self.values = [value] + [self.evaluate(point) for point in self.points[1:]]
        # The size that the first shrink must beat. R allows ten times that of the first simplex.
        self.size = 10 * edge * start.size
        self.best, self.edge, self.last_move = 0, edge, "build"

    def evaluate(self, point: Floats) -> float:
        self.evaluations += 1
        value = self._objective(point.copy())
        return value if math.isfinite(value) else _WORST

    def rank(self) -> int:
        """Update `best`, which a tie leaves alone, and return the worst vertex."""
        lowest = min(self.values)
        if lowest < self.values[self.best]:
            self.best = self.values.index(lowest)
        return self.values.index(max(self.values))

    def replace(self, vertex: int, point: Floats, value: float) -> None:
        self.points[vertex] = point
        self.values[vertex] = value

    def move(self, worst: int, reflection: float, contraction: float, expansion: float) -> bool:
        """Try to improve the worst vertex along its line through the centroid of the rest."""
        centroid = sum(self.points, start=-self.points[worst]) / self.points.shape[1]
        mirrored = (1 + reflection) * centroid - reflection * self.points[worst]
        mirrored_value = self.evaluate(mirrored)
        if mirrored_value < self.values[self.best]:
            self.replace(worst, mirrored, mirrored_value)
            extended = self._offer(worst, expansion * mirrored + (1 - expansion) * centroid)
            self.last_move = "extension" if extended else "reflection"
            return True
        improved = mirrored_value < self.values[worst]
        if improved:
            self.replace(worst, mirrored, mirrored_value)
        inner = (1 - contraction) * self.points[worst] + contraction * centroid
        contracted = self._offer(worst, inner)
        self.last_move = "lo-reduction" if improved else "hi-reduction" if contracted else "shrink"
        return contracted or improved

    def _offer(self, vertex: int, point: Floats) -> bool:
        value = self.evaluate(point)
        if value >= self.values[vertex]:
            return False
        self.replace(vertex, point, value)
        return True

    def shrink(self, factor: float) -> bool:
        """Pull every vertex towards the best; False when that no longer makes it smaller."""
        anchor = self.points[self.best].copy()
        self.points = factor * (self.points - anchor) + anchor
        previous, self.size = self.size, float(np.abs(self.points - anchor).sum())
        return self.size < previous

    def reevaluate(self) -> None:
        for vertex, point in enumerate(self.points):
            if vertex != self.best:
                self.values[vertex] = self.evaluate(point)


def nelder_mead(
    objective: Callable[[Floats], float],
    start: Floats,
    *,
    maxit: int = 500,
    reltol: float = math.sqrt(2.0**-52),
    abstol: float = -math.inf,
    reflection: float = 1.0,
    contraction: float = 0.5,
    expansion: float = 2.0,
    report: Callable[[SimplexProgress], None] | None = None,
) -> SimplexMinimum:
    """Minimise `objective` with about `maxit` evaluations, stopping where R's `optim` stops."""
    start = np.array(start, dtype=float)
    value = objective(start.copy())
    if maxit <= 0 or start.size == 0:
        return SimplexMinimum(start, value, 0, 0)
    if not math.isfinite(value):
        raise NumericsError("function cannot be evaluated at initial parameters")
    spread = reltol * (abs(value) + reltol)
    simplex = _Simplex(objective, start, value)
    code = 0
    while True:
        worst = simplex.rank()
        lowest = simplex.values[simplex.best]
        if report is not None:
            move, values = simplex.last_move, simplex.values
            report(SimplexProgress(move, values, simplex.evaluations, spread, simplex.edge))
        if simplex.values[worst] <= lowest + spread or lowest <= abstol:
            break
        moved = simplex.move(worst, reflection, contraction, expansion)
        if not moved and not simplex.shrink(contraction):
            code = _DEGENERATE_SIMPLEX
            break
        if simplex.evaluations > maxit:
            break
        if not moved:
            simplex.reevaluate()
    if simplex.evaluations > maxit:
        code = _OUT_OF_EVALUATIONS
    best = simplex.best
    return SimplexMinimum(simplex.points[best], simplex.values[best], simplex.evaluations, code)
