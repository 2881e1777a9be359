"""Tests that use only the ranks of the data."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from rlike.numerics import ranks
from rlike.numerics.brent import find_root
from rlike.numerics.distributions import Normal
from rlike.runtime import Context, Dots, Floats, builtin, call, evaluate, generic
from rlike.syntax import deparse
from rlike.values import (
    Call,
    Missing,
    RError,
    Value,
    as_floats,
    as_ints,
    as_matrix,
    is_matrix,
    length,
    warning,
)
from rlike_builtins.stats.covariance import sample_variance
from rlike_builtins.stats.formula_terms import environment_of
from rlike_builtins.stats.htest import (
    Alternative,
    chi_squared_result,
    htest,
    interval,
    sided,
    tail_area,
    tail_risks,
)
from rlike_builtins.stats.model_frame import data_scope
from rlike_builtins.stats.samples import (
    ALTERNATIVES,
    FORMULA_ARGUMENTS,
    FORMULA_NAMES,
    Groups,
    complete_pairs,
    sample,
    sample_names,
)


@dataclass(frozen=True)
class _Wilcoxon:
    """The signed-rank statistic of `x`, or with `y` the rank-sum statistic, at any shift."""

    x: Floats
    y: Floats | None
    digits: float

    def ranks_at(self, shift: float) -> tuple[float, Floats]:
        """The statistic, and all the ranks."""
        moved = self.x - shift
        moved = moved[moved != 0] if self.y is None else moved
        values = np.abs(moved) if self.y is None else np.r_[moved, self.y]
        if np.isfinite(self.digits):
            values = as_floats(call("signif", values, self.digits))
        ranked = ranks.midranks(values)
        if self.y is None:
            return ranked[moved > 0].sum(), ranked
        return ranked[: moved.size].sum() - moved.size * (moved.size + 1) / 2, ranked

    def z_score(self, shift: float, correction: str | None) -> float:
        """The standardised statistic, corrected for continuity against this alternative."""
        statistic, ranked = self.ranks_at(shift)
        if self.y is None:
            mean, variance = ranked.sum() / 2, float(ranked @ ranked) / 4
        else:
            pairs = self.x.size * self.y.size
            mean, variance = pairs / 2, pairs * sample_variance(ranked) / ranked.size
        nudges = {None: 0, "two.sided": np.sign(statistic - mean), "greater": 1, "less": -1}
        return (statistic - mean - nudges[correction] / 2) / np.sqrt(variance)

    def null_distribution(self) -> Floats:
        if self.y is None:
            return ranks.signed_rank_probabilities(self.x.size)
        return ranks.rank_sum_probabilities(self.x.size, self.y.size)

    def exact_interval(self, risks: tuple[float, float]) -> tuple[float, float, float]:
        """Hodges and Lehmann's estimate, with its limits."""
        if self.y is None:
            shifts = np.sort(np.add.outer(self.x, self.x)[np.triu_indices(self.x.size)] / 2)
        else:
            shifts = np.sort(np.subtract.outer(self.x, self.y), axis=None)
        depth = max(int(np.searchsorted(self.null_distribution().cumsum(), max(risks) - 1e-14)), 1)
        lower = shifts[depth - 1] if risks[0] else -np.inf
        return float(np.median(shifts)), lower, shifts[-depth] if risks[1] else np.inf

    def normal_interval(
        self, risks: tuple[float, float], correction: str | None, tol: float
    ) -> tuple[float, float, float]:
        other = np.zeros(1) if self.y is None else self.y
        low, high = self.x.min() - other.max(), self.x.max() - other.min()

        def solve(z: float, correction: str | None) -> float:
            def gap(shift: float) -> float:
                return self.z_score(shift, correction) - z

            if np.isinf(z):
                return -z
            return (
                low
                if gap(low) <= 0
                else high
                if gap(high) >= 0
                else find_root(gap, low, high, tol).x
            )

        lower, upper = Normal().quantile(np.array(risks))
        return solve(0.0, None), solve(-lower, correction), solve(upper, correction)


@generic("wilcox.test(x, ...)")
def wilcox_test() -> None:
    """Wilcoxon's signed-rank test, or for two samples the rank-sum (Mann-Whitney) test.

    > wilcox.test(c(1.1, 2.2, 3.3, 4.4), c(2.5, 5.5, 6.5, 7.5))$p.value
    [1] 0.1142857
    """


@builtin(
    f"wilcox.test.default(x, y = NULL, {ALTERNATIVES}, mu = 0, paired = FALSE, exact = NULL,"
    " correct = TRUE, conf.int = FALSE, conf.level = 0.95, tol.root = 1e-04,"
    " digits.rank = Inf, ...)"
)
def wilcox_test_default(
    ctx: Context,
    x: Value,
    y: Value,
    alternative: Alternative,
    mu: float,
    paired: bool,
    exact: bool | None,
    correct: bool,
    conf_int: bool,
    level: float,
    tol: float,
    digits: float,
) -> Value:
    """The test for one or two vectors."""
    test = _Wilcoxon(*_samples(x, y, paired), digits)
    single = test.y is None
    statistic, ranked = test.ranks_at(mu)
    small = (ranked.size if test.y is None else max(test.x.size, test.y.size)) < 50
    exact = small if exact is None else exact
    faults = {"ties": np.unique(ranked).size < ranked.size, "zeroes": ranked.size < test.x.size}
    for fault in (name for name, found in faults.items() if found and exact):
        warning(f"cannot compute exact p-value with {fault}")
    exact = exact and not any(faults.values())
    correction, risks = alternative if correct else None, tail_risks(alternative, level)
    method = f"Wilcoxon {'signed rank' if single else 'rank sum'} {'exact ' * exact}test"
    if exact:
        null = test.null_distribution()
        p_value = sided(null[: int(statistic) + 1].sum(), null[int(statistic) :].sum(), alternative)
    else:
        p_value = tail_area(Normal(), test.z_score(mu, correction), alternative)
        method += " with continuity correction" * correct
    estimates: dict[str, Any] = {}
    if conf_int:
        test = replace(test, x=test.x[test.x != mu]) if single else test
        centre, *ends = (
            test.exact_interval(risks) if exact else test.normal_interval(risks, correction, tol)
        )
        estimates["conf_int"] = interval(ends, level)
        estimates["estimate"] = {"(pseudo)median" if single else "difference in location": centre}
    return htest(
        statistic={"V" if single else "W": statistic},
        p_value=p_value,
        null_value={"location" if y is None else "location shift": mu},
        alternative=alternative,
        method=method,
        data_name=sample_names(ctx, y),
        **estimates,
    )


def _samples(x: Value, y: Value, paired: bool) -> tuple[Floats, Floats | None]:
    if paired and y is None:
        raise RError("'y' is missing for paired test")
    first = np.subtract(*complete_pairs(x, y)) if paired else sample(x)
    second = None if paired or y is None else sample(y)
    if first.size == 0:
        raise RError("not enough (non-missing) 'x' observations")
    if second is not None and second.size == 0:
        raise RError("not enough 'y' observations")
    return first, second


@builtin(f"wilcox.test.formula({FORMULA_ARGUMENTS}, ...)", ignores=FORMULA_NAMES)
def wilcox_test_formula(ctx: Context, dots: Dots) -> Value:
    """The test of `response ~ group`, for two groups, or of `response ~ 1`."""
    return Groups.of_formula(ctx).tested_by("wilcox.test", dots)


def _between_groups(scores: Floats, samples: list[Floats]) -> float:
    """The variation of the scores between the groups, in units of their overall variance."""
    parts = np.split(scores - scores.mean(), np.cumsum([part.size for part in samples])[:-1])
    return sum(part.sum() ** 2 / part.size for part in parts) / sample_variance(scores)


def _kruskal(groups: Groups) -> Value:
    samples = groups.several()
    statistic = _between_groups(ranks.midranks(np.hstack(samples)), samples)
    name, method = "Kruskal-Wallis chi-squared", "Kruskal-Wallis rank sum test"
    return chi_squared_result(name, statistic, len(samples) - 1, method, groups.name)


@builtin("kruskal.test(x, g, ...)", dispatch=True)
def kruskal_test(ctx: Context, x: Value, g: Value | Missing) -> Value:
    """The Kruskal-Wallis test that several groups, such as months, have the same location.

    > kruskal.test(nottem, cycle(nottem))$statistic
    Kruskal-Wallis chi-squared
                      217.9587
    """
    return _kruskal(Groups.of_vectors(ctx, x, g))


@builtin(f"kruskal.test.formula({FORMULA_ARGUMENTS}, ...)", ignores=FORMULA_NAMES)
def kruskal_test_formula(ctx: Context) -> Value:
    """The Kruskal-Wallis test of `response ~ group`."""
    return _kruskal(Groups.of_formula(ctx))


def _fligner(groups: Groups) -> Value:
    samples = groups.several()
    ranked = ranks.midranks(np.hstack([np.abs(part - np.median(part)) for part in samples]))
    statistic = _between_groups(Normal().quantile((1 + ranked / (ranked.size + 1)) / 2), samples)
    name = "Fligner-Killeen:med chi-squared"
    method = "Fligner-Killeen test of homogeneity of variances"
    return chi_squared_result(name, statistic, len(samples) - 1.0, method, groups.name)


@builtin("fligner.test(x, g, ...)", dispatch=True)
def fligner_test(ctx: Context, x: Value, g: Value | Missing) -> Value:
    """The Fligner-Killeen test of equal variances, which does not assume normal data."""
    return _fligner(Groups.of_vectors(ctx, x, g))


@builtin(f"fligner.test.formula({FORMULA_ARGUMENTS}, ...)", ignores=FORMULA_NAMES)
def fligner_test_formula(ctx: Context) -> Value:
    """The Fligner-Killeen test of `response ~ group`."""
    return _fligner(Groups.of_formula(ctx))


def _friedman(table: Floats, data_name: str) -> Value:
    table = table[~np.isnan(table).any(axis=1)]
    df = table.shape[1] - 1.0
    centred = np.array([ranks.midranks(block) for block in table]) - (df + 2) / 2
    statistic = df * np.square(centred.sum(axis=0)).sum() / np.square(centred).sum()
    method = "Friedman rank sum test"
    return chi_squared_result("Friedman chi-squared", statistic, df, method, data_name)


def _block_table(y: Value, groups: Value, blocks: Value) -> Floats:
    if not 0 < length(y) == length(groups) == length(blocks):
        raise RError("'y', 'groups' and 'blocks' must have the same length")
    rows, columns = (as_ints(call("factor", side)) - 1 for side in (blocks, groups))
    if min(rows.min(), columns.min()) < 0:
        raise RError("NA's are not allowed in 'groups' or 'blocks'")
    table = np.zeros((rows.max() + 1, columns.max() + 1))
    if not table.size == rows.size == len({*zip(rows, columns)}):
        raise RError("not an unreplicated complete block design")
    table[rows, columns] = as_floats(y)
    return table


@builtin("friedman.test(y, groups = NULL, blocks = NULL, ...)", dispatch=True)
def friedman_test(ctx: Context, y: Value, groups: Value, blocks: Value) -> Value:
    """Friedman's test that groups (columns) do not differ within blocks (rows).

    > friedman.test(matrix(nottem, ncol = 12, byrow = TRUE))$statistic
    Friedman chi-squared
                204.4776
    """
    if is_matrix(y):
        return _friedman(as_matrix(y), ctx.label("y"))
    name = f"{ctx.label('y')}, {ctx.label('groups')} and {ctx.label('blocks')}"
    return _friedman(_block_table(y, groups, blocks), name)


@builtin("friedman.test.formula(formula, data = NULL, subset, ...)", refuses="subset")
def friedman_test_formula(formula: Call, data: Value) -> Value:
    """Friedman's test of `response ~ groups | blocks`."""
    design = formula.args[-1]
    if not (len(formula.args) == 2 and isinstance(design, Call) and design.head == "|"):
        raise RError("incorrect specification for 'formula'")
    scope, parts = data_scope(data, environment_of(formula)), [formula.args[0], *design.args]
    table = _block_table(*(evaluate(part, scope) for part in parts))
    return _friedman(table, " and ".join(map(deparse, parts)))
