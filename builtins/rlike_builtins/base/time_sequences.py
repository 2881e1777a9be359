"""Stepping through the calendar: `seq`, `cut`, `trunc` and `round` for dates and times."""

import math
import re
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from rlike.runtime import Context, Dots, Floats, builtin, call, match_arg
from rlike.values import (
    MISSING,
    Missing,
    RError,
    Value,
    as_float,
    as_floats,
    as_int,
    as_string,
    attr,
    character,
    check_length,
    double,
    inherits,
    is_numeric,
    length,
    type_of,
    with_attrs,
)
from rlike_builtins.base.civil_time import SECONDS_PER_DAY, civil_times, instants, start_of
from rlike_builtins.base.pasting import texts_of
from rlike_builtins.base.time_operators import converted_like
from rlike_builtins.base.time_values import (
    SECONDS_IN,
    Readings,
    bare,
    make_dates,
    make_list_times,
    numbers_or_na,
    of_same_kind,
    readings_of,
    time_names,
    units_of,
    zone_of,
)

_MONTHS_IN = {"months": 1, "quarters": 3, "years": 12}
_DATE_UNITS = ("days", "weeks", "months", "quarters", "years")
_TIME_UNITS = ("secs", "mins", "hours", "DSTdays", *_DATE_UNITS)


@dataclass(frozen=True, slots=True)
class _Step:
    """A number of units, as in "3 months"."""

    count: float
    unit: str

    @staticmethod
    def read(text: str, for_dates: bool, problem: str) -> "_Step":
        *number, name = text.split(" ")
        known = _DATE_UNITS if for_dates else _TIME_UNITS
        units = [unit for unit in known if unit.startswith(name)]
        if (
            len(units) != 1
            or len(number) > 1
            or not all(re.fullmatch(r"[-+]?[\d.]+", n) for n in number)
        ):
            raise RError(problem)
        return _Step(math.trunc(as_float(number[0])) if number else 1, units[0])

    @property
    def shortest(self) -> float:
        """The fewest seconds that one step can take."""
        if self.unit in SECONDS_IN:
            return self.count * SECONDS_IN[self.unit]
        return self.count * (28 * _MONTHS_IN.get(self.unit, 0) or 1) * (SECONDS_PER_DAY - 3600)

    def repeated(self, start: float, zone: str, count: int) -> Floats:
        """`count` instants from `start` on. Days past a month's end run into the next month."""
        if self.unit in SECONDS_IN:
            return start + np.arange(check_length(count)) * self.shortest
        first = civil_times([start], zone)[0]
        if first is None:
            raise RError("'from' must be a finite number")
        months = int(self.count) * _MONTHS_IN.get(self.unit, 0)
        days = 0 if months else int(self.count)
        readings: Readings = [
            replace(first, month=first.month + i * months, day=first.day + i * days, is_dst=-1)
            for i in range(check_length(count))
        ]
        return np.array(numbers_or_na(instants(readings, zone)))

    def up_to(self, start: float, end: float, zone: str) -> Floats:
        if not math.isfinite(start + end):
            raise RError(f"'{'to' if math.isfinite(start) else 'from'}' must be a finite number")
        if self.count == 0:
            raise RError("invalid '(to - from)/by' in seq(.)")
        if (end - start) * self.count < 0:
            raise RError("wrong sign in 'by' argument")
        times = self.repeated(start, zone, int((end - start) / self.shortest + 1e-10) + 1)
        return times if self.unit in SECONDS_IN else times[(end - times) * self.count >= 0]


def _scale(x: Value) -> int:
    """Seconds in one unit of the numbers in `x`."""
    return SECONDS_PER_DAY if inherits(x, "Date") else 1


def _seconds(x: Value) -> Floats:
    return as_floats(bare(x)) * _scale(x)


def _step_of(by: Value, start: Value) -> _Step:
    if length(by) != 1:
        raise RError("'by' must be of length 1")
    if type_of(by) == "character":
        return _Step.read(as_string(by), inherits(start, "Date"), "invalid string for 'by'")
    if inherits(by, "difftime"):
        return _Step(as_float(by), units_of(by))
    if not is_numeric(by):
        raise RError("invalid mode for 'by'")
    if math.isnan(as_float(by)):
        raise RError("'by' is NA")
    return _Step(as_float(by) * _scale(start), "secs")


def _end_point(value: Value, name: str, family: str) -> float:
    if not inherits(value, family):
        raise RError(f"'{name}' must be a \"{family}\" object")
    if len(_seconds(value)) != 1:
        raise RError(f"'{name}' must be of length 1")
    return float(_seconds(value)[0])


@builtin("seq.Date(from, to, by, length.out = NULL, along.with = NULL, ...)", aliases="seq.POSIXt")
def seq_times(
    ctx: Context,
    start: Value,
    end: Value | Missing,
    by: Value | Missing,
    count: float | None,
    along: Value,
) -> Value:
    """Regular dates or times. `by` is a number, a time difference, or text like "3 months".

    > seq(as.Date("2021-11-01"), by = "month", length.out = 3)
    [1] "2021-11-01" "2021-12-01" "2022-01-01"
    """
    family = "POSIXt" if inherits(start, "POSIXt") else "Date"
    first = _end_point(start, "from", family)
    last = None if end is MISSING else _end_point(end, "to", family)
    if not ctx.missing("along.with"):
        count = as_int(call("length", along))
    if (last is not None) + (by is not MISSING) + (count is not None) != 2:
        raise RError("exactly two of 'to', 'by' and 'length.out' / 'along.with' must be specified")
    if count is not None and not 0 <= count < math.inf:
        raise RError("'length.out' must be a non-negative number")
    if last is None:
        times = _step_of(by, start).repeated(first, zone_of(start), math.ceil(count or 0))
    elif count is None:
        times = _step_of(by, start).up_to(first, last, zone_of(start))
    else:
        times = np.linspace(first, last, check_length(math.ceil(count)))
    return of_same_kind(double(times / _scale(start)), start)


def _period_starts(x: Value, unit: str) -> Readings:
    return [time and start_of(time, unit) for time in readings_of(x)]


@builtin("trunc.Date(x, units = 'days', ...)")
def trunc_date(
    x: Value, unit: Literal["secs", "mins", "hours", "days", "months", "years"]
) -> Value:
    """The first day of each date's day, month or year."""
    days = numbers_or_na(time and time.days for time in _period_starts(x, unit))
    return make_dates(days, attr(x, "names"))


@builtin("round.Date(x, ...)")
def round_date(x: Value) -> Value:
    """Dates without fractions of a day."""
    return of_same_kind(call("round", bare(x)), x)


@builtin("trunc.POSIXt(x, units = 'secs', ...)")
def trunc_time(
    x: Value, unit: Literal["secs", "mins", "hours", "days", "months", "years"]
) -> Value:
    """The start of each time's second, minute, hour, day, month or year."""
    zone, starts = zone_of(x), _period_starts(x, unit)
    if unit in _MONTHS_IN:  # far enough back for summer time to differ
        starts = civil_times(numbers_or_na(instants(starts, zone)), zone)
    return make_list_times(starts, zone, time_names(x))


@builtin("round.POSIXt(x, units = 'secs')")
def round_time(x: Value, units: Value) -> Value:
    """The nearest start of a second, minute, hour, day, month or year."""
    names = ("secs", "mins", "hours", "days", "months", "years")
    unit = "secs" if is_numeric(units) else match_arg(units, names)
    if unit in SECONDS_IN:
        return call("trunc", call("+", x, SECONDS_IN[unit] / 2), unit)
    zone, starts = zone_of(x), _period_starts(x, unit)
    ends = [time and replace(time, month=time.month + _MONTHS_IN[unit]) for time in starts]
    low, high = (np.array(numbers_or_na(instants(side, zone))) for side in (starts, ends))
    nearest = np.where(high - _seconds(x) <= _seconds(x) - low, high, low)
    return make_list_times(civil_times(nearest.tolist(), zone), zone, time_names(x))


def _calendar_breaks(x: Value, step: _Step, from_monday: bool) -> Floats:
    """Starts of periods, from the one that holds the first of `x` to the one after its last."""
    seconds, zone = _seconds(x), zone_of(x)
    present = seconds[np.isfinite(seconds)]
    first = civil_times([float(present.min(initial=np.inf))], zone)[0]
    if first is None or step.count < 1:
        raise RError("invalid specification of 'breaks'")
    first = start_of(first, "days" if step.unit in ("weeks", "DSTdays") else step.unit)
    if step.unit == "weeks":
        first.day -= (first.weekday - from_monday) % 7
        step = _Step(7 * step.count, "DSTdays")
    start = numbers_or_na(instants([first], zone))[0]
    return step.repeated(start, zone, len(step.up_to(start, present.max(), zone)) + 1)


@builtin(
    "cut.Date(x, breaks, labels = NULL, start.on.monday = TRUE, right = FALSE, ...)",
    aliases="cut.POSIXt",
)
def cut_times(
    x: Value, breaks: Value, labels: Value, from_monday: bool, right: bool, dots: Dots
) -> Value:
    """Group dates or times into periods, such as "month" or "2 weeks", named by their starts.

    > cut(as.Date(c("2021-01-15", "2021-02-20")), "month")
    [1] 2021-01-01 2021-02-01
    Levels: 2021-01-01 2021-02-01
    """
    problem = "invalid specification of 'breaks'"
    if inherits(breaks, "Date", "POSIXt"):
        limits = np.sort(as_floats(converted_like(breaks, x)))
    elif type_of(breaks) == "character" and length(breaks) == 1:
        step = _Step.read(as_string(breaks), inherits(x, "Date"), problem)
        limits = _calendar_breaks(x, step, from_monday) / _scale(x)
    elif is_numeric(breaks) and length(breaks) == 1:
        limits = as_floats(breaks)
    else:
        raise RError(problem)
    groups = call("cut", bare(x), limits, dots, labels=labels, right=right)
    if labels is not None:
        return groups
    if is_numeric(breaks):
        firsts = call("!", call("duplicated", groups))
        return with_attrs(groups, levels=character(texts_of(call("[", x, firsts))))
    return with_attrs(groups, levels=character(texts_of(of_same_kind(double(limits[:-1]), x))))
