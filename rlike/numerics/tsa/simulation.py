"""Paths of GARCH and threshold autoregressive models, from given shocks."""

import math

import numpy as np

from rlike.numerics.arrays import Floats
from rlike.numerics.errors import NumericsError


def garch_variance(alpha: Floats, beta: Floats) -> float:
    """The unconditional variance. `alpha` begins with the constant."""
    persistence = alpha[1:].sum() + beta.sum()
    if persistence > 1:
        raise NumericsError("Check model: it does not have finite variance")
    variance = alpha[0] / (1 - persistence) if persistence < 1 else math.inf
    if not variance > 0:
        raise NumericsError("Check model: it does not have positive variance")
    return float(variance)


def garch_path(alpha: Floats, beta: Floats, first: Floats, shocks: Floats) -> Floats:
    """Continue the values `first`, which use up as many of the standard `shocks`."""
    constant, *arch = alpha.tolist()
    garch = beta.tolist()
    path, variances = first.tolist(), [garch_variance(alpha, beta)] * len(first)
    for shock in shocks[len(first) :].tolist():
        variance = constant + sum(a * x * x for a, x in zip(arch, reversed(path)))
        variance += sum(b * h for b, h in zip(garch, reversed(variances)))
        variances.append(variance)
        path.append(shock * math.sqrt(variance) if variance >= 0 else math.nan)
    return np.array(path)


def threshold_path(
    regimes: tuple[Floats, Floats],
    scales: tuple[float, float],
    threshold: float,
    delay: int,
    first: Floats,
    shocks: Floats,
) -> Floats:
    """Continue `first` by the lower regime while x[t - delay] <= threshold, else by the upper.

    A regime lists its constant and then its AR coefficients.
    """
    if not 1 <= delay <= len(first):
        raise NumericsError("the delay must be between 1 and the number of starting values")
    path, coefficients = first.tolist(), [regime.tolist() for regime in regimes]
    for shock in shocks[len(first) :].tolist():
        side = int(path[-delay] > threshold)
        constant, *ar = coefficients[side]
        path.append(
            constant + sum(a * x for a, x in zip(ar, reversed(path))) + scales[side] * shock
        )
    return np.array(path)
