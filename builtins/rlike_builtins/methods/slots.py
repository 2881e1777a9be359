"""The S4 objects that packages return. Defining S4 classes is not supported."""

from rlike.runtime import Context, Strings, builtin, call, print_value
from rlike.runtime.arguments import matched_call
from rlike.values import (
    Function,
    Promise,
    RError,
    S4Object,
    Value,
    as_string,
    attr,
    attrs_of,
    character,
    class_of,
    dispatch_classes,
    inherits,
    is_vector,
    replace_attrs,
)


def _require_slot(x: Value, name: str) -> None:
    if name in attrs_of(x):
        return
    owner = class_of(x)[0]
    if isinstance(x, S4Object):
        raise RError(f'no slot of name "{name}" for this object of class "{owner}"')
    if attr(x, "class") is None:
        what = f'of a basic class ("{owner}") with no slots'
    else:
        what = f'(class "{owner}") that is not an S4 object '
    raise RError(f'trying to get slot "{name}" from an object {what}')


@builtin("slot(object, name)", aliases="@")
def slot(x: Value, name: str) -> Value:
    """A slot of an S4 object: `object@name`."""
    _require_slot(x, name)
    return attr(x, name)


@builtin("`slot<-`(object, name, check = TRUE, value)", aliases="@<-", ignores="check")
def set_slot(x: Value, name: str, value: Value) -> Value:
    """Replace a slot of an S4 object."""
    _require_slot(x, name)
    return replace_attrs(x, {**attrs_of(x), name: value})


@builtin("slotNames(x)")
def slot_names(x: Value) -> Strings:
    """The names of the slots of an S4 object."""
    return [name for name in attrs_of(x) if name != "class" and isinstance(x, S4Object)]


@builtin(".hasSlot(object, name)")
def has_slot(x: Value, name: str) -> bool:
    """Whether an S4 object has this slot."""
    return name in slot_names(x)


@builtin("is(object, class2)")
def is_instance(x: Value, class_name: str | None) -> Value:
    """Whether an object belongs to a class; with no class given, its classes."""
    # The basic classes that S4 puts above those of S3.
    wider = ["list", "oldClass"] * inherits(x, "data.frame") + ["vector"] * is_vector(x)
    classes = list(dict.fromkeys(class_of(x) + dispatch_classes(x) + wider))
    return character(classes) if class_name is None else class_name in classes


@builtin("as(object, Class, ...)")
def convert(x: Value, class_name: str) -> Value:
    """Convert an object with the `as.` function of that class."""
    return x if is_instance(x, class_name) else call(f"as.{class_name}", x)


@builtin("show(object)", visible=False)
def show(x: Value) -> None:
    """Print an object as the top level would."""
    print_value(x)


@builtin("hasArg(name)")
def has_arg(ctx: Context, name: Promise) -> bool:
    """Whether the current call has an argument of that name, perhaps within `...`."""
    frame = ctx.env.frame
    if frame is None:
        return False
    placed = matched_call(None, list(frame.function.formals), frame.args, frame.tags)
    return as_string(name.expr) in (placed.names or ())


@builtin("formalArgs(def)")
def formal_args(fun: Function) -> Value:
    """The names of a function's arguments."""
    return character(fun.formals) if fun.formals else None
