"""S3 dispatch."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from rlike.runtime.arguments import Argument, Dots, Tags, as_tags, forced
from rlike.runtime.calls import Dispatch, apply_function
from rlike.runtime.compiler import lookup_function
from rlike.runtime.interpreter import session
from rlike.values import (
    Call,
    Environment,
    Function,
    Promise,
    RError,
    Symbol,
    Value,
    dispatch_classes,
    explicit_class,
    warning,
)


class Method(NamedTuple):
    function: Function
    name: str
    dispatch: Dispatch

    def apply(self, args: Sequence[Argument], tags: Tags, call: Call, env: Environment) -> Value:
        shown = Call(Symbol(self.name), call.args, call.names)
        return apply_function(self.function, args, tags, shown, env, self.dispatch)


def lookup_method(name: str, env: Environment | None) -> Function | None:
    """The user's own definitions come first, then those of the loaded packages."""
    search_path = session().search_path
    below_global = search_path.global_env.parent
    while env is not None and env is not below_global:
        if name in env.vars and isinstance(found := env.get(name), Function):
            return found
        env = env.parent
    found = search_path.methods.get(name)
    return found if isinstance(found, Function) else lookup_function(name, env)


def find_method(
    generic: str, classes: Sequence[str], env: Environment, group: str | None = None
) -> Method | None:
    for position, class_name in enumerate(classes):
        for prefix in (generic, group) if group else (generic,):
            name = f"{prefix}.{class_name}"
            function = lookup_method(name, env)
            if function is not None:
                return Method(function, name, Dispatch(generic, group, classes[position + 1 :]))
    return None


def use_method(
    generic: str, target: Value, args: Sequence[Argument], tags: Tags, call: Call, env: Environment
) -> Value:
    classes = dispatch_classes(target)
    method = find_method(generic, [*classes, "default"], env)
    if method is not None:
        return method.apply(args, tags, call, env)
    shown = classes[0] if len(classes) == 1 else "c(" + ", ".join(f"'{c}'" for c in classes) + ")"
    raise RError(
        f"no applicable method for '{generic}' applied to an object of class \"{shown}\""
    ).locate(Call(Symbol("UseMethod"), [generic]))


def next_method(
    dispatch: Dispatch,
    args: Sequence[Argument],
    tags: Tags,
    call: Call,
    env: Environment,
    extra: Dots | None = None,
) -> Value:
    """Pass the same arguments on to the next method, with `extra` added or put in their place."""
    if extra:
        kept = Dots(args, tags).without(*filter(None, extra.names))
        args, tags = [*kept.args, *extra.args], as_tags([*kept.names, *extra.names])
    generic, group, remaining = dispatch
    method = find_method(
        generic, [*(c for c in remaining if c != "default"), "default"], env, group
    )
    if method is not None:
        return method.apply(args, tags, call, env)
    internal = session().search_path.resolve(generic)
    assert isinstance(internal, Function)
    return apply_function(internal, args, tags, call, env, Dispatch(generic, group, ()))


def operator_method(op: str, operands: Sequence[Value], env: Environment) -> Method | None:
    """The method for an operator: either operand may supply it, but they must not disagree."""
    methods = [find_method(op, explicit_class(operand), env, "Ops") for operand in operands]
    found = [method for method in methods if method is not None]
    if len(found) == 2 and found[0].function is not found[1].function:
        # R lets dates and times win over time differences.
        others = [method for method in found if method.name != "Ops.difftime"]
        if len(others) == 1 and others[0].name[2:] in ("Date", "POSIXt"):
            return others[0]
        warning(f'Incompatible methods ("{found[0].name}", "{found[1].name}") for "{op}"')
        return None
    return found[0] if found else None


def as_promises(args: Sequence[Argument], call: Call) -> list[Argument]:
    """Arguments that were evaluated early, rejoined with their expressions for a method's sake."""
    if len(args) != len(call.args):
        return list(args)
    return [
        arg if type(arg) is Promise or arg is expr else Promise.of(forced(arg), expr)
        for arg, expr in zip(args, call.args)
    ]
