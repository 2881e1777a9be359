"""After a builtin has failed: which argument is the likely cause."""

from __future__ import annotations

import re
from collections.abc import Mapping

from rlike.runtime.arguments import Argument, forced
from rlike.values import (
    MISSING,
    Promise,
    RError,
    Value,
    as_floats,
    attr,
    box,
    class_of,
    dispatch_classes,
    is_atomic,
    is_list,
    is_numeric,
    is_vector,
    length,
    na_mask,
    type_of,
)

_ABOUT_TYPES = re.compile("numeric|invalid|coerce|not a function|no applicable method|class|type")


def _evaluated(arguments: Mapping[str, Argument]) -> dict[str, Value]:
    """Looking for a cause must not run the user's code."""
    return {
        name: forced(argument)
        for name, argument in arguments.items()
        if argument is not MISSING and not (isinstance(argument, Promise) and argument.code)
    }


def _oddity(value: Value, suspect_type: bool) -> str | None:
    if value is None:
        return "is NULL"
    if is_vector(value) and length(value) == 0:
        return "is empty"
    if is_atomic(value) and na_mask(box(value)).all():
        return "is NA" if length(value) == 1 else "is all NA"
    if is_numeric(value) and length(value) == 1 and as_floats(value)[0] < 0:
        return "is negative"
    if suspect_type and attr(value, "class") is None:
        return (
            "is a list" if is_list(value) else "is text" if type_of(value) == "character" else None
        )
    return None


def argument_hint(message: str, arguments: Mapping[str, Argument]) -> str | None:
    """Names the odd arguments, where R's own message names no argument."""
    if any(f"'{name}'" in message or f'"{name}"' in message for name in arguments):
        return None
    first = next(iter(arguments), None)
    # Text and lists are ordinary as options, so they count only as the data or in a type error.
    about_types = bool(_ABOUT_TYPES.search(message))
    given = _evaluated(arguments).items()
    found = {name: _oddity(value, about_types or name == first) for name, value in given}
    facts = [f"`{name}` {oddity}" for name, oddity in found.items() if oddity]
    if not facts and about_types:
        facts = [f'`{name}` has class "{class_of(value)[0]}"' for name, value in given][:4]
    return f"In this call {' and '.join(facts)}." if facts else None


def wrong_class(class_name: str, arguments: Mapping[str, Argument]) -> RError | None:
    """A method that was called by name may have been given what dispatch would never give it."""
    name = next(iter(arguments), "")
    given = _evaluated(arguments)
    if name not in given or class_name == "default" or class_name in dispatch_classes(given[name]):
        return None
    return RError(f"'{name}' is not of class \"{class_name}\"")
