"""Power transformations and the sample statistics that guide the choice of a model."""

from dataclasses import dataclass

import numpy as np

from rlike.numerics.arrays import Floats
from rlike.numerics.autocorrelation import autocorrelations, cross_correlations, durbin_levinson
from rlike.numerics.errors import NumericsError
from rlike.numerics.splus.likelihood import Likelihood
from rlike.numerics.splus.model import Model

_SMALLEST_LAST_GROUP = 3


@dataclass(frozen=True)
class PowerTransform:
    """(z + shift)^power, or its logarithm for a power of 0; negated if it would reverse order."""

    power: float = 1.0
    shift: float = 0.0

    @np.errstate(all="ignore")
    def apply(self, z: Floats) -> Floats:
        moved = z + self.shift
        y = np.log(moved) if self.power == 0 else np.sign(self.power) * moved**self.power
        if not np.isfinite(y).all() or (self.power != 1 and moved.min() < 0):
            raise NumericsError("this 'gamma' needs positive data: add a constant with 'm'")
        return y

    @np.errstate(all="ignore")
    def invert(self, y: Floats) -> Floats:
        """Back on the original scale; NaN for a value that no observation could have given."""
        if self.power == 0:
            return np.exp(y) - self.shift
        if self.power == 1:
            return y - self.shift
        size = np.sign(self.power) * y
        return np.where(size >= 0, size ** (1 / self.power), np.nan) - self.shift


@dataclass(frozen=True)
class Correlogram:
    """Correlations at lags 1, 2, … with their standard errors."""

    values: Floats
    errors: Floats


def sample_acf(x: Floats, max_lag: int) -> Correlogram:
    """The standard error at lag k is Bartlett's, for a process that is MA(k − 1)."""
    if x.size < 2 or x.min() == x.max():
        raise NumericsError("the series is constant or too short to have autocorrelations")
    values = autocorrelations(x, min(max_lag, x.size - 1))[1:]
    earlier = np.cumsum(np.square(values)) - np.square(values)
    return Correlogram(values, np.sqrt((1 + 2 * earlier) / x.size))


def sample_pacf(x: Floats, max_lag: int) -> Correlogram:
    values = durbin_levinson(np.append(1.0, sample_acf(x, max_lag).values)).partial
    return Correlogram(values, np.full(values.size, x.size**-0.5))


def range_mean(x: Floats, group_size: int) -> tuple[Floats, Floats]:
    """The mean and the range of each group of consecutive values."""
    groups = np.split(x, range(group_size, x.size, group_size))
    if groups[-1].size < min(group_size, _SMALLEST_LAST_GROUP):
        groups.pop()
    return np.array([g.mean() for g in groups]), np.array([np.ptp(g) for g in groups])


def prewhitened_correlations(x: Floats, y: Floats, model: Model) -> tuple[Floats, int]:
    """Cross-correlations of both series' one-step errors under one model, and how many there are.

    The lags run from −K to K, and an `x` that leads `y` shows at positive lags.
    """
    if x.size != y.size:
        raise NumericsError("the two series must have the same length")
    errors = np.column_stack([Likelihood(z - z.mean(), model)(model).errors for z in (x, y)])
    size = len(errors)
    if size < 3:
        raise NumericsError("the series are too short for this model")
    correlations = cross_correlations(errors, min(int(10 * np.log10(size / 2)), size - 1))
    return np.concatenate([correlations[:0:-1, 0, 1], correlations[:, 1, 0]]), size
