"""Printing an ARIMA model in this package's way, and its fitted values and residuals."""

import math
from typing import Literal

import numpy as np

from rlike.numerics.arima.candidates import information_criteria
from rlike.numerics.arima.orders import Orders
from rlike.runtime import Context, Floats, builtin, call, evaluate, message, print_value, write
from rlike.values import (
    RError,
    Value,
    as_float,
    as_floats,
    as_matrix,
    as_string,
    assign_field,
    field,
    fields,
    length,
    matrix,
)
from rlike_builtins.forecast.arima import one_step_fits, parameter_count
from rlike_builtins.forecast.fitted_values import fitted_ahead, response_by_name
from rlike_builtins.forecast.forecast_class import marked_for_summary
from rlike_builtins.forecast.release import imitates_8_4
from rlike_builtins.forecast.series import Series
from rlike_builtins.forecast.transform import Transform
from rlike_builtins.stats.arima_methods import (
    called_with_css,
    print_coefficients,
    two_decimals,
    variance_text,
)
from rlike_builtins.stats.arima_objects import Terms

_ENDING_WIDTH = len("with non-zero mean")


def padded_label(orders: Orders, constant: str, regression: bool, align: bool = True) -> str:
    """The name of a model, with the spaces that line it up with others in a trace.

    `constant` is "drift", "non-zero mean" or empty.
    """
    label = f"ARIMA({orders.p},{orders.d},{orders.q})"
    if orders.period > 1 and orders.P + orders.D + orders.Q:
        label += f"({orders.P},{orders.D},{orders.Q})[{orders.period}]"
    elif orders.period > 1 and align:
        label += " " * (9 + min(len(str(orders.period)), 3))
    if regression:
        return f"Regression with {label} errors"
    level = constant or ("" if orders.lost else "zero mean")
    return f"{label} {level and 'with ' + level:{_ENDING_WIDTH}}"


@builtin("as.character.Arima(x, ...)")
def model_label(model: Value) -> str:
    """The name of an ARIMA model, such as "ARIMA(1,1,0) with drift"."""
    terms = Terms.of(model)
    regression = field(model, "xreg") is not None
    constant = "non-zero mean" if {"intercept", "constant"} & set(terms.regressors) else ""
    if regression and terms.regressors[terms.has_mean :] == ["drift"]:
        constant, regression = "drift", False
    return padded_label(terms.orders, constant, regression, align=False).rstrip()


@builtin(
    "print.forecast_ARIMA(x, digits = max(3, getOption('digits') - 3), se = TRUE, ...)",
    visible=False,
    aliases="print.ARIMA",
)
def print_model(model: Value, digits: int, se: bool) -> Value:
    """Print the model's name, its coefficients, its variance and the information criteria."""
    write(f"Series: {as_string(field(model, 'series'))} \n{model_label(model)} \n")
    if field(model, "lambda") is not None:
        call("cat", "Box Cox transformation: lambda=", field(model, "lambda"), "\n")
    if length(field(model, "coef")):
        write("\nCoefficients:\n")
        print_coefficients(
            model, digits, se, "mean" if field(model, "xreg") is None else "intercept"
        )
    write(f"\n{_variance_line(model, digits)}\n")
    aic = as_float(field(model, "aic"))
    if not (called_with_css(model) or math.isnan(aic)):
        # What is printed counts the gaps within the series; what is stored does not.
        seen = np.flatnonzero(~np.isnan(as_floats(field(model, "residuals"))))
        size = int(np.ptp(seen)) + 1 - Terms.of(model).orders.lost if seen.size else 0
        criteria = information_criteria(aic, parameter_count(fields(model)), size)
        shown = (
            f"{name}={two_decimals(criteria[name.lower()])}" for name in ("AIC", "AICc", "BIC")
        )
        write("   ".join(shown) + "\n")
    return model


def _variance_line(model: Value, digits: int) -> str:
    variance, loglik = variance_text(model, digits), field(model, "loglik")
    if imitates_8_4():
        kind = "part log" if called_with_css(model) else "log"
        return f"sigma^2 estimated as {variance}:  {kind} likelihood={two_decimals(loglik)}"
    if math.isnan(as_float(loglik)):
        return f"sigma^2 = {variance}"
    return f"sigma^2 = {variance}:  log likelihood = {two_decimals(loglik)}"


@builtin("summary.Arima(object, ...)")
def summary_model(model: Value) -> Value:
    """An ARIMA model together with its accuracy on the training data."""
    return marked_for_summary(model, "Arima")


@builtin("print.summary.Arima(x, ...)", visible=False)
def print_summary(ctx: Context, model: Value) -> Value:
    """Show what `summary` gives for an ARIMA model."""
    ctx.next_method()
    write("\nTraining set error measures:\n")
    measures = call("forecast::accuracy", model)
    print_value(measures)
    return measures


@builtin("fitted.Arima(object, h = 1, ...)", aliases="fitted.forecast_ARIMA")
def fitted_model(ctx: Context, model: Value, h: int) -> Value:
    """The forecast of each value from `h` steps before it, with the model's coefficients."""
    if h == 1 and field(model, "fitted") is not None:
        return field(model, "fitted")
    series = response_by_name(ctx, model)
    if series is None:
        return None
    if h < 1:
        raise RError("invalid 'h' argument")
    return (
        one_step_fits(series, model) if h == 1 else _fits_ahead(assign_field(model, "x", series), h)
    )


def _fits_ahead(model: Value, steps: int) -> Value:
    terms = Terms.of(model)
    names = terms.regressors[terms.has_mean :]
    own = [i for i, name in enumerate(names) if name != "drift"]

    def rows(first: int, stop: int) -> Value:
        if not own or field(model, "xreg") is None:
            return None
        values = as_matrix(field(model, "xreg"))[first:stop, own]
        return matrix(values, None, [names[i] for i in own])

    def refit(part: Series) -> Value:
        return call("forecast::Arima", part.to_r(), model=model, xreg=rows(0, part.size))

    def forecast(fit: Value, size: int) -> Value:
        return call("forecast::forecast", fit, h=steps, biasadj=True, xreg=rows(size, size + steps))

    return fitted_ahead(model, steps, refit, forecast)


@builtin(
    "residuals.Arima(object, type = c('innovation', 'response', 'regression'), h = 1, ...)",
    aliases="residuals.forecast_ARIMA",
)
def residuals_model(
    ctx: Context, model: Value, kind: Literal["innovation", "response", "regression"], h: int
) -> Value:
    """The innovations; or the data less the fitted values; or the errors of the regression."""
    if kind == "innovation":
        return field(model, "residuals")
    response = response_by_name(ctx, model)
    if kind == "response":
        return call("-", response, fitted_model(ctx, model, h))
    series, terms = Series.of(response), Terms.of(model)
    values = Transform.of(field(model, "lambda")).forward(series.values)
    return series.like(values - terms.regression(past_regressors(ctx, model, series.size)))


def past_regressors(ctx: Context, model: Value, size: int) -> Floats:
    """The regressors of a fit, without the mean. `arima` keeps only their expression."""
    xreg = field(model, "xreg")
    if xreg is None:
        xreg = evaluate(field(field(model, "call"), "xreg"), ctx.env)
    values = np.empty((size, 0)) if xreg is None else as_matrix(xreg)
    if len(values) > size:
        raise RError("lengths of 'x' and 'xreg' do not match")
    return np.vstack([np.full((size - len(values), values.shape[1]), np.nan), values])


@builtin("arima.errors(object)")
def arima_errors(ctx: Context, model: Value) -> Value:
    """The older name of `residuals(object, type = "regression")`."""
    message("Deprecated, use residuals.Arima(object, type='regression') instead\n")
    return residuals_model(ctx, model, "regression", 1)


@builtin("residuals.ar(object, type = c('innovation', 'response'), ...)")
def residuals_ar(model: Value, kind: Literal["innovation", "response"]) -> Value:
    """The residuals of an autoregression."""
    return field(model, "resid")


@builtin("fitted.ar(object, ...)")
def fitted_ar(ctx: Context, model: Value) -> Value:
    """The one-step forecasts of an autoregression."""
    return call("-", response_by_name(ctx, model), field(model, "resid"))
