"""Sample and theoretical spectra, with frequencies in cycles per observation."""

from typing import Literal

import numpy as np

from rlike.numerics.arma import lag_polynomial, roots_outside
from rlike.numerics.spectra import squared_gain
from rlike.runtime import Dots, Floats, LazyDots, builtin, call
from rlike.values import (
    Promise,
    RError,
    Symbol,
    Value,
    Vector,
    as_float,
    as_floats,
    assign_field,
    double,
    field,
    is_list,
    r_list,
)
from rlike_builtins.stats.ts_values import column_count


@builtin(
    "spec(x, taper = 0, detrend = FALSE, demean = TRUE, method = c('pgram', 'ar'), "
    "ci.plot = FALSE, ylim = NULL, ...)",
)
def spec(
    x: Value,
    taper: Value,
    detrend: Value,
    demean: Value,
    method: Literal["pgram", "ar"],
    with_limits: bool,
    ylim: Value,
    dots: LazyDots,
) -> Value:
    """`spectrum` without a taper or a trend. `ci.plot` adds 95% limits to a smoothed estimate."""
    data = Promise.of(call("ts", x, frequency=1), Symbol("x"))
    settings = {"taper": taper, "detrend": detrend, "demean": demean} if method == "pgram" else {}
    if not with_limits:
        return call(f"spec.{method}", data, dots, ylim=ylim, **settings)
    if method == "ar":
        raise RError("Option ci.plot==TRUE is not implemented for the ar method")
    estimate = call("spec.pgram", data, dots.without("plot"), plot=False, **settings)
    df = 2.0 if field(estimate, "kernel") is None else call("df.kernel", field(estimate, "kernel"))
    factors = as_float(df) / as_floats(call("qchisq", [0.025, 0.975], df))
    limits = np.outer(factors, as_floats(field(estimate, "spec")))
    call("spec.pgram", data, dots, ylim=ylim or call("range", limits), **settings)
    for limit in limits:
        call("lines", field(estimate, "freq"), limit, lty="dotted")
    return estimate


@builtin(
    "periodogram(y, log = 'no', plot = TRUE, ylab = 'Periodogram', xlab = 'Frequency', lwd = 2, "
    "...)",
    visible=False,
    ignores="log",
)
def periodogram(y: Value, plot: bool, ylab: Value, xlab: Value, lwd: Value, dots: Dots) -> Value:
    """The sum of squares that the cosine and sine at each frequency explain.

    > p <- periodogram(cos(2 * pi * 1:20 / 5), plot = FALSE)
    > p$freq[which.max(p$spec)]
    [1] 0.2
    """
    if column_count(y) > 1:
        raise RError("y must be a univariate time series")
    estimate = call("TSA::spec", y, plot=False)
    frequencies = as_floats(field(estimate, "freq"))
    squares = as_floats(field(estimate, "spec")) * np.where(frequencies == 0.5, 1, 2)
    if plot:
        call("plot", frequencies, squares, dots, type="h", ylab=ylab, xlab=xlab, lwd=lwd)
    return assign_field(estimate, "spec", double(squares))


@builtin("ARMAspec(model, freq = seq(0, 0.5, 0.001), plot = TRUE, ...)", visible=False)
def arma_spec(model: Value, frequencies: Floats, plot: bool, dots: Dots) -> Vector:
    """The spectral density of a model given as a list of `ar`, `ma`, `sigma2` and `seasonal`.

    `seasonal` is a list of `sar`, `sma` and `period`.

    > c(ARMAspec(list(ma = 0.5), freq = c(0, 0.5), plot = FALSE)$spec)
    [1] 2.25 0.25
    """
    if not is_list(model):
        raise RError("'model' must be list")
    seasonal = field(model, "seasonal")
    density = np.full(len(frequencies), as_float(field(model, "sigma2") or 1.0))
    period = as_float(field(seasonal, "period") or 12.0)
    for part, prefix, scale in ((model, "", 1.0), (seasonal, "s", period)):
        ar, ma = (as_floats(field(part, prefix + name, partial=True)) for name in ("ar", "ma"))
        if not roots_outside(lag_polynomial(-ar)):
            raise RError(f"'{prefix}ar' part of model is not stationary")
        density *= squared_gain(ma, scale * frequencies) / squared_gain(-ar, scale * frequencies)
    if plot:
        frame = {"xlab": "Frequency", "ylab": "Spectral Density", "ylim": [0.0, density.max()]}
        call("plot", frequencies, density, dots.with_defaults(frame), type="l")
        call("abline", h=0)
    return r_list({"spec": density[:, None], "freq": frequencies, "model": model})
