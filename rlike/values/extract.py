"""`[`, `[[` and `$` on values, without dispatch."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from rlike.values.attributes import drop_attrs, keep_attrs
from rlike.values.build import (
    box,
    element,
    elements,
    integer,
    na_vector,
    r_list,
    type_of,
    unbox,
    with_attrs,
)
from rlike.values.coercion import as_strings, coerce
from rlike.values.errors import NotSubsettable, OutOfBounds, RError
from rlike.values.model import (
    MISSING,
    NA_OF,
    NO_ATTRS,
    Array,
    Attrs,
    Call,
    Environment,
    Kind,
    Value,
    Vector,
)
from rlike.values.query import (
    attr,
    dim_of,
    dimnames_of,
    field,
    inherits,
    is_atomic,
    is_list,
    is_vector,
    length,
    names_attr,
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


def not_subsettable(value: Value) -> RError:
    return NotSubsettable(f"object of type '{type_of(value)}' is not subsettable")


def call_from_list(items: Vector, attrs: Attrs = NO_ATTRS) -> Value:
    if not len(items.data):
        return None
    names = names_of(items)
    return Call(items.data[0], items.data[1:].tolist(), names and names[1:], attrs)


def _gather(kind: Kind, data: Array, places: Positions) -> Array:
    if not len(places) or (lowest(places) >= 0 and highest(places) < len(data)):
        return data[places]
    inside = (places >= 0) & (places < len(data))
    result = np.full(len(places), NA_OF[kind], data.dtype)
    result[inside] = data[places[inside]]
    return result


def _gather_labels(labels: Value, places: Positions) -> Vector:
    return Vector("character", _gather("character", box(labels).data, places))


def _factor_attrs(vector: Vector) -> Attrs:
    return keep_attrs(vector, "levels", "class") if inherits(vector, "factor") else NO_ATTRS


def take(vector: Vector, places: Positions) -> Vector:
    """The elements at positions counted from 0 (NA where outside), with names and levels."""
    data = _gather(vector.kind, vector.data, places)
    if not vector.attrs:
        return Vector(vector.kind, data)
    names, attrs = names_attr(vector), _factor_attrs(vector)
    if names is not None:
        attrs = {"names": _gather_labels(names, places), **attrs}
    return Vector(vector.kind, data, attrs)


def subset(value: Value, indices: Sequence[Value], drop: bool = True) -> Value:
    """`value[indices]`. An empty subscript is `MISSING`."""
    if value is None:
        return None
    if isinstance(value, Call):
        return call_from_list(box(subset(coerce(value, "list"), indices)))
    if not is_vector(value):
        raise not_subsettable(value)
    vector = box(value)
    if len(indices) > 1:
        if drop and len(vector.attrs) == 1 and (line := line_of(vector, indices)):
            return unbox(Vector(vector.kind, vector.data[line].copy()))
        return unbox(_block(vector, indices, drop))
    if not indices or indices[0] is MISSING:
        return value
    result = take(vector, positions(vector, indices[0]))
    if length(vector.attrs.get("dim")) == 1 and (len(result.data) > 1 or not drop):
        return _as_one_dimensional(result, attr(vector, "dimnames"))
    return unbox(result)


def _as_one_dimensional(result: Vector, old_dimnames: Value) -> Vector:
    labels = r_list([attr(result, "names")], names=attr(old_dimnames, "names"))
    dimnames = None if old_dimnames is None else labels
    return with_attrs(result, names=None, dim=[len(result.data)], dimnames=dimnames)


def _block(vector: Vector, indices: Sequence[Value], drop: bool) -> Vector:
    dim = dim_of(vector)
    if dim is None or len(dim) != len(indices):
        raise RError("incorrect number of dimensions")
    axes = [axis_positions(*side) for side in zip(indices, dim, dimnames_of(vector))]
    data = _gather(vector.kind, vector.data, block_positions(axes, dim))
    attrs: dict[str, Value] = {"dim": integer([len(axis) for axis in axes])}
    dimnames = vector.attrs.get("dimnames")
    if isinstance(dimnames, Vector):
        labels = [
            None if side is None or not len(axis) else _gather_labels(side, axis)
            for side, axis in zip(dimnames.data, axes)
        ]
        if any(labels) or "names" in dimnames.attrs:
            attrs["dimnames"] = r_list(labels, names=attr(dimnames, "names"))
    result = Vector(vector.kind, data, {**attrs, **_factor_attrs(vector)})
    return drop_extents(result) if drop else result


def drop_extents(vector: Vector) -> Vector:
    """R's `drop`: remove the dimensions of extent one."""
    dim = dim_of(vector)
    if dim is None or 1 not in dim:
        return vector
    kept = [axis for axis, extent in enumerate(dim) if extent != 1]
    dimnames = vector.attrs.get("dimnames")
    bare = Vector(vector.kind, vector.data, drop_attrs(vector, "dim", "dimnames"))
    if len(kept) > 1:
        labels = None if dimnames is None else take(box(dimnames), np.array(kept))
        if labels is not None and all(side is None for side in labels.data):
            labels = None
        return with_attrs(bare, dim=[dim[axis] for axis in kept], dimnames=labels)
    if dimnames is None:
        return bare
    sides = box(dimnames).data
    if kept:
        return with_attrs(bare, names=sides[kept[0]])
    labelled = [side for side in sides if side is not None]
    return with_attrs(bare, names=labelled[0]) if len(labelled) == 1 else bare


def subset2(value: Value, indices: Sequence[Value], exact: bool = True) -> Value:
    """`value[[indices]]`."""
    if value is None:
        return None
    if isinstance(value, Environment):
        if len(indices) != 1 or type_of(indices[0]) != "character" or length(indices[0]) != 1:
            raise RError("wrong arguments for subsetting an environment")
        return value.get(as_strings(indices[0])[0])
    if not is_vector(value) and not isinstance(value, Call):
        raise not_subsettable(value)
    if not indices:
        raise RError("no index specified")
    vector = coerce(value, "list") if isinstance(value, Call) else box(value)
    if len(indices) > 1:
        return element(vector, cell_position(vector, indices))
    if length(indices[0]) > 1 and is_atomic(indices[0]):
        return _descend(vector, elements(box(indices[0])), exact)
    return _one_element(vector, indices[0], exact)


def _descend(vector: Vector, path: list[Value], exact: bool) -> Value:
    value: Value = vector
    for level, step in enumerate(path, 1):
        if level < len(path) and not is_list(value):
            if level == 1:
                raise RError("attempt to select more than one element in vectorIndex")
            raise RError(f"recursive indexing failed at level {level}\n")
        value = subset2(value, [step], exact)
    return value


def _one_element(vector: Vector, index: Value, exact: bool) -> Value:
    by_name = type_of(index) in ("character", "symbol")
    place = one_position(index, len(vector.data), names_of(vector) if by_name else None, exact)
    if 0 <= place < len(vector.data):
        factor = _factor_attrs(vector)
        if factor:
            return Vector(vector.kind, vector.data[place : place + 1], factor)
        return element(vector, place)
    if place < 0 and is_list(vector):
        return None
    if place < 0 and not by_name:
        return na_vector(vector.kind)
    raise OutOfBounds()


def dollar(value: Value, name: str) -> Value:
    """`value$name`."""
    if is_atomic(value):
        raise RError("$ operator is invalid for atomic vectors")
    if value is not None and not isinstance(value, Vector | Environment | Call):
        if type_of(value) == "S4":
            raise RError("$ operator not defined for this S4 class")
        raise not_subsettable(value)
    return field(value, name, partial=True)
