"""Fitting, checking and forecasting a seasonal ARIMA model in one call each."""

from dataclasses import dataclass

import numpy as np

from rlike.runtime import (
    Context,
    Dots,
    Floats,
    builtin,
    call,
    evaluate_own,
    invalid,
    print_value,
    session,
    write,
)
from rlike.syntax import parse_one
from rlike.values import (
    NA,
    Value,
    as_bools,
    as_float,
    as_floats,
    double,
    field,
    integer,
    make_call,
    matrix,
    names_of,
    r_list,
)
from rlike_builtins.astsa.style import own_page, shade_between
from rlike_builtins.stats.arima_methods import standard_errors
from rlike_builtins.stats.ts_values import Times, row_count, series, times_of

_RECENT = 100


@dataclass(frozen=True)
class _Model:
    """The arguments that `sarima` and `sarima.for` share, under their R names."""

    xdata: Value
    p: float
    d: float
    q: float
    P: float
    D: float
    Q: float
    S: float
    xreg: Value
    fixed: Value
    tol: float
    no_constant: bool

    @property
    def arma_count(self) -> float:
        return self.p + self.q + self.P + self.Q

    @property
    def constant(self) -> str:
        """The name of the regressor that stands for a mean or a drift; empty if there is none."""
        if self.xreg is not None or self.no_constant:
            return ""
        if self.d == self.D == 0:
            return "xmean"
        return "constant" if (self.d == 1) != (self.D == 1) else ""

    def constant_values(self, first: int, count: int) -> Value:
        if self.constant == "constant":
            return integer(first + np.arange(count))
        return double(np.ones(count)) if self.constant else None

    def _regression_arguments(self) -> str:
        if self.xreg is not None:
            return "xreg = xreg"
        if self.d == self.D == 0:
            return "xreg = xmean, include.mean = FALSE"
        return "xreg = constant" if self.constant else "include.mean = !no.constant"

    def fit(self, trace: bool) -> Value:
        """The fit keeps the text of this call, and users print it, so it is astsa's."""
        constant = self.constant_values(1, row_count(self.xdata))
        bindings = dict(
            {name.replace("_", "."): value for name, value in vars(self).items()},
            arima=session().search_path.resolve("stats::arima"),
            xmean=constant,
            constant=constant,
            trans=self.fixed is None,
            trc=float(trace),
        )
        text = (
            "arima(xdata, order = c(p, d, q), seasonal = list(order = c(P, D, Q), period = S),"
            f" {self._regression_arguments()}, fixed = fixed, transform.pars = trans,"
            " optim.control = list(trace = trc, REPORT = 1, reltol = tol))"
        )
        return evaluate_own(parse_one(text), bindings)


@builtin(
    "sarima(xdata, p = 0, d = 0, q = 0, P = 0, D = 0, Q = 0, S = -1, details = TRUE, xreg = NULL,"
    " Model = TRUE, fixed = NULL, tol = sqrt(.Machine$double.eps), no.constant = FALSE, col = 1,"
    " fitdf, ...)",
    visible=False,
)
def sarima(
    xdata: Value,
    p: float,
    d: float,
    q: float,
    seasonal_p: float,
    seasonal_d: float,
    seasonal_q: float,
    period: float,
    details: bool,
    xreg: Value,
    show_model: bool,
    fixed: Value,
    tol: float,
    no_constant: bool,
    col: Value,
    fitdf: float | None,
    dots: Dots,
) -> Value:
    """Fit ARIMA(p, d, q)(P, D, Q)[S], and print a t table and the criteria per observation.

    The model has a mean if there are no differences and a drift if there is one, unless
    `no.constant`. With `details`, the search is traced and the residuals are plotted. Given
    `fitdf` and no orders, `xdata` are taken as residuals of another model, and only plotted.

    > invisible(capture.output(fit <- sarima(lh, 1, 0, 0)))
    > fit$t.table[, "Estimate"]
       ar1  xmean
    0.5739 2.4133
    """
    for name, number in (("fitdf", fitdf or 0), ("S", period)):
        if not np.isfinite(number):
            raise invalid(name)
    only_check = fitdf is not None and p + q + seasonal_p + seasonal_q == 0
    orders = (p, d, q, seasonal_p, seasonal_d, seasonal_q, period)
    model = _Model(xdata, *orders, xreg, fixed, tol, no_constant or only_check)
    fit = model.fit(trace=details)
    result = NA if only_check else _report(fit)
    if details:
        absorbed = abs(fitdf or 0) if only_check else 0
        _draw_checks(model, fit, absorbed, show_model, dots.with_defaults({"col": col}))
    return result


def _report(fit: Value) -> Value:
    free = as_bools(field(fit, "mask"))
    estimates, errors = as_floats(field(fit, "coef"))[free], standard_errors(fit)
    names = [name for name, kept in zip(names_of(field(fit, "coef")) or (), free) if kept]
    size, count = as_float(field(fit, "nobs")), estimates.size
    with np.errstate(all="ignore"):
        ratios = estimates / errors
        aic, bic = (as_float(call(name, fit)) / size for name in ("AIC", "BIC"))
        aicc = aic + float(2 * count * (count + 1) / np.float64(size - count - 1)) / size
    p_values = as_floats(call("pf", ratios**2, 1, size - count, lower_tail=False))
    columns = np.column_stack([estimates, errors, ratios, p_values])
    table = call("round", matrix(columns, names, ["Estimate", "SE", "t.value", "p.value"]), 4)
    write("<>" * 14 + "\n \n")
    if count:
        write("Coefficients: \n")
        print_value(table)
        write("\n")
    variance, freedom = field(fit, "sigma2"), int(size) - count
    call("cat", "sigma^2 estimated as", variance, "on", freedom, "degrees of freedom \n \n")
    call("cat", "AIC =", aic, " AICc =", aicc, " BIC =", bic, "\n \n")
    criteria = double([aic, aicc, bic], names=["AIC", "AICc", "BIC"])
    parts = {"fit": fit, "sigma2": variance, "degrees_of_freedom": freedom}
    return r_list({**parts, "t.table": table, "ICs": criteria})


def _draw_checks(model: _Model, fit: Value, absorbed: float, titled: bool, dots: Dots) -> None:
    residuals = field(fit, "residuals")
    standardised = call("/", residuals, call("sqrt", field(fit, "sigma2")))
    kind = "o" if np.isnan(as_floats(residuals)).any() else "l"
    with own_page():
        call("layout", matrix(np.array([[1, 1], [2, 3], [4, 4]])))
        call("par", cex=0.85)
        call("astsa::tsplot", standardised, dots, main="Standardized Residuals", ylab="", type=kind)
        if titled:
            call("title", _model_title(model), adj=0, cex_main=0.95)
        call("astsa::acf1", residuals, dots, main="ACF of Residuals")
        call("astsa::QQnorm", standardised, dots, main="Normal Q-Q Plot of Std Residuals")
        lags, p_values = _ljung_box(model, residuals, absorbed)
        labels = {"xlab": "LAG (H)", "ylab": "p value", "main": "p values for Ljung-Box Statistic"}
        call(
            "astsa::tsplot", lags, p_values, dots, type="p", ylim=[-0.14, 1], minor=False, **labels
        )
        call("abline", h=0.05, lty=2, col=4)


def _model_title(model: _Model) -> Value:
    plain = f"Model: ({model.p:g},{model.d:g},{model.q:g})"
    if model.S < 0:
        return make_call("plain", plain)
    return make_call("[", f"{plain} × ({model.P:g},{model.D:g},{model.Q:g})", model.S)


def _ljung_box(model: _Model, residuals: Value, absorbed: float) -> tuple[Floats, Floats]:
    """The p-values at each lag beyond the number of estimated coefficients."""
    held = int((~np.isnan(as_floats(model.fixed))).sum())
    estimated = max(model.arma_count - held, 0) + min(absorbed, row_count(residuals))
    last = max(min(20 if model.S < 7 else 3 * model.S, 52), estimated + 8)
    lags = np.arange(estimated + 1.0, last + 1)
    tests = (call("Box.test", residuals, lag, "Ljung-Box", estimated) for lag in lags)
    return lags, np.array([as_float(field(test, "p.value")) for test in tests])


@builtin(
    "sarima.for(xdata, n.ahead, p = 0, d = 0, q = 0, P = 0, D = 0, Q = 0, S = -1,"
    " tol = sqrt(.Machine$double.eps), no.constant = FALSE, plot = TRUE, plot.all = FALSE,"
    " ylab = NULL, xreg = NULL, newxreg = NULL, fixed = NULL, pcol = 2, pch = 1, ...)"
)
def sarima_for(
    ctx: Context,
    xdata: Value,
    n_ahead: int,
    p: float,
    d: float,
    q: float,
    seasonal_p: float,
    seasonal_d: float,
    seasonal_q: float,
    period: float,
    tol: float,
    no_constant: bool,
    plot: bool,
    plot_all: bool,
    ylab: Value,
    xreg: Value,
    newxreg: Value,
    fixed: Value,
    pcol: Value,
    pch: Value,
    dots: Dots,
) -> Value:
    """Fit the model that `sarima` would, and forecast `n.ahead` steps.

    The plot shows the last 100 values, and bands of one and two standard errors.

    > round(c(sarima.for(lh, 2, 1, 0, 0)$pred), 2)
    [1] 2.69 2.57
    """
    orders = (p, d, q, seasonal_p, seasonal_d, seasonal_q, period)
    model = _Model(xdata, *orders, xreg, fixed, tol, no_constant)
    if xreg is None:
        newxreg = model.constant_values(row_count(xdata) + 1, max(n_ahead, 0))
    forecast = call("stats::predict.Arima", model.fit(trace=False), n_ahead, newxreg)
    if plot:
        label = ctx.label("xdata") if ylab is None else ylab
        _draw_forecast(xdata, forecast, plot_all, dots.with_defaults({"ylab": label, "pch": pch}))
        call("lines", field(forecast, "pred"), col=pcol, type="o", pch=pch)
    return forecast


def _draw_forecast(xdata: Value, forecast: Value, whole: bool, dots: Dots) -> None:
    past, times = as_floats(xdata), times_of(xdata)
    means, errors = (as_floats(field(forecast, name)) for name in ("pred", "se"))
    first = 0 if whole else max(past.size - _RECENT - 1, 0)
    future = times.following(means.size).points()
    extent = np.concatenate([past[first:], means - 2 * errors, means + 2 * errors])
    limits = {
        "xlim": [times.points()[first], future[-1]],
        "ylim": call("range", extent, na_rm=True),
    }
    joined = np.concatenate([past, means])
    kind = "l" if whole and not np.isnan(past).any() else "o"
    span = Times.starting(times.start, joined.size, times.frequency)
    call("astsa::tsplot", series(joined, span), dots.with_defaults({**limits, "type": kind}))
    for width in (2, 1):
        shade_between(future, means - width * errors, means + width * errors)
