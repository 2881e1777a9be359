"""`c` and `unlist` on values, without dispatch."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from rlike.values.build import box, character, objects, unbox
from rlike.values.coercion import coerce, common_kind
from rlike.values.model import NO_ATTRS, Kind, Names, Value, Vector
from rlike.values.query import is_list, is_vector, length, names_attr, names_of

_PLAIN: dict[type, tuple[Kind, type]] = {
    float: ("double", np.float64),
    int: ("integer", np.int64),
    str: ("character", object),
}


def combine(
    values: Sequence[Value], tags: Names = None, recursive: bool = False, use_names: bool = True
) -> Value:
    """R's `c(...)`, with `tags` for the argument names."""
    tagged = use_names and tags is not None and any(tags)
    if not tagged and (plain := _joined_plainly(values)) is not None:
        return unbox(plain)
    parts: list[Vector] = []
    for value in values:
        _collect(value, recursive, parts)
    if not parts:
        return None
    kind = common_kind(part.kind for part in parts)
    data = np.concatenate([coerce(part, kind).data for part in parts])
    if len(data) and (tagged or (use_names and any(_has_names(v, recursive) for v in values))):
        return Vector(kind, data, {"names": character(_names(values, tags, recursive))})
    return unbox(Vector(kind, data, NO_ATTRS))


def _joined_plainly(values: Sequence[Value]) -> Vector | None:
    """The usual cases in a loop: scalars of one type, or numbers without attributes."""
    types = set(map(type, values))
    if len(types) == 1 and (plain := _PLAIN.get(next(iter(types)))):
        return Vector(plain[0], np.array(values, plain[1]))
    if types == {int, float}:
        return Vector("double", np.array(values, np.float64))
    if Vector not in types or not types <= {int, float, Vector}:
        return None
    pieces: list[Any] = []
    for value in values:
        if type(value) is Vector and (value.kind != "double" or value.attrs):
            return None
        pieces.append(value.data if type(value) is Vector else (value,))
    return Vector("double", np.concatenate(pieces))


def _collect(value: Value, recursive: bool, parts: list[Vector]) -> None:
    if recursive and is_list(value):
        for item in box(value).data:
            _collect(item, recursive, parts)
    elif value is not None:
        parts.append(box(value) if is_vector(value) else Vector("list", objects([value])))


def _has_names(value: Value, recursive: bool) -> bool:
    if type(value) is not Vector:
        return False
    if names_attr(value) is not None:
        return True
    return recursive and is_list(value) and any(_has_names(item, True) for item in value.data)


def _names(values: Sequence[Value], tags: Names, recursive: bool) -> list[str]:
    """An element is `tag.inner` if it has its own name, else `tag` with its number if several."""
    labels: list[str] = []
    for tag, value in zip(tags or [None] * len(values), values):
        inner = _inner_names(value, recursive)
        if not tag:
            labels += inner
        elif _numbered_count(value, recursive) == 1:
            labels += [f"{tag}.{name}" if name else tag for name in inner]
        else:
            labels += [f"{tag}.{name}" if name else f"{tag}{i}" for i, name in enumerate(inner, 1)]
    return labels


def _inner_names(value: Value, recursive: bool) -> list[str]:
    if value is not None and not is_vector(value):
        return [""]
    if recursive and is_list(value):
        return _names(box(value).data.tolist(), names_of(value), recursive)
    return names_of(value) or [""] * length(value)


def _numbered_count(value: Value, recursive: bool) -> int:
    """How many elements compete for the bare tag. The named parts of a list do not."""
    if not (recursive and is_list(value)):
        return len(_inner_names(value, recursive))
    names = names_of(value) or [""] * length(value)
    return sum(_numbered_count(x, True) for x, name in zip(box(value).data, names) if not name)
