"""Data frames as text and as matrices."""

import numpy as np

from rlike.runtime import Dots, Strings, builtin, call, option, write_lines
from rlike.values import (
    RError,
    Value,
    Vector,
    as_int,
    as_strings,
    as_texts,
    box,
    character,
    coerce,
    common_kind,
    dim_of,
    dimnames_of,
    inherits,
    integer,
    is_list,
    is_numeric,
    is_true,
    length,
    na_mask,
    r_list,
    shaped,
    type_of,
    with_attrs,
)
from rlike_builtins.base.frame_model import (
    column_names,
    columns_of,
    has_row_names,
    is_frame,
    is_wide,
    make_frame,
    row_count,
    row_names_of,
    take_rows,
)
from rlike_builtins.base.grouping import factor_of


def flattened(frame: Value, numbered_always: bool = False) -> tuple[list[Value], Strings]:
    """The columns and their names, with each matrix or frame among them spread out."""
    columns: list[Value] = []
    names: Strings = []
    for column, name in zip(columns_of(frame), column_names(frame)):
        parts, labels = _spread(column) if is_wide(column) else ([column], [""])
        columns += parts
        if len(parts) == 1:
            names.append(labels[0] if numbered_always and labels[0] else name)
        else:
            names += [f"{name}.{label or k}" for k, label in enumerate(labels, 1)]
    return columns, names


def _spread(column: Value) -> tuple[list[Value], Strings]:
    if is_frame(column):
        return flattened(column)
    parts: list[Value] = [Vector(box(column).kind, each) for each in shaped(box(column)).T]
    return parts, dimnames_of(column)[1] or [""] * len(parts)


def _formatted(column: Value, options: Dots) -> Value:
    """A column as text in a common format. Text itself is left unpadded."""
    if is_frame(column):
        return _format_columns(column, options)
    if type_of(column) == "character" or inherits(column, "factor"):
        na = "NA" if is_true(options.get("na.encode", True)) else None
        texts = character([na if text is None else text for text in as_texts(column)])
        if "justify" in options.names or "width" in options.names:
            texts = box(call("format", texts, options))
        return with_attrs(texts, dim=dim_of(column), dimnames=box(column).attrs.get("dimnames"))
    if is_list(column) and not inherits(column, "POSIXlt", "AsIs"):
        return call("format", column, options.with_defaults({"justify": "none"}))
    return call("format", column, options)


def _format_columns(frame: Value, options: Dots) -> Vector:
    columns = [_formatted(column, options) for column in columns_of(frame)]
    spread, names = flattened(make_frame(columns, column_names(frame)), numbered_always=True)
    plain = [character(as_texts(column)) for column in spread]
    return make_frame(plain, names, row_names_of(frame))


@builtin("format.data.frame(x, ...)")
def format_frame(x: Value, options: Dots) -> Value:
    """A data frame of text, with each column in its own common format."""
    result = _format_columns(x, options)
    columns = [with_attrs(column, cls="AsIs") for column in columns_of(result)]
    return make_frame(columns, column_names(result), character(as_strings(row_names_of(x))))


@builtin(
    "print.data.frame(x, ..., digits = NULL, quote = FALSE, right = TRUE, row.names = TRUE, "
    "max = NULL)",
    visible=False,
)
def print_frame(
    x: Value, rest: Dots, digits: Value, quote: bool, right: bool, labels: Value, most: int | None
) -> Value:
    """Print a data frame. row.names = FALSE leaves the row labels out.

    > print(data.frame(p = 1:2, aic = c(64.758, 70.1)), digits = 3, row.names = FALSE)
     p  aic
     1 64.8
     2 70.1
    """
    rows = row_count(x)
    if not length(x):
        write_lines([f"data frame with 0 columns and {rows} row{'s' * (rows != 1)}"])
        return x
    if not rows:
        call("print.default", character(column_names(x)), quote=False)
        write_lines(["<0 rows> (or 0-length row.names)"])
        return x
    limit = as_int(option("max.print", 99999)) if most is None else most
    shown = max(0, min(rows, limit // length(x)))
    top = x if shown == rows else take_rows(x, np.arange(shown))
    texts = _format_columns(top, Dots.of({"digits": digits, "na.encode": False}))
    if type_of(labels) == "logical":
        labels = row_names_of(top) if is_true(labels) else character([""] * shown)
    table = _bound(columns_of(texts), shown, as_strings(labels)[:shown], column_names(texts))
    call("print.default", table, rest, quote=quote, right=right, max=max(limit, length(table)))
    if shown < rows:
        write_lines(
            [f" [ reached 'max' / getOption(\"max.print\") -- omitted {rows - shown} rows ]"]
        )
    return x


def _bound(columns: list[Value], rows: int, row_labels: Strings | None, names: Strings) -> Vector:
    """Plain columns side by side, as a matrix of their common type."""
    kind = common_kind(box(column).kind for column in [None, *columns])
    data = np.concatenate([coerce(column, kind).data for column in [None, *columns]])
    if len(data) != rows * len(columns):
        raise RError("the columns of the data frame differ in length")
    sides = [character(side) if side else None for side in (row_labels, names)]
    return Vector(kind, data, {"dim": integer([rows, len(columns)]), "dimnames": r_list(sides)})


def _is_number_like(column: Value) -> bool:
    return is_numeric(column) or type_of(column) in ("logical", "complex")


def _as_text(column: Value) -> Value:
    if type_of(column) in ("character", "logical") or inherits(column, "factor"):
        return character(as_texts(column))
    texts = box(call("format", column)).data.copy()
    if not is_list(column):
        texts[na_mask(box(column))] = None
    return character(texts)


def _matrix_of(frame: Value, columns: list[Value], names: Strings, force: bool | None) -> Vector:
    labelled = has_row_names(frame) if force is None else force
    labels = as_strings(row_names_of(frame)) if labelled else None
    return _bound(columns, row_count(frame), labels, names)


@builtin("as.matrix.data.frame(x, rownames.force = NA, ...)")
def frame_as_matrix(x: Value, rownames_force: Value) -> Vector:
    """A numeric matrix if all columns are numeric, and otherwise a matrix of text."""
    columns, names = flattened(x)
    has_lists = any(is_list(each) and not inherits(each, "POSIXlt") for each in columns)
    if not all(map(_is_number_like, columns)) and not has_lists:
        columns = list(map(_as_text, columns))
    return _matrix_of(x, columns, names, _three_way(rownames_force))


def _three_way(flag: Value) -> bool | None:
    return flag if isinstance(flag, bool) else None


@builtin("data.matrix(frame, rownames.force = NA)")
def data_matrix(frame: Value, rownames_force: Value) -> Value:
    """A data frame as a numeric matrix. Factors and text give their codes."""
    if not is_frame(frame):
        return call("as.matrix", frame)
    columns, names = flattened(frame)
    columns = [factor_of(each) if type_of(each) == "character" else each for each in columns]
    numbers: list[Value] = [
        coerce(each, "integer" if type_of(each) in ("integer", "logical") else "double")
        for each in columns
    ]
    return _matrix_of(frame, numbers, names, _three_way(rownames_force))


@builtin("t.data.frame(x)")
def transpose(x: Value) -> Value:
    """The transpose of the data frame as a matrix."""
    return call("t", frame_as_matrix(x, None))


@builtin("is.na.data.frame(x)")
def missing_cells(x: Value) -> Value:
    """A logical matrix that marks the missing cells."""
    columns, names = flattened(x)
    return _matrix_of(x, [call("is.na", column) for column in columns], names, None)


def logical_matrix(frame: Value, columns: list[Value]) -> Vector:
    return _matrix_of(frame, columns, column_names(frame), None)
