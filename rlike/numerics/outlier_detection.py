"""Additive outliers, level shifts and transitory changes, found in a model's residuals.

The search is Tsay's (Journal of Forecasting 7, 1988) inner loop: the model is never refitted.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from rlike.numerics.arrays import Floats
from rlike.numerics.errors import NumericsError
from rlike.numerics.linear_filter import recursive_filter

# The share of each kind's effect that lasts from one time to the next. Ties go to the first.
PERSISTENCE = {"AO": 0.0, "LS": 1.0, "TC": 0.7}
# A critical value that lets the search run this long has stopped telling outliers from noise.
_MOST_PER_OBSERVATION = 10


@dataclass(frozen=True)
class Outlier:
    """`index` counts from 0. `ratio` is |size| over its standard error once it is removed."""

    index: int
    kind: str
    size: float
    ratio: float = np.nan


@dataclass(frozen=True)
class OutlierSearch:
    """The outliers in order of detection, and the residuals and their variance without them."""

    outliers: tuple[Outlier, ...]
    residuals: Floats
    variance: float


class _Footprint:
    """What an outlier of one kind and of size 1 adds to the residuals from its time on."""

    def __init__(self, numerator: Floats, denominator: Floats, length: int) -> None:
        self._numerator, self._feedback = numerator, -denominator[1:]
        self.shape = self._filter(np.eye(1, length)[0])
        self.energy = np.cumsum(np.square(self.shape))[::-1]

    def _filter(self, x: Floats) -> Floats:
        return recursive_filter(np.convolve(x, self._numerator)[: x.size], self._feedback)

    def sizes(self, residuals: Floats) -> Floats:
        """The least-squares size of an outlier at each time, by filtering backwards in time."""
        sizes = self._filter(residuals[::-1])[::-1] / self.energy
        # The course's function weighs the last residual so; its tables are reproduced as they are.
        sizes[-1] *= self.shape[:2].sum()
        return sizes


def detect_outliers(
    residuals: Floats,
    phi: Floats,
    theta: Floats,
    difference_lags: Sequence[int],
    critical: float,
    level_shifts: bool = True,
) -> OutlierSearch:
    """Remove the most significant outlier until none has a ratio above `critical`.

    `phi` and `theta` have R's signs. There is one factor 1 − B^s for each s in `difference_lags`.
    """
    if not critical > 0:
        raise NumericsError("'crit' must be positive")
    if residuals.size == 0 or not np.isfinite(residuals).all():
        raise NumericsError("the residuals must have no missing values")
    numerator = np.append(1.0, -phi)
    for lag in difference_lags:
        numerator = np.pad(numerator, (0, lag)) - np.pad(numerator, (lag, 0))
    footprints = {
        kind: _Footprint(numerator, np.convolve(np.append(1.0, theta), [1, -rate]), residuals.size)
        for kind, rate in PERSISTENCE.items()
        if level_shifts or kind != "LS"
    }
    with np.errstate(all="ignore"):
        return _search(residuals.copy(), footprints, critical)


def _search(residuals: Floats, footprints: dict[str, _Footprint], critical: float) -> OutlierSearch:
    found: list[Outlier] = []
    kinds = list(footprints)
    precision = np.sqrt(np.column_stack([each.energy for each in footprints.values()]))
    variance = np.square(residuals).mean()
    while len(found) < _MOST_PER_OBSERVATION * residuals.size:
        sizes = np.column_stack([each.sizes(residuals) for each in footprints.values()])
        evidence = np.abs(sizes) * precision
        index, column = divmod(int(evidence.argmax()), len(kinds))
        if not evidence[index, column] / np.sqrt(variance) > critical:
            return OutlierSearch(tuple(found), residuals, float(variance))
        kind, size = kinds[column], float(sizes[index, column])
        residuals[index:] -= size * footprints[kind].shape[: residuals.size - index]
        variance = np.square(residuals).mean()
        found.append(Outlier(index, kind, size, float(evidence[index, column] / np.sqrt(variance))))
    raise NumericsError("the search for outliers does not end: choose a larger 'crit'")


def outlier_effects(outliers: Iterable[Outlier], length: int) -> Floats:
    """What the outliers add to a series of this length."""
    effects = np.zeros(length)
    for outlier in outliers:
        if outlier.kind not in PERSISTENCE:
            raise NumericsError(f"unknown kind of outlier '{outlier.kind}': use AO, LS or TC")
        if not 0 <= outlier.index < length:
            raise NumericsError(f"observation {outlier.index + 1} is outside the series")
        ages = np.arange(length - outlier.index)
        effects[outlier.index :] += outlier.size * PERSISTENCE[outlier.kind] ** ages
    return effects
