"""Seasonal and calendar regressors."""

from __future__ import annotations

import calendar
import datetime
from collections.abc import Iterator

import numpy as np

from rlike.numerics.fourier import fourier_terms
from rlike.runtime import Floats, builtin, invalid
from rlike.values import RError, Value, Vector, inherits, matrix
from rlike_builtins.forecast.prediction import horizon
from rlike_builtins.forecast.series import MONTHS, QUARTERS, Series
from rlike_builtins.stats.ts_values import row_count


def _timing(x: Value, h: float | None = None) -> Series:
    """The times of `x` or, given `h`, those that follow."""
    series = Series.timing_of(x, np.zeros(row_count(x)))
    return series if h is None else series.following(np.zeros(horizon(h)))


@builtin("fourier(x, K, h = NULL)", aliases="fourierf")
def fourier(x: Value, orders: Floats, h: float | None) -> Vector:
    """`K` pairs of sines and cosines for each seasonal period, over `x` or the next `h` periods.

    > fourier(UKgas, K = 2, h = 2)
         S1-4 C1-4 C2-4
    [1,]    1    0   -1
    [2,]    0   -1    1
    """
    if not np.isfinite(orders).all():
        raise invalid("K")
    series = _timing(x)
    times = (
        np.arange(1.0, series.size + 1)
        if h is None
        else series.size + np.arange(1.0, horizon(h) + 1)
    )
    terms = fourier_terms(times, series.periods, [int(order) for order in orders])
    return matrix(terms.columns, None, terms.names)


@builtin("seasonaldummy(x, h = NULL)", aliases="seasonaldummyf")
def seasonal_dummies(x: Value, h: float | None) -> Vector:
    """An indicator for each season but the last, over `x` or the next `h` periods.

    > seasonaldummy(UKgas, h = 2)
         Q1 Q2 Q3
    [1,]  1  0  0
    [2,]  0  1  0
    """
    if not inherits(x, "ts"):
        raise RError("Not a time series")
    series = _timing(x, h)
    if series.frequency == 1:
        raise RError("Non-seasonal time series")
    seasons = np.arange(1, int(series.frequency))
    names = {12.0: MONTHS[:-1], 4.0: QUARTERS[:-1]}.get(series.frequency)
    dummies = (series.seasons[:, None] == seasons).astype(float)
    return matrix(dummies, None, names or [f"S{season}" for season in seasons])


def _calendar_periods(series: Series) -> Iterator[tuple[int, range]]:
    """The year and the months of each observation."""
    if series.frequency not in (4, 12):
        raise RError("Not monthly or quarterly data")
    months = int(12 / series.frequency)
    for time, season in zip(series.times, series.seasons.astype(int)):
        yield int(np.floor(time + 1e-5)), range((season - 1) * months + 1, season * months + 1)


@builtin("monthdays(x)")
def month_days(x: Value) -> Vector:
    """The number of days in each month or quarter of a series.

    > monthdays(UKgas)[1:5]
    [1] 91 91 92 92 90
    """
    if not inherits(x, "ts"):
        raise RError("Not a time series")
    series = _timing(x)
    days = [
        sum(calendar.monthrange(2000 + year % 400, month)[1] for month in months)
        for year, months in _calendar_periods(series)
    ]
    return series.like(np.array(days, dtype=float))


def _easter_sunday(year: int) -> datetime.date:
    """By the anonymous Gregorian algorithm (Meeus, Astronomical Algorithms, chapter 8)."""
    golden, (century, rest) = year % 19, divmod(year, 100)
    moon = (
        19 * golden + century - century // 4 - (century - (century + 8) // 25 + 1) // 3 + 15
    ) % 30
    weekday = (32 + 2 * (century % 4) + 2 * (rest // 4) - moon - rest % 4) % 7
    days = moon + weekday - 7 * ((golden + 11 * moon + 22 * weekday) // 451)
    return datetime.date(year, 3, 22) + datetime.timedelta(days)


@builtin("easter(x, easter.mon = FALSE)")
def easter(x: Value, with_monday: bool) -> Vector:
    """The share of Good Friday to Easter Sunday (or Monday) that falls in each month or quarter.

    > easter(UKgas)[1:4]
    [1] 0 1 0 0
    """
    if not inherits(x, "ts"):
        raise RError("We cannot handle a time series without time attributes.")
    series, offsets = _timing(x), range(-2, 1 + with_monday)
    shares = [
        np.mean(
            [(_easter_sunday(year) + datetime.timedelta(day)).month in months for day in offsets]
        )
        for year, months in _calendar_periods(series)
    ]
    return series.like(np.round(shares, 2))
