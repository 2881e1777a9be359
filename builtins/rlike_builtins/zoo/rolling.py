"""Functions of a moving window."""

from collections.abc import Callable
from dataclasses import replace
from typing import Literal

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from rlike.runtime import Context, Dots, Floats, Ints, builtin, call, call_function, invalid
from rlike.values import (
    Function,
    RError,
    Value,
    Vector,
    as_float,
    as_floats,
    as_int,
    as_ints,
    box,
    coerce,
    double,
    is_list,
    is_matrix,
)
from rlike_builtins.zoo.gaps import fill_gaps
from rlike_builtins.zoo.merging import gathered, stacked
from rlike_builtins.zoo.ordered import Ordered, pick

Alignment = Literal["center", "left", "right"]
PROVIDES = "rollmean rollsum rollmax rollmedian rollmeanr rollsumr rollmaxr rollmedianr"
_SUMMARIES: dict[str, Callable[..., Floats]] = {
    "mean": np.mean,
    "sum": np.sum,
    "max": np.max,
    "median": np.median,
}


def _offsets(width: int, align: str) -> Ints:
    if width < 1:
        raise invalid("width")
    last = {"center": width // 2, "left": width - 1, "right": 0}[align]
    return np.arange(last - width + 1, last + 1)


def _placed(original: Ordered, results: Ordered, rows: Ints, fill: Value) -> Ordered:
    """The results at `rows` alone, or with `fill` at all the original times."""
    if fill is None:
        return results
    places = np.full(len(original), -1)
    places[rows] = np.arange(len(rows))
    return fill_gaps(replace(original, data=pick(results.data, places)), fill, places < 0)


def rolling_summary(
    ctx: Context, x: Value, width: int, fill: Value, align: Alignment, dots: Dots
) -> Value:
    """The mean, sum, maximum or median of each k consecutive values.

    The result is shorter than the series, unless `fill` gives a value for the ends. `align` says
    where in its window each result is placed; the names that end in r place it on the right.
    With `na.rm = TRUE`, a window that has missing values is summarised without them.

    > rollmean(c(1, 4, 1, 7), 3, fill = NA)
    [1] NA  2  4 NA
    """
    name = ctx.builtin.name.removeprefix("roll").removesuffix("r")
    ordered, offsets = Ordered.of(x), _offsets(width, align)
    rows = np.arange(-offsets[0], len(ordered) - offsets[-1])

    def summarise(column: Vector) -> Vector:
        if len(rows) == 0:
            return double([])
        if column.kind == "character":
            raise RError("non-numeric argument to binary operator")
        windows = sliding_window_view(as_floats(column), width)
        values = _SUMMARIES[name](windows, axis=1)
        for row in np.flatnonzero(np.isnan(values)) if len(dots) else ():
            values[row] = as_float(call(name, windows[row], dots))
        return (
            coerce(double(values), "integer")
            if column.kind == "integer" and name in ("sum", "max")
            else double(values)
        )

    results = ordered.rows(rows).with_columns([summarise(column) for column in ordered.columns()])
    return _placed(ordered, results, rows, fill).like(x)


for _name in PROVIDES.split():
    _ALIGN = "'right'" if _name.endswith("r") else "c('center', 'left', 'right')"
    builtin(
        f"{_name}(x, k, fill = if (na.pad) NA, na.pad = FALSE, align = {_ALIGN}, ...)",
        ignores="na.pad",
    )(rolling_summary)


def _windows(count: int, width: Value, by: int, least: int | None, align: str) -> dict[int, Ints]:
    """The rows that each result is made from. `least` of them suffice, if it is given."""
    if is_list(width):
        shapes = [as_ints(offsets) for offsets in box(width).data]
    else:
        shapes = [_offsets(size, align) for size in as_ints(width).tolist()]
    if not shapes or by < 1:
        raise invalid("by" if shapes else "width")
    first = max(-int(shapes[0].min(initial=0)), 0) if least is None else 0
    windows = {}
    for row in range(first, count, by) if len(shapes) == 1 else range(count):
        rows = row + shapes[row % len(shapes)]
        inside = rows[(rows >= 0) & (rows < count)]
        if len(rows) and len(inside) >= (len(rows) if least is None else least):
            windows[row] = inside
    return windows


@builtin(
    "rollapply(data, width, FUN, ..., by = 1, by.column = TRUE, fill = if (na.pad) NA, "
    "na.pad = FALSE, partial = FALSE, align = c('center', 'left', 'right'), coredata = TRUE)",
    ignores="na.pad",
)
def rollapply(
    ctx: Context,
    x: Value,
    width: Value,
    fun: Function,
    dots: Dots,
    by: int,
    by_column: bool,
    fill: Value,
    partial: Value,
    align: Alignment,
    plain: bool,
) -> Value:
    """Apply a function to each window of `width` values, moving on `by` at a time.

    `width` may also give a width for each time, or be a list of offsets. `partial = TRUE` accepts
    the shorter windows at the ends, and `by.column = FALSE` passes all the columns at once.

    > rollapply(1:6, 3, sum, by = 3)
    [1]  6 15
    """
    ordered = Ordered.of(x)
    least = None if partial is False else as_int(partial)
    windows = _windows(len(ordered), width, by, least, align)

    def results_for(values: Vector) -> Vector:
        whole = replace(ordered, data=values)
        parts = (
            pick(values, rows) if plain else whole.rows(rows).value() for rows in windows.values()
        )
        return stacked(
            [call_function(fun, [part, *dots.args], [None, *dots.names], ctx.env) for part in parts]
        )

    rows = np.array(list(windows), np.int64)
    frame = ordered.rows(rows)
    if by_column and is_matrix(ordered.data):
        results = gathered(frame, [results_for(column) for column in ordered.columns()])
    else:
        results = replace(frame, data=results_for(ordered.data))
    return _placed(ordered, results, rows, fill).like(x)


@builtin("rollapplyr(..., align = 'right')")
def rollapply_right(arguments: Dots, align: Value) -> Value:
    """`rollapply` with each result placed at the end of its window."""
    return call("zoo::rollapply", arguments, align=align)
