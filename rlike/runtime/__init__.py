"""The evaluator, and what builtins need from it."""

from rlike.numerics.arrays import Bools, Floats, Ints
from rlike.runtime import forms
from rlike.runtime.arguments import Argument, Dots, LazyDots, expr_of, forced
from rlike.runtime.calls import as_function, call, call_function
from rlike.runtime.compiler import (
    evaluate,
    evaluate_own,
    find_function,
    force_visibly,
    lookup_function,
)
from rlike.runtime.conditions import message, muffled
from rlike.runtime.converters import Strings, Texts, invalid, match_arg
from rlike.runtime.declare import Builtin, Context, builtin, constant, generic
from rlike.runtime.dispatch import find_method
from rlike.runtime.errors import not_implemented
from rlike.runtime.interpreter import (
    Desktop,
    Interpreter,
    note,
    option,
    session,
    write,
    write_error,
    write_lines,
)
from rlike.runtime.toplevel import print_value

__all__ = [
    "Argument",
    "Bools",
    "Builtin",
    "Context",
    "Desktop",
    "Dots",
    "Floats",
    "Interpreter",
    "Ints",
    "LazyDots",
    "Strings",
    "Texts",
    "as_function",
    "builtin",
    "call",
    "call_function",
    "constant",
    "evaluate",
    "evaluate_own",
    "expr_of",
    "find_function",
    "find_method",
    "force_visibly",
    "forced",
    "forms",
    "generic",
    "invalid",
    "lookup_function",
    "match_arg",
    "message",
    "muffled",
    "not_implemented",
    "note",
    "option",
    "print_value",
    "session",
    "write",
    "write_error",
    "write_lines",
]
