"""Measures of return and risk for a series of cumulated returns."""

import numpy as np

from rlike.runtime import Floats, builtin
from rlike.values import NA, RError, Value, double, integer, r_list
from rlike_builtins.tseries.inputs import one_series


def _drawdowns(values: Floats) -> Floats:
    if not values.size:
        raise RError("x has no values")
    return np.maximum.accumulate(values) - values


@builtin("maxdrawdown(x)")
def max_drawdown(x: Value) -> Value:
    """The largest fall from an earlier peak, and the positions between which it happens.

    > maxdrawdown(c(1, 5, 3, 2, 6))$maxdrawdown
    [1] 3
    """
    falls = _drawdowns(one_series(x))
    troughs, peaks = np.flatnonzero(falls == falls.max()), np.flatnonzero(falls == 0)
    starts = peaks[np.searchsorted(peaks, troughs, side="right") - 1]
    return r_list(
        {"maxdrawdown": float(falls.max()), "from": double(starts + 1), "to": integer(troughs + 1)}
    )


@builtin("sharpe(x, r = 0, scale = sqrt(250))")
def sharpe(x: Value, riskless: float, scale: float) -> Value:
    """The Sharpe ratio: the mean change above `r`, over the changes' standard deviation."""
    changes = np.diff(one_series(x))
    if changes.size < 2:
        return NA
    return float(scale * (changes.mean() - riskless) / changes.std(ddof=1))


@builtin("sterling(x)")
def sterling(x: Value) -> Value:
    """The Sterling ratio: the whole change over the largest fall from a peak."""
    values = one_series(x)
    worst = _drawdowns(values).max()
    return float((values[-1] - values[0]) / worst) if values.size > 1 else NA
