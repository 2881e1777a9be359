"""Forecasting a series without naming a model, one column or several."""

from __future__ import annotations

import math

import numpy as np

from rlike.numerics.spectra import remove_line
from rlike.runtime import Context, Dots, builtin, call, print_value, write
from rlike.values import (
    MISSING,
    Missing,
    RError,
    Value,
    Vector,
    as_floats,
    as_string,
    attr,
    character,
    class_of,
    dimnames_of,
    field,
    fields,
    inherits,
    is_list,
    r_list,
)
from rlike_builtins.forecast.forecast_class import marked_for_summary, write_summary_head
from rlike_builtins.forecast.prediction import with_fields
from rlike_builtins.forecast.series import Series
from rlike_builtins.forecast.wording import series_name, shown_as
from rlike_builtins.stats.ts_values import column_count, column_names

_REFITTERS = ("ets", "Arima", "tbats", "bats", "nnetar")
_LONGEST_ETS_SEASON = 12
_SPECTRAL_PEAK = 10


@builtin("findfrequency(x)")
def find_frequency(x: Value) -> int:
    """The period of the highest peak in an autoregressive spectrum of the detrended series.

    > findfrequency(USAccDeaths)
    [1] 12
    """
    values = as_floats(call("na.contiguous", Series.of(x).to_r()))
    spectrum = call("spec.ar", remove_line(values[:, None])[:, 0], plot=False, n_freq=500)
    frequencies, power = (as_floats(field(spectrum, name)) for name in ("freq", "spec"))
    peak = int(np.argmax(power))
    if power[peak] <= _SPECTRAL_PEAK:
        return 1
    if peak == 0:  # a trend: look beyond the first trough
        rises = np.flatnonzero(np.diff(power) > 0)
        peak = rises[0] + 1 + int(np.argmax(power[rises[0] + 1 :])) if rises.size else 0
        if peak in (0, power.size - 1):
            return 1
    return math.floor(1 / frequencies[peak] + 0.5)


@builtin(
    "forecast.ts(object, h = ifelse(frequency(object) > 1, 2 * frequency(object), 10),"
    " level = c(80, 95), fan = FALSE, robust = FALSE, lambda = NULL, biasadj = FALSE,"
    " find.frequency = FALSE, allow.multiplicative.trend = FALSE, model = NULL, ...)",
    aliases="forecast.default",
)
def forecast_series(
    ctx: Context,
    y: Value,
    h: Value,
    level: Value,
    fan: Value,
    robust: bool,
    lam: Value,
    biasadj: Value,
    unknown_frequency: bool,
    growth: Value,
    model: Value,
    dots: Dots,
) -> Value:
    """Forecast by `ets` or, for long seasons, by `stlf`. `model` applies an earlier fit instead."""
    if unknown_frequency:
        y = call("ts", y, frequency=find_frequency(y))
        h = Series.of(y).default_horizon if ctx.missing("h") else h
    if robust:
        y = call("forecast::tsclean", y, lambda_=lam)
    data, request = shown_as(y, "object"), Dots.of({"h": h, "level": level, "fan": fan})
    if model is not None:
        model = field(model, "model") if inherits(model, "forecast") else model
        refitter = next((name for name in _REFITTERS if inherits(model, name)), None)
        if refitter is None:
            raise RError("Unknown model class")
        fit = call(f"forecast::{refitter}", data, dots, model=shown_as(model, "model"))
        return call("forecast::forecast", fit, request)
    if is_list(y):
        hint = f'`forecast` has no method for the class "{class_of(y)[0]}".'
        raise RError("'list' object cannot be coerced to type 'double'", hint=hint)
    series = Series.of(y)
    given = {"lambda": lam, "biasadj": biasadj, "allow.multiplicative.trend": growth}
    options = Dots.of({name: shown_as(value, name) for name, value in given.items()})
    if series.size <= 3:
        fc = call("forecast::meanf", data, request, dots, lambda_=lam, biasadj=biasadj)
    elif series.frequency >= _LONGEST_ETS_SEASON + 1 and series.size > 2 * series.frequency:
        fc = call("forecast::stlf", data, request, options, dots)
    else:
        form = Dots.of({} if series.frequency < _LONGEST_ETS_SEASON + 1 else {"model": "ZZN"})
        fc = call("forecast::forecast", call("forecast::ets", data, form, options, dots), request)
    return with_fields(fc, series=series_name(ctx, "object"))


@builtin("forecast.mts(object, ...)")
def forecast_each_column(y: Value, dots: Dots) -> Vector:
    """Forecast each column on its own, as `forecast` does a single series."""
    names = column_names(y) or [f"Series {index + 1}" for index in range(column_count(y))]
    forecasts = {
        name: with_fields(
            call("forecast::forecast.ts", call("[", y, MISSING, index), dots), series=name
        )
        for index, name in enumerate(names, 1)
    }
    methods = character([as_string(field(fc, "method")) for fc in forecasts.values()], names=names)
    return r_list({"forecast": forecasts, "method": methods}, cls="mforecast")


def forecasts_of(multiple: Value) -> dict[str, Value]:
    return fields(field(multiple, "forecast"))


@builtin("print.mforecast(x, ...)", visible=False)
def print_forecasts(multiple: Value) -> None:
    """Show the forecasts of each series in turn."""
    for name, fc in forecasts_of(multiple).items():
        write(f"{name}\n")
        print_value(fc)
        write("\n")


@builtin("summary.mforecast(object, ...)")
def summary_forecasts(multiple: Value) -> Value:
    """The methods, their accuracy on the training data, and the forecasts."""
    return marked_for_summary(multiple, "mforecast")


@builtin("print.summary.mforecast(x, ...)", visible=False)
def print_summary_forecasts(multiple: Value) -> None:
    """Show what `summary` gives for the forecasts of several series."""
    write_summary_head(multiple)
    print_forecasts(multiple)


@builtin("as.data.frame.mforecast(x, ...)")
def forecasts_as_data_frame(multiple: Value) -> Value:
    """The forecasts of all the series, stacked."""
    frames = []
    for name, fc in forecasts_of(multiple).items():
        table = call("as.data.frame", fc)
        keys = Dots.of({"Time": attr(table, "row.names"), "Series": name})
        frames.append(call("rownames<-", call("cbind", keys, table), None))
    return call("rbind", *frames)


@builtin(
    "accuracy.mforecast(object, x, test = NULL, d = NULL, D = NULL, f = NULL, ...)", refuses="f"
)
def accuracy_of_each(
    multiple: Value, x: Value | Missing, test: Value, d: Value, seasonal_d: Value
) -> Value:
    """The error measures of each series; `x` has a column of test data for each."""
    tables = []
    for index, (name, fc) in enumerate(forecasts_of(multiple).items(), 1):
        actual = [] if x is MISSING else [call("[", x, MISSING, index)]
        table = call("forecast::accuracy", fc, *actual, test=test, d=d, D=seasonal_d)
        tables.append(
            call("rownames<-", table, [f"{name} {row}" for row in dimnames_of(table)[0] or ()])
        )
    return call("rbind", *tables)


@builtin("getResponse.mforecast(object, ...)")
def responses(multiple: Value) -> Value:
    """The series behind the forecasts, side by side."""
    return call(
        "cbind", Dots.of({name: field(fc, "x") for name, fc in forecasts_of(multiple).items()})
    )
