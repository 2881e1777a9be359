"""Bootstrap estimates of an ARIMA model (Cryer and Chan, section 7.6)."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from rlike.numerics.arma import lag_polynomial
from rlike.numerics.linear_filter import recursive_filter
from rlike.runtime import Context, Floats, builtin, call, evaluate, invalid
from rlike.values import (
    RError,
    Value,
    as_float,
    as_floats,
    as_ints,
    as_strings,
    attr,
    field,
    inherits,
    matrix,
)

# After this many fits in a row have failed, the model is at fault and not the draw.
_PATIENCE = 100


@dataclass(frozen=True)
class _Resampler:
    """`ar` includes the differences. `start` is in time order, less the mean."""

    ar: Floats
    ma: Floats
    mean: float
    start: Floats
    size: int
    dropped: int | None
    shocks: Callable[[int], Value]

    def series(self) -> Floats:
        """A series that begins with `start`, or one that has had `dropped` steps to forget it."""
        shocks = as_floats(self.shocks(self.size + (self.dropped or 0) + self.ma.size))
        noise = np.convolve(shocks, lag_polynomial(self.ma), "valid").astype(float)
        values = recursive_filter(noise, self.ar, self.start[::-1])
        if self.dropped is None:
            return np.concatenate([self.start, values])[: self.size] + self.mean
        return values[self.dropped :] + self.mean

    def refit(self, order: list[int], has_mean: bool) -> Value:
        for _ in range(_PATIENCE):
            with suppress(RError):
                return call("stats::arima", self.series(), order=order, include_mean=has_mean)
        raise RError("the model cannot be fitted to its bootstrap series")


@builtin(
    "arima.boot(arima.fit, cond.boot = FALSE, is.normal = TRUE, B = 1000, init, ntrans = 100)",
    visible=False,
)
def arima_bootstrap(
    ctx: Context,
    fit: Value,
    conditional: bool,
    normal: bool,
    count: int,
    init: Floats | None,
    transient: int,
) -> Value:
    """Fit a non-seasonal model again to `B` series simulated from it; a row of estimates for each.

    Shocks are normal, or drawn from the residuals. With `cond.boot`, every series begins with
    `init`, by default the first values of the data.
    """
    if not inherits(fit, "Arima"):
        raise RError("Need to input the fitted model")
    p, q, seasonal_p, seasonal_q, _, d, seasonal_d = as_ints(field(fit, "arma")).tolist()
    names, coefficients = (
        as_strings(attr(field(fit, "coef"), "names")),
        as_floats(field(fit, "coef")),
    )
    has_mean = names[p + q :] == ["intercept"]
    if seasonal_p or seasonal_q or seasonal_d or len(names) != p + q + has_mean:
        raise RError("seasonal terms and regressors are not allowed")
    if count < 1 or transient < 0:
        raise invalid("B" if count < 1 else "ntrans")
    if init is None:
        init = as_floats(evaluate(field(call("as.list", field(fit, "call")), "x"), ctx.env))
    if init.size < p + d:
        raise RError(f"'init' must have at least {p + d} values")
    polynomial = lag_polynomial(-coefficients[:p])
    for _ in range(d):
        polynomial = np.diff(polynomial, prepend=0.0, append=0.0)
    residuals, deviation = as_floats(field(fit, "residuals")), as_float(field(fit, "sigma2")) ** 0.5

    def shocks(size: int) -> Value:
        return (
            call("rnorm", size, sd=deviation) if normal else call("sample", residuals, size, True)
        )

    mean = coefficients[-1] if has_mean else 0.0
    resampler = _Resampler(
        -polynomial[1:],
        coefficients[p : p + q],
        mean,
        init[: p + d] - mean,
        residuals.size,
        None if conditional else transient,
        shocks,
    )
    fits = (resampler.refit([p, d, q], has_mean) for _ in range(count))
    rows = [[*as_floats(field(one, "coef")), as_float(field(one, "sigma2"))] for one in fits]
    return matrix(np.array(rows), None, [*names, "noise var"])
