"""Regular sequences, repetition and runs."""

import math
import sys

import numpy as np

from rlike.runtime import Floats, Ints, builtin, call, invalid, write
from rlike.values import (
    MAX_INT,
    MISSING,
    NA,
    Missing,
    RError,
    Value,
    Vector,
    as_float,
    as_floats,
    box,
    check_length,
    coerce,
    double,
    drop_attrs,
    field,
    inherits,
    integer,
    is_atomic,
    is_numeric,
    is_vector,
    length,
    na_mask,
    names_of,
    r_list,
    recycle,
    take,
    type_of,
    unbox,
    warning,
    with_attrs,
)
from rlike_builtins.base.vectors import pick, size_of

_FUZZ = 1e-10


def _endpoint(value: Value) -> float:
    if type(value) is int or (type(value) is float and value == value):
        return value
    if length(value) == 0:
        raise RError("argument of length 0")
    if length(value) > 1:
        warning(f"numerical expression has {length(value)} elements: only the first used")
    number = as_float(value)
    if number != number:
        raise RError("NA/NaN argument")
    return number


@builtin("`:`(from, to)", primitive=True)
def colon(first: Value, last: Value) -> Vector:
    """The numbers from one to another, in steps of 1 or -1.

    > 5:1
    [1] 5 4 3 2 1
    """
    if type(first) is Vector and inherits(first, "factor") and inherits(last, "factor"):
        if length(first) != length(last):
            raise RError("unequal factor lengths")
        return box(call("interaction", first, last, sep=":", lex_order=True))
    start, end = _endpoint(first), _endpoint(last)
    if not abs(end - start) < 2**52:
        raise RError("result would be too long a vector")
    count, step = check_length(abs(end - start) + 1 + 1.1920929e-07), 1 if start <= end else -1
    if start % 1 == 0 and max(abs(start), abs(end)) <= MAX_INT:
        return Vector(
            "integer", np.arange(int(start), int(start) + step * count, step, dtype=np.int64)
        )
    return double(start + step * np.arange(count))


@builtin("seq_len(length.out)", primitive=True)
def seq_len(count: Value) -> Vector:
    """1, 2, ..., n; empty when n is 0, unlike `1:n`."""
    if length(count) > 1:
        warning("first element used of 'length.out' argument")
    if not as_float(count) >= 0:
        raise RError("argument of length 0" if not length(count) else _NOT_A_COUNT)
    return integer(np.arange(1, check_length(as_float(count)) + 1))


_NOT_A_COUNT = "argument must be coercible to non-negative integer"


@builtin("seq_along(along.with)", primitive=True)
def seq_along(x: Value) -> Vector:
    """The positions of the elements of a vector."""
    return seq_len(size_of(x))


def _finite(value: Value, name: str) -> float | None:
    if value is MISSING:
        return None
    if length(value) != 1:
        raise RError(f"'{name}' must be of length 1")
    if not math.isfinite(number := as_float(value)):
        raise RError(f"'{name}' must be a finite number")
    return number


def _by_steps(start: float, end: float, step: float, whole: bool) -> Value:
    span = end - start
    if span == 0 or abs(span) / max(abs(end), abs(start)) < 100 * sys.float_info.epsilon:
        return int(start) if whole else start
    if step == 0 or step != step:
        raise RError("invalid '(to - from)/by' in seq(.)")
    if span / step < 0:
        raise RError("wrong sign in 'by' argument")
    if span / step > MAX_INT:
        raise RError("'by' argument is much too small")
    numbers = start + np.arange(int(span / step + _FUZZ) + 1) * step
    numbers = np.minimum(numbers, end) if step > 0 else np.maximum(numbers, end)
    return integer(numbers) if whole else double(numbers)


def _by_count(start: float | None, end: float | None, step: float | None, count: int) -> Floats:
    if start is None and end is not None:
        return end - np.arange(count)[::-1] * (1.0 if step is None else step)
    start = 1.0 if start is None else start
    if end is None:
        return start + np.arange(count) * (1.0 if step is None else step)
    if step is not None:
        raise RError("too many arguments")
    numbers = start + np.arange(count) * ((end - start) / max(count - 1, 1))
    numbers[max(count - 1, 1) :] = end
    return numbers


@builtin(
    "seq(from, to, by, length.out = NULL, along.with, ...)",
    dispatch=True,
    aliases="seq.default seq.int",
)
def seq(
    first: Value | Missing,
    last: Value | Missing,
    by: Value | Missing,
    length_out: Value,
    along: Value | Missing,
) -> Value:
    """A regular sequence, from any three of its start, end, step and length.

    > seq(0, 1, by = 0.25)
    [1] 0.00 0.25 0.50 0.75 1.00
    """
    if along is not MISSING:
        length_out = size_of(along)
    if last is MISSING and by is MISSING and length_out is None:
        if first is not MISSING and not (is_numeric(first) and length(first) == 1):
            return seq_along(first)
        return colon(1, _finite(first, "from") if first is not MISSING else 1)
    start, end = _finite(first, "from"), _finite(last, "to")
    if by is not MISSING and length(by) != 1:
        raise RError("'by' must be of length 1")
    step = None if by is MISSING else as_float(by)
    whole = all(type_of(given) == "integer" for given in (first, by) if given is not MISSING)
    if length_out is None:
        start, end = 1.0 if start is None else start, 1.0 if end is None else end
        return colon(start, end) if step is None else _by_steps(start, end, step, whole)
    if not 0 <= as_float(length_out) < math.inf:
        raise RError("'length.out' must be a non-negative number")
    numbers = _by_count(start, end, step, check_length(math.ceil(as_float(length_out))))
    is_whole = (whole and end is None) or not len(numbers)
    return coerce(double(numbers), "integer" if is_whole else "double")


@builtin("sequence(nvec, from = 1L, by = 1L, ...)")
def sequence(counts: Ints, starts: Ints, steps: Ints) -> Value:
    """Several runs 1, ..., n joined together."""
    if (counts < 0).any():
        raise RError("'nvec' must be a vector of non-negative integers")
    if not len(counts):
        return integer([])
    runs = zip(counts, recycle(starts, len(counts)), recycle(steps, len(counts)))
    return integer(np.concatenate([start + step * np.arange(n) for n, start, step in runs]))


def _optional_count(value: Value, name: str) -> int | None:
    if length(value) > 1:
        warning(f"first element used of '{name}' argument")
    number = as_float(value)
    if number < 0 or number == math.inf:
        raise invalid(name)
    return None if number != number else check_length(number)


def _repeat_places(count: int, times: Value, length_out: Value, each: Value) -> Ints:
    copies, total = _optional_count(each, "each"), _optional_count(length_out, "length.out")
    places = np.arange(count)
    if copies not in (None, 1):
        check_length(count * (copies or 0))
        places = np.repeat(places, copies or 0)
    if total is not None:
        return recycle(places, total) if len(places) else np.full(total, -1)
    repeats = np.trunc(as_floats(times))
    if len(repeats) not in (1, len(places)) or not (np.isfinite(repeats) & (repeats >= 0)).all():
        raise invalid("times")
    if len(repeats) == 1:
        return recycle(places, check_length(len(places) * repeats[0]))
    check_length(repeats.sum())
    return np.repeat(places, repeats.astype(np.int64))


@builtin("rep(x, times = 1, length.out = NA, each = 1, ...)", dispatch=True, primitive=True)
def rep(x: Value, times: Value, length_out: Value, each: Value) -> Value:
    """Repeat a vector, or each of its elements.

    > rep(1:2, times = 2, each = 2)
    [1] 1 1 2 2 1 1 2 2
    """
    if x is None:
        return None
    if not is_vector(x):
        raise RError(f"attempt to replicate an object of type '{type_of(x)}'")
    if type(x) is not Vector and each == 1 and length_out is NA and type(times) in (int, float):
        if not 0 <= as_float(times) < math.inf:
            raise invalid("times")
        return Vector(box(x).kind, box(x).data.repeat(check_length(as_float(times))))
    places = _repeat_places(size_of(x), times, length_out, each)
    return take(box(x), places) if inherits(x, "ts", "table", "data.frame") else pick(x, places)


@builtin("rep_len(x, length.out)")
def rep_len(x: Value, length_out: int) -> Value:
    """Repeat a vector up to a length, without its names."""
    return with_attrs(rep(x, 1, length_out, 1), names=None)


@builtin("rep.int(x, times)")
def rep_int(x: Value, times: Value) -> Value:
    """Repeat a vector, without its names."""
    return with_attrs(rep(x, times, None, 1), names=None)


@builtin("rle(x)")
def rle(x: Value) -> Vector:
    """The lengths and values of the runs of equal elements.

    > rle(c(1, 1, 2))$lengths
    [1] 2 1
    """
    if not is_atomic(x) or drop_attrs(x, "names"):
        raise RError("'x' must be a vector of an atomic type")
    vector = box(x)
    changes = (vector.data[1:] != vector.data[:-1]) | na_mask(vector)[1:]
    ends = np.flatnonzero(np.append(changes, len(vector.data) > 0))
    names = names_of(x)
    # As in R, a length takes its name from the element after the run.
    after = None if not names else [[*names, ""][end + 1] for end in ends.tolist()]
    runs = {
        "lengths": unbox(integer(np.diff(ends, prepend=-1), names=after)),
        "values": unbox(take(vector, ends)),
    }
    return r_list(runs, cls="rle")


@builtin("inverse.rle(x, ...)")
def inverse_rle(x: Value) -> Value:
    """The vector that a run-length encoding stands for."""
    return rep_int(field(x, "values"), field(x, "lengths"))


@builtin('print.rle(x, digits = getOption("digits"), prefix = "", ...)', visible=False)
def print_rle(x: Value, digits: Value, prefix: str) -> Value:
    """Print a run-length encoding."""
    write(f"{prefix}Run Length Encoding\n")
    for name in ("lengths", "values"):
        write(f"{prefix}  {name:7}:")
        call("str", field(x, name), digits_d=digits)
    return x
