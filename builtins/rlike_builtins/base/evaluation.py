"""Evaluating expressions and calling functions."""

from rlike.runtime import (
    Builtin,
    Context,
    Dots,
    LazyDots,
    builtin,
    call_function,
    evaluate,
    find_function,
    force_visibly,
    forced,
    session,
)
from rlike.runtime.arguments import as_tags
from rlike.runtime.calls import apply_function
from rlike.runtime.compiler import compile_expr
from rlike.runtime.errors import Unwind
from rlike.syntax import deparse
from rlike.values import (
    MISSING,
    Call,
    Environment,
    Function,
    Missing,
    Promise,
    RError,
    Symbol,
    Value,
    as_int,
    as_string,
    box,
    fields,
    inherits,
    is_list,
    is_numeric,
    is_vector,
    length,
    make_call,
    names_of,
    r_list,
    type_of,
    warning,
)
from rlike_builtins.base.call_stack import frame_at, parent_frame


@builtin("invisible(x = NULL)", visible=False, primitive=True)
def invisible(x: Value) -> Value:
    """Return a value without having it printed at top level."""
    return x


@builtin("identity(x)", aliases="force")
def identity(x: Value) -> Value:
    """The argument itself. As `force`, it says that a lazy argument is to be evaluated now."""
    return x


@builtin("withVisible(x)")
def with_visible(x: Promise) -> Value:
    """A value, and whether it would print."""
    return r_list({"value": force_visibly(x), "visible": session().visible})


def scope_for(data: Value, enclosure: Environment) -> Environment:
    """Where `eval` evaluates: an environment, a frame's number, or a list's elements."""
    if isinstance(data, Environment):
        return data
    if data is None or is_list(data):
        return Environment(enclosure, dict(fields(data)))
    if not is_numeric(data):
        raise RError(f"invalid 'envir' argument of type '{type_of(data)}'")
    if length(data) != 1:
        raise RError("numeric 'envir' arg not of length one")
    frame = frame_at(enclosure, as_int(data)) if as_int(data) else None
    return frame.env if frame else session().global_env


def _evaluate_all(expr: Value, env: Environment) -> Value:
    result = None
    session().visible = True
    try:
        for part in box(expr).data if type_of(expr) == "expression" else [expr]:
            result = evaluate(part, env)
    except Unwind as jump:
        if jump.target is not env:
            raise
        return jump.value
    return result


@builtin("eval(expr, envir, enclos)", visible=None)
def evaluate_in(
    ctx: Context, expr: Value, envir: Value | Missing, enclos: Environment | None
) -> Value:
    """Evaluate an expression, here or in an environment, list or data frame.

    > eval(quote(a + 1), list(a = 2))
    [1] 3
    """
    return _evaluate_all(expr, ctx.env if envir is MISSING else scope_for(envir, enclos or ctx.env))


@builtin("evalq(expr, envir, enclos)", visible=None)
def evalq(ctx: Context, expr: Promise, envir: Value | Missing, enclos: Environment | None) -> Value:
    """Evaluate the argument as written, in an environment or list."""
    return evaluate_in(ctx, expr.expr, envir, enclos)


@builtin("eval.parent(expr, n = 1)", visible=None)
def eval_parent(ctx: Context, expr: Value, n: int) -> Value:
    """Evaluate an expression where the current function was called from."""
    return _evaluate_all(expr, parent_frame(ctx, n))


@builtin("local(expr, envir)", visible=None)
def local(ctx: Context, expr: Promise, envir: Value | Missing) -> Value:
    """Evaluate in a scope of its own, so that its variables do not reach the workspace."""
    return evaluate_in(ctx, expr.expr, None if envir is MISSING else envir, None)


@builtin("with(data, expr, ...)", visible=None, dispatch=True)
def with_data(ctx: Context, data: Value, expr: Promise) -> Value:
    """Evaluate with the columns of a data frame, or the elements of a list, as variables.

    > with(cars, max(dist / speed))
    [1] 5.714286
    """
    return evaluate_in(ctx, expr.expr, data, None)


@builtin("do.call(what, args, quote = FALSE, envir)", visible=None)
def do_call(
    ctx: Context, what: Value, args: Value, quote: bool, envir: Environment | None
) -> Value:
    """Call a function with the elements of a list as its arguments.

    > do.call(paste, list("a", "b", sep = "-"))
    [1] "a-b"
    """
    if not is_list(args):
        raise RError("second argument must be a list")
    if not isinstance(what, str | Function):
        raise RError("'what' must be a function or character string")
    env, exprs, names = envir or ctx.env, box(args).data.tolist(), names_of(args)
    shown = Call(Symbol(what) if isinstance(what, str) else _short_name(what), exprs, names)
    function = find_function(what, env) if isinstance(what, str) else what
    arguments = [
        expr if quote or not _is_code(expr) else Promise(expr, compile_expr(expr), env)
        for expr in exprs
    ]
    return apply_function(function, arguments, as_tags(names), shown, env)


def _short_name(function: Function) -> Value:
    return Symbol(function.name) if isinstance(function, Builtin) else function


def _is_code(value: Value) -> bool:
    return isinstance(value, Call | Symbol) and value is not MISSING


@builtin("match.fun(FUN, descend = TRUE)", ignores="descend")
def match_fun(fun: Function) -> Function:
    """A function, given as itself or by name."""
    return fun


@builtin("switch(EXPR, ...)", visible=None, primitive=True)
def switch(ctx: Context, choice: Value, cases: LazyDots) -> Value:
    """Evaluate the alternative that a name or number picks. An empty one falls through.

    > switch("b", a = 1, b = , c = 3, 4)
    [1] 3
    """
    if not is_vector(choice) or length(choice) != 1:
        raise RError("EXPR must be a length 1 vector")
    if type_of(choice) == "character":
        defaults = [i for i, name in enumerate(cases.names) if not name]
        if len(defaults) > 1:
            first, second = (deparse(cases.exprs[i]) for i in defaults[:2])
            raise RError(f"duplicate 'switch' defaults: '{first}' and '{second}'")
        name = as_string(choice)
        starts = [cases.names.index(name)] if name in cases.names else defaults
        candidates = cases.args[starts[0] :] if starts else []
    else:
        if inherits(choice, "factor"):
            advice = "Consider using 'switch(as.character( * ), ...)' instead."
            warning(f'EXPR is a "factor", treated as integer.\n {advice}')
        candidates = cases.args[as_int(choice) - 1 : as_int(choice)] if as_int(choice) > 0 else []
    chosen = next((case for case in candidates if case is not MISSING), MISSING)
    session().visible = chosen is not MISSING
    # `switch` is syntax: errors in an alternative belong to the function around it.
    session().current_call = ctx.outer
    try:
        if type(chosen) is Promise:
            return force_visibly(chosen)
        return None if chosen is MISSING else forced(chosen)
    except RError as error:
        raise error.locate(ctx.outer) from error.__cause__


@builtin("forceAndCall(n, FUN, ...)", visible=None, ignores="n")
def force_and_call(ctx: Context, fun: Function, arguments: Dots) -> Value:
    """Call a function, with its arguments evaluated first."""
    return call_function(fun, arguments.args, arguments.names, ctx.env)


@builtin("enquote(cl)")
def enquote(expr: Value) -> Call:
    """The call that evaluates to this expression."""
    return make_call(make_call("::", Symbol("base"), Symbol("quote")), expr)
