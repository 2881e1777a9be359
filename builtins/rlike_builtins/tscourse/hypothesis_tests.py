"""Tests for white noise and for a unit root."""

import numpy as np

from rlike.numerics.autocorrelation import portmanteau
from rlike.numerics.distributions import ChiSquared
from rlike.numerics.tscourse.frequency import periodogram
from rlike.numerics.unit_roots import dickey_fuller_tau
from rlike.printing import format_number
from rlike.runtime import Floats, builtin, call, evaluate, invalid, session
from rlike.values import NA_REAL, RError, Symbol, Value, as_int, r_list

# The package takes its autocorrelations from `sample.acf` with the default number of lags.
_LAGS_AVAILABLE = 12
_KOLMOGOROV_5, _KOLMOGOROV_1 = 1.36, 1.63


@builtin("WNtest.Bartlett(X, plot = FALSE)")
def bartlett_test(x: Floats, plot: bool) -> float:
    """The p-value of Bartlett's cumulative periodogram test for white noise.

    > WNtest.Bartlett(lh) < 0.01
    [1] TRUE
    """
    found = periodogram(x)
    p_value, count = found.white_noise_p_value(), found.cumulative.size
    if plot:
        outside = found.departures() > _KOLMOGOROV_5
        call(
            "plot",
            found.cumulative,
            main=f"Bartlett test: p val = {format_number(round(p_value, 3))}",
            xlab="frequencies",
            ylab="cumulative periodogram",
            col=np.where(outside, "red", "black"),
            pch=np.where(outside, 19, 1),
        )
        for limit, line_type in ((_KOLMOGOROV_5, 1), (_KOLMOGOROV_1, 3)):
            for side in (-1, 1):
                call("abline", side * limit / count**0.5, 1 / count, lty=line_type)
    return p_value


@builtin("WNtest.LB(X, k = 1, nparms = 0)")
def ljung_box_test(x: Floats, k: int, nparms: int) -> float:
    """The p-value of the Ljung-Box test on `k` lags, after fitting `nparms` parameters.

    It is NA for `k` above 12.

    > round(WNtest.LB(diff(lh), k = 6), 4)
    [1] 0.2383
    """
    if k >= x.size:
        raise RError("k must be less than n")
    if k <= nparms:
        raise RError("k must be greater than nparms")
    if k < 1:
        raise invalid("k")
    if k > _LAGS_AVAILABLE or np.isnan(x).any():
        return NA_REAL
    return 1 - float(ChiSquared(k - nparms).probability(portmanteau(x, k)[-1]))


@builtin("unitroottest.DF(X, p = 1)")
def unit_root_test(x: Floats, p: int) -> Value:
    """The Dickey-Fuller test for an AR(p) model with a mean: `DF`, `reject.05` and `reject.01`.

    The length of the series is read from the global variable `n`, as the package does.

    > n <- length(LakeHuron)
    > unitroottest.DF(LakeHuron, p = 2)$DF
    [1] -3.897668
    """
    n = as_int(evaluate(Symbol("n"), session().global_env))
    if p < 1 or n < 1:
        raise invalid("p" if p < 1 else "n")
    if p == 1 and n != x.size:
        raise RError(
            "variable lengths differ (found for 'Xlag')",
            hint="unitroottest.DF takes the length of the series from the global variable `n`.",
        )
    statistic = dickey_fuller_tau(x[:n], "drift", p - 1)
    return r_list({"reject.05": statistic < -2.86, "reject.01": statistic < -3.43, "DF": statistic})
