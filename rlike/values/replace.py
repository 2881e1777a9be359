"""`[<-`, `[[<-` and `$<-` on values, without dispatch. Each returns a new value."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from rlike.values.attributes import drop_attrs
from rlike.values.build import box, character, elements, objects, type_of, zero_vector
from rlike.values.coercion import as_strings, coerce, common_kind, recycle
from rlike.values.errors import RError, check_length, warning
from rlike.values.extract import call_from_list, not_subsettable, subset2, take
from rlike.values.model import MISSING, NA_OF, Array, Call, Environment, Value, Vector
from rlike.values.query import (
    dim_of,
    dimnames_of,
    is_atomic,
    is_list,
    is_vector,
    length,
    names_of,
)
from rlike.values.subscripts import (
    Positions,
    axis_positions,
    block_positions,
    cell_position,
    highest,
    line_of,
    lowest,
    one_position,
    positions,
)

_NOT_A_MULTIPLE = "number of items to replace is not a multiple of replacement length"


def target_positions(
    vector: Vector, indices: Sequence[Value], new_names: list[str] | None = None
) -> Positions:
    """The elements that `vector[indices] <- ...` writes to."""
    if len(indices) <= 1:
        return positions(vector, indices[0] if indices else MISSING, new_names)
    if line := line_of(vector, indices):
        return np.arange(*line.indices(len(vector.data)))
    dim = dim_of(vector)
    if dim is None or len(dim) != len(indices):
        where = " on matrix" if len(indices) == 2 else ""
        raise RError(f"incorrect number of subscripts{where}")
    axes = [axis_positions(*side) for side in zip(indices, dim, dimnames_of(vector))]
    return block_positions(axes, dim)


def assign_subset(target: Value, indices: Sequence[Value], value: Value) -> Value:
    """`target[indices] <- value`."""
    if isinstance(target, Call):
        items = assign_subset(coerce(target, "list"), indices, value)
        return call_from_list(box(items), target.attrs)
    if target is None and length(value) == 0:
        return None
    if target is not None and not is_vector(target):
        raise not_subsettable(target)
    vector = box(target)
    new_names: list[str] = []
    places = target_positions(vector, indices, new_names)
    if value is None and is_list(vector) and len(indices) <= 1:
        return _without(vector, places)
    source = _as_source(vector, value)
    if len(places) and not len(source.data):
        raise RError("replacement has length zero")
    if len(places) and len(places) % len(source.data):
        if len(indices) > 1:
            raise RError(_NOT_A_MULTIPLE)
        warning(_NOT_A_MULTIPLE)
    return _write(
        vector if target is not None else zero_vector(source.kind), places, source, new_names
    )


def _as_source(vector: Vector, value: Value) -> Vector:
    if value is None or is_vector(value):
        return box(value)
    if not is_list(vector) and len(vector.data):
        raise RError(
            f"incompatible types (from {type_of(value)} to {vector.kind}) in subassignment type fix"
        )
    return Vector("list", objects([value]))


def _write(vector: Vector, places: Positions, source: Vector, new_names: list[str]) -> Vector:
    kind = common_kind((vector.kind, source.kind))
    vector = coerce(vector, kind)
    if len(places) and lowest(places) < 0:
        if len(source.data) > 1:
            raise RError("NAs are not allowed in subscripted assignments")
        places = places[places >= 0]
    if not len(places):
        return vector
    result = _resized(vector, max(len(vector.data), highest(places) + 1), new_names)
    result.data[places] = recycle(coerce(source, kind).data, len(places))
    return result


def _padded(data: Array, count: int, filler: object) -> Array:
    result = np.empty(check_length(count), data.dtype)
    result[: len(data)] = data
    result[len(data) :] = filler
    return result


def _resized(vector: Vector, count: int, new_names: list[str]) -> Vector:
    """A copy that may be written to, padded with NA."""
    old_count = len(vector.data)
    if count == old_count:
        return Vector(vector.kind, vector.data.copy(), vector.attrs)
    attrs = drop_attrs(vector, "dim", "dimnames", "tsp")
    names = names_of(vector)
    if names is not None or new_names:
        labels = _padded(objects((names or [""] * old_count) + new_names), count, "")
        attrs = {**attrs, "names": character(labels)}
    return Vector(vector.kind, _padded(vector.data, count, NA_OF[vector.kind]), attrs)


def _without(vector: Vector, places: Positions) -> Vector:
    keep = np.ones(len(vector.data), bool)
    keep[places[(places >= 0) & (places < len(keep))]] = False
    if keep.all():
        return vector
    rest = take(vector, np.flatnonzero(keep))
    return Vector(rest.kind, rest.data, {**drop_attrs(vector, "dim", "dimnames"), **rest.attrs})


def assign_subset2(target: Value, indices: Sequence[Value], value: Value) -> Value:
    """`target[[indices]] <- value`."""
    if isinstance(target, Environment):
        if len(indices) != 1 or type_of(indices[0]) != "character" or length(indices[0]) != 1:
            raise RError("wrong args for environment subassignment")
        target.set(as_strings(indices[0])[0], value)
        return target
    if isinstance(target, Call):
        items = assign_subset2(coerce(target, "list"), indices, value)
        return call_from_list(box(items), target.attrs)
    if target is None:
        return None if value is None else assign_subset2(zero_vector("list"), indices, value)
    if not is_vector(target):
        raise not_subsettable(target)
    if not indices or indices[0] is MISSING:
        raise RError("[[ ]] with missing subscript")
    vector = box(target)
    if len(indices) == 1 and length(indices[0]) > 1 and is_list(vector):
        first, *rest = elements(box(indices[0]))
        path = rest[0] if len(rest) == 1 else take(box(indices[0]), np.arange(1, len(rest) + 1))
        value = assign_subset2(subset2(vector, [first]), [path], value)
        indices = [first]
    return _write_element(vector, indices, value)


def _write_element(vector: Vector, indices: Sequence[Value], value: Value) -> Vector:
    new_names: list[str] = []
    if len(indices) > 1:
        place = cell_position(vector, indices)
    else:
        by_name = type_of(indices[0]) in ("character", "symbol")
        place = one_position(indices[0], len(vector.data), names_of(vector) if by_name else None)
        if place < 0:
            if not by_name:
                raise RError("[[ ]] with missing subscript")
            place, new_names = len(vector.data), as_strings(indices[0])
    if is_list(vector) and value is None:
        return _without(vector, np.array([place]))
    if is_list(vector) or not (value is None or is_atomic(value)):
        source = Vector("list", objects([value]))
    elif length(value) == 1:
        source = box(value)
    elif length(value) == 0:
        raise RError("replacement has length zero")
    else:
        raise RError("more elements supplied than there are to replace")
    return _write(vector, np.array([place]), source, new_names)


def assign_field(target: Value, name: str, value: Value) -> Value:
    """`target$name <- value`."""
    if type(target) is Vector and target.kind == "list" and value is not None:
        names = names_of(target) or []
        if name and name in names:
            items = target.data.copy()
            items[names.index(name)] = value
            return Vector("list", items, target.attrs)
    if is_atomic(target):
        if length(target):
            warning("Coercing LHS to a list")
        target = coerce(target, "list")
    return assign_subset2(target, [name], value)
