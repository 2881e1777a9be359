"""The Kalman filter and smoother, and structural time-series models."""

from dataclasses import asdict
from typing import Literal

import numpy as np

from rlike.numerics import kalman
from rlike.numerics.kalman import StateSpace
from rlike.numerics.structural import COMPONENTS, fit_structural
from rlike.runtime import Context, Dots, Floats, builtin, call, generic, write
from rlike.syntax import deparse_lines
from rlike.values import (
    RError,
    Value,
    Vector,
    as_float,
    as_floats,
    assign_field,
    check_length,
    double,
    field,
    from_array,
    is_list,
    is_numeric,
    r_list,
    with_attrs,
)
from rlike_builtins.stats.optim import bounded_search
from rlike_builtins.stats.ts_values import (
    Times,
    column_count,
    column_names,
    nan_as_na,
    numeric_series,
    series,
    times_of,
)


def _read_model(model: Value) -> StateSpace:
    if not is_list(model) or not all(
        is_numeric(field(model, name)) for name in ("Z", "a", "P", "T", "V", "h", "Pn")
    ):
        raise RError("invalid argument type")
    loading, state = as_floats(field(model, "Z")), as_floats(field(model, "a"))
    size = len(state)
    flat = [as_floats(field(model, name)) for name in ("P", "T", "V", "Pn")]
    if len(loading) != size or any(len(values) != size * size for values in flat):
        raise RError("the matrices of 'mod' do not match the length of its state 'a'")
    variance, transition, noise, predicted = (v.reshape(size, size, order="F") for v in flat)
    h = as_float(field(model, "h"))
    return StateSpace(loading, state, variance, transition, noise, h, predicted)


def _with_state(result: Vector, model: Value, moved: StateSpace, update: bool) -> Vector:
    """With `update`, the result carries the model as it stands at the end."""
    if not update:
        return result
    for name in ("a", "P", "Pn"):
        model = assign_field(model, name, from_array(getattr(moved, name)))
    return with_attrs(result, mod=model)


@builtin("KalmanLike(y, mod, nit = 0L, update = FALSE)")
def kalman_like(y: Floats, model: Value, nit: int, update: bool) -> Vector:
    """The likelihood of a state-space model, with its scale `s2` estimated.

    `mod` lists T and V (state transition and noise), Z and h (observation and its noise), the
    state a with variance P, and Pn, the variance used for the first `nit + 1` predictions.

    > round(KalmanLike(c(1, 0, -1), makeARIMA(0.5, numeric(), numeric()))$s2, 3)
    [1] 0.667
    """
    run = kalman.kalman_filter(y, _read_model(model), nit)
    result = r_list({"Lik": run.profile_objective, "s2": run.mean_square})
    return _with_state(result, model, run.model, update)


@builtin("KalmanRun(y, mod, nit = 0L, update = FALSE)")
def kalman_run(y: Floats, model: Value, nit: int, update: bool) -> Vector:
    """`KalmanLike`, with the standardised residuals and the filtered states."""
    run = kalman.kalman_filter(y, _read_model(model), nit)
    parts = {
        "values": double([run.profile_objective, run.mean_square], names=["Lik", "s2"]),
        "resid": nan_as_na(run.residuals),
        "states": run.states,
    }
    return _with_state(r_list(parts), model, run.model, update)


@builtin("KalmanSmooth(y, mod, nit = 0L)")
def kalman_smooth(y: Floats, model: Value, nit: int) -> Vector:
    """The states and their variances given the whole series. See `KalmanLike`."""
    means, variances = kalman.kalman_smooth(y, _read_model(model), nit)
    return r_list({"smooth": means, "var": variances})


@builtin("KalmanForecast(n.ahead = 10L, mod, update = FALSE)")
def kalman_forecast(steps: int, model: Value, update: bool) -> Vector:
    """Forecasts and their variances, from the model's current state. See `KalmanLike`."""
    if steps < 0:
        raise RError("negative length vectors are not allowed")
    means, variances, moved = kalman.kalman_forecast(_read_model(model), check_length(steps))
    return _with_state(r_list({"pred": means, "var": variances}), model, moved, update)


@builtin(
    "StructTS(x, type = c('level', 'trend', 'BSM'), init = NULL, fixed = NULL, "
    "optim.control = NULL)"
)
def struct_ts(
    ctx: Context,
    x: Value,
    kind: Literal["level", "trend", "BSM"],
    init: Floats | None,
    fixed: Floats | None,
    optim_control: Value,
) -> Value:
    """Fit a local level, a local linear trend, or a trend with a changing seasonal ("BSM").

    The parameters are the variances of the components' disturbances and of the observation error;
    `fixed` has NA for those to be estimated. The default type is "BSM" for a seasonal series and
    "trend" otherwise. `fitted` gives the filtered components, and `tsSmooth` the smoothed ones.

    > round(StructTS(Nile, "level")$coef, -1)
      level epsilon
       1470   15100
    """
    if column_count(x) > 1:
        raise RError("only implemented for univariate time series")
    vector = numeric_series(x)
    y, times = as_floats(vector), times_of(vector)
    if ctx.missing("type"):
        kind = "BSM" if times.frequency > 1 else "trend"
    search = None if optim_control is None else bounded_search(optim_control)
    fit = fit_structural(y, kind, int(times.frequency), fixed, init, search)
    count = COMPONENTS[kind]
    parts = {
        "coef": double(fit.variances, names=[*["level", "slope", "seas"][:count], "epsilon"]),
        "loglik": fit.log_likelihood,
        "loglik0": len(y) * (np.log(2 * np.pi) - fit.objective),
        "data": series(y, times),
        "residuals": series(nan_as_na(fit.filtered.residuals), times),
        "fitted": series(fit.filtered.states[:, :count], times, ["level", "slope", "sea"][:count]),
        "call": ctx.matched_call(),
        "series": ctx.label("x"),
        "code": fit.convergence,
        "model": asdict(fit.filtered.model),
        "model0": asdict(fit.initial),
        "xtsp": double(times),
    }
    return r_list(parts, cls="StructTS")


@builtin("print.StructTS(x, digits = max(3L, getOption('digits') - 3L), ...)", visible=False)
def print_struct_ts(x: Value, digits: int, dots: Dots) -> Value:
    """Show the estimated variances."""
    write("\n".join(["\nCall:", *deparse_lines(field(x, "call"), 75), "", "Variances:\n"]))
    call("print.default", field(x, "coef"), dots, print_gap=2, digits=digits)
    return x


@builtin("predict.StructTS(object, n.ahead = 1L, se.fit = TRUE, ...)")
def predict_struct_ts(fit: Value, steps: int, se_fit: bool) -> Value:
    """Forecasts from a structural model, with their standard errors."""
    if steps < 1:
        raise RError("'ts' object must have one or more observations")
    model = _read_model(field(fit, "model"))
    means, variances, _ = kalman.kalman_forecast(model, check_length(steps))
    times = Times(*as_floats(field(fit, "xtsp"))).following(steps)
    pred = series(means, times)
    return r_list({"pred": pred, "se": series(np.sqrt(variances), times)}) if se_fit else pred


@generic("tsSmooth(object, ...)")
def ts_smooth() -> None:
    """The components of a state-space model, estimated from the whole series."""


@builtin("tsSmooth.StructTS(object, ...)")
def smooth_struct_ts(fit: Value) -> Vector:
    """The level, and the slope and seasonal if the model has them."""
    model, filtered = _read_model(field(fit, "model0")), field(fit, "fitted")
    means, _ = kalman.kalman_smooth(as_floats(field(fit, "data")), model, fixed_until=-1)
    return series(means[:, : column_count(filtered)], times_of(filtered), column_names(filtered))


@builtin("tsdiag.StructTS(object, gof.lag = 10L, ...)", visible=False)
def diagnose_struct_ts(fit: Value, largest_lag: int) -> None:
    """Draw the residuals, their correlogram, and the p-values of Ljung-Box tests."""
    from rlike_builtins.stats.arima_methods import draw_diagnostics

    draw_diagnostics(field(fit, "residuals"), field(fit, "residuals"), largest_lag)
