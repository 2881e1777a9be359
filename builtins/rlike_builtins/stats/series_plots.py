"""Plots of time series: against time, against each other, by season and by lag."""

import math
from typing import Literal

import numpy as np

from rlike.graphics import draw, margins
from rlike.graphics.margins import BOTTOM, LEFT, RIGHT, TOP, Margin
from rlike.graphics.parameters import DEFAULTS
from rlike.graphics.plotmath import Label
from rlike.graphics.style import Style
from rlike.runtime import Dots, Floats, LazyDots, as_function, builtin, call, invalid
from rlike.syntax import deparse
from rlike.values import RError, Value, attr, double, fields, is_matrix, length, type_of, with_attrs
from rlike_builtins.graphics.annotation import default_axis, draw_axes, draw_titles, named_axis
from rlike_builtins.graphics.calling import (
    PlotCall,
    divided_page,
    finite_range,
    numbers,
    plot_builtin,
    setting,
)
from rlike_builtins.graphics.coordinates import columns_of, positive, times_of
from rlike_builtins.graphics.labels import labels_of
from rlike_builtins.graphics.primitives import plot_type

MAX_PANELS = 10
MAX_LAG_PANELS = 400
# Up to this many points of a scatter of series are shown by their numbers.
MAX_NUMBERED = 150
_FRAME_ARGUMENTS = ("xlab", "ylab", "main", "sub", "xlim", "ylim", "log", "type", "axes")


@plot_builtin(
    """plot.ts(x, y = NULL, plot.type = c("multiple", "single"), xy.labels, xy.lines,
    panel = lines, nc, yax.flip = FALSE, mar.multi = c(0, 5.1, 0, if (yax.flip) 5.1 else 2.1),
    oma.multi = c(6, 0, 5, 0), axes = TRUE, ..., type = "l", xlim = NULL, ylim = NULL,
    xlab, ylab, log = "", main = NULL, frame.plot = axes)"""
)
def plot_ts(plot: PlotCall, x: Value, y: Value, kind: Literal["multiple", "single"]) -> None:
    """Plot a series against time. Several series get a panel each, unless `plot.type = "single"`.

    > plot(AirPassengers, ylab = "Passengers (thousands)")
    > plot(EuStockMarkets, plot.type = "single", col = 1:4)
    """
    if not length(x):
        raise RError("'ts' object must have one or more observations")
    if y is not None:
        _against_each_other(plot, x, y)
        return
    columns, names = columns_of(x)
    times = times_of(x) if attr(x, "tsp") is not None else np.arange(1.0, len(columns[0]) + 1)
    if "y" in plot.text("log"):
        columns = [positive(column, "y") for column in columns]
    if kind == "multiple" and len(columns) > 1:
        _in_panels(plot, times, columns, names or [f"Series {i + 1}" for i in range(len(columns))])
        return
    plot.open_window(plot.limits("xlim", times), plot.limits("ylim", np.concatenate(columns)))
    plot.value("panel.first")
    for index, column in enumerate(columns):
        style = plot.style.nth(index) if is_matrix(x) else _first_of(plot.style)
        draw.series(plot.canvas, plot.canvas.place(times, column), plot_type(plot, "l"), style)
    plot.value("panel.last")
    labels = {
        "xlab": "Time",
        "ylab": names[0] if names and len(names) == 1 else plot.ctx.label("x"),
    }
    draw_titles(plot, **{role: text for role, text in labels.items() if not plot.given(role)})
    draw_axes(plot)


def _first_of(style: Style) -> Style:
    """One series has one colour and one line, but its symbols may vary."""
    return style.but(**{name: style.one(name) for name in ("col", "lty", "lwd")})


def _in_panels(plot: PlotCall, times: Floats, columns: list[Floats], names: list[str]) -> None:
    if len(columns) > MAX_PANELS:
        raise RError('cannot plot more than 10 series as "multiple"')
    canvas, style = plot.canvas, plot.style
    across = plot.count("nc", 2 if len(columns) > 4 else 1)
    down = math.ceil(len(columns) / across)
    mar, oma = (tuple(plot.numbers(name)) for name in ("mar.multi", "oma.multi"))
    with divided_page(down, across, by_row=False, mar=mar, oma=oma):
        for index, (column, name) in enumerate(zip(columns, names)):
            plot.open_window(plot.limits("xlim", times), finite_range(column))
            _draw_panel(plot, times, column)
            side = RIGHT if index % 2 and plot.flag("yax.flip") else LEFT
            is_lowest = (index + 1) % down == 0 or index + 1 == len(columns)
            _frame_panel(
                plot, {side: name, **({BOTTOM: plot.label("xlab", "Time")} if is_lowest else {})}
            )
        if style.one("ann"):
            canvas.set("mfrow", 1, 1)
            _write(plot, TOP, plot.label("main", plot.ctx.label("x")), ".main")


def _draw_panel(plot: PlotCall, times: Floats, column: Floats) -> None:
    kind = plot_type(plot, "l")
    if not plot.given("panel"):
        draw.series(plot.canvas, plot.canvas.place(times, column), kind, plot.style)
        return
    frequency = (len(times) - 1) / (times[-1] - times[0]) if len(times) > 1 else 1.0
    series = with_attrs(double(column), tsp=double([times[0], times[-1], frequency]), cls="ts")
    looks = plot.dots.with_defaults(
        {"type": kind, **{n: plot.style.one(n) for n in ("col", "pch")}}
    )
    call(as_function(plot.value("panel")), series, looks)


def _frame_panel(plot: PlotCall, labels: dict[int, Label | None]) -> None:
    style = plot.style.for_frame()
    if plot.flag("frame.plot"):
        margins.draw_box(plot.canvas, style)
    for side, label in labels.items():
        if plot.flag("axes"):
            default_axis(plot.canvas, side, style)
        if style.one("ann"):
            _write(plot, side, label, ".lab")


def _write(plot: PlotCall, side: int, label: Label | None, role: str) -> None:
    """A title three lines out, at full size however many panels there are."""
    style, margin = plot.style, Margin(plot.canvas, side)
    font = style.font(role)._replace(size=style.one("ps") * style.one(f"cex{role}"))
    margin.write(label or "", (margin.along(0.5), 3), (font, style.colours(f"col{role}")[0]))


def _against_each_other(plot: PlotCall, x: Value, y: Value) -> None:
    if len(columns_of(x)[0]) > 1 or len(columns_of(y)[0]) > 1:
        raise RError("scatter plots only for univariate time series")
    if attr(x, "tsp") is not None and attr(y, "tsp") is not None:
        both = call("ts.intersect", x, y)
        (across, up), times = columns_of(both)[0], times_of(both)
    else:
        across, up, times = numbers(x), numbers(y), np.arange(1.0, length(x) + 1)
        if len(across) != len(up):
            raise RError("'x' and 'y' lengths differ")
    wanted = plot.value("xy.labels")
    is_text = type_of(wanted) == "character"
    numbered = is_text or plot.flag("xy.labels", len(up) <= MAX_NUMBERED)
    plot.open_window(plot.limits("xlim", across), plot.limits("ylim", up))
    canvas, places = plot.canvas, plot.canvas.place(across, up)
    kind = plot_type(plot) if plot.given("type") else "p"
    if numbered:
        texts = labels_of(wanted) if is_text else [f"{time:.4g}" for time in times]
        draw.labels(canvas, places, texts, plot.style.by_default(cex=0.8))
    else:
        draw.series(canvas, places, kind, plot.style)
    if plot.flag("xy.lines", numbered):
        draw.series(canvas, places, "c" if numbered else "l", plot.style)
    draw_axes(plot)
    draw_titles(plot, xlab=plot.ctx.label("x"), ylab=plot.ctx.label("y"))


@plot_builtin("lines.ts(x, ...)")
def lines_ts(plot: PlotCall, x: Value) -> None:
    """Add a series to a plot against time.

    > plot(Nile)
    > lines(filter(Nile, rep(1 / 9, 9)), col = "red")
    """
    call("lines.default", times_of(x), numbers(x), plot.dots)


@builtin("ts.plot(..., gpars = list())", visible=False)
def ts_plot(dots: LazyDots, gpars: Value) -> None:
    """Plot several series in one panel, over all the times they cover.

    > ts.plot(ldeaths, mdeaths, fdeaths, lty = 1:3, ylab = "Deaths")
    """
    looks = [name for name in dots.names if name in DEFAULTS or name in _FRAME_ARGUMENTS]
    series = dots.without(*filter(None, looks))
    if not len(series):
        raise RError("no time series supplied")
    union = series.values[0] if len(series) == 1 else call("ts.union", Dots(series.args))
    ylab = "" if len(columns_of(union)[0]) > 1 else deparse(series.exprs[0])
    options = {"ylab": ylab, **fields(gpars), **{name: dots.get(name) for name in looks if name}}
    call("plot.ts", union, Dots.of(options), plot_type="single")


def _season_labels(seasons: int) -> list[Label | None]:
    if seasons == 12:
        return list("JFMAMJJASOND")
    return [f"{'Q' * (seasons == 4)}{season + 1}" for season in range(seasons)]


@plot_builtin(
    """monthplot(x, labels = NULL, ylab = deparse1(substitute(x)), times = NULL, phase = NULL,
    base = mean, axes = TRUE, type = c("l", "h"), box = TRUE, add = FALSE, col = par("col"),
    lty = par("lty"), lwd = par("lwd"), col.base = col, lty.base = lty, lwd.base = lwd,
    choice = "seasonal", ...)"""
)
def monthplot(plot: PlotCall, x: Value, labels: Value) -> None:
    """Plot each season's values over the years, with a line at their mean.

    For the result of `stl` or `StructTS`, `choice` names the component.

    > monthplot(AirPassengers)
    """
    ylab = plot.label("ylab")
    if (components := _components(x)) is not None:
        x, choice = _component(components, plot.text("choice"))
        ylab = ylab if plot.given("ylab") else choice
    values, times = numbers(x), plot.numbers("times")
    times = times if len(times) else times_of(x)
    phase, names = _phases(plot, x, labels)
    if not len(values) == len(times) == len(phase):
        raise RError("'x' and 'y' lengths differ")
    canvas, style = plot.canvas, plot.style
    if not plot.flag("add"):
        _open_seasons(plot, names, values)
        draw_titles(plot, ylab=ylab)
    across = (times - times.min()) / (np.ptp(times) or 1) * 0.9 - 0.45 + phase
    looks = {name: setting(plot.value(f"{name}.base")) for name in ("col", "lty", "lwd")}
    for season in range(1, len(names) + 1):
        chosen = phase == season
        places, level = canvas.place(across[chosen], values[chosen]), _base(plot, values[chosen])
        ends = canvas.place([season - 0.45, season + 0.45], level)
        draw.polyline(canvas, ends, style.but(**looks).nth(season - 1))
        if plot.text("type") == "h":
            draw.segments(canvas, canvas.place(across[chosen], level), places, style)
        else:
            draw.polyline(canvas, places, style)


def _components(x: Value) -> Value:
    parts = fields(x) if type_of(x) == "list" else {}
    return parts.get("time.series", parts.get("fitted"))


def _component(components: Value, choice: str) -> tuple[Value, str]:
    columns, names = columns_of(components)
    for name, column in zip(names or (), columns):
        if name == choice or (choice, name) == ("seasonal", "sea"):
            return with_attrs(double(column), tsp=attr(components, "tsp"), cls="ts"), name
    raise RError("subscript out of bounds")


def _phases(plot: PlotCall, x: Value, labels: Value) -> tuple[Floats, list[Label | None]]:
    """Each value's season, counted from 1, and the seasons' names."""
    if (given := plot.value("phase")) is not None:
        seasons = call("unique", given)
        return numbers(call("match", given, seasons)), labels_of(labels or seasons)
    if attr(x, "tsp") is None:
        names = labels_of(labels or call("seq_len", 12))
        return (np.arange(length(x)) % len(names) + 1).astype(float), names
    frequency = round(numbers(attr(x, "tsp"))[2])
    return numbers(call("cycle", x)), labels_of(labels) or _season_labels(frequency)


def _base(plot: PlotCall, values: Floats) -> float:
    if plot.value("base") is None or not len(values):
        return math.nan
    return float(numbers(call(as_function(plot.value("base")), values))[0])


def _open_seasons(plot: PlotCall, names: list[Label | None], values: Floats) -> None:
    plot.open_window(plot.limits("xlim", (0.55, len(names) + 0.45)), plot.limits("ylim", values))
    style = plot.style.for_frame()
    if plot.flag("axes"):
        named_axis(plot.canvas, BOTTOM, np.arange(1.0, len(names) + 1), names, style)
        default_axis(plot.canvas, LEFT, style)
    if plot.flag("box"):
        margins.draw_box(plot.canvas, style)


@plot_builtin(
    """lag.plot(x, lags = 1, layout = NULL, set.lags = 1:lags, main = NULL, asp = 1, diag = TRUE,
    diag.col = "gray", type = "p", oma = NULL, ask = NULL, do.lines = NROW(x) <= 150,
    labels = do.lines, ...)"""
)
def lag_plot(plot: PlotCall, x: Value) -> None:
    """Plot a series against its own past, in a panel for each lag.

    > lag.plot(lh, lags = 4, do.lines = FALSE)
    """
    columns, names = columns_of(x)
    names = names or [plot.ctx.label("x")] * len(columns)
    lags = plot.numbers("set.lags")
    if not len(lags) or not (lags >= 1).all() or (lags % 1).any():
        name = "lags" if plot.ctx.missing("set.lags") else "set.lags"
        raise RError(f"'{name}' must be a positive integer")
    if len(lags) * len(columns) > MAX_LAG_PANELS:
        raise RError("figure margins too large")
    panels = [(column, name, int(lag)) for column, name in zip(columns, names) for lag in lags]
    if len(panels) == 1:
        _lag_panel(plot, columns[0], int(lags[0]))
        draw_axes(plot)
        draw_titles(plot, xlab=f"lag {panels[0][2]}", ylab=names[0])
        return
    shape = (
        plot.numbers("layout") if plot.value("layout") else numbers(call("n2mfrow", len(panels)))
    )
    if not (shape >= 1).all():
        raise invalid("layout")
    rows, across = (int(size) for size in np.resize(shape, 2))
    main = plot.label("main")
    oma = tuple(plot.numbers("oma")) or (2, 2, 2 + 3 * plot.style.one("cex.main") * bool(main), 2)
    with divided_page(rows, across, mar=(1.1, 1.1, 0.5, 0.5), oma=oma, mgp=(1, 0.8, 0)):
        for index, (column, name, lag) in enumerate(panels):
            _lag_panel(plot, column, lag)
            _frame_lag_panel(plot, divmod(index % (rows * across), across), (rows, across))
            for role, label in (("xlab", f"lag {lag}"), ("ylab", name)):
                margins.draw_title(plot.canvas, role, label, plot.style.for_frame(), line=0)
        if main:
            margins.draw_title(plot.canvas, "main", main, plot.style.for_frame(), outer=True)


def _lag_panel(plot: PlotCall, values: Floats, lag: int) -> None:
    canvas, style = plot.canvas, plot.style.without("oma")
    plot.open_window(finite_range(values), finite_range(values))
    places = canvas.place(values[lag:], values[: max(len(values) - lag, 0)])
    wanted = plot.value("labels")
    numbered = type_of(wanted) == "character" or plot.flag("labels")
    if numbered:
        texts = labels_of(
            wanted if type_of(wanted) == "character" else call("seq_len", len(places))
        )
        draw.labels(canvas, places, texts[: len(places)], style.by_default(cex=0.8))
    else:
        draw.series(canvas, places, plot_type(plot), style)
    if plot.flag("do.lines"):
        draw.series(canvas, places, "c" if numbered else "l", style)
    if plot.flag("diag"):
        diagonal = canvas.style().but(lty=2, col=setting(plot.value("diag.col")))
        draw.straight_line(canvas, 0, 1, diagonal)


def _frame_lag_panel(plot: PlotCall, cell: tuple[int, int], shape: tuple[int, int]) -> None:
    """Axes go round the outside of the grid, on alternate panels."""
    (row, column), (rows, columns), style = cell, shape, plot.style.for_frame()
    margins.draw_box(plot.canvas, style)
    outside = {
        BOTTOM: row == rows - 1 and column % 2 == 1,
        LEFT: column == 0 and row % 2 == 0,
        TOP: row == 0 and column % 2 == 0,
        RIGHT: column == columns - 1 and row % 2 == 1,
    }
    for side in (side for side, wanted in outside.items() if wanted):
        default_axis(plot.canvas, side, style)
