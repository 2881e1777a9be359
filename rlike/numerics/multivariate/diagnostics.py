"""Tests on a fitted VAR: residual checks (Lütkepohl, 4.4, 4.5, 16.5) and causality (3.6)."""

import math

import numpy as np

from rlike.numerics.arrays import Bools, Floats
from rlike.numerics.errors import NumericsError
from rlike.numerics.least_squares import householder_qr, least_squares
from rlike.numerics.multivariate.autoregression import Var, cholesky, past_values


def _whitened(residuals: Floats) -> Floats:
    """Rotated and scaled so that their second moments are the identity."""
    factor = cholesky(residuals.T @ residuals / len(residuals))
    return np.linalg.solve(factor, residuals.T).T.astype(float)


def portmanteau(residuals: Floats, lags: int, *, adjusted: bool) -> float:
    """The multivariate Box-Pierce statistic, or with `adjusted` the Ljung-Box one."""
    size, white = len(residuals), _whitened(residuals)
    if not 0 < lags < size:
        raise NumericsError("the number of lags must be positive and below the sample size")
    return sum(
        float(np.square(white[lag:].T @ white[:-lag]).sum()) / (size - lag * adjusted)
        for lag in range(1, lags + 1)
    )


def _auxiliary_moments(model: Var, lags: int, included: Bools) -> tuple[Floats, Floats]:
    """Residual moments before and after regressing on the residuals' own past."""
    errors = model.residuals
    past = past_values(np.pad(errors, ((lags, 0), (0, 0))), lags)
    unexplained = np.column_stack(
        [
            least_squares(np.hstack([model.regressors[:, kept], past]), column).residuals
            for column, kept in zip(errors.T, included)
        ]
    )
    plain = np.column_stack(
        [
            least_squares(model.regressors[:, kept], column).residuals
            for column, kept in zip(errors.T, included)
        ]
    )
    cholesky(plain.T @ plain)
    return plain.T @ plain, unexplained.T @ unexplained


def breusch_godfrey(model: Var, lags: int, included: Bools) -> float:
    """The LM statistic. `included` marks each equation's regressors."""
    plain, unexplained = _auxiliary_moments(model, lags, included)
    return model.size * float(model.dimension - np.trace(np.linalg.solve(plain, unexplained)))


@np.errstate(all="ignore")
def edgerton_shukur(model: Var, lags: int, included: Bools) -> tuple[float, int]:
    """Rao's small-sample F form of the LM test, and its second degrees of freedom."""
    plain, unexplained = _auxiliary_moments(model, lags, included)
    k, added = model.dimension, model.dimension * lags
    power = math.sqrt(((k * added) ** 2 - 4) / (k**2 + added**2 - 5))
    effective = model.size - model.regressors.shape[1] - added - (k - added + 1) / 2
    freedom = effective * power - (k * added / 2 - 1)
    ratio = (np.linalg.det(plain) / np.linalg.det(unexplained)) ** (1 / power)
    return float((ratio - 1) * freedom / (k * added)), math.floor(freedom)


def skewness_and_kurtosis(residuals: Floats) -> tuple[float, float]:
    """The two halves of the Jarque-Bera statistic, each chi-squared on K degrees of freedom."""
    white = _whitened(residuals - residuals.mean(axis=0))
    third, fourth = (white**3).mean(axis=0), (white**4).mean(axis=0) - 3
    return len(white) * float(third @ third) / 6, len(white) * float(fourth @ fourth) / 24


def multivariate_arch(residuals: Floats, lags: int) -> float:
    """The LM statistic from the residuals' products on their own past."""
    scaled = (residuals - residuals.mean(axis=0)) / residuals.std(axis=0)
    first, second = np.triu_indices(residuals.shape[1])
    products = scaled[:, first] * scaled[:, second]
    past, current = past_values(products, lags), products[lags:]
    white = _whitened(current - current.mean(axis=0))
    unexplained = least_squares(np.column_stack([np.ones(len(past)), past]), white).residuals
    return float(white.size - np.square(unexplained).sum())


def granger_causality(model: Var, causes: Bools) -> float:
    """The F statistic for no lag of the `causes` entering the other series' equations."""
    tested = np.flatnonzero(np.tile(causes, model.order))
    factored = householder_qr(model.regressors)
    if factored.rank < model.regressors.shape[1]:
        raise NumericsError("the regressors are collinear")
    block = model.coefficients[np.ix_(~causes, tested)]
    among_effects = cholesky(model.covariance[np.ix_(~causes, ~causes)])
    among_lags = cholesky(factored.unscaled_covariance()[np.ix_(tested, tested)])
    standardised = np.linalg.solve(among_lags, np.linalg.solve(among_effects, block).T)
    return float(np.square(standardised).mean())


def instantaneous_causality(model: Var, causes: Bools) -> float:
    """The Wald statistic for no covariance between the shocks of the two groups."""
    sigma = model.covariance
    pairs = np.array([(i, j) for i in np.flatnonzero(causes) for j in np.flatnonzero(~causes)])
    i, j = pairs.T
    spread = sigma[np.ix_(i, i)] * sigma[np.ix_(j, j)] + sigma[np.ix_(i, j)] * sigma[np.ix_(j, i)]
    return model.size * float(np.square(np.linalg.solve(cholesky(spread), sigma[i, j])).sum())
