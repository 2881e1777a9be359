"""Printing, forecasts and diagnostics of a fitted ARIMA model."""

import math

import numpy as np

from rlike.numerics.arima import state
from rlike.numerics.arma import lag_polynomial, roots_outside
from rlike.runtime import Floats, as_function, builtin, call, generic, write, write_lines
from rlike.syntax import deparse_lines
from rlike.values import (
    NA,
    RError,
    Value,
    as_bools,
    as_float,
    as_floats,
    as_matrix,
    as_string,
    double,
    field,
    inherits,
    is_matrix,
    length,
    matrix,
    names_of,
    r_list,
    warning,
    with_attrs,
)
from rlike_builtins.stats.arima_objects import Terms, read_state
from rlike_builtins.stats.ts_values import Times, series, times_of


def standard_errors(model: Value) -> Floats:
    """Those of the free coefficients; NaN, with R's warning, where a variance is negative."""
    covariance = field(model, "var.coef")
    variances = as_matrix(covariance).diagonal() if length(covariance) else np.zeros(0)
    if (variances < 0).any():
        warning("NaNs produced")
    with np.errstate(invalid="ignore"):
        return np.sqrt(variances)


def print_coefficients(model: Value, digits: int, se: bool, mean_label: str = "intercept") -> None:
    """The coefficients over their standard errors; alone if all were fixed."""
    coefficients = field(model, "coef")
    if se and length(field(model, "var.coef")):
        table = np.zeros((2, length(coefficients)))
        table[0] = as_floats(coefficients)
        free = np.flatnonzero(as_bools(field(model, "mask")))
        table[1, free] = standard_errors(model)[: free.size]
        names = [
            mean_label if name == "intercept" else name for name in names_of(coefficients) or ()
        ]
        coefficients = matrix(table, ["", "s.e."], names)
    call("print.default", call("round", coefficients, digits), print_gap=2)


def two_decimals(number: Value) -> str:
    return as_string(call("format", call("round", number, 2)))


def variance_text(model: Value, digits: int) -> str:
    return as_string(call("format", field(model, "sigma2"), digits=digits))


def called_with_css(model: Value) -> bool:
    """R goes by the text of the call, so a method passed in a variable does not count."""
    return field(field(model, "call"), "method") == "CSS"


@builtin(
    "print.Arima(x, digits = max(3L, getOption('digits') - 3L), se = TRUE, ...)",
    visible=False,
    aliases="print.arima0",
)
def print_arima(x: Value, digits: int, se: bool) -> Value:
    """Print the call, the coefficients with their standard errors, and the likelihood."""
    Terms.of(x)
    write_lines(["", "Call:", *deparse_lines(field(x, "call"), 75), ""])
    if length(field(x, "coef")):
        write("Coefficients:\n")
        print_coefficients(x, digits, se)
    likelihood = f"log likelihood = {two_decimals(field(x, 'loglik'))}"
    if called_with_css(x):
        likelihood = f"part {likelihood}"
    else:
        likelihood += f",  aic = {two_decimals(field(x, 'aic'))}"
    write(f"\nsigma^2 estimated as {variance_text(x, digits)}:  {likelihood}\n")
    return x


@builtin("coef.Arima(object, ...)", aliases="coef.arima0")
def coef_arima(model: Value) -> Value:
    """The coefficients of an ARIMA model, fixed ones included."""
    return field(model, "coef")


@builtin("vcov.Arima(object, ...)", aliases="vcov.arima0")
def vcov_arima(model: Value) -> Value:
    """The covariance matrix of the estimated coefficients of an ARIMA model."""
    return field(model, "var.coef")


@builtin("logLik.Arima(object, ...)", aliases="logLik.arima0")
def log_lik_arima(model: Value) -> Value:
    """The log likelihood of an ARIMA model; NA for a fit by conditional least squares.

    > logLik(arima(lh, order = c(1, 0, 0)))
    'log Lik.' -29.37916 (df=3)
    """
    if math.isnan(as_float(field(model, "aic"))):
        return with_attrs(NA, cls="logLik")
    parameters = float(as_bools(field(model, "mask")).sum() + 1)
    return with_attrs(
        field(model, "loglik"), df=parameters, nobs=field(model, "nobs"), cls="logLik"
    )


@builtin("predict.Arima(object, n.ahead = 1L, newxreg = NULL, se.fit = TRUE, ...)")
def predict_arima(model: Value, n_ahead: int, newxreg: Value, se_fit: bool) -> Value:
    """Forecasts `pred` and their standard errors `se`, for `n.ahead` steps.

    A model with regressors needs their future values in `newxreg`, in the same order.

    > round(c(predict(arima(lh, order = c(1, 0, 0)), n.ahead = 2)$pred), 2)
    [1] 2.69 2.57
    """
    terms = Terms.of(model)
    if newxreg is None and "drift" in terms.regressors and inherits(model, "ARIMA"):
        hint = "`predict` cannot extend the drift of `object`: use `forecast`."
        raise RError("'data' must be of a vector type, was 'NULL'", hint=hint)
    regression = future_regression(terms, newxreg, n_ahead)
    means, variances = forecast_errors(model, terms, n_ahead)
    times = times_of(field(model, "residuals"))
    return prediction(means, regression, variances if se_fit else None, times)


def future_regression(terms: Terms, newxreg: Value, steps: int) -> Floats:
    if steps < 1:
        raise RError("'ts' object must have one or more observations")
    design = np.empty((steps, 0)) if newxreg is None else as_matrix(newxreg)
    if not len(design):
        raise RError("'newxreg' has no rows")
    if terms.has_mean and newxreg is not None and not is_matrix(newxreg) and len(design) < steps:
        design = np.resize(design, (steps, design.shape[1]))
    return terms.regression(design)


def warn_unless_invertible(terms: Terms) -> None:
    for block, kind in zip(terms.orders.blocks[1::2], ("", "seasonal ")):
        if not roots_outside(lag_polynomial(terms.coefficients[block]), 1 - 1e-12):
            warning(f"{kind}MA part of model is not invertible")


def forecast_errors(model: Value, terms: Terms, steps: int) -> tuple[Floats, Floats]:
    """Means and variances of the next values of the series less its regression."""
    warn_unless_invertible(terms)
    with np.errstate(all="ignore"):
        means, variances = state.forecast(read_state(field(model, "model")), steps)
        return means, variances * as_float(field(model, "sigma2"))


def prediction(means: Floats, regression: Floats, variances: Floats | None, times: Times) -> Value:
    """What `predict` returns. The regression need not have as many rows as there are steps."""
    total = as_floats(call("+", double(means), double(regression)))
    pred = series(total, times.following(total.size))
    if variances is None:
        return pred
    with np.errstate(invalid="ignore"):
        return r_list({"pred": pred, "se": series(np.sqrt(variances), times.following(means.size))})


@generic("tsdiag(object, gof.lag, ...)")
def tsdiag() -> None:
    """Plot the standardised residuals of a model, their correlogram and Ljung-Box p-values.

    The p-values are for each lag up to `gof.lag`, with no allowance for fitted coefficients.

    > tsdiag(arima(lh, order = c(1, 0, 0)))
    """


@builtin("tsdiag.Arima(object, gof.lag = 10, ...)", visible=False, aliases="tsdiag.arima0")
def tsdiag_arima(model: Value, gof_lag: int) -> None:
    """The three diagnostic plots of an ARIMA model."""
    Terms.of(model)
    residuals = field(model, "residuals")
    standardised = call("/", residuals, call("sqrt", field(model, "sigma2")))
    draw_diagnostics(standardised, residuals, gof_lag)


def draw_diagnostics(standardised: Value, residuals: Value, largest_lag: int) -> None:
    if not 1 <= largest_lag <= 10_000:
        raise RError("invalid 'gof.lag' argument")
    lags = range(1, largest_lag + 1)
    tests = (call("Box.test", residuals, lag, type="Ljung-Box") for lag in lags)
    p_values = double([as_float(field(test, "p.value")) for test in tests])
    before = call("par", mfrow=[3, 1])
    try:
        call("plot", standardised, type="h", main="Standardized Residuals", ylab="")
        call("abline", h=0)
        call("acf", residuals, main="ACF of Residuals", na_action=as_function("na.pass"))
        title = "p values for Ljung-Box statistic"
        call("plot", lags, p_values, xlab="lag", ylab="p value", ylim=[0, 1], main=title)
        call("abline", h=0.05, lty=2, col="blue")
    finally:
        call("par", before)
