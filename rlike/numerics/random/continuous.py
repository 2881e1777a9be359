"""Samplers of continuous distributions, by the published methods that R uses."""

import itertools
import math
from dataclasses import dataclass

import numpy as np

from rlike.numerics.arrays import Floats
from rlike.numerics.normal_quantile import normal_quantile, normal_quantiles
from rlike.numerics.random.sampler import (
    BLOCK,
    Lookahead,
    RejectionSampler,
    Sampler,
    Uniform,
    later,
)
from rlike.numerics.random.stream import UniformStream

# One uniform has only 32 bits, so a second fills in below the first 27.
_COARSE = 134217728.0
_LOG_2 = math.log(2)
_LOG_4 = 1.3862944
_LOG_2_MULTIPLES = list(itertools.accumulate([_LOG_2] * 40, initial=0.0))
_LOG_2_SERIES = [*itertools.accumulate(_LOG_2**k / math.factorial(k) for k in range(1, 16)), 1.0]


def normal(uniform: Uniform) -> float:
    return normal_quantile((int(_COARSE * uniform()) + uniform()) / _COARSE)


def normals_from(first: Floats, second: Floats) -> Floats:
    return normal_quantiles((np.floor(_COARSE * first) + second) / _COARSE)


def exponential(uniform: Uniform) -> float:
    """Algorithm SA of Ahrens and Dieter (Communications of the ACM 15, 1972)."""
    mantissa, exponent = math.frexp(uniform())
    if mantissa == 0.5:
        mantissa, exponent = 1.0, exponent - 1
    whole, fraction = _LOG_2_MULTIPLES[-exponent], 2 * mantissa - 1
    if fraction <= _LOG_2:
        return whole + fraction
    terms = next(k for k, total in enumerate(_LOG_2_SERIES, 1) if fraction <= total)
    return whole + min([uniform() for _ in range(terms)]) * _LOG_2


class Normal(Sampler):
    """The standard normal, by inversion."""

    def one(self, uniform: Uniform) -> float:
        return normal(uniform)

    def many(self, stream: UniformStream, count: int) -> Floats:
        if count < 16:
            return super().many(stream, count)
        variates = np.empty(count)
        for start in range(0, count, BLOCK):
            pairs = stream.take(2 * min(BLOCK, count - start))
            variates[start : start + BLOCK] = normals_from(pairs[::2], pairs[1::2])
        return variates


class Exponential(RejectionSampler):
    """The exponential of mean 1."""

    def one(self, uniform: Uniform) -> float:
        return exponential(uniform)

    def look_ahead(self, block: Floats) -> Lookahead:
        mantissa, exponent = np.frexp(block)
        fraction = 2 * mantissa - 1
        least_of_two = np.minimum(later(block, 1), later(block, 2))
        least_of_three = np.minimum(least_of_two, later(block, 3))
        cases = [fraction == 0] + [fraction <= total for total in _LOG_2_SERIES[:3]]
        rest = np.select(cases, [0, fraction, least_of_two * _LOG_2, least_of_three * _LOG_2])
        return np.take(_LOG_2_MULTIPLES, -exponent) + rest, np.select(cases, [0, 1, 3, 4])


@dataclass(frozen=True)
class SmallGamma(RejectionSampler):
    """The gamma of shape below 1: algorithm GS of Ahrens and Dieter (Computing 12, 1974)."""

    shape: float
    scale: float

    def one(self, uniform: Uniform) -> float:
        area = 1 + math.exp(-1) * self.shape
        while True:
            point = area * uniform()
            if point < 1:
                x = threshold = math.exp(math.log(point) / self.shape)
            else:
                x = -math.log((area - point) / self.shape)
                threshold = (1 - self.shape) * math.log(x)
            if exponential(uniform) >= threshold:
                return self.scale * x

    def look_ahead(self, block: Floats) -> Lookahead:
        area = 1 + math.exp(-1) * self.shape
        point = area * block
        head = point < 1
        x = np.where(head, np.exp(np.log(point) / self.shape), -np.log((area - point) / self.shape))
        threshold = np.where(head, x, (1 - self.shape) * np.log(x))
        test, used = Exponential().look_ahead(later(block, 1))
        return self.scale * x, np.where((used > 0) & (test >= threshold), used + 1, 0)


class Gamma(RejectionSampler):
    """The gamma of shape 1 or more: algorithm GD of Ahrens and Dieter (CACM 25, 1982).

    The candidate is (s + t/2)² for a normal t, with a Laplace hat for the rare rejections.
    """

    _Q0 = (2.424e-4, 2.4511e-4, -7.388e-5, 0.00144121, 0.00801191, 0.02083148, 0.04166669)
    _Q = (0.1233795, -0.1367177, 0.1423657, -0.1662921, 0.2000062, -0.250003, 0.3333333)

    def __init__(self, shape: float, scale: float) -> None:
        self._shape = shape
        self._scale = scale
        self._s = math.sqrt(shape - 0.5)
        self._squeeze = 5.656854 - 12 * self._s

    def one(self, uniform: Uniform) -> float:
        t = normal(uniform)
        if t < 0 and not self._accepts(t, uniform()):
            t = self._from_hat(uniform)
        root = self._s + 0.5 * t
        return self._scale * (root * root)

    def look_ahead(self, block: Floats) -> Lookahead:
        t = normals_from(block, later(block, 1))
        root = self._s + 0.5 * t
        used = np.select([t >= 0, self._squeeze * later(block, 2) <= t * t * t], [2, 3])
        return self._scale * (root * root), used

    def _accepts(self, t: float, u: float) -> bool:
        if self._squeeze * u <= t * t * t:
            return True
        return self._s + 0.5 * t > 0 and math.log(1 - u) <= self._log_quotient(t)

    def _log_quotient(self, t: float) -> float:
        """The log of the target density over the normal density."""
        s, v = self._s, t / (2 * self._s)
        constant = _series(self._Q0, 1 / self._shape)
        if abs(v) <= 0.25:
            return constant + 0.5 * t * t * _series(self._Q, v)
        return constant - s * t + 0.25 * t * t + (2 * self._shape - 1) * math.log(1 + v)

    def _hat(self) -> tuple[float, float, float]:
        """Centre, spread and height of the Laplace hat."""
        s, square = self._s, self._shape - 0.5
        if self._shape <= 3.686:
            return 0.463 + s + 0.178 * square, 1.235, 0.195 / s - 0.079 + 0.16 * s
        if self._shape <= 13.022:
            return 1.654 + 0.0076 * square, 1.68 / s + 0.275, 0.062 / s + 0.024
        return 1.77, 0.75, 0.1515 / s

    def _from_hat(self, uniform: Uniform) -> float:
        centre, spread, height = self._hat()
        while True:
            size, side = exponential(uniform), 2 * uniform() - 1
            t = centre + math.copysign(spread * size, side)
            if t < -0.71874483771719:
                continue
            excess = math.expm1(self._log_quotient(t))
            if excess > 0 and height * abs(side) <= excess * math.exp(size - 0.5 * t * t):
                return t


def _series(coefficients: tuple[float, ...], x: float) -> float:
    """A polynomial without a constant term, highest power first."""
    total = 0.0
    for coefficient in coefficients:
        total = (total + coefficient) * x
    return total


def gamma(shape: float, scale: float) -> RejectionSampler:
    return SmallGamma(shape, scale) if shape < 1 else Gamma(shape, scale)


class Student(RejectionSampler):
    """Student's t, as a normal over the root of a scaled chi-squared."""

    def __init__(self, df: float) -> None:
        self._df = df
        self._chi_squared = gamma(df / 2, 2)

    def one(self, uniform: Uniform) -> float:
        numerator = normal(uniform)
        spread = math.sqrt(self._chi_squared.one(uniform) / self._df)
        return numerator / spread if spread else math.copysign(math.inf, numerator)

    def look_ahead(self, block: Floats) -> Lookahead:
        chi_squared, used = self._chi_squared.look_ahead(later(block, 2))
        numerator = normals_from(block, later(block, 1))
        return numerator / np.sqrt(chi_squared / self._df), np.where(used > 0, used + 2, 0)


class Beta(Sampler):
    """Algorithms BB and BC of Cheng (Communications of the ACM 21, 1978).

    Both accept or reject a log-logistic candidate for the odds. The paper's squeezes only save
    logarithms, so the exact test alone takes the same decisions.
    """

    def __init__(self, first: float, second: float) -> None:
        small, large = sorted((first, second))
        total = first + second
        if small > 1:
            self._own, self._other = small, large
            self._spread = math.sqrt((total - 2) / (2 * small * large - total))
            self._mirrored = first != small
        else:
            self._own, self._other = large, small
            self._spread = 1 / small
            self._mirrored = first == small

    def one(self, uniform: Uniform) -> float:
        own, other = self._own, self._other
        total = own + other
        while True:
            u, v = uniform(), uniform()
            log_odds = self._spread * math.log(u / (1 - u))
            weight = min(own * math.exp(min(log_odds, 709)), 1e308)
            log_ratio = (own + 1 / self._spread) * log_odds - _LOG_4
            if log_ratio + total * math.log(total / (other + weight)) >= math.log(u * u * v):
                return (other if self._mirrored else weight) / (other + weight)
