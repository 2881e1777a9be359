"""`spec.ic`: the spectrum of the autoregression that an information criterion picks."""

import numpy as np

from rlike.runtime import Context, Dots, builtin, call
from rlike.values import RError, Value, as_floats, field, length, matrix, r_list
from rlike_builtins.astsa.style import per_unit
from rlike_builtins.stats.ts_values import column_count, times_of, to_series


@builtin(
    "spec.ic(xdata, BIC = FALSE, order.max = NULL, main = NULL, plot = TRUE, detrend = TRUE,"
    " lowess = FALSE, method = NULL, cex.main = NULL, xlab = NULL, ...)",
    visible=False,
)
def spectrum_by_criterion(
    ctx: Context,
    x: Value,
    by_bic: bool,
    largest: int | None,
    main: Value,
    plot: bool,
    detrend: bool,
    lowess: bool,
    method: str | None,
    title_size: float | None,
    xlab: Value,
    dots: Dots,
) -> Value:
    """An AR spectrum. The result lists AIC and BIC by order, less their minima, then the spectrum.

    > spec.ic(soi, order.max = 2, plot = FALSE)[[1]][, "BIC"]
    [1] 186.429406   0.000000   6.111677
    """
    if column_count(x) > 1:
        raise RError("univariate time series only")
    n, method = length(x), method or "yule-walker"
    largest = min(100, -(-n // 10)) if largest is None else largest
    data = call("astsa::detrend", x, lowess=lowess) if detrend or lowess else to_series(x)
    aic = as_floats(field(call("ar", data, order_max=largest, method=method), "aic"))
    orders = np.arange(aic.size)
    bic = aic + orders * (np.log(n) - 2)
    order = int(np.argmin(bic if by_bic else aic))
    # As in the package, `method` only picks the order: the spectrum is Yule-Walker's.
    fit = call("ar", data, aic=not order, order_max=max(order, 1))
    estimate = call("spec.ar", fit, plot=False)
    frequencies, density = (as_floats(field(estimate, name)) for name in ("freq", "spec"))
    if plot:
        title = f"{ctx.label('xdata')}  |  {'BIC' if by_bic else 'AIC'} order = {order}"
        axis = per_unit("frequency", "×", times_of(to_series(x)).frequency)
        labels = {
            "main": title if main is None else main,
            "xlab": axis if xlab is None else xlab,
            "ylab": "AR spectrum",
            "cex.main": title_size or 1.0,
        }
        call("astsa::tsplot", frequencies, density, dots.with_defaults(labels))
    criteria = np.column_stack([orders, aic, bic - bic.min()])
    return r_list(
        [
            matrix(criteria, None, ["ORDER", "AIC", "BIC"]),
            matrix(np.column_stack([frequencies, density]), None, ["freq", "spec"]),
        ]
    )
