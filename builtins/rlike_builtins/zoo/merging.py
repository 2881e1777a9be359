"""Combining zoo series: side by side, end to end, in arithmetic and by groups."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import Literal

import numpy as np

from rlike.runtime import Bools, Context, Dots, builtin, call, call_function
from rlike.values import (
    MISSING,
    NA,
    Function,
    Missing,
    RError,
    Value,
    Vector,
    as_strings,
    assign_subset,
    binary,
    box,
    combine,
    duplicated_mask,
    inherits,
    integer,
    is_matrix,
    length,
    na_mask,
    r_list,
    unary,
    with_attrs,
)
from rlike_builtins.stats.ts_binding import argument_labels
from rlike_builtins.stats.ts_values import column_count, column_names
from rlike_builtins.zoo.ordered import Ordered, bare, joined, pick, sorted_unique


def _shared_frequency(parts: Sequence[Ordered]) -> float | None:
    frequencies = {part.frequency for part in parts if part.has_data}
    return frequencies.pop() if len(frequencies) == 1 else None


def paired(first: Ordered, second: Ordered) -> tuple[Ordered, Ordered]:
    """Both series at the times that they share."""
    if np.array_equal(first.index.data, second.index.data):
        return first, second
    places = second.find(first.index)
    return first.rows(np.flatnonzero(places >= 0)), second.rows(places[places >= 0])


def _common_index(parts: Sequence[Ordered], whole: Bools) -> Vector:
    """All the times of the series marked `whole`, and the times that every series has."""
    if any(duplicated_mask(bare(part.index)).any() for part in parts):
        raise RError("series cannot be merged with non-unique index entries in a series")
    index = sorted_unique(joined([part.index for part in parts]))
    present = np.array([part.find(index) >= 0 for part in parts])
    return pick(index, np.flatnonzero(present.all(axis=0) | present[whole].any(axis=0)))


def _as_part(value: Value, first: Ordered) -> Ordered:
    """Plain values take the times of the first series."""
    part = Ordered.of(value)
    if inherits(value, "zoo", "ts") or len(part) not in (1, len(first)):
        return part
    return replace(first, data=pick(part.data, np.arange(len(first)) % len(part)))


def _merged_names(parts: Sequence[Ordered], labels: Sequence[str], sep: str) -> list[str]:
    """Columns keep their names, with the name of their argument added where they clash."""
    named = []
    for part, label in zip(parts, labels):
        count = column_count(part.data)
        numbered = [label] if count == 1 else [f"{label}{sep}{i + 1}" for i in range(count)]
        named += [(name, label) for name in column_names(part.data) or numbered]
    uses = Counter(name for name, _ in named)
    names = [
        f"{name}{sep}{label}" if uses[name] > 1 and name != label else name for name, label in named
    ]
    return as_strings(call("make.unique", names))


def _aligned(values: Sequence[Value], whole: Bools, fill: Value) -> list[Ordered]:
    first = Ordered.of(next((value for value in values if inherits(value, "zoo")), values[0]))
    parts = [_as_part(value, first) for value in values]
    index, frequency = _common_index(parts, np.resize(whole, len(parts))), _shared_frequency(parts)
    result = []
    for part in parts:
        data, absent = part.data, integer(np.flatnonzero(part.find(index) < 0) + 1)
        if part.has_data:
            data = part.at(index).data
            data = box(assign_subset(data, [absent, *[MISSING] * is_matrix(data)], fill))
        result.append(Ordered(data, index, frequency))
    return result


def _side_by_side(parts: Sequence[Ordered], labels: Sequence[str], drop: bool, sep: str) -> Ordered:
    filled = [(part, label) for part, label in zip(parts, labels) if part.has_data]
    if not filled:
        return parts[0]
    if drop and len(filled) == 1 and not is_matrix(filled[0][0].data):
        return filled[0][0]
    names = _merged_names([part for part, _ in filled], [label for _, label in filled], sep)
    values = box(combine([bare(part.data) for part, _ in filled]))
    shape = {"dim": [len(parts[0]), len(names)], "dimnames": r_list([None, names])}
    return replace(parts[0], data=with_attrs(values, **shape))


def merged(values: Sequence[Value], labels: Sequence[str]) -> Ordered:
    """The series side by side, at all their times."""
    return _side_by_side(_aligned(values, np.ones(1, bool), NA), labels, True, ".")


@builtin(
    "merge.zoo(..., all = TRUE, fill = NA, suffixes = NULL, check.names = FALSE, "
    "retclass = c('zoo', 'list', 'data.frame'), drop = TRUE, sep = '.')",
    aliases="cbind.zoo",
    refuses="check.names",
)
def merge(
    arguments: Dots,
    whole: Bools,
    fill: Value,
    suffixes: Value,
    kind: Literal["zoo", "list", "data.frame"],
    drop: bool,
    sep: str,
) -> Value:
    """Series side by side: at all their times, or with `all = FALSE` at those they share.

    > merge(a = zoo(1:2, 1:2), b = zoo(3:4, 2:3))
       a  b
    1  1 NA
    2  2  3
    3 NA  4
    """
    labels = as_strings(suffixes) or argument_labels(arguments)
    given = [(value, label) for value, label in zip(arguments.values, labels) if value is not None]
    if not given:
        return None
    parts, labels = _aligned([value for value, _ in given], whole, fill), [n for _, n in given]
    if kind == "list":
        return r_list([part.value() for part in parts], names=labels)
    result = _side_by_side(parts, labels, drop, sep).value()
    return result if kind == "zoo" else call("as.data.frame", result)


@builtin("rbind.zoo(..., deparse.level = 1)", aliases="c.zoo", ignores="deparse.level")
def end_to_end(arguments: Dots) -> Value:
    """One series from several that have no time in common."""
    parts = [Ordered.of(value) for value in arguments.values if value is not None]
    if not parts:
        return None
    index = joined([part.index for part in parts])
    if duplicated_mask(bare(index)).any():
        raise RError("indexes overlap")
    if len({column_count(part.data) for part in parts}) > 1:
        raise RError("number of columns differ")
    names = column_names(parts[0].data) or []
    tables = [
        call("[", part.data, MISSING, names, drop=False)
        if names and sorted(column_names(part.data) or ()) == sorted(names)
        else part.data
        for part in parts
    ]
    data = call("rbind" if is_matrix(parts[0].data) else "c", Dots(tables))
    return Ordered(box(data), index, _shared_frequency(parts)).in_order().value()


@builtin("Ops.zoo(e1, e2)")
def operate(ctx: Context, e1: Value, e2: Value | Missing) -> Vector:
    """Arithmetic between two series pairs them by time, and covers the times they share."""
    frame = Ordered.of(e1 if inherits(e1, "zoo") else e2)
    if e2 is MISSING:
        result = unary(ctx.generic, frame.data)
    elif inherits(e1, "zoo") and inherits(e2, "zoo"):
        frame, second = paired(frame, Ordered.of(e2))
        result = binary(ctx.generic, frame.data, second.data)
    else:
        result = binary(ctx.generic, *(frame.data if inherits(e, "zoo") else e for e in (e1, e2)))
    return replace(frame, data=box(result)).value()


@builtin("cumsum.zoo(x)", aliases="cumprod.zoo cummax.zoo cummin.zoo")
def cumulative(ctx: Context, x: Value) -> Vector:
    """Running totals, products or extremes of each column."""
    ordered = Ordered.of(x)
    return ordered.with_columns([box(call(ctx.generic, c)) for c in ordered.columns()]).value()


@builtin("median.zoo(x, ...)", aliases="quantile.zoo mean.zoo range.zoo xtfrm.zoo unique.zoo t.zoo")
def on_values(ctx: Context, x: Value, dots: Dots) -> Value:
    """Summaries that take no account of the times."""
    values = call("as.matrix", x) if ctx.generic == "t" else Ordered.of(x).data
    return call(ctx.generic, values, dots)


@builtin("scale.zoo(x, center = TRUE, scale = TRUE)")
def scale(x: Value, center: Value, spread: Value) -> Vector:
    """Centre and scale each column."""
    ordered = Ordered.of(x)
    return replace(ordered, data=box(call("scale", ordered.data, center, spread))).value()


@builtin(
    "aggregate.zoo(x, by, FUN = sum, ..., regular = NULL, frequency = NULL, coredata = TRUE)",
    refuses="coredata",
)
def aggregate(
    ctx: Context,
    x: Value,
    by: Value,
    fun: Function,
    dots: Dots,
    regular: bool | None,
    frequency: float | None,
) -> Vector:
    """Apply FUN within groups of times. `by` gives the new times, or is a function of the old."""
    ordered = Ordered.of(x)
    groups = box(call(by, ordered.index) if isinstance(by, Function) else by)
    groups = box(groups.data[0]) if groups.kind == "list" else groups
    if length(groups) != len(ordered):
        raise RError("length(time(x)) == length(by[[1]]) is not TRUE")
    index = sorted_unique(pick(groups, np.flatnonzero(~na_mask(groups))))
    places = Ordered(index, index).find(groups)
    order = np.argsort(places, kind="stable")
    members = np.split(order, np.searchsorted(places[order], np.arange(length(index))))[1:]

    def summarise(values: Vector) -> Value:
        return call_function(fun, [values, *dots.args], [None, *dots.names], ctx.env)

    columns = [stacked([summarise(pick(c, rows)) for rows in members]) for c in ordered.columns()]
    result = gathered(replace(ordered, index=index, frequency=None), columns)
    if frequency is None and (ordered.frequency if regular is None else regular):
        frequency = result.underlying_frequency()
    return replace(result, frequency=frequency).value()


def stacked(results: Sequence[Value]) -> Vector:
    """Single results as a vector, and longer ones as the rows of a matrix."""
    if all(length(result) == 1 for result in results):
        return box(combine(results, use_names=False))
    return box(call("rbind", Dots(results), deparse_level=0))


def gathered(frame: Ordered, columns: Sequence[Vector]) -> Ordered:
    """What a function gave for each column of `frame`, as one series on its times."""
    if not any(map(is_matrix, columns)):
        return replace(frame, data=with_attrs(frame.data, names=None)).with_columns(columns)
    return replace(frame, data=box(call("cbind", Dots(columns), deparse_level=0)))
