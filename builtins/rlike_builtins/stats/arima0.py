"""`arima0`, the forerunner of `arima`."""

from typing import Literal

from rlike.numerics.arima.fit import Settings, check_size
from rlike.numerics.arima.preliminary import fit_preliminary, forecast_preliminary
from rlike.runtime import Context, builtin, evaluate
from rlike.values import NA, Value, double, field, logical, r_list
from rlike_builtins.stats.arima_inputs import (
    matching_regressors,
    optional_floats,
    read_orders,
    read_series,
    with_optimiser,
)
from rlike_builtins.stats.arima_methods import future_regression, prediction, warn_unless_invertible
from rlike_builtins.stats.arima_objects import Terms, compact_orders, covariance_matrix
from rlike_builtins.stats.ts_values import Times, nan_as_na, series


@builtin(
    "arima0(x, order = c(0, 0, 0), seasonal = list(order = c(0, 0, 0), period = NA), xreg = NULL,"
    " include.mean = TRUE, delta = 0.01, transform.pars = TRUE, fixed = NULL, init = NULL,"
    " method = c('ML', 'CSS'), n.cond, optim.control = list())"
)
def arima0(
    ctx: Context,
    x: Value,
    order: Value,
    seasonal: Value,
    xreg: Value,
    include_mean: bool,
    delta: float,
    transform_pars: bool,
    fixed: Value,
    init: Value,
    method: Literal["ML", "CSS"],
    n_cond: int | None,
    optim_control: Value,
) -> Value:
    """Fit an ARIMA model to the differenced series, by a likelihood that is exact only at first.

    The exact filter stops once its variance is within `delta` of the limit; a negative `delta`
    keeps it to the end. The other arguments are those of `arima`, which is the better choice.

    > round(coef(arima0(lh, order = c(1, 0, 0))), 2)
          ar1 intercept
         0.57      2.41
    """
    values, times = read_series(x)
    orders = read_orders(order, seasonal, times.frequency)
    regressors = matching_regressors(xreg, values.size, lambda: "xreg")
    if include_mean and orders.d + orders.D == 0:
        regressors = regressors.with_mean()
    elif regressors.names == ["xreg"]:
        regressors.names[0] = "xreg1"
    given = optional_floats(fixed, "fixed"), optional_floats(init, "init")
    settings = Settings(method, *given, transform=transform_pars, conditioned=n_cond or 0)
    settings = with_optimiser(settings, "BFGS", optim_control)
    fit = fit_preliminary(values, orders, regressors.values, settings, delta)
    names = orders.names + regressors.names
    span = Times.ending(times.end, fit.residuals.size, times.frequency)
    order_names = ["ar", "ma", "sar", "sma", "period", "diff", "sdiff"]
    parts = {
        "coef": double(fit.coefficients, names=names),
        "sigma2": fit.sigma2,
        "var.coef": covariance_matrix(fit.covariance, names, fit.free),
        "mask": logical(fit.free),
        "loglik": fit.loglik,
        "aic": NA if method == "CSS" else -2 * fit.loglik + 2 * int(fit.free.sum()) + 2,
        "arma": double(compact_orders(orders), names=order_names),
        "residuals": series(nan_as_na(fit.residuals), span),
        "call": ctx.matched_call(),
        "series": ctx.label("x"),
        "code": fit.code,
        "n.cond": fit.conditioned,
    }
    return r_list(parts, cls="arima0")


@builtin("predict.arima0(object, n.ahead = 1L, newxreg = NULL, se.fit = TRUE, ...)")
def predict_arima0(ctx: Context, model: Value, n_ahead: int, newxreg: Value, se_fit: bool) -> Value:
    """Forecasts from an `arima0` fit. The fit keeps no data, so they are looked up by name."""
    terms, fitted_by = Terms.of(model), field(model, "call")
    regression = future_regression(terms, newxreg, n_ahead)
    values, times = read_series(evaluate(field(fitted_by, "x"), ctx.env))
    check_size(terms.orders, values.size)
    past = matching_regressors(evaluate(field(fitted_by, "xreg"), ctx.env), values.size, str)
    warn_unless_invertible(terms)
    errors = values - terms.regression(past.values)
    means, variances = forecast_preliminary(errors, terms.orders, terms.coefficients, n_ahead)
    return prediction(means, regression, variances if se_fit else None, times)
