"""From R values to the Python types that builtins declare for their parameters."""

from __future__ import annotations

import types
import typing
from collections.abc import Callable, Sequence
from typing import Any, Literal, NamedTuple, TypeAlias

from rlike.numerics.arrays import Bools, Floats, Ints
from rlike.runtime.calls import as_function
from rlike.values import (
    MAX_INT,
    NA_INT,
    Call,
    Environment,
    Function,
    Missing,
    RError,
    Symbol,
    Value,
    Vector,
    as_floats,
    as_ints,
    as_strings,
    as_texts,
    box,
    coerce,
    is_atomic,
    is_list,
    is_vector,
    length,
    type_of,
)

Strings: TypeAlias = list[str]
Texts: TypeAlias = list[str | None]
# Takes the value, the argument's name and the caller's environment.
Converter: TypeAlias = Callable[[Value, str, Environment], Any]


def invalid(name: str) -> RError:
    return RError(f"invalid '{name}' argument")


def _numeric(value: Value, name: str) -> Value:
    """Numbers, or a list of them such as a data frame's row or its one column."""
    if is_list(value) and length(value) == 1:
        value = box(value).data[0]
    items = box(value).data.tolist() if is_list(value) else [value]
    for item in items:
        if item is not None and type_of(item) not in ("double", "integer", "logical"):
            raise RError(f"'{name}' must be numeric")
        if is_list(value) and length(item) != 1:
            raise RError(f"'{name}' must be numeric")
    return value


def _float(value: Value, name: str, env: Environment) -> float:
    if type(value) is float:
        return value
    if not is_vector(value) or length(value) == 0:
        raise invalid(name)
    return float(as_floats(_numeric(value, name))[0])


def _int(value: Value, name: str, env: Environment) -> int:
    number = value if type(value) is int else _float(value, name, env)
    if not abs(number) <= MAX_INT:
        raise invalid(name)
    return int(number)


def _bool(value: Value, name: str, env: Environment) -> bool:
    if type(value) is bool:
        return value
    truth = coerce(value if is_atomic(value) else None, "logical").data
    if len(truth) == 0 or truth[0] == NA_INT:
        raise invalid(name)
    return bool(truth[0])


def _str(value: Value, name: str, env: Environment) -> str:
    if type(value) is str:
        return value
    if not (is_atomic(value) or isinstance(value, Symbol)) or length(value) == 0:
        raise invalid(name)
    return as_strings(value)[0]


def _vector(value: Value, name: str, env: Environment) -> Vector:
    if value is not None and not is_vector(value):
        raise RError(f"invalid 'type' ({type_of(value)}) of argument '{name}'")
    return box(value)


def _instance_of(kind: type) -> Converter:
    def convert(value: Value, name: str, env: Environment) -> Value:
        if not isinstance(value, kind):
            raise invalid(name)
        return value

    return convert


def match_arg(value: Value, choices: Sequence[str], name: str = "arg") -> str:
    """R's `match.arg`: the one choice that `value` starts; the first if it is all of them."""
    if value is not None and type_of(value) != "character":
        raise RError(f"'{name}' must be NULL or a character vector")
    given = as_strings(value)
    if value is None or (len(given) > 1 and set(given) == set(choices)):
        return given[0] if given else choices[0]
    if len(given) != 1:
        raise RError(f"'{name}' must be of length 1")
    matches = [choice for choice in choices if given[0] and choice.startswith(given[0])]
    if given[0] in choices or len(matches) == 1:
        return given[0] if given[0] in choices else matches[0]
    listed = ", ".join(f"\u201c{choice}\u201d" for choice in choices)
    hint = None if name == "arg" else f"The argument is `{name}`."
    raise RError(f"'arg' should be one of {listed}", hint=hint)


# Arrays are copies, so a body may write to them.
_CONVERTERS: dict[Any, Converter] = {
    float: _float,
    int: _int,
    bool: _bool,
    str: _str,
    Vector: _vector,
    Floats: lambda value, name, env: as_floats(_numeric(value, name)).copy(),
    Ints: lambda value, name, env: as_ints(_numeric(value, name)).copy(),
    Bools: lambda value, name, env: coerce(_vector(value, name, env), "logical").data == 1,
    Strings: lambda value, name, env: as_strings(value),
    Texts: lambda value, name, env: as_texts(value),
    Function: lambda value, name, env: as_function(value, env),
    Environment: _instance_of(Environment),
    Call: _instance_of(Call),
}


class Conversion(NamedTuple):
    """`convert` is None where the value is passed as it is."""

    convert: Converter | None
    allows_none: bool
    allows_missing: bool


def conversion_for(annotation: Any) -> Conversion:
    is_union = typing.get_origin(annotation) in (typing.Union, types.UnionType)
    members = list(typing.get_args(annotation)) if is_union else [annotation]
    kinds = [member for member in members if member not in (type(None), Missing)]
    if len(kinds) > 1 or kinds[0] is Any:
        return Conversion(None, False, Missing in members)
    if typing.get_origin(kinds[0]) is Literal:
        choices = typing.get_args(kinds[0])
        convert: Converter = lambda value, name, env: match_arg(value, choices, name)  # noqa: E731
    elif kinds[0] in _CONVERTERS:
        convert = _CONVERTERS[kinds[0]]
    else:
        raise TypeError(f"a builtin cannot take a parameter of type {annotation}")
    return Conversion(convert, type(None) in members, Missing in members)
