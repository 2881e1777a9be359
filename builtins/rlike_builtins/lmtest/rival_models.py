"""Tests between two linear models of which neither contains the other."""

from collections.abc import Iterable

import numpy as np

from rlike.numerics.distributions import Student, VarianceRatio
from rlike.runtime import builtin
from rlike.syntax import deparse
from rlike.values import RError, Value
from rlike_builtins.lmtest.diagnostics import Regression
from rlike_builtins.stats.anova import anova_table
from rlike_builtins.stats.formulas import terms_of


def _rivals(models: tuple[Value, Value], data: Value) -> tuple[Regression, Regression]:
    first, second = (Regression.of(model, data) for model in models)
    if not np.array_equal(first.y, second.y):
        raise RError("the models must have the same response and the same cases")
    return first, second


def _formula_text(labels: Iterable[str], model: Value) -> str:
    return f"{deparse(terms_of(model).formula.args[0])} ~ {' + '.join(labels) or 1}"


def _headings(models: tuple[Value, Value]) -> list[str]:
    texts = (_formula_text(terms_of(model).labels, model) for model in models)
    return [f"Model {i}: {text}" for i, text in enumerate(texts, 1)]


@builtin("jtest(formula1, formula2, data = list(), vcov. = NULL, ...)", refuses="vcov.")
def j_test(first: Value, second: Value, data: Value) -> Value:
    """Davidson and MacKinnon's J test: do the other model's fitted values add to each model?"""
    rivals = _rivals((first, second), data)
    fits = [
        own.fit((other.y - other.fit().residuals)[:, None]) for own, other in (rivals, rivals[::-1])
    ]
    slopes, errors, df = np.array(
        [(fit.coefficients[-1], fit.standard_errors()[-1], fit.df_residual) for fit in fits]
    ).T
    columns = {
        "Estimate": slopes,
        "Std. Error": errors,
        "t value": slopes / errors,
        "Pr(>|t|)": 2 * Student(df).probability(-np.abs(slopes / errors)),
    }
    heading = ["J test\n", "\n".join(_headings((first, second)))]
    return anova_table(columns, ["M1 + fitted(M2)", "M2 + fitted(M1)"], heading)


@builtin("encomptest(formula1, formula2, data = list(), vcov. = NULL, ...)", refuses="vcov.")
def encompassing_test(first: Value, second: Value, data: Value) -> Value:
    """F tests of each model against the one that has the regressors of both."""
    rivals = _rivals((first, second), data)
    whole = rivals[0].fit(rivals[1].x)
    rss, ranks = np.array([(fit.rss, fit.rank) for fit in (rival.fit() for rival in rivals)]).T
    added, df = whole.rank - ranks, np.full(2, float(whole.df_residual))
    statistics = (rss - whole.rss) / added / whole.rss * df
    tail = VarianceRatio(added, df).probability(statistics, lower_tail=False)
    labels = dict.fromkeys([*terms_of(first).labels, *terms_of(second).labels])
    models = [*_headings((first, second)), f"Model E: {_formula_text(labels, first)}"]
    columns = {"Res.Df": df, "Df": -added, "F": statistics, "Pr(>F)": tail}
    return anova_table(
        columns, ["M1 vs. ME", "M2 vs. ME"], ["Encompassing test\n", "\n".join(models)]
    )
