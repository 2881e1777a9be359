"""Multivariate normal samples and the generalised inverse."""

import numpy as np

from rlike.runtime import Floats, builtin, call
from rlike.values import (
    RError,
    Value,
    Vector,
    as_floats,
    as_matrix,
    dim_of,
    dimnames_of,
    field,
    is_matrix,
    is_numeric,
    length,
    matrix,
    names_of,
)
from rlike_builtins.stats.model_tools import floats_of, labelled


def _whitened(draws: Floats) -> Floats:
    """The draws, turned and scaled to have exactly zero mean and unit covariance."""
    centred = draws - draws.mean(axis=0)
    turned = centred @ as_matrix(field(call("svd", centred, nu=0), "v"))
    return turned / turned.std(axis=0, ddof=1)


@builtin(
    "mvrnorm(n = 1, mu, Sigma, tol = 1e-06, empirical = FALSE, EISPACK = FALSE)", refuses="EISPACK"
)
def mvrnorm(count: int, mean: Vector, covariance: Value, tol: float, empirical: bool) -> Value:
    """Draws from a multivariate normal distribution, one a row.

    > set.seed(1)
    > round(MASS::mvrnorm(1, c(0, 10), matrix(c(2, 1, 1, 2), 2)), 3)
    [1] -0.897  9.363
    """
    size = length(mean)
    if as_matrix(covariance).shape != (size, size):
        raise RError("incompatible arguments")
    axes = call("eigen", covariance, symmetric=True)
    roots = floats_of(axes, "values")
    if (roots < -tol * abs(roots[0])).any():
        raise RError("'Sigma' is not positive definite")
    draws = as_floats(call("rnorm", size * count)).reshape((count, size), order="F")
    draws = _whitened(draws) if empirical else draws
    values = (
        as_floats(mean) + draws @ (as_matrix(field(axes, "vectors")) * np.sqrt(roots.clip(0))).T
    )
    names = names_of(mean) or (dimnames_of(covariance)[0] if is_matrix(covariance) else None)
    return labelled(values[0], names) if count == 1 else matrix(values, None, names)


@builtin("ginv(X, tol = sqrt(.Machine$double.eps))")
def ginv(x: Value, tol: float) -> Value:
    """The Moore-Penrose inverse.

    > MASS::ginv(matrix(1, 2, 2))[1, 1]
    [1] 0.25
    """
    if not is_numeric(x) or len(dim_of(x) or ()) > 2:
        raise RError("'X' must be a numeric or complex matrix")
    if not np.isfinite(as_floats(x)).all():
        raise RError("infinite or missing values in 'x'")
    return matrix(np.linalg.pinv(as_matrix(x), tol))
