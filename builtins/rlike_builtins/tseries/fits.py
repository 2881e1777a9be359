"""What the results of `garch` and `arma` share: their fields, accessors and printing."""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from rlike.numerics.distributions import Normal
from rlike.runtime import Context, Dots, Floats, builtin, call, evaluate, write
from rlike.syntax import parse_one
from rlike.values import (
    NA_INT,
    RError,
    Value,
    Vector,
    as_floats,
    as_matrix,
    as_strings,
    box,
    double,
    field,
    logical,
    matrix,
    na_mask,
    names_of,
    with_attrs,
)
from rlike_builtins.stats.model_tools import call_text, write_coefficients


def covariance_matrix(covariance: Floats, names: list[str]) -> Vector:
    """A covariance that could not be found is a matrix of NAs."""
    labelled = matrix(covariance, names, names)
    if np.isnan(covariance).all():
        return with_attrs(logical(np.full(covariance.size, NA_INT)), **labelled.attrs)
    return labelled


def coefficient_table(fit: Value) -> Vector:
    estimates = as_floats(field(fit, "coef"))
    errors = as_floats(call("sqrt", np.diag(as_matrix(field(fit, "vcov")))))
    ratios = estimates / errors
    p_values = np.where(
        np.isnan(ratios), ratios, 2 * (1 - Normal(0, 1).probability(np.abs(ratios)))
    )
    columns = [" Estimate", " Std. Error", " t value", "Pr(>|t|)"]
    values = np.column_stack([estimates, errors, ratios, p_values])
    return matrix(values, names_of(field(fit, "coef")), columns)


def write_summary_head(summary: Value, model: str, digits: int, stars: bool, dots: Dots) -> None:
    write(f"\nCall:\n{_call_line(summary)}\n\nModel:\n{model}\n\nResiduals:\n")
    quartiles = as_floats(call("quantile", as_floats(field(summary, "residuals"))))
    call("print", double(quartiles, names=["Min", "1Q", "Median", "3Q", "Max"]), digits=digits)
    write("\nCoefficient(s):\n")
    call("printCoefmat", field(summary, "coef"), dots, digits=digits, signif_stars=stars)


def _call_line(fit: Value) -> str:
    return call_text(field(fit, "call")).replace("\n", "")


def series_name(fit: Value) -> str:
    return "".join(as_strings(field(fit, "series")))


def original_series(ctx: Context, fit: Value) -> Value:
    """The fits keep only the name of their data, so it is looked up again."""
    data = evaluate(parse_one(series_name(fit)), ctx.env)
    if na_mask(box(data)).any():
        raise RError(f"NAs in {series_name(fit)}")
    return data


@contextmanager
def data_above_residuals(fit: Value, data: Value) -> Iterator[None]:
    """Pages of two panels, of which the first shows the series and its residuals over time."""
    before = call("par", mfrow=[2, 1])
    try:
        call("plot", data, main=series_name(fit), ylab="Series")
        call("plot", field(fit, "residuals"), main="Residuals", ylab="Series")
        yield
    finally:
        call("par", before)


@builtin(
    'print.garch(x, digits = max(3, getOption("digits") - 3), ...)',
    visible=False,
    aliases="print.arma",
)
def print_fit(x: Value, digits: int) -> Value:
    """Print the call and the coefficients of a GARCH or ARMA fit."""
    write(f"\nCall:\n{_call_line(x)}\n\nCoefficient(s):\n")
    write_coefficients(field(x, "coef"), digits)
    write("\n")
    return x


@builtin("coef.garch(object, ...)", aliases="coef.arma")
def coef_of_fit(fit: Value) -> Value:
    """The estimates of a GARCH or ARMA fit."""
    return field(fit, "coef")


@builtin("vcov.garch(object, ...)", aliases="vcov.arma")
def vcov_of_fit(fit: Value) -> Value:
    """The covariance matrix of the estimates of a GARCH or ARMA fit."""
    return field(fit, "vcov")


@builtin("residuals.garch(object, ...)", aliases="residuals.arma")
def residuals_of_fit(fit: Value) -> Value:
    """The residuals of a GARCH or ARMA fit, with NA for the first observations."""
    return field(fit, "residuals")


@builtin("fitted.garch(object, ...)", aliases="fitted.arma")
def fitted_of_fit(fit: Value) -> Value:
    """The fitted values; for GARCH, plus and minus the conditional standard deviation."""
    return field(fit, "fitted.values")
