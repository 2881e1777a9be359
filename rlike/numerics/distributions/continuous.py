"""The usual continuous distributions, with R's parameters."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from rlike.numerics.arrays import Floats
from rlike.numerics.distributions.base import Distribution, Real
from rlike.numerics.normal_quantile import normal_quantiles

_LOG_ROOT_2_PI = 0.918938533204672741780329736406
_ONE_OVER_ROOT_2_PI = 0.398942280401432677939946059934


@dataclass(frozen=True)
class _Symmetric(Distribution):
    """A location-scale family that is symmetric about its location."""

    location: Real = 0.0
    scale: Real = 1.0

    def _valid(self) -> Any:
        return self.scale > 0

    def _support(self) -> tuple[Real, Real]:
        return -np.inf, np.inf

    def _standardised(self, x: Floats, lower: bool = True) -> Floats:
        z = np.where((self.scale == 0) & (x == self.location), np.inf, x - self.location)
        return (z if lower else -z) / self.scale

    def _restored(self, z: Floats, lower: bool) -> Floats:
        return self.location + self.scale * (z if lower else -z)


class Normal(_Symmetric):
    def _valid(self) -> Any:
        return self.scale >= 0

    def _log_density(self, x: Floats) -> Floats:
        z = self._standardised(x)
        spread = -(_LOG_ROOT_2_PI + 0.5 * z * z + np.log(self.scale))
        return np.where(self.scale == 0, np.where(x == self.location, np.inf, -np.inf), spread)

    def _density(self, x: Floats) -> Floats:
        z = self._standardised(x)
        spread = _ONE_OVER_ROOT_2_PI * np.exp(-0.5 * z * z) / self.scale
        return np.where(self.scale == 0, np.where(x == self.location, np.inf, 0.0), spread)

    def _tail(self, x: Floats, lower: bool) -> Floats:
        return special.ndtr(self._standardised(x, lower))

    def _log_tail(self, x: Floats, lower: bool) -> Floats:
        return special.log_ndtr(self._standardised(x, lower))

    def _inverse(self, p: Floats, lower: bool) -> Floats:
        return self._restored(normal_quantiles(p.ravel()).reshape(p.shape), lower)

    def _quantile_of_log(self, log_p: Floats, lower: bool) -> Floats:
        return self._restored(special.ndtri_exp(log_p), lower)


class Cauchy(_Symmetric):
    def _log_density(self, x: Floats) -> Floats:
        return -np.log(np.pi * self.scale * (1 + self._standardised(x) ** 2))

    def _tail(self, x: Floats, lower: bool) -> Floats:
        return np.arctan2(1, -self._standardised(x, lower)) / np.pi

    def _inverse(self, p: Floats, lower: bool) -> Floats:
        size = special.cotdg(180 * np.minimum(p, 1 - p))
        return self._restored(np.copysign(size, p - 0.5), lower)


class Logistic(_Symmetric):
    def _log_density(self, x: Floats) -> Floats:
        z = self._standardised(x)
        return special.log_expit(z) + special.log_expit(-z) - np.log(self.scale)

    def _tail(self, x: Floats, lower: bool) -> Floats:
        return special.expit(self._standardised(x, lower))

    def _log_tail(self, x: Floats, lower: bool) -> Floats:
        return special.log_expit(self._standardised(x, lower))

    def _inverse(self, p: Floats, lower: bool) -> Floats:
        return self._restored(special.logit(p), lower)


@dataclass(frozen=True)
class LogNormal(Distribution):
    meanlog: Real = 0.0
    sdlog: Real = 1.0

    def _valid(self) -> Any:
        return self.sdlog >= 0

    def _log_density(self, x: Floats) -> Floats:
        logs = np.log(x)
        return np.where(x > 0, Normal(self.meanlog, self.sdlog).density(logs, True) - logs, -np.inf)

    def _tail(self, x: Floats, lower: bool) -> Floats:
        return Normal(self.meanlog, self.sdlog).probability(np.log(x), lower)

    def _inverse(self, p: Floats, lower: bool) -> Floats:
        return np.exp(Normal(self.meanlog, self.sdlog).quantile(p, lower))


@dataclass(frozen=True)
class Uniform(Distribution):
    low: Real = 0.0
    high: Real = 1.0

    def _valid(self) -> Any:
        return self.low <= self.high

    def _support(self) -> tuple[Real, Real]:
        return self.low, self.high

    def _density(self, x: Floats) -> Floats:
        return np.divide(1, self.high - self.low)

    def _log_density(self, x: Floats) -> Floats:
        return -np.log(self.high - self.low)

    def _tail(self, x: Floats, lower: bool) -> Floats:
        return (x - self.low if lower else self.high - x) / (self.high - self.low)

    def _inverse(self, p: Floats, lower: bool) -> Floats:
        return self.low + (p if lower else 1 - p) * (self.high - self.low)


@dataclass(frozen=True)
class Weibull(Distribution):
    shape: Real
    scale: Real = 1.0

    def _valid(self) -> Any:
        return (self.shape > 0) & (self.scale > 0)

    def _log_density(self, x: Floats) -> Floats:
        z = x / self.scale
        return (
            np.log(self.shape)
            - np.log(self.scale)
            + special.xlogy(self.shape - 1, z)
            - z**self.shape
        )

    def _tail(self, x: Floats, lower: bool) -> Floats:
        hazard = (x / self.scale) ** self.shape
        return -np.expm1(-hazard) if lower else np.exp(-hazard)

    def _log_tail(self, x: Floats, lower: bool) -> Floats:
        if lower:
            return super()._log_tail(x, lower)
        return -((np.maximum(x, 0) / self.scale) ** self.shape)

    def _inverse(self, p: Floats, lower: bool) -> Floats:
        hazard = -np.log1p(-p) if lower else -np.log(p)
        return self.scale * hazard ** np.divide(1, self.shape)


class Exponential(Weibull):
    def __init__(self, rate: Real = 1.0) -> None:
        with np.errstate(divide="ignore"):
            super().__init__(1.0, np.divide(1, rate))


@dataclass(frozen=True)
class Gamma(Distribution):
    shape: Real
    scale: Real = 1.0

    def _valid(self) -> Any:
        return (self.shape >= 0) & (self.scale > 0)

    def _log_density(self, x: Floats) -> Floats:
        z = x / self.scale
        spread = special.xlogy(self.shape - 1, z) - z - special.gammaln(self.shape)
        return np.where((self.shape == 0) & (x == 0), np.inf, spread - np.log(self.scale))

    def _tail(self, x: Floats, lower: bool) -> Floats:
        tail = (special.gammainc if lower else special.gammaincc)(self.shape, x / self.scale)
        return np.where(x == 0, float(not lower), tail)

    def _inverse(self, p: Floats, lower: bool) -> Floats:
        inverse = special.gammaincinv if lower else special.gammainccinv
        return np.where(self.shape == 0, 0.0, self.scale * inverse(self.shape, p))


class ChiSquared(Gamma):
    def __init__(self, df: Real) -> None:
        super().__init__(df / 2, 2.0)


@dataclass(frozen=True)
class Beta(Distribution):
    first: Real
    second: Real

    def _valid(self) -> Any:
        return (self.first > 0) & (self.second > 0)

    def _support(self) -> tuple[Real, Real]:
        return 0.0, 1.0

    def _log_density(self, x: Floats) -> Floats:
        kernel = special.xlogy(self.first - 1, x) + special.xlog1py(self.second - 1, -x)
        return kernel - special.betaln(self.first, self.second)

    def _tail(self, x: Floats, lower: bool) -> Floats:
        return (special.betainc if lower else special.betaincc)(self.first, self.second, x)

    def _inverse(self, p: Floats, lower: bool) -> Floats:
        return (special.betaincinv if lower else special.betainccinv)(self.first, self.second, p)


@dataclass(frozen=True)
class Student(Distribution):
    df: Real

    def _valid(self) -> Any:
        return self.df > 0

    def _support(self) -> tuple[Real, Real]:
        return -np.inf, np.inf

    def _log_density(self, x: Floats) -> Floats:
        df = self.df
        constant = np.log(special.poch(df / 2, 0.5)) - 0.5 * np.log(df * np.pi)
        finite = constant - (df + 1) / 2 * np.log1p(x * x / df)
        return np.where(np.isinf(df), Normal().density(x, log=True), finite)

    def _tail(self, x: Floats, lower: bool) -> Floats:
        return special.stdtr(self.df, x if lower else -x)

    def _inverse(self, p: Floats, lower: bool) -> Floats:
        quantiles = np.where(p == 0.5, 0.0, special.stdtrit(self.df, p))
        return quantiles if lower else -quantiles


@dataclass(frozen=True)
class VarianceRatio(Distribution):
    """Snedecor's F."""

    df1: Real
    df2: Real

    def _valid(self) -> Any:
        return (self.df1 > 0) & (self.df2 > 0)

    def _halves(self) -> tuple[Floats, Floats]:
        # Beyond this many degrees of freedom the limit is reached to all printed digits.
        return np.minimum(self.df1, 1e13) / 2, np.minimum(self.df2, 1e13) / 2

    def _log_density(self, x: Floats) -> Floats:
        a, b = self._halves()
        kernel = special.xlogy(a - 1, x) - (a + b) * np.log1p(a * x / b)
        return kernel + a * np.log(a / b) - special.betaln(a, b)

    def _tail(self, x: Floats, lower: bool) -> Floats:
        a, b = self._halves()
        share, rest = a * x / (a * x + b), b / (a * x + b)
        return np.where(
            share < rest,
            Beta(a, b).probability(share, lower),
            Beta(b, a).probability(rest, not lower),
        )

    def _inverse(self, p: Floats, lower: bool) -> Floats:
        a, b = self._halves()
        return b / a * Beta(a, b).quantile(p, lower) / Beta(b, a).quantile(p, not lower)
