"""Compiles each expression once into a Python closure that takes an environment."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from enum import IntEnum
from typing import Any

from rlike.runtime.arguments import Dots, forced
from rlike.runtime.errors import MissingArgument, UnknownName
from rlike.runtime.interpreter import session
from rlike.values import MISSING, Call, Environment, Function, Promise, RError, Symbol, Value, to_r
from rlike.values.model import Code


class Place(IntEnum):
    """Where an expression stands. Only last places pay for keeping R's visibility flag."""

    INNER = 0
    LAST = 1
    # Last in a function's body, where `return(x)` is just `x`.
    RESULT = 2


# A form compiles calls to one name. It returns None to leave a call to the general path.
Form = Callable[[Call, Place], Code | None]
FORMS: dict[str, Form] = {}
GENERAL_CALL = ""
# Names of forms that some script has assigned a function to; calls to them are looked up.
redefined: set[str] = set()


def form(*names: str) -> Callable[[Form], Form]:
    def register(compile_form: Form) -> Form:
        FORMS.update(dict.fromkeys(names, compile_form))
        return compile_form

    return register


def compile_expr(expr: Value, place: Place = Place.INNER) -> Code:
    if isinstance(expr, Call):
        if expr.compiled is None:
            expr.compiled = {}
        if place not in expr.compiled:
            expr.compiled[place] = _compile_call(expr, place)
        return expr.compiled[place]
    if isinstance(expr, Symbol) and expr is not MISSING:
        return with_visibility(_compile_symbol(expr.name), place)
    return with_visibility(lambda env: expr, place)


def _compile_call(call: Call, place: Place) -> Code:
    head = call.head
    special = FORMS.get(head) if head and head not in redefined else None
    code = (special and special(call, place)) or FORMS[GENERAL_CALL](call, place)
    assert code is not None
    return code


def with_visibility(code: Code, place: Place, visible: bool = True) -> Code:
    if place is Place.INNER:
        return code

    def run(env: Environment) -> Value:
        value = code(env)
        session().visible = visible
        return value

    return run


def _compile_symbol(name: str) -> Code:
    if name == "..." or (name.startswith("..") and name[2:].isdigit()):
        return lambda env: dots_element(env, name)

    def run(env: Environment) -> Value:
        while name not in env.vars:
            if env.parent is None:
                raise UnknownName(name)
            env = env.parent
        value = env.vars[name]
        if type(value) is Promise:
            return value.value if value.code is None else value.force()
        if value is MISSING:
            raise MissingArgument(name)
        return value

    return run


def dots_of(env: Environment) -> Dots:
    owner = env.owner("...")
    if owner is None:
        raise RError("'...' used in an incorrect context")
    return owner.vars["..."]


def dots_element(env: Environment, name: str) -> Value:
    if name == "...":
        raise RError("'...' used in an incorrect context")
    args, position = dots_of(env).args, int(name[2:])
    if not 1 <= position <= len(args):
        raise RError(f"the ... list contains fewer than {position} element{'s' * (position != 1)}")
    return forced(args[position - 1])


def lookup_function(name: str, env: Environment | None) -> Function | None:
    """The nearest function of that name. Variables that are not functions are skipped."""
    while env is not None:
        if name in env.vars:
            value = env.vars[name]
            if type(value) is Promise:
                value = value.force()
            if isinstance(value, Function):
                return value
            if value is MISSING:
                raise MissingArgument(name)
        env = env.parent
    return None


def find_function(name: str, env: Environment) -> Function:
    function = lookup_function(name, env)
    if function is None:
        raise UnknownName(name, is_function=True)
    return function


def evaluate(expr: Value, env: Environment) -> Value:
    """R's `eval`. Afterwards `session().visible` says whether the value would print."""
    return compile_expr(expr, Place.LAST)(env)


def evaluate_own(expr: Value, bindings: Mapping[str, Any]) -> Value:
    """Evaluate R code of rlike's own making, which the user's definitions do not mask."""
    values = {name: to_r(value) for name, value in bindings.items()}
    try:
        return evaluate(expr, Environment(session().search_path.library, values))
    except RError as error:
        error.needs_explaining = True
        raise


def force_visibly(promise: Promise) -> Value:
    """Force a promise so that its visibility shows, for wrappers like `suppressWarnings`."""
    session().visible = True
    if promise.code is not None and promise.env is not None:
        promise.code = compile_expr(promise.expr, Place.LAST)
    return promise.force()
