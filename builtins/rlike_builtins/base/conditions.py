"""Errors, warnings and messages, and catching them."""

from collections.abc import Callable
from dataclasses import dataclass

from rlike.runtime import (
    Context,
    Dots,
    LazyDots,
    Strings,
    as_function,
    builtin,
    call,
    call_function,
    conditions,
    expr_of,
    force_visibly,
    forced,
    message,
    option,
    session,
    write,
    write_error,
    write_lines,
)
from rlike.runtime.calls import apply_function
from rlike.runtime.compiler import compile_expr
from rlike.runtime.conditions import Handler, error_condition, error_text, handling, make_condition
from rlike.runtime.errors import Unwind, as_r_error
from rlike.syntax import deparse_lines, parse_one
from rlike.values import (
    MISSING,
    Call,
    Function,
    Missing,
    Promise,
    RError,
    Symbol,
    Value,
    Vector,
    as_bools,
    as_string,
    as_strings,
    attr,
    box,
    character,
    class_of,
    coerce,
    elements,
    field,
    inherits,
    is_true,
    length,
    make_call,
    names_of,
    r_list,
    type_of,
    with_attrs,
)

PROVIDES = "simpleError simpleWarning simpleMessage"
# What R shows as the call when a condition is raised directly inside `tryCatch`.
_TRY_CALL = parse_one("doTryCatch(return(expr), name, parentenv, handler)")


def _text(parts: Dots) -> str:
    pieces = (call("as.character", v) if attr(v, "class") is not None else v for v in parts.values)
    return "".join(text for piece in pieces for text in as_strings(piece))


def _given_condition(parts: Dots) -> Value:
    return parts.values[0] if len(parts) and inherits(parts.values[0], "condition") else None


def _call_of(condition: Value) -> Call | None:
    where = call("conditionCall", condition)
    return where if isinstance(where, Call) else None


@builtin("stop(..., call. = TRUE, domain = NULL)", ignores="domain")
def stop(ctx: Context, parts: Dots, with_call: bool) -> None:
    """Stop with an error.

    > tryCatch(stop("too short"), error = function(e) conditionMessage(e))
    [1] "too short"
    """
    condition = _given_condition(parts)
    if condition is None:
        error = RError(_text(parts)).locate(ctx.outer if with_call else None)
    else:
        error = RError(as_string(call("conditionMessage", condition))).locate(_call_of(condition))
        error.condition = condition
    _signal_error(error)
    raise error


def _signal_error(error: RError) -> None:
    if not error.signalled:
        error.signalled = True
        conditions.signal(error_condition(error), is_error=True)


@builtin(
    "warning(..., call. = TRUE, immediate. = FALSE, noBreaks. = FALSE, domain = NULL)",
    visible=False,
    ignores="immediate. noBreaks. domain",
)
def warn(ctx: Context, parts: Dots, with_call: bool) -> str:
    """Signal a warning, and go on."""
    condition = _given_condition(parts)
    if condition is None:
        text, where = _text(parts), ctx.outer if with_call else None
    else:
        text, where = as_string(call("conditionMessage", condition)), _call_of(condition)
    conditions.signal_warning(text, where, condition)
    return text


@builtin(
    "message(..., domain = NULL, appendLF = TRUE)",
    visible=False,
    ignores="domain",
    aliases="packageStartupMessage",
)
def send_message(ctx: Context, parts: Dots, line_end: bool) -> None:
    """Write a remark to standard error."""
    condition = _given_condition(parts)
    text = as_string(field(condition, "message")) if condition else _text(parts) + "\n" * line_end
    if ctx.call.head == "packageStartupMessage":
        classes = ["packageStartupMessage", "simpleMessage", "message", "condition"]
        condition = with_attrs(make_condition(text, None, "message"), cls=classes)
    message(text, condition)


@builtin(
    "stopifnot(..., exprs, exprObject, local = TRUE)", visible=False, refuses="exprObject local"
)
def stopifnot(ctx: Context, claims: LazyDots, block: Promise) -> None:
    """Stop unless every argument is all TRUE. An argument's name is its message."""
    if block.expr is not MISSING:
        is_block = isinstance(block.expr, Call) and block.expr.head == "{"
        exprs = coerce(block.expr, "list").data[1:] if is_block else [block.expr]
        claims = LazyDots([Promise(e, compile_expr(e), block.env or ctx.env) for e in exprs])
    for name, claim in zip(claims.names, claims.args):
        value = forced(claim)
        if type_of(value) == "logical" and as_bools(value).all():
            continue
        where = ctx.outer if ctx.env.frame else None
        raise RError(name or _refutation(expr_of(claim), value)).locate(where)


def _refutation(claim: Value, value: Value) -> str:
    def brief(expr: Value) -> str:
        first, *rest = deparse_lines(expr)
        return first + " ..." * bool(rest)

    if isinstance(claim, Call) and claim.head == "all.equal" and len(claim.args) > 1:
        reasons = as_strings(value)
        listed = "\n  ".join(reasons[:3] + ["...."] * (len(reasons) > 3))
        return f"{brief(claim.args[0])} and {brief(claim.args[1])} are not equal:\n  {listed}"
    several = length(value) > 1 and type_of(value) == "logical"
    return f"{brief(claim)} {'are not all' if several else 'is not'} TRUE"


def _guarded(expr: Promise) -> Value:
    """Force an expression so that whatever goes wrong in it is an `RError` with a call."""
    try:
        return force_visibly(expr)
    except Exception as fault:
        raise as_r_error(fault).locate(session().current_call)  # noqa: B904


@builtin("tryCatch(expr, ..., finally = NULL)", visible=None)
def try_catch(ctx: Context, expr: Promise, handlers: Dots, cleanup: Promise) -> Value:
    """Evaluate an expression; if it signals a condition, give the result of the handler for it.

    > tryCatch(log(-1), warning = function(w) NA)
    [1] NA
    """
    current = session()
    try:
        return _catching(ctx, expr, {Handler(k): v for k, v in handlers.named().items()})
    finally:
        visible = current.visible
        cleanup.force()
        current.visible = visible


def _catching(ctx: Context, expr: Promise, handlers: dict[Handler, Value]) -> Value:
    if handlers and isinstance(_TRY_CALL, Call):
        session().current_call = _TRY_CALL
    chosen: Handler | None
    try:
        with handling(list(handlers)):
            return None if expr.expr is MISSING else _guarded(expr)
    except Unwind as jump:
        if not isinstance(jump.target, Handler) or jump.target not in handlers:
            raise
        chosen, condition = jump.target, jump.value
    except RError as error:
        condition = error_condition(error)
        chosen = next((h for h in handlers if inherits(condition, h.condition_class)), None)
        if chosen is None:
            raise
    # Only now must it be a function: a stray `silent = TRUE` does no harm.
    action, argument = as_function(handlers[chosen]), Promise.of(condition, Symbol("cond"))
    shown = make_call(make_call("[[", Symbol("value"), 3), argument.expr)
    return apply_function(action, [argument], None, shown, ctx.env)


@builtin("withCallingHandlers(expr, ...)", visible=None)
def with_calling_handlers(ctx: Context, expr: Promise, handlers: Dots) -> Value:
    """Evaluate an expression, running handlers at the point where conditions arise."""

    def action(fun: Function) -> Callable[[Value], Value]:
        return lambda condition: call_function(fun, [condition], env=ctx.env)

    with handling([Handler(name, action(as_function(v))) for name, v in handlers.named().items()]):
        try:
            return _guarded(expr)
        except RError as error:
            # Errors from Python code reach the handlers only here, on their way up.
            _signal_error(error)
            raise


@dataclass
class _LastError:
    text: str = ""


@builtin("try(expr, silent = FALSE, outFile)", visible=None)
def attempt(expr: Promise, silent: bool, out_file: Value | Missing) -> Value:
    """Evaluate an expression; after an error, report it and go on.

    > inherits(try(log("a"), silent = TRUE), "try-error")
    [1] TRUE
    """
    try:
        with handling([Handler("error")]):
            return _guarded(expr)
    except RError as error:
        text = session().state(_LastError).text = error_text(error.message, error.call, "Error : ")
        if not silent and out_file is not MISSING:
            call("cat", text, file=out_file)
        elif not silent and is_true(option("show.error.messages")):
            write_error(text)
            conditions.report_warnings("In addition: ")
        session().visible = False
        return character([text], cls="try-error", condition=error_condition(error))


@builtin("geterrmessage()")
def last_error_message() -> str:
    """The text of the last error."""
    error = session().last_error
    return session().state(_LastError).text or (
        error_text(error.message, error.call) if error else ""
    )


def _suppressing(expr: Promise, classes: Strings, restart: str) -> Value:
    def muffle(condition: Value) -> None:
        if any(known.name == restart for known in session().restarts):
            conditions.invoke_restart(restart)

    with handling([Handler(name, muffle) for name in classes]):
        return force_visibly(expr)


@builtin('suppressWarnings(expr, classes = "warning")', visible=None)
def suppress_warnings(expr: Promise, classes: Strings) -> Value:
    """Evaluate an expression without its warnings."""
    return _suppressing(expr, classes, "muffleWarning")


@builtin('suppressMessages(expr, classes = "message")', visible=None)
def suppress_messages(expr: Promise, classes: Strings) -> Value:
    """Evaluate an expression without its messages."""
    return _suppressing(expr, classes, "muffleMessage")


@builtin("suppressPackageStartupMessages(expr)", visible=None)
def suppress_startup_messages(expr: Promise) -> Value:
    """Attach packages without their greetings."""
    return _suppressing(expr, ["packageStartupMessage"], "muffleMessage")


@builtin("signalCondition(cond, ...)")
def signal_condition(condition: Value) -> None:
    """Offer a condition to the handlers, and go on if none takes it."""
    conditions.signal(condition)


@builtin("invokeRestart(r, ...)", aliases="tryInvokeRestart")
def invoke_restart(ctx: Context, restart: Value, arguments: Dots) -> None:
    """From a handler, resume at a restart such as "muffleWarning"."""
    name = as_string(restart)
    if ctx.call.head != "tryInvokeRestart" or any(r.name == name for r in session().restarts):
        conditions.invoke_restart(name, r_list(arguments.values))


@builtin("withRestarts(expr, ...)", visible=None)
def with_restarts(expr: Promise, restarts: Dots) -> Value:
    """Evaluate an expression with named places for a handler to resume at."""
    if not len(restarts):
        return force_visibly(expr)
    name = restarts.names[0] or ""
    with conditions.restartable(name) as taken:
        return with_restarts(expr, Dots(restarts.args[1:], restarts.names[1:]))
    return call_function(as_function(restarts.values[0]), elements(box(taken[0])))


def _declare_simple(kind: str) -> None:
    def simple(text: Value, where: Value) -> Value:
        return make_condition(text, where, kind)

    simple.__doc__ = f"A plain {kind} condition, to be signalled later."
    builtin(f"simple{kind.capitalize()}(message, call = NULL)")(simple)


for _kind in ("error", "warning", "message"):
    _declare_simple(_kind)


@builtin("simpleCondition(message, call = NULL)")
def simple_condition(text: Value, where: Value) -> Value:
    """A plain condition, to be given a class and signalled later."""
    return make_condition(text, where, "condition")


def _custom(kind: str, text: Value, extra: Dots, classes: Strings, where: Value) -> Value:
    parts = {"message": text, **extra.named(), "call": where}
    return r_list(parts, cls=[*classes, kind, "condition"])


@builtin("errorCondition(message, ..., class = character(), call = NULL)")
def custom_error(text: Value, extra: Dots, classes: Strings, where: Value) -> Value:
    """An error with a class and fields of its own."""
    return _custom("error", text, extra, classes, where)


@builtin("warningCondition(message, ..., class = character(), call = NULL)")
def custom_warning(text: Value, extra: Dots, classes: Strings, where: Value) -> Value:
    """A warning with a class and fields of its own."""
    return _custom("warning", text, extra, classes, where)


@builtin("conditionMessage(c)", dispatch=True)
def condition_message(condition: Value) -> Value:
    """The text of a condition."""
    return field(condition, "message")


@builtin("conditionCall(c)", dispatch=True)
def condition_call(condition: Value) -> Value:
    """The call in which a condition arose."""
    return field(condition, "call")


def _described(condition: Value, lead: str) -> str:
    where = _call_of(condition)
    place = "" if where is None else f" in {deparse_lines(where, 500)[0]}"
    return f"{lead}{place}: {as_string(call('conditionMessage', condition))}"


@builtin("print.condition(x, ...)", visible=False)
def print_condition(x: Value) -> Value:
    """Print a condition."""
    write(f"<{_described(x, class_of(x)[0])}>\n")
    return x


@builtin("as.character.condition(x, ...)")
def condition_text(x: Value) -> str:
    """A condition as one string."""
    return _described(x, "Error" if inherits(x, "error") else class_of(x)[0]) + "\n"


@builtin("warnings(...)")
def last_warnings() -> Value:
    """The warnings of the last top-level call that had any."""
    kept = session().last_warnings
    names = character(text for text, _ in kept)
    return r_list((where for _, where in kept), names=names, cls="warnings") if kept else None


@builtin("print.warnings(x, ...)", visible=False)
def print_warnings(x: Vector) -> Value:
    """List warnings, on standard error."""
    if len(x.data):
        write_error(conditions.warnings_text(list(zip(names_of(x) or (), x.data))))
    return x


@builtin("traceback(x = NULL, ...)", visible=False, ignores="x")
def traceback() -> None:
    """The calls that were running at the last uncaught error, innermost first."""
    error = session().last_error
    stack = error.stack if error else []
    for depth, where in zip(range(len(stack), 0, -1), stack):
        first, *rest = deparse_lines(where)
        write_lines([f"{depth}: {first}", *(" " * len(f"{depth}: ") + line for line in rest)])
    if not stack:
        write("No traceback available \n")
