"""Growth curves that find their own starting values for `nls`."""

import itertools
import math
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import numpy as np

from rlike.numerics.gauss_newton import gauss_newton, separable
from rlike.numerics.least_squares import least_squares
from rlike.runtime import (
    Context,
    Floats,
    as_function,
    builtin,
    evaluate,
    evaluate_own,
    forced,
)
from rlike.runtime.arguments import as_tags, matched_call
from rlike.syntax import deparse, parse_one
from rlike.values import (
    Call,
    RError,
    Symbol,
    Value,
    as_floats,
    matrix,
    with_attrs,
)
from rlike_builtins.stats.derivatives import derivative
from rlike_builtins.stats.formula_terms import environment_of
from rlike_builtins.stats.model_frame import data_scope, plain_data
from rlike_builtins.stats.model_tools import labelled
from rlike_builtins.stats.samples import complete_pairs


class _Shape(NamedTuple):
    """A curve that is linear in its first parameters. `guesses` has candidates for the others."""

    text: str
    guesses: Callable[[Floats, Floats], Iterable[Sequence[float]]]


def _sigmoid_guess(x: Floats, y: Floats) -> list[Sequence[float]]:
    """The middle and the scale, from the line that relates `x` to the logit of the height."""
    share = (y - y.min() + 0.05 * np.ptp(y)) / (1.1 * np.ptp(y))
    design = np.column_stack([np.ones(x.size), np.log(share / (1 - share))])
    return [least_squares(design, x).coefficients.tolist()]


def _rates(x: Floats) -> Floats:
    return np.geomspace(0.1, 50, 30) / np.ptp(x)


_SHAPES = {
    "SSlogis": _Shape("Asym / (1 + exp((xmid - input) / scal))", _sigmoid_guess),
    "SSfpl": _Shape("A + (B - A) / (1 + exp((xmid - input) / scal))", _sigmoid_guess),
    "SSgompertz": _Shape(
        "Asym * exp(-b2 * b3^x)",
        lambda x, y: itertools.product(np.geomspace(0.1, 100, 15), np.exp(-_rates(x))),
    ),
    "SSasymp": _Shape(
        "Asym + (R0 - Asym) * exp(-exp(lrc) * input)", lambda x, y: zip(np.log(_rates(x)))
    ),
    "SSasympOrig": _Shape(
        "Asym * (1 - exp(-exp(lrc) * input))", lambda x, y: zip(np.log(_rates(x)))
    ),
    "SSmicmen": _Shape("Vm * input / (K + input)", lambda x, y: zip(1 / _rates(x))),
}


def is_self_starting(expr: Value) -> bool:
    return isinstance(expr, Call) and expr.head in _SHAPES


@builtin("getInitial(object, data = NULL, ...)")
def initial_values(formula: Call, data: Value) -> Value:
    """Starting values for a formula whose right side is a curve such as `SSlogis`."""
    model, scope = formula.args[-1], data_scope(plain_data(data), environment_of(formula))
    if not (isinstance(model, Call) and is_self_starting(model)):
        raise RError("no 'getInitial' method found for \"function\" objects")
    shape, formals = _SHAPES[model.head or ""], list(as_function(model.fn).formals)
    arguments = matched_call(model.fn, formals, model.args, as_tags(model.names)).args
    x, y = complete_pairs(evaluate(arguments[0], scope), evaluate(formula.args[0], scope))
    if np.unique(x).size < len(formals):
        raise RError("too few distinct input values to fit the model")
    curve = parse_one(shape.text)

    def basis(nonlinear: Floats) -> Floats:
        units = np.eye(len(formals) - 1 - nonlinear.size)
        columns = [
            evaluate_own(curve, dict(zip(formals, [x, *unit, *nonlinear]))) for unit in units
        ]
        return np.column_stack([as_floats(column) for column in columns])

    def misfit(nonlinear: Floats) -> float:
        columns = basis(nonlinear)
        return least_squares(columns, y).rss if np.isfinite(columns).all() else math.inf

    start = min(map(np.array, shape.guesses(x, y)), key=misfit)
    fit = gauss_newton(separable(basis, y), start, tol=3e-6)
    if fit.code:
        raise RError(fit.message)
    linear = least_squares(basis(fit.par), y).coefficients
    return labelled(np.r_[linear, fit.par], map(deparse, arguments[1:]))


def _curve(ctx: Context) -> Value:
    """The curve's values, with their gradient if each parameter was passed as a name."""
    curve, formals = parse_one(_SHAPES[ctx.builtin.name].text), ctx.builtin.names
    bindings = {name: forced(ctx.argument(name)) for name in formals}
    values = evaluate_own(curve, bindings)
    if not all(isinstance(ctx.expr(name), Symbol) for name in formals[1:]):
        return values
    slopes = [as_floats(evaluate_own(derivative(curve, name), bindings)) for name in formals[1:]]
    gradient = matrix(np.column_stack(slopes), None, map(ctx.label, formals[1:]))
    return with_attrs(values, gradient=gradient)


@builtin("SSlogis(input, Asym, xmid, scal)", ignores="input Asym xmid scal")
def logistic_curve(ctx: Context) -> Value:
    """The logistic curve `Asym / (1 + exp((xmid - input) / scal))`.

    > t <- seq_along(uspop)
    > round(coef(nls(uspop ~ SSlogis(t, Asym, xmid, scal))), 2)
      Asym   xmid   scal
    315.54  16.92   4.06
    """
    return _curve(ctx)


@builtin("SSfpl(input, A, B, xmid, scal)", ignores="input A B xmid scal")
def four_parameter_logistic(ctx: Context) -> Value:
    """The logistic curve that runs from `A` to `B`."""
    return _curve(ctx)


@builtin("SSgompertz(x, Asym, b2, b3)", ignores="x Asym b2 b3")
def gompertz_curve(ctx: Context) -> Value:
    """Gompertz's curve `Asym * exp(-b2 * b3^x)`."""
    return _curve(ctx)


@builtin("SSasymp(input, Asym, R0, lrc)", ignores="input Asym R0 lrc")
def asymptotic_curve(ctx: Context) -> Value:
    """The modified exponential `Asym + (R0 - Asym) * exp(-exp(lrc) * input)`."""
    return _curve(ctx)


@builtin("SSasympOrig(input, Asym, lrc)", ignores="input Asym lrc")
def asymptotic_curve_from_origin(ctx: Context) -> Value:
    """The modified exponential that starts at the origin."""
    return _curve(ctx)


@builtin("SSmicmen(input, Vm, K)", ignores="input Vm K")
def michaelis_menten_curve(ctx: Context) -> Value:
    """The Michaelis-Menten curve `Vm * input / (K + input)`."""
    return _curve(ctx)
