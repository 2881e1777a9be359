"""Choosing the shape of a model by AIC (section 5.3)."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from itertools import product

from rlike.numerics.arrays import Floats
from rlike.numerics.errors import NumericsError
from rlike.numerics.tbats.estimate import Fit, PowerRange, fit_shape
from rlike.numerics.tbats.model import Shape

_MIDDLE_HARMONICS = 6


@dataclass
class Search:
    """The data and the choices left open. `arma_orders` proposes (p, q) for a fit's errors."""

    y: Floats
    box_cox: tuple[bool, ...]
    trend: tuple[bool, ...]
    damped: tuple[bool, ...]
    powers: PowerRange
    arma_orders: Callable[[Floats], tuple[int, int]] | None
    _fits: dict[Shape, Fit | None] = field(default_factory=dict)

    def fit(self, shape: Shape) -> Fit | None:
        if shape not in self._fits:
            try:
                self._fits[shape] = fit_shape(self.y, shape, self.powers)
            except NumericsError:
                self._fits[shape] = None
        return self._fits[shape]

    def aic(self, shape: Shape) -> float:
        fit = self.fit(shape)
        return fit.aic if fit else math.inf

    def shapes(self) -> Iterator[Shape]:
        for box_cox, trend, damped in product(self.box_cox, self.trend, self.damped):
            if trend or not damped:
                yield Shape(box_cox, trend, damped)

    def best(self, shapes: Iterable[Shape]) -> Fit:
        """The best of the shapes, each with and without the ARMA errors that it suggests."""
        candidates = [variant for shape in shapes for variant in self._with_arma(shape)]
        best = self.fit(min(candidates, key=self.aic)) if candidates else None
        if best is None:
            raise NumericsError("Unable to fit a model")
        return best

    def _with_arma(self, shape: Shape) -> list[Shape]:
        fit = self.fit(shape)
        if fit is None or self.arma_orders is None:
            return [shape]
        p, q = self.arma_orders(fit.errors)
        return [shape, replace(shape, p=p, q=q)]


def choose_bats(search: Search, periods: tuple[float, ...]) -> Fit:
    """The best model with a state for each season, or with no season if that is better."""
    return search.best(
        min(replace(shape, periods=periods), shape, key=search.aic) for shape in search.shapes()
    )


def choose_tbats(search: Search, periods: tuple[float, ...], plain: Fit) -> Fit:
    """The best model with trigonometric seasons, or the `plain` one without any."""
    trend = any(search.trend)
    fullest = Shape(any(search.box_cox), trend, trend and any(search.damped), periods)
    harmonics = [1] * len(periods)
    for index in range(len(periods)):

        def aic(count: int, index: int = index) -> float:
            trial = (*harmonics[:index], count, *harmonics[index + 1 :])
            return search.aic(replace(fullest, harmonics=trial))

        harmonics[index] = _best_count(aic, _most_harmonics(periods, index))
    seasonal = search.best(
        replace(shape, periods=periods, harmonics=tuple(harmonics)) for shape in search.shapes()
    )
    return plain if plain.aic < seasonal.aic else seasonal


def _most_harmonics(periods: tuple[float, ...], index: int) -> int:
    """Stop short of the Nyquist frequency, and of any harmonic that a shorter period has."""
    period = periods[index]
    most = int((period - 1) / 2)
    for count in range(2, most + 1):
        if period % count == 0 and any(other % (period / count) == 0 for other in periods[:index]):
            return count - 1
    return max(most, 1)


def _best_count(aic: Callable[[int], float], most: int) -> int:
    """Walk downhill from the most harmonics, or from six if more are possible."""
    count, step = most, -1
    if most > _MIDDLE_HARMONICS:
        count = min((_MIDDLE_HARMONICS + offset for offset in (-1, 0, 1)), key=aic)
        step = count - _MIDDLE_HARMONICS
    while step and 1 <= count + step <= most and aic(count + step) <= aic(count):
        count += step
    return count
