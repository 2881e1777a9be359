"""Forecasting from, simulating and showing neural network autoregressions."""

from __future__ import annotations

from typing import Literal

import numpy as np

from rlike.numerics.forecast_accuracy import observed_mean
from rlike.runtime import (
    Floats,
    builtin,
    call,
    print_value,
    write,
)
from rlike.values import (
    RError,
    Value,
    Vector,
    as_float,
    as_floats,
    as_matrix,
    as_string,
    box,
    field,
    fields,
    r_list,
    warning,
)
from rlike_builtins.forecast.draws import Innovations, seeded
from rlike_builtins.forecast.fitted_values import fitted_ahead
from rlike_builtins.forecast.forecast_class import response_residuals
from rlike_builtins.forecast.nnetar import Ensemble, Scaling, check_regressors
from rlike_builtins.forecast.prediction import Prediction, confidence_levels, horizon
from rlike_builtins.forecast.series import Series
from rlike_builtins.forecast.transform import Transform, sample_variance
from rlike_builtins.forecast.wording import listed, write_model_head
from rlike_builtins.stats.ts_values import column_names


def _future_regressors(model: Value, xreg: Value, steps: int) -> Floats:
    if field(model, "xreg") is None:
        if xreg is not None:
            warning("External regressors were not used in fitted model, xreg will be ignored")
        return np.empty((steps, 0))
    regressors = np.empty((steps, 0)) if xreg is None else as_matrix(xreg)
    check_regressors(model, regressors)
    if column_names(call("as.matrix", xreg)) != column_names(field(model, "xreg")):
        warning(
            "xreg contains different column names from the xreg used in training. Please check "
            "that the regressors are in the same order."
        )
    return regressors


def _innovations(model: Value, bootstrap: bool) -> Innovations:
    residuals = as_floats(residuals_nnetar(model, "innovation", 1))
    return Innovations(
        residuals, sample_variance(residuals[~np.isnan(residuals)]) ** 0.5, bootstrap
    )


def _continued(model: Value, lam: Value, regressors: Floats, shocks: Floats) -> Floats:
    transform, values = Transform.of(lam), as_floats(field(model, "x"))
    return transform.back(Ensemble.of(model).paths(transform.forward(values), regressors, shocks))


@builtin(
    "forecast.nnetar(object, h = ifelse(object$m > 1, 2 * object$m, 10), PI = FALSE,"
    " level = c(80, 95), fan = FALSE, xreg = NULL, lambda = object$lambda, bootstrap = FALSE,"
    " npaths = 1000, innov = NULL, ...)"
)
def forecast_nnetar(
    model: Value,
    h: float,
    intervals: bool,
    level: Floats,
    fan: bool,
    xreg: Value,
    lam: Value,
    bootstrap: bool,
    npaths: int,
    innov: Floats | None,
) -> Vector:
    """Forecasts from `nnetar`. With `PI = TRUE` the intervals come from simulated paths."""
    regressors = _future_regressors(model, xreg, horizon(h))
    steps = len(regressors)
    prediction = Prediction.points(_continued(model, lam, regressors, np.zeros((1, steps)))[0])
    if intervals:
        if innov is not None and innov.size != steps * npaths:
            raise RError("Incorrect number of innovations, need h*npaths values")
        shocks = _innovations(model, bootstrap).draw(steps, npaths) if innov is None else innov
        paths = _continued(model, lam, regressors, shocks.reshape(npaths, steps))
        prediction = Prediction.from_paths(prediction.mean, paths, confidence_levels(level, fan))
    return r_list(fields(model) | prediction.fields(Series.of(field(model, "x"))), cls="forecast")


@builtin(
    "simulate.nnetar(object, nsim = length(object$x), seed = NULL, xreg = NULL, future = TRUE,"
    " bootstrap = FALSE, innov = NULL, lambda = object$lambda, ...)"
)
def simulate_nnetar(
    model: Value,
    nsim: int,
    seed: Value,
    xreg: Value,
    future: bool,
    bootstrap: bool,
    innov: Floats | None,
    lam: Value,
) -> Vector:
    """A sample path that continues the data."""
    if not future:
        warning("simulate.nnetar() currently only supports future=TRUE")
    if innov is None:
        with seeded(seed):
            innov = _innovations(model, bootstrap).draw(horizon(nsim))[0]
    regressors = _future_regressors(model, xreg, innov.size)
    if len(regressors) != innov.size:
        raise RError("Number of rows in xreg does not match nsim")
    return Series.of(field(model, "x")).future(_continued(model, lam, regressors, innov[None])[0])


@builtin("fitted.nnetar(object, h = 1, ...)")
def fitted_nnetar(model: Value, h: int) -> Value:
    """In-sample forecasts `h` steps ahead."""
    if h == 1:
        return field(model, "fitted")
    return fitted_ahead(model, h, lambda part: call("forecast::nnetar", part.to_r(), model=model))


@builtin('residuals.nnetar(object, type = c("innovation", "response"), h = 1, ...)')
def residuals_nnetar(model: Value, kind: Literal["innovation", "response"], h: int) -> Value:
    """The data less the fit. After a Box-Cox transformation, each network's own errors."""
    if kind == "response" or field(model, "lambda") is None:
        return response_residuals(model, h)
    each = [as_floats(field(network, "residuals")) for network in box(field(model, "model")).data]
    errors, series = (
        np.column_stack(each) * Scaling.of(field(model, "scalex")).spread,
        Series.of(field(model, "x")),
    )
    names = [f"Series {index + 1}" for index in range(len(each))]
    return series.part(series.size - len(errors), series.size).like(errors, names)


@builtin("print.nnetarmodels(x, ...)", visible=False)
def print_networks(networks: Vector) -> None:
    """Show the shape of the networks."""
    first = networks.data[0]
    shape = "-".join(listed(size) for size in as_floats(field(first, "n")))
    decay = as_float(field(first, "decay"))
    write(f"\nAverage of {len(networks.data)} networks, each of which is\n")
    write(f"a {shape} network with {as_floats(field(first, 'wts')).size} weights\n")
    write("options were - linear output units " + f" decay={listed(decay)}" * (decay > 0) + "\n")


@builtin("print.nnetar(x, digits = max(3, getOption('digits') - 3), ...)", visible=False)
def print_nnetar(model: Value, digits: int) -> Value:
    """Show the model, the shape of its networks and the residual variance."""
    write_model_head(model)
    print_value(field(model, "model"))
    variance = observed_mean(as_floats(residuals_nnetar(model, "innovation", 1)) ** 2)
    write(f"\nsigma^2 estimated as {as_string(call('format', variance, digits=digits))}\n")
    return model
