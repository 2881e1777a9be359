"""Step functions, and the empirical distribution function."""

from typing import Any

import numpy as np

from rlike.runtime import Context, Dots, Floats, as_function, builtin, call, write
from rlike.syntax import deparse
from rlike.values import (
    MISSING,
    Function,
    RError,
    Value,
    Vector,
    as_float,
    as_floats,
    as_string,
    as_strings,
    attr,
    inherits,
    r_list,
    with_attrs,
)
from rlike_builtins.stats.bound_functions import bound_function, state_of
from rlike_builtins.stats.descriptive import present
from rlike_builtins.stats.model_tools import call_text, number_text

_DIGITS = 'digits = getOption("digits") - 2L'


def _step_function(
    x: Floats, y: Floats, left: float, right: float, share: float, **more: Any
) -> Value:
    ends = {"yleft": left, "yright": right}
    function = bound_function(
        ".approxfun", {"v": MISSING}, x=x, y=y, method="constant", **ends, f=share
    )
    function.env.vars.update(more)
    return function


@builtin('stepfun(x, y, f = as.numeric(right), ties = "ordered", right = FALSE)', ignores="ties")
def stepfun(ctx: Context, x: Floats, y: Floats, share: float, right: bool) -> Value:
    """The function that jumps at the knots `x` and takes the values `y` between them.

    > stepfun(1:2, c(0, 5, 7))(c(0.5, 1, 3))
    [1] 0 5 7
    """
    if (np.diff(x) < 0).any():
        raise RError("stepfun: 'x' must be ordered increasingly")
    if x.size == 0:
        raise RError("'x' must have length >= 1")
    if y.size != x.size + 1:
        raise RError("'y' must be one longer than 'x'")
    function = _step_function(x, y[:-1] if right else y[1:], y[0], y[-1], share)
    return with_attrs(function, cls=["stepfun", "function"], call=ctx.call)


@builtin("ecdf(x)")
def ecdf(ctx: Context, x: Value) -> Value:
    """The empirical distribution function: the share of the sample at or below a value.

    > ecdf(c(1, 2, 2, 5))(2)
    [1] 0.75
    """
    values, counts = np.unique(present(x), return_counts=True)
    if values.size == 0:
        raise RError("'x' must have 1 or more non-missing values")
    function = _step_function(
        values, counts.cumsum() / counts.sum(), 0.0, 1.0, 0.0, nobs=int(counts.sum())
    )
    return with_attrs(function, cls=["ecdf", "stepfun", "function"], call=ctx.call)


@builtin("knots(Fn, ...)", dispatch=True)
def knots(function: Value) -> Floats:
    """The places where a step function jumps."""
    return as_floats(state_of(function, "x"))


@builtin("is.stepfun(x)")
def is_stepfun(x: Value) -> bool:
    """Whether `x` is a step function."""
    return isinstance(x, Function) and inherits(x, "stepfun")


@builtin("quantile.ecdf(x, ...)")
def quantile_ecdf(function: Value, dots: Dots) -> Value:
    """Quantiles of the sample behind an empirical distribution function."""
    totals = np.round(as_floats(state_of(function, "y")) * as_float(state_of(function, "nobs")))
    return call(
        "quantile", np.repeat(knots(function), np.diff(totals, prepend=0).astype(int)), dots
    )


def _abridged(values: Floats, digits: int) -> str:
    texts = as_strings(call("formatC", values, digits=digits))
    return ", ".join(texts if len(texts) <= 5 else [*texts[:3], " ...", *texts[-2:]])


def _write_knots(title: str, function: Value, digits: int) -> None:
    write(f"{title}\nCall: {call_text(attr(function, 'call'))}\n")
    write(f" x[1:{knots(function).size}] = {_abridged(knots(function), digits)}\n")


@builtin(f"print.ecdf(x, {_DIGITS}, ...)", visible=False)
def print_ecdf(function: Value, digits: int) -> Value:
    """Print the call and the knots of an empirical distribution function."""
    _write_knots("Empirical CDF ", function, digits)
    return function


def _levels(function: Value) -> Floats:
    return np.r_[as_float(state_of(function, "yleft")), as_floats(state_of(function, "y"))]


@builtin(f"print.stepfun(x, {_DIGITS}, ...)", visible=False)
def print_stepfun(function: Value, digits: int) -> Value:
    """Print the knots and the levels of a step function."""
    _write_knots("Step function", function, digits)
    levels = _levels(function)
    write(f"{levels.size} plateau levels = {_abridged(levels, digits)}\n")
    return function


@builtin("summary.stepfun(object, ...)", visible=False)
def summary_stepfun(function: Value) -> None:
    """Print the knots and the levels of a step function, or summaries if there are many."""
    places, levels = knots(function), _levels(function)
    way, share = "at" if places.size <= 6 else "with summary", as_float(state_of(function, "f"))
    write(f"Step function with continuity 'f'= {number_text(share)} ,  {places.size} knots {way}\n")
    call("print", places if way == "at" else call("summary", places))
    write("  " if way == "at" else "\n")
    write(f"and\t{levels.size} plateau levels (y) {way}\n")
    call("print", levels if way == "at" else call("summary", levels))


@builtin("summary.ecdf(object, ...)")
def summary_ecdf(function: Value) -> Value:
    """A summary of the distinct values of the sample."""
    header = f"Empirical CDF:\t  {knots(function).size} unique values with summary\n"
    return with_attrs(call("summary", knots(function)), header=header, cls="summary.ecdf")


@builtin("print.summary.ecdf(x, ...)", visible=False)
def print_summary_ecdf(x: Value, dots: Dots) -> Value:
    """Print the summary of an empirical distribution function."""
    write(as_string(attr(x, "header")))
    call("print", with_attrs(x, header=None, cls=["summaryDefault", "table"]), dots)
    return x


@builtin(
    'plot.stepfun(x, xval, xlim, ylim, xlab = "x", ylab = "f(x)", main = NULL, add = FALSE,'
    " verticals = TRUE, do.points, ..., col.points, col.hor, col.vert, cex.points)",
    visible=False,
)
def plot_stepfun(
    function: Value,
    at: Floats | None,
    xlim: Floats | None,
    ylim: Floats | None,
    xlab: Value,
    ylab: Value,
    main: Value,
    add: bool,
    verticals: bool,
    do_points: bool | None,
    dots: Dots,
    point_colour: Vector | None,
    level_colour: Vector | None,
    jump_colour: Vector | None,
    point_size: Vector | None,
) -> Value:
    """Draw a step function."""
    function = function if isinstance(function, Function) else call("ecdf", function)
    places = knots(function) if at is None else at
    if xlim is None:
        spacing = np.median(np.diff(places)) if places.size > 1 else abs(places[0]) / 16
        room = max(0.08 * np.ptp(places), spacing)
        xlim = np.array([places.min() - room, places.max() + room])
    reach = float(np.diff(xlim)[0])
    places = places[(places >= xlim[0] - reach) & (places <= xlim[1] + reach)]
    edges = np.r_[xlim[0] - reach, places, xlim[1] + reach]
    levels = as_floats(call(as_function(function), (edges[1:] + edges[:-1]) / 2))
    if not add:
        ylim = np.array([levels.min(), levels.max()]) if ylim is None else ylim
        title = deparse(attr(function, "call")) if main is None else main
        frame = dots.without("col", "lty", "lwd", "pch")
        call(
            "plot",
            xlim,
            ylim,
            frame,
            type="n",
            xlab=xlab,
            ylab=ylab,
            main=title,
            xlim=xlim,
            ylim=ylim,
        )
    colour = dots.get("col") or call("par", "col")
    line = Dots.of({name: value for name, value in dots.named().items() if name in ("lty", "lwd")})
    call("segments", edges[:-1], levels, edges[1:], levels, line, col=level_colour or colour)
    if places.size < 1000 if do_points is None else do_points:
        heights = call(as_function(function), places)
        call(
            "points",
            places,
            heights,
            pch=dots.get("pch", 1),
            cex=point_size or 1,
            col=point_colour or colour,
        )
    if verticals:
        call("segments", places, levels[:-1], places, levels[1:], line, col=jump_colour or colour)
    return r_list({"t": edges, "y": levels})


@builtin(
    'plot.ecdf(x, ..., ylab = "Fn(x)", verticals = FALSE, col.01line = "gray70", pch = 19)',
    visible=False,
)
def plot_ecdf(x: Value, dots: Dots, ylab: Value, verticals: bool, guide: Value, pch: Value) -> None:
    """Draw an empirical distribution function."""
    call("plot.stepfun", x, dots, ylab=ylab, verticals=verticals, pch=pch)
    call("abline", h=[0, 1], col=guide, lty=2)


@builtin("lines.stepfun(x, ...)", visible=False)
def lines_stepfun(function: Value, dots: Dots) -> None:
    """Add a step function to a plot."""
    call("plot", function, dots, add=True)
