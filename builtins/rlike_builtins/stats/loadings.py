"""`princomp` and its loadings, and the biplot of either kind of principal components."""

import numpy as np

from rlike.numerics.principal_components import covariance_components
from rlike.runtime import Context, Dots, Floats, Ints, builtin, call, write
from rlike.values import (
    MISSING,
    Call,
    Missing,
    RError,
    Symbol,
    Value,
    Vector,
    as_floats,
    as_int,
    as_matrix,
    as_strings,
    assign_field,
    box,
    character,
    dimnames_of,
    dollar,
    field,
    fields,
    inherits,
    length,
    matrix,
    names_of,
    r_list,
    type_of,
    with_attrs,
)
from rlike_builtins.stats.model_tools import call_text, floats_of, labelled
from rlike_builtins.stats.plot_tools import parameters


def _numeric_table(x: Value) -> Value:
    table = call("as.matrix", x)
    if type_of(table) not in ("double", "integer", "logical"):
        raise RError("'x' must be numeric")
    return table


def _projected(table: Value, centre: Value, scale: Value, axes: Value) -> Value:
    scores = as_matrix(call("scale", table, centre, scale)) @ as_matrix(axes)
    return matrix(scores, dimnames_of(table)[0], dimnames_of(axes)[1])


def _importance(deviations: Floats, names: list[str] | None) -> Vector:
    shares = deviations**2 / np.sum(deviations**2)
    rows = np.array([deviations, shares, np.cumsum(shares)])
    titles = ["Standard deviation", "Proportion of Variance", "Cumulative Proportion"]
    return matrix(rows, titles, names)


def _axes_and_scores(x: Value) -> tuple[Value, Value]:
    names = ("rotation", "x") if inherits(x, "prcomp") else ("loadings", "scores")
    return field(x, names[0]), field(x, names[1])


@builtin("predict.princomp(object, newdata, ...)")
def predict_components(x: Value, new: Value | Missing) -> Value:
    """The scores of the cases, or of new ones."""
    axes, scores = _axes_and_scores(x)
    if new is MISSING:
        return scores
    if length(call("dim", new)) != 2:
        raise RError("'newdata' must be a matrix or data frame")
    if (names := dimnames_of(axes)[0]) is not None:
        if not set(names) <= set(as_strings(call("colnames", new))):
            raise RError(
                "'newdata' does not have named columns matching one or more of the original columns"
            )
        new = call("[", new, MISSING, names, drop=False)
    elif as_int(call("ncol", new)) != len(as_matrix(axes)):
        raise RError("'newdata' does not have the correct number of columns")
    return _projected(call("as.matrix", new), field(x, "center"), field(x, "scale"), axes)


@builtin(
    "princomp(x, cor = FALSE, scores = TRUE, covmat = NULL, subset, fix_sign = TRUE, ...)",
    dispatch=True,
    refuses="covmat subset fix_sign",
)
def princomp(ctx: Context, x: Value, standardise: bool, keep_scores: bool) -> Value:
    """Principal components from the covariance matrix with divisor n, or the correlations."""
    table = _numeric_table(x)
    values, variables = as_matrix(table), dimnames_of(table)[1]
    if len(values) < max(values.shape[1], 1):
        raise RError("'princomp' can only be used with more units than variables")
    spread = values.std(axis=0) if standardise else np.ones(values.shape[1])
    if (spread == 0).any():
        raise RError("cannot use 'cor = TRUE' with a constant variable")
    centre, scale = labelled(values.mean(axis=0), variables), labelled(spread, variables)
    scaled = (values - centre.data) / spread
    found = covariance_components(scaled.T @ scaled / len(values))
    names = [f"Comp.{i + 1}" for i in range(values.shape[1])]
    axes = matrix(found.axes, variables, names)
    parts = {
        "sdev": labelled(found.deviations, names),
        "loadings": with_attrs(axes, cls="loadings"),
        "center": centre,
        "scale": scale,
        "n.obs": len(values),
        "scores": _projected(table, centre, scale, axes) if keep_scores else None,
        "call": ctx.matched_call(),
    }
    return r_list(parts, cls="princomp")


@builtin(
    "princomp.formula(formula, data = NULL, subset, na.action, ...)", refuses="subset na.action"
)
def princomp_formula(ctx: Context, formula: Value, data: Value, dots: Dots) -> Value:
    """Principal components of the variables of a one-sided formula."""
    fit = call("princomp", call("model.frame", formula, data), dots)
    made_by = ctx.matched_call()
    return assign_field(fit, "call", Call(Symbol("princomp"), made_by.args, made_by.names))


@builtin("print.princomp(x, ...)", visible=False)
def print_princomp(x: Value, dots: Dots) -> Value:
    """Print the standard deviations of the components."""
    write(f"Call:\n{call_text(field(x, 'call'))}\n\nStandard deviations:\n")
    call("print", field(x, "sdev"), dots)
    size = as_int(field(x, "n.obs"))
    write(f"\n {length(field(x, 'scale'))}  variables and  {size} observations.\n")
    return x


@builtin("summary.princomp(object, loadings = FALSE, cutoff = 0.1, ...)")
def summary_princomp(x: Value, show_loadings: bool, cutoff: float) -> Value:
    """The share of the variance that each component explains."""
    parts = {**fields(x), "cutoff": cutoff, "print.loadings": show_loadings}
    return r_list(parts, cls="summary.princomp")


@builtin(
    "print.summary.princomp(x, digits = 3L, loadings = x$print.loadings, cutoff = x$cutoff, ...)",
    visible=False,
)
def print_summary_princomp(
    x: Value, digits: int, show_loadings: bool, cutoff: float, dots: Dots
) -> Value:
    """Print the importance of the components."""
    write("Importance of components:\n")
    call("print", _importance(floats_of(x, "sdev"), names_of(field(x, "sdev"))), dots)
    if show_loadings:
        _print_large_loadings(field(x, "loadings"), digits, cutoff)
    return x


def _print_large_loadings(loadings: Value, digits: int, cutoff: float) -> None:
    values = matrix(as_matrix(loadings), *dimnames_of(loadings))
    texts = box(call("format", call("round", values, digits)))
    small = np.abs(values.data) < cutoff
    shown = [" " * len(text) if hide else text for text, hide in zip(as_strings(texts), small)]
    write("\nLoadings:\n")
    call("print", with_attrs(character(shown), **texts.attrs), quote=False)


@builtin("loadings(x, ...)")
def loadings_of(x: Value) -> Value:
    """The directions of the components that `princomp` found."""
    return dollar(x, "loadings")


@builtin(
    "print.loadings(x, digits = 3L, cutoff = 0.1, sort = FALSE, ...)", visible=False, refuses="sort"
)
def print_loadings(x: Value, digits: int, cutoff: float) -> Value:
    """Print loadings, with blanks for the small ones."""
    _print_large_loadings(x, digits, cutoff)
    squares = as_matrix(x) ** 2
    totals = squares.sum(axis=0)
    rows = np.array([totals, totals / len(squares), np.cumsum(totals / len(squares))])
    titles = ["SS loadings", "Proportion Var", "Cumulative Var"]
    write("\n")
    call("print", matrix(np.round(rows, digits), titles, dimnames_of(x)[1]))
    return x


def _recycled(setting: Value, position: int) -> Value:
    return call("[", call("rep_len", setting, position), position)


@builtin("biplot(x, choices = 1:2, scale = 1, col = 1:2, cex = par('cex'), ...)", visible=False)
def biplot(x: Value, choices: Ints, power: float, col: Vector, cex: Vector, dots: Dots) -> None:
    """Draw the cases as labels and the variables as arrows, on two principal components."""
    axes, scores = _axes_and_scores(x)
    if scores is None:
        raise RError("object has no scores")
    if choices.size != 2 or not ((choices >= 1) & (choices <= as_matrix(axes).shape[1])).all():
        raise RError("'choices' must be the numbers of two components")
    cases, chosen = as_matrix(scores), choices - 1
    stretch = (floats_of(x, "sdev")[chosen] * np.sqrt(len(cases))) ** power
    cases, arrows = cases[:, chosen] / stretch, as_matrix(axes)[:, chosen] * stretch
    ranges = np.array([[part.min(), part.max()] for part in (cases, arrows)])
    ratio, limits = np.max(ranges[1] / ranges[0]), ranges[0]
    titles = dict(zip(("xlab", "ylab"), np.array(dimnames_of(axes)[1])[chosen].tolist()))
    pens = [{"col": _recycled(col, i), "cex": _recycled(cex, i)} for i in (1, 2)]
    with parameters(pty="s"):
        frame = {**titles, "xlim": limits, "ylim": limits, **dots.named()}
        call("plot", *cases.T, Dots.of(frame), type="n")
        call("text", *cases.T, dimnames_of(scores)[0] or np.arange(1, len(cases) + 1), **pens[0])
        call("par", usr=as_floats(call("par", "usr")) * ratio)
        for side in (3, 4):
            call("axis", side, col=pens[1]["col"])
        names = dimnames_of(axes)[0] or [f"Var {i + 1}" for i in range(len(arrows))]
        call("text", *arrows.T, names, xpd=True, **pens[1])
        call("arrows", 0, 0, *(0.8 * arrows.T), length=0.1, col=pens[1]["col"])
