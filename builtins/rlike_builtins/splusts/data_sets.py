"""Data sets (a series with its labels), and regressors built from series."""

from dataclasses import dataclass, replace

import numpy as np

from rlike.numerics.linear_filter import undo_differences
from rlike.runtime import Context, Dots, Floats, Ints, builtin, call, invalid, session, write
from rlike.values import (
    RError,
    Value,
    Vector,
    as_floats,
    as_matrix,
    as_string,
    field,
    inherits,
    is_list,
    is_numeric,
    matrix,
    r_list,
)
from rlike_builtins.stats.ts_values import Times, nan_as_na, series, times_of


@dataclass(frozen=True)
class DataSet:
    values: Floats
    start: float = 1.0
    frequency: float = 1.0
    title: str = ""
    units: str = ""
    time_units: str = "Time"

    def times(self, first: int = 0, count: int | None = None) -> Floats:
        """The times of `count` observations from position `first`; by default, up to the last."""
        end = self.values.size if count is None else first + count
        return self.start + np.arange(first, end, dtype=float) / self.frequency

    def series(self, values: Floats, first: int = 0) -> Value:
        """A `ts` on this calendar that starts at position `first`."""
        start = self.start + first / self.frequency
        return series(nan_as_na(values), Times.starting(start, values.size, self.frequency))

    def aligned(self, latest: Floats) -> Value:
        """A `ts` with the data's times, NA before the values given."""
        return self.series(
            np.pad(latest, (self.values.size - latest.size, 0), constant_values=np.nan)
        )

    def cut(self, first: int, end: int) -> "DataSet":
        start = self.start + first / self.frequency
        return replace(self, values=self.values[first:end], start=start)

    def to_r(self) -> Value:
        labels = {"title": self.title, "units": self.units, "time.units": self.time_units}
        return r_list({"time.series": self.series(self.values), **labels})


def data_set(value: Value, label: str) -> DataSet:
    """What `read.ts` made, or a plain series under its own name."""
    labelled = is_list(value) and not inherits(value, "data.frame")
    numbers = field(value, "time.series") if labelled else value
    columns = as_matrix(numbers) if is_numeric(numbers) or inherits(numbers, "data.frame") else None
    if columns is None or columns.shape[1] != 1 or not columns.size:
        raise RError(f"'{label}' must be a data set from read.ts, or one numeric series")
    start, _, frequency = times_of(numbers)

    def text(name: str, default: str) -> str:
        return as_string(field(value, name) or default) if labelled else default

    labels = text("title", label), text("units", label), text("time.units", "Time")
    return DataSet(columns[:, 0].copy(), start, frequency, *labels)


def complete(data: DataSet) -> DataSet:
    if not np.isfinite(data.values).all():
        raise RError("the series must have no missing or infinite values")
    return data


def _answer(prompt: str, name: str) -> str:
    """A prompt that ends in a space is answered on the same line."""
    same_line = prompt.endswith(" ")
    if not same_line:
        write(prompt + "\n")
    line = session().read_line(prompt if same_line else "")
    if line is None:
        raise RError(
            f"no answer was given for '{name}'", hint=f"Pass it as an argument: {name} = ..."
        )
    if same_line and not session().interactive:
        write("\n")
    return line.strip()


def _number(given: float | None, name: str) -> float:
    try:
        number = float(_answer(f"Input {name}: ", name)) if given is None else given
    except ValueError:
        number = np.nan
    if not np.isfinite(number):
        raise RError(f"'{name}' must be a number")
    return number


@builtin(
    "read.ts(file.name, title, series.units, frequency, start.year, start.month,"
    ' path.name = "", time.units = "Time", units)'
)
def read_ts(
    file_name: str | None,
    title: str | None,
    series_units: str | None,
    frequency: float | None,
    start_year: float | None,
    start_month: float | None,
    path_name: str,
    time_units: str,
    units: str | None,
) -> Value:
    """Read all the numbers in a file as a data set: a series with its title and units.

    Any of the first six arguments that is left out is asked for. `units` is another name for
    `series.units`. The result is a list of `time.series`, `title`, `units` and `time.units`.

    > path <- tempfile(); cat("3 5 4", "6 8", file = path, sep = "\\n")
    > read.ts(path, "Sales", "Tonnes", 4, 2001, 2)$time.series
         Qtr1 Qtr2 Qtr3 Qtr4
    2001         3    5    4
    2002    6    8
    """
    if file_name is None:
        file_name = _answer("Input unix file name: ", "file.name")
    path = f"{path_name.rstrip('/')}/{file_name}" if path_name else file_name
    if not file_name:
        raise invalid("file.name")
    values = as_floats(call("scan", path, quiet=True))
    if not values.size:
        raise RError(f"there are no numbers in '{path}'")
    if title is None:
        title = _answer("Input data title:", "title")
    units = units if series_units is None else series_units
    if units is None:
        units = _answer("Input response units:", "series.units")
    frequency = _number(frequency, "frequency")
    if frequency <= 0:
        raise RError("'frequency' must be positive")
    year, month = _number(start_year, "start.year"), _number(start_month, "start.month")
    start = year + (month - 1) / frequency
    return DataSet(values, start, frequency, title, units, time_units).to_r()


@builtin("data.subset(data.d, first = 1, end)")
def data_subset(ctx: Context, data_d: Value, first: int, end: int | None) -> Value:
    """Cut a data set to the observations at positions `first` to `end` (by default the last).

    > start(data.subset(AirPassengers, first = 73)$time.series)
    [1] 1955    1
    """
    data = data_set(data_d, ctx.label("data.d"))
    end = data.values.size if end is None else end
    if not 1 <= first <= end <= data.values.size:
        raise RError(f"'first' and 'end' must be positions from 1 to {data.values.size}, in order")
    return data.cut(first - 1, end).to_r()


@builtin("tsmatrix(...)")
def tsmatrix(columns: Dots) -> Value:
    """Bind series as the columns of a matrix, over the times that they all cover.

    > dim(tsmatrix(Nile, lag(Nile, -3)))
    [1] 97  2
    """
    return call("ts.intersect", columns)


@builtin("lead.matrix(xvec, lagvec, number.forecasts = 24)")
def lead_matrix(xvec: Floats, lagvec: Ints, number_forecasts: int) -> Vector:
    """Regressors for a transfer function: a column of `xvec` delayed by each lag in `lagvec`.

    There are `number.forecasts` more rows than values. Where `xvec` runs out the entry is 0.

    > lead.matrix(c(5, 6, 7), c(1, 2), number.forecasts = 1)
         lag1 lag2
    [1,]    0    0
    [2,]    5    0
    [3,]    6    5
    [4,]    7    6
    """
    if number_forecasts < 0:
        raise invalid("number.forecasts")
    positions = np.subtract.outer(np.arange(xvec.size + number_forecasts), lagvec)
    known = (positions >= 0) & (positions < xvec.size)
    delayed = np.append(xvec, 0.0)[np.where(known, positions, -1)]
    return matrix(delayed, None, [f"lag{lag}" for lag in lagvec])


@builtin("my.cumsum(w, lag = 1, start)")
def my_cumsum(w: Floats, lag: int, start: Floats | None) -> Floats:
    """Undo a difference at `lag`, after putting any `start` values in front of `w`.

    > my.cumsum(c(1, 2, 3, 4, 5), lag = 2)
    [1] 1 2 4 6 9
    """
    if lag < 1:
        raise invalid("lag")
    values = w if start is None else np.concatenate([start, w])
    return values if values.size <= lag else undo_differences(values[lag:], lag, 1, values[:lag])
