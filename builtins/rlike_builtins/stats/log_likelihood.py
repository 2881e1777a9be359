"""Log-likelihoods and the information criteria made from them."""

import math
from collections.abc import Callable

import numpy as np

from rlike.runtime import Context, Dots, Floats, builtin, call, generic, write
from rlike.syntax import deparse
from rlike.values import (
    NA_REAL,
    RError,
    Value,
    Vector,
    as_float,
    as_floats,
    attr,
    double,
    warning,
)
from rlike_builtins.stats.model_tools import make_frame, number_text, number_texts


def log_likelihood(value: float, df: float, nobs: int | None = None, **attrs: Value) -> Vector:
    """An object of class "logLik"."""
    return double([value], **attrs, nobs=nobs, df=df, cls="logLik")


@generic("logLik(object, ...)")
def log_lik() -> None:
    """The log-likelihood of a model at its estimates, with the number of parameters.

    > logLik(lm(dist ~ speed, cars))
    'log Lik.' -206.5784 (df=3)
    """


@builtin("logLik.logLik(object, ...)")
def log_lik_of_itself(value: Value) -> Value:
    """A log-likelihood is its own."""
    return value


@builtin("nobs.logLik(object, ...)")
def nobs_of_log_lik(value: Value) -> Value:
    """The number of observations behind a log-likelihood."""
    if attr(value, "nobs") is None:
        raise RError('no "nobs" attribute is available')
    return attr(value, "nobs")


@builtin('print.logLik(x, digits = getOption("digits"), ...)', visible=False)
def print_log_lik(x: Value, digits: int) -> Value:
    """Print a log-likelihood with its degrees of freedom."""
    values = ", ".join(number_texts(as_floats(x), digits))
    write(f"'log Lik.' {values} (df={number_text(as_float(attr(x, 'df')))})\n")
    return x


def _criterion(
    ctx: Context, name: str, models: list[Value], penalty: Callable[[Value, Value], float]
) -> Value | Floats:
    fits = [call("logLik", model) for model in models]
    df = [as_floats(attr(fit, "df")) for fit in fits]
    values = [
        -2 * as_floats(fit) + penalty(model, fit) * count
        for model, fit, count in zip(models, fits, df)
    ]
    if len(models) == 1:
        return values[0]
    sizes = {as_float(attr(fit, "nobs")) for fit in fits if attr(fit, "nobs") is not None}
    if len(sizes) > 1:
        warning("models are not all fitted to the same number of observations")
    labels = [deparse(expr, exact=False) for expr in [ctx.expr("object"), *ctx.dots().exprs]]
    if len(set(labels)) < len(labels):
        raise RError("duplicate 'row.names' are not allowed")
    return make_frame({"df": np.hstack(df), name: np.hstack(values)}, labels)


@generic("AIC(object, ..., k = 2)")
def aic() -> None:
    """Akaike's criterion, -2 log L + k df. For several models, a table.

    > AIC(lm(dist ~ speed, cars))
    [1] 419.1569
    """


@builtin("AIC.default(object, ..., k = 2)")
def aic_default(ctx: Context, model: Value, others: Dots, k: float) -> Value | Floats:
    """The criterion for any model that has `logLik`."""
    return _criterion(ctx, "AIC", [model, *others.values], lambda model, fit: k)


@generic("BIC(object, ...)")
def bic() -> None:
    """Schwarz's criterion, -2 log L + df log n. For several models, a table.

    > BIC(lm(dist ~ speed, cars))
    [1] 424.8929
    """


@builtin("BIC.default(object, ...)")
def bic_default(ctx: Context, model: Value, others: Dots) -> Value | Floats:
    """The criterion for any model that has `logLik`."""
    return _criterion(ctx, "BIC", [model, *others.values], _log_size)


def _log_size(model: Value, fit: Value) -> float:
    try:
        return math.log(as_float(attr(fit, "nobs") or call("nobs", model)))
    except RError:
        return NA_REAL


@builtin("str.logLik(object, digits = max(2L, getOption('digits') - 3L), ...)", visible=False)
def describe_log_likelihood(x: Value, digits: int) -> None:
    """Show a log-likelihood and its degrees of freedom on one line."""
    values = ", ".join(number_texts(as_floats(x), digits))
    write(f"Class 'logLik' : {values} (df={number_text(as_float(attr(x, 'df')))})\n")
