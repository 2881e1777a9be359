"""`coplot`: a scatter plot for each range or level of one or two other variables."""

import math
from dataclasses import dataclass

import numpy as np

from rlike.graphics import draw, margins
from rlike.graphics.canvas import Canvas, Limits
from rlike.graphics.display import Region
from rlike.graphics.margins import BOTTOM, LEFT, RIGHT, TOP, Margin
from rlike.runtime import Bools, Dots, Floats, as_function, builtin, call
from rlike.syntax import deparse
from rlike.values import (
    Call,
    Promise,
    RError,
    Value,
    attr,
    box,
    double,
    inherits,
    is_list,
    is_matrix,
    length,
    make_call,
    type_of,
    with_attrs,
)
from rlike_builtins.graphics.annotation import default_axis, named_axis
from rlike_builtins.graphics.calling import (
    PlotCall,
    divided_page,
    finite_range,
    numbers,
    plot_builtin,
)
from rlike_builtins.graphics.coordinates import Variables, grid_of, variables
from rlike_builtins.graphics.labels import labels_of

# The share of the page's side that the bars of a given variable take, and the gap before them.
_BARS, _GAP = 0.24, 0.02


@builtin("co.intervals(x, number = 6, overlap = 0.5)")
def overlapping_intervals(x: Floats, number: int, overlap: float) -> Floats:
    """Ranges that hold equally many values, each sharing a fraction with the next.

    > co.intervals(1:9, 2, 0.2)[2, ]
    [1] 4.5 9.5
    """
    values = np.sort(x[np.isfinite(x)])
    if not len(values) or not 1 <= number <= 1000 or not overlap < 1:
        raise RError("invalid 'x', 'number' or 'overlap'")
    size = len(values) / (number * (1 - overlap) + overlap)
    starts = np.arange(number) * (1 - overlap) * size
    ranks = np.round(np.column_stack([starts + 1, starts + size])).astype(int)
    ends = np.unique(values[np.clip(ranks - 1, 0, len(values) - 1)], axis=0)
    gaps = np.diff(np.unique(values))
    return ends + (gaps.min() if len(gaps) else 0) * np.array([-0.5, 0.5])


@dataclass(frozen=True)
class _Given:
    """A conditioning variable, with the range of its values in each row of `intervals`."""

    label: str
    values: Floats
    intervals: Floats
    levels: Value = None

    def holds(self, index: int) -> Bools:
        low, high = self.intervals[index]
        return (self.values >= low) & (self.values <= high)


def _given(plot: PlotCall, term: Promise, index: int) -> _Given:
    value, label = term.force(), f"Given : {deparse(term.expr)}"
    if inherits(value, "factor") or type_of(value) == "character":
        factor = call("as.factor", value)
        codes = np.arange(1.0, length(attr(factor, "levels")) + 1)
        return _Given(label, numbers(factor), codes[:, None] + (-0.5, 0.5), attr(factor, "levels"))
    chosen = plot.value("given.values")
    chosen = (
        box(chosen).data[index % length(chosen)] if is_list(chosen) and length(chosen) else chosen
    )
    if chosen is None:
        number, overlap = (np.resize(plot.numbers(n), 2)[index] for n in ("number", "overlap"))
        intervals = overlapping_intervals(numbers(value), int(np.nan_to_num(number)), overlap)
    else:
        intervals = grid_of(chosen) if is_matrix(chosen) else numbers(chosen)[:, None] + (-0.5, 0.5)
    if intervals.shape[1] != 2 or not len(intervals):
        raise RError("invalid 'given.values'")
    return _Given(label, numbers(value), intervals)


def _open(canvas: Canvas, area: Region, xlim: Limits, ylim: Limits) -> None:
    canvas.set("fig", *np.clip(area, 0, 1).tolist())
    canvas.set("new", canvas.has_plot)
    canvas.new_plot()
    canvas.set_window(xlim, ylim, canvas.style())
    margins.draw_box(canvas, canvas.style())


def _draw_bars(canvas: Canvas, given: _Given, area: Region, side: int) -> None:
    """The intervals as staggered bars, above the panels or to their right."""
    order = slice(None, None, 1 if side == TOP else -1)
    count, style = len(given.intervals), canvas.style()
    xlim, ylim = [finite_range(given.intervals), (0.5, count + 0.5)][order]
    _open(canvas, area, xlim, ylim)
    rows = np.arange(1.0, count + 1)
    corners = [
        canvas.place(*(ends, rows + half)[order])
        for ends, half in zip(given.intervals.T, (-0.3, 0.3))
    ]
    draw.rectangles(canvas, corners[0], corners[1], style.but(col="gray80"))
    if given.levels is None:
        default_axis(canvas, side, style)
    else:
        named_axis(canvas, side, rows, labels_of(given.levels), style)
    margin = Margin(canvas, side)
    margin.write(given.label, (margin.along(0.5), 2.5), (style.font(), "#000000"))


def _draw_panel(plot: PlotCall, x: Floats, y: Floats, chosen: Bools, others: Dots) -> None:
    call("grid", lty="solid")
    looks = {
        name: call("[", call("rep_len", plot.value(name), len(x)), chosen)
        for name in ("col", "pch")
    }
    if chosen.any():
        panel = as_function(plot.value("panel"))
        call(panel, double(x[chosen]), double(y[chosen]), Dots.of(looks), others)


def _shape(plot: PlotCall, givens: list[_Given]) -> tuple[int, int]:
    count = len(givens[0].intervals)
    if len(givens) == 2:
        return len(givens[1].intervals), count
    rows = plot.count("rows", math.ceil(count / plot.count("columns", math.ceil(count**0.5))))
    columns = plot.count("columns", math.ceil(count / rows))
    if rows * columns < count:
        raise RError("rows * columns too small")
    return rows, columns


def _variables(plot: PlotCall, formula: Call, data: Value) -> tuple[Promise, Variables]:
    """The response of `y ~ x | a * b`, and the formula's variables with `x` as the first term."""
    right = formula.args[-1]
    if len(formula.args) == 2 and isinstance(right, Call) and right.head == "|":
        joined = make_call("~", formula.args[0], make_call("+", *right.args))
        home = {".Environment": attr(formula, ".Environment")}
        found = variables(with_attrs(joined, **home), data, plot.dots)
        if found.response is not None and len(found.terms) in (2, 3):
            return found.response, found
    raise RError("invalid conditioning formula")


def _draw_panels(
    plot: PlotCall, area: Region, points: tuple[Floats, Floats], givens: list[_Given], others: Dots
) -> None:
    (rows, columns), (x, y), canvas = _shape(plot, givens), points, plot.canvas
    for index in range(math.prod(len(given.intervals) for given in givens)):
        row, column = divmod(index, columns)
        cell = Region(column / columns, (column + 1) / columns, row / rows, (row + 1) / rows)
        _open(canvas, area.part(cell), plot.limits("xlim", x), plot.limits("ylim", y))
        if len(givens) == 1:
            _draw_panel(plot, x, y, givens[0].holds(index), others)
        else:
            _draw_panel(plot, x, y, givens[0].holds(column) & givens[1].holds(row), others)
        for side in [BOTTOM] * (row == 0) + [LEFT] * (column == 0):
            default_axis(canvas, side, canvas.style())


@plot_builtin(
    """coplot(formula, data = NULL, given.values, panel = points, rows, columns,
    show.given = TRUE, col = par("fg"), pch = par("pch"), xlab, ylab, number = 6, overlap = 0.5,
    xlim, ylim, ...)"""
)
def conditioning_plot(plot: PlotCall, formula: Call, data: Value) -> None:
    """Plot `y ~ x | a` or `y ~ x | a * b`. The panels run from the lower left.

    > coplot(mpg ~ wt | factor(cyl), data = mtcars, panel = panel.smooth, rows = 1)
    """
    up, found = _variables(plot, formula, data)
    across, shown = found.terms[0], plot.flag("show.given")
    givens = [_given(plot, term, index) for index, term in enumerate(found.terms[1:])]
    area = Region(0, 1 - _BARS * shown * (len(givens) - 1), 0, 1 - _BARS * shown)
    above = area._replace(bottom=area.top + _GAP, top=1)
    beside = area._replace(left=area.right + _GAP, right=1)
    with divided_page(1, 1, cex=(0.75,), mar=(0.3,) * 4, oma=(4.5, 4.5, 4, 4)):
        plot.canvas.new_plot()
        points = numbers(across.force()), numbers(up.force())
        _draw_panels(plot, area, points, givens, found.others)
        for given, place, side in zip(givens * shown, (above, beside), (TOP, RIGHT)):
            _draw_bars(plot.canvas, given, place, side)
        titles = ("xlab", across, BOTTOM, area.right), ("ylab", up, LEFT, area.top)
        for role, term, side, reach in titles:
            text = call("[", plot.value(role), 1) if plot.given(role) else deparse(term.expr)
            call("mtext", text, side=side, line=2.8, outer=True, at=reach / 2)
