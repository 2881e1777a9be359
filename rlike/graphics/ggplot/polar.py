"""`coord_polar`, which plotnine lacks: a square panel is drawn, then bent round its centre."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import plotnine

from rlike.graphics.display import Item, Marks, Points, Region, Text, pieces
from rlike.graphics.ggplot import panels
from rlike.graphics.ggplot.chart import Chart, Part
from rlike.graphics.ggplot.panels import Lettering
from rlike.graphics.ggplot.vocabulary import Formulas

# As shares of the panel's side: the radius of the data, and of the labels round them.
_RADIUS, _RIM = 0.4, 0.45
_STEPS_IN_A_TURN = 180


@dataclass(frozen=True)
class Polar:
    """Which axis is the angle, where it starts, and whether it runs clockwise (1) or not (-1)."""

    theta: str = "x"
    start: float = 0.0
    direction: float = 1.0

    def unrolled(self, chart: Chart, is_discrete: bool) -> Chart:
        """The chart to draw before bending: its data fill the panel, and make one whole turn."""
        scales = dict(chart.scales)
        for name in "xy":
            scale = scales.get(name, Part("default"))
            room = [0.0, 0.5 if is_discrete and name == self.theta else 0.0]
            scales[name] = Part(scale.name, {"expand": room, **scale.arguments})
        # The title of the angle goes below the panel, whichever axis it is.
        titles = dict(zip("xy", (chart.labels.get(name, "") for name in self._axes)))
        return replace(chart, scales=scales, coordinates=None, labels=chart.labels | titles)

    @property
    def _axes(self) -> str:
        """The angle's axis, then the radius's."""
        return "xy" if self.theta == "x" else "yx"

    def bend(self, items: list[Item], plot: Any, region: Region, formulas: Formulas) -> list[Item]:
        """The recorded items with each panel's contents bent, and labels for both scales."""
        for axes, views in zip(plot.axs, plot.layout.panel_params):
            area = panels.area_of(axes, region)
            items = [
                self._bent(item, area) if item.clip and np.allclose(item.clip, area) else item
                for item in items
            ]
            if not plot.theme.T.is_blank("axis_text"):
                items += self._labels(views, area, Lettering.of(plot.theme, "axis_text", formulas))
        return items

    def _place(self, area: Region, turns: Any, radii: Any) -> Points:
        angles = (self.start + 2 * math.pi * np.asarray(turns)) * self.direction
        across, up = 0.5 + radii * np.sin(angles), 0.5 + radii * np.cos(angles)
        return np.column_stack([area.left + across * area.width, area.bottom + up * area.height])

    def _bent(self, item: Item, area: Region) -> Item:
        points = np.array([[item.x, item.y]]) if isinstance(item, Text) else item.points
        flat = (points - (area.left, area.bottom)) / (area.width, area.height)
        flat = flat if self.theta == "x" else flat[:, ::-1]
        if not isinstance(item, Text | Marks):
            flat = np.vstack([np.empty((0, 2)), *map(_in_short_steps, pieces(flat))])
        bent = self._place(area, flat[:, 0], _RADIUS * np.maximum(flat[:, 1], 0))
        if isinstance(item, Text):
            return replace(item, x=bent[0, 0], y=bent[0, 1])
        return replace(item, points=bent)

    def _labels(self, views: Any, area: Region, letters: Lettering) -> list[Item]:
        around, outward = (getattr(views, name) for name in self._axes)
        turns = panels.marked(around)
        if len(turns) > 1 and abs(turns[-1][0] - turns[0][0]) > 0.99:
            turns = [*turns[1:-1], (turns[0][0], f"{turns[0][1]}/{turns[-1][1]}")]
        rim = self._place(area, [turn for turn, _ in turns], _RIM).tolist()
        items: list[Item] = [letters.at(x, y, text) for (x, y), (_, text) in zip(rim, turns)]
        for share, text in panels.marked(outward):
            height = area.bottom + (0.5 + _RADIUS * share) * area.height
            items.append(letters.at(area.left + 0.05, height, text, across=0.0))
        return items


def square_panel() -> Any:
    """The theme of a panel that is to be bent."""
    blank = plotnine.element_blank()
    return plotnine.theme(aspect_ratio=1, axis_text_x=blank, axis_text_y=blank, axis_ticks=blank)


def _in_short_steps(run: Points) -> Points:
    """A polyline with enough points to look smooth when bent, and the pen lifted after it."""
    steps = np.clip(np.ceil(np.abs(np.diff(run[:, 0])) * _STEPS_IN_A_TURN), 1, _STEPS_IN_A_TURN)
    corners = np.concatenate([[0], np.cumsum(steps)])
    stops = np.arange(corners[-1] + 1)
    filled = np.column_stack([np.interp(stops, corners, column) for column in run.T])
    return np.vstack([filled, (np.nan, np.nan)])
