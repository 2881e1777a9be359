"""`Date`, `POSIXct`, `POSIXlt` and `difftime` values: making them, and reading them as numbers."""

import math
from collections.abc import Callable, Iterable
from itertools import cycle, islice
from time import time as now
from typing import Any

import numpy as np

from rlike.printing.numbers import non_finite_text
from rlike.runtime import Dots, Strings, Texts, call, invalid, option, write
from rlike.values import (
    NA_INT,
    NA_REAL,
    RError,
    Value,
    Vector,
    as_floats,
    as_int,
    as_ints,
    as_string,
    as_strings,
    attr,
    binary,
    box,
    character,
    double,
    drop_attrs,
    explicit_class,
    field,
    fields,
    inherits,
    integer,
    keep_attrs,
    length,
    r_list,
    recycle,
    replace_attrs,
    true_na_mask,
    with_attrs,
)
from rlike_builtins.base.civil_time import (
    CivilTime,
    civil_from_days,
    civil_times,
    instants,
    is_utc,
    zone_labels,
)
from rlike_builtins.base.time_formats import read_time, time_writer

SECONDS_IN = {"secs": 1, "mins": 60, "hours": 3600, "days": 86400, "weeks": 604800}
Readings = list[CivilTime | None]
_LT_FIELDS = ("sec", "min", "hour", "mday", "mon", "year")


def make_dates(days: Any, names: Value = None) -> Vector:
    return double(days, names=names, cls="Date")


def make_times(seconds: Any, zone: Value, names: Value = None) -> Vector:
    return double(seconds, names=names, cls=["POSIXct", "POSIXt"], tzone=zone)


def make_difftime(amounts: Value, units: str) -> Vector:
    return with_attrs(box(amounts), cls="difftime", units=units)


def bare(x: Value) -> Vector:
    """The numbers, with their names and dimensions but no class."""
    vector = box(as_instants(x) if inherits(x, "POSIXlt") else x)
    return replace_attrs(vector, drop_attrs(vector, "class", "tzone", "units"))


def of_same_kind(numbers: Value, model: Value) -> Vector:
    """`numbers` with the class, time zone and units of `model`."""
    model = as_instants(model) if inherits(model, "POSIXlt") else model
    return with_attrs(box(numbers), **keep_attrs(model, "class", "tzone", "units"))


def zone_of(x: Value) -> str:
    """The time zone that a value names; "" for the session's."""
    return "UTC" if inherits(x, "Date") else as_string(attr(x, "tzone"))


def units_of(x: Value) -> str:
    units = as_string(attr(x, "units"))
    if units not in SECONDS_IN:
        raise RError("invalid units specified")
    return units


def in_units(x: Value, units: str) -> Vector:
    """A `difftime`'s amounts in other units, without a class."""
    if units == units_of(x):
        return bare(x)
    return box(binary("*", bare(x), SECONDS_IN[units_of(x)] / SECONDS_IN[units]))


def time_names(x: Value) -> Value:
    return attr(field(x, "year") if inherits(x, "POSIXlt") else x, "names")


def numbers_or_na(numbers: Iterable[float | None]) -> list[float]:
    return [NA_REAL if number is None else number for number in numbers]


def readings_of(x: Value, zone: str | None = None) -> Readings:
    """What clock and calendar show for each element of a date or time; None for NA."""
    if inherits(x, "POSIXlt"):
        return _list_readings(x)
    numbers = as_floats(x).tolist()
    if inherits(x, "Date"):
        return [civil_from_days(math.floor(days)) if abs(days) < 1e12 else None for days in numbers]
    return civil_times(numbers, zone_of(x) if zone is None else zone)


def _list_readings(x: Value) -> Readings:
    """The readings of a `POSIXlt`, whose fields a script may have pushed out of range."""
    parts = fields(x)
    if not all(name in parts for name in (*_LT_FIELDS, "isdst")):
        raise RError("invalid 'x' argument")
    count = max(length(parts[name]) for name in _LT_FIELDS)
    numbers = zip(*(recycle(as_floats(parts[name]), count).tolist() for name in _LT_FIELDS))
    flags = cycle(as_ints(parts["isdst"]).tolist())
    zones = cycle(as_strings(parts.get("zone")) or [zone_of(x)])
    offsets = cycle(as_ints(parts.get("gmtoff")).tolist() or [0])
    readings: Readings = []
    for row, is_dst, zone, offset in zip(numbers, flags, zones, offsets):
        if not math.isfinite(sum(row)):
            readings.append(None)
            continue
        second, minute, hour, day, month, year = row
        start = CivilTime(int(year) + 1900, int(month) + 1, int(day), int(hour), int(minute))
        time = civil_times([start.wall_seconds + math.floor(second)], "UTC")[0]
        if time is not None:
            time.second += second % 1
            time.is_dst, time.zone = max(is_dst, -1), zone
            time.utc_offset = None if offset == NA_INT else offset
        readings.append(time)
    return readings


def make_list_times(readings: Readings, zone: str, names: Value = None) -> Vector:
    """A `POSIXlt` that holds these readings."""

    def column(get: Callable[[CivilTime], int | None], absent: int = NA_INT) -> Vector:
        numbers = [time and get(time) for time in readings]
        return integer([absent if number is None else number for number in numbers])

    parts = {
        "sec": double(numbers_or_na(time and time.second for time in readings)),
        "min": column(lambda time: time.minute),
        "hour": column(lambda time: time.hour),
        "mday": column(lambda time: time.day),
        "mon": column(lambda time: time.month - 1),
        "year": with_attrs(column(lambda time: time.year - 1900), names=names),
        "wday": column(lambda time: time.weekday),
        "yday": column(lambda time: time.year_day),
        "isdst": column(lambda time: time.is_dst, -1),
    }
    if not is_utc(zone):
        parts["zone"] = character([time.zone if time else "" for time in readings])
        parts["gmtoff"] = column(lambda time: time.utc_offset)
    return r_list(parts, cls=["POSIXlt", "POSIXt"], tzone=zone_labels(zone))


def as_instants(x: Value, zone: str | None = None) -> Vector:
    """A `POSIXlt` as `POSIXct`, its readings taken in `zone` if one is given."""
    zone = zone_of(x) if zone is None else zone
    return make_times(numbers_or_na(instants(_list_readings(x), zone)), zone, time_names(x))


def written(readings: Readings, templates: Strings, second_digits: int = 0) -> Texts:
    """Each reading by its template, both recycled."""
    if not templates:
        raise invalid("format")
    writers = [time_writer(template, second_digits) for template in templates]
    count = max(len(readings), len(writers)) if readings else 0
    pairs = islice(zip(cycle(readings), cycle(writers)), count)
    return [None if time is None else write(time) for time, write in pairs]


def as_time_texts(texts: Texts, x: Value) -> Vector:
    """The written form of `x`, with its names, and with Inf and NaN shown as such."""
    numbers = as_floats(field(x, "sec") if inherits(x, "POSIXlt") else x)
    if len(numbers) != len(texts):
        return character(texts)
    for index in np.flatnonzero(~np.isfinite(numbers) & ~true_na_mask(numbers)):
        texts[index] = non_finite_text(numbers[index])
    return character(texts, names=time_names(x))


def parsed(texts: Texts, templates: Texts, zone: str) -> Readings:
    """Each text read by its template, both recycled, as a reading in `zone`."""
    if not templates:
        raise invalid("format")
    today = civil_times([now()], zone)[0] or CivilTime(1970)
    count = max(len(texts), len(templates)) if texts else 0
    try:
        readings = [
            None if text is None or template is None else read_time(text, template, today)
            for text, template in islice(zip(cycle(texts), cycle(templates)), count)
        ]
    except ValueError as error:
        raise RError(str(error)) from None
    return [reading and _settled(reading, zone) for reading in readings]


def _settled(reading: CivilTime, zone: str) -> CivilTime | None:
    """The reading with its summer-time flag known; moved to `zone` if it came with an offset."""
    if reading.utc_offset is not None:
        return civil_times([reading.wall_seconds - reading.utc_offset], zone)[0]
    if is_utc(zone):
        reading.is_dst, reading.zone = 0, zone
    elif there := civil_times(numbers_or_na(instants([reading], zone)), zone)[0]:
        reading.is_dst, reading.zone = there.is_dst, there.zone
    return reading


def print_times(x: Value, texts: Callable[[Value], Value], most: int | None, dots: Dots) -> None:
    """Print dates or times as strings, formatting no more of them than will show."""
    count = len(readings_of(x)) if inherits(x, "POSIXlt") else length(x)
    most = as_int(option("max.print")) if most is None else most
    if count == 0:
        write(f"{explicit_class(x)[0]} of length 0\n")
    elif count <= most:
        call("print", texts(x), dots)
    else:
        call("print", texts(call("[", x, np.arange(1, most + 1))), dots)
        write(f" [ reached 'max' / getOption(\"max.print\") -- omitted {count - most} entries ]\n")
