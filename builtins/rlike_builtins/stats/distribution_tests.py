"""Tests of the shape of a distribution."""

from typing import Any

import numpy as np

from rlike.numerics import kolmogorov_smirnov
from rlike.numerics.shapiro_wilk import shapiro_wilk
from rlike.runtime import Context, Dots, Floats, as_function, builtin, call
from rlike.values import Environment, Function, RError, Value, as_floats, is_numeric, warning
from rlike_builtins.stats.htest import Alternative, htest
from rlike_builtins.stats.samples import (
    ALTERNATIVES,
    FORMULA_ARGUMENTS,
    FORMULA_NAMES,
    Groups,
    sample,
    sample_names,
)


@builtin("shapiro.test(x)")
def shapiro_test(ctx: Context, x: Value) -> Value:
    """The Shapiro-Wilk test of normality, for 3 to 5000 values.

    > shapiro.test(lh)$p.value
    [1] 0.2714493
    """
    if not is_numeric(x):
        raise RError("is.numeric(x) is not TRUE")
    statistic, p_value = shapiro_wilk(sample(x))
    return htest(
        statistic={"W": statistic},
        p_value=p_value,
        method="Shapiro-Wilk normality test",
        data_name=ctx.label("x"),
    )


@builtin(
    f"ks.test(x, y, ..., {ALTERNATIVES}, exact = NULL, simulate.p.value = FALSE, B = 2000)",
    dispatch=True,
    refuses="simulate.p.value",
    ignores="B",
)
def ks_test(
    ctx: Context, x: Value, y: Value, dots: Dots, alternative: Alternative, exact: bool | None
) -> Value:
    """The Kolmogorov-Smirnov test of `x` against a distribution function or a second sample.

    > ks.test(c(0.1, 0.35, 0.4, 0.85), "punif")$p.value
    [1] 0.60505
    """
    first, two_sided = np.sort(sample(x)), alternative == "two.sided"
    if first.size == 0:
        raise RError("not enough 'x' data")
    if is_numeric(y):
        second = np.sort(sample(y))
        gaps, size = _between_samples(first, second), 1 / (1 / first.size + 1 / second.size)
        exact = first.size * second.size < 10000 if exact is None else exact
        if not exact and _has_ties(np.r_[first, second]):
            warning("p-value will be approximate in the presence of ties")
    else:
        gaps, size = _from_distribution(first, y, dots, ctx.env), first.size
        exact = size < 100 and not _has_ties(first) if exact is None else exact
    name, statistic = {"greater": ("D^+", gaps.max()), "less": ("D^-", -gaps.min())}.get(
        alternative, ("D", np.abs(gaps).max())
    )
    if not exact:
        p_value = kolmogorov_smirnov.limiting_tail(np.sqrt(size) * statistic, two_sided)
    elif is_numeric(y):
        p_value = kolmogorov_smirnov.two_sample_tail(statistic, first, second, two_sided)
    else:
        p_value = kolmogorov_smirnov.one_sample_tail(statistic, first.size, two_sided)
    samples, other = ("two", "that of y") if is_numeric(y) else ("one", "the null hypothesis")
    side = "below" if alternative == "less" else "above"
    return htest(
        statistic={name: statistic},
        p_value=min(max(p_value, 0.0), 1.0),
        alternative="two-sided" if two_sided else f"the CDF of x lies {side} {other}",
        method=f"{'Exact' if exact else 'Asymptotic'} {samples}-sample Kolmogorov-Smirnov test",
        data_name=sample_names(ctx, y if is_numeric(y) else None),
        exact=exact,
    )


@builtin(f"ks.test.formula({FORMULA_ARGUMENTS}, ...)", ignores=FORMULA_NAMES)
def ks_test_formula(ctx: Context, dots: Dots) -> Value:
    """The two-sample test of `response ~ group`."""
    return Groups.of_formula(ctx).tested_by("ks.test", dots)


def _has_ties(values: Floats) -> bool:
    return np.unique(values).size < values.size


def _between_samples(first: Floats, second: Floats) -> Floats:
    """How far the first empirical distribution lies above the second, at each value."""
    if second.size == 0:
        raise RError("not enough 'y' data")
    both = np.r_[first, second]
    heights: list[Any] = [
        np.searchsorted(side, both, side="right") / side.size for side in (first, second)
    ]
    return heights[0] - heights[1]


def _from_distribution(values: Floats, function: Value, dots: Dots, env: Environment) -> Floats:
    """How far the empirical distribution lies above the given one, on each side of each step."""
    if not isinstance(function, str | Function):
        raise RError("'y' must be numeric or a function or a string naming a valid function")
    if _has_ties(values):
        warning("ties should not be present for the Kolmogorov-Smirnov test")
    heights = as_floats(call(as_function(function, env), values, dots))
    if heights.size != values.size or np.isnan(heights).any():
        raise RError("'y' must give a probability for each value of 'x'")
    before = np.arange(values.size) / values.size - heights
    return np.r_[before, before + 1 / values.size]
