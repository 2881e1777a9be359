"""Joining data frames: side by side and end to end."""

import numpy as np

from rlike.runtime import Dots, Strings, builtin, call
from rlike.values import (
    RError,
    Value,
    Vector,
    as_texts,
    character,
    combine,
    explicit_class,
    inherits,
    integer,
    is_list,
    is_matrix,
    length,
    names_of,
    warning,
    with_attrs,
)
from rlike_builtins.base.factor_methods import joined_factors
from rlike_builtins.base.frame_model import (
    as_frame,
    automatic_names,
    column_names,
    columns_of,
    height,
    is_counting,
    is_frame,
    is_wide,
    make_frame,
    row_count,
    row_names_of,
    stretched,
    take_cells,
    unique_names,
)
from rlike_builtins.base.frames import build_frame
from rlike_builtins.base.grouping import (
    factor_as_met,
    pick,
)


@builtin("cbind.data.frame(..., deparse.level = 1)", ignores="deparse.level")
def bind_columns(given: Dots) -> Value:
    """Data frames, matrices and vectors side by side, as one data frame."""
    return call("data.frame", given, check_names=False)


def joined_cells(parts: list[Value]) -> Value:
    """Pieces of one column end to end. The first piece decides whether it is a factor or a date."""
    first = parts[0]
    if len(parts) == 1:
        return first
    if is_wide(first):
        return call("rbind", *parts)
    if inherits(first, "factor"):
        return joined_factors(list(map(factor_as_met, parts)))
    if inherits(first, "Date", "POSIXt", "difftime"):
        return call("c", *parts)
    plain = [character(as_texts(each)) if inherits(each, "factor") else each for each in parts]
    joined = combine(plain, None, use_names=False)
    classes = [name for name in explicit_class(first) if name not in ("ts", "msts")]
    return with_attrs(joined, cls=classes or None)


def _rows_of(value: Value, names: Strings) -> list[Value]:
    """An argument of `rbind` as one piece for each column."""
    if not is_list(value):
        if len(names) % length(value):
            warning("number of columns of result is not a multiple of vector length")
        return [
            pick(with_attrs(value, names=None), np.array([k % length(value)]))
            for k in range(len(names))
        ]
    pieces, own = columns_of(value), names_of(value)
    if len(pieces) != len(names):
        if is_frame(value):
            raise RError("numbers of columns of arguments do not match")
        raise RError("invalid list argument: all variables should have the same length")
    if own and own != names and (is_frame(value) or all(own)):
        if set(own) != set(names):
            raise RError("names do not match previous names")
        pieces = [pieces[own.index(name)] for name in names]
    rows = max(map(height, pieces))
    return [stretched(piece, rows) for piece in pieces]


def _row_labels(values: list[Value], tags: list[str | None], heights: list[int]) -> Value:
    named = [is_frame(value) and not is_counting(row_names_of(value)) for value in values]
    if not any(named) and not any(tag and is_list(value) for tag, value in zip(tags, values)):
        return automatic_names(sum(heights))
    labels: list[int | str] = []
    counting = True
    for value, tag, rows, has_names in zip(values, tags, heights, named):
        own = row_names_of(value).data.tolist() if is_frame(value) else range(1, rows + 1)
        counting = counting and not tag and not has_names
        if tag:
            labels += [tag] if rows == 1 else [f"{tag}.{label}" for label in own]
        elif is_frame(value) and not counting:
            labels += own
        else:
            labels += range(len(labels) + 1, len(labels) + rows + 1)
    if all(isinstance(label, int) for label in labels) and len(set(labels)) == len(labels):
        return integer(labels)
    return character(unique_names(list(map(str, labels)), sep=""))


@builtin(
    "rbind.data.frame(..., deparse.level = 1, make.row.names = TRUE, stringsAsFactors = FALSE, "
    "factor.exclude = TRUE)",
    ignores="deparse.level",
    refuses="factor.exclude",
)
def bind_rows(given: Dots, make_row_names: bool, strings_as_factors: bool) -> Value:
    """Data frames end to end, with columns matched by name. A list or a vector adds a row."""
    items = [(tag, as_frame(v) if is_matrix(v) else v) for tag, v in given.items() if length(v)]
    filled = [(tag, value) for tag, value in items if not is_frame(value) or row_count(value)]
    if not filled:
        return items[0][1] if items else make_frame([], [])
    tags, values = [tag for tag, _ in filled], [value for _, value in filled]
    model = next(filter(is_frame, values), None)
    if model is None:
        model = _model_frame(values, strings_as_factors)
    names = column_names(model)
    pieces = [_rows_of(value, names) for value in values]
    # An empty slice of the model comes first, to set the type of each column.
    empty = [take_cells(column, np.arange(0)) for column in columns_of(model)]
    columns = [joined_cells(list(parts)) for parts in zip(empty, *pieces)]
    heights = [height(piece[0]) for piece in pieces]
    labels = _row_labels(values, tags, heights) if make_row_names else None
    return make_frame(columns, names, labels, model)


def _model_frame(values: list[Value], strings_as_factors: bool) -> Vector:
    """The columns that lists or vectors imply, when no data frame is there to name them."""
    lists = [value for value in values if is_list(value)]
    if lists:
        return build_frame(Dots(columns_of(lists[0]), names_of(lists[0])), True, strings_as_factors)
    rows = [_rows_of(value, [""] * length(values[0])) for value in values]
    return build_frame(Dots([combine(each) for each in zip(*rows)]), True, strings_as_factors)
