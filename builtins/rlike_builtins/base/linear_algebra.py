"""Matrix products, linear systems and decompositions."""

from typing import Any

import numpy as np

from rlike.numerics.plain_algebra import eliminate, product
from rlike.runtime import Dots, builtin, call, generic, invalid, not_implemented, write
from rlike.values import (
    MISSING,
    NA_REAL,
    Array,
    Missing,
    RError,
    Value,
    Vector,
    as_float,
    as_int,
    attr,
    box,
    check_length,
    coerce,
    dimnames_of,
    double,
    field,
    fields,
    from_array,
    inherits,
    is_matrix,
    length,
    matrix,
    names_of,
    r_list,
    shaped,
    type_of,
    warning,
    with_attrs,
)

# Small systems use plain arithmetic in the reference LAPACK's order. Then the rounding noise that
# `a %*% solve(a)` prints agrees with R's, and SciPy need not load.
_FEW_UNKNOWNS = 12


def _numbers(x: Value) -> Array:
    """The elements as doubles or complex numbers, in the shape they have."""
    if type_of(x) not in ("double", "integer", "logical", "complex") or inherits(x, "factor"):
        raise RError("requires numeric/complex matrix/vector arguments")
    vector = box(x) if type_of(x) == "complex" else coerce(x, "double")
    return shaped(vector) if is_matrix(x) else vector.data


def _as_table(x: Value) -> Array:
    numbers = _numbers(call("as.matrix", x) if inherits(x, "data.frame") else x)
    return numbers if numbers.ndim == 2 else numbers[:, None]


def _labels(x: Value, axis: int) -> list[str] | None:
    if inherits(x, "data.frame"):
        x = call("as.matrix", x)
    return dimnames_of(x)[axis] if attr(x, "dimnames") is not None and is_matrix(x) else None


def _labelled(cells: Array, rows: tuple[Value, int], columns: tuple[Value, int]) -> Vector:
    """A matrix whose rows and columns are labelled, and titled, as those axes of other matrices."""
    result = matrix(cells, _labels(*rows), _labels(*columns))
    if "dimnames" not in result.attrs:
        return result
    titles = [names_of(attr(x, "dimnames")) if is_matrix(x) else None for x, _ in (rows, columns)]
    if not any(titles):
        return result
    names = [given[axis] if given else "" for given, (_, axis) in zip(titles, (rows, columns))]
    return with_attrs(result, dimnames=with_attrs(attr(result, "dimnames"), names=names))


def _conformed(a: Array, b: Array) -> tuple[Array, Array]:
    """A vector is a row or a column, whichever makes the product defined."""
    if a.ndim == 1:
        a = a[None, :] if len(a) == len(b) or (b.ndim == 1 and len(a) == 1) else a[:, None]
    if b.ndim == 1:
        b = b[:, None] if len(b) == a.shape[1] else b[None, :]
    if a.shape[1] != b.shape[0]:
        raise RError("non-conformable arguments")
    check_length(a.shape[0] * b.shape[1])
    return a, b


@builtin("`%*%`(x, y)", primitive=True)
def matrix_product(x: Value, y: Value) -> Vector:
    """The matrix product.

    > 1:3 %*% 1:3
         [,1]
    [1,]   14
    """
    a, b = _conformed(_numbers(x), _numbers(y))
    return _labelled(product(a, b), (x, 0), (y, 1))


@builtin("crossprod(x, y = NULL)")
def crossprod(x: Value, y: Value) -> Vector:
    """`t(x) %*% y`, or `t(x) %*% x`."""
    y = x if y is None else y
    a, b = _conformed(_numbers(x).T, _numbers(y))
    return _labelled(product(a, b), (x, 1), (y, 1))


@builtin("tcrossprod(x, y = NULL)")
def tcrossprod(x: Value, y: Value) -> Vector:
    """`x %*% t(y)`, or `x %*% t(x)`."""
    y = x if y is None else y
    a, b = _numbers(x), _numbers(y).T
    a, b = (a[:, None], b[None, :]) if a.ndim == b.ndim == 1 else _conformed(a, b)
    return _labelled(product(a, b), (x, 0), (y, 0))


def _square(x: Value, complaint: str) -> Array:
    table = _as_table(x)
    if table.shape[0] != table.shape[1]:
        raise RError(complaint.format(*table.shape))
    return table


def _finite(table: Array) -> Array:
    if not np.isfinite(table).all():
        raise RError("infinite or missing values in 'x'")
    if not table.size:
        raise RError("a dimension is zero")
    return table


def _lu(a: Array) -> tuple[Array, Array, int, float]:
    """LAPACK's factors and pivots, the first zero pivot, and the reciprocal condition number."""
    from scipy.linalg import get_lapack_funcs

    factor, condition = get_lapack_funcs(("getrf", "gecon"), (a,))
    lu, pivots, zero_at = factor(a)
    is_regular = not zero_at and np.isfinite(a).all()
    return (
        lu,
        pivots,
        zero_at,
        condition(lu, np.abs(a).sum(axis=0).max())[0] if is_regular else np.nan,
    )


def _solved_plainly(table: Array, right: Array, tolerance: float) -> Array | None:
    """The solution of a small real system that is far from singular; None for any other."""
    size = len(table)
    if size > _FEW_UNKNOWNS or "c" in (table.dtype.kind, right.dtype.kind):
        return None
    both = eliminate(table, np.hstack([np.eye(size), right]))
    condition = np.abs(table).sum(axis=0).max() * np.abs(both[:, :size]).sum(axis=0).max()
    return both[:, size:] if condition * max(tolerance, 1e-16) < 1e-3 else None


def _solved_by_lapack(table: Array, right: Array, tolerance: float) -> Array:
    from scipy.linalg import get_lapack_funcs

    lu, pivots, zero_at, reciprocal = _lu(table)
    if zero_at:
        raise RError(
            f"Lapack routine dgesv: system is exactly singular: U[{zero_at},{zero_at}] = 0"
        )
    if reciprocal < tolerance:
        raise RError(
            f"system is computationally singular: reciprocal condition number = {reciprocal:g}"
        )
    return get_lapack_funcs("getrs", (lu, right))(lu, pivots, right)[0] if right.size else right


@generic("solve(a, b, ...)")
def solve() -> None:
    """Solve `a %*% x = b`, or invert `a`.

    > solve(matrix(c(2, 0, 0, 4), 2), c(1, 1))
    [1] 0.50 0.25
    """


@builtin("solve.default(a, b, tol = .Machine$double.eps, ...)")
def solve_system(a: Value, b: Value | Missing, tolerance: float) -> Value:
    """Solve a square linear system by LU decomposition."""
    table = _square(a, "'a' ({} x {}) must be square")
    if not table.size:
        raise RError("'a' is 0-diml")
    right = np.eye(len(table)) if b is MISSING else _as_table(b)
    if len(right) != len(table):
        shapes = (*right.shape, *table.shape)
        raise RError("'b' ({} x {}) must be compatible with 'a' ({} x {})".format(*shapes))
    solution = _solved_plainly(table, right, tolerance)
    if solution is None:
        solution = _solved_by_lapack(table, right, tolerance)
    if b is not MISSING and not is_matrix(b):
        return with_attrs(from_array(solution[:, 0]), names=_labels(a, 1))
    return matrix(solution, _labels(a, 1), _labels(a, 0) if b is MISSING else _labels(b, 1))


@builtin('rcond(x, norm = "O", triangular = FALSE, ...)', refuses="norm triangular")
def rcond(x: Value) -> float:
    """An estimate of the reciprocal condition number, in the 1-norm."""
    *_, zero_at, reciprocal = _lu(_finite(_square(x, "'x' must be a square matrix")))
    return 0.0 if zero_at else float(reciprocal)


def _triangular(r: Value, x: Value, k: int | None, upper: bool, transposed: bool) -> Array:
    from scipy.linalg import solve_triangular

    table, right = _as_table(r), _as_table(x)
    k = table.shape[1] if k is None else k
    if not 0 < k <= min(*table.shape, len(right)):
        raise invalid("k")
    if len(zeros := np.flatnonzero(np.diag(table)[:k] == 0)):
        raise RError(f"singular matrix in 'backsolve'. First zero in diagonal [{zeros[0] + 1}]")
    solution = solve_triangular(
        table[:k, :k], right[:k], int(transposed), not upper, check_finite=False
    )
    return solution if is_matrix(x) else solution[:, 0]


@builtin("backsolve(r, x, k = NULL, upper.tri = TRUE, transpose = FALSE)")
def backsolve(r: Value, x: Value, k: int | None, upper: bool, transposed: bool) -> Array:
    """Solve an upper triangular system."""
    return _triangular(r, x, k, upper, transposed)


@builtin("forwardsolve(l, x, k = NULL, upper.tri = FALSE, transpose = FALSE)")
def forwardsolve(r: Value, x: Value, k: int | None, upper: bool, transposed: bool) -> Array:
    """Solve a lower triangular system."""
    return _triangular(r, x, k, upper, transposed)


@builtin("determinant(x, logarithm = TRUE, ...)")
def determinant(x: Value, logarithm: bool) -> Vector:
    """The modulus, or its logarithm, and the sign of a determinant."""
    if not is_matrix(x) or type_of(x) == "complex":
        raise RError("'a' must be a numeric matrix")
    sign, size = np.linalg.slogdet(_square(x, "'x' must be a square matrix"))
    modulus = double([size if logarithm else np.exp(size)], logarithm=logarithm)
    return r_list({"modulus": modulus, "sign": -1 if sign < 0 else 1}, cls="det")


@builtin("det(x, ...)")
def det(x: Value) -> float:
    """The determinant.

    > det(matrix(c(2, 1, 1, 2), 2))
    [1] 3
    """
    parts = determinant(x, False)
    return as_int(field(parts, "sign")) * as_float(field(parts, "modulus"))


@generic("chol(x, ...)")
def chol() -> None:
    """The upper triangular R with `t(R) %*% R` equal to a positive definite matrix."""


@builtin("chol.default(x, pivot = FALSE, LINPACK = FALSE, tol = -1, ...)", ignores="LINPACK")
def cholesky(x: Value, pivot: bool, tolerance: float) -> Vector:
    """The Cholesky factor, with pivoting if asked."""
    from scipy.linalg import lapack

    table = _square(x, "'a' must be a square matrix").real
    if not table.size:
        raise RError("'a' must have dims > 0")
    if pivot:
        factor, order, rank, deficient = lapack.dpstrf(table, tolerance)
        if deficient:
            warning("the matrix is either rank-deficient or indefinite")
        names = _labels(x, 1)
        columns = names and [names[place - 1] for place in order]
        return matrix(np.triu(factor), _labels(x, 0), columns, pivot=order, rank=rank)
    factor, failed_at = lapack.dpotrf(table)
    if failed_at:
        raise RError(f"the leading minor of order {failed_at} is not positive definite")
    return matrix(factor, _labels(x, 0), _labels(x, 1))


@builtin("chol2inv(x, size = NCOL(x), ...)")
def chol2inv(x: Value, size: int) -> Array:
    """The inverse of a matrix, from its Cholesky factor."""
    inverse = _triangular(x, from_array(np.eye(max(min(size, length(x)), 0))), size, True, False)
    return inverse @ inverse.T


@builtin("eigen(x, symmetric, only.values = FALSE, EISPACK = FALSE)", ignores="EISPACK")
def eigen(x: Value, symmetric: bool | None, only_values: bool) -> Vector:
    """Eigenvalues, largest first, and eigenvectors.

    > eigen(matrix(c(2, 1, 1, 2), 2))$values
    [1] 3 1
    """
    from scipy import linalg

    table = _finite(_square(x, "non-square matrix in 'eigen'"))
    if symmetric is None:
        symmetric = np.abs(table - table.conj().T).sum() <= 2.3e-14 * np.abs(table).sum()
    if symmetric:
        # The same LAPACK drivers as R, so that the signs of the vectors agree.
        values, vectors = linalg.eigh(table, driver="ev" if table.dtype.kind == "c" else "evr")
        order = np.arange(len(values))[::-1]
    else:
        values, vectors = np.linalg.eig(table)
        order = np.argsort(-np.abs(values), kind="stable")
    parts = {"values": values[order], "vectors": None if only_values else vectors[:, order]}
    return r_list(parts, cls=None if only_values else "eigen")


@builtin("print.eigen(x, ...)", visible=False)
def print_eigen(x: Value, options: Dots) -> Value:
    """Print an eigendecomposition."""
    write("eigen() decomposition\n")
    call("print", with_attrs(x, cls=None), options)
    return x


@builtin("svd(x, nu = NULL, nv = NULL, ...)")
def svd(x: Value, left_count: int | None, right_count: int | None) -> Vector:
    """The singular value decomposition `u %*% diag(d) %*% t(v)`."""
    table = _finite(_as_table(x))
    counts = [min(table.shape) if count is None else count for count in (left_count, right_count)]
    u, d, vh = np.linalg.svd(table, full_matrices=max(counts) > min(table.shape))
    sides = {"u": u[:, : counts[0]], "v": vh.conj().T[:, : counts[1]]}
    return r_list({"d": d, **{name: side for name, side in sides.items() if side.size}})


@builtin('norm(x, type = c("O", "I", "F", "M", "2"))')
def norm(x: Value, kind: str) -> float:
    """A matrix norm: "O" (columns), "I" (rows), "F" (Frobenius), "M" (largest) or "2"."""
    orders: dict[str, Any] = {"O": 1, "1": 1, "I": np.inf, "F": "fro", "E": "fro", "2": 2, "M": 0}
    if kind[:1].upper() not in orders:
        raise RError(f"argument type[1]='{kind}' must be one of 'M','1','O','I','F','E' or '2'")
    if kind != "2" and not is_matrix(x):
        raise RError("'A' must be a numeric matrix")
    table, order = _as_table(x), orders[kind[:1].upper()]
    if not table.size or np.isnan(table).any():
        return NA_REAL if table.size else 0.0
    return float(np.linalg.norm(table, order) if order else np.abs(table).max())


@builtin("kappa(z, exact = FALSE, ...)")
def kappa(z: Value, exact: bool) -> float:
    """The condition number: the ratio of the largest singular value to the smallest."""
    if not exact:
        raise not_implemented("the estimate that exact = FALSE gives")
    values = np.linalg.svd(_finite(_as_table(z)), compute_uv=False)
    return float(values[0] / values[values > 0].min(initial=np.inf))


@builtin("La.svd(x, nu = NULL, nv = NULL)")
def svd_transposed(x: Value, left_count: int | None, right_count: int | None) -> Vector:
    """As `svd`, with `vt`, the conjugate transpose of `v`."""
    parts = fields(svd(x, left_count, right_count))
    if "v" in parts:
        parts["vt"] = call("t", call("Conj", parts.pop("v")))
    return r_list(parts)
