"""Estimating and removing a trend."""

import numpy as np

from rlike.numerics.least_squares import least_squares
from rlike.runtime import (
    Context,
    Dots,
    Floats,
    builtin,
    call,
    evaluate_own,
    print_value,
)
from rlike.values import (
    RError,
    Symbol,
    Value,
    Vector,
    as_float,
    as_floats,
    as_matrix,
    double,
    field,
    keep_attrs,
    make_call,
    matrix,
    replace_attrs,
    take,
)
from rlike_builtins.astsa.style import shade_between
from rlike_builtins.stats.ts_values import column_count, series, times_of


def _observations(x: Value) -> tuple[Floats, Floats]:
    """The times and the values of one complete series."""
    if column_count(x) > 1:
        raise RError("univariate time series only")
    values = as_matrix(x)[:, 0]
    if not values.size:
        raise RError("'series' has no observations")
    if not np.isfinite(values).all():
        raise RError("NA/NaN/Inf in 'y'")
    return times_of(x).points(), values


def _polynomial_design(times: Floats, order: int) -> Floats:
    return np.column_stack([np.ones(times.size), as_matrix(call("poly", times, order))])


def lowess_trend(times: Floats, values: Floats, span: float = 2 / 3) -> Floats:
    return as_floats(field(call("lowess", times, values, f=span), "y"))


@builtin("detrend(series, order = 1, lowess = FALSE, lowspan = 2/3)")
def detrend(x: Value, order: int, lowess: bool, span: float) -> Value:
    """A series less its polynomial trend of that `order`, or less a lowess curve.

    > round(as.numeric(detrend(ts(c(1, 3, 2, 4)))), 1)
    [1] -0.3  0.9 -0.9  0.3
    """
    times, values = _observations(x)
    if lowess:
        return call("-", x, lowess_trend(times, values, span))
    residuals = least_squares(_polynomial_design(times, order), values).residuals
    # These are the residuals of a regression, which R numbers unless they form a series.
    numbered = double(residuals, names=[str(i + 1) for i in range(values.size)])
    return replace_attrs(numbered, {**numbered.attrs, **keep_attrs(x, "tsp", "class")})


@builtin(
    "trend(series, order = 1, lowess = FALSE, lowspan = .75, robust = TRUE, col = c(4, 6),"
    " ylab = NULL, ci = TRUE, results = FALSE, ...)",
    visible=False,
)
def trend(
    ctx: Context,
    x: Value,
    order: int,
    lowess: bool,
    span: float,
    robust: bool,
    col: Vector,
    ylab: Value,
    ci: bool,
    results: bool,
    dots: Dots,
) -> Value:
    """Plot a series with a polynomial or loess trend and its 95% band, and return those.

    > round(trend(Nile)[1, ])
     fit  lwr  upr
    1054  994 1113
    """
    times, values = _observations(x)
    if lowess:
        bands, names = _loess_bands(times, values, span, robust), ["trnd", "L", "U"]
    else:
        bands, names = _polynomial_bands(times, values, order), ["fit", "lwr", "upr"]
        if results:
            _print_regression(times, values, order)
    colours = [take(col, np.array([i % max(len(col.data), 1)])) for i in (0, 1)]
    label = ctx.label("series") if ylab is None else ylab
    call("astsa::tsplot", series(values, times_of(x)), dots, col=colours[0], ylab=label)
    call("lines", times, bands[:, 0], col=colours[1], lwd=2)
    if ci:
        shade_between(times, bands[:, 1], bands[:, 2])
    return series(bands, times_of(x), names)


def _bands(fit: Floats, errors: Floats, freedom: float) -> Floats:
    margin = as_float(call("qt", 0.975, freedom)) * errors
    return np.column_stack([fit, fit - margin, fit + margin])


def _polynomial_bands(times: Floats, values: Floats, order: int) -> Floats:
    design = _polynomial_design(times, order)
    fit = least_squares(design, values)
    leverage = (design**2 / (design**2).sum(axis=0)).sum(axis=1)  # the columns are orthogonal
    variance = fit.rss / fit.df_residual if fit.df_residual else np.nan
    return _bands(values - fit.residuals, np.sqrt(leverage * variance), fit.df_residual)


def _loess_bands(times: Floats, values: Floats, span: float, robust: bool) -> Floats:
    formula = evaluate_own(make_call("~", Symbol("y"), Symbol("x")), {})
    family = "symmetric" if robust else "gaussian"
    model = call("loess", formula, data={"x": times, "y": values}, span=span, family=family)
    smooth = call("predict", model, se=True)
    fit, errors = (as_floats(field(smooth, name)) for name in ("fit", "se.fit"))
    return _bands(fit, errors, as_float(field(smooth, "df")))


def _print_regression(times: Floats, values: Floats, order: int) -> None:
    if order == 1:
        design, names = np.column_stack([np.ones(times.size), times]), ["time"]
    else:
        design, names = (
            _polynomial_design(times, order),
            [f"poly(x, order){k + 1}" for k in range(order)],
        )
    fit = least_squares(design, values)
    with np.errstate(all="ignore"):
        ratios = fit.coefficients / fit.standard_errors()
        deviation = np.sqrt(np.float64(fit.rss) / fit.df_residual)
    p_values = 2 * as_floats(call("pt", -np.abs(ratios), fit.df_residual))
    table = np.column_stack([fit.coefficients, fit.standard_errors(), ratios, p_values])
    headings = ["Estimate", "     SE", " t.value", " p.value"]
    print_value(call("round", matrix(table, ["(Intercept)", *names], headings), 2))
    call(
        "cat", "Noise SE estimated as:", call("round", deviation, 2), "on", fit.df_residual, "df \n"
    )
