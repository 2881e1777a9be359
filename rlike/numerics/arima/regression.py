"""Starting values and scales for the regression coefficients of an ARIMA model."""

import numpy as np

from rlike.numerics.arima.orders import Orders
from rlike.numerics.arrays import Floats
from rlike.numerics.errors import NumericsError, warn

_RANK_TOLERANCE = 1e-7


def decorrelating_rotation(regressors: Floats) -> Floats:
    """An orthogonal matrix that makes the columns orthogonal, which the search finds easier."""
    complete = regressors[~np.isnan(regressors).any(axis=1)]
    if np.isinf(complete).any():
        raise NumericsError("infinite or missing values in 'x'")
    if len(complete) < complete.shape[1]:
        raise NumericsError("too few non-missing observations")
    return np.linalg.svd(complete, full_matrices=False)[2].T


def starting_regression(data: Floats, orders: Orders) -> tuple[Floats, Floats]:
    """Least-squares coefficients and standard errors, on differenced data where that works.

    The rows of `data` are the series and the regressors. Collinear regressors give NaN.
    """
    differenced = orders.difference(data)
    if differenced.shape[1] >= len(data):
        rows = _complete_cases(differenced)
        if rows[1:].any():
            return _least_squares(rows)
    return _least_squares(_complete_cases(data))


def _complete_cases(rows: Floats) -> Floats:
    if np.isfinite(rows).all() and rows.size:
        return rows
    rows = rows[:, ~np.isnan(rows).any(axis=0)]
    if not rows.size:
        raise NumericsError("0 (non-NA) cases")
    if np.isinf(rows).any():
        raise NumericsError(f"NA/NaN/Inf in '{'x' if np.isinf(rows[1:]).any() else 'y'}'")
    return rows


def _least_squares(rows: Floats) -> tuple[Floats, Floats]:
    response, design = rows[0], rows[1:].T
    n, k = design.shape
    basis, triangle = np.linalg.qr(design)
    lengths = np.sqrt(np.vecdot(rows[1:], rows[1:]))
    if n < k or (np.abs(triangle.diagonal()) <= _RANK_TOLERANCE * lengths).any():
        return np.full(k, np.nan), np.full(k, np.nan)
    inverse = np.linalg.inv(triangle)
    coefficients = inverse @ (response @ basis)
    fitted = design @ coefficients
    variance = ((response - fitted) ** 2).sum() / np.float64(n - k)
    if variance < 1e-30 * fitted.dot(fitted) / n:
        warn("essentially perfect fit: summary may be unreliable")
    return coefficients, np.sqrt(variance * np.vecdot(inverse, inverse))
