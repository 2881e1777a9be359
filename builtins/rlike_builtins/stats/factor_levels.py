"""Putting a factor's levels in another order."""

import numpy as np

from rlike.runtime import Dots, builtin, call
from rlike.values import (
    Function,
    RError,
    Value,
    as_floats,
    as_int,
    as_string,
    inherits,
    length,
    type_of,
    with_attrs,
)
from rlike_builtins.base.factors import reordered
from rlike_builtins.base.grouping import as_factor, levels_of


@builtin("relevel(x, ref, ...)", dispatch=True)
def relevel(x: Value, ref: Value) -> Value:
    """Make one level the first, which is the baseline in a regression.

    > levels(relevel(factor(c("a", "b", "c")), "c"))
    [1] "c" "a" "b"
    """
    if not inherits(x, "factor") or inherits(x, "ordered"):
        what = "unordered" if inherits(x, "ordered") else "(unordered)"
        raise RError(f"'relevel' only for {what} factors")
    if length(ref) != 1:
        raise RError("'ref' must be of length one")
    levels = levels_of(x)
    if type_of(ref) == "character" and as_string(ref) not in levels:
        raise RError(f"'{as_string(ref)}' must be an existing level")
    first = levels.index(as_string(ref)) if type_of(ref) == "character" else as_int(ref) - 1
    if not 0 <= first < len(levels):
        raise RError(f"ref = {as_string(ref)} must be in 1L:{len(levels)}")
    return reordered(x, [first, *(k for k in range(len(levels)) if k != first)])


@builtin("reorder(x, X, FUN = mean, ..., order = is.ordered(x), decreasing = FALSE)", dispatch=True)
def reorder(
    x: Value, values: Value, summary: Function, rest: Dots, order: bool, decreasing: bool
) -> Value:
    """Sort a factor's levels by a summary of X within each."""
    factor = as_factor(x)
    scores = call("tapply", values, factor, summary, rest)
    keys = -as_floats(scores) if decreasing else as_floats(scores)
    result = reordered(factor, np.argsort(keys, kind="stable").tolist())
    return with_attrs(result, cls=["ordered", "factor"] if order else "factor", scores=scores)
