"""Tukey's box-and-whisker plots."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from rlike.graphics import draw
from rlike.graphics.canvas import Canvas
from rlike.graphics.display import Points
from rlike.graphics.style import Style, pick
from rlike.numerics.arrays import Floats


@dataclass(frozen=True)
class BoxSummary:
    """Whisker ends, hinges and median; the sample size; the notch; and the values beyond."""

    stats: Floats
    count: int
    notch: Floats
    outliers: Floats
    outlier_positions: Sequence[int] = ()


def summarise(values: Floats, reach: float = 1.5) -> BoxSummary:
    """Summarise a sample, with whiskers at most `reach` box lengths long (0 for no limit)."""
    ordered = np.sort(values[~np.isnan(values)])
    count = len(ordered)
    if not count:
        return BoxSummary(np.full(5, np.nan), 0, np.full(2, np.nan), ordered)
    hinge = math.floor((count + 3) / 2) / 2
    depths = np.array([1, hinge, (count + 1) / 2, count + 1 - hinge, count]) - 1
    stats = (ordered[np.floor(depths).astype(int)] + ordered[np.ceil(depths).astype(int)]) / 2
    length = stats[3] - stats[1]
    beyond = (values < stats[1] - reach * length) | (values > stats[3] + reach * length)
    beyond &= reach > 0
    if beyond.any():
        stats[0], stats[4] = np.nanmin(values[~beyond]), np.nanmax(values[~beyond])
    notch = stats[2] + np.array([-1.58, 1.58]) * length / math.sqrt(count)
    return BoxSummary(stats, count, notch, values[beyond], np.flatnonzero(beyond).tolist())


@dataclass(frozen=True)
class BoxPainter:
    """Draws boxes. The style may hold R's parameters for the parts, such as `medlwd`."""

    canvas: Canvas
    style: Style
    horizontal: bool
    notched: bool
    show_outliers: bool

    def _place(self, across: ArrayLike, values: ArrayLike) -> Points:
        x, y = (values, across) if self.horizontal else (across, values)
        return self.canvas.place(x, y)

    def _setting(self, name: str, index: int, default: object) -> object:
        return pick(self.style.given.get(name, (default,)), index)

    def _part(self, part: str, index: int, lty: object = "solid", weight: float = 1.0) -> Style:
        base = self.style.nth(index)
        border = self._setting("border", index, base.one("fg"))
        return base.but(
            col=self._setting(f"{part}col", index, border),
            lty=self._setting(f"{part}lty", index, self._setting("lty", index, lty)),
            lwd=self._setting(f"{part}lwd", index, weight * base.numbers("lwd")[0]),
        )

    def draw(self, index: int, summary: BoxSummary, at: float, width: float) -> None:
        canvas, half = self.canvas, width / 2
        low, lower, median, upper, high = summary.stats
        waist = half / 2 if self.notched else half
        heights, reaches = [lower, upper], [half, half]
        if self.notched:
            heights = [lower, summary.notch[0], median, summary.notch[1], upper]
            reaches = [half, half, waist, half, half]
        across = [at + reach for reach in reaches] + [at - reach for reach in reaches]
        outline = self._place(across, heights + heights[::-1])
        edge = self._part("box", index)
        fill = self._setting("boxfill", index, self._setting("col", index, None))
        draw.polygons(canvas, [outline], edge.but(col=fill, border=None))
        middle = self._place([at - waist, at + waist], median)
        draw.polyline(canvas, middle, self._part("med", index, weight=3).but(lend="butt"))
        ends, hinges = self._place(at, [low, high]), self._place(at, [lower, upper])
        draw.segments(canvas, ends, hinges, self._part("whisk", index, "dashed"))
        staple = half * pick(self.style.by_default(staplewex=0.5).numbers("staplewex"), index)
        left, right = (self._place(at + reach, [low, high]) for reach in (-staple, staple))
        draw.segments(canvas, left, right, self._part("staple", index))
        draw.polygons(canvas, [outline], edge.but(col=None, border=edge["col"]))
        if self.show_outliers:
            look = self._part("out", index)
            changes = {
                n: self._setting(f"out{n}", index, look.one(n)) for n in ("pch", "cex", "bg")
            }
            draw.marks(canvas, self._place(at, summary.outliers), look.but(**changes))
