"""Reading and building time series, for builtins of any package."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from rlike.runtime import Floats, Ints, call
from rlike.values import (
    NA_OF,
    NA_REAL,
    TS_EPS,
    Array,
    Function,
    Promise,
    RError,
    Symbol,
    Value,
    Vector,
    as_floats,
    attr,
    box,
    dim_of,
    dimnames_of,
    double,
    explicit_class,
    from_array,
    inherits,
    is_matrix,
    length,
    make_call,
    matrix,
    names_of,
    r_list,
    shaped,
    take,
    with_attrs,
)

MTS_CLASS = ["mts", "ts", "matrix"]


class Times(NamedTuple):
    """R's `tsp`: the first and last times of a series, and its observations per unit of time."""

    start: float
    end: float
    frequency: float

    @staticmethod
    def starting(start: float, count: int, frequency: float) -> Times:
        return Times(start, start + (count - 1) / frequency, frequency)

    @staticmethod
    def ending(end: float, count: int, frequency: float) -> Times:
        return Times(end - (count - 1) / frequency, end, frequency)

    @property
    def size(self) -> int:
        """The number of observations."""
        return round((self.end - self.start) * self.frequency) + 1

    def points(self) -> Floats:
        """The time of each observation."""
        return np.linspace(self.start, self.end, self.size)

    def cycles(self) -> Floats:
        """The position of each observation in its period, from 1."""
        return (np.arange(self.size) + round(self.start % 1 * self.frequency)) % self.frequency + 1

    def shifted(self, steps: float) -> Times:
        """The same span, `steps` observations later."""
        shift = steps / self.frequency
        return Times(self.start + shift, self.end + shift, self.frequency)

    def following(self, count: int) -> Times:
        """The `count` times after the end, as for forecasts."""
        return Times.starting(self.end + 1 / self.frequency, count, self.frequency)

    def calendar(self, time: float) -> list[float]:
        """A time as `start()` gives it: year and period where those are whole, else itself."""
        steps = time * self.frequency
        if max(abs(x - round(x)) for x in (self.frequency, steps)) >= TS_EPS:
            return [time]
        year = math.floor(time + TS_EPS)
        return [float(year), math.floor(self.frequency * (time - year) + 0.001) + 1.0]

    def tidied(self) -> Times:
        """The times rebuilt from year and period, which clears accumulated rounding."""
        start = time_point(self.calendar(self.start), self.frequency)
        return Times.starting(start, self.size, self.frequency)


def time_point(given: Floats | list[float], frequency: float) -> float:
    """The time that a number, or a year and a period, stands for."""
    return float(given[0] if len(given) == 1 else given[0] + (given[1] - 1) / frequency)


def row_count(value: Value) -> int:
    """R's `NROW`."""
    if inherits(value, "data.frame"):
        return length(attr(value, "row.names"))
    return (dim_of(value) or (length(value),))[0]


def column_count(value: Value) -> int:
    """R's `NCOL`."""
    if inherits(value, "data.frame"):
        return length(value)
    return (*(dim_of(value) or (0,)), 1)[1]


def column_names(value: Value) -> list[str] | None:
    """The names of the columns of a matrix; None for a vector."""
    return dimnames_of(value)[1] if is_matrix(value) else None


def tsp_of(value: Value) -> Times | None:
    """The `tsp` attribute, if there is one."""
    tsp = attr(value, "tsp")
    return None if tsp is None else Times(*as_floats(tsp).tolist())


def times_of(value: Value) -> Times:
    """The times of a series. Those of a plain vector or matrix are 1, 2, ..."""
    return tsp_of(value) or Times(1.0, float(row_count(value)), 1.0)


def with_times(value: Value, times: Times) -> Vector:
    """The value with its `tsp` attribute set, and its class as it was."""
    return with_attrs(box(value), tsp=double(times))


def series(data: Array | Value, times: Times, names: Iterable[str] | None = None) -> Vector:
    """A `ts`. A matrix keeps its column names, or takes `names`, or else "Series 1", ..."""
    vector = from_array(data) if isinstance(data, np.ndarray) else box(data)
    columns = column_count(vector)
    if is_matrix(vector):
        labels = list(names or column_names(vector) or (f"Series {i + 1}" for i in range(columns)))
        vector = with_attrs(vector, dimnames=r_list([None, labels]))
    return with_attrs(vector, tsp=double(times), cls=MTS_CLASS if columns > 1 else "ts")


def to_series(value: Value) -> Vector:
    """R's `as.ts`, with its methods."""
    if inherits(value, "ts") and attr(value, "tsp") is not None:
        return box(value)
    if explicit_class(value):
        return box(call("as.ts", value))
    if row_count(value) == 0:
        raise RError("'ts' object must have one or more observations")
    return series(value, times_of(value))


def take_rows(vector: Vector, rows: Ints) -> Vector:
    """Rows or elements counted from 0, NA where outside, without class or times."""
    count = row_count(vector)
    inside = (rows >= 0) & (rows < count)
    if not is_matrix(vector):
        plain = with_attrs(Vector(vector.kind, vector.data), names=names_of(vector))
        return take(plain, np.where(inside, rows, count))
    table = np.full((len(rows), column_count(vector)), NA_OF[vector.kind], vector.data.dtype)
    table[inside] = shaped(vector)[rows[inside]]
    return matrix_of(vector, table, column_names(vector))


def matrix_of(like: Vector, table: Array, names: Iterable[str] | None) -> Vector:
    """A matrix of the same kind as `like`, from raw data of that kind."""
    return Vector(
        like.kind, table.ravel(order="F"), matrix(np.empty(table.shape), None, names).attrs
    )


def nan_as_na(values: Floats) -> Floats:
    """Numerical methods mark a gap with NaN, where R shows NA."""
    return np.where(np.isnan(values), NA_REAL, values)


def numeric_series(value: Value, na_action: Function | None = None) -> Vector:
    """`value` as a series of numbers, after `na_action` has dealt with its gaps."""
    vector = to_series(value)
    if na_action is not None:
        vector = box(call(na_action, Promise.of(vector, make_call("as.ts", Symbol("x")))))
    if vector.kind not in ("double", "integer"):
        raise RError("'x' must be numeric")
    return vector
