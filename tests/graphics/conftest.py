import numpy as np
import pytest

from rlike.graphics.display import Text
from rlike_builtins.grDevices.frontend import collect_plots, flush_plots


class Drawn:
    """A page of the display list, with ways to ask what is on it."""

    def __init__(self, page):
        self.page, self.panels = page, page.panels

    def items(self, kind):
        return [item for item in self.page.items if isinstance(item, kind)]

    @property
    def texts(self):
        return [text.label for text in self.items(Text)]

    def text(self, label):
        return next(text for text in self.items(Text) if text.label == label)

    def data(self, kind):
        """The items drawn inside a plot region, as opposed to its axes and box."""
        return [item for item in self.items(kind) if item.clip and not self._is_title(item)]

    def _is_title(self, item):
        return isinstance(item, Text) and item.clip not in [panel.region for panel in self.panels]

    def user(self, item, panel=-1):
        """An item's points in the coordinates of a panel."""
        region, usr = self.panels[panel].region, self.panels[panel].usr
        points = item.points[np.isfinite(item.points).all(axis=1)]
        shares = (points - (region.left, region.bottom)) / (region.width, region.height)
        return shares * (usr.width, usr.height) + (usr.left, usr.bottom)


@pytest.fixture
def draw(r):
    """Runs R code and gives the pages that it began or changed."""
    collector = collect_plots(r.interpreter)

    def run(code):
        r(code)
        flush_plots(r.interpreter)
        return [Drawn(picture.page) for picture in collector.take()]

    return run
