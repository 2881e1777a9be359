"""Subscripts, windows, lags and differences of zoo series."""

from dataclasses import replace

import numpy as np

from rlike.runtime import Context, Ints, LazyDots, builtin, call, forced, invalid
from rlike.values import (
    MISSING,
    RError,
    Value,
    Vector,
    as_bools,
    as_floats,
    as_string,
    as_strings,
    assign_subset,
    axis_positions,
    binary,
    box,
    double,
    explicit_class,
    field,
    inherits,
    integer,
    is_matrix,
    is_true,
    length,
    na_mask,
    names_of,
    replace_attrs,
    subset,
    to_r,
    type_of,
    with_attrs,
)
from rlike_builtins.stats.ts_values import column_count, column_names, time_point
from rlike_builtins.zoo.merging import merged, paired
from rlike_builtins.zoo.ordered import Ordered, bare, joined, on_grid, pick, sorted_unique


def _rows(ordered: Ordered, chosen: Value) -> Ints:
    """Rows by position, by condition, or by time."""
    if chosen is MISSING:
        return np.arange(len(ordered))
    if type_of(chosen) == "logical":
        if inherits(chosen, "zoo"):
            chosen = Ordered.of(chosen).at(ordered.index).data
        return np.flatnonzero(np.resize(as_bools(chosen), len(ordered)))
    if explicit_class(chosen) or type_of(chosen) == "character":
        wanted = Ordered(double([]), _as_times(ordered, chosen))
        return np.flatnonzero(wanted.find(ordered.index) >= 0)
    return axis_positions(bare(box(chosen)), len(ordered), None)


def _as_times(ordered: Ordered, times: Value) -> Vector:
    """Text stands for times of the index's own kind."""
    kinds = [name for name in explicit_class(ordered.index) if name in _READABLE]
    if kinds and type_of(times) == "character":
        times = call(_READABLE[kinds[0]], times)
    return box(times)


_READABLE = {
    "Date": "as.Date",
    "POSIXct": "as.POSIXct",
    "yearmon": "zoo::as.yearmon",
    "yearqtr": "zoo::as.yearqtr",
}


@builtin("`[.zoo`(x, ...)")
def extract(x: Value, indices: LazyDots) -> Vector:
    """Observations by position, condition or time, and columns by position or name."""
    rows, columns = (*indices.without("drop").subscripts, MISSING, MISSING)[:2]
    ordered = Ordered.of(x)
    part = ordered.rows(_rows(ordered, rows)).in_order()
    if not is_matrix(x):
        return part.value()
    data = box(subset(part.data, [MISSING, columns], drop=False))
    if column_count(data) == 1 and is_true(indices.get("drop", True)):
        data = bare(data)
    return replace(part, data=data).value()


@builtin("`[<-.zoo`(x, ...)")
def replace_values(x: Value, parts: LazyDots) -> Value:
    """Replace observations chosen by position, condition or time."""
    *indices, value = parts.subscripts
    if indices and indices[0] is not MISSING and not (is_matrix(indices[0]) and len(indices) == 1):
        ordered = Ordered.of(x)
        by_time = explicit_class(indices[0]) and type_of(indices[0]) != "logical"
        rows = _rows(ordered, indices[0])
        if by_time and len(rows) < length(indices[0]):
            wider = sorted_unique(joined([ordered.index, box(indices[0])]))
            return replace_values(ordered.at(wider).value(), parts)
        indices = [integer(rows + 1), *(indices[1:] or [MISSING] * is_matrix(x))]
    return assign_subset(x, indices, value)


def _named_columns(x: Value) -> list[str]:
    if not is_matrix(x):
        raise RError("not possible for univariate zoo series")
    names = column_names(x)
    if names is None:
        raise RError("only possible for zoo series with column names")
    return names


@builtin("`$.zoo`(object, ...)")
def column(x: Value, member: LazyDots) -> Value:
    """The column with that name, or whose name alone starts so."""
    names = _named_columns(x)
    place = field(integer(range(1, len(names) + 1), names=names), as_string(member.exprs[0]), True)
    return None if place is None else extract(x, LazyDots([MISSING, place]))


@builtin("`$<-.zoo`(object, ...)")
def set_column(x: Value, parts: LazyDots) -> Value:
    """Replace, add or (with NULL) remove a column."""
    name, value, names = as_string(parts.exprs[0]), forced(parts.args[-1]), _named_columns(x)
    if value is None:
        return extract(
            x, LazyDots([MISSING, to_r([n != name for n in names]), False], [None, None, "drop"])
        )
    if name in names:
        return assign_subset(x, [MISSING, name], value)
    return call("colnames<-", merged([x, value], ["", name]).value(), [*names, name])


@builtin("head.zoo(x, n = 6, ...)", aliases="tail.zoo")
def head_or_tail(ctx: Context, x: Value, n: int) -> Vector:
    """The first or last n observations; with negative n, all but so many."""
    ordered = Ordered.of(x)
    rows = np.arange(len(ordered))
    return ordered.rows(rows[:n] if ctx.generic == "head" else rows[::-1][:n][::-1]).value()


@builtin("window.zoo(x, index. = NULL, start = NULL, end = NULL, ...)")
def window(x: Value, among: Value, start: Value, end: Value) -> Vector:
    """The observations from `start` to `end`, and of those the ones at the times `index.`."""
    ordered = Ordered.of(x)
    return ordered.rows(_window_rows(ordered, among, start, end)).value()


def _window_rows(ordered: Ordered, among: Value, start: Value, end: Value) -> Ints:
    kept = np.ones(len(ordered), bool)
    if among is not None:
        kept &= Ordered(double([]), _as_times(ordered, among)).find(ordered.index) >= 0
    for name, test, bound in (("start", ">=", start), ("end", "<=", end)):
        if bound is not None and not length(bound):
            raise invalid(name)
        if length(bound) == 2 and ordered.frequency:
            time = np.array([time_point(as_floats(bound), ordered.frequency)])
            bound = on_grid(time, ordered.frequency, calendar=False)
        if bound is not None:
            kept &= as_bools(call(test, ordered.index, bound))
    return np.flatnonzero(kept)


@builtin("`window<-.zoo`(x, index. = NULL, start = NULL, end = NULL, ..., value)")
def set_window(x: Value, among: Value, start: Value, end: Value, value: Value) -> Value:
    """Replace the observations in a window."""
    rows = _window_rows(Ordered.of(x), among, start, end)
    return assign_subset(x, [integer(rows + 1), *[MISSING] * is_matrix(x)], value)


@builtin("na.omit.zoo(object, ...)")
def na_omit(x: Value) -> Vector:
    """The observations without a missing value."""
    ordered = Ordered.of(x)
    gaps = np.any([na_mask(values) for values in ordered.columns()], axis=0)
    omitted = integer(np.flatnonzero(gaps) + 1, cls="omit") if gaps.any() else None
    return with_attrs(ordered.rows(np.flatnonzero(~gaps)).value(), **{"na.action": omitted})


@builtin("rev.zoo(x)")
def reverse(x: Value) -> Vector:
    """The values in reverse order, at the same times."""
    ordered = Ordered.of(x)
    return replace(ordered, data=pick(ordered.data, np.arange(len(ordered))[::-1])).value()


def _lagged(ordered: Ordered, k: int) -> Ordered:
    """A regular series moves along its grid. Any other keeps its times, and loses k of them."""
    if ordered.frequency:
        times = on_grid(as_floats(bare(ordered.index)) - k / ordered.frequency, ordered.frequency)
        return replace(ordered, index=replace_attrs(times, ordered.index.attrs))
    rows = np.arange(max(-k, 0), len(ordered) - max(k, 0))
    return Ordered(pick(ordered.data, rows + k), pick(ordered.index, rows))


@builtin("lag.zoo(x, k = 1, na.pad = FALSE, ...)")
def lag(x: Value, k: Vector, pad: bool) -> Vector:
    """At each time, the value k observations later. Several k give a column each."""
    ordered, steps = Ordered.of(x), as_floats(k)
    if len(steps) == 0 or not np.isfinite(steps).all():
        raise invalid("k")
    parts = [_lagged(ordered, round(step)) for step in steps.tolist()]
    if pad:
        parts = [part.at(sorted_unique(joined([ordered.index, part.index]))) for part in parts]
    values = [part.value() for part in parts]
    if len(values) == 1:
        return values[0]
    return merged(values, names_of(k) or [f"lag{step}" for step in as_strings(k)]).value()


@builtin("diff.zoo(x, lag = 1, differences = 1, arithmetic = TRUE, na.pad = FALSE, ...)")
def diff(x: Value, steps: int, differences: int, arithmetic: bool, pad: bool) -> Vector:
    """Differences from the value `lag` observations before, or ratios if not `arithmetic`."""
    if differences < 1:
        raise RError("differences >= 1 is not TRUE")
    original = result = Ordered.of(x)
    for _ in range(differences):
        now, moved = paired(result, _lagged(result, -steps))
        operands = (now.data, moved.data) if steps > 0 else (moved.data, now.data)
        result = replace(now, data=box(binary("-" if arithmetic else "/", *operands)))
    return (result.at(original.index) if pad else result).value()
