"""Subscripts of data frames, for reading and for assignment."""

from collections.abc import Sequence

import numpy as np

from rlike.runtime import Dots, Ints, LazyDots, Strings, builtin, call, forced
from rlike.values import (
    MISSING,
    RError,
    Value,
    Vector,
    as_bools,
    as_string,
    as_strings,
    as_texts,
    assign_subset,
    box,
    character,
    check_length,
    dim_of,
    element,
    explicit_class,
    inherits,
    integer,
    is_list,
    is_matrix,
    is_true,
    is_vector,
    keep_attrs,
    length,
    na_vector,
    names_of,
    objects,
    positions,
    r_list,
    replace_attrs,
    subset,
    subset2,
    type_of,
    unbox,
    warning,
    with_attrs,
)
from rlike.values.subscripts import single_place
from rlike_builtins.base.frame_model import (
    automatic_names,
    column_names,
    columns_of,
    height,
    is_counting,
    is_wide,
    make_frame,
    row_count,
    row_names_of,
    stretched,
    take_cells,
    take_rows,
    unique_names,
)
from rlike_builtins.base.grouping import pick

_BAD_SUBSCRIPT = "missing values are not allowed in subscripted assignments of data frames"


def _flat(index: Value) -> Value:
    return replace_attrs(index, {}) if is_vector(index) else index


def _row_places(frame: Value, index: Value, new_names: Strings | None = None) -> Ints:
    rows = row_names_of(frame)
    if type_of(index) != "character":
        return positions(rows, _flat(index))
    labels = as_strings(rows)
    places = positions(with_attrs(rows, names=labels), _flat(index), new_names)
    for k in np.flatnonzero(places < 0).tolist():
        # As in R, a row may be named by a unique start of its name.
        starts = [j for j, label in enumerate(labels) if label.startswith(as_strings(index)[k])]
        places[k] = starts[0] if len(starts) == 1 else -1
    return places


def _plain_cell(frame: Vector, row: Value, column: Value) -> tuple[int, int] | None:
    """The row and column of one existing cell in a column without attributes: a loop's usual."""
    if type(column) is str and column and column in (names := column_names(frame)):
        column = names.index(column) + 1
    place = single_place(column, len(frame.data))
    cells = None if place is None or frame.kind != "list" else frame.data[place]
    if place is None or type(cells) is not Vector or cells.attrs or is_list(cells):
        return None
    at = single_place(row, len(cells.data))
    return None if at is None else (at, place)


def _select_columns(frame: Vector, index: Value) -> Vector:
    if index is MISSING:
        return frame
    places = positions(frame, _flat(index))
    if len(places) and (places.min() < 0 or places.max() >= len(frame.data)):
        raise RError("undefined columns selected")
    names = column_names(frame)
    like = replace_attrs(frame, keep_attrs(frame, "names", "class", "row.names"))
    chosen = unique_names([names[k] for k in places.tolist()])
    return make_frame(frame.data[places].tolist(), chosen, row_names_of(frame), like)


@builtin("`[.data.frame`(x, ...)")
def extract(x: Vector, given: LazyDots) -> Value:
    """`x[columns]`, or `x[rows, columns]`, which gives a vector if there is one column.

    > mtcars[mtcars$mpg > 33, c("mpg", "wt")]
                    mpg    wt
    Toyota Corolla 33.9 1.835
    """
    indices = given.without("drop").subscripts
    if len(indices) > 2:
        indices, drop = indices[:2], indices[2]
    else:
        drop = given.get("drop")
    if len(indices) < 2:
        if indices and is_matrix(indices[0]):
            return subset(call("as.matrix", x), indices)
        return _select_columns(x, indices[0]) if indices else x
    cell = _plain_cell(x, *indices)
    if cell is not None and drop is None and not inherits(x, "tbl_df"):
        return element(x.data[cell[1]], cell[0])
    chosen = _select_columns(x, indices[1])
    rows = None if indices[0] is MISSING else _row_places(x, indices[0])
    drops = not inherits(x, "tbl_df") if drop is None else is_true(drop)
    if drops and len(chosen.data) == 1:
        return chosen.data[0] if rows is None else take_cells(chosen.data[0], rows)
    result = chosen if rows is None else take_rows(chosen, rows)
    if is_true(drop) and row_count(result) == 1:
        return replace_attrs(result, keep_attrs(result, "names"))
    return result


@builtin("`[[.data.frame`(x, ...)")
def extract_one(x: Vector, given: LazyDots) -> Value:
    """One column, or with two subscripts one cell."""
    indices = given.without("exact").subscripts
    column = subset2(x, indices[-1:], is_true(given.get("exact", True)))
    if len(indices) < 2:
        return column
    rows = _row_places(x, indices[0])
    if len(rows) != 1 or not 0 <= rows[0] < row_count(x):
        raise RError("subscript out of bounds")
    return box(column).data[rows[0]] if is_list(column) else take_cells(column, rows)


def _split_value(parts: Dots) -> tuple[list[Value], Value]:
    if len(parts) not in (1, 2, 3):
        raise RError("need 0, 1, or 2 subscripts")
    return Dots(parts.args[:-1]).subscripts, forced(parts.args[-1])


def _mismatch(rows: int, count: int) -> RError:
    return RError(f"replacement has {rows} row{'s' * (rows != 1)}, data has {count}")


def whole_column(value: Value, count: int) -> Value:
    """`value` fitted to stand as a column of `count` rows."""
    if not is_vector(value):
        raise RError(f"a column cannot be of type '{type_of(value)}'")
    rows = height(value)
    if rows != count and (rows > count or not rows or count % rows or is_wide(value)):
        raise _mismatch(rows, count)
    return stretched(value if is_list(value) else with_attrs(value, names=None), count)


def _column_places(frame: Vector, index: Value) -> tuple[Ints, Strings]:
    """The columns to write to, and the names of all columns once new ones are added."""
    added: Strings = []
    places = positions(frame, _flat(index), added)
    if (places < 0).any():
        raise RError(_BAD_SUBSCRIPT)
    if len(set(places.tolist())) < len(places):
        raise RError("duplicate subscripts for columns")
    names = column_names(frame) + added
    beyond = np.sort(places[places >= len(names)])
    if (beyond != len(names) + np.arange(len(beyond))).any():
        raise RError("new columns would leave holes after existing columns")
    return places, names + [f"V{k + 1}" for k in beyond.tolist()]


def _rebuilt(frame: Vector, columns: Sequence[Value], names: Strings) -> Vector:
    kept = [k for k, column in enumerate(columns) if column is not None]
    return make_frame(
        [columns[k] for k in kept], [names[k] for k in kept], row_names_of(frame), frame
    )


def set_column(frame: Vector, index: Value, value: Value) -> Vector:
    """`frame[[index]] <- value`."""
    if type(index) is str and value is not None and index in (known := names_of(frame) or []):
        items = objects(columns_of(frame))
        items[known.index(index)] = unbox(box(whole_column(value, row_count(frame))))
        return Vector("list", items, frame.attrs)
    places, names = _column_places(frame, index)
    if len(places) != 1:
        raise RError("only a single element should be replaced")
    columns = columns_of(frame) + [None] * (len(names) - len(frame.data))
    columns[places[0]] = None if value is None else whole_column(value, row_count(frame))
    return _rebuilt(frame, columns, names)


@builtin("`$<-.data.frame`(x, ...)")
def replace_member(x: Vector, parts: LazyDots) -> Value:
    """Set, add or (with NULL) remove a column: `x$name <- value`."""
    if len(parts) != 2:
        raise RError("need a name and a value")
    return set_column(x, as_string(parts.exprs[0]), forced(parts.args[-1]))


@builtin("`[[<-.data.frame`(x, ...)")
def replace_one(x: Vector, parts: LazyDots) -> Value:
    """Set a column, `x[[j]] <- value`, or one cell, `x[[i, j]] <- value`."""
    indices, value = _split_value(parts)
    if len(indices) == 2:
        return _replace_block(x, indices[0], indices[1], r_list([value]))
    return set_column(x, indices[0] if indices else MISSING, value)


@builtin("`[<-.data.frame`(x, ...)")
def replace(x: Vector, parts: LazyDots) -> Value:
    """Replace columns, a block of rows and columns, or the cells that a logical matrix marks.

    Rows and columns that do not exist yet are added.
    """
    indices, value = _split_value(parts)
    if len(indices) == 1 and is_matrix(indices[0]):
        return _replace_cells(x, box(indices[0]), value)
    rows, columns = [MISSING, MISSING, *indices][-2:]
    cell = _plain_cell(x, rows, columns)
    if cell is not None and type(value) in (float, int, str, bool):
        items = x.data.copy()
        items[cell[1]] = unbox(box(assign_subset(items[cell[1]], [rows], value)))
        return Vector("list", items, x.attrs)
    return _replace_block(x, rows, columns, value)


def _write(column: Value, rows: Ints, value: Value) -> Value:
    index = integer(rows + 1)
    if is_wide(column):
        return call("[<-", column, index, Dots([MISSING]), value=value)
    if explicit_class(column):
        return call("[<-", column, index, value=value)
    return assign_subset(column, [index], value)


def _replace_cells(frame: Vector, index: Vector, value: Value) -> Vector:
    shape = (row_count(frame), len(frame.data))
    is_mask = index.kind == "logical" and dim_of(index) == shape
    if not is_mask and (index.kind == "logical" or (dim_of(index) or ())[1] != 2):
        raise RError("unsupported matrix index in replacement")
    if is_mask:
        cells = np.flatnonzero(as_bools(index))
    else:
        cells = positions(with_attrs(na_vector("logical", shape[0] * shape[1]), dim=shape), index)
    if len(cells) and (not length(value) or len(cells) % length(value)):
        raise RError("'value' is the wrong length")
    columns = columns_of(frame)
    for position in np.unique(cells // max(shape[0], 1)).tolist():
        own = np.flatnonzero(cells // shape[0] == position)
        part = value if length(value) == 1 else pick(value, own % length(value))
        columns[position] = _write(columns[position], cells[own] % shape[0], part)
    return _rebuilt(frame, columns, column_names(frame))


def _by_column(value: Value, rows: int, width: int) -> list[Value]:
    """The new value as one entry for each column that it goes into."""
    if value is None:
        return [None] * width
    if is_list(value) and not inherits(value, "POSIXlt"):
        return _list_by_column(columns_of(value), rows, width)
    if not is_vector(value):
        raise RError(f"a column cannot be of type '{type_of(value)}'")
    if width == 1:
        if height(value) > rows or (rows and (not height(value) or rows % height(value))):
            raise _mismatch(height(value), rows)
        return [value]
    size = length(value)
    if size < rows * width and (not size or rows * width % size):
        raise RError(f"replacement has {size} item{'s' * (size != 1)}, need {rows * width}")
    flat = character(as_texts(value)) if inherits(value, "factor") else value
    return [pick(flat, np.arange(k * rows, (k + 1) * rows) % size) for k in range(width)]


def _list_by_column(items: list[Value], rows: int, width: int) -> list[Value]:
    if len(items) > width:
        warning(f"provided {len(items)} variables to replace {width} variables")
    fitted = []
    for number, item in enumerate(items[:width], 1):
        count = height(item)
        problem = f"replacement element {number} has {count} row{'s' * (count != 1)}"
        if count > rows:
            warning(f"{problem} to replace {rows} rows")
        elif count and rows % count:
            raise RError(f"{problem}, need {rows}")
        fitted.append(stretched(item, rows) if count else item)
    return [fitted[k % len(fitted)] if fitted else None for k in range(width)]


def _grown(frame: Vector, count: int, new_names: Strings) -> Vector:
    """The frame with rows of NA added, to `count` in all."""
    old = row_count(frame)
    rows = np.where(np.arange(check_length(count)) < old, np.arange(count), -1)
    labels: Vector = automatic_names(count)
    if new_names or not is_counting(row_names_of(frame)):
        added = new_names or [str(k + 1) for k in range(old, count)]
        labels = character(unique_names(as_strings(row_names_of(frame)) + added))
    columns = [take_cells(column, rows) for column in columns_of(frame)]
    return make_frame(columns, column_names(frame), labels, frame)


def _replace_block(frame: Vector, row_index: Value, column_index: Value, value: Value) -> Vector:
    places, names = _column_places(frame, column_index)
    rows = None
    if row_index is not MISSING:
        new_rows: Strings = []
        rows = _row_places(frame, row_index, new_rows)
        if (rows < 0).any():
            raise RError(_BAD_SUBSCRIPT)
        if len(rows) and rows.max() >= row_count(frame):
            frame = _grown(frame, int(rows.max()) + 1, new_rows)
    count = row_count(frame)
    columns = columns_of(frame) + [None] * (len(names) - len(frame.data))
    if rows is not None and not len(rows):
        absent = na_vector("logical", count)
        return _rebuilt(frame, [absent if each is None else each for each in columns], names)
    parts = _by_column(value, count if rows is None else len(rows), len(places))
    offered = names_of(value) if is_list(value) and type_of(column_index) != "character" else None
    for k, (place, part) in enumerate(zip(places.tolist(), parts)):
        if offered and place >= len(frame.data):
            names[place] = offered[k % len(offered)] or names[place]
        columns[place] = _new_column(columns[place], rows, part, count)
    return _rebuilt(frame, columns, unique_names(names) if len(names) > len(frame.data) else names)


def _new_column(old: Value, rows: Ints | None, part: Value, count: int) -> Value:
    if rows is None:
        return None if part is None else whole_column(part, count)
    if not length(part):
        raise RError("replacement has length zero")
    return _write(take_cells(part, np.full(count, -1)) if old is None else old, rows, part)
