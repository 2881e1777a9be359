"""Fitting ARIMA models."""

from typing import Literal

from rlike.numerics.arima.fit import MAX_DIFFERENCING, MAX_LAG, Settings, fit_arima
from rlike.numerics.arima.state import state_space
from rlike.runtime import Context, Floats, builtin
from rlike.values import RError, Value, r_list
from rlike_builtins.stats.arima_inputs import (
    matching_regressors,
    optional_floats,
    read_orders,
    read_series,
    with_optimiser,
)
from rlike_builtins.stats.arima_objects import arima_fields, state_list

# Both ways of starting the filter give the stationary variance; they differ only in rounding.
Start = Literal["Gardner1980", "Rossignol2011"]


@builtin(
    "arima(x, order = c(0L, 0L, 0L), seasonal = list(order = c(0L, 0L, 0L), period = NA),"
    " xreg = NULL, include.mean = TRUE, transform.pars = TRUE, fixed = NULL, init = NULL,"
    " method = c('CSS-ML', 'ML', 'CSS'), n.cond, SSinit = c('Gardner1980', 'Rossignol2011'),"
    " optim.method = 'BFGS', optim.control = list(), kappa = 1e6)"
)
def arima(
    ctx: Context,
    x: Value,
    order: Value,
    seasonal: Value,
    xreg: Value,
    include_mean: bool,
    transform_pars: bool,
    fixed: Value,
    init: Value,
    method: Literal["CSS-ML", "ML", "CSS"],
    n_cond: int | None,
    ss_init: Start,
    optim_method: Value,
    optim_control: Value,
    kappa: float,
) -> Value:
    """Fit an ARIMA model of `order = c(p, d, q)`, with a `seasonal` part and regressors if wanted.

    `seasonal` is `c(P, D, Q)`, or a list of that `order` and a `period`. A model without
    differences has a mean, shown as `intercept`, unless `include.mean = FALSE`. `fixed` has one
    entry for each coefficient, NA for those to be estimated. The default method maximises the
    exact likelihood from a start by conditional least squares; "ML" leaves out that start and
    "CSS" stops at it. The series may have gaps.

    > round(coef(arima(lh, order = c(1, 0, 0))), 3)
          ar1 intercept
        0.574     2.413
    """
    series, times = read_series(x)
    orders = read_orders(order, seasonal, times.frequency)
    regressors = matching_regressors(xreg, series.size, lambda: ctx.label("xreg"))
    if include_mean and orders.d + orders.D == 0:
        regressors = regressors.with_mean()
    settings = Settings(
        method=method,
        fixed=optional_floats(fixed, "fixed"),
        init=optional_floats(init, "init"),
        transform=transform_pars,
        conditioned=n_cond or 0,
        kappa=kappa,
    )
    settings = with_optimiser(settings, optim_method, optim_control)
    fit = fit_arima(series, orders, regressors.values, settings)
    parts = arima_fields(fit, regressors.names, times, ctx.matched_call(), ctx.label("x"))
    return r_list(parts, cls="Arima")


@builtin(
    "makeARIMA(phi, theta, Delta, kappa = 1e6, SSinit = c('Gardner1980', 'Rossignol2011'),"
    " tol = .Machine$double.eps)",
    ignores="tol",
)
def make_arima(phi: Floats, theta: Floats, delta: Floats, kappa: float, ss_init: Start) -> Value:
    """The state-space form of an ARIMA model, for `KalmanLike` and its relatives.

    > makeARIMA(0.5, numeric(), numeric())$Pn
             [,1]
    [1,] 1.333333
    """
    if max(phi.size, theta.size + 1) > MAX_LAG or delta.size > MAX_DIFFERENCING:
        raise RError(f"maximum supported lag is {MAX_LAG}")
    return state_list(state_space(phi, theta, delta, kappa))
