"""Histograms."""

import numpy as np

from rlike.graphics import calendar, draw
from rlike.graphics.charts import histogram
from rlike.runtime import Dots, Floats, call, generic, match_arg, session
from rlike.values import (
    Function,
    Promise,
    RError,
    Value,
    as_strings,
    double,
    field,
    inherits,
    integer,
    is_numeric,
    is_true,
    length,
    r_list,
    type_of,
    warning,
)
from rlike_builtins.base.pretty import whole_if_possible
from rlike_builtins.graphics.annotation import draw_axes, draw_titles
from rlike_builtins.graphics.calling import PlotCall, finite_range, numbers, plot_builtin
from rlike_builtins.graphics.labels import labels_of

_RULES = {
    "sturges": histogram.sturges,
    "freedman-diaconis": histogram.freedman_diaconis,
    "fd": histogram.freedman_diaconis,
    "scott": histogram.scott,
}


@generic("hist(x, ...)")
def hist() -> None:
    """Draw a histogram, and give its breaks and counts.

    `breaks` is a number of classes, the break points, or "Sturges", "Scott" or "FD".
    With `freq = FALSE` the bars have total area 1.

    > hist(lh, breaks = 4)$counts
    [1]  3 11 16 11  7
    """


def _breaks(x: Floats, rule: Value) -> Value:
    if type_of(rule) == "character" and length(rule):
        name = match_arg(as_strings(rule)[0].lower(), list(_RULES))
        rule = _RULES[name](x) if len(x) else 0
    elif isinstance(rule, Function):
        rule = call(rule, x)
    if not is_numeric(rule) or not length(rule):
        raise RError("invalid number of 'breaks'")
    given = numbers(rule)
    if len(given) == 1:
        return whole_if_possible(histogram.round_breaks(x, given[0]))
    given = np.sort(given[~np.isnan(given)])
    if len(given) < 2:
        raise RError("invalid number of 'breaks'")
    return integer(given) if type_of(rule) == "integer" else double(given)


def _frequencies_wanted(plot: PlotCall, equidistant: bool) -> bool:
    if plot.value("freq") is None:
        return not plot.flag("probability") if plot.given("probability") else equidistant
    if plot.given("probability") and plot.flag("probability") == plot.flag("freq"):
        raise RError("'probability' is an alias for '!freq', however they differ.")
    return plot.flag("freq")


@plot_builtin(
    """hist.default(x, breaks = "Sturges", freq = NULL, probability = !freq,
    include.lowest = TRUE, right = TRUE, fuzz = 1e-7, density = NULL, angle = 45,
    col = "lightgray", border = NULL, main, xlim = NULL, ylim = NULL, xlab, ylab, axes = TRUE,
    plot = TRUE, labels = FALSE, nclass = NULL, warn.unused = TRUE, ...)""",
    visible=None,
    refuses="fuzz",
)
def hist_default(plot: PlotCall, x: Value, rule: Value) -> Value:
    """The histogram of a numeric vector."""
    if not is_numeric(x):
        raise RError("'x' must be numeric")
    values = numbers(x)
    values = values[np.isfinite(values)]
    if not plot.given("breaks") and plot.value("nclass") is not None:
        rule = plot.value("nclass")
    breaks = _breaks(values, rule)
    edges = numbers(breaks)
    counts = histogram.bin_counts(values, edges, plot.flag("right"), plot.flag("include.lowest"))
    widths = np.diff(edges)
    equidistant = bool(np.ptp(widths) < 1e-7 * np.ptp(edges))
    parts = {"breaks": breaks, "counts": counts, "density": counts / (len(values) * widths)}
    result = r_list(
        {
            **parts,
            "mids": (edges[1:] + edges[:-1]) / 2,
            "xname": plot.ctx.label("x"),
            "equidist": equidistant,
        },
        cls="histogram",
    )
    if plot.flag("plot"):
        counting = ("x", "breaks", "freq", "probability", "include.lowest", "right", "nclass")
        looks: Dots = plot.passed(*counting, "plot", "warn.unused")
        call("plot.histogram", result, looks, freq=_frequencies_wanted(plot, equidistant))
    session().visible = not plot.flag("plot")
    return result


@plot_builtin(
    """plot.histogram(x, freq = x$equidist, density = NULL, angle = 45, col = "lightgray",
    border = NULL, lty = NULL, main, sub = NULL, xlab, ylab, xlim = NULL, ylim = NULL,
    axes = TRUE, labels = FALSE, add = FALSE, ann = TRUE, ...)"""
)
def plot_histogram(plot: PlotCall, x: Value, freq: bool) -> None:
    """Draw a histogram that `hist` has computed."""
    canvas, edges = plot.canvas, numbers(field(x, "breaks"))
    heights = numbers(field(x, "counts" if freq else "density"))
    if len(heights) != len(edges) - 1:
        raise RError("'x' is wrongly structured")
    if freq and not is_true(field(x, "equidist")):
        warning("the AREAS in the plot are wrong -- rather use 'freq = FALSE'")
    if not plot.flag("add"):
        span = finite_range(np.append(heights, 0))
        plot.open_window(plot.limits("xlim", edges), plot.limits("ylim", span))
        name = "".join(as_strings(field(x, "xname")))
        titles = {"main": f"Histogram of {name}", "xlab": name}
        titles["ylab"] = "Frequency" if freq else "Density"
        draw_titles(plot, **{role: text for role, text in titles.items() if not plot.given(role)})
        draw_axes(plot, framed=False)
    style = plot.style if plot.given("col") else plot.style.but(col="lightgray")
    draw.rectangles(canvas, canvas.place(edges[:-1], 0), canvas.place(edges[1:], heights), style)
    labels = plot.value("labels")
    if type_of(labels) == "character" or plot.flag("labels"):
        texts = labels_of(labels if type_of(labels) == "character" else double(heights.round(3)))
        tops = canvas.place((edges[1:] + edges[:-1]) / 2, heights)
        draw.labels(canvas, tops, texts, canvas.style(), (0.5, -0.5))


def _period_breaks(moments: Floats, period: str, unit: float) -> Floats:
    """The ends of the calendar periods that hold some moments, counted in `unit` seconds."""
    step, (first, last) = calendar.step_named(period), finite_range(moments * unit)
    starts = calendar.every(step, first - 1.1 * step, last + 1.1 * step) / unit
    # A bin is closed on the right, so it ends just before the next period.
    ends = starts[np.searchsorted(starts, np.nanmin(moments), "right") - 1 :] - 1
    return ends[: np.searchsorted(ends, np.nanmax(moments)) + 1]


@plot_builtin(
    'hist.Date(x, breaks, ..., plot = TRUE, freq = FALSE, format = "%Y-%m-%d")',
    visible=None,
    aliases="hist.POSIXt",
)
def hist_dates(plot: PlotCall, x: Value, rule: Value) -> Value:
    """The histogram of dates or times, with `breaks` such as "weeks", "months" or "years"."""
    moments, label, is_date = numbers(x), plot.ctx.label("x"), inherits(x, "Date")
    if isinstance(rule, str):
        rule = double(_period_breaks(moments, rule, calendar.DAY if is_date else 1.0))
    named = Promise.of(double(moments), plot.ctx.expr("x"))
    shown = {"plot": plot.flag("plot"), "freq": plot.flag("freq"), "xlab": label, "xaxt": "n"}
    result = call("hist.default", named, numbers(rule), plot.dots.with_defaults(shown))
    if plot.flag("plot") and plot.flag("axes", True):
        at = double(
            numbers(field(result, "breaks")), cls="Date" if is_date else ["POSIXct", "POSIXt"]
        )
        call("axis.Date", 1, at=at, format=plot.value("format"))
    session().visible = not plot.flag("plot")
    return result


@plot_builtin("lines.histogram(x, ...)")
def lines_histogram(plot: PlotCall, x: Value) -> None:
    """Add a histogram to the plot."""
    call("plot.histogram", x, plot.dots, add=True)
