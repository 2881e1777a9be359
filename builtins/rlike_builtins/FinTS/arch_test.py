"""Engle's test for conditional heteroscedasticity."""

import numpy as np

from rlike.numerics.distributions import ChiSquared
from rlike.numerics.residual_tests import arch_multiplier
from rlike.runtime import Context, Floats, builtin
from rlike.values import Value
from rlike_builtins.stats.htest import htest, upper_tail


@builtin("ArchTest(x, lags = 12, demean = FALSE)")
def arch_test(ctx: Context, x: Floats, lags: int, demean: bool) -> Value:
    """The Lagrange multiplier test for ARCH effects: can `lags` past squares predict the next?

    > round(ArchTest(diff(log(EuStockMarkets[, "DAX"])), lags = 5)$statistic, 2)
    Chi-squared
          71.69
    """
    statistic = arch_multiplier(x - np.nanmean(x) if demean else x, lags)
    return htest(
        statistic={"Chi-squared": statistic},
        parameter={"df": lags},
        p_value={"Chi-squared": upper_tail(ChiSquared(lags), statistic)},
        method="ARCH LM-test;  Null hypothesis:  no ARCH effects",
        data_name=ctx.label("x"),
    )
