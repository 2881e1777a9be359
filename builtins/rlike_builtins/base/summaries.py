"""Sums, means, extremes and their running and parallel forms."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from rlike.runtime import Dots, builtin
from rlike.values import (
    MAX_INT,
    NA,
    NA_INT,
    NA_REAL,
    NO_ATTRS,
    Array,
    RError,
    Value,
    Vector,
    as_float,
    as_floats,
    attr,
    box,
    coerce,
    combine,
    common_kind,
    complex_vector,
    double,
    inherits,
    is_numeric,
    length,
    na_mask,
    na_vector,
    names_attr,
    number_text,
    recycle,
    sort_key,
    to_r,
    true_na_mask,
    type_of,
    warning,
    zero_vector,
)
from rlike.values.model import RANK

PROVIDES = "cumsum cumprod cummax cummin"
# Up to this many numbers are added from left to right, as R does, so that even the rounding noise
# of `mean(x - mean(x))` agrees. More are added pairwise, which needs no extra memory.
_SUMMED_IN_ORDER = 100_000


def accurate_sum(data: Array) -> Any:
    """Totals along the last axis. R adds in extended precision, which can decide a digit."""
    precise = np.clongdouble if data.dtype.kind == "c" else np.longdouble
    if 0 < data.size <= _SUMMED_IN_ORDER:
        return np.add.accumulate(data, axis=-1, dtype=precise).T[-1]
    return np.add.reduce(data, axis=-1, dtype=precise)


def _pooled(parts: Dots, na_rm: bool, allow_text: bool = False) -> Vector:
    values = parts.values
    for value in values:
        kind = type_of(value)
        if kind not in ("NULL", "logical", "integer", "double", "complex") and not (
            kind == "character" and allow_text
        ):
            raise RError(f"invalid 'type' ({kind}) of argument")
    pool = box(values[0] if len(values) == 1 else combine(values, use_names=False))
    return Vector(pool.kind, pool.data[~na_mask(pool)]) if na_rm else pool


def _if_plain(summarise: Callable[[Array], Any]) -> Callable[[Value], Value]:
    """A short cut for one vector of doubles. It leaves NA and infinities to the full path."""

    def shortcut(x: Value) -> Value:
        if type(x) is not Vector or x.kind != "double" or "class" in x.attrs or not len(x.data):
            return None
        result = float(summarise(x.data))
        return result if math.isfinite(result) else None

    return shortcut


def _average(data: Array) -> Any:
    """The mean, with a second pass to take out the rounding error of the first."""
    result = accurate_sum(data) / len(data)
    return (
        result + accurate_sum(np.subtract(data, result, dtype=result.dtype)) / len(data)
        if np.isfinite(result)
        else result
    )


def _missing_result(pool: Vector) -> Value:
    """The result where there are missing values: NA if any is NA, else NaN."""
    if pool.kind == "double":
        return NA_REAL if true_na_mask(pool.data).any() else math.nan
    return na_vector("integer" if pool.kind == "logical" else pool.kind)


def _narrowed(number: Any) -> Value:
    return to_r(complex(number) if np.iscomplexobj(number) else float(number))


@builtin(
    "sum(..., na.rm = FALSE)", dispatch="Summary", primitive=True, quick=_if_plain(accurate_sum)
)
def total(parts: Dots, na_rm: bool) -> Value:
    """The sum of all the elements.

    > sum(1:10)
    [1] 55
    """
    pool = _pooled(parts, na_rm)
    if pool.kind in ("double", "complex"):
        result = accurate_sum(pool.data)
        return _missing_result(pool) if result != result else _narrowed(result)
    if na_mask(pool).any():
        return _missing_result(pool)
    whole = int(pool.data.sum())
    return whole if abs(whole) <= MAX_INT else float(whole)


@builtin("prod(..., na.rm = FALSE)", dispatch="Summary", primitive=True)
def product(parts: Dots, na_rm: bool) -> Value:
    """The product of all the elements."""
    pool = _pooled(parts, na_rm)
    if pool.kind == "complex":
        return _narrowed(pool.data.prod())
    pool = coerce(pool, "double")
    result = pool.data.prod(dtype=np.longdouble)
    return _missing_result(pool) if result != result else float(result)


def _extreme(name: str, pool: Vector) -> Value:
    if pool.kind == "complex":
        raise RError("invalid 'type' (complex) of argument")
    if not len(pool.data):
        if pool.kind == "character":
            warning("no non-missing arguments, returning NA")
            return na_vector("character")
        limit = math.inf if name == "min" else -math.inf
        warning(f"no non-missing arguments to {name}; returning {number_text(limit)}")
        return limit
    if na_mask(pool).any():
        return _missing_result(pool)
    keys = sort_key(pool) if pool.kind == "character" else pool.data
    return pool.data.item(keys.argmin() if name == "min" else keys.argmax())


def _extreme_of(name: str, parts: Dots, na_rm: bool) -> Value:
    numbers: list[Any] = parts.values
    if numbers and all(type(x) in (int, float) and x == x for x in numbers):
        best = min(numbers) if name == "min" else max(numbers)
        return float(best) if float in map(type, numbers) else best
    return _extreme(name, _pooled(parts, na_rm, allow_text=True))


@builtin("min(..., na.rm = FALSE)", dispatch="Summary", primitive=True, quick=_if_plain(np.min))
def minimum(parts: Dots, na_rm: bool) -> Value:
    """The smallest of all the elements."""
    return _extreme_of("min", parts, na_rm)


@builtin("max(..., na.rm = FALSE)", dispatch="Summary", primitive=True, quick=_if_plain(np.max))
def maximum(parts: Dots, na_rm: bool) -> Value:
    """The largest of all the elements.

    > max(3, c(1, NA, 7), na.rm = TRUE)
    [1] 7
    """
    return _extreme_of("max", parts, na_rm)


@builtin(
    "range(..., na.rm = FALSE, finite = FALSE)",
    dispatch="Summary",
    primitive=True,
    aliases="range.default",
)
def value_range(parts: Dots, na_rm: bool, finite: bool) -> Value:
    """The smallest and the largest of all the elements.

    > range(Nile)
    [1]  456 1370
    """
    flat = combine(parts.values, recursive=True, use_names=False)
    pool = _pooled(Dots([flat]), na_rm or finite, allow_text=True)
    if finite and pool.kind == "double":
        pool = double(pool.data[np.isfinite(pool.data)])
    return combine([_extreme("min", pool), _extreme("max", pool)])


def _verdict(parts: Dots, na_rm: bool, decisive: int) -> Value:
    pool = _pooled(parts, na_rm)
    if pool.kind == "double" and len(pool.data):
        warning("coercing argument of type 'double' to logical")
    answers = coerce(pool, "logical").data
    if (answers == decisive).any():
        return bool(decisive)
    return NA if (answers == NA_INT).any() else not decisive


@builtin("all(..., na.rm = FALSE)", dispatch="Summary", primitive=True)
def all_true(parts: Dots, na_rm: bool) -> Value:
    """Whether every element is TRUE."""
    return _verdict(parts, na_rm, 0)


@builtin("any(..., na.rm = FALSE)", dispatch="Summary", primitive=True)
def any_true(parts: Dots, na_rm: bool) -> Value:
    """Whether some element is TRUE."""
    return _verdict(parts, na_rm, 1)


@builtin(
    "mean(x, trim = 0, na.rm = FALSE, ...)",
    dispatch=True,
    aliases="mean.default",
    quick=_if_plain(_average),
)
def mean(x: Value, trim: Value, na_rm: Value) -> Value:
    """The arithmetic mean, after dropping the share `trim` at each end if asked.

    > mean(Nile)
    [1] 919.35
    """
    if type_of(x) not in ("double", "integer", "logical", "complex") or inherits(x, "factor"):
        warning("argument is not numeric or logical: returning NA")
        return NA_REAL
    if not is_numeric(trim) or length(trim) != 1:
        raise RError("'trim' must be numeric of length one")
    pool = _pooled(Dots([x]), na_rm is True)
    data = pool.data if pool.kind == "complex" else as_floats(pool)
    if as_float(trim) > 0 and len(data) and not np.isnan(data).any():
        cut = min(int(len(data) * min(as_float(trim), 0.5)), (len(data) - 1) // 2)
        data = np.sort(data)[cut : len(data) - cut]
    result = _average(data)
    return _missing_result(double(data.real)) if result != result else _narrowed(result)


_RUNNING = {"cumsum": np.add, "cumprod": np.multiply, "cummax": np.maximum, "cummin": np.minimum}


def _declare_running(name: str, step: np.ufunc) -> None:
    def running(x: Value) -> Vector:
        kind = type_of(x)
        if kind == "complex":
            return complex_vector(step.accumulate(box(x).data), names=attr(x, "names"))
        data = as_floats(x)
        result = step.accumulate(data, dtype=np.longdouble).astype(np.float64)
        gaps = np.flatnonzero(np.isnan(data))
        if len(gaps):
            result[gaps[0] :] = data[gaps[0]]
        if kind not in ("integer", "logical") or name == "cumprod":
            return double(result, names=names_attr(x))
        overflow = np.flatnonzero(np.abs(result) > MAX_INT)
        if len(overflow):
            warning("integer overflow in 'cumsum'; use 'cumsum(as.numeric(.))'")
            result[overflow[0] :] = NA_REAL
        return coerce(double(result, names=names_attr(x)), "integer")

    running.__doc__ = f"The running `{name[3:]}`: of the first element, the first two, and so on."
    builtin(f"{name}(x)", dispatch="Math", primitive=True)(running)


for _name, _step in _RUNNING.items():
    _declare_running(_name, _step)


def _parallel(parts: Dots, na_rm: bool, better: np.ufunc) -> Value:
    if not len(parts):
        raise RError("no arguments")
    vectors = [box(value) for value in parts.values]
    kind = common_kind(["integer", *(vector.kind for vector in vectors)])
    if RANK[kind] > RANK["character"] or kind == "complex":
        raise RError("invalid input type")
    sizes = [len(vector.data) for vector in vectors]
    if min(sizes) == 0:
        return zero_vector(kind)
    count = max(sizes)
    if any(count % size for size in sizes):
        warning("an argument will be fractionally recycled")
    pool = Vector(kind, np.concatenate([recycle(coerce(v, kind).data, count) for v in vectors]))
    keys = sort_key(pool).reshape(len(vectors), count)
    best, columns = np.zeros(count, np.int64), np.arange(count)
    for row in range(1, len(vectors)):
        held = keys[best, columns]
        best[better(keys[row], held) | np.isnan(held if na_rm else keys[row])] = row
    attrs = vectors[0].attrs if sizes[0] == count else NO_ATTRS
    return Vector(kind, pool.data[best * count + columns], attrs)


@builtin("pmax(..., na.rm = FALSE)", aliases="pmax.int")
def pmax(parts: Dots, na_rm: bool) -> Value:
    """The largest of several vectors, element by element.

    > pmax(c(-1, 2), 0)
    [1] 0 2
    """
    return _parallel(parts, na_rm, np.greater)


@builtin("pmin(..., na.rm = FALSE)", aliases="pmin.int")
def pmin(parts: Dots, na_rm: bool) -> Value:
    """The smallest of several vectors, element by element."""
    return _parallel(parts, na_rm, np.less)
