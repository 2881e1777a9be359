"""How time series print: as a calendar, as a table by time, or under a header."""

import numpy as np

from rlike.printing import format_numbers, zap_small
from rlike.runtime import Dots, builtin, call, write
from rlike.syntax import deparse
from rlike.values import (
    RError,
    Value,
    Vector,
    as_strings,
    double,
    matrix,
    objects,
    r_list,
    to_r,
    warning,
    with_attrs,
)
from rlike_builtins.stats.ts_values import Times, column_count, column_names, row_count, tsp_of

MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"]


@builtin("print.ts(x, calendar, ...)", visible=False)
def print_ts(x: Vector, calendar: bool | None, dots: Dots) -> Vector:
    """Monthly and quarterly series print as a calendar, unless `calendar = FALSE`."""
    times = tsp_of(x)
    if times is None:
        warning("series is corrupt, with no 'tsp' attribute")
        call("print", with_attrs(x, cls=None), dots)
        return x
    calendar = _uses_calendar(x, times, calendar)
    if not calendar:
        write(_header(times))
    call(
        "print",
        _layout(x, times, calendar, dots),
        dots.with_defaults({"quote": False, "right": True}),
    )
    return x


@builtin(".preformat.ts(x, calendar, ...)")
def preformat(x: Vector, calendar: bool | None, dots: Dots) -> Value:
    """The vector or matrix that `print` shows for a series."""
    times = tsp_of(x)
    if times is None:
        raise RError("series is corrupt, with no 'tsp' attribute")
    return _layout(x, times, _uses_calendar(x, times, calendar), dots)


def _uses_calendar(x: Vector, times: Times, asked: bool | None) -> bool:
    if row_count(x) != times.size:
        warning(f"series is corrupt: length {row_count(x)} with 'tsp' implying {times.size}")
        return False
    on_periods = len(times.calendar(times.start)) == 2
    return on_periods and (times.frequency in (4, 12) if asked is None else asked)


def _header(times: Times) -> str:
    start, end = (
        as_strings(call("format", time))[0]
        if times.frequency == 1
        else deparse(to_r(times.calendar(time)))
        for time in times[:2]
    )
    return (
        f"Time Series:\nStart = {start} \nEnd = {end} \nFrequency = {deparse(times.frequency)} \n"
    )


def _layout(x: Vector, times: Times, calendar: bool, dots: Dots) -> Value:
    plain = with_attrs(x, cls=None, tsp=None, **{"na.action": None})
    if column_count(x) > 1:
        rows = time_labels(times, calendar) if row_count(x) == times.size else None
        return with_attrs(plain, dimnames=r_list([rows, column_names(x)]))
    if not calendar:
        return plain
    values = Vector(x.kind, x.data)
    if times.frequency <= 1:
        return with_attrs(values, names=as_strings(double(times.points())))
    return _calendar(as_strings(call("format", values, dots)), times)


def _calendar(cells: list[str], times: Times) -> Vector:
    """A row for each year. A series within one year shows only its own periods."""
    frequency = round(times.frequency)
    prefix = "Qtr" if frequency == 4 else "p"
    periods = MONTHS if frequency == 12 else [f"{prefix}{i + 1}" for i in range(frequency)]
    year, period = map(int, times.calendar(times.start))
    before = period - 1
    if before + len(cells) <= frequency:
        periods = periods[before : before + len(cells)]
    else:
        cells = [""] * before + cells + [""] * (-(before + len(cells)) % frequency)
    table = objects(cells).reshape(-1, len(periods))
    return matrix(table, [str(year + i) for i in range(len(table))], periods)


def time_labels(times: Times, calendar: bool) -> list[str]:
    """A label for each observation: "Jan 2020", "2020 Q1", or the time as a number."""
    points = times.points()
    if not calendar or times.frequency <= 1:
        return as_strings(call("format", points))
    years = format_numbers(np.floor(zap_small(points, 7)))
    periods = times.cycles()
    if times.frequency == 12:
        return [f"{MONTHS[int(month) - 1]} {year}" for year, month in zip(years, periods)]
    prefix = "Q" if times.frequency == 4 else ""
    return [f"{year} {prefix}{period}" for year, period in zip(years, format_numbers(periods))]
