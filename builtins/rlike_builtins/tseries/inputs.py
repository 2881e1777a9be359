"""The series that tseries functions take, and `na.remove`."""

import numpy as np

from rlike.runtime import Floats, builtin, call, generic
from rlike.values import (
    RError,
    Value,
    Vector,
    as_floats,
    attr,
    box,
    explicit_class,
    inherits,
    integer,
    is_list,
    is_matrix,
    na_mask,
    names_of,
    with_attrs,
)
from rlike_builtins.stats.ts_values import (
    Times,
    column_count,
    row_count,
    take_rows,
    times_of,
    with_times,
)


def one_series(x: Value, name: str = "x", *, complete: bool = True) -> Floats:
    """The numbers of a vector or a single series."""
    if column_count(x) > 1 or is_list(x):
        raise RError(f"{name} is not a vector or univariate time series")
    if complete and na_mask(box(x)).any():
        raise RError(f"NAs in {name}")
    values = as_floats(x)
    if np.count_nonzero(np.isnan(values)) > np.count_nonzero(na_mask(box(x))):
        raise RError(f"{name} must be numeric")
    return values


def timed_like(values: Vector, x: Value, extra: int = 0) -> Vector:
    """The values on the times of `x` if that is a `ts`, with `extra` more at the end."""
    if not inherits(x, "ts"):
        return values
    start, end, frequency = times_of(x)
    return with_attrs(
        with_times(values, Times(start, end + extra / frequency, frequency)), cls="ts"
    )


@generic("na.remove(object, ...)")
def na_remove() -> None:
    """Drop the missing values of a series, or the rows of a matrix that have any.

    A `ts` keeps its first and last times, so its frequency changes if there were gaps inside.

    > c(na.remove(c(3, NA, 5)))
    [1] 3 5
    """


@builtin("na.remove.default(object, ...)")
def na_remove_default(x: Value) -> Value:
    """`na.remove` for vectors and matrices. The attribute `na.removed` lists what went."""
    if inherits(x, "data.frame"):
        return call("na.omit", x)
    gaps = na_mask(box(x))
    if not gaps.any():
        return x
    gaps = np.logical_or.reduce(gaps.reshape(-1, row_count(x)))
    names = None if is_matrix(x) else names_of(x)
    removed = integer(np.flatnonzero(gaps) + 1, names=names and np.array(names)[gaps])
    plain = is_matrix(x) or inherits(x, "ts")
    kept = take_rows(box(x), np.flatnonzero(~gaps)) if plain else call("[", x, ~gaps)
    return with_attrs(kept, **{"na.removed": removed})


@builtin("na.remove.ts(object, ...)")
def na_remove_ts(x: Value) -> Value:
    """`na.remove` for time series."""
    kept = na_remove_default(x)
    if kept is x:
        return x
    times = times_of(x)
    positions = np.delete(np.arange(times.size), box(attr(kept, "na.removed")).data - 1)
    if positions.size < 2:
        raise RError("invalid time series parameters specified")
    start, end = (times.start + positions[[0, -1]] / times.frequency).tolist()
    spread = Times(start, end, (positions.size - 1) / (end - start))
    return with_attrs(with_times(box(kept), spread), cls=explicit_class(x))
