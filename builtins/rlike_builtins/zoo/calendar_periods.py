"""Months and quarters as points in time: the classes "yearmon" and "yearqtr".

Each is the year plus the fraction of it that has passed when the period begins.
"""

import re

import numpy as np

from rlike.runtime import Context, Dots, Floats, builtin, call, invalid
from rlike.values import (
    MISSING,
    NA_REAL,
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
    double,
    explicit_class,
    field,
    inherits,
    length,
    type_of,
    unary,
    with_attrs,
)
from rlike_builtins.stats.ts_values import nan_as_na, times_of
from rlike_builtins.zoo.ordered import bare

_PER_YEAR = {"yearmon": 12, "yearqtr": 4}


def _kind(*values: Value) -> str:
    kinds = [name for value in values for name in explicit_class(value) if name in _PER_YEAR]
    if not kinds:
        raise RError('an argument of class "yearmon" or "yearqtr" is needed')
    return kinds[0]


def _periods(years: Floats, kind: str, names: Value = None) -> Vector:
    per_year = _PER_YEAR[kind]
    return double(np.floor(per_year * years + 1e-4) / per_year, names=names, cls=kind)


def _years(x: Value) -> Floats:
    """Dates, times or numbers as years with a fraction."""
    if not inherits(x, "Date", "POSIXt"):
        return as_floats(bare(box(x)))
    parts = call("as.POSIXlt", x)
    return 1900 + as_floats(field(parts, "year")) + as_floats(field(parts, "mon")) / 12


def _read_months(texts: list[str | None], pattern: str) -> Floats:
    if not pattern:
        dashes = {text.count("-") for text in texts if text is not None}
        if len(dashes) > 1:
            raise RError("yearmon variable can only have one format")
        pattern = {0: "%B %Y", 1: "%Y-%m"}.get(dashes.pop() if dashes else 0, "%Y-%m-%d")
    if "%" not in re.sub("%[mbByY%]", "", pattern):
        texts, pattern = [text and f"01-{text}" for text in texts], f"%d-{pattern}"
    return _years(call("as.Date", character(texts), format=pattern))


def _read_quarters(texts: list[str | None], pattern: str) -> Floats:
    if not pattern:
        letters = [c for c in "qQ" if all(c in text for text in texts if text is not None)]
        pattern = f"%Y {letters[0]}%q" if letters else "%Y-%q"
    if "%q" not in pattern:
        return _read_months(texts, pattern)
    # The number of the quarter is read as if it were a month.
    years, fractions = np.divmod(_read_months(texts, pattern.replace("%q", "%m")), 1)
    quarters = np.round(12 * fractions)
    return np.where(quarters < 4, years + quarters / 4, NA_REAL)


def _converted(x: Value, kind: str, pattern: str = "") -> Vector:
    if type_of(x) != "character" and not inherits(x, "factor"):
        return _periods(_years(x), kind)
    read = _read_months if kind == "yearmon" else _read_quarters
    return _periods(nan_as_na(read(as_texts(x), pattern)), kind)


@builtin("as.yearmon(x, format = '', ..., frac = 0)", aliases="yearmon")
def as_yearmon(x: Value, pattern: str, fraction: Floats) -> Vector:
    """The month of a date, of a time such as 2020.25, or of text such as "2020-04".

    > as.yearmon(2020 + 0:1 / 12)
    [1] "Jan 2020" "Feb 2020"
    """
    return _converted(as_date(x, fraction) if inherits(x, "yearqtr") else x, "yearmon", pattern)


@builtin("as.yearqtr(x, format = '', ...)", aliases="yearqtr")
def as_yearqtr(x: Value, pattern: str) -> Vector:
    """The quarter of a date, of a time such as 2020.25, or of text such as "2020 Q2".

    > as.yearqtr(as.Date("2020-05-17"))
    [1] "2020 Q2"
    """
    return _converted(x, "yearqtr", pattern)


def _first_days(years: Floats) -> Floats:
    months = np.floor(12 * (np.nan_to_num(years) - 1970) + 0.5).astype("datetime64[M]")
    return np.where(np.isnan(years), NA_REAL, months.astype("datetime64[D]").astype(np.float64))


@builtin("as.Date.yearmon(x, frac = 0, ...)", aliases="as.Date.yearqtr")
def as_date(x: Value, fraction: Floats) -> Vector:
    """The first day of each period, or with `frac = 1` the last."""
    if length(x) != 1 and fraction.size not in (1, length(x)):
        raise invalid("frac")
    first, following = (_first_days(_years(x) + k / _PER_YEAR[_kind(x)]) for k in (0, 1))
    return double((1 - fraction) * first + fraction * (following - 1), cls="Date")


@builtin("as.POSIXct.yearmon(x, tz = '', ...)", aliases="as.POSIXct.yearqtr")
def as_time(x: Value, zone: Value) -> Value:
    """The first moment of each period."""
    return call("as.POSIXct", as_date(x, np.zeros(1)), tz=zone)


@builtin("as.Date.ts(x, offset = 0, ...)")
def dates_of_series(x: Value, offset: float) -> Vector:
    """The first day of each period of a yearly, quarterly or monthly series."""
    times = times_of(x)
    if times.frequency not in (1, 4, 12):
        raise RError("unable to convert ts time to Date class")
    return double(_first_days(times.points() + offset), cls="Date")


@builtin("as.Date.numeric(x, origin = '1970-01-01', ...)")
def date_from_number(x: Value, origin: Value) -> Value:
    """With zoo, a number of days needs no origin."""
    return double(
        as_floats(binary("+", double(as_floats(call("as.Date", origin))), double(as_floats(x)))),
        cls="Date",
    )


@builtin("format.yearmon(x, format = '%b %Y', ...)", aliases="as.character.yearmon")
def format_months(x: Value, pattern: str) -> Value:
    """Months as text, with the codes of `format.Date`."""
    texts = as_texts(call("format", as_date(x, np.zeros(1)), pattern))
    return character(texts, names=attr(x, "names"))


@builtin("format.yearqtr(x, format = '%Y Q%q', ...)", aliases="as.character.yearqtr")
def format_quarters(x: Value, pattern: str) -> Value:
    """Quarters as text: %q is the quarter, %Y and %y the year."""

    def text(count: int) -> str:
        year, quarter = divmod(count, 4)
        codes = {"q": quarter + 1, "Y": year, "y": f"{year % 100:02d}", "C": year // 100}
        return re.sub("%([qYyC])", lambda code: str(codes[code[1]]), pattern)

    counts = np.round(4 * _years(x))
    return character(
        [text(int(n)) if np.isfinite(n) else None for n in counts], names=attr(x, "names")
    )


@builtin("print.yearmon(x, ...)", aliases="print.yearqtr", visible=False)
def print_periods(x: Value, dots: Dots) -> Value:
    """Show months or quarters as text."""
    call("print", call("format", x), dots)
    return x


@builtin("Ops.yearmon(e1, e2)", aliases="Ops.yearqtr")
def operate(ctx: Context, e1: Value, e2: Value | Missing) -> Value:
    """Adding 1 moves on a year. The difference of two periods is a number of years."""
    if e2 is MISSING:
        return unary(ctx.generic, bare(box(e1)))
    kind = _kind(e1, e2)
    result = binary(ctx.generic, *(bare(_converted(e, kind)) for e in (e1, e2)))
    is_span = ctx.generic == "-" and inherits(e2, kind)
    return result if is_span or type_of(result) == "logical" else _periods(as_floats(result), kind)


@builtin("c.yearmon(...)", aliases="c.yearqtr")
def combine_periods(parts: Dots) -> Vector:
    """Periods end to end."""
    kind = _kind(*parts.values)
    return _periods(np.concatenate([_converted(part, kind).data for part in parts.values]), kind)


@builtin("`[.yearmon`(x, ...)", aliases="[.yearqtr [[.yearmon [[.yearqtr rep.yearmon rep.yearqtr")
@builtin("Summary.yearmon(x, ...)", aliases="Summary.yearqtr mean.yearmon mean.yearqtr")
@builtin("unique.yearmon(x, ...)", aliases="unique.yearqtr")
def same_kind(ctx: Context, x: Value, dots: Dots) -> Value:
    """Parts, repetitions and extremes of months or quarters are months or quarters."""
    result = call(ctx.generic, with_attrs(x, cls=None), dots)
    return _periods(as_floats(result), _kind(x), attr(result, "names"))


@builtin("seq.yearmon(from, to, by, ...)", aliases="seq.yearqtr")
def sequence(first: Value, last: Value | Missing, step: float | None, dots: Dots) -> Vector:
    """Periods `by` years apart: 1/12 for every month."""
    kind = _kind(first)
    given = {"from": _years(first), "by": step} | (
        {} if last is MISSING else {"to": _converted(last, kind).data}
    )
    settings = Dots.of({name: value for name, value in given.items() if value is not None})
    return _periods(as_floats(call("seq", settings, dots)), kind)


@builtin("cycle.yearmon(x, ...)", aliases="cycle.yearqtr")
def cycle(x: Value) -> Floats:
    """The number of each month or quarter in its year."""
    return np.round(_years(x) % 1 * _PER_YEAR[_kind(x)]) + 1


@builtin("is.numeric.yearmon(x)", aliases="is.numeric.yearqtr")
def is_numeric(x: Value) -> bool:
    """Months and quarters are not numbers."""
    return False


@builtin("summary.yearmon(object, ...)", aliases="summary.yearqtr diff.yearmon diff.yearqtr")
def as_years(ctx: Context, x: Value, dots: Dots) -> Value:
    """Summaries and differences of periods are in years, with a fraction."""
    return call(ctx.generic, bare(box(x)), dots)


@builtin(
    "as.data.frame.yearmon(x, row.names = NULL, optional = FALSE, ...)",
    aliases="as.data.frame.yearqtr",
)
def as_frame(ctx: Context, x: Value, row_names: Value, optional: bool) -> Value:
    """A data frame of one column."""
    return call("as.data.frame.vector", ctx.argument("x"), row_names, optional)


@builtin("months.yearmon(x, abbreviate = FALSE)", aliases="months.yearqtr")
def month_names(x: Value, abbreviate: bool) -> Value:
    """The name of each period's first month."""
    return call("months", as_date(x, np.zeros(1)), abbreviate)


@builtin("quarters.yearmon(x, ...)", aliases="quarters.yearqtr")
def quarter_names(x: Value) -> Value:
    """The quarter of each period, as "Q1" to "Q4"."""
    return call("quarters", as_date(x, np.zeros(1)))
