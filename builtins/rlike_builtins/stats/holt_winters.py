"""Holt-Winters exponential smoothing: fitting, printing, forecasts and plots."""

import math
from dataclasses import replace
from typing import Literal

import numpy as np

from rlike.numerics import holt_winters as smoothing
from rlike.numerics.holt_winters import Constants, HoltWintersFit, State
from rlike.numerics.normal_quantile import normal_quantile
from rlike.runtime import Context, Dots, Floats, builtin, call, write
from rlike.syntax import deparse_lines
from rlike.values import (
    MISSING,
    Promise,
    RError,
    Symbol,
    Value,
    Vector,
    as_float,
    as_floats,
    as_matrix,
    as_string,
    box,
    check_length,
    double,
    field,
    length,
    make_call,
    matrix,
    names_of,
    r_list,
    type_of,
    unbox,
)
from rlike_builtins.stats.optim import bounded_search
from rlike_builtins.stats.ts_values import (
    Times,
    numeric_series,
    series,
    times_of,
)


def _left_out(constant: Value) -> bool:
    """FALSE leaves a component out of the model, whereas 0 keeps it at its starting value."""
    return type_of(constant) == "logical" and as_float(constant) == 0


def _start(x: Vector, beta: Value, gamma: Value, multiplicative: bool, periods: float) -> State:
    values = as_floats(x)
    if _left_out(gamma):
        return smoothing.plain_start(values, not _left_out(beta))
    if as_float(gamma) != 0:
        if multiplicative and (values == 0).any():
            raise RError("data must be non-zero for multiplicative Holt-Winters")
        if not periods >= 2:
            raise RError("need at least 2 periods to compute seasonal start values")
    frequency = times_of(x).frequency
    seen = np.flatnonzero(~np.isnan(values[: check_length(periods * frequency)]))
    if frequency > 1 and (np.diff(seen) > 1).any():
        raise RError("time series contains internal NAs")
    state = smoothing.seasonal_start(values, frequency, periods, multiplicative)
    return replace(state, trend=None) if _left_out(beta) else state


def _with_given(
    state: State, level: float | None, trend: float | None, season: Floats | None
) -> State:
    if level is not None:
        state = replace(state, level=level)
    if trend is not None and state.trend is not None:
        state = replace(state, trend=trend)
    if season is not None and state.season is not None:
        if len(season) < len(state.season):
            raise RError("'s.start' must have a value for each season")
        state = replace(state, season=season[: len(state.season)])
    return state


def _guess(given: Value, constants: Constants) -> Constants:
    """Starting values are found by name, unless all three constants are estimated."""
    free = [name for name, value in constants._asdict().items() if math.isnan(value)]
    names = Constants._fields if len(free) == 3 else names_of(given) or ()
    known = dict(zip(names, as_floats(given).tolist()))
    if len(free) > 1 and not set(free) <= set(known):
        raise RError("non-finite value supplied by optim")
    return Constants(*(known.get(name, 0.0) for name in Constants._fields))


@builtin(
    "HoltWinters(x, alpha = NULL, beta = NULL, gamma = NULL, "
    "seasonal = c('additive', 'multiplicative'), start.periods = 2, l.start = NULL, "
    "b.start = NULL, s.start = NULL, optim.start = c(alpha = 0.3, beta = 0.1, gamma = 0.1), "
    "optim.control = list())"
)
def holt_winters(
    ctx: Context,
    x: Value,
    alpha: Value,
    beta: Value,
    gamma: Value,
    seasonal: Literal["additive", "multiplicative"],
    start_periods: float,
    level: float | None,
    trend: float | None,
    season: Floats | None,
    optim_start: Value,
    optim_control: Value,
) -> Value:
    """Smooth the level, trend and seasonal of a series exponentially.

    Constants that are not given minimise the squared one-step errors. `gamma = FALSE` leaves out
    the seasonal, and `beta = FALSE` the trend.

    > round(HoltWinters(Nile, beta = FALSE, gamma = FALSE)$alpha, 3)
    [1] 0.247
    """
    vector, given = numeric_series(x), {"alpha": alpha, "beta": beta, "gamma": gamma}
    constants = Constants(*map(as_float, given.values()))
    if constants.alpha == 0:
        raise RError("cannot fit models without level ('alpha' must not be 0 or FALSE)")
    if any(value is not None and not 0 <= as_float(value) <= 1 for value in given.values()):
        raise RError("'alpha', 'beta' and 'gamma' must be within the unit interval")
    state = _start(vector, beta, gamma, seasonal == "multiplicative", start_periods)
    fit = smoothing.holt_winters(
        as_floats(vector),
        _with_given(state, level, trend, season),
        constants,
        _guess(optim_start, constants),
        bounded_search(optim_control),
    )
    free = [name for name, value in given.items() if value is None]
    for name in free:
        given[name] = double([getattr(fit.constants, name)], names=name if len(free) > 1 else None)
    parts = {
        "fitted": _fitted(fit, times_of(vector).tidied().shifted(state.skipped)),
        "x": vector,
        **{name: unbox(box(value)) for name, value in given.items()},
        "coefficients": _coefficients(fit.final),
        "seasonal": seasonal,
        "SSE": fit.sse,
        "call": ctx.matched_call(),
    }
    return r_list(parts, cls="HoltWinters")


def _fitted(fit: HoltWintersFit, times: Times) -> Vector:
    if len(fit.predictions) == 0:
        raise RError("'ts' object must have one or more observations")
    columns = {"xhat": fit.predictions, "level": fit.level}
    if fit.final.trend is not None:
        columns["trend"] = fit.trend
    if fit.final.season is not None:
        columns["season"] = fit.season
    span = Times.starting(times.tidied().start, len(fit.level), times.frequency)
    return series(np.column_stack(list(columns.values())), span, columns)


def _coefficients(state: State) -> Vector:
    named = {"a": state.level} | ({} if state.trend is None else {"b": state.trend})
    if state.season is not None:
        named |= {f"s{i + 1}": effect for i, effect in enumerate(state.season)}
    return double(list(named.values()), names=list(named))


def _final_state(fit: Value) -> State:
    values = as_floats(field(fit, "coefficients"))
    has_trend, has_season = (not _left_out(field(fit, name)) for name in ("beta", "gamma"))
    return State(
        values[0],
        values[1] if has_trend else None,
        values[1 + has_trend :] if has_season else None,
        as_string(field(fit, "seasonal")) == "multiplicative",
    )


@builtin("print.HoltWinters(x, ...)", visible=False)
def print_holt_winters(x: Value) -> Value:
    """Show the smoothing constants and the final level, trend and seasonal effects."""
    state = _final_state(x)
    trend, season = "without" if state.trend is None else "with", as_string(field(x, "seasonal"))
    if state.season is None:
        season = "without"
    elif state.trend is None:
        season = f"with {season}"
    write(f"Holt-Winters exponential smoothing {trend} trend and {season} seasonal component.\n")
    write(f"\nCall:\n{''.join(deparse_lines(field(x, 'call')))}\n\nSmoothing parameters:\n")
    for name in Constants._fields:
        call("cat", f" {name:5}: ", field(x, name), "\n", sep="")
    write("\nCoefficients:\n")
    coefficients = field(x, "coefficients")
    call("print", matrix(as_matrix(coefficients), names_of(coefficients)))
    return x


@builtin("residuals.HoltWinters(object, ...)")
def residuals(fit: Value) -> Vector:
    """The one-step errors."""
    observed = Promise.of(field(fit, "x"), make_call("$", Symbol("object"), Symbol("x")))
    return box(call("-", observed, call("[", field(fit, "fitted"), MISSING, 1)))


@builtin(
    "predict.HoltWinters(object, n.ahead = 1L, prediction.interval = FALSE, level = 0.95, ...)"
)
def predict(fit: Value, steps: int, interval: bool, level: float) -> Vector:
    """Forecasts, with limits that assume normal errors if `prediction.interval` is TRUE."""
    if steps < 1:
        raise RError("invalid 'times' argument")
    state, times = _final_state(fit), times_of(field(fit, "fitted"))
    path = state.forecast(check_length(steps))
    columns = {"fit": path}
    if interval:
        constants = Constants(*(as_float(field(fit, name)) for name in Constants._fields))
        scales = as_floats(field(fit, "coefficients"))[1:] if state.multiplicative else None
        factors = smoothing.variance_factors(constants, times.frequency, steps, scales)
        variance = as_float(call("var", residuals(fit).data))
        margin = normal_quantile((1 + level) / 2) * np.sqrt(variance * factors)
        columns |= {"upr": path + margin, "lwr": path - margin}
    return series(np.column_stack(list(columns.values())), times.following(steps).tidied(), columns)


@builtin(
    "plot.HoltWinters(x, predicted.values = NA, intervals = TRUE, separator = TRUE, col = 1, "
    "col.predicted = 2, col.intervals = 4, col.separator = 1, lty = 1, lty.predicted = 1, "
    "lty.intervals = 1, lty.separator = 3, ylab = 'Observed / Fitted', "
    "main = 'Holt-Winters filtering', ylim = NULL, ...)",
    visible=False,
    ignores="col col.predicted col.intervals col.separator "
    "lty lty.predicted lty.intervals lty.separator",
)
def plot(
    ctx: Context,
    x: Value,
    predicted: Value,
    intervals: bool,
    separator: bool,
    ylab: Value,
    main: Value,
    ylim: Value,
    dots: Dots,
) -> None:
    """Draw the series and its one-step predictions, continued by `predicted.values` if given."""

    def pen(suffix: str) -> Dots:
        return Dots.of({name: ctx.default(name + suffix) for name in ("col", "lty")})

    observed, fitted = field(x, "x"), field(x, "fitted")
    has_forecasts = length(predicted) > 1 or not math.isnan(as_float(predicted))
    forecasts = as_matrix(predicted) if has_forecasts else np.empty((0, 1))
    path = np.concatenate((as_matrix(fitted)[:, 0], forecasts[:, 0]))
    if ylim is None:
        ylim = call("range", path, as_floats(observed), forecasts, na_rm=True)
    start, _, frequency = times_of(fitted)
    line = series(path, Times.starting(start, len(path), frequency))
    call("plot", line, pen(".predicted"), dots, ylim=ylim, ylab=ylab, main=main)
    for limit in forecasts.T[1:3] if intervals else ():
        call("lines", series(limit, times_of(predicted)), pen(".intervals"))
    call("lines", observed, pen(""))
    if separator and has_forecasts:
        call("abline", pen(".separator"), v=times_of(observed).end)
