"""Questions about a value: its length, names, shape, class, fields and missing elements."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from rlike.values.build import box, elements, type_of
from rlike.values.model import (
    NA_INT,
    NA_PAYLOAD,
    NO_ATTRS,
    Array,
    Attrs,
    Call,
    Environment,
    Function,
    Symbol,
    Value,
    Vector,
)

_VECTOR_TYPES = (Vector, float, int, str)
_SYNTAX_CLASSES = frozenset({"if", "for", "while", "(", "{", "<-", "="})


def attrs_of(value: Value) -> Attrs:
    return getattr(value, "attrs", NO_ATTRS)


def attr(value: Value, name: str) -> Value:
    return getattr(value, "attrs", NO_ATTRS).get(name)


def length(value: Value) -> int:
    if type(value) is Vector:
        return len(value.data)
    if value is None:
        return 0
    if isinstance(value, Call):
        return len(value.args) + 1
    return len(value.vars) if isinstance(value, Environment) else 1


def is_vector(value: Value) -> bool:
    """Whether it is an atomic vector or a list, in either form. NULL is not."""
    return isinstance(value, _VECTOR_TYPES)


def is_list(value: Value) -> bool:
    return type(value) is Vector and value.kind in ("list", "expression")


def is_atomic(value: Value) -> bool:
    return is_vector(value) and not is_list(value)


def is_numeric(value: Value) -> bool:
    """R's `is.numeric`: integer or double, and not a factor or a date."""
    return type_of(value) in ("double", "integer") and not inherits(
        value, "factor", "Date", "POSIXt", "difftime"
    )


def _labels(value: Value) -> list[Any] | None:
    return None if value is None else box(value).data.tolist()


def names_of(value: Value) -> list[str] | None:
    """The names, with "" for an unnamed element. (An NA name comes as None.)"""
    if isinstance(value, Call):
        return value.names and ["", *(name or "" for name in value.names)]  # type: ignore[return-value]
    return _labels(names_attr(value))


def names_attr(value: Value) -> Value:
    """The names as an R value. Those of a one-dimensional array are its dimnames."""
    attrs = attrs_of(value)
    dimnames = attrs.get("dimnames")
    if isinstance(dimnames, Vector) and len(dimnames.data) == 1:
        return dimnames.data[0]
    return attrs.get("names")


def dim_of(value: Value) -> tuple[int, ...] | None:
    """The `dim` attribute. A data frame has none."""
    dim = attr(value, "dim")
    return None if dim is None else tuple(map(int, box(dim).data.tolist()))


def dimnames_of(value: Value) -> list[list[str] | None]:
    """One entry per dimension, None where it has no labels."""
    dimnames = attr(value, "dimnames")
    if dimnames is None:
        return [None] * len(dim_of(value) or ())
    return [_labels(side) for side in box(dimnames).data]


def is_matrix(value: Value) -> bool:
    return length(attr(value, "dim")) == 2


def shaped(vector: Vector) -> Array:
    """The data in the shape of `dim`. A view: do not write to it."""
    dim = dim_of(vector)
    return vector.data if dim is None else vector.data.reshape(dim, order="F")


def explicit_class(value: Value) -> list[str]:
    """The `class` attribute, or an empty list."""
    classes = getattr(value, "attrs", NO_ATTRS).get("class")
    if classes is None:
        return []
    return [classes] if isinstance(classes, str) else _labels(classes) or []


def inherits(value: Value, *classes: str) -> bool:
    if "class" not in getattr(value, "attrs", NO_ATTRS):
        return False
    return any(name in classes for name in explicit_class(value))


def _shape_class(value: Value) -> list[str]:
    rank = length(attr(value, "dim"))
    return ["matrix", "array"] if rank == 2 else ["array"] if rank else []


def _type_class(value: Value) -> str:
    if isinstance(value, Function):
        return "function"
    if isinstance(value, Call):
        return value.head if value.head and value.head in _SYNTAX_CLASSES else "call"
    if isinstance(value, Symbol):
        return "name"
    kind = type_of(value)
    return "numeric" if kind == "double" else kind


def class_of(value: Value) -> list[str]:
    """R's `class`."""
    return explicit_class(value) or _shape_class(value) or [_type_class(value)]


def dispatch_classes(value: Value) -> list[str]:
    """The classes that S3 dispatch tries, implicit ones included."""
    classes = explicit_class(value)
    if classes:
        return classes
    kind = type_of(value)
    basic = [kind, "numeric"] if kind in ("double", "integer") else [_type_class(value)]
    return _shape_class(value) + basic


def mode_of(value: Value) -> str:
    """R's `mode`."""
    if isinstance(value, Call):
        return "(" if value.head == "(" else "call"
    return "numeric" if type_of(value) == "integer" else _type_class(value)


def field(value: Value, name: str, partial: bool = False) -> Value:
    """The element of a list or environment with that name, or NULL. `partial` is R's `$`."""
    if isinstance(value, Environment):
        return value.get(name)
    names = names_of(value)
    if not names:
        return None
    items: Any = [value.fn, *value.args] if isinstance(value, Call) else box(value).data
    if name in names:
        position = names.index(name)
    else:
        starts = [i for i, known in enumerate(names) if partial and (known or "").startswith(name)]
        if len(starts) != 1:
            return None
        position = starts[0]
    return elements(box(value))[position] if is_atomic(value) else items[position]


def fields(value: Value) -> dict[str, Value]:
    """The named elements of a list or vector. Of two with one name, the first counts."""
    found: dict[str, Value] = {}
    for name, item in zip(names_of(value) or (), elements(box(value))):
        if name:
            found.setdefault(name, item)
    return found


def na_mask(vector: Vector) -> NDArray[np.bool_]:
    """R's `is.na`, which is true for NaN too."""
    kind, data = vector.kind, vector.data
    if kind == "double" or kind == "complex":
        return np.isnan(data)
    if kind == "character":
        return np.equal(data, None)  # type: ignore[call-overload]
    if kind == "list":
        return np.fromiter(map(is_single_na, data), bool, len(data))
    return data == NA_INT if kind in ("integer", "logical") else np.zeros(len(data), bool)


def is_single_na(value: Value) -> bool:
    return is_atomic(value) and length(value) == 1 and bool(na_mask(box(value))[0])


def true_na_mask(data: Array) -> NDArray[np.bool_]:
    """Where doubles are NA proper, as opposed to other NaNs."""
    bits = np.ascontiguousarray(data, np.float64).view(np.uint64)
    return np.isnan(data) & ((bits & np.uint64(0xFFFFFFFF)) == NA_PAYLOAD)


def is_true_na(number: float) -> bool:
    return number != number and bool(true_na_mask(np.array([number]))[0])
