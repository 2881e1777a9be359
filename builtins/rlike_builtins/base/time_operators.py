"""Arithmetic, subscripts and summaries of dates, times and time differences."""

from collections.abc import Sequence

import numpy as np

from rlike.runtime import Context, Dots, LazyDots, builtin, call
from rlike.values import (
    MISSING,
    Missing,
    RError,
    Value,
    Vector,
    assign_subset,
    attr,
    binary,
    box,
    combine,
    double,
    elements,
    explicit_class,
    inherits,
    is_vector,
    length,
    r_list,
    take,
    type_of,
    unary,
    with_attrs,
)
from rlike_builtins.base.difftimes import difftime
from rlike_builtins.base.time_values import (
    as_instants,
    bare,
    in_units,
    make_difftime,
    of_same_kind,
    units_of,
    zone_of,
)

_COMPARISONS = ("<", ">", "==", "!=", "<=", ">=")


def _is_difference(x: Value) -> bool:
    return inherits(x, "difftime")


def converted_like(value: Value, model: Value) -> Vector:
    """`value` as numbers on the scale of `model`: days, seconds or a difference's units."""
    if _is_difference(model):
        return in_units(value, units_of(model)) if _is_difference(value) else bare(value)
    return bare(call("as.Date" if inherits(model, "Date") else "as.POSIXct", value))


def _shift(amount: Value, moment: Value) -> Value:
    """What is added to a date or time. Dates move by whole days only."""
    if not _is_difference(amount):
        return bare(amount) if is_vector(amount) else amount
    return (
        call("round", in_units(amount, "days"))
        if inherits(moment, "Date")
        else in_units(amount, "secs")
    )


def _family(*operands: Value) -> str:
    """The class that an operator was called for."""
    return "Date" if any(inherits(operand, "Date") for operand in operands) else "POSIXt"


@builtin("`+.Date`(e1, e2)", aliases="+.POSIXt")
def add_to_moment(first: Value, second: Value | Missing) -> Value:
    """Move dates on by days, or times by seconds, or either by a time difference.

    > as.Date("2020-02-28") + 2
    [1] "2020-03-01"
    """
    if second is MISSING:
        return first
    family = _family(first, second)
    if inherits(first, family) and inherits(second, family):
        operator = "+" if family == "Date" else "'+'"
        raise RError(f'binary {operator} is not defined for "{family}" objects')
    if inherits(first, family):
        return of_same_kind(binary("+", bare(first), _shift(second, first)), first)
    return of_same_kind(binary("+", _shift(first, second), bare(second)), second)


@builtin("`-.Date`(e1, e2)", aliases="-.POSIXt")
def subtract_from_moment(first: Value, second: Value | Missing) -> Value:
    """Move dates or times back, or take the difference of two."""
    family = _family(first, second)
    if not inherits(first, family):
        raise RError(f'can only subtract from "{family}" objects')
    if second is MISSING:
        operator = "-" if family == "Date" else "'-'"
        raise RError(f'unary {operator} is not defined for "{family}" objects')
    if inherits(second, family):
        return difftime(first, second, None, "days" if family == "Date" else "auto")
    if explicit_class(second) and not _is_difference(second):
        raise RError(f'can only subtract numbers from "{family}" objects')
    return of_same_kind(binary("-", bare(first), _shift(second, first)), first)


@builtin("Ops.Date(e1, e2)", aliases="Ops.POSIXt")
def compare_moments(ctx: Context, first: Value, second: Value | Missing) -> Value:
    """Compare dates or times, with each other or with text."""
    family = _family(first, second)
    if second is MISSING or ctx.generic not in _COMPARISONS:
        operator = ctx.generic if family == "Date" else f"'{ctx.generic}'"
        raise RError(
            f'{"unary " * (second is MISSING)}{operator} not defined for "{family}" objects'
        )
    model = first if inherits(first, family) else second
    sides = [
        converted_like(side, model) if type_of(side) == "character" else bare(side)
        for side in (first, second)
    ]
    return binary(ctx.generic, *sides)


def _in_common_units(values: Sequence[Value]) -> tuple[list[Value], str]:
    """Amounts in the units that the differences share, else in seconds."""
    found = {units_of(value) for value in values if _is_difference(value)}
    units = found.pop() if len(found) == 1 else "secs"
    return [in_units(v, units) if _is_difference(v) else v for v in values], units


@builtin("Ops.difftime(e1, e2)")
def operate_on_differences(ctx: Context, first: Value, second: Value | Missing) -> Value:
    """Compare, add, subtract or scale time differences."""
    operator = ctx.generic
    if second is MISSING:
        if operator not in "+-":
            raise RError(f"unary '{operator}' not defined for \"difftime\" objects")
        return unary(operator, first)
    both = _is_difference(first) and _is_difference(second)
    if operator not in (*_COMPARISONS, *"+-*/"):
        raise RError(f"'{operator}' not defined for \"difftime\" objects")
    if operator == "*" and both:
        raise RError('both arguments of * cannot be "difftime" objects')
    if operator == "/" and _is_difference(second):
        raise RError('second argument of / cannot be a "difftime" object')
    amounts, units = _in_common_units([first, second])
    result = binary(operator, *amounts)
    return result if operator in _COMPARISONS else make_difftime(result, units)


def _kind_name(x: Value) -> str:
    return next((name for name in ("Date", "difftime") if inherits(x, name)), "POSIXt")


@builtin("Math.Date(x, ...)", aliases="Math.POSIXt Math.difftime")
def time_math(ctx: Context, x: Value, dots: Dots) -> Value:
    """Time differences can be rounded; no other mathematical function applies to times."""
    rounding = ("abs", "sign", "floor", "ceiling", "trunc", "round", "signif")
    if _is_difference(x) and ctx.generic in rounding:
        return of_same_kind(call(ctx.generic, bare(x), dots), x)
    name = ctx.generic if inherits(x, "Date") else f"'{ctx.generic}'"
    raise RError(f'{name} not defined for "{_kind_name(x)}" objects')


def _first_time(values: Sequence[Value]) -> Value:
    if not values:
        raise RError("'...' must start with a date, a time or a time difference")
    return values[0]


@builtin(
    "Summary.Date(..., na.rm = FALSE)", aliases="Summary.POSIXct Summary.POSIXlt Summary.difftime"
)
def time_summary(ctx: Context, dots: Dots, remove_na: bool) -> Value:
    """`min`, `max` and `range` of dates and times; also `sum` of time differences."""
    values, finite = dots.without("finite").values, dots.get("finite")
    first = _first_time(values)
    if ctx.generic not in ("min", "max", "range", "sum" if _is_difference(first) else ""):
        name = ctx.generic if inherits(first, "Date") else f"'{ctx.generic}'"
        raise RError(f'{name} not defined for "{_kind_name(first)}" objects')
    options = Dots.of({"na.rm": remove_na} | ({} if finite is None else {"finite": finite}))
    if _is_difference(first):
        amounts, units = _in_common_units(values)
        return make_difftime(call(ctx.generic, *amounts, options), units)
    return of_same_kind(call(ctx.generic, *map(bare, values), options), first)


@builtin(
    "c.Date(..., recursive = FALSE)", aliases="c.POSIXct c.POSIXlt c.difftime", ignores="recursive"
)
def combine_times(dots: Dots) -> Value:
    """Join dates, times or time differences, converting all to the kind of the first."""
    values = dots.without("use.names").values
    first, names = _first_time(values), dots.without("use.names").names
    if _is_difference(first):
        amounts, units = _in_common_units(values)
        return make_difftime(combine(amounts, names), units)
    joined = of_same_kind(combine([converted_like(value, first) for value in values], names), first)
    if len({zone_of(value) for value in values if value is not None}) > 1:
        joined = with_attrs(joined, tzone=None)
    return call("as.POSIXlt", joined) if inherits(first, "POSIXlt") else joined


@builtin("`[.Date`(x, ...)", aliases="[.POSIXct [.difftime [[.Date [[.POSIXct")
@builtin("rep.Date(x, ...)", aliases="rep.POSIXct rep.difftime")
@builtin("`length<-.Date`(x, ...)", aliases="length<-.POSIXct length<-.difftime")
def keep_kind(ctx: Context, x: Value) -> Value:
    """Parts and repeats of dates are dates, and likewise for times and time differences."""
    return of_same_kind(ctx.next_method(), x)


@builtin("`[<-.Date`(x, ..., value)", aliases="[<-.POSIXct [<-.difftime")
def assign_times(x: Value, indices: LazyDots, value: Value) -> Value:
    """Replace some dates or times. The new ones may be given as text."""
    if length(value) == 0:
        return x
    return assign_subset(x, indices.subscripts, converted_like(value, x))


@builtin("mean.Date(x, ...)", aliases="mean.POSIXct mean.difftime")
def mean_time(x: Value, dots: Dots) -> Value:
    """The mean date, time or time difference."""
    return of_same_kind(call("mean", bare(x), dots), x)


@builtin("as.list.Date(x, ...)", aliases="as.list.POSIXct as.list.difftime")
def times_as_list(x: Value) -> Value:
    """A list of single dates, times or time differences."""
    return r_list([of_same_kind(one, x) for one in elements(box(x))], names=attr(x, "names"))


@builtin("diff.Date(x, lag = 1L, differences = 1L, ...)", aliases="diff.POSIXt diff.difftime")
def diff_times(x: Value, lag: int, differences: int) -> Value:
    """The time from each date to the one `lag` places on."""
    if lag < 1 or differences < 1:
        raise RError("'lag' and 'differences' must be integers >= 1")
    x = as_instants(x) if inherits(x, "POSIXlt") else x
    if lag * differences >= length(x):
        return make_difftime(double([]), "days" if inherits(x, "Date") else "secs")
    for _ in range(differences):
        places = np.arange(length(x) - lag)
        later, earlier = (of_same_kind(take(bare(x), places + by), x) for by in (lag, 0))
        x = call("-", later, earlier)
    return x
