"""Johansen's (1988, 1991) reduced-rank regression for the error-correction form of a VAR.

    Δy_t = Π y*_(t−k) + Γ_1 Δy_(t−1) + … + Γ_(p−1) Δy_(t−p+1) + C d_t + u_t

The level enters at lag k = 1 (the transitory form) or k = p (the long-run form), and y* may add a
constant or a trend to y.
"""

from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np

from rlike.numerics.arrays import Floats
from rlike.numerics.errors import NumericsError
from rlike.numerics.least_squares import least_squares
from rlike.numerics.multivariate.autoregression import Var, cholesky, past_values

Restricted: TypeAlias = Literal["none", "const", "trend"]
Statistic: TypeAlias = Literal["eigen", "trace"]

# Osterwald-Lenum (1992): at 10%, 5% and 1%, the value for each of 1 to 11 common trends.
_CRITICAL: dict[tuple[Restricted, Statistic], tuple[tuple[float, ...], ...]] = {
    ("none", "eigen"): (
        (6.5, 12.91, 18.9, 24.78, 30.84, 36.25, 42.06, 48.43, 54.01, 59, 65.07),
        (8.18, 14.9, 21.07, 27.14, 33.32, 39.43, 44.91, 51.07, 57, 62.42, 68.27),
        (11.65, 19.19, 25.75, 32.14, 38.78, 44.59, 51.3, 57.07, 63.37, 68.61, 74.36),
    ),
    ("none", "trace"): (
        (6.5, 15.66, 28.71, 45.23, 66.49, 85.18, 118.99, 151.38, 186.54, 226.34, 269.53),
        (8.18, 17.95, 31.52, 48.28, 70.6, 90.39, 124.25, 157.11, 192.84, 232.49, 277.39),
        (11.65, 23.52, 37.22, 55.43, 78.87, 104.2, 136.06, 168.92, 204.79, 246.27, 292.65),
    ),
    ("const", "eigen"): (
        (7.52, 13.75, 19.77, 25.56, 31.66, 37.45, 43.25, 48.91, 54.35, 60.25, 66.02),
        (9.24, 15.67, 22, 28.14, 34.4, 40.3, 46.45, 52, 57.42, 63.57, 69.74),
        (12.97, 20.2, 26.81, 33.24, 39.79, 46.82, 51.91, 57.95, 63.71, 69.94, 76.63),
    ),
    ("const", "trace"): (
        (7.52, 17.85, 32, 49.65, 71.86, 97.18, 126.58, 159.48, 196.37, 236.54, 282.45),
        (9.24, 19.96, 34.91, 53.12, 76.07, 102.14, 131.7, 165.58, 202.92, 244.15, 291.4),
        (12.97, 24.6, 41.07, 60.16, 84.45, 111.01, 143.09, 177.2, 215.74, 257.68, 307.64),
    ),
    ("trend", "eigen"): (
        (10.49, 16.85, 23.11, 29.12, 34.75, 40.91, 46.32, 52.16, 57.87, 63.18, 69.26),
        (12.25, 18.96, 25.54, 31.46, 37.52, 43.97, 49.42, 55.5, 61.29, 66.23, 72.72),
        (16.26, 23.65, 30.34, 36.65, 42.36, 49.51, 54.71, 62.46, 67.88, 73.73, 79.23),
    ),
    ("trend", "trace"): (
        (10.49, 22.76, 39.06, 59.14, 83.2, 110.42, 141.01, 176.67, 215.17, 256.72, 303.13),
        (12.25, 25.32, 42.44, 62.99, 87.31, 114.9, 146.76, 182.82, 222.21, 263.42, 310.81),
        (16.26, 30.45, 48.45, 70.05, 96.58, 124.75, 158.49, 196.08, 234.41, 279.07, 327.45),
    ),
}


def critical_values(restricted: Restricted, statistic: Statistic, series: int) -> Floats | None:
    """A row for each null hypothesis, from rank `series` − 1 down to 0; None beyond the table."""
    table = np.array(_CRITICAL[restricted, statistic]).T
    return table[:series] if series <= len(table) else None


@dataclass(frozen=True)
class ErrorCorrection:
    """The form of the model. `dummies` has a row for every time, and no constant."""

    order: int
    restricted: Restricted
    long_run: bool
    dummies: Floats

    @property
    def level_lag(self) -> int:
        return self.order if self.long_run else 1

    def terms(self, times: Floats, dummies: Floats) -> Floats:
        """The deterministic terms of the VAR in levels: constant, trend if any, dummies."""
        trend = [times - self.level_lag] if self.restricted == "trend" else []
        return np.column_stack([np.ones(times.size), *trend, dummies])

    def variables(self, y: Floats) -> tuple[Floats, Floats, Floats]:
        """The changes, the levels y*, and the short-run regressors (d_t, then past changes)."""
        changes = np.diff(y, axis=0)
        past = past_values(changes, self.order - 1)
        terms = self.terms(np.arange(1.0, len(y) + 1), self.dummies)[self.order :]
        inside = np.arange(terms.shape[1]) == {"none": -1, "const": 0, "trend": 1}[self.restricted]
        levels = y[self.order - self.level_lag : -self.level_lag]
        short_run = np.hstack([terms[:, ~inside], past])
        return changes[self.order - 1 :], np.hstack([levels, terms[:, inside]]), short_run


@dataclass(frozen=True)
class Johansen:
    """`vectors` has a column for each eigenvalue, scaled so that its relation has variance 1."""

    y: Floats
    form: ErrorCorrection
    eigenvalues: Floats
    vectors: Floats
    change_residuals: Floats
    level_residuals: Floats

    def statistics(self, kind: Statistic) -> Floats:
        """For the null hypotheses of rank K − 1 down to 0."""
        each = -len(self.change_residuals) * np.log1p(-self.eigenvalues[: self.y.shape[1]])[::-1]
        return np.cumsum(each) if kind == "trace" else each

    @property
    def relations(self) -> Floats:
        """The cointegrating vectors, with a first entry of 1."""
        return self.vectors / self.vectors[0]

    @property
    def loadings(self) -> Floats:
        """How each change responds to each of the `relations`."""
        covariances = self.change_residuals.T @ self.level_residuals / len(self.level_residuals)
        return covariances @ self.vectors * self.vectors[0]

    def impact(self, rank: int | None = None) -> Floats:
        """Π, of this rank or unrestricted."""
        return self.loadings[:, :rank] @ self.relations[:, :rank].T

    def short_run(self, rank: int | None = None) -> Floats:
        """(C, Γ_1 … Γ_(p−1)), given Π."""
        changes, levels, regressors = self.form.variables(self.y)
        return least_squares(regressors, changes - levels @ self.impact(rank).T).coefficients.T

    def in_levels(self, rank: int) -> Var:
        """The VAR in levels with this many cointegrating relations."""
        form, k = self.form, self.y.shape[1]
        impact, short_run = self.impact(rank), self.short_run(rank)
        first_gamma = short_run.shape[1] - k * (form.order - 1)
        gammas = short_run[:, first_gamma:]
        lags = np.pad(gammas, ((0, 0), (0, k))) - np.pad(gammas, ((0, 0), (k, 0)))
        lags[:, :k] += np.eye(k)
        lags[:, k * (form.level_lag - 1) : k * form.level_lag] += impact[:, :k]
        before = int(form.restricted == "trend")
        blocks = [lags, short_run[:, :before], impact[:, k:], short_run[:, before:first_gamma]]
        terms = form.terms(np.arange(1.0, len(self.y) + 1), form.dummies)
        return Var(self.y, terms, form.order, np.hstack(blocks), spent=0)


def johansen(y: Floats, form: ErrorCorrection) -> Johansen:
    """The canonical correlations between changes and levels, the short run partialled out."""
    changes, levels, short_run = form.variables(y)
    if len(changes) < short_run.shape[1] + levels.shape[1]:
        raise NumericsError("\nInsufficient degrees of freedom.\n")
    r0, r1 = (least_squares(short_run, each).residuals for each in (changes, levels))
    white0, white1 = (np.linalg.inv(cholesky(r.T @ r / len(r))).T for r in (r0, r1))
    directions, correlations, _ = np.linalg.svd((r1 @ white1).T @ (r0 @ white0) / len(r0))
    eigenvalues = np.pad(np.square(correlations), (0, levels.shape[1] - correlations.size))
    return Johansen(y, form, eigenvalues, white1 @ directions, r0, r1)
