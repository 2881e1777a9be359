"""The layout and drawing of a legend, in inches on the page."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from rlike.graphics import draw
from rlike.graphics.canvas import Canvas
from rlike.graphics.display import POINTS_PER_INCH, Points, Region
from rlike.graphics.plotmath import Label
from rlike.graphics.style import Style
from rlike.graphics.typeset import label_size

# Where each keyword puts a legend, as fractions of the plot region.
PLACES = {
    "bottomright": (1.0, 0.0), "bottom": (0.5, 0.0), "bottomleft": (0.0, 0.0), "left": (0.0, 0.5),
    "topleft": (0.0, 1.0), "top": (0.5, 1.0), "topright": (1.0, 1.0), "right": (1.0, 0.5),
    "center": (0.5, 0.5),
}  # fmt: skip


@dataclass(frozen=True)
class Legend:
    """The entries of a legend. A kind of key is drawn if it has a style."""

    labels: Sequence[Label | None]
    text: Style
    boxes: Style | None = None
    lines: Style | None = None
    marks: Style | None = None
    frame: Style | None = None
    title: Label | None = None
    title_style: Style | None = None
    title_across: float = 0.5
    columns: int = 1
    horizontal: bool = False
    merge: bool = False
    segment_length: float = 2.0
    spacing: tuple[float, float] = (1.0, 1.0)
    adjust: tuple[float, float] = (0.0, 0.5)
    text_width: float | None = None


class LegendLayout:
    """Measures a legend, and draws it at a place."""

    def __init__(self, canvas: Canvas, legend: Legend) -> None:
        self._canvas, self._legend = canvas, legend
        scale = legend.text.numbers("cex")[0] * canvas.par.one("cex")
        self._char_width, self._char_height = (scale * size for size in canvas.par["cin"])
        sizes = [
            np.divide(label_size(label or "", legend.text.font(index=i)), POINTS_PER_INCH)
            for i, label in enumerate(legend.labels)
        ]
        widest, tallest = np.max(sizes, axis=0)
        self._text_height = max(self._char_height, tallest)
        self._row_height = self._text_height + (legend.spacing[1] - 1) * self._char_height
        self._columns = len(sizes) if legend.horizontal else legend.columns
        self._rows = math.ceil(len(sizes) / self._columns)
        # The keys' share of a column, in characters: a box, a line and the gap before the text.
        self._box_room = 0.8 if legend.boxes else 0.0
        self._line_start = -0.7 if legend.merge else 0.0
        self._line_room = legend.segment_length + self._line_start if legend.lines else 0.0
        self._key_width = (self._box_room + self._line_room + legend.spacing[0]) * self._char_width
        text_width = widest if legend.text_width is None else legend.text_width
        self._column_width = text_width + self._key_width + self._char_width
        self._entries_width = self._columns * self._column_width + 0.5 * self._char_width
        self._title_height = title_width = 0.0
        if legend.title is not None:
            size = label_size(legend.title, (legend.title_style or legend.text).font())
            title_width = size[0] / POINTS_PER_INCH + 0.5 * self._char_width
            self._title_height = max(self._row_height, size[1] / POINTS_PER_INCH)
        self.width = max(self._entries_width, title_width)
        self.height = self._rows * self._row_height + self._title_height + self._char_height

    def at(self, x: float, y: float, across: float, up: float) -> Region:
        """The legend's region when the given fractions of it lie on a point."""
        left, bottom = x - across * self.width, y - up * self.height
        return Region(left, left + self.width, bottom, bottom + self.height)

    def at_keyword(self, keyword: str, inset: tuple[float, float]) -> Region:
        plot, (across, up) = self._canvas.par.plot, PLACES[keyword]
        x = plot.left + (across + (1 - 2 * across) * inset[0]) * plot.width
        y = plot.bottom + (up + (1 - 2 * up) * inset[1]) * plot.height
        return self.at(x, y, across, up)

    def _key_places(self, region: Region) -> Points:
        column, row = np.divmod(np.arange(len(self._legend.labels)), self._rows)
        left = region.left + (region.width - self._entries_width) / 2 + self._char_width
        top = region.top - self._text_height - self._title_height
        return np.column_stack([left + column * self._column_width, top - row * self._row_height])

    def text_places(self, region: Region) -> Points:
        return self._key_places(region) + (self._key_width, 0.0)

    def draw(self, region: Region) -> None:
        canvas, legend = self._canvas, self._legend
        if legend.frame:
            draw.polygons(canvas, [region.corners()], legend.frame)
        self._draw_keys(self._key_places(region))
        draw.labels(canvas, self.text_places(region), legend.labels, legend.text, legend.adjust)
        if legend.title is not None:
            across = legend.title_across
            y = region.top - self._text_height - (self._title_height - self._row_height) / 2
            place = np.array([[region.left + across * region.width, y]])
            style = legend.title_style or legend.text
            draw.labels(canvas, place, [legend.title], style, (across, 0.0))

    def _draw_keys(self, places: Points) -> None:
        canvas, legend = self._canvas, self._legend
        step = np.array([self._char_width, 0.0])
        if legend.boxes:
            rise = np.array([0.0, 0.25 * self._char_height])
            corners = places + self._line_start * step
            draw.rectangles(canvas, corners - rise, corners + rise + 0.8 * step, legend.boxes)
        places = places + self._box_room * step
        if legend.lines:
            starts = places + self._line_start * step
            draw.segments(canvas, starts, starts + legend.segment_length * step, legend.lines)
            along = self._line_start + legend.segment_length / 2
            places = places + (along if legend.merge else legend.segment_length) * step
        if legend.marks:
            draw.marks(canvas, places, legend.marks)
