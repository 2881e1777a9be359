"""Round break points."""

import numpy as np

from rlike.graphics import calendar
from rlike.graphics.ticks import pretty_steps
from rlike.runtime import Floats, builtin, invalid
from rlike.values import (
    Value,
    Vector,
    as_floats,
    double,
    inherits,
    integer,
    keep_attrs,
    replace_attrs,
)

MAX_INTERVALS = 1_000_000


@builtin(
    """pretty(x, n = 5, min.n = n %/% 3, shrink.sml = 0.75, high.u.bias = 1.5,
    u5.bias = .5 + 1.5 * high.u.bias, eps.correct = 0, ...)""",
    dispatch=True,
    aliases="pretty.default",
    refuses="eps.correct",
)
def pretty(
    x: Vector, count: int, least: int, shrink: float, bias: float, five_bias: float
) -> Value:
    """About `n + 1` equally spaced round values that cover the range of `x`.

    > pretty(c(104, 622))
    [1] 100 200 300 400 500 600 700
    """
    checks = {
        "n": 0 <= count <= MAX_INTERVALS,
        "min.n": 0 <= least <= count,
        "shrink.sml": 0 < shrink < np.inf,
        "high.u.bias": 0 <= bias < np.inf,
        "u5.bias": 0 <= five_bias < np.inf,
    }
    for name in (name for name, is_valid in checks.items() if not is_valid):
        raise invalid(name)
    values = as_floats(x)
    values = values[np.isfinite(values)]
    if not len(values):
        return double([])
    if inherits(x, "Date", "POSIXct"):
        unit = calendar.DAY if inherits(x, "Date") else 1.0
        moments = calendar.covering(values.min() * unit, values.max() * unit, count, unit)
        return replace_attrs(double(moments / unit), keep_attrs(x, "class", "tzone"))
    steps = pretty_steps(values.min(), values.max(), count, least, shrink, bias, five_bias)
    return whole_if_possible(steps.values())


def whole_if_possible(breaks: Floats) -> Value:
    """R stores round breaks as integers when they are whole numbers other than zero."""
    is_whole = (breaks % 1 == 0).all() and breaks.all() and np.abs(breaks).max() < 2**31 - 1
    return integer(breaks) if is_whole else double(breaks)
