"""How good forecasts are: `accuracy`, `tsCV` and `dm.test`."""

from __future__ import annotations

from dataclasses import replace
from typing import Literal

import numpy as np

from rlike.numerics import forecast_accuracy as measures
from rlike.runtime import (
    Context,
    Dots,
    Floats,
    Ints,
    builtin,
    call,
    generic,
    invalid,
    muffled,
    note,
)
from rlike.syntax import deparse_lines
from rlike.values import (
    MISSING,
    NA_REAL,
    Function,
    Missing,
    RError,
    Value,
    Vector,
    as_float,
    as_floats,
    as_matrix,
    as_string,
    attr,
    class_of,
    dimnames_of,
    double,
    field,
    inherits,
    is_list,
    matrix,
    r_list,
    warning,
)
from rlike_builtins.forecast.series import Series

_MEASURABLE = {
    *("forecast", "ts", "integer", "numeric", "Arima", "ets", "lm"),
    *("bats", "nnetar", "stlm", "baggedModel"),
}
Measures = dict[str, float]


@generic("accuracy(object, ...)")
def accuracy() -> None:
    """Error measures of a model or forecast on its training data and, given `x`, on test data.

    MASE compares with the naive method, seasonal if the data are; `d` and `D` choose other
    differences. `test` picks the observations to use.

    > round(accuracy(naive(Nile))[, c("RMSE", "MASE")], 1)
     RMSE  MASE
    167.3   1.0
    """


@builtin("accuracy.default(object, x, test = NULL, d = NULL, D = NULL, f = NULL, ...)")
def accuracy_default(
    ctx: Context,
    model: Value | Missing,
    x: Value | Missing,
    test: Ints | None,
    d: int | None,
    seasonal_d: int | None,
    old_argument: Value,
) -> Vector:
    """The measures for a model, a forecast, or a plain vector of forecasts."""
    if old_argument is not None:
        warning(
            "Using `f` as the argument for `accuracy()` is deprecated. Please use `object` instead."
        )
        model = old_argument
    if not _MEASURABLE.intersection(class_of(model)):
        kinds = (f"No accuracy method found for an object of class {c}" for c in class_of(model))
        raise RError("".join(kinds))
    trains = is_list(model) and (x is MISSING or test is None)
    if not trains and x is MISSING:
        raise RError("Unable to compute forecast accuracy measures")
    if d is None and seasonal_d is None:
        timed = x if x is not MISSING else field(model, "mean") or field(model, "x")
        frequency = as_float(call("frequency", timed))
        d, seasonal_d = int(frequency == 1), int(frequency > 1)
    response = call("forecast::getResponse", model) if is_list(model) else None
    training = None if response is None else Series.of(response)
    lags = None
    if training is not None and training.timed:
        lags = [round(training.frequency)] * (seasonal_d or 0) + [1] * (d or 0)
    rows: dict[str, Measures] = {}
    if trains:
        rows["Training set"] = _training_measures(model, training, test, lags)
    if x is not MISSING:
        rows["Test set"] = _test_measures(model, x, test, training, lags)
    names = list(dict.fromkeys(name for row in rows.values() for name in row))
    table = [[row.get(name, NA_REAL) for name in names] for row in rows.values()]
    return matrix(np.array(table), rows, names)


def _positions(test: Ints | None, size: int) -> Ints:
    if test is None:
        return np.arange(size)
    inside = test[(test >= 1) & (test <= size)]
    if inside.size < test.size:
        warning("test elements must be within sample")
    return inside - 1


def _first_autocorrelation(errors: Floats) -> float:
    if errors.size < 2:
        return NA_REAL
    value = measures.first_autocorrelation(errors)
    return NA_REAL if np.isnan(errors).all() else value


def _training_measures(
    model: Value, training: Series | None, test: Ints | None, lags: list[int] | None
) -> Measures:
    if training is None:
        note("accuracy: the model's series is not in the workspace; `Arima` would have kept it")
        return measures.error_measures(np.empty(0), np.empty(0))
    fits = field(model, "onestepf") if inherits(model, "splineforecast") else call("fitted", model)
    used = _positions(test, training.size)
    actual = training.values[used]
    errors = actual - as_floats(training.like(as_floats(fits)[-training.size :]))[used]
    found = measures.error_measures(actual, errors)
    found["MASE"] = measures.scaled_error(errors, actual, lags)
    if training.timed:
        found["ACF1"] = _first_autocorrelation(errors)
    return found


def _test_measures(
    model: Value, x: Value, test: Ints | None, training: Series | None, lags: list[int] | None
) -> Measures:
    forecasts = field(model, "mean") if is_list(model) else model
    if forecasts is None:
        raise RError("Unknown list structure")
    if inherits(x, "data.frame"):
        x = _response_column(model, x)
    if inherits(x, "ts") and inherits(forecasts, "ts"):
        starts, ends, _ = zip(*(as_floats(attr(part, "tsp")).tolist() for part in (x, forecasts)))
        span = {"start": min(max(starts), min(ends)), "end": min(ends)}
        forecasts, x = call("window", forecasts, **span), call("window", x, **span)
    actual, predicted = as_floats(x), as_floats(forecasts)
    if predicted.size < actual.size:
        raise RError("Not enough forecasts. Check that forecasts and test data match.")
    used = _positions(test, actual.size)
    errors = actual[used] - predicted[used]
    found = measures.error_measures(actual[used], errors)
    if training is not None:
        found["MASE"] = measures.scaled_error(errors, training.values, lags)
    if attr(x, "tsp") is not None and actual.size > 1:
        found["ACF1"] = _first_autocorrelation(errors)
        found["Theil's U"] = measures.theil_u(actual, predicted, used)
    return found


def _response_column(fc: Value, frame: Value) -> Value:
    column = field(frame, as_string(field(fc, "series"))) if is_list(fc) else None
    if column is None:
        raise RError("I can't figure out what data to use.")
    return column


@builtin("tsCV(y, forecastfunction, h = 1, window = NULL, xreg = NULL, initial = 0, ...)")
def time_series_cv(
    y: Value, method: Function, h: int, window: int | None, xreg: Value, initial: int, dots: Dots
) -> Vector:
    """Errors of forecasts from a rolling origin, each stored at the time of its origin.

    `forecastfunction(x, h, ...)` must return a forecast; where it fails the error is NA. `window`
    fixes the length of the training data, and `initial` skips the first origins.

    > c(tsCV(c(3, 5, 4, 8), naive))
    [1]  2 -1  4 NA
    """
    series = replace(Series.of(y), multiple_periods=())
    if initial >= series.size:
        raise RError("initial period too long")
    if h < 1:
        raise RError("Forecast horizon out of bounds")
    if (window is not None and window < 1) or initial < 0:
        raise invalid("initial" if initial < 0 else "window")
    if xreg is not None and len(as_matrix(xreg)) != series.size:
        raise RError("xreg must be of the same size as y")
    actual = np.concatenate([series.values, np.full(h, np.nan)])
    errors = np.full((series.size, h), np.nan)
    for stop in range((window or 1) + initial, series.size):
        first = 0 if window is None else stop - window
        extra = dots if xreg is None else _regressors(series, xreg, first, stop, h)
        mean = _try_forecast(method, Series.of(y).part(first, stop), h, extra)[:h]
        errors[stop - 1, : mean.size] = actual[stop : stop + mean.size] - mean
    if h == 1:
        return series.like(errors[:, 0])
    return series.like(errors, [f"h={step + 1}" for step in range(h)])


def _regressors(series: Series, xreg: Value, first: int, stop: int, h: int) -> Dots:
    known = as_matrix(xreg)
    padded = series.holding(np.vstack([known, np.full((h, known.shape[1]), np.nan)]))
    if known.shape[1] == 1:
        padded = padded.holding(padded.values[:, 0])
    names = (dimnames_of(xreg) or [None])[-1] or [f"Series {i + 1}" for i in range(known.shape[1])]
    past, future = padded.part(first, stop), padded.part(stop, stop + h)
    return Dots.of({"xreg": past.to_r(names), "newxreg": future.to_r(names)})


def _try_forecast(method: Function, history: Series, h: int, extra: Dots) -> Floats:
    """The point forecasts, or none if the method fails."""
    try:
        with muffled():
            fc = call(method, history.to_r(), extra, h=float(h))
    except RError:
        return np.empty(0)
    if not is_list(fc):
        raise RError("$ operator is invalid for atomic vectors")
    return as_floats(field(fc, "mean", partial=True))


@builtin(
    'dm.test(e1, e2, alternative = c("two.sided", "less", "greater"), h = 1, power = 2,'
    ' varestimator = c("acf", "bartlett"))'
)
def diebold_mariano_test(
    ctx: Context,
    first: Floats,
    second: Floats,
    alternative: Literal["two.sided", "less", "greater"],
    h: int,
    power: float,
    estimator: Literal["acf", "bartlett"],
) -> Vector:
    """The Diebold-Mariano test that two sets of `h`-step forecast errors are equally large.

    "greater" is the alternative that the second method is the more accurate.

    > round(dm.test(residuals(meanf(Nile)), residuals(ses(Nile)))$p.value, 4)
        DM
    0.0283
    """
    losses = as_floats(call("-", np.abs(first) ** power, np.abs(second) ** power))
    if h < 1:
        raise RError("'lag.max' must be at least 0")
    statistic, df, used = measures.diebold_mariano(losses, h, estimator == "bartlett")
    tail = {"two.sided": -abs(statistic), "less": statistic, "greater": -statistic}[alternative]
    labels = [line for name in ("e1", "e2") for line in deparse_lines(ctx.expr(name))]
    result = {
        "statistic": double([statistic], names="DM"),
        "parameter": double([used, power], names=["Forecast horizon", "Loss function power"]),
        "alternative": alternative,
        "varestimator": estimator,
        "p.value": double(
            [as_float(call("pt", tail, df)) * (2 if alternative == "two.sided" else 1)], names="DM"
        ),
        "method": "Diebold-Mariano Test",
        "data.name": labels if used == h else ["e1", "e2"],
    }
    return r_list(result, cls="htest")
