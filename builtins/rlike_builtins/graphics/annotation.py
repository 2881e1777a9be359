"""Axes, titles, marginal text, the box, grids and rugs."""

import math
from collections.abc import Sequence

import numpy as np

from rlike.graphics import calendar, draw, margins
from rlike.graphics.canvas import Canvas
from rlike.graphics.margins import BOTTOM, LEFT, Axis, Margin
from rlike.graphics.plotmath import Label
from rlike.graphics.style import Style, pick
from rlike.graphics.ticks import pretty_steps, tick_positions
from rlike.runtime import Floats, call, match_arg
from rlike.values import (
    Promise,
    RError,
    Value,
    attr,
    box,
    double,
    fields,
    inherits,
    length,
    type_of,
    warning,
    with_attrs,
)
from rlike_builtins.graphics.calling import PlotCall, numbers, plot_builtin, setting
from rlike_builtins.graphics.labels import label_of, labels_of, number_labels

TITLES = ("main", "sub", "xlab", "ylab")


def _margin(canvas: Canvas, side: float, outer: bool = False) -> Margin:
    if side not in (1, 2, 3, 4):
        raise RError(f"invalid axis number {side:.0f}")
    return Margin(canvas, int(side), outer)


def _moments(source: Value, values: Floats) -> Value:
    """Numbers as dates or times of the same kind and zone as `source`."""
    if inherits(source, "Date"):
        return double(values, cls="Date")
    return with_attrs(double(values, cls=["POSIXct", "POSIXt"]), tzone=attr(source, "tzone"))


def _calendar_ticks(margin: Margin, source: Value) -> tuple[Floats, str]:
    low, high = sorted(margin.canvas.usr(margin.axis))
    if inherits(source, "Date"):
        day = calendar.DAY
        ticks, pattern = calendar.axis_moments(math.ceil(low) * day, math.floor(high) * day, day)
        ticks = ticks / day
    else:
        clock = call("format", _moments(source, np.array([low])), "%Y-%m-%d %H:%M:%S")
        ahead = round(numbers(call("as.POSIXct", clock, tz="UTC"))[0] - low, -1)
        ticks, pattern = calendar.axis_moments(low + ahead, high + ahead, 1.0)
        walls = calendar.labelled(ticks, "%Y-%m-%d %H:%M:%S")
        zone = attr(source, "tzone") or ""
        ticks = numbers(call("as.POSIXct", walls, tz=zone, format="%Y-%m-%d %H:%M:%S"))
    return ticks[(ticks >= low) & (ticks <= high)], pattern


def default_axis(
    canvas: Canvas, side: int, style: Style, source: Value = None, gap: float = math.nan
) -> None:
    """An axis of round numbers, or of dates if `source` holds dates."""
    margin = Margin(canvas, side)
    if inherits(source, "Date", "POSIXt"):
        at, pattern = _calendar_ticks(margin, source)
        labels = labels_of(call("format", _moments(source, at), pattern))
    else:
        at = canvas.ticks(margin.axis, style)
        labels = number_labels(at)
    margins.draw_axis(margin, at, labels, style, Axis(gap=gap))


def named_axis(
    canvas: Canvas,
    side: int,
    at: Floats,
    names: Sequence[Label | None],
    style: Style,
    tick: bool = True,
) -> None:
    margins.draw_axis(Margin(canvas, side), at, names, style, Axis(tick=tick))


def draw_axes(
    plot: PlotCall, x_source: Value = None, y_source: Value = None, framed: bool = True
) -> None:
    """The two axes and the box, as far as `axes` and `frame.plot` ask for them."""
    style, axes = plot.style.for_frame(), plot.flag("axes", True)
    if axes:
        default_axis(plot.canvas, BOTTOM, style, x_source, plot.number("xgap.axis"))
        default_axis(plot.canvas, LEFT, style, y_source, plot.number("ygap.axis"))
    if plot.flag("frame.plot", axes and framed):
        margins.draw_box(plot.canvas, style)


def draw_titles(plot: PlotCall, **defaults: Label | None) -> None:
    """The titles of a whole plot, unless `ann` is off."""
    if plot.style.one("ann"):
        _titles(plot, plot.style.for_frame(), defaults)


def _titles(plot: PlotCall, style: Style, defaults: dict[str, Label | None]) -> None:
    for role in TITLES:
        value, look = plot.value(role), style
        if type_of(value) == "list" and length(value):
            value, look = _styled_title(value, role, style)
        label = defaults.get(role) if value is None else label_of(value)
        if label:
            line, outer = plot.number("line"), plot.flag("outer")
            margins.draw_title(plot.canvas, role, label, look, line, outer)


def _styled_title(parts: Value, role: str, style: Style) -> tuple[Value, Style]:
    """A title given as `list(text, cex = , col = , font = )`."""
    looks = {name: v for name, v in fields(parts).items() if name in ("cex", "col", "font")}
    texts = [item for item in box(parts).data if not any(item is v for v in looks.values())]
    suffix = "lab" if role.endswith("lab") else role
    changes = {f"{name}.{suffix}": setting(value) for name, value in looks.items()}
    return (texts[-1] if texts else ""), style.but(**changes)


@plot_builtin(
    "title(main = NULL, sub = NULL, xlab = NULL, ylab = NULL, line = NA, outer = FALSE, ...)"
)
def title(plot: PlotCall) -> None:
    """Add a title, a subtitle or axis labels to the plot.

    > plot(lh, ann = FALSE)
    > title("Hormone level", xlab = "Sample", ylab = expression(x[t]))
    """
    plot.canvas.require_plot()
    _titles(plot, plot.style, {})


def _axis_with(plot: PlotCall, margin: Margin, at: Floats, automatic: list[Label | None]) -> None:
    labels = plot.value("labels")
    if labels is None or type_of(labels) == "logical":
        texts = automatic if plot.flag("labels", plot.given("labels") is False) else []
    else:
        texts = labels_of(labels)
        if not plot.given("at") or plot.value("at") is None:
            raise RError("'labels' is supplied and not 'at'")
        if len(texts) != len(at):
            raise RError(f"'at' and 'labels' lengths differ, {len(at)} != {len(texts)}")
    line, position, across, up, gap = map(plot.number, ("line", "pos", "hadj", "padj", "gap.axis"))
    axis = Axis(line, position, plot.flag("tick", True), across, up, gap)
    margins.draw_axis(margin, at, texts, plot.style, axis)


@plot_builtin(
    """axis(side, at = NULL, labels = TRUE, tick = TRUE, line = NA, pos = NA, outer = FALSE,
    font = NA, lty = "solid", lwd = 1, lwd.ticks = lwd, col = NULL, col.ticks = NULL, hadj = NA,
    padj = NA, gap.axis = NA, ...)"""
)
def axis(plot: PlotCall, side: int, at: Value) -> Floats:
    """Add an axis below (1), left of (2), above (3) or right of (4) the plot.

    > plot(1:4, xaxt = "n")
    > axis(1, at = 1:4, labels = c("Q1", "Q2", "Q3", "Q4"))
    """
    plot.canvas.require_plot()
    margin = _margin(plot.canvas, side, plot.flag("outer"))
    ticks = plot.canvas.ticks(margin.axis, plot.style) if at is None else numbers(at)
    _axis_with(plot, margin, ticks, number_labels(ticks))
    return np.sort(ticks)


@plot_builtin(
    """axis.Date(side, x, at, format, labels = TRUE, tick = TRUE, line = NA, pos = NA, ...)""",
    aliases="axis.POSIXct",
)
def date_axis(plot: PlotCall, side: int, x: Promise) -> Floats:
    """Add an axis of dates or times, labelled in a `format` such as "%b %Y".

    > days <- as.Date("2024-01-01") + 0:364
    > plot(days, 1:365, xaxt = "n")
    > axis.Date(1, days, format = "%b %y")
    """
    plot.canvas.require_plot()
    margin = _margin(plot.canvas, side)
    source = plot.value("at") if plot.given("at") else plot.value("x")
    if not inherits(source, "Date", "POSIXt"):
        source = call("as.Date", source) if source is not None else double([], cls="Date")
    ticks, pattern = _calendar_ticks(margin, source)
    if plot.value("at") is not None:
        ticks = numbers(source)
    texts = call("format", _moments(source, ticks), plot.text("format", pattern))
    _axis_with(plot, margin, ticks, labels_of(texts))
    return ticks


@plot_builtin("Axis(x = NULL, at = NULL, ..., side, labels = NULL)")
def axis_for(plot: PlotCall, x: Value, at: Value, side: int) -> Value:
    """Add the kind of axis that suits the class of `x` or `at`."""
    if inherits(x, "Date", "POSIXt") or inherits(at, "Date", "POSIXt"):
        return call("axis.Date", plot.passed())
    return call("axis", plot.passed("x"))


@plot_builtin("axTicks(side, axp = NULL, usr = NULL, log = NULL, nintLog = NULL)", visible=True)
def axis_ticks(plot: PlotCall, side: int, axp: Floats | None, usr: Floats | None) -> Floats:
    """Where the ticks of an axis fall.

    > plot(1:10)
    > axTicks(1)
    [1]  2  4  6  8 10
    """
    canvas, name = plot.canvas, "x" if side % 2 else "y"
    described = canvas.par[f"{name}axp"] if axp is None else tuple(axp)
    ends = canvas.usr(name) if usr is None else tuple(usr)
    if len(described) != 3 or len(ends) != 2 or not np.isfinite([*described, *ends]).all():
        raise RError("invalid 'axp' or 'usr'")
    log = plot.flag("log", canvas.is_log(name))
    intervals = 10**6 if plot.number("nintLog") == math.inf else plot.count("nintLog", 5)
    return tick_positions(described, (ends[0], ends[1]), log, intervals)


@plot_builtin(
    """mtext(text, side = 3, line = 0, outer = FALSE, at = NA, adj = NA, padj = NA, cex = NA,
    col = NA, font = NA, ...)"""
)
def margin_text(plot: PlotCall, text: Value) -> None:
    """Write in a margin of the plot or, with `outer = TRUE`, of the page.

    > plot(lh)
    > mtext("48 samples", side = 3, line = 0.5)
    """
    canvas, style, labels = plot.canvas, plot.style, labels_of(text)
    canvas.require_plot()
    names = ("side", "line", "outer", "at", "adj", "padj", "cex")
    vectors = [plot.numbers(name).tolist() for name in names]
    if plot.value("cex") is None:
        vectors[-1] = [math.nan]
    for name, vector in zip(("text", *names), (labels, *vectors)):
        if not vector:
            raise RError(f"zero-length '{name}' specified")
    for index in range(max(map(len, (labels, *vectors)))):
        side, line, outer, at, across, up, cex = (pick(vector, index) for vector in vectors)
        margin, las = _margin(canvas, side, bool(outer)), style.one("las")
        if math.isnan(at):
            share = across if margin.is_parallel(las) and not math.isnan(across) else 0.5
            along = margin.along(share)
        else:
            along = margin.along(at) if outer else float(canvas.to_inches(margin.axis, at))
        # Unlike other text, this does not shrink with the figures.
        font = style.font(index=index)._replace(size=style.one("ps") * (cex if cex > 0 else 1))
        ink = style.without("col") if pick(style["col"], index) is None else style.nth(index)
        look = font, ink.colours()[0]
        margin.write(pick(labels, index) or "", (along, line), look, las, (across, up))


@plot_builtin('box(which = "plot", lty = "solid", ...)')
def frame_box(plot: PlotCall, which: Value) -> None:
    """Draw a box round the plot, the figure, the inner region or the page.

    > plot(lh, axes = FALSE)
    > box()
    """
    par = plot.canvas.par
    regions = {"plot": None, "figure": par.figure, "inner": par.inner, "outer": par.device}
    margins.draw_box(plot.canvas, plot.style, regions[match_arg(which, list(regions), "which")])


@plot_builtin(
    """grid(nx = NULL, ny = nx, col = "lightgray", lty = "dotted", lwd = par("lwd"),
    equilogs = TRUE)"""
)
def grid(plot: PlotCall, nx: float | None, ny: float | None) -> dict[str, Floats | None]:
    """Add grid lines at the ticks, or dividing the plot into `nx` by `ny` cells.

    > plot(lh)
    > grid()
    """
    canvas, style = plot.canvas, plot.style.by_default(col="lightgray", lty="dotted")
    canvas.require_plot()
    drawn: dict[str, Floats | None] = {"atx": None, "aty": None}
    for name, cells in (("x", nx), ("y", ny)):
        if cells is None:
            start, stop, count = canvas.par[f"{name}axp"]
            if canvas.is_log(name) and plot.flag("equilogs") and count > 0:
                count = 1
            at = canvas.ticks(name, style.but(**{f"{name}axp": (start, stop, count)}))
        elif 1 <= cells < 1e4:
            at = canvas.to_user(name, np.linspace(*canvas.span(name), int(cells) + 1)[1:-1])
        else:
            continue
        draw.rules(canvas, name, at, style)
        drawn[f"at{name}"] = at
    return drawn


@plot_builtin(
    """rug(x, ticksize = 0.03, side = 1, lwd = 0.5, col = par("fg"),
    quiet = getOption("warn") < 0, ...)"""
)
def rug(plot: PlotCall, x: Value, ticksize: float, side: int) -> Floats:
    """Mark each value with a short tick inside an axis.

    > hist(lh)
    > rug(lh)
    """
    plot.canvas.require_plot()
    margin, at = _margin(plot.canvas, side), numbers(x)
    (near, far), along = plot.canvas.span(margin.axis), plot.canvas.to_inches(margin.axis, at)
    if not plot.flag("quiet") and ((along < near) | (along > far)).any():
        warning("some values will be clipped")
    style = plot.style.but(lwd=0, lwd_ticks=plot.number("lwd"), tck=ticksize, xaxt="s", yaxt="s")
    margins.draw_axis(margin, at, [], style, Axis())
    return np.sort(at[np.isfinite(at)])


def round_values(low: float, high: float, intervals: int = 5) -> Floats:
    """R's `pretty(c(low, high), intervals)`."""
    return pretty_steps(low, high, intervals, intervals // 3).values()
