"""R errors and warnings, as seen from code that has no interpreter at hand."""

from __future__ import annotations

import warnings
from contextvars import ContextVar
from typing import TYPE_CHECKING, Protocol

if TYPE_CHECKING:
    from rlike.values.model import Call, Promise, Value


class Explanation(Protocol):
    def hint(self, message: str) -> str | None: ...


class RError(Exception):
    """An R error. `message` is R's text; `hint` is one extra line for standard error."""

    condition_class = "simpleError"

    def __init__(self, message: str, *, hint: str | None = None, bare: bool = False) -> None:
        super().__init__(message)
        self.message = message
        self.hint = hint
        self.call: Call | None = None
        # The first call that an error passes through claims it, unless it is `bare`
        # (R's `call. = FALSE`).
        self.located = bare
        self.condition: Value = None
        self.signalled = False
        # Each builtin that made the failing call replaces this, so it ends as the user's own call.
        self.failed_call: Explanation | None = None
        self.needs_explaining = True
        # The calls and the arguments that were under way, from the innermost.
        self.stack: list[Call] = []
        self.promises: list[Promise] = []

    def locate(self, call: Call | None) -> RError:
        if not self.located:
            self.call, self.located = call, True
        return self


class OutOfBounds(RError):
    condition_class = "subscriptOutOfBoundsError"

    def __init__(self) -> None:
        super().__init__("subscript out of bounds")


class NotSubsettable(RError):
    condition_class = "notSubsettableError"


class Host:
    """What the value layer needs from whoever is running it."""

    scipen = 0
    decimal_mark = "."

    def warn(self, message: str) -> None:
        warnings.warn(message, stacklevel=3)


host: ContextVar[Host] = ContextVar("host", default=Host())  # noqa: B039


def warning(message: str) -> None:
    """Signal an R warning from the builtin that is running."""
    host.get().warn(message)


# R's own limit is 2^52, but it asks the system for the memory first. 2^31 doubles take 16 GB.
MAX_LENGTH = 2**31 - 1


def check_length(count: float) -> int:
    """Refuse an absurd allocation before the system has to."""
    if count != count:
        raise RError("vector size cannot be NA/NaN")
    if count > MAX_LENGTH:
        raise RError(f"cannot allocate vector of size {count * 8 / 2**30:.1f} Gb", bare=True)
    return int(count)
