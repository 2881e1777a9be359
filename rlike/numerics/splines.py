"""Interpolation by piecewise cubics.

"fmm" matches the third derivative at each end to the cubic through the last four points (Forsythe,
Malcolm and Moler, 1977). The monotone methods are Fritsch and Carlson's (1980) and Hyman's (1983).
"""

from dataclasses import dataclass

import numpy as np

from rlike.numerics.arrays import Floats
from rlike.numerics.errors import NumericsError


@dataclass(frozen=True)
class CubicSpline:
    """Values and slopes at increasing knots. `outside` is "cubic", "linear" or "periodic"."""

    knots: Floats
    values: Floats
    slopes: Floats
    outside: str = "cubic"

    def __call__(self, x: Floats, derivative: int = 0) -> Floats:
        knots = self.knots
        if knots.size == 1:
            return np.full(x.shape, 0.0 if derivative else self.values[0])
        if self.outside == "periodic":
            x = knots[0] + (x - knots[0]) % (knots[-1] - knots[0])
        piece = np.clip(np.searchsorted(knots, x, side="right") - 1, 0, knots.size - 2)
        width = knots[piece + 1] - knots[piece]
        chord = (self.values[piece + 1] - self.values[piece]) / width
        left, right = self.slopes[piece], self.slopes[piece + 1]
        quadratic = (3 * chord - 2 * left - right) / width
        powers = np.array([self.values[piece], left, quadratic, (left + right - 2 * chord)])
        powers[3] /= width**2
        if self.outside == "linear":
            powers[2:, (x < knots[0]) | (x > knots[-1])] = 0.0
            piece = np.where(x > knots[-1], knots.size - 1, piece)
            powers[:2] = self.values[piece], self.slopes[piece]
        for _ in range(derivative):
            powers = powers[1:] * np.arange(1, len(powers))[:, None]
        result = np.zeros(x.shape)
        for coefficient in powers[::-1]:
            result = result * (x - knots[piece]) + coefficient
        return result


def interpolating_spline(x: Floats, y: Floats, method: str = "fmm") -> CubicSpline:
    """The spline through the points: "fmm", "natural", "periodic", "monoH.FC" or "hyman"."""
    if not (np.diff(x) > 0).all():
        raise NumericsError("'x' must be strictly increasing")
    outside = {"natural": "linear", "monoH.FC": "linear", "periodic": "periodic"}.get(method)
    if x.size < 3:
        slopes = np.full(x.size, (y[-1] - y[0]) / ((x[-1] - x[0]) or 1.0))
    elif method == "monoH.FC":
        slopes = _fritsch_carlson_slopes(np.diff(y) / np.diff(x))
    elif method == "periodic":
        slopes = _periodic_slopes(np.diff(x), np.diff(y) / np.diff(x))
    else:
        slopes = _smooth_slopes(x, y, natural=method == "natural")
    if method == "hyman" and x.size > 1:
        slopes = _hyman_slopes(slopes, np.diff(y) / np.diff(x))
    return CubicSpline(x, y, slopes, outside or "cubic")


def _smooth_slopes(x: Floats, y: Floats, natural: bool) -> Floats:
    """Slopes that make the second derivative continuous."""
    from scipy.linalg import solve_banded

    width = np.diff(x)
    chord = np.diff(y) / width
    band = np.zeros((3, x.size))
    band[0, 2:], band[2, :-2] = width[:-1], width[1:]
    band[1, 1:-1] = 2 * (width[:-1] + width[1:])
    band[0, 1] = band[2, -2] = 1.0
    band[1, [0, -1]] = 2.0 if natural else 1.0
    ends = (3 if natural else 2) * chord[[0, -1]]
    if not natural and x.size > 3:
        second = np.diff(chord) / (x[2:] - x[:-2])
        third = np.diff(second) / (x[3:] - x[:-3])
        ends += third[[0, -1]] * width[[0, -1]] ** 2
    inner = 3 * (width[1:] * chord[:-1] + width[:-1] * chord[1:])
    return solve_banded((1, 1), band, np.r_[ends[0], inner, ends[1]], check_finite=False)


def _periodic_slopes(width: Floats, chord: Floats) -> Floats:
    before, identity = np.roll(width, 1), np.eye(width.size)
    system = 2 * (before + width) * identity
    system += width[:, None] * np.roll(identity, -1, axis=1)
    system += before[:, None] * np.roll(identity, 1, axis=1)
    slopes = np.linalg.solve(system, 3 * (width * np.roll(chord, 1) + before * chord))
    return np.r_[slopes, slopes[0]]


def _fritsch_carlson_slopes(chord: Floats) -> Floats:
    slopes = np.r_[chord[0], (chord[:-1] + chord[1:]) / 2, chord[-1]]
    for i, rise in enumerate(chord):
        if rise == 0:
            slopes[i : i + 2] = 0.0
            continue
        alpha, beta = slopes[i : i + 2] / rise
        u, v = 2 * alpha + beta - 3, alpha + 2 * beta - 3
        if u > 0 and v > 0 and alpha * (u + v) < u * u:
            slopes[i : i + 2] *= 3 / np.hypot(alpha, beta)
    return slopes


def _hyman_slopes(slopes: Floats, chord: Floats) -> Floats:
    if (chord > 0).any() and (chord < 0).any():
        raise NumericsError("'y' must be increasing or decreasing")
    before, after = np.r_[chord[0], chord], np.r_[chord, chord[-1]]
    limit = 3 * np.minimum(np.abs(before), np.abs(after))
    rising = np.where(before * after > 0, after, slopes) >= 0
    return np.where(rising, np.clip(slopes, 0, limit), np.clip(slopes, -limit, 0))


def interpolate(x: Floats, y: Floats, at: Floats, step_share: float | None = None) -> Floats:
    """Linear interpolation, or a step that is `step_share` of the way to the next value.

    Beyond the increasing `x` the end values are continued.
    """
    left = np.clip(np.searchsorted(x, at, side="right") - 1, 0, x.size - 1)
    right = np.minimum(left + 1, x.size - 1)
    with np.errstate(invalid="ignore", divide="ignore"):
        if step_share is None:
            between = y[left] + (y[right] - y[left]) * ((at - x[left]) / (x[right] - x[left]))
        elif step_share in (0, 1):
            between = y[right if step_share else left]
        else:
            between = (1 - step_share) * y[left] + step_share * y[right]
    result = np.where((at <= x[left]) | (left == right), y[left], between)
    return np.where(np.isnan(at), at, result)


def bspline_basis(knots: Floats, x: Floats, order: int = 4, derivative: int = 0) -> Floats:
    """Each B-spline on `knots` (a column) at each `x` (a row), by the Cox-de Boor recursion.

    Beyond the inner knots the end polynomials are continued.
    """
    piece = np.clip(np.searchsorted(knots, x, side="right") - 1, order - 1, knots.size - order - 1)
    basis = (piece[:, None] == np.arange(knots.size - 1)).astype(float)
    for degree in range(1, order):
        support = knots[degree:] - knots[:-degree]
        scaled = np.divide(basis, support, out=np.zeros_like(basis), where=support > 0)
        if degree >= order - derivative:
            basis = degree * (scaled[:, :-1] - scaled[:, 1:])
        else:
            rising, falling = x[:, None] - knots[: -degree - 1], knots[degree + 1 :] - x[:, None]
            basis = rising * scaled[:, :-1] + falling * scaled[:, 1:]
    return basis
