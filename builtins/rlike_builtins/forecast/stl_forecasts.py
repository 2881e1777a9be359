"""Forecasting by decomposition: a model for the adjusted series, and last year's season."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

import numpy as np

from rlike.runtime import Context, Dots, Floats, builtin, call
from rlike.syntax import deparse
from rlike.values import (
    Function,
    RError,
    Value,
    Vector,
    as_floats,
    as_matrix,
    as_string,
    dimnames_of,
    field,
    inherits,
    r_list,
    warning,
)
from rlike_builtins.forecast.decomposition import seasonal_columns
from rlike_builtins.forecast.prediction import Prediction, with_fields
from rlike_builtins.forecast.series import Series
from rlike_builtins.forecast.transform import Transform, sample_variance
from rlike_builtins.forecast.wording import series_name, shown_as


@dataclass(frozen=True)
class Seasons:
    """The data of an `stl` or `mstl` result, and its seasonal components with their periods."""

    data: Series
    components: list[tuple[float, Floats]]

    @classmethod
    def of(cls, parts: Value) -> Seasons:
        if not inherits(parts, "mstl"):
            table = field(parts, "time.series")
            data = Series.timing_of(table, as_matrix(table).sum(axis=1))
            return cls(data, [(data.frequency, as_matrix(table)[:, 0])])
        columns = dict(zip(dimnames_of(parts)[1] or (), as_matrix(parts).T))
        names = seasonal_columns(parts)
        components = [(float(name.removeprefix("Seasonal")), columns[name]) for name in names]
        return cls(Series.timing_of(parts, columns["Data"]), components)

    @property
    def total(self) -> Floats:
        return sum((values for _, values in self.components), np.zeros(self.data.size))

    def ahead(self, steps: int) -> Floats:
        repeats = (np.resize(values[-int(period) :], steps) for period, values in self.components)
        return sum(repeats, np.zeros(steps))


def _reseasonalised(fc: Value, seasons: Seasons, transform: Transform) -> tuple[Value, Floats]:
    """A forecast of the adjusted series as one of the data, and its fit on the model's scale."""
    prediction = Prediction.of(fc)
    prediction = prediction.plus(seasons.ahead(prediction.mean.size)).back(transform)
    fitted = as_floats(seasons.data.like(as_floats(call("fitted", fc)))) + seasons.total
    changes = prediction.fields(seasons.data) | {
        "method": f"STL +  {as_string(field(fc, 'method'))}",
        "fitted": seasons.data.like(Transform(transform.power).back(fitted)),
        "lambda": transform.to_r(),
    }
    return with_fields(fc, **changes), fitted


def _fit_adjusted(
    adjusted: Value, label: str, method: str, code: str, xreg: Value, growth: Value, dots: Dots
) -> Value:
    """Fit ETS or ARIMA. The arguments are labelled as the printed model shows them in R."""
    series = shown_as(adjusted, label)
    if method == "arima":
        return call(
            "forecast::auto.arima", series, dots, xreg=shown_as(xreg, "xreg"), seasonal=False
        )
    if code[2:3] != "N":
        warning(
            "The ETS model must be non-seasonal. I'm ignoring the seasonal component specified."
        )
    options = {
        "model": shown_as(code[:2] + "N", "etsmodel"),
        "allow.multiplicative.trend": shown_as(growth, "allow.multiplicative.trend"),
    }
    return call("forecast::ets", series, Dots.of(options), dots)


def _check_future_regressors(newxreg: Value, h: float) -> None:
    if newxreg is not None and len(as_matrix(newxreg)) != h:
        raise RError("newxreg should have the same number of rows as the forecast horizon h")


@builtin(
    'forecast.stl(object, method = c("ets", "arima", "naive", "rwdrift"), etsmodel = "ZZN",'
    " forecastfunction = NULL, h = NULL, level = c(80, 95), fan = FALSE, lambda = NULL,"
    " biasadj = NULL, xreg = NULL, newxreg = NULL, allow.multiplicative.trend = FALSE, ...)",
    aliases="forecast.mstl",
)
def forecast_stl(
    parts: Value,
    method: Literal["ets", "arima", "naive", "rwdrift"],
    code: str,
    forecaster: Function | None,
    h: float | None,
    level: Floats,
    fan: bool,
    lam: Value,
    biasadj: Value,
    xreg: Value,
    newxreg: Value,
    growth: Value,
    dots: Dots,
) -> Value:
    """Forecast the adjusted series by `method`, for two years unless `h` is given."""
    seasons, adjusted = Seasons.of(parts), call("forecast::seasadj", parts)
    h = 2 * seasons.data.frequency if h is None else h
    if forecaster is None and method != "arima" and (xreg is not None or newxreg is not None):
        raise RError("xreg and newxreg arguments can only be used with ARIMA models")
    if (xreg is None) != (newxreg is None):
        raise RError("xreg and newxreg arguments must both be supplied")
    _check_future_regressors(newxreg, h)
    level = np.arange(51.0, 100, 3) if fan else level
    request = Dots.of({"h": shown_as(h, "h"), "level": shown_as(level, "level")})
    if forecaster is not None:
        fc = call(forecaster, shown_as(adjusted, "x.sa"), request, dots)
    elif method in ("naive", "rwdrift"):
        fc = call(
            "forecast::rwf", shown_as(adjusted, "x"), request, dots, drift=method == "rwdrift"
        )
    else:
        label = "na.interp(x)" if method == "ets" else "x"
        adjusted = call("forecast::na.interp", adjusted) if method == "ets" else adjusted
        model = _fit_adjusted(adjusted, label, method, code, xreg, growth, dots)
        fc = call("forecast::forecast", model, request, xreg=newxreg)
    transform = Transform.of(lam, biasadj)
    fc, fitted = _reseasonalised(fc, seasons, transform)
    return with_fields(
        fc,
        x=seasons.data.like(Transform(transform.power).back(seasons.data.values)),
        series=None if inherits(parts, "mstl") else deparse(field(field(parts, "call"), "x")),
        residuals=seasons.data.like(seasons.data.values - fitted),
    )


def _seasonal_series(x: Value) -> Series:
    series = Series.of(x, "y must be a univariate time series")
    if series.frequency <= 1:
        raise RError("y is not a seasonal ts object")
    return series


@builtin(
    "stlf(y, h = frequency(x) * 2, s.window = 7 + 4 * seq(6), t.window = NULL, robust = FALSE,"
    " lambda = NULL, biasadj = FALSE, x = y, ...)",
    ignores="y",
)
def stl_forecast(
    ctx: Context,
    h: Value,
    s_window: Value,
    t_window: Value,
    robust: bool,
    lam: Value,
    biasadj: Value,
    x: Value,
    dots: Dots,
) -> Value:
    """Decompose by STL, forecast the adjusted series, and add the season back.

    `method` is "ets", "arima", "naive" or "rwdrift".

    > stlf(USAccDeaths)$method
    [1] "STL +  ETS(A,N,N)"
    """
    series = _seasonal_series(x)
    transform = Transform.of(lam, biasadj, series)
    z = series.like(transform.forward(series.values))
    parts = call("forecast::mstl", z, s_window=s_window, t_window=t_window, robust=robust)
    fc = call("forecast::forecast", parts, dots, h=h, lambda_=transform.power, biasadj=biasadj)
    return with_fields(fc, series=series_name(ctx, "y"))


def _refit(earlier: Value, adjusted: Value, xreg: Value, dots: Dots) -> Value:
    inner, maker = field(earlier, "model"), field(earlier, "modelfunction")
    series = shown_as(adjusted, "x")
    if inherits(inner, "ets"):
        return call("forecast::ets", series, dots, model=inner, use_initial_values=True)
    if inherits(inner, "Arima"):
        return call("forecast::Arima", series, dots, model=inner, xreg=xreg)
    if isinstance(maker, Function) and "model" in maker.formals:
        return call(maker, series, dots, model=inner)
    raise RError("Unknown model type")


@builtin(
    'stlm(y, s.window = 7 + 4 * seq(6), robust = FALSE, method = c("ets", "arima"),'
    ' modelfunction = NULL, model = NULL, etsmodel = "ZZN", lambda = NULL, biasadj = FALSE,'
    " xreg = NULL, allow.multiplicative.trend = FALSE, x = y, ...)",
    ignores="y",
)
def stl_model(
    ctx: Context,
    s_window: Value,
    robust: bool,
    method: Literal["ets", "arima"],
    maker: Function | None,
    earlier: Value,
    code: str,
    lam: Value,
    biasadj: Value,
    xreg: Value,
    growth: Value,
    x: Value,
    dots: Dots,
) -> Vector:
    """Decompose by STL and fit a model to the adjusted series, for `forecast` to use later.

    > stlm(USAccDeaths)$model$method
    [1] "ETS(A,N,N)"
    """
    series = _seasonal_series(x)
    transform = Transform.of(lam, biasadj, series)
    z = series.like(transform.forward(series.values))
    parts = call("forecast::mstl", z, s_window=s_window, robust=robust)
    adjusted = call("forecast::seasadj", parts)
    if earlier is not None:
        model = _refit(earlier, adjusted, xreg, dots)
    elif maker is not None:
        model = call(maker, shown_as(adjusted, "x.sa"), dots)
    elif method != "arima" and xreg is not None:
        raise RError("xreg arguments can only be used with ARIMA models")
    else:
        model = _fit_adjusted(adjusted, "x", method, code, xreg, growth, dots)
    model = with_fields(model, x=adjusted)
    residuals = call("residuals", model)
    fitted = as_floats(series.like(as_floats(call("fitted", model)))) + Seasons.of(parts).total
    result = {
        "stl": parts,
        "model": model,
        "modelfunction": maker,
        "lambda": transform.to_r(),
        "x": series.to_r(),
        "series": series_name(ctx, "y"),
        "m": series.frequency,
        "fitted": series.like(transform.back(fitted, sample_variance(as_floats(residuals)))),
        "residuals": residuals,
    }
    return r_list(result, cls="stlm")


@builtin(
    "forecast.stlm(object, h = 2 * object$m, level = c(80, 95), fan = FALSE,"
    " lambda = object$lambda, biasadj = NULL, newxreg = NULL,"
    " allow.multiplicative.trend = FALSE, ...)",
    ignores="allow.multiplicative.trend",
)
def forecast_stl_model(
    model: Value,
    h: float,
    level: Value,
    fan: bool,
    lam: Value,
    biasadj: Value,
    newxreg: Value,
    dots: Dots,
) -> Value:
    """Forecasts from the result of `stlm`."""
    _check_future_regressors(newxreg, h)
    if newxreg is not None:
        dots = dots.with_defaults({"xreg": newxreg})
    fc = call("forecast::forecast", field(model, "model"), dots, h=h, level=level, fan=fan)
    fc, _ = _reseasonalised(fc, Seasons.of(field(model, "stl")), Transform.of(lam, biasadj))
    return with_fields(fc, series=field(model, "series"), x=field(model, "x"))
