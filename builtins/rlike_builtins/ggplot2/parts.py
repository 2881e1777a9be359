"""The pieces of a chart as R values: a list of arguments that remembers the call it came from."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from rlike.graphics.ggplot.chart import Part
from rlike.runtime import (
    Builtin,
    Context,
    Dots,
    as_function,
    builtin,
    call,
    evaluate,
    forced,
    session,
)
from rlike.values import (
    MISSING,
    Call,
    Environment,
    Function,
    RError,
    Symbol,
    Value,
    as_string,
    attr,
    box,
    fields,
    inherits,
    is_list,
    is_vector,
    names_of,
    r_list,
    type_of,
    with_attrs,
)
from rlike_builtins.graphics.calling import numbers, setting
from rlike_builtins.graphics.labels import labels_of

_ALIASES = {
    "color": "colour", "col": "colour", "fg": "colour", "bg": "fill", "lty": "linetype",
    "lwd": "linewidth", "pch": "shape", "cex": "size", "srt": "angle", "adj": "hjust",
    "min": "ymin", "max": "ymax",
}  # fmt: skip


def standard_name(name: str) -> str:
    """ggplot2's own spelling of an aesthetic, which also has base R's and American ones."""
    return _ALIASES.get(name, name.replace("color", "colour"))


def make_part(name: str, arguments: Mapping[str, Any], classes: list[str]) -> Value:
    kept = {key: value for key, value in arguments.items() if not inherits(value, "waiver")}
    return with_attrs(r_list(kept), maker=name, cls=classes)


def given_arguments(ctx: Context) -> dict[str, Value]:
    """The arguments of a call that were given, by name."""
    formals = [name for name in ctx.builtin.names if name != "..." and not ctx.missing(name)]
    dots = ctx.dots()
    if any(not name and value is not MISSING for name, value in zip(dots.names, dots.args)):
        raise RError("all further arguments must be named")
    return {**{name: forced(ctx.argument(name)) for name in formals}, **dots.named()}


def declare(signature: str, summary: str, build: Callable[[dict[str, Value]], Value]) -> None:
    """Declare a function that only gathers its arguments, for the time the chart is drawn."""

    def gather(ctx: Context) -> Value:
        return build(given_arguments(ctx))

    gather.__doc__ = summary
    formals = [
        part.partition("=")[0].strip() for part in signature.partition("(")[2][:-1].split(",")
    ]
    builtin(signature, ignores=" ".join(name for name in formals if name != "..."))(gather)


def declare_part(signature: str, summary: str, classes: list[str]) -> None:
    name = signature.partition("(")[0]
    declare(signature, summary, lambda arguments: make_part(name, arguments, classes))


def plain(value: Value) -> Any:
    """An argument as Python data: see `Part`."""
    if (maker := attr(value, "maker")) is not None:
        return Part(as_string(maker), {key: plain(item) for key, item in fields(value).items()})
    if isinstance(value, Function):
        return lambda *xs: plain(call(value, *(np.array(x if len(x) else []) for x in xs)))
    if value is None or not (is_vector(value) or isinstance(value, Call | Symbol)):
        return None
    items: list[Any]
    if (
        isinstance(value, Call | Symbol)
        or type_of(value) == "expression"
        or inherits(value, "factor")
    ):
        items = labels_of(value)
    elif is_list(value) and not inherits(value, "POSIXlt"):
        items = [plain(item) for item in box(value).data]
    else:
        items = list(setting(value) if not is_list(value) else numbers(value))
    if (names := names_of(value)) and all(names):
        return dict(zip(names, items))
    return items[0] if len(items) == 1 else items


def as_mapper(value: Value) -> Function:
    """A function, its name, or a formula such as `~ . * 2` that stands for one."""
    if not (isinstance(value, Call) and value.head == "~"):
        return as_function(value)
    body, home = value.args[-1], attr(value, ".Environment")
    parent = home if isinstance(home, Environment) else session().global_env

    def mapper(x: Value) -> Value:
        return evaluate(body, Environment(parent, {".": x, ".x": x}))

    return Builtin("mapper(x)", mapper)


def named(dots: Dots) -> dict[str, Value]:
    """Named arguments under ggplot2's own spellings."""
    return {standard_name(name): value for name, value in dots.named().items()}
