"""Linear filters, the inverse of differencing, and matrices of lags."""

from typing import Literal

import numpy as np

from rlike.numerics import linear_filter
from rlike.runtime import Floats, builtin, generic
from rlike.values import (
    MISSING,
    Missing,
    RError,
    Value,
    Vector,
    as_floats,
    as_matrix,
    box,
    check_length,
    double,
    from_array,
    inherits,
    is_matrix,
    is_vector,
    length,
    with_attrs,
)
from rlike_builtins.stats.ts_values import (
    Times,
    column_count,
    matrix_of,
    nan_as_na,
    row_count,
    series,
    times_of,
    to_series,
)


@builtin(
    "filter(x, filter, method = c('convolution', 'recursive'), sides = 2L, circular = FALSE, "
    "init = NULL)"
)
def filter_series(
    x: Value,
    weights: Value,
    method: Literal["convolution", "recursive"],
    sides: Value,
    circular: bool,
    init: Value,
) -> Vector:
    """Apply a moving average or an autoregression to each series.

    The weights come in order of lag. A moving average is centred, or with `sides = 1` looks only
    back. A recursive filter starts from `init`, which lists earlier outputs, latest first.

    > as.numeric(filter(1:5, rep(1/3, 3)))
    [1] NA  2  3  4 NA
    > as.numeric(filter(c(1, 0, 0), 0.5, method = "recursive"))
    [1] 1.00 0.50 0.25
    """
    vector = to_series(x)
    columns, coefficients = as_matrix(vector).T, as_floats(weights)
    if np.isnan(coefficients).any():
        raise RError("missing values in 'filter'")
    if method == "recursive":
        earlier = _initial_values(init, len(coefficients), len(columns))
        results = [_recursion(c, coefficients, before) for c, before in zip(columns, earlier)]
    elif as_floats(sides)[:1].tolist() in ([1], [2]):
        side = int(as_floats(sides)[0])
        results = [
            nan_as_na(linear_filter.convolution_filter(c, coefficients, side, circular))
            for c in columns
        ]
    else:
        raise RError("argument 'sides' must be 1 or 2")
    result = from_array(np.column_stack(results) if is_matrix(vector) else results[0])
    classes = ["mts", "ts"] if len(columns) > 1 else "ts"
    return with_attrs(result, tsp=double(times_of(vector)), cls=classes)


def _initial_values(init: Value, order: int, count: int) -> Floats:
    if init is None:
        return np.zeros((count, order))
    if row_count(init) != order:
        raise RError("length of 'init' must equal length of 'filter'")
    if column_count(init) not in (1, count):
        allowed = "1 column" if count == 1 else f"1 or {count} columns"
        raise RError(f"'init' must have {allowed}")
    return np.broadcast_to(as_matrix(init).T, (count, order))


def _recursion(x: Floats, weights: Floats, before: Floats) -> Floats:
    result = linear_filter.recursive_filter(x, weights, before)
    return nan_as_na(result) if np.isnan(result[-1]) else result


@generic("diffinv(x, ...)")
def diffinv_generic() -> None:
    """Undo `diff`, given the first values `xi` of the original series (zeros by default).

    > diffinv(c(3, 5, 7), xi = 1)
    [1]  1  4  9 16
    """


@builtin("diffinv.default(x, lag = 1, differences = 1, xi, ...)", aliases="diffinv.ts")
def diffinv(x: Value, lag: int, differences: int, xi: Value | Missing) -> Vector:
    """A matrix is summed down its columns, and a series ends when it did."""
    if not is_vector(x):
        raise RError("'x' is not a vector or matrix")
    if lag < 1 or differences < 1:
        raise RError("bad value for 'lag' or 'differences'")
    columns, needed = as_matrix(x).T, check_length(lag * differences)
    initial = np.zeros((needed, len(columns))) if xi is MISSING else as_matrix(xi)
    if is_matrix(x) and initial.shape != (needed, len(columns)):
        raise RError("incorrect dimensions for 'xi'")
    if not is_matrix(x) and initial.size != needed:
        raise RError("'xi' does not have the right length")
    sums = [
        linear_filter.undo_differences(column, lag, differences, first)
        for column, first in zip(columns, initial.reshape(needed, -1).T)
    ]
    result = from_array(np.column_stack(sums) if is_matrix(x) else sums[0])
    if not inherits(x, "ts"):
        return result
    times = times_of(x).tidied()
    return series(result, Times.ending(times.end, len(sums[0]), times.frequency))


@builtin("embed(x, dimension = 1)")
def embed(x: Value, dimension: int) -> Vector:
    """A matrix whose rows hold a value and the `dimension - 1` values before it.

    > embed(1:4, 3)
         [,1] [,2] [,3]
    [1,]    3    2    1
    [2,]    4    3    2
    """
    if not is_vector(x) or inherits(x, "data.frame", "factor"):
        raise RError("'x' is not a vector or matrix")
    if not 1 <= dimension <= row_count(x):
        raise RError("wrong embedding dimension")
    vector = double(as_matrix(x)) if is_matrix(x) else box(x)
    check_length((row_count(x) - dimension + 1) * dimension)
    table = vector.data.reshape(row_count(x), -1, order="F")
    return matrix_of(vector, linear_filter.lag_matrix(table, dimension), None)


@builtin("toeplitz(x)")
def toeplitz(x: Vector) -> Vector:
    """The symmetric matrix with x as its first row and constant diagonals.

    > toeplitz(c(1, 0.5))
         [,1] [,2]
    [1,]  1.0  0.5
    [2,]  0.5  1.0
    """
    if set(x.attrs) - {"names"}:
        raise RError("'x' is not a vector")
    check_length(length(x) ** 2)
    positions = np.arange(length(x))
    return matrix_of(x, x.data[np.abs(positions[:, None] - positions)], None)
