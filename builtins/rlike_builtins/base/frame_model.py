"""Data frames as Python sees them: columns, names and row names."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence

import numpy as np

from rlike.runtime import Ints, Strings, call
from rlike.syntax import is_syntactic
from rlike.values import (
    MISSING,
    NA_INT,
    RError,
    Value,
    Vector,
    as_strings,
    attr,
    attrs_of,
    box,
    character,
    coerce,
    dim_of,
    explicit_class,
    inherits,
    integer,
    is_list,
    length,
    names_of,
    objects,
    subset,
    unbox,
    warning,
    with_attrs,
)
from rlike_builtins.base.grouping import labels_of, pick

# After `x[1:3, ]` the row numbers count as names, and `as.matrix` keeps them, though R code sees
# no difference from automatic ones. So the mark is on the dtype, where R code cannot see it either.
_KEPT_NUMBERS = np.dtype(np.int64, metadata={"row names": "kept"})
_UNFIT_FOR_NAMES = re.compile(r"[^\w.]")


def is_frame(value: Value) -> bool:
    return is_list(value) and inherits(value, "data.frame")


def as_frame(value: Value) -> Vector:
    """R's `as.data.frame`."""
    return box(value if is_frame(value) else call("as.data.frame", value))


def automatic_names(count: int) -> Vector:
    return integer(np.arange(1, count + 1))


def make_frame(
    columns: Sequence[Value],
    names: Iterable[str | None],
    row_names: Value = None,
    like: Value = None,
) -> Vector:
    """A data frame of columns that are equally long, with the other attributes of `like`."""
    if row_names is None:
        row_names = automatic_names(height(columns[0]) if columns else 0)
    attrs = {"names": None, "class": "data.frame"} if like is None else dict(attrs_of(like))
    attrs |= {"names": character(names), "row.names": row_names}
    items = (unbox(each) if isinstance(each, Vector) else each for each in columns)
    return Vector("list", objects(items), attrs)


def columns_of(frame: Value) -> list[Value]:
    if not is_list(frame):
        raise RError("'x' must be a data frame")
    return box(frame).data.tolist()


def column_names(frame: Value) -> Strings:
    return names_of(frame) or [""] * length(frame)


def row_names_of(frame: Value) -> Vector:
    names = attr(frame, "row.names")
    return automatic_names(0) if names is None else box(names)


def row_count(frame: Value) -> int:
    return length(attr(frame, "row.names"))


def is_counting(names: Vector) -> bool:
    """Whether row names are 1, 2, 3 and so on."""
    return names.kind == "integer" and bool((names.data == np.arange(1, len(names.data) + 1)).all())


def has_row_names(frame: Value) -> bool:
    """Whether the row names are more than the automatic ones."""
    names = row_names_of(frame)
    return names.data.dtype.metadata == _KEPT_NUMBERS.metadata or not is_counting(names)


def height(column: Value) -> int:
    """R's `NROW`."""
    if is_frame(column):
        return row_count(column)
    if inherits(column, "POSIXlt"):
        return length(box(column).data[0])
    return (dim_of(column) or (length(column),))[0]


def is_wide(column: Value) -> bool:
    """Whether a column is itself a matrix or a data frame."""
    return is_frame(column) or length(attr(column, "dim")) == 2


def take_cells(column: Value, rows: Ints) -> Value:
    """The rows of one column, counted from 0, with -1 for a row of NA."""
    if is_frame(column):
        return take_rows(column, rows)
    if not is_wide(column):
        return pick(column, rows)
    index = integer(np.where((rows < 0) | (rows >= height(column)), NA_INT, rows + 1))
    if explicit_class(column):
        return call("[", column, index, np.arange(1, (dim_of(column) or ())[1] + 1), drop=False)
    return subset(column, [index, MISSING], drop=False)


def take_rows(frame: Value, rows: Ints) -> Vector:
    """`frame[rows + 1, , drop = FALSE]`."""
    columns = [take_cells(column, rows) for column in columns_of(frame)]
    if inherits(frame, "tbl_df"):
        return make_frame(columns, column_names(frame), automatic_names(len(rows)), frame)
    labels = box(pick(row_names_of(frame), rows))
    increasing = len(rows) < 2 or (np.diff(rows) > 0).all()
    outside = len(rows) and (rows.min() < 0 or rows.max() >= row_count(frame))
    if outside or not (increasing or len(np.unique(rows)) == len(rows)):
        labels = character(unique_names(as_strings(labels)))
    elif labels.kind == "integer" and len(rows):
        labels = Vector("integer", labels.data.view(_KEPT_NUMBERS))
    result = make_frame(columns, column_names(frame), labels, frame)
    return with_attrs(with_attrs(result, cls=None), cls=attr(frame, "class"))  # R's order


def renumbered(frame: Vector) -> Vector:
    return with_attrs(frame, **{"row.names": automatic_names(row_count(frame))})


def stretched(column: Value, count: int) -> Value:
    """A column recycled to `count` rows."""
    rows = height(column)
    return column if rows == count else take_cells(column, np.arange(count) % max(rows, 1))


def unique_names(names: Sequence[str], sep: str = ".") -> Strings:
    """R's `make.unique`."""
    taken = set(names)
    if len(taken) == len(names):
        return list(names)
    uses: Counter[str] = Counter()
    result = []
    for name in names:
        chosen = name
        while uses[name] and (chosen := f"{name}{sep}{uses[name]}") in taken:
            uses[name] += 1
        uses[name] += 1
        taken.add(chosen)
        result.append(chosen)
    return result


def syntactic_name(name: str | None) -> str:
    """R's `make.names`, for one name."""
    if name is None:
        return "NA."
    if not (name[:1].isalpha() or (name[:1] == "." and not name[1:2].isdigit())):
        name = "X" + name
    name = _UNFIT_FOR_NAMES.sub(".", name)
    return name if is_syntactic(name) or name.startswith("..") else name + "."


def syntactic_names(names: Sequence[str | None]) -> Strings:
    """R's `make.names(unique = TRUE)`: a name that was valid already keeps its spelling."""
    valid = list(map(syntactic_name, names))
    order = sorted(range(len(names)), key=lambda k: valid[k] != names[k])
    for position, name in zip(order, unique_names([valid[k] for k in order])):
        valid[position] = name
    return valid


def checked_row_names(value: Value, count: int) -> Vector:
    """What `row.names<-` stores for `value`."""
    if value is None:
        return automatic_names(count)
    plain_integers = isinstance(value, int | Vector) and box(value).kind == "integer"
    if plain_integers and not explicit_class(value):
        names = integer(coerce(value, "integer").data)
    else:
        names = character(labels_of(value))
    if len(names.data) != count:
        raise RError("invalid 'row.names' length")
    labels = names.data.tolist()
    if len(set(labels)) < count:
        repeated = sorted(str(label) for label, uses in Counter(labels).items() if uses > 1)
        listed = ", ".join(f"\u2018{label}\u2019" for label in repeated)
        warning(f"non-unique value{'s' * (len(repeated) > 1)} when setting 'row.names': {listed}")
        raise RError("duplicate 'row.names' are not allowed")
    if None in labels or NA_INT in labels:
        raise RError("missing values in 'row.names' are not allowed")
    return names
