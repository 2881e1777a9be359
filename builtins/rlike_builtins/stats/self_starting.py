"""Growth curves that find their own starting values for `nls`."""

import itertools
import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from rlike.numerics.least_squares import least_squares
from rlike.numerics.nelder_mead import nelder_mead
from rlike.runtime import Floats, builtin, evaluate
from rlike.syntax import deparse
from rlike.values import Call, RError, Value
from rlike_builtins.stats.formula_terms import environment_of
from rlike_builtins.stats.model_frame import data_scope, plain_data
from rlike_builtins.stats.model_tools import labelled
from rlike_builtins.stats.samples import complete_pairs


class _Shape(NamedTuple):
    """A curve that is linear in its first parameters. `guesses` gives grids for the others."""

    basis: Callable[..., list[Floats]]
    guesses: Callable[[Floats], list[Floats]]


def _logistic(x: Floats, middle: float, scale: float) -> Floats:
    return 1 / (1 + np.exp((middle - x) / scale))


def _sigmoid_guesses(x: Floats) -> list[Floats]:
    scales = np.ptp(x) * np.geomspace(0.02, 2, 8)
    return [x.mean() + np.ptp(x) * np.linspace(-1, 1, 11), np.r_[scales, -scales]]


_SHAPES = {
    "SSlogis": _Shape(lambda *args: [_logistic(*args)], _sigmoid_guesses),
    "SSfpl": _Shape(
        lambda *args: [1 - _logistic(*args), _logistic(*args)],
        lambda x: [_sigmoid_guesses(x)[0], _sigmoid_guesses(x)[1][:8]],
    ),
    "SSgompertz": _Shape(
        lambda x, b2, b3: [np.exp(-b2 * b3**x)],
        lambda x: [np.geomspace(0.1, 100, 12), np.exp(-np.geomspace(0.2, 20, 12) / np.ptp(x))],
    ),
    "SSasymp": _Shape(
        lambda x, rate: [-np.expm1(-np.exp(rate) * x), np.exp(-np.exp(rate) * x)],
        lambda x: [np.log(np.geomspace(0.1, 50, 20) / np.ptp(x))],
    ),
    "SSmicmen": _Shape(
        lambda x, k: [x / (k + x)], lambda x: [np.geomspace(0.01, 10, 20) * x.max()]
    ),
}


def is_self_starting(expr: Value) -> bool:
    return isinstance(expr, Call) and expr.head in _SHAPES


@builtin("getInitial(object, data = NULL, ...)")
def initial_values(formula: Call, data: Value) -> Value:
    """Starting values for a formula whose right side is a curve such as `SSlogis`."""
    model, scope = formula.args[-1], data_scope(plain_data(data), environment_of(formula))
    if not (isinstance(model, Call) and is_self_starting(model)):
        raise RError("no 'getInitial' method found for \"function\" objects")
    x, y = complete_pairs(evaluate(model.args[0], scope), evaluate(formula.args[0], scope))
    shape = _SHAPES[model.head or ""]
    if np.unique(x).size < len(model.args):
        raise RError("too few distinct input values to fit the model")

    def misfit(nonlinear: Floats) -> float:
        columns = np.column_stack(shape.basis(x, *nonlinear))
        return least_squares(columns, y).rss if np.isfinite(columns).all() else math.inf

    best = min(map(np.array, itertools.product(*shape.guesses(x))), key=misfit)
    best = nelder_mead(misfit, best, maxit=5000, reltol=1e-16).par
    linear = least_squares(np.column_stack(shape.basis(x, *best)), y).coefficients
    return labelled(np.r_[linear, best], map(deparse, model.args[1:]))


@builtin("SSlogis(input, Asym, xmid, scal)")
def logistic_curve(x: Floats, asymptote: Floats, middle: Floats, scale: Floats) -> Floats:
    """The logistic curve `Asym / (1 + exp((xmid - input) / scal))`.

    > t <- seq_along(uspop)
    > round(coef(nls(uspop ~ SSlogis(t, Asym, xmid, scal))), 2)
      Asym   xmid   scal
    315.54  16.92   4.06
    """
    return asymptote / (1 + np.exp((middle - x) / scale))


@builtin("SSfpl(input, A, B, xmid, scal)")
def four_parameter_logistic(
    x: Floats, left: Floats, right: Floats, middle: Floats, scale: Floats
) -> Floats:
    """The logistic curve that runs from `A` to `B`."""
    return left + logistic_curve(x, right - left, middle, scale)


@builtin("SSgompertz(x, Asym, b2, b3)")
def gompertz_curve(x: Floats, asymptote: Floats, b2: Floats, b3: Floats) -> Floats:
    """Gompertz's curve `Asym * exp(-b2 * b3^x)`."""
    return asymptote * np.exp(-b2 * b3**x)


@builtin("SSasymp(input, Asym, R0, lrc)")
def asymptotic_curve(x: Floats, asymptote: Floats, first: Floats, log_rate: Floats) -> Floats:
    """The modified exponential `Asym + (R0 - Asym) * exp(-exp(lrc) * input)`."""
    return asymptote + (first - asymptote) * np.exp(-np.exp(log_rate) * x)


@builtin("SSmicmen(input, Vm, K)")
def michaelis_menten_curve(x: Floats, most: Floats, half: Floats) -> Floats:
    """The Michaelis-Menten curve `Vm * input / (K + input)`."""
    return most * x / (half + x)
