"""Correlograms with lags counted in observations and ticks at the seasons."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Literal

import numpy as np

from rlike.runtime import Context, Dots, Floats, builtin, call, session
from rlike.values import Value, as_floats, as_string, attr, box, field, from_array, shaped
from rlike_builtins.forecast.prediction import with_fields
from rlike_builtins.forecast.wording import series_name
from rlike_builtins.stats.ts_values import column_count, row_count, times_of

Kind = Literal["correlation", "covariance", "partial"]


def lag_ticks(
    periods: Sequence[float], lags: int, two_sided: bool = False
) -> tuple[Floats, Floats]:
    """Labelled ticks, at the seasons where a few of them fit, and small ticks for a short axis."""
    period = (
        periods[0] if len(periods) == 1 else min((p for p in periods if lags // p <= 16), default=1)
    )
    every = np.arange(-lags if two_sided else 1, lags + 1, dtype=float)
    reach, years = lags * (2 if two_sided else 1), int(lags // period)
    rounded, none = as_floats(call("pretty", every)), np.empty(0)
    if period == 1:
        return (every, none) if reach <= 16 else (rounded, every if reach <= 30 else none)
    if period < 1 or years < (1 if two_sided else 2):
        return rounded, none
    if reach > 40:
        few = years < (8 if two_sided else 12)
        return period * np.arange(-years, years + 1, dtype=float) if few else rounded, none
    step = period / 2 if reach <= 30 and period % 2 == 0 and years <= 3 else period
    return np.arange(-years * period if two_sided else step, years * period + step / 2, step), every


def seasonal_periods(x: Value) -> list[float]:
    return as_floats(attr(x, "msts")).tolist() or [times_of(x).frequency]


def _draw_lag_axis(x: Value, lags: int, two_sided: bool = False) -> None:
    labelled, small = lag_ticks(seasonal_periods(x), lags, two_sided)
    call("axis", 1, at=labelled)
    if small.size:
        call("axis", 1, at=small, tcl=-0.2, labels=False)


def _counted_lags(estimate: Value, first: int) -> Value:
    shape = shaped(box(field(estimate, "lag"))).shape
    counts = np.arange(first, first + shape[0], dtype=float)[:, None, None]
    return with_fields(estimate, lag=from_array(np.broadcast_to(counts, shape)))


def correlogram(
    x: Value, name: list[str], lag_max: float | None, kind: str, na_action: Value, demean: bool
) -> Value:
    """An `acf` object that remembers the seasons of its series."""
    if lag_max is None:
        by_length = math.floor(
            10 * (math.log10(max(row_count(x), 1)) - math.log10(column_count(x)))
        )
        lag_max = int(max(by_length, 2 * times_of(x).frequency))
    estimate = call("stats::acf", x, lag_max, kind, plot=False, na_action=na_action, demean=demean)
    estimate = _counted_lags(estimate, first=int(kind == "partial"))
    return with_fields(estimate, tsp=attr(x, "tsp"), periods=attr(x, "msts"), series=name)


def without_lag_zero(estimate: Value) -> Value:
    """The spike of height one says nothing, and would set the scale."""
    values, lags = (shaped(box(field(estimate, name))).copy() for name in ("acf", "lag"))
    np.fill_diagonal(values[0], 0)
    np.fill_diagonal(lags[0], lags[min(1, len(lags) - 1), 0, 0])
    return with_fields(estimate, acf=from_array(values), lag=from_array(lags))


def limits_with_bands(size: int, *estimates: Value) -> Floats:
    values = np.concatenate(
        [np.array([-3, 3]) / math.sqrt(size), *(as_floats(field(e, "acf")) for e in estimates)]
    )
    return np.array([np.nanmin(values), np.nanmax(values)])


def _shown(estimate: Value, x: Value, plot: bool, dots: Dots) -> Value:
    if plot:
        is_correlation = as_string(field(estimate, "type")) == "correlation"
        drawn = without_lag_zero(estimate) if is_correlation else estimate
        if column_count(x) > 1:
            call("plot", drawn, dots)
        else:
            call(
                "plot",
                drawn,
                dots.with_defaults({"ylim": limits_with_bands(row_count(x), drawn), "xaxt": "n"}),
            )
            _draw_lag_axis(x, as_floats(field(estimate, "lag")).size)
    session().visible = not plot
    return estimate


@builtin(
    'Acf(x, lag.max = NULL, type = c("correlation", "covariance", "partial"), plot = TRUE,'
    " na.action = na.contiguous, demean = TRUE, ...)",
    visible=None,
)
def autocorrelations(
    ctx: Context,
    x: Value,
    lag_max: float | None,
    kind: Kind,
    plot: bool,
    na_action: Value,
    demean: bool,
    dots: Dots,
) -> Value:
    """Like `acf`, with lags in observations and without the spike at lag 0.

    > c(Acf(UKgas, lag.max = 2, plot = FALSE)$lag)
    [1] 0 1 2
    """
    return _shown(
        correlogram(x, series_name(ctx, "x"), lag_max, kind, na_action, demean), x, plot, dots
    )


@builtin(
    "Pacf(x, lag.max = NULL, plot = TRUE, na.action = na.contiguous, demean = TRUE, ...)",
    visible=None,
)
def partial_autocorrelations(
    ctx: Context,
    x: Value,
    lag_max: float | None,
    plot: bool,
    na_action: Value,
    demean: bool,
    dots: Dots,
) -> Value:
    """Like `pacf`, with lags in observations."""
    return autocorrelations(ctx, x, lag_max, "partial", plot, na_action, demean, dots)


def cross_correlogram(
    x: Value, y: Value, lag_max: float | None, kind: str, na_action: Value
) -> Value:
    if lag_max is None:
        lag_max = int(
            max(math.floor(10 * math.log10(max(row_count(x), 1))), 2 * times_of(x).frequency)
        )
    estimate = call("stats::ccf", x, y, lag_max, kind, plot=False, na_action=na_action)
    return _counted_lags(estimate, first=-(as_floats(field(estimate, "lag")).size // 2))


@builtin(
    'Ccf(x, y, lag.max = NULL, type = c("correlation", "covariance"), plot = TRUE,'
    " na.action = na.contiguous, ...)",
    visible=None,
)
def cross_correlations(
    ctx: Context,
    x: Value,
    y: Value,
    lag_max: float | None,
    kind: Literal["correlation", "covariance"],
    plot: bool,
    na_action: Value,
    dots: Dots,
) -> Value:
    """Like `ccf`, with lags in observations."""
    estimate = cross_correlogram(x, y, lag_max, kind, na_action)
    if plot:
        estimate = with_fields(estimate, snames=f"{ctx.label('x')} & {ctx.label('y')}")
        call("plot", estimate, dots.with_defaults({"ylab": "CCF", "xaxt": "n"}))
        _draw_lag_axis(x, as_floats(field(estimate, "lag")).size // 2, two_sided=True)
    session().visible = not plot
    return estimate
