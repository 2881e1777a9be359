"""Tables of any number of dimensions, laid out in two."""

import itertools
import math

import numpy as np

from rlike.printing import pad_all
from rlike.runtime import Dots, Strings, builtin, call, write_lines
from rlike.values import (
    Call,
    RError,
    Value,
    Vector,
    as_strings,
    attr,
    box,
    combine,
    dim_of,
    from_array,
    inherits,
    integer,
    length,
    shaped,
    subset,
    with_attrs,
)
from rlike_builtins.base.frame_model import column_names, columns_of
from rlike_builtins.base.tables import as_table, margin_axes, margin_sums


@builtin("ftable(..., row.vars = NULL, col.vars = NULL)")
def flat_table(given: Dots, row_vars: Value, col_vars: Value) -> Value:
    """A table with several factors down its side. The last one goes across, unless told otherwise.

    > ftable(am = mtcars$am, vs = mtcars$vs)
       vs  0  1
    am
    0     12  7
    1      6  7
    """
    if any(isinstance(value, Call) for value in given.values):
        raise RError("a formula is not implemented in rlike's ftable(); use xtabs() inside it")
    if len(given) == 1 and inherits(given.values[0], "ftable"):
        flat = given.values[0]
        if row_vars is None and col_vars is None:
            return flat
        given = Dots([unflattened(box(flat))])
    is_table = len(given) == 1 and dim_of(given.values[0]) is not None
    table = as_table(box(given.values[0] if is_table else call("table", given)))
    axes = range(len(dim_of(table) or ()))
    rows, columns = margin_axes(table, row_vars), margin_axes(table, col_vars)
    if col_vars is None:
        columns = [axes[-1]] if row_vars is None else [k for k in axes if k not in rows]
    if row_vars is None:
        rows = [k for k in axes if k not in columns]
    kept = box(margin_sums(table, integer(np.add(rows + columns, 1))))
    height = math.prod((dim_of(kept) or ())[: len(rows)])
    cells = np.ascontiguousarray(shaped(kept)).reshape(height, -1)
    dimnames = attr(table, "dimnames")
    sides = {
        "row.vars": subset(dimnames, [integer(np.add(rows, 1))]),
        "col.vars": subset(dimnames, [integer(np.add(columns, 1))]),
    }
    return with_attrs(from_array(cells), cls="ftable", **sides)


def _staircase(side: Value) -> list[Strings]:
    """For each factor, its labels along the table, each shown only where its run starts."""
    levels = [as_strings(each) for each in columns_of(side)]
    places = list(itertools.product(*(range(len(each)) for each in levels)))
    return [
        ["" if any(place[k + 1 :]) else labels[place[k]] for place in places]
        for k, labels in enumerate(levels)
    ]


@builtin('print.ftable(x, digits = getOption("digits"), ...)', visible=False)
def print_flat_table(x: Vector, digits: int) -> Value:
    """Print a flat table."""
    down, across = attr(x, "row.vars"), attr(x, "col.vars")
    if len(dim_of(x) or ()) != 2:
        raise RError("'x' must be an \"ftable\" object")
    labels = [
        pad_all([""] * length(across) + [title, *column], "left")
        for title, column in zip(column_names(down), _staircase(down))
    ]
    rows, width = dim_of(x) or (0, 0)
    labels.append(pad_all([*column_names(across), *[""] * (rows + 1)], "left"))
    texts = as_strings(call("format", Vector(x.kind, x.data), digits=digits))
    headings = _staircase(across)
    cells = [
        pad_all([*(line[k] for line in headings), "", *texts[k * rows : (k + 1) * rows]], "right")
        for k in range(width)
    ]
    write_lines([" ".join(line) for line in zip(*labels, *cells)])
    return x


@builtin("as.table.ftable(x, ...)")
def unflattened(x: Vector) -> Value:
    """The table that a flat table lays out."""
    if length(attr(x, "dim")) != 2 or not inherits(x, "ftable"):
        raise RError("'x' must be an \"ftable\" object")
    dimnames = combine([attr(x, "row.vars"), attr(x, "col.vars")])
    cells = np.ascontiguousarray(shaped(x)).reshape([length(side) for side in columns_of(dimnames)])
    return with_attrs(from_array(cells), dimnames=dimnames, cls="table")


@builtin("as.data.frame.ftable(x, ...)")
def flat_table_as_frame(x: Vector) -> Value:
    """A row for each cell, with its count."""
    return call("as.data.frame", unflattened(x))
