"""The parts of a zoo series, and conversions to and from other series."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from rlike.runtime import Floats, Ints, call, option
from rlike.values import (
    Value,
    Vector,
    as_float,
    as_floats,
    as_int,
    as_strings,
    attr,
    box,
    check_length,
    combine,
    double,
    drop_attrs,
    duplicated_mask,
    explicit_class,
    inherits,
    integer,
    is_matrix,
    keep_attrs,
    length,
    match,
    r_list,
    replace_attrs,
    sort_key,
    warning,
    with_attrs,
)
from rlike_builtins.stats.ts_values import (
    Times,
    column_count,
    column_names,
    row_count,
    series,
    take_rows,
    times_of,
)

_CALENDAR_CLASSES = {12.0: "yearmon", 4.0: "yearqtr"}
_KIND_OF_VALUE = ("class", "levels", "tzone", "units")


def pick(vector: Vector, rows: Ints) -> Vector:
    """Rows counted from 0, NA where outside. Dates stay dates, and factors stay factors."""
    part = take_rows(vector, rows)
    return replace_attrs(part, {**part.attrs, **keep_attrs(vector, *_KIND_OF_VALUE)})


def bare(vector: Vector) -> Vector:
    """The elements alone."""
    return Vector(vector.kind, vector.data)


def joined(indexes: Sequence[Vector]) -> Vector:
    """Indexes end to end, of the kind of the first."""
    together = box(combine([bare(index) for index in indexes]))
    return replace_attrs(together, keep_attrs(indexes[0], *_KIND_OF_VALUE))


def sorted_unique(index: Vector) -> Vector:
    """Each time once, in order."""
    distinct = pick(index, np.flatnonzero(~duplicated_mask(bare(index))))
    return pick(distinct, np.argsort(sort_key(distinct), kind="stable"))


def is_whole(values: Floats) -> bool:
    """Whether the values are whole numbers, but for rounding."""
    return bool((np.abs(values - np.round(values)) <= 1e-6 + 1.5e-8 * np.abs(values)).all())


def on_grid(times: Floats, frequency: float, calendar: bool = True) -> Vector:
    """Numeric times as a regular index: free of rounding, and months or quarters if they fit."""
    if len(times) and is_whole(times[:1] * frequency):
        times = np.floor(frequency * times + 1e-4) / frequency
    return double(times, cls=_CALENDAR_CLASSES.get(frequency) if calendar else None)


@dataclass(frozen=True)
class Ordered:
    """Values, a row for each entry of the index. Only a regular series has a frequency."""

    data: Vector
    index: Vector
    frequency: float | None = None

    @staticmethod
    def of(value: Value) -> Ordered:
        """A zoo series, a `ts`, or plain values indexed by position."""
        if inherits(value, "zoo"):
            attrs = drop_attrs(value, "class", "index", "oclass", "frequency")
            data = with_attrs(replace_attrs(box(value), attrs), cls=attr(value, "oclass"))
            frequency = (
                as_float(attr(value, "frequency")) if "frequency" in box(value).attrs else None
            )
            return Ordered(data, box(attr(value, "index")), frequency)
        if inherits(value, "ts"):
            times = times_of(value)
            index = on_grid(times.points(), times.frequency)
            return Ordered(with_attrs(box(value), cls=None, tsp=None), index, times.frequency)
        data = box(call("as.matrix", value) if inherits(value, "data.frame") else value)
        return Ordered(data, integer(np.arange(1, row_count(data) + 1)))

    def __len__(self) -> int:
        return length(self.index)

    @property
    def has_data(self) -> bool:
        """A series may consist of an index alone."""
        return length(self.data) > 0 or len(self) == 0

    def value(self) -> Vector:
        """The R object."""
        return with_attrs(
            self.data,
            cls=None,
            oclass=attr(self.data, "class"),
            index=self.index,
            frequency=self.frequency,
            **{"class": "zoo" if self.frequency is None else ["zooreg", "zoo"]},
        )

    def like(self, original: Value) -> Value:
        """This series as the same kind of object as `original`: zoo, `ts` or plain."""
        if inherits(original, "zoo"):
            return self.value()
        return self.as_ts() if inherits(original, "ts") else self.data

    def rows(self, rows: Ints) -> Ordered:
        """The observations at these positions."""
        data = pick(self.data, rows) if self.has_data else self.data
        return replace(self, data=data, index=pick(self.index, rows))

    def in_order(self) -> Ordered:
        """The observations sorted by their index."""
        return self.rows(np.argsort(sort_key(self.index), kind="stable"))

    def find(self, index: Vector) -> Ints:
        """The position of each of these times, or -1."""
        return match(bare(index), bare(self.index))

    def at(self, index: Vector) -> Ordered:
        """The series at other times, NA where it has no value."""
        return replace(self, data=pick(self.data, self.find(index)), index=index)

    def steps(self) -> Floats | None:
        """The gaps between times, if those are numbers."""
        if self.index.kind == "character" or np.isnan(as_floats(bare(self.index))).any():
            return None
        return np.diff(as_floats(bare(self.index)))

    def underlying_frequency(self) -> float | None:
        """The frequency of the coarsest regular grid that holds all the times."""
        steps = self.steps()
        if self.frequency is not None or steps is None or len(steps) == 0 or steps.min() <= 0:
            return self.frequency
        if is_whole(steps / steps.min()):
            frequency = 1 / steps.min()
        elif is_whole(steps):
            frequency = 1 / np.gcd.reduce(np.round(steps).astype(np.int64))
        else:
            return None
        is_count = frequency > 1 and is_whole(np.array([frequency]))
        return float(round(frequency) if is_count else frequency)

    def as_ts(self) -> Value:
        """A `ts`, with NA at the times that are skipped."""
        frequency = self.underlying_frequency()
        if frequency is None:
            warning("‘x’ does not have an underlying regularity")
        if frequency is None or len(self) == 0:
            return call("ts", self.data)
        times = as_floats(bare(self.index))
        places = np.round((times - times[0]) * frequency).astype(np.int64)
        rows = np.full(check_length(places[-1] + 1), -1)
        rows[places] = np.arange(len(self))
        return series(take_rows(self.data, rows), Times.starting(times[0], len(rows), frequency))

    def labels(self) -> list[str]:
        """The index as text, for printing."""
        if explicit_class(self.index) or self.index.kind == "character":
            return as_strings(call("as.character", self.index))
        times = as_floats(self.index)
        if self.frequency is None or not is_whole(np.diff(times) * self.frequency):
            return as_strings(call("round", times, as_int(option("digits", 7)) - 3))
        if self.frequency == 1:
            return as_strings(double(np.round(times)))
        periods = np.round(times % 1 * self.frequency) + 1
        return [f"{year:.0f}({period:.0f})" for year, period in zip(np.floor(times), periods)]

    def columns(self) -> list[Vector]:
        """Each series as a vector."""
        if not is_matrix(self.data):
            return [self.data]
        table = self.data.data.reshape(row_count(self.data), column_count(self.data), order="F")
        return [Vector(self.data.kind, column) for column in table.T]

    def with_columns(self, columns: Sequence[Vector]) -> Ordered:
        """The series with new values in place of `columns()`."""
        values = box(combine([bare(column) for column in columns]))
        if is_matrix(self.data):
            shape = [length(columns[0]), len(columns)]
            names = column_names(self.data)
            values = with_attrs(values, dim=shape, dimnames=names and r_list([None, names]))
        elif length(values) == length(self.data):
            values = replace_attrs(values, self.data.attrs)
        return replace(self, data=values)
