"""The `forecast` generic, and what can be done with any forecast."""

from __future__ import annotations

import math
from typing import Literal

import numpy as np

from rlike.printing import format_numbers
from rlike.runtime import Context, Dots, Floats, builtin, call, generic, print_value, write
from rlike.values import (
    RError,
    Value,
    Vector,
    as_int,
    as_strings,
    assign_field,
    explicit_class,
    field,
    identical,
    inherits,
    matrix,
    with_attrs,
)
from rlike_builtins.forecast.prediction import Prediction, level_labels
from rlike_builtins.forecast.series import MONTHS, QUARTERS, Series


@generic("forecast(object, ...)")
def forecast() -> None:
    """Forecasts, with prediction intervals, from a fitted model or straight from a series.

    `h` is the number of periods, and `level` the coverage of the intervals in percent. The result
    has the fields `mean`, `lower`, `upper`, `x`, `fitted`, `residuals`, `method` and `model`.

    > forecast(ets(Nile, "ANN"), h = 1, level = 95)
         Point Forecast    Lo 95   Hi 95
    1971       805.3813 522.6922 1088.07
    """


@builtin("predict.default(object, ...)")
def predict_default(ctx: Context, model: Value, dots: Dots) -> Value:
    """Once forecast is loaded, `predict` forecasts whatever it has no other method for."""
    return call("forecast::forecast", ctx.argument("object"), dots)


@builtin("forecast.forecast(object, ...)")
def forecast_again(fc: Value, dots: Dots) -> Value:
    """A forecast as it is, or cut to its first `h` periods."""
    if "level" in dots.names and not identical(dots.get("level"), field(fc, "level")):
        raise RError("Please set the level argument when the forecasts are first computed")
    if "h" not in dots.names:
        return fc
    steps = as_int(dots.get("h"))
    if steps > Series.of(field(fc, "mean")).size:
        raise RError("Please select a longer horizon when the forecasts are first computed")
    for name in ("mean", "upper", "lower"):
        if field(fc, name) is not None:
            fc = assign_field(fc, name, call("head", field(fc, name), steps))
    return fc


def _table(prediction: Prediction) -> tuple[Floats, list[str]]:
    columns, names = [prediction.mean], ["Point Forecast"]
    for index, label in enumerate(level_labels(prediction.level)):
        columns += [prediction.lower[:, index], prediction.upper[:, index]]
        names += [f"Lo {label}", f"Hi {label}"]
    return np.column_stack(columns), names


def _is_calendar(future: Series) -> bool:
    first = future.start * future.frequency
    return future.frequency in (4, 12) and abs(first - round(first)) < 1e-5


def _time_labels(future: Series, has_intervals: bool) -> list[str]:
    times = future.times
    if _is_calendar(future):
        dates = zip(np.floor(times + 1e-8).astype(int), future.seasons.astype(int) - 1)
        if future.frequency == 12:
            return [f"{MONTHS[month]} {year}" for year, month in dates]
        return [f"{year} {QUARTERS[quarter]}" for year, quarter in dates]
    whole = np.abs(times - np.round(times)).max() < 1e-11
    decimals = 0 if whole else max(round(math.log10(future.frequency) + 1), 2)
    if has_intervals and future.timed:
        return as_strings(call("format", times, nsmall=decimals))
    if whole:
        return [str(round(time)) for time in times]
    return format_numbers(times, digits=decimals, nsmall=decimals)


@builtin("as.data.frame.forecast(x, ...)")
def forecast_as_data_frame(fc: Value) -> Value:
    """The forecasts and their limits, with a row for each period."""
    prediction, future = Prediction.of(fc), Series.of(field(fc, "mean"))
    if _is_calendar(future) and not prediction.has_intervals:
        return call("as.data.frame", call(".preformat.ts", future.to_r(), True))
    values, names = _table(prediction)
    labels = _time_labels(future, prediction.has_intervals)
    return call("as.data.frame", matrix(values, labels, names))


@builtin("as.ts.forecast(x, ...)")
def forecast_as_ts(fc: Value) -> Vector:
    """The forecasts and their limits as a multiple time series."""
    values, names = _table(Prediction.of(fc))
    return Series.of(field(fc, "mean")).holding(values).to_r(names)


@builtin("print.forecast(x, ...)", visible=False)
def print_forecast(fc: Value) -> Value:
    """Show the forecasts and their limits as a table."""
    return call("print", forecast_as_data_frame(fc))


def marked_for_summary(model: Value, kind: str) -> Value:
    """In this package a summary is the object itself, with a class that prints more of it."""
    return with_attrs(model, cls=[f"summary.{kind}", *explicit_class(model)])


@builtin("summary.forecast(object, ...)")
def summary_forecast(fc: Value) -> Value:
    """The method, the model, its accuracy on the training data, and the forecasts."""
    return marked_for_summary(fc, "forecast")


def write_summary_head(fc: Value) -> None:
    methods = dict.fromkeys(as_strings(field(fc, "method")))
    write(" ".join(f"\nForecast method: {method}" for method in methods))
    write("\n\nModel Information:\n")
    print_value(field(fc, "model"))
    write("\nError measures:\n")
    print_value(call("forecast::accuracy", fc))
    write("\nForecasts:\n")


@builtin("print.summary.forecast(x, ...)", visible=False)
def print_summary_forecast(fc: Value) -> Value:
    """Show what `summary` gives for a forecast."""
    write_summary_head(fc)
    return print_forecast(fc)


def response_residuals(model: Value, h: int = 1) -> Value:
    """The data less the fitted values, both on the original scale."""
    return call("-", call("forecast::getResponse", model), call("fitted", model, h=h))


@builtin(
    'residuals.forecast(object, type = c("innovation", "response"), h = 1, ...)',
    aliases="residuals.ets residuals.stlm",
)
def residuals_forecast(model: Value, kind: Literal["innovation", "response"], h: int) -> Value:
    """The errors that drive the model or, with `type = "response"`, the data less the fit."""
    return field(model, "residuals") if kind == "innovation" else response_residuals(model, h)


@generic("getResponse(object, ...)")
def get_response() -> None:
    """The series that a model was fitted to.

    > length(getResponse(ets(Nile)))
    [1] 100
    """


PROVIDES = """is.acf is.baggedModel is.bats is.ets is.forecast is.mforecast is.nnetar
is.nnetarmodels is.splineforecast is.stlm"""


def _declare_class_test(name: str) -> None:
    def test(x: Value) -> bool:
        return inherits(x, name.removeprefix("is."))

    test.__doc__ = f'Whether `x` has the class "{name.removeprefix("is.")}".'
    builtin(f"{name}(x)")(test)


for _name in PROVIDES.split():
    _declare_class_test(_name)
