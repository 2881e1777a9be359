"""Tests of means and variances that assume normal data."""

import numpy as np

from rlike.numerics.distributions import Student, VarianceRatio
from rlike.runtime import Context, Dots, Floats, builtin, generic
from rlike.values import Missing, RError, Value, assign_field, field, inherits, integer, length
from rlike_builtins.stats.covariance import sample_variance
from rlike_builtins.stats.htest import (
    Alternative,
    chi_squared_result,
    htest,
    interval,
    tail_area,
    tail_risks,
    upper_tail,
)
from rlike_builtins.stats.linear_model import LinearModel
from rlike_builtins.stats.model_tools import (
    floats_of,
    labelled,
    named_numbers,
    number_of,
    require_level,
)
from rlike_builtins.stats.samples import (
    ALTERNATIVES,
    FORMULA_ARGUMENTS,
    FORMULA_NAMES,
    Groups,
    complete_pairs,
    sample,
    sample_names,
)


def mean_and_variance(values: Floats) -> tuple[float, float]:
    return float(values.mean(dtype=np.longdouble)), sample_variance(values)


def _centre_and_error(x: Floats, y: Floats | None, pooled: bool) -> tuple[float, float, float]:
    """The mean or the difference of means, its standard error, and the degrees of freedom."""
    if x.size < (1 if pooled and y is not None else 2):
        raise RError("not enough 'x' observations")
    mean, variance = mean_and_variance(x)
    if y is None:
        return mean, np.sqrt(variance / x.size), x.size - 1.0
    if y.size < (1 if pooled else 2):
        raise RError("not enough 'y' observations")
    sizes, difference = np.array([x.size, y.size]), mean - mean_and_variance(y)[0]
    variances = np.nan_to_num([variance, sample_variance(y)])
    if not pooled:
        shares = variances / sizes
        return (
            difference,
            np.sqrt(shares.sum()),
            shares.sum() ** 2 / (shares**2 / (sizes - 1)).sum(),
        )
    df = sizes.sum() - 2.0
    if df < 1:
        raise RError("not enough observations")
    return difference, np.sqrt((sizes - 1) @ variances / df * (1 / sizes).sum()), df


@generic("t.test(x, ...)")
def t_test() -> None:
    """Student's test of one mean, or of two: paired, pooled (`var.equal`) or Welch's.

    > t.test(diff(LakeHuron))$p.value
    [1] 0.954718
    """


@builtin(
    f"t.test.default(x, y = NULL, {ALTERNATIVES}, mu = 0, paired = FALSE, var.equal = FALSE,"
    " conf.level = 0.95, ...)"
)
def t_test_default(
    ctx: Context,
    x: Value,
    y: Value,
    alternative: Alternative,
    mu: Floats,
    paired: bool,
    pooled: bool,
    level: float,
) -> Value:
    """The t test for one or two vectors."""
    if mu.size != 1 or np.isnan(mu[0]):
        raise RError("'mu' must be a single number")
    require_level(level)
    if paired and y is None:
        raise RError("'y' is missing for paired test")
    if paired:
        first, second = np.subtract(*complete_pairs(x, y)), None
    else:
        first, second = sample(x), None if y is None else sample(y)
    centre, error, df = _centre_and_error(first, second, pooled)
    means = [mean_and_variance(values)[0] for values in (first, second) if values is not None]
    if error < 10 * np.finfo(float).eps * np.abs(means).max():
        raise RError("data are essentially constant")
    if second is not None:
        method = f"{'' if pooled else 'Welch'} Two Sample t-test"
        subject, estimated = "difference in means", ["mean of x", "mean of y"]
    elif paired:
        method, subject, estimated = "Paired t-test", "mean difference", ["mean difference"]
    else:
        method, subject, estimated = "One Sample t-test", "mean", ["mean of x"]
    lower, upper = error * Student(df).quantile(np.array(tail_risks(alternative, level)))
    statistic = (centre - mu[0]) / error
    return htest(
        statistic={"t": statistic},
        parameter={"df": df},
        p_value=tail_area(Student(df), statistic, alternative),
        conf_int=interval((centre + lower, centre - upper), level),
        estimate=dict(zip(estimated, means)),
        null_value={subject: mu[0]},
        stderr=error,
        alternative=alternative,
        method=method,
        data_name=sample_names(ctx, y),
    )


@builtin(f"t.test.formula({FORMULA_ARGUMENTS}, ...)", ignores=FORMULA_NAMES)
def t_test_formula(ctx: Context, dots: Dots) -> Value:
    """The t test of `response ~ group`, for two groups, or of `response ~ 1`."""
    groups = Groups.of_formula(ctx)
    result = groups.tested_by("t.test", dots)
    if length(field(result, "estimate")) == 1:
        return result
    first, second = (f"group {level}" for level in groups.samples)
    means = labelled(floats_of(result, "estimate"), [f"mean in {first}", f"mean in {second}"])
    null = {f"difference in means between {first} and {second}": number_of(result, "null.value")}
    return assign_field(assign_field(result, "estimate", means), "null.value", named_numbers(null))


@generic("var.test(x, ...)")
def var_test() -> None:
    """The F test that two samples, or two linear models, have the same variance.

    > var.test(len ~ supp, ToothGrowth)$p.value
    [1] 0.2331433
    """


def _variance_and_df(x: Value, name: str) -> tuple[float, int]:
    if inherits(x, "lm"):
        return LinearModel(x).variance, LinearModel(x).df
    values = sample(x)
    values = values[np.isfinite(values)]
    if values.size < 2:
        raise RError(f"not enough '{name}' observations")
    return sample_variance(values), values.size - 1


@builtin(f"var.test.default(x, y, ratio = 1, {ALTERNATIVES}, conf.level = 0.95, ...)")
def var_test_default(
    ctx: Context, x: Value, y: Value, ratio: float, alternative: Alternative, level: float
) -> Value:
    """The F test for two vectors."""
    if not 0 < ratio < np.inf:
        raise RError("'ratio' must be a single positive number")
    require_level(level)
    (top, top_df), (bottom, bottom_df) = _variance_and_df(x, "x"), _variance_and_df(y, "y")
    null, estimate = VarianceRatio(top_df, bottom_df), top / bottom
    below, above = tail_risks(alternative, level)
    return htest(
        statistic={"F": estimate / ratio},
        parameter=integer([top_df, bottom_df], names=["num df", "denom df"]),
        p_value=tail_area(null, estimate / ratio, alternative),
        conf_int=interval((estimate / null.quantile(np.array([1 - below, above]))), level),
        estimate={"ratio of variances": estimate},
        null_value={"ratio of variances": ratio},
        alternative=alternative,
        method="F test to compare two variances",
        data_name=sample_names(ctx, y),
    )


@builtin(f"var.test.formula({FORMULA_ARGUMENTS}, ...)", ignores=FORMULA_NAMES)
def var_test_formula(ctx: Context, dots: Dots) -> Value:
    """The F test of `response ~ group`."""
    return Groups.of_formula(ctx).tested_by("var.test", dots)


@builtin("bartlett.test(x, g, ...)", dispatch=True)
def bartlett_test(ctx: Context, x: Value, g: Value | Missing) -> Value:
    """Bartlett's test that several groups have the same variance.

    > bartlett.test(count ~ spray, InsectSprays)$statistic
    Bartlett's K-squared
                25.95983
    """
    return _bartlett(Groups.of_vectors(ctx, x, g))


@builtin(f"bartlett.test.formula({FORMULA_ARGUMENTS}, ...)", ignores=FORMULA_NAMES)
def bartlett_test_formula(ctx: Context) -> Value:
    """Bartlett's test of `response ~ group`."""
    return _bartlett(Groups.of_formula(ctx))


def _bartlett(groups: Groups) -> Value:
    sizes, _, variances = groups.moments()
    if (sizes < 2).any():
        raise RError("there must be at least 2 observations in each group")
    df, between = sizes - 1, sizes.size - 1
    statistic = df.sum() * np.log(df @ variances / df.sum()) - df @ np.log(variances)
    statistic /= 1 + ((1 / df).sum() - 1 / df.sum()) / (3 * between)
    method = "Bartlett test of homogeneity of variances"
    return chi_squared_result("Bartlett's K-squared", statistic, between, method, groups.name)


@builtin(f"oneway.test({FORMULA_ARGUMENTS}, var.equal = FALSE)", ignores=FORMULA_NAMES)
def oneway_test(ctx: Context, pooled: bool) -> Value:
    """Whether several groups have the same mean; Welch's form unless `var.equal`.

    > oneway.test(weight ~ group, PlantGrowth)$p.value
    [1] 0.01739282
    """
    groups = Groups.of_formula(ctx)
    sizes, means, variances = groups.moments()
    if (sizes < 2).any():
        raise RError("not enough observations")
    count = sizes.size
    weights = sizes / (np.average(variances, weights=sizes - 1) if pooled else variances)
    statistic = weights @ (means - np.average(means, weights=weights)) ** 2 / (count - 1)
    df = sizes.sum() - count
    if not pooled:
        imbalance = ((1 - weights / weights.sum()) ** 2 / (sizes - 1)).sum() / (count**2 - 1)
        statistic, df = statistic / (1 + 2 * (count - 2) * imbalance), 1 / (3 * imbalance)
    return htest(
        statistic={"F": statistic},
        parameter={"num df": count - 1, "denom df": df},
        p_value=upper_tail(VarianceRatio(count - 1, df), statistic),
        method="One-way analysis of means" + ("" if pooled else " (not assuming equal variances)"),
        data_name=" and ".join(groups.variables),
    )
