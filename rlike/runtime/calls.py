"""Applying a function to arguments."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from rlike.runtime.arguments import (
    Argument,
    Dots,
    Matching,
    Tags,
    as_tags,
    expr_of,
    match_arguments,
)
from rlike.runtime.compiler import Place, compile_expr, evaluate, lookup_function
from rlike.runtime.errors import TOO_DEEP, Break, Next, Unwind
from rlike.runtime.interpreter import session
from rlike.syntax import deparse
from rlike.values import (
    MISSING,
    Call,
    Closure,
    Environment,
    Function,
    Promise,
    RError,
    Symbol,
    Value,
    Vector,
    to_r,
)
from rlike.values.model import Code

MAX_DEPTH = 5000


class Dispatch(NamedTuple):
    """How a method was reached: its generic, and the classes that `NextMethod` has left to try."""

    generic: str
    group: str | None
    remaining: Sequence[str]


class Frame:
    """A running closure."""

    __slots__ = ("args", "call", "caller", "dispatch", "env", "function", "on_exit", "tags")

    def __init__(
        self,
        function: Closure,
        args: Sequence[Argument],
        tags: Tags,
        call: Call,
        caller: Environment,
        dispatch: Dispatch | None,
        env: Environment,
    ) -> None:
        self.function = function
        self.args = args
        self.tags = tags
        self.call = call
        self.caller = caller
        self.dispatch = dispatch
        self.env = env
        self.on_exit: Sequence[Value] = ()


class Program:
    """The compiled form of a function definition."""

    def __init__(self, formals: Mapping[str, Value], body: Value) -> None:
        self.names = list(formals)
        self.defaults: list[tuple[Value, Code | None]] = [
            (expr, compile_expr(expr) if isinstance(expr, Call | Symbol) else None)
            for expr in formals.values()
        ]
        self.body = compile_expr(body, Place.RESULT)
        self.matchings: dict[object, Matching] = {}

    def bind(self, args: Sequence[Argument], tags: Tags, env: Environment) -> None:
        key = tags or len(args)
        matching = self.matchings.get(key)
        if matching is None:
            matching = self.matchings[key] = match_arguments(self.names, args, tags)
        bindings = env.vars
        for name, slot, (default, code) in zip(self.names, matching.slots, self.defaults):
            if slot is not None and args[slot] is not MISSING:
                bindings[name] = args[slot]
            elif name == "...":
                extra = matching.extra
                bindings[name] = Dots([args[i] for i in extra], tags and [tags[i] for i in extra])
            elif default is MISSING:
                bindings[name] = MISSING
            else:
                # A default is always a promise: that is how `missing` tells it from an assignment.
                bindings[name] = promise = Promise(default, code, env if code else None)
                promise.value = default


def apply_function(
    function: Function,
    args: Sequence[Argument],
    tags: Tags,
    call: Call,
    env: Environment,
    dispatch: Dispatch | None = None,
) -> Value:
    """Call `function` from `env`. `call` is what errors and `sys.call` show."""
    if type(function) is not Closure:
        return function.apply(args, tags, call, env, dispatch)  # type: ignore[attr-defined]
    current = session()
    if len(current.frames) >= MAX_DEPTH:
        raise RError(TOO_DEEP, bare=True)
    program = function.program
    if program is None:
        program = function.program = Program(function.formals, function.body)
    local = Environment(function.env)
    local.frame = frame = Frame(function, args, tags, call, env, dispatch, local)
    if dispatch is not None:
        local.vars[".Generic"] = dispatch.generic
    current.frames.append(frame)
    outer_call, current.current_call = current.current_call, call
    try:
        try:
            program.bind(args, tags, local)
            return program.body(local)
        finally:
            if frame.on_exit:
                _run_on_exit(frame)
    except Unwind as jump:
        if jump.target is not local:
            raise
        return jump.value
    except RError as error:
        error.locate(call).stack.append(call)
        error.needs_explaining = False
        raise
    except (Break, Next):
        raise RError("no loop for break/next, jump to top level").locate(call) from None
    finally:
        local.frame = None
        current.frames.pop()
        current.current_call = outer_call


def _run_on_exit(frame: Frame) -> None:
    current = session()
    visible = current.visible
    for expr in frame.on_exit:
        evaluate(expr, frame.env)
    current.visible = visible


def call_function(
    function: Function,
    args: Sequence[Argument],
    names: Sequence[str | None] | None = None,
    env: Environment | None = None,
    name: str = "FUN",
) -> Value:
    """Call a function on R values or promises."""
    shown = Call(Symbol(name), [expr_of(arg) for arg in args], names)
    return apply_function(function, args, as_tags(names), shown, env or session().global_env)


def call(function: str | Function, /, *args: Any, **named: Any) -> Value:
    """Call an R function from Python, as a package would: the user's definitions do not mask it.

    `function` may be "name" or "package::name". Arguments go through `to_r`; a `Promise` keeps its
    expression, `Dots` are spliced in, and `lag_max=` means `lag.max`.
    """
    values: list[Argument] = []
    names: list[str | None] = []
    for arg in args:
        spliced = arg if isinstance(arg, Dots) else Dots([_argument(arg, "y" if values else "x")])
        values += spliced.args
        names += spliced.names
    for key, arg in named.items():
        names.append(key.rstrip("_").replace("_", "."))
        values.append(_argument(arg, key))
    try:
        if isinstance(function, str):
            found = as_function(session().search_path.resolve(function))
            return call_function(found, values, names, name=function.rpartition("::")[2])
        return call_function(function, values, names)
    except RError as error:
        # The user did not write this call, so the calling builtin's arguments say more.
        error.needs_explaining = True
        raise


def _argument(arg: Any, label: str) -> Argument:
    """Long values get a short name, which keeps error messages and default labels short."""
    if type(arg) is Promise:
        return arg
    value = to_r(arg)
    is_long = isinstance(value, Vector) and (len(value.data) > 4 or value.kind == "list")
    return Promise.of(value, Symbol(label)) if is_long else value


def as_function(value: Value, env: Environment | None = None) -> Function:
    """R's `match.fun`."""
    if isinstance(value, Function):
        return value
    if not isinstance(value, str | Symbol):
        raise RError(f"'{deparse(value)[:60]}' is not a function, character or symbol")
    name = value if isinstance(value, str) else value.name
    function = lookup_function(name, env or session().global_env)
    if function is None:
        raise RError(f"object '{name}' of mode 'function' was not found")
    return function
