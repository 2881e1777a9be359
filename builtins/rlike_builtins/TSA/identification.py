"""Aids to choosing a model: correlograms, the extended ACF, prewhitening and Box-Cox."""

import math
from typing import Literal

import numpy as np

from rlike.numerics.autoregression import check_order_max
from rlike.numerics.autoregression_mle import maximum_likelihood_ar
from rlike.numerics.parallel import map_over_cores
from rlike.numerics.silence import silenced
from rlike.numerics.tsa.extended_acf import extended_acf
from rlike.runtime import Context, Dots, Floats, LazyDots, builtin, call, invalid, session, write
from rlike.values import (
    MISSING,
    Promise,
    RError,
    Symbol,
    Value,
    Vector,
    as_float,
    as_floats,
    as_int,
    as_string,
    assign_field,
    field,
    matrix,
    r_list,
    subset,
)

# Half the 95% point of the chi-squared distribution on one degree of freedom.
_LIKELIHOOD_DROP = 1.920729410347062


@builtin(
    "acf(x, lag.max = NULL, type = 'correlation', plot = TRUE, na.action = na.fail, "
    "demean = TRUE, drop.lag.0 = TRUE, ...)",
    visible=None,
)
def acf(
    ctx: Context,
    x: Value,
    lag_max: Value,
    kind: Value,
    plot: bool,
    na_action: Value,
    demean: Value,
    drop_zero: bool,
    dots: LazyDots,
) -> Value:
    """Like `stats::acf`, but autocorrelations begin at lag 1.

    > round(acf(lh, lag.max = 2, plot = FALSE)$acf[, 1, 1], 3)
    [1] 0.576 0.182
    """
    result = call("stats::acf", x, lag_max, kind, False, na_action, demean)
    result = assign_field(result, "series", ctx.label("x"))
    if drop_zero and as_string(kind) == "correlation":
        for name in ("acf", "lag"):
            later = subset(field(result, name), [-1, MISSING, MISSING], drop=False)
            result = assign_field(result, name, later)
    if plot:
        _draw_correlogram(result, dots)
    session().visible = not plot
    return result


def _draw_correlogram(result: Value, dots: Dots) -> None:
    values, lags = (as_floats(field(result, name)) for name in ("acf", "lag"))
    limits = np.full(1, 1.96 / math.sqrt(as_float(field(result, "n.used"))))
    widening = dots.get("ci.type") == "ma"
    if widening:
        limits = limits * np.sqrt(np.cumsum(np.append(1.0, 2 * values[:-1] ** 2)))
    frame = {
        "type": "h",
        "xlab": "Lag",
        "ylab": "ACF",
        "ylim": call("range", values, limits, -limits),
        "main": f"Series {as_string(field(result, 'series'))}",
    }
    call("plot", lags, values, dots.without("ci.type", "ci.col").with_defaults(frame))
    call("abline", h=0)
    pen = {"col": dots.get("ci.col", "blue"), "lty": 2}
    for limit in (limits, -limits):
        call("lines", lags, limit, **pen) if widening else call("abline", h=limit, **pen)


@builtin("eacf(z, ar.max = 7, ma.max = 13)", visible=False)
def eacf(x: Floats, ar_max: int, ma_max: int) -> Vector:
    """Print the extended autocorrelations, with x for a significant one and o for the others.

    An ARMA(p, q) series shows a triangle of o whose upper left corner is in row p and column q.

    > eacf(LakeHuron, ar.max = 1, ma.max = 3)
    AR/MA
      0 1 2 3
    0 x x x x
    1 x o o o
    """
    if ar_max < 0 or ma_max < 0:
        raise invalid("ar.max" if ar_max < 0 else "ma.max")
    if np.isnan(x).any():
        raise RError("missing values in object")
    check_order_max(ar_max + ma_max + 1, 0, len(x))
    values, significant = extended_acf(x, ar_max, ma_max)
    orders = ([str(order) for order in range(most + 1)] for most in (ar_max, ma_max))
    symbols = matrix(np.where(significant, "x", "o"), *orders)
    write("AR/MA\n")
    call("print", symbols, quote=False)
    # The package really does spell the third name so.
    return r_list(
        {"eacf": values, "ar.max": ar_max + 1.0, "ma.ma": ma_max + 1.0, "symbol": symbols}
    )


def _whitened(x: Value, differencing: Floats, ma: Floats, ar: Floats) -> Value:
    if differencing.any():
        x = call("stats::filter", x, np.append(1.0, -differencing), sides=1)
    if ma.any():
        x = call("stats::filter", x, -ma, "recursive")
    return call("stats::filter", x, np.append(1.0, -ar), sides=1) if ar.any() else x


@builtin("prewhiten(x, y, x.model = NULL, ylab = 'CCF', ...)", visible=False)
def prewhiten(x: Value, y: Value, model: Value, ylab: Value, dots: Dots) -> Vector:
    """Draw the cross-correlations of x and y, after a filter that turns x into white noise.

    The filter is that of the `arima` fit `x.model`, or else of an autoregression chosen by AIC.
    """
    if model is None:
        model = call("ar.ols", Promise.of(x, Symbol("x")), dots)
        polynomials = [np.empty(0), np.empty(0), as_floats(field(model, "ar"))]
    else:
        parts = field(model, "model")
        polynomials = [as_floats(field(parts, name)) for name in ("Delta", "theta", "phi")]
    pair = [Promise.of(_whitened(v, *polynomials), Symbol(n)) for n, v in (("x", x), ("y", y))]
    dots = dots.without("aic", "order.max", "demean", "intercept")
    return r_list({"ccf": call("ccf", *pair, dots, na_action="na.omit", ylab=ylab), "model": model})


@builtin(
    "BoxCox.ar(y, order, lambda = seq(-2, 2, 0.1), plotit = TRUE, "
    "method = c('mle', 'yule-walker', 'burg', 'ols', 'yw'), ...)",
    visible=False,
    ignores="order",
)
def box_cox_ar(
    y: Floats,
    powers: Floats,
    plot: bool,
    method: Literal["mle", "yule-walker", "burg", "ols", "yw"],
) -> Vector:
    """The likelihood of each power transformation, taking the result to be autoregressive.

    Gives the best power `mle` and a 95% interval `ci`. As in the package, the order is at most the
    one that AIC chooses for the logarithms, whatever `order` says.
    """
    if not (len(y) and (y > 0).all()):
        raise RError("Data values must be positive")
    if not (len(powers) and np.isfinite(powers).all()):
        raise invalid("lambda")
    y = y / (y.max() + 1)
    order = as_int(field(call("ar", np.log(y), method="mle"), "order"))

    def log_likelihood(power: float) -> float:
        transformed = (y**power - 1) / power if power else np.log(y)
        if method == "mle":
            variance = maximum_likelihood_ar(transformed, order).variance[0, 0]
        else:
            variance = as_float(field(call("ar", transformed, True, order, method), "var.pred"))
        return -len(y) / 2 * np.log(variance) + (power - 1) * np.log(y).sum()

    with silenced():
        profile = np.array(list(map_over_cores(log_likelihood, powers.tolist())))
    best, level = powers[np.argmax(profile)], profile.max() - _LIKELIHOOD_DROP
    interval = powers[profile >= level][[0, -1]]
    if plot:
        _draw_profile(powers, profile, level, [*interval, best])
    return r_list({"lambda": powers, "loglike": profile, "mle": best, "ci": interval})


def _draw_profile(powers: Floats, profile: Floats, level: float, marks: list[float]) -> None:
    label = call("as.expression", Symbol("lambda"))
    call("plot", powers, profile, xlab=label, ylab="Log Likelihood", type="l")
    for mark, top in zip(marks, (level, level, profile.max())):
        call("lines", [mark, mark], [profile.min(), top], lty=2)
    call("abline", h=level, lty=2)
    per_inch = np.ptp(as_floats(call("par", "usr"))[2:]) / as_floats(call("par", "pin"))[1]
    call("text", powers[0] + 0.1, level + 0.08 * per_inch, " 95%")
