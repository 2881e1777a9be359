"""What all distributions share: tails, logarithms, supports and invalid parameters."""

from abc import ABC, abstractmethod
from typing import Any, TypeAlias

import numpy as np

from rlike.numerics.arrays import Floats

Real: TypeAlias = float | Floats


class Distribution(ABC):
    """Subclasses give formulas for the inside of the support; invalid parameters give NaN."""

    def density(self, x: Real, log: bool = False) -> Floats:
        points = np.asarray(x, dtype=np.float64)
        with np.errstate(all="ignore"):
            values = self._log_density(points) if log else self._density(points)
            values = np.where(self._has_mass(points), values, -np.inf if log else 0.0)
            return self._checked(values, points)

    def probability(self, q: Real, lower_tail: bool = True, log: bool = False) -> Floats:
        points = np.asarray(q, dtype=np.float64)
        with np.errstate(all="ignore"):
            tail = self._log_tail if log else self._whole_tail
            return self._checked(tail(points, lower_tail), points)

    def quantile(self, p: Real, lower_tail: bool = True, log: bool = False) -> Floats:
        levels = np.asarray(p, dtype=np.float64)
        with np.errstate(all="ignore"):
            invert = self._quantile_of_log if log else self._whole_quantile
            return self._checked(invert(levels, lower_tail), levels)

    @abstractmethod
    def _valid(self) -> Any: ...

    @abstractmethod
    def _log_density(self, x: Floats) -> Floats: ...

    @abstractmethod
    def _tail(self, x: Floats, lower: bool) -> Floats: ...

    @abstractmethod
    def _inverse(self, p: Floats, lower: bool) -> Floats: ...

    def _support(self) -> tuple[Real, Real]:
        return 0.0, np.inf

    def _density(self, x: Floats) -> Floats:
        return np.exp(self._log_density(x))

    def _has_mass(self, x: Floats) -> Any:
        low, high = self._support()
        return (x >= low) & (x <= high) & np.isfinite(x)

    def _whole_tail(self, x: Floats, lower: bool) -> Floats:
        low, high = self._support()
        inside = np.where((x < low) | (x == -np.inf), float(not lower), self._tail(x, lower))
        return np.where(x >= high, float(lower), inside)

    def _log_tail(self, x: Floats, lower: bool) -> Floats:
        tail = self._whole_tail(x, lower)
        return np.where(tail < 0.5, np.log(tail), np.log1p(-self._whole_tail(x, not lower)))

    def _whole_quantile(self, p: Floats, lower: bool) -> Floats:
        at_zero, at_one = self._support()[:: 1 if lower else -1]
        inside = (p > 0) & (p < 1)
        quantiles = np.where(inside, self._inverse(np.where(inside, p, 0.5), lower), np.nan)
        return np.where(p == 0, at_zero, np.where(p == 1, at_one, quantiles))

    def _quantile_of_log(self, log_p: Floats, lower: bool) -> Floats:
        direct = self._whole_quantile(np.exp(log_p), lower)
        return np.where(log_p < -0.1, direct, self._whole_quantile(-np.expm1(log_p), not lower))

    def _checked(self, values: Floats, argument: Floats) -> Floats:
        return np.where(self._valid() & ~np.isnan(argument), values, np.nan)
