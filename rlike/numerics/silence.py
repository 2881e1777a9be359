"""Running a method whose warnings are of no concern, such as one trial of a search."""

from collections.abc import Iterator
from contextlib import contextmanager

from rlike.numerics.errors import warning_handler


@contextmanager
def silenced() -> Iterator[None]:
    """Drop the warnings of numerical methods within the block."""
    token = warning_handler.set(lambda message: None)
    try:
        yield
    finally:
        warning_handler.reset(token)
