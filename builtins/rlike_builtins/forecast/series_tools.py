"""Parts of a series, and series with several seasonal periods."""

from __future__ import annotations

import numpy as np

from rlike.runtime import Context, Dots, Floats, builtin, call, print_value, write
from rlike.values import (
    RError,
    Value,
    Vector,
    as_floats,
    as_ints,
    as_strings,
    attr,
    attrs_of,
    dim_of,
    double,
    explicit_class,
    inherits,
    integer,
    replace_attrs,
    type_of,
    with_attrs,
)
from rlike_builtins.forecast.series import QUARTERS
from rlike_builtins.forecast.wording import listed
from rlike_builtins.stats.ts_values import (
    Times,
    column_count,
    row_count,
    series,
    take_rows,
    times_of,
)

_MONTH_NAMES = (
    "january february march april may june july august september october november december"
)


def _stretch(x: Vector, count: int, from_end: bool) -> Value:
    """The first or last `count` rows (all but as many, if negative), with every attribute."""
    size, times = row_count(x), times_of(x)
    count = min(count, size) if count >= 0 else size + count
    if count <= 0:
        return double([])
    first = size - count if from_end else 0
    span = (
        Times.ending(times.end, count, times.frequency)
        if from_end
        else Times.starting(times.start, count, times.frequency)
    )
    rows = replace_attrs(take_rows(x, np.arange(first, first + count)), attrs_of(x))
    dim = dim_of(x)
    return with_attrs(rows, names=None, tsp=double(span), dim=dim and integer([count, *dim[1:]]))


@builtin("head.ts(x, n = 6L, ...)")
def head_of_series(x: Vector, n: int) -> Value:
    """The first `n` observations, still as a time series.

    > head(UKgas, 4)
          Qtr1  Qtr2  Qtr3  Qtr4
    1960 160.1 129.7  84.8 120.1
    """
    return _stretch(x, n, from_end=False)


@builtin("tail.ts(x, n = 6L, ...)")
def tail_of_series(x: Vector, n: int) -> Value:
    """The last `n` observations, still as a time series."""
    return _stretch(x, n, from_end=True)


def _named_seasons(given: Value, names: list[str], unit: str) -> Floats:
    """Seasons given by number, or by the start of their names."""
    numbers = as_floats(given) if type_of(given) != "character" else None
    if numbers is None:
        texts = [text.lower() for text in as_strings(given)]
        numbers = as_floats(call("pmatch", texts, names, duplicates_ok=True))
    numbers = numbers[~np.isnan(numbers)]
    if numbers.size == 0:
        raise RError(f"No recognizable {unit}")
    if numbers.min() < 1 or numbers.max() > len(names):
        raise RError(f"{unit.capitalize()} must be between 1 and {len(names)}")
    return numbers


def _chosen_seasons(
    frequency: float, month: Value, quarter: Value, season: Floats | None
) -> Floats:
    if frequency <= 1:
        raise RError("Data must be seasonal")
    if month is not None:
        if frequency != 12:
            raise RError("Data is not monthly")
        return _named_seasons(month, _MONTH_NAMES.split(), "months")
    if quarter is not None:
        if frequency != 4:
            raise RError("Data is not quarterly")
        return _named_seasons(quarter, [name.lower() for name in QUARTERS], "quarters")
    if season is None or season.size == 0:
        raise RError("No subset specified")
    if season.min() < 1 or season.max() > frequency:
        raise RError(f"Seasons must be between 1 and {listed(frequency)}")
    return season


@builtin(
    "subset.ts(x, subset = NULL, month = NULL, quarter = NULL, season = NULL, start = NULL,"
    " end = NULL, ...)"
)
def subset_of_series(
    x: Vector,
    keep: Value,
    month: Value,
    quarter: Value,
    season: Floats | None,
    start: float | None,
    end: float | None,
) -> Value:
    """Part of a series: chosen seasons, or the observations numbered `start` to `end`.

    > c(subset(UKgas, start = 107))
    [1] 347.4 782.8
    """
    times, size = times_of(x), row_count(x)
    if keep is not None:
        if row_count(keep) != size:
            raise RError("subset must be the same length as x")
        if type_of(keep) != "logical" or column_count(keep) != 1:
            raise RError("subset must be a vector of rows to keep")
        return take_rows(x, np.flatnonzero(as_ints(keep) == 1))
    if start is not None or end is not None:
        first = 1.0 if start is None else start
        numbers = as_floats(call(":", first, size if end is None else end)).astype(np.int64)
        if numbers.min() < 0:
            raise RError("only 0's may be mixed with negative subscripts")
        rows = numbers[numbers > 0] - 1
        span = Times.starting(times.shifted(first - 1).start, rows.size, times.frequency)
        return _keeping_periods(x, series(take_rows(x, rows), span))
    seasons = _chosen_seasons(times.frequency, month, quarter, season)
    rows = np.flatnonzero(np.isin(times.cycles(), seasons))
    if rows.size == 0:
        raise RError("'ts' object must have one or more observations")
    span = Times.starting(times.points()[rows[0]], rows.size, float(seasons.size))
    return series(take_rows(x, rows), span)


def _keeping_periods(source: Value, part: Value) -> Value:
    if attr(source, "msts") is None or not inherits(part, "ts"):
        return part
    classes = dict.fromkeys(["msts", *explicit_class(part)])
    return with_attrs(part, cls=list(classes), msts=attr(source, "msts"))


@builtin("msts(data, seasonal.periods, ts.frequency = floor(max(seasonal.periods)), ...)")
def multi_seasonal_series(data: Value, periods: Floats, frequency: float, dots: Dots) -> Value:
    """A time series with more than one seasonal period. `...` goes to `ts`.

    > frequency(msts(1:400, c(24, 168)))
    [1] 168
    """
    if not (inherits(data, "ts") and times_of(data).frequency == frequency and not dots):
        data = call("ts", data, dots, frequency=frequency)
    return with_attrs(data, cls=["msts", "ts"], msts=np.sort(periods)) if periods.size > 1 else data


@builtin("print.msts(x, ...)", visible=False)
def print_multi_seasonal(x: Vector) -> None:
    """Show the start, the seasonal periods and the values."""
    write(f"Multi-Seasonal Time Series:\nStart: {listed(as_floats(call('start', x)))}\n")
    write(f"Seasonal Periods: {listed(as_floats(attr(x, 'msts')))}\nData:\n")
    print_value(with_attrs(x, cls=None, tsp=None, msts=None))
    write("\n")


@builtin("`[.msts`(x, i, j, drop = TRUE)", ignores="i j drop")
def index_multi_seasonal(ctx: Context, x: Value) -> Value:
    """Whole columns keep the seasonal periods."""
    return _keeping_periods(x, ctx.next_method())


@builtin("window.msts(x, ...)")
def window_multi_seasonal(x: Value, dots: Dots) -> Value:
    """A window keeps the seasonal periods."""
    return _keeping_periods(x, call("window", with_attrs(x, cls="ts"), dots))
