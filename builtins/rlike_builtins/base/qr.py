"""The QR decomposition and the least-squares problems it solves."""

from collections.abc import Callable

import numpy as np

from rlike.numerics.least_squares import QR, householder_qr
from rlike.runtime import Floats, builtin, call
from rlike.values import (
    MISSING,
    NA_REAL,
    Missing,
    RError,
    Value,
    Vector,
    as_floats,
    as_int,
    as_ints,
    as_matrix,
    attrs_of,
    dimnames_of,
    double,
    field,
    inherits,
    integer,
    is_list,
    is_matrix,
    matrix,
    r_list,
    replace_attrs,
    subset,
    true_na_mask,
)


@builtin(
    "qr(x, tol = 1e-07, LAPACK = FALSE, ...)", dispatch=True, refuses="LAPACK", aliases="qr.default"
)
def qr(x: Value, tolerance: float) -> Vector:
    """The QR decomposition of a matrix, and its rank.

    > qr(cbind(1:3, 2 * (1:3)))$rank
    [1] 1
    """
    x = call("as.matrix", x)
    if not np.isfinite(as_floats(x)).all():
        raise RError("NA/NaN/Inf in foreign function call (arg 1)")
    parts = householder_qr(as_matrix(x).copy(), tolerance)
    rows, columns = dimnames_of(x)
    factors = matrix(parts.qr, rows, columns and [columns[place] for place in parts.pivot])
    found = {"qr": factors, "rank": parts.rank, "qraux": parts.qraux, "pivot": parts.pivot + 1}
    return r_list(found, cls="qr")


@builtin("is.qr(x)")
def is_qr(x: Value) -> bool:
    """Whether x is a QR decomposition."""
    return is_list(x) and inherits(x, "qr")


def _parts(x: Value) -> QR:
    if not is_qr(x):
        raise RError("first argument must be a QR decomposition")
    factors, auxiliary = as_matrix(field(x, "qr")), as_floats(field(x, "qraux"))
    return QR(factors, auxiliary, as_ints(field(x, "pivot")) - 1, as_int(field(x, "rank")))


def _by_column(parts: QR, y: Value, solve: Callable[[QR, Floats], Floats]) -> Floats:
    table = as_matrix(y)
    if len(table) != len(parts.qr) or not table.size:
        raise RError("'qr' and 'y' must have the same number of rows")
    return np.column_stack([solve(parts, column) for column in table.T])


def _declare(name: str, what: str, solve: Callable[[QR, Floats], Floats]) -> None:
    def like_y(decomposition: Value, y: Value) -> Value:
        return replace_attrs(double(_by_column(_parts(decomposition), y, solve)), attrs_of(y))

    like_y.__doc__ = f"{what}, from a QR decomposition."
    builtin(f"{name}(qr, y)")(like_y)


PROVIDES = "qr.qy qr.qty qr.resid qr.fitted"
_declare("qr.qy", "`Q %*% y`", QR.qy)
_declare("qr.qty", "`t(Q) %*% y`", QR.qty)
_declare("qr.resid", "The least-squares residuals of y", QR.residuals)
_declare("qr.fitted", "The least-squares fit of y", QR.fitted)


@builtin("qr.coef(qr, y)")
def qr_coef(decomposition: Value, y: Value) -> Vector:
    """Least-squares coefficients, from a QR decomposition."""
    parts = _parts(decomposition)
    table = _by_column(parts, y, QR.coefficients)
    table[parts.pivot[parts.rank :]] = NA_REAL
    pivoted = dimnames_of(field(decomposition, "qr"))[1]
    names = pivoted and [pivoted[place] for place in np.argsort(parts.pivot)]
    return matrix(table, names, dimnames_of(y)[1]) if is_matrix(y) else double(table, names=names)


@builtin("qr.solve(a, b, tol = 1e-07)", aliases="solve.qr")
def qr_solve(a: Value, b: Value | Missing, tolerance: float) -> Vector:
    """Solve a linear system, by least squares if it has more rows than columns."""
    decomposition = a if is_qr(a) else qr(a, tolerance)
    parts = _parts(decomposition)
    if parts.rank != min(parts.qr.shape):
        raise RError("singular matrix 'a' in solve")
    if b is MISSING and len(set(parts.qr.shape)) > 1:
        raise RError("only square matrices can be inverted")
    solution = qr_coef(decomposition, matrix(np.eye(len(parts.qr))) if b is MISSING else b)
    return Vector("double", np.where(true_na_mask(solution.data), 0, solution.data), solution.attrs)


@builtin("qr.Q(qr, complete = FALSE)")
def qr_q(decomposition: Value, complete: bool) -> Floats:
    """The orthogonal factor of a QR decomposition."""
    parts = _parts(decomposition)
    columns = len(parts.qr) if complete else min(parts.qr.shape)
    return _by_column(parts, matrix(np.eye(len(parts.qr), columns)), QR.qy)


@builtin("qr.R(qr, complete = FALSE)")
def qr_r(decomposition: Value, complete: bool) -> Vector:
    """The triangular factor of a QR decomposition."""
    factors = _parts(decomposition).qr
    count = len(factors) if complete else min(factors.shape)
    rows, columns = dimnames_of(field(decomposition, "qr"))
    return matrix(np.triu(factors[:count]), rows and rows[:count], columns)


@builtin("qr.X(qr)")
def qr_x(decomposition: Value) -> Value:
    """The matrix that was decomposed."""
    product = call("%*%", qr_q(decomposition, False), qr_r(decomposition, False))
    return subset(product, [MISSING, integer(np.argsort(_parts(decomposition).pivot) + 1)], False)
