"""Scatter-plot smoothers that need no model: lowess, supsmu, kernel averages, running medians."""

from typing import Literal

import numpy as np

from rlike.numerics import running_smoothers
from rlike.numerics.lowess import lowess
from rlike.numerics.supsmu import supsmu
from rlike.runtime import Floats, builtin
from rlike.values import (
    NA_REAL,
    RError,
    Value,
    Vector,
    as_float,
    as_floats,
    double,
    r_list,
    warning,
)
from rlike_builtins.stats.interpolation import coordinates
from rlike_builtins.stats.ts_values import nan_as_na


@builtin("lowess(x, y = NULL, f = 2/3, iter = 3L, delta = NULL)")
def lowess_builtin(x: Value, y: Value, span: float, iterations: int, delta: float | None) -> Value:
    """Cleveland's robust local lines, each through the share `f` of the points.

    > round(lowess(1:5, c(2, 4, 5, 9, 10), f = 1)$y, 3)
    [1]  2.014  3.916  5.998  8.010 10.105
    """
    xs, ys = coordinates(x, y)
    if delta is None and not np.isfinite(xs).all():
        raise RError("'delta' must be finite and > 0")
    order = np.argsort(xs, kind="stable")
    return r_list({"x": xs[order], "y": lowess(xs[order], ys[order], span, iterations, delta)})


@builtin(
    'supsmu(x, y, wt = NULL, span = "cv", periodic = FALSE, bass = 0, trace = FALSE)',
    refuses="trace",
)
def supsmu_builtin(
    x: Vector, y: Floats, weights: Floats | None, span: Value, periodic: bool, bass: float
) -> Value:
    """Friedman's running lines, with a span that adapts to the data unless one is given."""
    xs, weights = as_floats(x), np.ones(y.size) if weights is None else weights
    share = 0.0 if span == "cv" else as_float(span)
    if not 0 <= share <= 1:
        raise RError("'span' must be between 0 and 1.")
    if y.size != xs.size:
        raise RError("number of observations in 'x' and 'y' must match.")
    if weights.size != y.size:
        raise RError("number of weights must match number of observations.")
    if periodic and not ((xs >= 0) & (xs <= 1)).all():
        raise RError("'x' must be between 0 and 1 for periodic smooth")
    known = np.flatnonzero(np.isfinite(xs + y + weights))
    if known.size == 0:
        raise RError("no finite observations")
    if dropped := y.size - known.size:
        warning(f"{dropped} observation{'s' * (dropped > 1)} with NAs, NaNs and/or Infs deleted")
    order = known[np.lexsort((y[known], xs[known]))]
    smooth = supsmu(xs[order], y[order], weights[order], share, periodic, bass)
    firsts = np.unique(xs[order], return_index=True)[1]
    return r_list({"x": Vector(x.kind, x.data[order[firsts]]), "y": smooth[firsts]})


@builtin(
    'ksmooth(x, y, kernel = c("box", "normal"), bandwidth = 0.5, range.x = range(x),'
    " n.points = max(100L, length(x)), x.points)"
)
def ksmooth(
    x: Floats,
    y: Floats | None,
    kernel: Literal["box", "normal"],
    bandwidth: float,
    ends: Floats,
    count: int,
    at: Floats | None,
) -> Value:
    """The Nadaraya-Watson kernel average. The kernel's quartiles are at ±`bandwidth` / 4.

    > ksmooth(1:5, c(2, 4, 5, 9, 10), bandwidth = 2, x.points = 2:4)$y
    [1] 3.666667 6.000000 8.000000
    """
    if y is None:
        raise RError("numeric y must be supplied.\nFor density estimation use density()")
    if y.size != x.size:
        raise RError("'x' and 'y' lengths differ")
    at = np.linspace(ends[0], ends[-1], count) if at is None else np.sort(at)
    order = np.argsort(x, kind="stable")
    smooth = running_smoothers.kernel_average(x[order], y[order], at, bandwidth, kernel == "normal")
    return r_list({"x": at, "y": nan_as_na(smooth)})


@builtin(
    'runmed(x, k, endrule = c("median", "keep", "constant"), algorithm = NULL,'
    ' na.action = "+Big_alternate", print.level = 0)',
    ignores="algorithm print.level",
)
def runmed(
    x: Floats,
    width: int,
    end_rule: Literal["median", "keep", "constant"],
    na_action: Literal["+Big_alternate", "-Big_alternate", "na.omit", "fail"],
) -> Value:
    """Running medians of odd width `k`.

    > c(runmed(c(1, 9, 2, 3, 20, 4, 5), 3))
    [1] 1 2 3 3 4 5 5
    """
    if width < 0:
        raise RError("'k' must be positive")
    if width % 2 == 0:
        width += 1
        warning(f"'k' must be odd!  Changing 'k' to {width}")
    if width > x.size > 0:
        width = 1 + 2 * ((x.size - 1) // 2)
        warning(f"'k' is bigger than 'n'!  Changing 'k' to {width}")
    gaps = np.isnan(x)
    if gaps.any() and na_action == "fail":
        raise RError('runmed(x, .., na.action="na.fail"): have NAs in x')
    # Huge values of alternating sign stand for the gaps, and so tend to cancel in a window.
    x[gaps] = (-1.0) ** (np.arange(gaps.sum()) + (na_action == "-Big_alternate")) * 1e300
    used = ~gaps if na_action == "na.omit" else np.ones(x.size, bool)
    if used.sum() >= width:
        x[used] = running_smoothers.running_median(x[used], width, end_rule)
    return double(np.where(np.abs(x) >= 1e300, NA_REAL, x) if gaps.any() else x, k=width)


@builtin("smoothEnds(y, k = 3)")
def smooth_ends(y: Vector, width: int) -> Value:
    """Smooth the ends of a running median by ever shorter medians and Tukey's end-point rule."""
    if width < 0 or width % 2 == 0:
        raise RError("bandwidth 'k' must be >= 1 and odd!")
    return double(running_smoothers.smooth_ends(as_floats(y), width), **y.attrs)
