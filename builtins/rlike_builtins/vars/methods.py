"""Printing, summaries and the parts of a fitted VAR."""

import numpy as np

from rlike.numerics.distributions import VarianceRatio
from rlike.runtime import Dots, Strings, builtin, call, print_value, write
from rlike.values import (
    Value,
    as_float,
    as_floats,
    as_string,
    as_strings,
    dimnames_of,
    field,
    fields,
    matrix,
    names_of,
    r_list,
    warning,
)
from rlike_builtins.stats.htest import upper_tail
from rlike_builtins.stats.log_likelihood import log_likelihood
from rlike_builtins.stats.model_tools import number_text, p_value_text, signif_text
from rlike_builtins.urca.cointegration import lag_names
from rlike_builtins.vars.estimation import lag_matrices
from rlike_builtins.vars.fits import read_fit


def _equations(x: Value) -> dict[str, Value]:
    return fields(field(x, "varresult"))


def chosen_names(wanted: Strings | None, known: list[str]) -> list[str]:
    if wanted is not None and not set(wanted) <= set(known):
        warning("\nInvalid variable name(s) supplied, using first variable.\n")
        return known[:1]
    return known if wanted is None else wanted


@builtin("Bcoef(x)")
def b_coefficients(x: Value) -> Value:
    """All the coefficients of a VAR, with a row for each equation.

    > colnames(Bcoef(VAR(cbind(mdeaths, fdeaths))))
    [1] "mdeaths.l1" "fdeaths.l1" "const"
    """
    fit = read_fit(x, allow_vecm=False)
    labels = lag_names(fit.names, fit.model.order) + fit.terms
    return matrix(fit.model.coefficients, fit.names, labels)


@builtin("Acoef(x)")
def a_coefficients(x: Value) -> Value:
    """The matrices of a VAR's coefficients on lags 1, 2, …, as a list.

    > length(Acoef(VAR(cbind(mdeaths, fdeaths), p = 3)))
    [1] 3
    """
    fit = read_fit(x, allow_vecm=False)
    return r_list(lag_matrices(fit.model.lag_coefficients, fit.names))


@builtin("roots(x, modulus = TRUE)")
def roots(x: Value, modulus: bool) -> Value:
    """The eigenvalues of a VAR's companion matrix. It is stable if all their moduli are below 1.

    > all(roots(VAR(cbind(mdeaths, fdeaths))) < 1)
    [1] TRUE
    """
    companion = read_fit(x, allow_vecm=False).model.companion()
    values = field(call("eigen", companion, symmetric=False, only_values=True), "values")
    return call("Mod", values) if modulus else values


@builtin("coef.varest(object, ...)")
def coef_varest(x: Value) -> Value:
    """The coefficient table of each equation of a VAR."""
    summaries = {name: call("summary", each) for name, each in _equations(x).items()}
    return r_list({name: field(each, "coefficients") for name, each in summaries.items()})


@builtin("residuals.varest(object, ...)")
def residuals_varest(x: Value) -> Value:
    """The residuals of a VAR, a column for each equation."""
    return call("cbind", Dots.of({k: field(v, "residuals") for k, v in _equations(x).items()}))


@builtin("fitted.varest(object, ...)")
def fitted_varest(x: Value) -> Value:
    """The fitted values of a VAR, a column for each equation."""
    return call("cbind", Dots.of({k: field(v, "fitted.values") for k, v in _equations(x).items()}))


@builtin("residuals.vec2var(object, ...)")
def residuals_vec2var(x: Value) -> Value:
    """The residuals of a VAR made by `vec2var`."""
    return field(x, "resid")


@builtin("fitted.vec2var(object, ...)")
def fitted_vec2var(x: Value) -> Value:
    """The fitted values of a VAR made by `vec2var`."""
    fit = read_fit(x)
    values = fit.model.y[fit.model.order :] - fit.model.residuals
    return matrix(values, None, [f"fit of {name}" for name in fit.names])


@builtin("logLik.varest(object, ...)", aliases="logLik.vec2var")
def log_lik_varest(x: Value) -> Value:
    """The Gaussian log likelihood of a VAR, given its first observations."""
    fit = read_fit(x)
    return log_likelihood(fit.model.log_likelihood(), int(fit.included.sum()), fit.model.size)


def _underlined(title: str, extra: int = 0) -> str:
    return f"{title}\n{'=' * (len(title.rstrip()) + extra)} \n"


@builtin(
    'print.varest(x, digits = max(3, getOption("digits") - 3), ...)',
    visible=False,
    ignores="digits",
)
def print_varest(x: Value, dots: Dots) -> Value:
    """Print the coefficients of each equation of a VAR."""
    write("\n" + _underlined("VAR Estimation Results:") + "\n")
    for name, equation in _equations(x).items():
        coefficients = field(equation, "coefficients")
        write(_underlined(f"Estimated coefficients for equation {name}: "))
        write(f"Call:\n{name} = {' + '.join(names_of(coefficients) or [])} \n\n")
        call("print", coefficients, dots)
        write("\n\n")
    return x


@builtin("print.vec2var(x, ...)", visible=False)
def print_vec2var(x: Value, dots: Dots) -> Value:
    """Print the coefficient matrices of a VAR made by `vec2var`."""
    write("\nCoefficient matrix of lagged endogenous variables:\n")
    for name, coefficients in fields(field(x, "A")).items():
        write(f"\n{name}:\n")
        call("print", coefficients, dots)
        write("\n")
    write("\nCoefficient matrix of deterministic regressor(s).\n\n")
    call("print", field(x, "deterministic"), dots)
    return x


@builtin("summary.varest(object, equations = NULL, ...)")
def summary_varest(x: Value, equations: Strings | None) -> Value:
    """The regression tables of a VAR, its roots, and the covariances of its residuals."""
    fit = read_fit(x)
    model, names = fit.model, chosen_names(equations, fit.names)
    covariance = np.cov(model.residuals.T) * (model.size - 1) / (model.size - model.spent)
    parts = {
        "names": names,
        "varresult": {name: call("summary", _equations(x)[name]) for name in names},
        "covres": matrix(covariance, fit.names, fit.names),
        "corres": call("cor", matrix(model.residuals, None, fit.names)),
        "logLik": model.log_likelihood(),
        "obs": model.size,
        "roots": roots(x, modulus=True),
        "type": field(x, "type"),
        "call": field(x, "call"),
    }
    return r_list(parts, cls="varsum")


def _c_format(numbers: Value, digits: int) -> str:
    return " ".join(as_strings(call("formatC", numbers, digits=digits)))


@builtin(
    'print.varsum(x, digits = max(3, getOption("digits") - 3),'
    ' signif.stars = getOption("show.signif.stars"), ...)',
    visible=False,
)
def print_varsum(x: Value, digits: int, stars: bool, dots: Dots) -> Value:
    """Print the summary of a VAR."""
    write("\n" + _underlined("VAR Estimation Results:", extra=2))
    write(f"Endogenous variables: {', '.join(dimnames_of(field(x, 'covres'))[1] or [])} \n")
    write(f"Deterministic variables: {as_string(field(x, 'type'))} \n")
    write(f"Sample size: {as_string(field(x, 'obs'))} \n")
    write(f"Log Likelihood: {as_string(call('round', field(x, 'logLik'), 3))} \n")
    write(
        f"Roots of the characteristic polynomial:\n{_c_format(field(x, 'roots'), digits)}\nCall:\n"
    )
    print_value(field(x, "call"))
    write("\n\n")
    for name, summary in _equations(x).items():
        table = field(summary, "coefficients")
        write(_underlined(f"Estimation results for equation {name}: "))
        write(f"{name} = {' + '.join(dimnames_of(table)[0] or [])} \n\n")
        call("printCoefmat", table, dots, digits=digits, signif_stars=stars, na_print="NA")
        _write_goodness(summary, digits)
    for heading, name in (("Covariance", "covres"), ("Correlation", "corres")):
        write(f"\n{heading} matrix of residuals:\n")
        call("print", field(x, name), dots, digits=digits)
    write("\n\n")
    return x


def _write_goodness(summary: Value, digits: int) -> None:
    sigma, freedom = as_float(field(summary, "sigma")), as_floats(field(summary, "df"))[1]
    write(f"\n\nResidual standard error: {signif_text(sigma, digits)}")
    write(f" on {number_text(freedom)} degrees of freedom\n")
    if field(summary, "fstatistic") is not None:
        ratio, upper, lower = as_floats(field(summary, "fstatistic")).tolist()
        plain, adjusted = (
            _c_format(field(summary, k), digits) for k in ("r.squared", "adj.r.squared")
        )
        p_value = p_value_text(upper_tail(VarianceRatio(upper, lower), ratio), digits)
        write(f"Multiple R-Squared: {plain},\tAdjusted R-squared: {adjusted} \n")
        write(f"F-statistic: {_c_format(ratio, digits)} on {number_text(upper)}")
        write(f" and {number_text(lower)} DF,  p-value: {p_value} \n")
    write("\n\n")
