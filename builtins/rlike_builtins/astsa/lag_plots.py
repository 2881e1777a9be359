"""Scatterplots of a series against past values of itself or of another."""

import math

import numpy as np

from rlike.runtime import Floats, as_function, call
from rlike.values import RError, Value, as_float, as_floats, as_matrix, field
from rlike_builtins.astsa.style import own_page
from rlike_builtins.graphics.calling import PlotCall, plot_builtin
from rlike_builtins.stats.ts_values import row_count, to_series

_LOOKS = (
    "corr = TRUE, smooth = TRUE, col = gray(.1), bg = NA, lwl = 1, lwc = 2, bgl = NULL, ltcol = 1,"
    " box.col = NULL, cex = .9, gg = FALSE, location = 'topright', xname = NULL"
)
_MOST_PANELS = 100


def _draw_page(plot: PlotCall, earlier: Value, later: Value, names: list[str], first: int) -> None:
    """A panel for each lag of `earlier` from `first` on."""
    lags = range(first, plot.count("max.lag", least=first) + 1)
    if len(lags) > _MOST_PANELS or lags[-1] >= row_count(earlier):
        raise RError("invalid 'max.lag' argument")
    earlier, later = to_series(earlier), to_series(later)
    na_pass = as_function("na.pass")
    estimate = call("stats::ccf", later, earlier, lag_max=lags[-1], plot=False, na_action=na_pass)
    correlations = as_floats(field(estimate, "acf"))[-len(lags) :].tolist()
    rows = math.ceil(math.sqrt(len(lags)))
    with own_page(mfrow=[rows, math.ceil(len(lags) / rows)]):
        call("par", cex=max(as_float(call("par", "cex")), 0.8))
        if plot.given("main"):
            call("par", oma=[0.1, 0.1, 0.85, 0.1])
        for lag, correlation in zip(lags, correlations):
            pairs = as_matrix(call("ts.intersect", call("stats::lag", earlier, -lag), later))
            labels = f"{names[0]}(t-{lag})" if lag else f"{names[0]}(t)", f"{names[1]}(t)"
            _draw_panel(plot, pairs, labels, correlation)
        if plot.given("main"):
            call("title", plot.value("main"), outer=True, line=-0.1)


def _draw_panel(plot: PlotCall, pairs: Floats, labels: tuple[str, str], correlation: float) -> None:
    x, y = pairs[~np.isnan(pairs).any(axis=1)].T[:2]
    looks = {name: plot.value(name) for name in ("col", "cex", "bg", "gg")}
    call("astsa::tsplot", x, y, plot.dots, type="p", xlab=labels[0], ylab=labels[1], **looks)
    if plot.flag("smooth"):
        call("lines", call("lowess", x, y), col=plot.value("lwc"), lwd=plot.value("lwl"))
    if plot.flag("corr"):
        grey = plot.flag("gg")
        call(
            "legend",
            plot.value("location"),
            legend=f"{round(correlation, 2) + 0.0:.2f}",
            text_col=plot.value("ltcol"),
            bg=plot.value("bgl") or ("#EBEBEB99" if grey else "#FFFFFF99"),
            box_col=plot.value("box.col") or ("#FFFFFFB3" if grey else "#9E9E9EB3"),
            adj=0.25,
            cex=0.8,
        )


@plot_builtin("lag1.plot(series, max.lag = 1, " + _LOOKS + ", main = NULL, ...)")
def lag1_plot(plot: PlotCall, series: Value) -> None:
    """Plot a series against its own lags, each with a lowess curve and the autocorrelation.

    > lag1.plot(lh, 4)
    """
    name = plot.text("xname", plot.ctx.label("series"))
    _draw_page(plot, series, series, [name, name], 1)


@plot_builtin(
    "lag2.plot(series1, series2, max.lag = 0, " + _LOOKS + ", yname = NULL, main = NULL, ...)"
)
def lag2_plot(plot: PlotCall, first: Value, second: Value) -> None:
    """Plot the second series against lags of the first, with lowess curves and correlations.

    > lag2.plot(mdeaths, fdeaths, 3)
    """
    names = [
        plot.text(f"{axis}name", plot.ctx.label(f"series{i}")) for i, axis in enumerate("xy", 1)
    ]
    _draw_page(plot, first, second, names, 0)
