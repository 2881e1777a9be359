"""Estimates of the spectral density."""

from typing import Literal

import numpy as np

from rlike.numerics import spectra
from rlike.runtime import Context, Floats, LazyDots, builtin, call
from rlike.values import (
    Function,
    Promise,
    RError,
    Symbol,
    Value,
    Vector,
    as_float,
    as_floats,
    as_int,
    as_matrix,
    binary,
    check_length,
    double,
    field,
    is_list,
    r_list,
    replace_attrs,
)
from rlike_builtins.stats.correlograms import plotted
from rlike_builtins.stats.kernels import is_kernel, kernel_weights
from rlike_builtins.stats.ts_values import column_count, column_names, numeric_series, times_of


@builtin("spectrum(x, ..., method = c('pgram', 'ar'))", visible=None)
def spectrum(x: Value, dots: LazyDots, method: Literal["pgram", "ar"]) -> Value:
    """Estimate and draw the spectral density, by `spec.pgram` or by `spec.ar`.

    Frequencies are in cycles per unit of time, so a yearly cycle in monthly data is at 1.

    > s <- spectrum(ldeaths, plot = FALSE)
    > s$freq[which.max(s$spec)]
    [1] 1
    """
    return call(f"spec.{method}", Promise.of(x, Symbol("x")), dots)


@builtin(
    "spec.pgram(x, spans = NULL, kernel = NULL, taper = 0.1, pad = 0, fast = TRUE, "
    "demean = FALSE, detrend = TRUE, plot = TRUE, na.action = na.fail, ...)",
    visible=None,
)
def spec_pgram(
    ctx: Context,
    x: Value,
    spans: Value,
    kernel: Value,
    taper: float,
    pad: float,
    fast: bool,
    demean: bool,
    detrend: bool,
    plot: bool,
    na_action: Function,
    dots: LazyDots,
) -> Value:
    """The periodogram of one series or several, smoothed by a `kernel` or over odd `spans`.

    By default a line is removed, a tenth of the data at each end is tapered, and zeros are added
    to reach a convenient length. Pairs of series also get a squared coherency and a phase.
    """
    vector = numeric_series(x, na_action)
    if spans is not None:
        is_given = is_kernel(spans)
        kernel = spans if is_given else call("kernel", "modified.daniell", binary("%/%", spans, 2))
    if kernel is not None and not is_kernel(kernel):
        raise RError("must specify 'spans' or a valid kernel")
    data, several = as_matrix(vector), column_count(vector) > 1
    check_length(data.size * (1 + max(pad, 0)))
    estimate = spectra.periodogram(
        data,
        times_of(vector).frequency,
        None if kernel is None else kernel_weights(kernel),
        taper=taper,
        pad=pad,
        fast=fast,
        demean=demean,
        detrend=detrend,
    )
    parts = {
        "freq": estimate.frequencies,
        "spec": estimate.density if several else estimate.density[:, 0],
        "coh": estimate.coherency if several else None,
        "phase": estimate.phase if several else None,
        "kernel": kernel,
        "df": estimate.df,
        "bandwidth": estimate.bandwidth,
        "n.used": estimate.padded_length,
        "orig.n": len(data),
        "series": ctx.label("x"),
        "snames": column_names(vector),
        "method": "Raw Periodogram" if kernel is None else "Smoothed Periodogram",
        "taper": taper,
        "pad": pad,
        "detrend": detrend,
        "demean": demean,
    }
    return plotted(r_list(parts, cls="spec"), plot, "plot", dots)


@builtin(
    "spec.ar(x, n.freq, order = NULL, plot = TRUE, na.action = na.fail, method = 'yule-walker', "
    "...)",
    visible=None,
)
def spec_ar(
    ctx: Context,
    x: Value,
    count: int | None,
    order: Value,
    plot: bool,
    na_action: Function,
    method: Value,
    dots: LazyDots,
) -> Value:
    """The spectral density of an autoregression: a fit from `ar`, or one fitted to a series.

    > spec.ar(lh, plot = FALSE)$method
    [1] "AR (3) spectrum "
    """
    fit = x
    if not is_list(x):
        vector, label = numeric_series(x, na_action), ctx.label("x")
        fit = call("ar", vector, order is None, order, method, na_action, series=label)
    elif any(field(x, name) is None for name in ("ar", "var.pred", "order")):
        raise RError("'x' must be a time series or an ar() fit")
    if column_count(field(fit, "ar")) > 1:
        raise RError("‘spec.ar’ is not implemented yet")
    coefficients, frequency = as_floats(field(fit, "ar")), as_float(field(fit, "frequency"))
    cycles = np.linspace(0, 0.5, check_length(500 if count is None else max(count, 0)))
    gain = spectra.squared_gain(-coefficients, cycles)
    density = as_float(field(fit, "var.pred")) / (frequency * gain)
    parts = {
        "freq": cycles * frequency,
        "spec": density[:, None] if len(coefficients) else density,
        "coh": None,
        "phase": None,
        "n.used": None,
        "series": field(fit, "series"),
        "method": f"AR ({as_int(field(fit, 'order'))}) spectrum ",
    }
    return plotted(r_list(parts, cls="spec"), plot, "plot", dots)


@builtin("spec.taper(x, p = 0.1)")
def spec_taper(x: Vector, proportions: Floats) -> Vector:
    """Bring a proportion p of the values at each end smoothly towards zero.

    > spec.taper(rep(1, 5), 0.2)
    [1] 0.5 1.0 1.0 1.0 0.5
    """
    data = as_matrix(x)
    bells = [spectra.cosine_bell(len(data), p) for p in proportions]
    if len(bells) not in (1, data.shape[1]):
        raise RError("length of 'p' must be 1 or equal the number of columns of 'x'")
    return replace_attrs(double(data * np.column_stack(bells)), x.attrs)
