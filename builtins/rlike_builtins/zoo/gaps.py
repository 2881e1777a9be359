"""Filling or trimming missing values, in zoo series, time series and plain vectors."""

from collections.abc import Callable
from typing import Literal

import numpy as np

from rlike.runtime import Bools, Dots, Ints, builtin, call
from rlike.values import (
    MISSING,
    NA,
    NA_REAL,
    Function,
    RError,
    Value,
    Vector,
    as_floats,
    as_matrix,
    assign_subset,
    box,
    double,
    elements,
    field,
    inherits,
    is_single_na,
    length,
    logical,
    match,
    na_mask,
    na_vector,
    r_list,
    replace_attrs,
    subset,
    take,
)
from rlike_builtins.zoo.ordered import Ordered, bare


def _neighbours(gaps: Bools) -> tuple[Ints, Ints]:
    """The position of the latest value so far (or -1), and of the next one (or the length)."""
    places = np.arange(len(gaps))
    before = np.maximum.accumulate(np.where(gaps, -1, places))
    return before, np.minimum.accumulate(np.where(gaps, len(gaps), places)[::-1])[::-1]


def _in_long_gap(gaps: Bools, longest: float) -> Bools:
    before, after = _neighbours(gaps)
    return gaps & (after - before - 1 > longest)


def _kept_rows(gaps: Bools, sides: str = "both", longest: float = np.inf) -> Ints:
    """The rows that remain when short gaps at the ends are cut off."""
    before, after = _neighbours(gaps)
    outside = ((before < 0) & (sides != "right")) | ((after == len(gaps)) & (sides != "left"))
    return np.flatnonzero(~outside | _in_long_gap(gaps, longest))


def _filled(
    x: Value, fill: Callable[[Vector], Vector], trim: bool, longest: float = np.inf
) -> Value:
    """Apply `fill` to each column, and cut off the rows at the ends that are still all missing."""
    if inherits(x, "data.frame"):
        columns = [fill(box(column)) for column in box(x).data]
        frame = replace_attrs(r_list(columns), box(x).attrs)
        rows = _kept_rows(np.all([na_mask(column) for column in columns], axis=0))
        return call("[", frame, rows + 1, MISSING, drop=False) if trim else frame
    ordered = Ordered.of(x)
    columns = [fill(column) for column in ordered.columns()]
    ordered = ordered.with_columns(columns)
    if trim:
        gaps = np.all([na_mask(column) for column in columns], axis=0)
        ordered = ordered.rows(_kept_rows(gaps, longest=longest))
    return ordered.like(x)


@builtin(
    "na.locf(object, na.rm = TRUE, fromLast = FALSE, maxgap = Inf, ..., x = NULL, xout = NULL)"
)
def na_locf(
    x: Value, trim: bool, from_last: bool, longest: float, times: Value = None, wanted: Value = None
) -> Value:
    """Replace each missing value by the one before it, or with `fromLast` the one after.

    Gaps longer than `maxgap` stay. `na.rm` drops those at the start, which cannot be filled.

    > na.locf(c(NA, 2, NA, 5))
    [1] 2 2 5
    """
    if times is not None or wanted is not None:
        steps = Dots.of({"method": "constant", "rule": 2, "f": float(from_last)})
        return _interpolated("approx", x, times, wanted, steps, trim, longest)

    def carry(values: Vector) -> Vector:
        gaps = na_mask(values)
        sources = _neighbours(gaps)[from_last]
        sources[(sources < 0) | _in_long_gap(gaps, longest)] = len(gaps)
        return replace_attrs(take(bare(values), sources), values.attrs)

    return _filled(x, carry, trim)


@builtin("na.locf0(object, fromLast = FALSE, maxgap = Inf, coredata = NULL)", ignores="coredata")
def na_locf0(x: Value, from_last: bool, longest: float) -> Value:
    """`na.locf`, always keeping the length."""
    return na_locf(x, False, from_last, longest)


def _interpolated(
    method: str, x: Value, times: Value, wanted: Value, dots: Dots, trim: bool, longest: float
) -> Value:
    ordered = Ordered.of(x)
    if isinstance(times, Function):
        times = call(times, ordered.index)
    known = as_floats(bare(ordered.index if times is None else box(times)))
    if len(known) != len(ordered):
        raise RError("x and index must have the same length")
    at = known if wanted is None else as_floats(bare(box(wanted)))
    steps = Dots.of({"method": "constant"} if dots.get("method") == "constant" else {})

    def estimate(column: Vector) -> Vector:
        values, gaps = as_floats(column), na_mask(column)
        if np.count_nonzero(~gaps) < 2:
            return column if wanted is None else na_vector("double", len(at))
        curve = field(call(method, known[~gaps], values[~gaps], dots, xout=at), "y")
        too_long = _in_long_gap(gaps, longest).astype(np.float64)
        unknown = as_floats(field(call("approx", known, too_long, steps, xout=at), "y")) > 0
        return double(np.where(unknown, NA_REAL, as_floats(curve)))

    ordered = ordered.with_columns([estimate(column) for column in ordered.columns()])
    if wanted is not None:
        ordered = Ordered(ordered.data, box(wanted))
    return _filled(ordered.like(x), lambda column: column, trim, longest)


@builtin("na.approx(object, x = NULL, xout = NULL, ..., na.rm = TRUE, maxgap = Inf)")
def na_approx(
    x: Value, times: Value, wanted: Value, dots: Dots, trim: bool, longest: float
) -> Value:
    """Replace missing values by straight lines between their neighbours in time.

    Those at the ends are dropped, kept with `na.rm = FALSE`, or filled with `rule = 2`.

    > na.approx(c(1, NA, NA, 7))
    [1] 1 3 5 7
    """
    return _interpolated("approx", x, times, wanted, dots, trim, longest)


@builtin("na.spline(object, x = NULL, xout = NULL, ..., na.rm = TRUE, maxgap = Inf)")
def na_spline(
    x: Value, times: Value, wanted: Value, dots: Dots, trim: bool, longest: float
) -> Value:
    """Replace missing values from a cubic spline through the others.

    > na.spline(c(1, 4, NA, 16, 25))
    [1]  1  4  9 16 25
    """
    return _interpolated("spline", x, times, wanted, dots, trim, longest)


def fill_gaps(ordered: Ordered, fill: Value, absent: Bools | None = None) -> Ordered:
    """Fill the gaps at the start, inside and at the end by the three parts of `fill`.

    A part is a value, "extend", or NULL to drop those rows. `absent` marks the rows to fill; by
    default they are the missing ones.
    """
    parts = ([NA if is_single_na(p) else p for p in elements(box(fill))] or [None]) * 3
    columns, dropped = [], np.zeros(len(ordered), bool)
    for column in ordered.columns():
        gaps = na_mask(column) if absent is None else absent
        before, after = _neighbours(gaps)
        first, last = before < 0, after == len(gaps)
        filled: Value = column
        for part, zone in zip(parts, (first, gaps & ~first & ~last, last & ~first)):
            if length(part) == 0:
                dropped |= zone
            elif zone.any():
                value = _extended(ordered, column, gaps, zone) if part == "extend" else part
                filled = assign_subset(filled, [logical(zone)], value)
        columns.append(box(filled))
    return ordered.with_columns(columns).rows(np.flatnonzero(~dropped))


def _extended(ordered: Ordered, column: Vector, gaps: Bools, zone: Bools) -> Vector:
    times = as_floats(bare(ordered.index))
    if gaps.all():
        return na_vector("double")
    return double(np.interp(times[zone], times[~gaps], as_floats(column)[~gaps]))


@builtin("na.fill(object, fill, ...)", aliases="na.fill0")
def na_fill(x: Value, fill: Value) -> Value:
    """Replace missing values by `fill`: one value, or three for the start, inside and end.

    "extend" interpolates inside the series, and repeats the nearest value at its ends.

    > na.fill(c(NA, 2, NA, 6), "extend")
    [1] 2 2 4 6
    """
    return fill_gaps(Ordered.of(x), fill).like(x)


@builtin(
    "na.trim(object, sides = c('both', 'left', 'right'), is.na = c('any', 'all'), "
    "maxgap = Inf, ...)"
)
def na_trim(
    x: Value, sides: Literal["both", "left", "right"], rule: Literal["any", "all"], longest: float
) -> Value:
    """Drop the missing values at the ends of a series."""
    ordered = Ordered.of(x)
    gaps = np.array([na_mask(column) for column in ordered.columns()])
    rows = _kept_rows(gaps.sum(axis=0) >= (1 if rule == "any" else len(gaps)), sides, longest)
    if inherits(x, "data.frame"):
        return call("[", x, rows + 1, MISSING, drop=False)
    return ordered.rows(rows).like(x)


@builtin("na.aggregate(object, by = 1, ..., FUN = mean, na.rm = FALSE, maxgap = Inf)")
def na_aggregate(
    x: Value, by: Value, dots: Dots, fun: Function, trim: bool, longest: float
) -> Value:
    """Replace missing values by the mean (or FUN) of the others in their group of times."""
    index = Ordered.of(x).index
    groups = bare(box(call(by, index, dots) if isinstance(by, Function) else by))
    codes = np.resize(match(groups, groups), length(index))

    def fill(column: Vector) -> Vector:
        gaps = na_mask(column)
        wanted = gaps & ~_in_long_gap(gaps, longest)
        for code in np.unique(codes[wanted]):
            value = call(fun, subset(column, [logical((codes == code) & ~gaps)]))
            column = box(assign_subset(column, [logical((codes == code) & wanted)], value))
        return column

    return _filled(x, fill, trim)


@builtin("na.StructTS(object, ..., na.rm = FALSE, maxgap = Inf)", refuses="maxgap")
def fill_from_structural_model(x: Value, dots: Dots, trim: bool) -> Value:
    """Fill the gaps of a seasonal series with the smoothed level and seasonal of `StructTS`."""
    regular = call("as.ts", x)

    def filled(column: Vector) -> Vector:
        values = as_floats(column).copy()
        if np.isnan(values).any():
            fit = call("StructTS", call("ts", values, frequency=call("frequency", regular)), dots)
            parts = as_matrix(call("tsSmooth", fit))
            values = np.where(
                np.isnan(values), np.delete(parts, slice(1, 2), 1).sum(axis=1), values
            )
        return double(values)

    ordered = Ordered.of(regular)
    whole = ordered.with_columns([filled(column) for column in ordered.columns()])
    result = whole.like(x)
    return call("zoo::na.trim", result) if trim else result
