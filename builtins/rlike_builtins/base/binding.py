"""`cbind` and `rbind`."""

from collections.abc import Sequence

import numpy as np

from rlike.runtime import Context, Dots, builtin, find_method
from rlike.runtime.arguments import as_tags
from rlike.syntax import deparse
from rlike.values import (
    Array,
    Kind,
    RError,
    Symbol,
    Value,
    Vector,
    box,
    character,
    coerce,
    common_kind,
    dim_of,
    dimnames_of,
    explicit_class,
    integer,
    is_matrix,
    is_vector,
    names_of,
    r_list,
    recycle,
    shaped,
    warning,
    with_attrs,
)


def _label(name: str | None, expr: Value, level: int) -> str:
    if name or level == 0:
        return name or ""
    if isinstance(expr, Symbol):
        return expr.name
    text = deparse(expr) if level == 2 else ""
    return text if len(text) <= 10 else text[:10] + "..."


def _height(parts: list[Vector], axis: int) -> int:
    """The number of rows of the result (for `rbind`, of columns)."""
    noun = ("rows", "columns")[axis]
    heights = [(i, (dim_of(p) or ())[axis]) for i, p in enumerate(parts, 1) if is_matrix(p)]
    for number, height in heights:
        if height != heights[0][1]:
            raise RError(f"number of {noun} of matrices must match (see arg {number})")
    height = heights[0][1] if heights else max(len(part.data) for part in parts)
    for number, part in enumerate(parts, 1):
        if not is_matrix(part) and len(part.data) and (height % len(part.data) or not height):
            warning(f"number of {noun} of result is not a multiple of vector length (arg {number})")
    return height


def bind(arguments: Dots, level: int, axis: int) -> Value:
    """Bind vectors and matrices as columns (`axis` 0) or as rows (`axis` 1)."""
    values = arguments.values
    if all(value is None for value in values):
        return None
    parts = [
        box(value) if is_vector(value) else coerce(value, "list" if value else "logical")
        for value in values
    ]
    kind, height = common_kind(part.kind for part in parts), _height(parts, axis)
    blocks, labels = [], []
    along: list[str] | None = None
    for part, name, expr in zip(parts, arguments.names, arguments.exprs):
        if is_matrix(part):
            block = shaped(coerce(part, kind))
            blocks.append(block.T if axis else block)
            sides = dimnames_of(part)
            along = along or sides[axis]
            labels += sides[1 - axis] or [""] * blocks[-1].shape[1]
        elif len(part.data) or height == 0:
            blocks.append(recycle(coerce(part, kind).data, height)[:, None])
            along = along or (names_of(part) if len(part.data) == height else None)
            labels.append(_label(name, expr, level))
    table = np.concatenate(blocks, axis=1)
    sides = [along, labels if any(labels) else None][:: -1 if axis else 1]
    return shaped_like(kind, table.T if axis else table, sides)


def shaped_like(kind: Kind, array: Array, sides: Sequence[Sequence[str] | None]) -> Vector:
    """An R array of that kind, with these labels along its dimensions."""
    dimnames = r_list(character(side) if side else None for side in sides) if any(sides) else None
    flat = Vector(kind, array.ravel(order="F"))
    return with_attrs(flat, dim=integer(array.shape), dimnames=dimnames)


def _dispatched(ctx: Context, arguments: Dots, level: int, axis: int) -> Value:
    """The first argument that has a method decides, whatever its position."""
    name = ("cbind", "rbind")[axis]
    for value in arguments.values if ctx.dispatch is None else ():
        method = find_method(name, explicit_class(value), ctx.env)
        if method is not None:
            return method.apply(arguments.args, as_tags(arguments.names), ctx.call, ctx.env)
    return bind(arguments, level, axis)


@builtin("cbind(..., deparse.level = 1)")
def cbind(ctx: Context, arguments: Dots, level: int) -> Value:
    """Put vectors and matrices side by side, as columns.

    > cbind(a = 1:2, b = 3:4)
         a b
    [1,] 1 3
    [2,] 2 4
    """
    return _dispatched(ctx, arguments, level, 0)


@builtin("rbind(..., deparse.level = 1)")
def rbind(ctx: Context, arguments: Dots, level: int) -> Value:
    """Put vectors and matrices one below the other, as rows."""
    return _dispatched(ctx, arguments, level, 1)


@builtin("cbind.default(..., deparse.level = 1)")
def cbind_default(arguments: Dots, level: int) -> Value:
    """`cbind` of plain vectors and matrices, whatever their classes."""
    return bind(arguments, level, 0)


@builtin("rbind.default(..., deparse.level = 1)")
def rbind_default(arguments: Dots, level: int) -> Value:
    """`rbind` of plain vectors and matrices, whatever their classes."""
    return bind(arguments, level, 1)
