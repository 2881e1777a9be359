"""Making time series, and asking about their times."""

import math

import numpy as np

from rlike.runtime import Context, Floats, builtin, call, generic, invalid
from rlike.values import (
    TS_EPS,
    Promise,
    RError,
    Value,
    Vector,
    as_floats,
    as_strings,
    attr,
    box,
    check_length,
    double,
    explicit_class,
    inherits,
    is_matrix,
    is_vector,
    length,
    r_list,
    set_attr,
    warning,
    with_attrs,
)
from rlike_builtins.stats.ts_values import (
    Times,
    row_count,
    series,
    take_rows,
    time_point,
    times_of,
    tsp_of,
    with_times,
)

_UNDECIDED = "missing value where TRUE/FALSE needed"


@builtin(
    "ts(data = NA, start = 1, end = numeric(), frequency = 1, deltat = 1, ts.eps = 1e-05, "
    "class, names)"
)
def ts(
    ctx: Context,
    data: Value,
    start: Value,
    end: Value,
    frequency: float,
    deltat: float,
    eps: float,
    classes: Promise,
    names: Promise,
) -> Vector:
    """Make a time series from a vector, or several from a matrix or a data frame.

    `start` and `end` are times, or a year and a period such as c(2020, 3). `frequency` is the
    number of observations in a year. Given both ends, the data are recycled or cut to fit.

    > ts(1:6, start = c(2020, 3), frequency = 4)
         Qtr1 Qtr2 Qtr3 Qtr4
    2020              1    2
    2021    3    4    5    6
    """
    if inherits(data, "data.frame"):
        data = call("data.matrix", data)
    count = row_count(data)
    if count == 0:
        raise RError("'ts' object must have one or more observations")
    if not is_vector(data):
        raise RError("invalid time series parameters specified")
    frequency = _tidy_frequency(_reciprocal(deltat) if ctx.missing("frequency") else frequency, eps)
    if ctx.missing("end"):
        times = Times.starting(_given_time(start, frequency), count, frequency)
    elif ctx.missing("start"):
        times = Times.ending(_given_time(end, frequency), count, frequency)
    else:
        times = Times(_given_time(start, frequency), _given_time(end, frequency), frequency)
    vector = box(data)
    wanted = _observations(times, eps)
    if wanted != count:
        vector = take_rows(vector, np.arange(wanted) % count)
    result: Value = series(vector, times)
    if is_matrix(result) and not ctx.missing("names"):
        result = set_attr(result, "dimnames", r_list([None, names.force()]))
    if not ctx.missing("class"):
        chosen = as_strings(classes.force())
        result = with_attrs(result, cls=chosen if chosen[:1] not in ([], ["none"]) else None)
    return box(result)


def _reciprocal(deltat: float) -> float:
    return 1 / deltat if deltat else math.inf


def _tidy_frequency(frequency: float, eps: float) -> float:
    if math.isnan(frequency):
        raise RError(_UNDECIDED)
    if frequency == 0 or math.isinf(frequency):
        raise RError("invalid time series parameters specified")
    whole = round(frequency)
    return float(whole) if frequency > 1 and abs(frequency - whole) < eps else frequency


def _given_time(given: Value, frequency: float) -> float:
    if length(given) == 0:
        raise RError("argument is of length zero")
    time = time_point(as_floats(call("as.numeric", given)), frequency)
    if not math.isfinite(time):
        raise RError(_UNDECIDED)
    return time


def _observations(times: Times, eps: float) -> int:
    if times.start > times.end:
        raise RError("'start' cannot be after 'end'")
    if times.frequency < 0:
        raise RError("invalid time series parameters specified")
    steps = (times.end - times.start) * times.frequency
    if abs(round(steps) - steps) > eps * max(steps, 1):
        raise RError("'end' must be a whole number of cycles after 'start'")
    if abs(round(steps) - steps) / times.frequency > TS_EPS:
        raise RError("invalid time series parameters specified")
    return check_length(round(steps) + 1)


@generic("as.ts(x, ...)")
def as_ts() -> None:
    """Turn a value into a time series. A plain vector gets the times 1, 2, ...

    > tsp(as.ts(c(5, 7, 6)))
    [1] 1 3 1
    """


@builtin("as.ts.default(x, ...)")
def as_ts_default(x: Value) -> Value:
    """A series is left alone, and a `tsp` attribute is kept."""
    if is_ts(x):
        return x
    times = tsp_of(x)
    return call("ts", x) if times is None else series(x, times)


@builtin("is.ts(x)")
def is_ts(x: Value) -> bool:
    """Whether x is a time series.

    > is.ts(1:3)
    [1] FALSE
    """
    return inherits(x, "ts") and length(x) > 0


@builtin("is.mts(x)")
def is_mts(x: Value) -> bool:
    """Whether x holds several time series."""
    return inherits(x, "mts")


@builtin("tsp(x)")
def tsp(x: Value) -> Value:
    """The start, the end and the frequency of a series.

    > tsp(ts(1:8, start = 2000, frequency = 4))
    [1] 2000.00 2001.75    4.00
    """
    return attr(x, "tsp")


@builtin("`tsp<-`(x, value)")
def set_tsp(x: Value, value: Value) -> Value:
    """Set the start, end and frequency. NULL turns a series back into a vector or matrix."""
    changed = set_attr(x, "tsp", value)
    if value is not None or not inherits(x, "ts", "mts"):
        return changed
    others = [name for name in explicit_class(x) if name not in ("ts", "mts")]
    return with_attrs(changed, cls=None if others in ([], ["matrix"]) else others)


@builtin("hasTsp(x)")
def has_tsp(x: Value) -> Value:
    """x with a `tsp` attribute: its own, or the times 1, 2, ..."""
    return x if tsp_of(x) else set_attr(x, "tsp", double(times_of(x)))


@generic("start(x, ...)")
def start_generic() -> None:
    """The time of the first observation, as a year and a period.

    > start(ts(1:5, start = c(2020, 11), frequency = 12))
    [1] 2020   11
    """


@builtin("start.default(x, ...)")
def start_default(x: Value) -> list[float]:
    """A time that falls between periods comes as one number."""
    times = times_of(has_tsp(x))
    return times.calendar(times.start)


@generic("end(x, ...)")
def end_generic() -> None:
    """The time of the last observation, as a year and a period.

    > end(ts(1:5, start = c(2020, 11), frequency = 12))
    [1] 2021    3
    """


@builtin("end.default(x, ...)")
def end_default(x: Value) -> list[float]:
    """A time that falls between periods comes as one number."""
    times = times_of(has_tsp(x))
    return times.calendar(times.end)


@builtin("frequency(x, ...)", dispatch=True, aliases="frequency.default")
def frequency_of(x: Value) -> float:
    """The number of observations in a unit of time.

    > frequency(ts(1:5, frequency = 12))
    [1] 12
    """
    return times_of(x).frequency


@builtin("deltat(x, ...)", dispatch=True, aliases="deltat.default")
def deltat_of(x: Value) -> float:
    """The time between observations."""
    return 1 / times_of(x).frequency


def _on_times_of(x: Value, values: Floats) -> Vector:
    """A plain vector's times and cycles carry `tsp` but are no series."""
    return (series if inherits(x, "ts") else with_times)(double(values), times_of(x))


@generic("time(x, ...)")
def time_generic() -> None:
    """The times of the observations, as a series.

    > as.numeric(time(ts(1:3, start = 2020, frequency = 4)))
    [1] 2020.00 2020.25 2020.50
    """


@builtin("time.default(x, offset = 0, ...)", aliases="time.ts")
def time_default(x: Value, offset: float) -> Vector:
    """`offset = 0.5` gives the middle of each period."""
    times = times_of(has_tsp(x))
    return _on_times_of(x, times.points() + offset / times.frequency)


@generic("cycle(x, ...)")
def cycle_generic() -> None:
    """The position of each observation in its year: the month, the quarter, ...

    > as.numeric(cycle(ts(1:3, start = c(2020, 4), frequency = 4)))
    [1] 4 1 2
    """


@builtin("cycle.default(x, ...)", aliases="cycle.ts")
def cycle_default(x: Value) -> Vector:
    """Positions count from 1."""
    return _on_times_of(x, times_of(has_tsp(x)).cycles())


@generic("lag(x, ...)")
def lag_generic() -> None:
    """Move a series in time. The values stay as they are: `lag(x, -1)` starts one step later.

    > start(lag(ts(1:3, start = 2020), -1))
    [1] 2021    1
    """


@builtin("lag.default(x, k = 1, ...)")
def lag_default(x: Value, k: float) -> Vector:
    """Positive k moves the series earlier."""
    if not math.isfinite(k):
        raise invalid("k")
    if k != round(k):
        warning("'k' is not an integer")
    return with_times(x, times_of(has_tsp(x)).shifted(-round(k)))
