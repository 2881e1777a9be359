"""Theoretical properties of the ARMA model φ(B) x = θ(B) e.

Signs are R's: φ(B) = 1 - φ1 B - ... and θ(B) = 1 + θ1 B + ... See Brockwell and Davis, Time Series:
Theory and Methods (2nd edition, 1991), sections 3.3 and 3.4.
"""

import numpy as np

from rlike.numerics.arrays import Floats
from rlike.numerics.lapack import dtbsv, solve

# A long series is filtered in pieces, so that the band never has more entries than this.
_BAND_ENTRIES = 1 << 20


def lag_polynomial(coefficients: Floats, period: int = 1) -> Floats:
    """1 + c1 B^period + c2 B^(2 period) + ..., in powers of B."""
    polynomial = np.zeros(coefficients.size * period + 1)
    polynomial[0] = 1
    polynomial[period::period] = coefficients
    return polynomial


def recursive_filter(series: Floats, phi: Floats) -> Floats:
    """Solve φ(B) x = series, with zeros before the sample."""
    result = np.array(series, dtype=float)
    p = min(phi.size, result.size - 1)
    if p <= 0:
        return result
    polynomial = lag_polynomial(-phi[:p])
    length = min(result.size, max(_BAND_ENTRIES // (p + 1), 2 * p))
    band = np.tile(polynomial, (length, 1))
    for start in range(0, result.size, length):
        piece = result[start : start + length]
        if start:
            carried = np.convolve(result[start - p : start], polynomial)[p:]
            piece[:p] -= carried[: piece.size]
        piece[:] = dtbsv(p, band[: piece.size].T, piece, lower=1, diag=1)
    return result


def padded(values: Floats, length: int) -> Floats:
    """`values` cut to `length`, or filled up to it with zeros."""
    result = np.zeros(length)
    result[: values.size] = values[:length]
    return result


def psi_weights(phi: Floats, theta: Floats, count: int) -> Floats:
    """ψ1 to ψcount in x = e + ψ1 B e + ψ2 B² e + ..."""
    return recursive_filter(padded(lag_polynomial(theta), count + 1), phi)[1:]


def pi_weights(phi: Floats, theta: Floats, count: int) -> Floats:
    """π1 to πcount in e = x + π1 B x + π2 B² x + ..."""
    return psi_weights(-theta, -phi, count)


def covariance_equations(phi: Floats) -> tuple[Floats, Floats]:
    """φ(B) γ(k) for k = 0 to p, as weights on γ(0) to γ(p): from lags 0 and up, and below 0."""
    ar = padded(lag_polynomial(-phi), 2 * phi.size + 2)
    row, column = np.indices((phi.size + 1, phi.size + 1))
    return ar[np.where(row >= column, row - column, -1)], ar[np.where(column > 0, row + column, -1)]


def autocovariances(phi: Floats, theta: Floats, max_lag: int) -> Floats:
    """γ(0) to γ(max_lag) for innovations of variance 1."""
    p, q = phi.size, theta.size
    psi = lag_polynomial(psi_weights(phi, theta, q))
    forcing = padded(np.correlate(lag_polynomial(theta), psi, "full")[q:], max(max_lag, p) + 1)
    if p:
        backward, forward = covariance_equations(phi)
        forcing[: p + 1] = backward @ solve(backward + forward, forcing[: p + 1])
    return recursive_filter(forcing, phi)[: max_lag + 1]


def ar_from_partials(partials: Floats) -> Floats:
    """AR coefficients from partial autocorrelations, along the last axis (Durbin-Levinson)."""
    phi = partials.copy()
    for order in range(1, phi.shape[-1]):
        phi[..., :order] -= phi[..., order, None] * phi[..., order - 1 :: -1]
    return phi


def partials_from_ar(phi: Floats) -> Floats:
    """The inverse of `ar_from_partials`."""
    partials = phi.copy()
    with np.errstate(all="ignore"):
        for order in range(phi.size - 1, 0, -1):
            last, lower = partials[order], partials[:order]
            partials[:order] = (lower + last * lower[::-1]) / (1 - last * last)
    return partials


def roots_outside(polynomial: Floats, radius: float = 1.0) -> bool:
    """Whether all zeros of 1 + c1 z + ... exceed `radius` in modulus (the Schur-Cohn test)."""
    scaled = polynomial[1:] * radius ** np.arange(1, polynomial.size)
    return bool((np.abs(partials_from_ar(-scaled)) < 1).all())


def invertible_ma(theta: Floats) -> Floats:
    """The MA coefficients with the same autocorrelations and no root inside the unit circle."""
    polynomial = lag_polynomial(theta)
    if roots_outside(polynomial) or not np.isfinite(theta).all():
        return theta
    reciprocals = np.roots(polynomial)
    inside = np.abs(reciprocals) > 1
    if not inside.any():
        return theta
    reciprocals[inside] = 1 / reciprocals[inside]
    return np.poly(reciprocals).real[1:].astype(float)
