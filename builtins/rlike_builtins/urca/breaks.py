"""The Zivot-Andrews test of a unit root against a trend with one break at an unknown time.

See Journal of Business & Economic Statistics 10 (1992).
"""

from typing import Literal

import numpy as np

from rlike.numerics.least_squares import householder_qr
from rlike.runtime import Floats, builtin, call
from rlike.values import NA_REAL, RError, Value, as_float, as_floats, as_string, attr, double, field
from rlike_builtins.stats.model_tools import make_frame
from rlike_builtins.urca.results import evaluate_with, formal_object

Break = Literal["intercept", "trend", "both"]
# At 1%, 5% and 10%.
_CRITICAL = {
    "intercept": (-5.34, -4.8, -4.58),
    "trend": (-4.93, -4.42, -4.11),
    "both": (-5.57, -5.08, -4.82),
}


def _regressors(y: Floats, lags: int, model: Break, point: int) -> dict[str, Floats]:
    def lagged(values: Floats, lag: int) -> Floats:
        return np.concatenate([np.full(lag, NA_REAL), values[:-lag]])

    trend, changes = np.arange(1.0, y.size + 1), y - lagged(y, 1)
    columns = {"y.l1": lagged(y, 1), "trend": trend}
    columns |= {f"y.dl{lag}": lagged(changes, lag) for lag in range(1, lags + 1)}
    if model != "trend":
        columns["du"] = (trend > point).astype(float)
    if model != "intercept":
        columns["dt"] = np.maximum(trend - point, 0)
    return columns


def _unit_root_ratio(y: Floats, regressors: dict[str, Floats], lost: int) -> float:
    design = np.column_stack([np.ones(y.size), *regressors.values()])[lost:]
    qr = householder_qr(design)
    residuals = qr.residuals(y[lost:])
    variance = residuals @ residuals / (residuals.size - qr.rank)
    if qr.rank < 2:
        return NA_REAL
    error = np.sqrt(variance * qr.unscaled_covariance()[1, 1])
    return float((qr.coefficients(y[lost:])[1] - 1) / error)


@builtin('ur.za(y, model = c("intercept", "trend", "both"), lag = NULL)')
def ur_za(y: Floats, model: Break, lag: int | None) -> Value:
    """The Zivot-Andrews test. `@bpoint` is the break that speaks most against a unit root.

    > ur.za(Nile, model = "both", lag = 2)@bpoint
    [1] 28
    """
    y, lags = y[~np.isnan(y)], lag or 0
    if lags < 0:
        raise RError(
            "\nPlease, specify maximal number of lags for differenced series as positive integer."
        )
    if y.size < lags + 5:
        raise RError("\nInsufficient number of observations.")
    points = range(1, y.size)
    ratios = [_unit_root_ratio(y, _regressors(y, lags, model, at), lags + 1) for at in points]
    point = points[np.argmin(np.nan_to_num(ratios, nan=np.inf))]
    data = make_frame({"y": y, **_regressors(y, lags, model, point)})
    regression = evaluate_with("lm(testmat)", {"testmat": data})
    slots = {
        "y": y,
        "model": model,
        "lag": lags,
        "teststat": ratios[point - 1],
        "cval": double(_CRITICAL[model]),
        "bpoint": point,
        "tstats": double(ratios),
        "res": field(regression, "residuals"),
        "testreg": regression,
        "test.name": "Zivot-Andrews",
    }
    return formal_object("ur.za", slots)


@builtin("plot.ur.za(x, ...)", visible=False)
def plot_zivot_andrews(x: Value) -> None:
    """The statistic for each time of the break, with the critical values."""
    ratios, critical, colours = attr(x, "tstats"), attr(x, "cval"), ["red", "blue", "seagreen"]
    call(
        "plot.ts",
        ratios,
        main="Zivot and Andrews Unit Root Test",
        sub=f"Model type: {as_string(attr(x, 'model'))}",
        ylab="t-statistics for lagged endogenous variable",
        ylim=call("range", ratios, critical, finite=True),
    )
    call("abline", h=critical, col=colours)
    if as_float(attr(x, "teststat")) < as_floats(critical)[-1]:
        call("abline", v=attr(x, "bpoint"), col="red", lty=2)
    labels = ["1% c.v.", "5% c.v.", "10% c.v."]
    call("legend", "bottomright", legend=labels, col=colours, lty=1, bg="white")
