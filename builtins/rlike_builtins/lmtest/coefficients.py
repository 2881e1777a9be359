"""Wald tests and intervals for each coefficient of any model that has `coef` and `vcov`."""

import math

import numpy as np

from rlike.numerics.distributions import Distribution, Normal, Student
from rlike.runtime import Dots, Floats, builtin, call, find_method, session, write
from rlike.values import (
    MISSING,
    Function,
    RError,
    Value,
    as_float,
    as_floats,
    as_matrix,
    attr,
    class_of,
    dimnames_of,
    field,
    inherits,
    keep_attrs,
    names_of,
    replace_attrs,
    warning,
)
from rlike_builtins.stats.lm_summary import coefficient_table
from rlike_builtins.stats.model_generics import limits_table
from rlike_builtins.stats.model_tools import labelled
from rlike_builtins.stats.ts_values import column_names


def covariance_of(model: Value, given: Value, dots: Dots | None = None) -> Value:
    """The matrix itself, the result of a function, or else the model's own."""
    if given is None or isinstance(given, Function):
        return call(given or "vcov", model, dots or Dots())
    return given


def _estimates(model: Value, given: Value, dots: Dots) -> tuple[list[str] | None, Floats, Floats]:
    """The names, values and standard errors of the coefficients that have a variance."""
    estimates, covariance = call("coef", model), covariance_of(model, given, dots)
    values, variances = as_floats(estimates), np.diag(as_matrix(covariance))
    if (variances < 0).any():
        warning("NaNs produced")
    names, known = names_of(estimates), column_names(covariance)
    if inherits(model, "mlm"):
        names = column_names(call("vcov", model))
    elif names and known:
        kept = [i for i, name in enumerate(names) if name in known]
        names, values = [names[i] for i in kept], values[kept]
        variances = variances[[known.index(name) for name in names]]
    if values.size != variances.size:
        raise RError("the coefficients and their covariance matrix differ in size")
    return names, values, np.sqrt(variances)


def _degrees_of_freedom(model: Value, df: float | None) -> float:
    if df is not None:
        return df
    found = math.inf if inherits(model, "glm") else call("df.residual", model)
    return 0.0 if found is None else as_float(found)


def _reference(df: float) -> Distribution:
    return Student(df) if 0 < df < math.inf else Normal()


def _if_available(generic: str, model: Value) -> Value:
    known = find_method(generic, class_of(model), session().global_env)
    return call(generic, model) if known and not inherits(model, "mlm") else None


@builtin(
    "coeftest(x, vcov. = NULL, df = NULL, ..., save = FALSE)",
    dispatch=True,
    aliases="coeftest.default",
)
def coeftest(model: Value, covariance: Value, df: float | None, dots: Dots, save: bool) -> Value:
    """A t or z test of each coefficient, with the model's covariance matrix or with `vcov.`.

    > round(lmtest::coeftest(arima(lh, c(1, 0, 0)))[, "z value"], 2)
          ar1 intercept
         4.94     16.46
    """
    names, values, errors = _estimates(model, covariance, dots)
    df = _degrees_of_freedom(model, df)
    return coefficient_table(
        values,
        errors,
        names,
        _reference(df),
        cls="coeftest",
        method=f"{'t' if 0 < df < math.inf else 'z'} test of coefficients",
        df=df,
        nobs=_if_available("nobs", model) or field(model, "nobs"),
        logLik=_if_available("logLik", model),
        object=model if save else None,
    )


@builtin("print.coeftest(x, ...)", visible=False)
def print_coeftest(x: Value, dots: Dots) -> Value:
    """Print a table of tests."""
    write(f"\n{attr(x, 'method') or 'Test of coefficients'}:\n\n")
    call("printCoefmat", replace_attrs(x, keep_attrs(x, "dim", "dimnames")), dots)
    write("\n")
    return x


@builtin("coef.coeftest(object, ...)")
def coef_coeftest(x: Value) -> Value:
    """The estimates in a table of tests."""
    return labelled(as_matrix(x)[:, 0], dimnames_of(x)[0])


@builtin("confint.coeftest(object, parm = NULL, level = 0.95, ...)")
def confint_coeftest(x: Value, parm: Value, level: float) -> Value:
    """Intervals from the standard errors in a table of tests."""
    values, errors = as_matrix(x).T[:2]
    multipliers = _reference(as_float(attr(x, "df"))).quantile(np.array([1 - level, 1 + level]) / 2)
    limits = values[:, None] + np.outer(errors, multipliers)
    return limits_table(
        limits, dimnames_of(x)[0] or [""] * values.size, MISSING if parm is None else parm, level
    )


@builtin("coefci(x, parm = NULL, level = 0.95, vcov. = NULL, df = NULL, ...)", dispatch=True)
def coefci(
    model: Value, parm: Value, level: float, covariance: Value, df: float | None, dots: Dots
) -> Value:
    """The confidence intervals that go with `coeftest`."""
    return confint_coeftest(coeftest(model, covariance, df, dots, False), parm, level)


@builtin("df.residual.coeftest(object, ...)")
def df_residual_coeftest(x: Value) -> Value:
    """The degrees of freedom of the t tests; NULL for z tests."""
    return attr(x, "df") if 0 < as_float(attr(x, "df")) < math.inf else None


@builtin("nobs.coeftest(object, ...)")
def nobs_coeftest(x: Value) -> Value:
    """The number of observations of the model that was tested."""
    return attr(x, "nobs")


@builtin("logLik.coeftest(object, ...)")
def log_lik_coeftest(x: Value) -> Value:
    """The log-likelihood of the model that was tested."""
    return attr(x, "logLik")
