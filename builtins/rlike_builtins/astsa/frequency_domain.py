"""Signal extraction, regression between spectra, and the spectral envelope."""

import numpy as np

from rlike.numerics import frequency_domain
from rlike.numerics.arrays import Complexes
from rlike.numerics.distributions import VarianceRatio
from rlike.numerics.normal_quantile import normal_quantile
from rlike.runtime import Dots, Floats, Ints, builtin, call, invalid, print_value, write
from rlike.values import (
    MISSING,
    RError,
    Value,
    as_float,
    as_floats,
    as_matrix,
    box,
    dim_of,
    field,
    matrix,
    r_list,
)
from rlike_builtins.astsa.style import own_page
from rlike_builtins.stats.model_tools import floats_of, number_of
from rlike_builtins.stats.ts_values import to_series

# Slower waves count as trend, and are not part of the signal.
_SLOWEST_SIGNAL = 0.01


def _spectral_matrices(estimate: Value) -> Complexes:
    cube = box(field(estimate, "fxx"))
    size = (dim_of(cube) or [1])[0]
    return np.asarray(cube.data, complex).reshape(-1, size, size).transpose(0, 2, 1)


@builtin("SigExtract(series, L = c(3, 3), M = 50, max.freq = 0.05, col = 4)", visible=False)
def extract_signal(x: Value, spans: Floats, count: int, fastest: float, col: Value) -> Value:
    """Keep the frequencies below `max.freq`, by a tapered two-sided filter of `M` - 1 weights.

    The weights are printed. The plots show the series, their spectra and the filter's response.
    """
    if not 0 < fastest <= 0.5:
        raise RError("max.freq must be between 0 and 1/2")
    if count * fastest < 1:
        count = int(2.5 / fastest) // 2 * 2
        write(f"WARNING: must have max.freq > 1/M -- M changed to {count} \n")
    count, x, spans = count // 2 * 2, to_series(x), (spans - 1) // 2 * 2 + 1
    frequencies = floats_of(call("spec.pgram", as_floats(x), spans=spans, plot=False), "freq")
    wanted = ((frequencies > _SLOWEST_SIGNAL) & (frequencies < fastest)).astype(float)
    weights = frequency_domain.impulse_response(wanted, count)
    lags = frequency_domain.two_sided_lags(count)
    weights *= (1 + np.cos(2 * np.pi * lags / lags.size)) / 2
    table = np.column_stack([-lags, weights])
    print_value(call("round", matrix(table[lags <= 0][::-1], None, ["s", "a(±s)"]), 4))
    signal = call("stats::filter", x, weights)
    attained = np.cos(2 * np.pi * np.outer(frequencies, lags)) @ weights
    _draw_series(x, signal, spans, col)
    per_unit = frequencies * as_float(call("frequency", x))
    _draw_filter(lags, weights, per_unit, np.column_stack([wanted, attained]), col)
    return r_list({"series.filt": signal, "filter": matrix(table, None, ["s", "a(s)"])})


def _draw_series(x: Value, signal: Value, spans: Floats, col: Value) -> None:
    with own_page(mfrow=[2, 1]):
        for shown, kind in ((x, "Original"), (signal, "Filtered")):
            call("astsa::tsplot", shown, main=f"{kind} series", ylab="", col=col)
        for shown, kind in ((x, "original"), (call("na.omit", signal), "filtered")):
            title = f"Spectrum of {kind} series"
            call("astsa::mvspec", shown, spans=spans, main=title, col=col, report=False)


def _draw_filter(
    lags: Ints, weights: Floats, frequencies: Floats, responses: Floats, col: Value
) -> None:
    with own_page(mfrow=[2, 1]):
        labels = {"xlab": "s", "ylab": "a(s)", "main": "Filter coefficients"}
        call("astsa::tsplot", lags, weights, type="o", col=col, **labels)
        labels = {"xlab": "freq", "ylab": "freq. response", "main": "Desired and attained response"}
        looks = {"spaghetti": True, "col": [4, 2], "lty": [5, 1]}
        call("astsa::tsplot", frequencies, matrix(responses), **labels, **looks)


def _columns(chosen: Ints, count: int, name: str) -> list[int]:
    if not ((chosen >= 1) & (chosen <= count)).all():
        raise invalid(name)
    return list((chosen - 1).tolist())


@builtin(
    "stoch.reg(xdata, cols.full, cols.red = NULL, alpha, L, M, plot.which, col.resp = NULL, ...)"
)
def stochastic_regression(
    xdata: Value,
    full: Ints,
    reduced: Ints,
    alpha: float,
    span: int,
    count: int,
    shown: str,
    response: int | None,
    dots: Dots,
) -> Value:
    """Regress the last column on the columns `cols.full`, frequency by frequency.

    The F statistic tests the inputs that `cols.red` leaves out. `plot.which` is "F.stat" or "coh".
    """
    if span % 2 == 0:
        span += 1
        write("L is even and has been increased by 1 \n")
    if not 0 <= alpha <= 1:
        raise RError("alpha must be in [0, 1]")
    smoother = call("kernel", "daniell", span // 2)
    estimate = call("astsa::mvspec", xdata, kernel=smoother, plot=False)
    spectra = _spectral_matrices(estimate)
    width = spectra.shape[1]
    (target,) = _columns(np.array([width if response is None else response]), width, "col.resp")
    slopes, left = frequency_domain.regress(spectra, target, _columns(full, width, "cols.full"))
    left_reduced = frequency_domain.regress(spectra, target, _columns(reduced, width, "cols.red"))[
        1
    ]
    dropped, spare = 2.0 * (full.size - reduced.size), 2.0 * (span - full.size)
    if min(dropped, spare) <= 0:
        raise RError("'cols.full' must have more columns than 'cols.red', and fewer than 'L'")
    statistics = (left_reduced - left) / dropped / (left / spare)
    critical = float(VarianceRatio(dropped, spare).quantile(1 - alpha))
    coherences, least = (value / (value + spare / dropped) for value in (statistics, critical))
    views = {
        "F.stat": (statistics, critical, "F", 3 * critical),
        "coh": (coherences, least, "Sq Coherence", 1.0),
    }
    if shown in views:
        values, limit, label, top = views[shown]
        axes = {"xlab": "Frequency", "ylab": label, "ylim": [0.0, top]}
        call("astsa::tsplot", field(estimate, "freq"), values, dots, **axes)
        call("abline", h=limit)
    betas = matrix(frequency_domain.impulse_response(slopes, count))
    powers = {"power.full": left, "power.red": left_reduced}
    return r_list({**powers, "Betahat": betas, "eF": statistics, "coh": coherences})


@builtin(
    "specenv(xdata, section = NULL, spans = NULL, kernel = NULL, taper = 0, significance = 1e-04,"
    " plot = TRUE, ylim = NULL, real = FALSE, ...)",
    visible=False,
)
def spectral_envelope(
    xdata: Value,
    section: Value,
    spans: Value,
    kernel: Value,
    taper: float,
    significance: float,
    plot: bool,
    ylim: Value,
    real: bool,
    dots: Dots,
) -> Value:
    """The share of variance at each frequency under the best scaling of the columns.

    The columns indicate categories or, if `real`, are transformations of one series. The signs of
    the scalings are arbitrary.
    """
    data = _envelope_data(xdata if section is None else call("[", xdata, section, MISSING), real)
    smoothing = {"spans": spans, "kernel": kernel, "taper": taper}
    estimate = call("astsa::mvspec", matrix(data), detrend=False, plot=False, **smoothing)
    powers, scalings = frequency_domain.spectral_envelope(
        _spectral_matrices(estimate), np.atleast_2d(np.cov(data.T))
    )
    share, frequencies = 2 / number_of(estimate, "n.used"), floats_of(estimate, "freq")
    if plot:
        limit = 100 * share * _chance_factor(field(estimate, "kernel"), significance)
        heights = 100 * share * powers
        axes = {"xlab": "frequency", "ylab": "Spectral Envelope (%)"}
        limits = ylim or [0.0, np.nanmax([*heights, limit])]
        call("astsa::tsplot", frequencies, heights, dots, ylim=limits, **axes)
        call("abline", h=limit, lty="dashed", col=4)
    reference = [] if real else [np.zeros(frequencies.size)]
    table = np.column_stack([frequencies, share * powers, scalings, *reference])
    names = [f"coef[{index}]" for index in range(1, table.shape[1] - 1)]
    return matrix(table, None, ["freq", "specenv", *names])


def _envelope_data(xdata: Value, real: bool) -> Floats:
    """The last category follows from the others, so it is left out."""
    data = as_matrix(call("as.matrix", xdata))
    if real and data.shape[1] < 2:
        raise RError("For continuous data, the input 'xdata' must be a matrix")
    if not (
        real or (data.shape[1] > 1 and np.isin(data, (0, 1)).all() and (data.sum(1) == 1).all())
    ):
        raise RError("Input must be indicators, use 'dna2vector' to preprocess the data.")
    return data if real else data[:, :-1]


def _chance_factor(kernel: Value, significance: float) -> float:
    """How far above its mean the envelope of white noise gets with so small a probability."""
    if not 0 < significance < 1:
        return np.nan
    weights = np.ones(1) if kernel is None else floats_of(kernel, "coef")
    spread = np.sqrt(2 * weights @ weights - weights[0] ** 2)
    return float(np.exp(-normal_quantile(significance) * spread))


@builtin("FDR(pvals, qlevel = 0.05)")
def false_discovery_cutoff(p_values: Floats, level: float) -> int | None:
    """The position of the largest p-value that the Benjamini-Hochberg rule rejects, or NULL.

    > FDR(c(0.5, 0.001, 0.02, 0.3))
    [1] 3
    """
    ordered = np.sort(p_values)
    rejected = ordered[ordered <= level * np.arange(1, ordered.size + 1) / ordered.size]
    return int(np.argmax(p_values == rejected[-1])) + 1 if rejected.size else None
