"""Lines, symbols, polygons and text at positions on the page (see `Canvas.place`)."""

import math
from collections.abc import Sequence

import numpy as np

from rlike.graphics import symbols
from rlike.graphics.canvas import Canvas
from rlike.graphics.colours import Colour
from rlike.graphics.display import (
    Lines,
    Marks,
    Points,
    Region,
    Shape,
    Text,
    joined,
    pieces,
)
from rlike.graphics.errors import GraphicsError
from rlike.graphics.plotmath import Label
from rlike.graphics.style import Style, alike, pick
from rlike.numerics.arrays import Floats

# For each `pos` of a label: the direction it moves in, and the part of it that lies there.
_BESIDE = {
    1: ((0, -1), 0.5, 1.0),
    2: ((-1, 0), 1.0, 1 / 3),
    3: ((0, 1), 0.5, 0.0),
    4: ((1, 0), 0.0, 1 / 3),
}


def polyline(canvas: Canvas, points: Points, style: Style) -> None:
    """A line through points, broken at missing ones."""
    canvas.require_plot()
    if (pen := style.pen()) and len(points) > 1:
        canvas.add(Lines(points, pen, canvas.clip(style)))


def segments(canvas: Canvas, starts: Points, ends: Points, style: Style) -> None:
    """Separate straight lines, with colour, type and width recycled over them."""
    _runs(canvas, np.stack(np.broadcast_arrays(starts, ends), axis=1), style)


def _runs(canvas: Canvas, runs: Floats, style: Style) -> None:
    canvas.require_plot()
    for (pen,), chosen in alike(len(runs), style.strokes(len(runs))):
        if pen and chosen.size:
            canvas.add(Lines(joined(runs[chosen]), pen, canvas.clip(style)))


def arrows(
    canvas: Canvas, starts: Points, ends: Points, style: Style, head: tuple[float, float, int]
) -> None:
    """Segments with heads of a length in inches and an angle, at the ends that a code names."""
    length, angle, code = head
    starts, ends = np.broadcast_arrays(starts, ends)
    segments(canvas, starts, ends, style)
    for bit, tips, tails in ((1, starts, ends), (2, ends, starts)):
        if code & bit and length > 0:
            across, up = (tails - tips).T
            back = np.where(np.hypot(across, up) < 1e-3, np.nan, np.arctan2(up, across))
            left, right = (
                tips + length * np.column_stack([np.cos(back + turn), np.sin(back + turn)])
                for turn in (math.radians(angle), -math.radians(angle))
            )
            _runs(canvas, np.stack([left, tips, right], axis=1), style)


def marks(canvas: Canvas, points: Points, style: Style) -> None:
    """A symbol or a character at each point."""
    canvas.require_plot()
    looks = style["pch"], style.colours(), style.colours("bg"), *map(style.numbers, ("cex", "lwd"))
    for (pch, colour, fill, cex, lwd), chosen in alike(len(points), *looks):
        places = points[chosen]
        places = places[np.isfinite(places).all(axis=1)]
        if pch in (None, "") or pch != pch or not cex > 0 or not len(places):
            continue
        if isinstance(pch, str) or symbols.LAST_SYMBOL < abs(pch) < 0x110000:
            char = pch[0] if isinstance(pch, str) else chr(int(abs(pch)))
            _characters(canvas, places, char, style.but(cex=cex, col=colour))
        elif 0 <= pch <= symbols.LAST_SYMBOL:
            pch = int(pch)
            radius = symbols.SYMBOL_RADIUS * style.one("ps") * canvas.par.one("cex") * cex
            pen = None if pch in symbols.BORDERLESS_SYMBOLS else style.stroke(colour, 1, lwd)
            if pch not in symbols.FILLED_SYMBOLS:
                fill = colour if pch in symbols.SOLID_SYMBOLS else None
            outline = symbols.outline(pch) * radius
            canvas.add(Marks(places, outline, fill, pen, canvas.clip(style), pch))


def _characters(canvas: Canvas, points: Points, char: str, style: Style) -> None:
    if char == ".":
        speck = symbols.outline(15) * 0.5 * style.one("cex")
        canvas.add(Marks(points, speck, style.colours()[0], None, canvas.clip(style), ord(char)))
    elif char.isprintable():
        labels(canvas, points, [char], style.but(srt=0), (0.5, None))


def series(canvas: Canvas, points: Points, kind: str, style: Style) -> None:
    """Points drawn in one of the ways that `plot(type = )` names."""
    canvas.require_plot()
    if kind not in tuple("plobcsShn"):
        raise GraphicsError(f"invalid plot type '{kind}'")
    if kind in "lo":
        polyline(canvas, points, style)
    elif kind in "bc":
        _gapped_line(canvas, points, style)
    elif kind in "sS":
        doubled = np.repeat(points, 2, axis=0)
        ahead, behind = doubled[1:], doubled[:-1]
        across, up = (ahead, behind) if kind == "s" else (behind, ahead)
        polyline(canvas, np.column_stack([across[:, 0], up[:, 1]]), style)
    elif kind == "h":
        feet = points.copy()
        feet[:, 1] = canvas.par.plot.bottom if canvas.is_log("y") else canvas.to_inches("y", 0.0)
        segments(canvas, feet, points, style.but(lty=style.one("lty"), lwd=style.one("lwd")))
    if kind in "pob":
        marks(canvas, points, style)


def _gapped_line(canvas: Canvas, points: Points, style: Style) -> None:
    gap = 0.5 * canvas.par.one("csi")
    steps = np.diff(points, axis=0)
    lengths = np.hypot(*steps.T)
    trims = steps * (gap / np.where(lengths > 2 * gap, lengths, np.nan))[:, None]
    segments(canvas, points[:-1] + trims, points[1:] - trims, style.nth(0))


def polygons(canvas: Canvas, rings: Sequence[Points], style: Style) -> None:
    """Closed shapes filled with `col` and edged with `border`, or hatched if `density` is set."""
    canvas.require_plot()
    style = style.by_default(col=None, border=canvas.par.one("fg"), density=None, angle=45)
    fills, pens, clip = style.colours(), style.strokes(len(rings), "border"), canvas.clip(style)
    densities, angles = style.numbers("density"), style.numbers("angle")
    for index, ring in enumerate(rings):
        if not np.isfinite(ring).all():
            continue
        fill, pen, density = pick(fills, index), pick(pens, index), pick(densities, index)
        if density > 0:
            hatch = style.nth(index).but(col=fill or canvas.par.one("fg"))
            _runs(canvas, _hatching(ring, min(density, 500), pick(angles, index)), hatch)
        if density >= 0:
            fill = None
        if fill or pen:
            canvas.add(Shape(ring, fill, pen, clip))


def polygon(canvas: Canvas, points: Points, style: Style) -> None:
    """Polygons whose vertices are separated by missing values."""
    polygons(canvas, [ring for ring in pieces(points) if len(ring) > 1], style)


def boxes(corners: Points, opposites: Points) -> Floats:
    """The four vertices of each rectangle between two corners."""
    one, other = np.broadcast_arrays(corners, opposites)
    across = np.column_stack([other[:, 0], one[:, 1]])
    up = np.column_stack([one[:, 0], other[:, 1]])
    return np.stack([one, across, other, up], axis=1)


def rectangles(canvas: Canvas, corners: Points, opposites: Points, style: Style) -> None:
    polygons(canvas, list(boxes(corners, opposites)), style)


def tiles(canvas: Canvas, rings: Floats, fills: Sequence[Colour], style: Style) -> None:
    """Many borderless cells, gathered by colour."""
    for (fill,), chosen in alike(len(rings), fills):
        if fill and chosen.size:
            canvas.add(Shape(joined(rings[chosen]), fill, None, canvas.clip(style)))


def _hatching(ring: Points, per_inch: float, degrees: float) -> Floats:
    """Parallel strokes inside a polygon, found in a frame where they are level."""
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    turn = np.array([[cos, -sin], [sin, cos]])
    x, y = (np.clip(ring, -100, 100) @ np.nan_to_num(turn)).T
    next_x, next_y = np.roll(x, -1), np.roll(y, -1)
    strokes = [np.empty((0, 2, 2))]
    for level in np.arange(math.ceil(y.min() * per_inch), y.max() * per_inch) / per_inch:
        cut = (y <= level) != (next_y <= level)
        at = np.sort(x[cut] + (level - y[cut]) / (next_y - y)[cut] * (next_x - x)[cut])
        strokes.append(np.column_stack([at, np.full_like(at, level)]).reshape(-1, 2, 2))
    return np.concatenate(strokes) @ turn.T


def labels(
    canvas: Canvas,
    points: Points,
    texts: Sequence[Label | None],
    style: Style,
    adjust: tuple[float, float | None] = (0.5, None),
    sides: Sequence[int] = (),
    offset: float = 0.5,
) -> None:
    """Text at points, or `offset` characters to one of their four `sides`."""
    canvas.require_plot()
    if not len(points) or not texts:
        return
    inks, clip, angle = style.colours(), canvas.clip(style), style.one("srt")
    count = max(len(points), len(texts))
    fonts = {}
    for _, chosen in alike(count, style["cex"], style["font"]):
        fonts.update(dict.fromkeys(chosen.tolist(), style.font(index=chosen[0])))
    reach = offset * canvas.par.one("csi")
    for index in range(count):
        x, y = points[index % len(points)].tolist()
        text, ink, font = pick(texts, index), pick(inks, index), fonts[index]
        (right, up), *anchor = _BESIDE[pick(sides, index)] if sides else ((0, 0), *adjust)
        if text and ink and font.size and math.isfinite(x + y):
            across = anchor[0] or 0.0
            x, y = x + right * reach, y + up * reach
            canvas.add(Text(x, y, text, font, ink, across, anchor[1], angle, clip))


def rules(canvas: Canvas, axis: str, positions: Floats, style: Style) -> None:
    """Lines right across the plot, at positions on the `x` or `y` axis."""
    at = canvas.to_inches(axis, positions)
    area = canvas.clip(style) or canvas.par.device
    ends = [
        np.column_stack([at, np.full_like(at, end)])[:, :: 1 if axis == "x" else -1]
        for end in canvas.span("y" if axis == "x" else "x", area)
    ]
    segments(canvas, ends[0], ends[1], style)


def straight_line(
    canvas: Canvas, intercept: float, slope: float, style: Style, untransformed: bool = False
) -> None:
    """The line y = a + bx: straight on the page, or in the data's units if `untransformed`."""
    area: Region = canvas.clip(style) or canvas.par.device
    if untransformed and (canvas.is_log("x") or canvas.is_log("y")):
        x = canvas.to_user("x", np.linspace(area.left, area.right, 101))
        polyline(canvas, canvas.place(x, intercept + slope * x), style)
        return
    usr, plot = Region(*canvas.par["usr"]), canvas.par.plot
    rise = slope * (usr.width / plot.width) / (usr.height / plot.height)
    at_left = plot.bottom + (intercept + slope * usr.left - usr.bottom) / usr.height * plot.height
    ends = np.array([area.left, area.right]) - plot.left
    if rise:
        # A steep line is cut where it leaves the page, to keep its coordinates small.
        exits = sorted((level - at_left) / rise for level in (area.bottom - 1, area.top + 1))
        ends = np.clip(ends, exits[0], exits[1])
    polyline(canvas, np.column_stack([plot.left + ends, at_left + rise * ends]), style)
