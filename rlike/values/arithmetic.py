"""Arithmetic, comparison and logic on values, without dispatch."""

from __future__ import annotations

import operator
from collections.abc import Callable
from typing import Any

import numpy as np

from rlike.values.attributes import TS_EPS, keep_attrs
from rlike.values.build import box, character, type_of, unbox
from rlike.values.coercion import as_floats, coerce, common_kind, deparser, recycle
from rlike.values.combining import combine
from rlike.values.compare import sort_key
from rlike.values.errors import RError, warning
from rlike.values.model import MAX_INT, NA_INT, NO_ATTRS, Array, Attrs, Call, Symbol, Value, Vector
from rlike.values.query import dim_of, is_list, is_vector, length, na_mask

_NUMBERS = frozenset({"logical", "integer", "double", "complex", "NULL"})
_SHAPE = ("names", "dim", "dimnames")


def _power(a: Array, b: Array) -> Array:
    if len(b) == 1 and b[0] == 2:
        return a * a
    powers = np.power(a, b)
    return np.where((a == 0) & (b.real < 0), np.inf, powers) if a.dtype.kind == "c" else powers


def _floor_divide(a: Array, b: Array) -> Array:
    quotient = a / b
    return np.where(np.isfinite(quotient), np.floor_divide(a, b), quotient)


ARITHMETIC: dict[str, Callable[[Array, Array], Array]] = {
    "+": np.add,
    "-": np.subtract,
    "*": np.multiply,
    "/": np.divide,
    "^": _power,
    "%%": np.mod,
    "%/%": _floor_divide,
}
COMPARISONS: dict[str, Callable[[Any, Any], Any]] = {
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    ">": operator.gt,
    "<=": operator.le,
    ">=": operator.ge,
}


def binary(op: str, left: Value, right: Value) -> Value:
    """`left op right`, for every operator of R's Ops group."""
    if op in ARITHMETIC:
        return _arithmetic(op, left, right)
    return _compare(op, left, right) if op in COMPARISONS else _logic(op, left, right)


def unary(op: str, operand: Value) -> Value:
    """`-x`, `+x` or `!x`."""
    if op == "!" and type_of(operand) == "raw":
        return Vector("raw", ~box(operand).data, keep_attrs(operand, *_SHAPE))
    if type_of(operand) not in _NUMBERS or operand is None:
        if op == "!" and is_vector(operand) and length(operand) == 0:
            return coerce(None, "logical")
        raise RError("invalid argument type" if op == "!" else "invalid argument to unary operator")
    vector = box(operand)
    if op == "!":
        truth = coerce(vector, "logical").data
        attrs = vector.attrs if vector.kind == "logical" else keep_attrs(vector, *_SHAPE)
        return unbox(Vector("logical", np.where(truth == NA_INT, NA_INT, 1 - truth), attrs))
    if op not in "+-":
        raise RError("invalid unary operator")
    data = vector.data if op == "+" else -vector.data
    if vector.kind in ("double", "complex"):
        return unbox(Vector(vector.kind, data, vector.attrs))
    return unbox(Vector("integer", np.where(vector.data == NA_INT, NA_INT, data), vector.attrs))


def _aligned(a: Array, b: Array) -> tuple[Array, Array]:
    if len(a) == len(b) or len(a) == 1 or len(b) == 1:
        return a, b
    if not len(a) or not len(b):
        return a[:0], b[:0]
    count = max(len(a), len(b))
    if count % min(len(a), len(b)):
        warning("longer object length is not a multiple of shorter object length")
    return recycle(a, count), recycle(b, count)


def _result_attrs(a: Vector, b: Vector, keep_all: bool) -> Attrs:
    """The result's attributes: the left operand's win, and a recycled operand's are lost."""
    if not a.attrs and not b.attrs:
        return NO_ATTRS
    sizes = len(a.data), len(b.data)
    count = max(sizes) if min(sizes) else 0
    _check_conformable(a, b, count)
    attrs: dict[str, Value] = {}
    for operand in (a, b):
        if len(operand.data) != count:
            continue
        kept = _SHAPE + (("tsp", "class") if "tsp" in operand.attrs else ())
        for key, item in operand.attrs.items():
            if keep_all or key in kept:
                attrs.setdefault(key, item)
    if "dim" in attrs:
        attrs.pop("names", None)
    return attrs or NO_ATTRS


def _check_conformable(a: Vector, b: Vector, count: int) -> None:
    if "dim" in a.attrs and "dim" in b.attrs and dim_of(a) != dim_of(b):
        raise RError("non-conformable arrays")
    both_series = "tsp" in a.attrs and "tsp" in b.attrs
    if both_series and np.abs(as_floats(a.attrs["tsp"]) - as_floats(b.attrs["tsp"])).max() > TS_EPS:
        raise RError("non-conformable time-series")
    for operand in (a, b):
        size = len(operand.data)
        if size < count and "tsp" in operand.attrs and not both_series:
            raise RError("time-series/vector length mismatch")
        if 1 < size < count and "dim" in operand.attrs:
            raise RError(
                f"dims [product {size}] do not match the length of object [{count}]", bare=True
            )
        if size == 1 < count and "dim" in operand.attrs:
            order = "array-vector" if operand is a else "vector-array"
            warning(
                f"Recycling array of length 1 in {order} arithmetic is deprecated.\n"
                "  Use c() or as.vector() instead.\n"
            )


def _bare_doubles(left: Value, right: Value) -> tuple[Array, Array] | None:
    """The operands, if they need no checks: doubles without attributes, or one and a number."""
    if type(left) is Vector and left.kind == "double" and not left.attrs:
        if type(right) is float or type(right) is int:
            return left.data, np.array([right], np.float64)
        if type(right) is Vector and right.kind == "double" and not right.attrs:
            return _aligned(left.data, right.data)
    elif type(right) is Vector and (type(left) is float or type(left) is int):
        swapped = _bare_doubles(right, left)
        return swapped and (swapped[1], swapped[0])
    return None


def _arithmetic(op: str, left: Value, right: Value) -> Value:
    if (operands := _bare_doubles(left, right)) is not None:
        return unbox(Vector("double", ARITHMETIC[op](*operands)))
    if type_of(left) not in _NUMBERS or type_of(right) not in _NUMBERS:
        raise RError("non-numeric argument to binary operator")
    a, b = box(left), box(right)
    attrs = _result_attrs(a, b, keep_all=True)
    kind = common_kind((a.kind, b.kind, "double" if op in "/^" else "integer"))
    if kind == "complex" and op in ("%%", "%/%"):
        raise RError("invalid operation on complex numbers")
    if kind == "integer":
        return unbox(Vector(kind, _whole_arithmetic(op, *_aligned(a.data, b.data)), attrs))
    x, y = _aligned(coerce(a, kind).data, coerce(b, kind).data)
    return unbox(Vector(kind, ARITHMETIC[op](x, y), attrs))


def _whole_arithmetic(op: str, a: Array, b: Array) -> Array:
    missing = (a == NA_INT) | (b == NA_INT)
    if op in ("%%", "%/%"):
        missing |= b == 0
        result = (np.mod if op == "%%" else np.floor_divide)(a, np.where(b == 0, 1, b))
    else:
        result = ARITHMETIC[op](a, b)
    overflow = (np.abs(result) > MAX_INT) & ~missing
    if overflow.any():
        warning("NAs produced by integer overflow")
    result[missing | overflow] = NA_INT
    return result


def _comparable(op: str, value: Value) -> Vector:
    if isinstance(value, Symbol | Call):
        return character([value.name if isinstance(value, Symbol) else deparser[0](value)])
    if value is not None and not is_vector(value):
        raise RError(f"comparison ({op}) is possible only for atomic and list types")
    vector = box(value)
    if is_list(vector):
        flat = box(combine(vector.data.tolist(), use_names=False))
        if is_list(flat) or len(flat.data) != len(vector.data):
            flat = coerce(vector, "character")
        return Vector(flat.kind, flat.data, vector.attrs)
    return vector


def _compare(op: str, left: Value, right: Value) -> Value:
    a, b = _comparable(op, left), _comparable(op, right)
    attrs = _result_attrs(a, b, keep_all=False)
    kind = common_kind((a.kind, b.kind))
    x, y = _aligned(coerce(a, kind).data, coerce(b, kind).data)
    missing = na_mask(Vector(kind, x)) | na_mask(Vector(kind, y))
    if op not in ("==", "!="):
        if kind == "complex":
            raise RError("invalid comparison with complex values")
        if kind == "character":
            ranks = sort_key(Vector(kind, np.concatenate([x, y])))
            x, y = ranks[: len(x)], ranks[len(x) :]
    result = COMPARISONS[op](x, y).astype(np.int64)
    result[missing] = NA_INT
    return unbox(Vector("logical", result, attrs))


def _logic(op: str, left: Value, right: Value) -> Value:
    if type_of(left) == type_of(right) == "raw":
        x, y = _aligned(box(left).data, box(right).data)
        return Vector("raw", x | y if op == "|" else x & y)
    if type_of(left) not in _NUMBERS or type_of(right) not in _NUMBERS:
        raise RError("operations are possible only for numeric, logical or complex types")
    a, b = coerce(left, "logical"), coerce(right, "logical")
    attrs = _result_attrs(a, b, keep_all=False)
    x, y = _aligned(a.data, b.data)
    decisive = int(op == "|")
    undecided = np.where((x == NA_INT) | (y == NA_INT), NA_INT, 1 - decisive)
    result = np.where((x == decisive) | (y == decisive), decisive, undecided)
    return unbox(Vector("logical", result, attrs))
