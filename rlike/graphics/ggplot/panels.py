"""Where plotnine put a plot's panels, for what rlike adds to them in the display list."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.colors import to_hex
from numpy.typing import ArrayLike

from rlike.graphics import fonts
from rlike.graphics.display import POINTS_PER_INCH, Region, Text
from rlike.graphics.ggplot.vocabulary import Formulas
from rlike.graphics.typeset import label_size
from rlike.numerics.arrays import Floats


def area_of(axes: Any, region: Region) -> Region:
    """A panel's place on the page, once its figure has been recorded in `region`."""
    box = axes.get_position()
    return region.part(Region(box.x0, box.x1, box.y0, box.y1))


def shares(view: Any, values: ArrayLike) -> Floats:
    """How far along one of a panel's axes some positions lie, from 0 to 1."""
    low, high = view.range
    return (np.asarray(values, float) - low) / (high - low)


def marked(view: Any) -> list[tuple[float, str]]:
    """The breaks of one of a panel's axes, as shares of its length, with their labels."""
    return list(zip(shares(view, view.breaks).tolist(), view.labels))


@dataclass(frozen=True)
class Lettering:
    """The look that a theme gives to one kind of text."""

    font: fonts.Font
    colour: str
    formulas: Formulas

    @classmethod
    def of(cls, theme: Any, element: str, formulas: Formulas) -> "Lettering":
        def look(name: str, fallback: Any) -> Any:
            return theme.getp((element, name), fallback)

        face = fonts.BOLD if look("weight", "") == "bold" else fonts.PLAIN
        font = fonts.Font(float(look("size", 9)), face, fonts.family_of(str(look("family", ""))))
        return cls(font, to_hex(look("color", "black")).upper(), formulas)

    def size(self, text: str) -> Floats:
        """Width and height in inches."""
        return np.array(label_size(self.formulas.get(text, text), self.font)) / POINTS_PER_INCH

    def at(self, x: float, y: float, text: str, across: float = 0.5, angle: float = 0) -> Text:
        label = self.formulas.get(text, text)
        return Text(x, y, label, self.font, self.colour, across, 0.5, angle)
