"""What the plot methods of time-series models share."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from rlike.runtime import call


@contextmanager
def parameters(*settings: Any, **named: Any) -> Iterator[None]:
    """Set graphical parameters for the length of a block."""
    before = call("par", *settings, **named)
    try:
        yield
    finally:
        call("par", before)
