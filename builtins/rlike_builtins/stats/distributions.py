"""The d, p and q functions of the usual distributions, declared from one table."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from rlike.numerics import distributions as laws
from rlike.numerics.distributions.discrete import Counts, is_whole
from rlike.runtime import Context, Floats, builtin, forced
from rlike.runtime.errors import MissingArgument
from rlike.values import (
    NA_REAL,
    RError,
    Value,
    Vector,
    as_floats,
    attrs_of,
    inherits,
    is_true,
    length,
    recycle,
    true_na_mask,
    type_of,
    warning,
)

PROVIDES = """
dnorm pnorm qnorm dlnorm plnorm qlnorm dunif punif qunif dexp pexp qexp dgamma pgamma qgamma
dchisq pchisq qchisq dt pt qt df pf qf dbeta pbeta qbeta dcauchy pcauchy qcauchy dlogis plogis
qlogis dweibull pweibull qweibull dbinom pbinom qbinom dpois ppois qpois dgeom pgeom qgeom
dnbinom pnbinom qnbinom dhyper phyper qhyper
"""


@dataclass(frozen=True)
class _Family:
    """`make` takes the parameters in order, with None for an `optional` one that is not given."""

    title: str
    parameters: str
    make: Callable[..., laws.Distribution]
    optional: str = ""


def _maybe_noncentral(
    central: Callable[..., laws.Distribution], noncentral: Callable[..., laws.Distribution]
) -> Callable[..., laws.Distribution]:
    return lambda *given: central(*given[:-1]) if given[-1] is None else noncentral(*given)


def _gamma(shape: Floats, rate: Floats | None, scale: Floats | None) -> laws.Distribution:
    if rate is None:
        return laws.Gamma(shape, 1.0 if scale is None else scale)
    if scale is not None and not (np.abs(rate * scale - 1) < 1e-15).all():
        raise RError("specify 'rate' or 'scale' but not both")
    return laws.Gamma(shape, 1 / rate)


def _negative_binomial(size: Floats, prob: Floats | None, mu: Floats | None) -> laws.Distribution:
    if mu is not None:
        if prob is not None:
            raise RError("'prob' and 'mu' both specified")
        prob = size / (size + mu)
    if prob is None:
        raise MissingArgument("prob")
    return laws.NegativeBinomial(size, prob)


_FAMILIES = {
    "norm": _Family("normal", "mean = 0, sd = 1", laws.Normal),
    "lnorm": _Family("log-normal", "meanlog = 0, sdlog = 1", laws.LogNormal),
    "unif": _Family("uniform", "min = 0, max = 1", laws.Uniform),
    "exp": _Family("exponential", "rate = 1", laws.Exponential),
    "gamma": _Family("gamma", "shape, rate = 1, scale = 1/rate", _gamma, "rate scale"),
    "chisq": _Family(
        "chi-squared",
        "df, ncp = 0",
        _maybe_noncentral(laws.ChiSquared, laws.NoncentralChiSquared),
        "ncp",
    ),
    "t": _Family("t", "df, ncp", _maybe_noncentral(laws.Student, laws.NoncentralStudent), "ncp"),
    "f": _Family(
        "F",
        "df1, df2, ncp",
        _maybe_noncentral(laws.VarianceRatio, laws.NoncentralVarianceRatio),
        "ncp",
    ),
    "beta": _Family(
        "beta", "shape1, shape2, ncp = 0", _maybe_noncentral(laws.Beta, laws.NoncentralBeta), "ncp"
    ),
    "cauchy": _Family("Cauchy", "location = 0, scale = 1", laws.Cauchy),
    "logis": _Family("logistic", "location = 0, scale = 1", laws.Logistic),
    "weibull": _Family("Weibull", "shape, scale = 1", laws.Weibull),
    "binom": _Family("binomial", "size, prob", laws.Binomial),
    "pois": _Family("Poisson", "lambda", laws.Poisson),
    "geom": _Family("geometric", "prob", laws.Geometric),
    "nbinom": _Family("negative binomial", "size, prob, mu", _negative_binomial, "prob mu"),
    "hyper": _Family("hypergeometric", "m, n, k", laws.Hypergeometric),
}
_TAIL_FLAGS = "lower.tail = TRUE, log.p = FALSE"
# For each prefix: the first formal, the last ones, and the help text.
_KINDS = {
    "d": ("x", "log = FALSE", "The density, or probability, of the {} distribution at x."),
    "p": ("q", _TAIL_FLAGS, "P(X <= q) in the {} distribution; P(X > q) if lower.tail = FALSE."),
    "q": (
        "p",
        _TAIL_FLAGS,
        "The quantile of the {} distribution: the least x with P(X <= x) >= p.",
    ),
}


def _argument(ctx: Context, name: str) -> Value:
    if not ctx.missing(name):
        return forced(ctx.argument(name))
    default = ctx.builtin.formals[name]
    if not isinstance(default, float | bool):
        raise MissingArgument(name)
    return default


def _evaluate(ctx: Context) -> Value:
    prefix, family = ctx.builtin.name[0], _FAMILIES[ctx.builtin.name[1:]]
    split = -1 if prefix == "d" else -2
    names, flag_names = ctx.builtin.names[:split], ctx.builtin.names[split:]
    given = {
        name: _argument(ctx, name)
        for name in names
        if not (ctx.missing(name) and name in family.optional.split())
    }
    if any(map(_is_not_numeric, given.values())):
        raise RError("Non-numeric argument to mathematical function")
    sizes = list(map(length, given.values()))
    count = max(sizes) if min(sizes) else 0
    arrays = {
        name: as_floats(value) if length(value) == 1 else recycle(as_floats(value), count)
        for name, value in given.items()
    }
    law, points = family.make(*map(arrays.get, names[1:])), arrays[names[0]]
    if prefix == "d" and isinstance(law, Counts):
        for x in points[~is_whole(points) & np.isfinite(points)][:50]:
            warning(f"non-integer x = {x:f}")
    method: Callable[..., Floats] = getattr(law, _METHODS[prefix])
    result = method(points, *(is_true(_argument(ctx, name)) for name in flag_names))
    attrs = next(attrs_of(value) for value in given.values() if length(value) == count)
    return Vector("double", _with_missing(result, list(arrays.values())), attrs)


_METHODS = {"d": "density", "p": "probability", "q": "quantile"}


def _is_not_numeric(value: Value) -> bool:
    return type_of(value) not in ("double", "integer", "logical") or inherits(value, "factor")


def _with_missing(result: Floats, inputs: list[Floats]) -> Floats:
    """NA where an input is NA, and a warning for a NaN that no input explains."""
    unexplained = np.isnan(result)
    for values in inputs:
        if (absent := np.isnan(values)).any():
            unexplained &= ~absent
            result = np.where(absent, np.where(true_na_mask(values), NA_REAL, np.nan), result)
    if unexplained.any():
        warning("NaNs produced")
    return np.where(unexplained, np.nan, result)


@builtin("dmultinom(x, size = NULL, prob, log = FALSE)")
def dmultinom(x: Floats, size: float | None, prob: Floats, log: bool) -> float:
    """The probability of the counts x when trials are shared out in the proportions prob."""
    if len(x) != len(prob):
        raise RError("x[] and prob[] must be equal length vectors.")
    if not (np.isfinite(prob).all() and (prob >= 0).all() and prob.any()):
        raise RError("probabilities must be finite, non-negative and not all 0")
    counts = np.floor(x + 0.5)
    if not (counts >= 0).all():
        raise RError("'x' must be non-negative")
    if size not in (None, counts.sum()):
        raise RError("size != sum(x), i.e. one is misspecified")
    # Independent Poisson counts, given their total, are multinomial.
    joint = laws.Poisson(prob / prob.sum()).density(counts, log=True).sum()
    logarithm = float(joint - laws.Poisson(1.0).density(counts.sum(), log=True))
    return logarithm if log else float(np.exp(logarithm))


def _declare(prefix: str, suffix: str) -> None:
    def body(ctx: Context) -> Value:
        return _evaluate(ctx)

    first, flags, summary = _KINDS[prefix]
    formals = f"{first}, {_FAMILIES[suffix].parameters}, {flags}"
    body.__doc__ = summary.format(_FAMILIES[suffix].title)
    # The body reads every formal through the context, as the families differ in them.
    names = " ".join(formal.split()[0] for formal in formals.split(", "))
    builtin(f"{prefix}{suffix}({formals})", ignores=names)(body)


for _name in PROVIDES.split():
    _declare(_name[0], _name[1:])
