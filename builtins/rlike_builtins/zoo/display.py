"""Printing, summarising and plotting zoo series."""

import math
from typing import Any, Literal

import numpy as np

from rlike.runtime import Context, Dots, builtin, call, call_function, evaluate, write
from rlike.syntax import parse_one
from rlike.values import (
    NA,
    Call,
    Environment,
    Function,
    Promise,
    RError,
    Symbol,
    Value,
    Vector,
    as_floats,
    as_string,
    as_strings,
    box,
    drop_attrs,
    element,
    explicit_class,
    field,
    is_list,
    is_matrix,
    is_true,
    length,
    match,
    r_list,
    with_attrs,
)
from rlike_builtins.stats.plot_tools import parameters
from rlike_builtins.stats.ts_values import column_count, column_names
from rlike_builtins.zoo.construction import frame_of
from rlike_builtins.zoo.merging import paired
from rlike_builtins.zoo.ordered import Ordered, bare

_PENS = ("col", "lty", "lwd", "pch", "type")


@builtin(
    "print.zoo(x, style = if (is.null(dim(x))) 'horizontal' else 'vertical', quote = FALSE, ...)",
    visible=False,
)
def print_zoo(
    x: Value, style: Literal["horizontal", "vertical", "plain"], quote: bool, dots: Dots
) -> Value:
    """Show the values under their times, or a row for each time."""
    ordered, count = Ordered.of(x), column_count(x)
    if style == "plain" or (style == "horizontal" and (is_matrix(x) or length(x) == 0)):
        for title, part in (("Data:\n", ordered.data), ("\nIndex:\n", ordered.index)):
            write(title)
            call("print", part)
        return x
    values = bare(box(call("as.vector", ordered.data)))
    if style == "horizontal":
        values = with_attrs(values, names=ordered.labels())
    else:
        dimnames = r_list([ordered.labels() or None, column_names(x) or [""] * count])
        values = with_attrs(values, dim=[len(ordered), count], dimnames=dimnames)
        values = with_attrs(
            values, **drop_attrs(ordered.data, "dim", "dimnames", "class", "levels", "names")
        )
    call("print", values, dots, quote=quote)
    return x


@builtin("summary.zoo(object, ...)")
def summary(ctx: Context, x: Value, dots: Dots) -> Value:
    """Summaries of the index and of each column."""
    return call("summary", frame_of(x, ctx.label("object"), "Index"), dots)


@builtin("str.zoo(object, ...)", visible=False)
def structure(x: Value, dots: Dots) -> None:
    """Show the span of a series, and the first of its values and times."""
    ordered, kind = Ordered.of(x), explicit_class(x)[0]
    if len(ordered) == 0:
        return write(f"‘{kind}’ series (without observations)\n")
    times = as_strings(call("as.character", ordered.index))
    write(f"‘{kind}’ series from {times[0]} to {times[-1]}\n  Data:")
    call("str", ordered.data, dots)
    write("  Index: ")
    call("str", ordered.index, dots)
    if ordered.frequency:
        write(f"  Frequency: {as_string(ordered.frequency)} \n")


def _nth(setting: Value, place: int) -> Value:
    return element(box(setting), place % length(setting)) if length(setting) else None


def _times(ordered: Ordered) -> Vector:
    """Dates and times label their own axis. Other indexes are drawn as numbers."""
    has_axis = {"Date", "POSIXct"} & set(explicit_class(ordered.index))
    return ordered.index if has_axis else bare(ordered.index)


@builtin(
    "plot.zoo(x, y = NULL, screens = NULL, plot.type = c('multiple', 'single'), panel = lines, "
    "xlab = 'Index', ylab = NULL, main = NULL, xlim = NULL, ylim = NULL, xy.labels = FALSE, "
    "xy.lines = NULL, yax.flip = FALSE, oma = c(6, 0, 5, 0), "
    "mar = c(0, 5.1, 0, if (yax.flip) 5.1 else 2.1), col = 1, lty = 1, lwd = 1, pch = 1, "
    "type = 'l', log = '', nc = NULL, widths = 1, heights = 1, ...)",
    visible=False,
    ignores="xlab xlim ylim xy.labels xy.lines oma mar col lty lwd pch type log",
    refuses="widths heights",
)
def plot_zoo(
    ctx: Context,
    x: Value,
    y: Value,
    screens: Value,
    layout: Literal["multiple", "single"],
    panel: Function,
    ylab: Value,
    main: Value,
    flip: bool,
    columns: int | None,
    dots: Dots,
) -> Value:
    """Draw each series against time: in a panel each, or together with `plot.type = "single"`.

    `screens` gives the panel of each series. With `y`, draws one series against the other.
    """
    ordered = Ordered.of(x)
    if y is not None:
        _scatter(ctx, ordered, Ordered.of(y))
        return x
    count = column_count(x)
    groups = np.zeros(count, np.int64) if layout == "single" else np.arange(count)
    if screens is not None:
        groups = np.resize(match(screens, screens), count)
    members = [np.flatnonzero(groups == group).tolist() for group in np.unique(groups)]
    drawing = _Drawing(ctx, ordered, panel, dots)
    if len(members) == 1:
        titles = {"xlab": ctx.default("xlab"), "ylab": ctx.label("x") if ylab is None else ylab}
        drawing.panel(members[0], main=main, **titles)
        return x
    names = column_names(x) or [f"Series {i + 1}" for i in range(count)]
    labels = [names[group[0]] if ylab is None else _nth(ylab, i) for i, group in enumerate(members)]
    title = ctx.label("x") if main is None else main
    drawing.stack(members, labels, title, columns or (2 if len(members) > 4 else 1), flip)
    return x


def _scatter(ctx: Context, across: Ordered, up: Ordered) -> None:
    settings = {"xlab": ctx.label("x"), "ylab": ctx.label("y")}
    names = ("xlab", "ylab", "main", "xlim", "ylim", "log", *_PENS)
    given = {name: ctx.default(name) for name in names if not ctx.missing(name)}
    pair, labels = paired(across, up), ctx.default("xy.labels")
    points, has_labels = [bare(part.data) for part in pair], labels is not False
    joined = has_labels if ctx.default("xy.lines") is None else is_true(ctx.default("xy.lines"))
    if has_labels or joined:
        given["type"] = "c" if has_labels and joined else "l" if joined else "n"
    call("plot", *points, Dots.of({**settings, **given}), ctx.dots())
    if has_labels:
        call("text", *points, pair[0].labels() if labels is True else labels, cex=0.8)


class _Drawing:
    def __init__(self, ctx: Context, ordered: Ordered, draw: Function, dots: Dots) -> None:
        self._setting, self._draw, self._dots = ctx.default, draw, dots
        self._env, self._number = ctx.env, 0
        self._grid = {"nser": 1, "nr": 1, "nc": 1}
        self._times, self._columns = _times(ordered), ordered.columns()

    def panel(self, members: list[int], **frame: Any) -> None:
        values = np.concatenate([as_floats(self._columns[i]) for i in members])
        ylim = self._setting("ylim")
        if is_list(ylim):
            ylim = call("range", *(_nth(ylim, i) for i in members))
        ylim = ylim or call("range", values, finite=True)
        frame |= {"xlim": self._setting("xlim"), "ylim": ylim, "log": self._setting("log")}
        call("plot", self._times, bare(self._columns[members[0]]), self._dots, type="n", **frame)
        # Panel functions find out which panel they are in from their caller's variables.
        self._number += 1
        variables: dict[str, Value] = {"panel.number": self._number, **self._grid}
        caller = Environment(self._env, variables)
        for i in members:
            pen = {name: self._setting(name) for name in _PENS}
            if len(self._columns) > 1:
                pen = {name: _nth(setting, i) for name, setting in pen.items()}
            points = [self._times, bare(self._columns[i]), *pen.values()]
            call_function(self._draw, points, [None, None, *pen], caller)

    def stack(
        self, members: list[list[int]], labels: list[Any], title: Value, columns: int, flip: bool
    ) -> None:
        rows = math.ceil(len(members) / max(columns, 1))
        self._grid = {"nser": len(self._columns), "nr": rows, "nc": columns}
        with parameters(mfcol=[rows, columns], mar=self._setting("mar"), oma=self._setting("oma")):
            for place, (group, label) in enumerate(zip(members, labels), 1):
                at_bottom = place % rows == 0 or place == len(members)
                self.panel(group, xlab="", ylab="", yaxt="n", xaxt="s" if at_bottom else "n")
                side = 4 if flip and place % 2 == 0 else 2
                call("axis", side, xpd=NA)
                call("mtext", label, side, line=3)
                if at_bottom:
                    call("mtext", self._setting("xlab"), side=1, line=3)
            call("title", title, outer=True)


@builtin("lines.zoo(x, y = NULL, ...)", aliases="points.zoo", visible=False)
def add_to_plot(ctx: Context, x: Value, y: Value, dots: Dots) -> None:
    """Add a series to the plot."""
    ordered = Ordered.of(x)
    if column_count(x) > 1:
        raise RError(f"Can't plot {ctx.generic} for multivariate zoo object")
    points = [ordered.index, ordered.data]
    if y is not None:
        points = [part.data for part in paired(ordered, Ordered.of(y))]
    call(ctx.generic, *map(bare, points), dots)


@builtin("autoplot.zoo(object, geom = 'line', facets = Series ~ ., ...)")
def autoplot(ctx: Context, x: Value, geom: str, facets: Value, dots: Dots) -> Value:
    """A ggplot of each series against time: in a panel each, or by colour with `facets = NULL`."""
    several = column_count(x) > 1
    table = call("zoo::fortify.zoo", Promise.of(x, ctx.expr("object")), melt=True)
    if not {"Date", "POSIXct"} & set(explicit_class(field(table, "Index"))):
        table = call("[[<-", table, "Index", bare(box(field(table, "Index"))))
    roles = {"x": "Index", "y": "Value"}
    if several and facets is None:
        roles |= {"colour": "Series", "linetype": "Series"}
    mapping = evaluate(
        Call(parse_one("ggplot2::aes"), tuple(map(Symbol, roles.values())), tuple(roles)), ctx.env
    )
    chart = call("+", call("ggplot2::ggplot", table, mapping), call(f"ggplot2::geom_{geom}", dots))
    if several and facets is not None:
        chart = call("+", chart, call("ggplot2::facet_grid", facets))
    return call("+", chart, call("ggplot2::ylab", "" if several else ctx.label("object")))


@builtin(
    "facet_free(facets = Series ~ ., margins = FALSE, scales = 'free_y', ...)", refuses="margins"
)
def facet_free(facets: Value, scales: Value, dots: Dots) -> Value:
    """Give each panel of `autoplot` of a zoo series its own vertical scale."""
    return call("ggplot2::facet_grid", facets, dots, scales=scales)
