"""Moving-average and recursive filters, lag matrices, and the inverse of differencing."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from rlike.numerics import arma
from rlike.numerics.arrays import Floats
from rlike.numerics.errors import NumericsError

# Up to this many weights, terms are added in R's order, so that sums cancel exactly as R's do.
_SHORT_FILTER = 400
# So they are in a recursion of up to this many multiplications.
_SMALL_RECURSION = 2_000


def convolution_filter(
    x: Floats, weights: Floats, sides: int = 2, circular: bool = False
) -> Floats:
    """y[t] = Σ weights[j] x[t + shift - j], centred if `sides` is 2; NaN where x runs out."""
    n, width = len(x), len(weights)
    if width > n:
        raise NumericsError("'filter' is longer than time series")
    if width == 0:
        return np.zeros(n)
    ahead = width // 2 if sides == 2 else 0
    margins = (width - 1 - ahead, ahead)
    padded = np.pad(x, margins, "wrap") if circular else np.pad(x, margins, constant_values=np.nan)
    if width > _SHORT_FILTER:
        return np.convolve(padded, weights, "valid").astype(np.float64)
    result = np.zeros(n)
    with np.errstate(invalid="ignore", over="ignore"):
        for j, weight in enumerate(weights):
            result += weight * padded[width - 1 - j : width - 1 - j + n]
    return result


def recursive_filter(x: Floats, weights: Floats, before: Floats | None = None) -> Floats:
    """y[t] = x[t] + Σ weights[j] y[t - 1 - j]. `before` holds earlier y, latest first."""
    past = np.zeros(len(weights)) if before is None else before[::-1]
    if len(weights) == 0:
        return x.copy()
    if len(x) * len(weights) < _SMALL_RECURSION:
        return _recurse_in_python(x, weights, past)
    carried = np.convolve(past, weights)[len(weights) - 1 :]
    return arma.recursive_filter(x + arma.padded(carried, len(x)), weights)


def _recurse_in_python(x: Floats, weights: Floats, past: Floats) -> Floats:
    result = past.tolist()
    terms = [(-1 - j, weight) for j, weight in enumerate(weights.tolist())]
    for total in x.tolist():
        for back, weight in terms:
            total += result[back] * weight
        result.append(total)
    return np.array(result[len(past) :], dtype=np.float64)


def lag_matrix(x: Floats, dimension: int) -> Floats:
    """Rows (x[t], x[t - 1], ..., x[t - dimension + 1]); for a matrix, whole rows side by side."""
    windows = sliding_window_view(x.reshape(len(x), -1), dimension, axis=0)
    return windows[:, :, ::-1].transpose(0, 2, 1).reshape(len(windows), -1)


def delays(x: Floats, count: int) -> Floats:
    """Columns of `x` delayed by 1 to `count`, NaN at the start."""
    return lag_matrix(np.concatenate((np.full(count, np.nan), x)), count + 1)[:, 1:]


def undo_differences(x: Floats, lag: int, differences: int, initial: Floats) -> Floats:
    """The series that starts with `initial` and whose repeated differences at `lag` are `x`."""
    if differences > 1:
        x = undo_differences(x, lag, differences - 1, initial[lag:] - initial[:-lag])
    steps = np.concatenate((initial[:lag], x, np.zeros(-len(x) % lag)))
    return np.cumsum(steps.reshape(-1, lag), axis=0).ravel()[: len(x) + lag]
