"""Which smoothing weights a search may visit (Hyndman et al. 2008, chapter 10)."""

from collections.abc import Collection
from dataclasses import dataclass

from rlike.numerics.ets.model import Smoothing

_ROOT_MARGIN = 1 + 1e-10


@dataclass(frozen=True)
class Region:
    """The "usual" limits, under which the equations are weighted averages, the "admissible"
    ones, under which the distant past is forgotten, or "both"."""

    kind: str
    lower: Smoothing
    upper: Smoothing

    def holds(
        self, weights: Smoothing, bounded: Collection[str], present: Collection[str], period: int
    ) -> bool:
        """Whether the `bounded` weights are usual and a model of the `present` ones is stable."""
        if self.kind != "admissible" and not self._is_usual(weights, bounded):
            return False
        return self.kind == "usual" or is_admissible(weights, present, period)

    def _is_usual(self, weights: Smoothing, bounded: Collection[str]) -> bool:
        alpha, beta, gamma, phi = weights
        lower, upper = self.lower, self.upper
        return (
            (lower.alpha <= alpha <= upper.alpha or "alpha" not in bounded)
            and (lower.beta <= beta <= min(upper.beta, alpha) or "beta" not in bounded)
            and (lower.gamma <= gamma <= min(upper.gamma, 1 - alpha) or "gamma" not in bounded)
            and (lower.phi <= phi <= upper.phi or "phi" not in bounded)
        )


def is_admissible(weights: Smoothing, present: Collection[str], period: int) -> bool:
    """Whether a model with the `present` weights is forecastable (tables 10.1 and 10.2)."""
    alpha, beta, _, phi = weights
    if not 0 < phi <= 1 + 1e-8:
        return False
    if "gamma" in present:
        return period == 1 or _is_seasonally_admissible(weights, period)
    if not 1 - 1 / phi <= alpha <= 1 + 1 / phi:
        return False
    return "beta" not in present or alpha * (phi - 1) <= beta <= (1 + phi) * (2 - alpha)


def _is_seasonally_admissible(weights: Smoothing, period: int) -> bool:
    alpha, beta, gamma, phi = weights
    if (
        not max(1 - 1 / phi - alpha, 0) <= gamma <= 1 + 1 / phi - alpha
        or alpha < 1 - 1 / phi - gamma * (1 - period + phi + phi * period) / (2 * phi * period)
        or beta < -(1 - phi) * (gamma / period + alpha)
    ):
        return False
    if beta == 0 and phi == 1:
        # Without a trend the polynomial has a harmless root at 1, which is divided out here.
        if alpha >= 0 and alpha + gamma <= 1:
            return True
        return _roots_are_inside([1.0] + [alpha] * (period - 1) + [alpha + gamma - 1])
    middle = alpha + beta - alpha * phi
    ends = [middle + gamma - 1, phi * (1 - alpha - gamma)]
    return _roots_are_inside([1.0, alpha + beta - phi] + [middle] * (period - 2) + ends)


def _roots_are_inside(coefficients: list[float]) -> bool:
    """The Schur-Cohn test of a polynomial (highest power first) against the unit disc."""
    scale = 1.0
    for power in range(1, len(coefficients)):
        scale /= _ROOT_MARGIN
        coefficients[power] *= scale
    for last in range(len(coefficients) - 1, 0, -1):
        reflection = coefficients[last] / coefficients[0]
        if not -1 < reflection < 1:
            return False
        for low in range(last // 2 + 1):
            first, second = coefficients[low], coefficients[last - low]
            coefficients[low] = first - reflection * second
            coefficients[last - low] = second - reflection * first
    return True
