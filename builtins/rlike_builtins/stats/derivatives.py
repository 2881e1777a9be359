"""Symbolic derivatives of simple expressions."""

from collections.abc import Callable, Mapping
from typing import TypeGuard

import numpy as np

from rlike.runtime import Strings, builtin, invalid, session
from rlike.syntax import deparse
from rlike.values import (
    MISSING,
    Call,
    Closure,
    Function,
    RError,
    Symbol,
    Value,
    Vector,
    as_floats,
    as_strings,
    attr,
    box,
    coerce,
    double,
    inherits,
    integer,
    is_list,
    length,
    make_call,
    r_list,
    recycle,
    type_of,
    with_attrs,
)

_LEVELS = {"+": 1, "-": 1, "*": 2, "/": 2, "^": 4}
_NEGATION = 3


def _is_negation(expr: Value) -> TypeGuard[Call]:
    return isinstance(expr, Call) and expr.head == "-" and len(expr.args) == 1


def _negated(a: Value) -> Value:
    return 0.0 if a == 0 else a.args[0] if _is_negation(a) else make_call("-", a)


def _sum(a: Value, b: Value) -> Value:
    if a == 0 or b == 0:
        return b if a == 0 else a
    if _is_negation(a):
        return _difference(b, a.args[0])
    return _difference(a, b.args[0]) if _is_negation(b) else make_call("+", a, b)


def _difference(a: Value, b: Value) -> Value:
    if a == 0 or b == 0:
        return a if b == 0 else _negated(b)
    if _is_negation(a):
        return _negated(_sum(a.args[0], b))
    return make_call("+", a, b.args[0]) if _is_negation(b) else make_call("-", a, b)


def _signed(combine: Callable[[Value, Value], Value], operator: str, a: Value, b: Value) -> Value:
    """A product or a quotient, with any sign brought to the front."""
    if _is_negation(a):
        return _negated(combine(a.args[0], b))
    return _negated(combine(a, b.args[0])) if _is_negation(b) else make_call(operator, a, b)


def _product(a: Value, b: Value) -> Value:
    if a == 0 or b == 0:
        return 0.0
    return b if a == 1 else a if b == 1 else _signed(_product, "*", a, b)


def _quotient(a: Value, b: Value) -> Value:
    return a if a == 0 or b == 1 else _signed(_quotient, "/", a, b)


def _power(a: Value, b: Value) -> Value:
    return 1.0 if b == 0 else a if a == 0 or b == 1 else make_call("^", a, b)


def _of_power(u: Value, v: Value, du: Value, dv: Value) -> Value:
    if isinstance(v, int | float):
        return _product(v, _product(du, _power(u, v - 1.0)))
    by_base = _product(_power(u, _difference(v, 1.0)), _product(v, du))
    return _sum(by_base, _product(_power(u, v), _product(make_call("log", u), dv)))


def _root_of_complement(u: Value) -> Value:
    return make_call("sqrt", _difference(1.0, _power(u, 2.0)))


_OPERATORS: dict[str, Callable[[Value, Value, Value, Value], Value]] = {
    "+": lambda u, v, du, dv: _sum(du, dv),
    "-": lambda u, v, du, dv: _difference(du, dv),
    "*": lambda u, v, du, dv: _sum(_product(du, v), _product(u, dv)),
    "/": lambda u, v, du, dv: _difference(
        _quotient(du, v), _quotient(_product(u, dv), _power(v, 2.0))
    ),
    "^": _of_power,
    "log": lambda u, base, du, dv: _quotient(du, _product(u, make_call("log", base))),
}
_FUNCTIONS: dict[str, Callable[[Value, Value], Value]] = {
    "(": lambda u, du: du,
    "+": lambda u, du: du,
    "-": lambda u, du: _negated(du),
    "exp": lambda u, du: _product(make_call("exp", u), du),
    "expm1": lambda u, du: _product(make_call("exp", u), du),
    "log": lambda u, du: _quotient(du, u),
    "log1p": lambda u, du: _quotient(du, _sum(1.0, u)),
    "log2": lambda u, du: _OPERATORS["log"](u, 2.0, du, 0.0),
    "log10": lambda u, du: _OPERATORS["log"](u, 10.0, du, 0.0),
    "sqrt": lambda u, du: _of_power(u, 0.5, du, 0.0),
    "sin": lambda u, du: _product(make_call("cos", u), du),
    "cos": lambda u, du: _negated(_product(make_call("sin", u), du)),
    "tan": lambda u, du: _quotient(du, _power(make_call("cos", u), 2.0)),
    "sinh": lambda u, du: _product(make_call("cosh", u), du),
    "cosh": lambda u, du: _product(make_call("sinh", u), du),
    "tanh": lambda u, du: _quotient(du, _power(make_call("cosh", u), 2.0)),
    "asin": lambda u, du: _quotient(du, _root_of_complement(u)),
    "acos": lambda u, du: _negated(_quotient(du, _root_of_complement(u))),
    "atan": lambda u, du: _quotient(du, _sum(1.0, _power(u, 2.0))),
    "pnorm": lambda u, du: _product(make_call("dnorm", u), du),
    "dnorm": lambda u, du: _negated(_product(u, _product(make_call("dnorm", u), du))),
    "lgamma": lambda u, du: _product(du, make_call("digamma", u)),
    "gamma": lambda u, du: _product(du, _product(make_call("gamma", u), make_call("digamma", u))),
    "digamma": lambda u, du: _product(du, make_call("trigamma", u)),
}


def _derivative(expr: Value, variable: Symbol) -> Value:
    if not isinstance(expr, Call):
        return float(expr == variable)
    rules: Mapping[str, Callable[..., Value]] = _FUNCTIONS if len(expr.args) == 1 else _OPERATORS
    rule = rules.get(expr.head or "") if len(expr.args) in (1, 2) else None
    if rule is None:
        raise RError(f"Function '{deparse(expr.fn)}' is not in the derivatives table")
    return rule(*expr.args, *(_derivative(arg, variable) for arg in expr.args))


def _bracketed(expr: Value) -> Value:
    """The expression with the brackets that its structure implies."""
    if not isinstance(expr, Call):
        return expr
    args = [_bracketed(arg) for arg in expr.args]
    level = _NEGATION if _is_negation(expr) else _LEVELS.get(expr.head or "", 0)
    for side, arg in enumerate(args):
        inner = (
            _LEVELS.get(arg.head or "", 9) if isinstance(arg, Call) and len(arg.args) == 2 else 9
        )
        against_grain = expr.head != "+" and side == (expr.head != "^")
        if inner < level or (inner == level and against_grain):
            args[side] = make_call("(", arg)
    return Call(expr.fn, args)


def _expression(expr: Value) -> Value:
    if inherits(expr, "formula") and isinstance(expr, Call):
        return expr.args[-1]
    if type_of(expr) == "character":
        raise RError("expression must not be type 'character'")
    return box(expr).data[0] if is_list(expr) else expr


@builtin("D(expr, name)")
def derivative(expr: Value, name: str) -> Value:
    """The derivative of an expression with respect to one variable.

    > D(quote(a * sin(x^2)), "x")
    a * (cos(x^2) * (2 * x))
    """
    return _bracketed(_derivative(_expression(expr), Symbol(name)))


@builtin(".withDerivatives(value, gradient, hessian)")
def with_derivatives(value: Vector, gradient: Vector, hessian: Value) -> Value:
    """The work behind `deriv`: attach the derivatives, each recycled to the value's length."""
    names = attr(gradient, "names")
    if names is None:
        raise invalid("gradient")

    def table(parts: Value, order: int) -> Value:
        cells = np.hstack([recycle(as_floats(part), length(value)) for part in box(parts).data])
        shape = [length(value), *[length(gradient)] * order]
        return double(cells, dim=integer(shape), dimnames=r_list([None, *[names] * order]))

    return with_attrs(value, gradient=table(gradient, 1), hessian=hessian and table(hessian, 2))


@builtin(
    'deriv(expr, namevec, function.arg = NULL, tag = ".expr", hessian = FALSE, ...)', ignores="tag"
)
def deriv(expr: Value, names: Strings, arguments: Value, hessian: bool) -> Value:
    """An expression, or a function of `function.arg`, whose value carries its "gradient".

    > attr(deriv(~ a * x^2, "x", c("x", "a"))(3, 2), "gradient")
          x
    [1,] 12
    """
    first = {name: derivative(expr, name) for name in names}
    second = (
        [derivative(slope, name) for slope in first.values() for name in names] if hessian else []
    )
    parts = make_call("list", **first), make_call("list", *second) if hessian else None
    body = make_call(".withDerivatives", _expression(expr), *parts)
    if arguments is None or arguments is False:
        return coerce(r_list([body]), "expression")
    if isinstance(arguments, Function):
        return Closure(arguments.formals, body, session().global_env)
    formals = names if arguments is True else as_strings(arguments)
    return Closure(dict.fromkeys(formals, MISSING), body, session().global_env)
