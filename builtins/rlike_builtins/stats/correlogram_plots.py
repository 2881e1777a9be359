"""Correlograms, with the limits beyond which a correlation is significant."""

import itertools
import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from rlike.numerics.normal_quantile import normal_quantile
from rlike.runtime import Context, Dots, Floats, builtin, call
from rlike.values import (
    Value,
    as_float,
    as_floats,
    as_string,
    as_strings,
    dim_of,
    double,
    field,
    warning,
)
from rlike_builtins.stats.plot_tools import parameters

_AXIS_TITLES = {"correlation": "ACF", "covariance": "ACF (cov)", "partial": "Partial ACF"}
# Tighter margins for a page of nine panels or more.
_CROWDED = {"mar": [3, 2, 2, 0.8], "oma": [1, 1.2, 1, 1], "mgp": [1.5, 0.6, 0], "cex.main": 1}


@dataclass(frozen=True)
class _Correlogram:
    """`limit` is the white-noise limit, or None for no limits; `widening` gives Bartlett's."""

    values: Floats
    lags: Floats
    limit: float | None
    widening: bool

    def limits(self, series: int) -> Floats:
        """Bartlett's limits from lag 1 on: at lag k, those of an MA(k - 1)."""
        squares = self.values[1:, series, series] ** 2
        return (self.limit or 0.0) * np.sqrt(np.cumsum(np.append(1.0, 2 * squares)))

    def extent(self) -> list[float]:
        shown = [as_floats(call("range", self.values.ravel(), na_rm=True))]
        if self.limit is not None:
            series = range(self.values.shape[1])
            bounds = np.hstack([self.limits(i) for i in series]) if self.widening else [self.limit]
            shown += [np.asarray(bounds), np.negative(bounds)]
        return as_floats(call("range", np.concatenate(shown), na_rm=True)).tolist()

    def draw_limits(self, row: int, column: int, colour: Value) -> None:
        if self.limit is not None and not self.widening:
            call("abline", h=[self.limit, -self.limit], col=colour, lty=2)
        elif self.limit is not None and row == column:
            for sign in (1, -1):
                bound = sign * self.limits(row)[:-1]
                call("lines", self.lags[1:, row, row], bound, col=colour, lty=2)


def _read(x: Value, level: float, widening: bool) -> _Correlogram:
    shape, kind = dim_of(field(x, "lag")) or (-1, 1, 1), as_string(field(x, "type"))
    values, lags = (as_floats(field(x, name)).reshape(shape, order="F") for name in ("acf", "lag"))
    limit = None
    if level > 0 and kind != "covariance" and not (widening and kind == "partial"):
        limit = normal_quantile((1 + level) / 2) / math.sqrt(as_float(field(x, "n.used")))
    if widening and limit is not None and lags[0, 0, 0] != 0:
        warning('can use ci.type="ma" only if first lag is 0')
        limit = None
    return _Correlogram(values, lags, limit, widening)


def _titles(x: Value, count: int) -> list[list[str]]:
    labels = [as_string(field(x, "series"))] if count == 1 else map(str, range(1, count + 1))
    names = as_strings(field(x, "snames")) or [f"Series  {label}" for label in labels]
    short = as_strings(call("abbreviate", names)) if count > 2 else names
    return [
        [names[i] if i == j else f"{short[i]} & {short[j]}" for j in range(count)]
        for i in range(count)
    ]


@builtin(
    "plot.acf(x, ci = 0.95, type = 'h', xlab = 'Lag', ylab = NULL, ylim = NULL, main = NULL, "
    "ci.col = 'blue', ci.type = c('white', 'ma'), max.mfrow = 6, ask, mar, oma, mgp, xpd, "
    "cex.main, verbose, ...)",
    visible=False,
    ignores="ask mar oma mgp xpd cex.main verbose",
)
def plot_acf(
    ctx: Context,
    x: Value,
    level: float,
    style: Value,
    xlab: Value,
    ylab: Value,
    ylim: Value,
    main: Value,
    limit_colour: Value,
    limit_type: Literal["white", "ma"],
    most_rows: int,
    dots: Dots,
) -> None:
    """Draw a correlogram, or a grid of them for several series.

    The dashed limits hold for white noise, or with `ci.type = "ma"` for a moving average that
    ends just before each lag.
    """
    gram = _read(x, level, limit_type == "ma")
    count = gram.values.shape[1]
    titles = _titles(x, count)
    ylab = _AXIS_TITLES[as_string(field(x, "type"))] if ylab is None else ylab
    ylim = double(gram.extent()) if ylim is None else ylim

    def panel(i: int, j: int) -> None:
        if max(i, j) >= count:
            call("frame")
            call("box", col="light gray")
            return
        points = gram.lags[:, i, j], gram.values[:, i, j]
        call("plot", *points, dots, type=style, xlab=xlab, ylab="" if j else ylab, ylim=ylim)
        call("abline", h=0)
        gram.draw_limits(i, j, limit_colour)
        call("title", titles[i][j] if main is None else main, line=1 if count > 2 else 2)

    if count == 1:
        return panel(0, 0)
    pages = math.ceil(count / max(most_rows, 1))
    side = math.ceil(count / pages)
    given = {name: ctx.default(name) for name in (*_CROWDED, "xpd") if not ctx.missing(name)}
    with parameters(Dots.of({"mfrow": [side, side], **(_CROWDED if count > 2 else {}), **given})):
        for down, across in itertools.product(range(pages), repeat=2):
            for i, j in itertools.product(range(side), repeat=2):
                panel(down * side + i, across * side + j)
            if pages > 1:
                label = f"[ {down + 1} , {across + 1} ]"
                call("mtext", label, side=1, line=-0.2, adj=1, col="dark gray", cex=1, outer=True)
