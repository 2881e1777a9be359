"""The bits of integers."""

from collections.abc import Callable

import numpy as np

from rlike.runtime import Ints, builtin
from rlike.values import MAX_INT, NA_INT, Array, RError, Vector, recycle

PROVIDES = "bitwAnd bitwOr bitwXor bitwShiftL bitwShiftR"
_WORD = 2**32


def _shift(direction: np.ufunc) -> Callable[[Ints, Ints], Ints]:
    """Shifts treat the number as unsigned, and give NA where the result is no R integer."""

    def shifted(a: Ints, count: Ints) -> Ints:
        result = direction(a % _WORD, np.clip(count, 0, 31)) % _WORD
        return np.where((count < 0) | (count > 31) | (result > MAX_INT), NA_INT, result)

    return shifted


def _declare(name: str, second: str, what: str, function: Callable[[Ints, Ints], Ints]) -> None:
    def bitwise(a: Ints, b: Ints) -> Ints:
        count = max(len(a), len(b)) if len(a) and len(b) else 0
        a, b = recycle(a, count), recycle(b, count)
        return np.where((a == NA_INT) | (b == NA_INT), NA_INT, function(a, b))

    bitwise.__doc__ = f"The bitwise {what} of integers."
    builtin(f"{name}(a, {second})")(bitwise)


_declare("bitwAnd", "b", "`and`", np.bitwise_and)
_declare("bitwOr", "b", "`or`", np.bitwise_or)
_declare("bitwXor", "b", "`xor`", np.bitwise_xor)
_declare("bitwShiftL", "n", "left shift", _shift(np.left_shift))
_declare("bitwShiftR", "n", "right shift", _shift(np.right_shift))


@builtin("bitwNot(a)")
def bitwise_not(a: Ints) -> Ints:
    """Integers with every bit turned over."""
    return np.where(a == NA_INT, NA_INT, ~a)


def _bits(numbers: Array, width: int) -> Vector:
    return Vector("raw", ((numbers[:, None] >> np.arange(width)) & 1).astype(np.uint8).ravel())


@builtin("intToBits(x)")
def integer_bits(x: Ints) -> Vector:
    """The 32 bits of each integer, lowest first.

    > as.integer(intToBits(6))[1:4]
    [1] 0 1 1 0
    """
    return _bits(x, 32)


@builtin("rawToBits(x)")
def raw_bits(x: Vector) -> Vector:
    """The 8 bits of each byte, lowest first."""
    if x.kind != "raw":
        raise RError("argument 'x' must be a raw vector")
    return _bits(x.data, 8)
