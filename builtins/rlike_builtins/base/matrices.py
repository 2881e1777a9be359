"""Making and reshaping matrices and arrays."""

import math
from collections.abc import Sequence

import numpy as np

from rlike.runtime import Context, Dots, Ints, builtin, call, invalid
from rlike.values import (
    MAX_INT,
    MISSING,
    Array,
    Missing,
    RError,
    Value,
    Vector,
    as_float,
    as_int,
    as_ints,
    attr,
    box,
    character,
    check_length,
    coerce,
    dim_of,
    dimnames_of,
    drop_attrs,
    drop_extents,
    inherits,
    integer,
    is_list,
    is_matrix,
    is_vector,
    length,
    match,
    na_vector,
    names_attr,
    names_of,
    r_list,
    recycle,
    replace_attrs,
    set_attr,
    shaped,
    take,
    type_of,
    warning,
    with_attrs,
    zero_vector,
)
from rlike_builtins.base.attributes import extents


def _elements(data: Value) -> Vector:
    if attr(data, "class") is not None and not inherits(data, "ts"):
        data = call("as.vector", data)
    if not is_vector(data):
        raise RError(f"'data' must be of a vector type, was '{type_of(data)}'")
    return box(data)


def _filled(source: Vector, count: int) -> Array:
    check_length(count)
    return recycle(source.data, count) if len(source.data) else na_vector(source.kind, count).data


def _matrix_extent(value: Value, name: str) -> int | None:
    if value is MISSING:
        return None
    if type_of(value) not in ("double", "integer", "logical"):
        raise RError("non-numeric matrix extent")
    if not as_float(value) <= MAX_INT:
        raise RError(f"invalid '{name}' value (too large or NA)")
    if as_float(value) < 0:
        raise RError(f"invalid '{name}' value (< 0)")
    return as_int(value)


def _warn_of_misfit(size: int, rows: int, columns: int) -> None:
    if size <= 1 or rows * columns == size:
        return
    if not rows * columns:
        warning("non-empty data for zero-extent matrix")
    if rows * columns % size:
        for count, noun in ((rows, "rows"), (columns, "columns")):
            if count and max(size, count) % min(size, count):
                text = "is not a sub-multiple or multiple of the number of"
                warning(f"data length [{size}] {text} {noun} [{count}]")
                return
        warning(f"data length differs from size of matrix: [{size} != {rows} x {columns}]")


@builtin("matrix(data = NA, nrow, ncol, byrow = FALSE, dimnames = NULL)")
def make_matrix(
    data: Value, nrow: Value | Missing, ncol: Value | Missing, by_row: bool, dimnames: Value
) -> Value:
    """A matrix filled column by column, or row by row.

    > matrix(1:6, nrow = 2)
         [,1] [,2] [,3]
    [1,]    1    3    5
    [2,]    2    4    6
    """
    source = _elements(data)
    size = len(source.data)
    rows, columns = _matrix_extent(nrow, "nrow"), _matrix_extent(ncol, "ncol")
    if size and (rows, columns) in ((0, None), (None, 0)):
        raise RError(f"n{'r' if rows == 0 else 'c'} = 0 for non-null data")
    if rows is None:
        rows = size if columns is None else -(-size // max(columns, 1))
    if columns is None:
        columns = 1 if nrow is MISSING else -(-size // max(rows, 1))
    _warn_of_misfit(size, rows, columns)
    cells = _filled(source, rows * columns)
    if by_row:
        cells = cells.reshape(rows, columns).ravel(order="F")
    result = Vector(source.kind, cells, {"dim": integer([rows, columns])})
    return set_attr(result, "dimnames", dimnames) if length(dimnames) else result


@builtin("array(data = NA, dim = length(data), dimnames = NULL)")
def make_array(data: Value, dim: Ints, dimnames: Value) -> Value:
    """An array of any number of dimensions, filled with the first subscript running fastest.

    > dim(array(0, c(2, 3, 4)))
    [1] 2 3 4
    """
    if not len(dim):
        raise RError("'dims' cannot be of length 0")
    if dim.min() < 0:
        raise RError("negative length vectors are not allowed")
    source = _elements(data)
    result = Vector(source.kind, _filled(source, math.prod(dim.tolist())), {"dim": integer(dim)})
    return set_attr(result, "dimnames", dimnames) if length(dimnames) else result


@builtin("as.matrix(x, ...)", dispatch=True, aliases="as.matrix.default")
def to_matrix(x: Value) -> Value:
    """A matrix as it is; a vector as one column."""
    if is_matrix(x):
        return x
    names = names_attr(x)
    return make_array(x, np.array([length(x), 1]), None if names is None else r_list([names, None]))


@builtin("as.array(x, ...)", dispatch=True)
def to_array(x: Value) -> Value:
    """An array as it is; a vector as an array of one dimension."""
    if attr(x, "dim") is not None:
        return x
    names = attr(x, "names")
    return with_attrs(x, names=None, dim=length(x), dimnames=names and r_list([names]))


def _as_column(x: Value) -> Value:
    """Unlike `as.matrix`, this keeps the title of a table's one dimension."""
    names, titles = names_attr(x), names_of(attr(x, "dimnames"))
    labels = None if names is None else r_list([names, None], names=titles and [titles[0], ""])
    return with_attrs(x, dim=[length(x), 1], dimnames=labels)


def _permuted(x: Vector, axes: Sequence[int]) -> Vector:
    array, dimnames = shaped(x).transpose(axes), attr(x, "dimnames")
    labels = None if dimnames is None else take(box(dimnames), np.array(axes))
    flat = Vector(x.kind, array.ravel(order="F"))
    return with_attrs(flat, dim=integer(array.shape), dimnames=labels)


@builtin("t(x)", dispatch=True, aliases="t.default")
def transpose(x: Value) -> Value:
    """The transpose. A vector becomes a row.

    > t(1:2)
         [,1] [,2]
    [1,]    1    2
    """
    if not is_vector(x) or length(attr(x, "dim")) > 2:
        raise RError("argument is not a matrix")
    plain = x if is_matrix(x) else _as_column(x)
    result = _permuted(box(plain), (1, 0))
    others = drop_attrs(x, "names", "dim", "dimnames")
    return replace_attrs(result, {**result.attrs, **others})


@builtin("aperm(a, perm = NULL, ...)", dispatch=True, aliases="aperm.default")
def aperm(a: Value, perm: Value) -> Value:
    """Reorder the dimensions of an array."""
    rank = length(attr(a, "dim"))
    if rank == 0:
        raise RError("invalid first argument, must be an array")
    axes = list(range(rank))[::-1] if perm is None else axes_of(a, perm)
    if sorted(axes) != list(range(rank)):
        raise invalid("perm")
    return with_attrs(_permuted(box(a), axes), cls="table" if inherits(a, "table") else None)


def axes_of(a: Value, margin: Value) -> list[int]:
    """Dimensions given by number or by name, counted from 0."""
    if type_of(margin) == "character":
        return match(margin, attr(attr(a, "dimnames"), "names")).tolist()
    return (as_ints(margin) - 1).tolist()


@builtin("drop(x)")
def drop(x: Value) -> Value:
    """Remove the dimensions of extent one."""
    return drop_extents(x) if isinstance(x, Vector) else x


@builtin("diag(x = 1, nrow, ncol, names = TRUE)")
def diag(
    ctx: Context, x: Value, nrow: Value | Missing, ncol: Value | Missing, names: bool
) -> Value:
    """The diagonal of a matrix; a diagonal matrix from a vector; an identity matrix from a size.

    > diag(2)
         [,1] [,2]
    [1,]    1    0
    [2,]    0    1
    """
    if is_matrix(x):
        return _diagonal_of(box(x), names)
    if inherits(x, "data.frame") or length(attr(x, "dim")) > 2:
        raise RError("'x' is an array, but not one-dimensional.")
    if length(x) == 1 and nrow is MISSING and ncol is MISSING and not ctx.missing("x"):
        x, nrow = 1.0, x
    source = (
        box(x) if type_of(x) in ("integer", "logical", "complex", "raw") else coerce(x, "double")
    )
    rows = _matrix_extent(nrow, "nrow")
    rows = len(source.data) if rows is None else rows
    columns = _matrix_extent(ncol, "ncol")
    columns = rows if columns is None else columns
    cells, size = zero_vector(source.kind, rows * columns).data, min(rows, columns)
    cells[np.arange(size) * (rows + 1)] = _filled(source, size)
    return with_attrs(Vector(source.kind, cells), dim=[rows, columns])


def _diagonal_of(x: Vector, use_names: bool) -> Vector:
    result = Vector(x.kind, np.diagonal(shaped(x)).copy())
    rows, columns = ((side or [])[: len(result.data)] for side in dimnames_of(x))
    return with_attrs(
        result, names=character(rows) if use_names and rows == columns != [] else None
    )


@builtin("`diag<-`(x, value)")
def set_diag(x: Value, value: Value) -> Value:
    """Replace the diagonal of a matrix: `diag(x) <- value`."""
    shape = extents(x)
    if len(shape) != 2:
        raise RError("only matrix diagonals can be replaced")
    if length(value) not in (1, min(shape)):
        raise RError("replacement diagonal has wrong length")
    places = np.arange(1, min(shape) + 1)
    return call("[<-", x, np.column_stack([places, places]), value=value)


def _grid(x: Value) -> Array:
    shape = extents(x)
    if len(shape) != 2:
        raise RError("a matrix-like object is required as argument to 'row'/'col'")
    return np.indices(shape) + 1


@builtin("row(x, as.factor = FALSE)", refuses="as.factor")
def row(x: Value) -> Array:
    """A matrix of the same shape, holding each cell's row number."""
    return _grid(x)[0]


@builtin("col(x, as.factor = FALSE)", refuses="as.factor")
def col(x: Value) -> Array:
    """A matrix of the same shape, holding each cell's column number."""
    return _grid(x)[1]


@builtin("lower.tri(x, diag = FALSE)")
def lower_tri(x: Value, with_diagonal: bool) -> Array:
    """TRUE for the cells below the diagonal."""
    rows, columns = _grid(x if len(extents(x)) == 2 else to_matrix(x))
    return rows + with_diagonal > columns


@builtin("upper.tri(x, diag = FALSE)")
def upper_tri(x: Value, with_diagonal: bool) -> Array:
    """TRUE for the cells above the diagonal."""
    return ~lower_tri(x, not with_diagonal)


@builtin("isSymmetric(object, tol = 100 * .Machine$double.eps, ...)", aliases="isSymmetric.matrix")
def is_symmetric(x: Value, tolerance: float, options: Dots) -> bool:
    """Whether a matrix equals its transpose, names included."""
    if not is_matrix(x) or len(set(extents(x))) != 1:
        return False
    mirror = call("Conj", transpose(x)) if type_of(x) == "complex" else transpose(x)
    return call("all.equal", x, mirror, options, tolerance=tolerance) is True


@builtin("mat.or.vec(nr, nc)")
def zeros(rows: int, columns: int) -> Value:
    """A matrix of zeros, or a vector if there is one column."""
    return call("numeric", rows) if columns == 1 else make_matrix(0.0, rows, columns, False, None)


@builtin("slice.index(x, MARGIN)")
def slice_index(x: Value, margin: Value) -> Array:
    """An array of the same shape, holding each cell's subscript along one dimension."""
    shape, axes = extents(x) or [length(x)], axes_of(x, margin)
    if not axes or not all(0 <= axis < len(shape) for axis in axes):
        raise RError("incorrect value for 'MARGIN'")
    strides = np.cumprod([1, *(shape[axis] for axis in axes[:-1])])
    return np.tensordot(strides, np.indices(shape)[axes], 1) + 1


@builtin('provideDimnames(x, sep = "", base = list(LETTERS), unique = TRUE)')
def provide_dimnames(x: Vector, sep: str, bases: Vector, unique: bool) -> Value:
    """Give labels to the dimensions that have none, from each of `base` in turn."""
    if not is_list(bases) or not len(bases.data):
        raise invalid("base")
    sides: list[Value] = []
    for axis, (extent, labels) in enumerate(zip(dim_of(x) or (), dimnames_of(x))):
        made = call("rep_len", bases.data[axis % len(bases.data)], extent)
        made = call("make.unique", made, sep=sep) if unique else made
        sides.append(character(labels) if labels else made)
    return set_attr(x, "dimnames", r_list(sides, names=attr(attr(x, "dimnames"), "names")))
