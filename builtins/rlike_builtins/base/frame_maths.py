"""Arithmetic, comparisons and summaries of whole data frames."""

import numpy as np

from rlike.runtime import Context, Dots, builtin, call
from rlike.values import MISSING, Missing, RError, Value, is_list, is_numeric, length, type_of
from rlike_builtins.base.frame_model import (
    column_names,
    columns_of,
    is_frame,
    make_frame,
    row_count,
    row_names_of,
)
from rlike_builtins.base.frame_output import frame_as_matrix, logical_matrix
from rlike_builtins.base.grouping import pick

_ARITHMETIC = ("+", "-", "*", "/", "^", "%%", "%/%")


def _by_column(operand: Value, frame: Value, op: str) -> list[Value]:
    """What each column of the frame meets. A vector runs down the columns in turn."""
    rows, width = row_count(frame), length(frame)
    if is_frame(operand) and (row_count(operand), length(operand)) != (rows, width):
        raise RError(f"\u2018{op}\u2019 only defined for equally-sized data frames")
    if is_list(operand):
        if length(operand) not in (1, width):
            raise RError(f"list of length {length(operand)} not meaningful")
        return columns_of(operand) * (width // max(length(operand), 1))
    if length(operand) <= 1:
        return [operand] * width
    spans = (np.arange(k * rows, (k + 1) * rows) for k in range(width))
    return [pick(operand, span % length(operand)) for span in spans]


@builtin("Ops.data.frame(e1, e2)")
def operate(ctx: Context, e1: Value, e2: Value | Missing) -> Value:
    """Arithmetic on a data frame gives a data frame; a comparison gives a logical matrix."""
    op, operands = ctx.generic, [e1] if e2 is MISSING else [e1, e2]
    frame = next(filter(is_frame, operands), None)
    columns = [call(op, *each) for each in zip(*(_by_column(x, frame, op) for x in operands))]
    if op in _ARITHMETIC:
        return make_frame(columns, column_names(frame), row_names_of(frame))
    return logical_matrix(frame, columns)


def _is_numeric_alike(column: Value) -> bool:
    return is_numeric(column) or type_of(column) in ("logical", "complex")


@builtin("Math.data.frame(x, ...)")
def apply_maths(ctx: Context, x: Value, rest: Dots) -> Value:
    """Functions such as `log` and `round` apply to each column; all must be numeric."""
    names, columns = column_names(x), columns_of(x)
    if others := [name for name, each in zip(names, columns) if not _is_numeric_alike(each)]:
        raise RError(f"non-numeric-alike variable(s) in data frame: {', '.join(others)}")
    results = [call(ctx.generic, column, rest) for column in columns]
    return make_frame(results, names, row_names_of(x), x)


@builtin("Summary.data.frame(..., na.rm = FALSE)")
def summarise(ctx: Context, parts: Dots, na_rm: bool) -> Value:
    """`sum`, `max`, `range` and their like, over all the cells of a numeric data frame."""
    values = [frame_as_matrix(each, None) if is_frame(each) else each for each in parts.values]
    if not all(map(_is_numeric_alike, values)):
        raise RError("only defined on a data frame with all numeric-alike variables")
    return call(ctx.generic, *values, na_rm=na_rm)
