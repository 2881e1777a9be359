"""Tests of association between paired samples."""

from typing import Any

import numpy as np

from rlike.numerics import ranks
from rlike.numerics.covariance import association
from rlike.numerics.distributions import Normal, Student
from rlike.runtime import Context, Dots, Floats, builtin, call, generic
from rlike.values import RError, Value, assign_field, integer, is_numeric, warning
from rlike_builtins.stats.covariance import Method
from rlike_builtins.stats.htest import Alternative, htest, interval, sided, tail_area, tail_risks
from rlike_builtins.stats.model_frame import frame_of_call
from rlike_builtins.stats.model_tools import require_level
from rlike_builtins.stats.samples import (
    ALTERNATIVES,
    FORMULA_ARGUMENTS,
    FORMULA_NAMES,
    complete_pairs,
    sample_names,
)
from rlike_builtins.stats.ts_values import nan_as_na


@generic("cor.test(x, ...)")
def cor_test() -> None:
    """Whether two variables are correlated, by Pearson's r, Kendall's tau or Spearman's rho.

    > cor.test(cars$speed, cars$dist)$conf.int[1:2]
    [1] 0.6816422 0.8862036
    """


@builtin(
    f'cor.test.default(x, y, {ALTERNATIVES}, method = c("pearson", "kendall", "spearman"),'
    " exact = NULL, conf.level = 0.95, continuity = FALSE, ...)"
)
def cor_test_default(
    ctx: Context,
    x: Value,
    y: Value,
    alternative: Alternative,
    method: Method,
    exact: bool | None,
    level: float,
    continuity: bool,
) -> Value:
    """The test for two vectors."""
    for name, side in (("x", x), ("y", y)):
        if not is_numeric(side):
            raise RError(f"'{name}' must be a numeric vector")
    first, second = complete_pairs(x, y)
    size = first.size
    if size < (3 if method == "pearson" else 2):
        raise RError("not enough finite observations")
    r = nan_as_na(association(first[:, None], second[:, None], method, True))[0, 0]
    tied = min(np.unique(first).size, np.unique(second).size) < size
    exact = (method == "spearman" or size < 50) if exact is None else exact
    if method != "pearson" and exact and tied:
        warning("Cannot compute exact p-value with ties")
    if method == "pearson":
        parts, symbol = _pearson(r, size, alternative), "cor"
    elif method == "kendall":
        parts, symbol = _kendall(first, second, alternative, exact and not tied, continuity), "tau"
    else:
        parts, symbol = _spearman(r, size, alternative, exact and not tied, continuity), "rho"
    title = "product-moment correlation" if symbol == "cor" else f"rank correlation {symbol}"
    return htest(
        **parts,
        estimate={symbol: r},
        null_value={"correlation" if symbol == "cor" else symbol: 0.0},
        alternative=alternative,
        method=f"{method.capitalize()}'s {title}",
        data_name=sample_names(ctx, y),
        conf_int=_fisher_interval(r, size, alternative, level) if symbol == "cor" else None,
    )


@builtin(f"cor.test.formula({FORMULA_ARGUMENTS}, ...)", ignores=FORMULA_NAMES)
def cor_test_formula(ctx: Context, dots: Dots) -> Value:
    """The test of `~ u + v`."""
    frame = frame_of_call(ctx)
    if frame.terms.has_response or len(frame.columns) != 2:
        raise RError("'formula' missing or invalid")
    result = call("cor.test", *frame.columns.values(), dots)
    return assign_field(result, "data.name", " and ".join(frame.columns))


def _t_ratio(r: float, size: int) -> float:
    return np.sqrt(size - 2) * r / np.sqrt(1 - r * r)


def _pearson(r: float, size: int, alternative: str) -> dict[str, Any]:
    return {
        "statistic": {"t": _t_ratio(r, size)},
        "parameter": integer([size - 2], names="df"),
        "p_value": tail_area(Student(size - 2), _t_ratio(r, size), alternative),
    }


def _fisher_interval(r: float, size: int, alternative: str, level: float) -> Value:
    if size <= 3:
        return None
    require_level(level)
    margins = Normal().quantile(np.array(tail_risks(alternative, level))) / np.sqrt(size - 3)
    return interval(np.tanh(np.arctanh(r) + margins * [1, -1]), level)


def _kendall(
    x: Floats, y: Floats, alternative: str, exact: bool, continuity: bool
) -> dict[str, Any]:
    score, n = ranks.kendall_score(x, y), x.size
    if exact:
        concordant, null = round((score + n * (n - 1) / 2) / 2), ranks.concordance_probabilities(n)
        p_value = sided(null[: concordant + 1].sum(), null[concordant:].sum(), alternative)
        return {"statistic": {"T": concordant}, "p_value": p_value}
    groups = [np.array([n]), ranks.tie_sizes(x), ranks.tie_sizes(y)]
    pairs = [np.sum(t * (t - 1)) for t in groups]
    triples = [np.sum(t * (t - 1) * (t - 2)) for t in groups]
    spreads = [2 * three + 9 * two for two, three in zip(pairs, triples)]
    variance = (spreads[0] - spreads[1] - spreads[2]) / 18 + pairs[1] * pairs[2] / (2 * pairs[0])
    variance += triples[1] * triples[2] / (9 * triples[0])
    z = (score - continuity * np.sign(score)) / np.sqrt(variance)
    return {"statistic": {"z": z}, "p_value": tail_area(Normal(), z, alternative)}


def _spearman(r: float, n: int, alternative: str, exact: bool, continuity: bool) -> dict[str, Any]:
    neutral = (n**3 - n) / 6
    statistic = neutral * (1 - r)
    if exact and n <= 1290:
        below = ranks.spearman_tail(round(statistic), n, lower=False)
        above = ranks.spearman_tail(round(statistic) + 2, n, lower=True)
        p_value = sided(below, above, alternative)
    else:
        ratio = _t_ratio(1 - statistic / (neutral + continuity), n)
        p_value = tail_area(Student(n - 2), ratio, alternative)
    return {"statistic": {"S": statistic}, "p_value": p_value}
