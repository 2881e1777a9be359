"""General-purpose minimisation: `optim` and its five methods."""

import math
from collections.abc import Callable
from typing import Literal, NamedTuple

import numpy as np

from rlike.numerics import bfgs
from rlike.numerics.annealing import anneal
from rlike.numerics.brent import minimize_scalar
from rlike.numerics.conjugate_gradients import conjugate_gradients
from rlike.numerics.lbfgsb import BoundedMinimum, BoundedSearch, lbfgsb
from rlike.numerics.nelder_mead import SimplexProgress, nelder_mead
from rlike.runtime import Dots, Floats, builtin, call, call_function, note, write
from rlike.values import (
    NA_INT,
    Function,
    Promise,
    RError,
    Symbol,
    Value,
    Vector,
    as_float,
    as_floats,
    double,
    fields,
    integer,
    keep_attrs,
    length,
    matrix,
    names_of,
    r_list,
    recycle,
    unbox,
    warning,
)
from rlike_builtins.stats.one_variable import finite_or_huge

OptimMethod = Literal["Nelder-Mead", "BFGS", "CG", "L-BFGS-B", "SANN", "Brent"]
_DEFAULTS = {
    "trace": 0.0,
    "fnscale": 1.0,
    "parscale": 1.0,
    "ndeps": 1e-3,
    "maxit": 100.0,
    "abstol": -math.inf,
    "reltol": 2.0**-26,
    "alpha": 1.0,
    "beta": 0.5,
    "gamma": 2.0,
    "REPORT": 10.0,
    "warn.1d.NelderMead": 1.0,
    "type": 1.0,
    "lmm": 5.0,
    "factr": 1e7,
    "pgtol": 0.0,
    "tmax": 10.0,
    "temp": 10.0,
}
_METHOD_DEFAULTS = {"Nelder-Mead": {"maxit": 500.0}, "SANN": {"maxit": 10000.0, "REPORT": 100.0}}


def of_parameters(
    function: Function, template: Value, dots: Dots, name: str = "fn"
) -> Callable[[Floats], Value]:
    """An R function as one of a NumPy vector, which it gets with the names of `template`."""
    attrs, names = keep_attrs(template, "names"), [None, *dots.names]

    def apply(par: Floats) -> Value:
        argument = Promise.of(unbox(Vector("double", np.array(par), attrs)), Symbol("par"))
        return call_function(function, [argument, *dots.args], names, name=name)

    return apply


class Outcome(NamedTuple):
    """Where a method stopped. A count that the method does not keep is `NA_INT`."""

    par: Floats
    value: float
    counts: tuple[int, int]
    convergence: int = 0
    message: str | None = None


class Problem:
    """An objective and `optim`'s control list. Methods see it in units of the two scales."""

    def __init__(self, objective: bfgs.Objective, size: int, control: Value, method: str) -> None:
        given = fields(control)
        if unknown := [name for name in given if name not in _DEFAULTS]:
            warning(f"unknown names in control: {', '.join(unknown)}")
        self._given = {**_DEFAULTS, **_METHOD_DEFAULTS.get(method, {}), **given}
        self.objective = objective
        self.scale, self.steps = (self._per_parameter(name, size) for name in ("parscale", "ndeps"))
        self.fnscale, self.maxit = self["fnscale"], int(self["maxit"])
        self.control = bfgs.Control(
            self.maxit, self["reltol"], self["abstol"], self.steps, self.scale, self.fnscale
        )

    def __getitem__(self, name: str) -> float:
        return as_float(self._given[name])

    def _per_parameter(self, name: str, size: int) -> Floats:
        if self._given[name] is not _DEFAULTS[name] and length(self._given[name]) != size:
            raise RError(f"'{name}' is of the wrong length")
        return recycle(as_floats(self._given[name]), size)

    def value(self, x: Floats) -> float:
        if not np.isfinite(x).all():
            raise RError("non-finite value supplied by optim")
        return self.objective.value(x * self.scale) / self.fnscale

    def gradient(self, x: Floats) -> Floats:
        if self.objective.gradient is not None:
            return self.objective.gradient(x * self.scale) * self.scale / self.fnscale
        rises = np.array([self.value(x + h) - self.value(x - h) for h in np.diag(self.steps)])
        if not np.isfinite(rises).all():
            raise RError(f"non-finite finite-difference value [{np.isfinite(rises).argmin() + 1}]")
        return rises / (2 * self.steps)

    def unscaled(self, outcome: Outcome) -> Outcome:
        return outcome._replace(par=outcome.par * self.scale, value=outcome.value * self.fnscale)


def _by_bfgs(problem: Problem, start: Floats) -> Outcome:
    found = bfgs.minimize(problem.objective, start, problem.control)
    if problem["trace"]:
        write(found.trace(int(problem["REPORT"]), problem.fnscale))
    counts = found.function_count, found.gradient_count
    return Outcome(found.par, found.value, counts, int(not found.converged))


def _report_simplex(progress: SimplexProgress) -> None:
    move, values, evaluations, tolerance, edge = progress
    if move == "build":
        write("  Nelder-Mead direct search function minimizer\n")
        write(f"function value for initial parameters = {values[0]:f}\n")
        write(f"  Scaled convergence tolerance is {tolerance:g}\nStepsize computed as {edge:f}\n")
    if max(values) > min(values) + tolerance:
        write(f"{move.upper():16}{evaluations:4d} {max(values):f} {min(values):f}\n")


def _by_simplex(problem: Problem, start: Floats) -> Outcome:
    if start.size == 1 and problem["warn.1d.NelderMead"]:
        warning(
            "one-dimensional optimization by Nelder-Mead is unreliable:\n"
            'use "Brent" or optimize() directly'
        )
    found = nelder_mead(
        problem.value,
        start / problem.scale,
        maxit=problem.maxit,
        reltol=problem["reltol"],
        abstol=problem["abstol"],
        reflection=problem["alpha"],
        contraction=problem["beta"],
        expansion=problem["gamma"],
        report=_report_simplex if problem["trace"] else None,
    )
    if problem["trace"] and found.evaluations:
        write("Polytope size measure not decreasing\n" * (found.convergence == 10))
        write("Exiting from Nelder Mead minimizer\n")
        write(f"    {found.evaluations} function evaluations used\n")
    counts = found.evaluations, NA_INT
    return problem.unscaled(Outcome(found.par, found.value, counts, found.convergence))


def _by_conjugate_gradients(problem: Problem, start: Floats) -> Outcome:
    found = conjugate_gradients(
        problem.value,
        problem.gradient,
        start / problem.scale,
        formula=int(problem["type"]),
        maxit=problem.maxit,
        reltol=problem["reltol"],
        abstol=problem["abstol"],
    )
    counts = found.function_count, found.gradient_count
    return problem.unscaled(Outcome(found.par, found.value, counts, int(not found.converged)))


def _within_bounds(problem: Problem, start: Floats, lower: Floats, upper: Floats) -> Outcome:
    def report(iteration: int, value: float) -> None:
        if iteration % problem["REPORT"] == 0:
            write(f"iter {iteration:4d} value {value:f}\n")

    if problem["trace"] > 1:
        write(f"N = {start.size}, M = {problem['lmm']:.0f} machine precision = 2.22045e-16\n")
    found = lbfgsb(
        problem.value,
        start / problem.scale,
        recycle(lower, start.size) / problem.scale,
        recycle(upper, start.size) / problem.scale,
        problem.objective.gradient and problem.gradient,
        ndeps=problem.steps,
        maxit=problem.maxit,
        factr=problem["factr"],
        pgtol=problem["pgtol"],
        memory=int(problem["lmm"]),
        report=report if problem["trace"] else None,
    )
    if problem["trace"]:
        ending = (
            f"stopped after {problem.maxit + 1} iterations" if found.convergence else "converged"
        )
        write(f"final  value {found.value:f} \n{ending}\n")
    counts = found.evaluations, found.evaluations
    return problem.unscaled(
        Outcome(found.par, found.value, counts, found.convergence, found.message)
    )


def bounded_search(control: Value) -> BoundedSearch:
    """The search of "L-BFGS-B" under an `optim.control` list, for the fits that take one."""

    def search(
        objective: Callable[[Floats], float], start: Floats, lower: float, upper: float
    ) -> BoundedMinimum:
        problem = Problem(bfgs.Objective(objective), start.size, control, "L-BFGS-B")
        found = _within_bounds(problem, start, np.array([lower]), np.array([upper]))
        par, value, counts, convergence, message = found
        return BoundedMinimum(par, value, counts[0], convergence, message or "")

    return search


def _by_annealing(problem: Problem, start: Floats) -> Outcome:
    def propose(x: Floats, heat: float) -> Floats:
        # For this method, `gr` generates the candidates.
        if problem.objective.gradient is not None:
            return problem.objective.gradient(x * problem.scale) / problem.scale
        return x + heat * as_floats(call("rnorm", x.size))

    def report(trial: int, best: float) -> None:
        if trial == 0:
            write(f"sann objective function values\ninitial       value {best:f}\n")
        elif trial % (problem["tmax"] * problem["REPORT"]) == 0:
            write(f"iter {trial:8d} value {best:f}\n")

    par, value = anneal(
        problem.value,
        start / problem.scale,
        propose,
        lambda: as_float(call("runif", 1)),
        problem.maxit,
        problem["temp"],
        int(problem["tmax"]),
        report if problem["trace"] else None,
    )
    if problem["trace"]:
        write(f"final         value {value:f}\nsann stopped after {problem.maxit - 1} iterations\n")
    return problem.unscaled(Outcome(par, value, (problem.maxit, NA_INT)))


def _by_brent(problem: Problem, start: Floats, lower: Floats, upper: Floats) -> Outcome:
    if start.size != 1:
        raise RError('method = "Brent" is only available for one-dimensional optimization')
    if not np.isfinite([*lower, *upper]).all():
        raise RError("'lower' and 'upper' must be finite values")
    best = minimize_scalar(
        lambda x: finite_or_huge(problem.objective.value(np.array([x])) / problem.fnscale),
        lower[0],
        upper[0],
        problem["reltol"],
    )
    return Outcome(np.array([best.x]), best.f * problem.fnscale, (NA_INT, NA_INT))


_UNBOUNDED = {
    "BFGS": _by_bfgs,
    "Nelder-Mead": _by_simplex,
    "CG": _by_conjugate_gradients,
    "SANN": _by_annealing,
}
_BOUNDED = {"L-BFGS-B": _within_bounds, "Brent": _by_brent}


def _objective(par: Value, fn: Function, gr: Function | None, dots: Dots) -> bfgs.Objective:
    at, slope_at = of_parameters(fn, par, dots), gr and of_parameters(gr, par, dots, "gr")

    def value(x: Floats) -> float:
        result = at(x)
        if length(result) != 1:
            raise RError(f"objective function in optim evaluates to length {length(result)} not 1")
        return as_float(result)

    def gradient(x: Floats) -> Floats:
        slopes = as_floats(slope_at and slope_at(x))
        if slopes.size != x.size:
            raise RError(f"gradient in optim evaluated to length {slopes.size} not {x.size}")
        return slopes

    return bfgs.Objective(value, gradient if gr else None)


def _hessian(problem: Problem, par: Floats, names: list[str] | None) -> Value:
    return matrix(bfgs.hessian(problem.objective, par, problem.control), names, names)


@builtin(
    'optim(par, fn, gr = NULL, ..., method = "Nelder-Mead", lower = -Inf, upper = Inf,'
    " control = list(), hessian = FALSE)"
)
def optim(
    par: Vector,
    fn: Function,
    gr: Function | None,
    dots: Dots,
    method: OptimMethod,
    lower: Floats,
    upper: Floats,
    control: Value,
    hessian: bool,
) -> Value:
    """Minimise a function of a vector; `control = list(fnscale = -1)` maximises.

    The methods are "Nelder-Mead", "BFGS", "CG", "L-BFGS-B" (with bounds), "SANN" and "Brent".

    > round(optim(c(0, 0), function(p) sum((p - 1:2)^2), method = "BFGS")$par, 4)
    [1] 1 2
    """
    if method not in _BOUNDED and (np.isfinite(lower).any() or np.isfinite(upper).any()):
        warning("bounds can only be used with method L-BFGS-B (or Brent)")
        method = "L-BFGS-B"
    start = as_floats(par)
    problem = Problem(_objective(par, fn, gr, dots), start.size, control, method)
    if problem["trace"] and method == "CG":
        note("the trace of optim's CG method is not printed")
    if method in _BOUNDED:
        found = _BOUNDED[method](problem, start, lower, upper)
    else:
        found = _UNBOUNDED[method](problem, start)
    parts = {
        "par": double(found.par, **({} if method == "Brent" else par.attrs)),
        "value": found.value,
        "counts": integer(found.counts, names=["function", "gradient"]),
        "convergence": found.convergence,
        "message": found.message,
    }
    if hessian:
        parts["hessian"] = _hessian(problem, found.par, names_of(par))
    return r_list(parts)


@builtin("optimHess(par, fn, gr = NULL, ..., control = list())")
def optim_hessian(
    par: Vector, fn: Function, gr: Function | None, dots: Dots, control: Value
) -> Value:
    """The Hessian of a function by finite differences, as `optim` finds it."""
    problem = Problem(_objective(par, fn, gr, dots), length(par), control, "BFGS")
    return _hessian(problem, as_floats(par), names_of(par))
