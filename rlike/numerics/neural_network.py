"""A regression network with one logistic hidden layer (Venables and Ripley 2002, 8.10).

The weights are stored unit by unit, each with its bias first, and the output unit last.
"""

from dataclasses import dataclass

import numpy as np

from rlike.numerics.arrays import Floats
from rlike.numerics.bfgs import Control, Objective, minimize

_SATURATION = 15  # beyond this a unit is fully on or off, as in R's nnet


@dataclass(frozen=True)
class Network:
    """The weights, the criterion they reach, and whether the search converged."""

    weights: Floats
    value: float
    converged: bool


def weight_count(inputs: int, hidden: int) -> int:
    return hidden * (inputs + 1) + hidden + 1


def _with_bias(x: Floats) -> Floats:
    return np.column_stack([np.ones(len(x)), x])


def _forward(weights: Floats, biased: Floats, hidden: int) -> tuple[Floats, Floats]:
    """The activations of the hidden units (one a row), and the output."""
    sums = weights[: -hidden - 1].reshape(hidden, biased.shape[1]) @ biased.T
    activations = 1 / (1 + np.exp(-sums))
    np.copyto(activations, sums > 0, where=np.abs(sums) > _SATURATION)
    return activations, weights[-hidden - 1] + weights[weights.size - hidden :] @ activations


def predict(weights: Floats, x: Floats, hidden: int) -> Floats:
    """The output for each row of `x`."""
    with np.errstate(over="ignore"):
        return _forward(weights, _with_bias(x), hidden)[1]


def train(
    x: Floats, y: Floats, hidden: int, start: Floats, decay: float = 0.0, maxit: int = 100
) -> Network:
    """Minimise the squared errors plus `decay` times the squared weights, by BFGS."""
    biased = _with_bias(x)

    def value(weights: Floats) -> float:
        errors = _forward(weights, biased, hidden)[1] - y
        return float(errors @ errors + decay * (weights @ weights))

    def gradient(weights: Floats) -> Floats:
        activations, output = _forward(weights, biased, hidden)
        errors = output - y
        slopes = weights[weights.size - hidden :, None] * activations * (1 - activations) * errors
        parts = [(slopes @ biased).ravel(), errors.sum(keepdims=True), activations @ errors]
        return 2 * (np.concatenate(parts) + decay * weights)

    control = Control(maxit=maxit, reltol=1e-8, abstol=1e-4)
    minimum = minimize(Objective(value, gradient), start, control)
    return Network(minimum.par, minimum.value, minimum.converged)
