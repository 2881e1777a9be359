"""Plots of spectra, coherency, phase and the cumulative periodogram."""

import math
from collections.abc import Callable
from typing import Literal

import numpy as np

from rlike.numerics import spectra
from rlike.numerics.distributions import ChiSquared, Student
from rlike.numerics.normal_quantile import normal_quantile
from rlike.runtime import Context, Dots, Floats, builtin, call
from rlike.values import (
    NA,
    RError,
    Value,
    as_float,
    as_floats,
    as_matrix,
    as_string,
    as_strings,
    field,
    is_numeric,
)
from rlike_builtins.stats.plot_tools import parameters
from rlike_builtins.stats.ts_values import column_count, times_of

# Gives the two limits for a pair of series, from its column in the results.
Limits = Callable[[int], tuple[Floats, Floats]]


def _interval_factors(df: float, coverage: float) -> Floats:
    """What an estimate is multiplied by to give its confidence limits."""
    if coverage >= 1:
        raise RError("coverage probability out of range [0,1)")
    law, tail = ChiSquared(df), 1 - coverage
    below = float(law.probability(df))
    return df / law.quantile(np.array([1 - tail * (1 - below), tail * below]))


def _draw_cross(x: Value, top: float, level: float, in_decibels: bool, colour: Value) -> str:
    """A cross in the corner: as tall as a confidence interval, as wide as the bandwidth."""
    factors = _interval_factors(as_float(field(x, "df")), level)
    width = as_float(field(x, "bandwidth"))
    across = as_floats(field(x, "freq")).max() - width
    middle = top / factors[1]
    ends, centre, remark = middle * factors, middle, ""
    if in_decibels:
        ends, centre = 10 * np.log10(ends), 10 * math.log10(middle)
        limits = ",".join(as_strings(call("format", 10 * np.log10(factors), digits=3)))
        remark = f", {round(100 * level, 2):g}% C.I. is ({limits})dB"
    call("lines", [across, across], ends, col=colour)
    call("lines", [across - width / 2, across + width / 2], [centre, centre], col=colour)
    return remark


@builtin(
    "plot.spec(x, add = FALSE, ci = 0.95, log = c('yes', 'dB', 'no'), xlab = 'frequency', "
    "ylab = NULL, type = 'l', ci.col = 'blue', ci.lty = 3, main = NULL, sub = NULL, "
    "plot.type = c('marginal', 'coherency', 'phase'), ...)",
    visible=False,
    ignores="ci.lty",
)
def plot_spec(
    ctx: Context,
    x: Value,
    add: bool,
    level: float,
    scale: Literal["yes", "dB", "no"],
    xlab: Value,
    ylab: Value,
    style: Value,
    colour: Value,
    main: Value,
    sub: Value,
    what: Literal["marginal", "coherency", "phase"],
    dots: Dots,
) -> Value:
    """Draw a spectrum, on a log scale unless `log = "no"`, or the coherency or phase of pairs."""
    if what != "marginal":
        shared = ("ci", "xlab", "ylab", "type", "ci.col", "ci.lty", "main", "sub")
        given = {name: ctx.default(name) for name in shared if not ctx.missing(name)}
        return call(f"plot.spec.{what}", x, Dots.of(given), dots)
    frequencies, density = field(x, "freq"), as_matrix(field(x, "spec"))
    shown = 10 * np.log10(density) if scale == "dB" else density
    if add:
        call("matplot", frequencies, shown, dots, type=style, add=True)
        return x
    if ylab is None:
        ylab = "spectrum (dB)" if scale == "dB" else "spectrum"
    log = "y" if scale == "yes" else ""
    call("matplot", frequencies, shown, dots, xlab=xlab, ylab=ylab, type=style, log=log)
    remark = ""
    if level > 0 and is_numeric(field(x, "df")) and scale != "no":
        remark = _draw_cross(x, density.max(), level, scale == "dB", colour)
    if main is None:
        source = "from specified model" if field(x, "series") is None else _source(x)
        main = f"{source}\n{as_string(field(x, 'method'))}"
    if sub is None and is_numeric(field(x, "bandwidth")):
        sub = f"bandwidth = {as_string(call('format', field(x, 'bandwidth'), digits=3))}{remark}"
    call("title", main=main, sub=sub)
    return x


def _source(x: Value) -> str:
    return f"Series: {as_string(field(x, 'series'))}"


def _draw_pairs(ctx: Context, x: Value, name: str, limits: Limits, title: str, dots: Dots) -> None:
    """One plot for two series, and a triangle of them for more."""
    count, frequencies = column_count(field(x, "spec")), field(x, "freq")
    if count < 2:
        raise RError("coherency and phase need two or more series")
    values, main = as_matrix(field(x, name)), ctx.default("main") or title

    def panel(column: int, **frame: Value) -> None:
        common = {"type": ctx.default("type"), "ylim": ctx.default("ylim")}
        call("plot", frequencies, values[:, column], dots, **common, **frame)
        for limit in limits(column):
            call("lines", frequencies, limit, lty=ctx.default("ci.lty"), col=ctx.default("ci.col"))

    if count == 2:
        panel(0, xlab=ctx.default("xlab"), ylab=ctx.default("ylab"))
        call("title", main)
        return
    names, side = as_strings(field(x, "snames")), count - 1
    with parameters(mfrow=[side, side], mar=[1.5, 1.5, 0.5, 0.5], oma=[4, 4, 6, 4]):
        call("plot.new")
        for column, (row, across) in enumerate(zip(*np.tril_indices(side))):
            call("par", mfg=[row + 1, across + 1, side, side])
            panel(column, axes=False, xlab="", ylab="")
            call("box")
            if across == 0:
                call("axis", 2, xpd=NA)
                call("title", ylab=names[row + 1], xpd=NA)
            if row == side - 1:
                call("axis", 1, xpd=NA)
                call("title", xlab=names[across], xpd=NA)
        heading = {"cex": call("par", "cex.main"), "font": call("par", "font.main")}
        call("mtext", main, 3, 3, True, 0.5, **heading)


@builtin(
    "plot.spec.coherency(x, ci = 0.95, xlab = 'frequency', ylab = 'squared coherency', "
    "ylim = c(0, 1), type = 'l', main = NULL, ci.col = 'blue', ci.lty = 3, ...)",
    visible=False,
    ignores="xlab ylab ylim type main ci.col ci.lty",
)
def plot_coherency(ctx: Context, x: Value, level: float, dots: Dots) -> None:
    """Draw the squared coherency of each pair of series, with confidence limits."""
    margin = normal_quantile((1 + level) / 2) / math.sqrt(as_float(field(x, "df")))

    def limits(column: int) -> tuple[Floats, Floats]:
        z = np.arctanh(np.minimum(np.sqrt(as_matrix(field(x, "coh"))[:, column]), 0.99999))
        return np.tanh(z + margin) ** 2, np.maximum(np.tanh(z - margin), 0) ** 2

    _draw_pairs(ctx, x, "coh", limits, f"{_source(x)} --  Squared Coherency", dots)


@builtin(
    "plot.spec.phase(x, ci = 0.95, xlab = 'frequency', ylab = 'phase', ylim = c(-pi, pi), "
    "type = 'l', main = NULL, ci.col = 'blue', ci.lty = 3, ...)",
    visible=False,
    ignores="xlab ylab ylim type main ci.col ci.lty",
)
def plot_phase(ctx: Context, x: Value, level: float, dots: Dots) -> None:
    """Draw the phase of each pair of series, with confidence limits."""
    df = np.float64(as_float(field(x, "df")) - 2)

    def limits(column: int) -> tuple[Floats, Floats]:
        phase, coherency = (as_matrix(field(x, name))[:, column] for name in ("phase", "coh"))
        sine = Student(df).quantile(level) * np.sqrt((1 / coherency - 1) / df)
        margin = np.arcsin(np.minimum(sine, 0.9999))
        return phase + margin, phase - margin

    _draw_pairs(ctx, x, "phase", limits, f"{_source(x)}  -- Phase spectrum", dots)


@builtin(
    "cpgram(ts, taper = 0.1, main = paste('Series: ', deparse1(substitute(ts))), ci.col = 'blue')",
    visible=False,
)
def cpgram(x: Value, taper: float, main: Value, colour: Value) -> None:
    """Draw the cumulative periodogram. The dashed lines are 95% limits for white noise."""
    if column_count(x) > 1:
        raise RError("only implemented for univariate time series")
    values, frequency = as_floats(x), times_of(x).frequency
    cycles, shares, band = spectra.cumulative_periodogram(values[~np.isnan(values)], taper)
    highest = frequency / 2
    frame = {"xlim": [0, highest], "ylim": [0, 1], "xaxs": "i", "yaxs": "i"}
    with parameters(pty="s"):
        call("plot", cycles * frequency, shares, type="s", xlab="frequency", ylab="", **frame)
        call("lines", [0, highest * (1 - band)], [band, 1], col=colour, lty=2)
        call("lines", [highest * band, highest], [0, 1 - band], col=colour, lty=2)
        call("title", main=main)
