"""Tests that one linear regression holds over the whole of an ordered sample."""

import math

import numpy as np

from rlike.numerics.distributions import Student, VarianceRatio
from rlike.numerics.least_squares import least_squares
from rlike.numerics.recursive_residuals import recursive_residuals
from rlike.runtime import Context, Ints, builtin, call
from rlike.values import NA_REAL, RError, Value, as_float, as_floats, integer, type_of
from rlike_builtins.lmtest.diagnostics import Regression
from rlike_builtins.stats.htest import htest, upper_tail


@builtin("harvtest(formula, order.by = NULL, data = list())")
def harvey_collier(ctx: Context, model: Value, order_by: Value, data: Value) -> Value:
    """The Harvey-Collier test of linearity: a t-test that the recursive residuals average zero.

    > round(lmtest::harvtest(LakeHuron ~ time(LakeHuron))$statistic, 4)
        HC
    2.9413
    """
    regression = Regression.of(model, data, order_by)
    errors = recursive_residuals(regression.x, regression.y)
    statistic = abs(errors.mean()) * math.sqrt(errors.size) / as_float(call("sd", errors))
    return htest(
        statistic={"HC": statistic},
        parameter={"df": errors.size - 1},
        p_value=2 * upper_tail(Student(errors.size - 1), statistic),
        method="Harvey-Collier test",
        data_name=ctx.label("formula"),
    )


def _central_cases(size: int, fraction: float, centre: float) -> Ints:
    share = centre / size if centre > 1 else centre
    if not (fraction > 0 and fraction / 2 <= share <= 1 - fraction / 2):
        raise RError("'probs' outside [0,1]")
    first = math.ceil(1 + (size - 1) * (share - fraction / 2))
    return np.arange(first - 1, min(size, first - 1 + math.floor(fraction * size)))


@builtin("raintest(formula, fraction = 0.5, order.by = NULL, center = NULL, data = list())")
def rainbow(
    ctx: Context, model: Value, fraction: float, order_by: Value, centre: Value, data: Value
) -> Value:
    """Utts's rainbow test of linearity: is the fit better on the central cases than on all?

    With `order.by = "mahalanobis"`, the central cases are those with the most typical regressors.
    """
    by_distance = type_of(order_by) == "character"
    regression = Regression.of(model, data, None if by_distance else order_by)
    x, y, (size, terms) = regression.x, regression.y, regression.x.shape
    if by_distance:
        middle = x.mean(axis=0) if centre is None else centre
        remoteness = as_floats(call("mahalanobis", x, middle, call("solve", x.T @ x)))
        cases = np.argsort(remoteness, kind="stable")[: _central_cases(size, fraction, 0.5).size]
    else:
        cases = _central_cases(size, fraction, 0.5 if centre is None else as_float(centre))
    if cases.size < terms:
        raise RError("not enough observations in subset")
    inner, df = least_squares(x[cases], y[cases]).rss, (size - cases.size, cases.size - terms)
    statistic = np.float64(regression.fit().rss - inner) / df[0] / inner * df[1]
    return htest(
        statistic={"Rain": statistic},
        parameter=integer(df, names=["df1", "df2"]),
        method="Rainbow test",
        p_value=upper_tail(VarianceRatio(*df), statistic),
        data_name=ctx.label("formula"),
    )


@builtin(
    "hmctest(formula, point = 0.5, order.by = NULL, simulate.p = TRUE, nsim = 1000, plot = FALSE,"
    " data = list())"
)
def harrison_mccabe(
    ctx: Context,
    model: Value,
    point: float,
    order_by: Value,
    simulate: bool,
    count: int,
    plot: bool,
    data: Value,
) -> Value:
    """The Harrison-McCabe test that the error variance is larger after `point` than before it.

    The statistic is the earlier cases' share of the squared residuals. Its p-value is simulated.
    """
    regression = Regression.of(model, data, order_by)
    (size, terms), squares = regression.x.shape, regression.fit().residuals ** 2
    before = np.floor(point * size) if point < 1 else point
    if not terms <= before <= size - terms:
        raise RError("inadmissable breakpoint")
    shares, last = np.cumsum(squares) / squares.sum(), int(before) - 1
    if plot:
        path = call("ts", np.append(0.0, shares), start=0, frequency=size)
        labels = {"xlab": "fraction", "ylab": "Harrison-McCabe statistic"}
        call("plot", path, xaxs="i", yaxs="i", **labels)
        call("abline", 0, 1)
    p_value = NA_REAL
    if simulate and count > 0:
        noise = as_floats(call("rnorm", float(size * count))).reshape(count, size)
        noise = (noise - noise.mean(axis=1, keepdims=True)) ** 2
        p_value = float(
            np.mean(noise[:, : last + 1].sum(axis=1) / noise.sum(axis=1) <= shares[last])
        )
    return htest(
        statistic={"HMC": shares[last]},
        method="Harrison-McCabe test",
        p_value=p_value,
        data_name=ctx.label("formula"),
    )
