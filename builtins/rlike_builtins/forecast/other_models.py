"""Forecasts from `HoltWinters` and `StructTS`, and the theta, Croston and spline methods."""

from __future__ import annotations

import math
from typing import Literal

import numpy as np

from rlike.numerics.autocorrelation import autocorrelations
from rlike.numerics.classical_decomposition import decompose
from rlike.numerics.cleaning import is_constant
from rlike.numerics.least_squares import least_squares
from rlike.numerics.normal_quantile import normal_quantile
from rlike.numerics.spline_forecast import likeliest_penalty, spline_forecast
from rlike.runtime import Context, Floats, builtin, call
from rlike.syntax import deparse_lines
from rlike.values import (
    RError,
    Value,
    Vector,
    as_float,
    as_floats,
    as_matrix,
    double,
    field,
    names_of,
    warning,
    with_attrs,
)
from rlike_builtins.forecast.prediction import (
    Prediction,
    confidence_levels,
    forecast_object,
    horizon,
)
from rlike_builtins.forecast.series import Series
from rlike_builtins.forecast.transform import Transform
from rlike_builtins.forecast.wording import series_name, shown_as

_LAYOUT = "method model level mean lower upper x series fitted residuals"


@builtin(
    "forecast.HoltWinters(object, h = ifelse(frequency(object$x) > 1, 2 * frequency(object$x), 10),"
    " level = c(80, 95), fan = FALSE, lambda = NULL, biasadj = NULL, ...)"
)
def forecast_holt_winters(
    model: Value, h: float, level: Floats, fan: bool, lam: Value, biasadj: Value
) -> Vector:
    """Forecasts from `HoltWinters`. `lambda` says how its data had been transformed."""
    table = as_matrix(call("predict", model, n_ahead=horizon(h), prediction_interval=True))
    errors = (table[:, 1] - table[:, 2]) / (2 * normal_quantile(0.975))
    prediction = Prediction.normal(table[:, 0], errors, confidence_levels(level, fan))
    transform, series = Transform.of(lam, biasadj), Series.of(field(model, "x"))
    series = series.holding(transform.back(series.values))
    fitted = as_floats(series.like(transform.back(as_matrix(field(model, "fitted"))[:, 0])))
    return forecast_object(
        _LAYOUT,
        series,
        prediction.back(transform),
        method="HoltWinters",
        model=model,
        series=deparse_lines(field(field(model, "call"), "x")),
        fitted=fitted,
        residuals=series.values - fitted,
    )


@builtin(
    'forecast.StructTS(object, h = ifelse(object$coef["epsilon"] > 1e-10, 2 * object$xtsp[3], 10),'
    " level = c(80, 95), fan = FALSE, lambda = NULL, biasadj = NULL, ...)"
)
def forecast_structural(
    model: Value, h: float, level: Floats, fan: bool, lam: Value, biasadj: Value
) -> Vector:
    """Forecasts from `StructTS`. `lambda` says how its data had been transformed."""
    predicted = call("predict", model, n_ahead=horizon(h))
    mean, errors = (as_floats(field(predicted, name)) for name in ("pred", "se"))
    transform, series = Transform.of(lam, biasadj), Series.of(field(model, "data"))
    residuals = as_floats(field(model, "residuals")) * errors[0]
    parts = names_of(field(model, "coef")) or []
    kind = "Basic" if "seas" in parts else "Local linear" if "slope" in parts else "Local level"
    return forecast_object(
        _LAYOUT,
        series.holding(transform.back(series.values)),
        Prediction.normal(mean, errors, confidence_levels(level, fan)).back(transform),
        method=f"{kind} structural model",
        model=model,
        series=field(model, "series"),
        fitted=transform.back(series.values - residuals),
        residuals=residuals,
    )


def _theta_season(series: Series) -> Floats:
    """Classical seasonal factors if the autocorrelation at one year is significant, else ones."""
    period = int(series.frequency)
    if period > 1 and series.size > 2 * series.frequency and not is_constant(series.values):
        r = autocorrelations(series.values, period)[1:]
        if abs(r[-1]) > normal_quantile(0.95) * math.sqrt((1 + 2 * r[:-1] @ r[:-1]) / series.size):
            factors = decompose(series.values, series.frequency, multiplicative=True).seasonal
            if np.abs(factors).min() >= 1e-4:
                return factors
            warning("Seasonal indexes close to zero. Using non-seasonal Theta method")
    return np.ones(series.size)


@builtin(
    "thetaf(y, h = ifelse(frequency(y) > 1, 2 * frequency(y), 10), level = c(80, 95), fan = FALSE,"
    " x = y)",
    ignores="y",
)
def theta_forecast(ctx: Context, h: float, level: Floats, fan: bool, x: Value) -> Vector:
    """The theta method: simple exponential smoothing with half the drift of a fitted line.

    > round(c(thetaf(Nile, h = 2)$mean))
    [1] 800 798
    """
    series, ahead = Series.of(x).complete(), np.arange(horizon(h))
    season = _theta_season(series)
    adjusted = series.values / season
    smooth = call("forecast::ses", series.like(adjusted), h=1.0)
    alpha = max(as_float(field(field(smooth, "model"), "par")), 1e-10)
    sigma2 = as_float(field(field(smooth, "model"), "sigma2"))
    drift = (
        least_squares(np.vander(np.arange(series.size, dtype=float), 2), adjusted).coefficients[0]
        / 2
    )
    mean = as_float(field(smooth, "mean")) + drift * (
        ahead + (1 - (1 - alpha) ** series.size) / alpha
    )
    mean *= np.resize(season[-int(series.frequency) :], ahead.size)
    errors = np.sqrt(sigma2 * (ahead * alpha**2 + 1))
    fitted = as_floats(field(smooth, "fitted")) * season
    model = {
        "alpha": alpha,
        "drift": double([drift], names="X"),
        "sigma": sigma2,
        "call": ctx.matched_call(),
    }
    return forecast_object(
        "model mean level x upper lower fitted method series residuals",
        series,
        Prediction.normal(mean, errors, confidence_levels(level, fan)),
        model=model,
        fitted=fitted,
        method="Theta",
        series=series_name(ctx, "y"),
        residuals=series.values - fitted,
    )


def _smoothed_levels(values: Floats, alpha: float) -> Floats:
    """The level after each value, having started at the first."""
    levels = values.astype(float)
    for index in range(1, levels.size):
        levels[index] = alpha * values[index] + (1 - alpha) * levels[index - 1]
    return levels


@builtin("croston(y, h = 10, alpha = 0.1, x = y)", ignores="y")
def croston(ctx: Context, h: float, alpha: float, x: Value) -> Vector:
    """Croston's method for intermittent demand: smoothed size over smoothed time between sales.

    > c(croston(c(0, 4, 0, 0, 6), h = 2)$mean)
    [1] 2 2
    """
    series = Series.of(x)
    if not (series.values >= 0).all():
        raise RError("Series should not contain negative values")
    sold = series.values > 0
    sizes, gaps = series.values[sold], np.diff(np.flatnonzero(sold), prepend=-1).astype(float)
    rates = np.append(0.0, _smoothed_levels(sizes, alpha) / _smoothed_levels(gaps, alpha))
    after_each = rates[np.cumsum(sold)]
    fitted = np.append(np.nan if sold.any() else 0.0, after_each[:-1])

    def smooth(values: Floats, label: str) -> Value:
        options = {"h": shown_as(h, "h"), "alpha": shown_as(alpha, "alpha"), "PI": False}
        return call("forecast::ses", shown_as(values, label), initial="simple", **options)

    parts = {"demand": smooth(sizes, "y"), "period": smooth(gaps, "tt")} if sizes.size > 1 else None
    return forecast_object(
        "mean fitted model x residuals method series",
        series,
        Prediction.points(np.full(horizon(h), after_each[-1])),
        fitted=fitted,
        model=parts,
        x=x,
        residuals=series.values - fitted,
        method="Croston's method",
        series=series_name(ctx, "y"),
    )


@builtin(
    "splinef(y, h = 10, level = c(80, 95), fan = FALSE, lambda = NULL, biasadj = FALSE,"
    ' method = c("gcv", "mle"), x = y)',
    ignores="y",
)
def spline_forecasts(
    ctx: Context,
    h: float,
    level: Floats,
    fan: bool,
    lam: Value,
    biasadj: Value,
    method: Literal["gcv", "mle"],
    x: Value,
) -> Vector:
    """Extend a cubic smoothing spline in a straight line.

    > round(c(splinef(airmiles, h = 2)$mean))
    [1] 32680 34685
    """
    series = Series.of(x)
    transform = Transform.of(lam, biasadj, series)
    z, times = transform.forward(series.values), np.arange(1.0, series.size + 1)
    rescaling = ((series.size - 1) / series.size) ** 3  # between the two measures of roughness
    if method == "mle":
        penalty = likeliest_penalty(z)
        spline = call("smooth.spline", times, z, lambda_=penalty / rescaling)
    else:
        spline = call("smooth.spline", times, z)
        penalty = max(1e-7, as_float(field(spline, "lambda")) * rescaling)
    result = spline_forecast(z, penalty, horizon(h))
    prediction = Prediction.normal(
        result.mean, result.standard_errors, confidence_levels(level, fan)
    )
    fc = forecast_object(
        "method level x series mean upper lower model fitted residuals"
        " standardizedresiduals onestepf",
        series,
        prediction.back(transform),
        method="Cubic Smoothing Spline",
        series=series_name(ctx, "y"),
        model={"beta": penalty * series.size**3, "call": ctx.matched_call()},
        fitted=transform.back(as_floats(field(spline, "y"))),
        residuals=z - result.one_step,
        standardizedresiduals=result.standardised_errors,
        onestepf=transform.back(result.one_step),
    )
    return with_attrs(fc, cls=["splineforecast", "forecast"], **{"lambda": transform.power})
