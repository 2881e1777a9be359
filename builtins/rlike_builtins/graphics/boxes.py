"""Box plots and strip charts: one sample beside another."""

from collections.abc import Sequence
from typing import Literal

import numpy as np

from rlike.graphics import draw, margins
from rlike.graphics.canvas import Limits
from rlike.graphics.charts.boxes import BoxPainter, BoxSummary, summarise
from rlike.graphics.margins import BOTTOM, LEFT
from rlike.graphics.plotmath import Label
from rlike.runtime import Dots, Floats, call, generic, session
from rlike.syntax import deparse
from rlike.values import (
    Call,
    RError,
    Value,
    box,
    character,
    double,
    field,
    fields,
    is_list,
    is_matrix,
    matrix,
    names_of,
    r_list,
    type_of,
)
from rlike_builtins.graphics.annotation import default_axis, draw_titles, named_axis
from rlike_builtins.graphics.calling import PlotCall, finite_range, numbers, plot_builtin
from rlike_builtins.graphics.coordinates import Variables, columns_of, groups_of, variables
from rlike_builtins.graphics.labels import labels_of


@generic("boxplot(x, ...)")
def boxplot() -> None:
    """Draw box-and-whisker plots of vectors, of a list, or of `y ~ group`.

    > boxplot(AirPassengers ~ cycle(AirPassengers), xlab = "Month")
    """


def _samples(x: Value, others: Sequence[Value]) -> tuple[list[Value], list[str] | None]:
    if is_list(x):
        return list(box(x).data), names_of(x)
    if is_matrix(x) and not others:
        columns, names = columns_of(x)
        return [double(column) for column in columns], names
    return [x, *others], None


@plot_builtin(
    """boxplot.default(x, ..., range = 1.5, width = NULL, varwidth = FALSE, notch = FALSE,
    outline = TRUE, names, plot = TRUE, border = par("fg"), col = "lightgray", log = "",
    pars = NULL, ann = !add, horizontal = FALSE, add = FALSE, at = NULL)""",
    visible=None,
)
def boxplot_default(plot: PlotCall, x: Value, reach: float) -> Value:
    """Box plots of vectors, of the elements of a list or of the columns of a matrix."""
    samples, names = _samples(x, plot.dots.unnamed())
    if not samples:
        raise RError("invalid first argument")
    if any(type_of(sample) == "character" for sample in samples):
        raise RError("non-numeric argument to binary operator")
    summaries = [summarise(numbers(sample), reach) for sample in samples]
    usual = [str(i + 1) for i in range(len(samples))]
    outliers = [_outliers(sample, summary) for sample, summary in zip(samples, summaries)]
    result = r_list(
        {
            "stats": matrix(np.column_stack([s.stats for s in summaries])),
            "n": double([s.count for s in summaries]),
            "conf": matrix(np.column_stack([s.notch for s in summaries])),
            "out": call("c", double([]), *outliers),
            "group": double([i for i, s in enumerate(summaries, 1) for _ in s.outliers]),
            "names": plot.value("names") if plot.given("names") else character(names or usual),
        }
    )
    if plot.flag("plot"):
        passed = plot.passed("x", "range", "names", "plot", "pars")
        named = {name: arg for name, arg in zip(passed.names, passed.args) if name}
        looks = Dots.of({"col": "lightgray", **fields(plot.value("pars")), **named})
        call("bxp", result, looks)
    session().visible = not plot.flag("plot")
    return result


def _outliers(sample: Value, summary: BoxSummary) -> Value:
    names = None if is_list(sample) else names_of(sample)
    return double(
        summary.outliers, names=names and [names[i] for i in summary.outlier_positions] or None
    )


def _grouped_labels(found: Variables, swapped: bool) -> dict[str, str]:
    assert found.response is not None
    labels = " : ".join(deparse(term.expr) for term in found.terms), deparse(found.response.expr)
    return dict(zip(("ylab", "xlab") if swapped else ("xlab", "ylab"), labels))


@plot_builtin(
    'boxplot.formula(formula, data = NULL, ..., drop = FALSE, sep = ".", horizontal = FALSE)',
    visible=None,
)
def boxplot_formula(plot: PlotCall, formula: Call, data: Value, drop: bool, sep: str) -> Value:
    """Box plots of a variable in each group."""
    found = variables(formula, data, plot.dots)
    groups, horizontal = groups_of(found, drop, sep), plot.flag("horizontal")
    others = found.others.with_defaults(_grouped_labels(found, horizontal))
    return call("boxplot.default", groups, others, horizontal=horizontal)


def _summaries(z: Value) -> list[BoxSummary]:
    stats, counts, notches, outliers, groups = (
        numbers(field(z, name)) for name in ("stats", "n", "conf", "out", "group")
    )
    if not len(stats) or len(stats) % 5 or len(outliers) != len(groups):
        raise RError("invalid first argument")
    boxes = len(stats) // 5
    counts, notches = np.resize(np.nan_to_num(counts), boxes), np.resize(notches, (boxes, 2))
    return [
        BoxSummary(five, int(counts[i]), notches[i], outliers[groups == i + 1])
        for i, five in enumerate(stats.reshape(-1, 5))
    ]


def _positions(plot: PlotCall, count: int) -> Floats:
    at = plot.numbers("at")
    if len(at) not in (0, count):
        raise RError(f"'at' must have same length as 'z$n', i.e. {count}")
    return at if len(at) else np.arange(1.0, count + 1)


def _widths(plot: PlotCall, summaries: list[BoxSummary], at: Floats) -> Floats:
    spacing = np.diff(np.sort(at)).min() if len(at) > 1 else 1.0
    scale = np.resize(plot.style.by_default(boxwex=0.8 * spacing).numbers("boxwex"), len(at))
    shares = plot.numbers("width")
    if not len(shares) and plot.flag("varwidth"):
        shares = np.sqrt([summary.count for summary in summaries])
    if not len(shares):
        return scale * (0.5 if len(at) == 1 else 1.0)
    if len(shares) != len(at):
        raise RError("invalid boxplot widths")
    return scale * shares / shares.max()


def _frame_groups(plot: PlotCall, at: Floats, names: list[Label | None], sideways: bool) -> None:
    style = plot.style.for_frame()
    if plot.flag("axes", True):
        if names:
            named_axis(plot.canvas, LEFT if sideways else BOTTOM, at, names, style)
        default_axis(plot.canvas, BOTTOM if sideways else LEFT, style)
    draw_titles(plot)
    if plot.flag("frame.plot", plot.flag("axes", True)):
        margins.draw_box(plot.canvas, style)


@plot_builtin(
    """bxp(z, notch = FALSE, width = NULL, varwidth = FALSE, outline = TRUE, border = par("fg"),
    frame.plot, horizontal = FALSE, add = FALSE, at = NULL, show.names = NULL, ...)"""
)
def draw_boxes(plot: PlotCall, z: Value, notch: bool) -> Floats:
    """Draw box plots from the summaries that `boxplot` gives."""
    summaries, horizontal = _summaries(z), plot.flag("horizontal")
    at, outline = _positions(plot, len(summaries)), plot.flag("outline")
    if not plot.flag("add"):
        shown = [s.stats for s in summaries] + [s.outliers for s in summaries if outline]
        shown += [s.notch for s in summaries if notch]
        across = plot.limits("xlim", (at.min() - 0.5, at.max() + 0.5))
        values = plot.limits("ylim", np.concatenate(shown))
        plot.open_window(*((values, across) if horizontal else (across, values)))
    painter = BoxPainter(plot.canvas, plot.style, horizontal, notch, outline)
    for index, (summary, width) in enumerate(zip(summaries, _widths(plot, summaries, at))):
        painter.draw(index, summary, at[index], width)
    names = labels_of(field(z, "names")) if plot.flag("show.names", len(at) > 1) else []
    if names and len(names) != len(at):
        raise RError(f"'at' and 'labels' lengths differ, {len(at)} != {len(names)}")
    _frame_groups(plot, at, names, horizontal)
    return at


@generic("stripchart(x, ...)")
def stripchart() -> None:
    """Draw each sample's values along a line; `method` is "overplot", "jitter" or "stack".

    > stripchart(lh, method = "stack", pch = 19)
    """


@plot_builtin("stripchart.formula(x, data = NULL, ...)")
def stripchart_formula(plot: PlotCall, formula: Call, data: Value) -> None:
    """A strip chart of a variable in each group."""
    found = variables(formula, data, plot.dots)
    groups = groups_of(found)
    assert found.response is not None
    others = found.others.with_defaults({"dlab": deparse(found.response.expr)})
    call("stripchart.default", groups, others)


def _stack_heights(values: Floats) -> Floats:
    """How many equal values come before each one."""
    order = np.argsort(values, kind="stable")
    ordered = values[order]
    heights = np.empty(len(values))
    heights[order] = np.arange(len(values)) - np.searchsorted(ordered, ordered)
    return heights


def _strip_limits(method: str, count: int, jitter: float) -> Limits:
    if method == "jitter":
        return 1 - 2 * jitter, count + 2 * jitter
    return (1, count + 0.5) if method == "stack" and count > 1 else (1, count)


@plot_builtin(
    """stripchart.default(x, method = "overplot", jitter = 0.1, offset = 1/3, vertical = FALSE,
    group.names, add = FALSE, at = NULL, xlim = NULL, ylim = NULL, ylab = NULL, xlab = NULL,
    dlab = "", glab = "", log = "", pch = 0, col = par("fg"), cex = par("cex"), axes = TRUE,
    frame.plot = axes, ...)"""
)
def stripchart_default(
    plot: PlotCall,
    x: Value,
    method: Literal["overplot", "jitter", "stack"],
    jitter: float,
    offset: float,
    vertical: bool,
) -> None:
    """A strip chart of a vector, or of the elements of a list."""
    given, names = _samples(x if is_list(x) else r_list([x]), ())
    samples, canvas = [numbers(sample) for sample in given], plot.canvas
    at = _positions(plot, len(samples))
    if not plot.flag("add"):
        values = finite_range(np.concatenate([np.empty(0), *samples]))
        strips = _strip_limits(method, len(samples), jitter)
        xlim, ylim = (strips, values) if vertical else (values, strips)
        plot.open_window(plot.limits("xlim", xlim), plot.limits("ylim", ylim))
        labels = labels_of(plot.value("group.names") or (character(names) if names else double(at)))
        _frame_groups(
            plot, at, labels[: len(at)] * (len(at) > 1 and len(labels) >= len(at)), not vertical
        )
        for role, name in zip(("ylab", "xlab") if vertical else ("xlab", "ylab"), ("dlab", "glab")):
            if plot.value(role) is None:
                margins.draw_title(canvas, role, plot.label(name) or "", plot.style.for_frame())
    step = offset * plot.style.numbers("cex")[0] * canvas.par.query("cxy")[0 if vertical else 1]
    for index, sample in enumerate(samples):
        across = np.full(len(sample), at[index])
        if method == "jitter":
            across += numbers(call("runif", len(sample), -jitter, jitter))
        elif method == "stack":
            across += step * _stack_heights(sample)
        places = canvas.place(*((across, sample) if vertical else (sample, across)))
        draw.marks(canvas, places, plot.style.by_default(pch=0).nth(index))
