"""Box-Cox transformations, as R functions and as the `lambda` argument of every method."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

import numpy as np

from rlike.numerics.box_cox import box_cox, choose_power, inverse_box_cox
from rlike.numerics.normal_quantile import normal_quantile
from rlike.runtime import Floats, builtin, call
from rlike.values import (
    NA_REAL,
    RError,
    Value,
    Vector,
    as_float,
    as_floats,
    as_matrix,
    as_strings,
    attr,
    attrs_of,
    double,
    field,
    inherits,
    is_list,
    is_true,
    length,
    r_list,
    replace_attrs,
    type_of,
    warning,
    with_attrs,
)
from rlike_builtins.forecast.series import Series
from rlike_builtins.stats.ts_values import nan_as_na

_LOWEST_AUTOMATIC_POWER = -0.9


@dataclass(frozen=True)
class Transform:
    """A Box-Cox power (None for no transformation), and whether to go back to means or medians."""

    power: float | None = None
    biasadj: bool = False

    @classmethod
    def of(cls, lam: Value, biasadj: Value = False, series: Series | None = None) -> Transform:
        """From R's arguments. "auto" needs the `series`; a NULL `biasadj` is the fitted one."""
        if lam is None:
            return cls()
        if length(lam) != 1:
            raise RError("the condition has length > 1" if length(lam) else "invalid 'lambda'")
        if biasadj is None:
            biasadj = attr(lam, "biasadj")
        if biasadj is None:
            warning("biasadj information not found, defaulting to FALSE.")
        if type_of(lam) != "character":
            if np.isnan(as_float(lam)):
                raise RError("missing value where TRUE/FALSE needed")
            return cls(as_float(lam), is_true(biasadj))
        if series is None or as_strings(lam) != ["auto"]:
            raise RError("non-numeric argument to binary operator")
        power = choose_power(series.values, series.frequency, _LOWEST_AUTOMATIC_POWER)
        return cls(power, is_true(biasadj))

    def forward(self, values: Floats) -> Floats:
        if self.power is None:
            return values
        if self.power == 0 and (values < 0).any():
            warning("NaNs produced")
        transformed = box_cox(values, self.power)
        if self.power == 0:
            return transformed
        return np.where(np.isnan(transformed) & (values != 0), NA_REAL, transformed)

    def back(self, values: Floats, variance: Floats | float | None = None) -> Floats:
        """To the scale of the data. The `variance` is used if the bias is to be adjusted."""
        if self.power is None:
            return values
        return nan_as_na(inverse_box_cox(values, self.power, variance if self.biasadj else None))

    def to_r(self) -> Value:
        """The `lambda` field of a model, which remembers `biasadj`."""
        return None if self.power is None else double([self.power], biasadj=self.biasadj)


def sample_variance(values: Floats) -> float:
    """R's `var`: NA if there is a gap."""
    return float(values.var(ddof=1)) if values.size > 1 else np.nan


def interval_variance(lower: Floats, upper: Floats, level: Floats) -> Floats:
    """The variance that the widest of some normal intervals (one a column) implies."""
    widest = int(np.argmax(level))
    coverage = level[widest] / 100 if level[widest] > 1 else level[widest]
    return ((upper - lower)[:, widest] / normal_quantile((1 + coverage) / 2) / 2) ** 2


def _shaped_like(x: Vector, values: Floats) -> Vector:
    if inherits(x, "data.frame"):
        return replace_attrs(r_list(values.reshape(len(x.data), -1)), attrs_of(x))
    return replace_attrs(double(values), attrs_of(x))


def _numbers(x: Vector) -> Floats:
    if x.kind == "character" or inherits(x, "factor"):
        raise RError("non-numeric argument to mathematical function")
    return as_matrix(x).ravel(order="F") if is_list(x) else as_floats(x)


@builtin("BoxCox(x, lambda)")
def box_cox_transform(x: Vector, lam: Value) -> Value:
    """The Box-Cox transformation: logs for `lambda = 0`, else (x^lambda - 1) / lambda.

    `lambda = "auto"` takes the value of `BoxCox.lambda`.

    > c(BoxCox(c(1, 4, 9), 0.5))
    [1] 0 2 4
    """
    if lam is None:
        raise RError("argument is of length zero")
    values = _numbers(x)
    transform = Transform.of(lam, series=Series.timing_of(x, values) if values.size else None)
    used = transform.power if type_of(lam) == "character" else lam
    return with_attrs(_shaped_like(x, transform.forward(values)), **{"lambda": used})


@builtin("InvBoxCox(x, lambda, biasadj = FALSE, fvar = NULL)")
def inverse_box_cox_transform(x: Vector, lam: Value, biasadj: Value, fvar: Value) -> Value:
    """Undo `BoxCox`. With `biasadj`, the variances `fvar` turn medians into means.

    > InvBoxCox(c(0, 2, 4), 0.5)
    [1] 1 4 9
    """
    if lam is None:
        raise RError("argument is of length zero")
    transform, values = Transform.of(lam, biasadj), _numbers(x)
    variance = np.resize(_variances(fvar), values.size) if transform.biasadj else None
    return _shaped_like(x, transform.back(values, variance))


def _variances(fvar: Value) -> Floats:
    if fvar is None:
        raise RError("fvar must be provided when biasadj=TRUE")
    if is_list(fvar):
        lower, upper = as_matrix(field(fvar, "lower")), as_matrix(field(fvar, "upper"))
        return interval_variance(lower, upper, as_floats(field(fvar, "level")))
    columns = as_matrix(fvar)
    return np.diag(columns) if columns.shape[1] > 1 else columns[:, 0]


@builtin('BoxCox.lambda(x, method = c("guerrero", "loglik"), lower = -1, upper = 2)')
def box_cox_lambda(
    x: Vector, method: Literal["guerrero", "loglik"], lower: float, upper: float
) -> float:
    """A Box-Cox parameter that steadies the variance, by Guerrero's method or by likelihood.

    > round(BoxCox.lambda(AirPassengers), 3)
    [1] -0.295
    """
    series = Series.timing_of(x, _numbers(x))
    design = _trend_and_season(series) if method == "loglik" else None
    if not inherits(x, "ts"):
        series = Series(series.values, frequency=as_float(call("frequency", x)))
    return choose_power(series.values, series.frequency, lower, upper, design)


def _trend_and_season(series: Series) -> Floats:
    if not series.timed:
        return np.ones((series.size, 1))
    dummies = series.seasons[:, None] == np.unique(series.seasons)
    return np.column_stack([dummies, np.arange(1.0, series.size + 1)])
