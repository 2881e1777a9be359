"""Bases of B-splines and of natural cubic splines."""

from typing import Any

import numpy as np

from rlike.numerics.least_squares import householder_qr
from rlike.numerics.splines import bspline_basis
from rlike.runtime import Floats, builtin, call, evaluate, session
from rlike.syntax import parse_one
from rlike.values import (
    NA_REAL,
    RError,
    Value,
    Vector,
    as_floats,
    box,
    class_of,
    double,
    make_call,
    matrix,
    names_of,
    warning,
)

_ENDS = "intercept = FALSE, Boundary.knots = range(x, na.rm = TRUE)"


def _inner_knots(x: Floats, given: Vector | None, count: int, ends: Floats) -> Vector:
    """The knots that were given, else `count` of them at evenly spaced quantiles."""
    if given is not None or count <= 0:
        return given or double([])
    shares = np.linspace(0, 1, count + 2)[1:-1]
    return box(call("quantile", x[(x >= ends[0]) & (x <= ends[1])], shares))


def _all_knots(inner: Vector, ends: Floats, order: int) -> Floats:
    if ends.size != 2 or not -np.inf < ends[0] < ends[1] < np.inf:
        raise RError("'Boundary.knots' must be two different finite numbers")
    return np.sort(np.r_[np.repeat(ends, order), as_floats(inner)])


def _as_basis(kind: str, columns: Floats, x: Vector, degree: int, **settings: Any) -> Value:
    names = [str(i + 1) for i in range(columns.shape[1])]
    attrs = {name.replace("_", "."): setting for name, setting in settings.items()}
    values = np.where(np.isnan(as_floats(x))[:, None], NA_REAL, columns)
    return matrix(values, names_of(x), names, degree=degree, **attrs, cls=[kind, "basis", "matrix"])


@builtin(f"bs(x, df = NULL, knots = NULL, degree = 3, {_ENDS})")
def b_splines(
    x: Vector, df: int | None, knots: Vector | None, degree: int, intercept: bool, ends: Floats
) -> Value:
    """Piecewise polynomials with `df` columns, or with breaks at `knots`.

    > splines::bs(1:5, degree = 1, knots = 3)[, 1]
    [1] 0.0 0.5 1.0 0.5 0.0
    """
    if degree < 1:
        raise RError("'degree' must be integer >= 1")
    points, ends = as_floats(x), np.sort(ends)
    inner = _inner_knots(points, knots, (df or 0) - degree - intercept, ends)
    columns = bspline_basis(_all_knots(inner, ends, degree + 1), points, degree + 1)
    if ((points < ends[0]) | (points > ends[1])).any():
        warning("some 'x' values beyond boundary knots may cause ill-conditioned bases")
    settings = {"knots": inner, "Boundary_knots": ends, "intercept": intercept}
    return _as_basis("bs", columns[:, 1 - intercept :], x, degree, **settings)


@builtin(f"ns(x, df = NULL, knots = NULL, {_ENDS})")
def natural_splines(
    x: Vector, df: int | None, knots: Vector | None, intercept: bool, ends: Floats
) -> Value:
    """Cubic splines that go on as straight lines beyond the boundary knots."""
    points, ends = as_floats(x), np.sort(ends)
    inner = _inner_knots(points, knots, (df or 0) - 1 - intercept, ends)
    every = _all_knots(inner, ends, 4)
    inside = points.clip(*ends)
    columns = bspline_basis(every, inside)
    columns += (points - inside)[:, None] * bspline_basis(every, inside, 4, 1)
    # Keep the combinations whose second derivative is zero at both ends.
    bends = householder_qr(bspline_basis(every, ends, 4, 2)[:, 1 - intercept :].T)
    columns = bends.qty(columns[:, 1 - intercept :].T).T[:, 2:]
    return _as_basis("ns", columns, x, 3, knots=inner, Boundary_knots=ends, intercept=intercept)


@builtin("predict.basis(object, newx = NULL, ...)")
def predict_basis(basis: Value, points: Value) -> Value:
    """The same splines at new points."""
    if points is None:
        return basis
    made_by = make_call(parse_one(f"splines::{class_of(basis)[0]}"), points)
    return evaluate(call("makepredictcall", basis, made_by), session().global_env)
