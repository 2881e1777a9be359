"""Lagged differences of vectors, matrices and time series."""

import numpy as np

from rlike.runtime import builtin, call, generic
from rlike.values import (
    MISSING,
    RError,
    Value,
    Vector,
    as_floats,
    attr,
    binary,
    box,
    inherits,
    integer,
    is_matrix,
    length,
    subset,
    with_attrs,
)
from rlike_builtins.stats.ts_values import Times, row_count, series, times_of


@generic("diff(x, ...)")
def diff_generic() -> None:
    """Each value less the one `lag` places before it, repeated `differences` times.

    > diff(c(1, 4, 9, 16), differences = 2)
    [1] 2 2
    """


def _differences(x: Vector, lag: int, differences: int) -> Vector:
    columns: list[Value] = [MISSING] if is_matrix(x) else []
    for _ in range(differences):
        rows = np.arange(1, row_count(x) + 1)
        later = subset(x, [integer(rows[lag:]), *columns], drop=False)
        earlier = subset(x, [integer(rows[:-lag]), *columns], drop=False)
        x = box(binary("-", later, earlier))
    return x


def _at_least_one(value: Value) -> bool:
    return length(value) == 1 and bool(as_floats(value)[0] >= 1)


@builtin("diff.default(x, lag = 1L, differences = 1L, ...)")
def diff_default(x: Value, lag: Value, differences: Value) -> Value:
    """A matrix is differenced down its columns."""
    if not (_at_least_one(lag) and _at_least_one(differences)):
        raise RError("'lag' and 'differences' must be integers >= 1")
    steps, rounds = as_floats(lag)[0], as_floats(differences)[0]
    if steps * rounds >= (row_count(x) if is_matrix(x) else length(x)):
        return call("[", x, 0)
    result = _differences(with_attrs(box(x), cls=None, levels=None), int(steps), int(rounds))
    return with_attrs(result, cls=None if inherits(x, "factor") else attr(x, "class"))


@builtin("diff.ts(x, lag = 1, differences = 1, ...)")
def diff_ts(x: Vector, lag: float, differences: float) -> Value:
    """The differences of a series end when it does."""
    if not (lag >= 1 and differences >= 1):
        raise RError("bad value for 'lag' or 'differences'")
    plain = with_attrs(x, cls=None, tsp=None, names=None, levels=None)
    if lag * differences >= row_count(x):
        return subset(plain, [0])
    if lag != int(lag):
        raise RError("not all series have the same phase")
    result, times = _differences(plain, int(lag), int(differences)), times_of(x)
    return series(result, Times.ending(times.end, row_count(result), times.frequency))
