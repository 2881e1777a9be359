"""R functions that carry data, such as those that `ecdf` and `approxfun` return."""

from collections.abc import Mapping
from typing import Any

from rlike.runtime import session
from rlike.syntax import parse_one
from rlike.values import Closure, Environment, RError, Symbol, Value, make_call, to_r


def bound_function(worker: str, formals: Mapping[str, Value], **state: Any) -> Closure:
    """A closure that calls the builtin `worker` with its own arguments, then with `state`.

    Being an ordinary closure, it can be saved, and `environment(f)` shows the state.
    """
    bindings = {name: to_r(value) for name, value in state.items()}
    body = make_call(parse_one(worker), *map(Symbol, [*formals, *state]))
    return Closure(formals, body, Environment(session().search_path.library, bindings))


def state_of(function: Value, name: str) -> Value:
    if not isinstance(function, Closure):
        raise RError("argument is not a valid step function")
    return function.env.get(name)
