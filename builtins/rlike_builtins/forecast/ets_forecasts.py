"""Forecasts and sample paths from ETS models, and the named methods that are special cases."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Literal

import numpy as np

from rlike.numerics.ets import forecast_moments, point_forecasts, simulate
from rlike.numerics.ets.prediction import has_moments
from rlike.runtime import Context, Dots, Floats, builtin, call
from rlike.values import RError, Value, Vector, as_floats, field, warning
from rlike_builtins.forecast.draws import Innovations, positions, seeded
from rlike_builtins.forecast.ets import classical_model, fixed_weights
from rlike_builtins.forecast.ets_model import EtsModel
from rlike_builtins.forecast.prediction import (
    Prediction,
    confidence_levels,
    forecast_object,
    horizon,
    level_labels,
    with_fields,
)
from rlike_builtins.forecast.series import Series
from rlike_builtins.forecast.transform import Transform
from rlike_builtins.forecast.wording import series_name

Initial = Literal["optimal", "simple"]


def _innovations(model: Value, fit: EtsModel, bootstrap: bool) -> Innovations:
    return Innovations(as_floats(field(model, "residuals")), math.sqrt(fit.sigma2), bootstrap)


def _quantile_limits(series: Series, prediction: Prediction) -> dict[str, Value]:
    """Simulated limits are labelled by their quantiles, and a single one is a vector."""
    limits: dict[str, Value] = {}
    for name, sign in (("lower", -1), ("upper", 1)):
        values = getattr(prediction, name)
        labels = [f"{label}%" for label in level_labels(50 + sign * prediction.level / 2)]
        limits[name] = series.future(values if len(labels) > 1 else values[:, 0], labels)
    return limits


@builtin(
    "forecast.ets(object, h = ifelse(object$m > 1, 2 * object$m, 10), level = c(80, 95),"
    " fan = FALSE, simulate = FALSE, bootstrap = FALSE, npaths = 5000, PI = TRUE,"
    " lambda = object$lambda, biasadj = NULL, ...)"
)
def forecast_ets(
    model: Value,
    h: float,
    level: Floats,
    fan: bool,
    by_simulation: bool,
    bootstrap: bool,
    npaths: int,
    intervals: bool,
    lam: Value,
    biasadj: Value,
) -> Vector:
    """Forecasts from an ETS model. Intervals are simulated on request, or if no formula exists."""
    fit, series, steps = EtsModel.of(model), Series.of(field(model, "x")), horizon(h)
    transform = Transform.of(lam, biasadj)
    if not intervals and not transform.biasadj:
        by_simulation, bootstrap, npaths = False, False, 2
    level = np.sort(confidence_levels(level, fan))
    system = (fit.form, fit.weights, fit.states[-1])
    simulated = by_simulation or bootstrap or not has_moments(fit.form)
    if simulated:
        paths = simulate(*system, _innovations(model, fit, bootstrap).draw(steps, npaths))
        prediction = Prediction.from_paths(point_forecasts(*system, steps), paths, level)
    else:
        with np.errstate(all="ignore"):
            mean, variance = forecast_moments(*system, fit.sigma2, steps)
            prediction = Prediction.normal(mean, np.sqrt(variance), level)
    prediction = prediction.back(transform)
    limits = "lower upper" if simulated else "upper lower"
    return forecast_object(
        f"model mean level x {limits} fitted method series residuals",
        series,
        prediction if intervals else Prediction.points(prediction.mean),
        model=model,
        fitted=as_floats(field(model, "fitted")),
        method=field(model, "method"),
        series=field(model, "series") or field(field(model, "call"), "y"),
        residuals=as_floats(field(model, "residuals")),
        **(_quantile_limits(series, prediction) if simulated and intervals else {}),
    )


@builtin(
    "simulate.ets(object, nsim = length(object$x), seed = NULL, future = TRUE, bootstrap = FALSE,"
    " innov = NULL, ...)"
)
def simulate_ets(
    model: Value, nsim: int, seed: Value, future: bool, bootstrap: bool, innov: Floats | None
) -> Vector:
    """A sample path that continues the data or, without `future`, starts from a past state."""
    fit = EtsModel.of(model)
    series = replace(Series.of(field(model, "x")), multiple_periods=())
    with seeded(seed if innov is None else None):
        state = fit.states[-1 if future else positions(series.size, 1)[0]]
        if innov is None or bootstrap:
            steps = horizon(nsim if innov is None else innov.size)
            innov = _innovations(model, fit, bootstrap).draw(steps)[0]
    path = simulate(fit.form, fit.weights, state, innov[None])[0]
    path = Transform.of(field(model, "lambda")).back(path)
    return series.future(path) if future else series.holding(path).to_r()


def _smooth(
    ctx: Context,
    method: str,
    x: Value,
    code: str,
    fixed: dict[str, float],
    simple: bool,
    damped: bool,
) -> Value:
    """Fit the model `code` and forecast from it, taking the shared arguments from the call."""
    lam, biasadj = ctx.default("lambda"), ctx.default("biasadj")
    if simple and not damped:
        series = Series.of(x)
        transform = Transform.of(lam, biasadj, series)
        model: Value = classical_model(series, code[1], code[2], fixed, transform)
    else:
        options = {"damped": damped, "opt.crit": "mse", "lambda": lam, "biasadj": biasadj}
        model = call("forecast::ets", x, code, Dots.of(options | fixed))
    model = with_fields(model, method=method, call=ctx.matched_call())
    options = {name: ctx.default(name) for name in ("h", "level", "fan")}
    fc = call("forecast::forecast", model, Dots.of(options), ctx.dots())
    return with_fields(fc, series=series_name(ctx, "y"))


@builtin(
    'ses(y, h = 10, level = c(80, 95), fan = FALSE, initial = c("optimal", "simple"),'
    " alpha = NULL, lambda = NULL, biasadj = FALSE, x = y, ...)",
    ignores="y h level fan lambda biasadj",
)
def simple_exponential_smoothing(
    ctx: Context, initial: Initial, alpha: float | None, x: Value
) -> Value:
    """Simple exponential smoothing. `initial = "simple"` starts the level at the first value.

    > c(ses(c(4, 6, 8), h = 1, alpha = 0.5, initial = "simple")$mean)
    [1] 6.5
    """
    fixed = fixed_weights(alpha=alpha)
    return _smooth(ctx, "Simple exponential smoothing", x, "ANN", fixed, initial == "simple", False)


@builtin(
    "holt(y, h = 10, damped = FALSE, level = c(80, 95), fan = FALSE,"
    ' initial = c("optimal", "simple"), exponential = FALSE, alpha = NULL, beta = NULL,'
    " phi = NULL, lambda = NULL, biasadj = FALSE, x = y, ...)",
    ignores="y h level fan lambda biasadj",
)
def holt(
    ctx: Context,
    damped: bool,
    initial: Initial,
    exponential: bool,
    alpha: float | None,
    beta: float | None,
    phi: float | None,
    x: Value,
) -> Value:
    """Holt's method: a smoothed level and slope, which may be `damped` or `exponential`.

    > round(c(holt(airmiles, h = 2)$mean))
    [1] 32764 34871
    """
    if Series.of(x).size <= 1:
        raise RError("I need at least two observations to estimate trend.")
    if damped and initial == "simple":
        warning("Damped Holt's method requires optimal initialization")
    method = "Damped " * damped + "Holt's method" + " with exponential trend" * exponential
    fixed = fixed_weights(alpha=alpha, beta=beta, phi=phi)
    return _smooth(
        ctx, method, x, "MMN" if exponential else "AAN", fixed, initial == "simple", damped
    )


@builtin(
    'hw(y, h = 2 * frequency(x), seasonal = c("additive", "multiplicative"), damped = FALSE,'
    ' level = c(80, 95), fan = FALSE, initial = c("optimal", "simple"), exponential = FALSE,'
    " alpha = NULL, beta = NULL, gamma = NULL, phi = NULL, lambda = NULL, biasadj = FALSE,"
    " x = y, ...)",
    ignores="y h level fan lambda biasadj",
)
def holt_winters(
    ctx: Context,
    seasonal: Literal["additive", "multiplicative"],
    damped: bool,
    initial: Initial,
    exponential: bool,
    alpha: float | None,
    beta: float | None,
    gamma: float | None,
    phi: float | None,
    x: Value,
) -> Value:
    """The Holt-Winters method: a smoothed level, slope and season.

    > round(c(hw(UKgas, h = 2, seasonal = "multiplicative")$mean))
    [1] 1249  651
    """
    series = Series.of(x)
    if series.frequency <= 1:
        raise RError("The time series should have frequency greater than 1.")
    if series.size < series.frequency + 3:
        raise RError(
            f"I need at least {series.frequency + 3:g} observations to estimate seasonality."
        )
    if damped and initial == "simple":
        warning("Damped methods require optimal initialization")
    method = f"Holt-Winters' {seasonal} method" + " with exponential trend" * exponential
    season = seasonal[0].upper()
    code = season + ("M" if exponential else "A") + season
    fixed = fixed_weights(alpha=alpha, beta=beta, gamma=gamma, phi=phi)
    return _smooth(ctx, "Damped " * damped + method, x, code, fixed, initial == "simple", damped)
