"""Times of day: `POSIXct` (seconds since 1970) and `POSIXlt` (a list of calendar fields)."""

from collections.abc import Callable
from time import time as now

import numpy as np

from rlike.runtime import Context, Dots, Strings, Texts, builtin, call, option
from rlike.values import (
    Missing,
    RError,
    Value,
    Vector,
    as_floats,
    as_int,
    as_strings,
    as_texts,
    assign_field,
    assign_subset,
    attr,
    attrs_of,
    box,
    field,
    fields,
    inherits,
    is_list,
    is_numeric,
    is_true,
    length,
    na_mask,
    objects,
    set_attr,
    subset,
    type_of,
    with_attrs,
)
from rlike_builtins.base.civil_time import (
    SECONDS_PER_DAY,
    CivilTime,
    civil_times,
    instants,
    local_zone_name,
)
from rlike_builtins.base.dates import AMBIGUOUS
from rlike_builtins.base.pasting import texts_of
from rlike_builtins.base.time_values import (
    Readings,
    as_instants,
    as_time_texts,
    make_list_times,
    make_times,
    numbers_or_na,
    parsed,
    print_times,
    readings_of,
    time_names,
    written,
    zone_of,
)

_STANDARD_TEMPLATES = [
    f"%Y{mark}%m{mark}%d{clock}" for clock in (" %H:%M:%OS", " %H:%M", "") for mark in "-/"
]


@builtin("Sys.time()")
def sys_time() -> Value:
    """The time now."""
    return make_times([now()], None)


@builtin("date()")
def date() -> Value:
    """The time now, as a string."""
    return written(civil_times([now()], ""), ["%c"])[0]


@builtin("Sys.timezone(location = TRUE)", ignores="location")
def sys_timezone() -> str:
    """The name of the session's time zone."""
    return local_zone_name()


@builtin("OlsonNames(tzdir = NULL)", refuses="tzdir")
def olson_names() -> list[str]:
    """The names of all time zones."""
    from zoneinfo import available_timezones

    return sorted(available_timezones())


@builtin(".POSIXct(xx, tz = NULL, cl = c('POSIXct', 'POSIXt'))")
def dot_posixct(x: Value, zone: Value, classes: Value) -> Value:
    """Seconds since 1970-01-01 UTC as times."""
    return with_attrs(x, cls=classes, tzone=zone)


@builtin("strptime(x, format, tz = '')")
def strptime(x: Value, templates: Texts, zone: str) -> Value:
    """Read times by a template. Text that does not fit gives NA.

    %Y is the year and %y its last two digits; %m, %b and %B the month by number, short name and
    name; %d the day; %j the day of the year; %a and %A the weekday; %H, %M and %S the time.

    > strptime("03/15/21 14:30", "%m/%d/%y %H:%M", tz = "UTC")
    [1] "2021-03-15 14:30:00 UTC"
    """
    readings = parsed(texts_of(x), templates, zone)
    return make_list_times(readings, zone, attr(x, "names") if len(readings) == length(x) else None)


def _read_standard(x: Value, zone: str, dots: Dots) -> Readings:
    """Read times by the `format` in `dots`, else by the first standard one that fits all."""
    texts = as_texts(x)
    given = [value for name, value in dots.items() if "format".startswith(name or "")]
    if given:
        return parsed(texts, as_texts(given[0]), zone)
    present: Texts = [text for text in texts if text is not None]
    for template in as_strings(dots.get("tryFormats")) or _STANDARD_TEMPLATES:
        if all(parsed(present[:1], [template], zone)):
            readings = parsed(texts, [template], zone)
            if sum(time is not None for time in readings) == len(present):
                return readings
    if is_true(dots.get("optional")):
        return [None] * len(texts)
    raise RError(AMBIGUOUS)


def _from_origin(x: Value, zone: str, dots: Dots) -> Vector:
    origins = [value for name, value in dots.items() if "origin".startswith(name or "")]
    if not origins and np.isfinite(as_floats(x)).any():
        raise RError("'origin' must be supplied", hint='R counts from origin = "1970-01-01".')
    start = as_floats(call("as.POSIXct", origins[0], tz="GMT")) if origins else 0.0
    return make_times(start + as_floats(x), zone, attr(x, "names"))


def _is_text(x: Value) -> bool:
    return type_of(x) == "character" or inherits(x, "factor")


def _is_blank(x: Value) -> bool:
    return x is None or (type_of(x) == "logical" and bool(na_mask(box(x)).all()))


@builtin(
    "as.POSIXct(x, tz = '', ...)",
    dispatch=True,
    aliases="as.POSIXct.default as.POSIXct.Date as.POSIXct.numeric as.POSIXct.POSIXlt",
)
def as_posixct(ctx: Context, x: Value, zone: str | None, dots: Dots) -> Value:
    """Convert text, dates or numbers (with an `origin`) to times.

    > as.POSIXct("2021-03-15 14:30", tz = "UTC") + 3600
    [1] "2021-03-15 15:30:00 UTC"
    """
    if inherits(x, "POSIXct"):
        return x
    if inherits(x, "POSIXlt"):
        return as_instants(x, None if ctx.missing("tz") else zone)
    if inherits(x, "Date"):
        return make_times(as_floats(x) * SECONDS_PER_DAY, None, attr(x, "names"))
    if _is_text(x):
        seconds = instants(_read_standard(x, zone or "", dots), zone or "")
        return make_times(numbers_or_na(seconds), zone or "", attr(x, "names"))
    if _is_blank(x):
        return make_times(as_floats(x), None)
    if is_numeric(x):
        return _from_origin(x, zone or "", dots)
    raise RError(f"do not know how to convert '{ctx.label('x')}' to class “POSIXct”")


@builtin(
    "as.POSIXlt(x, tz = '', ...)",
    dispatch=True,
    aliases="as.POSIXlt.default as.POSIXlt.Date as.POSIXlt.character as.POSIXlt.POSIXct",
)
def as_posixlt(ctx: Context, x: Value, zone: str | None, dots: Dots) -> Value:
    """Convert to a list of calendar fields. `year` counts from 1900 and `mon` from 0.

    > as.POSIXlt("2021-03-15")$mon
    [1] 2
    """
    if inherits(x, "POSIXlt"):
        return x
    if _is_text(x):
        return make_list_times(_read_standard(x, zone or "", dots), zone or "", attr(x, "names"))
    if is_numeric(x) or _is_blank(x):
        x = _from_origin(x, zone or "", dots)
    if not inherits(x, "POSIXct", "Date"):
        raise RError(f"do not know how to convert '{ctx.label('x')}' to class “POSIXlt”")
    zone = zone_of(x) if ctx.missing("tz") or zone is None or inherits(x, "Date") else zone
    return make_list_times(readings_of(x, zone), zone, time_names(x))


def _second_digits(readings: list[CivilTime], most: int) -> int:
    """The fewest decimals, up to `most`, that show all the seconds."""
    for places in range(most):
        if all(abs(time.second - round(time.second, places)) < 1e-6 for time in readings):
            return places
    return most


def _formatted(
    x: Value, templates: Strings, zone: str | None, with_zone: bool, digits: int | None
) -> Value:
    readings = readings_of(x, zone)
    present = [time for time in readings if time]
    standard = "%Y-%m-%d"
    if any(time.hour or time.minute or time.second for time in present):
        standard += f" %H:%M:%OS{_second_digits(present, min(digits or 0, 6))}"
    templates = [(template or standard) + " %Z" * with_zone for template in templates]
    texts = written(readings, templates, as_int(option("digits.secs") or 0))
    if with_zone:
        texts = [text and text.rstrip() for text in texts]
    return as_time_texts(texts, x)


@builtin(
    "format.POSIXct(x, format = '', tz, usetz = FALSE, digits = getOption('digits.secs'), ...)",
    aliases="as.character.POSIXt",
)
def format_posixct(
    x: Value, templates: Strings, zone: str | None, with_zone: bool, digits: int | None
) -> Value:
    """Write times by a template; see `strptime` for the codes."""
    return _formatted(x, templates, zone, with_zone, digits)


@builtin("format.POSIXlt(x, format = '', usetz = FALSE, digits = getOption('digits.secs'), ...)")
def format_posixlt(x: Value, templates: Strings, with_zone: bool, digits: int | None) -> Value:
    """Write times by a template; see `strptime` for the codes."""
    return _formatted(x, templates, None, with_zone, digits)


@builtin("strftime(x, format = '', tz = '', usetz = FALSE, ...)")
def strftime(x: Value, templates: Strings, zone: str, with_zone: bool, dots: Dots) -> Value:
    """Write anything that converts to times, in the zone `tz`."""
    return call("format", call("as.POSIXlt", x, tz=zone), templates, with_zone, dots)


@builtin(
    "print.POSIXct(x, tz = '', usetz = TRUE, max = NULL, ...)",
    aliases="print.POSIXlt",
    visible=False,
)
def print_posixct(
    ctx: Context, x: Value, zone: str, with_zone: bool, most: int | None, dots: Dots
) -> Value:
    """Show times, with their zone."""
    chosen = {} if ctx.missing("tz") else {"tz": zone}
    print_times(x, lambda shown: call("format", shown, usetz=with_zone, **chosen), most, dots)
    return x


@builtin("ISOdatetime(year, month, day, hour, min, sec, tz = '')")
def iso_datetime(
    year: Value, month: Value, day: Value, hour: Value, minute: Value, second: Value, zone: str
) -> Value:
    """Times from their parts. An impossible one is NA."""
    texts = call("paste", year, month, day, hour, minute, second, sep="-", recycle0=True)
    return as_instants(strptime(texts, ["%Y-%m-%d-%H-%M-%OS"], zone))


@builtin("ISOdate(year, month, day, hour = 12, min = 0, sec = 0, tz = 'GMT')")
def iso_date(
    year: Value, month: Value, day: Value, hour: Value, minute: Value, second: Value, zone: str
) -> Value:
    """Times from their parts, by default at noon GMT.

    > ISOdate(2021, 3, 15)
    [1] "2021-03-15 12:00:00 GMT"
    """
    return iso_datetime(year, month, day, hour, minute, second, zone)


@builtin("length.POSIXlt(x)")
def length_posixlt(x: Value) -> int:
    """The number of times, not of fields."""
    return max(map(length, box(x).data), default=0)


@builtin("names.POSIXlt(x)")
def names_posixlt(x: Value) -> Value:
    """The names of the times, not of the fields."""
    return time_names(x)


@builtin("`names<-.POSIXlt`(x, value)")
def set_names_posixlt(x: Value, value: Value) -> Value:
    """Name the times."""
    return assign_field(x, "year", set_attr(field(x, "year"), "names", value))


def _map_fields(x: Value, change: Callable[[Value, str], Value]) -> Vector:
    return Vector(
        "list", objects(change(part, name) for name, part in fields(x).items()), attrs_of(x)
    )


def _places(x: Value, index: Value) -> Value:
    """An index by name as positions, since only one field carries the names."""
    return call("match", index, time_names(x)) if type_of(index) == "character" else index


@builtin("`[.POSIXlt`(x, i, j, drop = TRUE)", aliases="[[.POSIXlt", ignores="drop")
def subset_posixlt(x: Value, i: Value | Missing, name: str | None) -> Value:
    """Some of the times, or with `j` one field of them."""
    chosen = _map_fields(x, lambda part, _: subset(part, [_places(x, i)]))
    return chosen if name is None else field(chosen, name)


@builtin("`[<-.POSIXlt`(x, i, j, value)", aliases="[[<-.POSIXlt")
def assign_posixlt(x: Value, i: Value | Missing, name: str | None, value: Value) -> Value:
    """Replace some of the times, or with `j` one field of them."""
    places = [_places(x, i)]
    if name is not None:
        return assign_field(x, name, assign_subset(field(x, name), places, value))
    new = make_list_times(readings_of(call("as.POSIXlt", value)), zone_of(x))
    return _map_fields(x, lambda part, key: assign_subset(part, places, field(new, key)))


@builtin("rep.POSIXlt(x, ...)", aliases="length<-.POSIXlt")
def repeat_posixlt(ctx: Context, x: Value, dots: Dots) -> Value:
    """Repeat times, or change their number."""
    return _map_fields(x, lambda part, _: call(ctx.generic, part, dots))


@builtin(
    "as.double.POSIXlt(x, ...)",
    aliases="as.numeric.POSIXlt is.na.POSIXlt anyNA.POSIXlt duplicated.POSIXlt xtfrm.POSIXlt",
)
def ask_as_instants(ctx: Context, x: Value, dots: Dots) -> Value:
    """Answer for a `POSIXlt` as for the same times in seconds."""
    return call(ctx.generic, as_instants(x), dots)


@builtin("unique.POSIXlt(x, ...)", aliases="sort.POSIXlt rev.POSIXlt mean.POSIXlt as.list.POSIXlt")
def work_as_instants(ctx: Context, x: Value, dots: Dots) -> Value:
    """Work on a `POSIXlt` as on the same times in seconds, and convert back."""
    result = call(ctx.generic, as_instants(x), dots)
    return call("lapply", result, "as.POSIXlt") if is_list(result) else call("as.POSIXlt", result)
