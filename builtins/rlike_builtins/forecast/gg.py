"""Putting ggplot2 plots together from Python."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from rlike.runtime import Builtin, Dots, Floats, call
from rlike.values import Symbol, Value, Vector, as_floats, character, integer, to_r
from rlike_builtins.base.frame_model import make_frame
from rlike_builtins.stats.ts_values import nan_as_na

_TITLES = {"xlab": "xlab", "ylab": "ylab", "main": "ggtitle"}


def gg(function: str, /, *args: Any, **named: Any) -> Value:
    return call(f"ggplot2::{function}", *args, **named)


def aes(**columns: str) -> Value:
    """A mapping from aesthetics to columns, by name."""
    return gg("aes", Dots([Symbol(name) for name in columns.values()], list(columns)))


def table(**columns: Any) -> Vector:
    """A data frame of equally long columns."""
    values = {
        name: to_r(nan_as_na(column) if isinstance(column, np.ndarray) else column)
        for name, column in columns.items()
    }
    return make_frame(list(values.values()), list(values))


def factor(codes: Any, levels: Sequence[str]) -> Vector:
    """A factor from positions (counted from 0) in `levels`."""
    return integer(np.asarray(codes) + 1, levels=character(levels), cls="factor")


def stacked(times: Floats, columns: Mapping[str, Floats]) -> tuple[Floats, Floats, Vector]:
    """The times, values and names of several series, one series after another."""
    codes = np.repeat(np.arange(len(columns)), times.size)
    return (
        np.tile(times, len(columns)),
        np.concatenate([*columns.values()]),
        factor(codes, [*columns]),
    )


def build(plot: Value, *parts: Value) -> Value:
    """`plot + part + ...`, leaving out any part that is None."""
    for part in parts:
        plot = plot if part is None else call("+", plot, part)
    return plot


def titles(dots: Dots, **defaults: Any) -> list[Value]:
    """Titles and axis limits, from `xlab`, `ylab`, `main`, `xlim` and `ylim` among `dots`."""
    given = dots.with_defaults(defaults)
    parts = [gg(maker, given.get(name)) for name, maker in _TITLES.items() if name in given.names]
    return parts + [
        gg(name, given.get(name)) for name in ("xlim", "ylim") if given.get(name) is not None
    ]


def styling(dots: Dots) -> Dots:
    """The arguments that are for the geom, and not for `titles`."""
    return dots.without(*_TITLES, "xlim", "ylim")


def _whole_breaks(limits: Floats) -> Floats:
    span = np.array([np.floor(limits.min()), np.ceil(limits.max())])
    return np.unique(np.round(as_floats(call("pretty", span))))


def whole_year_axis() -> Value:
    """An x scale whose breaks are at whole numbers, however far later layers stretch it."""
    return gg("scale_x_continuous", breaks=Builtin("breaks(limits)", _whole_breaks))
