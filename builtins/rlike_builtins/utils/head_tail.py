"""`head` and `tail`."""

import math

import numpy as np

from rlike.printing import pad_all
from rlike.printing.printer import function_lines
from rlike.runtime import Context, Dots, Floats, builtin, call, generic
from rlike.values import (
    MISSING,
    Function,
    RError,
    Value,
    as_ints,
    attr,
    character,
    dim_of,
    dimnames_of,
    inherits,
    integer,
    matrix,
    names_of,
    objects,
    r_list,
    set_attr,
    subset,
)
from rlike_builtins.base.attributes import extents
from rlike_builtins.base.vectors import size_of


@generic("head(x, ...)")
def head() -> None:
    """The first `n` elements or rows; for a negative `n`, all but the last so many.

    > head(letters, 3)
    [1] "a" "b" "c"
    """


@generic("tail(x, ...)")
def tail() -> None:
    """The last `n` elements or rows; for a negative `n`, all but the first so many.

    > tail(1:10, 3)
    [1]  8  9 10
    """


def _kept(x: Value, counts: Floats, from_end: bool) -> list[Value]:
    """For each dimension of `x`, the positions to keep; `MISSING` for all of them."""
    dim = extents(x)
    if np.isnan(counts).all():
        raise RError("invalid 'n' -  must contain at least one non-missing element, got none.")
    if not dim and len(counts) > 1:
        raise RError(f"invalid 'n' - must have length one when dim(x) is NULL, got {len(counts)}")
    if dim and len(counts) > len(dim):
        raise RError(
            f"invalid 'n' - length(n) must be <= length(dim(x)), got {len(counts)} > {len(dim)}"
        )
    indices: list[Value] = []
    for size, count in zip(dim or [size_of(x)], [*counts, *[math.nan] * len(dim)]):
        if math.isnan(count):
            indices.append(MISSING)
            continue
        kept = int(max(size + count, 0) if count < 0 else min(count, size))
        indices.append(integer(np.arange(1, kept + 1) + (size - kept) * from_end))
    return indices


def _part(x: Value, indices: list[Value]) -> Value:
    if attr(x, "class") is None:
        return subset(x, indices, drop=False)
    return call(
        "[", x, Dots(indices), Dots.of({"drop": False} if len(indices) > 1 or dim_of(x) else {})
    )


@builtin("head.default(x, n = 6L, ...)", aliases="head.matrix head.array head.data.frame")
def head_default(x: Value, counts: Floats) -> Value:
    """The first elements. For an array, `n` may have one number for each dimension."""
    return _part(x, _kept(x, counts, from_end=False))


@builtin("tail.default(x, n = 6L, keepnums = FALSE, addrownums, ...)", aliases="tail.data.frame")
def tail_default(x: Value, counts: Floats, keep_numbers: bool, add_numbers: bool | None) -> Value:
    """The last elements; with `keepnums`, labelled by the positions that they had."""
    indices = _kept(x, counts, from_end=True)
    part = _part(x, indices)
    if not (keep_numbers if add_numbers is None else add_numbers) or inherits(x, "data.frame"):
        return part
    if len(indices) == 1:
        return part
    labels = dimnames_of(part)
    for axis, positions in enumerate(indices):
        if labels[axis] is None and positions is not MISSING:
            template = ("[{},]", "[,{}]", "{}")[min(axis, 2)]
            labels[axis] = pad_all(
                [*map(template.format, as_ints(positions))], "none" if axis else "right"
            )
    sides = [side and character(side) for side in labels]
    return set_attr(part, "dimnames", r_list(sides, names=names_of(attr(part, "dimnames"))))


@builtin(
    "tail.matrix(x, n = 6L, keepnums = TRUE, addrownums, ...)", aliases="tail.array tail.table"
)
def tail_matrix(x: Value, counts: Floats, keep_numbers: bool, add_numbers: bool | None) -> Value:
    """The last rows, labelled by the positions that they had."""
    return tail_default(x, counts, keep_numbers, add_numbers)


@builtin("head.function(x, n = 6L, ...)", aliases="tail.function")
def function_part(ctx: Context, x: Function, counts: Floats) -> Value:
    """The first or last lines of a function's definition."""
    lines = function_lines(x)
    table = matrix(objects(lines).reshape(-1, 1), map(str, range(1, len(lines) + 1)), [""])
    return call("noquote", call(ctx.generic, table, counts))
