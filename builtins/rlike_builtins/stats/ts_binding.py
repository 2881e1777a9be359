"""Series brought onto common times: binding, and arithmetic between series."""

from collections.abc import Sequence

import numpy as np

from rlike.runtime import Context, Dots, builtin, call, not_implemented
from rlike.syntax import deparse_lines
from rlike.values import (
    MISSING,
    TS_EPS,
    Missing,
    RError,
    Value,
    Vector,
    binary,
    box,
    coerce,
    common_kind,
    inherits,
    is_matrix,
    r_list,
    unary,
    warning,
    with_attrs,
)
from rlike_builtins.stats.ts_values import (
    Times,
    column_count,
    column_names,
    row_count,
    series,
    take_rows,
    to_series,
    tsp_of,
)


def common_times(values: Sequence[Value], union: bool) -> Times | None:
    """The span that covers all the series, or that they all cover; None if they do not meet."""
    spans = [times for times in map(tsp_of, values) if times]
    if not spans:
        raise RError("no time series supplied")
    starts, ends, frequencies = zip(*spans)
    frequency = frequencies[0]
    if max(frequencies) - min(frequencies) > 2 * TS_EPS:
        raise RError("not all series have the same frequency")
    offsets = [(start - starts[0]) * frequency for start in starts]
    if np.pi * max(abs(offset - round(offset)) for offset in offsets) > TS_EPS:
        raise RError("not all series have the same phase")
    start, end = (min(starts), max(ends)) if union else (max(starts), min(ends))
    if (start - end) * frequency > TS_EPS:
        warning("non-intersecting series")
        return None
    return Times.starting(start, round((end - start) * frequency) + 1, frequency)


def on_times(value: Value, times: Times) -> Vector:
    """The values at those times, NA where there are none. Plain values must fit or be single."""
    own = tsp_of(value)
    if own is not None:
        first = round((times.start - own.start) * times.frequency)
        vector = box(value)
        if first == 0 and own.size == times.size and not is_matrix(vector):
            return Vector(vector.kind, vector.data)
        return with_attrs(take_rows(vector, first + np.arange(times.size)), names=None)
    vector = to_series(value)
    if row_count(vector) not in (1, times.size):
        raise RError("non-time series not of the correct length")
    return with_attrs(take_rows(vector, np.arange(times.size) % row_count(vector)), names=None)


def _labels(value: Value, name: str) -> list[str]:
    count = column_count(value)
    if count == 1:
        return [name]
    return [f"{name}.{label}" for label in column_names(value) or range(1, count + 1)]


def bind_series(values: Sequence[Value], names: Sequence[str], union: bool, frame: bool) -> Value:
    """Series side by side, as a multiple series or as a data frame."""
    given = [(name, value) for name, value in zip(names, values) if value is not None]
    if len(given) < 2:
        only = given[0][1] if given else None
        return call("as.data.frame", only) if frame and given else only
    times = common_times([value for _, value in given], union)
    if times is None:
        return None
    parts = [on_times(value, times) for _, value in given]
    if frame:
        columns = [with_attrs(series(part, times), cls="ts") for part in parts]
        return call("as.data.frame", r_list(columns, names=[name for name, _ in given]))
    kind = common_kind(part.kind for part in parts)
    labels = [label for (name, _), part in zip(given, parts) for label in _labels(part, name)]
    table = Vector(kind, np.concatenate([coerce(part, kind).data for part in parts]))
    return series(with_attrs(table, dim=[times.size, len(labels)]), times, labels)


def argument_labels(arguments: Dots) -> list[str]:
    """Each argument's name, or else the first line of its expression."""
    return [name or deparse_lines(expr)[0] for name, expr in zip(arguments.names, arguments.exprs)]


@builtin("cbind.ts(..., deparse.level = 1)")
def cbind(arguments: Dots, level: int) -> Value:
    """Series side by side, over all the times that any of them covers."""
    if level != 1:
        raise not_implemented("argument 'deparse.level != 1'")
    return ts_union(arguments, False)


@builtin("ts.union(..., dframe = FALSE)")
def ts_union(arguments: Dots, frame: bool) -> Value:
    """Series of one frequency side by side, over all the times that any of them covers.

    > x <- ts(1:2, start = 2020, frequency = 4)
    > ts.union(x, before = lag(x, -1))
             x before
    2020 Q1  1     NA
    2020 Q2  2      1
    2020 Q3 NA      2
    """
    return bind_series(arguments.values, argument_labels(arguments), True, frame)


@builtin("ts.intersect(..., dframe = FALSE)")
def ts_intersect(arguments: Dots, frame: bool) -> Value:
    """Series of one frequency side by side, over the times that they all cover.

    > x <- ts(1:3, start = 2020, frequency = 4)
    > ts.intersect(x, before = lag(x, -1))
            x before
    2020 Q2 2      1
    2020 Q3 3      2
    """
    return bind_series(arguments.values, argument_labels(arguments), False, frame)


@builtin("Ops.ts(e1, e2)")
def operate(ctx: Context, e1: Value, e2: Value | Missing) -> Value:
    """Arithmetic between two series pairs them by time, and covers the times they share."""
    if e2 is MISSING:
        return unary(ctx.generic, e1)
    if not all(inherits(e, "ts") and tsp_of(e) for e in (e1, e2)):
        return binary(ctx.generic, e1, e2)
    times = common_times([e1, e2], union=False)
    if times is None:
        return binary(ctx.generic, None, None)
    times = times.tidied()

    def aligned(value: Value, formal: str) -> Vector:
        names = _labels(value, deparse_lines(ctx.expr(formal))[0]) if is_matrix(value) else None
        return series(on_times(value, times), times, names)

    return binary(ctx.generic, aligned(e1, "e1"), aligned(e2, "e2"))
