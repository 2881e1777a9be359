"""`arma` and its methods."""

import math

import numpy as np

from rlike.numerics.subset_arma import SubsetArma
from rlike.runtime import Builtin, Context, Dots, Floats, builtin, call, write
from rlike.values import (
    NA_REAL,
    RError,
    Value,
    as_float,
    as_floats,
    as_ints,
    as_matrix,
    double,
    field,
    inherits,
    is_list,
    length,
    r_list,
    warning,
)
from rlike_builtins.stats.model_tools import components, number_of, number_text
from rlike_builtins.stats.ts_values import series as make_series
from rlike_builtins.stats.ts_values import times_of
from rlike_builtins.tseries import fits
from rlike_builtins.tseries.inputs import one_series, timed_like


def _lags(order: Floats | None, lag: Value) -> dict[str, Value]:
    """The `ar` and `ma` lags, leaving out a kind that has none."""
    if lag is not None:
        if order is not None:
            warning("order is ignored")
        if not is_list(lag):
            raise RError("invalid lag")
        given = {kind: field(lag, kind) for kind in ("ar", "ma")}
        return {kind: call("unique", lags) for kind, lags in given.items() if length(lags)}
    if order is None:
        raise RError("order or lag must be given")
    if order.size < 2 or not np.isfinite(order).all():
        raise RError("'order' must be two whole numbers")
    return {kind: call("seq_len", count) for kind, count in zip(("ar", "ma"), order) if count >= 1}


@builtin(
    "arma(x, order = c(1, 1), lag = NULL, coef = NULL, include.intercept = TRUE, series = NULL,"
    " qr.tol = 1e-07, ...)"
)
def arma(
    ctx: Context,
    x: Value,
    order: Floats | None,
    lag: Value,
    coef: Floats | None,
    intercept: bool,
    series: Value,
    qr_tol: float,
    dots: Dots,
) -> Value:
    """Fit an ARMA model by conditional least squares. Other arguments go to `optim`.

    `order` is c(p, q); `lag = list(ar = , ma = )` picks single lags. The intercept is the constant
    of the equation, not the mean.

    > round(coef(arma(lh, order = c(1, 0))), 2)
          ar1 intercept
         0.59      1.00
    """
    lags = _lags(order, lag)
    values = one_series(call("as.matrix", x) if inherits(x, "data.frame") else x)
    ar, ma = (tuple(as_ints(lags.get(kind)).tolist()) for kind in ("ar", "ma"))
    model = SubsetArma(values, ar, ma, intercept)
    start = model.starting_values() if coef is None else coef
    if start.size != model.size:
        raise RError("invalid coef")

    def sum_of_squares(coefficients: Floats) -> float:
        return model.sum_of_squares(coefficients)

    found = call("optim", start, Builtin("err(coef)", sum_of_squares), dots, hessian=True)
    estimates, minimum = as_floats(field(found, "par")), number_of(found, "value")
    covariance = model.covariance(minimum, as_matrix(field(found, "hessian")), qr_tol)
    residuals = np.concatenate([np.full(model.reach, NA_REAL), model.errors(estimates)])
    names = [f"ar{k}" for k in ar] + [f"ma{k}" for k in ma] + ["intercept"] * intercept
    parts = {
        "coef": double(estimates, names=names),
        "css": minimum,
        "n.used": values.size,
        "residuals": timed_like(double(residuals), x),
        "fitted.values": make_series(values - residuals, times_of(x)),
        "series": ctx.label("x") if series is None else series,
        "frequency": times_of(x).frequency,
        "call": ctx.matched_call(),
        "vcov": fits.covariance_matrix(covariance, names),
        "lag": lags,
        "convergence": field(found, "convergence"),
        "include.intercept": intercept,
    }
    return r_list(parts, cls="arma")


@builtin("summary.arma(object, ...)")
def summary_arma(fit: Value) -> Value:
    """An ARMA fit's coefficient table, residual variance and AIC."""
    residuals = call("tseries::na.remove", field(fit, "residuals"))
    variance = np.float64(as_float(call("var", as_floats(residuals))))
    deviance = number_of(fit, "n.used") * (1 + np.log(2 * math.pi * variance))
    lags = field(fit, "lag")
    parts = {
        "residuals": residuals,
        "coef": fits.coefficient_table(fit),
        "call": field(fit, "call"),
        "css": field(fit, "css"),
        "var": variance,
        "aic": deviance + 2 * length(field(fit, "coef")),
        "p": as_floats(field(lags, "ar")).max(initial=0),
        "q": as_floats(field(lags, "ma")).max(initial=0),
    }
    return components(parts, cls="summary.arma")


@builtin(
    'print.summary.arma(x, digits = max(3, getOption("digits") - 3),'
    ' signif.stars = getOption("show.signif.stars"), ...)',
    visible=False,
)
def print_summary_arma(x: Value, digits: int, stars: bool, dots: Dots) -> Value:
    """Print the summary of an ARMA fit."""
    model = f"ARMA({number_of(x, 'p'):g},{number_of(x, 'q'):g})"
    fits.write_summary_head(x, model, digits, stars, dots)
    css, aic = (number_text(round(number_of(x, name), 2)) for name in ("css", "aic"))
    write(f"\nFit:\nsigma^2 estimated as {number_text(number_of(x, 'var'), digits)}")
    write(f",  Conditional Sum-of-Squares = {css},  AIC = {aic}\n\n")
    return x


@builtin("plot.arma(x, ask = interactive(), ...)", visible=False, ignores="ask")
def plot_arma(ctx: Context, x: Value) -> Value:
    """The data above the residuals: over time, then their ACFs, then their PACFs."""
    data = fits.original_series(ctx, x)
    both = {
        fits.series_name(x): data,
        "Residuals": call("tseries::na.remove", field(x, "residuals")),
    }
    with fits.data_above_residuals(x, data):
        for function in ("acf", "pacf"):
            for label, values in both.items():
                call(function, values, main=f"{function.upper()} of {label}")
    return x
