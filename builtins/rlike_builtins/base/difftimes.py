"""Time differences: amounts with `units`."""

from typing import Literal

import numpy as np

from rlike.runtime import Dots, Floats, Texts, builtin, call, generic, write
from rlike.values import (
    RError,
    Value,
    as_floats,
    as_string,
    as_strings,
    attr,
    binary,
    character,
    dim_of,
    double,
    inherits,
    is_numeric,
    length,
    type_of,
    with_attrs,
)
from rlike_builtins.base.time_values import SECONDS_IN, bare, in_units, make_difftime, units_of

Units = Literal["auto", "secs", "mins", "hours", "days", "weeks"]


def _natural_units(seconds: Floats) -> str:
    """The largest unit, up to days, that the smallest difference fills."""
    smallest = np.abs(seconds[~np.isnan(seconds)]).min(initial=np.inf)
    fitting = [units for units in ("mins", "hours", "days") if SECONDS_IN[units] <= smallest]
    return fitting[-1] if fitting and np.isfinite(smallest) else "secs"


@builtin("difftime(time1, time2, tz, units = c('auto', 'secs', 'mins', 'hours', 'days', 'weeks'))")
def difftime(first: Value, second: Value, zone: str | None, units: Units) -> Value:
    """`time1 - time2`, in the units that are asked for or in ones that suit.

    > difftime(as.Date("2021-03-15"), as.Date("2021-03-01"), units = "weeks")
    Time difference of 2 weeks
    """
    chosen = {} if zone is None else {"tz": zone}
    seconds = binary("-", *(bare(call("as.POSIXct", end, **chosen)) for end in (first, second)))
    name = _natural_units(as_floats(seconds)) if units == "auto" else units
    return make_difftime(binary("/", seconds, float(SECONDS_IN[name])), name)


@builtin("as.difftime(tim, format = '%X', units = 'auto', tz = 'UTC')")
def as_difftime(x: Value, templates: Texts, units: Units, zone: str) -> Value:
    """Numbers with `units`, or times of day as text, as time differences."""
    if inherits(x, "difftime"):
        return x
    if type_of(x) == "character":
        midnight = call("strptime", "0:0:0", "%X", zone)
        return difftime(call("strptime", x, character(templates), zone), midnight, zone, units)
    if not is_numeric(x):
        raise RError("'tim' is not character or numeric")
    if units == "auto":
        raise RError("need explicit units for numeric conversion")
    return make_difftime(x, units)


@builtin(".difftime(xx, units, cl = 'difftime')")
def dot_difftime(x: Value, units: str, classes: Value) -> Value:
    """Numbers as time differences."""
    return with_attrs(x, cls=classes, units=units)


@generic("units(x)")
def units_generic() -> None:
    """The units of a time difference."""


@builtin("units.difftime(x)")
def units_difftime(x: Value) -> Value:
    """The units: "secs", "mins", "hours", "days" or "weeks"."""
    return attr(x, "units")


@generic("`units<-`(x, value)")
def set_units_generic() -> None:
    """Convert a time difference to other units."""


@builtin("`units<-.difftime`(x, value)")
def set_units(x: Value, units: str) -> Value:
    """The same time differences in other units."""
    if units not in SECONDS_IN:
        raise RError("invalid units specified")
    return make_difftime(in_units(x, units), units)


@builtin("as.double.difftime(x, units = 'auto', ...)", aliases="as.numeric.difftime")
def as_double_difftime(x: Value, units: str) -> Value:
    """The amounts, in their own units or in others."""
    return double(as_floats(x if units == "auto" else set_units(x, units)))


@builtin("format.difftime(x, ...)")
def format_difftime(x: Value, dots: Dots) -> Value:
    """The amounts, each followed by the units."""
    amounts = as_strings(call("format", bare(x), dots))
    return character([f"{amount} {units_of(x)}" for amount in amounts], names=attr(x, "names"))


@builtin("print.difftime(x, digits = getOption('digits'), ...)", visible=False)
def print_difftime(x: Value, digits: int | None) -> Value:
    """Show time differences with their units."""
    if length(x) == 0:
        write("difftime of length 0\n")
    elif length(x) > 1 or dim_of(x):
        write(f"Time differences in {units_of(x)}\n")
        call("print", bare(x), digits=digits)
    else:
        amount = as_string(call("format", bare(x), digits=digits))
        write(f"Time difference of {amount} {units_of(x)}\n")
    return x
