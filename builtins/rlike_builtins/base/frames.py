"""Making data frames, and their dimensions and names."""

import itertools
from collections import Counter

import numpy as np

from rlike.runtime import Context, Dots, LazyDots, Strings, builtin, call, generic, invalid
from rlike.syntax import deparse_lines
from rlike.values import (
    Call,
    RError,
    Value,
    Vector,
    as_int,
    as_strings,
    attr,
    box,
    character,
    class_of,
    dim_of,
    dimnames_of,
    drop_attrs,
    explicit_class,
    inherits,
    is_list,
    is_vector,
    keep_attrs,
    length,
    names_of,
    r_list,
    replace_attrs,
    set_attr,
    type_of,
    warning,
    with_attrs,
)
from rlike_builtins.base.frame_model import (
    automatic_names,
    checked_row_names,
    column_names,
    columns_of,
    has_row_names,
    is_frame,
    make_frame,
    row_count,
    row_names_of,
    stretched,
    syntactic_names,
)
from rlike_builtins.base.grouping import factor_of, labels_of


def _maybe_factor(column: Value, strings_as_factors: bool) -> Value:
    is_text = type_of(column) == "character" and not inherits(column, "AsIs")
    return factor_of(column) if strings_as_factors and is_text else column


def _from_vector(x: Value, name: str, strings_as_factors: bool) -> Vector:
    if inherits(x, "POSIXlt"):
        x = call("as.POSIXct", x)
    labels = names_of(x)
    usable = labels and len(set(labels)) == len(labels) and None not in labels
    if dim_of(x) is not None and not inherits(x, "AsIs"):
        x = replace_attrs(x, drop_attrs(x, "dim", "dimnames"))
    column = _maybe_factor(with_attrs(x, names=None), strings_as_factors)
    return make_frame([column], [name], character(labels) if labels and usable else None)


def _from_array(x: Vector, default_names: bool, strings_as_factors: bool) -> Vector:
    """One column for each combination of the indices after the first."""
    dim, labels = dim_of(x) or (), dimnames_of(x)
    grid = x.data.reshape(dim[0], int(np.prod(dim[1:])), order="F")
    kept = keep_attrs(x, "levels", "class") if inherits(x, "factor", "Date") else {}
    columns = [
        _maybe_factor(Vector(x.kind, np.ascontiguousarray(each), kept), strings_as_factors)
        for each in grid.T
    ]
    names = [""] * len(columns)
    if any(labels[1:]):
        sides = [side or range(1, extent + 1) for side, extent in zip(labels[1:], dim[1:])]
        names = [".".join(map(str, each[::-1])) for each in itertools.product(*sides[::-1])]
    if default_names or any(names):
        names = [name or f"V{k}" for k, name in enumerate(names, 1)]
    rows = labels[0]
    if rows and (len(set(rows)) < len(rows) or None in rows):
        rows = syntactic_names(rows)
    return make_frame(columns, names, character(rows) if rows else automatic_names(dim[0]))


def _plain_frame(x: Value, name: str | None, strings_as_factors: bool, check_names: bool) -> Vector:
    """`name` is for a vector's column; None leaves columns unnamed for the caller to name."""
    if x is None:
        return make_frame([], [])
    if is_frame(x):
        classes = explicit_class(x)
        return with_attrs(box(x), cls=classes[classes.index("data.frame") :])
    own_class = set(explicit_class(x)) - {"list", "POSIXlt", "POSIXt", "AsIs"}
    if not is_vector(x) or (is_list(x) and own_class and not inherits(x, "AsIs")):
        shown = deparse_lines(character(class_of(x)))[0]
        raise RError(f"cannot coerce class \u2018{shown}\u2019 to a data.frame")
    if len(dim_of(x) or ()) > 1 and not inherits(x, "AsIs"):
        return _from_array(box(x), name is not None, strings_as_factors)
    if not is_list(x) or inherits(x, "AsIs", "POSIXlt"):
        return _from_vector(x, name or "", strings_as_factors)
    items = Dots(columns_of(x), [each or None for each in column_names(x)])
    return build_frame(items, check_names and name is not None, strings_as_factors)


def _piece(value: Value, strings_as_factors: bool) -> Vector:
    if not explicit_class(value) or inherits(value, "factor", "Date") or is_frame(value):
        return _plain_frame(value, None, strings_as_factors, False)
    return box(call("as.data.frame", value, optional=True, stringsAsFactors=strings_as_factors))


def _piece_names(piece: Vector, tag: str | None, expr: Value, fix_empty: bool) -> Strings:
    names = column_names(piece)
    if len(names) > 1:
        names = names if any(names) else [str(k + 1) for k in range(len(names))]
        return [f"{tag}.{name}" for name in names] if tag else names
    if not names or names[0]:
        return names
    if isinstance(expr, Call) and expr.head == "I" and len(expr.args) == 1:
        expr = expr.args[0]
    return [tag or (deparse_lines(expr)[0] if fix_empty else "")]


def _common_height(pieces: list[Vector]) -> int:
    heights = list(map(row_count, pieces))
    count = max(heights, default=0)
    for piece, rows in zip(pieces, heights):
        has_series = any(inherits(column, "ts") for column in columns_of(piece))
        if rows != count and (not rows or count % rows or has_series):
            listed = ", ".join(map(str, dict.fromkeys(heights)))
            raise RError(f"arguments imply differing number of rows: {listed}")
    return count


def _inherited_row_names(pieces: list[Vector], count: int) -> Vector:
    donor = next((piece for piece in pieces if has_row_names(piece)), None)
    if donor is not None and any(row_names_of(donor).data):
        if row_count(donor) == count:
            return row_names_of(donor)
        warning("row names were found from a short variable and have been discarded")
    return automatic_names(count)


def build_frame(
    given: Dots, check_names: bool, strings_as_factors: bool = False, fix_empty: bool = True
) -> Vector:
    """R's `data.frame`, less its `row.names` argument."""
    pieces = [_piece(value, strings_as_factors) for value in given.values]
    count = _common_height(pieces)
    columns = [stretched(column, count) for piece in pieces for column in columns_of(piece)]
    names = [
        name
        for piece, tag, expr in zip(pieces, given.names, given.exprs)
        for name in _piece_names(piece, tag, expr, fix_empty)
    ]
    if fix_empty:
        names = [name or f"Var.{k}" for k, name in enumerate(names, 1)]
    if check_names:
        names = [name and valid for name, valid in zip(names, syntactic_names(names))]
    return make_frame(columns, names, _inherited_row_names(pieces, count))


def with_row_names(frame: Vector, given: Value) -> Vector:
    """Row names as `data.frame` and `read.table` take them: a vector, or one of the columns."""
    columns, names, count = columns_of(frame), column_names(frame), row_count(frame)
    if length(given) == 1 and count != 1:
        label = as_strings(given)[0]
        by_name = names.index(label) if label in names else -1
        position = by_name if type_of(given) == "character" else as_int(given) - 1
        if not 0 <= position < len(columns):
            raise RError("'row.names' should specify one of the variables")
        given = columns.pop(position)
        del names[position]
    if given is not None and not columns and not count:
        count = length(given)
    if given is not None and length(given) != count:
        raise RError("row names supplied are of the wrong length")
    return make_frame(columns, names, checked_row_names(given, count))


@builtin(
    "data.frame(..., row.names = NULL, check.rows = FALSE, check.names = TRUE, "
    "fix.empty.names = TRUE, stringsAsFactors = FALSE)",
    refuses="check.rows",
)
def data_frame(
    ctx: Context,
    given: Dots,
    row_names: Value,
    check_names: bool,
    fix_empty_names: bool,
    strings_as_factors: bool,
) -> Value:
    """A table of columns of any types. Short columns are recycled.

    > data.frame(lag = 1:2, rho = c(0.8, 0.64))
      lag  rho
    1   1 0.80
    2   2 0.64
    """
    frame = build_frame(given, check_names, strings_as_factors, fix_empty_names)
    if ctx.missing("row.names"):
        return frame
    if repeated := [str(name) for name, uses in Counter(labels_of(row_names)).items() if uses > 1]:
        raise RError(f"duplicate row.names: {', '.join(repeated)}")
    return with_row_names(frame, row_names)


@generic("as.data.frame(x, row.names = NULL, optional = FALSE, ...)")
def as_data_frame() -> None:
    """Turn a matrix, list, table, time series or vector into a data frame.

    > as.data.frame(matrix(1:4, 2))
      V1 V2
    1  1  3
    2  2  4
    """


@builtin(
    "as.data.frame.default(x, row.names = NULL, optional = FALSE, ..., col.names = NULL, "
    "nm = NULL, check.names = TRUE, stringsAsFactors = FALSE)",
    aliases="as.data.frame.data.frame as.data.frame.matrix as.data.frame.list as.data.frame.vector",
)
def as_data_frame_default(
    ctx: Context,
    x: Value,
    row_names: Value,
    optional: bool,
    col_names: Value,
    name: str | None,
    check_names: bool,
    strings_as_factors: bool,
) -> Value:
    """A matrix gives its columns, a list its elements, and a vector one column."""
    if col_names is not None and is_list(x):
        x = set_attr(x, "names", col_names)
    if not optional:
        name = name or ("x" if inherits(x, "ts") else ctx.label("x"))
    frame = _plain_frame(x, None if optional else name, strings_as_factors, check_names)
    return frame if row_names is None else set_row_names(frame, row_names)


@builtin("is.data.frame(x)")
def is_data_frame(x: Value) -> bool:
    """Whether x is a data frame."""
    return inherits(x, "data.frame")


@builtin("I(x)")
def as_is(x: Value) -> Value:
    """Keep x as it is: as one column in a data frame, or as arithmetic in a formula."""
    return with_attrs(x, cls=list(dict.fromkeys(["AsIs", *explicit_class(x)])))


def _without_as_is(x: Value) -> Value:
    return with_attrs(x, cls=[name for name in explicit_class(x) if name != "AsIs"] or None)


@builtin("print.AsIs(x, ...)", visible=False)
def print_as_is(x: Value, rest: Dots) -> Value:
    """Print a value as if `I` had not been applied to it."""
    call("print", _without_as_is(x), rest)
    return x


@builtin("`[.AsIs`(x, ...)")
def extract_as_is(x: Value, indices: LazyDots) -> Value:
    """Elements of a value that `I` protects, still protected."""
    return as_is(call("[", _without_as_is(x), indices))


@builtin("dim.data.frame(x)")
def frame_dim(x: Value) -> list[int]:
    """The numbers of rows and columns."""
    return [row_count(x), length(x)]


@builtin("dimnames.data.frame(x)")
def frame_dimnames(x: Value) -> Value:
    """The row names and the column names."""
    return r_list([as_strings(row_names_of(x)), attr(x, "names")])


@builtin("`dimnames<-.data.frame`(x, value)")
def set_frame_dimnames(x: Value, value: Value) -> Value:
    """Set the row names and the column names."""
    sides = columns_of(value) if is_list(value) else []
    if list(map(length, sides)) != frame_dim(x):
        raise RError("invalid 'dimnames' given for data frame")
    if as_strings(sides[0]) != as_strings(row_names_of(x)):
        x = set_row_names(x, sides[0])
    return set_attr(x, "names", sides[1])


@builtin("row.names(x)", dispatch=True)
def row_names(x: Value) -> Value:
    """The names of the rows of a data frame or matrix, as text."""
    return character(as_strings(row_names_of(x))) if is_frame(x) else call("rownames", x)


@builtin("`row.names<-`(x, value)", dispatch=True)
def set_row_names(x: Value, value: Value) -> Value:
    """Name the rows of a data frame or matrix. NULL numbers a data frame's rows afresh."""
    if not is_frame(x):
        return call("rownames<-", x, value=value)
    count = row_count(x) if length(x) or row_count(x) else length(value)
    return with_attrs(x, **{"row.names": checked_row_names(value, count)})


@builtin("as.list.data.frame(x, ...)")
def frame_as_list(x: Value) -> Value:
    """The columns of a data frame, as a plain list."""
    return replace_attrs(x, drop_attrs(x, "class", "row.names"))


@builtin("list2DF(x = list(), nrow = 0L)")
def frame_of_columns(x: Vector, count: int) -> Vector:
    """A data frame with the elements of a list as its columns, as they are."""
    if not is_list(x) or count < 0:
        raise invalid("nrow" if is_list(x) else "x")
    sizes = {length(column) for column in x.data} | ({count} if count else set())
    if len(sizes) > 1:
        raise RError("all variables should have the same length")
    return make_frame(x.data.tolist(), column_names(x), automatic_names(max(sizes, default=0)))
