"""What any fitted model can be asked: its data, its degrees of freedom, its h-step fits."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from rlike.runtime import Context, builtin, call, evaluate, muffled
from rlike.syntax import parse_one
from rlike.values import (
    RError,
    Value,
    Vector,
    as_floats,
    as_string,
    assign_field,
    box,
    field,
    is_list,
)
from rlike_builtins.forecast.series import Series


@builtin("getResponse.default(object, ...)")
def response_default(model: Value) -> Value:
    """The `x` field of a list."""
    return field(model, "x", partial=True) if is_list(model) else None


@builtin("getResponse.bats(object, ...)", aliases="getResponse.baggedModel")
def response_y(model: Value) -> Value:
    """The series behind a BATS, TBATS or bagged model."""
    return field(model, "y")


@builtin("getResponse.lm(object, ...)")
def response_lm(model: Value) -> Value:
    """The response of a regression."""
    if field(model, "x") is not None:
        return field(model, "x")
    return box(call("model.frame", model)).data[0]


@builtin("getResponse.Arima(object, ...)", aliases="getResponse.ar")
def response_by_name(ctx: Context, model: Value) -> Value:
    """The series of an ARIMA or AR model. `arima` and `ar` keep only its name."""
    series = field(model, "x")
    if series is None:
        try:
            series = evaluate(parse_one(as_string(field(model, "series"))), ctx.env)
        except RError:
            return None
    return call("as.ts", series)


def fitted_ahead(
    model: Value,
    steps: int,
    refit: Callable[[Series], Value],
    forecast: Callable[..., Value] | None = None,
) -> Vector:
    """In-sample forecasts `steps` ahead: `refit` applies the model to each leading part.

    `forecast(fit, size)` stands in for the plain call where regressors have to go with it.
    """
    series = Series.of(call("forecast::getResponse", model))
    fits = np.full(series.size, np.nan)
    for size in range(1, series.size - steps + 1):
        with muffled():
            try:
                fit = refit(series.part(0, size))
            except RError:
                continue
            if field(model, "sigma2") is not None:
                fit = assign_field(fit, "sigma2", field(model, "sigma2"))
            if forecast is None:
                fc = call("forecast::forecast", fit, h=steps, biasadj=True)
            else:
                fc = forecast(fit, size)
        fits[size + steps - 1] = as_floats(field(fc, "mean"))[steps - 1]
    return series.like(fits)
