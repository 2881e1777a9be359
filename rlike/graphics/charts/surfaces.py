"""Pictures of a function on a grid: contour lines, filled bands and perspective."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from rlike.graphics import draw
from rlike.graphics.canvas import Canvas
from rlike.graphics.display import POINTS_PER_INCH, Points, Shape, Text
from rlike.graphics.plotmath import Label
from rlike.graphics.style import Style, pick
from rlike.graphics.typeset import label_size
from rlike.numerics.arrays import Floats


@dataclass(frozen=True)
class Grid:
    """Heights `z[i, j]` over `x[i]` and `y[j]`."""

    x: Floats
    y: Floats
    z: Floats

    def tracer(self) -> Any:
        from contourpy import contour_generator

        heights = np.ma.masked_invalid(self.z.T)
        return contour_generator(self.x, self.y, heights, fill_type="OuterOffset")


def draw_contours(
    canvas: Canvas,
    grid: Grid,
    levels: Floats,
    labels: Sequence[Label | None],
    style: Style,
    method: str,
) -> None:
    """Contour lines, each labelled where it is "flattest", or at its start: "edge" or "simple".

    The line is broken for its label, except by the "simple" method.
    """
    tracer = grid.tracer()
    taken: list[Floats] = []
    for index, level in enumerate(levels):
        look = style.nth(index)
        for line in tracer.lines(level):
            points = canvas.place(*line.T)
            if labels and (label := pick(labels, index)):
                broken = _with_label(canvas, points, label, look, taken, method == "flattest")
                points = points if method == "simple" else broken
            draw.polyline(canvas, points, look)


def _with_label(
    canvas: Canvas, points: Points, label: Label, style: Style, taken: list[Floats], flattest: bool
) -> Points:
    """Label a line away from the places `taken`, and give the line with a gap there."""
    font, ink = style.font(), style.colours()[0]
    width = label_size(label, font)[0] / POINTS_PER_INCH + 0.08
    walked = np.concatenate([[0.0], np.cumsum(np.hypot(*np.diff(points, axis=0).T))])
    if not ink or not walked[-1] > 2 * width:
        return points

    def at(distance: Floats) -> Points:
        return np.column_stack([np.interp(distance, walked, column) for column in points.T])

    starts = np.linspace(0.15 * flattest, 0.85, 30) * (walked[-1] - width)
    chords = at(starts + width) - at(starts)
    middles, straightness = at(starts + width / 2), np.hypot(*chords.T)
    for place in taken:
        straightness[np.hypot(*(middles - place).T) < 1.2 * width] = 0
    best = int(np.argmax(straightness if flattest else straightness > 0))
    if not straightness[best]:
        return points
    taken.append(middles[best])
    start, (across, up) = starts[best], chords[best]
    before, after = at(np.array([start, start + width]))
    angle = (math.degrees(math.atan2(up, across)) + 90) % 180 - 90
    x, y = (before + after) / 2
    canvas.add(Text(x, y, label, font, ink, 0.5, 0.5, angle, canvas.clip(style)))
    gap = [before, (np.nan, np.nan), after]
    return np.vstack([points[walked < start], *gap, points[walked > start + width]])


def draw_bands(canvas: Canvas, grid: Grid, levels: Floats, style: Style) -> None:
    """Fill the ground between successive levels."""
    tracer, fills = grid.tracer(), style.colours()
    for index, (low, high) in enumerate(zip(levels, levels[1:])):
        # A band holds heights above its lower level; the first also holds those on it.
        low = np.nextafter(low, -np.inf) if index == 0 else low
        for vertices, offsets in zip(*tracer.filled(low, high)):
            points = np.insert(canvas.place(*vertices.T), offsets[1:].astype(int), np.nan, axis=0)
            canvas.add(Shape(points, pick(fills, index), None, canvas.clip(style)))


def _shift(x: float, y: float, z: float) -> Floats:
    matrix = np.eye(4)
    matrix[3, :3] = x, y, z
    return matrix


def _turn(first: int, second: int, degrees: float) -> Floats:
    matrix = np.eye(4)
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    matrix[np.ix_([first, second], [first, second])] = [[cos, sin], [-sin, cos]]
    return matrix


def viewing_matrix(
    limits: Floats, theta: float, phi: float, eye: tuple[float, float], stretch: Floats
) -> Floats:
    """The 4 by 4 transformation of rows (x, y, z, 1) that `persp` returns.

    `limits` has a row for each axis, and `eye` is the distance and the strength of perspective.
    """
    distance, depth = eye
    lens = np.eye(4)
    lens[2, 3] = -1 / depth
    steps = (
        _shift(*-limits.mean(axis=1)),
        np.diag([*stretch, 1.0]),
        _turn(1, 2, -90),
        _turn(2, 0, -theta),
        _turn(1, 2, phi),
        _shift(0, 0, -distance - depth),
        lens,
    )
    return np.linalg.multi_dot(steps)


def project(places: Floats, view: Floats) -> Floats:
    """Screen x and y, and distance from the eye, of points whose last axis is (x, y, z)."""
    seen = places @ view[:3] + view[3]
    return np.stack([seen[..., 0] / seen[..., 3], seen[..., 1] / seen[..., 3], seen[..., 3]], -1)


def facets(grid: Grid) -> Floats:
    """The four corners in space of each cell, with x varying fastest."""
    nodes = np.stack([*np.meshgrid(grid.x, grid.y), grid.z.T], axis=-1)
    corners = nodes[:-1, :-1], nodes[:-1, 1:], nodes[1:, 1:], nodes[1:, :-1]
    return np.stack(corners, axis=2).reshape(-1, 4, 3)


def lighting(cells: Floats, azimuth: float, elevation: float, shade: float) -> Floats:
    """The brightness of each facet, from 0 to 1, under a light from a direction."""
    normals = np.cross(cells[:, 2] - cells[:, 0], cells[:, 3] - cells[:, 1])
    normals /= np.maximum(np.linalg.norm(normals, axis=1, keepdims=True), 1e-300)
    turn, tilt = math.radians(azimuth), math.radians(elevation)
    light = math.sin(turn) * math.cos(tilt), -math.cos(turn) * math.cos(tilt), math.sin(tilt)
    return np.nan_to_num(np.clip((normals @ light + 1) / 2, 0, 1) ** shade)
