"""Series built from given shocks by an ARIMA model."""

import math
from functools import lru_cache

import numpy as np

from rlike.numerics.arima.orders import Orders
from rlike.numerics.arma import lag_polynomial, padded
from rlike.numerics.arrays import Floats
from rlike.numerics.errors import NumericsError
from rlike.numerics.linear_filter import convolution_filter, recursive_filter, undo_differences
from rlike.numerics.polyroot import polyroot


def smallest_root(polynomial: Floats) -> float:
    """The least modulus among the zeros; infinite for a constant."""
    return float(np.abs(polyroot(polynomial)).min(initial=math.inf))


@lru_cache(maxsize=64)  # a Monte Carlo study simulates the same model thousands of times
def _smallest_ar_root(phi: tuple[float, ...]) -> float:
    return smallest_root(lag_polynomial(-np.array(phi, dtype=float)))


def burn_in(phi: Floats, theta: Floats) -> int:
    """The number of values after which the zero start has faded to exp(-6) of its size."""
    root = _smallest_ar_root(tuple(phi.tolist()))
    if root <= 1:
        raise NumericsError("'ar' part of model is not stationary")
    return phi.size + theta.size + math.ceil(6 / math.log(root))


def _moving_average(shocks: Floats, theta: Floats) -> Floats:
    """θ(B) applied to the shocks, with zeros where it would reach before them."""
    if not theta.size:
        return shocks
    averaged = convolution_filter(shocks, lag_polynomial(theta), sides=1)
    averaged[: theta.size] = 0
    return averaged


def from_rest(shocks: Floats, phi: Floats, theta: Floats) -> Floats:
    """The ARMA series that starts from zeros."""
    return recursive_filter(_moving_average(shocks, theta), phi)


def integrate(values: Floats, differences: int, lag: int = 1) -> Floats:
    """Undo differences, starting with zeros, which the result includes."""
    if not differences:
        return values
    return undo_differences(values, lag, differences, np.zeros(lag * differences))


def continuation(
    past: Floats, residuals: Floats, shocks: Floats, phi: Floats, theta: Floats, orders: Orders
) -> Floats:
    """How the series `past` goes on, given its residuals so far and the new shocks."""
    averaged = _moving_average(np.concatenate([residuals, shocks]), theta)
    new = averaged[residuals.size :]
    if phi.size:
        new = _extend(orders.difference(past), new, phi)
    elif not orders.lost:
        new = new + _level_gap(past - averaged[: past.size])
    return _extend(past, new, -orders.differencing()[1:])


def _extend(past: Floats, forcing: Floats, weights: Floats) -> Floats:
    """Carry x = forcing + Σ weights B^k x on from `past`. A gap matters only if it has weight."""
    latest = padded(past[::-1], weights.size)
    carried = np.zeros(forcing.size)
    for lag in np.flatnonzero(weights):
        carried += weights[lag] * padded(latest[lag::-1], forcing.size)
    return recursive_filter(forcing + carried, weights)


def _level_gap(gaps: Floats) -> float:
    """How far the series has lately been from its moving average of residuals."""
    recent = gaps[-20:]
    return float(recent[-1] if (recent > 0).all() or (recent < 0).all() else recent.mean())
