"""Limited-memory BFGS within bounds, stopping where R's `optim(method = "L-BFGS-B")` stops.

Byrd, Lu, Nocedal and Zhu, SIAM J. Sci. Comput. 16 (1995). SciPy has the 2011 revision, whose
projected subspace step takes another path. The problems met here have few parameters, so the
Cauchy point is found with the quadratic model as a dense matrix.
"""

import math
import sys
from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from rlike.numerics.arrays import Bools, Floats
from rlike.numerics.errors import NumericsError
from rlike.numerics.line_search import Trial, wolfe_search

_EPSILON = sys.float_info.epsilon
_UNBOUNDED_STEP = 1e10

_SMALL_GRADIENT = 0, "CONVERGENCE: NORM OF PROJECTED GRADIENT <= PGTOL"
_SMALL_REDUCTION = 0, "CONVERGENCE: REL_REDUCTION_OF_F <= FACTR*EPSMCH"
_OUT_OF_ITERATIONS = 1, "NEW_X"
_NO_DESCENT = 52, "ERROR: ABNORMAL_TERMINATION_IN_LNSRCH"
_INFEASIBLE = 52, "ERROR: NO FEASIBLE SOLUTION"


@dataclass(frozen=True)
class BoundedMinimum:
    """Where the search stopped, with `optim`'s convergence code and message."""

    par: Floats
    value: float
    evaluations: int
    convergence: int
    message: str


BoundedSearch = Callable[[Callable[[Floats], float], Floats, float, float], BoundedMinimum]
"""Minimises an objective from a starting point, between a lower and an upper bound."""


@dataclass(frozen=True)
class _Iterate:
    x: Floats
    value: float
    gradient: Floats


@dataclass
class _Pair:
    """A step and the change in gradient over it. See `_newton_step` for `overlooked`."""

    move: Floats
    change: Floats
    overlooked: bool = False


@dataclass
class _Problem:
    objective: Callable[[Floats], float]
    gradient: Callable[[Floats], Floats] | None
    lower: Floats
    upper: Floats
    steps: Floats
    evaluations: int = 0

    def at(self, x: Floats) -> _Iterate:
        self.evaluations += 1
        value = self.objective(x.copy())
        if not math.isfinite(value):
            raise NumericsError("L-BFGS-B needs finite values of 'fn'")
        slope = self._differences(x) if self.gradient is None else self.gradient(x.copy())
        return _Iterate(x, value, slope)

    def _differences(self, x: Floats) -> Floats:
        """Central differences that never leave the box."""
        slope = np.empty(x.size)
        for i, step in enumerate(self.steps):
            above, below = x.copy(), x.copy()
            above[i] = min(x[i] + step, self.upper[i])
            below[i] = max(x[i] - step, self.lower[i])
            width = (above[i] - x[i] if x[i] + step > self.upper[i] else step) + (
                x[i] - below[i] if x[i] - step < self.lower[i] else step
            )
            rise = self.objective(above) - self.objective(below)
            if width == 0 or not math.isfinite(rise):
                raise NumericsError(f"non-finite finite-difference value [{i + 1}]")
            slope[i] = rise / width
        return slope

    def projected_gradient_norm(self, at: _Iterate) -> float:
        return float(np.abs(np.clip(at.gradient, at.x - self.upper, at.x - self.lower)).max())

    def room(self, x: Floats, direction: Floats) -> Floats:
        """For each coordinate, the step along `direction` that reaches its bound."""
        gap = np.where(direction > 0, self.upper, self.lower) - x
        room = np.divide(gap, direction, out=np.full(x.size, np.inf), where=direction != 0)
        return np.maximum(room, 0.0)

    def advance(self, x: Floats, direction: Floats, step: float) -> Floats:
        """Move along `direction`, leaving each coordinate exactly on any bound that it meets."""
        bound = np.where(direction > 0, self.upper, self.lower)
        return np.where(self.room(x, direction) <= step, bound, x + step * direction)


def lbfgsb(
    objective: Callable[[Floats], float],
    start: Floats,
    lower: Floats | float = -math.inf,
    upper: Floats | float = math.inf,
    gradient: Callable[[Floats], Floats] | None = None,
    *,
    ndeps: Floats | float = 1e-3,
    maxit: int = 100,
    factr: float = 1e7,
    pgtol: float = 0.0,
    memory: int = 5,
    report: Callable[[int, float], None] | None = None,
) -> BoundedMinimum:
    """Minimise `objective` in a box; without `gradient`, by differences with steps `ndeps`."""
    start = np.array(start, dtype=float)
    low, high, steps = (np.broadcast_to(v, start.shape) for v in (lower, upper, ndeps))
    if start.size == 0:
        return BoundedMinimum(start, objective(start), 1, 0, "NOTHING TO DO")
    if (low > high).any():
        return BoundedMinimum(start, 0.0, 0, *_INFEASIBLE)
    problem = _Problem(objective, gradient, low, high, steps)
    here = problem.at(np.clip(start, low, high))
    pairs: deque[_Pair] = deque(maxlen=memory)
    outcome = _SMALL_GRADIENT
    iteration = 0
    while problem.projected_gradient_norm(here) > pgtol:
        there = _descend(problem, here, pairs, iteration == 0)
        if there is None:
            if not pairs:
                outcome = _NO_DESCENT
                break
            pairs.clear()
            continue
        iteration += 1
        previous, here = here, there
        if report is not None:
            report(iteration, here.value)
        if iteration > maxit:
            outcome = _OUT_OF_ITERATIONS
            break
        size = max(abs(previous.value), abs(here.value), 1.0)
        if previous.value - here.value <= _EPSILON * factr * size:
            flat = problem.projected_gradient_norm(here) <= pgtol
            outcome = _SMALL_GRADIENT if flat else _SMALL_REDUCTION
            break
        move, change = here.x - previous.x, here.gradient - previous.gradient
        if move @ change > -_EPSILON * (move @ previous.gradient):
            pairs.append(_Pair(move, change))
    return BoundedMinimum(here.x, here.value, problem.evaluations, *outcome)


def _scale(pair: _Pair) -> float:
    return float((pair.change @ pair.change) / (pair.move @ pair.change))


def _model_hessian(pairs: Sequence[_Pair], size: int) -> Floats:
    """BFGS updates, oldest first, of an identity scaled to the newest pair."""
    hessian = np.eye(size)
    if pairs:
        hessian *= _scale(pairs[-1])
    for move, change in ((pair.move, pair.change) for pair in pairs):
        image = hessian @ move
        hessian += np.outer(change, change / (move @ change))
        hessian -= np.outer(image, image / (move @ image))
    return hessian


def _cauchy_point(problem: _Problem, at: _Iterate, hessian: Floats) -> tuple[Floats, Bools]:
    """The model's first minimum along the projected gradient path, and what is free there."""
    downhill = -at.gradient
    breaks = problem.room(at.x, downhill)
    on_bound = (at.x <= problem.lower) | (at.x >= problem.upper)
    breaks[on_bound & (downhill == 0)] = 0.0
    time = 0.0
    for next_break in np.unique(np.append(breaks[breaks > 0], np.inf)):
        direction = np.where(breaks > time, downhill, 0.0)
        travelled = downhill * np.minimum(breaks, time)
        curvature = direction @ hessian @ direction
        slope = (at.gradient + hessian @ travelled) @ direction
        wait = max(float(-slope / curvature), 0.0) if curvature > 0 else 0.0
        if wait < next_break - time:
            time += wait
            break
        time = next_break
    return problem.advance(at.x, downhill, time), breaks > time


def _newton_step(pairs: Sequence[_Pair], free: Bools, residual: Floats) -> Floats:
    """The model's Newton step in the free variables, by the compact form of section 5.1.

    R's version of the method overlooks a pair's products with earlier ones if no variable was free
    just after it was stored. The system is then usually indefinite, which restarts the search.
    Fits that begin by running into a corner of the box depend on that for their digits.
    """
    s, y = (np.array(side) for side in zip(*((pair.move, pair.change) for pair in pairs)))
    theta, fixed = _scale(pairs[-1]), ~free
    lost = np.array([[pair.overlooked] for pair in pairs])
    lost_ss = np.tril(lost * (s @ s.T))
    ss = theta * (s[:, fixed] @ s[:, fixed].T - lost_ss - np.tril(lost_ss, -1).T)
    sy = np.tril(~lost * (s @ y.T), -1) - s[:, free] @ y[:, free].T
    yy = np.diag((s * y).sum(axis=1)) + y[:, free] @ y[:, free].T / theta
    np.linalg.cholesky(ss + sy @ np.linalg.solve(yy, sy.T))
    w = np.vstack([y, theta * s])[:, free]
    middle = np.block([[-yy, sy.T], [sy, ss]])
    return -(residual + w.T @ np.linalg.solve(middle, w @ residual) / theta) / theta


def _model_minimum(problem: _Problem, at: _Iterate, pairs: Sequence[_Pair]) -> Floats:
    """From the Cauchy point, a Newton step in the free variables, cut short at the box."""
    hessian = _model_hessian(pairs, at.x.size)
    corner, free = _cauchy_point(problem, at, hessian)
    if not pairs:
        return corner
    if not free.any():
        pairs[-1].overlooked = True
        return corner
    residual = at.gradient + hessian @ (corner - at.x)
    direction = np.zeros(corner.size)
    direction[free] = _newton_step(pairs, free, residual[free])
    return problem.advance(corner, direction, min(1.0, problem.room(corner, direction).min()))


def _descend(
    problem: _Problem, at: _Iterate, pairs: Sequence[_Pair], first: bool
) -> _Iterate | None:
    """One line search towards the model's minimum; None if it fails."""
    try:
        target = _model_minimum(problem, at, pairs)
    except np.linalg.LinAlgError:
        return None
    direction = target - at.x
    origin = Trial(0.0, at.value, float(at.gradient @ direction))
    if not origin.slope < 0:
        return None
    finite = np.isfinite([problem.lower, problem.upper])
    longest = min(_UNBOUNDED_STEP, float(problem.room(at.x, direction).min()))
    if first and finite.any():
        longest = 1.0
    step = 1.0
    if first and not finite.all():
        step = min(1 / float(np.linalg.norm(direction)), longest)
    visited = [at]

    def probe(step: float) -> Trial:
        visited.append(problem.at(target if step == 1 else at.x + step * direction))
        return Trial(step, visited[-1].value, float(visited[-1].gradient @ direction))

    return visited[-1] if wolfe_search(probe, origin, step, max(longest, step)) else None
