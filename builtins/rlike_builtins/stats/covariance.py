"""Variances, covariances and correlations."""

import math
from typing import Literal

import numpy as np

from rlike.numerics.covariance import association, pairwise_association
from rlike.runtime import Floats, builtin, call
from rlike.values import (
    NA_REAL,
    RError,
    Value,
    Vector,
    as_floats,
    as_matrix,
    box,
    dimnames_of,
    double,
    inherits,
    is_atomic,
    is_matrix,
    is_numeric,
    is_true,
    length,
    matrix,
    type_of,
    warning,
)
from rlike_builtins.stats.model_tools import components, labelled
from rlike_builtins.stats.ts_values import column_names, nan_as_na

Method = Literal["pearson", "kendall", "spearman"]
_USES = ("all.obs", "complete.obs", "pairwise.complete.obs", "everything", "na.or.complete")


def as_table(x: Value) -> Value:
    """A data frame as a matrix; anything else as it is."""
    return call("as.matrix", x) if inherits(x, "data.frame") else x


def _between(x: Value, y: Value, use: str, method: str, correlate: bool) -> Value:
    uses = [name for name in _USES if use and name.startswith(use)]
    if len(uses) != 1:
        raise RError("invalid 'use' argument")
    left = as_matrix(x)
    right = left if y is None else as_matrix(y)
    if len(left) != len(right):
        raise RError("incompatible dimensions")
    complete = ~(np.isnan(left).any(axis=1) | np.isnan(right).any(axis=1))
    if uses == ["all.obs"] and not complete.all():
        raise RError("missing observations in cov/cor")
    if uses == ["complete.obs"] and not complete.any():
        raise RError("no complete element pairs")
    if uses == ["pairwise.complete.obs"]:
        result = pairwise_association(left, right, method, correlate)
    else:
        if uses != ["everything"]:
            left, right = left[complete], right[complete]
        result = association(left, None if y is None else right, method, correlate)
    infinite = np.logical_or.outer(np.isinf(left).any(axis=0), np.isinf(right).any(axis=0))
    result = np.where(infinite, result, nan_as_na(result))
    if not (is_matrix(x) or is_matrix(y)):
        return float(result[0, 0])
    return matrix(result, column_names(x), column_names(x if y is None else y))


def _numeric_pair(x: Value, y: Value) -> tuple[Value, Value]:
    x, y = as_table(x), as_table(y)
    if y is None and not is_matrix(x):
        raise RError("supply both 'x' and 'y' or a matrix-like 'x'")
    for name, side in (("x", x), ("y", x if y is None else y)):
        if not (is_numeric(side) or type_of(side) == "logical"):
            raise RError(f"'{name}' must be numeric")
    return x, y


@builtin("var(x, y = NULL, na.rm = FALSE, use)")
def variance(x: Value, y: Value, na_rm: bool, use: str | None) -> Value:
    """The variance of a vector, or the covariances of columns, with divisor n - 1.

    > var(c(2, 4, 4, 7))
    [1] 4.25
    """
    x, y = as_table(x), as_table(y)
    if x is None:
        raise RError("'x' is NULL")
    if not is_atomic(x):
        raise RError("is.atomic(x) is not TRUE")
    if inherits(x, "factor"):
        raise RError(
            "Calling var(x) on a factor x is defunct.\n"
            "  Use something like 'all(duplicated(x)[-1L])' to test for a constant vector."
        )
    if y is None and use is None and not is_matrix(x):
        return float(sample_variance(as_floats(x), na_rm))
    return _between(x, y, use or ("na.or.complete" if na_rm else "everything"), "pearson", False)


def sample_variance(values: Floats, na_rm: bool = False) -> float:
    known = values[~np.isnan(values)]
    if known.size < 2 or (known.size < values.size and not na_rm):
        return NA_REAL
    centred = known - float(known.sum(dtype=np.longdouble) / known.size)
    return np.float64(np.square(centred).sum(dtype=np.longdouble) / (known.size - 1))


@builtin("sd(x, na.rm = FALSE)")
def standard_deviation(x: Value, na_rm: bool) -> float:
    """The standard deviation, with divisor n - 1.

    > sd(c(2, 4, 4, 7))
    [1] 2.061553
    """
    if inherits(x, "factor"):
        variance(x, None, na_rm, None)
    spread = sample_variance(as_floats(x), na_rm)
    return spread if math.isnan(spread) else math.sqrt(spread)


@builtin('cov(x, y = NULL, use = "everything", method = c("pearson", "kendall", "spearman"))')
def covariance(x: Value, y: Value, use: str, method: Method) -> Value:
    """Covariances between two vectors, or between columns. `use` says how to treat NA.

    > cov(1:5, c(2, 1, 4, 3, 7))
    [1] 3
    """
    return _between(*_numeric_pair(x, y), use, method, False)


@builtin('cor(x, y = NULL, use = "everything", method = c("pearson", "kendall", "spearman"))')
def correlation(x: Value, y: Value, use: str, method: Method) -> Value:
    """Correlations between two vectors, or between columns. `use` says how to treat NA.

    > cor(1:5, c(2, 1, 4, 3, 7))
    [1] 0.8241634
    """
    return _between(*_numeric_pair(x, y), use, method, True)


def correlations_from(covariances: Floats) -> Floats:
    scale = np.sqrt(1 / np.diag(covariances))
    result = scale[:, None] * covariances * scale
    np.fill_diagonal(result, 1.0)
    return result


@builtin("cov2cor(V)")
def cov_to_cor(covariances: Vector) -> Value:
    """The correlation matrix that a covariance matrix implies.

    > cov2cor(matrix(c(4, 1, 1, 1), 2))[1, 2]
    [1] 0.5
    """
    values = as_matrix(covariances)
    if not (is_numeric(covariances) and is_matrix(covariances) and len(set(values.shape)) == 1):
        raise RError("'V' is not a square numeric matrix")
    if not (np.diag(values) > 0).all():
        warning("diag(.) had 0 or NA entries; non-finite result is doubtful")
    return double(correlations_from(values), **covariances.attrs)


@builtin('cov.wt(x, wt, cor = FALSE, center = TRUE, method = c("unbiased", "ML"))')
def weighted_covariance(
    x: Value, wt: Floats | None, cor: bool, center: Value, method: Literal["unbiased", "ML"]
) -> Value:
    """The weighted mean and covariance matrix of the rows of `x`.

    > cov.wt(cbind(1:3), c(1, 1, 2))$center
    [1] 2.25
    """
    x = as_table(x)
    if not is_matrix(x):
        raise RError("'x' must be a matrix or a data frame")
    values, names = as_matrix(x), column_names(x)
    if not np.isfinite(values).all():
        raise RError("'x' must contain finite values only")
    weights = np.ones(len(values)) if wt is None else wt
    if weights.size != len(values):
        raise RError("length of 'wt' must equal the number of rows in 'x'")
    if (weights < 0).any() or weights.sum() == 0:
        raise RError("weights must be non-negative and not all zero")
    weights /= weights.sum()
    if type_of(center) == "logical":
        center = labelled(weights @ values, names) if is_true(center) else 0.0
    elif length(center) != values.shape[1]:
        raise RError("length of 'center' must equal the number of columns in 'x'")
    centred = values - as_floats(center)
    result = centred.T @ (weights[:, None] * centred)
    result /= 1 - weights @ weights if method == "unbiased" else 1
    return components(
        {
            "cov": matrix(result, names, names),
            "center": center,
            "n.obs": len(values),
            "wt": None if wt is None else weights,
            "cor": matrix(correlations_from(result), names, names) if cor else None,
        }
    )


@builtin("mahalanobis(x, center, cov, inverted = FALSE, ...)")
def mahalanobis(x: Value, center: Floats, cov: Value, inverted: bool) -> Value:
    """The squared distance of each row of `x` from `center`, in the metric of `cov`.

    > mahalanobis(c(2, 1), c(0, 0), diag(c(4, 1)))
    [1] 2
    """
    x = as_table(x)
    rows = as_matrix(x) if is_matrix(x) else as_floats(x)[None, :]
    precision = as_matrix(cov if inverted else call("solve", cov))
    if rows.shape[1] != len(precision) or center.size not in (1, len(precision)):
        raise RError("non-conformable arguments")
    rows = rows - center
    names = dimnames_of(box(x))[0] if is_matrix(x) else None
    return labelled((rows @ precision * rows).sum(axis=1), names)
