"""The Kalman filter and smoother for vector observations, with inputs and correlated errors.

See Shumway and Stoffer, Time Series Analysis and Its Applications, chapter 6. Time is the first
axis of every array.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from rlike.numerics.arrays import Floats
from rlike.numerics.errors import NumericsError


@dataclass(frozen=True)
class Model:
    """x[t] = transition x[t - 1] + drift[t] + w, and y[t] = loadings[t] x[t] + v.

    `cross` is the covariance of the error v in y[t] with the error w in x[t + 1].
    """

    transition: Floats
    loadings: Floats
    drift: Floats
    state_noise: Floats
    noise: Floats
    cross: Floats
    start: Floats
    start_variance: Floats


class Step(NamedTuple):
    predicted: Floats
    predicted_variance: Floats
    filtered: Floats
    filtered_variance: Floats
    innovation: Floats
    innovation_variance: Floats
    gain: Floats
    prediction_gain: Floats


def _inverse(variance: Floats) -> Floats:
    try:
        return np.linalg.inv(variance).astype(float)
    except np.linalg.LinAlgError:
        raise NumericsError("a variance matrix of the filter is singular") from None


def run_filter(y: Floats, model: Model) -> Step:
    """The steps of the filter, each field stacked over time."""
    phi, cross = model.transition, model.cross
    mean = phi @ model.start
    variance = phi @ model.start_variance @ phi.T + model.state_noise
    steps = []
    for observed, loading, drift in zip(y, model.loadings, model.drift):
        mean = mean + drift
        innovation = observed - loading @ mean
        covariance = variance @ loading.T
        spread = loading @ covariance + model.noise
        precision = _inverse(spread)
        gain = covariance @ precision
        updated = mean + gain @ innovation, variance - gain @ covariance.T
        forward = phi @ covariance + cross
        steps.append(Step(mean, variance, *updated, innovation, spread, gain, forward @ precision))
        mean = phi @ mean + forward @ precision @ innovation
        variance = phi @ variance @ phi.T + model.state_noise - forward @ precision @ forward.T
    return Step(*map(np.array, zip(*steps)))


def negative_log_likelihood(steps: Step) -> float:
    """Without the constant term."""
    errors, variances = steps.innovation, steps.innovation_variance
    weighted = np.linalg.solve(variances, errors[:, :, None])[:, :, 0]
    return float(np.log(np.linalg.det(variances)).sum() + (errors * weighted).sum()) / 2


def run_smoother(steps: Step, model: Model) -> tuple[Floats, Floats, Floats]:
    """The smoothed means and variances for times 0 to n, and the gains for times 0 to n - 1."""
    means = np.concatenate([model.start[None], steps.filtered])
    variances = np.concatenate([model.start_variance[None], steps.filtered_variance])
    gains = variances[:-1] @ model.transition.T @ _inverse(steps.predicted_variance)
    for t, gain in reversed(list(enumerate(gains))):
        means[t] += gain @ (means[t + 1] - steps.predicted[t])
        variances[t] += gain @ (variances[t + 1] - steps.predicted_variance[t]) @ gain.T
    return means, variances, gains
