"""Moments, lags, seasonal regressors and simulated series."""

import numpy as np

from rlike.numerics.tsa import simulation
from rlike.numerics.tsa.diagnostics import standardised_moment
from rlike.runtime import Dots, Floats, builtin, call
from rlike.values import (
    Function,
    RError,
    Value,
    Vector,
    as_floats,
    combine,
    inherits,
    integer,
    length,
    matrix,
    na_vector,
    r_list,
    take,
)
from rlike_builtins.stats.ts_values import times_of

_MONTHS = "January February March April May June July August September October November December"
_SEASON_NAMES = {
    4: ["1Q", "2Q", "3Q", "4Q"],
    7: ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"],
    12: _MONTHS.split(),
}


@builtin("skewness(x, na.rm = FALSE)")
def skewness(x: Floats, drop_missing: bool) -> float:
    """The third central moment over the cube of the standard deviation, with divisor n.

    > skewness(c(1, 2, 6))
    [1] 0.5951701
    """
    return standardised_moment(x[~np.isnan(x)] if drop_missing else x, 3)


@builtin("kurtosis(x, na.rm = FALSE)")
def kurtosis(x: Floats, drop_missing: bool) -> float:
    """The excess kurtosis, which is 0 for a normal distribution.

    > kurtosis(c(1, 2, 6))
    [1] -1.5
    """
    return standardised_moment(x[~np.isnan(x)] if drop_missing else x, 4) - 3


@builtin("zlag(x, d = 1)")
def zlag(x: Vector, delay: float) -> Value:
    """The values d places earlier, as a plain vector that starts with NA.

    > zlag(1:4)
    [1] NA  1  2  3
    """
    if not (delay >= 0 and delay % 1 == 0):
        raise RError("d must be a non-negative integer")
    if delay == 0:
        return x
    return combine([na_vector("logical", int(delay)), take(x, np.arange(length(x) - int(delay)))])


@builtin("season(x, labels)", visible=False)
def season(x: Value, labels: Vector | None) -> Value:
    """The season of each observation, as a factor for a seasonal-means regression.

    > levels(season(UKgas))
    [1] "1Q" "2Q" "3Q" "4Q"
    """
    times = times_of(x)
    if not inherits(x, "ts") or times.frequency == 1:
        raise RError("x has to be a time series with freq >1")
    count = int(times.frequency)
    names = labels or _SEASON_NAMES.get(count) or [f"Season-{i + 1}" for i in range(count)]
    first = int(times.cycles()[0]) - 1
    return call("factor", integer((first + np.arange(length(x))) % count + 1), labels=names)


@builtin("harmonic(x, m = 1)", visible=False)
def harmonic(x: Value, count: int) -> Value:
    """The first m cosines and sines of the yearly cycle, as regressors.

    > colnames(harmonic(co2, 1))
    [1] "cos(2*pi*t)" "sin(2*pi*t)"
    """
    times = times_of(x)
    if not inherits(x, "ts") or not 1 <= count <= times.frequency / 2:
        raise RError("x need to be a time series with 2m <= frequency(x)")
    angles = np.outer(2 * np.pi * times.points(), np.arange(1, count + 1))
    names = [f"{wave}({2 * (k + 1)}*pi*t)" for wave in ("cos", "sin") for k in range(count)]
    # At half the frequency the sine is zero at every observation.
    kept = 2 * count - (2 * count == times.frequency)
    return matrix(np.hstack((np.cos(angles), np.sin(angles)))[:, :kept], None, names[:kept])


def _normals(count: int) -> Floats:
    return as_floats(call("rnorm", count))


@builtin("garch.sim(alpha, beta, n = 100, rnd = rnorm, ntrans = 100, ...)", visible=False)
def garch_sim(
    alpha: Floats, beta: Floats | None, n: int, draw: Function, burn_in: int, dots: Dots
) -> Floats:
    """Simulate a GARCH series. `alpha` is the constant and then the ARCH coefficients.

    > length(garch.sim(alpha = c(0.02, 0.05), beta = 0.9, n = 50))
    [1] 50
    """
    if len(alpha) < 2:
        raise RError("Check model: q=0!")
    beta = np.empty(0) if beta is None else beta
    shocks = as_floats(call(draw, n + burn_in, dots))
    spread = np.sqrt(simulation.garch_variance(alpha, beta))
    first = as_floats(call(draw, max(len(beta), len(alpha) - 1), sd=spread))
    return simulation.garch_path(alpha, beta, first, shocks)[burn_in:]


@builtin("qar.sim(const = 0, phi0 = 0, phi1 = 0.5, sigma = 1, n = 20, init = 0)")
def qar_sim(
    constant: float, linear: float, quadratic: float, sigma: float, n: int, first: float
) -> Floats:
    """Simulate a first-order autoregression with a quadratic term."""
    path = [first]
    for shock in (sigma * _normals(n)[1:]).tolist():
        path.append(constant + linear * path[-1] + quadratic * (path[-1] * path[-1]) + shock)
    return np.array(path)


@builtin(
    "tar.sim(object, ntransient = 500, n = 500, Phi1, Phi2, thd, d, p, sigma1, sigma2, "
    "xstart = rep(0, max(p, d)), e)",
    visible=False,
    refuses="object",
    ignores="p",
)
def tar_sim(
    burn_in: int,
    n: int,
    lower: Floats,
    upper: Floats,
    threshold: float,
    delay: int,
    lower_sd: float,
    upper_sd: float,
    first: Floats,
    shocks: Floats | None,
) -> Vector:
    """Simulate a threshold autoregression: by Phi1 while y[t - d] <= thd, and else by Phi2."""
    skipped = len(first) + burn_in
    if shocks is None:
        shocks = _normals(skipped + n)
    scales = lower_sd, upper_sd
    path = simulation.threshold_path((lower, upper), scales, threshold, delay, first, shocks)
    return r_list({"y": path[skipped : skipped + n], "e": shocks[skipped : skipped + n]})
