"""`autoplot` and `autolayer` for series and their decompositions."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from rlike.runtime import Context, Dots, Floats, Strings, builtin, call, message
from rlike.values import (
    RError,
    Value,
    Vector,
    as_floats,
    as_matrix,
    as_string,
    field,
    inherits,
    r_list,
)
from rlike_builtins.forecast.ets_model import ets_components
from rlike_builtins.forecast.gg import (
    aes,
    build,
    factor,
    gg,
    stacked,
    styling,
    table,
    titles,
    whole_year_axis,
)
from rlike_builtins.forecast.series import Series
from rlike_builtins.forecast.transform import Transform
from rlike_builtins.stats.ts_values import column_count, column_names, times_of


def columns_of(x: Value) -> dict[str, Floats]:
    names = column_names(x) or [f"Series {index + 1}" for index in range(column_count(x))]
    return dict(zip(names, as_matrix(x).T))


def formula(source: str) -> Value:
    return call("as.formula", source)


@builtin(
    'autoplot.ts(object, series = NULL, xlab = "Time", ylab = deparse1(substitute(object)),'
    " main = NULL, ...)"
)
def autoplot_series(
    x: Value, name: str | None, xlab: Value, ylab: Value, main: Value, dots: Dots
) -> Value:
    """A ggplot of a series against time. `series` names it in a colour legend."""
    series = Series.of(x)
    columns = {"y": series.values, "x": series.times} | (
        {} if name is None else {"series": [name] * series.size}
    )
    mapping = None if name is None else aes(group="series", colour="series")
    return build(
        gg("ggplot", table(**columns), aes(x="x", y="y")),
        gg("geom_line", mapping, styling(dots), na_rm=True),
        *titles(dots, xlab=xlab, ylab=ylab, main=main),
        whole_year_axis(),
    )


@builtin(
    'autoplot.mts(object, colour = TRUE, facets = FALSE, xlab = "Time",'
    " ylab = deparse1(substitute(object)), main = NULL, ...)"
)
def autoplot_multiple(
    ctx: Context,
    x: Value,
    coloured: bool,
    facets: bool,
    xlab: Value,
    ylab: Value,
    main: Value,
    dots: Dots,
) -> Value:
    """A ggplot of several series, in colours on one panel or, with `facets`, a panel each."""
    times, values, names = stacked(times_of(x).points(), columns_of(x))
    colour = {"colour": "series"} if coloured and not (facets and ctx.missing("colour")) else {}
    return build(
        gg(
            "ggplot",
            table(y=values, x=times, series=names),
            aes(x="x", y="y", group="series", **colour),
        ),
        gg("geom_line", styling(dots), na_rm=True),
        gg("facet_grid", formula("series ~ ."), scales="free_y") if facets else None,
        *titles(dots, xlab=xlab, ylab=ylab, main=main),
    )


@builtin("autoplot.mstl(object, ...)")
def autoplot_mstl(parts: Value, dots: Dots) -> Value:
    """A panel for the data and for each component."""
    return call("forecast::autoplot.mts", parts, dots.with_defaults({"facets": True, "ylab": ""}))


@builtin("autolayer.ts(object, colour = TRUE, series = deparse1(substitute(object)), ...)")
def autolayer_series(
    ctx: Context, x: Value, coloured: Value, name: str | None, dots: Dots
) -> Value:
    """A line for a series, to add to a ggplot. `series` is its name in the legend."""
    return _line_layer(Series.of(x), name or ctx.label("object"), coloured, dots)


def _line_layer(series: Series, name: str, coloured: Value, dots: Dots) -> Value:
    if isinstance(coloured, str) and coloured not in ("TRUE", "FALSE"):
        coloured, dots = False, dots.with_defaults({"colour": coloured})
    data = table(timeVal=series.times, series=[name] * series.size, seriesVal=series.values)
    colour = {"colour": "series"} if coloured else {}
    mapping = aes(x="timeVal", y="seriesVal", group="series", **colour)
    return gg("geom_line", mapping, data, dots, inherit_aes=False)


@builtin("autolayer.mts(object, colour = TRUE, series = NULL, ...)")
def autolayer_multiple(x: Value, coloured: bool, names: Strings, dots: Dots) -> Vector:
    """A line for each of several series, to add to a ggplot."""
    columns = columns_of(x)
    if len(names) != len(columns):
        names = [*columns]
        if coloured:
            message(
                "For a multivariate time series, specify a seriesname for each time series. "
                "Defaulting to column names.\n"
            )
    each = zip(names, columns.values())
    return r_list(
        _line_layer(Series.timing_of(x, values), name, coloured, dots) for name, values in each
    )


@builtin("fortify.ts(model, data, ...)", ignores="data")
def fortify_series(x: Value) -> Vector:
    """A series as a data frame for `ggplot`, with the times in `x` and the values in `y`."""
    series = Series.of(x)
    return table(x=series.times, y=series.values)


def _range_bars(times: Floats, parts: Mapping[str, Floats]) -> Value:
    """Bars of one length in data units, which show how the panels' scales compare."""
    low, high = (
        np.array([extreme(values) for values in parts.values()])
        for extreme in (np.nanmin, np.nanmax)
    )
    middle, half = (low + high) / 2, (high - low).min() / 2
    width = np.full(len(parts), (times[-1] - times[0]) / 64)
    bars = table(
        left=times[-1] + width,
        right=times[-1] + 2 * width,
        bottom=middle - half,
        top=middle + half,
        parts=factor(range(len(parts)), [*parts]),
    )
    mapping = aes(xmin="left", xmax="right", ymin="bottom", ymax="top")
    return gg(
        "geom_rect",
        mapping,
        bars,
        fill="gray75",
        colour="black",
        linewidth=1 / 3,
        inherit_aes=False,
    )


def _panels(
    times: Floats,
    parts: Mapping[str, Floats],
    bars: bool,
    labels: list[Value],
    baseline: float | None = None,
) -> Value:
    """A panel for each part. With a `baseline` the last is drawn as spikes from it."""
    every_time, values, names = stacked(times, parts)
    layers = [gg("geom_line", na_rm=True)]
    if baseline is not None:
        lines, last = slice(-times.size), factor([len(parts) - 1] * times.size, [*parts])
        upper = table(
            datetime=every_time[lines],
            y=values[lines],
            parts=factor(names.data[lines] - 1, [*parts]),
        )
        spikes = table(
            datetime=times, y=values[-times.size :], base=np.full(times.size, baseline), parts=last
        )
        axis = table(y=baseline, parts=factor([len(parts) - 1], [*parts]))
        layers = [
            gg("geom_line", data=upper, na_rm=True),
            gg("geom_segment", aes(xend="datetime", yend="base"), spikes, na_rm=True),
            gg("geom_hline", aes(yintercept="y"), axis),
        ]
    return build(
        gg("ggplot", table(datetime=every_time, y=values, parts=names), aes(x="datetime", y="y")),
        *layers,
        _range_bars(times, parts) if bars else None,
        gg("facet_grid", formula("parts ~ ."), scales="free_y", switch="y"),
        whole_year_axis(),
        *labels,
    )


def _named_parts(values: list[Floats], labels: Strings, defaults: list[str]) -> dict[str, Floats]:
    return dict(zip(["data", *labels, *defaults[len(labels) :]], values))


@builtin("autoplot.decomposed.ts(object, labels = NULL, range.bars = NULL, ...)")
def autoplot_classical(parts: Value, labels: Strings, bars: bool | None, dots: Dots) -> Value:
    """Panels for the data, trend, season and remainder of `decompose`."""
    if not inherits(parts, "decomposed.ts"):
        raise RError("autoplot.decomposed.ts requires a decomposed.ts object")
    kind = as_string(field(parts, "type"))
    values = [as_floats(field(parts, name)) for name in ("x", "trend", "seasonal", "random")]
    return _panels(
        times_of(field(parts, "x")).points(),
        _named_parts(values, labels, ["trend", "seasonal", "remainder"]),
        kind == "additive" if bars is None else bars,
        titles(dots, main=f"Decomposition of {kind} time series", xlab="Time", ylab=""),
        baseline=float(kind == "multiplicative"),
    )


@builtin("autoplot.stl(object, labels = NULL, range.bars = TRUE, ...)")
def autoplot_stl(parts: Value, labels: Strings, bars: bool, dots: Dots) -> Value:
    """Panels for the data, trend, season and remainder of `stl`."""
    names, columns = ["trend", "seasonal", "remainder"], columns_of(field(parts, "time.series"))
    values = [np.sum([*columns.values()], axis=0), *(columns[name] for name in names)]
    times = times_of(field(parts, "time.series")).points()
    return _panels(
        times, _named_parts(values, labels, names), bars, titles(dots, xlab="Time", ylab=""), 0.0
    )


@builtin("autoplot.StructTS(object, labels = NULL, range.bars = TRUE, ...)")
def autoplot_structural(model: Value, labels: Strings, bars: bool, dots: Dots) -> Value:
    """Panels for the data and the filtered states of `StructTS`."""
    series, columns = Series.of(field(model, "data")), columns_of(field(model, "fitted"))
    parts = _named_parts([series.values, *columns.values()], labels, [*columns])
    return _panels(series.times, parts, bars, titles(dots, xlab="Time", ylab=""))


def _component_titles(model: Value, dots: Dots) -> list[Value]:
    return titles(
        dots, xlab=None, ylab="", main=f"Components of {as_string(field(model, 'method'))} method"
    )


@builtin("autoplot.ets(object, range.bars = NULL, ...)")
def autoplot_ets(model: Value, bars: bool | None, dots: Dots) -> Value:
    """Panels for the data and the level, slope and season of an ETS model."""
    components, names = ets_components(model, Transform())
    bars = field(model, "lambda") is None if bars is None else bars
    return _panels(
        components.times,
        dict(zip(names, components.values.T)),
        bars,
        _component_titles(model, dots),
    )


@builtin("autoplot.bats(object, range.bars = FALSE, ...)")
def autoplot_bats(model: Value, bars: bool, dots: Dots) -> Value:
    """Panels for the components of a BATS or TBATS model."""
    components = call("forecast::tbats.components", model)
    return _panels(
        times_of(components).points(), columns_of(components), bars, _component_titles(model, dots)
    )
