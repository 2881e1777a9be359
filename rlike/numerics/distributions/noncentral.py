"""Noncentral distributions, as Poisson mixtures of central ones (Johnson, Kotz and
Balakrishnan, Continuous Univariate Distributions 2, chapters 29 to 31)."""

from abc import abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from rlike.numerics.arrays import Floats
from rlike.numerics.distributions.base import Distribution, Real
from rlike.numerics.distributions.continuous import Beta, ChiSquared
from rlike.numerics.distributions.discrete import Poisson
from rlike.numerics.errors import NumericsError

_LARGEST_NCP = 1e5


class _PoissonMixture(Distribution):
    ncp: Real

    @abstractmethod
    def _component(self, j: int) -> Distribution: ...

    def _valid(self) -> Any:
        return (self.ncp >= 0) & np.isfinite(self.ncp) & self._component(0)._valid()

    def _support(self) -> tuple[Real, Real]:
        return self._component(0)._support()

    def _mixed(self, value: Callable[[Distribution], Floats]) -> Floats:
        means = np.asarray(self.ncp / 2)
        usable = means[(means >= 0) & np.isfinite(means)]
        largest = float(usable.max(initial=0))
        if 2 * largest > _LARGEST_NCP:
            raise NumericsError(f"'ncp' above {_LARGEST_NCP:g} is not supported")
        reach = 10 * np.sqrt(largest) + 30
        terms = range(int(max(usable.min(initial=largest) - reach, 0)), int(largest + reach))
        return np.sum([Poisson(means).density(j) * value(self._component(j)) for j in terms], 0)

    def _log_density(self, x: Floats) -> Floats:
        return np.log(self._mixed(lambda component: component.density(x)))

    def _tail(self, x: Floats, lower: bool) -> Floats:
        return self._mixed(lambda component: component.probability(x, lower))


@dataclass(frozen=True)
class NoncentralChiSquared(_PoissonMixture):
    df: Real
    ncp: Real

    def _component(self, j: int) -> Distribution:
        return ChiSquared(self.df + 2 * j)

    def _tail(self, x: Floats, lower: bool) -> Floats:
        # With no degrees of freedom there is an atom at zero.
        atom = np.where((self.df == 0) & (x == 0), np.exp(-self.ncp / 2), 0)
        return super()._tail(x, lower) + (atom if lower else -atom)

    def _inverse(self, p: Floats, lower: bool) -> Floats:
        return special.chndtrix(p if lower else 1 - p, self.df, self.ncp)


@dataclass(frozen=True)
class NoncentralBeta(_PoissonMixture):
    first: Real
    second: Real
    ncp: Real

    def _component(self, j: int) -> Distribution:
        return Beta(self.first + j, self.second)

    def _inverse(self, p: Floats, lower: bool) -> Floats:
        ratio = special.ncfdtri(2 * self.first, 2 * self.second, self.ncp, p if lower else 1 - p)
        return self.first * ratio / (self.first * ratio + self.second)


@dataclass(frozen=True)
class NoncentralVarianceRatio(Distribution):
    df1: Real
    df2: Real
    ncp: Real

    def _as_beta(self) -> NoncentralBeta:
        return NoncentralBeta(self.df1 / 2, self.df2 / 2, self.ncp)

    def _valid(self) -> Any:
        return self._as_beta()._valid()

    def _log_density(self, x: Floats) -> Floats:
        total = self.df1 * x + self.df2
        slope = self.df1 * self.df2 / total**2
        return self._as_beta().density(self.df1 * x / total, log=True) + np.log(slope)

    def _tail(self, x: Floats, lower: bool) -> Floats:
        return self._as_beta().probability(self.df1 * x / (self.df1 * x + self.df2), lower)

    def _inverse(self, p: Floats, lower: bool) -> Floats:
        return special.ncfdtri(self.df1, self.df2, self.ncp, p if lower else 1 - p)


@dataclass(frozen=True)
class NoncentralStudent(Distribution):
    df: Real
    ncp: Real

    def _valid(self) -> Any:
        return self.df > 0

    def _support(self) -> tuple[Real, Real]:
        return -np.inf, np.inf

    def _log_density(self, x: Floats) -> Floats:
        df, ncp = self.df, self.ncp
        rise = special.nctdtr(df + 2, ncp, x * np.sqrt(1 + 2 / df)) - special.nctdtr(df, ncp, x)
        at_zero = np.log(special.poch(df / 2, 0.5)) - 0.5 * (np.log(np.pi * df) + ncp**2)
        return np.where(np.abs(x) > 1e-8, np.log(np.abs(df / x * rise)), at_zero)

    def _tail(self, x: Floats, lower: bool) -> Floats:
        sign = 1 if lower else -1
        return special.nctdtr(self.df, sign * self.ncp, sign * x)

    def _inverse(self, p: Floats, lower: bool) -> Floats:
        sign = 1 if lower else -1
        return sign * special.nctdtrit(self.df, sign * self.ncp, p)
