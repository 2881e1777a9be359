"""Working on a data frame by the names of its columns, and on its rows as wholes."""

import math

import numpy as np

from rlike.runtime import Bools, Context, Dots, LazyDots, builtin, call, evaluate
from rlike.values import (
    MISSING,
    Environment,
    Missing,
    Promise,
    RError,
    Symbol,
    Value,
    Vector,
    as_bools,
    as_strings,
    box,
    character,
    check_length,
    dimnames_of,
    fields,
    hash_keys,
    inherits,
    integer,
    is_list,
    is_matrix,
    is_numeric,
    length,
    logical,
    type_of,
    with_attrs,
)
from rlike_builtins.base.frame_model import (
    column_names,
    columns_of,
    is_frame,
    make_frame,
    take_rows,
)
from rlike_builtins.base.frame_output import flattened
from rlike_builtins.base.frame_subsets import set_column
from rlike_builtins.base.frames import build_frame
from rlike_builtins.base.grouping import (
    factor_as_met,
    pick,
)


def _condition(value: Value) -> Value:
    if type_of(value) != "logical":
        raise RError("'subset' must be logical")
    return logical(as_bools(value))


@builtin(
    "subset(x, subset, select, drop = FALSE, ...)",
    dispatch=True,
    aliases="subset.default subset.matrix subset.data.frame",
)
def subset_rows(ctx: Context, x: Value, keep: Promise, select: Promise, drop: bool) -> Value:
    """The elements or rows for which a condition is TRUE, and the columns in `select`.

    In a data frame, both may use the names of the columns.

    > subset(women, height > 71, select = weight)
       weight
    15    164
    """
    if not is_frame(x) and not is_matrix(x):
        return call("[", x, _condition(keep.force()))
    rows: Value = MISSING
    columns: Value = MISSING
    if not ctx.missing("subset"):
        scope = Environment(ctx.env, {**fields(x)} if is_frame(x) else {})
        rows = _condition(evaluate(keep.expr, scope))
    if not ctx.missing("select"):
        names = column_names(x) if is_frame(x) else dimnames_of(x)[1] or []
        numbers = {name: k for k, name in enumerate(names, 1)}
        columns = evaluate(select.expr, Environment(ctx.env, numbers))
    return call("[", x, Dots([rows, columns]), drop=drop)


@builtin("transform(`_data`, ...)", dispatch=True, aliases="transform.data.frame")
def transform(ctx: Context, data: Value, changes: LazyDots) -> Value:
    """A data frame with columns replaced or added, each computed from the original columns.

    > transform(data.frame(x = c(1, 10)), y = log10(x))
       x y
    1  1 0
    2 10 1
    """
    frame = build_frame(Dots([Promise.of(data, Symbol("_data"))]), check_names=True)
    scope = Environment(ctx.env, {**fields(frame)})
    results = {
        name: evaluate(expr, scope) for name, expr in zip(changes.names, changes.exprs) if name
    }
    added = {name: value for name, value in results.items() if name not in column_names(frame)}
    for name in results.keys() - added.keys():
        frame = set_column(frame, name, results[name])
    return build_frame(Dots([frame, *added.values()], [None, *added]), check_names=True)


@builtin("within(data, expr, ...)", dispatch=True)
def within(ctx: Context, data: Value, code: Promise) -> Value:
    """Run assignments among the columns of a data frame or list, and give the changed copy."""
    if not is_list(data):
        raise RError("'data' must be a data frame or a list")
    before = fields(data)
    scope = Environment(ctx.env, {**before})
    evaluate(code.expr, scope)
    # R adds the new variables newest first.
    for name in [*before, *(name for name in reversed(scope.vars) if name not in before)]:
        data = call("[[<-", data, name, value=scope.get(name))
    return data


def _repeated_rows(frame: Value, from_last: bool) -> Bools:
    rows = list(zip(*(hash_keys(box(column)) for column in flattened(frame)[0])))
    order = range(len(rows)) if from_last else range(len(rows) - 1, -1, -1)
    repeated = np.ones(len(rows), bool)
    repeated[list({rows[k]: k for k in order}.values())] = False
    return repeated


@builtin(
    "duplicated.data.frame(x, incomparables = FALSE, fromLast = FALSE, ...)",
    refuses="incomparables",
)
def duplicated_rows(x: Value, from_last: bool) -> Value:
    """Which rows repeat an earlier one."""
    return logical(_repeated_rows(x, from_last))


@builtin(
    "anyDuplicated.data.frame(x, incomparables = FALSE, fromLast = FALSE, ...)",
    refuses="incomparables",
)
def first_duplicated_row(x: Value, from_last: bool) -> int:
    """The number of the first row that repeats an earlier one, or 0."""
    rows = np.flatnonzero(_repeated_rows(x, from_last))
    return int(rows[-1 if from_last else 0]) + 1 if len(rows) else 0


@builtin(
    "unique.data.frame(x, incomparables = FALSE, fromLast = FALSE, ...)", refuses="incomparables"
)
def unique_rows(x: Value, from_last: bool) -> Value:
    """A data frame without its repeated rows."""
    return take_rows(x, np.flatnonzero(~_repeated_rows(x, from_last)))


@builtin("droplevels.data.frame(x, except = NULL, exclude, ...)")
def drop_frame_levels(x: Vector, spared: Value, exclude: Value | Missing) -> Value:
    """Remove the unused levels of every factor in a data frame."""
    names = column_names(x)
    kept = as_strings(call("[", with_attrs(character(names), names=names), spared))
    options = Dots.of({} if exclude is MISSING else {"exclude": exclude})
    for position, (name, column) in enumerate(zip(names, columns_of(x)), 1):
        if inherits(column, "factor") and name not in kept:
            x = set_column(x, position, call("droplevels", column, options))
    return x


@builtin("expand.grid(..., KEEP.OUT.ATTRS = TRUE, stringsAsFactors = TRUE)")
def expand_grid(given: Dots, keep_out_attrs: bool, strings_as_factors: bool) -> Value:
    """A data frame of all combinations of the arguments. The first varies fastest.

    > expand.grid(p = 0:1, q = 0:1)
      p q
    1 0 0
    2 1 0
    3 0 1
    4 1 1
    """
    if len(given) == 1 and is_list(given.values[0]):
        given = Dots(columns_of(given.values[0]), column_names(given.values[0]))
    names = [name or f"Var{k}" for k, name in enumerate(given.names, 1)]
    shape = list(map(length, given.values))
    places = np.unravel_index(np.arange(check_length(math.prod(shape))), shape or [1], order="F")
    columns = []
    for value, rows in zip(given.values, places):
        if strings_as_factors and type_of(value) == "character":
            value = factor_as_met(value)
        columns.append(pick(value, rows))
    frame = make_frame(columns, names)
    if not keep_out_attrs or not columns:
        return frame
    labels = {
        name: [f"{name}={text}" for text in as_strings(call("format", v) if is_numeric(v) else v)]
        for name, v in zip(names, given.values)
    }
    outline = {"dim": integer(shape, names=names if any(given.names) else None), "dimnames": labels}
    return with_attrs(frame, **{"out.attrs": outline})
