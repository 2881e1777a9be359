"""Arithmetic and comparison, with a short cut for plain Python scalars."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from typing import Any

from rlike.runtime.compiler import Place, compile_expr, form, with_visibility
from rlike.runtime.forms.call import has_dots
from rlike.runtime.operations import operate
from rlike.values import MAX_INT, MISSING, Call, Environment, Value
from rlike.values.arithmetic import COMPARISONS
from rlike.values.model import Code


def power(base: float, exponent: float) -> float:
    return float(base * base) if exponent == 2 else math.pow(base, exponent)


# Where Python raises (division by zero, overflow), the general path gives R's answer.
_SCALAR: dict[str, Callable[[Any, Any], Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": power,
    "%%": operator.mod,
    "%/%": operator.floordiv,
}


@form(*_SCALAR, *COMPARISONS, "&", "|", "!")
def _operator(call: Call, place: Place) -> Code | None:
    op, args = call.head or "", call.args
    if has_dots(args) or any(arg is MISSING for arg in args):
        return None
    if len(args) == 1 and op in "+-!":
        return with_visibility(_unary(op, call), place)
    if len(args) != 2 or op == "!":
        return None
    compile_binary = _arithmetic if op in _SCALAR else _comparison if op in COMPARISONS else _logic
    return with_visibility(compile_binary(op, call, *map(compile_expr, args)), place)


def _unary(op: str, call: Call) -> Code:
    operand = compile_expr(call.args[0])

    def run(env: Environment) -> Value:
        value = operand(env)
        if op == "-" and (type(value) is float or type(value) is int):
            return -value
        if op == "!" and type(value) is bool:
            return not value
        return operate(op, (value,), call, env)

    return run


def _arithmetic(op: str, call: Call, left: Code, right: Code) -> Code:
    scalar = _SCALAR[op]

    def run(env: Environment) -> Value:
        a = left(env)
        b = right(env)
        if (type(a) is float or type(a) is int) and (type(b) is float or type(b) is int):
            try:
                result = scalar(a, b)
                if type(result) is float or -MAX_INT <= result <= MAX_INT:
                    return result
            except (ArithmeticError, ValueError):
                pass
        return operate(op, (a, b), call, env)

    return run


def _comparison(op: str, call: Call, left: Code, right: Code) -> Code:
    scalar, needs_no_collation = COMPARISONS[op], op in ("==", "!=")

    def run(env: Environment) -> Value:
        a = left(env)
        b = right(env)
        if (type(a) is float or type(a) is int) and (type(b) is float or type(b) is int):
            if a == a and b == b:
                return scalar(a, b)
        elif needs_no_collation and type(a) is str and type(b) is str:
            return scalar(a, b)
        return operate(op, (a, b), call, env)

    return run


def _logic(op: str, call: Call, left: Code, right: Code) -> Code:
    scalar = operator.and_ if op == "&" else operator.or_

    def run(env: Environment) -> Value:
        a = left(env)
        b = right(env)
        if type(a) is bool and type(b) is bool:
            return scalar(a, b)
        return operate(op, (a, b), call, env)

    return run
