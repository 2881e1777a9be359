"""Minima, roots and integrals of functions of one variable."""

import math
import sys
from collections.abc import Callable
from typing import Literal

import numpy as np

from rlike.numerics.brent import find_root, minimize_scalar
from rlike.runtime import Context, Dots, Floats, builtin, call, call_function, write
from rlike.values import (
    Function,
    RError,
    Value,
    as_float,
    as_floats,
    field,
    length,
    na_vector,
    r_list,
    type_of,
    warning,
)
from rlike_builtins.stats.model_tools import number_of, number_text

_INTERVAL = "f, interval, ..., lower = min(interval), upper = max(interval)"
_TOLERANCE = "tol = 0.0001220703125"
# QUADPACK's reasons for giving up, by the first words that SciPy has for them.
_QUADRATURE_FAULTS = {
    "The maximum number": "maximum number of subdivisions reached",
    "The occurrence of roundoff": "roundoff error was detected",
    "Extremely bad": "extremely bad integrand behaviour",
    "The algorithm does not": "roundoff error is detected in the extrapolation table",
    "The integral is probably": "the integral is probably divergent",
}


def finite_or_huge(value: float) -> float:
    if math.isfinite(value):
        return value
    warning("NA/Inf replaced by maximum positive value")
    return sys.float_info.max


def _of_number(function: Function, dots: Dots) -> Callable[[float], Value]:
    return lambda x: call_function(function, [float(x), *dots.args], [None, *dots.names], name="f")


def _single_number(value: Value, caller: str) -> float:
    if length(value) != 1 or type_of(value) not in ("double", "integer"):
        raise RError(f"invalid function value in '{caller}'")
    return as_float(value)


@builtin(
    f"optimize({_INTERVAL}, maximum = FALSE, {_TOLERANCE})", aliases="optimise", ignores="interval"
)
def optimize(
    f: Function, dots: Dots, lower: float, upper: float, maximum: bool, tol: float
) -> Value:
    """A minimum, or maximum, of a function within an interval.

    > optimize(function(x) (x - 2)^2, c(0, 5))$minimum
    [1] 2
    """
    for name, end in (("xmin", lower), ("xmax", upper)):
        if not math.isfinite(end):
            raise RError(f"invalid '{name}' value")
    if not lower < upper:
        raise RError("'xmin' not less than 'xmax'")
    if not 0 <= tol < math.inf:
        raise RError("invalid 'tol' value")
    at, sign = _of_number(f, dots), -1 if maximum else 1
    best = minimize_scalar(
        lambda x: finite_or_huge(sign * _single_number(at(x), "optimize")), lower, upper, tol
    )
    return r_list({"maximum" if maximum else "minimum": best.x, "objective": at(best.x)})


def _widened(
    f: Callable[[float], float], ends: Floats, values: Floats, direction: str, maxiter: int
) -> int:
    """Move the ends outwards, in place, until they bracket a root; returns the steps taken."""
    rising = {"upX": 1, "downX": -1}.get(direction, 0)
    strides = 0.01 * np.maximum(1e-4, np.abs(ends)) * [-1, 1]
    for taken in range(maxiter + 1):
        if rising:
            sides = np.flatnonzero(rising * values * [1, -1] > 0)[:1]
        else:
            sides = np.arange(2 if values[0] * values[1] > 0 else 0)
        if sides.size == 0:
            return taken
        for side in sides:
            value = f(ends[side] + strides[side])
            if math.isnan(value):
                strides[side] /= 4
            else:
                ends[side], values[side] = ends[side] + strides[side], value
            strides[side] *= 2
    raise RError(f"no sign change found in {maxiter} iterations")


@builtin(
    f"uniroot({_INTERVAL}, f.lower = NULL, f.upper = NULL,"
    f' extendInt = c("no", "yes", "downX", "upX"), check.conv = FALSE, {_TOLERANCE},'
    " maxiter = 1000, trace = 0)",
    ignores="interval",
    refuses="trace",
)
def uniroot(
    f: Function,
    dots: Dots,
    lower: float,
    upper: float,
    f_lower: float | None,
    f_upper: float | None,
    extend: Literal["no", "yes", "downX", "upX"],
    check: bool,
    tol: float,
    maxiter: int,
) -> Value:
    """A root of a function that changes sign within an interval.

    > uniroot(function(x) x^2 - 2, c(0, 2), tol = 1e-9)$root
    [1] 1.414214
    """
    if not lower < upper:
        raise RError("lower < upper  is not fulfilled")
    at = _of_number(f, dots)
    ends = np.array([lower, upper])
    values = np.array(
        [as_float(at(x)) if y is None else y for x, y in zip(ends, (f_lower, f_upper))]
    )
    for name, value in zip(("lower", "upper"), values):
        if math.isnan(value):
            raise RError(f"f.{name} = f({name}) is NA")
    extra = (
        0 if extend == "no" else _widened(lambda x: as_float(at(x)), ends, values, extend, maxiter)
    )
    if not np.isfinite(ends).all():
        raise RError(f"invalid '{'xmax' if math.isfinite(ends[0]) else 'xmin'}' value")

    def height(x: float) -> float:
        value = _single_number(at(x), "zeroin")
        return -sys.float_info.max if value == -math.inf else finite_or_huge(value)

    low, high = values.clip(-sys.float_info.max, sys.float_info.max).tolist()
    root = find_root(height, float(ends[0]), float(ends[1]), tol, maxiter, (low, high))
    if not root.converged:
        text = f"_NOT_ converged in {maxiter} iterations"
        if check:
            raise RError(text)
        warning(text)
    return r_list(
        {
            "root": root.x,
            "f.root": at(root.x),
            "iter": root.iterations + extra,
            "init.it": extra or na_vector("integer"),
            "estim.prec": root.precision,
        }
    )


@builtin(
    "integrate(f, lower, upper, ..., subdivisions = 100L, rel.tol = 0.0001220703125,"
    " abs.tol = rel.tol, stop.on.error = TRUE, keep.xy = FALSE, aux = NULL)",
    ignores="keep.xy aux",
)
def integrate(
    ctx: Context,
    f: Function,
    lower: float,
    upper: float,
    dots: Dots,
    subdivisions: int,
    rel_tol: float,
    abs_tol: float,
    stop_on_error: bool,
) -> Value:
    """The integral of a vectorised function, by adaptive quadrature. Limits may be infinite.

    > integrate(dnorm, -1.96, 1.96)$value
    [1] 0.9500042
    """
    from scipy.integrate import quad

    if math.isnan(lower) or math.isnan(upper):
        raise RError("a limit is NA or NaN")
    if subdivisions < 1 or (abs_tol <= 0 and rel_tol < 50 * sys.float_info.epsilon):
        raise RError("invalid parameter values")

    def integrand(x: float) -> float:
        # Two copies of the point show up a function that is not vectorised, as R would.
        values = as_floats(call(f, np.array([x, x]), dots))
        if values.size != 2:
            raise RError("evaluation of function gave a result of wrong length")
        if not math.isfinite(values[0]):
            raise RError("non-finite function value")
        return values[0]

    value, error, details, *fault = quad(
        integrand, lower, upper, (), 1, abs_tol, rel_tol, subdivisions
    )
    reasons = (text for start, text in _QUADRATURE_FAULTS.items() if fault[0].startswith(start))
    outcome = next(reasons, "the input is invalid") if fault else "OK"
    if fault and stop_on_error:
        raise RError(outcome)
    parts = {"value": value, "abs.error": error, "subdivisions": max(int(details["last"]), 1)}
    return r_list({**parts, "message": outcome, "call": ctx.matched_call()}, cls="integrate")


@builtin('print.integrate(x, digits = getOption("digits"), ...)', visible=False)
def print_integrate(x: Value, digits: int) -> Value:
    """Print an integral with its error bound."""
    if field(x, "message") == "OK":
        value, error = number_of(x, "value"), number_of(x, "abs.error")
        write(f"{number_text(value, digits)} with absolute error < {number_text(error, 2)}\n")
    else:
        write(f"failed with message \u2018{field(x, 'message')}\u2019\n")
    return x
