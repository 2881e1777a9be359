"""Joining two data frames on key columns."""

import numpy as np

from rlike.runtime import Ints, Strings, builtin
from rlike.values import (
    RError,
    Value,
    as_bools,
    as_ints,
    as_strings,
    box,
    character,
    check_length,
    length,
    match,
    sort_key,
    type_of,
)
from rlike_builtins.base.frame_binding import joined_cells
from rlike_builtins.base.frame_model import (
    as_frame,
    column_names,
    columns_of,
    make_frame,
    row_count,
    row_names_of,
    take_cells,
)
from rlike_builtins.base.grouping import labels_of


class _Side:
    """One of the two frames, split into its key columns and the rest."""

    def __init__(self, value: Value, by: Value) -> None:
        frame = as_frame(value)
        names = ["Row.names", *column_names(frame)]
        columns = [character(as_strings(row_names_of(frame)), cls="AsIs"), *columns_of(frame)]
        places = _key_places(by, column_names(frame))
        others = [k for k in range(1, len(names)) if k not in places]
        self.rows = row_count(frame)
        self.keys, self.key_names = [columns[k] for k in places], [names[k] for k in places]
        self.rest, self.rest_names = [columns[k] for k in others], [names[k] for k in others]


def _key_places(by: Value, names: Strings) -> list[int]:
    """Columns counted from 1, with 0 for the row names."""
    if type_of(by) == "logical":
        return (np.flatnonzero(as_bools(by)) + 1).tolist()
    if type_of(by) == "character":
        known = ["row.names", *names]
        if any(known.count(name) != 1 for name in as_strings(by)):
            many = length(by) > 1
            what = "uniquely valid columns" if many else "a uniquely valid column"
            raise RError(f"'by' must specify {what}")
        return [known.index(name) for name in as_strings(by)]
    places = as_ints(by).tolist()
    if not all(0 <= place <= len(names) for place in places):
        raise RError("'by' must match numbers of columns")
    return places


def _one_key(keys: list[Value]) -> Value:
    """Several keys are joined as text, and so in an inner join sort as text, as in R."""
    if len(keys) == 1:
        return keys[0]
    return character("\r".join(map(str, row)) for row in zip(*map(labels_of, keys)))


def _pairs(outer: Ints, inner: Ints) -> tuple[Ints, Ints]:
    """All pairs of rows with the same code: by code, then by outer row, then by inner row."""
    rows, order = np.argsort(outer, kind="stable"), np.argsort(inner, kind="stable")
    starts = np.searchsorted(inner[order], outer[rows])
    counts = np.searchsorted(inner[order], outer[rows], side="right") - starts
    within = np.arange(check_length(counts.sum())) - np.repeat(np.cumsum(counts) - counts, counts)
    return np.repeat(rows, counts), order[np.repeat(starts, counts) + within]


def _matched_rows(x: _Side, y: _Side, all_x: bool, all_y: bool) -> tuple[Ints, Ints]:
    if not x.keys:
        return _pairs(np.zeros(y.rows, np.int64), np.zeros(x.rows, np.int64))[::-1]
    x_key, y_key = _one_key(x.keys), _one_key(y.keys)
    x_codes, y_codes = match(x_key, x_key), match(y_key, x_key)
    x_rows, y_rows = _pairs(x_codes, y_codes)
    x_alone = np.flatnonzero(~np.isin(x_codes, y_codes) & all_x)
    y_alone = np.flatnonzero((y_codes < 0) & all_y)
    return (
        np.concatenate([x_rows, x_alone, np.full(len(y_alone), -1)]),
        np.concatenate([y_rows, np.full(len(x_alone), -1), y_alone]),
    )


def _suffixed(names: Strings, others: Strings, suffix: str) -> Strings:
    return [name + suffix if name in others else name for name in names]


@builtin(
    "merge(x, y, by = intersect(names(x), names(y)), by.x = by, by.y = by, all = FALSE, "
    'all.x = all, all.y = all, sort = TRUE, suffixes = c(".x", ".y"), no.dups = TRUE, '
    "incomparables = NULL, ...)",
    dispatch=True,
    aliases="merge.default merge.data.frame",
    ignores="by all",
    refuses="no.dups incomparables",
)
def merge(
    x: Value,
    y: Value,
    by_x: Value,
    by_y: Value,
    all_x: bool,
    all_y: bool,
    sort: bool,
    ends: Strings,
) -> Value:
    """Join two data frames on their common columns. all = TRUE keeps the unmatched rows.

    > merge(data.frame(year = 1:2, x = c(5, 6)), data.frame(year = 2:3, y = c(7, 8)))
      year x y
    1    2 6 7
    """
    left, right = _Side(x, by_x), _Side(y, by_y)
    if len(left.keys) != len(right.keys):
        raise RError("'by.x' and 'by.y' specify different numbers of columns")
    if len(ends) != 2:
        raise RError("'suffixes' must be two strings")
    x_rows, y_rows = _matched_rows(left, right, all_x, all_y)
    key_rows = np.where(x_rows < 0, left.rows + y_rows, x_rows)
    keys = [
        take_cells(joined_cells([own, other]) if (x_rows < 0).any() else own, key_rows)
        for own, other in zip(left.keys, right.keys)
    ]
    order = _order(keys, all_x or all_y) if sort and keys else np.arange(len(x_rows))
    columns = [take_cells(key, order) for key in keys]
    columns += [take_cells(column, x_rows[order]) for column in left.rest]
    columns += [take_cells(column, y_rows[order]) for column in right.rest]
    x_names = _suffixed(left.rest_names, right.rest_names, ends[0])
    y_names = _suffixed(right.rest_names, left.key_names + left.rest_names, ends[1])
    return make_frame(columns, left.key_names + x_names + y_names)


def _order(keys: list[Value], by_value: bool) -> Ints:
    return np.lexsort(
        [sort_key(box(key)) for key in (keys[::-1] if by_value else [_one_key(keys)])]
    )
