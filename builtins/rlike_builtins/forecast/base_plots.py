"""The package's plots in base graphics: forecasts, `tsdisplay` and `seasonplot`."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Literal

import numpy as np

from rlike.runtime import Context, Dots, Floats, Strings, builtin, call
from rlike.values import (
    RError,
    Value,
    Vector,
    as_floats,
    as_string,
    as_strings,
    attr,
    box,
    elements,
    field,
    inherits,
    matrix,
    r_list,
)
from rlike_builtins.forecast.automatic import forecasts_of
from rlike_builtins.forecast.correlograms import limits_with_bands, without_lag_zero
from rlike_builtins.forecast.prediction import Prediction
from rlike_builtins.forecast.series import MONTHS, QUARTERS, Series

_WEEKDAYS = ("Sun", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat")


def _range(*parts: Floats) -> Floats:
    values = np.concatenate([part.ravel() for part in parts])
    values = values[np.isfinite(values)]
    return np.array([values.min(), values.max()]) if values.size else np.array([np.inf, -np.inf])


def drawable(fc: Value, intervals: bool) -> Prediction:
    """The prediction of a forecast, without intervals that are unwanted or infinite."""
    prediction = Prediction.of(fc)
    if intervals and prediction.has_intervals and np.isfinite(prediction.upper).all():
        return prediction
    return Prediction.points(prediction.mean)


def joined_to_data(prediction: Prediction, last: float) -> Prediction:
    """With the last observation in front, so that no gap shows."""
    parts = (prediction.lower, prediction.upper)
    lower, upper = (np.insert(part, 0, last, axis=0) for part in parts)
    return Prediction(np.insert(prediction.mean, 0, last), prediction.level, lower, upper)


def _shades(level: Floats, given: Value) -> list[Value]:
    """A colour for each interval from the widest in, by default on a ramp from grey to blue."""
    if as_strings(given) == ["oldstyle"]:
        return elements(box(call("heat.colors", level.size + 2)))[level.size : 0 : -1]
    if given is not None:
        return (elements(box(given)) * level.size)[: level.size]
    lowest, count = (1, 100) if level.min() < 50 else (50, 52)
    depth = (1 - (np.floor(np.sort(level)[::-1]) - lowest) / (count - 1)) ** 1.5
    return elements(box(call("hcl", 260, 80 * depth, 90 - 60 * depth)))


def _widest_first(prediction: Prediction, colours: Value) -> Iterator[tuple[Floats, Floats, Value]]:
    if prediction.has_intervals:
        order = np.argsort(-prediction.level)
        for index, colour in zip(order, _shades(prediction.level, colours)):
            yield prediction.lower[:, index], prediction.upper[:, index], colour


@dataclass(frozen=True)
class Bands:
    """How to draw intervals: shaded, as a bar a period, or as lines in the style `outline`."""

    shaded: bool
    bars: bool
    colours: Value
    outline: Dots

    def draw(self, times: Floats, width: float, prediction: Prediction) -> None:
        for lower, upper, colour in _widest_first(prediction, self.colours):
            if self.bars:
                left, right = times - width / 2, times + width / 2
                call("rect", left, lower, right, upper, col=colour, border=False)
            elif self.shaded:
                ring = np.append(times, times[::-1]), np.append(lower, upper[::-1])
                call("polygon", *ring, col=colour, border=False)
            else:
                span = times if times.size > 1 else times + [-width / 2, width / 2]
                for limit in (lower, upper):
                    call("lines", span, np.resize(limit, span.size), self.outline)

    def draw_upright(self, places: Floats, prediction: Prediction) -> None:
        for lower, upper, colour in _widest_first(prediction, self.colours):
            style = Dots.of({"col": colour, "lwd": 6}) if self.shaded else self.outline
            call("segments", places, lower, places, upper, style)


def single_predictor(fc: Value) -> tuple[str, Floats, Floats, Floats]:
    """The predictor's name, its past values, the responses, and its new values."""
    model = field(fc, "model")
    names = as_strings(attr(field(model, "terms"), "term.labels"))
    if len(names) != 1:
        raise RError("Forecast plot for regression models only available for a single predictor")
    past = box(call("model.frame", model)).data[1]
    new = field(field(fc, "newdata"), names[0]) or box(field(fc, "newdata")).data[0]
    return names[0], as_floats(past), as_floats(field(fc, "x")), as_floats(new)


def _plot_regression(fc: Value, prediction: Prediction, bands: Bands, frame: Dots) -> Floats:
    _, past, response, new = single_predictor(fc)
    limits = {
        "xlim": _range(past, new),
        "ylim": _range(response, prediction.lower, prediction.upper),
    }
    call("plot", past, response, frame.without("type").with_defaults(limits))
    call("abline", field(fc, "model"))
    bands.draw_upright(new, prediction)
    return new


@builtin(
    "plot.forecast(x, include, PI = TRUE, showgap = TRUE, shaded = TRUE,"
    " shadebars = (length(x$mean) < 5), shadecols = NULL, col = 1, fcol = 4, pi.col = 1,"
    ' pi.lty = 2, ylim = NULL, main = NULL, xlab = "", ylab = "", type = "l", flty = 1, flwd = 2,'
    " ...)",
    visible=False,
    ignores="col ylim main xlab ylab type",
)
def plot_forecast(
    ctx: Context,
    fc: Value,
    include: int | None,
    intervals: bool,
    show_gap: bool,
    shaded: bool,
    bars: bool,
    colours: Value,
    colour: Value,
    interval_colour: Value,
    interval_type: Value,
    line_type: Value,
    line_width: Value,
    dots: Dots,
) -> Vector:
    """Draw the last `include` observations, the forecasts and their intervals."""
    given = {name: ctx.default(name) for name in ("col", "ylim", "main", "xlab", "ylab", "type")}
    frame = dots.with_defaults({name: value for name, value in given.items() if value is not None})
    frame = frame.with_defaults({"main": f"Forecasts from {as_string(field(fc, 'method'))}"})
    bands = Bands(
        shaded, shaded and bars, colours, Dots.of({"col": interval_colour, "lty": interval_type})
    )
    prediction, future = drawable(fc, intervals), Series.of(field(fc, "mean"))
    if inherits(field(fc, "model"), "lm") and not future.timed:
        call(
            "points",
            _plot_regression(fc, prediction, bands, frame),
            prediction.mean,
            pch=19,
            col=colour,
        )
        return r_list(prediction.untimed_fields())
    history = Series.of(field(fc, "x"))
    shown = history.part(max(history.size - (include or history.size), 0), history.size)
    times = history.following(prediction.mean).times
    if not show_gap:
        prediction, times = (
            joined_to_data(prediction, history.values[-1]),
            np.append(history.end, times),
        )
    limits = _range(shown.values, prediction.mean, prediction.lower, prediction.upper)
    padded = shown.holding(np.append(shown.values, np.full(future.size, np.nan)))
    call("plot.ts", padded.to_r(), frame.with_defaults({"ylim": limits}))
    bands.draw(times, 1 / history.frequency, prediction)
    if times.size > 1 and future.timed and not bands.bars:
        call("lines", times, prediction.mean, lty=line_type, lwd=line_width, col=colour)
    else:
        call("points", times, prediction.mean, col=colour, pch=19)
    names = ("mean", "lower", "upper") if prediction.has_intervals else ("mean",)
    return r_list({name: field(fc, name) for name in names})


@builtin('plot.splineforecast(x, fitcol = 2, type = "o", pch = 19, ...)', visible=False)
def plot_spline_forecast(fc: Value, colour: Value, kind: Value, symbol: Value, dots: Dots) -> None:
    """Draw a spline forecast with the spline through the data."""
    call("forecast::plot.forecast", fc, dots, type=kind, pch=symbol)
    call("lines", field(fc, "fitted"), col=colour)


@contextmanager
def _page(**settings: object) -> Iterator[None]:
    """A page with its own settings, after which plots fill a page again as they did before."""
    before = call("par", ["mfrow", "cex", "mar", "oma"])
    call("par", **settings)
    try:
        yield
    finally:
        call("par", before)


@builtin(
    'plot.mforecast(x, main = paste("Forecasts from", unique(x$method)), xlab = "time", ...)',
    visible=False,
)
def plot_forecasts(multiple: Value, main: Value, xlab: Value, dots: Dots) -> None:
    """Draw the forecasts of several series, one above another."""
    forecasts = forecasts_of(multiple)
    with _page(mfrow=[len(forecasts), 1], mar=[0, 5.1, 0, 2.1], oma=[6, 0, 5, 0]):
        for name, fc in forecasts.items():
            call("plot", fc, dots, main="", xaxt="n", ylab=name)
        call("axis", 1)
        call("mtext", xlab, outer=True, side=1, line=3)
        call("title", main=main, outer=True)


def display_lags(series: Series) -> int:
    return round(min(max(10 * math.log10(series.size), 3 * series.frequency), series.size / 3))


@builtin(
    'tsdisplay(x, plot.type = c("partial", "histogram", "scatter", "spectrum"), points = TRUE,'
    ' ci.type = c("white", "ma"), lag.max, na.action = na.contiguous, main = NULL, xlab = "",'
    ' ylab = "", pch = 1, cex = 0.5, ...)',
    visible=False,
)
def display_series(
    ctx: Context,
    x: Value,
    third: Literal["partial", "histogram", "scatter", "spectrum"],
    points: bool,
    band: Literal["white", "ma"],
    lag_max: int | None,
    na_action: Value,
    main: Value,
    xlab: Value,
    ylab: Value,
    symbol: Value,
    size: Value,
    dots: Dots,
) -> None:
    """Draw a series above its ACF and its PACF, histogram, lag plot or spectrum."""
    series = Series.of(x, "tsdisplay is only for univariate time series")
    main = ctx.label("x") if main is None else main
    lags = display_lags(series) if lag_max is None else lag_max
    options = Dots.of({"lag.max": lags, "plot": False, "na.action": na_action})
    estimates = [without_lag_zero(call("stats::acf", series.values, options))]
    if third == "partial":
        estimates.append(call("stats::pacf", series.values, options))
    limits = limits_with_bands(series.size, *estimates)
    if band == "ma":
        widest = math.sqrt(1 + 2 * np.sum(as_floats(field(estimates[0], "acf")) ** 2))
        limits = _range(limits, np.array([-2, 2]) * widest / math.sqrt(series.size))
    axes = Dots.of({"ylim": limits, "xlim": [1, lags], "main": ""})
    with _page(mfrow=[1, 1]):
        call("layout", matrix(np.array([[1.0, 1.0], [2.0, 3.0]])))
        call("plot.ts", series.to_r(), dots, main=main, xlab=xlab, ylab=ylab)
        if points:
            call("points", series.to_r(), dots, pch=symbol, cex=size)
        call("par", mar=[5, 4.1, 1.5, 2])
        call("plot", estimates[0], axes, dots, ylab="ACF", ci_type=band)
        if third == "partial":
            call("plot", estimates[1], axes, dots, ylab="PACF")
        elif third == "scatter":
            call("plot", series.values[:-1], series.values[1:], dots, **lag_labels("xlab", "ylab"))
        elif third == "spectrum":
            call("spec.ar", series.to_r(), main="", na_action=na_action)
        else:
            call("hist", series.values, breaks="FD", main="", xlab=main)


def lag_labels(horizontal: str, vertical: str) -> dict[str, Value]:
    """Axis titles for a value against the one before it."""
    sources = {horizontal: "Y[t - 1]", vertical: "Y[t]"}
    return {name: call("parse", text=source) for name, source in sources.items()}


def season_names(period: int) -> tuple[str, list[str]]:
    """What one season is called, and the name of each."""
    numbers = [str(number) for number in range(1, period + 1)]
    known = {
        4: ("Quarter", [*QUARTERS]),
        7: ("Day", [*_WEEKDAYS]),
        12: ("Month", [*MONTHS]),
        24: ("Hour", ["0", *numbers[:-1]]),
        48: ("Half-hour", [f"{half / 2:g}" for half in range(48)]),
        52: ("Week", numbers),
    }
    return known.get(period, ("Season", numbers))


def by_year(x: Value, period: int | None = None) -> tuple[int, list[tuple[int, Floats, Floats]]]:
    """The whole period, and for each year its number, seasons (from 1) and values."""
    series = Series.of(x)
    whole = round(series.frequency) if period is None else period
    if whole <= 1:
        raise RError("Data are not seasonal")
    series = Series(series.values, series.start, whole)
    years = math.floor(series.start + 1e-8) + np.cumsum(np.append(0, series.seasons[1:] == 1))
    return whole, [
        (int(year), series.seasons[years == year], series.values[years == year])
        for year in np.unique(years)
    ]


@builtin(
    "seasonplot(x, s, season.labels = NULL, year.labels = FALSE, year.labels.left = FALSE,"
    ' type = "o",'
    ' main = paste("Seasonal plot:", deparse1(substitute(x))), xlab = NULL, ylab = "", col = 1,'
    " labelgap = 0.1, ...)",
    visible=False,
)
def season_plot(
    x: Value,
    period: int | None,
    labels: Strings | None,
    right: bool,
    left: bool,
    kind: Value,
    main: Value,
    xlab: Value,
    ylab: Value,
    colours: Vector,
    gap: float,
    dots: Dots,
) -> None:
    """Draw each year of a series as a line across the seasons."""
    whole, years = by_year(x, period)
    unit, names = season_names(whole)
    limits = [(0.4 if left else 1) - gap, whole + (0.4 + gap) * right]
    titles = {"main": main, "xlab": unit if xlab is None else xlab, "ylab": ylab, "xlim": limits}
    call("plot", [1, whole], _range(as_floats(x)), dots.with_defaults(titles), type="n", xaxt="n")
    for (year, seasons, values), colour in zip(years, elements(colours) * len(years)):
        call("lines", seasons, values, dots, type=kind, col=colour)
        if right and seasons[-1] == whole:
            call("text", whole + gap, values[-1], str(year), adj=0, col=colour)
        if left and seasons[0] == 1:
            call("text", 1 - gap, values[0], str(year), adj=1, col=colour)
    if unit == "Season" and whole >= 20 and labels is None:
        call("axis", 1)
    else:
        call("axis", 1, at=np.arange(1.0, whole + 1), labels=labels or names)
