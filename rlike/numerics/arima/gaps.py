"""Integrating missing values out of the banded likelihood, in time linear in their number.

Each gap gets a dummy regressor with a flat prior (Gómez, Maravall and Peña, Journal of Econometrics
88, 1999). With Σ the covariance of z and D the dummies after the same filters, the sum of squares
and the determinant both come from the system

    | Σ   D |  | x |   | z |
    | Dᵀ  0 |  | b | = | 0 |

which is banded again once each gap's unknown stands next to its own time.
"""

import numpy as np

from rlike.numerics.arima.banded import BandedCovariance
from rlike.numerics.arma import padded
from rlike.numerics.arrays import Floats, Ints
from rlike.numerics.lapack import dgbsv


class GapIntegrator:
    """The layout of that system for one pattern of gaps."""

    def __init__(self, covariance: BandedCovariance, differencing: Floats, gaps: Ints) -> None:
        self._differencing = differencing
        n, head = covariance.n, covariance.head
        times = np.arange(n)
        self._places = places = times + np.searchsorted(gaps, times)

        column, lag = np.nonzero(
            np.add.outer(np.arange(covariance.size), np.arange(covariance.width + 1)) < n
        )
        self._from_band = column * (covariance.width + 1) + lag
        rows, columns = places[column + lag], places[column]

        gap, lag = np.nonzero(np.add.outer(gaps, np.arange(head + 1)) < n)
        # A dummy passes through δ(B) alone in the head, and through φ(B) δ(B) after it.
        self._from_filters = lag + (head + 1) * (gaps[gap] + lag >= head)
        rows = np.concatenate([rows, places[gaps[gap] + lag]])
        columns = np.concatenate([columns, places[gaps[gap]] + 1])

        self._width = width = int(np.abs(rows - columns).max())
        self._system = np.empty((n + gaps.size, 3 * width + 1))
        self._below = columns * (3 * width + 1) + 2 * width + rows - columns
        self._above = rows * (3 * width + 1) + 2 * width + columns - rows
        self._units = places[covariance.size :]

    def __call__(self, band: Floats, ar: Floats, z: Floats) -> tuple[float, float]:
        """The sum of squared innovations of the observed values, and of their log deviations."""
        whole = np.convolve(ar, self._differencing)
        filters = np.concatenate([padded(self._differencing, whole.size), whole])
        entries = np.concatenate([band.take(self._from_band), filters.take(self._from_filters)])
        system, width = self._system, self._width
        system[:] = 0
        system[self._units, 2 * width] = 1
        system.ravel()[self._below] = system.ravel()[self._above] = entries
        right = np.zeros(len(system))
        right[self._places] = z
        factors, _, solution, singular = dgbsv(width, width, system.T, right, overwrite_ab=1)
        if singular:
            return np.nan, np.nan
        return float(right.dot(solution)), float(np.log(np.abs(factors[2 * width])).sum() / 2)
