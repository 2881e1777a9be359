"""Turns a matplotlib figure, such as plotnine draws, into display-list items.

ggplot pages thereby reach every device that base plots do, as vectors, and tests can read them.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.backend_bases import FigureCanvasBase, RendererBase
from matplotlib.figure import Figure
from matplotlib.font_manager import weight_dict
from matplotlib.path import Path
from matplotlib.transforms import Affine2D

from rlike.graphics import colours, fonts
from rlike.graphics.colours import Colour
from rlike.graphics.display import (
    POINTS_PER_INCH,
    Item,
    Lines,
    Marks,
    Points,
    Region,
    Shape,
    Stroke,
    Text,
)
from rlike.graphics.plotmath import Label
from rlike.graphics.typeset import typeset

# Curves are flattened to a fraction of a unit, so they are enlarged by this much first.
_CURVE_ZOOM = 4.0
_RENAMED = {"projecting": "square", "miter": "mitre"}


def record(figure: Figure, region: Region, formulas: Mapping[str, Label]) -> list[Item]:
    """The items that draw a figure in a region of a page. `formulas` replace their keys."""
    figure.set_dpi(POINTS_PER_INCH)
    figure.set_size_inches(region.width, region.height)
    recorder = _Recorder(region, formulas)
    _Canvas(figure, recorder)
    figure.draw(recorder)
    return recorder.items


class _Canvas(FigureCanvasBase):
    """Makes the figure's layout measure text with the recorder."""

    def __init__(self, figure: Figure, recorder: "_Recorder") -> None:
        super().__init__(figure)
        self._recorder = recorder

    def get_renderer(self) -> RendererBase:
        return self._recorder


def _colour(rgba: Any, context: Any) -> Colour:
    if rgba is None:
        return None
    alpha = context.get_alpha() if context.get_forced_alpha() or len(rgba) == 3 else rgba[3]
    return colours.resolve(colours.encode((*rgba[:3], alpha))) if alpha > 0 else None


def _stroke(context: Any) -> Stroke | None:
    colour, width = _colour(context.get_rgb(), context), context.get_linewidth()
    if colour is None or not width > 0:
        return None
    dashes = context.get_dashes()[1]
    cap, join = (
        _RENAMED.get(name, name) for name in (context.get_capstyle(), context.get_joinstyle())
    )
    return Stroke(colour, float(width), () if dashes is None else tuple(dashes), cap, join)


def _flattened(path: Path, transform: Any) -> Points:
    """A path as straight pieces, with the pen lifted between its parts."""
    if path.codes is None:
        return transform.transform(path.vertices)
    zoomed = transform + Affine2D().scale(_CURVE_ZOOM)
    parts = path.to_polygons(zoomed, closed_only=False)
    lifted = (np.vstack([part, (np.nan, np.nan)]) for part in parts)
    return np.vstack([np.empty((0, 2)), *lifted]) / _CURVE_ZOOM


def _font(properties: Any) -> fonts.Font:
    weight = properties.get_weight()
    is_bold = weight_dict.get(weight, weight) >= 600
    face = fonts.PLAIN + is_bold + 2 * (properties.get_style() != "normal")
    family = fonts.family_of(properties.get_family()[0])
    return fonts.Font(properties.get_size_in_points(), face, family)


class _Recorder(RendererBase):
    """A renderer whose pixels are points, and whose fonts are the standard ones."""

    def __init__(self, region: Region, formulas: Mapping[str, Label]) -> None:
        super().__init__()
        self.items: list[Item] = []
        self._region, self._formulas = region, formulas

    def flipy(self) -> bool:
        return False

    def get_canvas_width_height(self) -> tuple[float, float]:
        return self._region.width * POINTS_PER_INCH, self._region.height * POINTS_PER_INCH

    def get_text_width_height_descent(
        self, s: str, prop: Any, ismath: Any
    ) -> tuple[float, float, float]:
        box = typeset(self._formulas.get(s, s), _font(prop), 0.0, None)
        half_height = (box.ascent + box.descent) / 2
        baseline = box.runs[0].y if box.runs else 0.0
        return box.width, 2 * half_height, half_height + baseline

    def _on_page(self, points: Any) -> Points:
        return np.asarray(points) / POINTS_PER_INCH + (self._region.left, self._region.bottom)

    def _clip(self, context: Any) -> Region | None:
        box = context.get_clip_rectangle()
        if box is None:
            return None
        (left, bottom), (right, top) = self._on_page(box.get_points()).tolist()
        return Region(left, right, bottom, top)

    def draw_path(self, gc: Any, path: Path, transform: Any, rgbFace: Any = None) -> None:
        fill, stroke = _colour(rgbFace, gc), _stroke(gc)
        if not len(path) or not (fill or stroke):
            return
        points = self._on_page(_flattened(path, transform))
        if fill:
            self.items.append(Shape(points, fill, stroke, self._clip(gc)))
        elif stroke:
            self.items.append(Lines(points, stroke, self._clip(gc)))

    def draw_markers(
        self,
        gc: Any,
        marker_path: Path,
        marker_trans: Any,
        path: Path,
        trans: Any,
        rgbFace: Any = None,
    ) -> None:
        points = self._on_page(trans.transform(path.vertices))
        points = points[np.isfinite(points).all(axis=1)]
        outline = _flattened(marker_path, marker_trans)
        self.items.append(Marks(points, outline, _colour(rgbFace, gc), _stroke(gc), self._clip(gc)))

    def draw_gouraud_triangles(
        self, gc: Any, triangles_array: Any, colors_array: Any, transform: Any
    ) -> None:
        # Colour bars are strips of thin triangles; a hairline of the fill hides their seams.
        for corners, shades in zip(triangles_array, colors_array):
            if fill := _colour(np.mean(shades, axis=0), gc):
                points = self._on_page(transform.transform(corners))
                self.items.append(Shape(points, fill, Stroke(fill, 0.5), self._clip(gc)))

    def draw_text(
        self,
        gc: Any,
        x: float,
        y: float,
        s: str,
        prop: Any,
        angle: float,
        ismath: Any = False,
        mtext: Any = None,
    ) -> None:
        label, font, ink = self._formulas.get(s, s), _font(prop), _colour(gc.get_rgb(), gc)
        if not label or not ink:
            return
        # A formula is anchored by its bounding box, and plain text by its baseline.
        _, height, descent = self.get_text_width_height_descent(s, prop, ismath)
        up = 0.0 if isinstance(label, str) else descent / (height or 1)
        x, y = self._on_page((x, y)).tolist()
        self.items.append(Text(x, y, label, font, ink, 0.0, up, angle, self._clip(gc)))
