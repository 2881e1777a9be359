"""A series as the forecasting methods see it, and results that share or continue its times."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from rlike.runtime import Floats
from rlike.values import (
    RError,
    Value,
    Vector,
    as_floats,
    as_matrix,
    attr,
    double,
    inherits,
    matrix,
    type_of,
    with_attrs,
)
from rlike_builtins.stats.ts_values import Times, nan_as_na, to_series

MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
QUARTERS = ("Q1", "Q2", "Q3", "Q4")


@dataclass(frozen=True)
class Series:
    """One column of values with its times. A plain vector is not `timed`, and starts at 1."""

    values: Floats
    start: float = 1.0
    frequency: float = 1.0
    multiple_periods: tuple[float, ...] = ()
    timed: bool = True

    @classmethod
    def of(cls, value: Value, complaint: str = "y should be a univariate time series") -> Series:
        if value is None:
            raise RError("'ts' object must have one or more observations")
        if type_of(value) == "character":
            raise RError("non-numeric argument to mathematical function")
        if inherits(value, "zoo"):
            value = to_series(value)
        columns = as_matrix(value)
        if columns.shape[1] != 1:
            raise RError(complaint)
        return cls.timing_of(value, columns[:, 0])

    @classmethod
    def timing_of(cls, value: Value, values: Floats) -> Series:
        """`values` at the times of `value`, which may have several columns."""
        if values.size == 0:
            raise RError("'ts' object must have one or more observations")
        if attr(value, "tsp") is None:
            return cls(values, timed=False)
        start, _, frequency = as_floats(attr(value, "tsp")).tolist()
        return cls(values, start, frequency, tuple(as_floats(attr(value, "msts")).tolist()))

    def complete(self) -> Series:
        """The series, for a method that cannot work with gaps."""
        if not np.isfinite(self.values).all():
            raise RError("missing values in object", hint="`na.interp` fills the gaps of a series.")
        return self

    @property
    def size(self) -> int:
        return len(self.values)

    @property
    def span(self) -> Times:
        return Times.starting(self.start, self.size, self.frequency)

    @property
    def end(self) -> float:
        return self.span.end

    @property
    def periods(self) -> tuple[float, ...]:
        return self.multiple_periods or (self.frequency,)

    @property
    def times(self) -> Floats:
        return self.span.points()

    @property
    def seasons(self) -> Floats:
        """R's `cycle`: the position of each value in its year, from 1."""
        return self.span.cycles()

    @property
    def default_horizon(self) -> int:
        return int(2 * self.frequency) if self.frequency > 1 else 10

    def holding(self, values: Floats) -> Series:
        """Other values from the same start."""
        return replace(self, values=values)

    def part(self, first: int, stop: int) -> Series:
        """The values from position `first` (counted from 0) up to `stop`."""
        start = self.start + first / self.frequency
        return replace(self, values=self.values[first:stop], start=start)

    def following(self, values: Floats) -> Series:
        """Values that come right after these."""
        return replace(self, values=values, start=self.end + 1 / self.frequency)

    def to_r(self, colnames: Sequence[str] | None = None) -> Vector:
        """A `ts`. `values` may be a matrix, with a row for each time."""
        values = nan_as_na(self.values)
        wide = values.ndim == 2 and values.shape[1] > 1
        classes = ["msts"] * bool(self.multiple_periods) + (
            ["mts", "ts", "matrix"] if wide else ["ts"]
        )
        return with_attrs(
            double(values) if values.ndim == 1 else matrix(values, None, colnames),
            tsp=double(self.span),
            cls=classes,
            msts=self.multiple_periods or None,
        )

    def like(self, values: Floats, colnames: Sequence[str] | None = None) -> Vector:
        """A `ts` at these times. Too few values are the latest ones, and NA goes before them."""
        gap = np.full((self.size - len(values), *values.shape[1:]), np.nan)
        return self.holding(np.concatenate([gap, values])).to_r(colnames)

    def future(self, values: Floats, colnames: Sequence[str] | None = None) -> Vector:
        """A `ts` that starts right after this one."""
        return self.following(values).to_r(colnames)
