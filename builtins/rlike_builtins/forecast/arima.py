"""`Arima`: ARIMA models with drift and transformations, which keep their data."""

from typing import Literal

import numpy as np

from rlike.numerics.arima.candidates import information_criteria
from rlike.numerics.arima.orders import Orders
from rlike.runtime import Context, Dots, Floats, builtin, call, muffled
from rlike.values import (
    Promise,
    RError,
    Value,
    as_bools,
    as_float,
    as_floats,
    as_matrix,
    attr,
    double,
    field,
    fields,
    inherits,
    integer,
    is_list,
    is_numeric,
    matrix,
    r_list,
    warning,
)
from rlike_builtins.forecast.release import imitates_8_4
from rlike_builtins.forecast.series import Series
from rlike_builtins.forecast.transform import Transform
from rlike_builtins.stats.arima_inputs import (
    Regressors,
    read_orders,
    read_regressors,
    read_series,
)
from rlike_builtins.stats.arima_objects import Terms


def numeric_regressors(xreg: Value, label: str = "xreg") -> Regressors | None:
    """Unlike `arima`, this package takes no data frame."""
    if xreg is None:
        return None
    if not is_numeric(xreg):
        raise RError("xreg should be a numeric matrix or a numeric vector")
    return read_regressors(xreg, lambda: label)


def with_drift(regressors: Regressors | None, times: Floats) -> Regressors:
    regressors = regressors or Regressors.none(times.size)
    if len(regressors.values) != times.size:
        raise RError("lengths of 'x' and 'xreg' do not match")
    names = ["drift.1" if name == "drift" else name for name in regressors.names]
    return Regressors(regressors.values, names).after("drift", times)


def regressor_matrix(regressors: Regressors | None) -> Value:
    return None if regressors is None else matrix(regressors.values, None, regressors.names)


def transformed(series: Series, lam: Value, biasadj: bool) -> tuple[Series, Transform]:
    """The series on the scale of the model. A `lambda` from another model keeps its `biasadj`."""
    transform = Transform.of(lam, biasadj if attr(lam, "biasadj") is None else None, series)
    return series.holding(transform.forward(series.values)), transform


def effective_size(values: Floats, orders: Orders) -> int:
    """The number of observations after differencing."""
    return (values.size if imitates_8_4() else int((~np.isnan(values)).sum())) - orders.lost


def parameter_count(parts: dict[str, Value]) -> int:
    """The coefficients that count as estimated, and the variance."""
    mask = as_bools(parts["mask"])
    return 1 + (mask.size if imitates_8_4() else int(mask.sum()))


def criteria_and_variance(parts: dict[str, Value], size: int) -> dict[str, Value]:
    """AICc and BIC, and a variance that allows for the number of coefficients."""
    residuals = as_floats(parts["residuals"])
    count = parameter_count(parts)
    criteria = information_criteria(as_float(parts["aic"]), count, size)
    with np.errstate(all="ignore"):
        variance = float(np.nansum(residuals**2) / (size - count + 1))
    return {"aicc": criteria["aicc"], "bic": criteria["bic"], "sigma2": variance}


def one_step_fits(series: Value, model: Value) -> Value:
    """The series less the residuals, taken back to its own scale."""
    lam, residuals = field(model, "lambda"), field(model, "residuals")
    if lam is None:
        return call("-", series, residuals)
    fits = call("-", call("forecast::BoxCox", series, lam), residuals)
    return call("forecast::InvBoxCox", fits, lam, None, field(model, "sigma2"))


def model_object(parts: dict[str, Value]) -> Value:
    """Add the fitted values and the class. NULL fields are left out."""
    parts = {name: part for name, part in parts.items() if part is not None}
    parts["fitted"] = one_step_fits(call("as.ts", parts["x"]), r_list(parts))
    return r_list(parts, cls=["forecast_ARIMA", "ARIMA", "Arima"][imitates_8_4() :])


@builtin(
    "Arima(y, order = c(0, 0, 0), seasonal = c(0, 0, 0), xreg = NULL, include.mean = TRUE,"
    " include.drift = FALSE, include.constant, lambda = model$lambda, biasadj = FALSE,"
    " method = c('CSS-ML', 'ML', 'CSS'), model = NULL, x = y, ...)"
)
def arima(
    ctx: Context,
    y: Promise,
    order: Value,
    seasonal: Value,
    xreg: Value,
    include_mean: bool,
    include_drift: bool,
    include_constant: bool | None,
    lam: Value,
    biasadj: bool,
    method: Literal["CSS-ML", "ML", "CSS"],
    model: Value,
    x: Value,
    dots: Dots,
) -> Value:
    """Fit an ARIMA model as `arima` does, with a drift and a Box-Cox `lambda` if wanted.

    `include.constant = TRUE` gives a mean if there are no differences, and a drift if there is
    one. With `model`, that model is applied to the data and nothing is estimated. Further
    arguments, such as `fixed`, go to `arima`.

    > round(coef(Arima(WWWusage, order = c(1, 1, 0), include.drift = TRUE)), 2)
      ar1 drift
     0.79  1.02
    """
    values, times = read_series(x)
    series, transform = transformed(Series(values, times.start, times.frequency), lam, biasadj)
    regressors = numeric_regressors(xreg, ctx.label("xreg") if imitates_8_4() else "xreg")
    if model is not None:
        parts = _apply_model(model, series, regressors, method)
    else:
        orders = _orders(order, seasonal, series)
        if include_constant is not None:
            include_mean = include_constant
            include_drift = include_constant and (include_drift or orders.d + orders.D == 1)
        if include_drift and orders.d + orders.D > 1:
            warning("No drift term fitted as the order of difference is 2 or more.")
        elif include_drift:
            regressors = with_drift(regressors, np.arange(1.0, series.size + 1))
        parts = _fit(series, orders, regressors, include_mean, method, dots)
    name = "x" if ctx.missing("y") else "y"
    parts |= {"call": ctx.matched_call(), "series": ctx.label(name)}
    return model_object({**parts, "lambda": transform.to_r(), "x": x})


def _orders(order: Value, seasonal: Value, series: Series) -> Orders:
    if is_list(seasonal):
        return read_orders(order, seasonal, series.frequency)
    usable = seasonal if series.frequency > 1 else double([0, 0, 0])
    orders = read_orders(order, usable, series.frequency)
    if series.size <= orders.lost:
        raise RError("Not enough data to fit the model")
    return orders


def _fit(
    series: Series,
    orders: Orders,
    regressors: Regressors | None,
    include_mean: bool,
    method: str,
    dots: Dots,
) -> dict[str, Value]:
    xreg = regressor_matrix(regressors)
    with muffled():
        fit = call(
            "stats::arima",
            dots,
            x=series.to_r(),
            order=[orders.p, orders.d, orders.q],
            seasonal={"order": [orders.P, orders.D, orders.Q], "period": orders.period},
            xreg=xreg,
            include_mean=include_mean,
            method=method,
        )
    parts = fields(fit)
    size = effective_size(as_floats(parts["residuals"]), orders)
    return {**parts, **criteria_and_variance(parts, size), "xreg": xreg}


def _apply_model(
    model: Value, series: Series, regressors: Regressors | None, method: str
) -> dict[str, Value]:
    """Filter other data with the coefficients and the variance of a fitted model."""
    terms = Terms.of(model)
    if "drift" in terms.regressors:
        regressors = with_drift(regressors, _continued_drift(model, series))
    if terms.regressor_count and regressors is None:
        raise RError("No regressors provided")
    if terms.regressor_count and regressors and len(regressors.names) != terms.regressor_count:
        raise RError("Number of regressors does not match fitted model")
    fixed = Dots.of({"fixed": double(terms.coefficients)})
    used = regressors if terms.regressor_count else None
    if series.size <= terms.orders.lost:
        raise RError("Not enough data to fit the model")
    parts = _fit(series, terms.orders, used, terms.has_mean, method, fixed)
    count = terms.coefficients.size
    return {**parts, "var.coef": matrix(np.zeros((count, count))), "sigma2": field(model, "sigma2")}


def _continued_drift(model: Value, series: Series) -> Floats:
    """The model's drift regressor at the times of another series."""
    before = Series.of(field(model, "x"))
    drift = as_matrix(field(model, "xreg"))[:, 0]
    return drift[-1] + (series.times - before.end) * before.frequency


@builtin("arimaorder(object)")
def arima_order(model: Value) -> Value:
    """The orders of an ARIMA or AR model, with the seasonal ones if it has any.

    > arimaorder(Arima(WWWusage, order = c(1, 1, 0)))
    p d q
    1 1 0
    """
    if inherits(model, "ar"):
        return double([as_float(field(model, "order")), 0, 0], names=["p", "d", "q"])
    if not inherits(model, "Arima"):
        raise RError("object not of class Arima, ar or fracdiff")
    o = Terms.of(model).orders
    named = {"p": o.p, "d": o.d, "q": o.q}
    if o.period > 1 and o.P + o.D + o.Q:
        named |= {"P": o.P, "D": o.D, "Q": o.Q, "Frequency": o.period}
    return integer(list(named.values()), names=list(named))


@builtin("is.Arima(x)")
def is_arima(x: Value) -> bool:
    """Whether `x` is a fitted ARIMA model."""
    return inherits(x, "Arima")
