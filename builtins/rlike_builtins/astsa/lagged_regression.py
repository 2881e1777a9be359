"""Lagged regression by way of the cross spectrum (Shumway and Stoffer, section 4.8)."""

import numpy as np

from rlike.numerics.frequency_domain import impulse_response, two_sided_lags
from rlike.runtime import Context, Floats, Ints, builtin, call, print_value, write
from rlike.values import (
    MISSING,
    RError,
    Value,
    as_floats,
    as_matrix,
    as_strings,
    field,
    matrix,
    r_list,
)
from rlike_builtins.astsa.style import own_page
from rlike_builtins.stats.model_tools import number_text
from rlike_builtins.stats.ts_values import times_of, to_series


def _coefficients(pair: Value, spans: Value, count: int) -> Floats:
    estimate = call("spec.pgram", pair, spans=spans, taper=0.0, plot=False)
    source, target = as_matrix(field(estimate, "spec")).T
    coherence, phase = (as_floats(field(estimate, name)) for name in ("coh", "phase"))
    response = np.sqrt(coherence * target / source) * np.exp(-1j * phase)
    return impulse_response(response, count)


def _report_coefficients(heading: str, coefficients: Floats) -> None:
    write(f"The coefficients {heading} are \n\n")
    call("cat", coefficients, "\n\n", fill=True)


def _draw(lags: Ints, betas: Floats, pair: Value, fit: Value) -> None:
    with own_page(mfrow=[3, 1]):
        call("astsa::tsplot", lags, betas, type="h", xlab="s", ylab="beta(s)", main="coefficients")
        call("abline", h=0.0)
        source, target = (call("[", pair, MISSING, column) for column in (1, 2))
        call("astsa::ccf2", target, source, max_lag=int(lags.max()), main="output and input")
        shown = call("[", fit, MISSING, [1, 2])
        title = "Output and predicted values"
        call("astsa::tsplot", shown, spaghetti=True, col=[4, 2], ylab="", main=title)


@builtin(
    "LagReg(input, output, L = c(3, 3), M = 40, threshold = 0, inverse = FALSE)", visible=False
)
def lagged_regression(
    ctx: Context, x: Value, y: Value, spans: Value, count: int, threshold: float, inverse: bool
) -> Value:
    """Regress `output` on the past of `input`, or with `inverse` on its future.

    Of the `M` - 1 coefficients, those that reach `threshold` in size make the prediction equation.
    `L` smooths the spectra, as `spans` does in `spec.pgram`.
    """
    lags = two_sided_lags(count)
    pair = call("ts.intersect", input=to_series(x), output=to_series(y))
    betas = _coefficients(pair, spans, count)
    future, past = betas[lags <= 0][::-1], betas[lags >= 0]
    source, target = ctx.label("input"), ctx.label("output")
    smoothing = " ".join(as_strings(spans))
    write(f"INPUT: {source} OUTPUT: {target}   L = {smoothing}    M = {count} \n\n")
    _report_coefficients("beta(0), beta(1), beta(2) ... beta(M/2-1)", past)
    _report_coefficients("beta(0), beta(-1), beta(-2) ... beta(-M/2+1)", future)
    side = future if inverse else past
    kept = np.flatnonzero(np.abs(side) >= threshold)
    if not kept.size:
        raise RError("no coefficient reaches the threshold")
    # The package applies a past lag one step further back than it reports.
    intercept, fit = _prediction(pair, -kept if inverse else kept + 1, side[kept])
    write(
        f"The {'negative' if inverse else 'positive'} lags, at which the coefficients are large\n"
    )
    write("in absolute value, and the coefficients themselves, are: \n")
    print_value(matrix(np.column_stack([kept, side[kept]]), None, ["lag s", "beta(s)"]))
    write(
        f"\nThe prediction equation is\n{target}(t) = alpha + sum_s[ beta(s)*{source}"
        f"(t{'+' if inverse else '-'}s) ], where alpha = {number_text(intercept)}\n"
        f"MSE = {number_text(float(np.mean(as_matrix(fit)[:, 2] ** 2)))}\n"
    )
    _draw(lags, betas, pair, fit)
    return r_list({"betas": matrix(np.column_stack([lags, betas]), None, ["S", "b"]), "fit": fit})


def _prediction(pair: Value, lags: Ints, betas: Floats) -> tuple[float, Value]:
    """The intercept, and the output beside its fit and residuals wherever all lags exist."""
    x, y = as_matrix(pair).T
    intercept = float(y.mean() - betas.sum() * x.mean())
    times = np.arange(max(lags.max(), 0), x.size + min(lags.min(), 0))
    fitted = intercept + x[times[:, None] - lags] @ betas
    columns = np.column_stack([y[times], fitted, y[times] - fitted])
    start, _, frequency = times_of(pair)
    table = matrix(columns, None, ["output", "fit", "resids"])
    return intercept, call("ts", table, start=start + times[0] / frequency, frequency=frequency)
