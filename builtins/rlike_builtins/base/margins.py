"""Computing over the rows, columns and other margins of arrays."""

import itertools
import math
from collections.abc import Iterator, Sequence
from typing import Literal

import numpy as np

from rlike.runtime import (
    Context,
    Dots,
    Floats,
    Ints,
    LazyDots,
    as_function,
    builtin,
    call,
    session,
)
from rlike.values import (
    MISSING,
    NA_INT,
    NO_ATTRS,
    Array,
    Function,
    Promise,
    RError,
    Symbol,
    Value,
    Vector,
    as_float,
    as_floats,
    as_ints,
    as_matrix,
    attr,
    attrs_of,
    box,
    coerce,
    combine,
    dim_of,
    dimnames_of,
    double,
    from_array,
    identical,
    inherits,
    integer,
    is_atomic,
    length,
    make_call,
    names_attr,
    names_of,
    positions,
    r_list,
    replace_attrs,
    set_attr,
    shaped,
    take,
    type_of,
    unbox,
    with_attrs,
    zero_vector,
)
from rlike_builtins.base.applying import applier
from rlike_builtins.base.binding import shaped_like
from rlike_builtins.base.matrices import aperm, axes_of, make_array, to_array
from rlike_builtins.base.summaries import accurate_sum

PROVIDES = "rowSums colSums rowMeans colMeans"
# The name that R gives a slice, and so the name that a test of each column prints.
_SLICE = make_call("[", Symbol("newX"), MISSING, Symbol("i"))


def _as_array(x: Value) -> Value:
    return call("as.matrix", x) if inherits(x, "data.frame", "zoo") else x


def _sides(x: Value, axes: Sequence[int]) -> Value:
    dimnames = attr(x, "dimnames")
    return None if dimnames is None else take(box(dimnames), np.array(axes, np.int64))


def _over_axes(flat: Value, x: Value, axes: Sequence[int]) -> Value:
    """One value for each cell of those dimensions of x, shaped and labelled like them."""
    sides = _sides(x, axes)
    if len(axes) == 1:
        return with_attrs(flat, names=None if sides is None else box(sides).data[0])
    return make_array(flat, np.array(dim_of(x))[list(axes)], sides)


def _slices(x: Vector, axes: list[int]) -> Iterator[Value]:
    dim = dim_of(x) or ()
    others = [axis for axis in range(len(dim)) if axis not in axes]
    shape = [math.prod(dim[axis] for axis in part) for part in (others, axes)]
    table = shaped(x).transpose(others + axes).reshape(shape, order="F")
    attrs = (
        attrs_of(_over_axes(Vector(x.kind, table[:, 0]), x, others)) if others and shape[1] else {}
    )
    return (unbox(Vector(x.kind, column.copy(), attrs or NO_ATTRS)) for column in table.T)


def _title_within(x: Value, axes: list[int], count: int) -> str | None:
    """The name of the one dimension that slices run along, if results are of its length."""
    others = [axis for axis in range(length(attr(x, "dim"))) if axis not in axes]
    titles = names_of(attr(x, "dimnames"))
    if titles is None or len(others) != 1 or len(dimnames_of(x)[others[0]] or ()) != count:
        return None
    return titles[others[0]]


@builtin("apply(X, MARGIN, FUN, ..., simplify = TRUE)")
def apply(
    ctx: Context, x: Value, margin: Value, fun: Function, extra: LazyDots, simplify: bool
) -> Value:
    """Apply a function to each row (MARGIN = 1) or column (2) of a matrix, or slice of an array.

    > apply(matrix(1:6, 2), 1, sum)
    [1]  9 12
    """
    x = _as_array(x)
    dim, axes = dim_of(x), axes_of(x, margin)
    if dim is None:
        raise RError("dim(X) must have a positive length")
    if type_of(margin) in ("integer", "double") and axes and max(axes) < -1:
        axes = positions(integer(dim), margin).tolist()
    if not axes or len(set(axes)) < len(axes) or not all(0 <= axis < len(dim) for axis in axes):
        raise RError("'MARGIN' does not match dim(X)")
    results = list(map(applier(fun, extra, ctx.env, _SLICE), _slices(box(x), axes)))
    sizes = {length(result) for result in results}
    if not simplify or len(sizes) > 1 or not all(r is None or is_atomic(r) for r in results):
        return _over_axes(r_list(results), x, axes)
    flat = call("as.vector", call("unlist", r_list(results), use_names=False))
    if sizes <= {0}:
        return flat if results else zero_vector(box(x).kind)
    if sizes == {1}:
        return _over_axes(flat, x, axes)
    rows = names_attr(results[0])
    if not all(identical(names_attr(result), rows) for result in results):
        rows = None
    first = r_list([rows], names=None if rows is None else _title_within(x, axes, length(rows)))
    sides = combine([first, _sides(x, axes) or zero_vector("list", len(axes))])
    return make_array(flat, np.array([sizes.pop(), *(dim[axis] for axis in axes)]), sides)


def _declare_totals(name: str) -> None:
    def totals(x: Value, na_rm: bool, dims: int) -> Value:
        x = _as_array(x)
        dim = dim_of(x) or ()
        if len(dim) < 2:
            raise RError("'x' must be an array of at least two dimensions")
        if type_of(x) not in ("double", "integer", "logical", "complex"):
            raise RError("'x' must be numeric")
        if not 1 <= dims < len(dim):
            raise RError("invalid 'dims'")
        data = box(x).data if type_of(x) == "complex" else as_floats(x)
        table = data.reshape((math.prod(dim[:dims]), math.prod(dim[dims:])), order="F")
        by_row = name.startswith("row")
        result = _reduced(table if by_row else table.T, na_rm, name.endswith("Means"))
        return _over_axes(from_array(result), x, range(dims) if by_row else range(dims, len(dim)))

    totals.__doc__ = f"The {name[3:-1].lower()} of each {'row' if 'row' in name else 'column'}."
    builtin(f"{name}(x, na.rm = FALSE, dims = 1L)")(totals)


def _reduced(rows: Array, na_rm: bool, average: bool) -> Array:
    counted = ~np.isnan(rows) if na_rm else np.ones(rows.shape, bool)
    sums = accurate_sum(np.where(counted, rows, 0))
    return (sums / counted.sum(axis=1) if average else sums).astype(rows.dtype)


for _name in PROVIDES.split():
    _declare_totals(_name)


@builtin('sweep(x, MARGIN, STATS, FUN = "-", check.margin = TRUE, ...)', ignores="check.margin")
def sweep(x: Value, margin: Value, stats: Value, fun: Function, extra: Dots) -> Value:
    """Take a statistic out of each row or column, by subtracting it unless FUN says otherwise."""
    dim, axes = as_ints(call("dim", x)), axes_of(x, margin)
    if not axes or not all(0 <= axis < len(dim) for axis in axes):
        raise RError("'MARGIN' does not match dim(X)")
    order = axes + [axis for axis in range(len(dim)) if axis not in axes]
    spread = aperm(make_array(stats, dim[order], None), integer(np.argsort(order) + 1))
    return call(fun, x, spread, extra)


@builtin("scale(x, center = TRUE, scale = TRUE)", dispatch=True, aliases="scale.default")
def scale(x: Value, center: Value, spread: Value) -> Value:
    """Centre each column on its mean and divide it by its standard deviation.

    > c(scale(1:3))
    [1] -1  0  1
    """
    x = call("as.matrix", x)
    if type_of(x) not in ("double", "integer", "logical"):
        raise RError("'x' must be numeric")
    table, used = as_matrix(x), {}
    names = dimnames_of(x)[1]
    if center is not False:
        means = double(_reduced(table.T, True, True), names=names) if center is True else center
        table = table - _per_column(means, table, "center")
        used["scaled:center"] = means
    if spread is not False:
        counts = np.maximum(1, (~np.isnan(table)).sum(axis=0) - 1)
        sizes = double(np.sqrt(_reduced(table.T**2, True, False) / counts), names=names)
        used["scaled:scale"] = sizes if spread is True else spread
        table = table / _per_column(used["scaled:scale"], table, "scale")
    return with_attrs(replace_attrs(double(table), attrs_of(x)), **used)


def _per_column(values: Value, table: Array, name: str) -> Floats:
    if length(values) != table.shape[1]:
        raise RError(f"length of '{name}' must equal the number of columns of 'x'")
    return as_floats(values)


@builtin('outer(X, Y, FUN = "*", ...)', aliases="%o%")
def outer(x: Value, y: Value, fun: Function, extra: Dots) -> Value:
    """A table of a function's values for every pair of elements; by default their products.

    > outer(1:2, 1:3)
         [,1] [,2] [,3]
    [1,]    1    2    3
    [2,]    2    4    6
    """
    shapes = [to_array(box(side)) for side in (x, y)]
    left, right = call("rep", x, times=length(y)), call("rep", y, each=length(x))
    if getattr(fun, "name", None) == "*" and type_of(left) in ("integer", "logical"):
        left = coerce(left, "double")
    cells = with_attrs(
        call(fun, Promise.of(left, Symbol("X")), Promise.of(right, Symbol("Y")), extra), names=None
    )
    result = set_attr(cells, "dim", combine([attr(shape, "dim") for shape in shapes]))
    sides = [attr(s, "dimnames") or zero_vector("list", length(attr(s, "dim"))) for s in shapes]
    return set_attr(result, "dimnames", combine(sides))


@builtin('kronecker(X, Y, FUN = "*", make.dimnames = FALSE, ...)', aliases="%x%")
def kronecker(x: Value, y: Value, fun: Function, labelled: bool, extra: Dots) -> Value:
    """The Kronecker product: a copy of Y, multiplied, in place of each element of X."""
    rank = max(1, length(attr(x, "dim")), length(attr(y, "dim")))
    dims = [np.array([*(dim_of(v) or [length(v)]), *[1] * rank][:rank]) for v in (x, y)]
    cells = box(outer(make_array(x, dims[0], None), make_array(y, dims[1], None), fun, extra))
    interleaved = [axis + offset for axis in range(rank) for offset in (rank, 0)]
    table = shaped(cells).transpose(interleaved).reshape(dims[0] * dims[1], order="F")
    x, y = to_array(x), to_array(y)
    if not labelled or (attr(x, "dimnames") is None and attr(y, "dimnames") is None):
        return shaped_like(cells.kind, table, ())
    sides = zip(_padded_labels(x, dims[0]), _padded_labels(y, dims[1]))
    return shaped_like(cells.kind, table, [[f"{i}:{j}" for i in a for j in b] for a, b in sides])


def _padded_labels(x: Value, dim: Ints) -> list[list[str]]:
    given = itertools.zip_longest(dimnames_of(x), dim.tolist())
    return [labels or [""] * extent for labels, extent in given]


def _random_best(row: Floats) -> int:
    """The place of the largest, within a relative 1e-5; reservoir sampling picks among ties."""
    if np.isnan(row).any():
        return NA_INT
    tolerance = 1e-5 * np.abs(row[np.isfinite(row)]).max(initial=0)
    leader, place, ties = row[0], 1, 1
    for number, value in enumerate(row[1:].tolist(), 2):
        if value > leader + tolerance:
            leader, place, ties = value, number, 1
        elif value >= leader - tolerance:
            ties += 1
            place = number if ties * as_float(call("runif", 1)) < 1 else place
    return place


@builtin('max.col(m, ties.method = c("random", "first", "last"))')
def max_col(m: Value, ties: Literal["random", "first", "last"]) -> Ints:
    """For each row, the column of its largest element."""
    table = as_matrix(m)
    if not table.size:
        return np.full(len(table), NA_INT)
    if ties == "random":
        return np.array([_random_best(row) for row in table], np.int64)
    best = table == table.max(axis=1, keepdims=True)
    columns = (
        table.shape[1] - best[:, ::-1].argmax(axis=1) if ties == "last" else best.argmax(axis=1) + 1
    )
    return np.where(best.any(axis=1), columns, NA_INT)


@builtin("asplit(x, MARGIN)")
def asplit(ctx: Context, x: Value, margin: Value) -> Value:
    """The rows, columns or slices of an array, as a list."""
    identity = as_function("identity", session().search_path.library)
    return apply(ctx, x, margin, identity, LazyDots(), False)
