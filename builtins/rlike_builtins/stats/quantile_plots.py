"""Quantile plots."""

import numpy as np

from rlike.runtime import Floats, as_function, builtin, call
from rlike.values import (
    NA_REAL,
    RError,
    Value,
    check_length,
    length,
    r_list,
)
from rlike_builtins.graphics.calling import PlotCall, numbers, plot_builtin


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
