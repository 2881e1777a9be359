"""The state-space form of an ARIMA model: the Kalman filter, its final state, and forecasts.

The state is Harvey's r = max(p, q + 1) ARMA components followed by the last d values of the series.
See Durbin and Koopman, Time Series Analysis by State Space Methods (2001), section 3.3.
"""

from dataclasses import dataclass, replace

import numpy as np

from rlike.numerics.arma import autocovariances, lag_polynomial, padded, psi_weights
from rlike.numerics.arrays import Floats
from rlike.numerics.errors import NumericsError
from rlike.numerics.lapack import dtbtrs


@dataclass(frozen=True)
class StateSpace:
    """A model and what is known of its state: the parts of R's `makeARIMA`.

    `theta` is filled up with zeros to r - 1 values, and δ(B) = 1 - delta[0] B - ...
    """

    phi: Floats
    theta: Floats
    delta: Floats
    observation: Floats
    transition: Floats
    noise: Floats
    mean: Floats
    variance: Floats
    predicted_variance: Floats


def unstarted(phi: Floats, theta: Floats, delta: Floats) -> StateSpace:
    """The model's matrices, with a state of zeros."""
    r, d = max(phi.size, theta.size + 1), delta.size
    observation = np.concatenate([padded(np.ones(1), r), delta])
    transition = np.zeros((r + d, r + d))
    transition[:r, :r] = np.eye(r, k=1)
    transition[r:, r:] = np.eye(d, k=-1)
    transition[: phi.size, 0] = phi
    transition[r : r + 1] = observation
    loading = padded(lag_polynomial(theta), r + d)
    noise, zeros = np.outer(loading, loading), np.zeros((r + d, r + d))
    return StateSpace(
        phi, loading[1:r], delta, observation, transition, noise, np.zeros(r + d), zeros, zeros
    )


def state_space(phi: Floats, theta: Floats, delta: Floats, kappa: float) -> StateSpace:
    """The model before any data: stationary in its ARMA part, of variance κ in the rest."""
    model = unstarted(phi, theta, delta)
    r = model.theta.size + 1
    start = np.diag(np.full(r + delta.size, float(kappa)))
    try:
        start[:r, :r] = _stationary_variance(model, r)
    except NumericsError:
        start[:r, :r] = np.nan
    return replace(model, predicted_variance=start)


def _component_weights(model: StateSpace, r: int) -> tuple[Floats, Floats]:
    """The ARMA components as weights on w(t-1), w(t-2), ... and on e(t), e(t-1), ..."""
    hankel = np.add.outer(np.arange(r), np.arange(r))
    return padded(model.phi, 2 * r)[hankel], padded(lag_polynomial(model.theta), 2 * r)[hankel]


def _stationary_variance(model: StateSpace, r: int) -> Floats:
    on_values, on_shocks = _component_weights(model, r)
    gap = np.subtract.outer(np.arange(r), np.arange(r))
    values = autocovariances(model.phi, model.theta, r)[np.abs(gap)]
    psi = lag_polynomial(psi_weights(model.phi, model.theta, r))
    cross = on_values @ np.where(gap < 0, psi[-gap - 1], 0) @ on_shocks.T
    return on_values @ values @ on_values.T + cross + cross.T + on_shocks @ on_shocks.T


def kalman_filter(model: StateSpace, series: Floats) -> tuple[Floats, Floats, StateSpace]:
    """Innovations and their relative variances, NaN at gaps, and the model after the last value."""
    errors, variances = np.full((2, series.size), np.nan)
    transition, observation = model.transition, model.observation
    mean, variance, predicted = model.mean, model.variance, model.predicted_variance
    for t, value in enumerate(series.tolist()):
        if t:
            mean = transition.dot(mean)
            predicted = transition.dot(variance).dot(transition.T) + model.noise
        variance = predicted
        if value == value:
            covariance = predicted.dot(observation)
            errors[t] = error = value - observation.dot(mean)
            variances[t] = spread = observation.dot(covariance)
            mean = mean + covariance * (error / spread)
            variance = predicted - covariance[:, None] * covariance / spread
    final = replace(model, mean=mean, variance=variance, predicted_variance=predicted)
    return errors, variances, final


def state_from_factor(
    model: StateSpace, series: Floats, w: Floats, residuals: Floats, factor_tail: Floats
) -> StateSpace:
    """The filter's final state, read off the last q + 1 rows of the banded factor.

    Far enough from the start and from any gap, all that is unknown in the state is the last q + 1
    shocks, and only the last q + 1 residuals tell of them.
    """
    count, r = len(factor_tail), model.theta.size + 1
    on_values, on_shocks = _component_weights(model, r)
    on_shocks = on_shocks[:, count - 1 :: -1]
    gap = np.subtract.outer(np.arange(count), np.arange(count))
    with_z = np.where(gap >= 0, lag_polynomial(model.theta)[gap], 0)
    gains = on_shocks @ dtbtrs(factor_tail[:, :count].T, with_z, uplo="L")[0].T
    components = on_values @ padded(w[-2::-1], r) + gains @ residuals[-count:]
    variance, predicted = np.zeros((2, *model.noise.shape))
    predicted[:r, :r] = on_shocks @ on_shocks.T - gains[:, :-1] @ gains[:, :-1].T
    variance[1:r, 1:r] = predicted[1:r, 1:r] - np.outer(gains[1:, -1], gains[1:, -1])
    mean = np.concatenate([components, series[-2::-1][: model.delta.size]])
    return replace(model, mean=mean, variance=variance, predicted_variance=predicted)


def forecast(model: StateSpace, steps: int) -> tuple[Floats, Floats]:
    """Means and relative variances of the next values, given the state."""
    reach = np.empty((steps + 1, model.observation.size))
    reach[0] = model.observation
    for step in range(steps):
        reach[step + 1] = reach[step].dot(model.transition)
    from_state = ((reach[1:] @ model.variance) * reach[1:]).sum(axis=1)
    from_shocks = ((reach[:-1] @ model.noise) * reach[:-1]).sum(axis=1)
    return reach[1:] @ model.mean, from_state + np.cumsum(from_shocks)
