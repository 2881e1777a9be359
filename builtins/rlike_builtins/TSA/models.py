"""TSA's `arima` and `arimax`, and the methods that it adds for fitted models."""

import re
from typing import Literal

import numpy as np

from rlike.numerics.arima.fit import Settings
from rlike.numerics.tsa.intervention import InterventionModel, Transfer, fit_intervention
from rlike.runtime import Context, Dots, Floats, builtin, call, evaluate, session
from rlike.syntax import deparse, parse_one
from rlike.values import (
    NA,
    Call,
    Function,
    Promise,
    RError,
    Symbol,
    Value,
    Vector,
    as_float,
    as_floats,
    as_ints,
    as_matrix,
    assign_field,
    binary,
    box,
    elements,
    field,
    length,
    names_of,
    r_list,
)
from rlike_builtins.stats.arima_inputs import (
    Regressors,
    matching_regressors,
    optional_floats,
    read_orders,
    read_series,
    with_optimiser,
)
from rlike_builtins.stats.arima_objects import arima_fields
from rlike_builtins.stats.ts_values import (
    Times,
    column_names,
    series,
    time_point,
    times_of,
    to_series,
)

PROVIDES = "arima arimax"
_FORMALS = (
    "(x, order = c(0, 0, 0), seasonal = list(order = c(0, 0, 0), period = NA), xreg = NULL, "
    "include.mean = TRUE, transform.pars = TRUE, fixed = NULL, init = NULL, "
    "method = c('CSS-ML', 'ML', 'CSS'), n.cond, optim.control = list(), kappa = 1e+06, "
    "io = NULL, xtransf = NULL, transfer = NULL)"
)
_INNOVATIONAL = re.compile("IO.")


def arimax(
    ctx: Context,
    x: Value,
    order: Value,
    seasonal: Value,
    xreg: Value,
    include_mean: bool,
    transform: bool,
    fixed: Value,
    init: Value,
    method: Literal["CSS-ML", "ML", "CSS"],
    control: Value,
    kappa: float,
    outliers: Value,
    inputs: Value,
    transfer: Value,
) -> Value:
    """Like `stats::arima`, with innovational outliers and transfer functions.

    `io` gives the positions of innovational outliers. Each column of `xtransf` acts through a
    ratio of lag polynomials, whose orders c(denominator, numerator) are listed in `transfer`. The
    AIC does not count the innovation variance, and so is 2 less than that of `stats::arima`.

    > round(arima(lh, order = c(1, 0, 0))$aic, 2)
    [1] 62.76
    """
    named_as_shocks = any(map(_INNOVATIONAL.search, names_of(xreg) or ()))
    if outliers is None and transfer is None and not named_as_shocks:
        return _plain_fit(ctx)
    values, times = read_series(x)
    orders = read_orders(order, seasonal, times.frequency)
    has_mean = include_mean and orders.lost == 0
    regressors = _with_pulses(_regressors(xreg, len(values)), outliers, ctx.expr("io"), times)
    regressors = regressors.with_mean() if has_mean else regressors
    transfers, transfer_names = _transfers(inputs, transfer, len(values))
    shocks = np.array([bool(_INNOVATIONAL.search(name)) for name in regressors.names], bool)
    model = InterventionModel(values, orders, regressors.values, shocks, transfers, has_mean)
    known = optional_floats(fixed, "fixed"), optional_floats(init, "init")
    settings = with_optimiser(Settings(method, *known, transform, kappa=kappa), "BFGS", control)
    fit, names = fit_intervention(model, settings), regressors.names + transfer_names
    parts = arima_fields(fit, names, times, ctx.matched_call(), ctx.label("x"))
    del parts["nobs"]
    return r_list(parts, cls=["Arimax", "Arima"])


for _name in PROVIDES.split():
    builtin(_name + _FORMALS, ignores="n.cond")(arimax)


def _plain_fit(ctx: Context) -> Value:
    """The package passes its arguments on by name, so a lone regressor is called "xreg"."""
    given = [name for name in ctx.builtin.names[:-3] if not ctx.missing(name)]
    passed = {name: Promise.of(ctx.default(name), Symbol(name)) for name in given}
    fit = assign_field(call("stats::arima", Dots.of(passed)), "call", ctx.matched_call())
    return assign_field(fit, "aic", binary("-", field(fit, "aic"), 2.0))


def _regressors(xreg: Value, rows: int) -> Regressors:
    table = None if xreg is None else call("data.frame", Promise.of(xreg, Symbol("xreg")))
    return matching_regressors(table, rows, lambda: "xreg")


def _with_pulses(
    regressors: Regressors, outliers: Value, written: Value, times: Times
) -> Regressors:
    """An outlier is given by its position, or by a year and a period."""
    points = [] if outliers is None else elements(box(outliers))
    spelt_out = isinstance(written, Call) and written.head in ("c", "list")
    labels = written.args if isinstance(written, Call) and spelt_out else []
    columns, names = [regressors.values], list(regressors.names)
    for point, label in zip(points, labels if len(labels) == len(points) else points):
        place = as_float(point) - 1
        if length(point) == 2:
            place = (time_point(as_floats(point), times.frequency) - times.start) * times.frequency
        if not 0 <= place + 0.5 < times.size:
            raise RError("an outlier in 'io' lies outside the series")
        columns.append(np.eye(times.size, 1, -round(place)))
        names.append(f"IO.{deparse(label)}")
    return Regressors(np.hstack(columns), names)


def _transfers(inputs: Value, orders: Value, rows: int) -> tuple[list[Transfer], list[str]]:
    if orders is None:
        return [], []
    table = None if inputs is None else call("as.matrix", inputs)
    pairs = [as_ints(pair).tolist() for pair in elements(box(orders))]
    if table is None or as_matrix(table).shape[0] != rows or as_matrix(table).shape[1] < len(pairs):
        raise RError("no of columns of xtransf need to equal the number of transfer sub-models")
    if any(len(pair) != 2 or not 0 <= min(pair) <= max(pair) < rows for pair in pairs):
        raise RError("each element of 'transfer' must be two non-negative orders")
    names = []
    for label, (ar, ma) in zip(
        column_names(table) or (f"T{i + 1}" for i in range(len(pairs))), pairs
    ):
        names += [f"{label}-AR{k + 1}" for k in range(ar)] + [
            f"{label}-MA{k}" for k in range(ma + 1)
        ]
    return [Transfer(column, *pair) for column, pair in zip(as_matrix(table).T, pairs)], names


def fitted_series(fit: Value) -> Vector:
    """A fit from `arima` does not keep its data, so the series in its call is looked up again."""
    data = field(fit, "x")
    if data is None:
        data = evaluate(field(field(fit, "call"), "x"), session().search_path.global_env)
    return to_series(data)


@builtin("fitted.Arima(object, ...)")
def fitted(fit: Value) -> Value:
    """The series less the residuals."""
    label = parse_one("eval(object$call$x)")  # The package's name for the column of a matrix.
    return call("-", Promise.of(fitted_series(fit), label), field(fit, "residuals"))


@builtin("rstandard.Arima(model, ...)")
def standardised(fit: Value) -> Value:
    """The residuals over their estimated standard deviation."""
    return binary("/", field(fit, "residuals"), as_float(field(fit, "sigma2")) ** 0.5)


@builtin(
    "plot.Arima(x, n.ahead = 12, col = 'black', ylab = x$series, lty = 2, n1, newxreg = NULL, "
    "transform, Plot = TRUE, ...)",
    visible=False,
)
def plot_forecasts(
    fit: Value,
    steps: int,
    colour: Value,
    ylab: Value,
    lty: Value,
    first: Floats | None,
    newxreg: Value,
    transform: Function | None,
    plot: bool,
    dots: Dots,
) -> Vector:
    """Draw the series from time `n1` on, with forecasts and their 95% limits.

    `transform` is applied to all of them, as `exp` would be for a model of logarithms.
    """

    def shown(values: Floats, times: Times) -> Value:
        return (
            series(values, times) if transform is None else call(transform, series(values, times))
        )

    forecast = call("predict", fit, n_ahead=steps, newxreg=newxreg)
    means, errors = (as_floats(field(forecast, name)) for name in ("pred", "se"))
    recent = call("window", fitted_series(fit), start=first)
    past, future = times_of(recent), times_of(recent).following(len(means))
    lower, centre, upper = (shown(means + k * errors, future) for k in (-1.96, 0, 1.96))
    if plot:
        history = shown(as_floats(recent), past)
        frame = {
            "xlim": [past.start, future.end],
            "ylim": call("range", history, lower, upper, na_rm=True),
        }
        style, marks = dots.get("type", "b"), dots.without("type", "pch")
        call("plot", history, marks.with_defaults(frame), type="n", ylab=ylab)
        pen = marks.without("xlim", "ylim", "main", "xlab")
        path = np.append(as_floats(history)[-1], as_floats(centre))
        call("lines", np.append(past.end, future.points()), path, pen, lty=lty, type=style, pch=NA)
        call("lines", history, pen, type="o")
        call("points", centre, pen, type=style, lty=lty, pch=dots.get("pch", 1))
        for limit in (upper, lower):
            call("lines", limit, lty=3, col=colour)
    return r_list({"pred": centre, "lpi": lower, "upi": upper})
