"""Forecasts from ARIMA and AR models."""

import numpy as np

from rlike.runtime import Context, Dots, Floats, builtin, call
from rlike.syntax import deparse
from rlike.values import (
    RError,
    Value,
    as_float,
    as_floats,
    assign_field,
    field,
    is_true,
    warning,
)
from rlike_builtins.forecast.arima import numeric_regressors, with_drift
from rlike_builtins.forecast.arima_methods import fitted_ar, fitted_model, model_label
from rlike_builtins.forecast.arima_paths import Process, future_paths
from rlike_builtins.forecast.fitted_values import response_by_name
from rlike_builtins.forecast.prediction import (
    Prediction,
    confidence_levels,
    forecast_object,
    horizon,
)
from rlike_builtins.forecast.series import Series
from rlike_builtins.forecast.transform import Transform
from rlike_builtins.stats.arima_methods import forecast_errors
from rlike_builtins.stats.arima_objects import Terms

_LAYOUT = "method model level mean lower upper x series fitted residuals"


@builtin(
    "forecast.Arima(object, h = ifelse(object$arma[5] > 1, 2 * object$arma[5], 10),"
    " level = c(80, 95), fan = FALSE, xreg = NULL, lambda = object$lambda, bootstrap = FALSE,"
    " npaths = 5000, biasadj = NULL, ...)",
    aliases="forecast.forecast_ARIMA",
)
def forecast_arima(
    ctx: Context,
    model: Value,
    h: float,
    level: Floats,
    fan: bool,
    xreg: Value,
    lam: Value,
    bootstrap: bool,
    npaths: int,
    biasadj: Value,
    dots: Dots,
) -> Value:
    """Forecasts from an ARIMA model. One with regressors forecasts once for each row of `xreg`.

    The intervals are normal or, with `bootstrap`, come from `npaths` paths of resampled residuals.

    > forecast(Arima(WWWusage, order = c(0, 1, 0)), h = 1, level = 95)
        Point Forecast    Lo 95    Hi 95
    101            220 208.6328 231.3672
    """
    if len(dots):
        warning(
            "".join(f"The non-existent {n or ''} arguments will be ignored." for n in dots.names)
        )
    terms, response = Terms.of(model), response_by_name(ctx, model)
    model = assign_field(model, "x", response)
    history = Series.of(field(model, "residuals") if response is None else response)
    level = np.sort(confidence_levels(level, fan))
    design = _future_design(model, terms, xreg, h, history.size)
    if is_true(field(model, "constant")):
        transform, variances = Transform(), np.zeros(len(design))
        means = np.full(len(design), history.values[0])
    else:
        transform = Transform.of(lam, biasadj, history)
        means, variances = forecast_errors(model, terms, len(design))
        means = means + terms.regression(design)
    with np.errstate(invalid="ignore"):
        prediction = Prediction.normal(means, np.sqrt(variances), level)
    if bootstrap:
        shocks = Process.of_arima(model).shocks(True, len(design), _path_count(npaths))
        paths = future_paths(ctx, model, transform.forward(history.values), design, shocks)
        prediction = Prediction.from_paths(means, paths, level)
    elif not np.isfinite(prediction.upper).all():
        warning("Upper prediction intervals are not finite.")
    fits = fitted_model(ctx, model, 1)
    return forecast_object(
        _LAYOUT,
        history,
        prediction.back(transform, variances),
        method=model_label(model),
        model=model,
        x=response,
        series=field(model, "series"),
        fitted=None if fits is None else as_floats(fits)[-history.size :],
        residuals=as_floats(field(model, "residuals"))[-history.size :],
    )


def _path_count(npaths: int) -> int:
    if not 1 <= npaths <= 10_000_000:
        raise RError("invalid 'npaths' argument")
    return npaths


def _future_design(model: Value, terms: Terms, xreg: Value, h: float, size: int) -> Floats:
    """A row for each forecast, with a column for the drift and for each other regressor."""
    expected = field(model, "xreg") is not None
    if xreg is not None and not expected:
        warning("xreg not required by this model, ignoring the provided regressors")
    regressors = numeric_regressors(xreg) if expected else None
    steps = horizon(h if regressors is None else len(regressors.values))
    if not expected:
        return np.empty((steps, 0))
    if "drift" in terms.regressors:
        regressors = with_drift(regressors, size + np.arange(1.0, steps + 1))
    if regressors is None:
        raise RError("No regressors provided")
    if len(regressors.names) != terms.regressor_count:
        raise RError("Number of regressors does not match fitted model")
    if regressors.names != terms.regressors[terms.has_mean :]:
        warning(
            "xreg contains different column names from the xreg used in training. "
            "Please check that the regressors are in the same order."
        )
    return regressors.values


@builtin(
    "forecast.ar(object, h = 10, level = c(80, 95), fan = FALSE, lambda = NULL, bootstrap = FALSE,"
    " npaths = 5000, biasadj = FALSE, ...)"
)
def forecast_ar(
    ctx: Context,
    model: Value,
    h: float,
    level: Floats,
    fan: bool,
    lam: Value,
    bootstrap: bool,
    npaths: int,
    biasadj: Value,
) -> Value:
    """Forecasts from an autoregression. `lambda` says how its data had been transformed."""
    response = response_by_name(ctx, model)
    history, steps = Series.of(response), horizon(h)
    predicted = call("predict", model, newdata=response, n_ahead=steps)
    errors = as_floats(field(predicted, "se"))
    if bootstrap:
        process, centred = Process.of_ar(model), history.values - as_float(field(model, "x.mean"))
        paths = process.futures(centred, process.shocks(True, steps, _path_count(npaths)))
        errors = paths.std(axis=0, ddof=1)
    means, transform = as_floats(field(predicted, "pred")), Transform.of(lam, biasadj, history)
    return forecast_object(
        _LAYOUT,
        history.holding(transform.back(history.values)),
        Prediction.normal(means, errors, confidence_levels(level, fan)).back(transform),
        method=f"AR({as_float(field(model, 'order')):g})",
        model=model,
        series=deparse(field(field(model, "call"), "x")),
        fitted=transform.back(as_floats(fitted_ar(ctx, model))),
        residuals=as_floats(field(model, "resid")),
    )
