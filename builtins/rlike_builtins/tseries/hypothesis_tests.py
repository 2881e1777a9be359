"""Tests for unit roots, stationarity, cointegration, normality and randomness."""

from typing import Literal

import numpy as np

from rlike.numerics import residual_tests, unit_roots
from rlike.numerics.distributions import ChiSquared, Normal
from rlike.numerics.unit_root_tables import (
    CriticalValues,
    fuller_quantiles,
    phillips_ouliaris_critical,
)
from rlike.runtime import Context, builtin
from rlike.values import NA_REAL, RError, Value, as_matrix, attr, box, inherits, length, na_mask
from rlike_builtins.stats.htest import Alternative, htest, tail_area
from rlike_builtins.stats.ts_values import column_count
from rlike_builtins.tseries.inputs import one_series

Direction = Literal["stationary", "explosive"]


def _tabulated(critical: CriticalValues, statistic: float, direction: str = "stationary") -> float:
    if np.isnan(statistic):
        return NA_REAL
    level = critical.p_value(statistic, warn_outside=True)
    return level if direction == "stationary" else 1 - level


@builtin(
    'adf.test(x, alternative = c("stationary", "explosive"), k = trunc((length(x) - 1)^(1/3)))'
)
def adf_test(ctx: Context, x: Value, alternative: Direction, k: float) -> Value:
    """The augmented Dickey-Fuller test of a unit root, with a trend and `k` lagged differences.

    The p-value is read from a table, so it stays between 0.01 and 0.99.

    > round(adf.test(LakeHuron)$p.value, 3)
    [1] 0.254
    """
    values = one_series(x)
    if not k >= 0:
        raise RError("k negative" if k < 0 else "missing value where TRUE/FALSE needed")
    statistic = unit_roots.dickey_fuller_tau(values, "trend", int(min(k, values.size)))
    return htest(
        statistic={"Dickey-Fuller": statistic},
        parameter={"Lag order": k},
        alternative=alternative,
        p_value=_tabulated(fuller_quantiles("tau", values.size - 1), statistic, alternative),
        method="Augmented Dickey-Fuller Test",
        data_name=ctx.label("x"),
    )


@builtin('kpss.test(x, null = c("Level", "Trend"), lshort = TRUE)')
def kpss_test(ctx: Context, x: Value, null: Literal["Level", "Trend"], lshort: bool) -> Value:
    """The KPSS test, whose null hypothesis is stationarity about a level or a trend.

    The p-value is read from a table, so it stays between 0.01 and 0.1.

    > round(kpss.test(LakeHuron, null = "Trend")$p.value, 3)
    [1] 0.016
    """
    values = one_series(x, complete=False)
    lags = unit_roots.truncation_lag(values.size, long=not lshort)
    test = unit_roots.kpss(values, trend=null == "Trend", lags=lags)
    return htest(
        statistic={f"KPSS {null}": test.statistic},
        parameter={"Truncation lag parameter": lags},
        p_value=_tabulated(test.critical, test.statistic),
        method=f"KPSS Test for {null} Stationarity",
        data_name=ctx.label("x"),
    )


@builtin(
    'pp.test(x, alternative = c("stationary", "explosive"), type = c("Z(alpha)", "Z(t_alpha)"),'
    " lshort = TRUE)"
)
def pp_test(
    ctx: Context,
    x: Value,
    alternative: Direction,
    kind: Literal["Z(alpha)", "Z(t_alpha)"],
    lshort: bool,
) -> Value:
    """The Phillips-Perron test of a unit root, with a constant and a trend.

    > round(pp.test(BJsales)$p.value, 3)
    [1] 0.888
    """
    values = one_series(x)
    lags = unit_roots.truncation_lag(max(values.size - 1, 0), long=not lshort)
    test = unit_roots.phillips_perron(values, trend=True, lags=lags, lagged_moments=True)
    if test.singular:
        raise RError("Singularities in regression")
    statistic = test.z_alpha if kind == "Z(alpha)" else test.z_tau
    critical = fuller_quantiles("alpha" if kind == "Z(alpha)" else "tau", values.size - 1)
    return htest(
        statistic={f"Dickey-Fuller {kind}": statistic},
        parameter={"Truncation lag parameter": lags},
        alternative=alternative,
        p_value=_tabulated(critical, statistic, alternative),
        method="Phillips-Perron Unit Root Test",
        data_name=ctx.label("x"),
    )


@builtin("po.test(x, demean = TRUE, lshort = TRUE)")
def po_test(ctx: Context, x: Value, demean: bool, lshort: bool) -> Value:
    """The Phillips-Ouliaris test, whose null hypothesis is that the columns are not cointegrated.

    > round(po.test(cbind(BJsales, BJsales.lead), lshort = FALSE)$statistic, 2)
    Phillips-Ouliaris demeaned
                        -51.25
    """
    if column_count(x) <= 1:
        raise RError("x is not a matrix or multivariate time series")
    critical = phillips_ouliaris_critical(demean, column_count(x) - 1)
    columns = as_matrix(x)
    columns = columns[~np.isnan(columns).any(axis=1)]
    lags = (len(columns) - 1) // (100 if lshort else 30)
    statistic = unit_roots.phillips_ouliaris(columns, demean=demean, lags=lags)
    return htest(
        statistic={f"Phillips-Ouliaris {'demeaned' if demean else 'standard'}": statistic},
        parameter={"Truncation lag parameter": lags},
        p_value=_tabulated(critical, statistic),
        method="Phillips-Ouliaris Cointegration Test",
        data_name=ctx.label("x"),
    )


@builtin("jarque.bera.test(x)")
def jarque_bera_test(ctx: Context, x: Value) -> Value:
    """Test for normality by the sample's skewness and kurtosis.

    > round(jarque.bera.test(diff(Nile))$p.value, 3)
    [1] 0.622
    """
    statistic = residual_tests.jarque_bera(one_series(x))
    return htest(
        statistic={"X-squared": statistic},
        parameter={"df": 2},
        p_value=1 - float(ChiSquared(2).probability(statistic)),
        method="Jarque Bera Test",
        data_name=ctx.label("x"),
    )


@builtin('runs.test(x, alternative = c("two.sided", "less", "greater"))')
def runs_test(ctx: Context, x: Value, alternative: Alternative) -> Value:
    """Test a factor with two levels for random order. "less" means too few runs.

    > round(runs.test(factor(diff(Nile) > 0))$p.value, 3)
    [1] 0.001
    """
    if not inherits(x, "factor"):
        raise RError("x is not a factor")
    if na_mask(box(x)).any():
        raise RError("NAs in x")
    if length(attr(x, "levels")) != 2:
        raise RError("x does not contain dichotomous data")
    statistic = residual_tests.standardised_runs(box(x).data == 1)
    return htest(
        statistic={"Standard Normal": statistic},
        alternative=alternative,
        p_value=tail_area(Normal(0, 1), statistic, alternative),
        method="Runs Test",
        data_name=ctx.label("x"),
    )
