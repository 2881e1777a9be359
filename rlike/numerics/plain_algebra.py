"""Means and linear algebra in plain arithmetic, for small problems whose rounding users see.

A tuned BLAS fuses and reorders operations, so a result that should be zero comes out as a
different tiny number from R's. The textbook order gives the bits of the reference BLAS and LAPACK.
"""

import numpy as np

from rlike.numerics.arrays import Floats

# With more multiplications than this, speed matters more than the last bit.
_LARGEST_PLAIN_PRODUCT = 20_000


def product(a: Floats, b: Floats) -> Floats:
    """The product of two matrices, with each sum taken in order if they are small."""
    if not 0 < a.size * b.shape[1] <= _LARGEST_PLAIN_PRODUCT:
        return a @ b
    return np.add.accumulate(a.T[:, :, None] * b[:, None, :])[-1] + 0.0


def eliminate(matrix: Floats, right: Floats) -> Floats:
    """Solve a regular system with partial pivoting, for a vector or for each column of `right`."""
    size = len(matrix)
    rows = np.column_stack([matrix, right]).astype(float)
    for j in range(size):
        pivot = j + np.abs(rows[j:, j]).argmax()
        rows[[j, pivot]] = rows[[pivot, j]]
        rows[j + 1 :] -= np.outer(rows[j + 1 :, j] * (1 / rows[j, j]), rows[j])
    solution = rows[:, size:]
    for j in reversed(range(size)):
        solution[j] /= rows[j, j]
        solution[:j] -= np.outer(rows[:j, j], solution[j])
    return solution.reshape(right.shape)


def mean(values: Floats) -> float:
    """The mean as R takes it: in extended precision, with a second pass over the deviations."""
    if not values.size:
        return np.nan
    wide = values.astype(np.longdouble)
    with np.errstate(all="ignore"):
        first = wide.cumsum()[-1] / wide.size
        return float(
            first + (wide - first).cumsum()[-1] / wide.size if np.isfinite(first) else first
        )
