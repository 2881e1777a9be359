"""`x[i]`, `x[[i]]`, `x$name`, `x@name` and `package::name`."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from rlike.runtime.arguments import Argument, as_tags
from rlike.runtime.calls import apply_function, as_function
from rlike.runtime.compiler import Place, compile_expr, form, with_visibility
from rlike.runtime.dispatch import find_method
from rlike.runtime.errors import MissingArgument, as_r_error
from rlike.runtime.forms.call import compile_arguments, has_dots
from rlike.runtime.interpreter import session
from rlike.values import (
    MISSING,
    Call,
    Environment,
    Promise,
    RError,
    Symbol,
    Value,
    Vector,
    attr,
    dollar,
    element,
    explicit_class,
    subset,
    subset2,
)
from rlike.values.model import Code


def is_plain(vector: Vector) -> bool:
    """Whether single elements behave as in a vector with no class. Those of a `ts` do."""
    classes = vector.attrs.get("class")
    if classes is None or classes == "ts":
        return True
    return type(classes) is Vector and classes.data[0] in ("ts", "mts")


def flat_position(vector: Vector, indices: Sequence[Any]) -> int:
    """The element that one or two scalar subscripts mean, counted from 0; else -1."""
    row = indices[0]
    if (type(row) is not int and type(row) is not float) or not 1 <= row < 2**31:
        return -1
    if len(indices) == 1:
        return int(row) - 1
    column, dim = indices[1], vector.attrs.get("dim")
    if (type(column) is not int and type(column) is not float) or type(dim) is not Vector:
        return -1
    extents = dim.data.tolist()
    if len(extents) == len(indices) == 2 and row <= extents[0] and 1 <= column <= extents[1]:
        return int(row) - 1 + (int(column) - 1) * extents[0]
    return -1


def compile_subscript(expr: Value) -> Code:
    """A function's missing argument, used as a subscript, counts as an empty one."""
    code = compile_expr(expr)
    if not isinstance(expr, Symbol) or expr is MISSING:
        return code
    name = expr.name

    def run(env: Environment) -> Value:
        value = env.vars.get(name)
        if type(value) is int or type(value) is float:
            return value
        try:
            return code(env)
        except MissingArgument:
            return MISSING

    return run


def has_plain_subscripts(call: Call) -> bool:
    return len(call.args) > 1 and not call.names and not has_dots(call.args)


@form("[", "[[")
def _index(call: Call, place: Place) -> Code | None:
    if not has_plain_subscripts(call):
        return None
    op = call.head or ""
    target, codes = compile_expr(call.args[0]), [compile_subscript(e) for e in call.args[1:]]
    only = codes[0] if len(codes) == 1 else None
    make_arguments = compile_arguments(call.args[1:], None)
    extract: Callable[[Value, Sequence[Value]], Value] = subset if op == "[" else subset2
    keeps_labels = op == "["

    def general(value: Value, indices: Sequence[Value] | None, env: Environment) -> Value:
        classes = explicit_class(value)
        method = find_method(op, classes, env) if classes else None
        if method is not None:
            args: Sequence[Argument] = make_arguments(env)[0] if indices is None else indices
            return method.apply([Promise.of(value, call.args[0]), *args], None, call, env)
        if indices is None:
            indices = [code(env) for code in codes]
        try:
            return extract(value, indices)
        except Exception as fault:
            raise as_r_error(fault).locate(call)  # noqa: B904

    def run(env: Environment) -> Value:
        value = target(env)
        if type(value) is not Vector:
            return general(value, None, env)
        attrs = value.attrs
        if attrs and not is_plain(value):
            return general(value, None, env)
        indices = (only(env),) if only else [code(env) for code in codes]
        position = flat_position(value, indices)
        if 0 <= position < len(value.data) and not (
            attrs and keeps_labels and ("names" in attrs or "dimnames" in attrs)
        ):
            if value.kind == "double":
                return value.data.item(position)
            if not keeps_labels or value.kind not in ("list", "expression"):
                return element(value, position)
        return general(value, indices, env)

    return with_visibility(run, place)


def member_name(call: Call) -> str | None:
    """The name after `$`, `@` or `::`."""
    member = call.args[1] if len(call.args) == 2 else None
    return member.name if isinstance(member, Symbol) else member if type(member) is str else None


def get_member(value: Value, name: str, call: Call, env: Environment) -> Value:
    if call.head == "@":
        slot = as_function(session().search_path.resolve("slot"))
        return apply_function(slot, [value, name], as_tags(None), call, env)
    if attr(value, "class") is not None:
        method = find_method("$", explicit_class(value), env)
        if method is not None:
            return method.apply([Promise.of(value, call.args[0]), name], None, call, env)
    try:
        return dollar(value, name)
    except RError as error:
        raise error.locate(call) from None


@form("$", "@")
def _member(call: Call, place: Place) -> Code | None:
    name = member_name(call)
    if name is None:
        return None
    target = compile_expr(call.args[0])
    return with_visibility(lambda env: get_member(target(env), name, call, env), place)


@form("::", ":::")
def _exported(call: Call, place: Place) -> Code | None:
    name, package = member_name(call), call.args[0] if call.args else None
    if name is None or not isinstance(package, Symbol | str):
        return None
    package_name = package.name if isinstance(package, Symbol) else package
    return with_visibility(lambda env: session().search_path.exported(package_name, name), place)
