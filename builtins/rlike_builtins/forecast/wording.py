"""Numbers and arguments as the package's printed reports show them."""

from __future__ import annotations

from rlike.printing import format_number
from rlike.runtime import Context, Floats, call, option, print_value, write
from rlike.syntax import deparse_lines, parse_one
from rlike.values import Promise, Value, as_floats, as_int, as_string, as_strings, field, to_r


def pasted(number: float, decimals: int) -> str:
    """As `paste(round(number, decimals))` writes it."""
    return as_string(call("round", float(number), decimals))


def listed(numbers: Floats | float, decimals: int | None = None) -> str:
    """As `cat(round(numbers, decimals))` writes them."""
    values = as_floats(to_r(numbers) if decimals is None else call("round", numbers, decimals))
    digits, penalty = as_int(option("digits")), as_int(option("scipen"))
    return " ".join(format_number(value, digits, penalty) for value in values.tolist())


def series_name(ctx: Context, formal: str) -> list[str]:
    """R's `deparse(substitute(formal))`."""
    return deparse_lines(ctx.expr(formal))


def shown_as(value: object, source: str) -> Promise:
    """An argument that a model's stored call will show as `source`."""
    return Promise.of(to_r(value), parse_one(source))


def call_lines(expr: Value, template: str) -> str:
    """Each line of a deparsed call put in `template`, as `cat(paste(...))` joins them."""
    return " ".join(template.format(line) for line in deparse_lines(expr))


def write_model_head(model: Value) -> None:
    write(f"Series: {' '.join(as_strings(field(model, 'series')))} \n")
    write(f"Model:  {as_string(field(model, 'method'))} \nCall:   ")
    print_value(field(model, "call"))
