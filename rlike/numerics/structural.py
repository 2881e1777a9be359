"""Local level, local trend and basic structural models, by maximum likelihood.

Harvey (1989), Forecasting, Structural Time Series Models and the Kalman Filter, chapter 4.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from rlike.numerics.arrays import Floats
from rlike.numerics.errors import NumericsError, warn
from rlike.numerics.kalman import Filtered, StateSpace, batch_objectives, kalman_filter
from rlike.numerics.lbfgsb import BoundedSearch, lbfgsb

# How many states of each kind of model have a disturbance of their own.
COMPONENTS = {"level": 1, "trend": 2, "BSM": 3}
_ALL_ZERO_PENALTY = 1000.0
_STEP = 1e-3


@dataclass(frozen=True)
class StructuralFit:
    """`variances` are those of the components, then that of the observation error."""

    variances: Floats
    objective: float
    log_likelihood: float
    initial: StateSpace
    filtered: Filtered
    convergence: int


def _skeleton(kind: str, period: int, first: float, prior_variance: float) -> StateSpace:
    """The model without its disturbances. States: level, slope, then recent seasonal effects."""
    if kind == "BSM" and period < 2:
        raise NumericsError("frequency must be a positive integer >= 2 for BSM")
    size = period + 1 if kind == "BSM" else COMPONENTS[kind]
    transition, loading, state = np.zeros((size, size)), np.zeros(size), np.zeros(size)
    transition[0, :2] = loading[0] = 1
    state[0] = first
    if size > 1:
        transition[1, 1] = 1
    if kind == "BSM":
        transition[2:, 2:] = np.eye(period - 1, k=-1)
        transition[2, 2:] = -1
        loading[2] = 1
    zeros = np.zeros((size, size))
    # R's prior makes all the states perfectly correlated, and its estimates depend on that.
    return StateSpace(loading, state, zeros + prior_variance, transition, zeros, 0.0, zeros)


def _state_noise(variances: Floats, size: int) -> Floats:
    """A diagonal matrix for each row of component variances."""
    noise = np.zeros((len(variances), size, size))
    diagonal = np.arange(variances.shape[1])
    noise[:, diagonal, diagonal] = variances
    return noise


def fit_structural(
    y: Floats,
    kind: str,
    period: int = 1,
    fixed: Floats | None = None,
    guess: Floats | None = None,
    search: BoundedSearch | None = None,
) -> StructuralFit:
    """Estimate the variances that are NaN in `fixed`. `search` may stand in for `lbfgsb`."""
    if math.isnan(y[0]):
        raise NumericsError("the first value of the time series must not be missing")
    count = COMPONENTS[kind] + 1
    observed = y[~np.isnan(y)]
    unit = observed.var(ddof=1) / 100 if len(observed) > 1 else math.nan
    model = _skeleton(kind, period, y[0], 1e6 * unit)
    if any(given is not None and len(given) != count for given in (fixed, guess)):
        raise NumericsError(f"'fixed' and 'init' must have length {count}")
    with np.errstate(all="ignore"):
        known = np.full(count, np.nan) if fixed is None else fixed / unit
        start = np.ones(count) if guess is None else guess / unit
    free = np.isnan(known)
    if not free.any():
        raise NumericsError("all parameters were fixed")

    def variances_at(points: Floats) -> Floats:
        table = np.tile(known, (len(points), 1))
        table[:, free] = points
        return table * unit

    def objectives(points: Floats) -> Floats:
        table = variances_at(points)
        noise = _state_noise(table[:, :-1], len(model.a))
        values = batch_objectives(y, model, noise, table[:, -1])
        return np.where(table.any(axis=1) | (unit == 0), values, _ALL_ZERO_PENALTY)

    if search is None:
        surface = _Surface(objectives)
        minimum = lbfgsb(surface.value, start[free], 0.0, gradient=surface.gradient)
    else:
        minimum = search(lambda point: float(objectives(point[None])[0]), start[free], 0, math.inf)
    if minimum.convergence:
        warn(
            f"possible convergence problem: 'optim' gave code = {minimum.convergence}"
            f" and message ‘{minimum.message}’"
        )
    variances = np.maximum(variances_at(minimum.par[None]), 0)
    model = replace(model, V=_state_noise(variances[:, :-1], len(model.a))[0], h=variances[0, -1])
    return StructuralFit(
        variances[0],
        minimum.value,
        -len(y) * minimum.value - 0.5 * len(observed) * math.log(2 * math.pi),
        model,
        kalman_filter(y, model, fixed_until=-1),
        minimum.convergence,
    )


class _Surface:
    """A function of non-negative arguments, evaluated with its gradient in one batch."""

    def __init__(self, batch: Callable[[Floats], Floats]) -> None:
        self._batch = batch
        self._slope = np.empty(0)

    def value(self, point: Floats) -> float:
        size = len(point)
        above = point + np.eye(size) * _STEP
        below = np.maximum(point - np.eye(size) * _STEP, 0)
        values = self._batch(np.vstack((point, above, below)))
        self._slope = (values[1 : size + 1] - values[size + 1 :]) / np.diagonal(above - below)
        return float(values[0])

    def gradient(self, point: Floats) -> Floats:
        """The slope at the point last given to `value`, which the search always asks for first."""
        return self._slope
