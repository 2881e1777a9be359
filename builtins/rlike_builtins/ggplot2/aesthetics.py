"""`aes` and its evaluation among the columns of a data frame."""

import re
from dataclasses import replace

import numpy as np

from rlike.graphics import calendar
from rlike.graphics.ggplot.chart import Column
from rlike.runtime import (
    Argument,
    Context,
    Dots,
    LazyDots,
    builtin,
    call,
    evaluate,
    expr_of,
    not_implemented,
    session,
)
from rlike.syntax import deparse, parse_one
from rlike.values import (
    MISSING,
    Call,
    Environment,
    Promise,
    RError,
    Symbol,
    Value,
    as_strings,
    attr,
    inherits,
    is_atomic,
    make_call,
    r_list,
    type_of,
    with_attrs,
)
from rlike_builtins.ggplot2.parts import standard_name
from rlike_builtins.graphics.calling import numbers

_COMPUTED_NAME = re.compile(r"\.\.([a-z]+)\.\.")
_STAT_RESULTS = ("count", "density", "ncount", "ndensity", "prop", "scaled", "width", "x", "y", "n")


def quoted(expr: Value, env: Environment | None) -> Value:
    """An expression with the place to evaluate it, as a one-sided formula."""
    formula = make_call("~", expr)
    return with_attrs(
        formula, cls=["quosure", "formula"], **{".Environment": env or session().global_env}
    )


def quoted_argument(argument: Argument, env: Environment) -> Value:
    if type(argument) is Promise and argument.env is not None:
        return quoted(argument.expr, argument.env)
    # An argument that was evaluated already keeps its value, and its expression as a label.
    if type(argument) is Promise:
        label = deparse(argument.expr)
        return quoted(Symbol(label), Environment(env, {label: argument.force()}))
    return quoted(expr_of(argument), env)


def expression_of(mapped: Value) -> Value:
    return mapped.args[-1] if isinstance(mapped, Call) and mapped.head == "~" else mapped


def _by_aesthetic(dots: Dots) -> dict[str, Argument]:
    free = iter(name for name in "xy" if name not in dots.names)
    pairs = [(name or next(free, None), arg) for name, arg in zip(dots.names, dots.args)]
    if any(name is None and arg is not MISSING for name, arg in pairs):
        raise RError("only `x` and `y` may be given without a name")
    return {standard_name(name): arg for name, arg in pairs if name and arg is not MISSING}


@builtin("aes(...)")
def aes(ctx: Context, dots: LazyDots) -> Value:
    """Map variables to `x`, `y`, `colour`, `fill`, `linetype`, `shape`, `size` and the like.

    > ggplot(cars, aes(speed, dist, colour = dist > 50)) + geom_point()
    """
    mapping = {name: quoted_argument(arg, ctx.env) for name, arg in _by_aesthetic(dots).items()}
    return r_list(mapping, cls="uneval")


@builtin("aes_string(...)", aliases="aes_")
def aes_from_strings(ctx: Context, dots: Dots) -> Value:
    """`aes`, with each variable given as text or as a one-sided formula."""
    values = _by_aesthetic(Dots(dots.values, dots.names))
    exprs = {
        n: parse_one(v) if isinstance(v, str) else expression_of(expr_of(v))
        for n, v in values.items()
    }
    return r_list({name: quoted(expr, ctx.env) for name, expr in exprs.items()}, cls="uneval")


@builtin("vars(...)")
def facet_variables(ctx: Context, dots: LazyDots) -> Value:
    """Name the variables that split a chart into panels."""
    return r_list([quoted_argument(arg, ctx.env) for arg in dots.args], cls="quosures")


def evaluate_among(mapped: Value, columns: dict[str, Value]) -> Value:
    home = attr(mapped, ".Environment")
    if not isinstance(home, Environment):
        return mapped
    scope = Environment(home, {**columns, ".data": r_list(columns)})
    return evaluate(expression_of(mapped), scope)


def label_of_mapping(mapped: Value) -> str:
    expr = expression_of(mapped)
    if isinstance(expr, Call) and expr.head in ("after_stat", "stat") and expr.args:
        expr = expr.args[0]
    if isinstance(expr, Symbol):
        return _COMPUTED_NAME.sub(r"\1", expr.name)
    return deparse(expr) if isinstance(expr, Call) else ""


def is_computed(expr: Value) -> bool:
    """Whether an aesthetic refers to the results of the layer's stat."""
    if isinstance(expr, Call):
        return expr.head in ("after_stat", "stat") or any(map(is_computed, expr.args))
    return isinstance(expr, Symbol) and bool(_COMPUTED_NAME.fullmatch(expr.name))


def computed_formula(expr: Value) -> str:
    """Arithmetic on a stat's results, in Python's syntax. Nothing else gets through."""
    if isinstance(expr, float | int):
        return repr(float(expr))
    if isinstance(expr, Symbol) and expr.name.strip(".") in _STAT_RESULTS:
        return expr.name.strip(".")
    if isinstance(expr, Call):
        name, parts = expr.head, [computed_formula(arg) for arg in expr.args]
        if name in ("after_stat", "stat", "(", "sum", "max") and len(parts) == 1:
            return f"{name if name in ('sum', 'max') else ''}({parts[0]})"
        if name in ("+", "-", "*", "/", "^") and len(parts) == 2:
            return f"({parts[0]} {name.replace('^', '**')} {parts[1]})"
    raise not_implemented(f"`{deparse(expr)}` in a computed aesthetic")


def column_of(value: Value, as_categories: bool = False) -> Column:
    """The values of an aesthetic. Text, factors and logicals are categories."""
    if inherits(value, "Date", "POSIXt") and not as_categories:
        return Column(numbers(value), seconds=calendar.DAY if inherits(value, "Date") else 1.0)
    if not is_atomic(value):
        raise RError("Aesthetics must be valid data columns.")
    is_text = type_of(value) in ("character", "logical")
    if not (as_categories or is_text or inherits(value, "factor")):
        return Column(numbers(value))
    factor = value if inherits(value, "factor") else call("factor", value)
    return Column(numbers(factor) - 1, tuple(as_strings(attr(factor, "levels"))), is_text)


def recycled_columns(columns: dict[str, Column], rows: int) -> dict[str, Column]:
    for name, column in columns.items():
        if len(column.values) not in (1, rows):
            raise RError(
                f"Aesthetics must be either length 1 or the same as the data ({rows})",
                hint=f"Fix the mapping of `{name}`.",
            )
    return {n: replace(c, values=np.resize(c.values, rows)) for n, c in columns.items()}
