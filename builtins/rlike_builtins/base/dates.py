"""Calendar dates: conversion, display and parts."""

from itertools import islice
from time import time as now

import numpy as np

from rlike.runtime import Context, Dots, Strings, Texts, builtin, call, generic
from rlike.values import (
    MISSING,
    Missing,
    RError,
    Value,
    Vector,
    as_floats,
    as_texts,
    attr,
    binary,
    box,
    character,
    inherits,
    is_true,
    length,
    na_mask,
    type_of,
    with_attrs,
)
from rlike_builtins.base.civil_time import civil_times
from rlike_builtins.base.time_values import (
    Readings,
    as_time_texts,
    bare,
    make_dates,
    numbers_or_na,
    parsed,
    print_times,
    readings_of,
    time_names,
    written,
)

AMBIGUOUS = "character string is not in a standard unambiguous format"


def _dates_from(readings: Readings, names: Value = None) -> Vector:
    return make_dates(numbers_or_na(time and time.days for time in readings), names)


@generic("as.Date(x, ...)")
def as_date() -> None:
    """Convert to dates. Give a `format` for text that is not like 2021-03-15.

    > as.Date("15/03/2021", format = "%d/%m/%Y")
    [1] "2021-03-15"
    """


@builtin("as.Date.default(x, ...)")
def as_date_default(ctx: Context, x: Value) -> Value:
    """Dates as they are; NULL and NA as dates."""
    if inherits(x, "Date"):
        return x
    if x is None or (type_of(x) == "logical" and na_mask(box(x)).all()):
        return make_dates(as_floats(x), attr(x, "names"))
    raise RError(f"do not know how to convert '{ctx.label('x')}' to class “Date”")


@builtin(
    "as.Date.character(x, format, tryFormats = c('%Y-%m-%d', '%Y/%m/%d'), optional = FALSE, ...)",
    aliases="as.Date.factor",
)
def as_date_character(x: Value, templates: Texts | None, tried: Texts, optional: bool) -> Value:
    """Read dates. Without a `format`, the first of `tryFormats` that fits the first is used."""
    texts = [text or None for text in as_texts(x)]
    if templates is None:
        first: Texts = [*islice(filter(None, texts), 1)]
        templates = [template for template in tried if all(parsed(first, [template], "GMT"))][:1]
        if first and not templates and not optional:
            raise RError(
                AMBIGUOUS, hint=f'Say how to read "{first[0]}", as in format = "%d/%m/%Y".'
            )
    readings = parsed(texts, templates or [None], "GMT")
    return _dates_from(readings, attr(x, "names") if len(readings) == len(texts) else None)


@builtin("as.Date.numeric(x, origin, ...)")
def as_date_numeric(x: Value, origin: Value | Missing, dots: Dots) -> Value:
    """The dates `x` days after `origin`."""
    if origin is not MISSING:
        return call("+", call("as.Date", origin, dots), x)
    if np.isfinite(as_floats(x)).any():
        raise RError("'origin' must be supplied", hint='R counts days from origin = "1970-01-01".')
    return make_dates(as_floats(x))


@builtin("as.Date.POSIXct(x, tz = 'UTC', ...)", aliases="as.Date.POSIXlt")
def as_date_time(x: Value, zone: str) -> Value:
    """The date of each time. That of a `POSIXct` is taken in `tz`, not in its own zone."""
    return _dates_from(readings_of(x, zone), time_names(x))


@builtin(".Date(xx, cl = 'Date')")
def dot_date(x: Value, classes: Value) -> Value:
    """Days since 1970-01-01 as dates."""
    return with_attrs(x, cls=classes)


@builtin("Sys.Date()")
def sys_date() -> Value:
    """Today's date."""
    return _dates_from(civil_times([now()], ""))


@builtin("format.Date(x, format = '', ...)", aliases="as.character.Date")
def format_date(x: Value, templates: Strings, dots: Dots) -> Value:
    """Write dates by a template such as "%d %b %Y"; see `strptime` for the codes.

    > format(as.Date("2021-03-15"), "%d %b %Y")
    [1] "15 Mar 2021"
    """
    texts = written(readings_of(x), [template or "%Y-%m-%d" for template in templates])
    if is_true(dots.get("usetz")):
        texts = [text and text + " UTC" for text in texts]
    return as_time_texts(texts, x)


@builtin("print.Date(x, max = NULL, ...)", visible=False)
def print_date(x: Value, most: int | None, dots: Dots) -> Value:
    """Show dates."""
    print_times(x, lambda shown: call("format", shown), most, dots)
    return x


def _part(x: Value, template: str) -> Value:
    return character(written(readings_of(x), [template]), names=time_names(x))


@generic("weekdays(x, abbreviate)")
def weekdays() -> None:
    """The day of the week of each date.

    > weekdays(as.Date("2021-03-15"))
    [1] "Monday"
    """


@builtin("weekdays.Date(x, abbreviate = FALSE)", aliases="weekdays.POSIXt")
def weekdays_date(x: Value, abbreviate: bool) -> Value:
    """The name of each date's day of the week."""
    return _part(x, "%a" if abbreviate else "%A")


@generic("months(x, abbreviate)")
def months() -> None:
    """The month of each date, by name."""


@builtin("months.Date(x, abbreviate = FALSE)", aliases="months.POSIXt")
def months_date(x: Value, abbreviate: bool) -> Value:
    """The name of each date's month."""
    return _part(x, "%b" if abbreviate else "%B")


@generic("quarters(x, abbreviate)")
def quarters() -> None:
    """The quarter of each date, "Q1" to "Q4"."""


@builtin("quarters.Date(x, ...)", aliases="quarters.POSIXt")
def quarters_date(x: Value) -> Value:
    """The quarter of each date."""
    return character([f"Q{(time.month + 2) // 3 if time else 'NA'}" for time in readings_of(x)])


@generic("julian(x, ...)")
def julian() -> None:
    """Days since an origin."""


@builtin("julian.Date(x, origin = as.Date('1970-01-01'), ...)")
def julian_date(x: Value, origin: Value) -> Value:
    """Days since `origin`, which is kept as an attribute."""
    if length(origin) != 1:
        raise RError("'origin' must be of length one")
    return with_attrs(binary("-", bare(x), bare(origin)), origin=origin)


@builtin("julian.POSIXt(x, origin = as.POSIXct('1970-01-01', tz = 'GMT'), ...)")
def julian_time(x: Value, origin: Value) -> Value:
    """Days, with their fraction, since `origin`."""
    origin = call("as.POSIXct", origin)
    return with_attrs(call("difftime", x, origin, units="days"), origin=origin)
