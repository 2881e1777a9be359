"""Changing a value's type, and reading it as NumPy or Python data."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rlike.values.build import box, character, elements, objects, type_of, zero_vector
from rlike.values.errors import RError, host, warning
from rlike.values.model import (
    DTYPES,
    MAX_INT,
    NA_INT,
    NA_OF,
    NA_REAL,
    NO_ATTRS,
    RANK,
    Array,
    Call,
    Kind,
    Symbol,
    Value,
    Vector,
)
from rlike.values.numerals import complex_text, number_text, parse_complex, parse_number
from rlike.values.query import (
    attr,
    dim_of,
    inherits,
    is_atomic,
    is_vector,
    length,
    names_of,
    true_na_mask,
)

_TRUTH = dict.fromkeys(("TRUE", "true", "T", "True"), 1) | dict.fromkeys(
    ("FALSE", "false", "F", "False"), 0
)
# Calls and nested lists turn into text by deparsing. `rlike.syntax` puts its deparser here.
deparser: list[Callable[[Value], str]] = [repr]


def common_kind(kinds: Iterable[Kind]) -> Kind:
    return max(kinds, key=RANK.__getitem__)


def coerce(value: Value, kind: Kind) -> Vector:
    """The value as a vector of that kind, with its attributes."""
    if type(value) is int and kind == "double":
        return Vector(kind, np.array([value], np.float64))
    if type(value) is not Vector and not is_vector(value):
        return _from_non_vector(value, kind)
    vector = box(value)
    if vector.kind == kind:
        return vector
    return Vector(kind, _convert(vector, kind), vector.attrs)


def _from_non_vector(value: Value, kind: Kind) -> Vector:
    if value is None:
        return zero_vector(kind)
    if isinstance(value, Call) and kind in ("list", "character"):
        names = names_of(value)
        attrs = {"names": character(names)} if names else NO_ATTRS
        return coerce(Vector("list", objects([value.fn, *value.args]), attrs), kind)
    if isinstance(value, Symbol) and kind == "character":
        return character([value.name])
    if kind in ("list", "expression"):
        return Vector(kind, objects([value]))
    if isinstance(value, Call | Symbol):
        raise RError(f"'{type_of(value)}' object cannot be coerced to type '{kind}'")
    raise RError(f"cannot coerce type '{type_of(value)}' to vector of type '{kind}'")


def _convert(vector: Vector, kind: Kind) -> Array:
    source, data = vector.kind, vector.data
    if kind in ("list", "expression"):
        return objects(elements(vector))
    if source in ("list", "expression"):
        return _from_list(data, kind)
    if kind == "character":
        return objects(_texts(vector))
    if source == "character":
        return _from_text(data, kind)
    if source == "complex" and kind != "logical":
        if np.any((data.imag != 0) & ~np.isnan(data)):
            warning("imaginary parts discarded in coercion")
        return _from_numbers(np.ascontiguousarray(data.real), kind)
    return _from_numbers(data, kind)


def _from_numbers(data: Array, kind: Kind) -> Array:
    exact = data.dtype.kind in "iu"
    if exact and kind == "double" and len(data) and data.item(data.argmin()) != NA_INT:
        return data.astype(np.float64)
    missing = data.astype(np.int64, copy=False) == NA_INT if exact else np.isnan(data)
    if kind == "integer" and not exact:
        too_big = np.abs(data) >= MAX_INT + 1
        if too_big.any():
            warning("NAs introduced by coercion to integer range")
            missing |= too_big
        data = np.where(missing, 0, data)
    if kind == "raw":
        missing |= (data < 0) | (data > 255)
        if missing.any():
            warning("out-of-range values treated as 0 in coercion to raw")
    result = (data != 0 if kind == "logical" else data).astype(DTYPES[kind])
    if missing.any() and (exact or kind not in ("double", "complex")):
        result[missing] = NA_OF[kind]
    return result


def _texts(vector: Vector) -> list[str | None]:
    kind, items = vector.kind, vector.data.tolist()
    if kind == "double":
        absent = true_na_mask(vector.data).tolist()
        mark = host.get().decimal_mark
        return [
            None if gone else number_text(x).replace(".", mark) for x, gone in zip(items, absent)
        ]
    if kind == "complex":
        return [None if item != item else complex_text(item) for item in items]
    if kind == "raw":
        return [f"{item:02x}" for item in items]
    spell: Callable[[int], str] = str if kind == "integer" else ("FALSE", "TRUE").__getitem__
    return [None if item == NA_INT else spell(item) for item in items]


def _from_text(data: Array, kind: Kind) -> Array:
    if kind == "logical":
        return np.array([_TRUTH.get(text, NA_INT) for text in data], np.int64)
    target: Kind = "complex" if kind == "complex" else "double"
    parse: Callable[[str], Any] = parse_complex if kind == "complex" else parse_number
    numbers = [NA_OF[target] if text is None else parse(text) for text in data]
    if None in numbers:
        warning("NAs introduced by coercion")
        numbers = [NA_OF[target] if number is None else number for number in numbers]
    parsed = np.array(numbers, DTYPES[target])
    return parsed if kind == target else _from_numbers(parsed, kind)


def _from_list(data: Array, kind: Kind) -> Array:
    if kind == "character":
        return objects(map(_item_text, data))
    if not all(is_atomic(item) and length(item) == 1 for item in data):
        raise RError(f"'list' object cannot be coerced to type '{kind}'")
    return np.array([coerce(item, kind).data[0] for item in data], DTYPES[kind])


def _item_text(item: Value) -> str | None:
    if isinstance(item, Symbol):
        return item.name
    if is_atomic(item) and length(item) == 1:
        text = coerce(item, "character").data[0]
        return "NA" if text is None and type_of(item) != "character" else text
    return deparser[0](item)


def as_floats(value: Value) -> NDArray[np.float64]:
    """The elements as a flat array of doubles, NA as NaN. Do not write to it."""
    return coerce(value, "double").data


def as_ints(value: Value) -> NDArray[np.int64]:
    """The elements as whole numbers, NA as `NA_INT`. Do not write to it."""
    return coerce(value, "integer").data


def as_bools(value: Value) -> NDArray[np.bool_]:
    """Where the elements are TRUE."""
    return coerce(value, "logical").data == 1


def as_texts(value: Value) -> list[str | None]:
    """The elements as text, NA as None. A factor gives its labels."""
    if inherits(value, "factor"):
        levels = as_texts(attr(value, "levels"))
        return [None if code == NA_INT else levels[code - 1] for code in as_ints(value).tolist()]
    return coerce(value, "character").data.tolist()


def as_strings(value: Value) -> list[str]:
    """The elements as text, NA as "NA". A factor gives its labels."""
    return ["NA" if text is None else text for text in as_texts(value)]


def as_matrix(value: Value) -> NDArray[np.float64]:
    """Doubles in two dimensions: a vector is one column, a data frame its columns."""
    if inherits(value, "data.frame"):
        columns = [as_matrix(column) for column in box(value).data]
        return np.hstack(columns) if columns else np.empty((length(attr(value, "row.names")), 0))
    dim = dim_of(value)
    data = as_floats(value)
    return data.reshape(dim if dim and len(dim) == 2 else (len(data), 1), order="F")


def as_float(value: Value) -> float:
    """The first element as a double; NA if there is none."""
    if type(value) is float or type(value) is int:
        return float(value)
    data = as_floats(value)
    return float(data[0]) if len(data) else NA_REAL


def as_int(value: Value) -> int:
    """The first element as a whole number; `NA_INT` if there is none."""
    if type(value) is int or (type(value) is float and abs(value) <= MAX_INT):
        return int(value)
    data = as_ints(value)
    return int(data[0]) if len(data) else NA_INT


def as_string(value: Value) -> str:
    """The first element as text; "" if there is none."""
    return value if type(value) is str else next(iter(as_strings(value)), "")


def is_true(value: Value) -> bool:
    """Whether the value would pass as TRUE in `if`; false for NULL, NA and the rest."""
    if type(value) is bool:
        return value
    return is_atomic(value) and length(value) == 1 and bool(as_bools(value)[0])


def recycle(data: Array, count: int) -> Array:
    """`data` repeated or cut to `count` elements. Do not write to it."""
    if len(data) == count:
        return data
    if len(data) == 0:
        raise RError("attempt to replicate non-vector")
    if len(data) == 1:
        return data.repeat(count)
    return data[:count] if len(data) > count else np.tile(data, -(-count // len(data)))[:count]
