"""Forecasting from, showing and taking apart BATS and TBATS models."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Literal

import numpy as np

from rlike.numerics.tbats.model import forecast_moments, sample_path
from rlike.runtime import Dots, Floats, builtin, call, print_value, write
from rlike.values import Value, Vector, as_float, as_floats, as_matrix, field, inherits
from rlike_builtins.forecast.draws import Innovations, seeded
from rlike_builtins.forecast.fitted_values import fitted_ahead
from rlike_builtins.forecast.forecast_class import response_residuals
from rlike_builtins.forecast.prediction import (
    Prediction,
    confidence_levels,
    forecast_object,
    horizon,
)
from rlike_builtins.forecast.series import Series
from rlike_builtins.forecast.tbats import BatsModel
from rlike_builtins.forecast.transform import Transform
from rlike_builtins.forecast.wording import listed

# The label of each printed parameter, its field, and the decimals it is rounded to.
_PRINTED = (
    ("Lambda", "lambda", 6),
    ("Alpha", "alpha", None),
    ("Beta", "beta", None),
    ("Damping Parameter", "damping.parameter", 6),
    ("Gamma Values", "gamma.values", None),
    ("Gamma-1 Values", "gamma.one.values", None),
    ("Gamma-2 Values", "gamma.two.values", None),
    ("AR coefficients", "ar.coefficients", 6),
    ("MA coefficients", "ma.coefficients", 6),
)


@builtin("as.character.bats(x, ...)")
def bats_name(model: Value) -> str:
    """The Box-Cox parameter, the ARMA orders, the damping and the seasons, in one line."""
    return BatsModel.of(model).label


@builtin("print.bats(x, ...)", visible=False)
def print_bats(model: Value) -> None:
    """Show the parameters and seed states of a BATS or TBATS model."""
    write(f"{bats_name(model)}\n\nCall: ")
    print_value(field(model, "call"))
    write("\nParameters\n")
    for label, name, decimals in _PRINTED:
        if field(model, name) is not None:
            write(f"  {label}: {listed(as_floats(field(model, name)), decimals)}\n")
    write("\nSeed States:\n")
    print_value(field(model, "seed.states"))
    write(f"\nSigma: {listed(math.sqrt(as_float(field(model, 'variance'))))}\n")
    write(f"AIC: {listed(as_float(field(model, 'AIC')))}\n")


@builtin("forecast.bats(object, h, level = c(80, 95), fan = FALSE, biasadj = NULL, ...)")
def forecast_bats(
    model: Value, h: float | None, level: Floats, fan: bool, biasadj: Value
) -> Vector:
    """Forecasts from a BATS or TBATS model, by default for two of its longest seasons."""
    known, series = BatsModel.of(model), Series.of(field(model, "y"))
    shape, system = known.shape, known.system
    if h is None:
        h = 2 * max(shape.periods) if shape.periods else series.default_horizon
    if shape.harmonics and shape.trend:
        # For the variances, forecast 8.20 leaves β out and moves the seasonal gains up one place.
        gain = system.gain.copy()
        gain[1 : shape.first_arma] = np.append(gain[2 : shape.first_arma], 0.0)
        system = system._replace(gain=gain)
    mean, multiples = forecast_moments(system, as_matrix(field(model, "x"))[:, -1], horizon(h))
    errors = np.sqrt(as_float(field(model, "variance")) * multiples)
    transform = Transform.of(field(model, "lambda"), biasadj)
    prediction = Prediction.normal(mean, errors, confidence_levels(level, fan)).back(transform)
    if transform.power is not None and transform.power < 1:
        prediction = replace(prediction, lower=np.maximum(prediction.lower, 0))
    return forecast_object(
        "model mean level x series upper lower fitted method residuals",
        series,
        prediction,
        model=model,
        series=field(model, "series"),
        fitted=field(model, "fitted.values"),
        method=known.label,
        residuals=field(model, "errors"),
    )


@builtin(
    "simulate.bats(object, nsim = length(object$y), seed = NULL, future = TRUE, bootstrap = FALSE,"
    " innov = NULL, ...)",
    refuses="future",
)
def simulate_bats(
    model: Value, nsim: int, seed: Value, bootstrap: bool, innov: Floats | None
) -> Vector:
    """A sample path that continues the data."""
    known, sd = BatsModel.of(model), math.sqrt(as_float(field(model, "variance")))
    if innov is None:
        with seeded(seed):
            innovations = Innovations(as_floats(field(model, "errors")), sd, bootstrap)
            innov = innovations.draw(horizon(nsim))[0]
    path = sample_path(known.system, as_matrix(field(model, "x"))[:, -1], innov)
    return Series.of(field(model, "y")).future(Transform(known.parameters.power).back(path))


@builtin("fitted.bats(object, h = 1, ...)")
def fitted_bats(model: Value, h: int) -> Value:
    """In-sample forecasts `h` steps ahead."""
    if h == 1:
        return field(model, "fitted.values")
    return fitted_ahead(model, h, lambda part: call("forecast::tbats", part.to_r(), model=model))


@builtin('residuals.bats(object, type = c("innovation", "response"), h = 1, ...)')
def residuals_bats(model: Value, kind: Literal["innovation", "response"], h: int) -> Value:
    """The errors on the model's scale or, with `type = "response"`, the data less the fit."""
    return field(model, "errors") if kind == "innovation" else response_residuals(model, h)


@builtin("tbats.components(x)")
def bats_components(model: Value) -> Vector:
    """The data on the model's scale, its level and slope, and each trigonometric season."""
    known, series = BatsModel.of(model), Series.of(field(model, "y"))
    states = as_matrix(field(model, "x"))
    columns = {
        "observed": Transform(known.parameters.power).forward(series.values),
        "level": states[0],
    }
    if known.shape.trend:
        columns["slope"] = states[1]
    earlier = np.hstack([as_matrix(field(model, "seed.states")), states[:, :-1]])
    blocks = known.shape.seasonal_blocks if known.shape.harmonics else []
    for number, block in enumerate(blocks, 1):
        name = f"season{number}" if len(blocks) > 1 else "season"
        columns[name] = known.system.observation[block] @ earlier[block]
    return replace(series, multiple_periods=()).like(
        np.column_stack([*columns.values()]), [*columns]
    )


@builtin("plot.bats(x, ...)", visible=False)
def plot_bats(model: Value, dots: Dots) -> None:
    """Draw the components one above another."""
    title = f"Decomposition by {'T' * inherits(model, 'tbats')}BATS model"
    call("plot", bats_components(model), dots.with_defaults({"main": title, "nc": 1}))
