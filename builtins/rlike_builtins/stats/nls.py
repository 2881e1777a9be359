"""Fitting nonlinear models by least squares."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from rlike.numerics.gauss_newton import (
    Linearisation,
    NonlinearFit,
    finite_differences,
    gauss_newton,
    separable,
)
from rlike.numerics.least_squares import householder_qr
from rlike.runtime import (
    Context,
    Floats,
    builtin,
    call,
    evaluate,
    forced,
    option,
    write,
)
from rlike.values import (
    Call,
    Environment,
    RError,
    Symbol,
    Value,
    Vector,
    as_floats,
    as_int,
    as_matrix,
    attr,
    combine,
    field,
    fields,
    is_atomic,
    is_true,
    length,
    make_call,
    names_of,
    r_list,
    recycle,
    to_r,
    type_of,
    warning,
)
from rlike_builtins.stats.bound_functions import bound_function
from rlike_builtins.stats.formula_terms import (
    environment_of,
    expand_formula,
    joined,
    make_formula,
    symbols_in,
)
from rlike_builtins.stats.formulas import as_formula
from rlike_builtins.stats.model_frame import ModelFrame, build_frame, data_scope, plain_data
from rlike_builtins.stats.model_generics import with_arguments
from rlike_builtins.stats.model_tools import components, labelled, number_of, number_text
from rlike_builtins.stats.self_starting import is_self_starting
from rlike_builtins.stats.ts_values import column_names

_PORT_CONVERGED = "relative convergence (4)"


@dataclass(frozen=True)
class Curve:
    """The right-hand side of a model. `template` holds each parameter, a number or a vector."""

    expr: Value
    scope: Environment
    template: dict[str, Value]

    def at(self, par: Floats) -> Value:
        ends = np.cumsum([length(value) for value in self.template.values()])
        bindings = dict(zip(self.template, map(to_r, np.split(np.array(par), ends[:-1]))))
        return evaluate(self.expr, Environment(self.scope, bindings))

    def linearised(self, par: Floats, central: bool = False) -> tuple[Floats, Floats]:
        """The values and their Jacobian: the model's own "gradient" if it has one."""
        values = self.at(par)
        if attr(values, "gradient") is not None:
            return as_floats(values), as_matrix(attr(values, "gradient"))
        return finite_differences(lambda point: as_floats(self.at(point)), par, central)


@dataclass(frozen=True)
class WeightedCurve:
    """A curve with the response that it is fitted to; `root` is the root of the weights."""

    curve: Curve
    y: Floats
    root: Floats
    central: bool = False

    def __call__(self, par: Floats) -> tuple[Floats, Floats]:
        values, jacobian = self.curve.linearised(par, self.central)
        return self.root * (self.y - values), self.root[:, None] * jacobian


@builtin(
    "nls.control(maxiter = 50, tol = 1e-05, minFactor = 1/1024, printEval = FALSE,"
    " warnOnly = FALSE, scaleOffset = 0, nDcentral = FALSE)",
    refuses="printEval",
)
def nls_control(
    maxiter: float, tol: float, min_factor: float, warn_only: bool, offset: float, central: bool
) -> Value:
    """When the iterations of `nls` stop."""
    limits = {"maxiter": maxiter, "tol": tol, "minFactor": min_factor, "printEval": False}
    return r_list({**limits, "warnOnly": warn_only, "scaleOffset": offset, "nDcentral": central})


def _starting_values(formula: Call, data: Value, start: Value) -> dict[str, Value]:
    if start is not None:
        if not fields(start):
            raise RError("'start' must be a named list or named numeric vector")
        return fields(start)
    scope = data_scope(data, environment_of(formula))
    if is_self_starting(formula.args[-1]):
        return fields(call("getInitial", formula, scope))
    unknown = [name for name in dict.fromkeys(symbols_in(formula)) if scope.owner(name) is None]
    if not unknown:
        raise RError("no starting values supplied")
    listed = ", ".join(f"\u2018{name}\u2019" for name in unknown)
    warning(
        f"No starting values specified for some parameters.\nInitializing {listed} to '1.'.\n"
        "Consider specifying 'start' or using a selfStart model"
    )
    return dict.fromkeys(unknown, 1.0)


def _cases(
    ctx: Context, formula: Call, data: Value, parameters: Iterable[str]
) -> tuple[ModelFrame, Environment]:
    """The frame of the variables that have a value for each case, and the scope that holds it."""
    env = environment_of(formula)
    scope = data_scope(data, env)
    names = [name for name in dict.fromkeys(symbols_in(formula)) if name not in parameters]
    if unknown := [name for name in names if scope.owner(name) is None]:
        raise RError(f"parameters without starting value in 'data': {', '.join(unknown)}")
    sizes = {
        name: len(as_matrix(v))
        for name in names
        if is_atomic(v := evaluate(Symbol(name), scope)) and type_of(v) != "character"
    }
    count = (
        length(evaluate(formula.args[0], scope)) if len(formula.args) == 2 else max(sizes.values())
    )
    variables = [Symbol(name) for name, size in sizes.items() if size == count]
    frame = build_frame(
        expand_formula(make_formula([joined("+", variables or [1.0])], env)),
        data,
        {} if ctx.missing("weights") else {"weights": ctx.expr("weights")},
        None if ctx.missing("subset") else ctx.expr("subset"),
        forced(ctx.argument("na.action")),
    )
    return frame, Environment(scope, dict(frame.columns))


def _write_trace(deviance: float, offset: float, par: Floats) -> None:
    shown = " ".join(number_text(value) for value in par)
    digits = as_int(option("digits"))
    write(f"{deviance:<#{digits + 4}.{digits}g} ({offset:.2e}): par = ({shown})\n")


def _by_gauss_newton(
    model: Linearisation, start: Floats, control: Value, trace: bool
) -> NonlinearFit:
    maxiter, *limits = (
        number_of(control, name) for name in ("maxiter", "tol", "minFactor", "scaleOffset")
    )
    return gauss_newton(
        model, start, int(maxiter), limits[0], limits[1], limits[2], _write_trace if trace else None
    )


def _partially_linear(
    model: WeightedCurve, start: Floats, control: Value, trace: bool
) -> tuple[WeightedCurve, NonlinearFit]:
    """Fit a curve that gives columns; the result has their coefficients as the parameter `.lin`."""

    def basis(par: Floats) -> Floats:
        return model.root[:, None] * as_matrix(model.curve.at(par))

    fit = _by_gauss_newton(separable(basis, model.root * model.y), start, control, trace)
    linear = householder_qr(basis(fit.par)).coefficients(model.root * model.y)
    columns = make_call("as.matrix", model.curve.expr)
    curve = Curve(
        make_call("drop", make_call("%*%", columns, Symbol(".lin"))),
        model.curve.scope,
        {**model.curve.template, ".lin": labelled(linear, column_names(model.curve.at(fit.par)))},
    )
    return replace(model, curve=curve), replace(fit, par=np.r_[fit.par, linear])


def _within_bounds(
    model: WeightedCurve, start: Floats, lower: Floats, upper: Floats
) -> NonlinearFit:
    from scipy.optimize import least_squares

    bounds = recycle(lower, start.size), recycle(upper, start.size)
    if not ((start >= bounds[0]) & (start <= bounds[1]) & (bounds[0] < bounds[1])).all():
        raise RError("Convergence failure: initial par violates constraints")
    tolerances = dict.fromkeys(("ftol", "xtol", "gtol"), 1e-13)
    found = least_squares(
        lambda par: -model(par)[0],
        start,
        lambda par: model(par)[1],
        bounds,
        x_scale="jac",
        **tolerances,
    )
    par = np.where(
        found.active_mask < 0, bounds[0], np.where(found.active_mask > 0, bounds[1], found.x)
    )
    text = (
        _PORT_CONVERGED
        if found.success
        else "Convergence failure: iteration limit reached without convergence (10)"
    )
    return NonlinearFit(par, found.njev, 0.0, int(not found.success), text)


def _accessors(formula: Call, model: WeightedCurve, par: Vector) -> Value:
    """The `m` component: R keeps the state of a fit in functions without arguments."""
    residuals, jacobian = model(par.data)
    parts = {
        "resid": residuals,
        "fitted": recycle(as_floats(model.curve.at(par.data)), residuals.size),
        "formula": make_formula([0.0, *formula.args][-2:], environment_of(formula)),
        "deviance": residuals @ residuals,
        "lhs": model.y,
        "gradient": jacobian,
        "getPars": par,
        "getAllPars": par,
        "getEnv": model.curve.scope,
        "getStart": model.curve.template,
        "getCurve": model.curve.expr,
    }
    return r_list(
        {name: bound_function("identity", {}, x=part) for name, part in parts.items()},
        cls="nlsModel",
    )


@builtin(
    'nls(formula, data = NULL, start = NULL, control = NULL, algorithm = "default", trace = FALSE,'
    " subset, weights, na.action, model = FALSE, lower = -Inf, upper = Inf, ...)",
    ignores="subset weights na.action",
)
def nls(
    ctx: Context,
    formula: Value,
    data: Value,
    start: Value,
    control: Value,
    algorithm: Literal["default", "plinear", "port"],
    trace: bool,
    keep_frame: bool,
    lower: Vector,
    upper: Vector,
) -> Value:
    """Fit a nonlinear model from the values in `start`; `algorithm = "port"` allows bounds.

    > round(coef(nls(dist ~ a * speed^b, cars, list(a = 1, b = 1))), 3)
        a     b
    0.590 1.549
    """
    if algorithm != "port" and not (ctx.missing("lower") and ctx.missing("upper")):
        warning('upper and lower bounds ignored unless algorithm = "port"')
    formula, data = as_formula(formula, ctx.env), plain_data(data)
    template = _starting_values(formula, data, start)
    frame, scope = _cases(ctx, formula, data, template)
    if is_self_starting(formula.args[-1]) and ctx.missing("start"):
        # The frame may have fewer cases than the data, and its series have lost their times.
        template = fields(call("getInitial", formula, scope))
    control = r_list(fields(call("nls.control")) | fields(control))
    y = (
        as_floats(evaluate(formula.args[0], scope))
        if len(formula.args) == 2
        else np.zeros(frame.size)
    )
    root = np.ones(y.size) if frame.weights is None else np.sqrt(frame.weights)
    model = WeightedCurve(
        Curve(formula.args[-1], scope, template), y, root, is_true(field(control, "nDcentral"))
    )
    first = combine(list(template.values()), list(template))
    if algorithm == "port":
        fit = _within_bounds(model, as_floats(first), as_floats(lower), as_floats(upper))
    elif algorithm == "plinear":
        model, fit = _partially_linear(model, as_floats(first), control, trace)
        first = combine(list(model.curve.template.values()), list(model.curve.template))
    else:
        fit = _by_gauss_newton(model, as_floats(first), control, trace)
    if fit.code and not is_true(field(control, "warnOnly")):
        raise RError(fit.message)
    if fit.code:
        warning(fit.message)
    progress = {"isConv": not fit.code, "finIter": fit.iterations, "finTol": fit.offset}
    parts = {
        "m": _accessors(formula, model, labelled(fit.par, names_of(first))),
        "convInfo": {**progress, "stopCode": fit.code, "stopMessage": fit.message},
        "data": make_call("parent.frame") if ctx.missing("data") else ctx.expr("data"),
        "call": with_arguments(ctx.matched_call(), {"algorithm": algorithm}),
        "na.action": frame.omitted,
        "model": frame.to_r() if keep_frame else None,
        "weights": frame.weights,
        "control": control,
    }
    return components(parts, cls="nls")
