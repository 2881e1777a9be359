"""The orders of a seasonal ARIMA model, and the polynomials that its coefficients stand for."""

from dataclasses import dataclass
from functools import lru_cache
from itertools import accumulate, product

import numpy as np

from rlike.numerics.arma import ar_from_partials, lag_polynomial, partials_from_ar
from rlike.numerics.arrays import Floats, Ints


@dataclass(frozen=True)
class Orders:
    """ARIMA(p, d, q)(P, D, Q)[period]. Coefficients are kept in the order ar, ma, sar, sma."""

    p: int = 0
    d: int = 0
    q: int = 0
    P: int = 0
    D: int = 0
    Q: int = 0
    period: int = 1

    @property
    def count(self) -> int:
        """The number of ARMA coefficients."""
        return self.p + self.q + self.P + self.Q

    @property
    def ar_degree(self) -> int:
        return self.p + self.P * self.period

    @property
    def ma_degree(self) -> int:
        return self.q + self.Q * self.period

    @property
    def lost(self) -> int:
        """The number of observations that differencing uses up."""
        return self.d + self.D * self.period

    @property
    def blocks(self) -> tuple[slice, ...]:
        """Where the ar, ma, sar and sma coefficients lie."""
        ends = list(accumulate((0, self.p, self.q, self.P, self.Q)))
        return tuple(map(slice, ends, ends[1:]))

    @property
    def names(self) -> list[str]:
        counts = {"ar": self.p, "ma": self.q, "sar": self.P, "sma": self.Q}
        return [f"{prefix}{i + 1}" for prefix, count in counts.items() for i in range(count)]

    def differencing(self) -> Floats:
        """δ(B) = (1 - B)^d (1 - B^period)^D, in powers of B."""
        polynomial = np.ones(1)
        for lag in self._difference_lags():
            polynomial = np.convolve(polynomial, lag_polynomial(-np.ones(1), lag))
        return polynomial

    def difference(self, values: Floats) -> Floats:
        """δ(B) applied along the last axis, without the values that it uses up."""
        for lag in self._difference_lags():
            values = values[..., lag:] - values[..., :-lag]
        return values

    def _difference_lags(self) -> list[int]:
        return [1] * self.d + [self.period] * self.D

    def expand(self, coefficients: Floats) -> tuple[Floats, Floats]:
        """φ and θ with the seasonal factors multiplied out."""
        ar, ma = expansion(self)(coefficients[None, :])
        return 0.0 - ar[0, 1:], ma[0, 1:]


class Expansion:
    """Multiplies out the seasonal factors for many coefficient vectors at once."""

    def __init__(self, orders: Orders) -> None:
        ar, ma, sar, sma = orders.blocks
        self._count = orders.count
        self._split = orders.ar_degree + 1
        ar_terms = _product_terms(ar, sar, orders.period, -1)
        ma_terms = _product_terms(ma, sma, orders.period, 1)
        self.ar_lags: Ints = np.array(sorted(set(ar_terms[:, 2].tolist())))
        ma_terms[:, 2] += self._split
        self._plain, self._seasonal, lags, signs = np.vstack([ar_terms, ma_terms]).T
        self._gather = np.zeros((lags.size, self._split + orders.ma_degree + 1))
        self._gather[np.arange(lags.size), lags] = signs

    def __call__(self, coefficients: Floats) -> tuple[Floats, Floats]:
        """For each row, φ(B) and θ(B) in powers of B, the leading 1 included."""
        factors = np.empty((len(coefficients), self._count + 1))
        factors[:, 0] = 1.0
        factors[:, 1:] = coefficients[:, : self._count]
        both = (factors.take(self._plain, 1) * factors.take(self._seasonal, 1)).dot(self._gather)
        return both[:, : self._split], both[:, self._split :]


expansion = lru_cache(maxsize=16)(Expansion)


def _product_terms(plain: slice, seasonal: slice, period: int, sign: int) -> Ints:
    """A row for each term of a product: its two factors (0 stands for 1), its lag and its sign."""

    def terms(block: slice, step: int) -> list[tuple[int, int, int]]:
        powers = range(1, block.stop - block.start + 1)
        return [(0, 0, 1), *((block.start + k, k * step, sign) for k in powers)]

    pairs = product(terms(plain, 1), terms(seasonal, period))
    return np.array([(a[0], b[0], a[1] + b[1], a[2] * b[2]) for a, b in pairs])


class Stationarity:
    """The map from free numbers to stationary AR blocks: tanh gives partial autocorrelations.

    See Jones, Technometrics 22 (1980). Other coefficients pass through unchanged.
    """

    def __init__(self, orders: Orders, ma_too: bool = False) -> None:
        blocks = orders.blocks if ma_too else orders.blocks[::2]
        self.blocks = [block for block in blocks if block.stop > block.start]

    def constrain(self, free: Floats) -> Floats:
        """Coefficients from free numbers, along the last axis."""
        coefficients = free.copy()
        for block in self.blocks:
            partials = np.tanh(free[..., block])
            lone = block.stop == block.start + 1
            coefficients[..., block] = partials if lone else ar_from_partials(partials)
        return coefficients

    def release(self, coefficients: Floats) -> Floats:
        """The inverse of `constrain`."""
        free = coefficients.copy()
        for block in self.blocks:
            free[block] = np.arctanh(partials_from_ar(coefficients[block]))
        return free

    def jacobian(self, free: Floats) -> Floats:
        """Row i holds the derivatives by free[i]: forward differences, as R's errors use."""
        step = 1e-3
        jacobian = np.eye(free.size)
        slopes = (self.constrain(free + step * jacobian) - self.constrain(free)) / step
        for block in self.blocks:
            jacobian[block, block] = slopes[block, block]
        return jacobian
