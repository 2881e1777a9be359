"""Point forecasts with their intervals, and the `forecast` object that every method returns."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from rlike.numerics.normal_quantile import normal_quantiles
from rlike.numerics.quantiles import quantiles
from rlike.runtime import Floats
from rlike.values import (
    RError,
    Value,
    Vector,
    as_floats,
    as_matrix,
    as_strings,
    assign_field,
    double,
    field,
    matrix,
    r_list,
    to_r,
)
from rlike_builtins.forecast.series import Series
from rlike_builtins.forecast.transform import Transform, interval_variance


def confidence_levels(level: Floats, fan: bool = False) -> Floats:
    """The levels as percentages, from R's `level` and `fan` arguments."""
    if fan:
        return np.arange(51.0, 100, 3)
    if level.size == 0 or np.isnan(level).any() or level.min() < 0 or level.max() > 99.99:
        raise RError("Confidence limit out of range")
    return 100 * level if level.min() > 0 and level.max() < 1 else level


def horizon(h: float, complaint: str = "Forecast horizon out of bounds") -> int:
    if not 1 <= h < 1e7:
        raise RError(complaint)
    return int(h)


def level_labels(level: Floats) -> list[str]:
    return as_strings(double(level))


@dataclass(frozen=True)
class Prediction:
    """`lower` and `upper` have a column for each `level`; without intervals they have none."""

    mean: Floats
    level: Floats
    lower: Floats
    upper: Floats

    @classmethod
    def points(cls, mean: Floats) -> Prediction:
        return cls(mean, np.empty(0), np.empty((mean.size, 0)), np.empty((mean.size, 0)))

    @classmethod
    def around(cls, mean: Floats, margins: Floats, level: Floats) -> Prediction:
        return cls(mean, level, mean[:, None] - margins, mean[:, None] + margins)

    @classmethod
    def normal(cls, mean: Floats, standard_errors: Floats, level: Floats) -> Prediction:
        return cls.around(
            mean, np.outer(standard_errors, normal_quantiles(0.5 + level / 200)), level
        )

    @classmethod
    def from_paths(cls, mean: Floats, paths: Floats, level: Floats, kind: int = 8) -> Prediction:
        """Limits from the quantiles of simulated paths, one a row."""
        tails = np.concatenate([0.5 - level / 200, 0.5 + level / 200])
        limits = np.array([quantiles(step[~np.isnan(step)], tails, kind) for step in paths.T])
        return cls(mean, level, limits[:, : level.size], limits[:, level.size :])

    @classmethod
    def of(cls, forecast: Value) -> Prediction:
        """What an R forecast object holds."""
        mean = as_floats(field(forecast, "mean"))
        level, lower, upper = (field(forecast, name) for name in ("level", "lower", "upper"))
        if level is None or lower is None or upper is None:
            return cls.points(mean)
        return cls(mean, as_floats(level), as_matrix(lower), as_matrix(upper))

    @property
    def has_intervals(self) -> bool:
        return self.level.size > 0

    def plus(self, offsets: Floats) -> Prediction:
        shift = offsets[:, None]
        return Prediction(self.mean + offsets, self.level, self.lower + shift, self.upper + shift)

    def back(self, transform: Transform, variance: Floats | None = None) -> Prediction:
        """On the scale of the data. Unless it is given, the variance is that of the intervals."""
        if transform.biasadj and variance is None and self.has_intervals:
            variance = interval_variance(self.lower, self.upper, self.level)
        return replace(
            self,
            mean=transform.back(self.mean, variance),
            lower=transform.back(self.lower),
            upper=transform.back(self.upper),
        )

    def fields(self, history: Series) -> dict[str, Value]:
        """`mean` and, with intervals, `level`, `lower` and `upper`, at the times that follow."""
        found: dict[str, Value] = {"mean": history.future(self.mean)}
        if self.has_intervals:
            names = [f"{label}%" for label in level_labels(self.level)]
            found["level"] = double(self.level)
            found["lower"] = history.future(self.lower, names)
            found["upper"] = history.future(self.upper, names)
        return found

    def untimed_fields(self) -> dict[str, Value]:
        """`mean`, `lower` and `upper` as a plain vector and matrices."""
        names = [f"{label}%" for label in level_labels(self.level)]
        lower, upper = matrix(self.lower, None, names), matrix(self.upper, None, names)
        return {"mean": double(self.mean), "lower": lower, "upper": upper}


def forecast_object(
    layout: str,
    history: Series,
    prediction: Prediction,
    **parts: Any,
) -> Vector:
    """The list of class "forecast", with its fields in the order that `layout` names them.

    `parts` add to, or replace, `x` and the fields of the prediction. A bare array among them is
    put at the times of the history. Write `lambda_` for `lambda`.
    """
    known: dict[str, Any] = {"x": history.to_r(), **prediction.fields(history)}
    for name, part in parts.items():
        known[name.rstrip("_")] = history.like(part) if isinstance(part, np.ndarray) else part
    return r_list({name: known[name] for name in layout.split() if name in known}, cls="forecast")


def with_fields(model: Value, /, **parts: Any) -> Value:
    """A model or forecast with some fields set; None removes one."""
    for name, part in parts.items():
        model = assign_field(model, name.rstrip("_"), to_r(part))
    return model
