"""S3 dispatch, for generics and methods written in R."""

from rlike.runtime import Context, LazyDots, builtin, evaluate, find_method, forced, session
from rlike.runtime.arguments import match_arguments
from rlike.runtime.calls import Dispatch, Frame
from rlike.runtime.dispatch import next_method, use_method
from rlike.runtime.errors import Unwind
from rlike.values import MISSING, Function, Missing, RError, Symbol, Value, dispatch_classes
from rlike_builtins.base.call_stack import own_frame


def _first_argument(frame: Frame) -> Value:
    formals = list(frame.function.formals)
    if not formals:
        raise RError("generic function must have at least one argument")
    slot = match_arguments(formals, frame.args, frame.tags).slots[0]
    if slot is not None or frame.args:
        return forced(frame.args[slot or 0])
    return None if formals[0] == "..." else evaluate(Symbol(formals[0]), frame.env)


@builtin("UseMethod(generic, object)", primitive=True)
def dispatch_here(ctx: Context, name: str, target: Value | Missing) -> None:
    """Hand the current call on to the method for the class of its first argument.

    > describe <- function(x, ...) UseMethod("describe")
    > describe.ts <- function(x, ...) "a series"
    > describe(Nile)
    [1] "a series"
    """
    frame = ctx.env.frame
    if frame is None:
        raise RError("UseMethod called from outside a function")
    target = _first_argument(frame) if target is MISSING else target
    # Methods are looked for where the generic was called, then where it was defined.
    defined_at = frame.function.env
    known = find_method(name, [*dispatch_classes(target), "default"], frame.caller)
    env = frame.caller if known else defined_at
    raise Unwind(ctx.env, use_method(name, target, frame.args, frame.tags, frame.call, env))


def _implied_dispatch(frame: Frame, generic_name: str | None) -> Dispatch:
    """For a method that was called by its own name."""
    classes, name = dispatch_classes(_first_argument(frame)), frame.call.head or ""
    for position, class_name in enumerate(classes):
        if name.endswith("." + class_name):
            prefix = name.removesuffix("." + class_name)
            return Dispatch(generic_name or prefix, None, classes[position + 1 :])
    return Dispatch(generic_name or name.partition(".")[0], None, classes)


@builtin("NextMethod(generic = NULL, object = NULL, ...)", visible=None, ignores="object")
def call_next_method(ctx: Context, generic_name: str | None, extra: LazyDots) -> Value:
    """From within a method, call the method for the next class, with the same arguments."""
    frame = own_frame(ctx.env)
    if frame is None:
        raise RError("NextMethod called from outside a method dispatch")
    dispatch = frame.dispatch or _implied_dispatch(frame, generic_name)
    return next_method(dispatch, frame.args, frame.tags, frame.call, frame.caller, extra)


@builtin(
    "registerS3method(genname, class, method, envir)",
    ignores="envir",
    visible=False,
    aliases=".S3method",
)
def register_method(generic_name: str, class_name: str, method: Function) -> None:
    """Make a function the method of a generic for a class."""
    session().search_path.methods.vars[f"{generic_name}.{class_name}"] = method
