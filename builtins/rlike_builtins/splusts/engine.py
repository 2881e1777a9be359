"""S-PLUS's own `arima.mle`, `arima.forecast` and `arima.diag`."""

import numpy as np

from rlike.numerics.autocorrelation import portmanteau
from rlike.numerics.distributions import ChiSquared
from rlike.numerics.splus.description import sample_acf
from rlike.numerics.splus.fit import SplusFit, fit_model, forecast
from rlike.numerics.splus.likelihood import Likelihood
from rlike.runtime import Context, Floats, builtin, call, invalid, write
from rlike.values import (
    RError,
    Value,
    Vector,
    as_float,
    as_int,
    as_matrix,
    as_string,
    double,
    field,
    inherits,
    is_numeric,
    matrix,
    r_list,
)
from rlike_builtins.splusts import panels
from rlike_builtins.splusts.data_sets import DataSet, complete, data_set
from rlike_builtins.splusts.models import (
    component_listing,
    fitted_model,
    free_labels,
    model_to_r,
    read_model,
)
from rlike_builtins.splusts.reports import print_figure, print_section
from rlike_builtins.stats.model_tools import components


def regressor_matrix(xreg: Value, rows: int, name: str = "xreg") -> Floats:
    """A column for each regressor: none for NULL, and a column of ones for the number 1."""
    if xreg is None:
        return np.empty((rows, 0))
    if not (is_numeric(xreg) or inherits(xreg, "data.frame") or call("is.logical", xreg)):
        raise RError(f"'{name}' must be a numeric vector or matrix")
    columns = as_matrix(xreg)
    return np.ones((rows, 1)) if columns.size == 1 and columns[0, 0] == 1 else columns


def fit_fields(fit: SplusFit, data: DataSet, regressors: Floats, label: str) -> dict[str, object]:
    """The fields of an `arima.mle` result."""
    labels, evaluation = free_labels(fit.model), fit.evaluation
    return {
        "model": model_to_r(fit.model),
        "var.coef": None if fit.covariance is None else matrix(fit.covariance, labels, labels),
        "loglik": evaluation.deviance,
        "aic": fit.aic,
        "sigma2": evaluation.sigma2,
        "n.used": evaluation.size,
        "n.cond": fit.conditioned,
        "reg.coef": evaluation.regression if regressors.size else None,
        "converged": fit.converged,
        "conv.type": "relative function convergence" if fit.converged else "iteration limit",
        "series": label,
        "x": data.series(data.values),
        "xreg": regressors if regressors.size else None,
    }


@builtin("arima.mle(x, model, n.cond = 0, xreg = NULL)")
def arima_mle(ctx: Context, x: Value, model: Value, n_cond: int, xreg: Value) -> Value:
    """Fit an ARIMA model as S-PLUS does. An MA coefficient is the negative of R's.

    The likelihood is conditional on the first p + d values (or `n.cond`, if that is more) and exact
    for the MA part. There is no mean unless `xreg` gives one: `xreg = 1` is a column of ones.
    The field `loglik` is -2 times the log likelihood.

    > fit <- arima.mle(lynx, list(order = c(1, 0, 1)), xreg = 1)
    > round(c(fit$model$ar, fit$model$ma), 5)
    [1]  0.54776 -0.61034
    """
    data = complete(data_set(x, ctx.label("x")))
    regressors = regressor_matrix(xreg, data.values.size)
    if len(regressors) != data.values.size:
        raise RError("'xreg' must have a row for each value of 'x'")
    structure = read_model(fitted_model(model), data.frequency)
    fit = fit_model(data.values, structure, regressors, n_cond)
    return r_list(fit_fields(fit, data, regressors, ctx.label("x")), cls="arima.mle")


@builtin("print.arima.mle(x, ...)", visible=False)
def print_arima_mle(x: Vector) -> Value:
    """Print a fit made by `arima.mle` or `esti`."""
    model = read_model(field(x, "model"))
    write(f"Series: {as_string(field(x, 'series'))}\nModel: {component_listing(model)}\n")
    if model.coefficients.size:
        print_section("Coefficients", double(model.coefficients, names=model.labels()))
    for name, heading in (
        ("reg.coef", "Regression coefficients"),
        ("var.coef", "Variance-Covariance matrix"),
    ):
        content = field(x, name)
        if content is not None:
            print_section(heading, content)
    write("\n")
    for name, label in (("sigma2", "sigma2:"), ("loglik", "-2(Log Likelihood):"), ("aic", "AIC:")):
        print_figure(label, as_float(field(x, name)))
    return x


@builtin("arima.forecast(x, model, n, end, sigma2, xreg = NULL, reg.coef = NULL)")
def arima_forecast(
    ctx: Context,
    x: Value,
    model: Value,
    n: int | None,
    end: Floats | None,
    sigma2: float | None,
    xreg: Value,
    reg_coef: Floats | None,
) -> Value:
    """Forecast `n` steps, or up to time `end`, from a model whose coefficients are taken as known.

    `xreg` covers the data and the forecasts. `sigma2` and `reg.coef` are estimated if left out.
    The result has the series `mean` and `std.err`.

    > c(arima.forecast(ts(c(3, 1, 8)), list(ar = 0.5), n = 3)$mean)
    [1] 4 2 1
    """
    data = complete(data_set(x, ctx.label("x")))
    size, steps = data.values.size, _steps(data, n, end)
    structure = read_model(fitted_model(model), data.frequency)
    regressors = regressor_matrix(xreg, size + steps)
    if len(regressors) < size + steps:
        raise RError(f"'xreg' must have {size + steps} rows, for the data and the forecasts")
    if reg_coef is None:
        reg_coef = Likelihood(data.values, structure, regressors[:size])(structure).regression
    if reg_coef.size != regressors.shape[1]:
        raise RError("'reg.coef' must have a value for each column of 'xreg'")
    explained = regressors[: size + steps] @ reg_coef
    noise = data.values - explained[:size]
    if sigma2 is None:
        sigma2 = Likelihood(noise, structure)(structure).sigma2
    mean, variances = forecast(noise, structure, steps)
    results = {"mean": mean + explained[size:], "std.err": np.sqrt(sigma2 * variances)}
    return r_list({name: data.series(values, size) for name, values in results.items()})


def _steps(data: DataSet, n: int | None, end: Floats | None) -> int:
    if n is None:
        if end is None or not 1 <= end.size <= 2 or not np.isfinite(end).all():
            raise RError("give either 'n' or a time 'end'")
        last = end[0] + (end[1] - 1) / data.frequency if end.size == 2 else end[0]
        n = round((last - data.times()[-1]) * data.frequency)
    if n < 1:
        raise RError("there must be at least one step to forecast")
    return n


@builtin(
    "arima.diag(z, acf.resid = TRUE, gof.lag = 10, lag.max, resid = FALSE, std.resid = TRUE,"
    " plot = TRUE)",
    visible=False,
)
def arima_diag(
    z: Value,
    acf_resid: bool,
    gof_lag: int,
    lag_max: int | None,
    resid: bool,
    std_resid: bool,
    plot: bool,
) -> Value:
    """Check a fit made by `arima.mle`: its residuals, their ACF, and Box-Pierce tests.

    The tests, in `gof`, are at the `gof.lag` lags after the number of free coefficients.

    > fit <- arima.mle(lh, list(order = c(1, 0, 0)), xreg = 1)
    > arima.diag(fit, gof.lag = 3, plot = FALSE)$gof$df
    [1] 1 2 3
    """
    if not inherits(z, "arima.mle"):
        raise RError("'z' must be a fit made by arima.mle or esti")
    data = data_set(field(z, "x"), as_string(field(z, "series")))
    model = read_model(field(z, "model"))
    regressors = regressor_matrix(field(z, "xreg"), data.values.size)
    evaluation = Likelihood(data.values, model, regressors, as_int(field(z, "n.cond")))(model)
    errors, free = evaluation.errors, int(model.free.sum())
    standardised = evaluation.standardised / np.sqrt(evaluation.sigma2)
    if gof_lag < 0 or (lag_max is not None and lag_max < 1):
        raise invalid("gof.lag" if gof_lag < 0 else "lag.max")
    lag_max = lag_max or max(int(10 * np.log10(errors.size)), free + gof_lag)
    lags = np.arange(free + 1, min(free + gof_lag, errors.size - 1) + 1)
    statistics = portmanteau(errors, lags.max(initial=1), ljung=False)[lags - 1]
    p_values = ChiSquared((lags - free).astype(float)).probability(statistics, lower_tail=False)
    if plot:
        _diagnostic_page(data, standardised, errors, lag_max, lags.astype(float), p_values)
    tests = {"lag": lags, "statistic": statistics, "df": lags - free, "p.value": p_values}
    parts = {
        "resid": data.aligned(errors) if resid else None,
        "std.resid": data.aligned(standardised) if std_resid else None,
        "acf.list": call("acf", errors, lag_max=lag_max, plot=False) if acf_resid else None,
        "gof": tests if gof_lag else None,
        "series": data.title,
    }
    return components(parts)


def _diagnostic_page(
    data: DataSet,
    standardised: Floats,
    errors: Floats,
    lag_max: int,
    lags: Floats,
    p_values: Floats,
) -> None:
    with panels.page([[1], [2], [3]], f"ARIMA model diagnostics: {data.title}"):
        times = data.times(data.values.size - errors.size)
        limits = panels.span(times), panels.span(standardised, [0])
        panels.frame(*limits, "Standardised residuals", data.time_units, "Residual")
        panels.spikes(times, standardised, panels.BLUE)
        acf = sample_acf(errors, lag_max)
        panels.correlogram_panel(acf, "Residual ACF", "ACF", period=data.frequency)
        panels.frame(panels.span(lags), [0, 1], "Goodness-of-fit tests", "Lag", "p-value")
        call("abline", h=0.05, lty=2, col=panels.RED)
        panels.dots(lags, p_values, size=1.1)
