"""Cubic smoothing splines on a B-spline basis (Green and Silverman, 1994, chapters 2 and 3)."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from rlike.numerics.arrays import Floats
from rlike.numerics.brent import minimize_scalar
from rlike.numerics.errors import NumericsError
from rlike.numerics.splines import bspline_basis

# R integrates the penalty with this for one third, and its digits depend on that.
_THIRD = 0.3330


@dataclass(frozen=True)
class SmoothingSpline:
    """A spline on [0, 1], with its fit at the data. `penalty` is λ = ratio · 256^(3 spar - 1)."""

    knots: Floats
    coefficients: Floats
    fitted: Floats
    leverages: Floats
    penalty: float
    ratio: float

    @property
    def df(self) -> float:
        return float(self.leverages.sum())


def spline_values(knots: Floats, coefficients: Floats, x: Floats, derivative: int = 0) -> Floats:
    """The spline or a derivative; it is continued by straight lines outside [0, 1]."""
    inside = np.clip(x, 0.0, 1.0)
    values = bspline_basis(knots, inside, 4, derivative) @ coefficients
    if derivative == 0:
        return values + (x - inside) * (bspline_basis(knots, inside, 4, 1) @ coefficients)
    return values if derivative == 1 else np.where(x == inside, values, 0.0)


def default_knot_count(size: int) -> int:
    """All the points up to 49, then a number that grows ever more slowly."""
    if size < 50:
        return size
    if size >= 3200:
        return int(200 + (size - 3200) ** 0.2)
    return int(2 ** np.interp(size, [50, 200, 800, 3200], np.log2([50, 100, 140, 200])))


def spread_knots(x: Floats, count: int) -> Floats:
    """`count` of the sorted `x`, evenly spaced by rank."""
    ranks = 1 + np.arange(count) * ((x.size - 1) / (count - 1))
    return np.r_[x[ranks[:-1].astype(int) - 1], x[-1]]


class SplineSmoother:
    """The penalised regression of `y` on distinct increasing `x` that run from 0 to 1."""

    def __init__(self, x: Floats, y: Floats, weights: Floats, inner_knots: Floats) -> None:
        self._knots = np.pad(inner_knots, 3, mode="edge")
        self._basis = bspline_basis(self._knots, x)
        self._weights = weights
        self._gram = self._basis.T @ (weights[:, None] * self._basis)
        self._moments = self._basis.T @ (weights * y)
        bend = bspline_basis(self._knots, inner_knots, 4, 2)
        start, change, width = bend[:-1], np.diff(bend, axis=0), np.diff(inner_knots)[:, None]
        self._roughness = start.T @ (width * (start + change / 2))
        self._roughness += change.T @ (width * (start / 2 + change * _THIRD))
        self.ratio = float(np.diag(self._gram)[2:-3].sum() / np.diag(self._roughness)[2:-3].sum())

    def at_spar(self, spar: float) -> SmoothingSpline:
        return self.at_penalty(self.ratio * 16.0 ** (6 * spar - 2))

    def at_penalty(self, penalty: float) -> SmoothingSpline:
        from scipy.linalg import cho_solve, solve_triangular

        if not 0 <= penalty < np.inf:
            raise NumericsError("smoothing parameter value too small or too large")
        try:
            factor = np.linalg.cholesky(self._gram + penalty * self._roughness)
        except np.linalg.LinAlgError:
            raise NumericsError("smoothing parameter value too small or too large") from None
        coefficients = cho_solve((factor, True), self._moments)
        whitened = solve_triangular(factor, self._basis.T, lower=True)
        leverages = self._weights * np.square(whitened).sum(axis=0)
        fitted = self._basis @ coefficients
        return SmoothingSpline(self._knots, coefficients, fitted, leverages, penalty, self.ratio)

    def search(
        self,
        criterion: Callable[[SmoothingSpline], float],
        low: float = -1.5,
        high: float = 1.5,
        tol: float = 1e-4,
    ) -> tuple[float, SmoothingSpline, int]:
        """The best `spar`, the last spline tried (which is what R reports), and the trials."""
        tried: list[SmoothingSpline] = []

        def score(spar: float) -> float:
            tried.append(self.at_spar(spar))
            return criterion(tried[-1])

        best = minimize_scalar(score, low, high, tol)
        return best.x, tried[-1], len(tried)
