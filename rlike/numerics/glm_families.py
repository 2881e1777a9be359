"""Links and error distributions (McCullagh and Nelder, Generalized Linear Models, chapter 2)."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.special import gammaln, ndtr, ndtri, xlogy

from rlike.numerics.arrays import Floats

_EPSILON = float(np.finfo(float).eps)
_Map = Callable[[Floats], Floats]


@dataclass(frozen=True)
class Link:
    """η = apply(μ), μ = inverse(η) and dμ/dη = slope(η)."""

    apply: _Map
    inverse: _Map
    slope: _Map
    valid: Callable[[Floats], bool] = lambda eta: True


def _probability(p: Floats) -> Floats:
    return np.clip(p, _EPSILON, 1 - _EPSILON)


def _floored(x: Floats) -> Floats:
    return np.maximum(x, _EPSILON)


def _logistic(eta: Floats) -> Floats:
    odds = np.where(eta < -30, _EPSILON, np.where(eta > 30, 1 / _EPSILON, np.exp(eta.clip(max=30))))
    return odds / (1 + odds)


def _logistic_slope(eta: Floats) -> Floats:
    odds = np.exp(eta.clip(max=30))
    return np.where(np.abs(eta) > 30, _EPSILON, odds / (1 + odds) ** 2)


def _positive(x: Floats) -> bool:
    return bool((np.isfinite(x) & (x > 0)).all())


LINKS = {
    "identity": Link(lambda mu: mu, lambda eta: eta, np.ones_like),
    "log": Link(np.log, lambda eta: _floored(np.exp(eta)), lambda eta: _floored(np.exp(eta))),
    "logit": Link(lambda mu: np.log(mu / (1 - mu)), _logistic, _logistic_slope),
    "probit": Link(
        ndtri,
        lambda eta: _probability(ndtr(eta)),
        lambda eta: _floored(np.exp(-(eta**2) / 2) / np.sqrt(2 * np.pi)),
    ),
    "cauchit": Link(
        lambda mu: np.tan(np.pi * (mu - 0.5)),
        lambda eta: _probability(0.5 + np.arctan(eta) / np.pi),
        lambda eta: _floored(1 / (np.pi * (1 + eta**2))),
    ),
    "cloglog": Link(
        lambda mu: np.log(-np.log(1 - mu)),
        lambda eta: _probability(-np.expm1(-np.exp(eta))),
        lambda eta: _floored(np.exp(eta.clip(max=700) - np.exp(eta.clip(max=700)))),
    ),
    "sqrt": Link(np.sqrt, np.square, lambda eta: 2 * eta, _positive),
    "inverse": Link(
        lambda mu: 1 / mu,
        lambda eta: 1 / eta,
        lambda eta: -1 / eta**2,
        lambda eta: _positive(np.abs(eta)),
    ),
    "1/mu^2": Link(
        lambda mu: 1 / mu**2, lambda eta: eta**-0.5, lambda eta: -1 / (2 * eta**1.5), _positive
    ),
}


@dataclass(frozen=True)
class Distribution:
    """`start(y, weights)` is a first mean; `log_density(y, μ, weights, deviance)` is per case."""

    variance: _Map
    unit_deviance: Callable[[Floats, Floats], Floats]
    log_density: Callable[[Floats, Floats, Floats, float], Floats]
    start: Callable[[Floats, Floats], Floats] = lambda y, weights: y
    valid: Callable[[Floats], bool] = _positive
    has_dispersion: bool = True


def _gaussian_density(y: Floats, mu: Floats, weights: Floats, deviance: float) -> Floats:
    return -(np.log(2 * np.pi * deviance / y.size / weights) + 1) / 2


def _binomial_density(y: Floats, mu: Floats, weights: Floats, deviance: float) -> Floats:
    trials, successes = np.round(weights), np.round(weights * y)
    failures = trials - successes
    ways = gammaln(trials + 1) - gammaln(successes + 1) - gammaln(failures + 1)
    return ways + xlogy(successes, mu) + xlogy(failures, 1 - mu)


def _poisson_density(y: Floats, mu: Floats, weights: Floats, deviance: float) -> Floats:
    return weights * np.where(y == np.round(y), xlogy(y, mu) - mu - gammaln(y + 1), -np.inf)


def _gamma_density(y: Floats, mu: Floats, weights: Floats, deviance: float) -> Floats:
    shape = weights.sum() / deviance
    scaled = shape * y / mu
    return weights * (shape * np.log(scaled) - scaled - np.log(y) - gammaln(shape))


def _inverse_gaussian_density(y: Floats, mu: Floats, weights: Floats, deviance: float) -> Floats:
    return -weights * (1 + np.log(2 * np.pi * deviance / weights.sum()) + 3 * np.log(y)) / 2


DISTRIBUTIONS = {
    "gaussian": Distribution(
        np.ones_like, lambda y, mu: (y - mu) ** 2, _gaussian_density, valid=lambda mu: True
    ),
    "binomial": Distribution(
        lambda mu: mu * (1 - mu),
        lambda y, mu: 2 * (xlogy(y, y / mu) + xlogy(1 - y, (1 - y) / (1 - mu))),
        _binomial_density,
        start=lambda y, weights: (weights * y + 0.5) / (weights + 1),
        valid=lambda mu: _positive(mu * (1 - mu)),
        has_dispersion=False,
    ),
    "poisson": Distribution(
        lambda mu: mu,
        lambda y, mu: 2 * (xlogy(y, y / mu) - (y - mu)),
        _poisson_density,
        start=lambda y, weights: y + 0.1,
        has_dispersion=False,
    ),
    "Gamma": Distribution(
        np.square, lambda y, mu: -2 * (np.log(y / mu) - (y - mu) / mu), _gamma_density
    ),
    "inverse.gaussian": Distribution(
        lambda mu: mu**3,
        lambda y, mu: (y - mu) ** 2 / (y * mu**2),
        _inverse_gaussian_density,
        valid=lambda mu: True,
    ),
}
