"""Sorting, ranking, searching and sets."""

import math
from collections.abc import Iterable
from typing import Literal

import numpy as np

from rlike.runtime import Bools, Dots, Floats, Ints, Strings, builtin, call, invalid
from rlike.values import (
    MISSING,
    NA,
    NA_INT,
    NA_REAL,
    NO_ATTRS,
    Array,
    RError,
    Value,
    Vector,
    as_bools,
    as_floats,
    as_int,
    as_ints,
    as_texts,
    attr,
    box,
    character,
    coerce,
    combine,
    dim_of,
    double,
    duplicated_mask,
    hash_keys,
    inherits,
    integer,
    is_atomic,
    is_numeric,
    is_single_na,
    is_true,
    is_vector,
    keep_attrs,
    length,
    logical,
    match,
    matrix,
    names_attr,
    names_of,
    objects,
    r_list,
    recycle,
    sort_key,
    subset,
    take,
    type_of,
    warning,
)
from rlike_builtins.base.vectors import pick


def _key(x: Value, method: str = "auto") -> Floats:
    if attr(x, "class") is not None and not inherits(x, "factor", "ts"):
        x = call("xtfrm", x)
    if x is not None and not is_vector(x):
        raise RError("argument 1 is not a vector")
    if method == "radix" and type_of(x) == "character":  # by code point, whatever the locale
        texts = as_texts(x)
        ranks = {text: i for i, text in enumerate(sorted({t for t in texts if t is not None}))}
        return np.array([np.nan if text is None else ranks[text] for text in texts], float)
    return sort_key(box(x))


@builtin("xtfrm(x)", dispatch=True, primitive=True)
def xtfrm(x: Vector) -> Floats:
    """Numbers that sort in the same order as x."""
    if inherits(x, "POSIXlt"):
        return as_floats(call("as.POSIXct", x))
    if inherits(x, "data.frame"):
        warning("cannot xtfrm data frames")
        x = box(call("unlist", x, use_names=False))
    return sort_key(x)


def _ordering(keys: list[Floats], decreasing: Array, na_last: Value) -> Ints:
    if len({len(key) for key in keys}) > 1:
        raise RError("argument lengths differ")
    signed = [-key if down else key for key, down in zip(keys, recycle(decreasing, len(keys)))]
    drop_missing = is_single_na(na_last)
    if not drop_missing and not is_true(na_last):
        signed = [part for key in signed for part in (1.0 - np.isnan(key), key)]
    order = np.lexsort(signed[::-1])
    return order[~np.isnan(np.sum(np.abs(keys), axis=0))[order]] if drop_missing else order


@builtin('order(..., na.last = TRUE, decreasing = FALSE, method = "auto")')
def order(keys: Dots, na_last: Value, decreasing: Bools, method: str = "auto") -> Ints:
    """The positions that put a vector in order; further vectors break ties.

    > order(c(30, 10, 20))
    [1] 2 3 1
    """
    if not len(keys):
        return np.empty(0, np.int64)
    return _ordering([_key(x, method) for x in keys.values], decreasing, na_last) + 1


@builtin("sort.list(x, decreasing = FALSE, na.last = TRUE, ..., partial = NULL)", refuses="partial")
def sort_list(x: Value, decreasing: Bools, na_last: Value) -> Ints:
    """The positions that put a vector in order."""
    return order(Dots([x]), na_last, decreasing)


@builtin(
    "sort(x, decreasing = FALSE, na.last = NA, ..., method = 'auto', index.return = FALSE)",
    dispatch=True,
    aliases="sort.default sort.int",
)
def sort(x: Value, decreasing: Value, na_last: Value, method: str, index_return: bool) -> Value:
    """The elements in order, without the missing ones.

    > sort(c(3, 1, NA, 2), decreasing = TRUE)
    [1] 3 2 1
    """
    if type_of(decreasing) != "logical" or length(decreasing) != 1:
        raise RError(
            "'decreasing' must be a length-1 logical vector.\nDid you intend to set 'partial'?"
        )
    if attr(x, "class") is None and x is not None and not is_atomic(x):
        raise RError("'x' must be atomic")
    places = _ordering([_key(x, method)], as_bools(decreasing), na_last)
    return r_list({"x": pick(x, places), "ix": places + 1}) if index_return else pick(x, places)


@builtin("is.unsorted(x, na.rm = FALSE, strictly = FALSE)")
def is_unsorted(x: Value, na_rm: bool, strictly: bool) -> Value:
    """Whether some element is smaller than the one before it."""
    key = _key(x)
    if np.isnan(key).any() and not na_rm:
        return NA
    key = key[~np.isnan(key)]
    return bool((key[1:] <= key[:-1] if strictly else key[1:] < key[:-1]).any())


@builtin(
    'rank(x, na.last = TRUE, ties.method = c("average", "first", "last", "random", "max", "min"))'
)
def rank(
    x: Value, na_last: Value, ties: Literal["average", "first", "last", "random", "max", "min"]
) -> Value:
    """The place of each element in sorted order.

    > rank(c(10, 30, 10))
    [1] 1.5 3.0 1.5
    """
    key = _key(x)
    missing = np.isnan(key)
    ranks = np.full(len(key), NA_REAL)
    ranks[~missing] = _ranks(key[~missing], ties)
    if na_last is False:
        ranks += missing.sum()
    if type(na_last) is bool:
        ranks[missing] = np.arange(1, missing.sum() + 1) + (~missing).sum() * na_last
    result = coerce(
        double(ranks, names=names_attr(x)), "double" if ties == "average" else "integer"
    )
    return take(result, np.flatnonzero(~missing)) if is_single_na(na_last) else result


def _ranks(key: Floats, ties: str) -> Array:
    if ties in ("first", "last", "random"):
        places = np.arange(len(key)) * (1 if ties == "first" else -1)
        breaker = as_floats(call("runif", len(key))) if ties == "random" else places
        return np.argsort(np.lexsort((breaker, key))) + 1
    in_order = np.sort(key)
    low, high = np.searchsorted(in_order, key) + 1, np.searchsorted(in_order, key, "right")
    return low if ties == "min" else high if ties == "max" else (low + high) / 2


def _labelled_places(x: Value, places: Array) -> Vector:
    names = names_attr(x)
    return integer(places + 1, names=None if names is None else take(box(names), places))


@builtin("which(x, arr.ind = FALSE, useNames = TRUE)")
def which(x: Value, arr_ind: bool, use_names: bool) -> Value:
    """The positions of the TRUE elements; for a matrix, their rows and columns if asked.

    > which(c(5, 1, 7) > 4)
    [1] 1 3
    """
    if type_of(x) != "logical":
        raise RError("argument to 'which' is not logical")
    places = np.flatnonzero(box(x).data == 1)
    if arr_ind and attr(x, "dim") is not None:
        return array_index(places + 1, as_ints(attr(x, "dim")), attr(x, "dimnames"), use_names)
    return _labelled_places(x if use_names else None, places)


@builtin("arrayInd(ind, .dim, .dimnames = NULL, useNames = FALSE)")
def array_index(places: Ints, dim: Ints, dimnames: Value, use_names: bool) -> Vector:
    """The row, column and further coordinates of positions in an array."""
    if not len(dim) or (len(places) and (places.min() < 1 or dim.min() < 1)):
        raise invalid("ind")
    strides = np.cumprod([1.0, *np.maximum(dim[:-1], 1)])
    cells = ((places[:, None] - 1) // strides % np.maximum(dim, 1)).astype(np.int64)
    if not use_names:
        return matrix(cells + 1)
    first = box(dimnames).data[0] if length(dimnames) else None
    rows = None if first is None else box(first).data[cells[:, 0]]
    titles = ["row", "col"] if len(dim) == 2 else [f"dim{i + 1}" for i in range(len(dim))]
    given = names_of(dimnames)
    return matrix(cells + 1, rows, given if given and all(given) else titles)


def _which_extreme(x: Value, sign: int) -> Vector:
    numbers = sign * as_floats(x)
    present = np.flatnonzero(~np.isnan(numbers))
    return _labelled_places(x, present[[numbers[present].argmax()]] if len(present) else present)


@builtin("which.max(x)")
def which_max(x: Value) -> Vector:
    """The position of the first largest element.

    > which.max(c(2, 9, 4))
    [1] 2
    """
    return _which_extreme(x, 1)


@builtin("which.min(x)")
def which_min(x: Value) -> Vector:
    """The position of the first smallest element."""
    return _which_extreme(x, -1)


def _comparable(x: Value, other: Value) -> Value:
    """Dates are matched with text by their own text."""
    is_dated = inherits(x, "Date", "POSIXt") and type_of(other) == "character"
    return call("as.character", x) if is_dated else x


@builtin("match(x, table, nomatch = NA_integer_, incomparables = NULL)")
def match_values(x: Value, table: Value, nomatch: Value, incomparables: Value) -> Vector:
    """The first position of each element in a table.

    > match(c("b", "z"), letters[1:3])
    [1]  2 NA
    """
    places = match(_comparable(x, table), _comparable(table, x)) + 1
    if incomparables is not None and incomparables is not False:
        places[match(x, incomparables) >= 0] = 0
    places[places == 0] = as_int(nomatch)
    return integer(places)


@builtin("`%in%`(x, table)")
@builtin("is.element(el, set)")
def is_in(x: Value, table: Value) -> Bools:
    """Whether each element is in a table.

    > c(1, 5) %in% 1:3
    [1]  TRUE FALSE
    """
    if (type(x) is int or type(x) is float) and x == x and is_numeric(table):
        return np.array([x in as_floats(table)])
    return match(_comparable(x, table), _comparable(table, x)) >= 0


def _is_table(x: Value) -> bool:
    return length(attr(x, "dim")) > 1


def _slices_as_text(x: Vector, axes: list[int]) -> Vector:
    """A key for each row, column or other slice, equal where the slices are."""
    dim = dim_of(x) or ()
    if not axes or len(set(axes)) < len(axes) or not all(0 <= axis < len(dim) for axis in axes):
        raise invalid("MARGIN")
    order = axes + [axis for axis in range(len(dim)) if axis not in axes]
    cells = objects(hash_keys(x)).reshape(dim, order="F").transpose(order)
    count = math.prod(dim[axis] for axis in axes)
    rows = cells.reshape((count, cells.size // max(count, 1)), order="F")
    return character(repr(row) for row in rows.tolist())


def _repeats(x: Value, from_last: bool, margin: Ints, incomparables: Value) -> Bools:
    if x is not None and not is_vector(x):
        raise RError("duplicated() applies only to vectors")
    items = box(x)
    if _is_table(x):
        items = _slices_as_text(items, (margin - 1).tolist())
    step = -1 if from_last else 1
    mask = duplicated_mask(Vector(items.kind, items.data[::step]))[::step]
    return mask if incomparables is False else mask & (match(items, incomparables) < 0)


@builtin(
    "duplicated(x, incomparables = FALSE, fromLast = FALSE, MARGIN = 1, ...)",
    dispatch=True,
    aliases="duplicated.default duplicated.matrix duplicated.array",
)
def duplicated(x: Value, incomparables: Value, from_last: bool, margin: Ints) -> Bools:
    """Which elements (or rows of a matrix) repeat an earlier one."""
    mask = _repeats(x, from_last, margin, incomparables)
    if _is_table(x) and len(margin) > 1:
        return mask.reshape(as_ints(attr(x, "dim"))[margin - 1], order="F")
    return mask


@builtin("anyDuplicated(x, ...)", dispatch=True)
def any_duplicated(x: Value, options: Dots) -> int:
    """The position of the first repeat, or 0."""
    places = np.flatnonzero(as_bools(call("duplicated", x, options)))
    return int(places[-1 if is_true(options.get("fromLast")) else 0]) + 1 if len(places) else 0


@builtin(
    "unique(x, incomparables = FALSE, fromLast = FALSE, MARGIN = 1, ...)",
    dispatch=True,
    aliases="unique.default unique.matrix unique.array",
)
def unique(x: Value, incomparables: Value, from_last: bool, margin: int) -> Value:
    """The elements (or rows of a matrix) without repeats.

    > unique(c(2, 1, 2, 3))
    [1] 2 1 3
    """
    places = np.flatnonzero(~_repeats(x, from_last, np.array([margin]), incomparables))
    if _is_table(x):
        indices: list[Value] = [MISSING] * length(attr(x, "dim"))
        indices[margin - 1] = integer(places + 1)
        return subset(x, indices, drop=False)
    if x is None:
        return None
    kept = keep_attrs(x, "levels", "class", "tzone", "units")
    is_typed = inherits(x, "factor", "Date", "POSIXct", "difftime")
    return Vector(box(x).kind, box(x).data[places], kept if is_typed else NO_ATTRS)


def _members(x: Value) -> Value:
    return unique(call("as.vector", x), False, False, 1)


@builtin("union(x, y)")
def union(x: Value, y: Value) -> Value:
    """The elements that are in either vector."""
    return _members(combine([_members(x), _members(y)]))


@builtin("intersect(x, y)")
def intersect(x: Value, y: Value) -> Value:
    """The elements that are in both vectors."""
    if x is None or y is None:
        return None
    members = _members(x)
    shared = subset(members, [logical(is_in(members, y))])
    return combine([shared, subset(_members(y), [0])])


@builtin("setdiff(x, y)")
def setdiff(x: Value, y: Value) -> Value:
    """The elements of x that are not in y."""
    members = _members(x)
    return subset(members, [logical(~is_in(members, y))])


@builtin("setequal(x, y)")
def setequal(x: Value, y: Value) -> bool:
    """Whether two vectors have the same elements, in any order."""
    return bool(is_in(x, y).all() and is_in(y, x).all())


@builtin("findInterval(x, vec, rightmost.closed = FALSE, all.inside = FALSE, left.open = FALSE)")
def find_interval(x: Floats, edges: Floats, closed: bool, inside: bool, left_open: bool) -> Ints:
    """For each number, how many of the sorted edges lie at or below it."""
    if np.isnan(edges).any() or (np.diff(edges) < 0).any():
        raise RError("'vec' must be sorted non-decreasingly and not contain NAs")
    places = np.searchsorted(edges, x, "left" if left_open else "right")
    if closed and len(edges):
        places[x == edges[0 if left_open else -1]] = 1 if left_open else len(edges) - 1
    if inside:
        places = np.clip(places, 1, len(edges) - 1)
    return np.where(np.isnan(x), NA_INT, places)


def _starting_with(text: str, table: Strings, free: Iterable[int]) -> list[int]:
    """The places of the exact matches or, failing those, of the partial ones."""
    starts = [place for place in free if table[place].startswith(text)]
    return [place for place in starts if table[place] == text] or starts


@builtin("pmatch(x, table, nomatch = NA_integer_, duplicates.ok = FALSE)")
def pmatch(texts: Strings, table: Strings, nomatch: Value, duplicates_ok: bool) -> Vector:
    """For each string, the position of the one entry that it equals or starts.

    > pmatch("Lj", c("Box-Pierce", "Ljung-Box"))
    [1] 2
    """
    found, free = [as_int(nomatch)] * len(texts), list(range(len(table)))
    # Exact matches get first pick.
    for i in sorted(range(len(texts)), key=lambda i: texts[i] not in table):
        places = _starting_with(texts[i], table, free) if texts[i] else []
        if len(places) == 1 or (places and table[places[0]] == texts[i]):
            found[i] = places[0] + 1
            if not duplicates_ok:
                free.remove(places[0])
    return integer(found)


@builtin("charmatch(x, table, nomatch = NA_integer_)")
def charmatch(texts: Strings, table: Strings, nomatch: Value) -> Vector:
    """Like `pmatch`, with 0 where several entries fit."""
    fits = (_starting_with(text, table, range(len(table))) for text in texts)
    return integer([0 if len(p) > 1 else p[0] + 1 if p else as_int(nomatch) for p in fits])
