"""Tests for autocorrelation and for a unit root."""

import math
from typing import Literal

from rlike.numerics.autocorrelation import portmanteau
from rlike.numerics.chi_squared_tail import chi_squared_tail
from rlike.runtime import Context, Floats, builtin
from rlike.values import NA_REAL, RError, Value, as_floats, check_length, warning
from rlike_builtins.stats.htest import htest
from rlike_builtins.stats.ts_values import column_count, numeric_series

PORTMANTEAU_TITLES = {"Box-Pierce": "Box-Pierce test", "Ljung-Box": "Box-Ljung test"}


def one_series(x: Value) -> Floats:
    """The values of a test's argument, which must be a single numeric series."""
    if column_count(x) > 1:
        raise RError("x is not a vector or univariate time series")
    return as_floats(numeric_series(x))


def chi_squared_p_value(statistic: float, df: float) -> float:
    """One less the distribution function, which like R's portmanteau tests can reach zero."""
    if math.isnan(statistic):
        return statistic
    if df < 0:
        warning("NaNs produced")
        return math.nan
    return 1 - (1 - chi_squared_tail(statistic, df))


@builtin("Box.test(x, lag = 1, type = c('Box-Pierce', 'Ljung-Box'), fitdf = 0)")
def box_test(
    ctx: Context, x: Value, lag: float, kind: Literal["Box-Pierce", "Ljung-Box"], fitdf: float
) -> Value:
    """Test that the first `lag` autocorrelations are all zero.

    For the residuals of an ARMA(p, q) fit, give `fitdf = p + q`.

    > round(Box.test(lh, lag = 5, type = "Ljung-Box")$p.value, 5)
    [1] 0.00039
    """
    values = one_series(x)
    if not lag >= 0:
        raise RError("'lag.max' must be at least 0")
    statistic = NA_REAL
    if 1 <= lag < len(values):
        statistic = float(portmanteau(values, check_length(lag), kind == "Ljung-Box")[-1])
    return htest(
        statistic={"X-squared": statistic},
        parameter={"df": lag - fitdf},
        p_value=chi_squared_p_value(statistic, lag - fitdf),
        method=PORTMANTEAU_TITLES[kind],
        data_name=ctx.label("x"),
    )


@builtin("PP.test(x, lshort = TRUE)")
def pp_test(ctx: Context, x: Value, short: bool) -> Value:
    """The Phillips-Perron test of a unit root, against a series stationary about a line.

    The p-value is interpolated in a table, and so lies between 0.01 and 0.99.

    > round(PP.test(LakeHuron)$statistic, 3)
    Dickey-Fuller
           -3.351
    """
    from rlike.numerics.unit_root_tables import fuller_quantiles
    from rlike.numerics.unit_roots import phillips_perron, truncation_lag

    values = one_series(x)
    if len(values) < 2:
        raise RError("wrong embedding dimension")
    n = len(values) - 1
    lags = truncation_lag(n, not short)
    test = phillips_perron(values, trend=True, lags=lags, lagged_moments=True) if n > 2 else None
    if test is None or test.singular:
        raise RError("singularities in regression")
    return htest(
        statistic={"Dickey-Fuller": test.z_tau},
        parameter={"Truncation lag parameter": float(lags)},
        p_value=fuller_quantiles("tau", n).p_value(test.z_tau),
        method="Phillips-Perron Unit Root Test",
        data_name=ctx.label("x"),
    )


@builtin("arima0.diag(...)")
def arima0_diag() -> None:
    """Old handouts list this function, which R has withdrawn in favour of `tsdiag`."""
    raise RError(
        "'arima0.diag' is defunct.\nSee help(\"Defunct\")", bare=True, hint="Use tsdiag()."
    )
