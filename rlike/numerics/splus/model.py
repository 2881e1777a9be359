"""A multiplicative ARIMA model: a list of components, each with polynomials in B^period."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import reduce
from typing import Literal

import numpy as np

from rlike.numerics import arma, arma_correlations
from rlike.numerics.arrays import Bools, Floats
from rlike.numerics.autocorrelation import durbin_levinson
from rlike.numerics.errors import NumericsError


@dataclass(frozen=True)
class Polynomial:
    """1 − c₁B^period − c₂B^(2 period) − …, of which the `free` coefficients are estimated."""

    kind: Literal["ar", "ma"]
    coefficients: Floats
    free: Bools
    period: int = 1
    keep_invertible: bool = False

    def expanded(self) -> Floats:
        """In powers of B, with the leading 1."""
        return arma.lag_polynomial(-self.coefficients, self.period)

    def roots_outside(self, radius: float) -> bool:
        return arma.roots_outside(arma.lag_polynomial(-self.coefficients), radius)

    def labels(self) -> list[str]:
        """`ar(1)`, `ma(2)`; in a component of period 12, `ma(12*1)`."""
        prefix = f"{self.period}*" if self.period != 1 else ""
        return [f"{self.kind}({prefix}{lag})" for lag in range(1, self.coefficients.size + 1)]


@dataclass(frozen=True)
class Component:
    """One AR polynomial, `differences` differences and one MA polynomial, all of one period."""

    ar: Polynomial
    differences: int
    ma: Polynomial

    @property
    def period(self) -> int:
        return self.ar.period

    @staticmethod
    def of(
        ar: Iterable[float] = (), differences: int = 0, ma: Iterable[float] = (), period: int = 1
    ) -> "Component":
        """A component whose coefficients are all free."""
        phi, theta = np.fromiter(ar, float), np.fromiter(ma, float)
        return Component(
            Polynomial("ar", phi, np.ones(phi.size, bool), period),
            differences,
            Polynomial("ma", theta, np.ones(theta.size, bool), period, keep_invertible=True),
        )


def product(polynomials: Iterable[Floats]) -> Floats:
    return reduce(np.convolve, polynomials, np.ones(1))


@dataclass(frozen=True)
class Model:
    """Coefficients are numbered component by component, AR before MA, by increasing lag."""

    components: tuple[Component, ...]

    @property
    def polynomials(self) -> list[Polynomial]:
        return [part for component in self.components for part in (component.ar, component.ma)]

    @property
    def coefficients(self) -> Floats:
        return np.concatenate([np.empty(0), *(part.coefficients for part in self.polynomials)])

    @property
    def free(self) -> Bools:
        return np.concatenate([np.empty(0, bool), *(part.free for part in self.polynomials)])

    def labels(self) -> list[str]:
        return [label for part in self.polynomials for label in part.labels()]

    def with_coefficients(self, values: Floats, free: Bools | None = None) -> "Model":
        """The same structure with other values, and perhaps other coefficients held."""
        parts, first = [], 0
        for part in self.polynomials:
            span = slice(first, first + part.coefficients.size)
            flags = part.free if free is None else free[span]
            parts.append(replace(part, coefficients=values[span], free=flags))
            first = span.stop
        rebuilt = zip(parts[::2], self.components, parts[1::2])
        return Model(tuple(Component(ar, old.differences, ma) for ar, old, ma in rebuilt))

    def ar_polynomial(self) -> Floats:
        return product(component.ar.expanded() for component in self.components)

    def ma_polynomial(self) -> Floats:
        return product(component.ma.expanded() for component in self.components)

    def differencing(self) -> Floats:
        return product(
            arma.lag_polynomial(-np.ones(1), component.period)
            for component in self.components
            for _ in range(component.differences)
        )

    def integrated_ar(self) -> Floats:
        """The AR and differencing polynomials multiplied together."""
        return np.convolve(self.ar_polynomial(), self.differencing())

    def psi_weights(self, count: int) -> Floats:
        """ψ₀ … ψ_count, with the differencing."""
        phi, theta = -self.integrated_ar()[1:], self.ma_polynomial()[1:]
        return np.append(1.0, arma.psi_weights(phi, theta, count))

    def autocorrelations(self, max_lag: int) -> Floats:
        """The true ρ₀ … ρ_max_lag."""
        ar = self.integrated_ar()
        if not arma.roots_outside(ar):
            raise NumericsError("the model is not stationary, so it has no true ACF")
        return _without_dust(
            arma_correlations.autocorrelations(-ar[1:], self.ma_polynomial()[1:], max_lag)
        )

    def partial_autocorrelations(self, max_lag: int) -> Floats:
        """The true partial autocorrelations at lags 1 … max_lag."""
        return _without_dust(durbin_levinson(self.autocorrelations(max_lag)).partial)


def _without_dust(correlations: Floats) -> Floats:
    """Rounding errors set to zero, so that a table shows where a function cuts off."""
    return np.where(np.abs(correlations) < 1e-12, 0.0, correlations)
