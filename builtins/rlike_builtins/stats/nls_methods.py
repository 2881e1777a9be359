"""What can be asked of a nonlinear least-squares fit."""

from collections.abc import Callable
from typing import Literal

import numpy as np

from rlike.numerics.brent import find_root
from rlike.numerics.distributions import Student, VarianceRatio
from rlike.numerics.gauss_newton import gauss_newton
from rlike.numerics.least_squares import householder_qr
from rlike.runtime import Dots, Floats, as_function, builtin, call, message, write
from rlike.syntax import deparse
from rlike.values import (
    NA_REAL,
    Environment,
    Missing,
    RError,
    Value,
    as_float,
    as_floats,
    as_ints,
    as_matrix,
    double,
    field,
    fields,
    is_true,
    length,
    matrix,
    names_of,
    r_list,
    with_attrs,
)
from rlike_builtins.stats.anova import anova_table, comparable, model_lines, steps
from rlike_builtins.stats.lm import DIGITS
from rlike_builtins.stats.lm_summary import (
    SUMMARY_OPTIONS,
    coefficient_table,
    correlation_parts,
    write_correlations,
    write_omissions,
)
from rlike_builtins.stats.log_likelihood import log_likelihood
from rlike_builtins.stats.missing_values import pad_excluded
from rlike_builtins.stats.model_frame import data_scope, plain_data
from rlike_builtins.stats.model_generics import limits_table
from rlike_builtins.stats.model_tools import (
    call_text,
    number_of,
    number_text,
    signif_text,
    tail_labels,
)
from rlike_builtins.stats.nls import Curve, WeightedCurve
from rlike_builtins.stats.ts_values import nan_as_na


def _state(model: Value, name: str) -> Value:
    return call(as_function(field(field(model, "m"), name)))


def _weights(model: Value) -> Floats:
    given = field(model, "weights")
    return np.ones(length(_state(model, "resid"))) if given is None else as_floats(given)


def _curve(model: Value, newdata: Value = None) -> Curve:
    scope = _state(model, "getEnv")
    assert isinstance(scope, Environment)
    right = _state(model, "getCurve")
    return Curve(right, data_scope(plain_data(newdata), scope), fields(_state(model, "getStart")))


@builtin("coef.nls(object, ...)")
def coef_nls(model: Value) -> Value:
    """The estimated parameters."""
    return _state(model, "getAllPars")


@builtin("formula.nls(x, ...)")
def formula_nls(model: Value) -> Value:
    """The formula of a nonlinear model."""
    return _state(model, "formula")


@builtin("deviance.nls(object, ...)")
def deviance_nls(model: Value) -> float:
    """The weighted residual sum of squares."""
    return as_float(_state(model, "deviance"))


@builtin("nobs.nls(object, ...)")
def nobs_nls(model: Value) -> int:
    """The number of cases of positive weight."""
    return int(np.count_nonzero(_weights(model)))


@builtin("df.residual.nls(object, ...)")
def df_residual_nls(model: Value) -> int:
    """The number of cases less the number of parameters."""
    return nobs_nls(model) - length(coef_nls(model))


@builtin("fitted.nls(object, ...)")
def fitted_nls(model: Value) -> Value:
    """The curve at the data."""
    return with_attrs(
        pad_excluded(field(model, "na.action"), _state(model, "fitted")), label="Fitted values"
    )


@builtin('residuals.nls(object, type = c("response", "pearson"), ...)')
def residuals_nls(model: Value, kind: Literal["response", "pearson"]) -> Value:
    """The response less the curve; "pearson" residuals are in units of their estimated sd."""
    values, label = (
        as_floats(_state(model, "lhs")) - as_floats(_state(model, "fitted")),
        "Residuals",
    )
    if kind == "pearson":
        values, label = as_floats(_state(model, "resid")) / _sigma(model), "Standardized residuals"
    return with_attrs(pad_excluded(field(model, "na.action"), double(values)), label=label)


@builtin("predict.nls(object, newdata = NULL, ...)")
def predict_nls(model: Value, newdata: Value) -> Value:
    """The curve at new data."""
    if newdata is None:
        return with_attrs(fitted_nls(model), label=None)
    return _curve(model, newdata).at(as_floats(coef_nls(model)))


@builtin("logLik.nls(object, REML = FALSE, ...)", refuses="REML")
def log_lik_nls(model: Value) -> Value:
    """The normal log-likelihood of a nonlinear model."""
    weights, size = _weights(model), nobs_nls(model)
    value = np.log(weights[weights > 0]).sum() - size * (
        np.log(2 * np.pi * deviance_nls(model) / size) + 1
    )
    return log_likelihood(value / 2, length(coef_nls(model)) + 1, size, nall=size)


def _sigma(model: Value) -> float:
    return np.sqrt(np.float64(deviance_nls(model)) / df_residual_nls(model))


def _unscaled_covariance(model: Value) -> Floats:
    return householder_qr(as_matrix(_state(model, "gradient")), tol=0.0).unscaled_covariance()


@builtin("vcov.nls(object, ...)")
def vcov_nls(model: Value) -> Value:
    """The covariance matrix of the parameters, from the linear approximation."""
    names = names_of(coef_nls(model))
    return matrix(_unscaled_covariance(model) * _sigma(model) ** 2, names, names)


def _write_convergence(x: Value, digits: int) -> None:
    progress = field(x, "convInfo")
    if field(field(x, "call"), "algorithm") == "port":
        write(f'\nAlgorithm "port", convergence message: {field(progress, "stopMessage")}\n')
        return
    converged = is_true(field(progress, "isConv"))
    ending = "to convergence" if converged else "till stop"
    write(f"\nNumber of iterations {ending}: {field(progress, 'finIter')} \n")
    write(f"Achieved convergence tolerance: {number_text(number_of(progress, 'finTol'), digits)}\n")
    write("" if converged else f"Reason stopped: {field(progress, 'stopMessage')}\n")


@builtin(f"print.nls(x, {DIGITS}, ...)", visible=False)
def print_nls(model: Value, digits: int, dots: Dots) -> Value:
    """Print the estimates of a nonlinear model."""
    write(f"Nonlinear regression model\n  model: {deparse(formula_nls(model))}\n")
    write(f"   data: {deparse(field(model, 'data'))}\n")
    call("print", coef_nls(model), dots, digits=digits)
    weighted = "weighted " if np.ptp(_weights(model)) else ""
    write(f" {weighted}residual sum-of-squares: {number_text(deviance_nls(model), digits)}\n")
    _write_convergence(model, digits)
    return model


@builtin("summary.nls(object, correlation = FALSE, symbolic.cor = FALSE, ...)")
def summary_nls(model: Value, correlation: bool, symbolic: bool) -> Value:
    """Standard errors and t tests for the parameters of a nonlinear model."""
    estimates, df = coef_nls(model), df_residual_nls(model)
    names = names_of(estimates)
    unscaled = matrix(_unscaled_covariance(model), names, names)
    errors = _sigma(model) * np.sqrt(np.diag(as_matrix(unscaled)))
    table = coefficient_table(as_floats(estimates), errors, names, Student(df))
    parts = {
        "formula": formula_nls(model),
        "residuals": _state(model, "resid"),
        "sigma": _sigma(model),
        "df": [length(estimates), df],
        "cov.unscaled": unscaled,
        **{name: field(model, name) for name in ("call", "convInfo", "control", "na.action")},
        "coefficients": table,
        "parameters": table,
        **correlation_parts(unscaled, correlation, symbolic),
    }
    return r_list(parts, cls="summary.nls")


@builtin(f"print.summary.nls(x, {SUMMARY_OPTIONS}, ...)", visible=False)
def print_summary_nls(x: Value, digits: int, symbolic: Value, stars: Value, dots: Dots) -> Value:
    """Print the summary of a nonlinear model."""
    write(f"\nFormula: {call_text(field(x, 'formula'))}\n\nParameters:\n")
    call("printCoefmat", field(x, "coefficients"), dots, digits=digits, signif_stars=stars)
    sigma, df = signif_text(number_of(x, "sigma"), digits), as_ints(field(x, "df"))[1]
    write(f"\nResidual standard error: {sigma} on {df} degrees of freedom\n")
    write_correlations(field(x, "correlation"), digits, symbolic, "Parameter Estimates")
    _write_convergence(x, digits)
    write_omissions(x)
    write("\n")
    return x


@builtin("anova.nls(object, ...)")
def anova_nls(model: Value, others: Dots) -> Value:
    """F tests between nested nonlinear models, each against the one before."""
    models = comparable([model, *others.values])
    if len(models) < 2:
        raise RError('anova is only defined for sequences of "nls" objects')
    df, rss = (
        np.array([as_float(call(name, m)) for m in models]) for name in ("df.residual", "deviance")
    )
    larger = np.arange(df.size) - (steps(df) < 0)
    ratios = nan_as_na(steps(rss) / steps(df) / (rss / df)[larger])
    tail = VarianceRatio(np.abs(steps(df)), df[larger]).probability(ratios, lower_tail=False)
    columns = {"Res.Df": df, "Res.Sum Sq": rss, "Df": steps(df), "Sum Sq": steps(rss)}
    columns |= {"F value": ratios, "Pr(>F)": nan_as_na(tail)}
    return anova_table(columns, None, ["Analysis of Variance Table\n", model_lines(models)])


def _profile(model: Value, fixed: int) -> Callable[[float], float]:
    """The root of the rise in deviance, in sigmas, when one parameter is held at a value."""
    estimates = as_floats(coef_nls(model))
    curve = WeightedCurve(_curve(model), as_floats(_state(model, "lhs")), np.sqrt(_weights(model)))
    free = np.delete(estimates, fixed)

    def height(value: float) -> float:
        def linearise(rest: Floats) -> tuple[Floats, Floats]:
            residuals, jacobian = curve(np.insert(rest, fixed, value))
            return residuals, np.delete(jacobian, fixed, axis=1)

        residuals = linearise(gauss_newton(linearise, free).par)[0]
        return np.sqrt(max(float(residuals @ residuals) - deviance_nls(model), 0)) / _sigma(model)

    return height


def _crossing(
    height: Callable[[float], float], start: float, stride: float, cutoff: float
) -> float:
    for taken in range(1, 41):
        if height(start + taken * stride) >= cutoff:
            ends = start + (taken - 1) * stride, start + taken * stride
            return find_root(lambda value: height(value) - cutoff, *ends, 1e-8 * abs(stride)).x
    return NA_REAL


@builtin("confint.nls(object, parm, level = 0.95, ...)")
def confint_nls(model: Value, parm: Value | Missing, level: float) -> Value:
    """Intervals from the profile of the sum of squares. R interpolates it; this solves it."""
    message("Waiting for profiling to be done...\n")
    estimates, errors = coef_nls(model), np.sqrt(np.diag(as_matrix(vcov_nls(model))))
    cutoff = -float(Student(df_residual_nls(model)).quantile((1 - level) / 2))
    limits = [
        [_crossing(_profile(model, i), estimate, side * error / 2, cutoff) for side in (-1, 1)]
        for i, (estimate, error) in enumerate(zip(as_floats(estimates), errors))
    ]
    table = limits_table(np.array(limits), names_of(estimates) or [], parm, level)
    return call(
        "drop", call("colnames<-", table, [label.replace(" ", "") for label in tail_labels(level)])
    )
