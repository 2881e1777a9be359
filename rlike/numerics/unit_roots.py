"""Tests for a unit root, for stationarity and for cointegration.

Hamilton, Time Series Analysis (1994), chapters 17 and 19, covers all but the KPSS and
Elliott-Rothenberg-Stock tests. Only `kpss` takes missing values.
"""

import math
from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from rlike.numerics import unit_root_tables as tables
from rlike.numerics.arrays import Floats
from rlike.numerics.errors import NumericsError
from rlike.numerics.least_squares import LeastSquaresFit, least_squares
from rlike.numerics.unit_root_tables import CriticalValues, Deterministic

Criterion: TypeAlias = Literal["AIC", "BIC"]

_TERM_COUNT = {"none": 0, "drift": 1, "trend": 2}
# Each joint hypothesis sets the lagged level to zero and keeps only these deterministic terms.
_JOINT_HYPOTHESES: dict[Deterministic, dict[str, Deterministic]] = {
    "none": {},
    "drift": {"phi1": "none"},
    "trend": {"phi2": "none", "phi3": "drift"},
}


def truncation_lag(size: int, long: bool = False) -> int:
    """Schwert's (1989) short and long rules for the number of autocovariances to use."""
    return int((12 if long else 4) * (size / 100) ** 0.25)


def long_run_variance(errors: Floats, lags: int) -> float:
    """The Newey-West estimate, with Bartlett weights."""
    total = errors @ errors
    for lag in range(1, min(lags, errors.size - 1) + 1):
        total += 2 * (1 - lag / (lags + 1)) * (errors[lag:] @ errors[:-lag])
    return np.float64(total) / errors.size


def _trend_terms(times: Floats, deterministic: Deterministic) -> Floats:
    return np.vander(times, _TERM_COUNT[deterministic], increasing=True)


def _detrend(x: Floats, trend: bool) -> Floats:
    """The observed values about their mean or their trend line."""
    seen = np.flatnonzero(~np.isnan(x))
    if seen.size == 0:
        raise NumericsError("0 (non-NA) cases")
    # A regression even for the mean: all that is left of a constant series is its rounding error.
    terms = _trend_terms(seen.astype(float) + 1, "trend" if trend else "drift")
    return least_squares(terms, x[seen]).residuals


@dataclass(frozen=True)
class Kpss:
    """The null hypothesis is stationarity, and a large statistic rejects it."""

    statistic: float
    lags: int
    residuals: Floats
    critical: CriticalValues


@np.errstate(all="ignore")
def kpss(x: Floats, *, trend: bool = False, lags: int | None = None) -> Kpss:
    """Kwiatkowski, Phillips, Schmidt and Shin (1992), about a level or a linear trend.

    Missing values are skipped but, as in tseries, still count in the sample size.
    """
    lags = truncation_lag(x.size) if lags is None else lags
    residuals = _detrend(x, trend)
    walk = np.cumsum(residuals)
    statistic = (walk @ walk) / (x.size * walk.size) / long_run_variance(residuals, lags)
    return Kpss(float(statistic), lags, residuals, tables.kpss_critical(trend))


@dataclass(frozen=True)
class DifferenceRegression:
    """The variables of Δx_t = (trend terms) + γ x_(t−1) + Σ δ_j Δx_(t−j) + e_t."""

    change: Floats
    level: Floats
    times: Floats
    past_changes: Floats

    @staticmethod
    def of(x: Floats, lags: int) -> "DifferenceRegression":
        if not 0 <= lags < x.size - 1:
            raise NumericsError("wrong embedding dimension")
        windows = sliding_window_view(np.diff(x), lags + 1)[:, ::-1]
        times = np.arange(lags + 1.0, x.size)
        return DifferenceRegression(windows[:, 0], x[lags:-1], times, windows[:, 1:])

    def shortened(self, lags: int) -> "DifferenceRegression":
        """The same observations with fewer lagged changes."""
        return DifferenceRegression(
            self.change, self.level, self.times, self.past_changes[:, :lags]
        )

    def fit(self, deterministic: Deterministic, *, with_level: bool = True) -> LeastSquaresFit:
        """The columns are: constant, level, time, lagged changes; each only if present."""
        terms = _trend_terms(self.times, deterministic)
        level = [self.level] if with_level else []
        columns = [terms[:, :1], *level, terms[:, 1:], self.past_changes]
        return least_squares(np.column_stack(columns), self.change)


@dataclass(frozen=True)
class DickeyFuller:
    """`statistics` holds the t-ratio ("tau1" … "tau3") and then the joint F tests ("phi1" …)."""

    statistics: dict[str, float]
    critical: dict[str, CriticalValues]
    regression: DifferenceRegression

    @property
    def tau(self) -> float:
        return next(iter(self.statistics.values()))

    @property
    def tau_critical(self) -> CriticalValues:
        return next(iter(self.critical.values()))


@np.errstate(all="ignore")
def dickey_fuller(
    x: Floats, deterministic: Deterministic, lags: int, select: Criterion | None = None
) -> DickeyFuller:
    """The augmented Dickey-Fuller test. `select` chooses among 1 … `lags` on a common sample."""
    regression = DifferenceRegression.of(x, lags)
    if select and lags:
        candidates = [regression.shortened(count) for count in range(1, lags + 1)]
        regression = min(candidates, key=lambda each: _criterion(each.fit(deterministic), select))
    fit = regression.fit(deterministic)
    statistics = {f"tau{_TERM_COUNT[deterministic] + 1}": _level_ratio(fit, deterministic)}
    for name, kept in _JOINT_HYPOTHESES[deterministic].items():
        statistics[name] = _f_ratio(regression.fit(kept, with_level=False), fit)
    critical = {name: tables.dickey_fuller_critical(name, x.size - 1) for name in statistics}
    return DickeyFuller(statistics, critical, regression)


@np.errstate(all="ignore")
def dickey_fuller_tau(x: Floats, deterministic: Deterministic, lags: int) -> float:
    """The t-ratio alone, which takes one regression."""
    return _level_ratio(DifferenceRegression.of(x, lags).fit(deterministic), deterministic)


def _level_ratio(fit: LeastSquaresFit, deterministic: Deterministic) -> float:
    return _t_ratio(fit, 0 if deterministic == "none" else 1)


def _t_ratio(fit: LeastSquaresFit, column: int, null: float = 0.0) -> float:
    return float((fit.coefficients[column] - null) / fit.standard_errors()[column])


def _f_ratio(restricted: LeastSquaresFit, full: LeastSquaresFit) -> float:
    gain = np.float64(restricted.rss - full.rss) / (full.rank - restricted.rank)
    return float(gain * full.df_residual / full.rss)


def _criterion(fit: LeastSquaresFit, kind: Criterion) -> float:
    size = fit.residuals.size
    penalty = 2.0 if kind == "AIC" else math.log(size)
    return float(size * (np.log(2 * math.pi * fit.rss / size) + 1) + penalty * (fit.rank + 1))


@dataclass(frozen=True)
class PhillipsPerron:
    """Z(α), Z(t), and the corrected t-ratios of the constant and (if fitted) the trend."""

    z_alpha: float
    z_tau: float
    z_deterministic: tuple[float, ...]
    lags: int
    residuals: Floats
    singular: bool
    tau_critical: CriticalValues


@np.errstate(all="ignore")
def phillips_perron(
    x: Floats, *, trend: bool, lags: int | None = None, lagged_moments: bool = False
) -> PhillipsPerron:
    """Phillips and Perron (1988): regress x_t on x_(t−1), then correct for serial correlation.

    The correction uses sample moments of x_t, as in the paper and in urca, or with
    `lagged_moments` those of x_(t−1), as in tseries and stats.
    """
    if x.size < 2:
        raise NumericsError("wrong embedding dimension")
    n = x.size - 1
    lags = truncation_lag(n) if lags is None else lags
    deterministic: Deterministic = "trend" if trend else "drift"
    terms = _trend_terms(np.arange(1, n + 1, dtype=float) - n / 2, deterministic)
    fit = least_squares(np.column_stack([terms, x[:-1]]), x[1:])
    short_run, long_run = np.float64(fit.rss) / n, long_run_variance(fit.residuals, lags)
    excess = (long_run - short_run) / 2
    shrink, shift = np.sqrt(short_run / long_run), excess / np.sqrt(long_run)
    moments_of = x[:-1] if lagged_moments else x[1:]
    spread = _spread(moments_of, trend)
    biases = enumerate(_deterministic_biases(moments_of, trend))
    return PhillipsPerron(
        z_alpha=float(n * (fit.coefficients[-1] - 1) - excess / spread),
        z_tau=float(shrink * _t_ratio(fit, -1, null=1.0) - shift / np.sqrt(spread)),
        z_deterministic=tuple(float(shrink * _t_ratio(fit, j) - shift * b) for j, b in biases),
        lags=lags,
        residuals=fit.residuals,
        singular=fit.rank < fit.coefficients.size,
        tau_critical=tables.mackinnon_critical(deterministic, n),
    )


def _spread(x: Floats, trend: bool) -> float:
    """The scaled variation of `x` about its level or trend (M in Phillips and Perron)."""
    residuals = _detrend(x, trend)
    return np.float64(residuals @ residuals) / x.size**2 * (1 - x.size**-2.0 if trend else 1)


def _deterministic_biases(x: Floats, trend: bool) -> list[float]:
    """How strongly serial correlation moves the t-ratios of the constant and the trend."""
    total, about_mean = x.sum() / x.size**1.5, _spread(x, False)
    if not trend:
        return [-total / np.sqrt(about_mean * (about_mean + total**2))]
    about_trend = _spread(x, True)
    tilt = total / 2 - (np.arange(1, x.size + 1) @ x) / x.size**2.5
    return [
        total / np.sqrt(about_trend * (about_trend + total**2)),
        tilt / np.sqrt(about_trend * about_mean / 12),
    ]


@dataclass(frozen=True)
class GlsTest:
    """A test of Elliott, Rothenberg and Stock (1996). A small statistic rejects a unit root."""

    statistic: float
    lags: int
    detrended: Floats
    critical: CriticalValues


def _gls_detrend(x: Floats, trend: bool) -> tuple[Floats, float, float]:
    """Fit the trend under the local alternative; gives what is left, the fit's RSS and the root."""
    if x.size < 2:
        raise NumericsError("wrong embedding dimension")
    root = 1 - (13.5 if trend else 7.0) / x.size
    terms = _trend_terms(np.arange(1.0, x.size + 1), "trend" if trend else "drift")
    both = np.column_stack([x, terms])
    both[1:] -= root * both[:-1]
    fit = least_squares(both[:, 1:], both[:, 0])
    return x - terms @ fit.coefficients, fit.rss, root


def dickey_fuller_gls(x: Floats, *, trend: bool, lags: int) -> GlsTest:
    """The Dickey-Fuller test on the series detrended by generalised least squares."""
    detrended = _gls_detrend(x, trend)[0]
    statistic = dickey_fuller_tau(detrended, "none", lags)
    return GlsTest(statistic, lags, detrended, tables.dickey_fuller_gls_critical(trend, x.size))


@np.errstate(all="ignore")
def point_optimal(x: Floats, *, trend: bool, max_lags: int) -> GlsTest:
    """The P test. The long-run variance comes from an autoregression of order chosen by BIC."""
    detrended, alternative_rss, root = _gls_detrend(x, trend)
    changes = np.diff(x, prepend=x[0])
    if trend:
        changes -= changes.mean()
    orders = range(min(max_lags, 1), max_lags + 1)
    fits = {lags: DifferenceRegression.of(x, lags).fit("drift") for lags in orders}
    lags = min(fits, key=lambda order: _criterion(fits[order], "BIC"))
    fit = fits[lags]
    long_run = np.float64(fit.rss) / fit.df_residual / (1 - fit.coefficients[2:].sum()) ** 2
    statistic = float((alternative_rss - root * (changes @ changes)) / long_run)
    return GlsTest(statistic, lags, detrended, tables.point_optimal_critical(trend, x.size))


@np.errstate(all="ignore")
def phillips_ouliaris(series: Floats, *, demean: bool, lags: int) -> float:
    """Z(α) for the residuals of the first column on the others (Phillips and Ouliaris 1990)."""
    constant = np.ones((len(series), int(demean)))
    gap = least_squares(np.column_stack([constant, series[:, 1:]]), series[:, 0]).residuals
    if gap.size < 2:
        raise NumericsError("wrong embedding dimension")
    fit = least_squares(gap[:-1, None], gap[1:])
    if fit.rank < 1:
        raise NumericsError("Singularities in regression")
    n = gap.size - 1
    excess = (long_run_variance(fit.residuals, lags) - fit.rss / n) / 2
    return float(n * (fit.coefficients[0] - 1) - n**2 * excess / (gap[:-1] @ gap[:-1]))
