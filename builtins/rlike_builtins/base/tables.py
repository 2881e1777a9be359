"""Contingency tables: counting, margins, proportions and printing."""

import math
from collections.abc import Sequence
from typing import Literal

import numpy as np

from rlike.runtime import Context, Dots, Floats, Ints, LazyDots, builtin, call, invalid, write_lines
from rlike.syntax import deparse
from rlike.values import (
    Promise,
    RError,
    Symbol,
    Value,
    Vector,
    as_int,
    as_ints,
    as_string,
    as_strings,
    attr,
    box,
    character,
    coerce,
    dim_of,
    dimnames_of,
    double,
    field,
    inherits,
    integer,
    is_list,
    is_true,
    keep_attrs,
    length,
    na_mask,
    names_of,
    r_list,
    replace_attrs,
    shaped,
    subset,
    type_of,
    with_attrs,
)
from rlike_builtins.base.frame_model import (
    checked_row_names,
    columns_of,
    make_frame,
    syntactic_names,
)
from rlike_builtins.base.grouping import (
    cell_codes,
    codes_of,
    distinct,
    labels_of,
    levels_of,
    make_factor,
    recoded,
)


def spanned_by(factors: Sequence[Value], titles: Sequence[str] | None) -> dict[str, Value]:
    """The `dim` and `dimnames` of the array that has a cell for each combination of levels."""
    sides = [character(levels) if levels else None for levels in map(levels_of, factors)]
    return {"dim": integer(list(map(length, sides))), "dimnames": r_list(sides, names=titles)}


def _classifier(value: Value, excluded: set[str | None], use_na: str) -> Vector:
    if inherits(value, "factor"):
        codes, found = codes_of(value), levels_of(value)
    else:
        codes, found = distinct(value)
    levels = [level for level in found if level is not None and level not in excluded]
    has_na = None in found or (codes < 0).any()
    with_na = use_na == "always" or (use_na == "ifany" and has_na)
    kept = (
        [*levels, None]
        if with_na or (None in levels_of(value) and None not in excluded)
        else levels
    )
    return make_factor(recoded(codes, found, [*kept]), kept)


@builtin('table(..., exclude, useNA = c("no", "ifany", "always"), dnn = NULL, deparse.level = 1)')
def table(
    ctx: Context,
    given: Dots,
    exclude: Vector | None,
    use_na: Literal["no", "ifany", "always"],
    dnn: Value,
    deparse_level: int,
) -> Value:
    """Count how often each value, or each combination of values, occurs.

    > table(up = c(TRUE, FALSE, TRUE))
    up
    FALSE  TRUE
        1     2
    """
    values, titles = given.values, _titles(given, deparse_level)
    if len(values) == 1 and is_list(values[0]) and not inherits(values[0], "POSIXlt"):
        values, labels = columns_of(values[0]), names_of(values[0])
        titles = labels or [f"{titles[0]}.{k + 1}" for k in range(len(values))]
    if not values:
        raise RError("nothing to tabulate")
    excluded = set(labels_of(exclude))
    if ctx.missing("exclude"):
        excluded = {"NaN"} if use_na == "no" else set()
    elif ctx.missing("useNA") and None not in excluded:
        use_na = "ifany"
    factors = [_classifier(value, excluded, use_na) for value in values]
    if len(set(map(length, factors))) > 1:
        raise RError("all arguments must have the same length")
    if dnn is not None and length(dnn) != len(factors):
        raise RError("'dnn' must have one name for each argument")
    cells, shape = cell_codes(factors)
    counts = np.bincount(cells[cells >= 0], minlength=math.prod(shape))
    shown = titles if dnn is None else as_strings(dnn)
    return integer(counts, **spanned_by(factors, shown), cls="table")


def _titles(given: Dots, deparse_level: int) -> list[str]:
    from_expr = [
        deparse(expr) if deparse_level == 2 or (deparse_level and isinstance(expr, Symbol)) else ""
        for expr in given.exprs
    ]
    return [name or label for name, label in zip(given.names, from_expr)]


@builtin("tabulate(bin, nbins = max(1L, bin, na.rm = TRUE))")
def tabulate(ctx: Context, bins: Ints, count: Promise) -> Value:
    """How often each of the whole numbers from 1 to nbins occurs."""
    top = int(bins.max(initial=1)) if ctx.missing("nbins") else as_int(count.force())
    if top < 0:
        raise invalid("nbins")
    return integer(np.bincount(bins[(bins > 0) & (bins <= top)] - 1, minlength=top))


@builtin("is.table(x)")
def is_table(x: Value) -> bool:
    """Whether x is a contingency table."""
    return inherits(x, "table")


def _lettered(count: int) -> list[str]:
    return [chr(65 + k % 26) + str(k // 26 or "") for k in range(count)]


@builtin("as.table(x, ...)", dispatch=True)
def as_table(x: Vector) -> Vector:
    """A vector or array as a table. Dimensions without labels get letters."""
    if is_list(x):
        raise RError("cannot coerce to a table")
    dim = dim_of(x) or (length(x),)
    labels = dimnames_of(x) or [names_of(x)]
    sides = [character(side or _lettered(extent)) for side, extent in zip(labels, dim)]
    dimnames = r_list(sides, names=attr(attr(x, "dimnames"), "names"))
    return with_attrs(x, names=None, dim=integer(dim), dimnames=dimnames, cls="table")


@builtin("`[.table`(x, ...)")
def extract(x: Value, indices: LazyDots) -> Value:
    """Cells of a table. A part that still has dimensions is a table too."""
    part = subset(x, indices.without("drop").subscripts, is_true(indices.get("drop", True)))
    return part if dim_of(part) is None else with_attrs(part, cls="table")


@builtin(
    'as.data.frame.table(x, row.names = NULL, ..., responseName = "Freq", stringsAsFactors = TRUE)'
)
def table_as_frame(x: Vector, row_names: Value, response: str, strings_as_factors: bool) -> Value:
    """A row for each cell of a table: its labels, and its count."""
    x = as_table(x)
    places = np.unravel_index(np.arange(length(x)), dim_of(x) or (), order="F")
    factors = [make_factor(rows, side or []) for rows, side in zip(places, dimnames_of(x))]
    columns = factors if strings_as_factors else [character(labels_of(each)) for each in factors]
    titles = names_of(attr(x, "dimnames")) or [""] * len(columns)
    names = syntactic_names([*(title or f"Var{k}" for k, title in enumerate(titles, 1)), response])
    labels = checked_row_names(row_names, length(x))
    return make_frame([*columns, Vector(x.kind, x.data)], names, labels)


@builtin(
    'print.table(x, digits = getOption("digits"), quote = FALSE, na.print = "", '
    'zero.print = "0", right = is.numeric(x) || is.complex(x), justify = "none", ...)',
    visible=False,
)
def print_table(
    x: Vector,
    digits: Value,
    quote: bool,
    na_print: str,
    zero_print: str,
    right: bool,
    justify: str,
    rest: Dots,
) -> Value:
    """Print a table, with all its cells in one format."""
    if not length(x):
        write_lines([f"< table of extent {' x '.join(map(str, dim_of(x) or (0,)))} >"])
        return x
    bare = replace_attrs(x, keep_attrs(x, "names", "dim", "dimnames"))
    texts = box(call("format", bare, digits=digits, justify=justify)).data.copy()
    texts[na_mask(x)] = na_print
    if zero_print != "0":
        texts[x.data == 0] = zero_print
    call("print.default", Vector("character", texts, bare.attrs), rest, quote=quote, right=right)
    return x


@builtin("summary.table(object, ...)")
def summarise_table(x: Vector) -> Value:
    """The number of cases, and for several factors Pearson's test of their independence."""
    counts = shaped(coerce(x, "double"))
    total = counts.sum()
    facts: dict[str, object] = {"n.vars": counts.ndim, "n.cases": call("sum", x)}
    if counts.ndim > 1:
        expected = total * math.prod(_sums(x, [axis]) / total for axis in range(counts.ndim))
        statistic = ((counts - expected) ** 2 / expected).sum()
        df = float(counts.size - 1 - sum(counts.shape) + counts.ndim)
        facts |= {"statistic": statistic, "parameter": df, "approx.ok": np.all(expected >= 5)}
        facts["p.value"] = call("pchisq", statistic, df, lower_tail=False)
    return r_list(facts | {"call": attr(x, "call")}, cls="summary.table")


@builtin('print.summary.table(x, digits = max(1L, getOption("digits") - 3L), ...)', visible=False)
def print_table_summary(x: Value, digits: int) -> Value:
    """Print the summary of a table."""
    if field(x, "call") is not None:
        write_lines([f"Call: {deparse(field(x, 'call'))}"])
    call("cat", "Number of cases in table:", field(x, "n.cases"), "\n")
    call("cat", "Number of factors:", field(x, "n.vars"), "\n")
    if field(x, "statistic") is not None:
        statistic = as_string(call("format", field(x, "statistic"), digits=digits))
        p_value = as_string(call("format.pval", field(x, "p.value"), digits, eps=0))
        test = f"Chisq = {statistic}, df = {as_string(field(x, 'parameter'))}, p-value = {p_value}"
        doubt = (
            []
            if is_true(field(x, "approx.ok"))
            else ["\tChi-squared approximation may be incorrect"]
        )
        write_lines(["Test for independence of all factors:", "\t" + test, *doubt])
    return x


def margin_axes(x: Value, margin: Value) -> list[int]:
    """The dimensions that `margin` numbers or names, counted from 0."""
    if dim_of(x) is None:
        raise RError("'x' is not an array")
    if type_of(margin) == "character":
        titles = names_of(attr(x, "dimnames")) or []
        if not set(as_strings(margin)) <= set(titles):
            raise RError("not all elements of 'MARGIN' are names of dimensions")
        return [titles.index(name) for name in as_strings(margin)]
    axes = (as_ints(margin) - 1).tolist()
    if len(set(axes)) < len(axes) or not set(axes) <= set(range(len(dim_of(x) or ()))):
        raise RError("'MARGIN' does not match dim(X)")
    return axes


def _sums(x: Vector, axes: list[int]) -> Floats:
    cells = shaped(coerce(x, "double"))
    return cells.sum(tuple(k for k in range(cells.ndim) if k not in axes), keepdims=True)


@builtin("marginSums(x, margin = NULL)", aliases="margin.table")
def margin_sums(x: Vector, margin: Value) -> Value:
    """The totals of a table for each level of the dimensions in `margin`."""
    axes = margin_axes(x, margin)
    if not axes:
        return call("sum", x)
    sums = np.moveaxis(_sums(x, axes), axes, range(len(axes)))
    dimnames = subset(attr(x, "dimnames"), [integer(np.add(axes, 1))])
    totals = double(
        sums, dim=integer(sums.shape[: len(axes)]), dimnames=dimnames, cls=attr(x, "class")
    )
    return totals if x.kind == "double" else coerce(totals, "integer")


@builtin("proportions(x, margin = NULL)", aliases="prop.table")
def proportions(x: Value, margin: Value) -> Value:
    """Each cell as a share of the total, or of its row (margin = 1) or column (margin = 2).

    > proportions(c(a = 1, b = 3))
       a    b
    0.25 0.75
    """
    if not length(margin):
        return call("/", x, call("sum", x))
    axes = margin_axes(x, margin)
    shares = shaped(coerce(x, "double")) / _sums(box(x), axes)
    return replace_attrs(double(shares), box(x).attrs)
