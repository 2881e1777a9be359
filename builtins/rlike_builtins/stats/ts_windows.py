"""Parts of a time series: windows, subscripts, stretches without gaps, and coarser frequencies."""

import math

import numpy as np

from rlike.runtime import (
    Bools,
    Context,
    Dots,
    Floats,
    Ints,
    LazyDots,
    builtin,
    call,
    call_function,
    generic,
    invalid,
)
from rlike.values import (
    MISSING,
    TS_EPS,
    Function,
    RError,
    Value,
    Vector,
    as_bools,
    assign_subset,
    box,
    check_length,
    combine,
    explicit_class,
    inherits,
    integer,
    is_matrix,
    length,
    shaped,
    warning,
    with_attrs,
)
from rlike_builtins.stats.ts_class import has_tsp
from rlike_builtins.stats.ts_values import (
    Times,
    column_count,
    column_names,
    row_count,
    series,
    take_rows,
    time_point,
    times_of,
    to_series,
    tsp_of,
    with_times,
)


@generic("window(x, ...)")
def window_generic() -> None:
    """The part of a series between two times, each a number or a year and a period.

    A lower `frequency` keeps every so many observations. `extend = TRUE` lets the window reach
    beyond the series, and fills it with NA.

    > window(ts(1:8, start = 2020, frequency = 4), start = c(2021, 2))
         Qtr2 Qtr3 Qtr4
    2021    6    7    8
    """


@builtin(
    "window.default(x, start = NULL, end = NULL, frequency = NULL, deltat = NULL, "
    "extend = FALSE, ts.eps = 1e-05, ...)",
    aliases="window.ts",
)
def window(
    x: Value,
    start: Floats | None,
    end: Floats | None,
    frequency: float | None,
    deltat: float | None,
    extend: bool,
    eps: float,
) -> Vector:
    """The window of a plain vector carries `tsp` but is no series."""
    if not 0 <= eps < 1:
        raise invalid("ts.eps")
    times = times_of(has_tsp(x))
    step = _thinning(times.frequency, frequency, deltat, eps)
    rows = _window_rows(times, start, end, extend, eps)[::step]
    part, span = take_rows(box(x), rows), _times_at(times, rows, step)
    return series(part, span) if inherits(x, "ts") else with_times(part, span)


def _thinning(old: float, frequency: float | None, deltat: float | None, eps: float) -> int:
    """Every how many observations one is kept."""
    if deltat is not None:
        if frequency is not None and abs(frequency * deltat - 1) > eps:
            raise RError("'frequency' and 'deltat' are both not NULL and are inconsistent")
        ratio = old * deltat
    elif frequency is None:
        return 1
    else:
        ratio = old / frequency if frequency else math.inf
    if math.isfinite(ratio) and ratio > 0.5 and abs(ratio - round(ratio)) < eps:
        return round(ratio)
    warning("'frequency' not changed")
    return 1


def _position(times: Times, given: Floats, name: str) -> float:
    """How many steps after the start a time lies."""
    if len(given) not in (1, 2):
        raise RError(f"bad value for '{name}'")
    if np.isnan(given).any():
        raise RError("missing value where TRUE/FALSE needed")
    return (time_point(given, times.frequency) - times.start) * times.frequency


def _window_rows(
    times: Times, start: Floats | None, end: Floats | None, extend: bool, eps: float
) -> Ints:
    final = times.size - 1
    first = 0 if start is None else _position(times, start, "start")
    if first < -eps and not extend:
        first = 0
        warning("'start' value not changed")
    last = final if end is None else _position(times, end, "end")
    if last > final + eps and not extend:
        last = final
        warning("'end' value not changed")
    if first > last + eps:
        raise RError("'start' cannot be after 'end'")
    check_length(last - first + 1)
    rows = np.arange(math.ceil(first - eps), math.floor(last + eps) + 1)
    if len(rows) == 0:
        raise RError("wrong sign in 'by' argument")
    return rows


def _times_at(times: Times, rows: Ints, step: int = 1) -> Times:
    final = times.size - 1
    spacing = (times.end - times.start) / final if final else 0.0

    def time_at(row: int) -> float:
        if row >= final:
            return times.end + (row - final) / times.frequency
        return times.start + (row * spacing if row > 0 else row / times.frequency)

    return Times(time_at(int(rows[0])), time_at(int(rows[-1])), times.frequency / step)


@generic("`window<-`(x, ..., value)")
def set_window_generic() -> None:
    """Replace the values between two times. The series grows if the window reaches beyond it.

    > x <- ts(1:4, start = 2020, frequency = 4)
    > window(x, c(2020, 2), c(2020, 3)) <- 0
    > x
         Qtr1 Qtr2 Qtr3 Qtr4
    2020    1    0    0    4
    """


@builtin("`window<-.ts`(x, start, end, frequency, deltat, ..., value)")
def set_window(
    x: Vector,
    start: Floats | None,
    end: Floats | None,
    frequency: float | None,
    deltat: float | None,
    value: Value,
) -> Value:
    """The new values are recycled over the window."""
    times = times_of(x)
    step = _thinning(times.frequency, frequency, deltat, TS_EPS)
    rows = _window_rows(times, start, end, True, TS_EPS)[::step]
    if rows[0] < 0 or rows[-1] >= times.size:
        warning("extending time series when replacing values")
        wider = np.arange(min(rows[0], 0), max(rows[-1] + 1, times.size))
        x, rows = series(take_rows(x, wider), _times_at(times, wider)), rows - wider[0]
    supplied = row_count(value)
    if supplied == 0:
        raise RError("no replacement values supplied")
    if supplied > len(rows):
        raise RError("too many replacement values supplied")
    if len(rows) % supplied:
        raise RError(
            "number of values supplied is not a sub-multiple of the number of values to be replaced"
        )
    return assign_subset(x, [integer(rows + 1), *[MISSING] * (column_count(x) > 1)], value)


@builtin("`[.ts`(x, ...)")
def extract(ctx: Context, x: Value, indices: LazyDots) -> Value:
    """Whole columns stay series. Any choice of rows gives plain values: see `window`."""
    part = ctx.next_method()
    rows = indices.without("drop").subscripts[:1]
    times = tsp_of(x)
    if times is None or (rows and rows[0] is not MISSING):
        return part
    if length(part) == 0:
        raise RError("'ts' object must have one or more observations")
    return series(part, Times.starting(times.tidied().start, row_count(part), times.frequency))


@builtin("`[<-.ts`(x, ...)")
def replace(ctx: Context, x: Value) -> Value:
    """Values of a series can be replaced, but not added: see `window<-`."""
    changed = ctx.next_method()
    if row_count(changed) != row_count(x):
        raise RError("only replacement of elements is allowed")
    return changed


@builtin("t.ts(x)")
def transpose(x: Value) -> Value:
    """A transposed series is a plain matrix."""
    others = [name for name in explicit_class(x) if name not in ("ts", "mts", "matrix")]
    return call("t", with_attrs(x, tsp=None, cls=others or None))


def _complete_rows(x: Vector) -> Bools:
    gaps = as_bools(call("is.na", x)).reshape(row_count(x), column_count(x), order="F")
    complete = gaps.sum(axis=1) == 0
    if not complete.any():
        raise RError("all times contain an NA")
    return complete


def _stretch(x: Vector, first: int, last: int) -> Vector:
    """Rows `first` to `last`, with a record of those left out."""
    times, rows = times_of(x), np.arange(first, last + 1)
    if len(rows) == times.size:
        return x
    omitted = np.concatenate((np.arange(first), np.arange(last + 1, times.size))) + 1
    part = take_rows(x, rows)
    if is_matrix(x) and 1 in (len(rows), column_count(x)):
        part = box(call("drop", part))
    part = with_attrs(part, **{"na.action": integer(omitted, cls="omit")})
    return with_attrs(with_times(part, _times_at(times, rows)), cls=explicit_class(x) or None)


@builtin("na.omit.ts(object, ...)")
def na_omit(x: Vector) -> Vector:
    """Drop missing values from the two ends of a series. A gap inside it is an error."""
    rows = np.flatnonzero(_complete_rows(x)).tolist()
    if len(rows) <= rows[-1] - rows[0]:
        raise RError("time series contains internal NAs")
    return _stretch(x, rows[0], rows[-1])


@builtin("na.contiguous(object, ...)", dispatch=True, aliases="na.contiguous.default")
def na_contiguous(x: Vector) -> Vector:
    """The longest stretch of a series without missing values.

    > as.numeric(na.contiguous(ts(c(1, NA, 3, 4, NA))))
    [1] 3 4
    """
    x = to_series(x) if inherits(x, "data.frame") else x
    complete = _complete_rows(x)
    # Each stretch is counted with the gap before it, so the first one loses a tie, as in R.
    stretches = np.cumsum(~complete)
    longest = np.argmax(np.bincount(stretches))
    rows = np.flatnonzero(complete & (stretches == longest)).tolist() or [int(complete.argmax())]
    return _stretch(x, rows[0], rows[-1])


@builtin("aggregate.ts(x, nfrequency = 1, FUN = sum, ndeltat = 1, ts.eps = 1e-05, ...)")
def aggregate(
    ctx: Context, x: Value, frequency: float, fun: Function, deltat: float, eps: float, dots: Dots
) -> Vector:
    """Lower the frequency, by applying FUN to blocks counted from the first observation.

    > as.numeric(aggregate(ts(1:8, frequency = 4)))
    [1] 10 26
    """
    vector = to_series(x)
    times = times_of(vector)
    if ctx.missing("nfrequency"):
        frequency = 1 / deltat if deltat else math.inf
    ratio = times.frequency / frequency if frequency > 0 else math.nan
    if not ratio > 0.5 or abs(ratio - round(ratio)) > eps:
        raise RError(f"cannot change frequency from {times.frequency:g} to {frequency:g}")
    width = round(ratio)
    if width == 1:
        return vector
    blocks = times.size // width
    if blocks == 0:
        raise RError("'ts' object must have one or more observations")
    table = shaped(vector)[: blocks * width].ravel(order="F").reshape(-1, width)
    results = [
        call_function(fun, [Vector(vector.kind, block), *dots.args], [None, *dots.names], ctx.env)
        for block in table
    ]
    values = box(combine(results, use_names=False))
    if is_matrix(vector):
        values = with_attrs(
            values, dim=[length(values) // column_count(vector), column_count(vector)]
        )
    span = Times.starting(times.start, row_count(values), times.frequency / width)
    return series(values, span, column_names(vector))
