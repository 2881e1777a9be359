"""Making R values from Python and NumPy ones."""

from __future__ import annotations

import copy
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TypeVar, overload

import numpy as np

from rlike.values.errors import RError, check_length
from rlike.values.model import (
    DTYPES,
    MISSING,
    NA_INT,
    NA_OF,
    NO_ATTRS,
    Array,
    Attrs,
    Call,
    Environment,
    Foreign,
    Function,
    Kind,
    S4Object,
    Symbol,
    Value,
    Vector,
)

_SCALAR_KINDS: dict[type, Kind] = {
    float: "double",
    int: "integer",
    bool: "logical",
    str: "character",
}
_READY = frozenset({float, int, bool, str, type(None), Vector, Symbol, Call, Environment})
_Attributed = TypeVar("_Attributed", Vector, Call, S4Object)


def objects(items: Iterable[Any]) -> Array:
    """A flat object array, whatever the items look like to NumPy."""
    return np.fromiter(items, dtype=object)


def _flat(values: Any, dtype: Any) -> Array:
    array = np.asarray(values, dtype=dtype)
    return array if array.ndim == 1 else array.ravel(order="F")


def double(values: Any, **attrs: Any) -> Vector:
    return Vector("double", _flat(values, np.float64), _attrs(NO_ATTRS, attrs))


def integer(values: Any, **attrs: Any) -> Vector:
    return Vector("integer", _flat(values, np.int64), _attrs(NO_ATTRS, attrs))


def logical(values: Any, **attrs: Any) -> Vector:
    return Vector("logical", _flat(values, np.int64), _attrs(NO_ATTRS, attrs))


def complex_vector(values: Any, **attrs: Any) -> Vector:
    return Vector("complex", _flat(values, np.complex128), _attrs(NO_ATTRS, attrs))


def character(values: Iterable[str | None], **attrs: Any) -> Vector:
    """A character vector; None is NA."""
    if isinstance(values, np.ndarray):
        values = values.ravel(order="F").tolist()
    data = objects([values] if isinstance(values, str) else values)
    return Vector("character", data, _attrs(NO_ATTRS, attrs))


def r_list(items: Mapping[str, Any] | Iterable[Any] = (), **attrs: Any) -> Vector:
    """A list, named if `items` is a mapping. Each item goes through `to_r`."""
    if isinstance(items, Mapping):
        attrs = {"names": character(items) if items else None, **attrs}
        items = items.values()
    return Vector("list", objects(map(to_r, items)), _attrs(NO_ATTRS, attrs))


def na_vector(kind: Kind, count: int = 1) -> Vector:
    return Vector(kind, np.full(check_length(count), NA_OF[kind], DTYPES[kind]))


def zero_vector(kind: Kind, count: int = 0) -> Vector:
    """What `vector(kind, count)` gives."""
    if DTYPES[kind] is object:
        return Vector(
            kind, np.full(check_length(count), "" if kind == "character" else None, object)
        )
    return Vector(kind, np.zeros(check_length(count), DTYPES[kind]))


def matrix(
    array: Array,
    rownames: Iterable[str | None] | None = None,
    colnames: Iterable[str | None] | None = None,
    **attrs: Any,
) -> Vector:
    """A matrix from a two-dimensional array."""
    if rownames is None and colnames is None and not attrs:
        return from_array(array)
    labels = [None if side is None else character(side) for side in (rownames, colnames)]
    labels = [side if side is not None and len(side.data) else None for side in labels]
    dimnames = r_list(labels) if any(labels) else None
    return with_attrs(from_array(array), **{"dimnames": dimnames, **attrs})


def from_array(array: Array) -> Vector:
    """A vector, or an R array where there are several dimensions. Objects are taken as text."""
    attrs = {"dim": integer(array.shape)} if array.ndim > 1 else NO_ATTRS
    code = array.dtype.kind
    if code in "OU":
        return Vector("character", character(array).data, attrs)
    kinds: dict[str, Kind] = {"f": "double", "i": "integer", "u": "integer", "b": "logical"}
    kind = kinds.get(code, "complex")
    return Vector(kind, _flat(array, DTYPES[kind]), attrs)


def to_r(value: Any) -> Value:
    """The R form of a Python value.

    Arrays keep their shape and a dict becomes a named list. A list or tuple of strings, or of
    numbers, becomes an atomic vector (`character(0)` if empty); any other becomes an R list.
    """
    if type(value) in _READY:
        return value
    if isinstance(value, np.ndarray):
        return unbox(from_array(value))
    if isinstance(value, np.generic):
        return to_r(value.item())
    if isinstance(value, Function | Symbol | S4Object | Foreign):
        return value
    if isinstance(value, complex):
        return complex_vector([value])
    if isinstance(value, Mapping):
        return r_list(value)
    if isinstance(value, list | tuple | range):
        return unbox(_from_sequence(value))
    raise TypeError(f"no R form for a {type(value).__name__}")


def _from_sequence(items: Sequence[Any]) -> Vector:
    if all(item is None or isinstance(item, str) for item in items):
        if not items or any(item is not None for item in items):
            return character(items)
    elif all(isinstance(item, int | float | complex | np.number | np.bool_) for item in items):
        return from_array(np.array(items))
    return r_list(items)


def box(value: Value) -> Vector:
    """The `Vector` form of a scalar or vector. NULL gives `logical(0)`."""
    if type(value) is Vector:
        return value
    kind = _SCALAR_KINDS.get(type(value))
    if kind is not None:
        return Vector(kind, np.array([value], DTYPES[kind]))
    if value is None:
        return zero_vector("logical")
    raise RError(f"invalid 'type' ({type_of(value)}) of argument")


def unbox(vector: Vector) -> Value:
    """The plain Python scalar for a vector that has one, else the vector."""
    if vector.attrs or len(vector.data) != 1 or vector.kind in ("list", "expression"):
        return vector
    return element(vector, 0)


def element(vector: Vector, position: int) -> Value:
    """One element, counted from 0, without attributes."""
    kind, item = vector.kind, vector.data.item(position)
    if kind == "double" or kind == "list" or kind == "expression":
        return item
    if kind == "character":
        if item is not None:
            return item
    elif item != NA_INT and kind in ("integer", "logical"):
        return item if kind == "integer" else bool(item)
    return Vector(kind, np.array([item], vector.data.dtype))


def elements(vector: Vector) -> list[Value]:
    if vector.kind in ("double", "list", "expression"):
        return vector.data.tolist()
    return [element(vector, position) for position in range(len(vector.data))]


def type_of(value: Value) -> str:
    """R's `typeof`."""
    if type(value) is Vector:
        return value.kind
    known = _SCALAR_KINDS.get(type(value)) or _OTHER_TYPES.get(type(value))
    return known or ("builtin" if getattr(value, "primitive", False) else "closure")


_OTHER_TYPES: dict[type, str] = {
    type(None): "NULL",
    Symbol: "symbol",
    type(MISSING): "symbol",
    Call: "language",
    Environment: "environment",
    S4Object: "S4",
    Foreign: "externalptr",
}


def _attrs(old: Attrs, changes: Mapping[str, Any]) -> Attrs:
    if not changes:
        return old
    merged = dict(old)
    for key, value in changes.items():
        name = "class" if key == "cls" else key
        if value is None:
            merged.pop(name, None)
        else:
            merged[name] = to_r(value)
    return merged or NO_ATTRS


@overload
def with_attrs(value: _Attributed, /, **changes: Any) -> _Attributed: ...
@overload
def with_attrs(value: Value, /, **changes: Any) -> Value: ...
def with_attrs(value: Value, /, **changes: Any) -> Value:
    """A copy with attributes set, unchecked. None removes one; `cls` stands for `class`."""
    return replace_attrs(value, _attrs(getattr(value, "attrs", NO_ATTRS), changes))


@overload
def replace_attrs(value: _Attributed, attrs: Attrs) -> _Attributed: ...
@overload
def replace_attrs(value: Value, attrs: Attrs) -> Value: ...
def replace_attrs(value: Value, attrs: Attrs) -> Value:
    """A copy with exactly these attributes. An environment is changed in place, as in R."""
    if type(value) is Vector:
        return Vector(value.kind, value.data, attrs)
    if isinstance(value, Call):
        return Call(value.fn, value.args, value.names, attrs)
    if isinstance(value, Environment | Function | S4Object | Foreign):
        changed = value if isinstance(value, Environment) else copy.copy(value)
        changed.attrs = attrs
        return changed
    if not attrs:
        return value
    if value is None:
        raise RError("attempt to set an attribute on NULL")
    if isinstance(value, Symbol):
        raise RError("cannot set attribute on a symbol")
    return replace_attrs(box(value), attrs)


def make_call(fn: str | Value, /, *args: Any, **named: Any) -> Call:
    """The call `fn(args, named)`. A string `fn` is a function's name."""
    values = [to_r(arg) for arg in (*args, *named.values())]
    return Call(Symbol(fn) if isinstance(fn, str) else fn, values, [None] * len(args) + [*named])


NA: Vector = na_vector("logical")
