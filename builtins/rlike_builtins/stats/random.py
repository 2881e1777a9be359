"""Random variates. Each function uses up the random stream exactly as R's does."""

import math

import numpy as np

from rlike.runtime import Context, Floats, builtin
from rlike.values import (
    MAX_INT,
    RError,
    Value,
    as_float,
    as_floats,
    check_length,
    coerce,
    double,
    is_vector,
    length,
    matrix,
    names_of,
    type_of,
    warning,
)
from rlike_builtins.base.seeds import generator

__all__ = ["generator"]


def _count(n: Value) -> int:
    """A vector asks for as many variates as it has elements."""
    if is_vector(n) and length(n) != 1:
        return length(n)
    count = as_float(n) if is_vector(n) else math.nan
    if not 0 <= count < math.inf:
        raise RError("invalid arguments")
    return check_length(count)


def _numbers(parameter: Value) -> Floats:
    if type_of(parameter) not in ("double", "integer", "logical"):
        raise RError("invalid arguments")
    return as_floats(parameter)


def _reals(variates: Floats) -> Value:
    if np.isnan(variates).any():
        warning("NAs produced")
    return double(variates)


def _counts(variates: Floats) -> Value:
    result = _reals(variates)
    return result if (variates > MAX_INT).any() else coerce(result, "integer")


def _one_uniform(n: Value) -> Value:
    return generator().one_uniform() if type(n) in (float, int) and n == 1 else None


def _one_normal(n: Value) -> Value:
    return generator().one_normal() if type(n) in (float, int) and n == 1 else None


@builtin("runif(n, min = 0, max = 1)", quick=_one_uniform)
def runif(n: Value, low: Value, high: Value) -> Value:
    """n uniform random numbers between min and max.

    > set.seed(1)
    > runif(2, 0, 10)
    [1] 2.655087 3.721239
    """
    if n == 1 and type(low) is float and type(high) is float and 0 < high - low < math.inf:
        return low + (high - low) * generator().one_uniform()
    return _reals(generator().uniform(_count(n), _numbers(low), _numbers(high)))


@builtin("rnorm(n, mean = 0, sd = 1)", quick=_one_normal)
def rnorm(n: Value, mean: Value, sd: Value) -> Value:
    """n normal random numbers. The third argument is the standard deviation, not the variance.

    > set.seed(1)
    > rnorm(2)
    [1] -0.6264538  0.1836433
    """
    if n == 1 and type(mean) is float and type(sd) is float and sd > 0 and math.isfinite(mean + sd):
        return mean + sd * generator().one_normal()
    return _reals(generator().normal(_count(n), _numbers(mean), _numbers(sd)))


@builtin("rlnorm(n, meanlog = 0, sdlog = 1)")
def rlnorm(n: Value, meanlog: Floats, sdlog: Floats) -> Value:
    """n random numbers whose logarithms are normal."""
    return _reals(generator().log_normal(_count(n), meanlog, sdlog))


@builtin("rexp(n, rate = 1)")
def rexp(n: Value, rate: Floats) -> Value:
    """n exponential random numbers, of mean 1/rate."""
    return _reals(generator().exponential(_count(n), 1 / rate))


def gamma_scale(ctx: Context, rate: Floats, scale: Floats) -> Floats:
    """The scale of a gamma distribution, which a call may give as a rate instead."""
    if not (ctx.missing("rate") or ctx.missing("scale")):
        if not (rate.size == scale.size and (np.abs(rate * scale - 1) < 1e-15).all()):
            raise RError("specify 'rate' or 'scale' but not both")
        warning("specify 'rate' or 'scale' but not both")
    return scale


@builtin("rgamma(n, shape, rate = 1, scale = 1/rate)")
def rgamma(ctx: Context, n: Value, shape: Floats, rate: Floats, scale: Floats) -> Value:
    """n gamma random numbers, of mean shape/rate or shape*scale."""
    return _reals(generator().gamma(_count(n), shape, gamma_scale(ctx, rate, scale)))


@builtin("rchisq(n, df, ncp)")
def rchisq(n: Value, df: Floats, ncp: Floats | None) -> Value:
    """n chi-squared random numbers; noncentral ones if ncp is given."""
    return _reals(generator().chi_squared(_count(n), df, ncp))


@builtin("rt(n, df, ncp)")
def rt(n: Value, df: Floats, ncp: Floats | None) -> Value:
    """n random numbers from Student's t. Their variance is df/(df - 2), not 1."""
    return _reals(generator().student(_count(n), df, ncp))


@builtin("rf(n, df1, df2, ncp)")
def rf(n: Value, df1: Floats, df2: Floats, ncp: Floats | None) -> Value:
    """n random numbers from the F distribution."""
    return _reals(generator().variance_ratio(_count(n), df1, df2, ncp))


@builtin("rbeta(n, shape1, shape2, ncp)")
def rbeta(n: Value, shape1: Floats, shape2: Floats, ncp: Floats | None) -> Value:
    """n beta random numbers, of mean shape1/(shape1 + shape2)."""
    return _reals(generator().beta(_count(n), shape1, shape2, ncp))


@builtin("rcauchy(n, location = 0, scale = 1)")
def rcauchy(n: Value, location: Floats, scale: Floats) -> Value:
    """n Cauchy random numbers."""
    return _reals(generator().cauchy(_count(n), location, scale))


@builtin("rlogis(n, location = 0, scale = 1)")
def rlogis(n: Value, location: Floats, scale: Floats) -> Value:
    """n logistic random numbers."""
    return _reals(generator().logistic(_count(n), location, scale))


@builtin("rweibull(n, shape, scale = 1)")
def rweibull(n: Value, shape: Floats, scale: Floats) -> Value:
    """n Weibull random numbers."""
    return _reals(generator().weibull(_count(n), shape, scale))


@builtin("rbinom(n, size, prob)")
def rbinom(n: Value, size: Floats, prob: Floats) -> Value:
    """n counts of the successes in `size` trials.

    > set.seed(1)
    > rbinom(5, 10, 0.5)
    [1] 4 4 5 7 4
    """
    return _counts(generator().binomial(_count(n), size, prob))


@builtin("rpois(n, lambda)")
def rpois(n: Value, mean: Floats) -> Value:
    """n Poisson counts of mean lambda."""
    return _counts(generator().poisson(_count(n), mean))


@builtin("rgeom(n, prob)")
def rgeom(n: Value, prob: Floats) -> Value:
    """n counts of the failures before a first success."""
    return _counts(generator().geometric(_count(n), prob))


@builtin("rnbinom(n, size, prob, mu)")
def rnbinom(n: Value, size: Floats, prob: Floats | None, mu: Floats | None) -> Value:
    """n counts of the failures before `size` successes, given their chance or the mean, mu."""
    if prob is not None and mu is None:
        return _counts(generator().negative_binomial(_count(n), size, prob))
    if prob is None and mu is not None:
        return _counts(generator().negative_binomial_by_mean(_count(n), size, mu))
    raise RError("give one of 'prob' and 'mu'" if mu is None else "'prob' and 'mu' both specified")


@builtin("rmultinom(n, size, prob)")
def rmultinom(n: int, size: int, prob: Value) -> Value:
    """A matrix with n columns, each sharing out `size` trials among the cells of prob."""
    if min(n, size) < 0:
        raise RError("invalid first argument 'n'" if n < 0 else "invalid second argument 'size'")
    check_length(n * length(prob))
    return matrix(generator().multinomial(n, size, _numbers(prob)).T, names_of(prob))
