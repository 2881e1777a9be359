"""Bootstrapped series, and forecasts averaged over them (Bergmeir, Hyndman and Benítez 2016)."""

from __future__ import annotations

import numpy as np

from rlike.numerics.box_cox import choose_power
from rlike.numerics.stl import stl
from rlike.runtime import (
    Context,
    Dots,
    Floats,
    builtin,
    call,
    invalid,
    session,
)
from rlike.values import (
    Function,
    Symbol,
    Value,
    Vector,
    as_floats,
    box,
    field,
    inherits,
    make_call,
    matrix,
    r_list,
    with_attrs,
)
from rlike_builtins.forecast.draws import positions
from rlike_builtins.forecast.prediction import Prediction, forecast_object
from rlike_builtins.forecast.series import Series
from rlike_builtins.forecast.transform import Transform
from rlike_builtins.forecast.wording import series_name, shown_as, write_model_head


def _remainder(z: Floats, period: float) -> Floats:
    if period > 1:
        return stl(z, period).remainder
    formula = call("as.formula", make_call("~", Symbol("z"), Symbol("time")))
    data = call("data.frame", z=z, time=np.arange(1.0, z.size + 1))
    return as_floats(field(call("loess", formula, data, span=6 / z.size, degree=1), "residuals"))


def _moving_blocks(values: Floats, block: int) -> Floats:
    starts = positions(values.size - block + 1, values.size // block + 2)
    joined = values[(starts[:, None] + np.arange(block)).ravel()]
    return joined[positions(block, 1)[0] :][: values.size]


@builtin("bld.mbb.bootstrap(x, num, block_size = NULL)")
def bootstrap_series(x: Value, count: int, block: int | None) -> Vector:
    """`num` versions of a series, itself first, with blocks of its STL remainder reshuffled.

    > length(bld.mbb.bootstrap(UKgas, 3))
    [1] 3
    """
    series = Series.of(x).complete()
    if series.size <= 1:
        return r_list([x] * count)
    period = series.frequency if series.size > 2 * series.frequency else 1
    block = block or (int(2 * period) if period > 1 else min(8, series.size // 2))
    positive = series.values.min() > 1e-6
    transform = Transform(choose_power(series.values, series.frequency, 0, 1) if positive else 1.0)
    z = transform.forward(series.values)
    noise = _remainder(z, period)
    others = (transform.back(z - noise + _moving_blocks(noise, block)) for _ in range(count - 1))
    return r_list([x, *map(series.like, others)])


@builtin("baggedModel(y, bootstrapped_series = bld.mbb.bootstrap(y, 100), fn = ets, ...)")
def bagged_model(ctx: Context, y: Value, versions: Vector, fit: Function, dots: Dots) -> Vector:
    """Fit the model `fn` to each bootstrapped version of a series."""
    if len(versions.data) == 0:
        raise invalid("bootstrapped_series")
    series = Series.of(y)
    models = [call(fit, shown_as(version, "x"), dots) for version in versions.data]
    fitted = np.mean([as_floats(call("fitted", model)) for model in models], axis=0)
    parts = {
        "y": series.to_r(),
        "bootstrapped_series": versions,
        "models": r_list(models),
        "modelargs": dots.named(),
        "fitted": series.like(fitted),
        "residuals": series.like(series.values - fitted),
        "series": series_name(ctx, "y"),
        "method": "baggedModel",
        "call": ctx.matched_call(),
    }
    return r_list(parts, cls="baggedModel")


@builtin("baggedETS(y, bootstrapped_series = bld.mbb.bootstrap(y, 100), ...)")
def bagged_ets(y: Value, versions: Vector, dots: Dots) -> Value:
    """Fit an ETS model to each bootstrapped version of a series."""
    data = shown_as(y, "y"), shown_as(versions, "bootstrapped_series")
    ets = shown_as(session().search_path.resolve("forecast::ets"), "ets")
    bag = call("forecast::baggedModel", *data, dots, fn=ets)
    return with_attrs(bag, cls=["baggedETS", "baggedModel"])


@builtin(
    "forecast.baggedModel(object, h = ifelse(frequency(object$y) > 1, 2 * frequency(object$y), 10),"
    " ...)"
)
def forecast_bagged(bag: Value, h: float, dots: Dots) -> Vector:
    """The mean of the models' forecasts. The limits are their extremes."""

    def point_forecasts(model: Value) -> Floats:
        options = dots.with_defaults({"PI": False}) if inherits(model, "ets") else dots
        return as_floats(field(call("forecast::forecast", model, options, h=h), "mean"))

    series = Series.of(field(bag, "y"))
    each = np.column_stack([point_forecasts(model) for model in box(field(bag, "models")).data])
    return forecast_object(
        "model series x method fitted residuals forecasts_boot mean median lower upper level",
        series,
        Prediction.points(each.mean(axis=1)),
        model=bag,
        forecasts_boot=matrix(each),
        median=series.future(np.median(each, axis=1)),
        lower=series.future(each.min(axis=1)),
        upper=series.future(each.max(axis=1)),
        level=100.0,
        **{name: field(bag, name) for name in ("series", "method", "fitted", "residuals")},
    )


@builtin(
    "print.baggedModel(x, digits = max(3, getOption('digits') - 3), ...)",
    visible=False,
    ignores="digits",
)
def print_bagged(bag: Value) -> Value:
    """Show the series and the call of a bagged model."""
    write_model_head(bag)
    return bag
