"""Filtering, smoothing and forecasting for a univariate Gaussian state-space model.

Durbin and Koopman (2001), Time Series Analysis by State Space Methods, chapter 4:

    state[t] = T state[t - 1] + e,  e ~ N(0, V)
    y[t] = Z·state[t] + u,          u ~ N(0, h)

NaN marks a missing observation.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from rlike.numerics.arrays import Floats


@dataclass(frozen=True)
class StateSpace:
    """A model with its current state `a`, of variance `P`; `Pn` is the predicted variance."""

    Z: Floats
    a: Floats
    P: Floats
    T: Floats
    V: Floats
    h: float
    Pn: Floats


@dataclass(frozen=True)
class Filtered:
    """Standardised residuals, filtered states, and the model at the end of the series.

    `mean_square` and `mean_log_variance` are averages over the observed innovations.
    """

    mean_square: float
    mean_log_variance: float
    residuals: Floats
    states: Floats
    model: StateSpace

    @property
    def profile_objective(self) -> float:
        """Minus the log-likelihood per observation, less constants, with the scale estimated."""
        with np.errstate(divide="ignore", invalid="ignore"):
            return float(0.5 * (np.log(self.mean_square) + self.mean_log_variance))


class _Step(NamedTuple):
    predicted: Floats
    predicted_variance: Floats
    innovation: float
    innovation_variance: float
    state: Floats
    state_variance: Floats


def _steps(y: Floats, model: StateSpace, fixed_until: int) -> Iterator[_Step]:
    """The filter's recursion. Steps up to `fixed_until`, from 0, take `Pn` as it is given."""
    state, variance, predicted_variance = model.a, model.P, model.Pn
    for t, value in enumerate(y.tolist()):
        predicted = model.T @ state
        if t > fixed_until:
            predicted_variance = model.T @ variance @ model.T.T + model.V
        state, variance, innovation, spread = predicted, predicted_variance, math.nan, math.nan
        if not math.isnan(value):
            covariance = predicted_variance @ model.Z
            innovation, spread = value - model.Z.dot(predicted), model.h + model.Z.dot(covariance)
            state = predicted + covariance * innovation / spread
            variance = predicted_variance - covariance[:, None] * covariance / spread
        yield _Step(predicted, predicted_variance, innovation, spread, state, variance)


def kalman_filter(y: Floats, model: StateSpace, fixed_until: int = 0) -> Filtered:
    """Run the filter through `y`."""
    innovations, variances = np.empty(len(y)), np.empty(len(y))
    states = np.empty((len(y), len(model.a)))
    observed = ~np.isnan(y)
    with np.errstate(all="ignore"):
        for t, step in enumerate(_steps(y, model, fixed_until)):
            innovations[t], variances[t] = step.innovation, step.innovation_variance
            states[t] = step.state
        if len(y):
            model = replace(model, a=step.state, P=step.state_variance, Pn=step.predicted_variance)
        return Filtered(
            float(np.sum((innovations**2 / variances)[observed]) / observed.sum()),
            float(np.sum(np.log(variances[observed])) / observed.sum()),
            innovations / np.sqrt(variances),
            states,
            model,
        )


def kalman_smooth(y: Floats, model: StateSpace, fixed_until: int = 0) -> tuple[Floats, Floats]:
    """Means and variances of the states given the whole series (de Jong's backward pass)."""
    size = len(model.a)
    means, variances = np.empty((len(y), size)), np.empty((len(y), size, size))
    score, information = np.zeros(size), np.zeros((size, size))
    with np.errstate(all="ignore"):
        steps = list(_steps(y, model, fixed_until))
        for t in reversed(range(len(y))):
            mean, variance, innovation, spread = steps[t][:4]
            if math.isnan(y[t]):
                score, information = model.T.T @ score, model.T.T @ information @ model.T
            else:
                weight = model.Z / spread
                carry = model.T @ (np.eye(size) - np.outer(variance @ model.Z, weight))
                score = weight * innovation + carry.T @ score
                information = np.outer(weight, model.Z) + carry.T @ information @ carry
            means[t] = mean + variance @ score
            variances[t] = variance - variance @ information @ variance
    return means, variances


def kalman_forecast(model: StateSpace, steps: int) -> tuple[Floats, Floats, StateSpace]:
    """Forecasts, their variances, and the model moved on by `steps`."""
    means, variances = np.empty(steps), np.empty(steps)
    state, variance = model.a, model.P
    for t in range(steps):
        state = model.T @ state
        variance = model.T @ variance @ model.T.T + model.V
        means[t], variances[t] = model.Z @ state, model.h + model.Z @ variance @ model.Z
    return means, variances, replace(model, a=state, P=variance)


def batch_objectives(y: Floats, model: StateSpace, state_noise: Floats, noise: Floats) -> Floats:
    """Minus the log-likelihood per observation, less constants, for many (V, h) in one pass.

    `state_noise` stacks the matrices V and `noise` the values h. All the points of a numerical
    gradient then cost little more than one.
    """
    transposed = np.ascontiguousarray(model.T.T)
    state = np.tile(model.a, (len(noise), 1))
    variance = np.broadcast_to(model.P, state_noise.shape)
    innovations, spreads = [], []
    with np.errstate(all="ignore"):
        for value in y.tolist():
            state = state @ transposed
            variance = model.T @ variance @ transposed + state_noise
            if math.isnan(value):
                continue
            covariance = variance @ model.Z
            innovation, spread = value - state @ model.Z, noise + covariance @ model.Z
            state += covariance * innovation[:, None] / spread[:, None]
            variance -= covariance[:, :, None] * covariance[:, None, :] / spread[:, None, None]
            innovations.append(innovation)
            spreads.append(spread)
        return 0.5 * np.mean(np.square(innovations) / spreads + np.log(spreads), axis=0)
