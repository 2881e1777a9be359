"""`garch` and its methods."""

import math
from typing import Literal

import numpy as np

from rlike.numerics.dogleg import Tolerances
from rlike.numerics.garch import fit_garch, garch_volatility
from rlike.runtime import Context, Dots, Floats, builtin, call, note, print_value, write
from rlike.values import (
    NA_REAL,
    Missing,
    Promise,
    RError,
    Symbol,
    Value,
    Vector,
    as_float,
    as_floats,
    as_int,
    as_ints,
    as_matrix,
    box,
    double,
    field,
    inherits,
    is_true,
    length,
    matrix,
    r_list,
    with_attrs,
)
from rlike_builtins.stats.log_likelihood import log_likelihood
from rlike_builtins.stats.model_tools import components, number_of
from rlike_builtins.stats.ts_values import times_of
from rlike_builtins.tseries import fits
from rlike_builtins.tseries.inputs import one_series, timed_like

_DOUBTFUL_STOPS = ("false", "singular", "iteration", "function")


@builtin(
    'garch.control(maxiter = 200, trace = TRUE, start = NULL, grad = c("analytical", "numerical"),'
    " abstol = 1e-20, reltol = 1e-10, xtol = sqrt(.Machine$double.eps),"
    " falsetol = 100 * .Machine$double.eps, ...)"
)
def garch_control(
    maxiter: float,
    trace: Value,
    start: Value,
    grad: Literal["analytical", "numerical"],
    abstol: float,
    reltol: float,
    xtol: float,
    falsetol: float,
    others: Dots,
) -> Value:
    """Settings for the search in `garch`: its start, its gradient and when it stops.

    > garch.control(maxiter = 50)$maxiter
    [1] 50
    """
    search = {"maxiter": maxiter, "trace": trace, "start": start, "grad": grad}
    tolerances = {"abstol": abstol, "reltol": reltol, "xtol": xtol, "falsetol": falsetol}
    return r_list({**search, **tolerances, "qr": r_list(others.named())})


def _tolerances(control: Value) -> Tolerances:
    iterations = as_int(field(control, "maxiter"))
    limits = [as_float(field(control, name)) for name in ("abstol", "reltol", "xtol", "falsetol")]
    if iterations < 0 or not all(limit >= 0 for limit in limits):
        raise RError("'control' must be a list made by garch.control()")
    return Tolerances(iterations, 2 * iterations, *limits)


def _bands(volatility: Floats, skipped: int, names: list[str] | None) -> Vector:
    bands = np.column_stack([volatility, -volatility])
    bands[:skipped] = NA_REAL
    return matrix(bands, None, names)


@builtin("garch(x, order = c(1, 1), series = NULL, control = garch.control(...), ...)")
def garch(ctx: Context, x: Value, order: Vector, series: Value, control: Value) -> Value:
    """Fit a GARCH model by maximum likelihood. No mean is removed.

    `order` is c(p, q): p past variances and q past squares, so ARCH(1) is c(0, 1). Arguments of
    `garch.control` may be given directly. The optimiser's trace is not printed.

    > returns <- 100 * diff(log(EuStockMarkets[, "FTSE"]))
    > signif(coef(garch(returns, trace = FALSE)), 3)
         a0      a1      b1
    0.00872 0.04530 0.94200
    """
    y = one_series(call("as.matrix", x) if inherits(x, "data.frame") else x)
    if length(order) != 2 or as_ints(order).min() < 0:
        raise RError("'order' must be two whole numbers, neither negative")
    p, q = as_ints(order).tolist()
    start = field(control, "start")
    fit = fit_garch(
        y,
        p,
        q,
        start=None if start is None else as_floats(start),
        analytic_gradient=field(control, "grad") != "numerical",
        tolerances=_tolerances(control),
        rank_tolerance=as_float(field(field(control, "qr"), "tol") or 1e-7),
    )
    if is_true(field(control, "trace")) and fit.stop.startswith(_DOUBTFUL_STOPS):
        note(f"garch's search ended with: {fit.stop}")
    names = [f"a{i}" for i in range(q + 1)] + [f"b{j}" for j in range(1, p + 1)]
    bands = _bands(fit.volatility, max(p, q), ["sigt", "-sigt"])
    parts = {
        "order": with_attrs(order, names=["p", "q"]),
        "coef": double(fit.coefficients, names=names),
        "n.likeli": fit.deviance,
        "n.used": y.size,
        "residuals": timed_like(double(y / as_matrix(bands)[:, 0]), x),
        "fitted.values": timed_like(bands, x),
        "series": ctx.label("x") if series is None else series,
        "frequency": times_of(x).frequency,
        "call": ctx.matched_call(),
        "vcov": fits.covariance_matrix(fit.covariance, names),
    }
    return r_list(parts, cls="garch")


@builtin("predict.garch(object, newdata, genuine = FALSE, ...)")
def predict_garch(ctx: Context, fit: Value, newdata: Value | Missing, genuine: bool) -> Value:
    """Plus and minus the conditional standard deviation; with `genuine`, one step further too."""
    data = fits.original_series(ctx, fit) if isinstance(newdata, Missing) else newdata
    y = one_series(data, "newdata")
    p, q = as_ints(field(fit, "order")).tolist()
    volatility = garch_volatility(y, as_floats(field(fit, "coef")), p, q)
    return timed_like(_bands(volatility[: y.size + genuine], max(p, q), None), data, genuine)


@builtin("logLik.garch(object, ...)")
def log_lik_garch(fit: Value) -> Value:
    """The log likelihood of a GARCH fit, conditional on its first observations."""
    used = np.count_nonzero(~np.isnan(as_floats(field(fit, "residuals"))))
    value = -number_of(fit, "n.likeli") - used * math.log(2 * math.pi) / 2
    return log_likelihood(value, length(field(fit, "coef")))


@builtin("summary.garch(object, ...)")
def summary_garch(fit: Value) -> Value:
    """A GARCH fit's coefficient table, with tests on its residuals and on their squares."""
    residuals = call("tseries::na.remove", field(fit, "residuals"))
    squares = Promise.of(double(box(residuals).data ** 2), Symbol("Squared.Residuals"))
    parts = {
        "residuals": residuals,
        "coef": fits.coefficient_table(fit),
        "call": field(fit, "call"),
        "order": field(fit, "order"),
        "j.b.test": call("jarque.bera.test", Promise.of(residuals, Symbol("Residuals"))),
        "l.b.test": call("Box.test", squares, type="Ljung-Box"),
    }
    return components(parts, cls="summary.garch")


@builtin(
    'print.summary.garch(x, digits = max(3, getOption("digits") - 3),'
    ' signif.stars = getOption("show.signif.stars"), ...)',
    visible=False,
)
def print_summary_garch(x: Value, digits: int, stars: bool, dots: Dots) -> Value:
    """Print the summary of a GARCH fit."""
    p, q = as_ints(field(x, "order"))
    fits.write_summary_head(x, f"GARCH({p},{q})", digits, stars, dots)
    write("\nDiagnostic Tests:")
    print_value(field(x, "j.b.test"))
    print_value(field(x, "l.b.test"))
    return x


@builtin("plot.garch(x, ask = interactive(), ...)", visible=False, ignores="ask")
def plot_garch(ctx: Context, x: Value) -> Value:
    """The data above the residuals: over time, as histograms, Q-Q plots and ACFs of squares."""
    data, name = fits.original_series(ctx, x), fits.series_name(x)
    both = {name: data, "Residuals": call("tseries::na.remove", field(x, "residuals"))}
    with fits.data_above_residuals(x, data):
        for label, values in both.items():
            call("hist", values, main=f"Histogram of {label}", xlab="Series")
        for label, values in both.items():
            call("qqnorm", values, main=f"Q-Q Plot of {label}", xlab="Normal Quantiles")
        for label, values in both.items():
            call("acf", call("^", values, 2.0), main=f"ACF of Squared {label}")
    return x
