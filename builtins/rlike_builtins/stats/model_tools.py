"""Small helpers for building and printing the objects of models and tests."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from rlike.printing import format_number, format_numbers, format_p_values
from rlike.runtime import Floats, call, option, write, write_lines
from rlike.syntax import deparse_lines
from rlike.values import (
    RError,
    Value,
    Vector,
    as_float,
    as_floats,
    as_int,
    as_ints,
    as_strings,
    character,
    double,
    field,
    integer,
    length,
    r_list,
    to_r,
    type_of,
)


def labelled(values: Any, names: Iterable[str] | None) -> Vector:
    """Doubles with names."""
    return double(values, names=None if names is None else character(names))


def named_numbers(numbers: Mapping[str, float]) -> Vector:
    return labelled(list(numbers.values()), numbers)


def make_frame(
    columns: Mapping[str, Any], rows: Sequence[str] | None = None, **attrs: Any
) -> Vector:
    """A data frame; without `rows` its row names are automatic."""
    count = length(to_r(next(iter(columns.values())))) if columns else 0
    row_names = integer(np.arange(1, count + 1)) if rows is None else character(rows)
    return r_list(columns, **{"cls": "data.frame", "row.names": row_names, **attrs})


def floats_of(model: Value, name: str) -> Floats:
    """A numeric component. Do not write to it."""
    return as_floats(field(model, name))


def number_of(model: Value, name: str) -> float:
    """The first element of a numeric component, as a NumPy number that may divide by zero."""
    return np.float64(as_float(field(model, name)))


def components(parts: Mapping[str, Any], **attrs: Any) -> Vector:
    """A named list without the parts that are None."""
    return r_list({name: part for name, part in parts.items() if part is not None}, **attrs)


def number_text(number: float, digits: int | None = None) -> str:
    """R's `format(number, digits = digits)`."""
    digits = as_int(option("digits")) if digits is None else digits
    return format_number(float(number), digits, as_int(option("scipen", 0)))


def number_texts(numbers: Any, digits: int | None = None) -> list[str]:
    """R's `format(numbers, digits = digits)`: one format and one width for all."""
    digits = as_int(option("digits")) if digits is None else digits
    return format_numbers(np.asarray(numbers, float), digits, as_int(option("scipen", 0)))


def signif_text(number: float, digits: int) -> str:
    """R's `format(signif(number, digits))`."""
    return number_text(float(f"{number:.{max(digits, 1)}g}") if np.isfinite(number) else number)


def p_value_text(p_value: float, digits: int) -> str:
    return format_p_values(np.array([p_value]), digits, scipen=as_int(option("scipen", 0)))[0]


def call_text(expr: Value) -> str:
    """An expression as the `Call:` line of a model shows it."""
    return "\n".join(deparse_lines(expr))


def write_wrapped(text: Any, prefix: str = "") -> None:
    write_lines(as_strings(call("strwrap", text, prefix=prefix)))


def write_coefficients(coefficients: Value, digits: int) -> None:
    """The row of estimates that ends the short form of a fitted model."""
    if length(coefficients) == 0:
        write("No coefficients\n")
        return
    call("print.default", call("format", coefficients, digits=digits), print_gap=2, quote=False)


def tail_labels(level: float) -> list[str]:
    """The column names of confidence limits, such as "2.5 %"."""
    tails = 100 * np.array([1 - level, 1 + level]) / 2
    return [f"{text.strip()} %" for text in format_numbers(tails, 3, scipen=100)]


def chosen_positions(choice: Value, names: Sequence[str]) -> list[int]:
    """Which of `names` a subscript picks; -1 stands for one that is not there."""
    if type_of(choice) == "character":
        return [names.index(name) if name in names else -1 for name in as_strings(choice)]
    picked = as_ints(call("[", integer(np.arange(len(names))), choice))
    return np.maximum(picked, -1).tolist()


def require_level(level: float) -> None:
    if not 0 <= level <= 1:
        raise RError("'conf.level' must be a single number between 0 and 1")
