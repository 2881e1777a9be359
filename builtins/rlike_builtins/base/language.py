"""Code as data: quoting, substituting, parsing, deparsing and taking functions apart."""

import re
from collections.abc import Callable, Mapping
from typing import Any

from rlike.runtime import (
    Context,
    Dots,
    Strings,
    as_function,
    builtin,
    call,
    evaluate,
    expr_of,
    invalid,
    session,
)
from rlike.syntax import RSyntaxError, deparse_lines, parse, parse_one
from rlike.values import (
    MISSING,
    Call,
    Closure,
    Environment,
    Function,
    Missing,
    Promise,
    RError,
    Symbol,
    Value,
    Vector,
    as_strings,
    attrs_of,
    box,
    call_from_list,
    coerce,
    fields,
    is_list,
    length,
    names_of,
    objects,
    r_list,
    subset,
    type_of,
)
from rlike_builtins.base.call_stack import sys_function
from rlike_builtins.base.evaluation import scope_for


@builtin("quote(expr)", primitive=True)
def quote(expr: Promise) -> Value:
    """The argument as it was written, not evaluated.

    > quote(x + 1)
    x + 1
    """
    return expr.expr


def _rewritten(
    expr: Call, rewrite: Callable[[str | None, Value], list[tuple[str | None, Value]]]
) -> Call:
    """The call with each argument replaced by those that `rewrite` gives for it."""
    items = [new for name, arg in expr.items() for new in rewrite(name, arg)]
    fn = rewrite(None, expr.fn)[0][1] if expr.head != "..." else expr.fn
    return Call(fn, [arg for _, arg in items], [name for name, _ in items], expr.attrs)


def substituted(expr: Value, bindings: Mapping[str, Any]) -> Value:
    def rewrite(name: str | None, arg: Value) -> list[tuple[str | None, Value]]:
        dots = bindings.get("...") if arg == Symbol("...") else None
        if isinstance(dots, Dots):
            return list(zip(dots.names, dots.exprs))
        return [(name, substituted(arg, bindings))]

    if isinstance(expr, Call):
        return _rewritten(expr, rewrite)
    if not isinstance(expr, Symbol) or bindings.get(expr.name, MISSING) is MISSING:
        return expr
    binding = bindings[expr.name]
    return next(iter(binding.exprs), None) if isinstance(binding, Dots) else expr_of(binding)


@builtin("substitute(expr, env)", primitive=True)
def substitute(ctx: Context, expr: Promise, env: Value | Missing) -> Value:
    """An expression with its variables replaced: a function's arguments by what the caller wrote.

    > f <- function(x) deparse(substitute(x))
    > f(log(lynx))
    [1] "log(lynx)"
    """
    env = ctx.env if env is MISSING else env
    if not isinstance(env, Environment):
        if env is not None and not is_list(env):
            raise RError("invalid environment specified")
        return substituted(expr.expr, fields(env))
    return expr.expr if env is session().global_env else substituted(expr.expr, env.vars)


@builtin("bquote(expr, where, splice = FALSE)")
def bquote(ctx: Context, expr: Promise, where: Value | Missing, splice: bool) -> Value:
    """Quote an expression, but evaluate the parts marked `.()`.

    > phi <- 0.5
    > bquote(phi == .(phi))
    phi == 0.5
    """
    env = ctx.env if where is MISSING else scope_for(where, ctx.env)

    def rewrite(name: str | None, part: Value) -> list[tuple[str | None, Value]]:
        if is_list(part):  # the defaults of a function's formals
            defaults = (new for old in box(part).data for _, new in rewrite(None, old))
            return [(name, Vector(box(part).kind, objects(defaults), attrs_of(part)))]
        if not isinstance(part, Call):
            return [(name, part)]
        if part.head == "." and part.args:
            return [(name, evaluate(part.args[0], env))]
        if part.head == ".." and part.args and splice:
            items = coerce(evaluate(part.args[0], env), "list")
            return list(zip(names_of(items) or [""] * len(items.data), items.data))
        return [(name, _rewritten(part, rewrite))]

    return next((part for _, part in rewrite(None, expr.expr)), None)


@builtin("call(name, ...)", primitive=True)
def build_call(name: Value, arguments: Dots) -> Call:
    """An unevaluated call to the function with that name."""
    if not isinstance(name, str):
        raise RError("first argument must be a character string")
    return Call(Symbol(name), arguments.values, arguments.names)


@builtin("as.call(x)", primitive=True)
def as_call(x: Value) -> Value:
    """The call whose function and arguments are the elements of a list."""
    if isinstance(x, Call):
        return x
    if not is_list(x) or not length(x):
        raise RError("invalid argument list")
    return call_from_list(box(x))


@builtin(
    'deparse(expr, width.cutoff = 60L, backtick, control = "all", nlines = -1L)',
)
def deparse_to_lines(
    expr: Value, cutoff: int, backtick: bool | None, control: Value, most_lines: int
) -> Strings:
    """R source text for a value or expression, one string a line."""
    lines = deparse_lines(expr, min(max(cutoff, 20), 500), backtick, exact=control is not None)
    return lines[:most_lines] if most_lines > 0 else lines


@builtin('deparse1(expr, collapse = " ", width.cutoff = 500L, ...)')
def deparse_to_string(expr: Value, collapse: str, cutoff: int) -> str:
    """R source text for a value or expression, as one string."""
    return collapse.join(deparse_lines(expr, cutoff))


def _parsed(text: str, origin: str = "<text>") -> list[Value]:
    try:
        return parse(text)
    except RSyntaxError as error:
        reason = re.split(r" in[ :]", error.message)[0]
        lead = f"{error.line}: "
        shown = f"{lead}{error.source_line}\n{' ' * (len(lead) + error.column - 1)}^"
        place = f"{origin}:{error.line}:{error.column}"
        raise RError(f"{place}: {reason}\n{shown}", hint=error.hint) from None


@builtin(
    'parse(file = "", n = NULL, text = NULL, prompt = "?", keep.source = FALSE, ...)',
    ignores="prompt keep.source",
)
def parse_code(file: Value, most: int | None, text: Value) -> Vector:
    """The expressions in some text or a file, not yet evaluated.

    > eval(parse(text = "1 + 2"))
    [1] 3
    """
    lines = as_strings(call("readLines", file, warn=False) if text is None else text)
    exprs = _parsed("\n".join(lines), file if text is None and isinstance(file, str) else "<text>")
    return Vector("expression", objects(exprs if most is None or most < 0 else exprs[:most]))


@builtin("str2expression(text)")
def str2expression(text: Strings) -> Vector:
    """The expressions in some text."""
    return Vector("expression", objects(_parsed("\n".join(text))))


@builtin("str2lang(s)")
def str2lang(text: str) -> Value:
    """The one expression in a string."""
    return parse_one(text)


def _function(fun: Value) -> Value:
    return as_function(fun) if isinstance(fun, str) else fun


@builtin("formals(fun)")
def formals(ctx: Context, fun: Value | Missing) -> Value:
    """A function's arguments, with their defaults."""
    fun = sys_function(ctx, 0) if fun is MISSING else _function(fun)
    if not isinstance(fun, Function) or type_of(fun) != "closure" or not fun.formals:
        return None
    return r_list(fun.formals)


@builtin("body(fun)")
def body(fun: Value) -> Value:
    """The code of a function that was written in R."""
    fun = _function(fun)
    return fun.body if isinstance(fun, Closure) else None


@builtin("`formals<-`(fun, envir, value)", ignores="envir")
def set_formals(fun: Value, value: Value) -> Closure:
    """Replace a function's arguments."""
    if not isinstance(fun, Closure):
        raise invalid("fun")
    return Closure(fields(value), fun.body, fun.env)


@builtin("`body<-`(fun, envir, value)", ignores="envir")
def set_body(fun: Value, value: Value) -> Closure:
    """Replace a function's code."""
    if not isinstance(fun, Closure):
        raise invalid("fun")
    is_wrapped = type_of(value) == "expression" and length(value)
    return Closure(fun.formals, box(value).data[0] if is_wrapped else value, fun.env)


@builtin("as.function(x, envir, ...)", dispatch=True)
def to_function(ctx: Context, x: Value, envir: Environment | None) -> Function:
    """The function whose arguments and, last, body are the elements of a list."""
    if isinstance(x, Function):
        return x
    if not is_list(x) or not length(x):
        raise RError("list argument expected")
    return Closure(fields(subset(x, [-length(x)])), box(x).data[-1], envir or ctx.env)


@builtin("args(name)")
def args(fun: Value) -> Value:
    """Show a function's arguments and their defaults.

    > args(ARMAtoMA)
    function (ar = numeric(), ma = numeric(), lag.max)
    NULL
    """
    fun = _function(fun)
    return Closure(fun.formals, None, session().global_env) if isinstance(fun, Function) else None
