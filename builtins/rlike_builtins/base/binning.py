"""Sorting numbers into intervals."""

import numpy as np

from rlike.runtime import Floats, builtin, generic
from rlike.values import (
    NA_INT,
    RError,
    Value,
    as_floats,
    check_length,
    integer,
    is_numeric,
    length,
)
from rlike_builtins.base.grouping import labels_of, make_factor, recoded


@generic("cut(x, ...)")
def cut() -> None:
    """Turn numbers into a factor of the intervals that they fall in.

    > cut(c(1, 5, 9), c(0, 5, 10))
    [1] (0,5]  (0,5]  (5,10]
    Levels: (0,5] (5,10]
    """


def _equal_breaks(values: Floats, intervals: float) -> Floats:
    """Equal steps over the range, with its ends moved out by a thousandth of it."""
    if not intervals >= 2:
        raise RError("invalid number of intervals")
    present = values[~np.isnan(values)]
    if not len(present) or not np.isfinite(present).all():
        raise RError("'from' must be a finite number")
    low, high, count = present.min(), present.max(), check_length(intervals + 1)
    if low == high:
        margin = (abs(low) or 1) / 1000
        return np.linspace(low - margin, high + margin, count)
    breaks = np.linspace(low, high, count)
    breaks[[0, -1]] = low - (high - low) / 1000, high + (high - low) / 1000
    return breaks


def _interval_labels(breaks: Floats, digits: int, right: bool, include_lowest: bool) -> list[str]:
    for shown in range(digits, max(12, digits) + 1):
        texts = [f"{edge + 0:.{shown}g}".replace("inf", "Inf") for edge in breaks.tolist()]
        if len(set(texts)) == len(texts):
            break
    else:
        return [f"Range_{k}" for k in range(1, len(breaks))]
    texts = [" Inf" if text == "Inf" else text for text in texts]
    labels = [f"({a},{b}]" if right else f"[{a},{b})" for a, b in zip(texts, texts[1:])]
    if include_lowest and right:
        labels[0] = "[" + labels[0][1:]
    elif include_lowest:
        labels[-1] = labels[-1][:-1] + "]"
    return labels


@builtin(
    "cut.default(x, breaks, labels = NULL, include.lowest = FALSE, right = TRUE, dig.lab = 3L, "
    "ordered_result = FALSE, ...)"
)
def cut_numbers(
    x: Value,
    breaks: Floats,
    labels: Value,
    include_lowest: bool,
    right: bool,
    digits: int,
    ordered: bool,
) -> Value:
    """`breaks` gives the edges or a number of intervals. labels = FALSE gives their numbers."""
    if not is_numeric(x):
        raise RError("'x' must be numeric")
    values = as_floats(x)
    edges = (
        _equal_breaks(values, breaks[0]) if len(breaks) == 1 else np.sort(breaks[breaks == breaks])
    )
    if len(edges) < 2:
        raise RError("invalid number of intervals")
    if (edges[1:] == edges[:-1]).any():
        raise RError("'breaks' are not unique")
    codes = np.searchsorted(edges, values, side="left" if right else "right") - 1
    codes[codes >= len(edges) - 1] = -1
    if include_lowest:
        codes[values == edges[0 if right else -1]] = 0 if right else len(edges) - 2
    if labels is False:
        return integer(np.where(codes < 0, NA_INT, codes + 1))
    if labels is None:
        shown = min(max(digits, 1), 22)
        return make_factor(codes, _interval_labels(edges, shown, right, include_lowest), ordered)
    if length(labels) != len(edges) - 1:
        raise RError("lengths of 'breaks' and 'labels' differ")
    levels = list(dict.fromkeys(labels_of(labels)))
    return make_factor(recoded(codes, labels_of(labels), levels), levels, ordered)
