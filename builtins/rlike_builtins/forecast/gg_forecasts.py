"""`autoplot`, `autolayer` and `geom_forecast` for forecasts."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache, partial
from typing import Any

import numpy as np

from rlike.runtime import Builtin, Dots, Floats, Strings, builtin, call
from rlike.values import (
    Foreign,
    RError,
    Value,
    Vector,
    as_floats,
    as_string,
    as_strings,
    field,
    inherits,
    r_list,
)
from rlike_builtins.forecast.automatic import forecasts_of
from rlike_builtins.forecast.base_plots import drawable, joined_to_data, single_predictor
from rlike_builtins.forecast.gg import aes, build, factor, gg, table, titles
from rlike_builtins.forecast.gg_series import formula
from rlike_builtins.forecast.prediction import Prediction, confidence_levels
from rlike_builtins.forecast.series import Series

_LINE_LIGHTNESS = 77 / 255  # that of "gray30"
_COLOUR_NAMES = ("colour", "color", "col")


def _geom(name: str, lightness: float, saturation: float) -> Foreign:
    def load() -> Any:
        from rlike_builtins.forecast.gg_geoms import tinted_geom

        return tinted_geom(name, lightness, saturation)

    return Foreign(load)


def _layers(
    data: Callable[[int | None], Value], level: Floats, single: bool, mapped: bool, dots: Dots
) -> Vector:
    """A band for each level from the widest in, then the forecasts, which are `data(None)`."""
    style = dots.with_defaults({"inherit.aes": False})
    colour = {"group": "series", **({"colour": "series"} if mapped else {})}
    band, line = ("linerange", "point") if single else ("ribbon", "line")
    shades = (
        8 / 15 + 0.2 * (level - level.min(initial=100)) / (np.ptp(level) or 1)
        if level.size
        else level
    )
    band_style = style.without("lty", "linetype", "lwd", "size", "linewidth")
    bands = [
        gg(
            f"geom_{band}",
            aes(x="x", ymin="ymin", ymax="ymax", **colour),
            data(index),
            band_style.with_defaults({"linewidth": 1.0} if single else {}),
            geom=_geom(band, shades[index], 0.7),
            show_legend=False,
        )
        for index in np.argsort(-level).tolist()
    ]
    geom = _geom(line, _LINE_LIGHTNESS, 1.0)
    mean = gg(f"geom_{line}", aes(x="x", y="y", **colour), data(None), style, geom=geom)
    return r_list([*bands, mean])


def _rows(times: Floats, prediction: Prediction, name: Value, index: int | None) -> Value:
    columns = {"x": times, "y": prediction.mean, "series": call("rep", name, times.size)}
    if index is not None:
        columns |= {"ymin": prediction.lower[:, index], "ymax": prediction.upper[:, index]}
    return table(**columns)


def _placed(fc: Value, intervals: bool, show_gap: bool) -> tuple[Floats, Prediction]:
    """The forecasts, and where they go on the horizontal axis."""
    prediction, future = drawable(fc, intervals), Series.of(field(fc, "mean"))
    if not future.timed and field(fc, "newdata") is not None:
        return as_floats(call("[[", field(fc, "newdata"), 1)), prediction
    history = Series.of(field(fc, "x"))
    times = future.times if future.timed else history.following(prediction.mean).times
    if show_gap:
        return times, prediction
    return np.append(history.end, times), joined_to_data(prediction, history.values[-1])


def _forecast_layers(
    fc: Value, name: Value, mapped: bool, intervals: bool, show_gap: bool, dots: Dots
) -> Vector:
    times, prediction = _placed(fc, intervals, show_gap)
    return _layers(
        partial(_rows, times, prediction, name), prediction.level, times.size == 1, mapped, dots
    )


@builtin("autolayer.forecast(object, series = NULL, PI = TRUE, showgap = TRUE, ...)")
def autolayer_forecast(
    fc: Value, name: str | None, intervals: bool, show_gap: bool, dots: Dots
) -> Vector:
    """A forecast and its intervals, to add to a ggplot. `series` names it in a colour legend."""
    label = as_string(field(fc, "series")) if name is None else name
    return _forecast_layers(fc, label, name is not None, intervals, show_gap, dots)


@builtin("autolayer.mforecast(object, series = NULL, PI = TRUE, ...)")
def autolayer_forecasts(multiple: Value, names: Strings, intervals: bool, dots: Dots) -> Vector:
    """The forecasts of several series, to add to a ggplot."""
    forecasts = forecasts_of(multiple)
    labels = names if len(names) == len(forecasts) else [*forecasts]
    return r_list(
        _forecast_layers(fc, label, bool(names), intervals, True, dots)
        for label, fc in zip(labels, forecasts.values())
    )


def _regression_plot(
    fc: Value, intervals: bool, colours: Value, colour: Value, width: float
) -> Value:
    name, past, response, new = single_predictor(fc)
    prediction = drawable(fc, intervals)
    order = np.argsort(-prediction.level)
    limits = table(
        x=np.tile(new, order.size),
        ymin=prediction.lower.T[order].ravel(),
        ymax=prediction.upper.T[order].ravel(),
        level=np.repeat(prediction.level[order], new.size),
    )
    legend = {"breaks": prediction.level, "guide": "legend"} if order.size <= 5 else {}
    intercept, slope = np.append(0.0, as_floats(field(field(fc, "model"), "coefficients")))[-2:]
    ranges = aes(x="x", ymin="ymin", ymax="ymax", colour="level")
    return build(
        gg("ggplot"),
        gg("geom_point", aes(x="x", y="y"), table(x=past, y=response)),
        gg("geom_linerange", ranges, limits, linewidth=width) if order.size else None,
        gg("scale_colour_gradientn", colours=colours, **legend) if order.size else None,
        gg(
            "geom_point",
            aes(x="x", y="y"),
            table(x=new, y=prediction.mean),
            colour=colour,
            size=width,
        ),
        gg("geom_abline", intercept=intercept, slope=slope),
        gg("labs", x=name, y=field(fc, "series")),
    )


@builtin(
    'autoplot.forecast(object, include, PI = TRUE, shadecols = c("#596DD5", "#D5DBFF"),'
    ' fcol = "#0000AA", flwd = 0.5, ...)'
)
def autoplot_forecast(
    fc: Value,
    include: int | None,
    intervals: bool,
    colours: Value,
    colour: Value,
    width: float,
    dots: Dots,
) -> Value:
    """A ggplot of the last `include` observations, the forecasts and their intervals."""
    labels = titles(dots, main=f"Forecasts from {as_string(field(fc, 'method'))}")
    if inherits(field(fc, "model"), "lm") and not inherits(field(fc, "mean"), "ts"):
        return build(_regression_plot(fc, intervals, colours, colour, 2 * width), *labels)
    history = Series.of(field(fc, "x"))
    shown = history.part(max(history.size - (include or history.size), 0), history.size)
    data = table(datetime=shown.times, yvar=shown.values)
    return build(
        gg("ggplot"),
        gg("geom_line", aes(x="datetime", y="yvar"), data),
        autolayer_forecast(fc, None, intervals, True, Dots.of({"colour": colour, "size": width})),
        gg("labs", x="Time", y=as_string(field(fc, "series")) or "y"),
        *labels,
    )


@builtin("autoplot.splineforecast(object, PI = TRUE, ...)")
def autoplot_spline(fc: Value, intervals: bool, dots: Dots) -> Value:
    """A ggplot of the data, the spline through them, and its forecasts."""
    spline = Series.of(field(fc, "fitted"))
    return build(
        call("forecast::autoplot.ts", field(fc, "x"), ylab=field(fc, "series")),
        autolayer_forecast(fc, None, intervals, True, Dots()),
        gg("geom_point", size=2.0),
        gg("geom_line", data=table(x=spline.times, y=spline.values), colour="red"),
        *titles(dots),
    )


@builtin("autoplot.mforecast(object, PI = TRUE, facets = TRUE, colour = FALSE, ...)")
def autoplot_forecasts(
    multiple: Value, intervals: bool, facets: bool, coloured: bool, dots: Dots
) -> Value:
    """A ggplot of the forecasts of several series, by default a panel each."""
    forecasts = forecasts_of(multiple)
    names = [
        f"{name}\n{as_string(field(fc, 'method'))}" if facets else name
        for name, fc in forecasts.items()
    ]
    history = call("colnames<-", call("forecast::getResponse", multiple), names)
    layers = [
        _forecast_layers(fc, factor([index], names), False, intervals, True, dots)
        for index, fc in enumerate(forecasts.values())
    ]
    return build(
        call("forecast::autoplot.mts", history, colour=coloured, ylab=None),
        *layers,
        gg("facet_wrap", formula("~ series"), ncol=1, scales="free_y") if facets else None,
    )


def _series_in(data: Value) -> dict[str, Series]:
    """The series in the data of a chart that `autoplot` made."""
    if field(data, "x") is None or field(data, "y") is None:
        raise RError("geom_forecast needs a chart of a time series, as `autoplot` makes")
    times, values = as_floats(field(data, "x")), as_floats(field(data, "y"))
    names = np.array(as_strings(field(data, "series")) or [""] * times.size)
    found = {}
    for name in dict.fromkeys(names.tolist()):
        own = times[names == name]
        found[name] = Series(values[names == name], own[0], round((own.size - 1) / np.ptp(own), 6))
    return found


@builtin(
    'geom_forecast(mapping = NULL, data = NULL, stat = "forecast", position = "identity",'
    " na.rm = FALSE, show.legend = NA, inherit.aes = TRUE, PI = TRUE, showgap = TRUE,"
    " series = NULL, ...)",
    refuses="data stat position inherit.aes",
    ignores="na.rm show.legend",
)
def geom_forecast(
    given: Value, intervals: bool, show_gap: bool, name: str | None, dots: Dots
) -> Value:
    """Forecast the series in a chart made by `autoplot`, and add the forecasts to it.

    `h`, `level` and the other arguments of `forecast` may be given.
    """
    if given is not None:
        return call("ggplot2::autolayer", given, dots, series=name, PI=intervals)
    style = Dots.of(
        {
            k: v
            for k, v in dots.named().items()
            if k in (*_COLOUR_NAMES, "alpha", "size", "linetype")
        }
    )
    options = dots.without(*filter(None, style.names))
    level = np.sort(
        confidence_levels(
            as_floats(options.get("level", r_list([80, 95]))), options.get("fan") is True
        )
    )

    @cache
    def forecasts(data: Value) -> dict[str, tuple[Floats, Prediction]]:
        return {
            label: _placed(call("forecast::forecast", series.to_r(), options), intervals, show_gap)
            for label, series in _series_in(data).items()
        }

    def from_chart(index: int | None) -> Value:
        def rows(data: Value) -> Value:
            each = forecasts(data).items()
            return call("rbind", *(_rows(*placed, name or label, index) for label, placed in each))

        return Builtin("rows(data)", rows)

    single = as_floats(options.get("h")).tolist() == [1]
    style = style.with_defaults({"inherit.aes": True})
    return _layers(from_chart, level[: level.size * intervals], single, name is not None, style)
