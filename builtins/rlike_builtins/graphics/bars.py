"""Bar, pie and dot charts."""

import math

import numpy as np
from numpy.typing import ArrayLike

from rlike.graphics import draw, margins
from rlike.graphics.canvas import Canvas, Limits
from rlike.graphics.display import POINTS_PER_INCH, Points
from rlike.graphics.margins import BOTTOM, LEFT, Margin
from rlike.graphics.plotmath import Label
from rlike.graphics.style import Style
from rlike.graphics.typeset import label_size
from rlike.runtime import Dots, Floats, call, generic
from rlike.syntax import deparse
from rlike.values import (
    Call,
    RError,
    Value,
    character,
    dim_of,
    dimnames_of,
    fields,
    is_atomic,
    is_matrix,
    is_numeric,
    names_attr,
    type_of,
)
from rlike_builtins.graphics.annotation import default_axis, draw_titles, named_axis
from rlike_builtins.graphics.calling import PlotCall, finite_range, numbers, plot_builtin, setting
from rlike_builtins.graphics.coordinates import grid_of, variables
from rlike_builtins.graphics.labels import labels_of

_SLICE_COLOURS = ("white", "lightblue", "mistyrose", "lightcyan", "lavender", "cornsilk")


@generic("barplot(height, ...)")
def barplot() -> None:
    """Draw bars for a vector, or stacked or grouped bars for the columns of a matrix.

    The result is the bars' midpoints.

    > c(barplot(c(a = 3, b = 5)))
    [1] 0.7 1.9
    """


def _bar_edges(plot: PlotCall, rows: int, columns: int, beside: bool) -> tuple[Floats, Floats]:
    """The left and right of each bar or stack."""
    widths, gaps = plot.numbers("width"), plot.numbers("space")
    if not len(widths):
        raise RError("invalid 'width' argument")
    if not len(gaps):
        gaps = np.array([0.0, 1.0] if beside else [0.2])
    if beside and len(gaps) == 2:
        gaps = np.tile([gaps[1], *[gaps[0]] * (rows - 1)], columns)
    count = rows * columns if beside else columns
    spread = np.resize(np.resize(widths, rows) if beside else widths, count)
    rights = np.cumsum(np.resize(gaps, count) * widths.mean() + spread)
    return rights - spread, rights


def _offsets(plot: PlotCall, shape: tuple[int, ...], beside: bool) -> Floats:
    """How far each bar is lifted. The values are recycled over the bars."""
    if not is_numeric(plot.value("offset")):
        raise RError("'offset' must be numeric")
    offsets = plot.numbers("offset")
    return np.resize(offsets, shape[::-1]).T if beside else np.resize(offsets, shape[1])


def _bar_ends(plot: PlotCall, heights: Floats, beside: bool) -> tuple[Floats, Floats]:
    """Where each piece starts and stops, a column of `heights` to a column."""
    offset = _offsets(plot, heights.shape, beside)
    is_log = ("x" if plot.flag("horiz") else "y") in plot.text("log")
    if is_log and (heights + offset <= 0).any():
        raise RError("log scale error: at least one 'height + offset' value <= 0")
    floor = 0.9 * finite_range(heights)[0] if is_log else 0.0
    if is_log and (limits := plot.numbers("xlim" if plot.flag("horiz") else "ylim")).size:
        floor = limits[0]
    stops = heights if beside else np.cumsum(heights, axis=0)
    starts = np.full_like(stops, floor)
    if not beside:
        starts[1:] = stops[:-1]
    return starts + offset, stops + offset


@plot_builtin(
    """barplot.default(height, width = 1, space = NULL, names.arg = NULL, legend.text = NULL,
    beside = FALSE, horiz = FALSE, density = NULL, angle = 45, col = NULL, border = par("fg"),
    main = NULL, sub = NULL, xlab = NULL, ylab = NULL, xlim = NULL, ylim = NULL, xpd = TRUE,
    log = "", axes = TRUE, axisnames = TRUE, cex.axis = par("cex.axis"),
    cex.names = par("cex.axis"), inside = TRUE, plot = TRUE, axis.lty = 0, offset = 0,
    add = FALSE, ann = !add && par("ann"), args.legend = NULL, ...)"""
)
def barplot_default(plot: PlotCall, height: Value) -> Floats:
    """Bars for a vector or a matrix."""
    if not is_atomic(height) or len(dim_of(height) or ()) > 2 or not len(numbers(height)):
        raise RError("'height' must be a vector or a matrix")
    heights = numbers(height).reshape(dim_of(height) if is_matrix(height) else (1, -1), order="F")
    beside = is_matrix(height) and plot.flag("beside")
    lefts, rights = _bar_edges(plot, len(heights), heights.shape[1], beside)
    middles = (lefts + rights) / 2
    if plot.flag("plot"):
        style = _bar_style(plot, height)
        starts, stops = _bar_ends(plot, heights, beside)
        if not plot.flag("add"):
            _open_bars(plot, (lefts.min(), rights.max()), starts, stops)
        pieces = 1 if beside else len(heights)
        sides = (np.repeat(edges, pieces) for edges in (lefts, rights))
        corners = [_place(plot, x, y.ravel("F")) for x, y in zip(sides, (starts, stops))]
        if is_matrix(height) and not beside:
            style = style.but(col=[style.nth(row).one("col") for row in range(pieces)])
        draw.rectangles(plot.canvas, corners[0], corners[1], style)
        _name_bars(plot, height, middles)
        _bar_legend(plot, height, style)
        draw_titles(plot)
        if plot.flag("axes"):
            default_axis(plot.canvas, BOTTOM if plot.flag("horiz") else LEFT, style.for_frame())
    if not is_matrix(height):
        return middles[:, None]
    return middles.reshape(heights.shape, order="F") if beside else middles


def _bar_style(plot: PlotCall, height: Value) -> Style:
    fills = call("gray.colors", len(grid_of(height))) if is_matrix(height) else "grey"
    return plot.style.by_default(col=setting(fills), xpd=True)


def _place(plot: PlotCall, across: ArrayLike, values: ArrayLike) -> Points:
    x, y = (values, across) if plot.flag("horiz") else (across, values)
    return plot.canvas.place(x, y)


def _open_bars(plot: PlotCall, breadth: Limits, starts: Floats, stops: Floats) -> None:
    horizontal = plot.flag("horiz")
    axis = "x" if horizontal else "y"
    base = starts if plot.flag("beside") else starts[0]
    foot = base if axis in plot.text("log") else base - 0.01 * (stops - base)
    reach = finite_range(np.concatenate([foot.ravel(), stops.ravel()]))
    xlim, ylim = (reach, breadth) if horizontal else (breadth, reach)
    style = plot.style.by_default(**{f"{axis}axs": "i"})
    plot.open_window(plot.limits("xlim", xlim), plot.limits("ylim", ylim), style)


def _name_bars(plot: PlotCall, height: Value, middles: Floats) -> None:
    given = plot.value("names.arg")
    if given is None:
        given = character(dimnames_of(height)[1] or []) if is_matrix(height) else names_attr(height)
    names = labels_of(given)
    if not names or not plot.flag("axisnames"):
        return
    if len(names) != len(middles):
        if not is_matrix(height) or len(names) != grid_of(height).shape[1]:
            raise RError("incorrect number of names")
        middles = middles.reshape(len(names), -1).mean(axis=1)
    looks = {"lty": setting(plot.value("axis.lty")), "cex_axis": plot.number("cex.names")}
    side = LEFT if plot.flag("horiz") else BOTTOM
    named_axis(plot.canvas, side, middles, names, plot.style.for_frame().but(**looks))


def _bar_legend(plot: PlotCall, height: Value, style: Style) -> None:
    texts = plot.value("legend.text")
    if type_of(texts) == "logical":
        wanted = plot.flag("legend.text") and is_matrix(height)
        texts = call("rownames", height) if wanted else None
    if texts is None:
        return
    fills = [style.nth(index).colours()[0] for index in range(len(labels_of(texts)))]
    keys: dict[str, Value] = {"legend": texts, "fill": character(fills)}
    # Stacks are listed from the top down, as they are drawn.
    if (is_matrix(height) and not plot.flag("beside")) != plot.flag("horiz"):
        keys = {name: call("rev", value) for name, value in keys.items()}
    shading = {name: plot.value(name) for name in ("density", "angle")}
    place = {"x": "topright", "inset": [0.1 / size for size in plot.canvas.par["pin"]]}
    given = fields(plot.value("args.legend"))
    call("legend", Dots.of({**({} if "x" in given else place), **keys, **shading, **given}))


@plot_builtin("barplot.formula(formula, data = NULL, ...)")
def barplot_formula(plot: PlotCall, formula: Call, data: Value) -> Value:
    """Bars of a variable, by one or two factors."""
    found = variables(formula, data, plot.dots)
    if found.response is None or not 0 < len(found.terms) <= 2:
        raise RError("formula must specify one or two categorical variables")
    factors = [term.force() for term in found.terms]
    if is_matrix(response := found.response.force()):
        heights = call("t", call("rowsum", response, factors[0]))
    else:
        heights = call("tapply", response, factors, "sum")
    ylab = "" if is_matrix(response) else deparse(found.response.expr)
    labels = {"xlab": deparse(found.terms[-1].expr), "ylab": ylab}
    return call("barplot", heights, found.others.with_defaults(labels))


@plot_builtin(
    """pie(x, labels = names(x), edges = 200, radius = 0.8, clockwise = FALSE,
    init.angle = if (clockwise) 90 else 0, density = NULL, angle = 45, col = NULL, border = NULL,
    lty = NULL, main = NULL, ...)"""
)
def pie(plot: PlotCall, x: Floats, labels: Value, edges: int, radius: float) -> None:
    """Draw a pie chart.

    > pie(c(trend = 6, season = 3, noise = 1))
    """
    if not len(x) or not (x >= 0).all() or not 0 < x.sum() < math.inf:
        raise RError("'x' values must be positive.")
    canvas, texts = plot.canvas, labels_of(call("seq_along", x) if labels is None else labels)
    canvas.new_plot()
    canvas.set_window((-1, 1), (-1, 1), plot.style, asp=1)
    turn = -2 * math.pi if plot.flag("clockwise") else 2 * math.pi
    angles = math.radians(plot.number("init.angle")) + turn * np.append(0, x.cumsum()) / x.sum()
    slices = []
    for start, stop, share in zip(angles, angles[1:], x / x.sum()):
        arc = np.linspace(start, stop, max(2, int(min(edges, 10_000) * share)))
        rim = radius * np.cos(arc), radius * np.sin(arc)
        slices.append(canvas.place(np.append(rim[0], 0), np.append(rim[1], 0)))
    fills = plot.style["fg"] if plot.value("density") is not None else _SLICE_COLOURS
    draw.polygons(canvas, slices, plot.style.by_default(col=fills))
    for middle, text in zip((angles[1:] + angles[:-1]) / 2, texts):
        _label_slice(canvas, radius, middle, text, plot.style.without("col", "lty").but(xpd=True))
    draw_titles(plot)


def _label_slice(
    canvas: Canvas, radius: float, angle: float, text: Label | None, style: Style
) -> None:
    if text:
        reach = radius * np.array([1, 1.05, 1.1])
        places = canvas.place(reach * math.cos(angle), reach * math.sin(angle))
        draw.polyline(canvas, places[:2], style)
        draw.labels(canvas, places[2:], [text], style, (float(math.cos(angle) < 0), 0.5))


@plot_builtin(
    """dotchart(x, labels = NULL, groups = NULL, gdata = NULL, cex = par("cex"), pch = 21,
    bg = par("bg"), color = par("fg"), lcolor = "gray", xlim = NULL, main = NULL, xlab = NULL,
    ylab = NULL, ...)""",
    refuses="groups gdata",
)
def dot_chart(plot: PlotCall, x: Value, labels: Value) -> None:
    """Draw Cleveland's dot chart: one labelled row for each value.

    > dotchart(c(AR1 = 65, AR2 = 64, MA1 = 68), xlab = "AIC")
    """
    canvas, values = plot.canvas, numbers(x)
    texts = labels_of(names_attr(x) if labels is None else labels)
    style = plot.style.by_default(pch=21, col=setting(plot.value("color")))
    widest = max((label_size(text or "", style.font())[0] for text in texts), default=0)
    bottom, left, top, right = canvas.par["mar"]
    room = (widest / POINTS_PER_INCH + 0.1) / canvas.par.line + right
    canvas.set("mar", bottom, room if texts else left, top, right)
    try:
        plot.open_window(plot.limits("xlim", values), (0, len(values) + 1), style.but(yaxs="i"))
        rows, margin = np.arange(1.0, len(values) + 1), Margin(canvas, LEFT)
        for index, (height, text) in enumerate(zip(canvas.to_inches("y", rows), texts)):
            look = style.font(), style.nth(index).colours()[0]
            margin.write(text or "", (height, room - right), look, 1, (0.0, 0.5))
        draw.rules(canvas, "y", rows, canvas.style().but(lty=3, col=plot.text("lcolor")))
        draw.marks(canvas, canvas.place(values, rows), style)
        default_axis(canvas, BOTTOM, style.for_frame())
        margins.draw_box(canvas, style.for_frame())
        draw_titles(plot)
    finally:
        canvas.set("mar", bottom, left, top, right)
