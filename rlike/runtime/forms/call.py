"""Ordinary function calls."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from rlike.runtime.arguments import Argument, Tags, as_tags
from rlike.runtime.calls import apply_function
from rlike.runtime.compiler import GENERAL_CALL, Place, compile_expr, dots_of, form, lookup_function
from rlike.runtime.declare import Builtin
from rlike.runtime.errors import UnknownName
from rlike.runtime.interpreter import session
from rlike.values import MISSING, Call, Environment, Function, Promise, RError, Symbol, Value
from rlike.values.model import Code

DOTS = Symbol("...")
ArgumentMaker = Callable[[Environment], tuple[list[Argument], Tags]]


def has_dots(exprs: Sequence[Value]) -> bool:
    return any(expr == DOTS for expr in exprs)


def compile_arguments(exprs: Sequence[Value], names: Sequence[str | None] | None) -> ArgumentMaker:
    """Code that makes a call's promises. Constants need none, and `...` is spliced in."""
    tags = as_tags(names)
    lazy = [isinstance(expr, Call | Symbol) and expr is not MISSING for expr in exprs]
    parts = [(expr, compile_expr(expr) if wait else None) for expr, wait in zip(exprs, lazy)]

    def make(env: Environment) -> tuple[list[Argument], Tags]:
        return [expr if code is None else Promise(expr, code, env) for expr, code in parts], tags

    def make_with_dots(env: Environment) -> tuple[list[Argument], Tags]:
        args: list[Argument] = []
        labels: list[str | None] = []
        for position, arg in enumerate(make(env)[0]):
            if exprs[position] == DOTS:
                dots = dots_of(env)
                args += dots.args
                labels += dots.names
            else:
                args.append(arg)
                labels.append(tags[position] if tags else None)
        return args, as_tags(labels)

    return make_with_dots if has_dots(exprs) else make


def compile_callee(call: Call) -> Callable[[Environment], Function]:
    name = call.fn if isinstance(call.fn, str) else call.head

    def by_name(env: Environment) -> Function:
        function = lookup_function(name or "", env)
        if function is None:
            raise UnknownName(name or "", is_function=True).locate(call)
        return function

    def by_value(env: Environment) -> Function:
        function = code(env)
        if not isinstance(function, Function):
            raise RError("attempt to apply non-function")
        return function

    if name is not None:
        return by_name
    code = compile_expr(call.fn)
    return by_value


@form(GENERAL_CALL)
def compile_call(call: Call, place: Place) -> Code:
    callee = compile_callee(call)
    make_arguments = compile_arguments(call.args, call.names)
    tags = as_tags(call.names)
    codes = None if has_dots(call.args) else [compile_expr(arg) for arg in call.args]
    is_single = len(call.args) == 1 and tags is None

    def run(env: Environment) -> Value:
        function = callee(env)
        if codes is None or type(function) is not Builtin or not function.eager:
            args, spliced_tags = make_arguments(env)
            return apply_function(function, args, spliced_tags, call, env)
        try:
            values = [codes[0](env)] if is_single else [code(env) for code in codes]
        except RError as error:
            # In R only primitives have their arguments evaluated before the call begins.
            if not function.primitive:
                error.locate(call)
            raise
        if is_single and function.quick and (result := function.quick(values[0])) is not None:
            if place:
                session().visible = True
            return result
        return function.apply(values, tags, call, env)

    return run
