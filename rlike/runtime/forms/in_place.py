"""Indexed assignment that changes a vector where it lies, when nothing else can see it.

CPython's reference counts say whether anything else can: the `Vector`, its array and the array's
growth buffer must each have no holder but the one we know of.
"""

from __future__ import annotations

from collections.abc import Sequence
from sys import getrefcount
from typing import Any

import numpy as np

from rlike.runtime.forms.indexing import flat_position, is_plain
from rlike.values import NO_ATTRS, RError, Value, Vector, coerce, is_atomic, length, type_of
from rlike.values.model import RANK
from rlike.values.replace import target_positions

_FITS: dict[str, tuple[type, ...]] = {
    "double": (float, int, bool),
    "integer": (int, bool),
    "logical": (bool,),
    "character": (str,),
}


def _counts_of_an_unshared_vector() -> tuple[int, int]:
    """Measured the way `unshared` measures, since the counts vary between Python versions."""
    holder = {"x": Vector("double", np.zeros(1))}
    vector = holder["x"]
    return getrefcount(vector), getrefcount(vector.data)


_VECTOR_COUNT, _ARRAY_COUNT = _counts_of_an_unshared_vector()


def unshared(holder: Any, key: Any) -> Vector | None:
    """`holder[key]`, if it is a vector that only the holder refers to."""
    vector = holder[key]
    if type(vector) is not Vector or getrefcount(vector) != _VECTOR_COUNT:
        return None
    if getrefcount(vector.data) != _ARRAY_COUNT or vector.data.base is not vector.spare:
        return None
    if vector.spare is None:
        return vector if vector.data.flags.writeable else None
    # The buffer has one holder more than a lone array: the view that is `data`.
    return vector if getrefcount(vector.spare) == _ARRAY_COUNT + 1 else None


def store(vector: Vector, indices: Sequence[Value], value: Value, one_element: bool) -> bool:
    """Try `vector[indices] <- value` (or `[[`) in place. False leaves it to the general path."""
    if vector.attrs and not is_plain(vector):
        return False
    position = flat_position(vector, indices)
    if position < 0:
        return not one_element and _store_many(vector, indices, value)
    if type(value) not in _FITS.get(vector.kind, ()) and not (
        one_element and vector.kind == "list" and value is not None
    ):
        return False
    count = len(vector.data)
    if position >= count:
        if position > count or vector.attrs is not NO_ATTRS:
            return False
        _grow(vector, count + 1)
    vector.data[position] = value
    return True


def _grow(vector: Vector, count: int) -> None:
    if vector.spare is None or len(vector.spare) < count:
        buffer = np.empty(2 * count + 6, vector.data.dtype)
        buffer[: count - 1] = vector.data
        vector.spare = buffer
    vector.data = vector.spare[:count]


def _store_many(vector: Vector, indices: Sequence[Value], value: Value) -> bool:
    if not is_atomic(value) or vector.kind not in _FITS:
        return False
    if RANK[type_of(value)] > RANK[vector.kind]:  # type: ignore[index]
        return False
    try:
        places = target_positions(vector, indices)
    except RError:
        return False
    if not len(places) or length(value) not in (1, len(places)):
        return False
    if places.min() < 0 or places.max() >= len(vector.data):
        return False
    vector.data[places] = coerce(value, vector.kind).data
    return True
