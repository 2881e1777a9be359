"""The pipes."""

from rlike.runtime import Context, builtin, evaluate
from rlike.values import (
    MISSING,
    Call,
    Closure,
    Environment,
    Promise,
    Symbol,
    Value,
    fields,
    make_call,
)

_DOT = Symbol(".")


def _stage(right: Value) -> Value:
    """The right-hand side as an expression in `.`, which goes first unless it is an argument."""
    if not isinstance(right, Call) or right.head in ("::", ":::", "(", "function"):
        return Call(right, [_DOT])
    if right.head == "{" or any(arg == _DOT for arg in right.args):
        return right
    return Call(right.fn, [_DOT, *right.args], right.names and [None, *right.names])


@builtin("`%>%`(lhs, rhs)", visible=None)
def pipe(ctx: Context, left: Promise, right: Promise) -> Value:
    """Pass a value on as the first argument of a call, or wherever `.` stands.

    > lynx %>% log() %>% mean()
    [1] 6.685933
    """
    start, first_pipe = _start_of(left.expr)
    if start == _DOT and "." not in ctx.env.vars:
        return Closure({".": MISSING}, make_call("%>%", left.expr, right.expr), ctx.env)
    result = _piped(ctx, left, right)
    # In `x %<>% f %>% g` it is the end of the chain that x gets.
    return _assigned(start, result, ctx.env) if first_pipe == "%<>%" else result


def _piped(ctx: Context, left: Promise, right: Promise) -> Value:
    return evaluate(_stage(right.expr), Environment(ctx.env, {".": _as_dot(left)}))


def _assigned(target: Value, value: Value, env: Environment) -> Value:
    return evaluate(make_call("<-", target, make_call("quote", value)), env)


def _start_of(chain: Value) -> tuple[Value, str | None]:
    """What a chain begins with, and the pipe after that. A chain from `.` makes a function."""
    operator = None
    while isinstance(chain, Call) and chain.head in ("%>%", "%<>%", "%T>%") and chain.args:
        operator = chain.head
        chain = chain.args[0]
    return chain, operator


def _as_dot(left: Promise) -> Promise:
    return Promise(_DOT, lambda env: left.force(), None)


@builtin("`%T>%`(lhs, rhs)")
def tee(ctx: Context, left: Promise, right: Promise) -> Value:
    """Pass a value to a call for its effect, such as a plot, and go on with the same value."""
    _piped(ctx, left, right)
    return left.force()


@builtin("`%$%`(lhs, rhs)", visible=None)
def expose(ctx: Context, data: Value, right: Promise) -> Value:
    """Evaluate the right-hand side with the columns of the left as variables."""
    return evaluate(right.expr, Environment(ctx.env, {**fields(data), ".": data}))


@builtin("`%<>%`(lhs, rhs)", visible=False)
def pipe_and_assign(ctx: Context, left: Promise, right: Promise) -> Value:
    """Pipe a variable through a call and assign the result back to it."""
    return _assigned(left.expr, _piped(ctx, left, right), ctx.env)
