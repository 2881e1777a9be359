"""Tests for counts and proportions."""

import numpy as np

from rlike.numerics import exact_tests
from rlike.numerics.distributions import Beta, Binomial, ChiSquared, Normal
from rlike.runtime import Context, Floats, builtin, call
from rlike.values import (
    RError,
    Value,
    Vector,
    as_floats,
    as_matrix,
    attr,
    box,
    double,
    is_matrix,
    is_numeric,
    keep_attrs,
    length,
    names_attr,
    warning,
)
from rlike_builtins.stats.covariance import as_table
from rlike_builtins.stats.htest import (
    Alternative,
    chi_squared_result,
    htest,
    interval,
    tail_area,
    tail_risks,
    upper_tail,
)
from rlike_builtins.stats.model_tools import labelled, require_level
from rlike_builtins.stats.samples import ALTERNATIVES

_DOUBTFUL = "Chi-squared approximation may be incorrect"


def _counts(ctx: Context, x: Value, y: Value) -> tuple[Vector, str]:
    """The table `x`, or the table of `x` against `y`; and what to call it."""
    x = as_table(x)
    if y is None or is_matrix(x):
        values = as_floats(x)
        if not (is_numeric(x) and np.isfinite(values).all() and (values >= 0).all()):
            raise RError("all entries of 'x' must be nonnegative and finite")
        return box(x), ctx.label("x")
    if length(x) != length(y):
        raise RError("'x' and 'y' must have the same length")
    complete = call("complete.cases", x, y)
    sides = [call("factor", call("[", side, complete)) for side in (x, y)]
    if min(length(attr(side, "levels")) for side in sides) < 2:
        raise RError("'x' and 'y' must have at least 2 levels")
    labels = [ctx.label("x"), ctx.label("y")]
    titles = [label if len(label) <= 30 else "" for label in labels]
    return box(call("table", *sides, dnn=titles)), " and ".join(labels)


def _goodness_expectation(counts: Floats, p: Floats | None, rescale: bool) -> Floats:
    p = np.full(counts.size, 1 / counts.size) if p is None else p
    if counts.size == 1:
        raise RError("'x' must at least have 2 elements")
    if p.size != counts.size:
        raise RError("'x' and 'p' must have the same number of elements")
    if (p < 0).any():
        raise RError("probabilities must be non-negative.")
    if abs(p.sum() - 1) > 2.0**-26 and not rescale:
        raise RError("probabilities must sum to 1.")
    return counts.sum() * p / p.sum()


@builtin(
    "chisq.test(x, y = NULL, correct = TRUE, p, rescale.p = FALSE, simulate.p.value = FALSE,"
    " B = 2000)",
    refuses="simulate.p.value",
    ignores="B",
)
def chisq_test(
    ctx: Context, x: Value, y: Value, correct: bool, p: Floats | None, rescale: bool
) -> Value:
    """Pearson's test of independence in a table, or of given probabilities for a vector.

    > chisq.test(c(20, 30, 50), p = c(0.25, 0.25, 0.5))$p.value
    [1] 0.3678794
    """
    table, name = _counts(ctx, x, y)
    counts = as_matrix(table)
    total, allowance = counts.sum(), 0.0
    if total == 0:
        raise RError("at least one entry of 'x' must be positive")
    if min(counts.shape) > 1:
        rows, columns = counts.sum(axis=1), counts.sum(axis=0)
        expected = np.outer(rows, columns) / total
        variance = expected * np.outer(1 - rows / total, 1 - columns / total)
        df: float = (rows.size - 1) * (columns.size - 1)
        allowance = min(0.5, np.abs(counts - expected).min()) if correct and df == 1 else 0.0
        method = "Pearson's Chi-squared test" + " with Yates' continuity correction" * bool(
            allowance
        )
        labels = keep_attrs(table, "dim", "dimnames")
    else:
        table = box(call("as.vector", table)) if is_matrix(table) else table
        counts = counts.ravel()
        expected = _goodness_expectation(counts, p, rescale)
        variance, df = expected * (1 - expected / total), counts.size - 1.0
        method, labels = "Chi-squared test for given probabilities", {"names": names_attr(table)}
    if (expected < 5).any():
        warning(_DOUBTFUL)
    return chi_squared_result(
        "X-squared",
        ((np.abs(counts - expected) - allowance) ** 2 / expected).sum(),
        df,
        method,
        name,
        observed=table,
        expected=double(expected, **labels),
        residuals=double((counts - expected) / np.sqrt(expected), **table.attrs),
        stdres=double((counts - expected) / np.sqrt(variance), **table.attrs),
    )


@builtin("mcnemar.test(x, y = NULL, correct = TRUE)")
def mcnemar_test(ctx: Context, x: Value, y: Value, correct: bool) -> Value:
    """McNemar's test that a square table is symmetric."""
    table, name = _counts(ctx, x, y)
    counts = as_matrix(table)
    if not 2 <= len(counts) == counts.shape[1]:
        raise RError("'x' must be square with at least two rows and columns")
    above = np.triu_indices(len(counts), 1)
    gaps, totals = np.abs(counts - counts.T)[above], (counts + counts.T)[above]
    correct = correct and gaps.size == 1 and bool(gaps[0])
    method = "McNemar's Chi-squared test" + " with continuity correction" * correct
    statistic = ((gaps - correct) ** 2 / totals).sum()
    return chi_squared_result("McNemar's chi-squared", statistic, float(gaps.size), method, name)


@builtin(
    "fisher.test(x, y = NULL, workspace = 2e+05, hybrid = FALSE, hybridPars, control = list(),"
    ' or = 1, alternative = "two.sided", conf.int = TRUE, conf.level = 0.95,'
    " simulate.p.value = FALSE, B = 2000)",
    ignores="workspace hybridPars control B",
    refuses="hybrid simulate.p.value",
)
def fisher_test(
    ctx: Context,
    x: Value,
    y: Value,
    ratio: float,
    alternative: Alternative,
    conf_int: bool,
    level: float,
) -> Value:
    """Fisher's exact test of independence in a table of counts.

    > fisher.test(matrix(c(8, 2, 1, 5), 2))$p.value
    [1] 0.03496503
    """
    table, name = _counts(ctx, x, y)
    counts = as_matrix(table).round().astype(np.int64)
    if min(counts.shape) < 2:
        raise RError("'x' must have at least 2 rows and columns")
    if not ratio >= 0:
        raise RError("'or' must be a single number between 0 and Inf")
    ending = {"method": "Fisher's Exact Test for Count Data", "data_name": name}
    if counts.size > 4:
        p_value = exact_tests.independence_p_value(counts)
        return htest(p_value=p_value, alternative=alternative, **ending)
    require_level(level)
    odds, (below, above) = exact_tests.OddsRatio(counts), tail_risks(alternative, level)
    ends = odds.lower_limit(below) if below else 0.0, odds.upper_limit(above) if above else np.inf
    return htest(
        p_value=odds.p_value(ratio, alternative),
        conf_int=interval(ends, level) if conf_int else None,
        estimate={"odds ratio": odds.estimate()},
        null_value={"odds ratio": ratio},
        alternative=alternative,
        **ending,
    )


@builtin(f"binom.test(x, n, p = 0.5, {ALTERNATIVES}, conf.level = 0.95)")
def binom_test(
    ctx: Context, x: Floats, n: float | None, p: float, alternative: Alternative, level: float
) -> Value:
    """The exact test of a probability of success, with Clopper and Pearson's interval.

    > binom.test(7, 20)$p.value
    [1] 0.263176
    """
    if not ((x >= 0) & (np.abs(x - x.round()) <= 1e-7)).all():
        raise RError("'x' must be nonnegative and integer")
    if x.size not in (1, 2):
        raise RError("incorrect length of 'x'")
    trials = x.sum() if x.size == 2 else n
    if trials is None or not (trials >= max(x[0], 1) and abs(trials - np.round(trials)) <= 1e-7):
        raise RError("'n' must be a positive integer >= 'x'")
    if not 0 <= p <= 1:
        raise RError("'p' must be a single number between 0 and 1")
    require_level(level)
    hits, trials, (below, above) = round(x[0]), round(trials), tail_risks(alternative, level)
    null = Binomial(trials, p).density(np.arange(trials + 1.0))
    lower = float(Beta(hits, trials - hits + 1).quantile(below)) if hits else 0.0
    upper = float(Beta(hits + 1, trials - hits).quantile(1 - above)) if hits < trials else 1.0
    return htest(
        statistic={"number of successes": hits},
        parameter={"number of trials": trials},
        p_value=exact_tests.exact_p_value(null, hits, alternative),
        conf_int=interval((lower, upper), level),
        estimate={"probability of success": hits / trials},
        null_value={"probability of success": p},
        alternative=alternative,
        method="Exact binomial test",
        data_name=ctx.label("x") + (f" and {ctx.label('n')}" if x.size == 1 else ""),
    )


def _successes_and_trials(ctx: Context, x: Value, n: Floats | None) -> tuple[Floats, Floats, str]:
    if n is None or is_matrix(x):
        table = as_matrix(x) if is_matrix(x) else as_floats(x)[None, :]
        if table.shape[1] != 2:
            raise RError("'x' must have 2 columns")
        hits, n, name = table[:, 0], table.sum(axis=1), ctx.label("x")
    else:
        hits, name = as_floats(x), f"{ctx.label('x')} out of {ctx.label('n')}"
    if hits.size != n.size:
        raise RError("'x' and 'n' must have the same length")
    if hits.size == 0:
        raise RError("not enough data")
    if (n <= 0).any():
        raise RError("elements of 'n' must be positive")
    if (hits < 0).any():
        raise RError("elements of 'x' must be nonnegative")
    if (hits > n).any():
        raise RError("elements of 'x' must not be greater than those of 'n'")
    return hits, n, name


def _proportion_limits(shares: Floats, n: Floats, allowance: float, z: Floats) -> Floats:
    """Wilson's limits for one proportion, or Wald's for the difference of two."""
    sides, finite = np.array([-1, 1]), np.isfinite(z)
    if shares.size == 2:
        margins = z * np.sqrt((shares * (1 - shares) / n).sum()) + allowance * (1 / n).sum()
        return np.where(finite, np.clip(shares[0] - shares[1] + sides * margins, -1, 1), sides)
    centre, pull = shares + sides * allowance / n, z**2 / (2 * n)
    margins = z * np.sqrt(centre * (1 - centre) / n + pull / (2 * n))
    inside = finite & (centre > 0) & (centre < 1)
    return np.where(inside, (centre + pull + sides * margins) / (1 + 2 * pull), [0, 1])


@builtin(f"prop.test(x, n, p = NULL, {ALTERNATIVES}, conf.level = 0.95, correct = TRUE)")
def prop_test(
    ctx: Context,
    x: Value,
    n: Floats | None,
    p: Floats | None,
    alternative: Alternative,
    level: float,
    correct: bool,
) -> Value:
    """The chi-squared test that proportions are equal, or equal to `p`.

    > prop.test(c(15, 25), c(50, 50))$p.value
    [1] 0.06619258
    """
    hits, n, name = _successes_and_trials(ctx, x, n)
    count, shares = hits.size, hits / n
    p = np.array([0.5]) if p is None and count == 1 else p
    if p is not None and not (p.size == count and ((p > 0) & (p < 1)).all()):
        raise RError("elements of 'p' must be in (0,1)")
    expected = n * (hits.sum() / n.sum() if p is None else p)
    df = count - (p is None)
    allowance = 0.5 * (correct and count <= 2)
    allowance = min(allowance, abs(hits - expected)[0]) if df == 1 else allowance
    alternative = alternative if df == 1 else "two.sided"
    statistic = ((np.abs(hits - expected) - allowance) ** 2 * n / expected / (n - expected)).sum()
    if min(expected.min(), (n - expected).min()) < 5:
        warning(_DOUBTFUL)
    z = np.sign(hits - expected)[0] * np.sqrt(statistic)
    multipliers = -Normal().quantile(np.array(tail_risks(alternative, level)))
    names = ["p"] if count == 1 else [f"prop {i + 1}" for i in range(count)]
    kind = "equality of" if p is None else "given"
    title = "proportions test" if count == 1 else f"test for {kind} proportions"
    given = f"probabilit{'y' if count == 1 else 'ies'} {ctx.label('p') or 0.5}"
    return htest(
        statistic={"X-squared": statistic},
        parameter={"df": df},
        p_value=tail_area(Normal(), z, alternative)
        if df == 1
        else upper_tail(ChiSquared(df), statistic),
        estimate=labelled(shares, names),
        null_value=None if p is None else labelled(p, names),
        conf_int=interval(_proportion_limits(shares, n, allowance, multipliers), level)
        if df == 1
        else None,
        alternative=alternative,
        method=f"{count}-sample {title} with{'' if allowance else 'out'} continuity correction",
        data_name=name if p is None else f"{name}, null {given}",
    )
