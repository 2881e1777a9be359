"""`reshape`: between one row for each subject, and one for each subject and time."""

import re
from collections.abc import Iterable, Mapping
from typing import Literal

import numpy as np

from rlike.runtime import Context, builtin, call, invalid, muffled
from rlike.values import (
    RError,
    Value,
    as_floats,
    as_int,
    as_ints,
    as_string,
    as_strings,
    attr,
    box,
    character,
    dim_of,
    double,
    fields,
    inherits,
    integer,
    is_list,
    is_matrix,
    length,
    r_list,
    type_of,
    warning,
    with_attrs,
)


def _columns(data: Value, which: Value) -> list[str]:
    """The names of columns, which may be given by number."""
    if type_of(which) == "character":
        return as_strings(which)
    return as_strings(call("[", call("names", data), which)) if length(which) else []


def _require(columns: Mapping[str, Value], names: Iterable[str]) -> None:
    if not set(names) <= set(columns):
        raise RError("undefined columns selected")


def _identities(columns: Mapping[str, Value], names: list[str]) -> Value:
    _require(columns, names)
    return call("paste", *(columns[name] for name in names), sep=".")


def _frame(columns: Mapping[str, Value], rows: Value, **attrs: Value) -> Value:
    return r_list(columns, **{"row.names": rows, "cls": "data.frame", **attrs})


def _split_names(names: list[str], sep: str) -> tuple[dict[str, list[str]], Value]:
    """Names such as "x.1" by their stems, and the times that follow the stems."""
    pattern = re.escape(sep) if sep else r"(?<=[A-Za-z])(?=[0-9])"
    pieces = [re.split(pattern, name, maxsplit=0 if sep else 1) for name in names]
    if any(len(piece) != 2 for piece in pieces):
        raise RError("failed to guess time-varying variables from their names")
    stems: dict[str, list[str]] = {}
    for name, (stem, _) in zip(names, pieces):
        stems.setdefault(stem, []).append(name)
    times = character(list(dict.fromkeys(time for _, time in pieces)))
    with muffled():
        numbers = as_floats(times)
    return stems, times if np.isnan(numbers).any() else double(numbers)


def _varying_sets(data: Value, varying: Value, count: int) -> list[list[str]]:
    """For each of `count` variables of the long form, its columns in the wide form."""
    if is_list(varying):
        return [_columns(data, part) for part in box(varying).data]
    names, step = _columns(data, varying), (dim_of(varying) or [max(count, 1)])[0]
    if len(names) % step:
        raise RError("length of 'v.names' does not evenly divide length of 'varying'")
    return [names[i::step] for i in range(step)]


def _lengthen(
    ctx: Context, data: Value, columns: dict[str, Value], given: dict[str, Value]
) -> Value:
    varying, times, names = given["varying"], given["times"], as_strings(given["v.names"])
    if not length(varying):
        raise RError("no 'reshapeWide' attribute, must specify 'varying'")
    guessed = not names and not is_list(varying) and not is_matrix(varying)
    if guessed:
        stems, times = _split_names(_columns(data, varying), as_string(ctx.default("sep")))
        names, sets = list(stems), list(stems.values())
    else:
        sets = _varying_sets(data, varying, len(names))
    if len({len(part) for part in sets}) != 1 or not sets[0]:
        raise RError("'varying' arguments must be the same length")
    names, count = names or [part[0] for part in sets], len(sets[0])
    times = integer(np.arange(1, count + 1)) if times is None else times
    if length(times) != count:
        raise RError("'lengths(varying)' must all match 'length(times)'")
    _require(columns, (name for part in sets for name in part))
    size, id_names = as_int(call("nrow", data)), as_strings(given["idvar"])
    if not id_names:
        raise invalid("idvar")
    ids = integer(np.arange(1, size + 1)) if ctx.missing("ids") else ctx.default("ids")
    if len(id_names) != 1 or id_names[0] in columns:
        ids = _identities(columns, id_names)
    rows, moments = np.tile(np.arange(1, size + 1), count), call("rep", times, each=size)
    spread = {name for part in sets for name in part}
    long = {name: call("[", column, rows) for name, column in columns.items() if name not in spread}
    long[as_string(given["timevar"])] = moments
    long |= {name: call("c", *map(columns.get, part)) for name, part in zip(names, sets)}
    long.setdefault(id_names[0], call("[", ids, rows))
    labels = ctx.default("new.row.names") or call("paste", call("[", ids, rows), moments, sep=".")
    if as_int(call("anyDuplicated", labels)):
        raise RError("duplicate 'row.names' are not allowed")
    if not is_list(varying):
        described = {"v.names": names, "times": times} if not is_matrix(varying) else {}
        varying = with_attrs(r_list(list(map(character, sets)), names=names), **described)
    undo = {"varying": varying, "v.names": names if guessed else given["v.names"]}
    undo |= {name: given[name] for name in ("idvar", "timevar")}
    return _frame(long, labels, reshapeLong=r_list(undo))


def _widen(ctx: Context, data: Value, columns: dict[str, Value], given: dict[str, Value]) -> Value:
    time_name, id_names = as_string(given["timevar"]), as_strings(given["idvar"])
    _require(columns, [time_name, *as_strings(given["v.names"])])
    ids, moments = _identities(columns, id_names), columns[time_name]
    names = as_strings(given["v.names"]) or [n for n in columns if n not in (time_name, *id_names)]
    times = call("unique", moments)
    labels, sep = as_strings(call("as.character", times)), as_string(ctx.default("sep"))
    sets = [[f"{name}{sep}{label}" for label in labels] for name in names]
    if given["varying"] is not None:
        sets = _varying_sets(data, given["varying"], len(names))
        if [len(part) for part in sets] != [len(labels)] * len(names):
            raise RError("'varying' must name each variable at each time")
    firsts = call("which", call("!", call("duplicated", ids)))
    subjects, slots = call("[", ids, firsts), as_ints(call("match", moments, times))
    wide = {n: call("[", c, firsts) for n, c in columns.items() if n not in (time_name, *names)}
    for slot, label in enumerate(labels):
        rows = np.flatnonzero(slots == slot + 1) + 1
        present = call("[", ids, rows)
        if as_int(call("anyDuplicated", present)):
            warning(f"multiple rows match for {time_name}={label}: first taken")
        found = call("[", rows, call("match", subjects, present))
        wide |= {part[slot]: call("[", columns[name], found) for name, part in zip(names, sets)}
    table = call("matrix", [name for part in sets for name in part], len(sets), byrow=True)
    undo = {name: given[name] for name in ("v.names", "timevar", "idvar")}
    row_names = ctx.default("new.row.names") or call("[", attr(data, "row.names"), firsts)
    return _frame(wide, row_names, reshapeWide=r_list({**undo, "times": times, "varying": table}))


@builtin(
    'reshape(data, varying = NULL, v.names = NULL, timevar = "time", idvar = "id", ids,'
    ' times = NULL, drop = NULL, direction, new.row.names = NULL, sep = ".", split)',
    ignores="varying v.names timevar idvar ids times new.row.names sep",
    refuses="split",
)
def reshape(
    ctx: Context, data: Value, drop: Value, direction: Literal["wide", "long"] | None
) -> Value:
    """Turn columns of repeated measurements into rows ("long"), or such rows into columns ("wide").

    A result remembers its other form, and `reshape(result)` goes back to that.

    > sales <- data.frame(year = 2001:2002, q.1 = c(5, 6), q.2 = c(7, 8))
    > reshape(sales, direction = "long", varying = 2:3, idvar = "year")
           year time q
    2001.1 2001    1 5
    2002.1 2002    1 6
    2001.2 2001    2 7
    2002.2 2002    2 8
    """
    if not inherits(data, "data.frame"):
        raise RError("'data' must be a data frame")
    settings = ("varying", "v.names", "timevar", "idvar", "times")
    given = {name: ctx.default(name) for name in settings}
    memories = {"long": attr(data, "reshapeWide"), "wide": attr(data, "reshapeLong")}
    remembered = [name for name, memory in memories.items() if memory]
    way = direction or "".join(remembered[:1])
    if not way:
        raise RError('argument "direction" is missing, with no default')
    if all(ctx.missing(name) for name in ("varying", "timevar", "idvar")):
        given |= fields(memories[way])
    dropped = _columns(data, drop)
    columns = {name: column for name, column in fields(data).items() if name not in dropped}
    return (_lengthen if way == "long" else _widen)(ctx, data, columns, given)
