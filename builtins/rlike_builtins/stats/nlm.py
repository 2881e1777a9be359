"""The Newton-like minimisers `nlm` and `nlminb`."""

import math
from collections.abc import Callable

import numpy as np

from rlike.numerics.dogleg import DoglegMinimum, Stop, Tolerances, minimize_dogleg
from rlike.numerics.lbfgsb import lbfgsb
from rlike.numerics.quasi_newton import Problem as NewtonProblem
from rlike.numerics.quasi_newton import quasi_newton
from rlike.runtime import Dots, Floats, builtin, note
from rlike.values import (
    Function,
    RError,
    Value,
    Vector,
    as_float,
    as_floats,
    attr,
    field,
    integer,
    is_numeric,
    length,
    names_of,
    r_list,
    recycle,
    warning,
)
from rlike_builtins.stats.model_tools import components, labelled
from rlike_builtins.stats.one_variable import finite_or_huge
from rlike_builtins.stats.optim import of_parameters

_PORT_MESSAGES = {
    "X-convergence": (0, "X-convergence (3)"),
    "relative function convergence": (0, "relative convergence (4)"),
    "absolute function convergence": (0, "absolute function convergence (6)"),
    "singular convergence": (1, "singular convergence (7)"),
    "false convergence": (1, "false convergence (8)"),
    "function evaluation limit": (1, "function evaluation limit reached without convergence (9)"),
    "iteration limit": (1, "iteration limit reached without convergence (10)"),
}


@builtin(
    "nlm(f, p, ..., hessian = FALSE, typsize = rep(1, length(p)), fscale = 1, print.level = 0,"
    " ndigit = 12, gradtol = 1e-06, stepmax = max(1000 * sqrt(sum((p/typsize)^2)), 1000),"
    " steptol = 1e-06, iterlim = 100, check.analyticals = TRUE)",
    ignores="check.analyticals",
)
def nlm(
    f: Function,
    start: Floats,
    dots: Dots,
    hessian: bool,
    typical: Floats,
    fscale: float,
    print_level: int,
    digits: int,
    gradtol: float,
    stepmax: float,
    steptol: float,
    iterlim: int,
) -> Value:
    """Minimise by a quasi-Newton method. The value of `f` may carry a "gradient" and a "hessian".

    > round(nlm(function(x) sum((x - 1:2)^2), c(0, 0))$estimate, 4)
    [1] 1 2
    """
    if not start.size:
        raise RError("invalid parameter length in 'nlm' optimizer")
    if not np.isfinite(start).all():
        raise RError("missing value in parameter")
    if print_level:
        note("the trace of nlm is not printed")
    at = of_parameters(f, None, dots, "f")

    def value(x: Floats) -> float:
        if not np.isfinite(x).all():
            raise RError("non-finite value supplied by 'nlm'")
        result = at(x)
        if length(result) != 1 or not is_numeric(result):
            raise RError("invalid function value in 'nlm' optimizer")
        return finite_or_huge(as_float(result))

    first, size = at(start), start.size
    has_gradient = length(attr(first, "gradient")) == size
    has_hessian = has_gradient and length(attr(first, "hessian")) == size**2
    problem = NewtonProblem(
        value,
        np.where(typical == 0, 1.0, np.abs(recycle(typical, size))),
        (lambda x: as_floats(attr(at(x), "gradient"))) if has_gradient else None,
        (lambda x: as_floats(attr(at(x), "hessian")).reshape(size, size)) if has_hessian else None,
        abs(fscale) or 1.0,
        digits,
    )
    found = quasi_newton(problem, start, gradtol, steptol, stepmax, iterlim)
    return components(
        {
            "minimum": found.value,
            "estimate": found.par,
            "gradient": found.gradient,
            "hessian": problem.curvature(found.par, found.value) if hessian else None,
            "code": found.code,
            "iterations": found.iterations,
        }
    )


@builtin(
    "nlminb(start, objective, gradient = NULL, hessian = NULL, ..., scale = 1, control = list(),"
    " lower = -Inf, upper = Inf)",
    ignores="hessian scale",
)
def nlminb(
    start: Vector,
    objective: Function,
    gradient: Function | None,
    dots: Dots,
    control: Value,
    lower: Floats,
    upper: Floats,
) -> Value:
    """Minimise in a trust region, or with bounds by L-BFGS-B. The counts are not R's.

    > round(nlminb(c(3, 3), function(p) sum((p - 1:2)^2), lower = 1.5)$par, 4)
    [1] 1.5 2.0
    """
    if not length(start):
        raise RError("'start' must have at least one value")
    at, slope_at = (
        of_parameters(objective, start, dots),
        gradient and of_parameters(gradient, start, dots),
    )

    def value(x: Floats) -> float:
        result = as_float(at(x))
        if math.isnan(result):
            warning("NA/NaN function evaluation")
        return math.inf if math.isnan(result) else result

    slope = (lambda x: as_floats(slope_at(x))) if slope_at else None
    settings = {"iter.max": 150, "eval.max": 200, "abs.tol": 0.0, "rel.tol": 1e-10, "x.tol": 1.5e-8}
    limits = [as_float(field(control, name) or default) for name, default in settings.items()]
    tolerances = Tolerances(int(limits[0]), int(limits[1]), *limits[2:])
    point, (low, high) = as_floats(start), (recycle(side, length(start)) for side in (lower, upper))
    if np.isfinite([low, high]).any():
        found = _within_bounds(value, point, slope, low, high, tolerances)
    else:
        found = minimize_dogleg(value, point, slope, tolerances)
    code, text = _PORT_MESSAGES[found.stop]
    gradients = (found.iterations + 1) * (1 if gradient else point.size)
    return r_list(
        {
            "par": labelled(found.par, names_of(start)),
            "objective": found.value,
            "convergence": code,
            "iterations": found.iterations,
            "evaluations": integer([found.evaluations, gradients], names=["function", "gradient"]),
            "message": text,
        }
    )


def _within_bounds(
    value: Callable[[Floats], float],
    start: Floats,
    slope: Callable[[Floats], Floats] | None,
    lower: Floats,
    upper: Floats,
    tolerances: Tolerances,
) -> DoglegMinimum:
    # A line search needs finite values, so a wall stands where the function is not defined.
    wall = 1e3 * (abs(value(start.clip(lower, upper))) + 1)
    passes: list[int] = []
    found = lbfgsb(
        lambda x: min(value(x), wall),
        start,
        lower,
        upper,
        slope,
        ndeps=1e-6 * np.maximum(np.abs(start), 1e-2),
        maxit=tolerances.iterations,
        factr=10.0,
        memory=20,
        report=lambda iteration, _: passes.append(iteration),
    )
    stop: Stop = "iteration limit" if found.convergence == 1 else "relative function convergence"
    return DoglegMinimum(found.par, found.value, len(passes), found.evaluations, stop)
