"""Properties and simulation of an ARMA model whose coefficients are given."""

import math

import numpy as np

from rlike.numerics import arma, arma_correlations
from rlike.numerics.arima import simulation
from rlike.numerics.autocorrelation import durbin_levinson, raise_order
from rlike.runtime import Context, Floats, LazyDots, builtin, call, invalid
from rlike.values import (
    NA_REAL,
    Function,
    Promise,
    RError,
    Value,
    as_float,
    as_floats,
    check_length,
    double,
    field,
    is_list,
    length,
    matrix,
    warning,
)
from rlike_builtins.stats.ts_values import Times, series

# The autocovariances come from a dense linear system of the size of the AR part.
_LARGEST_ORDER = 3000


@builtin("ARMAacf(ar = numeric(), ma = numeric(), lag.max = r, pacf = FALSE)")
def arma_acf(ctx: Context, ar: Floats, ma: Floats, lag_max: Promise, pacf: bool) -> Value:
    """The autocorrelations of an ARMA model from lag 0, or the partial ones from lag 1.

    > ARMAacf(ar = 0.5, lag.max = 3)
        0     1     2     3
    1.000 0.500 0.250 0.125
    """
    if not (ar.size or ma.size):
        raise RError("empty model supplied")
    if ar.size > _LARGEST_ORDER:
        raise RError(f"'ar' may have at most {_LARGEST_ORDER} coefficients")
    wanted = max(ar.size, ma.size + 1) if ctx.missing("lag.max") else as_float(lag_max.force())
    if not wanted >= 0:
        raise invalid("lag.max")
    last = check_length(wanted)
    # R never cuts a pure MA model short of its order, and has no names for the surplus.
    correlations = arma_correlations.autocorrelations(
        ar, ma, last if ar.size else max(last, ma.size)
    )
    if pacf:
        return double(durbin_levinson(correlations[: last + 1]).partial)
    labels = [str(lag) if lag <= last else None for lag in range(correlations.size)]
    return double(correlations, names=labels)


@builtin("ARMAtoMA(ar = numeric(), ma = numeric(), lag.max)")
def arma_to_ma(ar: Floats, ma: Floats, lag_max: int) -> Floats:
    """Weights of the MA(∞) form of an ARMA model.

    > ARMAtoMA(ar = 0.5, lag.max = 3)
    [1] 0.500 0.250 0.125
    """
    if lag_max < 1:
        raise RError("invalid value of lag.max")
    return arma.psi_weights(ar, ma, lag_max)


@builtin("acf2AR(acf)")
def acf_to_ar(acf: Floats) -> Value:
    """The AR models of each order that have these autocorrelations (from lag 0), one to a row.

    > acf2AR(c(1, 0.5, 0.25))
            1 2
    ar(1) 0.5 0
    ar(2) 0.5 0
    """
    if acf.size < 2:
        raise RError("'acf' must be of length two or more")
    largest = acf.size - 1
    check_length(largest**2)
    table, ar = np.zeros((largest, largest)), np.zeros(0)
    for row, partial in zip(table, durbin_levinson(acf).partial):
        ar = raise_order(ar, partial)
        row[: ar.size] = ar
    orders = range(1, largest + 1)
    return matrix(table, [f"ar({k})" for k in orders], map(str, orders))


@builtin(
    "arima.sim(model, n, rand.gen = rnorm, innov = rand.gen(n, ...), n.start = NA,"
    " start.innov = rand.gen(n.start, ...), ...)"
)
def arima_sim(
    ctx: Context,
    model: Value,
    n: float,
    rand_gen: Function,
    innov: Promise,
    n_start: float,
    start_innov: Promise,
    dots: LazyDots,
) -> Value:
    """Simulate from `model`, a list with any of `ar`, `ma` and `order`.

    The first `n.start` values are dropped, so that the start is forgotten. Further arguments,
    such as `sd`, go to `rand.gen`. Each difference in `order` adds a leading zero.

    > c(arima.sim(list(ar = 0.5), 3, innov = c(4, 0, 0), n.start = 1, start.innov = 0))
    [1] 4 2 1
    """
    if not is_list(model):
        raise RError("'model' must be list")
    if not n > 0:
        raise RError("'n' must be strictly positive")
    phi, theta = (as_floats(field(model, name, partial=True)) for name in ("ar", "ma"))
    dropped = _burn_in(phi, theta, n_start)
    differences = _differences(field(model, "order", partial=True), phi.size, theta.size)

    def shocks(name: str, given: Promise, count: float) -> Floats:
        return as_floats(call(rand_gen, count, dots) if ctx.missing(name) else given.force())

    early = shocks("start.innov", start_innov, float(dropped))
    if early.size < dropped:
        raise RError(f"'start.innov' is too short: need {dropped} point{'s' * (dropped > 1)}")
    late = shocks("innov", innov, n)[: check_length(n)]
    absent = np.full(int(n) - late.size, NA_REAL)
    values = simulation.from_rest(np.concatenate([early[:dropped], late, absent]), phi, theta)
    values = simulation.integrate(values[dropped:], differences)
    # R keeps the times of the shocks if it drops none, so the leading zeros come before time 1.
    return series(values, Times.starting(1.0 if dropped else 1.0 - differences, values.size, 1.0))


def _burn_in(phi: Floats, theta: Floats, given: float) -> int:
    default = simulation.burn_in(phi, theta)
    if phi.size and not phi.any():
        warning("no non-missing arguments to min; returning Inf")
    count = default if math.isnan(given) else given
    if count < phi.size + theta.size:
        raise RError("burn-in 'n.start' must be as long as 'ar + ma'")
    return check_length(count)


def _differences(order: Value, p: int, q: int) -> int:
    if order is None:
        return 0
    if length(order) != 3:
        raise RError("'model$order' must be of length 3")
    stated_p, d, stated_q = as_floats(order).tolist()
    for part, stated, actual in (("ar", stated_p, p), ("ma", stated_q, q)):
        if stated != actual:
            raise RError(f"inconsistent specification of '{part}' order")
    if not (0 <= d <= 100 and d == round(d)):
        raise RError("number of differences must be a positive integer")
    return int(d)
