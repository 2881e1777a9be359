"""Missing values and outliers."""

from __future__ import annotations

import numpy as np

from rlike.numerics import cleaning
from rlike.runtime import Floats, builtin
from rlike.values import Value, Vector, as_floats, attrs_of, double, integer, r_list, replace_attrs
from rlike_builtins.forecast.series import Series
from rlike_builtins.forecast.transform import Transform

_NOT_UNIVARIATE = "The time series is not univariate."


def filled(series: Series, transform: Transform, linear: bool | None = None) -> Floats:
    return cleaning.fill_gaps(series.values, series.periods, transform.power, linear)


@builtin("is.constant(x)")
def is_constant(x: Floats) -> bool:
    """Whether all the values are the same, to within rounding."""
    return cleaning.is_constant(x)


@builtin(
    "na.interp(x, lambda = NULL, linear = (frequency(x) <= 1 | sum(!is.na(x)) <= 2 * frequency(x)))"
)
def interpolate(x: Value, lam: Value, linear: bool) -> Value:
    """Fill the gaps of a series by straight lines, with its seasonal pattern put back on top.

    > c(na.interp(c(1, NA, NA, 7)))
    [1] 1 3 5 7
    """
    if not np.isnan(as_floats(x)).any():
        return x
    series = Series.of(x, _NOT_UNIVARIATE)
    return series.like(filled(series, Transform.of(lam, series=series), linear))


@builtin("tsoutliers(x, iterate = 2, lambda = NULL)")
def outliers(x: Value, iterate: int, lam: Value) -> Vector:
    """The positions of values far from a smooth of the series, with values to put there.

    > tsoutliers(replace(Nile, 50, 3000))$index
    [1] 50
    """
    series = Series.of(x, _NOT_UNIVARIATE)
    power = Transform.of(lam, series=series).power
    places, values = cleaning.find_outliers(series.values, series.periods, power, iterate > 1)
    return r_list({"index": integer(places + 1), "replacements": double(values)})


@builtin("tsclean(x, replace.missing = TRUE, iterate = 2, lambda = NULL)")
def clean(x: Value, replace_missing: bool, iterate: int, lam: Value) -> Value:
    """A series with its outliers replaced and its gaps filled.

    > max(tsclean(replace(Nile, 50, 3000)))
    [1] 1370
    """
    series = Series.of(x, _NOT_UNIVARIATE)
    transform, values = Transform.of(lam, series=series), series.values.copy()
    places, replacements = cleaning.find_outliers(
        values, series.periods, transform.power, iterate > 1
    )
    values[places] = replacements
    if replace_missing and np.isnan(values).any():
        return series.like(filled(series.holding(values), transform))
    return replace_attrs(double(values), attrs_of(x))
