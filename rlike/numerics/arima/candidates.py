"""Fitting and scoring one candidate of an automatic ARIMA search."""

import math
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

import numpy as np

from rlike.numerics.arima.fit import ArimaFit, Estimation, Settings
from rlike.numerics.arima.orders import Orders
from rlike.numerics.arma import lag_polynomial, roots_outside
from rlike.numerics.arrays import Floats
from rlike.numerics.errors import NumericsError
from rlike.numerics.polyroot import has_root_within
from rlike.numerics.silence import silenced

InformationCriterion = Literal["aicc", "aic", "bic"]

# A model with a root nearer than this to the unit circle is not trusted.
_SMALLEST_ROOT = 1.01
_NEGLIGIBLE = 1e-8
# Up to this degree, which covers monthly models, `polyroot` agrees with the exact test.
_RELIABLE_DEGREE = 40


class Candidate(NamedTuple):
    """The orders that a search varies. The constant is a mean or a drift."""

    p: int
    q: int
    P: int
    Q: int
    constant: bool


@dataclass(frozen=True)
class Trial:
    """A candidate and its score: infinite if it `failed` to fit or was rejected.

    A trial that is not `checked` was no better than its rival even before the costly checks,
    which could still reject it.
    """

    candidate: Candidate
    score: float
    checked: bool = True
    failed: bool = False
    fit: ArimaFit | None = None
    aic: float = math.inf


@dataclass(frozen=True)
class Problem:
    """What all candidates share. `offset` brings CSS scores to the scale of exact ones."""

    series: Floats
    regressors: Floats
    differences: Orders
    settings: Settings
    criterion: InformationCriterion = "aicc"
    offset: float = 0.0
    release_8_4: bool = False

    def orders(self, candidate: Candidate) -> Orders:
        return replace(self.differences, p=candidate.p, q=candidate.q, P=candidate.P, Q=candidate.Q)

    def design(self, constant: bool) -> Floats:
        """The regressors, after a column for the mean or the drift if there is a constant."""
        if not constant:
            return self.regressors
        times = np.arange(1.0, self.series.size + 1)
        column = times if self.differences.lost else np.ones_like(times)
        return np.column_stack([column, self.regressors])

    def attempt(self, candidate: Candidate, rival: float = math.inf) -> Trial:
        """Fit and score. The costly checks are left out if the score is worse than `rival`."""
        try:
            with silenced(), np.errstate(all="ignore"):
                design = self.design(candidate.constant)
                estimation = Estimation(self.series, self.orders(candidate), design, self.settings)
                return self._judge(candidate, estimation, rival)
        except NumericsError:
            return Trial(candidate, math.inf, failed=True)

    def _judge(self, candidate: Candidate, estimation: Estimation, rival: float) -> Trial:
        aic, score = self._scores(estimation)
        if math.isnan(score) or not _roots_are_safe(estimation.point, estimation.orders):
            score = math.inf
        if score > rival:
            return Trial(candidate, score, checked=score == math.inf)
        variances = estimation.covariance.diagonal()
        if not (self.release_8_4 or (variances >= 0).all()):
            score = math.inf
        if score < math.inf and not _roots_seem_safe(estimation.point, estimation.orders):
            score = math.inf
        return Trial(candidate, score, fit=estimation.finish(), aic=aic)

    def _scores(self, estimation: Estimation) -> tuple[float, float]:
        """The AIC, and the criterion that was asked for."""
        observed = self.series.size if self.release_8_4 else int((~np.isnan(self.series)).sum())
        n = observed - self.differences.lost
        k = 1 + (estimation.free.size if self.release_8_4 else int(estimation.free.sum()))
        aic = estimation.aic
        if estimation.method == "CSS":
            aic = self.offset + n * 2 * estimation.value + 2 * k
        return aic, information_criteria(aic, k, n)[self.criterion]


def information_criteria(aic: float, parameters: int, observations: int) -> dict[str, float]:
    """The AIC with its small-sample correction and the BIC."""
    k, n = parameters, np.float64(observations)
    with np.errstate(all="ignore"):
        return {
            "aic": aic,
            "aicc": float(aic + 2 * k * (k + 1) / (n - k - 1)),
            "bic": float(aic + k * (np.log(n) - 2)),
        }


def _roots_are_safe(coefficients: Floats, orders: Orders) -> bool:
    """A root r of a seasonal factor stands for roots of modulus r^(1/period) in B."""
    radii = [_SMALLEST_ROOT] * 2 + [_SMALLEST_ROOT**orders.period] * 2
    return all(
        roots_outside(lag_polynomial(sign * coefficients[block]), radius)
        for block, sign, radius in zip(orders.blocks, (-1, 1, -1, 1), radii)
    )


def _roots_seem_safe(coefficients: Floats, orders: Orders) -> bool:
    """The same test as R makes it: by `polyroot`, with the factors multiplied out.

    At the degree of a weekly model, dividing out one root after another loses enough accuracy to
    put the last ones inside the limit. R rejects such models, and its choice follows from that.
    """
    phi, theta = orders.expand(coefficients)
    for part in (-phi, theta):
        degree = np.flatnonzero(np.abs(part) > _NEGLIGIBLE).max(initial=-1) + 1
        if degree > _RELIABLE_DEGREE and has_root_within(
            lag_polynomial(part[:degree]), _SMALLEST_ROOT
        ):
            return False
    return True
