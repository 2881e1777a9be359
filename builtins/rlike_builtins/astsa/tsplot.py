"""`tsplot`, on which astsa's other plots are drawn, and `QQnorm`."""

import math
from contextlib import nullcontext
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from rlike.numerics.normal_quantile import normal_quantile, normal_quantiles
from rlike.runtime import Dots, Floats, builtin, call, invalid
from rlike.values import MISSING, NA, RError, Value, as_floats, box, inherits, length, take
from rlike_builtins.astsa.style import Ruling, draw_backdrop, draw_frame, own_page, shade_between
from rlike_builtins.graphics.calling import PlotCall, plot_builtin
from rlike_builtins.stats.ts_values import column_count, column_names


@dataclass(frozen=True)
class _Curve:
    """One series: `x` against time, or `y` against `x`."""

    x: Value
    y: Value
    label: Value
    looks: dict[str, Any]

    @property
    def data(self) -> list[Value]:
        return [self.x] if self.y is None else [self.x, self.y]


def _nth(value: Value, index: int) -> Value:
    """An element of a vector that is recycled over the series."""
    return take(box(value), np.array([index % length(value)])) if length(value) else None


def _curves(plot: PlotCall, x: Value, y: Value) -> list[_Curve]:
    looks = {name: plot.value(name) for name in ("col", "pch", "lty", "lwd")}
    table = x if y is None else y
    count = column_count(table)
    if count == 1:
        return [_Curve(x, y, plot.ctx.label("x" if y is None else "y"), looks)]
    table = call("as.matrix", table) if inherits(table, "data.frame") else table
    names = column_names(table) or [f"Series {i + 1}" for i in range(count)]
    curves = []
    for i, name in enumerate(names):
        column = call("[", table, Dots([MISSING]), i + 1)
        own = {key: _nth(look, i) for key, look in looks.items()}
        curves.append(
            _Curve(column, None, name, own) if y is None else _Curve(x, column, name, own)
        )
    return curves


def _rulings(plot: PlotCall) -> tuple[Ruling, Ruling]:
    def ruling(axis: str) -> Ruling:
        cells = None if plot.value(f"n{axis}") is None else plot.number(f"n{axis}")
        minor = plot.flag("minor") and not (cells is not None and math.isnan(cells))
        return Ruling(cells, plot.number(f"n{axis}m") if minor else 1, plot.flag(f"{axis}m.grid"))

    return ruling("x"), ruling("y")


def _draw_panel(plot: PlotCall, curve: _Curve, main: Value, xlab: Value, dots: Dots) -> None:
    grey = plot.flag("gg")
    headroom = plot.number("topper", 0 if main is None else 0.5)
    call(
        "par",
        mar=np.array([2.5, 2.5, 1 + headroom, 0.5]) + np.resize(plot.numbers("margins"), 4),
        mgp=np.array([1.6, 0.3, 0]) + np.resize(plot.numbers("mgpp"), 3),
        cex_main=1.2,
        tcl=-0.2,
        cex_axis=0.8 if grey else 0.9,
    )
    call("plot", *curve.data, dots.without("axes", "ann"), type="n", axes=False, ann=False)
    draw_backdrop(_rulings(plot), grey)
    looks = {"type": plot.text("type", "l"), **{k: v for k, v in curve.looks.items() if length(v)}}
    labels = {"main": main, "xlab": "Time" if xlab is None else xlab, "ylab": curve.label}
    call("plot", *curve.data, dots, **labels, **looks)
    draw_frame(grey)


def _draw_stacked(plot: PlotCall, curves: list[_Curve]) -> None:
    columns, main = plot.count("ncolm"), plot.value("main")
    shape = {
        "mfrow" if plot.flag("byrow") else "mfcol": [math.ceil(len(curves) / columns), columns]
    }
    outer = np.array([0, 0, 0 if main is None else 1.5, 0]) + np.resize(plot.numbers("omargins"), 4)
    with own_page() if plot.flag("reset.par") else nullcontext():
        call("par", **shape, cex_lab=1.1, oma=outer)
        call("par", cex=0.85 * plot.number("scale"))
        for i, curve in enumerate(curves):
            labelled = replace(curve, label=_nth(plot.value("ylab"), i) or curve.label)
            title, xlab = _nth(plot.value("title"), i), _nth(plot.value("xlab"), i)
            _draw_panel(plot, labelled, title, xlab, plot.dots)
        if main is not None:
            call("mtext", main, line=-0.5, outer=True, font=2)


def _draw_together(plot: PlotCall, curves: list[_Curve]) -> None:
    values = np.concatenate([as_floats(curve.data[-1]) for curve in curves])
    dots = plot.dots.with_defaults({"ylim": call("range", values, finite=True)})
    first = replace(curves[0], label=_nth(plot.value("ylab"), 0) or "")
    _draw_panel(plot, first, plot.value("main"), plot.value("xlab"), dots)
    for curve in curves[1:]:
        looks = {name: look for name, look in curve.looks.items() if length(look)}
        call("lines", *curve.data, type=plot.text("type", "l"), **looks)
    if plot.flag("addLegend"):
        call(
            "legend",
            plot.value("location"),
            legend=plot.value("legend") or [curve.label for curve in curves],
            **{name: plot.value(name) for name in ("col", "lty", "pch", "horiz")},
            lwd=plot.value("llwd") or plot.value("lwd"),
            bty="o" if plot.flag("boxit") else "n",
            box_col="#FFFFFFB3" if plot.flag("gg") else "#9E9E9E4D",
            bg="#EBEBEBCC" if plot.flag("gg") else "#FFFFFFCC",
            cex=0.9,
        )


@plot_builtin(
    "tsplot(x, y = NULL, main = NULL, ylab = NULL, xlab = NULL, title = NULL, type = NULL,"
    " margins = .25, omargins = 0, ncolm = 1, byrow = TRUE, nx = NULL, ny = nx, minor = TRUE,"
    " nxm = 2, nym = 1, xm.grid = TRUE, ym.grid = TRUE, col = 1, gg = FALSE, spaghetti = FALSE,"
    " pch = NULL, lty = 1, lwd = 1, mgpp = 0, topper = NULL, addLegend = FALSE,"
    " location = 'topright', boxit = TRUE, horiz = FALSE, legend = NULL, llwd = NULL, scale = 1,"
    " reset.par = TRUE, ...)"
)
def tsplot(plot: PlotCall, x: Value, y: Value) -> None:
    """Plot a series on a light grid, or with `gg` on a grey panel.

    Several series get a panel each, in `ncolm` columns, or share one if `spaghetti`.

    > tsplot(Nile, col = 4, ylab = "Flow")
    """
    curves = _curves(plot, x, y)
    if not curves:
        raise invalid("x")
    if len(curves) > 1:
        (_draw_together if plot.flag("spaghetti") else _draw_stacked)(plot, curves)
        return
    curve = (
        curves[0] if plot.value("ylab") is None else replace(curves[0], label=plot.value("ylab"))
    )
    _draw_panel(plot, curve, plot.value("main"), plot.value("xlab"), plot.dots)


@builtin(
    "QQnorm(xdata, col = c(4, 6), ylab = 'Sample Quantiles', xlab = 'Theoretical Quantiles',"
    " main = 'Normal Q-Q Plot', ylim = NULL, ci = TRUE, qqlwd = 1, ...)",
    visible=False,
)
def qq_norm(
    xdata: Floats,
    col: Value,
    ylab: Value,
    xlab: Value,
    main: Value,
    ylim: Value,
    ci: float,
    qqlwd: Value,
    dots: Dots,
) -> None:
    """A normal quantile plot with a line through the quartiles and a pointwise band around it.

    `ci` is the coverage of the band: TRUE for 99.99%, FALSE for none.

    > QQnorm(lh)
    """
    values = np.sort(xdata[np.isfinite(xdata)])
    if not values.size:
        raise RError("y is empty or has only NAs")
    shares = as_floats(call("ppoints", values.size))
    normal = normal_quantiles(shares)
    low, high = np.quantile(values, [0.25, 0.75]).tolist()
    centre, slope = (low + high) / 2, (high - low) / (2 * normal_quantile(0.75))
    density = np.exp(-(normal**2) / 2) / math.sqrt(2 * math.pi)
    margin = _band_quantile(ci) * slope / density * np.sqrt(shares * (1 - shares) / values.size)
    lower, upper = centre + slope * normal - margin, centre + slope * normal + margin
    limits = ylim or [min(values[0], lower[0]), max(values[-1], upper[-1])]
    labels = {"ylab": ylab, "xlab": xlab, "main": main}
    call("astsa::tsplot", normal, values, dots, type="p", col=_nth(col, 0), ylim=limits, **labels)
    call("abline", centre, slope, col=_nth(col, 1), lwd=qqlwd)
    if ci > 0:
        normal[[0, -1]] += [-0.1, 0.1]
        shade_between(normal, lower, upper, border=NA)


def _band_quantile(coverage: float) -> float:
    """`coverage` is a share or a percentage, of the band or of what it leaves out."""
    if not coverage > 0:
        return 0.0
    percent = 99.99 if coverage == 1 or coverage >= 100 else coverage * (100 if coverage < 1 else 1)
    return -normal_quantile(min(percent, 100 - percent) / 200)
