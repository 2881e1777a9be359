"""Sameness and order: `identical`, `match`, and R's collation of text."""

from __future__ import annotations

import unicodedata
from collections.abc import Hashable, Mapping, Sequence
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rlike.values.build import box, character
from rlike.values.coercion import as_texts, coerce, common_kind, deparser
from rlike.values.errors import RError
from rlike.values.model import Array, Call, Closure, S4Object, Symbol, Value, Vector
from rlike.values.query import attrs_of, inherits, is_list, is_vector, na_mask, true_na_mask

# The Unicode collation order of ASCII signs; they all come before digits and letters.
_SIGNS = {sign: rank for rank, sign in enumerate("\t\n\r _-,;:!?.'\"()[]{}@*/\\&#%`^+<=>|~$")}


def identical(a: Value, b: Value) -> bool:
    if a is b:
        return True
    if not _same_items(attrs_of(a), attrs_of(b)):
        return False
    if is_vector(a) and is_vector(b):
        return _same_data(box(a), box(b))
    if isinstance(a, Call) and isinstance(b, Call):
        return a.names == b.names and _all_identical([a.fn, *a.args], [b.fn, *b.args])
    if isinstance(a, Closure) and isinstance(b, Closure):
        return a.env is b.env and _same_items(a.formals, b.formals) and identical(a.body, b.body)
    return a == b if isinstance(a, Symbol) else isinstance(a, S4Object) and isinstance(b, S4Object)


def _same_items(a: Mapping[str, Value], b: Mapping[str, Value]) -> bool:
    return a.keys() == b.keys() and all(identical(a[key], b[key]) for key in a)


def _all_identical(a: Sequence[Value], b: Sequence[Value]) -> bool:
    return len(a) == len(b) and all(identical(x, y) for x, y in zip(a, b))


def _same_data(a: Vector, b: Vector) -> bool:
    if a.kind != b.kind or len(a.data) != len(b.data):
        return False
    if is_list(a):
        return _all_identical(a.data.tolist(), b.data.tolist())
    if a.kind in ("double", "complex"):
        return np.array_equal(a.data, b.data, equal_nan=True) and np.array_equal(
            true_na_mask(a.data.real), true_na_mask(b.data.real)
        )
    return bool(np.all(a.data == b.data))


def hash_keys(vector: Vector) -> list[Hashable]:
    """One key per element, equal where R takes the elements as equal (NA equals NA)."""
    keys = vector.data.tolist()
    if is_list(vector):
        return [deparser[0](item) for item in keys]
    if vector.kind in ("double", "complex"):
        absent = true_na_mask(vector.data.real)
        for place in np.flatnonzero(np.isnan(vector.data)).tolist():
            keys[place] = None if absent[place] else "NaN"
    return keys


def _matchable(value: Value) -> Vector:
    if value is not None and not is_vector(value):
        raise RError("'match' requires vector arguments")
    return character(as_texts(value)) if inherits(value, "factor") or is_list(value) else box(value)


def match(values: Value, table: Value) -> NDArray[np.int64]:
    """Where each value first stands in the table, counted from 0; -1 where it does not."""
    wanted, known = _matchable(values), _matchable(table)
    kind = common_kind((wanted.kind, known.kind))
    keys = hash_keys(coerce(known, kind))
    places = dict(zip(reversed(keys), range(len(keys) - 1, -1, -1)))
    return np.array([places.get(key, -1) for key in hash_keys(coerce(wanted, kind))], np.int64)


def duplicated_mask(vector: Vector) -> NDArray[np.bool_]:
    keys = hash_keys(vector)
    mask = np.ones(len(keys), bool)
    mask[list(dict(zip(reversed(keys), range(len(keys) - 1, -1, -1))).values())] = False
    return mask


@lru_cache(maxsize=4096)
def collation_key(text: str) -> tuple[Any, ...]:
    """Dictionary order: by letter, then by accent, then lower case first."""
    decomposed = unicodedata.normalize("NFD", text)
    letters = [char for char in decomposed if not unicodedata.combining(char)]
    primary = [_SIGNS.get(char, 100 + ord(char.lower()[0])) for char in letters]
    return primary, decomposed.lower(), [char.isupper() for char in letters], text


def sort_key(vector: Vector) -> Array:
    """Doubles that sort as the vector's elements do, NaN where they are NA."""
    if vector.kind == "character":
        texts = vector.data.tolist()
        ranks = {text: i for i, text in enumerate(sorted({*texts} - {None}, key=collation_key))}
        return np.array([ranks.get(text, np.nan) for text in texts], float)
    if is_list(vector):
        raise RError("unimplemented type 'list' in 'orderVector1'\n")
    if vector.kind == "complex":
        return np.where(na_mask(vector), np.nan, np.unique(vector.data, return_inverse=True)[1])
    return coerce(vector, "double").data
