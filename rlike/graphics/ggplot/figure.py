"""plotnine's plot object, less the work that a chart drawn once does not need."""

from collections.abc import Callable
from typing import Any

import numpy as np
import plotnine
from matplotlib.figure import Figure
from plotnine._mpl.gridspec import p9GridSpec
from plotnine.facets.layout import Layout
from plotnine.scales.scale_continuous import scale_continuous


class Plot(plotnine.ggplot):  # type: ignore[misc]
    """A plot to add to with `+=` and to draw once."""

    def __init__(self) -> None:
        super().__init__()
        self.layout, self.coordinates = _Layout(), _Cartesian()
        self.before_strips: Callable[[], None] = lambda: None

    def _draw_breaks_and_labels(self) -> None:
        self.before_strips()
        super()._draw_breaks_and_labels()

    def _create_figure(self) -> None:
        # pyplot would start a window toolkit for a figure that is never shown.
        self.figure = Figure()
        self._gridspec = p9GridSpec(1, 1, self.figure)

    def __deepcopy__(self, memo: object) -> "Plot":
        # plotnine copies a plot only to keep it as its `last_plot()`.
        return self


class _Layout(Layout):  # type: ignore[misc]
    def map_position(self, layers: Any) -> None:
        # Numbers are their own positions, unless there are limits to cut them to.
        scales = [*self.panel_scales_x, *self.panel_scales_y]
        if not all(isinstance(s, scale_continuous) and s.limits is None for s in scales):
            super().map_position(layers)


class _Cartesian(plotnine.coord_cartesian):  # type: ignore[misc]
    def transform(self, data: Any, panel_params: Any, munch: bool = False) -> Any:
        # All that these coordinates do is to bring infinite positions to the panel's edge.
        positions = (data[name].to_numpy(float) for name in data.columns if name[0] in "xy")
        if any(np.isinf(values).any() for values in positions):
            return super().transform(data, panel_params, munch)
        return data
