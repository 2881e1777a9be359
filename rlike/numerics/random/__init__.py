"""Random numbers that equal R's after the same seed."""

from rlike.numerics.random.generator import Generator

__all__ = ["Generator"]
