"""Splitting by groups, and applying a function to each group."""

import math

import numpy as np

from rlike.runtime import (
    Context,
    Dots,
    Ints,
    builtin,
    call,
    call_function,
    evaluate,
    invalid,
    option,
    write_lines,
)
from rlike.values import (
    MISSING,
    NA,
    NA_INT,
    Call,
    Environment,
    Function,
    Promise,
    RError,
    Symbol,
    Value,
    Vector,
    as_int,
    as_matrix,
    attr,
    box,
    character,
    coerce,
    combine,
    common_kind,
    dimnames_of,
    double,
    elements,
    fields,
    integer,
    is_atomic,
    is_list,
    length,
    matrix,
    names_of,
    objects,
    r_list,
    recycle,
    type_of,
    unbox,
    warning,
    with_attrs,
)
from rlike_builtins.base.factors import interaction_of
from rlike_builtins.base.frame_model import (
    as_frame,
    column_names,
    columns_of,
    height,
    is_frame,
    make_frame,
    row_count,
    take_cells,
    take_rows,
)
from rlike_builtins.base.grouping import (
    as_factor,
    cell_codes,
    codes_of,
    factor_as_met,
    factor_of,
    grouping_list,
    labels_of,
    levels_of,
    pick,
    rows_by_code,
)
from rlike_builtins.base.tables import spanned_by


def summands(expr: Value) -> list[Value]:
    """The parts of `a + b + c`. In a formula for groups, `*` and `:` mean no more than `+`."""
    if isinstance(expr, Call) and expr.head in ("+", "*", ":", "("):
        return [part for arg in expr.args for part in summands(arg)]
    return [expr]


def _groups(
    groups: Value, count: int, drop: bool, sep: str = ".", lexical: bool = False
) -> tuple[list[Ints], Value]:
    """The rows of each group, and the groups' names."""
    factor = interaction_of(grouping_list(groups), drop, sep, lexical)
    size = length(factor)
    if count and not size:
        raise RError("group length is 0 but data length > 0")
    if size and count % size:
        warning("data length is not a multiple of split variable")
    levels = levels_of(factor)
    return rows_by_code(recycle(codes_of(factor), count), len(levels)), character(levels)


@builtin(
    'split(x, f, drop = FALSE, sep = ".", lex.order = FALSE, ...)',
    dispatch=True,
    aliases="split.data.frame",
)
def split(ctx: Context, x: Value, groups: Value, drop: bool, sep: str, lex_order: bool) -> Value:
    """A list of the parts of a vector, or the rows of a data frame, for each group.

    > split(1:4, c("a", "b"))$b
    [1] 2 4
    """
    if isinstance(groups, Call) and is_frame(x):
        scope = Environment(ctx.env, {**fields(x)})
        groups = r_list([evaluate(part, scope) for part in summands(groups.args[-1])])
    parts, names = _groups(groups, row_count(x) if is_frame(x) else length(x), drop, sep, lex_order)
    pieces = [take_rows(x, rows) if is_frame(x) else pick(x, rows) for rows in parts]
    return r_list(
        [unbox(each) if isinstance(each, Vector) else each for each in pieces], names=names
    )


@builtin("`split<-`(x, f, drop = FALSE, ..., value)")
def replace_groups(x: Value, groups: Value, drop: bool, value: Vector) -> Value:
    """Replace each group's elements, or rows, with the matching element of a list."""
    pieces = coerce(value, "list").data
    parts, _ = _groups(groups, height(x) if is_frame(x) else length(x), drop)
    for position, rows in enumerate(parts if len(pieces) else []):
        index = Dots([integer(rows + 1), MISSING] if is_frame(x) else [integer(rows + 1)])
        x = call("[<-", x, index, value=pieces[position % len(pieces)])
    return x


@builtin("unsplit(value, f, drop = FALSE)")
def unsplit(value: Value, groups: Value, drop: bool) -> Value:
    """Put the parts that `split` made back in their places."""
    if not length(groups):
        raise invalid("f")
    pieces, count = columns_of(value), length(grouping_list(groups)[0])
    rows = np.concatenate([np.arange(0), *_groups(groups, count, drop)[0]])
    places = np.full(count, -1)
    places[rows] = np.arange(len(rows))
    if pieces and is_frame(pieces[0]):
        return take_rows(call("rbind.data.frame", *pieces), places)
    return with_attrs(pick(call("c", *pieces), places), names=None)


def apply_to(function: Function, piece: Value, rest: Dots) -> Value:
    """Call a function on one group, and on the arguments meant for all."""
    value = unbox(piece) if isinstance(piece, Vector) else piece
    argument = Promise.of(value, Call(Symbol("[["), [Symbol("X"), Symbol("i")]))
    return call_function(function, [argument, *rest.args], [None, *rest.names])


def _cells(index: Value, count: int) -> tuple[list[Vector], Ints, int]:
    factors = [as_factor(each) for each in grouping_list(index)]
    if not factors:
        raise RError("'INDEX' is of length zero")
    if any(length(factor) != count for factor in factors):
        raise RError("arguments must have same length")
    cells, shape = cell_codes(factors)
    return factors, cells, math.prod(shape)


def _as_array(results: dict[int, Value], size: int, default: Value, simplify: bool) -> Vector:
    if simplify and results and all(is_atomic(x) and length(x) == 1 for x in results.values()):
        found = box(combine(list(results.values()), None, use_names=False))
        kind = common_kind([found.kind, box(default).kind])
        data = recycle(coerce(default, kind).data, size).copy()
        data[list(results)] = coerce(found, kind).data
        return Vector(kind, data)
    if simplify and not results:
        return Vector(box(default).kind, recycle(box(default).data, size))
    return Vector("list", objects(results.get(cell) for cell in range(size)))


@builtin("tapply(X, INDEX, FUN = NULL, ..., default = NA, simplify = TRUE)")
def tapply(
    x: Value, index: Value, function: Function | None, rest: Dots, default: Value, simplify: bool
) -> Value:
    """Apply a function to the values of each group; the result has one dimension a factor.

    > tapply(c(1, 2, 6), c("a", "b", "b"), mean)
    a b
    1 4
    """
    factors, cells, size = _cells(index, length(x))
    if function is None:
        return integer(np.where(cells < 0, NA_INT, cells + 1))
    groups = enumerate(rows_by_code(cells, size))
    results = {cell: apply_to(function, pick(x, rows), rest) for cell, rows in groups if len(rows)}
    titles = names_of(index) if is_list(index) else None
    return with_attrs(_as_array(results, size, default, simplify), **spanned_by(factors, titles))


@builtin("by(data, INDICES, FUN, ..., simplify = TRUE)", dispatch=True)
def by(
    ctx: Context, data: Value, index: Value, function: Function, rest: Dots, simplify: bool
) -> Value:
    """Apply a function to the rows of a data frame, or the values of a vector, in each group."""
    data = as_frame(data) if length(attr(data, "dim")) == 2 else data
    factors, cells, size = _cells(index, height(data))
    groups = enumerate(rows_by_code(cells, size))
    results = {
        cell: apply_to(function, take_cells(data, rows), rest) for cell, rows in groups if len(rows)
    }
    titles = names_of(index) if is_list(index) else [ctx.label("INDICES")]
    array = _as_array(results, size, NA, simplify)
    return with_attrs(array, **spanned_by(factors, titles), call=ctx.matched_call(), cls="by")


@builtin("print.by(x, ..., vsep)", visible=False)
def print_by(x: Vector, rest: Dots, vsep: str | None) -> Value:
    """Print each group's result under the group's labels."""
    sides = dimnames_of(x)
    if not sides or not all(sides):
        raise RError("'x' must be the result of by()")
    titles = names_of(attr(x, "dimnames")) or [""] * len(sides)
    rule = "-" * int(0.75 * as_int(option("width"))) if vsep is None else vsep
    shape = [len(side or ()) for side in sides]
    for cell, item in enumerate(elements(x)):
        places = np.unravel_index(cell, shape, order="F")
        heading = [f"{title}: {(side or [])[k]}" for title, side, k in zip(titles, sides, places)]
        write_lines([rule + " ", *heading] if cell else heading)
        call("print", item, rest)
    return x


@builtin("rowsum(x, group, reorder = TRUE, na.rm = FALSE, ...)")
def rowsum(x: Value, group: Value, reorder: bool, na_rm: bool) -> Value:
    """The sums of the rows of a matrix or data frame within each group."""
    if length(group) != height(x):
        raise RError("incorrect length for 'group'")
    factor = factor_of(group) if reorder else factor_as_met(character(labels_of(group)))
    cells, labels = as_matrix(x), levels_of(factor)
    sums = np.zeros((len(labels), cells.shape[1]))
    for total, rows in zip(sums, rows_by_code(codes_of(factor), len(labels))):
        total[:] = np.nansum(cells[rows], axis=0) if na_rm else cells[rows].sum(axis=0)
    if is_frame(x):
        return make_frame([double(each) for each in sums.T], column_names(x), character(labels))
    result = matrix(sums, labels, (dimnames_of(x) or [None])[-1])
    return coerce(result, "integer") if type_of(x) == "integer" else result
