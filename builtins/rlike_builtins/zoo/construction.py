"""Making zoo series, converting them, and reading or replacing their parts."""

from dataclasses import replace

import numpy as np

from rlike.runtime import Context, Dots, builtin, call
from rlike.values import (
    MISSING,
    Promise,
    RError,
    Value,
    Vector,
    as_floats,
    as_strings,
    assign_subset,
    box,
    character,
    double,
    duplicated_mask,
    explicit_class,
    inherits,
    integer,
    is_atomic,
    is_matrix,
    length,
    r_list,
    replace_attrs,
    sort_key,
    warning,
    with_attrs,
)
from rlike_builtins.stats.ts_values import (
    column_count,
    column_names,
    row_count,
    time_point,
    times_of,
)
from rlike_builtins.zoo.ordered import Ordered, bare, is_whole, on_grid, pick


def _as_index(times: Value) -> Vector:
    if inherits(times, "POSIXlt"):
        times = call("as.POSIXct", times)
    if not is_atomic(times):
        raise RError("the index must be a vector of numbers, dates, times or strings")
    return (
        bare(box(times)) if inherits(times, "ts") else with_attrs(box(times), names=None, tsp=None)
    )


def _with_frequency(ordered: Ordered, frequency: float, calendar: bool) -> Ordered:
    steps = ordered.steps()
    if steps is None or not is_whole(steps * frequency):
        warning("“order.by” and “frequency” do not match: “frequency” ignored")
        return ordered
    index = ordered.index
    if not explicit_class(index):
        index = on_grid(as_floats(index), frequency, calendar)
    return Ordered(ordered.data, index, frequency)


@builtin("zoo(x = NULL, order.by = zoo::index(x), frequency = NULL, calendar = TRUE)")
def zoo(x: Value, order_by: Value, frequency: float | None, calendar: bool) -> Vector:
    """A series of values in the order of an index, which may be dates and need not be regular.

    > zoo(c(5, 7), as.Date(c("2020-03-01", "2020-01-15")))
    2020-01-15 2020-03-01
             7          5
    """
    index = _as_index(order_by)
    if duplicated_mask(bare(index)).any():
        warning(
            "some methods for “zoo” objects do not work if the index entries in ‘order.by’ "
            "are not unique"
        )
    if x is not None and not (is_atomic(x) or inherits(x, "data.frame")):
        raise RError("“x” : attempt to define invalid zoo object")
    order = np.argsort(sort_key(index), kind="stable")
    data = double([]) if x is None else Ordered.of(x).data
    if length(data):
        data = pick(data, order % row_count(data))
    ordered = Ordered(data, pick(index, order))
    return (ordered if frequency is None else _with_frequency(ordered, frequency, calendar)).value()


@builtin(
    "zooreg(data, start = 1, end = numeric(), frequency = 1 / deltat, deltat = 1, ts.eps = 1e-05, "
    "order.by = NULL, calendar = TRUE)",
    ignores="deltat ts.eps",
)
def zooreg(
    ctx: Context,
    data: Value,
    start: Vector,
    end: Vector,
    frequency: float,
    order_by: Value,
    calendar: bool,
) -> Vector:
    """A zoo series on a regular grid, given as for `ts`. `start` may be a date."""
    if order_by is not None:
        return zoo(data, order_by, frequency, calendar)
    values = Ordered.of(data).data
    backwards = ctx.missing("start") and not ctx.missing("end")
    anchor, steps = end if backwards else start, np.arange(row_count(values))
    if length(anchor) == 0 or not frequency > 0:
        raise RError("invalid time series parameters specified")
    first = time_point(as_floats(bare(anchor)), frequency)
    times = first + (steps - (len(steps) - 1) * backwards) / frequency
    index = on_grid(times, frequency, calendar)
    if explicit_class(anchor):
        index = replace_attrs(index, anchor.attrs)
    return Ordered(values, index, frequency).value()


@builtin("is.zoo(object)")
def is_zoo(x: Value) -> bool:
    """Whether it is a zoo series."""
    return inherits(x, "zoo")


@builtin("as.zoo(x, ...)", dispatch=True)
def as_zoo(x: Value, dots: Dots) -> Value:
    """A zoo series from a `ts`, a vector, a matrix or a data frame."""
    if len(dots) and not inherits(x, "ts", "zoo"):
        return call("zoo::zoo", x, dots)
    return Ordered.of(x).value()


@builtin("as.zooreg(x, frequency = NULL, ...)")
def as_zooreg(x: Value, frequency: float | None) -> Value:
    """A regular zoo series, by default on the grid that underlies the times of x."""
    frequency = frequency or frequency_of(x)
    if frequency is None:
        raise RError("‘x’ does not have an underlying regularity")
    return set_frequency(x, frequency)


@builtin("`frequency<-`(x, value)")
def set_frequency(x: Value, frequency: float) -> Value:
    """Declare a zoo series regular, with so many observations in a unit of time."""
    ordered = Ordered.of(x)
    steps = ordered.steps()
    if steps is None or not (frequency > 0 and is_whole(steps * frequency)):
        raise RError("freqOK is not TRUE")
    return replace(ordered, frequency=frequency).value()


@builtin("as.ts.zoo(x, ...)")
def as_ts(x: Value) -> Value:
    """A `ts` on the grid that underlies the index, with NA at the times that are skipped."""
    return Ordered.of(x).as_ts()


@builtin("index(x, ...)", dispatch=True, aliases="time.zoo")
def index_of(x: Value) -> Vector:
    """The times of a series.

    > index(zoo(c(5, 7), c(2020, 2023)))
    [1] 2020 2023
    """
    if inherits(x, "ts"):
        return double(times_of(x).points())
    return Ordered.of(x).index if is_zoo(x) else integer(range(1, row_count(x) + 1))


@builtin("`index<-`(x, value)", aliases="time<-")
def set_index(x: Value, value: Value) -> Vector:
    """Give a series other times."""
    ordered, index = Ordered.of(x), _as_index(value)
    if length(index) != len(ordered):
        raise RError("length of index vectors does not match")
    changed = Ordered(ordered.data, index)
    steps = changed.steps()
    if ordered.frequency and steps is not None and is_whole(steps * ordered.frequency):
        changed = replace(changed, frequency=ordered.frequency)
    return changed.value()


@builtin("coredata(x, ...)", dispatch=True)
def coredata(x: Value) -> Value:
    """The values of a series, without their times.

    > coredata(zoo(c(5, 7), c(2020, 2023)))
    [1] 5 7
    """
    return Ordered.of(x).data if inherits(x, "zoo", "ts") else x


@builtin("`coredata<-`(x, value)")
def set_coredata(x: Value, value: Value) -> Value:
    """Give a series other values."""
    if length(value) != length(x):
        raise RError("length(x) == length(value) is not TRUE")
    return assign_subset(x, [MISSING], bare(box(value)))


@builtin("start.zoo(x, ...)", aliases="end.zoo")
def first_or_last(ctx: Context, x: Value) -> Vector:
    """The first time of a series, or the last."""
    index = Ordered.of(x).index
    return pick(index, np.array([0 if ctx.generic == "start" else length(index) - 1]))


@builtin("frequency.zoo(x, ...)")
def frequency_of(x: Value) -> float | None:
    """The frequency of the grid that underlies the index; NULL if there is none."""
    return Ordered.of(x).underlying_frequency()


@builtin("deltat.zoo(x, ...)")
def deltat_of(x: Value) -> float | None:
    """The step of the grid that underlies the index."""
    frequency = frequency_of(x)
    return frequency and 1 / frequency


@builtin("cycle.zoo(x, ...)")
def cycle_of(x: Value) -> Vector:
    """The position of each observation in its year."""
    ordered, frequency = Ordered.of(x), frequency_of(x)
    if frequency is None:
        raise RError("‘x’is not regular")
    periods = np.round(as_floats(bare(ordered.index)) % 1 * frequency) + 1
    return Ordered(double(periods), ordered.index, frequency).value()


@builtin("is.regular(x, strict = FALSE)")
def is_regular(x: Value, strict: bool) -> bool:
    """Whether the times lie on a regular grid; with `strict`, whether they skip none of it."""
    ordered = Ordered.of(x)
    frequency, steps = ordered.underlying_frequency(), ordered.steps()
    if frequency is None or steps is None:
        return False
    return not strict or bool(np.allclose(steps * frequency, 1))


@builtin("names.zoo(x)")
def names_of_series(x: Value) -> list[str] | None:
    """The names of the columns."""
    return column_names(x)


@builtin("`names<-.zoo`(x, value)")
def set_names(x: Value, value: Value) -> Value:
    """Name the columns."""
    return call("colnames<-", x, value) if is_matrix(x) else with_attrs(x, names=value)


def _column_labels(x: Value, label: str) -> list[str]:
    count = column_count(x)
    return column_names(x) or (
        [label] if count == 1 else [f"{label}.{i + 1}" for i in range(count)]
    )


@builtin("as.matrix.zoo(x, ...)")
def as_matrix(ctx: Context, x: Value) -> Value:
    """A matrix with the times as row names."""
    ordered = Ordered.of(x)
    dimnames = r_list([ordered.labels(), _column_labels(x, ctx.label("x"))])
    return with_attrs(bare(ordered.data), dim=[len(ordered), column_count(x)], dimnames=dimnames)


def frame_of(x: Value, label: str, index_name: str | None = None) -> Vector:
    """The columns as a data frame, after the index if that is given a name."""
    ordered = Ordered.of(x)
    columns, names = ordered.columns(), _column_labels(x, label)
    if index_name is not None:
        columns, names = [ordered.index, *columns], [index_name, *names]
    rows = {"row.names": integer(range(1, len(ordered) + 1))}
    return r_list(columns, names=names, cls="data.frame", **rows)


@builtin("as.data.frame.zoo(x, row.names = NULL, optional = FALSE, ...)")
def as_frame(ctx: Context, x: Value, row_names: Value, optional: bool) -> Value:
    """A data frame with the times as row names."""
    frame, labels = frame_of(x, ctx.label("x")), Ordered.of(x).labels()
    if optional and not is_matrix(x):
        frame = with_attrs(frame, names=None)
    if row_names is None and len(set(labels)) == len(labels):
        row_names = character(labels)
    return frame if row_names is None else with_attrs(frame, **{"row.names": row_names})


@builtin(
    "fortify.zoo(model, data, names = c('Index', 'Series', 'Value'), melt = FALSE, "
    "sep = NULL, ...)",
    ignores="data",
    refuses="sep",
)
def fortify(ctx: Context, x: Value, names: Value, melt: bool) -> Value:
    """A data frame with the times in its first column; with `melt`, one row for each value."""
    titles = [*as_strings(names), *["Index", "Series", "Value"][length(names) :]]
    if not melt:
        return frame_of(x, ctx.label("model"), titles[0])
    ordered, labels = Ordered.of(x), _column_labels(x, ctx.label("model"))
    codes, rows = np.divmod(np.arange(length(x)), len(ordered))
    columns = [pick(ordered.index, rows), integer(codes + 1, levels=labels, cls="factor")]
    return call("data.frame", Dots([*columns, bare(ordered.data)], titles[:3]))


@builtin("as.list.zoo(x, ...)")
def as_list(x: Value) -> Vector:
    """Each column as a series of its own."""
    ordered = Ordered.of(x)
    parts = [replace(ordered, data=column).value() for column in ordered.columns()]
    return r_list(parts, names=_column_labels(x, "x") if is_matrix(x) else None)


@builtin("as.list.ts(x, ...)")
def series_as_list(x: Value) -> Vector:
    """Once zoo is loaded, `lapply` runs over the columns of a `ts`, not over its values."""
    if not is_matrix(x):
        return r_list([x])
    columns = [call("[", x, MISSING, i + 1) for i in range(column_count(x))]
    return r_list(columns, names=_column_labels(x, "x"))


@builtin("subset.zoo(x, subset = TRUE, select = TRUE, drop = FALSE, ...)")
def subset_rows(x: Value, condition: Promise, select: Promise, drop: bool) -> Value:
    """The times at which a condition on the columns holds, and the columns in `select`."""
    names = column_names(x) or []
    holds = call("zoo::coredata", with_columns(x, condition) if names else condition.force())
    rows = call("which", call("rep_len", holds, row_count(x)))
    if not is_matrix(x):
        return call("[", x, rows)
    numbers = r_list(list(range(1, len(names) + 1)), names=names)
    return call("[", x, rows, call("with", numbers, select), drop=drop)


@builtin("with.zoo(data, expr, ...)")
def with_columns(x: Value, expr: Promise) -> Value:
    """Evaluate an expression in which the columns are variables."""
    return call("with", as_list(x), expr)
