"""The summary of a linear model: its table of coefficients and its measures of fit."""

from typing import Any

import numpy as np

from rlike.numerics.distributions import Distribution, Student, VarianceRatio
from rlike.numerics.quantiles import quantiles
from rlike.printing import zap_small
from rlike.runtime import Dots, Floats, builtin, call, write
from rlike.values import (
    MISSING,
    NA_REAL,
    Call,
    Missing,
    RError,
    Symbol,
    Value,
    Vector,
    as_bools,
    as_floats,
    as_ints,
    as_matrix,
    as_string,
    as_strings,
    box,
    double,
    field,
    fields,
    is_true,
    logical,
    make_call,
    matrix,
    names_of,
    r_list,
    subset,
    warning,
)
from rlike_builtins.stats.covariance import correlations_from, sample_variance
from rlike_builtins.stats.htest import upper_tail
from rlike_builtins.stats.linear_model import LinearModel
from rlike_builtins.stats.lm import DIGITS
from rlike_builtins.stats.missing_values import omission_text
from rlike_builtins.stats.model_generics import wald_limits, with_arguments
from rlike_builtins.stats.model_tools import (
    call_text,
    components,
    floats_of,
    labelled,
    named_numbers,
    number_of,
    p_value_text,
    signif_text,
)
from rlike_builtins.stats.ts_values import column_names

SUMMARY_OPTIONS = (
    f'{DIGITS}, symbolic.cor = x$symbolic.cor, signif.stars = getOption("show.signif.stars")'
)


def coefficient_table(
    estimates: Floats,
    errors: Floats,
    names: list[str] | None,
    reference: Distribution,
    **attrs: Any,
) -> Vector:
    """Estimates, standard errors, their ratios, and p-values from Student's t or the normal."""
    ratios = estimates / errors
    p_values = 2 * reference.probability(np.abs(ratios), lower_tail=False)
    p_values = np.where(np.isnan(ratios), ratios, p_values)
    letter = "t" if isinstance(reference, Student) else "z"
    headings = ["Estimate", "Std. Error", f"{letter} value", f"Pr(>|{letter}|)"]
    return matrix(np.column_stack([estimates, errors, ratios, p_values]), names, headings, **attrs)


def estimate_parts(fit: LinearModel, scale: float, reference: Distribution) -> dict[str, Value]:
    """The `coefficients` and `aliased` components of a summary."""
    errors = np.sqrt(np.diag(fit.qr.unscaled_covariance()) * scale)
    return {
        "coefficients": coefficient_table(
            fit.coefficients[fit.kept], errors, fit.kept_names, reference
        ),
        "aliased": logical(np.isnan(fit.coefficients), names=fit.names or None),
    }


def correlation_parts(unscaled: Vector, wanted: bool, symbolic: bool) -> dict[str, Value]:
    if not wanted:
        return {}
    correlations = double(correlations_from(as_matrix(unscaled)), **unscaled.attrs)
    return {"correlation": correlations, "symbolic.cor": symbolic}


@builtin("summary.lm(object, correlation = FALSE, symbolic.cor = FALSE, ...)")
def summary_lm(model: Value, correlation: bool, symbolic: bool) -> Value:
    """Standard errors and t tests for a linear model, with R-squared and the overall F test.

    > summary(lm(dist ~ speed, cars))$r.squared
    [1] 0.6510794
    """
    fit, fitted = LinearModel(model), floats_of(model, "fitted.values")
    if fit.variance < (fitted.mean() ** 2 + sample_variance(fitted)) * 1e-30:
        warning("essentially perfect fit: summary may be unreliable")
    residuals = box(field(model, "residuals"))
    unscaled = fit.covariance_matrix(1.0, complete=False)
    parts = {
        "call": field(model, "call"),
        "terms": field(model, "terms"),
        "weights": field(model, "weights"),
        "residuals": double(np.sqrt(fit.weights) * fit.residuals, **residuals.attrs),
        **estimate_parts(fit, fit.variance, Student(fit.df)),
        "sigma": np.sqrt(fit.variance),
        "df": [fit.rank, fit.df, fit.coefficients.size],
        **_explained(fit, fitted),
        "cov.unscaled": unscaled,
        **correlation_parts(unscaled, correlation, symbolic),
        "na.action": field(model, "na.action"),
    }
    return components(parts, cls="summary.lm")


def _explained(fit: LinearModel, fitted: Floats) -> dict[str, Any]:
    constant = int(fit.terms.intercept)
    if fit.rank in (0, constant):
        return {"r.squared": 0.0, "adj.r.squared": 0.0}
    if field(fit.model, "offset") is not None:
        fitted = fitted - floats_of(fit.model, "offset")
    centre = np.average(fitted, weights=fit.weights) if constant else 0.0
    explained = np.sum(fit.weights * (fitted - centre) ** 2)
    share, df = explained / (explained + fit.rss), fit.rank - constant
    return {
        "r.squared": share,
        "adj.r.squared": 1 - (1 - share) * (np.float64(df + fit.df) / fit.df),
        "fstatistic": named_numbers(
            {"value": explained / df / fit.variance, "numdf": df, "dendf": fit.df}
        ),
    }


@builtin("summary.mlm(object, ...)")
def summary_mlm(model: Value, dots: Dots) -> Value:
    """One summary for each response of a multivariate linear model."""
    if not {"coefficients", "residuals", "fitted.values", "effects", "call"} <= set(fields(model)):
        raise RError("'object' must be a fitted linear model")
    count = as_matrix(field(model, "coefficients")).shape[1]
    names = column_names(field(model, "coefficients")) or [""] * count
    summaries = {}
    for i, name in enumerate(names, 1):
        parts = fields(model)
        for part in ("coefficients", "residuals", "fitted.values", "effects"):
            parts[part] = subset(parts[part], [MISSING, i])
        label = name or f"Y{i}"
        formula = make_call("~", Symbol(label), LinearModel(model).terms.formula.args[-1])
        if isinstance(made_by := parts["call"], Call):
            parts["call"] = with_arguments(made_by, {"formula": formula})
        summaries[f"Response {label}"] = call("summary", r_list(parts, cls="lm"), dots)
    return r_list(summaries, cls="listof")


def five_point_summary(residuals: Value, digits: int) -> Vector:
    values = as_floats(residuals)
    points = quantiles(values[~np.isnan(values)], np.linspace(0, 1, 5))
    return labelled(zap_small(points, digits + 1), ["Min", "1Q", "Median", "3Q", "Max"])


def coefficient_rows(summary: Value) -> Floats:
    """The numbers of a summary's table, with a row of NA for each aliased coefficient."""
    aliased = as_bools(field(summary, "aliased"))
    rows = np.full((aliased.size, 4), NA_REAL)
    rows[~aliased] = as_matrix(field(summary, "coefficients"))
    return rows


def write_coefficient_table(summary: Value, digits: int, stars: Value, dots: Dots) -> None:
    table, aliased = field(summary, "coefficients"), as_bools(field(summary, "aliased"))
    if aliased.size == 0:
        write("\nNo Coefficients\n")
        return
    note = f" ({aliased.sum()} not defined because of singularities)" if aliased.any() else ""
    write(f"\nCoefficients:{note}\n")
    shown = matrix(
        coefficient_rows(summary), names_of(field(summary, "aliased")), column_names(table)
    )
    call("printCoefmat", shown, dots, digits=digits, signif_stars=stars, na_print="NA")


def write_correlations(correlations: Value, digits: int, symbolic: Value, of: str) -> None:
    values, names = as_matrix(correlations), column_names(correlations)
    if correlations is None or len(values) < 2:
        return
    write(f"\nCorrelation of {of}:\n")
    if is_true(symbolic):
        call("print", call("symnum", correlations, abbr_colnames=None))
        return
    cells = np.array(as_strings(call("format", values.round(2), nsmall=2, digits=digits)), object)
    cells = np.where(np.tri(len(values), k=-1), cells.reshape(values.shape), "")
    call("print", matrix(cells[1:, :-1], names and names[1:], names and names[:-1]), quote=False)


def write_omissions(summary: Value) -> None:
    if text := omission_text(field(summary, "na.action")):
        write(f"  ({text})\n")


@builtin(f"print.summary.lm(x, {SUMMARY_OPTIONS}, ...)", visible=False)
def print_summary_lm(x: Value, digits: int, symbolic: Value, stars: Value, dots: Dots) -> Value:
    """Print the summary of a linear model."""
    rank, df, _ = as_ints(field(x, "df"))
    weighted = "Weighted " if np.unique(floats_of(x, "weights")).size > 1 else ""
    write(f"\nCall:\n{call_text(field(x, 'call'))}\n\n{weighted}Residuals:\n")
    residuals = field(x, "residuals")
    if df > 0:
        call("print", five_point_summary(residuals, digits) if df > 5 else residuals, digits=digits)
    else:
        write(f"ALL {rank} residuals are 0: no residual degrees of freedom!\n")
    write_coefficient_table(x, digits, stars, dots)
    write_goodness_of_fit(x, digits)
    write_correlations(field(x, "correlation"), digits, symbolic, "Coefficients")
    write("\n")
    return x


def write_goodness_of_fit(summary: Value, digits: int) -> None:
    sigma, df = signif_text(number_of(summary, "sigma"), digits), as_ints(field(summary, "df"))[1]
    write(f"\nResidual standard error: {sigma} on {df} degrees of freedom\n")
    write_omissions(summary)
    if field(summary, "fstatistic") is not None:
        _write_overall_fit(summary, digits)


def _write_overall_fit(x: Value, digits: int) -> None:
    statistic, between, within = floats_of(x, "fstatistic")
    numbers = [number_of(x, "r.squared"), number_of(x, "adj.r.squared"), statistic]
    plain, adjusted, ratio = (as_string(call("formatC", v, digits=digits)) for v in numbers)
    p_value = p_value_text(upper_tail(VarianceRatio(between, within), statistic), digits)
    write(f"Multiple R-squared:  {plain},\tAdjusted R-squared:  {adjusted} \n")
    write(f"F-statistic: {ratio} on {between:.0f} and {within:.0f} DF,  p-value: {p_value}\n")


@builtin("vcov.summary.lm(object, ...)")
def vcov_of_summary(summary: Value) -> Value:
    """The covariance matrix of the estimated coefficients."""
    return call("*", field(summary, "cov.unscaled"), number_of(summary, "sigma") ** 2)


@builtin("confint.lm(object, parm, level = 0.95, ...)")
def confint_lm(model: Value, parm: Value | Missing, level: float) -> Value:
    """Intervals for the coefficients of a linear model, from the t distribution."""
    multiplier = -float(Student(LinearModel(model).df).quantile((1 - level) / 2))
    return wald_limits(model, parm, level, multiplier)
