"""Recursive residuals of a regression (Brown, Durbin and Evans 1975)."""

import numpy as np

from rlike.numerics.arrays import Floats
from rlike.numerics.errors import NumericsError


def _triangle(rows: Floats) -> Floats:
    return np.asarray(np.linalg.qr(rows, mode="r"))


def recursive_residuals(x: Floats, y: Floats) -> Floats:
    """Each case's scaled error when predicted from those before."""
    size, terms = x.shape
    if size <= terms or np.linalg.matrix_rank(x[:terms]) < terms:
        raise NumericsError("the first cases do not determine the coefficients")
    # Adding a row to the triangular factor leaves the size of its recursive residual in the corner.
    both = np.column_stack([x, y])
    factor, residuals = _triangle(both[:terms]), np.empty(size - terms)
    for i, row in enumerate(both[terms:]):
        error = row[-1] - row[:-1] @ np.linalg.solve(factor[:, :-1], factor[:, -1])
        extended = _triangle(np.vstack([factor, row]))
        factor, residuals[i] = extended[:-1], np.copysign(extended[-1, -1], error)
    return residuals
