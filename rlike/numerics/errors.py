"""How numerical methods report failure and doubt. The texts are the ones R users know."""

import warnings
from collections.abc import Callable
from contextvars import ContextVar


class NumericsError(ValueError):
    """A method cannot give a result for this input."""


class NumericsWarning(UserWarning):
    """A method gave a result that deserves a second look."""


warning_handler: ContextVar[Callable[[str], None] | None] = ContextVar(
    "warning_handler", default=None
)


def warn(message: str) -> None:
    """Send a warning to the running interpreter, or else to Python's `warnings`."""
    handler = warning_handler.get()
    if handler is None:
        warnings.warn(message, NumericsWarning, stacklevel=3)
    else:
        handler(message)
