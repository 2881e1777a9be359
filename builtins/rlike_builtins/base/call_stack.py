"""What a running function can ask about its own call and those around it."""

from rlike.runtime import (
    Context,
    Dots,
    LazyDots,
    Strings,
    builtin,
    call,
    call_function,
    evaluate,
    invalid,
    match_arg,
    session,
)
from rlike.runtime.arguments import as_tags, as_written, matched_call
from rlike.runtime.calls import Frame
from rlike.runtime.compiler import dots_element, dots_of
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
    as_ints,
    as_string,
    as_strings,
    character,
    make_call,
    r_list,
    warning,
)


def own_frame(env: Environment | None) -> Frame | None:
    """The running call that `env` belongs to. `local` and `with` share the one around them."""
    while env is not None and env.frame is None:
        env = env.parent
    return env.frame if env else None


def _number(frame: Frame | None) -> int:
    return session().frames.index(frame) + 1 if frame else 0


def frame_at(env: Environment, which: int) -> Frame | None:
    """The frame with that number or, from 0 downwards, that far back from the current one."""
    frames = session().frames
    number = which if which > 0 else _number(own_frame(env)) + which
    if not 0 <= number <= len(frames):
        raise RError("not that many frames on the stack")
    return frames[number - 1] if number else None


@builtin("parent.frame(n = 1)")
def parent_frame(ctx: Context, n: int) -> Environment:
    """The environment that the current function was called from."""
    if n < 1:
        raise RError("invalid 'n' value")
    env = ctx.env
    for _ in range(min(n, len(session().frames) + 1)):
        frame = own_frame(env)
        env = frame.caller if frame else session().global_env
    return env


@builtin("sys.call(which = 0L)")
def sys_call(ctx: Context, which: int) -> Value:
    """The call of the current function, as it was written."""
    frame = frame_at(ctx.env, which)
    return frame.call if frame else None


@builtin("sys.function(which = 0L)")
def sys_function(ctx: Context, which: int) -> Value:
    """The current function."""
    frame = frame_at(ctx.env, which)
    return frame.function if frame else None


@builtin("sys.frame(which = 0L)")
def sys_frame(ctx: Context, which: int) -> Environment:
    """The environment of a running call; 0 is the workspace."""
    frame = frame_at(ctx.env, which) if which else None
    return frame.env if frame else session().global_env


@builtin("sys.nframe()")
def sys_nframe(ctx: Context) -> int:
    """How many calls deep the current function is."""
    return _number(own_frame(ctx.env))


@builtin("sys.parent(n = 1)")
def sys_parent(ctx: Context, n: int) -> int:
    """The number of the frame that the current function was called from."""
    return _number(parent_frame(ctx, n).frame)


@builtin("sys.calls()")
def sys_calls() -> Value:
    """The running calls, outermost first."""
    return r_list(frame.call for frame in session().frames) if session().frames else None


@builtin("sys.frames()")
def sys_frames() -> Value:
    """The environments of the running calls."""
    return r_list(frame.env for frame in session().frames) if session().frames else None


@builtin("nargs()", primitive=True)
def nargs(ctx: Context) -> int:
    """How many arguments the current function was given."""
    frame = own_frame(ctx.env)
    return len(frame.args) if frame else 0


@builtin("match.call(definition = NULL, call = NULL, expand.dots = TRUE, envir)", ignores="envir")
def match_call(ctx: Context, definition: Function | None, given: Call | None, expand: bool) -> Call:
    """The current call, with every argument under its full name.

    > f <- function(order, period) match.call()
    > f(1, per = 12)
    f(order = 1, period = 12)
    """
    frame = own_frame(ctx.env)
    function = definition or (frame.function if frame else None)
    if function is not None and given is not None:
        return matched_call(given.fn, [*function.formals], given.args, as_tags(given.names), expand)
    if function is None or frame is None:
        raise RError("match.call() was called from outside a function")
    args = as_written(frame.args, frame.call)
    return matched_call(frame.call.fn, [*function.formals], args, frame.tags, expand)


def _is_missing(name: str, env: Environment) -> bool:
    binding = env.vars.get(name)
    if isinstance(binding, Dots):
        return not len(binding)
    if type(binding) is not Promise or env.frame is None:
        return binding is MISSING
    if not any(arg is binding for arg in env.frame.args):
        return True
    passed_on = isinstance(binding.expr, Symbol) and binding.env is not None
    return passed_on and _is_missing(as_string(binding.expr), binding.env or env)


@builtin("missing(x)", primitive=True)
def missing(ctx: Context, x: Promise) -> bool:
    """Whether the caller left this argument out.

    > f <- function(h) missing(h)
    > f()
    [1] TRUE
    """
    if not isinstance(x.expr, Symbol | str):
        raise RError("invalid use of 'missing'")
    if as_string(x.expr) not in ctx.env.vars:
        raise RError("'missing' can only be used for arguments")
    return _is_missing(as_string(x.expr), ctx.env)


@builtin("match.arg(arg, choices, several.ok = FALSE)")
def match_argument(ctx: Context, arg: Value, choices: Value | Missing, several: bool) -> Value:
    """The choice that an argument abbreviates. The choices are its default unless given.

    > f <- function(type = c("Box-Pierce", "Ljung-Box")) match.arg(type)
    > f("Lj")
    [1] "Ljung-Box"
    """
    if choices is MISSING:
        frame = own_frame(ctx.env)
        if frame is None or ctx.label("arg") not in frame.function.formals:
            raise RError("'arg' must be an argument of the function when 'choices' is not given")
        choices = evaluate(frame.function.formals[ctx.label("arg")], frame.env)
    options = as_strings(choices)
    if not options:
        raise invalid("choices")
    if not several or arg is None:
        return match_arg(arg, options)
    places = as_ints(call("pmatch", arg, choices, nomatch=0, duplicates_ok=True))
    if not places.any():
        return match_arg(as_string(arg), options)
    return character(options[place - 1] for place in places if place)


@builtin("on.exit(expr = NULL, add = FALSE, after = TRUE)", visible=False, primitive=True)
def on_exit(ctx: Context, expr: Promise, add: bool, after: bool) -> None:
    """Evaluate an expression when the current function ends, even by an error."""
    frame = ctx.env.frame
    if frame is not None:
        kept = frame.on_exit if add else ()
        frame.on_exit = [*kept, expr.expr] if after else [expr.expr, *kept]


@builtin("Recall(...)", visible=None)
def recall(ctx: Context, arguments: LazyDots) -> Value:
    """Call the current function again, without naming it."""
    frame = own_frame(ctx.env)
    if frame is None:
        raise RError("Recall called from outside a closure")
    return call_function(frame.function, arguments.args, arguments.names, ctx.env, "Recall")


@builtin("...length()", primitive=True)
def dots_length(ctx: Context) -> int:
    """How many arguments `...` holds."""
    return len(dots_of(ctx.env))


@builtin("...names()", primitive=True)
def dots_names(ctx: Context) -> Value:
    """The names of the arguments in `...`."""
    names = dots_of(ctx.env).names
    return character(name or "" for name in names) if any(names) else None


@builtin("...elt(n)", primitive=True)
def dots_at(ctx: Context, n: int) -> Value:
    """The n-th argument in `...`."""
    return dots_element(ctx.env, f"..{n}")


@builtin(
    "chkDots(..., which.call = -1, allowed = character())", visible=False, ignores="which.call"
)
def check_dots(ctx: Context, extra: LazyDots, allowed: Strings) -> None:
    """Warn that the arguments in `...` will not be used."""
    names = [f"\u2018{name or ''}\u2019" for name in extra.without(*allowed).names]
    if names:
        noun = "arguments" if len(names) > 1 else "argument"
        warning(f"extra {noun} {', '.join(names)} will be disregarded")


@builtin("dynGet(x, ifnotfound, minframe = 1L, inherits = FALSE)", refuses="minframe inherits")
def dynamic_get(name: str, fallback: Promise) -> Value:
    """A variable of the nearest running function that has one of that name."""
    for frame in reversed(session().frames):
        if frame.env.vars.get(name, MISSING) is not MISSING:
            return frame.env.get(name)
    if fallback.expr is MISSING:
        raise RError(f"\u2018{name}\u2019 not found")
    return fallback.force()


@builtin("sys.on.exit()")
def sys_on_exit(ctx: Context) -> Value:
    """What `on.exit` has set for the running function."""
    frame = own_frame(ctx.env)
    exprs = frame.on_exit if frame else ()
    return make_call("{", *exprs) if len(exprs) > 1 else next(iter(exprs), None)
