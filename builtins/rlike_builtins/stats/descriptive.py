"""Measures of location and spread for one sample."""

import numpy as np

from rlike.numerics import quantiles
from rlike.printing import format_numbers
from rlike.runtime import Floats, builtin, call, generic, not_implemented
from rlike.values import (
    MISSING,
    NA_REAL,
    Missing,
    RError,
    Value,
    Vector,
    as_floats,
    attr,
    box,
    character,
    double,
    inherits,
    is_list,
    is_numeric,
    keep_attrs,
    length,
    na_mask,
    na_vector,
    names_of,
    recycle,
    type_of,
    unbox,
    with_attrs,
)
from rlike_builtins.stats.model_tools import labelled

_CLOCK_CLASSES = ("Date", "POSIXct", "difftime")


def present(x: Value) -> Floats:
    """The numbers in `x` that are not missing."""
    values = as_floats(x)
    return values[~np.isnan(values)]


def _in_units_of(x: Value, result: Vector) -> Vector:
    if not inherits(x, *_CLOCK_CLASSES):
        return result
    return with_attrs(result, **keep_attrs(x, "class", "tzone", "units"))


@generic("median(x, na.rm = FALSE, ...)")
def median() -> None:
    """The middle value, or the mean of the middle two.

    > median(c(5, 1, 9, 3))
    [1] 4
    """


@builtin("median.default(x, na.rm = FALSE, ...)")
def median_default(x: Vector, na_rm: bool) -> Value:
    """The median of a vector."""
    if inherits(x, "factor", "data.frame"):
        raise RError("need numeric data")
    if is_list(x):
        raise RError("'x' must be atomic")
    missing = na_mask(x)
    values = x.data[~missing]
    if values.size == 0 or (missing.any() and not na_rm):
        return _in_units_of(x, na_vector(x.kind))
    middle = Vector(x.kind, np.sort(values)[(values.size - 1) // 2 : values.size // 2 + 1])
    result = unbox(middle) if values.size % 2 else call("mean", middle)
    return _in_units_of(x, box(result))


@generic("quantile(x, ...)")
def quantile() -> None:
    """Sample quantiles, by any of Hyndman and Fan's nine definitions (`type`).

    > quantile(c(2, 4, 4, 7, 11), c(0.1, 0.5))
    10% 50%
    2.8 4.0
    """


@builtin(
    "quantile.default(x, probs = c(0, 0.25, 0.5, 0.75, 1), na.rm = FALSE, names = TRUE, type = 7,"
    " digits = 7, ...)"
)
def quantile_default(
    x: Vector, probs: Floats, na_rm: bool, names: bool, kind: int, digits: int
) -> Value:
    """Quantiles of a numeric vector or an ordered factor."""
    if inherits(x, "factor") and not inherits(x, "ordered"):
        raise RError("(unordered) factors are not allowed")
    if inherits(x, "ordered") and kind not in (1, 3):
        raise RError("'type' must be 1 or 3 for ordered factors")
    if x.kind == "character":
        raise RError("non-numeric argument to binary operator")
    if x.kind == "complex":
        raise not_implemented("a complex 'x'")
    if not 1 <= kind <= 9:
        raise RError("'type' must be an integer from 1 to 9")
    values = as_floats(call("unlist", x) if is_list(x) else x)
    if np.isnan(values).any() and not na_rm:
        raise RError("missing values and NaN's not allowed if 'na.rm' is FALSE")
    if (np.abs(probs - 0.5) > 0.5 + 100 * np.finfo(float).eps).any():
        raise RError("'probs' outside [0,1]")
    values, known = values[~np.isnan(values)], ~np.isnan(probs)
    found = np.where(known, NA_REAL, probs)
    if values.size:
        found[known] = quantiles.quantiles(values, probs[known].clip(0, 1), kind)
    labels = character(_percentages(probs, digits)) if names and probs.size else None
    if inherits(x, "ordered"):
        codes = call("as.integer", found)
        return with_attrs(codes, names=labels, levels=attr(x, "levels"), cls=attr(x, "class"))
    return _in_units_of(x, double(found, names=labels))


def _percentages(probs: Floats, digits: int) -> list[str]:
    groups = [probs] if probs.size >= 100 else np.split(probs, probs.size)
    texts = [text for group in groups for text in format_numbers(100 * group, digits, 100)]
    return ["" if np.isnan(p) else text.strip() + "%" for p, text in zip(probs, texts)]


@builtin("IQR(x, na.rm = FALSE, type = 7)")
def interquartile_range(x: Value, na_rm: bool, kind: int) -> float:
    """The distance between the quartiles.

    > IQR(1:10)
    [1] 4.5
    """
    ends = quantile_default(double(as_floats(x)), np.array([0.25, 0.75]), na_rm, False, kind, 7)
    return float(np.diff(as_floats(ends))[0])


@builtin("fivenum(x, na.rm = TRUE)")
def five_numbers(x: Vector, na_rm: bool) -> Value:
    """Tukey's summary: minimum, lower hinge, median, upper hinge and maximum.

    > fivenum(1:10)
    [1]  1.0  3.0  5.5  8.0 10.0
    """
    if x.kind in ("character", "list"):
        raise RError("non-numeric argument to binary operator")
    values, labels = present(x), names_of(x)
    if values.size == 0 or (values.size < length(x) and not na_rm):
        return na_vector("logical", 5)
    order = np.argsort(as_floats(x), kind="stable")
    sources = order[quantiles.five_numbers(np.arange(float(values.size))).astype(int)]
    return labelled(quantiles.five_numbers(values), labels and [labels[i] for i in sources])


@builtin("mad(x, center, constant = 1.4826, na.rm = FALSE, low = FALSE, high = FALSE)")
def median_absolute_deviation(
    x: Floats, center: Floats | None, constant: float, na_rm: bool, low: bool, high: bool
) -> float:
    """The median distance from `center` (the median), scaled to estimate a normal sd.

    > mad(c(1, 2, 4, 8, 100))
    [1] 4.4478
    """
    x = x[~np.isnan(x)] if na_rm else x
    if x.size == 0 or np.isnan(x).any():
        return NA_REAL
    distances = np.sort(np.abs(x - (np.median(x) if center is None else recycle(center, x.size))))
    if x.size % 2 or not (low or high):
        return constant * float(np.median(distances))
    if low and high:
        raise RError("'low' and 'high' cannot be both TRUE")
    return constant * float(distances[x.size // 2 - low])


@builtin("weighted.mean(x, w, ..., na.rm = FALSE)", dispatch=True)
def weighted_mean(x: Vector, w: Value | Missing, na_rm: bool) -> Value:
    """The mean of `x` with weights `w`; a value of weight zero is left out.

    > weighted.mean(c(1, 2, 4), c(3, 1, 1))
    [1] 1.8
    """
    if not (is_numeric(x) or type_of(x) in ("logical", "list") or inherits(x, *_CLOCK_CLASSES)):
        raise RError("non-numeric argument to binary operator")
    values = as_floats(x)
    weights = np.ones(values.size) if w is MISSING else as_floats(w)
    if weights.size != values.size:
        raise RError("'x' and 'w' must have the same length")
    used = (weights != 0) & ~(np.isnan(values) & na_rm)
    return _in_units_of(x, double([(values * weights)[used].sum() / weights[used].sum()]))
