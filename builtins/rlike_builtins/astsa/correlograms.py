"""astsa's correlograms, which leave out lag 0 and return plain numbers."""

import math
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from rlike.runtime import Context, Dots, Floats, builtin, call, session, write
from rlike.values import (
    MISSING,
    Promise,
    RError,
    Symbol,
    Value,
    as_floats,
    as_int,
    as_strings,
    box,
    double,
    field,
    is_matrix,
    matrix,
    shaped,
)
from rlike_builtins.astsa.style import own_page, per_unit
from rlike_builtins.stats.ts_values import column_count, row_count, times_of, to_series


@dataclass(frozen=True)
class _LagRule:
    """A series shorter than `short` gets `factor` log10(n) lags, a longer one some `seasons`."""

    short: int = 60
    factor: int = 6
    seasons: int = 4

    def largest(self, given: float | None, size: int, frequency: float) -> int:
        if size < 3:
            raise RError("More than 2 observations are needed")
        modest = self.factor * math.log10(size) if size < self.short else 10 + math.sqrt(size)
        if given is None:
            given = (
                modest if size < self.short else max(math.ceil(modest), self.seasons * frequency)
            )
        if not given >= 1:
            raise RError("'max.lag' must be at least 1")
        return int(modest if given >= size else given)


def _correlations(series: Value, lags: int, partial: bool, na_action: Value, dots: Dots) -> Floats:
    function = "stats::pacf" if partial else "stats::acf"
    estimate = call(function, series, dots, lag_max=lags, plot=False, na_action=na_action)
    return as_floats(field(estimate, "acf"))[not partial :]


def _bounds(size: int) -> list[float]:
    """Two standard errors either side of the mean of a white-noise autocorrelation."""
    return [-1 / size - 2 / math.sqrt(size), -1 / size + 2 / math.sqrt(size)]


def _limits(values: Floats, size: int, headroom: float) -> list[float]:
    low, high = _extent(values)
    return [min(low, _bounds(size)[0]) - 0.01, min(high + headroom, 1.0)]


def _extent(values: Floats) -> tuple[float, float]:
    finite = values[np.isfinite(values)]
    if not finite.size:
        raise RError("need finite 'ylim' values")
    return float(finite.min()), float(finite.max())


def _draw(lags: Floats, values: Floats, bounds: list[float], dots: Dots, **labels: Value) -> None:
    call("astsa::tsplot", lags, values, dots, type="h", **labels)
    call("abline", h=[0.0, *bounds], lty=[1, 2, 2], col=[8, 4, 4])


def _draw_from_one(
    series: Value, values: Floats, dots: Dots, xlab: Value = None, **labels: Any
) -> None:
    frequency = times_of(series).frequency
    lags = np.arange(1, values.size + 1) / frequency
    xlab = per_unit("LAG", "÷", frequency) if xlab is None else xlab
    _draw(lags, values, _bounds(row_count(series)), dots, xlab=xlab, **labels)


def _title(ctx: Context, main: Value) -> Value:
    return f"Series:  {ctx.label('series')}" if main is None else main


@builtin(
    "acf1(series, max.lag = NULL, plot = TRUE, main = NULL, ylim = NULL, pacf = FALSE,"
    " ylab = NULL, xlab = NULL, na.action = na.pass, ...)"
)
def acf1(
    ctx: Context,
    series: Value,
    max_lag: float | None,
    plot: bool,
    main: Value,
    ylim: Value,
    pacf: bool,
    ylab: Value,
    xlab: Value,
    na_action: Value,
    dots: Dots,
) -> Value:
    """The sample ACF, or PACF, from lag 1. When it is plotted, the values come rounded.

    > acf1(lh, 3)
    [1]  0.58  0.18 -0.14
    """
    size = row_count(series)
    lags = _LagRule().largest(max_lag, size, times_of(series).frequency)
    values = _correlations(series, lags, pacf, na_action, dots)
    if not plot:
        return double(values)
    labels = {
        "main": _title(ctx, main),
        "ylab": ("PACF" if pacf else "ACF") if ylab is None else ylab,
    }
    _draw_from_one(series, values, dots, xlab, ylim=ylim or _limits(values, size, 0.2), **labels)
    return call("round", values, 2)


@builtin(
    "acf2(series, max.lag = NULL, plot = TRUE, main = NULL, ylim = NULL, na.action = na.pass, ...)"
)
def acf2(
    ctx: Context,
    series: Value,
    max_lag: float | None,
    plot: bool,
    main: Value,
    ylim: Value,
    na_action: Value,
    dots: Dots,
) -> Value:
    """The sample ACF and PACF on one scale: rounded rows when plotted, otherwise full columns.

    > acf2(lh, 2)
         [,1]  [,2]
    ACF  0.58  0.18
    PACF 0.58 -0.22
    """
    size = row_count(series)
    if column_count(series) > 1:
        raise RError("univariate time series only")
    lags = _LagRule().largest(max_lag, size, times_of(series).frequency)
    both = np.array([_correlations(series, lags, p, na_action, dots) for p in (False, True)])
    if not plot:
        return matrix(both.T, None, ["ACF", "PACF"])
    limits = ylim or _limits(both, size, 0.1)
    with own_page(mfrow=[2, 1], cex_main=1):
        _draw_from_one(series, both[0], dots, ylim=limits, ylab="ACF", main=_title(ctx, main))
        _draw_from_one(series, both[1], dots, ylim=limits, ylab="PACF")
    return call("round", matrix(both, ["ACF", "PACF"]), 2)


@builtin(
    "ccf2(x, y, max.lag = NULL, main = NULL, ylab = 'CCF', plot = TRUE, na.action = na.pass,"
    " type = c('correlation', 'covariance'), ...)",
    visible=None,
)
def ccf2(
    ctx: Context,
    x: Value,
    y: Value,
    max_lag: float | None,
    main: Value,
    ylab: Value,
    plot: bool,
    na_action: Value,
    kind: Literal["correlation", "covariance"],
    dots: Dots,
) -> Value:
    """The sample cross-correlations of x[t + lag] and y[t], as a table of lags and values.

    > round(ccf2(mdeaths, fdeaths, 1, plot = FALSE), 2)
         LAG  CCF
    [1,]  -1 0.74
    [2,]   0 0.98
    [3,]   1 0.74
    """
    if is_matrix(x) or is_matrix(y):
        raise RError("univariate time series only")
    shared = call("ts.intersect", call("as.ts", x), call("as.ts", y))
    size, frequency = row_count(shared), times_of(shared).frequency
    most = _LagRule(50, 5, 3).largest(max_lag, size, frequency)
    estimate = call("stats::ccf", x, y, lag_max=most, type=kind, plot=False, na_action=na_action)
    values = as_floats(field(estimate, "acf"))
    lags = np.arange(values.size) - values.size // 2
    if plot:
        bound = 2 / math.sqrt(size) if kind == "correlation" else math.nan
        title = f"{ctx.label('x')} & {ctx.label('y')}" if main is None else main
        labels = {"main": title, "ylab": ylab, "xlab": per_unit("LAG", "÷", frequency)}
        _draw(lags / frequency, values, [-bound, bound], dots, **labels)
        call("abline", v=0, lty=2, col="#9E9E9E99")
        values = as_floats(call("round", values, 3))
    session().visible = not plot
    return matrix(np.column_stack([lags, values]), None, ["LAG", "CCF"])


@builtin(
    "acfm(series, max.lag = NULL, na.action = na.pass, ylim = NULL, acf.highlight = TRUE,"
    " plot = TRUE, ...)",
    visible=None,
)
def acfm(
    series: Value,
    max_lag: float | None,
    na_action: Value,
    ylim: Value,
    highlight: bool,
    plot: bool,
    dots: Dots,
) -> Value:
    """A grid of the auto- and cross-correlations of several series.

    > acfm(cbind(mdeaths, fdeaths))
    """
    if column_count(series) < 2:
        raise RError("Multivariate time series only")
    size, frequency = row_count(series), times_of(series).frequency
    most = _LagRule().largest(max_lag, size, frequency)
    labelled = Promise.of(series, Symbol("series"))
    estimate = call("stats::acf", labelled, lag_max=most, plot=False, na_action=na_action)
    if plot:
        _draw_grid(estimate, size, per_unit("LAG", "÷", frequency), ylim, highlight, dots)
    session().visible = not plot
    return estimate


def _draw_grid(estimate: Value, size: int, xlab: str, ylim: Value, boxed: bool, dots: Dots) -> None:
    lags, values = (shaped(box(field(estimate, name))).copy() for name in ("lag", "acf"))
    names = as_strings(field(estimate, "snames"))
    count = len(names)
    np.fill_diagonal(values[0], np.nan)
    limits = ylim or double(np.clip(np.add(_extent(values), [-0.01, 0.05]), -1, 1))
    heading = {"font": 2, "cex": 0.65 * (count + 1) / count}
    with own_page(mfrow=[count, count], oma=[0, 2, 2, 0], bty="L"):
        for row, column in np.ndindex(count, count):
            bounds = [bound + (row != column) / size for bound in _bounds(size)]
            pair = lags[:, row, column], values[:, row, column]
            _draw(*pair, bounds, dots, xlab=xlab, ylab="", ylim=limits)
            if column == 0:
                call("mtext", names[row], side=2, line=2, **heading)
            if row == 0:
                call("mtext", names[column], side=3, line=0.75, **heading)
            if row == column and boxed:
                call("box", col=8, bty="o")
        for text, side in (("Leads", 3), ("Lags", 2)):
            call("mtext", text, side=side, line=0.65, outer=True, cex=0.9)


@builtin(
    "pre.white(series1, series2, diff = FALSE, max.lag = NULL, main = NULL, order.max = NULL,"
    " plot = TRUE, ...)",
    visible=False,
)
def prewhiten(
    ctx: Context,
    first: Value,
    second: Value,
    differences: int,
    lags: int | None,
    main: Value,
    most: int | None,
    plot: bool,
    dots: Dots,
) -> Value:
    """Filter both series by the autoregression that whitens the first, and plot their CCF."""
    if max(column_count(first), column_count(second)) > 1:
        raise RError("univariate series only")
    if differences > 0:
        first, second = (call("diff", x, differences=differences) for x in (first, second))
    n = row_count(first)
    fit = call("ar", first, order_max=min(30, math.ceil(0.15 * n)) if most is None else most)
    names = [f"{ctx.label('series1')}.w", f"{ctx.label('series2')}.f"]
    filtered = call("stats::filter", second, np.r_[1, -as_floats(field(fit, "ar"))], sides=1)
    pair = call("ts.intersect", Dots([to_series(field(fit, "resid")), filtered], names))
    if plot:
        lags = min(50, n // 5) if lags is None else lags
        columns = (call("[", pair, MISSING, index) for index in (1, 2))
        call("astsa::ccf2", *columns, dots, max_lag=lags, main=main or "  &  ".join(names))
    write(f"{ctx.label('series1')} prewhitened using an AR p = {as_int(field(fit, 'order'))} \n")
    if differences > 0:
        write(f"after differencing d = {differences} \n")
    return pair
