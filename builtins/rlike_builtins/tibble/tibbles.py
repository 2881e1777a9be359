"""Making tibbles, and their one stricter subscript."""

from rlike.runtime import Context, LazyDots, builtin, evaluate
from rlike.syntax import deparse
from rlike.values import Environment, RError, Value, as_string, field, inherits, warning, with_attrs
from rlike_builtins.base.frame_model import (
    as_frame,
    column_names,
    height,
    make_frame,
    renumbered,
    stretched,
)

_CLASSES = ["tbl_df", "tbl", "data.frame"]


@builtin("tibble(...)")
def tibble(ctx: Context, given: LazyDots) -> Value:
    """A tibble. Each column may use the ones before it; only single values are recycled."""
    scope = Environment(ctx.env)
    for name, expr in zip(given.names, given.exprs):
        if (value := evaluate(expr, scope)) is not None:
            scope.set(name or deparse(expr), value)
    heights = set(map(height, scope.vars.values()))
    if len(heights - {1}) > 1:
        raise RError("Tibble columns must have compatible sizes.")
    rows = max(heights - {1}, default=1)
    columns = [stretched(column, rows) for column in scope.vars.values()]
    return with_attrs(make_frame(columns, scope.vars), cls=_CLASSES)


@builtin("as_tibble(x)")
def as_tibble(x: Value) -> Value:
    """A data frame, list or matrix as a tibble, without row names."""
    return with_attrs(renumbered(as_frame(x)), cls=_CLASSES)


@builtin("is_tibble(x)")
def is_tibble(x: Value) -> bool:
    """Whether x is a tibble."""
    return inherits(x, "tbl_df")


@builtin("`$.tbl_df`(x, ...)")
def member(x: Value, name: LazyDots) -> Value:
    """A column by its whole name."""
    wanted = as_string(name.exprs[0]) if len(name) else ""
    if wanted not in column_names(x):
        warning(f"Unknown or uninitialised column: `{wanted}`.")
    return field(x, wanted)
