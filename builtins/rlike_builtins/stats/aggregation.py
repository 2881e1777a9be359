"""Summaries by group: `aggregate`, `ave`, `xtabs` and `addmargins`."""

import math

import numpy as np

from rlike.runtime import (
    Context,
    Dots,
    Floats,
    as_function,
    builtin,
    call,
    evaluate,
    generic,
    not_implemented,
    write_lines,
)
from rlike.syntax import deparse
from rlike.values import (
    MISSING,
    Call,
    Environment,
    Function,
    Promise,
    RError,
    Symbol,
    Value,
    Vector,
    as_bools,
    as_float,
    as_floats,
    as_strings,
    attr,
    box,
    character,
    coerce,
    combine,
    dim_of,
    dimnames_of,
    double,
    fields,
    inherits,
    integer,
    is_atomic,
    is_list,
    is_matrix,
    length,
    na_mask,
    names_of,
    r_list,
    shaped,
    type_of,
    with_attrs,
)
from rlike_builtins.base.frame_model import (
    as_frame,
    column_names,
    columns_of,
    height,
    make_frame,
    row_count,
    take_cells,
    take_rows,
)
from rlike_builtins.base.grouping import (
    as_factor,
    cell_codes,
    codes_of,
    factor_of,
    pick,
    rows_by_code,
)
from rlike_builtins.base.splitting import apply_to, summands
from rlike_builtins.base.tables import margin_axes, spanned_by


@generic("aggregate(x, ...)")
def aggregate() -> None:
    """Summarise data by groups, or a time series by longer periods.

    > aggregate(len ~ supp, ToothGrowth, max)
      supp  len
    1   OJ 30.9
    2   VC 33.9
    """


def _simplified(results: list[Value]) -> Value:
    """One value a group gives a vector; the same number of several, a matrix."""
    sizes = set(map(length, results))
    if len(sizes) != 1 or sizes == {0} or not all(map(is_atomic, results)):
        return r_list(results)
    if sizes == {1}:
        keeps_class = inherits(results[0], "factor", "Date", "POSIXct", "difftime")
        joined = call("c", *results) if keeps_class else combine(results, None)
        return with_attrs(joined, names=None)
    flat = box(combine(results, None, use_names=False))
    labels = names_of(results[0])
    return with_attrs(
        Vector(flat.kind, flat.data.reshape(len(results), -1).ravel(order="F")),
        dim=[len(results), *sizes],
        dimnames=r_list([None, character(labels)]) if labels else None,
    )


@builtin(
    "aggregate.data.frame(x, by, FUN, ..., simplify = TRUE, drop = TRUE)",
    aliases="aggregate.default",
    refuses="drop",
)
def aggregate_frame(x: Value, by: Value, function: Function, rest: Dots, simplify: bool) -> Value:
    """Apply a function to each column within each group; `by` is a list of grouping vectors.

    > aggregate(c(1, 2, 6), list(shop = c("a", "b", "b")), sum)
      shop x
    1    a 1
    2    b 8
    """
    frame = as_frame(x) if is_list(x) or is_matrix(x) else make_frame([x], ["x"])
    if not row_count(frame):
        raise RError("no rows to aggregate")
    if not is_list(by):
        raise RError("'by' must be a list")
    groups = columns_of(by)
    if any(height(group) != row_count(frame) for group in groups):
        raise RError("arguments must have same length")
    codes = [np.zeros(row_count(frame), np.int64), *(codes_of(as_factor(each)) for each in groups)]
    keys = np.column_stack(codes[::-1])
    complete = np.flatnonzero((keys >= 0).all(axis=1))
    _, first, cells = np.unique(keys[complete], axis=0, return_index=True, return_inverse=True)
    parts = [complete[rows] for rows in rows_by_code(cells.ravel(), len(first))]
    columns = [with_attrs(pick(group, complete[first]), names=None) for group in groups]
    for column in columns_of(frame):
        results = [apply_to(function, take_cells(column, rows), rest) for rows in parts]
        columns.append(_simplified(results) if simplify else r_list(results))
    titles = [name or f"Group.{k}" for k, name in enumerate(column_names(by), 1)]
    return make_frame(columns, titles + column_names(frame))


def _formula_sides(
    formula: Call, data: Value, env: Environment, keep: Value
) -> tuple[Vector, Vector]:
    """The variables on the two sides of a formula, in the rows where `keep` is true."""
    frame = None if data is None else as_frame(data)
    own = attr(formula, ".Environment")
    scope = Environment(
        own if isinstance(own, Environment) else env, {**fields(frame)} if frame else {}
    )
    used = as_strings(call("all.vars", formula))
    others = [Symbol(name) for name in column_names(frame) if name not in used]
    rows = None if keep is MISSING else np.flatnonzero(as_bools(evaluate(keep, scope)))

    def variables(terms: list[Value]) -> Vector:
        exprs = [x for term in terms for x in (others if term == Symbol(".") else [term])]
        exprs = [expr for expr in exprs if not isinstance(expr, float)]
        values = [evaluate(expr, scope) for expr in exprs]
        if rows is not None:
            values = [take_cells(value, rows) for value in values]
        return r_list(
            values,
            names=character(
                deparse(expr, False) if not isinstance(expr, Symbol) else expr.name
                for expr in exprs
            ),
        )

    left, right = variables([*formula.args[:-1]]), variables(summands(formula.args[-1]))
    if len({height(value) for value in [*left.data, *right.data]}) > 1:
        raise RError("variable lengths differ")
    return left, right


def _without_missing(sides: list[Vector]) -> list[Vector]:
    count = max(map(row_count, sides))
    complete = np.ones(count, bool)
    for column in (column for side in sides for column in columns_of(side)):
        complete &= ~na_mask(box(column)).reshape(-1, count).any(axis=0) if count else True
    return [take_rows(side, np.flatnonzero(complete)) for side in sides]


@builtin("aggregate.formula(x, data = NULL, FUN, ..., subset, na.action = na.omit)")
def aggregate_formula(
    ctx: Context,
    formula: Call,
    data: Value,
    function: Function,
    rest: Dots,
    keep: Promise,
    na_action: Value,
) -> Value:
    """`aggregate(y ~ group, data, FUN)`. Rows with a missing value are left out first."""
    if len(formula.args) != 2:
        raise RError("argument 'x' must have both left and right hand sides")
    left, right = _formula_sides(formula, data, ctx.env, keep.expr)
    values = left.data[0] if len(left.data) == 1 and is_matrix(left.data[0]) else None
    sides = [
        make_frame(columns_of(left), column_names(left)) if values is None else as_frame(values),
        make_frame(columns_of(right), column_names(right)),
    ]
    if na_action is not None and ctx.label("na.action").strip('"') != "na.pass":
        sides = _without_missing(sides)
    simplify = rest.get("simplify", True) is not False
    return aggregate_frame(sides[0], sides[1], function, rest.without("simplify"), simplify)


@builtin("ave(x, ..., FUN = mean)")
def ave(x: Value, groups: Dots, function: Function) -> Value:
    """x with each value replaced by the mean, or another function, of its group.

    > ave(1:4, c("a", "a", "b", "b"))
    [1] 1.5 1.5 3.5 3.5
    """
    index = r_list(groups.values or [1.0])
    pieces = columns_of(call("split", x, index, drop=True))
    results = r_list([apply_to(function, piece, Dots()) for piece in pieces])
    return call("split<-", x, index, drop=True, value=results)


@builtin(
    "xtabs(formula = ~., data = NULL, subset, sparse = FALSE, na.action, addNA = FALSE, "
    "exclude, drop.unused.levels = FALSE)",
    refuses="sparse na.action exclude",
)
def xtabs(
    ctx: Context, formula: Call, data: Value, keep: Promise, add_na: bool, drop_unused: bool
) -> Value:
    """A table of counts, `~ a + b`, or of sums, `y ~ a + b`, from the columns of a data frame."""
    left, right = _formula_sides(formula, data, ctx.env, keep.expr)
    factors = [(factor_of if drop_unused else as_factor)(each) for each in columns_of(right)]
    if not factors or any(map(is_matrix, left.data)):
        raise RError("'formula' needs factors on the right, and at most a vector on the left")
    if add_na:
        factors = [box(call("addNA", factor, ifany=True)) for factor in factors]
    cells, shape = cell_codes(factors)
    amounts = left.data[0] if len(left.data) else integer(np.ones(len(cells)))
    counted = (cells >= 0) & (add_na | ~na_mask(box(amounts)))
    sums = double(np.bincount(cells[counted], as_floats(amounts)[counted], math.prod(shape)))
    return with_attrs(
        sums if type_of(amounts) == "double" else coerce(sums, "integer"),
        **spanned_by(factors, column_names(right)),
        cls=["xtabs", "table"],
        call=ctx.matched_call(),
    )


@builtin("addmargins(A, margin = seq_along(dim(A)), FUN = sum, quiet = FALSE)")
def addmargins(ctx: Context, table: Vector, margin: Value, summary: Value, quiet: bool) -> Value:
    """A table with a row and a column of totals, or of another summary, added."""
    if dim_of(table) is None:
        raise RError("'A' must be an array or table")
    axes = margin_axes(table, margin)
    if is_list(summary):
        functions = {name: as_function(each) for name, each in fields(summary).items()}
    else:
        functions = {"Sum" if ctx.missing("FUN") else ctx.label("FUN"): as_function(summary)}
    if not functions or (is_list(summary) and len(axes) > 1):
        raise not_implemented("a list in 'FUN' that is unnamed or is for several margins")
    titles = names_of(attr(table, "dimnames"))
    if len(axes) > 1 and not (quiet or ctx.missing("FUN")):
        order = [f"{k}: {titles[axis] if titles else ''}" for k, axis in enumerate(axes, 1)]
        write_lines(["Margins computed over dimensions", "in the following order:", *order])
    cells, sides = shaped(coerce(table, "double")), dimnames_of(table)
    for axis in axes:
        added = [np.apply_along_axis(_summarise, axis, cells, each) for each in functions.values()]
        sides[axis] = [*(sides[axis] or [""] * cells.shape[axis]), *functions]
        cells = np.concatenate([cells, np.stack(added, axis)], axis)
    dimnames = r_list([side and character(side) for side in sides], names=titles)
    classes = ["table", *(["matrix", "array"] if cells.ndim == 2 else ["array"])]
    return double(
        cells,
        dim=integer(cells.shape),
        dimnames=dimnames,
        cls=classes if inherits(table, "table") else None,
    )


def _summarise(values: Floats, function: Function) -> float:
    return as_float(call(function, double(values)))
