"""Paints a display list with matplotlib, for bitmaps, SVG, PostScript and windows."""

import io
from typing import Any

import matplotlib
import numpy as np
from matplotlib.artist import Artist
from matplotlib.backend_bases import GraphicsContextBase, RendererBase
from matplotlib.figure import Figure
from matplotlib.path import Path
from matplotlib.transforms import Affine2D, Bbox
from PIL import Image

from rlike.graphics.colours import WHITE, Colour, fractions
from rlike.graphics.display import (
    POINTS_PER_INCH,
    Item,
    Lines,
    Marks,
    Page,
    Points,
    Region,
    Shape,
    Stroke,
    Text,
    pen_moves,
)
from rlike.graphics.glyphs import run_path
from rlike.graphics.typeset import RULE_WIDTH, typeset

_CAPS: dict[str, Any] = {"round": "round", "butt": "butt", "square": "projecting"}
_JOINS: dict[str, Any] = {"round": "round", "mitre": "miter", "bevel": "bevel"}
# Agg runs out of cells on a very long, jagged line unless it is drawn in parts.
_LONGEST_STROKE = 5000


def render(page: Page, file_format: str, dpi: float, transparent: bool = False) -> bytes:
    """A page as the bytes of a file in any format that matplotlib writes."""
    if file_format == "bmp":
        return _as_bitmap(render(page, "png", dpi))
    # The slack keeps a whole number of pixels from being rounded down.
    figure = Figure(figsize=(page.width + 1e-9, page.height + 1e-9), dpi=dpi)
    figure.add_artist(PageArtist(page))
    paper = page.background or ("none" if transparent else WHITE)
    options: dict[str, Any] = {"pil_kwargs": {"compress_level": 3}} if file_format == "png" else {}
    file = io.BytesIO()
    with matplotlib.rc_context({"savefig.bbox": "standard"}):
        figure.savefig(file, format=file_format, dpi=dpi, facecolor=paper, **options)
    return file.getvalue()


def _as_bitmap(png: bytes) -> bytes:
    file = io.BytesIO()
    Image.open(io.BytesIO(png)).convert("RGB").save(file, "bmp")
    return file.getvalue()


class PageArtist(Artist):
    """Draws a page over the whole of its figure. Text and symbols keep their proportions."""

    def __init__(self, page: Page) -> None:
        super().__init__()
        self.page = page

    def draw(self, renderer: RendererBase) -> None:
        assert isinstance(self.figure, Figure)
        painter = _Painter(renderer, self.figure, self.page)
        for item in self.page.items:
            painter.paint(item)


def _path(points: Points, closed: bool = False) -> Path:
    vertices, starts, ends = pen_moves(points)
    codes = np.where(starts, Path.MOVETO, Path.LINETO)
    if closed:
        after = np.flatnonzero(ends) + 1
        vertices = np.insert(vertices, after, vertices[starts], axis=0)
        codes = np.insert(codes, after, Path.CLOSEPOLY)
    return Path(vertices, codes)


class _Painter:
    def __init__(self, renderer: RendererBase, figure: Figure, page: Page) -> None:
        self._renderer = renderer
        across, up = figure.bbox.width / page.width, figure.bbox.height / page.height
        self._to_pixels = Affine2D().scale(across, up)
        self._point = min(across, up) / POINTS_PER_INCH
        self._zoom = min(across, up) / figure.dpi

    def paint(self, item: Item) -> None:
        match item:
            case Lines():
                for start in range(0, len(item.points), _LONGEST_STROKE):
                    path = _path(item.points[start : start + _LONGEST_STROKE + 1])
                    self._draw(path, self._to_pixels, None, item.stroke, item.clip)
            case Shape():
                path = _path(item.points, closed=True)
                self._draw(path, self._to_pixels, item.fill, item.stroke, item.clip)
            case Marks():
                self._marks(item)
            case Text():
                self._text(item)

    def _bbox(self, region: Region) -> Bbox:
        return Bbox(self._to_pixels.transform(region.corners()[::2]))

    def _context(self, stroke: Stroke | None, clip: Region | None) -> GraphicsContextBase:
        context = self._renderer.new_gc()
        context.set_linewidth(stroke.width * self._zoom if stroke else 0)
        if clip:
            context.set_clip_rectangle(self._bbox(clip))
        if stroke:
            context.set_foreground(fractions(stroke.colour), isRGBA=True)
            context.set_capstyle(_CAPS[stroke.cap])
            context.set_joinstyle(_JOINS[stroke.join])
            if stroke.dashes:
                # A dot that is only its round caps covers too little of a pixel to be seen.
                shortest = 0.7 * stroke.width
                context.set_dashes(0, [max(dash, shortest) * self._zoom for dash in stroke.dashes])
        return context

    def _draw(
        self,
        path: Path,
        transform: Affine2D,
        fill: Colour,
        stroke: Stroke | None,
        clip: Region | None,
        snap: bool | None = None,
    ) -> None:
        if len(path):
            context = self._context(stroke, clip)
            context.set_snap(snap)
            self._renderer.draw_path(context, path, transform, fractions(fill) if fill else None)
            context.restore()

    def _marks(self, marks: Marks) -> None:
        context = self._context(marks.stroke, marks.clip)
        symbol, size = _path(marks.outline), Affine2D().scale(self._point)
        fill = fractions(marks.fill) if marks.fill else None
        self._renderer.draw_markers(
            context, symbol, size, Path(marks.points), self._to_pixels, fill
        )
        context.restore()

    def _text(self, text: Text) -> None:
        box = typeset(text.label, text.font, text.across, text.up)
        x, y = self._to_pixels.transform((text.x, text.y))
        place = Affine2D().scale(self._point).rotate_deg(text.angle).translate(x, y)
        for run in box.runs:
            self._draw(run_path(run), place, text.colour, None, text.clip, snap=False)
        for rule in box.rules:
            self._draw(Path(rule), place, None, Stroke(text.colour, RULE_WIDTH), text.clip)
