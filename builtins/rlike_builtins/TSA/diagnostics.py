"""Checks on a series or on a fitted model."""

import math
from typing import Literal

import numpy as np

from rlike.numerics.autocorrelation import portmanteau
from rlike.numerics.distributions import VarianceRatio
from rlike.numerics.normal_quantile import normal_quantile
from rlike.numerics.tsa import diagnostics
from rlike.runtime import Context, Dots, Floats, Ints, builtin, call, evaluate, invalid
from rlike.values import (
    NA,
    NA_REAL,
    RError,
    Value,
    Vector,
    as_bools,
    as_float,
    as_floats,
    as_int,
    as_ints,
    as_matrix,
    check_length,
    double,
    field,
    integer,
    length,
    matrix,
    r_list,
)
from rlike_builtins.stats.htest import htest, upper_tail
from rlike_builtins.stats.plot_tools import parameters
from rlike_builtins.stats.series_tests import PORTMANTEAU_TITLES, chi_squared_p_value
from rlike_builtins.stats.ts_values import Times, series, times_of


@builtin("runs(x, k = 0)")
def runs(x: Floats, level: float) -> Vector:
    """An exact test of independence, from the number of runs above and below k.

    > runs(c(1, 1, 1, 1, -1, -1, -1, -1))$pvalue
    [1] 0.0571
    """
    if np.isnan(x).any():
        raise RError("missing value where TRUE/FALSE needed")
    below = x <= level
    counts = {"n1": float(below.sum()), "n2": float((~below).sum()), "k": level}
    if below.all() or not below.any():
        return r_list({"pvalue": -1.0, "expected.runs": 1.0, **counts})
    test = diagnostics.runs_test(below)
    found = {"observed.runs": float(test.observed), "expected.runs": test.expected}
    return r_list({"pvalue": call("signif", test.p_value, 3), **found, **counts})


def _polynomial(fit: Value, name: str) -> Floats:
    return as_floats(field(field(fit, "model"), name))


def _residuals(fit: Value) -> Floats:
    residuals = as_floats(call("residuals", fit))
    if len(residuals) == 0:
        raise RError("the model has no residuals")
    return residuals


def _estimated_arma_terms(fit: Value) -> int:
    return int(as_bools(field(fit, "mask"))[: as_ints(field(fit, "arma"))[:4].sum()].sum())


@builtin(
    "LB.test(model, lag = 12, type = c('Ljung-Box', 'Box-Pierce'), no.error = FALSE, "
    "omit.initial = TRUE)"
)
def lb_test(
    ctx: Context,
    fit: Value,
    lag: int,
    kind: Literal["Ljung-Box", "Box-Pierce"],
    no_error: bool,
    omit_initial: bool,
) -> Vector:
    """A portmanteau test of a fit's residuals, with a degree of freedom lost for each coefficient.

    `omit.initial` leaves out the residuals that differencing uses up.
    """
    df = float(lag - _estimated_arma_terms(fit))
    if df <= 0 and no_error:
        return r_list({"p.value": NA})
    if df <= 0:
        raise RError("number of lags is less than the number of parameters: increase the lag")
    residuals = _residuals(fit)[len(_polynomial(fit, "Delta")) * omit_initial :]
    statistic = float(portmanteau(residuals, check_length(lag), kind == "Ljung-Box")[-1])
    return htest(
        statistic={"X-squared": statistic},
        parameter={"df": df},
        p_value=chi_squared_p_value(statistic, df),
        method=PORTMANTEAU_TITLES[kind],
        data_name=f"residuals from  {ctx.label('model')}",
        lag={"lag": float(lag)},
    )


def _default_lags(count: int) -> int:
    return int(10 * math.log10(max(count, 2)))


def _draw_p_values(lags: Ints, p_values: Floats, colour: Value, dots: Dots, **titles: str) -> None:
    call("plot", lags, p_values, dots.with_defaults({"ylim": [0, 1], **titles}))
    call("abline", h=0.05, lty=2, col=colour)


@builtin(
    "McLeod.Li.test(object = NULL, y, gof.lag, col = 'red', omit.initial = TRUE, plot = TRUE, ...)",
    visible=False,
)
def mcleod_li(
    fit: Value,
    y: Floats | None,
    last: int | None,
    colour: Value,
    omit_initial: bool,
    plot: bool,
    dots: Dots,
) -> Vector:
    """Ljung-Box tests on the squares of `y`, or of a fit's residuals: a check for ARCH effects."""
    if fit is not None:
        y = _residuals(fit)[(len(_polynomial(fit, "Delta")) + 1) * omit_initial :]
    if y is None:
        raise RError("supply the time series thru the y-argument")
    lags = np.arange(1, check_length(_default_lags(len(y)) if last is None else last) + 1)
    p_values = 1 - as_floats(call("pchisq", portmanteau(y**2, len(lags)), lags))
    if plot:
        _draw_p_values(lags, p_values, colour, dots, xlab="Lag", ylab="P-value")
    return r_list({"p.values": p_values})


@builtin(
    "tsdiag.Arimax(object, gof.lag, tol = 0.1, col = 'red', omit.initial = TRUE, ...)",
    visible=False,
)
def diagnose(
    fit: Value, last: int | None, tolerance: float, colour: Value, omit_initial: bool, dots: Dots
) -> None:
    """Draw the standardised residuals, their correlogram, and Ljung-Box p-values.

    The tests begin at the lag from which all the psi weights are below `tol`.
    """
    whole, times = _residuals(fit), times_of(field(fit, "residuals"))
    residuals = whole[(len(_polynomial(fit, "Delta")) + 1) * omit_initial :]
    last = _default_lags(len(whole)) if last is None else last
    psi = as_floats(call("ARMAtoMA", _polynomial(fit, "phi"), _polynomial(fit, "theta"), last))
    lags = np.arange(1, last + 1)
    first = lags[np.abs(psi) >= tolerance].max(initial=0) + 1
    tests = (
        call("TSA::LB.test", fit, lag, no_error=True, omit_initial=omit_initial) for lag in lags
    )
    p_values = np.where(
        lags >= first, [as_float(field(test, "p.value")) for test in tests], NA_REAL
    )
    scaled = residuals / math.sqrt(as_float(field(fit, "sigma2")))
    with parameters(mfrow=[3, 1], mar=[3.1, 4.1, 3.1, 2.1], oma=[1, 0, 2, 0]):
        span = Times.ending(times.end, len(scaled), times.frequency)
        call("plot", series(scaled, span), dots, ylab="Standardized Residuals", type="p")
        bound = normal_quantile(0.025 / len(scaled))
        call("abline", h=[bound, -bound], lty=2, col=colour)
        call("abline", h=0)
        frame = {"ylab": "ACF of Residuals", "ci_col": colour, "main": ""}
        call("TSA::acf", residuals, last, dots, na_action="na.pass", **frame)
        _draw_p_values(lags, p_values, colour, dots, xlab="Number of lags", ylab="P-values")


def _report_outliers(fit: Value, scores: Floats, alpha: float, robust: bool, kind: str) -> Vector:
    """Scores are judged at a level that is shared among all the times."""
    robust_sd = math.sqrt(math.pi / 2) * np.nanmean(np.abs(_residuals(fit)))
    scores = scores / (robust_sd if robust else math.sqrt(as_float(field(fit, "sigma2"))))
    found = np.flatnonzero(np.abs(scores) > normal_quantile(1 - alpha / 2 / len(scores)))
    name = "lambda2" if kind == "AO" else "lambda1"
    table = matrix(np.array([found + 1, scores[found]]), ["ind", name])
    call("print", table if len(found) else f"No {kind} detected")
    return r_list({name: double(scores[found]), "ind": integer(found + 1)})


@builtin("detectAO(object, alpha = 0.05, robust = TRUE)", visible=False)
def detect_additive(fit: Value, alpha: float, robust: bool) -> Vector:
    """Print the positions of additive outliers in an ARMA fit, with their test statistics."""
    polynomials = _polynomial(fit, "phi"), _polynomial(fit, "theta")
    scores = diagnostics.additive_outlier_scores(np.nan_to_num(_residuals(fit)), *polynomials)
    return _report_outliers(fit, scores, alpha, robust, "AO")


@builtin("detectIO(object, alpha = 0.05, robust = TRUE)", visible=False)
def detect_innovational(fit: Value, alpha: float, robust: bool) -> Vector:
    """Print the positions of innovational outliers in an ARMA fit, with their test statistics."""
    return _report_outliers(fit, _residuals(fit), alpha, robust, "IO")


def _working_order(x: Floats, order: Value, dots: Dots) -> Value:
    return field(call("ar", x, dots), "order") if order is None else order


@builtin("Keenan.test(x, order = NULL, ...)")
def keenan_test(x: Floats, order: Value, dots: Dots) -> Vector:
    """Keenan's test of linearity, against an autoregression of the given order or AIC's choice."""
    order = _working_order(x, order, dots)
    statistic, df = diagnostics.keenan_statistic(x, as_int(order))
    p_value = upper_tail(VarianceRatio(1, df), statistic)
    return r_list({"test.stat": statistic, "p.value": p_value, "order": order})


@builtin("Tsay.test(x, order = NULL, ...)")
def tsay_test(x: Floats, order: Value, dots: Dots) -> Vector:
    """Tsay's test of linearity: whether products of lagged values improve an autoregression."""
    order = _working_order(x, order, dots)
    statistic, *df = diagnostics.tsay_statistic(x, as_int(order))
    figures = as_floats(call("signif", [statistic, upper_tail(VarianceRatio(*df), statistic)], 4))
    return r_list({"test.stat": figures[0], "p.value": figures[1], "order": order})


@builtin(
    "gBox(model, lags = 1:20, x = NULL, method = c('squared', 'absolute'), plot = TRUE)",
    visible=False,
)
def g_box(
    ctx: Context,
    fit: Value,
    lags: Ints,
    x: Value,
    method: Literal["squared", "absolute"],
    plot: bool,
) -> Vector:
    """Portmanteau tests on the residuals of a `garch` fit, which allow for its estimation."""
    if length(field(fit, "order")) != 2:
        raise RError("'model' must be a fit from garch()")
    x = evaluate(field(field(fit, "call"), "x"), ctx.env) if x is None else x
    returns, variances = as_floats(x), as_matrix(field(fit, "fitted.values"))[:, 0] ** 2
    if len(returns) != len(variances) or not ((lags > 0) & (lags < len(returns) / 2)).all():
        raise invalid("lags" if len(returns) == len(variances) else "x")
    arch = int(as_ints(field(fit, "order"))[1])
    beta = as_floats(field(fit, "coef"))[arch + 1 :]
    statistics = [
        diagnostics.garch_portmanteau(returns, variances, arch, beta, lag, method == "absolute")
        for lag in lags.tolist()
    ]
    p_values = 1 - as_floats(call("pchisq", statistics, lags))
    if plot:
        _draw_p_values(lags, p_values, "black", Dots(), xlab="lag", ylab="p-value")
    return r_list({"pvalue": p_values, "lags": lags, "method": method, "x": x})
