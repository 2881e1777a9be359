"""Covariances and correlations between the columns of two matrices."""

import numpy as np

from rlike.numerics.arrays import Floats
from rlike.numerics.errors import warn
from rlike.numerics.ranks import kendall_score, midranks

# Up to this many values, products are summed in extended precision, as R sums them.
_LARGEST_EXTENDED = 5_000


@np.errstate(all="ignore")
def association(
    x: Floats, y: Floats | None = None, method: str = "pearson", correlate: bool = False
) -> Floats:
    """The matrix for "pearson", "spearman" or "kendall". NaN marks what is not defined."""
    other = x if y is None else y
    if len(x) < 2:
        return np.full((x.shape[1], other.shape[1]), np.nan)
    if method == "kendall":
        products = np.array([[2 * kendall_score(a, b) for b in other.T] for a in x.T])
        squares = [np.array([2 * kendall_score(a, a) for a in side.T]) for side in (x, other)]
    else:
        left = _centred(x, method)
        right = left if y is None else _centred(y, method)
        products = (left.T @ right / (len(x) - 1)).astype(float)
        squares = [
            (np.square(side).sum(axis=0) / (len(x) - 1)).astype(float) for side in (left, right)
        ]
    if not correlate:
        return products
    if any((side == 0).any() for side in squares):
        warn("the standard deviation is zero")
    correlations = np.clip(products / np.outer(*map(np.sqrt, squares)), -1, 1)
    if y is None:
        np.fill_diagonal(correlations, 1.0)
    return correlations


def pairwise_association(x: Floats, y: Floats, method: str, correlate: bool) -> Floats:
    """As `association`, each entry from the cases that are complete in its two columns."""
    result = np.empty((x.shape[1], y.shape[1]))
    for i, j in np.ndindex(result.shape):
        both = ~(np.isnan(x[:, i]) | np.isnan(y[:, j]))
        result[i, j] = association(x[both, i, None], y[both, j, None], method, correlate)[0, 0]
    return result


def _centred(x: Floats, method: str) -> Floats:
    if method == "spearman":
        x = np.where(np.isnan(x), np.nan, np.apply_along_axis(midranks, 0, x))
    # Extended precision keeps a constant column exactly zero.
    means = x.mean(axis=0, dtype=np.longdouble).astype(float)
    return (x.astype(np.longdouble) if x.size <= _LARGEST_EXTENDED else x) - means
