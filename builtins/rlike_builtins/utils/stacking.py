"""Between columns side by side and one long column."""

import numpy as np

from rlike.runtime import Context, builtin, call, evaluate
from rlike.values import (
    Call,
    Environment,
    Promise,
    RError,
    Value,
    attrs_of,
    combine,
    fields,
    is_list,
    is_vector,
    length,
    warning,
)
from rlike_builtins.base.frame_model import column_names, columns_of, is_frame, make_frame
from rlike_builtins.base.grouping import make_factor


@builtin("stack(x, select, drop = FALSE, ...)", dispatch=True, refuses="drop")
def stack(ctx: Context, x: Value, select: Promise) -> Value:
    """The columns of a data frame or list as one column, `values`, with their names in `ind`.

    > stack(list(a = 1, b = 2:3))
      values ind
    1      1   a
    2      2   b
    3      3   b
    """
    if is_frame(x) and not ctx.missing("select"):
        x = call("subset", x, select=select)
    items = x if is_list(x) else call("as.list", x)
    plain = [
        (name, column)
        for name, column in zip(column_names(items), columns_of(items))
        if is_vector(column) and set(attrs_of(column)) <= {"names"}
    ]
    if not plain:
        raise RError("at least one vector element is required")
    if len(plain) < length(items):
        warning(f"non-vector {'columns' if is_frame(x) else 'elements'} will be ignored")
    names, columns = zip(*plain)
    codes = np.repeat(np.arange(len(names)), list(map(length, columns)))
    values = combine(columns, None, use_names=False)
    return make_frame([values, make_factor(codes, names)], ["values", "ind"])


@builtin("unstack(x, form, ...)", dispatch=True)
def unstack(ctx: Context, x: Value, formula: Call | None) -> Value:
    """The reverse of `stack`: one column, or list element, for each group of `values ~ ind`."""
    if formula is None and length(x) == 2:
        values, groups = columns_of(x)
    elif formula is not None and len(formula.args) == 2:
        values, groups = (
            evaluate(side, Environment(ctx.env, {**fields(x)})) for side in formula.args
        )
    else:
        raise RError("'form' must be a two-sided formula")
    parts = call("split", values, groups)
    return call("as.data.frame", parts) if len(set(map(length, columns_of(parts)))) == 1 else parts
