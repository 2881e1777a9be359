"""Linear models seen as analyses of variance."""

import numpy as np

from rlike.printing import zap_small
from rlike.runtime import Context, builtin, call, not_implemented, write
from rlike.values import Value, Vector, attr, field, inherits, matrix, r_list, with_attrs
from rlike_builtins.stats.anova import anova_table, sequential_sums, variance_columns
from rlike_builtins.stats.formula_terms import symbols_in
from rlike_builtins.stats.linear_model import LinearModel
from rlike_builtins.stats.lm import DIGITS, linear_model
from rlike_builtins.stats.missing_values import omission_text
from rlike_builtins.stats.model_frame import frame_of_call
from rlike_builtins.stats.model_generics import coef_default
from rlike_builtins.stats.model_tools import call_text, number_text, number_texts


@builtin(
    "aov(formula, data = NULL, projections = FALSE, qr = TRUE, contrasts = NULL, ..., subset,"
    " weights, na.action, offset)",
    ignores="data qr subset weights na.action offset",
    refuses="projections",
)
def aov(ctx: Context, formula: Value, contrasts: Value) -> Value:
    """Fit a linear model whose summary is an analysis-of-variance table.

    > summary(aov(weight ~ group, PlantGrowth))[[1]][["F value"]][1]
    [1] 4.846088
    """
    if "Error" in symbols_in(formula, functions=True):
        raise not_implemented("an Error() term")
    frame = frame_of_call(ctx, "weights", "offset", drop_levels=True)
    model = linear_model(frame, ctx.matched_call(), contrasts)
    if inherits(model, "mlm"):
        raise not_implemented("aov for several responses")
    return with_attrs(model, cls=["aov", "lm"])


@builtin("coef.aov(object, complete = FALSE, ...)")
def coef_aov(model: Value, complete: bool) -> Value:
    """The coefficients that could be estimated."""
    return coef_default(model, complete)


@builtin('print.aov(x, digits = getOption("digits"), ...)', visible=False)
def print_aov(model: Value, digits: int) -> Value:
    """Print the sums of squares of an analysis of variance."""
    fit = LinearModel(model)
    names, df, sums = sequential_sums(fit)
    write(f"Call:\n   {call_text(field(model, 'call'))}\n\nTerms:\n")
    cells = np.array([number_texts(zap_small(sums, digits)[df > 0]), number_texts(df[df > 0])])
    table = matrix(cells, ["Sum of Squares", "Deg. of Freedom"], names[: cells.shape[1]])
    call("print", table, quote=False, right=True)
    write("\n")
    if fit.df:
        write(f"Residual standard error: {number_text(np.sqrt(fit.variance))}\n")
    if fit.rank < len(fit.names):
        write(f"{len(fit.names) - fit.rank} out of {len(fit.names)} effects not estimable\n")
    if len(names) > 1:
        factor = np.abs(fit.qr.qr[:, : fit.rank])
        balanced = np.triu(factor, 1).sum() <= 2.0**-26 * np.trace(factor)
        write(f"Estimated effects {'are balanced' if balanced else 'may be unbalanced'}\n")
    if text := omission_text(field(model, "na.action")):
        write(f"{text}\n")
    return model


@builtin("summary.aov(object, intercept = FALSE, split, ...)", refuses="intercept split")
def summary_aov(model: Value) -> Value:
    """The analysis-of-variance table of a linear model, in a list."""
    fit = LinearModel(model)
    names, df, sums = sequential_sums(fit)
    width = max(map(len, [*names, "(Intercept)" * fit.terms.intercept]))
    columns = variance_columns(df, sums) | {"Df": df}
    if fit.df == 0:
        names, columns = names[:-1], {name: columns[name][:-1] for name in list(columns)[:3]}
    table = anova_table(columns, [name.ljust(width) for name in names], None)
    return r_list(
        [table], cls=["summary.aov", "listof"], **{"na.action": field(model, "na.action")}
    )


@builtin(
    f'print.summary.aov(x, {DIGITS}, signif.stars = getOption("show.signif.stars"), ...)',
    visible=False,
)
def print_summary_aov(x: Vector, digits: int, stars: Value) -> Value:
    """Print an analysis-of-variance table."""
    call("print", x.data[0], digits=digits, signif_stars=stars)
    if text := omission_text(attr(x, "na.action")):
        write(f"{text}\n")
    return x
