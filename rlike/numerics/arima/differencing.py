"""How many differences a series needs: unit-root tests and the strength of its season."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from rlike.numerics import unit_roots
from rlike.numerics.arrays import Floats
from rlike.numerics.cleaning import fill_gaps, is_constant
from rlike.numerics.errors import NumericsError, warn
from rlike.numerics.least_squares import LeastSquaresFit, least_squares
from rlike.numerics.mstl import mstl
from rlike.numerics.silence import silenced

_STRONG_SEASON = 0.64


def tabulated_level(alpha: float) -> float:
    """`alpha`, forced into the range that the tables of critical values cover."""
    if alpha < 0.01:
        warn("Specified alpha value is less than the minimum, setting alpha=0.01")
    elif alpha > 0.1:
        warn("Specified alpha value is larger than the maximum, setting alpha=0.1")
    return min(max(alpha, 0.01), 0.1)


@dataclass(frozen=True)
class UnitRootTest:
    """A test that says whether to difference. `lags` is None for the test's own default."""

    kind: Literal["kpss", "adf", "pp"] = "kpss"
    trend: bool = False
    alpha: float = 0.05
    lags: int | None = None
    select: unit_roots.Criterion | None = None

    def __call__(self, x: Floats) -> bool | None:
        """None when the statistic is undefined."""
        if self.kind == "kpss":
            if not self.trend and np.isinf(x).any():
                return None
            lags = int(3 * math.sqrt(x.size) / 13) if self.lags is None else self.lags
            kpss = unit_roots.kpss(x, trend=self.trend, lags=lags)
            p_value = kpss.critical.p_value(kpss.statistic)
            return None if math.isnan(p_value) else p_value < self.alpha
        if self.kind == "adf":
            lags = 1 if self.lags is None else self.lags
            adf = unit_roots.dickey_fuller(x, "trend" if self.trend else "drift", lags, self.select)
            p_value = adf.tau_critical.p_value(adf.tau)
        else:
            pp = unit_roots.phillips_perron(x, trend=self.trend, lags=self.lags)
            p_value = pp.tau_critical.p_value(pp.z_tau)
        return None if math.isnan(p_value) else p_value > self.alpha


def count_differences(x: Floats, test: UnitRootTest, most: float = 2) -> int:
    """The number of first differences after which `test` asks for no more."""
    x = x[~np.isnan(x)]
    count = 0
    while not is_constant(x):
        verdict = _consult(test, x, count, "")
        if verdict is None:
            return max(count - 1, 0)
        if not verdict or count >= most:
            break
        x, count = np.diff(x), count + 1
    return count


def count_seasonal_differences(
    x: Floats, frequency: float, test: Callable[[Floats, float], bool], most: float = 1
) -> int:
    """The number of seasonal differences after which `test` asks for no more."""
    if is_constant(x):
        return 0
    if frequency == 1:
        raise NumericsError("Non seasonal data")
    if frequency < 1:
        warn("I can't handle data with frequency less than 1. Seasonality will be ignored.")
    if not 1 < frequency < x.size:
        return 0
    count, period = 0, round(frequency)

    def asks(x: Floats) -> bool:
        return test(x, period if count else frequency)

    while count < most and _consult(asks, x, count, "seasonal "):
        if frequency != period and not count:
            warn("The time series frequency has been rounded to support seasonal differencing.")
        x, count = x[period:] - x[:-period], count + 1
        if is_constant(x) or x.size < 2 * period:
            break
    return count


def _consult(
    test: Callable[[Floats], bool | None], x: Floats, taken: int, kind: str
) -> bool | None:
    """A test that fails asks for no difference."""
    try:
        with silenced(), np.errstate(all="ignore"):
            return test(x)
    except NumericsError as error:
        which = {0: "first", 1: "second", 2: "third"}.get(taken, f"{taken + 1}th")
        origin = "stl" if "period" in str(error) or "foreign" in str(error) else "lm.fit"
        warn(
            f"The chosen {kind}unit root test encountered an error when testing for the {which} "
            f"difference.\nFrom {origin}(): {error}\n{taken} {kind}differences will be used. "
            "Consider using a different unit root test."
        )
        return False


def has_strong_season(
    x: Floats, frequency: float, window: float = 11, periods: Sequence[float] = ()
) -> bool:
    """The rule of Wang, Smith and Hyndman (2006): season explains most of what trend leaves.

    Of several `periods`, the shortest decides.
    """
    periods = [period for period in periods if 2 * period < x.size] or [frequency]
    parts = mstl(fill_gaps(x, periods), periods, [window + 4 * i for i in range(len(periods))])
    seen = ~np.isnan(x)
    remainder = parts.remainder[seen]
    return bool(1 - remainder.var() / (remainder + parts.seasonals[0, seen]).var() > _STRONG_SEASON)


@dataclass(frozen=True)
class Ocsb:
    """The seasonal unit-root test of Osborn, Chui, Smith and Birchenhall (1988)."""

    statistic: float
    critical: float
    lags: int


def ocsb(x: Floats, period: int, most_lags: int, select: str | None = None) -> Ocsb:
    """`select` is "AIC", "AICc" or "BIC". As in forecast, one lag fewer than the best is used."""
    lags = most_lags
    if select and most_lags:
        fits = [_ocsb_regression(x, period, k + 1, most_lags) for k in range(most_lags)]
        lags = int(np.argmin([_information(fit, select) for fit in fits]))
    fit = _ocsb_regression(x, period, lags, lags)
    ratios = (fit.coefficients / fit.standard_errors())[-2:]
    if np.isnan(ratios).any():
        raise NumericsError(
            "Model did not reach a solution. Consider using a longer series or a different test."
        )
    # forecast's curve through simulated 5% points.
    shift = math.log(period) - 0.7656451
    critical = -0.2937411 * math.exp(-0.2850853 * shift - 0.05983644 * shift**2) - 1.652202
    return Ocsb(float(ratios[1]), critical, lags)


def has_seasonal_root(x: Floats, frequency: float) -> bool:
    """Whether the OCSB test fails to reject a seasonal unit root at 5%."""
    result = ocsb(x, round(frequency), 3, "AIC")
    return result.statistic > result.critical


def _lagged(x: Floats, lag: int) -> Floats:
    return np.concatenate([np.full(lag, np.nan), x])[: x.size]


def _ocsb_regression(x: Floats, period: int, lags: int, skipped: int) -> LeastSquaresFit:
    seasonal, plain = x - _lagged(x, period), x - _lagged(x, 1)
    both = seasonal - _lagged(seasonal, 1)
    past = [_lagged(both, k + 1) for k in range(lags)]
    both[: period + 1 + skipped] = np.nan
    weights = np.nan_to_num(_regress(both, past).coefficients) if lags else np.zeros(0)

    def whitened(values: Floats) -> Floats:
        return values - sum(w * _lagged(values, k + 1) for k, w in enumerate(weights))

    return _regress(both, [*past, _lagged(whitened(seasonal), 1), _lagged(whitened(plain), period)])


def _regress(response: Floats, columns: list[Floats]) -> LeastSquaresFit:
    table = np.column_stack([response, *columns])
    table = table[~np.isnan(table).any(axis=1)]
    if not len(table):
        raise NumericsError("all times contain an NA")
    return least_squares(table[:, 1:], table[:, 0])


def _information(fit: LeastSquaresFit, kind: str) -> float:
    n, k = np.float64(fit.residuals.size), fit.rank + 1
    penalty = {"AIC": 2 * k, "BIC": k * np.log(n), "AICc": 2 * k * n / (n - k - 1)}[kind]
    return float(n * np.log(fit.rss / n) + penalty)
