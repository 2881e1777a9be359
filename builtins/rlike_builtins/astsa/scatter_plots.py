"""Scatterplots of series against each other, with histograms."""

from contextlib import nullcontext
from typing import Any

import numpy as np

from rlike.runtime import Floats, call
from rlike.values import MISSING, NA, RError, Value, as_float, as_floats, as_matrix, field, matrix
from rlike_builtins.astsa.style import own_page
from rlike_builtins.graphics.calling import PlotCall, plot_builtin
from rlike_builtins.stats.ts_values import column_names

_MOST_SERIES = 20


@plot_builtin(
    "tspairs(x, main = NA, pt.col = astsa.col(4, 0.6), pt.size = 1.1, lab.size = 1.25,"
    " title.size = 1.5, scale = 1, corr = TRUE, smooth = TRUE, lwl = 1, lwc = 2, gg = FALSE,"
    " hist.diag = TRUE, col.diag = 4, location = 'topright', ...)"
)
def series_pairs(plot: PlotCall, x: Value) -> None:
    """A scatterplot for each pair of series, with a lowess curve and their correlation.

    > tspairs(cbind(mdeaths, fdeaths))
    """
    table = call("as.matrix", x)
    columns = as_matrix(table).T
    if not 2 <= len(columns) <= _MOST_SERIES:
        raise RError("need at least 2 series" if len(columns) < 2 else "'x' has too many series")
    names = column_names(table) or [f"Ser.{index + 1}" for index in range(len(columns))]
    scale, size = plot.number("scale", 1), plot.number("lab.size", 1)
    with own_page(mfrow=[len(columns)] * 2, oma=[0.3, 0.3, 0.1 + 2 * plot.given("main"), 0.1]):
        call("par", cex=as_float(call("par", "cex")) * scale)
        for row, column in np.ndindex(len(columns), len(columns)):
            if row == column:
                _draw_alone(plot, columns[row], call("[", x, MISSING, row + 1))
            else:
                _draw_pair(plot, columns[column], columns[row])
            across = names[column] if row == len(columns) - 1 else None
            call("title", xlab=across, ylab=None if column else names[row], cex_lab=size, xpd=NA)
        call("mtext", plot.value("main"), outer=True, cex=plot.number("title.size", 1) * scale)


def _draw_panel(plot: PlotCall, *data: Any, **looks: Any) -> None:
    call("astsa::tsplot", *data, plot.dots, xlab="", ylab="", gg=plot.flag("gg"), **looks)


def _draw_alone(plot: PlotCall, values: Floats, series: Value) -> None:
    colour = plot.value("col.diag")
    if not plot.flag("hist.diag"):
        _draw_panel(plot, series, col=colour)
        return
    bins = call("hist", values, plot=False)
    edges, counts = as_floats(field(bins, "breaks")), as_floats(field(bins, "counts"))
    _draw_panel(plot, edges[[0, -1]], [0.0, counts.max()], type="n", minor=False)
    fill = call("adjustcolor", colour, 0.5)
    call("rect", edges[:-1], 0.0, edges[1:], counts, col=fill, border=colour)


def _draw_pair(plot: PlotCall, x: Floats, y: Floats) -> None:
    _draw_panel(plot, x, y, type="p", col=plot.value("pt.col"), cex=plot.value("pt.size"))
    if plot.flag("smooth"):
        call("lines", call("lowess", x, y), col=plot.value("lwc"), lwd=plot.value("lwl"))
    if plot.flag("corr"):
        text = f"{round(as_float(call('cor', x, y)), 2) + 0.0:.2f}"
        call("legend", plot.value("location"), legend=text, bg="#FFFFFF4D", box_lty=0, adj=0.25)


@plot_builtin(
    "scatter.hist(x, y, xlab = NULL, ylab = NULL, title = NULL, pt.size = 1, hist.col = gray(0.82),"
    " pt.col = gray(0.1, 0.25), pch = 19, reset.par = TRUE, ...)"
)
def scatter_with_histograms(plot: PlotCall, x: Floats, y: Floats) -> None:
    """A scatterplot with a histogram along each axis. With `reset.par = FALSE` it can be added to.

    > scatter.hist(mdeaths, fdeaths)
    """
    with own_page() if plot.flag("reset.par") else nullcontext():
        call("par", oma=[0, 0, 2 * (plot.value("title") is not None), 0])
        zones = matrix(np.array([[1, 0], [3, 2]]))
        call("layout", zones, widths=[4, 1], heights=[3, 10])
        for values, margins, sideways in ((x, [0, 3, 1, 0.5], False), (y, [3, 0, 0.5, 1], True)):
            call("par", mar=margins)
            counts = field(call("hist", values, plot=False), "counts")
            looks = {"space": 0, "axes": False, "horiz": sideways, "col": plot.value("hist.col")}
            call("barplot", counts, **looks)
        call("par", mar=[3, 3, 0.5, 0.5], mgp=[1.8, 0.6, 0])
        labels = {f"{axis}lab": plot.value(f"{axis}lab") or plot.ctx.label(axis) for axis in "xy"}
        call("plot", x, y, type="n", bty="n", **labels)
        call("astsa::Grid", plot.dots)
        marks = {"pch": "pch", "col": "pt.col", "cex": "pt.size"}
        call("points", x, y, **{name: plot.value(source) for name, source in marks.items()})
        call("title", plot.value("title"), outer=True)
