"""Linear and cubic interpolation."""

from typing import Literal

import numpy as np

from rlike.numerics.splines import CubicSpline, interpolate, interpolating_spline
from rlike.runtime import Context, Floats, Ints, as_function, builtin, call
from rlike.values import (
    MISSING,
    NA_REAL,
    Closure,
    RError,
    Value,
    Vector,
    as_float,
    as_floats,
    box,
    double,
    is_list,
    r_list,
    recycle,
    warning,
)
from rlike_builtins.stats.bound_functions import bound_function, state_of
from rlike_builtins.stats.model_tools import floats_of

SplineMethod = Literal["fmm", "periodic", "natural", "monoH.FC", "hyman"]
_APPROX = 'method = "linear", yleft, yright, rule = 1, f = 0, ties = mean, na.rm = TRUE'


def coordinates(x: Value, y: Value) -> tuple[Floats, Floats]:
    """The points that `x` and `y` describe, in any of the forms that `plot` takes."""
    points = call("xy.coords", x, y)
    return floats_of(points, "x"), floats_of(points, "y")


def _distinct_points(
    ctx: Context, x: Value, y: Value, ties: Value, na_rm: bool
) -> tuple[Floats, Floats]:
    """The known points in order, with those that share an abscissa merged by `ties`."""
    xs, ys = coordinates(x, y)
    if np.isnan(xs).any() and not na_rm:
        raise RError("approx(x,y, .., na.rm=FALSE): NA values in x are not allowed")
    known = ~(np.isnan(xs) | (np.isnan(ys) & na_rm))
    order = np.argsort(xs[known], kind="stable")
    xs, ys = xs[known][order], ys[known][order]
    distinct, starts = np.unique(xs, return_index=True)
    if ties == "ordered" or distinct.size == xs.size:
        return xs, ys
    if ctx.missing("ties"):
        warning("collapsing to unique 'x' values")
    merge = as_function(box(ties).data[1] if is_list(ties) else ties)
    return distinct, np.array([as_float(call(merge, part)) for part in np.split(ys, starts[1:])])


@builtin(".approxfun(v, x, y, method, yleft, yright, f)")
def interpolated(
    at: Floats, x: Floats, y: Floats, method: str, left: float, right: float, share: float
) -> Floats:
    """The work behind `approxfun`, `stepfun` and `ecdf`."""
    inside = interpolate(x, y, at, share if method == "constant" else None)
    return np.where(at < x[0], left, np.where(at > x[-1], right, inside))


@builtin(f"approxfun(x, y = NULL, {_APPROX})")
def approxfun(
    ctx: Context,
    x: Value,
    y: Value,
    method: Literal["linear", "constant"],
    left: float | None,
    right: float | None,
    rule: Ints,
    share: float,
    ties: Value,
    na_rm: bool,
) -> Closure:
    """A function that interpolates the points; outside them NA, or the end value if `rule = 2`.

    > approxfun(1:3, c(2, 4, 10))(2.5)
    [1] 7
    """
    xs, ys = _distinct_points(ctx, x, y, ties, na_rm)
    if method == "linear" and xs.size < 2:
        raise RError("need at least two non-NA values to interpolate")
    if xs.size == 0:
        raise RError("zero non-NA points")
    beyond = np.where(recycle(rule, 2) == 1, NA_REAL, ys[[0, -1]])
    ends = {
        "yleft": beyond[0] if left is None else left,
        "yright": beyond[1] if right is None else right,
    }
    return bound_function(".approxfun", {"v": MISSING}, x=xs, y=ys, method=method, **ends, f=share)


@builtin("approx(x, y = NULL, xout, " + _APPROX.replace("yleft", "n = 50, yleft") + ")")
def approx(
    ctx: Context,
    x: Value,
    y: Value,
    at: Vector | None,
    method: Literal["linear", "constant"],
    count: int,
    left: float | None,
    right: float | None,
    rule: Ints,
    share: float,
    ties: Value,
    na_rm: bool,
) -> Value:
    """Linear or constant interpolation at `xout`, or at `n` evenly spaced points.

    > approx(1:3, c(2, 4, 10), xout = c(1.5, 2.5))$y
    [1] 3 7
    """
    function = approxfun(ctx, x, y, method, left, right, rule, share, ties, na_rm)
    if at is None:
        if count <= 0:
            raise RError("'approx' requires n >= 1")
        xs = as_floats(state_of(function, "x"))
        at = double(np.linspace(xs[0], xs[-1], count))
    return r_list({"x": at, "y": call(function, as_floats(at))})


@builtin(".splinefun(x, deriv, knots, values, slopes, outside)")
def spline_values(
    at: Floats, derivative: int, knots: Floats, values: Floats, slopes: Floats, outside: str
) -> Floats:
    """The work behind `splinefun`."""
    if not 0 <= derivative <= 3:
        raise RError("'deriv' must be between 0 and 3")
    return CubicSpline(knots, values, slopes, outside)(at, derivative)


def _spline_through(ctx: Context, x: Value, y: Value, method: str, ties: Value) -> CubicSpline:
    xs, ys = _distinct_points(ctx, x, y, ties, True)
    if xs.size == 0:
        raise RError("zero non-NA points")
    if method == "periodic" and ys[0] != ys[-1]:
        warning("spline: first and last y values differ - using y[1] for both")
        ys = np.r_[ys[:-1], ys[0]]
    return interpolating_spline(xs, ys, method)


@builtin('splinefun(x, y = NULL, method = "fmm", ties = mean)')
def splinefun(ctx: Context, x: Value, y: Value, method: SplineMethod, ties: Value) -> Value:
    """A function that gives the cubic spline through the points, or a derivative of it.

    > splinefun(1:4, c(1, 4, 9, 16))(2.5)
    [1] 6.25
    """
    curve = _spline_through(ctx, x, y, method, ties)
    return bound_function(".splinefun", {"x": MISSING, "deriv": 0}, **vars(curve))


@builtin(
    'spline(x, y = NULL, n = NULL, method = "fmm", xmin = NULL, xmax = NULL, xout, ties = mean)'
)
def spline(
    ctx: Context,
    x: Value,
    y: Value,
    count: int | None,
    method: SplineMethod,
    low: float | None,
    high: float | None,
    at: Floats | None,
    ties: Value,
) -> Value:
    """The cubic spline through the points, at `xout` or at `n` evenly spaced places.

    > spline(1:4, c(1, 4, 9, 16), n = 7)$y
    [1]  1.00  2.25  4.00  6.25  9.00 12.25 16.00
    """
    curve = _spline_through(ctx, x, y, method, ties)
    if at is None:
        count = 3 * curve.knots.size if count is None else count
        if count <= 0:
            raise RError("'spline' requires n >= 1")
        ends = curve.knots[0] if low is None else low, curve.knots[-1] if high is None else high
        at = np.linspace(*ends, count)
    return r_list({"x": at, "y": curve(at)})
