"""What surrounds a plot: axes, titles, marginal text and the box."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from rlike.graphics.canvas import Canvas
from rlike.graphics.colours import Colour
from rlike.graphics.display import POINTS_PER_INCH, Lines, Points, Region, Shape, Text, joined
from rlike.graphics.fonts import Font
from rlike.graphics.plotmath import Label
from rlike.graphics.style import Style
from rlike.graphics.typeset import label_size
from rlike.numerics.arrays import Floats

BOTTOM, LEFT, TOP, RIGHT = 1, 2, 3, 4

# The corners that each `bty` joins, counted anticlockwise from the lower left.
_OPEN_BOXES = {
    "l": [3, 0, 1], "7": [3, 2, 1], "c": [2, 3, 0, 1], "[": [2, 3, 0, 1], "]": [3, 2, 1, 0],
    "u": [3, 0, 1, 2],
}  # fmt: skip


@dataclass(frozen=True)
class Margin:
    """One side of the plot region or, if `outer`, of all the figures."""

    canvas: Canvas
    side: int
    outer: bool = False
    clip: Region | None = None

    @property
    def axis(self) -> str:
        return "x" if self.side in (BOTTOM, TOP) else "y"

    @property
    def region(self) -> Region:
        return self.canvas.par.inner if self.outer else self.canvas.par.plot

    @property
    def outward(self) -> int:
        return -1 if self.side in (BOTTOM, LEFT) else 1

    @property
    def edge(self) -> float:
        region = self.region
        return (region.bottom, region.left, region.top, region.right)[self.side - 1]

    def along(self, share: float) -> float:
        """The position at a fraction of this side's length."""
        near, far = self.canvas.span(self.axis, self.region)
        return near + share * (far - near)

    def points(self, along: Floats, depth: float) -> Points:
        """Page positions `depth` inches out from the edge."""
        level = np.full_like(along, self.edge + self.outward * depth)
        return np.column_stack([along, level] if self.axis == "x" else [level, along])

    def is_parallel(self, las: int) -> bool:
        """Whether text runs along this side."""
        return las in ((0, 1) if self.axis == "x" else (0, 3))

    def write(
        self,
        label: Label,
        place: tuple[float, float],
        look: tuple[Font, Colour],
        las: int = 0,
        adjust: tuple[float, float] = (math.nan, math.nan),
    ) -> None:
        """Write at a place: inches along the side and lines out from it. NaN adjusts by `las`."""
        (along, line), (font, ink), (across, up) = place, look, adjust
        par, parallel = self.canvas.par, self.is_parallel(las)
        if not label or not ink or not font.size or not math.isfinite(along + line):
            return
        if parallel:
            bias = par.one("ylbias")
            line += (1 - bias if self.side in (BOTTOM, RIGHT) else bias) / par.one("mex")
        if math.isnan(across):
            across = 0.5 if parallel else float(self.outward < 0)
        if math.isnan(up):
            up = 0.0 if parallel else 0.5
        level = self.edge + self.outward * line * par.line
        x, y = (along, level) if self.axis == "x" else (level, along)
        angle = 0.0 if parallel == (self.axis == "x") else 90.0
        self.canvas.add(Text(x, y, label, font, ink, across, up, angle, self.clip))


@dataclass(frozen=True)
class Axis:
    """The arguments of `axis()` that place it. NaN means "as `par` says"."""

    line: float = math.nan
    position: float = math.nan
    tick: bool = True
    across: float = math.nan
    up: float = math.nan
    gap: float = math.nan


def draw_axis(
    margin: Margin, at: Floats, labels: Sequence[Label | None], style: Style, axis: Axis
) -> None:
    """An axis line in `col`, ticks in `col.ticks` and `lwd.ticks`, and the labels that fit."""
    canvas = margin.canvas
    canvas.require_plot()
    if style.one(f"{margin.axis}axt") == "n":
        return
    _, label_line, axis_line = style["mgp"]
    shift = 0.0 if math.isnan(axis.line) else axis.line
    line = axis_line if math.isnan(axis.line) else axis.line
    if not math.isnan(axis.position):
        crossing = float(canvas.to_inches("y" if margin.axis == "x" else "x", axis.position))
        line = shift = (crossing - margin.edge) * margin.outward / canvas.par.line
    along = canvas.to_inches(margin.axis, at)
    near, far = canvas.span(margin.axis, margin.region)
    shown = np.flatnonzero((along > near - 1e-6) & (along < far + 1e-6))
    if axis.tick and np.isfinite(along).any():
        ends = np.clip([np.nanmin(along), np.nanmax(along)], near, far)
        _axis_lines(margin, ends, along[shown], line * canvas.par.line, style)
    if labels:
        placed = [(float(along[i]), labels[i]) for i in shown[np.argsort(along[shown])]]
        _axis_labels(margin, placed, label_line + shift, style, axis)


def _axis_lines(margin: Margin, ends: Floats, ticks: Floats, depth: float, style: Style) -> None:
    canvas = margin.canvas
    style = style.by_default(col=style.one("fg"), lty="solid", lwd=1.0)
    style = style.by_default(col_ticks=style.one("col"), lwd_ticks=style.one("lwd"))
    if style.numbers("lwd")[0] > 0 and (pen := style.pen()):
        canvas.add(Lines(margin.points(ends, depth), pen))
    plot, share = canvas.par.plot, style.one("tck")
    if math.isnan(share):
        length = style.one("tcl") * canvas.par.line
    elif abs(share) > 0.5:
        length = share * (plot.height if margin.axis == "x" else plot.width)
    else:
        length = share * min(plot.width, plot.height)
    width = style.numbers("lwd.ticks")[0]
    if width > 0 and len(ticks) and (pen := style.but(lwd=width).pen("col.ticks")):
        runs = np.stack([margin.points(ticks, depth), margin.points(ticks, depth - length)], axis=1)
        canvas.add(Lines(joined(runs), pen))


def _axis_labels(
    margin: Margin, placed: list[tuple[float, Label | None]], line: float, style: Style, axis: Axis
) -> None:
    font, las = style.font(".axis"), style.one("las")
    if "font" in style.given:
        font = font._replace(face=style.font().face)
    ink = style.colours("col.axis")[0]
    dimension = 0 if margin.is_parallel(las) else 1
    gap = (1.0, 0.25)[dimension] if math.isnan(axis.gap) else axis.gap
    gap *= label_size("m", font)[dimension] / POINTS_PER_INCH
    free_from = -math.inf
    for along, label in placed:
        if not label:
            continue
        half = label_size(label, font)[dimension] / POINTS_PER_INCH / 2
        if along - half >= free_from or not isinstance(label, str):
            margin.write(label, (along, line), (font, ink), las, (axis.across, axis.up))
            free_from = along + half + gap


def draw_title(
    canvas: Canvas,
    role: str,
    label: Label,
    style: Style,
    line: float = math.nan,
    outer: bool = False,
) -> None:
    """The `main` or `sub` title, or the `xlab` or `ylab` of a plot."""
    canvas.require_plot()
    suffix = ".lab" if role.endswith("lab") else f".{role}"
    font, ink = style.font(suffix), style.colours(f"col{suffix}")[0]
    clip = None if outer or style.one("xpd") is None else canvas.par.figure
    margin = Margin(canvas, {"main": TOP, "ylab": LEFT}.get(role, BOTTOM), outer, clip)
    across = style.numbers("adj")[0]
    across = across if 0 <= across <= 1 else 0.5
    along = margin.along(across)
    if role != "main":
        if math.isnan(line):
            line = style.one("mgp") + (role == "sub")
        margin.write(label, (along, line), (font, ink), adjust=(across, 0.0))
    elif label and ink:
        centred = math.isnan(line)
        if centred:
            line = canvas.par["oma" if outer else "mar"][2] / 2
        height = margin.edge + line * canvas.par.line
        canvas.add(
            Text(along, height, label, font, ink, across, 0.5 if centred else 0.0, clip=clip)
        )


def draw_box(canvas: Canvas, style: Style, region: Region | None = None) -> None:
    """A frame round a region; round the plot, it has the sides that `bty` names."""
    canvas.require_plot()
    style = style.by_default(lty="solid", col=style.given.get("fg", style["col"]))
    kind = "o" if region else style.one("bty").lower()
    corners, pen = (region or canvas.par.plot).corners(), style.pen()
    if pen and kind == "o":
        canvas.add(Shape(corners, None, pen))
    elif pen and kind in _OPEN_BOXES:
        canvas.add(Lines(corners[_OPEN_BOXES[kind]], pen))
