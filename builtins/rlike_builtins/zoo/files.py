"""Reading zoo series from tables of text, and writing them."""

import numpy as np

from rlike.runtime import Context, Dots, as_function, builtin, call, muffled
from rlike.values import (
    MISSING,
    Function,
    Missing,
    RError,
    Value,
    as_ints,
    as_strings,
    box,
    field,
    fields,
    inherits,
    integer,
    length,
    type_of,
)
from rlike_builtins.stats.ts_values import column_count
from rlike_builtins.zoo.construction import frame_of, frequency_of, zoo
from rlike_builtins.zoo.ordered import bare

PROVIDES = "read.table.zoo read.csv.zoo read.csv2.zoo read.delim.zoo read.delim2.zoo"


def _positions(table: Value, which: Value) -> list[int]:
    """Column numbers, from numbers or names; 0 stands for the row names."""
    which = call("unlist", which)
    found = call("match", which, call("names", table)) if type_of(which) == "character" else which
    positions = as_ints(found).tolist()
    if not all(0 <= position <= length(table) for position in positions):
        raise RError("undefined columns selected")
    return positions


def _parsed_times(columns: list[Value], pattern: str, zone: str | None) -> Value:
    """Numbers stay as they are. Text is read as dates, unless it has a clock time."""
    times = columns[0] if len(columns) == 1 else call("paste", *columns)
    is_text = type_of(times) == "character" or inherits(times, "factor")
    if not (is_text or pattern or zone is not None):
        return times
    texts = call("as.character", times)
    layout = Dots.of({"format": pattern} if pattern else {})
    has_clock = (
        ":" in "".join(as_strings(texts)[:1]) if not pattern else "%H" in pattern or "%T" in pattern
    )
    if zone is not None or has_clock:
        return call("as.POSIXct", texts, layout, tz=zone or "")
    return call("as.Date", texts, layout)


def _series(values: Value, times: Value, summarise: Value, drop: bool) -> Value:
    data = call("as.matrix", values)
    data = bare(box(data)) if drop and column_count(data) == 1 else call("rownames<-", data, None)
    if summarise is False:
        return zoo(data, times, None, True)
    with muffled():
        repeated = zoo(data, times, None, True)
    function = as_function("mean" if summarise is True else summarise)
    return call("aggregate", repeated, call("zoo::index", repeated), function)


@builtin(
    "read.zoo(file, format = '', tz = '', FUN = NULL, regular = FALSE, index.column = 1, "
    "drop = TRUE, FUN2 = NULL, split = NULL, aggregate = FALSE, ..., text, read = read.table)"
)
def read_zoo(
    ctx: Context,
    file: Value | Missing,
    pattern: str,
    zone: str,
    convert: Function | None,
    regular: bool,
    index: Value,
    drop: bool,
    then: Function | None,
    split: Value,
    summarise: Value,
    dots: Dots,
    text: Value | Missing,
    read: Function,
) -> Value:
    """A series from a file or a data frame, some of whose columns hold the times.

    Text is read as dates in `format`, as times if `tz` is given, or by `FUN` and then `FUN2`.
    `split` names a column whose values become separate series; `aggregate` joins equal times.
    """
    source = Dots.of({"text": text} if file is MISSING else {"file": file})
    table = file if inherits(file, "data.frame") else call(read, source, dots)
    keys, groups = _positions(table, index), _positions(table, split)
    if not keys:
        raise RError("'index.column' must name a column")
    columns = [call("[[", table, key) if key else call("rownames", table) for key in keys]
    if convert is None:
        times = _parsed_times(columns, pattern, None if ctx.missing("tz") else zone)
    else:
        given = {name: ctx.default(name) for name in ("format", "tz") if not ctx.missing(name)}
        times = call(convert, *columns, Dots.of(given))
    times = times if then is None else call(then, times)
    if bad := np.flatnonzero(as_ints(call("is.na", times))).tolist():
        rows = " ".join(str(row + 1) for row in bad[:100])
        what = "entry at data row" if len(bad) == 1 else "entries at data rows:"
        raise RError(f"index has bad {what} {rows}")
    kept = np.setdiff1d(np.arange(1, length(table) + 1), keys + groups)
    values = call("[", table, kept)
    if groups:
        by = call("[", table, integer(groups))
        pieces = zip(fields(call("split", values, by)).items(), box(call("split", times, by)).data)
        parts = {name: _series(part, at, summarise, drop) for (name, part), at in pieces}
        result = call("merge", Dots.of(parts))
    else:
        result = _series(values, times, summarise, drop)
    if not regular:
        return result
    return zoo(
        call("zoo::coredata", result), call("zoo::index", result), frequency_of(result), True
    )


def _read_with(reader: str) -> None:
    @builtin(
        f"{reader}.zoo(file, format = '', tz = '', FUN = NULL, regular = FALSE, index.column = 1,"
        " drop = TRUE, FUN2 = NULL, split = NULL, aggregate = FALSE, ...)",
        ignores="file format tz FUN regular index.column drop FUN2 split aggregate",
    )
    def read(ctx: Context, dots: Dots) -> Value:
        """`read.zoo` with the defaults of the reader that it is named after."""
        names = [name for name in ctx.builtin.names if name != "..." and not ctx.missing(name)]
        given = Dots.of({name: ctx.default(name) for name in names})
        return call("zoo::read.zoo", given, dots, read=as_function(reader))


for _name in PROVIDES.split():
    _read_with(_name.removesuffix(".zoo"))


@builtin(
    "write.zoo(x, file = '', index.name = 'Index', row.names = FALSE, col.names = NULL, ...)",
    visible=False,
)
def write_zoo(
    x: Value, file: Value, index_name: str, row_names: Value, column_names: Value, dots: Dots
) -> None:
    """Write a series as `write.table` would, with its times in the first column."""
    header = call("colnames", x) is not None if column_names is None else column_names
    table: Value = frame_of(x, "x", index_name)
    table = call("[[<-", table, 1, call("as.character", field(table, index_name)))
    call("write.table", table, dots, file=file, row_names=row_names, col_names=header)
