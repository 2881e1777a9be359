"""Computations behind plots that draw nothing themselves."""

import math

import numpy as np

from rlike.graphics.canvas import recycled
from rlike.graphics.charts import boxes, histogram, surfaces
from rlike.runtime import Floats, builtin, invalid
from rlike.values import RError, Value, Vector, double, r_list, take
from rlike_builtins.graphics.calling import numbers
from rlike_builtins.graphics.coordinates import coordinates


@builtin(
    "xy.coords(x, y = NULL, xlab = NULL, ylab = NULL, log = NULL, recycle = FALSE, setLab = TRUE)",
    ignores="setLab",
)
def xy_coords(
    x: Value, y: Value, xlab: str | None, ylab: str | None, log: str | None, recycle: bool
) -> Value:
    """The points and labels that `plot(x, y)` would use."""
    labels = (ylab or "", "") if y is None else (xlab or "", ylab or "")
    points = coordinates(x, y, labels, recycle).on_scales(log or "")
    named = {"xlab": points.xlab or None, "ylab": points.ylab or None}
    return r_list({"x": points.x, "y": points.y, **named})


@builtin("extendrange(x, r = range(x, na.rm = TRUE), f = 0.05)", ignores="x")
def extend_range(ends: Floats, share: Floats) -> Floats:
    """A range widened by a fraction at each end.

    > extendrange(c(0, 10))
    [1] -0.5 10.5
    """
    if len(ends) != 2:
        raise RError("'r' must be a \"range\", hence of length 2")
    return ends + np.resize(share, 2) * (-1, 1) * (ends[1] - ends[0])


@builtin("n2mfrow(nr.plots, asp = 1)", refuses="asp")
def rows_and_columns(count: int) -> list[float]:
    """A value of `mfrow` with room for so many plots."""
    if count <= 3:
        return [float(count), 1.0]
    if count <= 12:
        columns = 2 if count <= 6 else 3
        return [float(math.ceil(count / columns)), float(columns)]
    rows = math.ceil(math.sqrt(count))
    return [float(rows), float(math.ceil(count / rows))]


def _sample(x: Floats) -> Floats:
    if not len(x) or not np.isfinite(x).all():
        raise invalid("x")
    return x


@builtin("nclass.Sturges(x)")
def sturges(x: Floats) -> float:
    """Sturges' number of histogram classes."""
    return float(histogram.sturges(x))


@builtin("nclass.scott(x)")
def scott(x: Floats) -> float:
    """Scott's number of histogram classes."""
    return float(histogram.scott(_sample(x)))


@builtin("nclass.FD(x)")
def freedman_diaconis(x: Floats) -> float:
    """Freedman and Diaconis' number of histogram classes."""
    return float(histogram.freedman_diaconis(_sample(x)))


@builtin("boxplot.stats(x, coef = 1.5, do.conf = TRUE, do.out = TRUE)")
def box_statistics(x: Vector, reach: float, with_notch: bool, with_outliers: bool) -> Value:
    """The whisker ends, hinges, median, notch and outliers of a box plot.

    > boxplot.stats(c(1:9, 50))$out
    [1] 50
    """
    if not reach >= 0:
        raise RError("'coef' must not be negative")
    summary = boxes.summarise(numbers(x), reach)
    outliers = take(x, np.array(summary.outlier_positions, np.int64))
    return r_list(
        {
            "stats": summary.stats,
            "n": summary.count,
            "conf": summary.notch if with_notch else None,
            "out": outliers if with_outliers else double([]),
        }
    )


@builtin("trans3d(x, y, z, pmat)")
def project_points(x: Floats, y: Floats, z: Floats, view: Floats) -> Value:
    """Where points in space fall on a plot drawn by `persp`, whose result is `pmat`."""
    if len(view) != 16:
        raise invalid("pmat")
    seen = surfaces.project(np.column_stack(recycled(x, y, z)), view.reshape(4, 4, order="F"))
    return r_list({"x": seen[:, 0], "y": seen[:, 1]})
