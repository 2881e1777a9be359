"""`plot` for formulas, factors, tables and data frames, and `pairs`."""

import numpy as np

from rlike.graphics import draw, margins
from rlike.graphics.canvas import recycled
from rlike.graphics.display import POINTS_PER_INCH
from rlike.graphics.margins import BOTTOM, LEFT, RIGHT, TOP, Margin
from rlike.graphics.plotmath import Label
from rlike.graphics.style import Style
from rlike.graphics.typeset import label_size
from rlike.runtime import Dots, Floats, as_function, call, generic
from rlike.syntax import deparse
from rlike.values import (
    Call,
    Promise,
    RError,
    Symbol,
    Value,
    attr,
    box,
    character,
    dim_of,
    dimnames_of,
    inherits,
    is_list,
    length,
    names_of,
    parse_number,
    r_list,
    type_of,
)
from rlike_builtins.graphics.annotation import default_axis, draw_titles, named_axis
from rlike_builtins.graphics.calling import (
    PlotCall,
    divided_page,
    numbers,
    plot_builtin,
    setting,
)
from rlike_builtins.graphics.coordinates import columns_of, grid_of, variables
from rlike_builtins.graphics.labels import labels_of
from rlike_builtins.graphics.primitives import plot_type


@plot_builtin("plot.formula(formula, data = NULL, ..., ask = FALSE)", visible=False)
def plot_formula(plot: PlotCall, formula: Call, data: Value) -> None:
    """Plot `y ~ x`: points against a numeric `x`, and box plots against a factor.

    > plot(dist ~ speed, data = cars)
    """
    found = variables(formula, data, plot.dots)
    if found.response is None:
        table = {deparse(term.expr): term.force() for term in found.terms}
        call("plot.data.frame", r_list(table, cls="data.frame"), found.others)
        return
    ylab = {"ylab": deparse(found.response.expr)}
    if not found.terms:
        call("plot", found.response, found.others.with_defaults(ylab))
    for term in found.terms:
        across = call("as.factor", term) if type_of(term.force()) == "character" else term
        labelled = found.others.with_defaults({"xlab": deparse(term.expr), **ylab})
        call("plot", across, found.response, labelled)


def _add_formula(plot: PlotCall, function: str, formula: Call, data: Value) -> None:
    found = variables(formula, data, plot.dots)
    if found.response is None:
        raise RError("must have a response variable")
    if len(found.terms) > 1:
        raise RError("cannot handle more than one 'x' coordinate")
    call(function, *found.terms, found.response, found.others)


@plot_builtin("lines.formula(formula, data = NULL, ...)")
def lines_formula(plot: PlotCall, formula: Call, data: Value) -> None:
    """Add the line of `y ~ x`."""
    _add_formula(plot, "lines.default", formula, data)


@plot_builtin("points.formula(formula, data = NULL, ...)")
def points_formula(plot: PlotCall, formula: Call, data: Value) -> None:
    """Add the points of `y ~ x`."""
    _add_formula(plot, "points.default", formula, data)


@plot_builtin("text.formula(formula, data = NULL, ...)")
def text_formula(plot: PlotCall, formula: Call, data: Value) -> None:
    """Add `labels` at the points of `y ~ x`."""
    _add_formula(plot, "text.default", formula, data)


@plot_builtin("plot.factor(x, y, legend.text = NULL, ...)")
def plot_factor(plot: PlotCall, x: Value) -> Value:
    """Bars of a factor's counts; box plots of a numeric `y`; a spine plot of another factor."""
    if not plot.given("y"):
        return call("barplot", call("table", x), plot.dots.without("type"))
    y, labels = plot.value("y"), {"xlab": "x", "ylab": "y"}
    if inherits(y, "factor"):
        return call("spineplot", call("table", x, y), plot.dots.with_defaults(labels))
    if length(x) != length(y):
        raise RError("variable lengths differ (found for 'x')")
    groups = call("split", numbers(y), x)
    return call("boxplot.default", groups, plot.dots.without("type").with_defaults(labels))


@plot_builtin("spineplot(x, ..., off = 2)", aliases="mosaicplot")
def spine_plot(plot: PlotCall, x: Value, gap: float) -> Value:
    """Draw a two-way table as bars whose widths and parts are in proportion to the counts."""
    if len(dim_of(x) or ()) != 2:
        raise RError("a 2-way table has to be specified")
    counts, canvas = grid_of(x)[:, ::-1], plot.canvas
    shares = counts.sum(axis=1) / counts.sum()
    rights = np.cumsum(shares + gap / 100) - gap / 100
    tops = np.cumsum(counts, axis=1) / counts.sum(axis=1, keepdims=True)
    bottoms = np.column_stack([np.zeros(len(tops)), tops[:, :-1]])
    plot.open_window((0, rights[-1]), (0, 1), plot.style.but(xaxs="i", yaxs="i"))
    style = plot.style.by_default(col=setting(call("gray.colors", counts.shape[1])))
    for right, share, low, high in zip(rights, shares, bottoms, tops):
        draw.rectangles(canvas, canvas.place(right - share, low), canvas.place(right, high), style)
    across, up = (labels_of(character(names or [])) for names in dimnames_of(x))
    named_axis(canvas, BOTTOM, rights - shares / 2, across, style.for_frame(), tick=False)
    named_axis(canvas, LEFT, (bottoms[0] + tops[0]) / 2, up[::-1], style.for_frame(), tick=False)
    default_axis(canvas, RIGHT, style.for_frame())
    draw_titles(plot)
    return x


def _table_places(x: Value) -> tuple[Floats, list[str]]:
    """A one-way table's categories as numbers if they all are, and their names."""
    names = names_of(x) or [str(i + 1) for i in range(length(x))]
    values = [parse_number(name or "") for name in names]
    return np.arange(1.0, len(names) + 1) if None in values else np.array(values, float), names


@plot_builtin('plot.table(x, type = "h", ylim = c(0, max(x)), lwd = 2, ...)')
def plot_table(plot: PlotCall, x: Value) -> None:
    """Spikes for a one-way table, and a spine plot for a two-way one.

    > plot(table(discoveries))
    """
    if len(dim_of(x) or ()) > 1:
        call("spineplot", x, plot.dots.with_defaults({"main": plot.ctx.label("x")}))
        return
    (at, names), canvas, frame = _table_places(x), plot.canvas, plot.style.for_frame()
    plot.open_window(plot.limits("xlim", at), plot.limits("ylim", at))
    draw.series(canvas, canvas.place(at, numbers(x)), plot_type(plot), plot.style.by_default(lwd=2))
    if plot.flag("axes", True):
        named_axis(canvas, BOTTOM, at, list(names), frame)
        default_axis(canvas, LEFT, frame)
    margins.draw_box(canvas, frame)
    draw_titles(plot, xlab=(names_of(attr(x, "dimnames")) or [""])[0], ylab=plot.ctx.label("x"))


@plot_builtin('lines.table(x, y = NULL, type = "h", lwd = 2, ...)', aliases="points.table")
def lines_table(plot: PlotCall, x: Value) -> None:
    """Add the spikes of a one-way table."""
    places = plot.canvas.place(_table_places(x)[0], numbers(x))
    draw.series(plot.canvas, places, plot_type(plot), plot.style.by_default(lwd=2))


@plot_builtin("plot.data.frame(x, ...)")
def plot_data_frame(plot: PlotCall, x: Value) -> None:
    """A strip chart of one column, a scatter plot of two, and `pairs` of more."""
    if not is_list(x) or not length(x):
        raise RError("'plot.data.frame' applied to non data frame")
    columns, names = box(x).data, names_of(x) or [""] * length(x)
    if len(columns) > 2:
        call("pairs", x, plot.dots)
    elif len(columns) == 2:
        pair = [call("as.factor", c) if type_of(c) == "character" else c for c in columns]
        call("plot", *pair, plot.dots.with_defaults(dict(zip(("xlab", "ylab"), names))))
    elif attr(columns[0], "class") is None and type_of(columns[0]) != "character":
        call("stripchart", columns[0], plot.dots.with_defaults({"xlab": names[0]}))
    else:
        column = call("as.factor", columns[0]) if type_of(columns[0]) == "character" else columns[0]
        call("plot", Promise.of(column, Symbol(names[0])), plot.dots)


@generic("pairs(x, ...)")
def pairs() -> None:
    """Draw a scatter plot of every pair of columns.

    > pairs(EuStockMarkets, pch = ".")
    """


@plot_builtin("pairs.formula(formula, data = NULL, ...)")
def pairs_formula(plot: PlotCall, formula: Call, data: Value) -> None:
    """Scatter plots of the variables in `~ a + b + c`."""
    found = variables(formula, data, plot.dots)
    terms = [found.response, *found.terms] if found.response else found.terms
    table = r_list({deparse(term.expr): term.force() for term in terms}, cls="data.frame")
    call("pairs.default", table, found.others)


@plot_builtin(
    """pairs.default(x, labels, panel = points, ..., lower.panel = panel, upper.panel = panel,
    diag.panel = NULL, cex.labels = NULL, font.labels = 1, gap = 1, log = "", main = NULL,
    oma = c(4, 4, if (is.null(main)) 4 else 6, 4))"""
)
def pairs_default(plot: PlotCall, x: Value) -> None:
    """Scatter plots of the columns of a matrix or a data frame, each drawn by a panel function."""
    if type_of(x) == "character":
        raise RError("non-numeric argument to 'pairs'")
    columns, names = columns_of(x)
    count, canvas = len(columns), plot.canvas
    if count < 2:
        raise RError("only one column in the argument to 'pairs'")
    labels = labels_of(
        plot.value("labels") or character(names or [f"var {i + 1}" for i in range(count)])
    )
    mar, oma = (plot.number("gap") / 2,) * 4, tuple(plot.numbers("oma"))
    with divided_page(count, count, mar=mar, oma=oma):
        for row, column in np.ndindex(count, count):
            plot.open_window(
                plot.limits("xlim", columns[column]), plot.limits("ylim", columns[row])
            )
            panel = plot.value(("diag", "lower", "upper")[np.sign(row - column)] + ".panel")
            if row == column or panel is not None:
                _frame_pair(plot, row, column, count)
            if row == column:
                _diagonal(plot, columns[row], labels, row)
            elif panel is not None:
                call(as_function(panel), columns[column], columns[row], plot.dots)
        if main := plot.label("main"):
            style, margin = plot.style, Margin(canvas, TOP, outer=True)
            font = style.font(".main")._replace(size=style.one("ps") * style.one("cex.main"))
            margin.write(main, (margin.along(0.5), 3), (font, style.colours("col.main")[0]))


def _frame_pair(plot: PlotCall, row: int, column: int, count: int) -> None:
    """Axes go round the outside, on alternate panels; with one triangle, on those it has."""
    style = plot.style.for_frame().without("oma")
    whole = plot.value("lower.panel") is not None and plot.value("upper.panel") is not None
    margins.draw_box(plot.canvas, style)
    outside = {
        TOP: row == 0 and (column % 2 == 1 or not whole),
        BOTTOM: row == count - 1 and (column % 2 == 0 or not whole),
        LEFT: column == 0 and (row % 2 == 1 or not whole),
        RIGHT: column == count - 1 and (row % 2 == 0 or not whole),
    }
    for side in (side for side, wanted in outside.items() if wanted):
        default_axis(plot.canvas, side, style)


def _diagonal(plot: PlotCall, values: Floats, labels: list[Label | None], index: int) -> None:
    canvas, panel = plot.canvas, plot.value("diag.panel")
    if panel is not None:
        call(as_function(panel), values, plot.dots)
    style: Style = canvas.style().but(font=plot.count("font.labels"))
    widest = (
        max(label_size(label or "", style.font())[0] for label in ["", *labels]) / POINTS_PER_INCH
    )
    area = canvas.par.plot
    size = plot.number("cex.labels", min(max(0.9 * area.width / (widest or 1), 0.8), 2))
    height = 0.5 if panel is None else 0.5 + 1 / 3
    place = np.array([[area.left + area.width / 2, area.bottom + height * area.height]])
    draw.labels(canvas, place, labels[index : index + 1], style.but(cex=size))


@plot_builtin(
    """panel.smooth(x, y, col = par("col"), bg = NA, pch = par("pch"), cex = 1, col.smooth = 2,
    span = 2/3, iter = 3, ...)"""
)
def smooth_panel(plot: PlotCall, x: Floats, y: Floats) -> None:
    """A panel function: points, with a `lowess` line through them."""
    draw.marks(plot.canvas, plot.canvas.place(x, y), plot.style)
    x, y = recycled(x, y)
    known = np.isfinite(x) & np.isfinite(y)
    if known.any():
        line = call("lowess", x[known], y[known], f=plot.value("span"), iter=plot.value("iter"))
        call("lines", line, Dots.of({"col": plot.value("col.smooth")}), plot.dots)
