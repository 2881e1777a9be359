"""After a builtin has failed: which argument is the likely cause.

R's error texts are kept as they are, and many name no argument, or one of a function that the user
never called. The hint that follows them makes up for that.
"""

from __future__ import annotations

import re
from collections.abc import Container, Mapping
from dataclasses import dataclass

from rlike.runtime.arguments import Argument, expr_of, forced
from rlike.syntax import deparse
from rlike.values import (
    MISSING,
    Function,
    Promise,
    RError,
    Value,
    as_floats,
    attr,
    box,
    class_of,
    dim_of,
    dispatch_classes,
    identical,
    is_atomic,
    is_list,
    is_numeric,
    is_vector,
    length,
    na_mask,
    type_of,
)

_ABOUT_TYPES = re.compile("numeric|invalid|coerce|not a function|no applicable method|class|type")
_ABOUT_OMISSIONS = re.compile("missing|suppl|specified|given|required")
_ABOUT_THE_SESSION = ("plot.new has not been called", "evaluation nested too deeply")
_MOST_DESCRIBED = 5


@dataclass(frozen=True)
class FailedCall:
    """A call of a builtin that the user wrote. `direct` if no inner function raised the error."""

    arguments: Mapping[str, Argument]
    defaults: Mapping[str, Value]
    direct: bool

    def hint(self, message: str) -> str | None:
        """Names the odd arguments, or failing those describes all. None if the message does."""
        if message.startswith(_ABOUT_THE_SESSION):
            return None
        named = self._named_in(message)
        odd = self._oddities(self._suspects(message))
        # An inner function's argument may only share its name with one of these.
        if named and odd.keys() <= named and (self.direct or odd):
            return None
        found = self._oddities(self.arguments) if odd else self._descriptions()
        facts = [f"`{name}` {fact}" for name, fact in found.items()]
        listed = " and ".join(filter(None, (", ".join(facts[:-1]), *facts[-1:])))
        return f"In this call {listed}." if facts else None

    def wrong_class(self, class_name: str) -> RError | None:
        """A method that was called by name may have been given what dispatch never would."""
        name, given = next(iter(self.arguments), ""), self._values()
        if name not in given or class_name in ("default", *dispatch_classes(given[name])):
            return None
        return RError(f"'{name}' is not of class \"{class_name}\"")

    def _named_in(self, message: str) -> set[str]:
        """A choice may be quoted by its text, and a path by its last part."""
        values = self._values().items()
        texts = {name: re.split(r"[/\\]", text)[-1] for name, text in values if type(text) is str}
        asks_for_one = _ABOUT_OMISSIONS.search(message)
        return {
            name
            for name, argument in self.arguments.items()
            if (re.search(_quoted(name), message) and (argument is not MISSING or asks_for_one))
            or (name in texts and re.search(_quoted(texts[name]), message))
        }

    def _values(self) -> dict[str, Value]:
        """Looking for a cause must not run the user's code."""
        return {
            name: forced(argument)
            for name, argument in self.arguments.items()
            if argument is not MISSING and not (isinstance(argument, Promise) and argument.code)
        }

    def _suspects(self, message: str) -> list[str]:
        """Text and lists are ordinary as options, so they count only as data or in a type error."""
        names = [*self.arguments] if _ABOUT_TYPES.search(message) else [*self.arguments][:1]
        return [name for name in names if type(self.defaults.get(name)) is not str]

    def _oddities(self, suspects: Container[str]) -> dict[str, str]:
        found = {
            name: _oddity(value, suspect_type=name in suspects)
            for name, value in self._values().items()
            if not identical(value, self.defaults.get(name, MISSING))
        }
        return {name: oddity for name, oddity in found.items() if oddity}

    def _descriptions(self) -> dict[str, str]:
        values = self._values()
        given = [item for item in self.arguments.items() if item[1] is not MISSING]
        if not given:
            return dict.fromkeys([*self.arguments][:1], "is not given")
        return {
            name: f"is {_description(values[name])}"
            if name in values
            else f"is written as {_brief(expr_of(argument))}"
            for name, argument in given[:_MOST_DESCRIBED]
        }


def _quoted(name: str) -> str:
    return f"['\"`\u2018]{re.escape(name)}['\"`\u2019]"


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


def _description(value: Value) -> str:
    """The kind and the size, since most errors about ordinary values are about one of these."""
    kind, shape = class_of(value)[0], dim_of(value)
    if value is None or (type(value) in (bool, int, float, str)):
        return _brief(value)
    if isinstance(value, Function):
        return "a function"
    if shape:
        return f"a {' x '.join(map(str, shape))} {'series' if kind == 'mts' else kind}"
    if (times := attr(value, "tsp")) is not None:
        return f"a series of length {length(value)} at frequency {as_floats(times)[2]:g}"
    if is_atomic(value) or kind == "list":
        return f"{kind} of length {length(value)}"
    return f'of class "{kind}"'


def _brief(expr: Value) -> str:
    text = " ".join(deparse(expr).split())
    return text if len(text) <= 30 else text[:27] + "..."
