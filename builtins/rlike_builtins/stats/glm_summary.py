"""Printing, summarising and testing generalised linear models."""

import functools
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from rlike.numerics.distributions import Normal, Student, VarianceRatio
from rlike.numerics.splines import interpolating_spline
from rlike.runtime import Dots, Floats, builtin, call, message, write
from rlike.values import NA_REAL, Missing, Value, as_int, as_matrix, field, length
from rlike_builtins.stats.anova import (
    anova_table,
    comparable,
    model_lines,
    significance_columns,
    steps,
)
from rlike_builtins.stats.design_matrix import design_of_model
from rlike_builtins.stats.formulas import terms_of
from rlike_builtins.stats.glm import dispersion_of, has_fixed_dispersion, refit, response_of
from rlike_builtins.stats.linear_model import LinearModel
from rlike_builtins.stats.lm import DIGITS
from rlike_builtins.stats.lm_summary import (
    SUMMARY_OPTIONS,
    correlation_parts,
    estimate_parts,
    five_point_summary,
    write_coefficient_table,
    write_correlations,
    write_omissions,
)
from rlike_builtins.stats.model_generics import limits_table
from rlike_builtins.stats.model_tools import (
    call_text,
    components,
    floats_of,
    number_of,
    number_text,
    number_texts,
    signif_text,
    write_coefficients,
)

_COPIED = (
    "call",
    "terms",
    "family",
    "deviance",
    "aic",
    "contrasts",
    "df.residual",
    "null.deviance",
    "df.null",
    "iter",
    "na.action",
)


@builtin(f"print.glm(x, {DIGITS}, ...)", visible=False)
def print_glm(model: Value, digits: int) -> Value:
    """Print the coefficients and deviances of a generalised linear model."""
    write(f"\nCall:  {call_text(field(model, 'call'))}\n\n")
    coefficients = field(model, "coefficients")
    write("Coefficients:\n" if length(coefficients) else "")
    write_coefficients(coefficients, digits)
    total, left = (as_int(field(model, name)) for name in ("df.null", "df.residual"))
    write(f"\nDegrees of Freedom: {total} Total (i.e. Null);  {left} Residual\n")
    write_omissions(model)
    null, deviance, aic = (
        signif_text(number_of(model, name), digits) for name in ("null.deviance", "deviance", "aic")
    )
    write(f"Null Deviance:\t    {null} \nResidual Deviance: {deviance} \tAIC: {aic}\n")
    return model


@builtin("summary.glm(object, dispersion = NULL, correlation = FALSE, symbolic.cor = FALSE, ...)")
def summary_glm(model: Value, dispersion: float | None, correlation: bool, symbolic: bool) -> Value:
    """Standard errors and Wald tests for a generalised linear model."""
    fit = LinearModel(model)
    known = dispersion is not None or has_fixed_dispersion(model)
    scale = dispersion or dispersion_of(model)
    unscaled = fit.covariance_matrix(1.0, complete=False)
    parts = {
        **{name: field(model, name) for name in _COPIED},
        "deviance.resid": call("residuals", model, type="deviance"),
        **estimate_parts(fit, scale, Normal() if known else Student(fit.df)),
        "dispersion": scale,
        "df": [fit.rank, fit.df, fit.coefficients.size],
        "cov.unscaled": unscaled,
        "cov.scaled": fit.covariance_matrix(scale, complete=False),
        **correlation_parts(unscaled, correlation, symbolic),
    }
    return components(parts, cls="summary.glm")


@builtin(f"print.summary.glm(x, {SUMMARY_OPTIONS}, ...)", visible=False)
def print_summary_glm(x: Value, digits: int, symbolic: Value, stars: Value, dots: Dots) -> Value:
    """Print the summary of a generalised linear model."""
    write(f"\nCall:\n{call_text(field(x, 'call'))}\n\nDeviance Residuals: \n")
    residuals = field(x, "deviance.resid")
    few = number_of(x, "df.residual") <= 5
    shown = (
        call("zapsmall", residuals, digits + 1) if few else five_point_summary(residuals, digits)
    )
    call("print.default", shown, digits=digits, na_print="", print_gap=2)
    write_coefficient_table(x, digits, stars, dots)
    family, dispersion = (
        field(field(x, "family"), "family"),
        number_text(number_of(x, "dispersion")),
    )
    write(f"\n(Dispersion parameter for {family} family taken to be {dispersion})\n\n")
    deviances = number_texts(
        [number_of(x, "null.deviance"), number_of(x, "deviance")], max(5, digits + 1)
    )
    df = number_texts([number_of(x, "df.null"), number_of(x, "df.residual")])
    for name, deviance, count in zip(("    Null", "Residual"), deviances, df):
        write(f"{name} deviance: {deviance}  on {count}  degrees of freedom\n")
    write_omissions(x)
    write(f"AIC: {number_text(number_of(x, 'aic'), max(4, digits + 1))}\n\n")
    write(f"Number of Fisher Scoring iterations: {field(x, 'iter')}\n")
    write_correlations(field(x, "correlation"), digits, symbolic, "Coefficients")
    write("\n")
    return x


def _scale_and_df(model: Value, dispersion: float | None) -> tuple[float, float]:
    known = dispersion is not None or has_fixed_dispersion(model)
    return dispersion or dispersion_of(model), np.inf if known else number_of(model, "df.residual")


@builtin("anova.glm(object, ..., dispersion = NULL, test = NULL)")
def anova_glm(model: Value, others: Dots, dispersion: float | None, test: Value) -> Value:
    """The analysis of deviance of a model's terms in turn, or of nested models."""
    models = comparable([model, *others.values])
    if len(models) == 1:
        return _sequential_deviances(model, dispersion, test)
    df, deviances = (
        np.array([number_of(m, name) for m in models]) for name in ("df.residual", "deviance")
    )
    columns = {
        "Resid. Df": df,
        "Resid. Dev": deviances,
        "Df": steps(df),
        "Deviance": steps(deviances),
    }
    columns |= significance_columns(
        test, steps(deviances), steps(df), *_scale_and_df(models[df.argmin()], dispersion)
    )
    rows = [str(i + 1) for i in range(len(models))]
    return anova_table(columns, rows, ["Analysis of Deviance Table\n", model_lines(models)])


def _sequential_deviances(model: Value, dispersion: float | None, test: Value) -> Value:
    design, response, terms = design_of_model(model), response_of(model), terms_of(model)
    fits = [
        refit(design.values[:, design.assign <= term + 1], response, field(model, "control"))
        for term in range(len(terms.terms))
    ]
    deviances = np.array([number_of(model, "null.deviance"), *(fit.deviance for fit in fits)])
    df = np.array([number_of(model, "df.null"), *(fit.regression.df_residual for fit in fits)])
    gains = np.maximum(steps(deviances), 0)
    columns = {"Df": steps(df), "Deviance": gains, "Resid. Df": df, "Resid. Dev": deviances}
    columns |= significance_columns(test, gains, steps(df), *_scale_and_df(model, dispersion))
    family = field(model, "family")
    heading = (
        "Analysis of Deviance Table\n\n"
        f"Model: {field(family, 'family')}, link: {field(family, 'link')}\n\n"
        f"Response: {terms.columns[0]}\n\nTerms added sequentially (first to last)\n\n"
    )
    return anova_table(columns, ["NULL", *terms.labels], [heading])


def profile_limits(
    signed_root: Callable[[float], float],
    estimate: float,
    error: float,
    reach: float,
    cutoff: float,
) -> Floats:
    """Where a profile crosses ±`cutoff`, read off a spline through a few steps out to `reach`."""
    points = {estimate: 0.0}
    for side in (-1, 1):
        for step in range(1, 10):
            value = estimate + side * step * reach / 5 * error
            points[value] = side * signed_root(value)
            if abs(points[value]) >= reach:
                break
    values, heights = np.array(sorted(points.items())).T
    grid = np.linspace(values[0], values[-1], 3 * values.size)
    curve = interpolating_spline(values, heights)(grid)
    order = np.argsort(curve)
    return np.interp([-cutoff, cutoff], curve[order], grid[order], NA_REAL, NA_REAL)


@builtin("confint.glm(object, parm, level = 0.95, ...)")
def confint_glm(model: Value, parm: Value | Missing, level: float) -> Value:
    """Intervals for the coefficients from the profile likelihood."""
    message("Waiting for profiling to be done...\n")
    fit, response, x = LinearModel(model), response_of(model), design_of_model(model).values
    scale, df = _scale_and_df(model, None)
    reach = np.sqrt(float(VarianceRatio(1, df).quantile(1 - (1 - level) / 4)))
    errors = np.sqrt(np.diag(as_matrix(fit.covariance_matrix(scale, True))))
    eta = floats_of(model, "linear.predictors")

    def signed_root(column: int, value: float) -> float:
        fixed = replace(response, offset=response.offset + value * x[:, column])
        rest = refit(x[:, fit.kept[fit.kept != column]], fixed, field(model, "control"), eta=eta)
        return np.sqrt(max(rest.deviance - number_of(model, "deviance"), 0) / scale)

    limits, cutoff = (
        np.full((len(fit.names), 2), NA_REAL),
        -float(Normal().quantile((1 - level) / 2)),
    )
    for i in fit.kept:
        limits[i] = profile_limits(
            functools.partial(signed_root, i), fit.coefficients[i], errors[i], reach, cutoff
        )
    return call("drop", limits_table(limits, fit.names, parm, level))
