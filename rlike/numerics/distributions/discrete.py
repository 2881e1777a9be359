"""The usual distributions of counts, with R's parameters."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from rlike.numerics.arrays import Floats
from rlike.numerics.distributions.base import Distribution, Real

# How far from a whole number a count may be, and from a jump a probability.
_COUNT_FUZZ = 1e-7
_LEVEL_FUZZ = 64 * np.finfo(np.float64).eps


def is_whole(x: Real) -> Any:
    return np.abs(x - np.round(x)) <= _COUNT_FUZZ * np.maximum(1, np.abs(x))


def _log_choose(n: Real, k: Real) -> Floats:
    inner = -np.log(n + 1) - special.betaln(n - k + 1, k + 1)
    return np.where((k == 0) | (k == n), 0.0, inner)


class Counts(Distribution):
    """A distribution on whole numbers. Quantiles are found by bisection."""

    def _has_mass(self, x: Floats) -> Any:
        return super()._has_mass(x) & is_whole(x)

    def _whole_tail(self, x: Floats, lower: bool) -> Floats:
        return super()._whole_tail(np.floor(x + _COUNT_FUZZ), lower)

    def _inverse(self, p: Floats, lower: bool) -> Floats:
        def too_small(k: Floats) -> Any:
            tail = self._whole_tail(k, lower)
            return tail < p * (1 - _LEVEL_FUZZ) if lower else tail > p * (1 + _LEVEL_FUZZ)

        below, above = np.array(-1.0), np.array(1.0)
        while (short := too_small(above)).any():
            above = np.where(short, 2 * above, above)
        while True:
            middle = np.floor((below + above) / 2)
            if not ((middle > below) & (middle < above)).any():
                return above
            short = too_small(middle)
            below, above = np.where(short, middle, below), np.where(short, above, middle)


@dataclass(frozen=True)
class Binomial(Counts):
    size: Real
    prob: Real

    def _valid(self) -> Any:
        return (self.size >= 0) & is_whole(self.size) & (self.prob >= 0) & (self.prob <= 1)

    def _support(self) -> tuple[Real, Real]:
        return 0.0, self.size

    def _log_density(self, x: Floats) -> Floats:
        kernel = special.xlogy(x, self.prob) + special.xlog1py(self.size - x, -self.prob)
        return _log_choose(self.size, x) + kernel

    def _tail(self, x: Floats, lower: bool) -> Floats:
        return (special.betaincc if lower else special.betainc)(x + 1, self.size - x, self.prob)


@dataclass(frozen=True)
class Poisson(Counts):
    mean: Real

    def _valid(self) -> Any:
        return self.mean >= 0

    def _support(self) -> tuple[Real, Real]:
        return 0.0, np.where(self.mean == 0, 0.0, np.inf)

    def _log_density(self, x: Floats) -> Floats:
        return special.xlogy(x, self.mean) - self.mean - special.gammaln(x + 1)

    def _tail(self, x: Floats, lower: bool) -> Floats:
        return (special.gammaincc if lower else special.gammainc)(x + 1, self.mean)


@dataclass(frozen=True)
class NegativeBinomial(Counts):
    size: Real
    prob: Real

    def _valid(self) -> Any:
        return (self.size > 0) & (self.prob > 0) & (self.prob <= 1)

    def _log_density(self, x: Floats) -> Floats:
        kernel = self.size * np.log(self.prob) + special.xlog1py(x, -self.prob)
        return _log_choose(x + self.size - 1, x) + kernel

    def _tail(self, x: Floats, lower: bool) -> Floats:
        return (special.betainc if lower else special.betaincc)(self.size, x + 1, self.prob)


class Geometric(NegativeBinomial):
    def __init__(self, prob: Real) -> None:
        super().__init__(1.0, prob)


@dataclass(frozen=True)
class Hypergeometric(Counts):
    white: Real
    black: Real
    drawn: Real

    def _valid(self) -> Any:
        counts = (self.white >= 0) & (self.black >= 0) & (self.drawn >= 0)
        return counts & (self.drawn <= self.white + self.black) & np.isfinite(self.drawn)

    def _support(self) -> tuple[Real, Real]:
        return np.maximum(0, self.drawn - self.black), np.minimum(self.drawn, self.white)

    def _log_density(self, x: Floats) -> Floats:
        ways = _log_choose(self.white, x) + _log_choose(self.black, self.drawn - x)
        return ways - _log_choose(self.white + self.black, self.drawn)

    def _tail(self, x: Floats, lower: bool) -> Floats:
        def total(x: float, *urn: float) -> float:
            single = Hypergeometric(*urn)
            if not single._valid():
                return np.nan
            counts = np.arange(min(urn[0], urn[2]) + 1, dtype=np.float64)
            return float(single.density(counts[counts <= x if lower else counts > x]).sum())

        return np.vectorize(total, otypes=[float])(x, self.white, self.black, self.drawn)
