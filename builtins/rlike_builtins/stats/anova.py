"""Analysis-of-variance tables for linear models, and how all such tables print."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from rlike.numerics.distributions import ChiSquared, VarianceRatio
from rlike.runtime import Dots, Floats, builtin, call, match_arg, not_implemented, write_lines
from rlike.syntax import deparse
from rlike.values import (
    NA_REAL,
    RError,
    Value,
    Vector,
    as_float,
    as_ints,
    as_strings,
    attr,
    field,
    inherits,
    integer,
    length,
    names_of,
    to_r,
    warning,
)
from rlike_builtins.stats.formulas import as_formula
from rlike_builtins.stats.linear_model import LinearModel
from rlike_builtins.stats.model_tools import call_text, floats_of, make_frame
from rlike_builtins.stats.ts_values import nan_as_na

_STATISTIC = re.compile(r". value|(F|Cp|Chisq)$")


def anova_table(
    columns: Mapping[str, Any], rows: Sequence[str] | None, heading: Sequence[str] | None
) -> Vector:
    """A data frame that prints as an analysis of variance."""
    return make_frame(columns, rows, cls=["anova", "data.frame"], heading=heading)


def steps(values: Floats) -> Floats:
    """How much each value falls short of the one before; NA for the first."""
    return np.r_[NA_REAL, -np.diff(values)]


def model_lines(models: Sequence[Value]) -> str:
    """The numbered formulas that head a comparison of models."""
    width = len(str(len(models)))
    formulas = [call_text(call("formula", model)) for model in models]
    return "\n".join(f"Model {i:{width}}: {text}" for i, text in enumerate(formulas, 1))


def term_columns(fit: LinearModel) -> dict[str, list[int]]:
    """For each term that can be estimated, its positions among the effects."""
    assign = as_ints(field(fit.model, "assign"))[fit.kept].tolist()
    return {
        fit.terms.labels[term - 1]: [i for i, owner in enumerate(assign) if owner == term]
        for term in dict.fromkeys(assign)
        if term
    }


def sequential_sums(fit: LinearModel) -> tuple[list[str], Floats, Floats]:
    """The terms and "Residuals", with their degrees of freedom and sums of squares."""
    effects, terms = floats_of(fit.model, "effects"), term_columns(fit)
    df = [*map(len, terms.values()), fit.df]
    sums = [*(np.square(effects[places]).sum() for places in terms.values()), fit.rss]
    return [*terms, "Residuals"], np.array(df, float), np.array(sums)


def variance_columns(df: Floats, sums: Floats) -> dict[str, Any]:
    """The usual five columns, where the last row holds the residuals."""
    means = sums / df
    ratios = means[:-1] / means[-1]
    p_values = VarianceRatio(df[:-1], df[-1]).probability(ratios, lower_tail=False)
    return {
        "Df": integer(df),
        "Sum Sq": sums,
        "Mean Sq": means,
        "F value": np.r_[ratios, NA_REAL],
        "Pr(>F)": np.r_[p_values, NA_REAL],
    }


def significance_columns(
    test: Value, gains: Floats, df: Floats, scale: float, scale_df: float
) -> dict[str, Floats]:
    """The F or chi-squared test of each fall in deviance; nothing if `test` is NULL."""
    if test is None:
        return {}
    kind = match_arg(test, ("Rao", "LRT", "Chisq", "F", "Cp"))
    if kind in ("Rao", "Cp"):
        raise not_implemented(f'test = "{kind}"')
    ratios = gains / df / scale
    ratios[(df == 0) | (ratios < 0)] = NA_REAL
    if kind == "F":
        tail = VarianceRatio(np.abs(df), scale_df).probability(ratios, lower_tail=False)
        return {"F": ratios, "Pr(>F)": nan_as_na(tail)}
    tail = ChiSquared(np.abs(df)).probability(ratios * np.abs(df), lower_tail=False)
    return {"Pr(>Chi)": nan_as_na(tail)}


def comparable(models: list[Value]) -> list[Value]:
    """Those of the models that have the response of the first; they must share their cases."""
    responses = [deparse(as_formula(model).args[0]) for model in models]
    others = [name for name in responses if name != responses[0]]
    if others:
        warning(
            f"models with response \u2018{deparse(to_r(others))}\u2019 removed because response "
            "differs from model 1"
        )
    models = [model for model, name in zip(models, responses) if name == responses[0]]
    if len({length(call("residuals", model)) for model in models}) > 1:
        raise RError("models were not all fitted to the same size of dataset")
    return models


@builtin('anova.lm(object, ..., scale = 0, test = "F")')
def anova_lm(model: Value, others: Dots, scale: float, test: Value) -> Value:
    """The sums of squares of a model's terms in turn, or F tests between nested models.

    > anova(lm(dist ~ speed, cars))[["F value"]]
    [1] 89.56711       NA
    """
    if inherits(model, "mlm"):
        raise not_implemented("anova for several responses")
    models = comparable([model, *others.values])
    if len(models) > 1:
        return _between_models(models, scale, test)
    fit = LinearModel(model)
    if fit.rss < 1e-10 * (fit.weights @ floats_of(model, "fitted.values") ** 2):
        warning("ANOVA F-tests on an essentially perfect fit are unreliable")
    rows, df, sums = sequential_sums(fit)
    heading = ["Analysis of Variance Table\n", f"Response: {deparse(fit.terms.variables[0])}"]
    return anova_table(variance_columns(df, sums), rows, heading)


def _between_models(models: list[Value], scale: float, test: Value) -> Value:
    df = np.array([as_float(call("df.residual", model)) for model in models])
    rss = np.array([as_float(call("deviance", model)) for model in models])
    largest = df.argmin()
    scale = scale or rss[largest] / df[largest]
    columns = {"Res.Df": df, "RSS": rss, "Df": steps(df), "Sum of Sq": steps(rss)}
    columns |= significance_columns(test, steps(rss), steps(df), scale, df[largest])
    rows = [str(i + 1) for i in range(len(models))]
    return anova_table(columns, rows, ["Analysis of Variance Table\n", model_lines(models)])


@builtin(
    'print.anova(x, digits = max(getOption("digits") - 2L, 3L),'
    ' signif.stars = getOption("show.signif.stars"), ...)',
    visible=False,
)
def print_anova(x: Value, digits: int, stars: Value, dots: Dots) -> Value:
    """Print an analysis of variance or deviance under its heading."""
    write_lines(as_strings(attr(x, "heading")))
    names = names_of(x)
    if not names:
        raise RError("'anova' object must have colnames")
    has_p_value = bool(re.match(r"Pr?\(", names[-1]))
    columns = dict(enumerate(names[: len(names) - has_p_value], 1))
    statistics = [i for i, name in columns.items() if _STATISTIC.match(name)]
    zapped = [i for i, name in columns.items() if i not in statistics and not name.endswith("Df")]
    call(
        "printCoefmat",
        x,
        dots,
        digits=digits,
        signif_stars=stars,
        has_Pvalue=has_p_value,
        P_values=has_p_value,
        cs_ind=None,
        zap_ind=integer(zapped),
        tst_ind=integer(statistics),
        na_print="",
    )
    return x
