"""`plot` for points, functions and the columns of matrices."""

import numpy as np

from rlike.graphics import draw
from rlike.graphics.style import pick
from rlike.runtime import Floats, call, evaluate, generic
from rlike.syntax import deparse
from rlike.values import (
    Call,
    Environment,
    Promise,
    RError,
    Symbol,
    Value,
    as_strings,
    double,
    length,
    make_call,
)
from rlike_builtins.graphics.annotation import draw_axes, draw_titles
from rlike_builtins.graphics.calling import PlotCall, numbers, plot_builtin, setting
from rlike_builtins.graphics.coordinates import Coordinates, columns_of, coordinates
from rlike_builtins.graphics.primitives import plot_type

_COLUMN_SYMBOLS = "1234567890abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"


@generic("plot(x, y, ...)")
def plot_generic() -> None:
    """Draw a plot that suits the object: points, a series, a formula, a function or a model.

    Common arguments are `type` ("p", "l", "o", "b", "h", "s", "n"), `main`, `xlab`, `ylab`,
    `xlim`, `ylim`, `log`, `col`, `lty`, `lwd` and `pch`; see `plot.default` and `par`.

    > plot(AirPassengers, log = "y", main = "Airline passengers")
    """


def scatter(plot: PlotCall, points: Coordinates, kind: str) -> None:
    """A whole plot of some points, with axes and titles."""
    points = points.on_scales(plot.text("log"))
    plot.open_window(plot.limits("xlim", points.x), plot.limits("ylim", points.y))
    plot.value("panel.first")
    draw.series(plot.canvas, plot.canvas.place(points.x, points.y), kind, plot.style)
    plot.value("panel.last")
    draw_axes(plot, points.x_source, points.y_source)
    draw_titles(plot, xlab=points.xlab, ylab=points.ylab)


@plot_builtin(
    """plot.default(x, y = NULL, type = "p", xlim = NULL, ylim = NULL, log = "", main = NULL,
    sub = NULL, xlab = NULL, ylab = NULL, ann = par("ann"), axes = TRUE, frame.plot = axes,
    panel.first = NULL, panel.last = NULL, asp = NA, xgap.axis = NA, ygap.axis = NA, ...)"""
)
def plot_default(plot: PlotCall, x: Value, y: Value) -> None:
    """Plot `y` against `x`, or one vector against its index.

    > plot(1:10, (1:10)^2, type = "b", pch = 19, xlab = "n", ylab = expression(n^2))
    """
    labels = plot.ctx.label("x"), plot.ctx.label("y")
    scatter(plot, coordinates(x, y, labels), plot_type(plot))


def _curve_range(plot: PlotCall, add: bool) -> tuple[float, float]:
    canvas, default = plot.canvas, (0.0, 1.0)
    if add:
        ends = canvas.usr("x")
        if canvas.par.one("xaxs") == "r":
            margin = (ends[1] - ends[0]) / 27
            ends = ends[0] + margin, ends[1] - margin
        default = (10 ** ends[0], 10 ** ends[1]) if canvas.is_log("x") else ends
    start, stop = plot.limits("xlim", default)
    return plot.number("from", start), plot.number("to", stop)


def _mentions(expr: Value, name: str) -> bool:
    if isinstance(expr, Call):
        return any(_mentions(arg, name) for arg in expr.args)
    return expr == Symbol(name)


@plot_builtin(
    """curve(expr, from = NULL, to = NULL, n = 101, add = FALSE, type = "l", xname = "x",
    xlab = xname, ylab = NULL, log = NULL, xlim = NULL, ...)"""
)
def curve(plot: PlotCall, expr: Promise) -> dict[str, Floats]:
    """Draw a function, or an expression in `x`, over an interval.

    > curve(dnorm(x), -3, 3)
    > curve(dt(x, df = 3), add = TRUE, lty = 2)
    """
    name, body, add = plot.text("xname"), expr.expr, plot.flag("add")
    if isinstance(body, Symbol):
        body = make_call(body, Symbol(name))
    elif not _mentions(body, name):
        raise RError(f"'expr' must be a function, or a call or an expression containing '{name}'")
    start, stop = _curve_range(plot, add)
    is_log = "x" in plot.text("log", "x" if add and plot.canvas.is_log("x") else "")
    if is_log and min(start, stop) <= 0:
        raise RError("'from' and 'to' must be > 0 with log=\"x\"")
    x = (np.geomspace if is_log else np.linspace)(start, stop, plot.count("n"))
    y = numbers(evaluate(body, Environment(expr.env or plot.ctx.env, {name: double(x)})))
    if len(y) != len(x):
        raise RError("'expr' did not evaluate to an object of length 'n'")
    if add:
        draw.series(plot.canvas, plot.canvas.place(x, y), plot_type(plot), plot.style)
    else:
        scatter(plot, Coordinates(x, y, name, deparse(body)), plot_type(plot))
    return {"x": x, "y": y}


@plot_builtin("plot.function(x, y = 0, to = 1, from = y, xlim = NULL, ylab = NULL, ...)")
def plot_function(plot: PlotCall, function: Value) -> Value:
    """Draw a function of one argument between `from` and `to`.

    > plot(cos, -pi, pi)
    """
    start = plot.value("from") if plot.given("from") or plot.given("y") else None
    stop = plot.value("to") if plot.given("to") else None
    others = plot.passed("x", "y", "to", "from").with_defaults({"ylab": plot.ctx.label("x")})
    expr = Promise.of(None, make_call(function, Symbol("x")))
    return call("curve", expr, start, stop, others)


def _draw_columns(plot: PlotCall, add: bool) -> None:
    x, y = plot.value("x"), plot.value("y")
    labels = [plot.ctx.label(name) if plot.given(name) else "" for name in "xy"]
    if y is None:
        if x is None:
            raise RError("must specify at least one of 'x' and 'y'")
        x, y, labels = None, x, ["", labels[0]]
    ys = columns_of(y)[0]
    xs = [np.arange(1.0, len(ys[0]) + 1)] if x is None and ys else columns_of(x)[0]
    if not xs or not ys or len(xs[0]) != len(ys[0]):
        raise RError("'x' and 'y' must have same number of rows")
    if len(xs) != len(ys) and min(len(xs), len(ys)) > 1:
        raise RError("'x' and 'y' must have only 1 or the same number of columns")
    count = max(len(xs), len(ys))
    pairs = [
        Coordinates(pick(xs, i), pick(ys, i)).on_scales(plot.text("log")) for i in range(count)
    ]
    if not add:
        across, up = np.concatenate([(pair.x, pair.y) for pair in pairs], axis=1)
        plot.open_window(plot.limits("xlim", across), plot.limits("ylim", up))
        plot.value("panel.first")
    style = plot.style.by_default(col=(1, 2, 3, 4, 5, 6), lty=(1, 2, 3, 4, 5))
    symbols = setting(plot.value("pch")) or (_COLUMN_SYMBOLS,)
    if len(symbols) == 1 and isinstance(symbols[0], str):
        symbols = tuple(symbols[0])
    kinds = as_strings(plot.value("type")) or ["p"]
    kinds = list(kinds[0] or "p") if length(plot.value("type")) == 1 else kinds
    for index, pair in enumerate(pairs):
        look = style.but(pch=symbols).nth(index)
        draw.series(plot.canvas, plot.canvas.place(pair.x, pair.y), pick(kinds, index)[:1], look)
    if not add:
        draw_axes(plot, x)
        draw_titles(plot, xlab=labels[0], ylab=labels[1])


@plot_builtin(
    """matplot(x, y, type = "p", lty = 1:5, lwd = 1, lend = par("lend"), pch = NULL, col = 1:6,
    cex = NULL, bg = NA, xlab = NULL, ylab = NULL, xlim = NULL, ylim = NULL, log = "", ...,
    add = FALSE)"""
)
def matplot(plot: PlotCall) -> None:
    """Plot the columns of one matrix against those of another, or against the row numbers.

    > matplot(EuStockMarkets, type = "l")
    """
    _draw_columns(plot, plot.flag("add"))


@plot_builtin('matlines(x, y, type = "l", lty = 1:5, lwd = 1, pch = NULL, col = 1:6, ...)')
def matlines(plot: PlotCall) -> None:
    """Add a line for each column of a matrix."""
    _draw_columns(plot, add=True)


@plot_builtin('matpoints(x, y, type = "p", lty = 1:5, lwd = 1, pch = NULL, col = 1:6, ...)')
def matpoints(plot: PlotCall) -> None:
    """Add points for each column of a matrix."""
    _draw_columns(plot, add=True)
