"""Decomposing a series, and taking the components out of a decomposition."""

from __future__ import annotations

import numpy as np

from rlike.numerics.mstl import mstl
from rlike.runtime import Dots, builtin, call, generic, invalid
from rlike.values import (
    MISSING,
    RError,
    Value,
    Vector,
    as_floats,
    as_int,
    as_string,
    dimnames_of,
    explicit_class,
    field,
    inherits,
    is_true,
    length,
    type_of,
    warning,
    with_attrs,
)
from rlike_builtins.forecast.cleaning import filled
from rlike_builtins.forecast.prediction import horizon
from rlike_builtins.forecast.series import Series
from rlike_builtins.forecast.transform import Transform
from rlike_builtins.forecast.wording import pasted

_STL_OPTIONS = (
    *("s.degree", "t.window", "t.degree", "l.window", "l.degree"),
    *("s.jump", "t.jump", "l.jump", "robust", "inner", "outer"),
)


def _stl_options(dots: Dots) -> dict[str, object]:
    options: dict[str, object] = {}
    for given, value in dots.items():
        names = [name for name in _STL_OPTIONS if given and name.startswith(given)]
        if len(names) != 1:
            raise RError(f"unused argument ({given or 'unnamed'})")
        if value is not None:
            setting = is_true(value) if names == ["robust"] else as_int(value)
            options[names[0].replace(".", "_")] = setting
    return options


def _seasonal_windows(s_window: Value) -> list[float | None]:
    if type_of(s_window) != "character":
        if length(s_window) == 0 or not np.isfinite(as_floats(s_window)).all():
            raise invalid("s.window")
        return as_floats(s_window).tolist()
    if not "periodic".startswith(as_string(s_window)):
        raise RError("unknown string value for s.window")
    return [None]


@builtin("mstl(x, lambda = NULL, iterate = 2, s.window = 7 + 4 * seq(6), ...)")
def multiple_stl(x: Value, lam: Value, iterate: int, s_window: Value, dots: Dots) -> Vector:
    """STL decomposition with automatic windows, and a component for each seasonal period.

    > colnames(mstl(USAccDeaths))
    [1] "Data"       "Trend"      "Seasonal12" "Remainder"
    """
    series = Series.of(x, "only univariate series are allowed")
    periods = [period for period in series.periods if period > 1]
    if series.multiple_periods and periods[-1] >= series.size / 2:
        warning("Dropping seasonal components with fewer than two full periods.")
        periods = [period for period in periods if period < series.size / 2]
    transform = Transform.of(lam, series=series)
    z = transform.forward(filled(series, transform))
    fit = mstl(z, periods, _seasonal_windows(s_window), iterate, **_stl_options(dots))
    remainder = np.where(np.isnan(series.values), np.nan, fit.remainder)
    names = ["Data", "Trend", *(f"Seasonal{pasted(period, 2)}" for period in periods), "Remainder"]
    table = series.like(
        np.column_stack([series.values, fit.trend, *fit.seasonals, remainder]), names
    )
    return with_attrs(table, cls=["mstl", *explicit_class(table)])


def seasonal_columns(parts: Value) -> list[str]:
    return [name for name in dimnames_of(parts)[1] or () if name.startswith("Seasonal")]


def _component(parts: Value, in_mstl: list[str], in_stl: str, in_classical: str) -> Value:
    if inherits(parts, "mstl"):
        return call("[", parts, MISSING, in_mstl)
    if inherits(parts, "stl"):
        return call("[", field(parts, "time.series"), MISSING, in_stl)
    if inherits(parts, "decomposed.ts"):
        return field(parts, in_classical)
    raise RError("Unknown object type")


@builtin("seasonal(object)")
def seasonal_component(parts: Value) -> Value:
    """The seasonal component of a decomposition by `decompose`, `stl`, `mstl` or `tbats`.

    > round(seasonal(decompose(UKgas))[1:4])
    [1]  175  -36 -169   30
    """
    if inherits(parts, "tbats"):
        components = call("forecast::tbats.components", parts)
        names = [name for name in dimnames_of(components)[1] or () if name.startswith("season")]
        total = as_floats(call("rowSums", call("[", components, MISSING, names, drop=False)))
        return Series.of(field(parts, "y")).like(Transform.of(field(parts, "lambda")).back(total))
    columns = seasonal_columns(parts) if inherits(parts, "mstl") else []
    return _component(parts, columns, "seasonal", "seasonal")


@builtin("trendcycle(object)")
def trend_component(parts: Value) -> Value:
    """The trend of a decomposition by `decompose`, `stl` or `mstl`."""
    return _component(parts, ["Trend"], "trend", "trend")


@builtin("remainder(object)")
def remainder_component(parts: Value) -> Value:
    """What a decomposition by `decompose`, `stl` or `mstl` leaves unexplained."""
    return _component(parts, ["Remainder"], "remainder", "random")


@generic("seasadj(object, ...)")
def seasonally_adjusted() -> None:
    """The series of a decomposition, without its seasonal component.

    > round(seasadj(decompose(UKgas, "multiplicative"))[1:4])
    [1] 110 136 152 116
    """


@builtin("seasadj.stl(object, ...)", aliases="seasadj.mstl")
def adjusted_stl(parts: Value) -> Value:
    """The trend plus the remainder."""
    return call("+", trend_component(parts), remainder_component(parts))


@builtin("seasadj.decomposed.ts(object, ...)")
def adjusted_classical(parts: Value) -> Value:
    """The data less, or divided by, the seasonal component."""
    operator = "-" if as_string(field(parts, "type")) == "additive" else "/"
    return call(operator, field(parts, "x"), field(parts, "seasonal"))


@builtin("seasadj.tbats(object, ...)")
def adjusted_tbats(model: Value) -> Vector:
    """The data less the seasonal components, taken out on the model's scale."""
    series, transform = Series.of(field(model, "y")), Transform.of(field(model, "lambda"))
    season = transform.forward(as_floats(seasonal_component(model)))
    return series.like(transform.back(transform.forward(series.values) - season))


@builtin("sindexf(object, h)")
def future_seasonal_indices(parts: Value, h: float) -> Vector:
    """The last year of a decomposition's seasonal component, repeated for `h` periods."""
    if not inherits(parts, "stl", "decomposed.ts"):
        raise RError("Object of unknown class")
    season = Series.of(seasonal_component(parts))
    return season.future(np.resize(season.values[-int(season.frequency) :], horizon(h)))


@builtin("ma(x, order, centre = TRUE)")
def moving_average(x: Value, order: float, centre: bool) -> Value:
    """A simple moving average. One of even `order` is centred by averaging two neighbours.

    > c(ma(c(1, 2, 6, 7), 3))
    [1] NA  3  5 NA
    """
    if not (order >= 1 and abs(order - round(order)) <= 1e-8):
        raise RError("order must be an integer")
    weights = np.ones(round(order))
    if weights.size % 2 == 0 and centre:
        weights = np.concatenate([[0.5], weights[1:], [0.5]])
    return call("stats::filter", x, weights / order)
