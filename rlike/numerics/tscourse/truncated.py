"""ARMA models through a truncated MA(∞) form, with R's signs.

Sums over the weights stop at the truncation, so near a unit root they fall short of the exact
autocovariances. The course's printed tables depend on that.
"""

import math

import numpy as np

from rlike.numerics.arrays import Floats
from rlike.numerics.errors import NumericsError, warn
from rlike.numerics.linear_filter import recursive_filter

# The eigenvalue method can put a root that lies on the unit circle this far inside it.
_ROOT_ROUNDING = 1e-12


def _smallest_root(coefficients: Floats) -> float:
    """The least modulus among the roots of 1 + c_1 u + c_2 u² + …"""
    if not np.isfinite(coefficients).all():
        raise NumericsError("invalid polynomial coefficient")
    if coefficients.size and not coefficients.any():
        warn("no non-missing arguments to min; returning Inf")
    return float(np.abs(np.roots(np.append(coefficients[::-1], 1.0))).min(initial=math.inf))


def require_causal(phi: Floats) -> None:
    if _smallest_root(-phi) < 1 - _ROOT_ROUNDING:
        raise NumericsError("The ARMA process specified is not causal.")


def require_invertible(theta: Floats) -> None:
    if _smallest_root(theta) < 1 - _ROOT_ROUNDING:
        raise NumericsError("The ARMA process specified is not invertible.")


def ma_weights(phi: Floats, theta: Floats, truncation: int) -> Floats:
    """ψ_0 … ψ_truncation of a causal model. A pure MA model is never cut short."""
    require_causal(phi)
    if truncation < 0 or (phi.size and theta.size > truncation):
        raise NumericsError("'trun' must be at least the order of the MA part")
    impulse = np.pad(np.append(1.0, theta), (0, max(truncation - theta.size, 0)))
    return recursive_filter(impulse, phi)


def truncated_autocovariances(psi: Floats, sigma: float, max_lag: int) -> Floats:
    """γ_0 … γ_max_lag. The last weight enters γ_0 only; the package's edge cases are kept."""
    truncation = psi.size - 1
    if not 0 <= max_lag <= truncation:
        raise NumericsError("the largest lag must be from 0 to the truncation")
    shorter = psi[:-1]
    lagged = np.append(np.correlate(shorter, shorter, "full")[truncation - 1 :], psi[-2:].sum())
    if max_lag == 0:
        return sigma**2 * lagged[:2]
    return sigma**2 * np.append(psi @ psi, lagged[1 : max_lag + 1])
