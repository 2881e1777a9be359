"""The generator that users hold: one method a distribution."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from rlike.numerics.arrays import Bools, Floats, Ints
from rlike.numerics.errors import NumericsError
from rlike.numerics.random import continuous, families, sampling
from rlike.numerics.random.stream import UniformStream

Parameter: TypeAlias = float | Floats


class Generator:
    """R's default generator: Mersenne Twister, normals by inversion, `sample` by rejection.

    Parameters are recycled over the `n` variates. Invalid ones give NaN; they and degenerate
    distributions use up no random numbers. Counts are returned as floats.

    >>> Generator(1).normal(2).round(4).tolist()
    [-0.6265, 0.1836]
    """

    def __init__(self, seed: int | None = None, *, rounding: bool = False) -> None:
        self.stream = UniformStream(seed)
        self.rounding = rounding  # sample as R did before version 3.6

    def one_uniform(self) -> float:
        return self.stream.one()

    def one_normal(self) -> float:
        return continuous.normal(self.stream.one)

    def uniform(self, n: int, low: Parameter = 0.0, high: Parameter = 1.0) -> Floats:
        low, high = _recycled(low, n), _recycled(high, n)
        with np.errstate(all="ignore"):
            width = np.where(np.isfinite(high), high - low, np.nan)
        return self._shifted(n, low, width, self.stream.take)

    def normal(self, n: int, mean: Parameter = 0.0, sd: Parameter = 1.0) -> Floats:
        return self._shifted(n, mean, sd, lambda k: continuous.Normal().many(self.stream, k))

    def log_normal(self, n: int, mean: Parameter = 0.0, sd: Parameter = 1.0) -> Floats:
        with np.errstate(over="ignore"):
            return np.exp(self.normal(n, mean, sd))

    def exponential(self, n: int, scale: Parameter = 1.0) -> Floats:
        return self._shifted(n, 0.0, scale, lambda k: continuous.Exponential().many(self.stream, k))

    def cauchy(self, n: int, location: Parameter = 0.0, scale: Parameter = 1.0) -> Floats:
        return self._shifted(n, location, scale, lambda k: np.tan(np.pi * self.stream.take(k)))

    def logistic(self, n: int, location: Parameter = 0.0, scale: Parameter = 1.0) -> Floats:
        def standard(count: int) -> Floats:
            u = self.stream.take(count)
            return np.log(u / (1 - u))

        return self._shifted(n, location, scale, standard)

    def weibull(self, n: int, shape: Parameter, scale: Parameter = 1.0) -> Floats:
        shapes, scales = np.resize(_recycled(shape, n), n), np.resize(_recycled(scale, n), n)
        drawn = _positive(shapes) & _positive(scales)
        variates = np.where(scales == 0, 0.0, np.nan)
        standard = -np.log(self.stream.take(int(drawn.sum())))
        with np.errstate(over="ignore"):
            variates[drawn] = scales[drawn] * standard ** (1 / shapes[drawn])
        return variates

    def gamma(self, n: int, shape: Parameter, scale: Parameter = 1.0) -> Floats:
        return self._draw(n, families.gamma, shape, scale)

    def chi_squared(self, n: int, df: Parameter, ncp: Parameter | None = None) -> Floats:
        if ncp is None:
            return self._draw(n, families.chi_squared, df)
        return self._draw(n, families.noncentral_chi_squared, df, ncp)

    def student(self, n: int, df: Parameter, ncp: Parameter | None = None) -> Floats:
        if ncp is None:
            return self._draw(n, families.student, df)
        return self.normal(n, ncp) / np.sqrt(self.chi_squared(n, df) / _recycled(df, n))

    def variance_ratio(
        self, n: int, df1: Parameter, df2: Parameter, ncp: Parameter | None = None
    ) -> Floats:
        if ncp is None:
            return self._draw(n, families.variance_ratio, df1, df2)
        numerator = self.chi_squared(n, df1, ncp) / _recycled(df1, n)
        return numerator / (self.chi_squared(n, df2) / _recycled(df2, n))

    def beta(
        self, n: int, first: Parameter, second: Parameter, ncp: Parameter | None = None
    ) -> Floats:
        if ncp is None:
            return self._draw(n, families.beta, first, second)
        part = self.chi_squared(n, 2 * first, ncp)
        return part / (part + self.chi_squared(n, 2 * second))

    def poisson(self, n: int, mean: Parameter) -> Floats:
        return self._draw(n, families.poisson, mean)

    def binomial(self, n: int, size: Parameter, prob: Parameter) -> Floats:
        return self._draw(n, families.binomial, size, prob)

    def geometric(self, n: int, prob: Parameter) -> Floats:
        return self._draw(n, families.geometric, prob)

    def negative_binomial(self, n: int, size: Parameter, prob: Parameter) -> Floats:
        return self._draw(n, families.negative_binomial, size, prob)

    def negative_binomial_by_mean(self, n: int, size: Parameter, mean: Parameter) -> Floats:
        return self._draw(n, families.negative_binomial_by_mean, size, mean)

    def multinomial(self, n: int, size: int, weights: Floats) -> Ints:
        """One row of counts a draw, as a chain of conditional binomials."""
        prob = sampling.normalised(weights)
        conditional = np.minimum(prob / np.maximum(np.cumsum(prob[::-1])[::-1], 1e-300), 1)
        counts = np.zeros((n, prob.size), dtype=np.int64)
        for row in counts:
            left = size
            for cell, share in enumerate(conditional[:-1].tolist()):
                row[cell] = drawn = int(families.binomial(left, share).one(self.stream.one))
                left -= drawn
            row[-1] = left
        return counts

    def sample(
        self, population: int, size: int, replace: bool = False, weights: Floats | None = None
    ) -> Ints:
        """`size` indices below `population`, counting from 0."""
        if size > 0 and population < 1:
            raise NumericsError("invalid first argument")
        if weights is not None and weights.size != population:
            raise NumericsError("incorrect number of probabilities")
        if size > population and not replace:
            raise NumericsError(
                "cannot take a sample larger than the population when 'replace = FALSE'"
            )
        if weights is None:
            method = sampling.with_replacement if replace else sampling.without_replacement
            return method(self.stream, population, size, self.rounding)
        if replace:
            return sampling.weighted_with_replacement(self.stream, weights, size, self.rounding)
        return sampling.weighted_without_replacement(self.stream, weights, size)

    def _draw(self, n: int, family: families.Family, *parameters: Parameter) -> Floats:
        columns = [_recycled(parameter, n) for parameter in parameters]
        if all(column.size == 1 for column in columns):
            sampler = family(*(column.item() for column in columns))
            if n == 1:
                return np.array([sampler.one(self.stream.one)], dtype=np.float64)
            return sampler.many(self.stream, n)
        rows = zip(*(np.broadcast_to(column, n).tolist() for column in columns))
        return np.fromiter((family(*row).one(self.stream.one) for row in rows), np.float64, n)

    def _shifted(
        self, n: int, location: Parameter, scale: Parameter, standard: Callable[[int], Floats]
    ) -> Floats:
        location, scale = _recycled(location, n), _recycled(scale, n)
        drawn = np.isfinite(location) & _positive(scale)
        if drawn.all():
            variates = standard(n)
            variates *= scale
            variates += location
            return variates
        location, scale, drawn = np.resize(location, n), np.resize(scale, n), np.resize(drawn, n)
        variates = np.where((scale == 0) | _positive(scale), location, np.nan)
        variates[drawn] += scale[drawn] * standard(int(drawn.sum()))
        return variates


def _positive(values: Floats) -> Bools:
    return (values > 0) & (values < np.inf)


def _recycled(parameter: Parameter, n: int) -> Floats:
    """The parameter at length 1 or `n`."""
    values = np.asarray(parameter, dtype=np.float64).ravel()
    if values.size == 0:
        return np.array([np.nan])
    return values if values.size in (1, n) else np.resize(values, n)
