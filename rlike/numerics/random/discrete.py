"""Samplers of counts, by the published methods that R uses."""

import bisect
import itertools
import math

import numpy as np

from rlike.numerics.arrays import Floats
from rlike.numerics.random.continuous import exponential, normal, normals_from
from rlike.numerics.random.sampler import Lookahead, RejectionSampler, Sampler, Uniform, later
from rlike.numerics.random.stream import UniformStream


class Table(Sampler):
    """Inversion of a short table of probabilities, for counts with a small mean."""

    def __init__(self, probabilities: list[float], first: int = 0, step: int = 1) -> None:
        self._cumulative = list(itertools.accumulate(probabilities))
        self._first = first
        self._step = step

    def one(self, uniform: Uniform) -> float:
        while (index := bisect.bisect(self._cumulative, uniform())) == len(self._cumulative):
            pass
        return float(self._first + self._step * index)

    def many(self, stream: UniformStream, count: int) -> Floats:
        indices = np.searchsorted(self._cumulative, stream.take(count), side="right")
        indices = indices[indices < len(self._cumulative)]
        variates = self._first + self._step * indices.astype(np.float64)
        return np.append(variates, super().many(stream, count - indices.size))


def poisson(mean: float) -> Sampler:
    if mean >= 10:
        return LargePoisson(mean)
    terms = [math.exp(-mean)]
    for k in range(1, 36):
        terms.append(terms[-1] * (mean / k))
    return Table(terms)


def binomial(size: int, prob: float) -> Sampler:
    rare = min(prob, 1 - prob)
    first, step = (size, -1) if prob > 0.5 else (0, 1)
    if size * rare >= 30:
        return LargeBinomial(size, rare, first, step)
    odds = rare / (1 - rare)
    terms = [(1 - rare) ** size]
    for k in range(1, min(size, 111) + 1):
        terms.append(terms[-1] * (odds * (size + 1) / k - odds))
    return Table(terms, first, step)


class LargePoisson(RejectionSampler):
    """Algorithm PD of Ahrens and Dieter (ACM Transactions on Mathematical Software 8, 1982).

    The candidate is a truncated normal, with a Laplace hat for the rare rejections.
    """

    def __init__(self, mean: float) -> None:
        self._mean = mean
        self._sd = math.sqrt(mean)
        self._always_accepted = math.floor(mean - 1.1484)
        self._squeeze = 6 * mean * mean

    def one(self, uniform: Uniform) -> float:
        count = math.floor(self._mean + self._sd * normal(uniform))
        if count >= self._always_accepted or (count >= 0 and self._accepts(count, uniform())):
            return float(count)
        return self._from_hat(uniform)

    def look_ahead(self, block: Floats) -> Lookahead:
        count = np.floor(self._mean + self._sd * normals_from(block, later(block, 1)))
        squeezed = (count >= 0) & (self._squeeze * later(block, 2) >= (self._mean - count) ** 3)
        return count, np.select([count >= self._always_accepted, squeezed], [2, 3])

    def _accepts(self, count: int, u: float) -> bool:
        if self._squeeze * u >= (self._mean - count) ** 3:
            return True
        return (1 - u) * self._normal_mass(count) <= self._mass(count)

    def _from_hat(self, uniform: Uniform) -> float:
        while True:
            size, side = exponential(uniform), 2 * uniform() - 1
            t = 1.8 + math.copysign(size, side)
            if t <= -0.6744:
                continue
            count = math.floor(self._mean + self._sd * t)
            excess = self._mass(count) - self._normal_mass(count)
            if 0.1069 / self._mean * abs(side) <= excess * math.exp(size):
                return float(count)

    def _mass(self, count: int) -> float:
        if count < 10:
            return math.exp(-self._mean) * self._mean**count / math.factorial(count)
        gap, stirling = self._mean - count, 1 / (12 * count)
        exponent = count * math.log1p(gap / count) - gap - (stirling - 4.8 * stirling**3)
        return math.exp(exponent) / math.sqrt(2 * math.pi * count)

    def _normal_mass(self, count: int) -> float:
        """The normal probability of [count, count + 1), by its Hermite expansion."""
        x = (count + 0.5 - self._mean) ** 2 / self._mean
        b1 = 1 / (24 * self._mean)
        b2 = 0.3 * b1 * b1
        b3 = b1 * b2 / 7
        series = 1 + b1 * (x - 1) + b2 * ((x - 6) * x + 3) + b3 * (((x - 15) * x + 45) * x - 15)
        return series * math.exp(-x / 2) / math.sqrt(2 * math.pi * self._mean)


class LargeBinomial(RejectionSampler):
    """Algorithm BTPE of Kachitvichyanukul and Schmeiser (Communications of the ACM 31, 1988).

    The hat is a triangle, two parallelograms and two exponential tails.
    """

    def __init__(self, size: int, prob: float, first: int, step: int) -> None:
        self._size, self._prob, self._first, self._step = size, prob, first, step
        self._variance = size * prob * (1 - prob)
        peak = size * prob + prob
        self._mode = int(peak)
        self._centre = self._mode + 0.5
        self._radius = int(2.195 * math.sqrt(self._variance) - 4.6 * (1 - prob)) + 0.5
        self._left, self._right = self._centre - self._radius, self._centre + self._radius
        self._height = 0.134 + 20.5 / (15.3 + self._mode)
        slopes = (
            (peak - self._left) / (peak - self._left * prob),
            (self._right - peak) / (self._right * (1 - prob)),
        )
        self._left_rate, self._right_rate = (slope * (1 + 0.5 * slope) for slope in slopes)
        self._body_area = self._radius * (1 + 2 * self._height)
        self._area_to_right_tail = self._body_area + self._height / self._left_rate
        self._area = self._area_to_right_tail + self._height / self._right_rate

    def one(self, uniform: Uniform) -> float:
        while True:
            u, v = uniform() * self._area, uniform()
            if u <= self._radius:
                count = int(self._centre - self._radius * v + u)
                break
            count, level = self._candidate(u, v)
            if 0 <= count <= self._size and 0 < level <= 1 and self._accepts(count, level):
                break
        return float(self._first + self._step * count)

    def look_ahead(self, block: Floats) -> Lookahead:
        u = block * self._area
        count = np.floor(self._centre - self._radius * later(block, 1) + u)
        return self._first + self._step * count, np.where(u <= self._radius, 2, 0)

    def _candidate(self, u: float, v: float) -> tuple[int, float]:
        """A count outside the triangle, and the height of the point above it."""
        if u <= self._body_area:
            x = self._left + (u - self._radius) / self._height
            return int(x), v * self._height + 1 - abs(self._centre - x) / self._radius
        if u <= self._area_to_right_tail:
            rate = self._left_rate
            return int(self._left + math.log(v) / rate), v * (u - self._body_area) * rate
        rate = self._right_rate
        return int(self._right - math.log(v) / rate), v * (u - self._area_to_right_tail) * rate

    def _accepts(self, count: int, level: float) -> bool:
        size, mode, variance = self._size, self._mode, self._variance
        log_level = math.log(level)
        log_ratio = (
            (math.lgamma(mode + 1) - math.lgamma(count + 1))
            + (math.lgamma(size - mode + 1) - math.lgamma(size - count + 1))
            + (count - mode) * math.log(self._prob / (1 - self._prob))
        )
        k = abs(count - mode)
        if k <= 20 or k >= variance / 2 - 1:
            return log_level <= log_ratio
        margin = k / variance * ((k * (k / 3 + 0.625) + 1 / 6) / variance + 0.5)
        from_normal = log_level + k * k / (2 * variance)
        if abs(from_normal) > margin:
            return from_normal < 0
        # The paper adds the candidate's two Stirling corrections where it should subtract them.
        slip = 2 * (_stirling_error(count + 1) + _stirling_error(size - count + 1))
        return log_level <= log_ratio + slip


def _stirling_error(x: float) -> float:
    return (1 / 12 - 1 / (360 * x * x)) / x
