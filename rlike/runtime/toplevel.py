"""Evaluating one top-level expression, as every front end does."""

from __future__ import annotations

from rlike.runtime.calls import as_function, call_function
from rlike.runtime.compiler import evaluate
from rlike.runtime.errors import Break, Next, Unwind, as_r_error
from rlike.runtime.interpreter import session
from rlike.values import Promise, RError, Symbol, Value, attr


def print_value(value: Value) -> None:
    """Print as the top level does: through `print`, so that methods apply."""
    name = "print" if attr(value, "class") is not None else "print.default"
    printer = as_function(session().search_path.resolve(name))
    call_function(printer, [Promise.of(value, Symbol("x"))], name=name)


def run_top_level(expr: Value, show: bool = True) -> Value:
    """Evaluate in the global environment and print a visible value. Fails only with `RError`."""
    current = session()
    try:
        value = evaluate(expr, current.global_env)
        if show and current.visible:
            print_value(value)
        current.search_path.base_env.vars[".Last.value"] = value
        return value
    except (Break, Next):
        error = RError("no loop for break/next, jump to top level")
    except Unwind:
        error = RError("no function to return from, jump to top level")
    except Exception as fault:
        error = as_r_error(fault)
    current.last_error = error
    raise error
