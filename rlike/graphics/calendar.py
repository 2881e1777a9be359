"""Ticks for axes of dates and times. Moments are seconds since 1970, on the axis's own clock."""

import math
from datetime import datetime, timedelta

import numpy as np

from rlike.graphics.errors import GraphicsError
from rlike.graphics.ticks import pretty_steps
from rlike.numerics.arrays import Floats

MINUTE, HOUR, DAY = 60.0, 3600.0, 86400.0
WEEK, MONTH, YEAR = 7 * DAY, 30.4375 * DAY, 365.25 * DAY
UNITS = {
    "sec": 1.0, "min": MINUTE, "hour": HOUR, "day": DAY, "week": WEEK, "month": MONTH,
    "quarter": 3 * MONTH, "year": YEAR,
}  # fmt: skip

_EPOCH = datetime(1970, 1, 1)
_FIRST_MONDAY = 4 * DAY
_ROUND_STEPS = (
    *(unit * n for unit in (1.0, MINUTE) for n in (1, 2, 5, 10, 15, 30)),
    *(HOUR * n for n in (1, 3, 6, 12)),
    DAY, 2 * DAY, WEEK, 2 * WEEK, MONTH, 3 * MONTH, 6 * MONTH,
    *(YEAR * n for n in (1, 2, 5, 10, 20, 50, 100, 200, 500, 1000)),
)  # fmt: skip


def _moment(seconds: float) -> datetime:
    try:
        return _EPOCH + timedelta(seconds=float(seconds))
    except (OverflowError, ValueError):
        raise GraphicsError("dates on an axis must lie between the years 1 and 9999") from None


def labelled(moments: Floats, pattern: str) -> list[str]:
    return [_moment(at).strftime(pattern) if math.isfinite(at) else "" for at in moments]


def _month_number(seconds: float) -> int:
    moment = _moment(seconds)
    return 12 * moment.year + moment.month - 1


def _month_starts(numbers: Floats) -> Floats:
    months = (np.asarray(numbers, np.int64) - 12 * 1970).astype("datetime64[M]")
    return months.astype("datetime64[s]").astype(float)


def every(step: float, low: float, high: float) -> Floats:
    """The round moments a step apart within a range. Steps of months follow the calendar."""
    if not (high - low) / step < 10_000:
        raise GraphicsError("too many breaks on a date axis")
    if step >= MONTH and step % MONTH == 0:
        months = round(step / MONTH)
        first = _month_number(low) // months * months
        ticks = _month_starts(np.arange(first, _month_number(high) + 1, months, dtype=float))
    else:
        origin = _FIRST_MONDAY if step % WEEK == 0 else 0.0
        ticks = origin + step * np.arange((low - origin) // step, (high - origin) // step + 1)
    return ticks[(ticks >= low) & (ticks <= high)]


def step_named(text: str) -> float:
    """The length of a step such as `"2 years"`."""
    *count, unit = text.split() or [""]
    if unit.rstrip("s") not in UNITS or not all(n.isdigit() and int(n) for n in count):
        raise GraphicsError(f"invalid date step '{text}'")
    return (int(count[0]) if count else 1) * UNITS[unit.rstrip("s")]


def _round_step(span: float, intervals: int, finest: float) -> float:
    steps = [step for step in _ROUND_STEPS if step >= finest]
    return min(steps, key=lambda step: abs(math.log(max(span, 1) / step / max(intervals, 1))))


def covering(low: float, high: float, intervals: int, finest: float) -> Floats:
    """Round moments from one at or before `low` to one at or after `high`."""
    step = _round_step(high - low, intervals, finest)
    moments = every(step, low - 1.1 * step, high + 1.1 * step)
    return moments[np.searchsorted(moments, low, "right") - 1 : np.searchsorted(moments, high) + 1]


def round_moments(low: float, high: float, finest: float) -> tuple[Floats, str]:
    """About five round moments and the pattern that labels them, as ggplot2 chooses."""
    step = _round_step(high - low, 4, finest)
    patterns = ((YEAR, "%Y"), (MONTH, "%b %Y"), (DAY, "%b %d"), (MINUTE, "%H:%M"), (0, "%S"))
    pattern = next(pattern for least, pattern in patterns if step >= least)
    if pattern == "%b %Y" and _moment(low).year == _moment(high).year:
        pattern = "%b"
    return every(step, low, high), pattern


def axis_moments(low: float, high: float, finest: float) -> tuple[Floats, str]:
    """Ticks and the pattern that labels them, as base R's date axes choose."""
    span = high - low
    if span >= 1.1 * 365 * DAY:
        years = pretty_steps(_moment(low).year, _moment(high).year).values()
        return _month_starts(12 * np.unique(np.floor(years))), "%Y"
    if finest == DAY and 2 * WEEK <= span < 3 * MONTH:
        return every(_round_step(span, 5, DAY), low, high), "%b %d"
    if span >= 50 * DAY:
        return every(MONTH if span < 7 * MONTH else 2 * MONTH, low, high), "%b"
    scales = (
        (1.1 * MINUTE, 1.0, "%S"),
        (1.1 * HOUR, MINUTE, "%M:%S"),
        (1.1 * DAY, HOUR, "%H:%M"),
        (2 * DAY, HOUR, "%a %H:%M"),
        (WEEK, DAY, "%a"),
        (math.inf, DAY, "%b %d"),
    )
    unit, pattern = next((u, p) for limit, u, p in scales if span < limit and u >= finest)
    ticks = pretty_steps(low / unit, high / unit).values()
    return unit * (np.unique(np.floor(ticks)) if unit == DAY else ticks), pattern
