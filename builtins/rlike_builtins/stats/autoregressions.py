"""`ar` and its methods of estimation; printing and forecasting its fits."""

from typing import Any, Literal

import numpy as np

from rlike.numerics import autoregression
from rlike.numerics.autoregression import ArFit
from rlike.runtime import Context, Dots, Floats, builtin, call, evaluate, invalid, write
from rlike.syntax import deparse_lines, parse_one
from rlike.values import (
    MISSING,
    NA,
    Call,
    Function,
    Missing,
    RError,
    Symbol,
    Value,
    Vector,
    as_float,
    as_floats,
    as_int,
    as_matrix,
    as_string,
    assign_field,
    check_length,
    double,
    field,
    from_array,
    inherits,
    is_matrix,
    make_call,
    r_list,
    warning,
    with_attrs,
)
from rlike_builtins.stats.ts_values import (
    column_count,
    column_names,
    nan_as_na,
    numeric_series,
    series,
    times_of,
    to_series,
)

_FUNCTIONS = {
    "yule-walker": "ar.yw",
    "yw": "ar.yw",
    "burg": "ar.burg",
    "ols": "ar.ols",
    "mle": "ar.mle",
}


@builtin(
    "ar(x, aic = TRUE, order.max = NULL, method = c('yule-walker', 'burg', 'ols', 'mle', 'yw'), "
    "na.action = na.fail, series = NULL, ...)"
)
def ar(
    ctx: Context,
    x: Value,
    aic: Value,
    order_max: Value,
    method: Literal["yule-walker", "burg", "ols", "mle", "yw"],
    na_action: Value,
    label: str | None,
    dots: Dots,
) -> Value:
    """Fit an autoregression to one series or several, choosing its order by AIC.

    With `aic = FALSE` the order is `order.max`. The model is for deviations from the mean.

    > round(ar(lh)$ar, 3)
    [1]  0.653 -0.064 -0.227
    """
    label = label or ctx.label("x")
    fit = call(
        _FUNCTIONS[method], x, dots, aic=aic, order_max=order_max, na_action=na_action, series=label
    )
    return assign_field(fit, "call", ctx.matched_call())


class _Input:
    """The series given to a fitting function, and how a fit to it is laid out."""

    def __init__(self, ctx: Context, x: Value, na_action: Function, gaps: bool = False) -> None:
        self._ctx, self._timed = ctx, inherits(x, "ts")
        self._vector = numeric_series(x, na_action)
        self.data = as_matrix(self._vector)
        self.several = self.data.shape[1] > 1
        self.names = column_names(self._vector)
        if not gaps and np.isnan(self.data).any():
            raise RError("NAs in 'x'")

    def by_lag(self, matrices: Floats) -> Value:
        """An array of lag by series by series."""
        if not self.several:
            return from_array(matrices)
        lags = [str(lag + 1) for lag in range(len(matrices))] or None
        return with_attrs(from_array(matrices), dimnames=r_list([lags, self.names, self.names]))

    def _table(self, values: Floats, rows: list[str] | None) -> Vector:
        if not self.several:
            return double(values)
        return with_attrs(from_array(values), dimnames=r_list([rows, self.names]))

    def _residuals(self, fit: ArFit) -> Vector:
        residuals = self._table(nan_as_na(fit.residuals), None)
        if not self._timed:
            return residuals
        classes = ["mts", "ts"] if self.several and fit.intercept_se is None else "ts"
        return with_attrs(residuals, tsp=double(times_of(self._vector)), cls=classes)

    def _call(self) -> Call:
        """Two of the fitting functions are generic in R, and record the name of their method."""
        matched, name = self._ctx.matched_call(), self._ctx.builtin.name
        if name not in ("ar.yw", "ar.burg"):
            return matched
        suffix = "mts" if self.several and self._timed else "default"
        return Call(Symbol(f"{name}.{suffix}"), matched.args, matched.names)

    def fields(
        self, fit: ArFit, method: str, label: str | None, named_mean: bool
    ) -> dict[str, Any]:
        orders = range(fit.order_max + 1 - len(fit.aic), fit.order_max + 1)
        parts = {
            "order": fit.order,
            "ar": self.by_lag(fit.coefficients) if self.several else double(fit.coefficients),
            "var.pred": self._table(fit.variance, self.names),
            "x.mean": double(fit.mean, names=self.names if named_mean else None),
            "aic": double(fit.aic, names=[str(order) for order in orders]),
            "n.used": len(self.data),
            "n.obs": int(np.count_nonzero(~np.isnan(self.data[:, 0]))),
            "order.max": float(fit.order_max),
            "partialacf": None if fit.partial is None else self.by_lag(fit.partial),
            "resid": self._residuals(fit),
            "method": method,
            "series": label or self._ctx.label("x"),
            "frequency": times_of(self._vector).frequency,
            "call": self._call(),
        }
        if fit.covariance is not None:
            parts["asy.var.coef"] = from_array(fit.covariance)
        return parts


def _fit_object(parts: dict[str, Any], select: bool) -> Vector:
    """An order that the user chose is a double, like the argument that gave it."""
    return r_list(parts if select else {**parts, "order": float(parts["order"])}, cls="ar")


def _rounded(order_max: float | None) -> int | None:
    if order_max is not None and not abs(order_max) < 2**31:
        raise invalid("order.max")
    return None if order_max is None else round(order_max)


@builtin(
    "ar.yw(x, aic = TRUE, order.max = NULL, na.action = na.fail, demean = TRUE, "
    "series = NULL, ...)",
    aliases="ar.yw.default ar.yw.mts",
)
def ar_yw(
    ctx: Context,
    x: Value,
    select: bool,
    order_max: int | None,
    na_action: Function,
    demean: bool,
    label: str | None,
) -> Value:
    """Fit an autoregression by the Yule-Walker equations. See `ar`."""
    given = _Input(ctx, x, na_action, gaps=True)
    fit = autoregression.yule_walker(given.data, order_max, select, demean)
    return _fit_object(given.fields(fit, "Yule-Walker", label, demean), select)


@builtin(
    "ar.burg(x, aic = TRUE, order.max = NULL, na.action = na.fail, demean = TRUE, "
    "series = NULL, var.method = 1L, ...)",
    aliases="ar.burg.default",
)
def ar_burg(
    ctx: Context,
    x: Value,
    select: bool,
    order_max: int | None,
    na_action: Function,
    demean: bool,
    label: str | None,
    var_method: int,
) -> Value:
    """Fit an autoregression by Burg's method. See `ar`.

    `var.method = 2` takes the variance from the forward and backward prediction errors.
    """
    given = _Input(ctx, x, na_action)
    fit = autoregression.burg(given.data, order_max, select, demean, var_method != 1)
    method = "Burg" if var_method == 1 else "Burg2"
    return _fit_object(given.fields(fit, method, label, demean and given.several), select)


@builtin(
    "ar.ols(x, aic = TRUE, order.max = NULL, na.action = na.fail, demean = TRUE, "
    "intercept = demean, series = NULL, ...)"
)
def ar_ols(
    ctx: Context,
    x: Value,
    select: bool,
    order_max: float | None,
    na_action: Function,
    demean: bool,
    intercept: bool,
    label: str | None,
) -> Value:
    """Fit an autoregression by least squares, which need not be stationary. See `ar`."""
    given = _Input(ctx, x, na_action)
    fit = autoregression.least_squares_ar(
        given.data, _rounded(order_max), select, demean, intercept
    )
    assert fit.coefficient_se is not None
    parts = list(given.fields(fit, "Unconstrained LS", label, True).items())
    constant = None if fit.intercept is None else double(fit.intercept, names=given.names)
    errors = {
        "x.mean": double(fit.intercept_se, names=given.names),
        "ar": call("drop", given.by_lag(fit.coefficient_se)),
    }
    laid_out = dict([*parts[:4], ("x.intercept", constant), *parts[4:], ("asy.se.coef", errors)])
    return _fit_object({**laid_out, "ar": given.by_lag(fit.coefficients)}, select)


@builtin(
    "ar.mle(x, aic = TRUE, order.max = NULL, na.action = na.fail, demean = TRUE, "
    "series = NULL, ...)"
)
def ar_mle(
    ctx: Context,
    x: Value,
    select: bool,
    order_max: float | None,
    na_action: Function,
    demean: bool,
    label: str | None,
) -> Value:
    """Fit an autoregression to one series by Gaussian maximum likelihood. See `ar`."""
    from rlike.numerics.autoregression_mle import maximum_likelihood_ar

    if is_matrix(x) or inherits(x, "data.frame"):
        raise RError("MLE only implemented for univariate series")
    given = _Input(ctx, x, na_action)
    fit = maximum_likelihood_ar(given.data[:, 0], _rounded(order_max), select, demean)
    parts = given.fields(fit, "MLE", label, False)
    if not select:
        parts["ar"] = double(
            fit.coefficients, names=[f"ar{i + 1}" for i in range(fit.order)] or None
        )
        parts["x.mean"] = double(fit.mean, names="intercept" if demean else None)
    return _fit_object(parts, select)


def _formatted(value: Value, digits: int) -> str:
    return as_string(call("format", value, digits=digits))


@builtin("print.ar(x, digits = max(3L, getOption('digits') - 3L), ...)", visible=False)
def print_ar(x: Value, digits: int) -> Value:
    """Show the coefficients and the innovation variance."""
    write(f"\nCall:\n{''.join(deparse_lines(field(x, 'call')))}\n\n")
    intercept, variance = field(x, "x.intercept"), field(x, "var.pred")
    if column_count(variance) > 1:
        by_lag = call("aperm", field(x, "ar"), [2, 3, 1])
        parts = {"ar": by_lag, "x.intercept": intercept, "var.pred": variance}
        call(
            "print", {name: part for name, part in parts.items() if part is not None}, digits=digits
        )
        return x
    order = as_int(field(x, "order"))
    if order:
        write("Coefficients:\n")
        rounded = as_floats(call("round", field(x, "ar"), digits))
        call(
            "print.default", double(rounded, names=[str(i + 1) for i in range(order)]), print_gap=2
        )
    if intercept is not None and not np.isnan(as_float(intercept)):
        error = field(field(x, "asy.se.coef"), "x.mean")
        write(f"\nIntercept: {_formatted(intercept, digits)} ({_formatted(error, digits)}) \n")
    write(f"\nOrder selected {order}  sigma^2 estimated as  {_formatted(variance, digits)}\n")
    return x


def _fitted_series(ctx: Context, fit: Value) -> Value:
    """A fit does not keep its data, so R looks the series up again by name."""
    data = evaluate(parse_one(as_string(field(fit, "series"))), ctx.env)
    na_action = field(field(fit, "call"), "na.action")
    return data if na_action is None else evaluate(make_call(na_action, data), ctx.env)


@builtin("predict.ar(object, newdata, n.ahead = 1L, se.fit = TRUE, ...)")
def predict_ar(
    ctx: Context, fit: Value, newdata: Value | Missing, steps: int, se_fit: bool
) -> Value:
    """Forecast from an autoregression: the fitted series, or `newdata` with the same model.

    > round(as.numeric(predict(ar(lh), n.ahead = 2)$pred), 3)
    [1] 2.462 2.272
    """
    if steps < 1:
        raise RError("'n.ahead' must be at least 1")
    history = to_series(_fitted_series(ctx, fit) if newdata is MISSING else newdata)
    count, coefficients = column_count(history), field(fit, "ar")
    if column_count(coefficients) != count:
        raise RError("number of series in 'object' and 'newdata' do not match")
    matrices = as_floats(coefficients).reshape((-1, count, count), order="F")
    mean, intercept = as_floats(field(fit, "x.mean")), as_floats(field(fit, "x.intercept") or 0.0)
    centred = as_matrix(history) - mean
    path = autoregression.forecast_ar(centred, matrices, intercept, check_length(steps)) + mean
    times, variance = times_of(history).following(steps), field(fit, "var.pred")
    pred = series(path if count > 1 else path[:, 0], times, column_names(variance))
    if not se_fit:
        return pred
    if count > 1:
        warning("'se.fit' not yet implemented for multivariate models")
        errors = call("matrix", NA, steps, count)
    else:
        errors = double(
            autoregression.forecast_standard_errors(matrices.ravel(), as_float(variance), steps)
        )
    return r_list({"pred": pred, "se": series(errors, times)})
