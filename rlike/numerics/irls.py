"""Generalised linear models by iteratively reweighted least squares (McCullagh and Nelder, 2.5)."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from rlike.numerics.arrays import Floats
from rlike.numerics.errors import NumericsError, warn
from rlike.numerics.glm_families import Distribution, Link
from rlike.numerics.least_squares import LeastSquaresFit, least_squares


@dataclass(frozen=True)
class Response:
    """Everything about a model but its design."""

    y: Floats
    weights: Floats
    offset: Floats
    distribution: Distribution
    link: Link

    def deviance(self, mu: Floats) -> float:
        return float((self.weights * self.distribution.unit_deviance(self.y, mu)).sum())

    def allows(self, eta: Floats) -> bool:
        return self.link.valid(eta) and self.distribution.valid(self.link.inverse(eta))


@dataclass(frozen=True)
class GlmFit:
    """`regression` is the last weighted fit, on the cases whose working weight is not zero."""

    coefficients: Floats
    eta: Floats
    mu: Floats
    working_weights: Floats
    regression: LeastSquaresFit
    deviance: float
    iterations: int
    converged: bool
    boundary: bool


@np.errstate(all="ignore")
def fit_glm(
    x: Floats,
    response: Response,
    start: Floats | None = None,
    eta: Floats | None = None,
    epsilon: float = 1e-8,
    maxit: int = 25,
    report: Callable[[int, float], None] | None = None,
) -> GlmFit:
    """Fit from the linear predictor `eta`, else the coefficients `start`, else the data."""
    link = response.link
    if eta is None and start is not None:
        eta = response.offset + x @ start
    if eta is None:
        eta = link.apply(response.distribution.start(response.y, response.weights))
    if not (response.allows(eta) and np.isfinite(eta).all()):
        raise NumericsError("cannot find valid starting values: please specify some")
    deviance = response.deviance(link.inverse(eta))
    converged = boundary = False
    iteration = 0
    while iteration < maxit and not converged:
        iteration += 1
        regression, weights = _working_regression(x, response, eta, min(1e-7, epsilon / 1000))
        proposal = np.nan_to_num(regression.coefficients)
        start = _step_back(x, response, proposal, start, maxit)
        boundary |= start is not proposal
        eta = response.offset + x @ start
        previous, deviance = deviance, response.deviance(link.inverse(eta))
        if report is not None:
            report(iteration, deviance)
        converged = abs(deviance - previous) / (0.1 + abs(deviance)) < epsilon
    assert start is not None
    coefficients = np.where(np.isnan(regression.coefficients), np.nan, start)
    mu = link.inverse(eta)
    return GlmFit(
        coefficients, eta, mu, weights, regression, deviance, iteration, converged, boundary
    )


def _working_regression(
    x: Floats, response: Response, eta: Floats, tol: float
) -> tuple[LeastSquaresFit, Floats]:
    mu, slope = response.link.inverse(eta), response.link.slope(eta)
    variance = response.distribution.variance(mu)
    if (variance[response.weights > 0] == 0).any():
        raise NumericsError("0s in V(mu)")
    weights = np.where(response.weights > 0, response.weights * slope**2 / variance, 0.0)
    used = weights != 0
    root = np.sqrt(weights[used])
    working = (eta - response.offset + (response.y - mu) / slope)[used]
    return least_squares(x[used] * root[:, None], working * root, tol), weights


def _step_back(
    x: Floats, response: Response, proposal: Floats, previous: Floats | None, maxit: int
) -> Floats:
    """Halve the step until the model is valid and its deviance finite."""
    for attempt in range(maxit + 1):
        eta = response.offset + x @ proposal
        finite = math.isfinite(response.deviance(response.link.inverse(eta)))
        if finite and response.allows(eta):
            return proposal
        if previous is None:
            raise NumericsError(
                "no valid set of coefficients has been found: please supply starting values"
            )
        if attempt == 0:
            warn("step size truncated" + (": out of bounds" if finite else " due to divergence"))
        proposal = (proposal + previous) / 2
    raise NumericsError("inner loop 1; cannot correct step size")
