"""Published critical values for unit-root, stationarity and cointegration tests.

The figures are the ones that R's tseries and urca packages use, so that p-values agree.
"""

from bisect import bisect_right
from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np

from rlike.numerics.arrays import Floats
from rlike.numerics.errors import NumericsError, warn

Deterministic: TypeAlias = Literal["none", "drift", "trend"]


@dataclass(frozen=True)
class CriticalValues:
    """The values that a statistic passes with each of the probabilities `levels`."""

    values: Floats
    levels: tuple[float, ...] = (0.01, 0.05, 0.10)

    def p_value(self, statistic: float, *, warn_outside: bool = False) -> float:
        """Interpolate linearly; beyond the table the answer is its nearest level."""
        order = np.argsort(self.values)
        values, levels = self.values[order], np.array(self.levels)[order]
        level = float(np.interp(statistic, values, levels))
        if warn_outside and (statistic < values[0] or statistic > values[-1]):
            side = "smaller" if level == min(self.levels) else "greater"
            warn(f"p-value {side} than printed p-value")
        return level


# Fuller (1976), tables 8.5.1 and 8.5.2, for a regression with constant and trend.
_FULLER_SIZES = (25, 50, 100, 250, 500, 100_000)
_FULLER_LEVELS = (0.01, 0.025, 0.05, 0.10, 0.90, 0.95, 0.975, 0.99)
_FULLER = {
    "tau": (
        (-4.38, -3.95, -3.60, -3.24, -1.14, -0.80, -0.50, -0.15),
        (-4.15, -3.80, -3.50, -3.18, -1.19, -0.87, -0.58, -0.24),
        (-4.04, -3.73, -3.45, -3.15, -1.22, -0.90, -0.62, -0.28),
        (-3.99, -3.69, -3.43, -3.13, -1.23, -0.92, -0.64, -0.31),
        (-3.98, -3.68, -3.42, -3.13, -1.24, -0.93, -0.65, -0.32),
        (-3.96, -3.66, -3.41, -3.12, -1.25, -0.94, -0.66, -0.33),
    ),
    "alpha": (
        (-22.5, -19.9, -17.9, -15.6, -3.66, -2.51, -1.53, -0.43),
        (-25.7, -22.4, -19.8, -16.8, -3.71, -2.60, -1.66, -0.65),
        (-27.4, -23.6, -20.7, -17.5, -3.74, -2.62, -1.73, -0.75),
        (-28.4, -24.4, -21.3, -18.0, -3.75, -2.64, -1.78, -0.82),
        (-28.9, -24.8, -21.5, -18.1, -3.76, -2.65, -1.78, -0.84),
        (-29.5, -25.1, -21.8, -18.3, -3.77, -2.66, -1.79, -0.87),
    ),
}


def fuller_quantiles(statistic: Literal["tau", "alpha"], size: int) -> CriticalValues:
    """Both tails of the t-ratio or of n(α − 1), with a trend, interpolated to this sample size."""
    columns = np.array(_FULLER[statistic]).T
    values = [np.interp(size, _FULLER_SIZES, column) for column in columns]
    return CriticalValues(np.array(values), _FULLER_LEVELS)


# Fuller (1976) and Dickey and Fuller (1981): for each level, the value at each sample size.
_DICKEY_FULLER = {
    "tau1": (
        (-2.66, -2.62, -2.60, -2.58, -2.58, -2.58),
        (-1.95, -1.95, -1.95, -1.95, -1.95, -1.95),
        (-1.60, -1.61, -1.61, -1.62, -1.62, -1.62),
    ),
    "tau2": (
        (-3.75, -3.58, -3.51, -3.46, -3.44, -3.43),
        (-3.00, -2.93, -2.89, -2.88, -2.87, -2.86),
        (-2.63, -2.60, -2.58, -2.57, -2.57, -2.57),
    ),
    "tau3": (
        (-4.38, -4.15, -4.04, -3.99, -3.98, -3.96),
        (-3.60, -3.50, -3.45, -3.43, -3.42, -3.41),
        (-3.24, -3.18, -3.15, -3.13, -3.13, -3.12),
    ),
    "phi1": (
        (7.88, 7.06, 6.70, 6.52, 6.47, 6.43),
        (5.18, 4.86, 4.71, 4.63, 4.61, 4.59),
        (4.12, 3.94, 3.86, 3.81, 3.79, 3.78),
    ),
    "phi2": (
        (8.21, 7.02, 6.50, 6.22, 6.15, 6.09),
        (5.68, 5.13, 4.88, 4.75, 4.71, 4.68),
        (4.67, 4.31, 4.16, 4.07, 4.05, 4.03),
    ),
    "phi3": (
        (10.61, 9.31, 8.73, 8.43, 8.34, 8.27),
        (7.24, 6.73, 6.49, 6.49, 6.30, 6.25),
        (5.91, 5.61, 5.47, 5.47, 5.36, 5.34),
    ),
}


def dickey_fuller_critical(statistic: str, size: int) -> CriticalValues:
    """The row for the first tabulated size above `size`; `statistic` is "tau1" … "phi3"."""
    row = bisect_right(_FULLER_SIZES[:-1], size)
    return CriticalValues(np.array(_DICKEY_FULLER[statistic])[:, row])


# MacKinnon (1991): at each level, the coefficients of 1, 1/n and 1/n².
_RESPONSE_SURFACES = {
    "none": ((-2.5658, -1.960, -10.04), (-1.9393, -0.398, 0.0), (-1.6156, -0.181, 0.0)),
    "drift": ((-3.4335, -5.999, -29.25), (-2.8621, -2.738, -8.36), (-2.5671, -1.438, -4.48)),
    "trend": ((-3.9638, -8.353, -47.44), (-3.4126, -4.039, -17.83), (-3.1279, -2.418, -7.58)),
}


def mackinnon_critical(deterministic: Deterministic, size: int) -> CriticalValues:
    """Critical values of the Dickey-Fuller t-ratio, smooth in the sample size."""
    return CriticalValues(np.array(_RESPONSE_SURFACES[deterministic]) @ [1, 1 / size, size**-2.0])


def kpss_critical(trend: bool) -> CriticalValues:
    """Kwiatkowski, Phillips, Schmidt and Shin (1992), table 1."""
    values = (0.119, 0.146, 0.176, 0.216) if trend else (0.347, 0.463, 0.574, 0.739)
    return CriticalValues(np.array(values), (0.10, 0.05, 0.025, 0.01))


# Elliott, Rothenberg and Stock (1996), table 1: samples of 50, 100, 200 and more.
_POINT_OPTIMAL = {
    False: ((1.87, 2.97, 3.91), (1.95, 3.11, 4.17), (1.91, 3.17, 4.33), (1.99, 3.26, 4.48)),
    True: ((4.22, 5.72, 6.77), (4.26, 5.64, 6.79), (4.05, 5.66, 6.86), (3.96, 5.62, 6.89)),
}
_GLS_WITH_TREND = (
    (-3.77, -3.19, -2.89),
    (-3.58, -3.03, -2.74),
    (-3.46, -2.93, -2.64),
    (-3.48, -2.89, -2.57),
)


def _ers_row(size: int) -> int:
    return bisect_right((50, 100, 201), size)


def point_optimal_critical(trend: bool, size: int) -> CriticalValues:
    """Critical values of the Elliott-Rothenberg-Stock P statistic."""
    return CriticalValues(np.array(_POINT_OPTIMAL[trend][_ers_row(size)]))


def dickey_fuller_gls_critical(trend: bool, size: int) -> CriticalValues:
    """Without a trend, DF-GLS is distributed as the plain test with no constant."""
    if trend:
        return CriticalValues(np.array(_GLS_WITH_TREND[_ers_row(size)]))
    return mackinnon_critical("none", size)


# Phillips and Ouliaris (1990), tables Ia and Ib: a row for each of 1 to 5 regressors.
_OULIARIS_LEVELS = (0.01, 0.025, 0.05, 0.075, 0.10, 0.125, 0.15)
_OULIARIS = {
    False: (
        (22.83, 18.89, 15.64, 13.81, 12.54, 11.57, 10.74),
        (29.27, 25.21, 21.48, 19.61, 18.18, 17.01, 16.02),
        (36.16, 31.54, 27.85, 25.52, 23.92, 22.62, 21.53),
        (42.87, 37.48, 33.48, 30.93, 28.85, 27.40, 26.17),
        (48.52, 42.55, 38.09, 35.51, 33.80, 32.27, 30.90),
    ),
    True: (
        (28.32, 23.81, 20.49, 18.48, 17.04, 15.93, 14.91),
        (34.17, 29.74, 26.09, 23.87, 22.19, 21.04, 19.95),
        (41.13, 35.71, 32.06, 29.51, 27.58, 26.23, 25.05),
        (47.51, 41.64, 37.15, 34.71, 32.74, 31.15, 29.88),
        (52.17, 46.53, 41.94, 39.11, 37.01, 35.48, 34.20),
    ),
}


def phillips_ouliaris_critical(demean: bool, regressors: int) -> CriticalValues:
    """Critical values of the residual-based Z(α) test for cointegration."""
    rows = _OULIARIS[demean]
    if not 1 <= regressors <= len(rows):
        raise NumericsError("no critical values for this dimension")
    return CriticalValues(-np.array(rows[regressors - 1]), _OULIARIS_LEVELS)
