"""The proleptic Gregorian calendar and time zones, on plain numbers."""

import os
from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta, tzinfo
from functools import lru_cache
from math import floor
from typing import final

SECONDS_PER_DAY = 86400
_DAYS_BEFORE_MONTH = (0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365)
_DAYS_PER_400_YEARS = 146097
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_EPOCH_ORDINAL = _EPOCH.toordinal()
_UTC_NAMES = ("UTC", "GMT", "Etc/UTC", "Etc/GMT")


@final
@dataclass(slots=True)
class CivilTime:
    """A reading of clock and calendar. `month` and `day` count from 1."""

    year: int
    month: int = 1
    day: int = 1
    hour: int = 0
    minute: int = 0
    second: float = 0.0
    is_dst: int = 0  # -1 when unknown
    zone: str = "UTC"
    utc_offset: int | None = None

    @property
    def days(self) -> int:
        """Days since 1970-01-01."""
        return days_from_civil(self.year, self.month, self.day)

    @property
    def weekday(self) -> int:
        """0 is Sunday."""
        return (self.days + 4) % 7

    @property
    def year_day(self) -> int:
        """0 is 1 January."""
        return self.days - days_from_civil(self.year, 1, 1)

    @property
    def wall_seconds(self) -> float:
        """Seconds since the epoch, were this a reading in UTC."""
        return self.days * SECONDS_PER_DAY + self.hour * 3600 + self.minute * 60 + self.second


def is_leap(year: int) -> bool:
    return year % 4 == 0 and (year % 100 != 0 or year % 400 == 0)


def days_in_month(year: int, month: int) -> int:
    length = _DAYS_BEFORE_MONTH[month] - _DAYS_BEFORE_MONTH[month - 1]
    return length + (month == 2 and is_leap(year))


def days_from_civil(year: int, month: int, day: int) -> int:
    """Days since 1970-01-01. A month or day out of range carries over, as in C's `mktime`."""
    carried, month_index = divmod(month - 1, 12)
    year += carried
    past = year - 1
    before_year = past * 365 + past // 4 - past // 100 + past // 400
    leap_day = month_index > 1 and is_leap(year)
    return before_year + _DAYS_BEFORE_MONTH[month_index] + leap_day + day - _EPOCH_ORDINAL


def civil_from_days(days: int) -> CivilTime:
    """Midnight UTC of a day counted from 1970-01-01."""
    # The calendar repeats every 400 years, which brings any day into `datetime`'s range.
    cycles, within = divmod(days, _DAYS_PER_400_YEARS)
    date = datetime.fromordinal(_EPOCH_ORDINAL + within)
    return CivilTime(date.year + 400 * cycles, date.month, date.day)


def local_zone_name() -> str:
    """The name of the session's time zone."""
    if name := os.environ.get("TZ"):
        return name
    _, found, name = os.path.realpath("/etc/localtime").partition("zoneinfo/")
    return name if found else datetime.now().astimezone().tzname() or "UTC"


def is_utc(zone: str) -> bool:
    return zone in ("UTC", "GMT")


def _rules(zone: str) -> tzinfo | None:
    """The rules of a zone ("" is the session's), or None where clocks keep UTC."""
    return _named_rules(zone or local_zone_name())


@lru_cache(maxsize=32)
def _named_rules(zone: str) -> tzinfo | None:
    if zone in _UTC_NAMES:
        return None
    from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

    try:
        return ZoneInfo(zone)
    except (ZoneInfoNotFoundError, ValueError, OSError):
        return None  # as in the C library, an unknown zone is UTC


def _zone_state(rules: tzinfo, seconds: float) -> tuple[int, int, str]:
    """Offset from UTC, summer-time flag and abbreviation in force at an instant."""
    in_range = min(max(seconds, -6.2e10), 2.5e11)
    local = (_EPOCH + timedelta(seconds=floor(in_range))).astimezone(rules)
    offset = local.utcoffset() or timedelta()
    return int(offset.total_seconds()), int(bool(local.dst())), local.tzname() or ""


def zone_labels(zone: str) -> list[str]:
    """The zone's name and, unless it is UTC, its abbreviations in winter and in summer."""
    if is_utc(zone):
        return [zone]
    year = datetime.now(UTC).year
    seasons = civil_times([CivilTime(year, month).wall_seconds for month in (1, 7)], zone)
    readings = sorted(filter(None, seasons), key=lambda time: time.is_dst)
    return [zone, *(time.zone for time in readings)]


def civil_times(seconds: list[float], zone: str) -> list[CivilTime | None]:
    """What clocks in `zone` show at each instant; None for one that is not finite."""
    rules = _rules(zone)
    fixed_name = (zone or local_zone_name()).removeprefix("Etc/").partition("/")[0]
    readings: list[CivilTime | None] = []
    for instant in seconds:
        if not abs(instant) < 1e17:
            readings.append(None)
            continue
        offset, is_dst, name = _zone_state(rules, instant) if rules else (0, 0, fixed_name)
        whole = floor(instant)
        days, within = divmod(whole + offset, SECONDS_PER_DAY)
        time = civil_from_days(days)
        time.hour, time.minute = divmod(within // 60, 60)
        time.second = within % 60 + (instant - whole)
        time.is_dst, time.zone, time.utc_offset = is_dst, name, offset
        readings.append(time)
    return readings


def instants(times: list[CivilTime | None], zone: str) -> list[float | None]:
    """Seconds since the epoch at which clocks in `zone` show each reading."""
    rules = _rules(zone)
    if rules is None:
        return [time and time.wall_seconds for time in times]
    return [time and _instant(time, rules) for time in times]


def _instant(time: CivilTime, rules: tzinfo) -> float:
    wall = time.wall_seconds
    nearby = [_zone_state(rules, wall + days * SECONDS_PER_DAY) for days in (-1, 1, -182, 182)]
    if time.is_dst >= 0:
        # A stated summer-time flag wins, even out of season, as in `mktime`.
        for offset, is_dst, _ in nearby:
            if is_dst == (time.is_dst > 0):
                return wall - offset
    for offset, _, _ in nearby[:2]:
        if _zone_state(rules, wall - offset)[0] == offset:
            return wall - offset
    return wall - nearby[1][0]  # a reading skipped when clocks went forward


def start_of(time: CivilTime, unit: str) -> CivilTime:
    """The start of the second, minute, hour, day, month, quarter or year that holds `time`."""
    if unit == "secs":
        return replace(time, second=float(floor(time.second)))
    if unit == "mins":
        return replace(time, second=0.0)
    if unit == "hours":
        return replace(time, minute=0, second=0.0)
    first_month = {"years": 1, "quarters": time.month - (time.month - 1) % 3}
    day = time.day if unit == "days" else 1
    return CivilTime(time.year, first_month.get(unit, time.month), day, is_dst=-1, zone=time.zone)
