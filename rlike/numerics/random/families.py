"""From a distribution's parameters to its sampler, with R's limiting and invalid cases."""

import math
from collections.abc import Callable
from functools import lru_cache
from typing import TypeAlias

from rlike.numerics.random import continuous, discrete
from rlike.numerics.random.sampler import Constant, Recipe, Sampler, Uniform

Family: TypeAlias = Callable[..., Sampler]

_INVALID = Constant(math.nan)
_remembered = lru_cache(maxsize=16)


@_remembered
def gamma(shape: float, scale: float) -> Sampler:
    if not (shape >= 0 and scale >= 0):
        return _INVALID
    if shape == 0 or scale == 0:
        return Constant(0)
    return continuous.gamma(shape, scale) if shape * scale < math.inf else Constant(math.inf)


def chi_squared(df: float) -> Sampler:
    return gamma(df / 2, 2) if df < math.inf else _INVALID


def noncentral_chi_squared(df: float, ncp: float) -> Sampler:
    if not (0 <= df < math.inf and 0 <= ncp < math.inf):
        return _INVALID
    terms, central = poisson(ncp / 2), chi_squared(df)
    return Recipe(lambda u: chi_squared(2 * terms.one(u)).one(u) + central.one(u))


@_remembered
def student(df: float) -> Sampler:
    if not df > 0:
        return _INVALID
    return continuous.Student(df) if df < math.inf else continuous.Normal()


def variance_ratio(df1: float, df2: float) -> Sampler:
    if not (df1 > 0 and df2 > 0):
        return _INVALID

    def mean_square(df: float, uniform: Uniform) -> float:
        return chi_squared(df).one(uniform) / df if df < math.inf else 1.0

    def draw(uniform: Uniform) -> float:
        numerator, denominator = mean_square(df1, uniform), mean_square(df2, uniform)
        return numerator / denominator if denominator else math.inf

    return Recipe(draw)


@_remembered
def beta(first: float, second: float) -> Sampler:
    if not (first >= 0 and second >= 0):
        return _INVALID
    if first == second == math.inf:
        return Constant(0.5)
    if first == second == 0:
        return Recipe(lambda uniform: float(uniform() >= 0.5))
    if first == math.inf or second == 0:
        return Constant(1)
    if second == math.inf or first == 0:
        return Constant(0)
    return continuous.Beta(first, second)


@_remembered
def poisson(mean: float) -> Sampler:
    if not 0 <= mean < math.inf:
        return _INVALID
    return discrete.poisson(mean) if mean else Constant(0)


@_remembered
def binomial(size: float, prob: float) -> Sampler:
    if not (0 <= size < math.inf and size == round(size) and 0 <= prob <= 1):
        return _INVALID
    if size == 0 or prob in (0, 1):
        return Constant(size * prob)
    return discrete.binomial(int(size), prob)


def geometric(prob: float) -> Sampler:
    if not 0 < prob <= 1:
        return _INVALID
    return _poisson_mixture(Recipe(lambda u: continuous.exponential(u) * ((1 - prob) / prob)))


def negative_binomial(size: float, prob: float) -> Sampler:
    if not (size > 0 and 0 < prob <= 1):
        return _INVALID
    return _poisson_mixture(gamma(size, (1 - prob) / prob))


def negative_binomial_by_mean(size: float, mean: float) -> Sampler:
    if not (size > 0 and 0 <= mean < math.inf):
        return _INVALID
    size = min(size, 1e307)
    return _poisson_mixture(gamma(size, mean / size))


def _poisson_mixture(mean: Sampler) -> Sampler:
    return Recipe(lambda uniform: poisson(mean.one(uniform)).one(uniform))
