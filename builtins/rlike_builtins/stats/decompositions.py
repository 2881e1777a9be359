"""Seasonal decompositions: by moving averages, and by loess."""

from typing import Literal

import numpy as np

from rlike.numerics import classical_decomposition
from rlike.numerics import stl as loess_decomposition
from rlike.runtime import Context, Dots, Floats, builtin, call, invalid, write
from rlike.syntax import deparse_lines
from rlike.values import (
    Function,
    Promise,
    RError,
    Symbol,
    Value,
    as_float,
    as_floats,
    as_matrix,
    as_string,
    as_strings,
    binary,
    double,
    field,
    fields,
    integer,
    is_matrix,
    length,
    make_call,
    matrix,
    objects,
    r_list,
    type_of,
)
from rlike_builtins.stats.plot_tools import parameters
from rlike_builtins.stats.ts_binding import bind_series
from rlike_builtins.stats.ts_values import (
    Times,
    column_names,
    numeric_series,
    series,
    times_of,
)

_SMOOTHERS = ["s", "t", "l"]


@builtin("decompose(x, type = c('additive', 'multiplicative'), filter = NULL)")
def decompose(
    x: Value, kind: Literal["additive", "multiplicative"], weights: Floats | None
) -> Value:
    """Split a seasonal series into a moving-average trend, a fixed seasonal and the rest.

    `figure` holds the seasonal effects, starting from the season of the first observation.

    > round(decompose(UKgas, "multiplicative")$figure, 3)
    [1] 1.454 0.956 0.558 1.032
    """
    period = as_float(call("frequency", x))
    if not period > 1 or length(call("na.omit", x)) < 2 * period:
        raise RError("time series has no or less than 2 periods")
    vector, sign = numeric_series(x), "-" if kind == "additive" else "/"
    if weights is None:
        weights = classical_decomposition.centred_mean_weights(period)
    trend = call("filter", vector, weights)
    detrended = as_floats(binary(sign, vector, trend))
    figure = classical_decomposition.seasonal_figure(detrended, period, sign == "/")
    times = Times.starting(times_of(vector).tidied().start, length(vector), period)
    seasonal = series(np.resize(figure, length(vector)), times)
    # Columns are named after the expressions that they come from.
    adjusted = call(sign, Promise.of(vector, Symbol("x")), seasonal)
    random = call(
        sign, Promise.of(adjusted, make_call(sign, Symbol("x"), Symbol("seasonal"))), trend
    )
    parts = {"x": x, "seasonal": seasonal, "trend": trend, "random": random, "figure": figure}
    return r_list({**parts, "type": kind}, cls="decomposed.ts")


@builtin("plot.decomposed.ts(x, ...)", visible=False)
def plot_decomposed(x: Value, dots: Dots) -> None:
    """Draw the series and its three components, one above the other."""
    parts = [field(x, name) for name in ("x", "trend", "seasonal", "random")]
    table = bind_series(parts, ["observed", "trend", "seasonal", "random"], True, False)
    title = f"Decomposition of {as_string(field(x, 'type'))} time series"
    call("plot", table, dots.with_defaults({"main": title}))


def _seasonal_window(given: Value) -> float | None:
    """None stands for "periodic"."""
    if type_of(given) != "character":
        return _whole_number(given, "s.window")
    if not (as_string(given) and "periodic".startswith(as_string(given))):
        raise RError("unknown string value for s.window")
    return None


def _whole_number(given: Value, name: str) -> float:
    if not abs(as_float(given)) < 2**31:
        raise invalid(name)
    return as_float(given)


@builtin(
    "stl(x, s.window, s.degree = 0, t.window = NULL, t.degree = 1, l.window = NULL, "
    "l.degree = t.degree, s.jump = NULL, t.jump = NULL, l.jump = NULL, robust = FALSE, "
    "inner = if (robust) 1 else 2, outer = if (robust) 15 else 0, na.action = na.fail)"
)
def stl(
    ctx: Context,
    x: Value,
    s_window: Promise,
    s_degree: int,
    t_window: int | None,
    t_degree: int,
    l_window: int | None,
    l_degree: int,
    s_jump: int | None,
    t_jump: int | None,
    l_jump: int | None,
    robust: bool,
    inner: int,
    outer: int,
    na_action: Function,
) -> Value:
    """Split a seasonal series into seasonal, trend and remainder, by repeated loess smoothing.

    `s.window` is the number of years over which each season is smoothed (odd, 7 or more), or
    "periodic" for a fixed seasonal. `t.window` does the same for the trend, in observations.
    `robust = TRUE` keeps outliers out of both.

    > round(stl(log(UKgas), "periodic")$time.series[1, ], 3)
     seasonal     trend remainder
        0.433     4.769    -0.126
    """
    vector = numeric_series(x, na_action)
    if is_matrix(vector):
        raise RError("only univariate series are allowed")
    times = times_of(vector)
    if times.frequency < 2 or times.size <= 2 * times.frequency:
        raise RError("series is not periodic or has less than two periods")
    window = _seasonal_window(s_window.force())
    for prefix, degree in zip(_SMOOTHERS, (s_degree, t_degree, l_degree)):
        if degree not in (0, 1):
            raise RError(f"{prefix}.degree must be 0 or 1")
    fit = loess_decomposition.stl(
        as_floats(vector),
        times.frequency,
        window,
        s_degree=s_degree,
        t_window=t_window,
        t_degree=t_degree,
        l_window=l_window,
        l_degree=l_degree,
        s_jump=s_jump,
        t_jump=t_jump,
        l_jump=l_jump,
        inner=inner,
        outer=outer,
        seasons=np.unique(times.cycles().round(10), return_inverse=True)[1],
    )
    table = np.column_stack((fit.seasonal, fit.trend, fit.remainder))
    parts = {
        "time.series": series(table, times.tidied(), ["seasonal", "trend", "remainder"]),
        "weights": fit.weights,
        "call": ctx.matched_call(),
        "win": double([smoother.window for smoother in fit.smoothers], names=_SMOOTHERS),
        "deg": integer([smoother.degree for smoother in fit.smoothers], names=_SMOOTHERS),
        "jump": double([smoother.jump for smoother in fit.smoothers], names=_SMOOTHERS),
        "inner": fit.inner,
        "outer": fit.outer,
    }
    return r_list(parts, cls="stl")


def _write_call(fit: Value) -> None:
    write(" Call:\n " + "\n".join(deparse_lines(field(fit, "call"), 70, exact=False)) + "\n")


@builtin("print.stl(x, ...)", visible=False)
def print_stl(x: Value, dots: Dots) -> Value:
    """Show the call and the three components."""
    _write_call(x)
    write("\nComponents\n")
    call("print", field(x, "time.series"), dots)
    return x


@builtin("summary.stl(object, digits = getOption('digits'), ...)", visible=False)
def summary_stl(fit: Value, digits: int, dots: Dots) -> Value:
    """Show the size of each component, the robustness weights and the settings."""
    components, weights = field(fit, "time.series"), field(fit, "weights")
    if column_names(components) is None:
        raise invalid("object")
    _write_call(fit)
    write("\n Time.series components:\n")
    call("print", call("summary", components, dots, digits=digits))
    write(" IQR:\n")
    table = as_matrix(components)
    spreads = np.array([as_float(call("IQR", part)) for part in (*table.T, table.sum(axis=1))])
    cells = as_strings(call("format", spreads, digits=max(2, digits - 3)))
    cells += as_strings(call("format", call("round", 100 * spreads / spreads[-1], 1)))
    names = [*(f"STL.{name}" for name in column_names(components) or ()), "data"]
    call("print", matrix(objects(cells).reshape(2, -1), ["", "   %"], names), quote=False)
    write("\n Weights:")
    if (as_floats(weights) == 1).all():
        write(" all == 1\n")
    else:
        write("\n")
        call("print", call("summary", weights, dots, digits=digits))
    write("\n Other components: ")
    call("str", dict(list(fields(fit).items())[3:]), give_attr=False)
    return fit


@builtin(
    "plot.stl(x, labels = NULL, set.pars = list(mar = c(0, 6, 0, 6), oma = c(6, 0, 4, 0), "
    "tck = -0.01, mfrow = c(4, 1)), main = NULL, range.bars = TRUE, ..., col.range = 'light gray')",
    visible=False,
)
def plot_stl(
    x: Value, labels: Value, settings: Value, main: Value, bars: bool, dots: Dots, colour: Value
) -> None:
    """Draw the series and its components. The grey bars all span the same range of values."""
    components = field(x, "time.series")
    table = as_matrix(components)
    parts = [table.sum(axis=1), *table.T]
    names = as_strings(labels) or ["data", *(column_names(components) or ())]
    bar_length = min(np.ptp(part) for part in parts)
    with parameters(settings or r_list()):
        for place, (part, name) in enumerate(zip(parts, names)):
            is_last, on_right = place == len(parts) - 1, place % 2 == 1
            values, style = series(part, times_of(components)), "h" if is_last else "l"
            call("plot", values, dots, type=style, xlab="", ylab="", axes=False)
            if bars:
                _range_bar((part.min() + part.max()) / 2, bar_length, colour)
            if place == 0 and main is not None:
                call("title", main, line=2, outer=as_floats(call("par", "oma"))[2] > 0)
            if is_last:
                call("abline", h=0)
            call("box")
            for side, labelled in ((2, not on_right), (4, on_right), (1, is_last)):
                call("axis", side, labels=labelled)
            call("mtext", name, side=2, line=3)
        call("mtext", "time", side=1, line=3)


def _range_bar(middle: float, height: float, colour: Value) -> None:
    left, right = as_floats(call("par", "usr"))[:2]
    inset = (right - left) / 64
    bottom, top = middle - height / 2, middle + height / 2
    call("rect", right - inset, top, right - 0.4 * inset, bottom, col=colour, xpd=True)
