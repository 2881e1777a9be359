"""Quantile plots, and plots of densities and step functions."""

import numpy as np

from rlike.graphics import draw
from rlike.runtime import Floats, as_function, builtin, call
from rlike.syntax import deparse
from rlike.values import (
    NA_REAL,
    Function,
    RError,
    Value,
    as_strings,
    attr,
    check_length,
    field,
    length,
    r_list,
)
from rlike_builtins.graphics.annotation import draw_axes, draw_titles
from rlike_builtins.graphics.calling import PlotCall, finite_range, numbers, plot_builtin


def _chosen(plot: PlotCall, *names: str) -> dict[str, Value]:
    return {name: plot.value(name) for name in names}


@builtin("ppoints(n, a = NULL)")
def probability_points(n: Floats, offset: float | None) -> Floats:
    """The probabilities at which a quantile plot places `n` ordered values.

    > ppoints(4)
    [1] 0.1470588 0.3823529 0.6176471 0.8529412
    """
    count = check_length(len(n) if len(n) != 1 else max(np.nan_to_num(n[0]), 0))
    if offset is None:
        offset = 3 / 8 if count <= 10 else 1 / 2
    return (np.arange(1, count + 1) - offset) / (count + 1 - 2 * offset)


@plot_builtin(
    """qqnorm(y, ylim = NULL, main = "Normal Q-Q Plot", xlab = "Theoretical Quantiles",
    ylab = "Sample Quantiles", plot.it = TRUE, datax = FALSE, ...)""",
    aliases="qqnorm.default",
)
def normal_quantile_plot(plot: PlotCall, y: Value) -> Value:
    """Plot a sample against the quantiles of the normal distribution.

    > qqnorm(lh)
    > qqline(lh, col = "red")
    """
    values = numbers(y)
    known = np.flatnonzero(~np.isnan(values))
    if not len(known):
        raise RError("y is empty or has only NAs")
    expected = np.full(len(values), NA_REAL)
    scores = numbers(call("qnorm", call("ppoints", len(known))))
    expected[known[np.argsort(values[known], kind="stable")]] = scores
    labels, swapped = _chosen(plot, "main", "xlab", "ylab", "ylim"), plot.flag("datax")
    if swapped:
        labels = dict(zip(("main", "ylab", "xlab", "xlim"), labels.values()))
    if plot.flag("plot.it"):
        across, up = (values, expected) if swapped else (expected, values)
        call("plot.default", across, up, plot.dots.with_defaults(labels))
    return r_list({"x": y, "y": expected} if swapped else {"x": expected, "y": y})


@plot_builtin(
    "qqline(y, datax = FALSE, distribution = qnorm, probs = c(0.25, 0.75), qtype = 7, ...)"
)
def quantile_line(plot: PlotCall, y: Floats, datax: bool, law: Value, probs: Floats) -> None:
    """Add the line through two quantiles, the quartiles by default, to a quantile plot."""
    if len(probs) != 2:
        raise RError("length(probs) == 2 is not TRUE")
    sample = numbers(call("quantile", y, probs, names=False, type=plot.value("qtype"), na_rm=True))
    expected = numbers(call(as_function(law), probs))
    across, up = (sample, expected) if datax else (expected, sample)
    slope = np.diff(up)[0] / np.diff(across)[0]
    call("abline", up[0] - slope * across[0], slope, plot.dots)


@plot_builtin(
    """qqplot(x, y, plot.it = TRUE, xlab = deparse1(substitute(x)),
    ylab = deparse1(substitute(y)), ...)"""
)
def quantile_plot(plot: PlotCall, x: Value, y: Value, plot_it: bool) -> Value:
    """Plot the quantiles of two samples against each other.

    > qqplot(mdeaths, fdeaths)
    """
    samples = [call("sort", sample) for sample in (x, y)]
    count = min(map(length, samples))
    if not count:
        raise RError("need at least two non-NA values to interpolate")
    across, up = (s if length(s) == count else _thinned(numbers(s), count) for s in samples)
    if plot_it:
        call("plot.default", across, up, plot.dots.with_defaults(_chosen(plot, "xlab", "ylab")))
    return r_list({"x": across, "y": up})


def _thinned(ordered: Floats, count: int) -> Floats:
    return np.interp(np.linspace(0, len(ordered) - 1, count), np.arange(len(ordered)), ordered)


@plot_builtin(
    'plot.density(x, main = NULL, xlab = NULL, ylab = "Density", type = "l", zero.line = TRUE, ...)'
)
def plot_density(plot: PlotCall, x: Value) -> None:
    """Draw a kernel density estimate.

    > plot(density(lh))
    """
    count, bandwidth = as_strings(field(x, "n"))[:1], as_strings(call("formatC", field(x, "bw")))
    labels = _chosen(plot, "main", "xlab", "ylab", "type")
    if labels["main"] is None:
        labels["main"] = deparse(field(x, "call"))
    if labels["xlab"] is None:
        labels["xlab"] = f"N = {''.join(count)}   Bandwidth = {''.join(bandwidth)}"
    call("plot.default", field(x, "x"), field(x, "y"), plot.dots.with_defaults(labels))
    if plot.flag("zero.line"):
        call("abline", h=0.0, lwd=0.25, col="gray")


@plot_builtin(
    """plot.stepfun(x, xlim = NULL, ylim = NULL, xlab = "x", ylab = "f(x)", main = NULL,
    add = FALSE, verticals = TRUE, do.points = NULL, ...)"""
)
def plot_step_function(plot: PlotCall, x: Value) -> None:
    """Draw a step function."""
    canvas, knots = plot.canvas, numbers(call("knots", x))
    low, high = finite_range(knots)
    room = max(0.08 * (high - low), np.median(np.diff(knots))) if len(knots) > 1 else abs(low) / 16
    xlim = plot.limits("xlim", (low - room, high + room))
    far = 10 * (abs(xlim[1] - xlim[0]) + high - low) or 1.0
    edges = np.concatenate([[low - far], knots, [high + far]])
    levels = numbers(call(as_function(x), (edges[1:] + edges[:-1]) / 2))
    if not plot.flag("add"):
        plot.open_window(xlim, plot.limits("ylim", levels))
        draw_axes(plot)
        draw_titles(plot, main=deparse(attr(x, "call")) if attr(x, "call") else None)
    draw.segments(
        canvas, canvas.place(edges[:-1], levels), canvas.place(edges[1:], levels), plot.style
    )
    if plot.flag("do.points", len(knots) < 1000):
        draw.marks(canvas, canvas.place(knots, numbers(call(as_function(x), knots))), plot.style)
    if plot.flag("verticals"):
        draw.segments(
            canvas, canvas.place(knots, levels[:-1]), canvas.place(knots, levels[1:]), plot.style
        )


@plot_builtin(
    'plot.ecdf(x, ..., ylab = "Fn(x)", verticals = FALSE, col.01line = "gray70", pch = 19)'
)
def plot_ecdf(plot: PlotCall, x: Value) -> None:
    """Draw an empirical distribution function.

    > plot(ecdf(lh))
    """
    steps = x if isinstance(x, Function) else call("ecdf", x)
    call("plot.stepfun", steps, plot.dots.with_defaults(_chosen(plot, "ylab", "verticals", "pch")))
    call("abline", h=[0.0, 1.0], col=plot.value("col.01line"), lty=2)


@plot_builtin("lines.stepfun(x, ...)")
def lines_step_function(plot: PlotCall, x: Value) -> None:
    """Add a step function to the plot."""
    call("plot", x, plot.dots, add=True)
