"""Setting attributes with R's checks."""

from __future__ import annotations

import math
from collections.abc import Callable

from rlike.values.build import box, character, integer, r_list, replace_attrs, type_of
from rlike.values.coercion import as_floats, as_ints, as_strings, as_texts, coerce
from rlike.values.errors import RError
from rlike.values.model import NO_ATTRS, Attrs, Call, Value, Vector
from rlike.values.query import attr, attrs_of, dim_of, is_list, is_vector, length

TS_EPS = 1e-5


def keep_attrs(value: Value, *names: str) -> Attrs:
    """Those of the value's attributes that are named."""
    return {key: item for key, item in attrs_of(value).items() if key in names} or NO_ATTRS


def drop_attrs(value: Value, *names: str) -> Attrs:
    """The value's attributes but for those named."""
    return {key: item for key, item in attrs_of(value).items() if key not in names} or NO_ATTRS


def set_attr(value: Value, name: str, setting: Value) -> Value:
    """R's `attr<-`."""
    if name == "names":
        if isinstance(value, Call):
            labels = None if setting is None else _checked_names(value, setting).data[1:].tolist()
            return Call(value.fn, value.args, labels, value.attrs)
        if length(attr(value, "dim")) == 1:
            name, setting = "dimnames", _as_dimnames(value, setting)
    if setting is not None and name in _CHECKS:
        if value is None:
            raise RError("attempt to set an attribute on NULL")
        setting = _CHECKS[name](value, setting)
    stale = ("dimnames",) if name == "dim" else ()
    if setting is None:
        return replace_attrs(value, drop_attrs(value, name, *stale))
    return replace_attrs(value, {**drop_attrs(value, *stale), name: setting})


def _as_dimnames(value: Value, names: Value) -> Value:
    return None if names is None else r_list([names], names=attr(attr(value, "dimnames"), "names"))


def _checked_names(value: Value, names: Value) -> Vector:
    if not is_vector(value) and not isinstance(value, Call):
        raise RError("names() applied to a non-vector")
    labels, count = as_texts(names), length(value)
    if len(labels) > count:
        raise RError(
            f"'names' attribute [{len(labels)}] must be the same length as the vector [{count}]"
        )
    return character(labels + [None] * (count - len(labels)))


def _checked_dim(value: Value, dim: Value) -> Value:
    if not is_vector(value):
        raise RError("invalid first argument, must be vector (list or atomic)")
    if type_of(dim) not in ("integer", "double", "logical"):
        raise RError("invalid second argument, must be numeric or NULL")
    extents = as_ints(dim).tolist()
    if not extents:
        raise RError("length-0 dimension vector is invalid")
    if min(extents) < 0:
        raise RError("the dims contain missing or negative values")
    if math.prod(extents) != length(value):
        raise RError(
            f"dims [product {math.prod(extents)}] do not match the length of object "
            f"[{length(value)}]"
        )
    return integer(extents, names=attr(dim, "names"))


def _checked_dimnames(value: Value, dimnames: Value) -> Value:
    dim = dim_of(value)
    if dim is None:
        raise RError("'dimnames' applied to non-array")
    if not is_list(dimnames):
        raise RError("'dimnames' must be a list")
    sides = box(dimnames).data.tolist()
    if len(sides) > len(dim):
        raise RError(f"length of 'dimnames' [{len(sides)}] must match that of 'dims' [{len(dim)}]")
    labels: list[Value] = [None] * len(dim)
    for axis, side in enumerate(sides):
        if length(side) not in (0, dim[axis]):
            raise RError(f"length of 'dimnames' [{axis + 1}] not equal to array extent")
        labels[axis] = character(as_texts(side)) if length(side) else None
    titles = attr(dimnames, "names")
    if titles is None:
        return r_list(labels) if any(labels) else None
    return r_list(labels, names=(as_strings(titles) + [""] * len(dim))[: len(dim)])


def _checked_class(value: Value, classes: Value) -> Value:
    if length(classes) == 0:
        return None
    if type_of(classes) != "character":
        raise RError("attempt to set invalid 'class' attribute")
    if "factor" in as_strings(classes) and type_of(value) != "integer":
        raise RError('adding class "factor" to an invalid object')
    return classes


def _checked_tsp(value: Value, tsp: Value) -> Value:
    if type_of(tsp) not in ("double", "integer") or length(tsp) != 3:
        raise RError("'tsp' attribute must be numeric of length three")
    start, end, frequency = as_floats(tsp).tolist()
    rows = (dim_of(value) or (length(value),))[0]
    if rows == 0:
        raise RError("cannot assign 'tsp' to zero-length vector")
    if not frequency > 0 or not abs(end - start - (rows - 1) / frequency) <= TS_EPS:
        raise RError("invalid time series parameters specified")
    return Vector("double", as_floats(tsp))


def _checked_row_names(value: Value, names: Value) -> Value:
    """Row names are stored in full, so R's compact `c(NA, -n)` is spelt out."""
    if type_of(names) not in ("double", "integer", "logical"):
        return names
    numbers = as_floats(names)
    if len(numbers) == 2 and math.isnan(numbers[0]) and math.isfinite(numbers[1]):
        return integer(range(1, abs(int(numbers[1])) + 1))
    return coerce(names, "integer")


_CHECKS: dict[str, Callable[[Value, Value], Value]] = {
    "names": _checked_names,
    "dim": _checked_dim,
    "dimnames": _checked_dimnames,
    "class": _checked_class,
    "tsp": _checked_tsp,
    "row.names": _checked_row_names,
}
