"""Sample autocorrelations, partial autocorrelations and cross-correlations."""

import math
from typing import Literal

import numpy as np

from rlike.numerics import autocorrelation
from rlike.runtime import Context, Dots, Floats, LazyDots, builtin, call, generic, session, write
from rlike.syntax import deparse_lines
from rlike.values import (
    MISSING,
    Function,
    Missing,
    RError,
    Value,
    Vector,
    as_matrix,
    as_string,
    as_strings,
    assign_field,
    box,
    character,
    dim_of,
    double,
    field,
    is_matrix,
    match,
    r_list,
    shaped,
    subset,
)
from rlike_builtins.stats.ts_binding import bind_series
from rlike_builtins.stats.ts_values import (
    column_names,
    nan_as_na,
    numeric_series,
    times_of,
    to_series,
)

_TITLES = {
    "correlation": "Autocorrelations",
    "covariance": "Autocovariances",
    "partial": "Partial autocorrelations",
}


def plotted(result: Value, wanted: bool, method: str, dots: Dots) -> Value:
    """The result of a function that by default draws it in place of printing it."""
    if wanted:
        call(method, result, dots)
    session().visible = not wanted
    return result


def _correlogram(
    values: Floats, kind: str, x: Vector, lags: Floats, label: str, names: Value
) -> Vector:
    parts = {
        "acf": values,
        "type": kind,
        "n.used": times_of(x).size,
        "lag": lags,
        "series": label,
        "snames": names,
    }
    return r_list(parts, cls="acf")


def _lags(first: int, last: int, count: int, frequency: float) -> Floats:
    """Lags in units of time, negative below the diagonal."""
    signs = np.where(np.tri(count, k=-1, dtype=bool), -1.0, 1.0)
    return np.multiply.outer(np.arange(first, last + 1), signs / frequency) + 0.0


def _lag_limit(lag_max: float | None, data: Floats, least: int) -> int:
    limit = autocorrelation.default_lag_max(*data.shape) if lag_max is None else lag_max
    if math.isnan(limit) or not min(limit, len(data) - 1) >= least:
        raise RError(f"'lag.max' must be at least {least}")
    return int(min(limit, len(data) - 1))


def _moments(x: Vector, lag_max: float | None, kind: str, demean: bool) -> tuple[Floats, Floats]:
    data = as_matrix(x)
    last = _lag_limit(lag_max, data, 0)
    estimate = (
        autocorrelation.cross_correlations
        if kind == "correlation"
        else autocorrelation.cross_covariances
    )
    values = estimate(data, last, demean)
    if np.isnan(data).any():
        values = nan_as_na(values)
    return values, _lags(0, last, data.shape[1], times_of(x).frequency)


def _series_names(x: Vector) -> Value:
    names = column_names(x)
    return character(names) if names else None


@builtin(
    "acf(x, lag.max = NULL, type = c('correlation', 'covariance', 'partial'), plot = TRUE, "
    "na.action = na.fail, demean = TRUE, ...)",
    visible=None,
)
def acf(
    ctx: Context,
    x: Value,
    lag_max: float | None,
    kind: Literal["correlation", "covariance", "partial"],
    plot: bool,
    na_action: Function,
    demean: bool,
    dots: LazyDots,
) -> Value:
    """Sample autocorrelations (or autocovariances) of a series, or of several with each other.

    Lags are shown in units of time, so lag 1 of a monthly series is twelve months; `lag.max`
    counts observations. `na.action = na.pass` uses the complete pairs of a series with gaps.

    > round(acf(lh, lag.max = 2, plot = FALSE)$acf[, 1, 1], 3)
    [1] 1.000 0.576 0.182
    """
    if kind == "partial":
        return pacf_default(ctx, x, lag_max, plot, na_action, dots)
    vector = numeric_series(x, na_action)
    values, lags = _moments(vector, lag_max, kind, demean)
    result = _correlogram(values, kind, vector, lags, ctx.label("x"), _series_names(vector))
    return plotted(result, plot, "plot.acf", dots)


@generic("pacf(x, lag.max, plot, na.action, ...)")
def pacf() -> None:
    """Sample partial autocorrelations: the last coefficient of the autoregression of each order.

    > round(pacf(lh, lag.max = 2, plot = FALSE)$acf[, 1, 1], 3)
    [1]  0.576 -0.223
    """


@builtin(
    "pacf.default(x, lag.max = NULL, plot = TRUE, na.action = na.fail, ...)",
    visible=None,
    aliases="pacf.mts",
)
def pacf_default(
    ctx: Context, x: Value, lag_max: float | None, plot: bool, na_action: Function, dots: LazyDots
) -> Value:
    """For several series, the last coefficient matrix of each vector autoregression."""
    vector = numeric_series(x, na_action)
    data = as_matrix(vector)
    last, count = _lag_limit(lag_max, data, 1), data.shape[1]
    if count == 1:
        partial = autocorrelation.partial_autocorrelations(data[:, 0], last)
        values, names = partial.reshape(-1, 1, 1), None
    elif np.isnan(data).any():
        raise RError("NAs in 'x'")
    else:
        fit = call("ar.yw", vector, order_max=last)
        values, names = shaped(box(field(fit, "partialacf"))), _series_names(vector)
    lags = np.arange(1, last + 1).reshape(-1, 1, 1) * _lags(1, 1, count, 1.0)
    lags /= times_of(vector).frequency
    result = _correlogram(values, "partial", vector, lags, ctx.label("x"), names)
    return plotted(result, plot, "plot.acf", dots)


@builtin(
    "ccf(x, y, lag.max = NULL, type = c('correlation', 'covariance'), plot = TRUE, "
    "na.action = na.fail, ...)",
    visible=None,
)
def ccf(
    ctx: Context,
    x: Value,
    y: Value,
    lag_max: float | None,
    kind: Literal["correlation", "covariance"],
    plot: bool,
    na_action: Function,
    dots: LazyDots,
) -> Value:
    """Sample cross-correlations. The value at lag k is that of x[t + k] with y[t].

    > round(ccf(mdeaths, fdeaths, lag.max = 1, plot = FALSE)$acf[, 1, 1], 3)
    [1] 0.744 0.976 0.736
    """
    if is_matrix(x) or is_matrix(y):
        raise RError("univariate time series only")
    names = [deparse_lines(ctx.expr(name))[0] for name in "xy"]
    both = bind_series([to_series(x), to_series(y)], names, union=False, frame=False)
    if both is None:
        raise RError("attempt to set 'colnames' on an object with less than two dimensions")
    vector = numeric_series(both, na_action)
    values, lags = (
        np.concatenate((table[:0:-1, 1, 0], table[:, 0, 1])).reshape(-1, 1, 1)
        for table in _moments(vector, lag_max, kind, True)
    )
    result = _correlogram(values, kind, vector, lags, "X", " & ".join(names))
    return plotted(result, plot, "plot", dots)


@builtin("print.acf(x, digits = 3L, ...)", visible=False)
def print_acf(x: Value, digits: int, dots: Dots) -> Value:
    """Show the correlations by lag."""
    kind = as_string(field(x, "type"))
    write(f"\n{_TITLES[kind]} of series ‘{as_string(field(x, 'series'))}’, by lag\n\n")
    values, lags = field(x, "acf"), field(x, "lag")
    if kind != "covariance":
        values = call("round", values, digits)
    labels = as_strings(call("format", lags, digits=3))
    rows, count = (dim_of(lags) or (len(labels), 1))[:2]
    if count == 1:
        call("print", double(box(values).data, names=labels), dots, digits=digits)
        return x
    cells = [f"{a} ({b})" for a, b in zip(as_strings(call("format", values, dots)), labels)]
    names = field(x, "snames")
    table = character(cells, dim=dim_of(values), dimnames=r_list([[""] * rows, names, names]))
    call("print", table, dots, quote=False)
    return x


@builtin("`[.acf`(x, i, j)")
def acf_at(x: Value, lags: Value | Missing, columns: Value | Missing) -> Value:
    """The correlogram at some lags, given in units of time, and for some of the series."""
    rows: Value = MISSING
    if lags is not MISSING:
        found = match(lags, subset(field(x, "lag"), [MISSING, 1, 1]))
        rows = double(nan_as_na(np.where(found < 0, np.nan, found + 1.0)))
    for name in ("acf", "lag"):
        x = assign_field(x, name, subset(field(x, name), [rows, columns, columns], drop=False))
    return x
