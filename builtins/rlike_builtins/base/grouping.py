"""Factors as Python sees them: codes counted from 0, levels, and the rows of each group."""

from collections.abc import Iterable, Sequence

import numpy as np

from rlike.runtime import Ints, Texts, call
from rlike.values import (
    NA_INT,
    RError,
    Value,
    Vector,
    as_texts,
    attr,
    box,
    character,
    check_length,
    explicit_class,
    inherits,
    integer,
    is_list,
    is_vector,
    sort_key,
    take,
    true_na_mask,
)

# Classes that change neither how elements are picked nor how they read as text.
_TRANSPARENT = frozenset({"factor", "ordered", "ts", "mts", "msts", "matrix", "AsIs", "table"})


def make_factor(codes: Ints, levels: Iterable[str | None], ordered: bool = False) -> Vector:
    """A factor from codes counted from 0, with -1 for NA."""
    classes = ["ordered", "factor"] if ordered else "factor"
    return integer(np.where(codes < 0, NA_INT, codes + 1), levels=character(levels), cls=classes)


def codes_of(factor: Value) -> Ints:
    return np.maximum(box(factor).data - 1, -1)


def levels_of(factor: Value) -> Texts:
    return as_texts(attr(factor, "levels"))


def labels_of(value: Value) -> Texts:
    """R's `as.character`, with the method that a date or other classed vector has for it."""
    if _TRANSPARENT.issuperset(explicit_class(value)):
        return as_texts(value)
    return as_texts(call("as.character", value))


def pick(value: Value, places: Ints) -> Value:
    """`value[places + 1]`, with -1 for NA, by the method of its class."""
    if not explicit_class(value) or inherits(value, "factor"):
        return take(box(value), places)
    return call("[", value, integer(np.where(places < 0, NA_INT, places + 1)))


def recoded(codes: Ints, old_levels: Texts, levels: Texts) -> Ints:
    """Codes for `old_levels` as codes for `levels`; an NA takes the level NA if there is one."""
    position = dict(zip(reversed(levels), range(len(levels) - 1, -1, -1)))
    return np.array([position.get(level, -1) for level in [*old_levels, None]], np.int64)[codes]


def distinct(value: Value) -> tuple[Ints, Texts]:
    """Codes, and the labels of the distinct values in their order. NA is the last, as None."""
    if inherits(value, "POSIXlt"):
        value = call("as.POSIXct", value)
    if value is not None and not is_vector(value):
        raise RError("unique() applies only to vectors")
    vector = box(value)
    if is_list(vector):
        raise RError("unimplemented type 'list' in 'orderVector1'\n")
    keys = sort_key(vector)
    if vector.kind == "double" and np.isnan(keys).any():
        keys = _with_nan_before_na(vector)
    _, first, codes = np.unique(keys, return_index=True, return_inverse=True)
    labels = labels_of(pick(vector, first))
    levels = list(dict.fromkeys(labels))  # numbers may differ only beyond the printed digits
    return (codes if len(levels) == len(labels) else recoded(codes, labels, levels)), levels


def _with_nan_before_na(vector: Vector) -> Ints:
    ranks = np.unique(vector.data, return_inverse=True)[1]
    return ranks + true_na_mask(vector.data)


def factor_of(value: Value) -> Vector:
    """R's `factor(value)`: only the levels that occur."""
    codes, labels = distinct(value)
    levels: Texts = [label for label in labels if label is not None]
    return make_factor(recoded(codes, labels, levels), levels, inherits(value, "ordered"))


def as_factor(value: Value) -> Vector:
    return box(value) if inherits(value, "factor") else factor_of(value)


def cell_codes(factors: Sequence[Vector]) -> tuple[Ints, list[int]]:
    """Each row's cell in the array that the factors span (-1 for NA), and that array's shape."""
    shape = [len(levels_of(factor)) for factor in factors]
    check_length(np.prod(shape, dtype=float))
    cells = np.zeros(len(factors[0].data), np.int64)
    for factor, extent in zip(reversed(factors), reversed(shape)):
        codes = codes_of(factor)
        cells = np.where((codes < 0) | (cells < 0), -1, cells * extent + codes)
    return cells, shape


def rows_by_code(codes: Ints, count: int) -> list[Ints]:
    """For each code below `count`, the rows that have it."""
    order = np.argsort(codes, kind="stable")
    bounds = np.searchsorted(codes[order], np.arange(count + 1)).tolist()
    return [order[start:end] for start, end in zip(bounds, bounds[1:])]


def grouping_list(groups: Value) -> list[Value]:
    """One grouping vector or a list of them, as a list."""
    is_several = is_list(groups) and not inherits(groups, "POSIXlt")
    return box(groups).data.tolist() if is_several else [groups]


def factor_as_met(value: Value) -> Vector:
    """A factor with its levels in order of first appearance. A factor stays as it is."""
    if inherits(value, "factor"):
        return box(value)
    labels = labels_of(value)
    levels: Texts = [label for label in dict.fromkeys(labels) if label is not None]
    return make_factor(recoded(np.arange(len(labels)), labels, levels), levels)
