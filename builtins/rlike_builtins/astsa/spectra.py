"""`mvspec`: the periodogram with astsa's defaults, and the whole spectral matrix."""

from functools import reduce
from typing import Any

import numpy as np

from rlike.numerics import smoothing_kernels
from rlike.numerics.spectra import Periodogram, periodogram
from rlike.runtime import Context, Dots, Ints, builtin, call, invalid
from rlike.values import (
    Function,
    RError,
    Value,
    as_floats,
    as_matrix,
    as_string,
    field,
    inherits,
    matrix,
    r_list,
)
from rlike_builtins.astsa.style import Ruling, draw_backdrop, per_unit
from rlike_builtins.astsa.trends import lowess_trend
from rlike_builtins.stats.ts_values import column_names, times_of, to_series


@builtin(
    "mvspec(x, spans = NULL, kernel = NULL, taper = 0, pad = 0, fast = TRUE, demean = FALSE,"
    " detrend = TRUE, lowess = FALSE, log = 'n', plot = TRUE, gg = FALSE, type = NULL,"
    " na.action = na.fail, nxm = 2, nym = 1, main = NULL, xlab = NULL, cex.main = NULL, ci = .95,"
    " ci.col = 4, plot.type = 'marginal', report = TRUE, ...)",
    visible=False,
)
def mvspec(
    ctx: Context,
    x: Value,
    spans: Value,
    kernel: Value,
    taper: float,
    pad: float,
    fast: bool,
    demean: bool,
    detrend: bool,
    lowess: bool,
    log: str,
    plot: bool,
    gg: bool,
    kind: str | None,
    na_action: Function,
    nxm: float,
    nym: float,
    main: Value,
    xlab: Value,
    cex_main: float | None,
    ci: float,
    ci_col: Value,
    plot_type: str,
    report: bool,
    dots: Dots,
) -> Value:
    """The raw or smoothed periodogram, as from `spec.pgram` but untapered and on a linear scale.

    `fxx` holds the spectral matrix at each frequency, and `details` a table with the periods.

    > mvspec(lh, plot = FALSE)$details[1, 1:2]
    frequency    period
       0.0208   48.0000
    """
    if not abs(pad) < 1000:
        raise invalid("pad")
    data = call(na_action, to_series(x))
    times, values = times_of(data), as_matrix(data)
    kernel = _chosen_kernel(spans, kernel)
    weights = None if kernel is None else as_floats(field(kernel, "coef"))
    detrend = detrend and not demean
    if detrend and lowess:
        places = np.arange(1.0, len(values) + 1)
        values = values - np.column_stack([lowess_trend(places, column) for column in values.T])
    treatment = {"fast": fast, "demean": demean, "detrend": detrend and not lowess}
    estimate = periodogram(values, times.frequency, weights, taper=taper, pad=pad, **treatment)
    span = 1.0 if weights is None else smoothing_kernels.degrees_of_freedom(weights) / 2
    method = "Raw Periodogram" if kernel is None else "Smoothed Periodogram"
    result = r_list(
        {
            **_estimates(estimate, kernel, span, times.frequency),
            "orig.n": len(values),
            "series": ctx.label("x"),
            "snames": column_names(data),
            "method": method,
            "taper": taper,
            "pad": pad,
            "detrend": detrend,
            "demean": demean,
            "tspar": list(times),
        },
        cls="spec",
    )
    if not plot:
        return result
    view = "coherency" if "coh" in plot_type else "phase" if "phas" in plot_type else "marginal"
    looks = {"log": log, "ci": ci, "ci.col": ci_col, "plot.type": view}
    if view != "marginal" and values.shape[1] > 2:
        call("plot", result, dots.with_defaults(looks), main=main)
        return result
    if span > 1 and report:
        _report(result, taper)
    title = f"Series: {ctx.label('x')}  |  {method}" if main is None else main
    label = per_unit("frequency", "×", times.frequency) if xlab is None else xlab
    looks |= {"sub": "", "main": title, "xlab": label, "type": kind or "l"}
    call("par", mar=[2.75, 2.75, 2, 0.75], mgp=[1.6, 0.6, 0], cex_main=cex_main or 1)
    _draw(result, (Ruling(None, nxm), Ruling(None, nym)), gg, dots.with_defaults(looks))
    return result


def _chosen_kernel(spans: Value, kernel: Value) -> Value:
    if inherits(spans, "tskernel"):
        return spans
    if spans is not None:
        return call("kernel", "modified.daniell", as_floats(spans) // 2)
    if kernel is not None and not inherits(kernel, "tskernel"):
        raise RError("must specify 'spans' or a valid kernel")
    return kernel


def _estimates(
    estimate: Periodogram, kernel: Value, span: float, frequency: float
) -> dict[str, Any]:
    """`span` is the number of ordinates that a flat kernel would average to the same effect."""
    several = estimate.density.shape[1] > 1
    table = np.column_stack([estimate.frequencies, 1 / estimate.frequencies, estimate.density])
    headings = [
        "frequency",
        "period",
        *([""] * estimate.density.shape[1] if several else ["spectrum"]),
    ]
    return {
        "freq": estimate.frequencies,
        "spec": estimate.density if several else estimate.density[:, 0],
        "coh": estimate.coherency if several else None,
        "phase": estimate.phase if several else None,
        "kernel": kernel,
        "df": estimate.df,
        "bandwidth": span * frequency / estimate.padded_length,
        "fxx": estimate.cross.transpose(1, 2, 0),
        "Lh": span,
        "n.used": estimate.padded_length,
        "details": call("round", matrix(table, None, headings), 4),
    }


def _report(result: Value, taper: float) -> None:
    width, freedom = (
        call("round", field(result, "bandwidth"), 3),
        call("round", field(result, "df"), 2),
    )
    tapered = f"| split taper: {as_string(100 * taper)}% \n"
    call("cat", "Bandwidth:", width, "| Degrees of Freedom:", freedom, tapered)


def _draw(result: Value, rulings: tuple[Ruling, Ruling], grey: bool, dots: Dots) -> None:
    bare = dots.without("type", "main", "axes", "ann")
    call("plot", result, bare, type="n", main="", axes=False, ann=False)
    draw_backdrop(rulings, grey)
    call("plot", result, dots)


@builtin("bart(m)")
def bartlett_kernel(reaches: Ints) -> Value:
    """A triangular smoothing kernel that reaches `m` places each way, or several in turn.

    > bart(2)$coef * 9
    [1] 3 2 1
    """
    if not reaches.size or not ((reaches >= 0) & (reaches < 10_000)).all():
        raise invalid("m")
    weights = reduce(np.convolve, (np.bartlett(2 * m + 3)[1:-1] / (m + 1) for m in reaches))
    listed = f"({','.join(map(str, reaches))})" if reaches.size > 1 else ""
    return call("kernel", weights[weights.size // 2 :], name=f"Bartlett{listed}")
