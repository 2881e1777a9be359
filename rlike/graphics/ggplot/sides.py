"""What plotnine has no place for: axes above or right of the panels, and strips on their left.

Each is given room after the plot is built and before it is laid out, and is drawn afterwards.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import plotnine
from matplotlib.colors import to_hex
from mizani.breaks import breaks_extended

from rlike.graphics.display import POINTS_PER_INCH, Item, Lines, Region, Shape, Stroke, joined
from rlike.graphics.ggplot import panels
from rlike.graphics.ggplot.chart import Part
from rlike.graphics.ggplot.panels import Lettering
from rlike.graphics.ggplot.scales import labeller, plain_numbers
from rlike.graphics.ggplot.vocabulary import Formulas, as_list

# In inches.
_TICK, _GAP, _STRIP = 0.04, 0.04, 0.24
_TICK_PEN = Stroke("#333333", 1.0, cap="butt")


def _widen(plot: Any, name: str, inches: float) -> None:
    """Add to one of the theme's lengths, which plotnine measures in figure widths."""
    width = plot.theme.getp("figure_size")[0]
    plot.theme += plotnine.theme(**{name: plot.theme.getp(name) + inches / width})


def _pad(plot: Any, element: str, side: str, inches: float) -> None:
    """Add to the margin on one side of a text."""
    margin = plot.theme.get_margin(element)
    wider = margin.to("in")
    setattr(wider, side, getattr(wider, side) + inches)
    setattr(margin, side, getattr(wider.to(margin.unit), side))


@dataclass(frozen=True)
class FarAxis:
    """An axis of `x` above the panels or of `y` on their right, as `sec_axis` describes it."""

    name: str
    part: Part
    title: str
    formulas: Formulas

    def make_room(self, plot: Any) -> None:
        side = "top" if self.name == "x" else "right"
        legends = plot.theme.targets.legends
        beside_legend = legends is not None and getattr(legends, side) is not None
        room = self._depth(plot) + bool(self.title) * (self._title_height(plot) + 2 * _GAP)
        if side == "top" and plot.labels.title:
            _pad(plot, "plot_subtitle" if plot.labels.subtitle else "plot_title", "b", room)
        else:
            _widen(plot, "legend_box_spacing" if beside_legend else f"plot_margin_{side}", room)

    def items(self, plot: Any, region: Region) -> list[Item]:
        letters, is_x = Lettering.of(plot.theme, "axis_text", self.formulas), self.name == "x"
        areas = [panels.area_of(axes, region) for axes in plot.axs]
        # Here u runs along the axis and v away from the panels.
        spans = [area if is_x else Region(*area[2:], *area[:2]) for area in areas]
        edge = max(span.top for span in spans)

        def place(u: float, v: float) -> tuple[float, float]:
            return (u, v) if is_x else (v, u)

        items: list[Item] = []
        for span, views in zip(spans, plot.layout.panel_params):
            if span.top < edge - 1e-6:
                continue
            for share, text in self._marks(getattr(views, self.name)):
                u, v = span.left + share * span.width, edge + _TICK
                items.append(Lines(joined(np.array([[place(u, edge), place(u, v)]])), _TICK_PEN))
                x, y = place(u, v + _GAP + is_x * letters.size("0")[1] / 2)
                items.append(letters.at(x, y, text, across=0.5 * is_x))
        if self.title:
            u = (min(span.left for span in spans) + max(span.right for span in spans)) / 2
            x, y = place(u, edge + self._depth(plot) + 2 * _GAP + self._title_height(plot) / 2)
            heading = Lettering.of(plot.theme, "axis_title", self.formulas)
            items.append(heading.at(x, y, self.title, angle=0 if is_x else -90))
        return items

    def _title_height(self, plot: Any) -> float:
        return float(Lettering.of(plot.theme, "axis_title", self.formulas).size(self.title)[1])

    def _depth(self, plot: Any) -> float:
        """How far the ticks and their labels reach."""
        letters = Lettering.of(plot.theme, "axis_text", self.formulas)
        sizes = [
            letters.size(text)[int(self.name == "x")]
            for views in plot.layout.panel_params
            for _, text in self._marks(getattr(views, self.name))
        ]
        return _TICK + _GAP + float(max(sizes, default=0))

    def _marks(self, view: Any) -> list[tuple[float, str]]:
        given = self.part.arguments
        transform: Callable[[Any], Any] | None = given.get("trans")
        if transform is None and not {"breaks", "labels"} & set(given):
            return panels.marked(view)
        # The transformation is inverted by interpolation, as only its values are known.
        steps = np.linspace(0, 1, 1001)
        own = view.scale.inverse(view.range[0] + steps * (view.range[1] - view.range[0]))
        values = np.asarray(transform(own) if transform else own, float)
        known = np.flatnonzero(np.isfinite(values))
        known = known[np.argsort(values[known])]
        ends = values[known[0]], values[known[-1]]
        chosen = given.get("breaks", breaks_extended(5))
        breaks = np.asarray(chosen(ends) if callable(chosen) else as_list(chosen), float)
        labels = labeller(given["labels"], self.formulas) if "labels" in given else plain_numbers
        texts = labels(breaks) if callable(labels) else labels
        places = np.interp(breaks, values[known], steps[known], left=np.nan, right=np.nan)
        return [(at, text) for at, text in zip(places.tolist(), texts) if at == at]


class LeftStrips:
    """Facet labels between the first column of panels and its axis, in place of plotnine's."""

    def __init__(self, formulas: Formulas) -> None:
        self._formulas = formulas
        self._labels: dict[int, str] = {}

    def take_over(self, plot: Any, position: str) -> None:
        """Remove the strips at a `position` of plotnine's, and keep their texts by row."""
        for axes in plot.axs:
            # Moving the axis resets its ticks, so it comes before they are made.
            axes.spines["left"].set_position(("outward", POINTS_PER_INCH * _STRIP))
        strips = plot.facet.strips
        for strip in [strip for strip in strips if strip.position == position]:
            self._labels[strip.layout_info.row] = strip.label_info.text()
            strips.remove(strip)

    def make_room(self, plot: Any) -> None:
        if plot.labels.y and not plot.theme.T.is_blank("axis_title_y"):
            _pad(plot, "axis_title_y", "r", _STRIP)
        else:
            _widen(plot, "plot_margin_left", _STRIP)

    def items(self, plot: Any, region: Region) -> list[Item]:
        letters = Lettering.of(plot.theme, "strip_text", self._formulas)
        fill = plot.theme.getp(("strip_background", "facecolor"), "none")
        items: list[Item] = []
        for panel in plot.layout.get_details():
            if panel.col == 1 and panel.row in self._labels:
                area = panels.area_of(plot.axs[panel.panel_index], region)
                strip = area._replace(left=area.left - _STRIP, right=area.left)
                if fill != "none" and not plot.theme.T.is_blank("strip_background"):
                    items.append(Shape(strip.corners(), to_hex(fill).upper(), None))
                x, y = strip.corners().mean(axis=0).tolist()
                items.append(letters.at(x, y, self._labels[panel.row], angle=90))
        return items
