"""Wald and likelihood-ratio tests between nested models, and Granger's test."""

import itertools
from collections.abc import Sequence
from typing import Literal

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from rlike.numerics.distributions import ChiSquared, Distribution, VarianceRatio
from rlike.numerics.least_squares import least_squares
from rlike.runtime import Context, Dots, Floats, builtin, call, evaluate
from rlike.values import (
    NA_REAL,
    Environment,
    RError,
    Value,
    as_float,
    as_floats,
    as_matrix,
    attr,
    character,
    field,
    fields,
    inherits,
    is_atomic,
    is_single_na,
    length,
    subset,
    to_r,
)
from rlike_builtins.lmtest.coefficients import covariance_of
from rlike_builtins.stats.anova import anova_table, model_lines, steps
from rlike_builtins.stats.covariance import as_table
from rlike_builtins.stats.formulas import as_formula, terms_of
from rlike_builtins.stats.model_frame import build_frame, plain_data
from rlike_builtins.stats.model_tools import call_text, chosen_positions
from rlike_builtins.stats.ts_values import column_names, nan_as_na

Form = Literal["F", "Chisq"]


def _sequence(model: Value, changes: Dots, env: Environment) -> list[Value]:
    """The models to compare. Each may be given as a change to the one before: terms to drop,
    by name or number, or a formula. With none, the second has only an intercept."""
    if inherits(model, "formula"):
        model = call("lm", model, data=changes.get("data"))
    models = [model]
    for change in changes.without("data").values or [as_formula(". ~ 1")]:
        if is_atomic(change):
            labels = terms_of(models[-1]).labels
            dropped = [labels[i] for i in chosen_positions(change, labels) if i >= 0]
            if not dropped:
                raise RError("empty model specification")
            change = as_formula(" - ".join([". ~ .", *dropped]))
        if inherits(change, "formula"):
            change = evaluate(call("update", models[-1], change, evaluate=False), env)
        models.append(change)
    if len({length(call("residuals", model)) for model in models}) > 1:
        raise RError("models were not all fitted to the same size of dataset")
    return models


def _model_names(models: list[Value]) -> str:
    if all(field(model, "terms") or inherits(model, "nls") for model in models):
        return model_lines(models)
    return "\n".join(
        f"Model {i}: {call_text(field(model, 'call'))}" for i, model in enumerate(models, 1)
    )


def _wald_statistic(first: Value, second: Value, covariance: Value) -> float:
    small, large = sorted((first, second), key=lambda model: length(call("coef", model)))
    estimates, kept = fields(call("coef", large)), fields(call("coef", small))
    if not set(kept) <= set(estimates):
        raise RError("nesting of models cannot be determined")
    names = [
        name for name, value in estimates.items() if name not in kept and not is_single_na(value)
    ]
    block = subset(covariance_of(large, covariance), [character(names)] * 2, drop=False)
    values = np.array([as_float(estimates[name]) for name in names])
    return float(values @ as_floats(call("solve", block, values))) if names else NA_REAL


def _wald_table(df: Floats, statistics: Floats, form: str, heading: list[str]) -> Value:
    """`statistics` are on the chi-squared scale, and the first is NA."""
    counts = np.abs(steps(df))
    if form == "F":
        statistics = statistics / counts
        null: Distribution = VarianceRatio(counts, np.minimum(df, np.roll(df, 1)))
    else:
        null = ChiSquared(counts)
    tail = nan_as_na(null.probability(statistics, lower_tail=False))
    columns = {"Res.Df": df, "Df": steps(df), form: statistics, f"Pr(>{form})": tail}
    return anova_table(columns, [str(i + 1) for i in range(df.size)], heading)


@builtin("waldtest(object, ..., vcov = NULL, test, name = NULL)", dispatch=True, refuses="name")
def waldtest(
    ctx: Context, model: Value, changes: Dots, covariance: Value, form: Form | None
) -> Value:
    """Wald tests between nested models, with the usual covariance matrix or with `vcov`.

    > lmtest::waldtest(lm(mpg ~ wt + hp, mtcars), "hp")$F
    [1]       NA 12.38133
    """
    models = _sequence(model, changes, ctx.env)
    df = np.array([as_float(call("df.residual", m) or call("nobs", m)) for m in models])
    df -= [0 if call("df.residual", m) else length(call("coef", m)) for m in models]
    statistics = [_wald_statistic(*pair, covariance) for pair in itertools.pairwise(models)]
    form = form or ("F" if inherits(models[0], "lm") else "Chisq")
    return _wald_table(df, np.r_[NA_REAL, statistics], form, ["Wald test\n", _model_names(models)])


@builtin("lrtest(object, ..., name = NULL)", dispatch=True, refuses="name")
def lrtest(ctx: Context, model: Value, changes: Dots) -> Value:
    """Likelihood-ratio tests between nested models, ARIMA fits included."""
    models = _sequence(model, changes, ctx.env)
    fits = [call("logLik", m) for m in models]
    df, heights = np.array([(as_float(attr(fit, "df")), as_float(fit)) for fit in fits]).T
    statistics = 2 * np.abs(steps(heights))
    tail = ChiSquared(np.abs(steps(df))).probability(statistics, lower_tail=False)
    columns = {
        "#Df": df,
        "LogLik": heights,
        "Df": 0 - steps(df),
        "Chisq": statistics,
        "Pr(>Chisq)": nan_as_na(tail),
    }
    return anova_table(
        columns,
        [str(i + 1) for i in range(df.size)],
        ["Likelihood ratio test\n", _model_names(models)],
    )


def _granger(cause: Value, effect: Value, names: Sequence[str], order: int, form: str) -> Value:
    if attr(cause, "tsp") is not None and attr(effect, "tsp") is not None:
        pair = as_matrix(call("ts.intersect", cause, effect))
    else:
        size = min(length(cause), length(effect))
        pair = np.column_stack([as_floats(cause)[:size], as_floats(effect)[:size]])
    if not 1 <= order < len(pair):
        raise RError("invalid 'order' argument")
    windows = sliding_window_view(pair, order + 1, axis=0)
    rows = np.column_stack(
        [windows[:, 1, -1], np.ones(len(windows)), windows[:, 1, :-1], windows[:, 0, :-1]]
    )
    rows = rows[~np.isnan(rows).any(axis=1)]
    full, own = least_squares(rows[:, 1:], rows[:, 0]), least_squares(rows[:, 1:-order], rows[:, 0])
    if full.rank < 2 * order + 1:
        raise RError("there are aliased coefficients in the model")
    statistic = np.float64(own.rss - full.rss) / full.rss * full.df_residual
    past = f"{names[1]} ~ Lags({names[1]}, 1:{order})"
    heading = [
        "Granger causality test\n",
        f"Model 1: {past} + Lags({names[0]}, 1:{order})\nModel 2: {past}",
    ]
    df = np.array([full.df_residual, own.df_residual], float)
    return _wald_table(df, np.array([NA_REAL, statistic]), form, heading)


@builtin(
    'grangertest(x, y = NULL, order = 1, na.action = na.omit, ..., test = "F", vcov = NULL)',
    dispatch=True,
    refuses="na.action vcov",
)
def grangertest(ctx: Context, x: Value, y: Value, order: int, form: Form) -> Value:
    """Whether the past of `x` helps to predict `y`, given the past of `y`.

    > lmtest::grangertest(mdeaths, fdeaths, order = 2)$F
    [1]       NA 2.734815
    """
    if y is not None:
        return _granger(x, y, [ctx.label("x"), ctx.label("y")], order, form)
    table = as_table(x)
    if as_matrix(table).shape[1] != 2:
        raise RError('argument "y" is missing, with no default')
    return _granger(
        to_r(as_matrix(table)[:, 0]),
        to_r(as_matrix(table)[:, 1]),
        column_names(table) or "xy",
        order,
        form,
    )


@builtin(
    'grangertest.formula(formula, data = NULL, order = 1, ..., test = "F", vcov = NULL)',
    refuses="vcov",
)
def grangertest_formula(formula: Value, data: Value, order: int, form: Form) -> Value:
    """Granger's test of `effect ~ cause`."""
    data = plain_data(data)
    frame = build_frame(terms_of(formula, data), data, na_action=None)
    if len(frame.columns) != 2:
        raise RError("the formula must be of the form y ~ x")
    effect, cause = frame.columns.values()
    return _granger(cause, effect, list(frame.columns)[::-1], order, form)
