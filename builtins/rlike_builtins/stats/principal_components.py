"""`prcomp` and its methods."""

from typing import Literal

import numpy as np

from rlike.runtime import Dots, builtin, call, generic, write
from rlike.values import (
    MISSING,
    Missing,
    RError,
    Value,
    as_floats,
    as_matrix,
    as_strings,
    attr,
    field,
    fields,
    length,
    matrix,
    r_list,
)
from rlike_builtins.stats.model_tools import components


@generic("prcomp(x, ...)")
def prcomp() -> None:
    """Principal components of the columns of a table, by the singular value decomposition.

    > round(prcomp(diff(EuStockMarkets), scale. = TRUE)$sdev, 2)
    [1] 1.75 0.63 0.58 0.47
    """


@builtin(
    "prcomp.default(x, retx = TRUE, center = TRUE, scale. = FALSE, tol = NULL, rank. = NULL, ...)"
)
def prcomp_default(
    x: Value, retx: bool, center: Value, scale: Value, tol: float | None, rank: int | None
) -> Value:
    """`prcomp` for a matrix or a data frame of numbers."""
    table = call("scale", call("as.matrix", x), center=center, scale=scale)
    centres, scales = attr(table, "scaled:center"), attr(table, "scaled:scale")
    if scales is not None and not as_floats(scales).all():
        raise RError("cannot rescale a constant/zero column to unit variance")
    decomposition = call("svd", table, nu=0)
    deviations = as_floats(field(decomposition, "d")) / max(1, len(as_matrix(table)) - 1) ** 0.5
    kept = deviations.size if tol is None else int((deviations > tol * deviations[0]).sum())
    axes = as_matrix(field(decomposition, "v"))[:, :kept][:, :rank]
    names = call("colnames", table)
    rotation = matrix(axes, as_strings(names) or None, _labels(axes.shape[1]))
    parts = {
        "sdev": deviations,
        "rotation": rotation,
        "center": False if centres is None else centres,
        "scale": False if scales is None else scales,
        "x": call("%*%", table, rotation) if retx else None,
    }
    return components(parts, cls="prcomp")


def _labels(count: int) -> list[str]:
    return [f"PC{number}" for number in range(1, count + 1)]


@builtin("print.prcomp(x, print.x = FALSE, ...)", visible=False)
def print_prcomp(x: Value, with_scores: bool, dots: Dots) -> Value:
    """Print the standard deviations and the axes of principal components."""
    write(f"Standard deviations (1, .., p={length(field(x, 'sdev'))}):\n")
    call("print", field(x, "sdev"), dots)
    write("\nRotation (n x k) = ({} x {}):\n".format(*as_matrix(field(x, "rotation")).shape))
    call("print", field(x, "rotation"), dots)
    if with_scores and field(x, "x") is not None:
        write("\nRotated variables:\n")
        call("print", field(x, "x"), dots)
    return x


@builtin("summary.prcomp(object, ...)")
def summary_prcomp(x: Value) -> Value:
    """The share of the variance that each principal component carries."""
    deviations = as_floats(field(x, "sdev"))
    shares = deviations**2 / (deviations**2).sum()
    rows = {
        "Standard deviation": deviations,
        "Proportion of Variance": shares.round(5),
        "Cumulative Proportion": shares.cumsum().round(5),
    }
    kept = as_matrix(field(x, "rotation")).shape[1]
    importance = matrix(np.array([*rows.values()])[:, :kept], rows, _labels(kept))
    return r_list({**fields(x), "importance": importance}, cls="summary.prcomp")


@builtin('print.summary.prcomp(x, digits = max(3L, getOption("digits") - 3L), ...)', visible=False)
def print_summary_prcomp(x: Value, digits: int, dots: Dots) -> Value:
    """Print the importance of principal components."""
    kept, count = as_matrix(field(x, "rotation")).shape[1], length(field(x, "sdev"))
    which = f"first k={kept} (out of {count}) " if kept < count else ""
    write(f"Importance of {which}components:\n")
    call("print", field(x, "importance"), dots, digits=digits)
    return x


@builtin("predict.prcomp(object, newdata, ...)")
def predict_prcomp(x: Value, newdata: Value | Missing) -> Value:
    """The principal components of the fitted rows, or of new ones."""
    if isinstance(newdata, Missing):
        return field(x, "x")
    table, names = call("as.matrix", newdata), call("rownames", field(x, "rotation"))
    if names is not None:
        table = call("[", table, MISSING, names, drop=False)
    return call(
        "%*%", call("scale", table, field(x, "center"), field(x, "scale")), field(x, "rotation")
    )


@builtin(
    'screeplot(x, npcs = min(10, length(x$sdev)), type = c("barplot", "lines"),'
    " main = deparse1(substitute(x)), ...)",
    visible=False,
    aliases="plot.prcomp plot.princomp",
)
def scree_plot(
    x: Value, count: int, kind: Literal["barplot", "lines"], main: Value, dots: Dots
) -> None:
    """Plot the variances of the first principal components."""
    variances = as_floats(field(x, "sdev"))[:count] ** 2
    labels = dots.with_defaults({"main": main, "ylab": "Variances"})
    if kind == "barplot":
        call("barplot", variances, labels)
    else:
        call("plot", variances, labels.with_defaults({"xlab": ""}), type="b")
