"""The autocorrelations of an ARMA model (Brockwell and Davis, 1991, section 3.3).

Students print these, and the partial ones that should be zero show every rounding error. So sums
run in the order of the lags, which is R's.
"""

import numpy as np

from rlike.numerics import arma
from rlike.numerics.arrays import Floats
from rlike.numerics.linear_filter import recursive_filter
from rlike.numerics.plain_algebra import eliminate

# Larger systems are left to LAPACK, for speed.
_LARGEST_PLAIN_SYSTEM = 100


def autocorrelations(phi: Floats, theta: Floats, max_lag: int) -> Floats:
    """ρ(0) to ρ(max_lag)."""
    reach = max(phi.size, theta.size + 1)
    with np.errstate(all="ignore"):
        if phi.size and reach == 1:  # this form also serves the random walk
            first = np.array([1, phi[0]])
        else:
            covariances = _first_covariances(phi, theta, reach)
            first = covariances / covariances[0]
        later = recursive_filter(np.zeros(max(max_lag - reach, 0)), phi, first[::-1][: phi.size])
    return np.concatenate([first, later])[: max_lag + 1]


def _first_covariances(phi: Floats, theta: Floats, reach: int) -> Floats:
    # LAPACK's answer is needed in any case, as it refuses a singular system in R's words.
    checked = arma.autocovariances(phi, theta, reach)
    if reach > _LARGEST_PLAIN_SYSTEM:
        return checked
    polynomial = arma.lag_polynomial(theta)
    psi = recursive_filter(polynomial, phi)
    forcing = np.zeros(reach + 1)
    for lag in range(polynomial.size):
        forcing[lag] = (polynomial[lag:] * psi[: psi.size - lag]).sum(dtype=np.longdouble)
    backward, forward = arma.covariance_equations(arma.padded(phi, reach))
    return eliminate(backward + forward, forcing)
