"""The display list: what a page holds, in inches from its lower left corner."""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rlike.graphics.colours import BLACK, Colour
from rlike.graphics.fonts import Font
from rlike.graphics.plotmath import Label

# An n by 2 array of positions. A row that is not finite lifts the pen.
Points = NDArray[np.float64]

POINTS_PER_INCH = 72.0


class Region(NamedTuple):
    """A rectangle, in the order of R's `par("fig")`."""

    left: float
    right: float
    bottom: float
    top: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.top - self.bottom

    def inset(self, bottom: float, left: float, top: float, right: float) -> "Region":
        """What is left inside four margins, given in the order of R's sides."""
        return Region(self.left + left, self.right - right, self.bottom + bottom, self.top - top)

    def part(self, shares: "Region") -> "Region":
        """The rectangle at the given fractions of this one."""
        x, y, width, height = self.left, self.bottom, self.width, self.height
        left, right, bottom, top = shares
        return Region(x + left * width, x + right * width, y + bottom * height, y + top * height)

    def shares_of(self, whole: "Region") -> "Region":
        """The fractions of `whole` at which this rectangle lies."""
        left, right = ((x - whole.left) / (whole.width or 1) for x in self[:2])
        bottom, top = ((y - whole.bottom) / (whole.height or 1) for y in self[2:])
        return Region(left, right, bottom, top)

    def centred(self, width: float, height: float) -> "Region":
        """A rectangle of the given size with the same centre."""
        across, up = (self.width - width) / 2, (self.height - height) / 2
        return self.inset(up, across, up, across)

    def corners(self) -> Points:
        left, right, bottom, top = self
        return np.array([(left, bottom), (right, bottom), (right, top), (left, top)], float)


class Stroke(NamedTuple):
    """How a line is drawn. Its width and its dashes (on, off, ...) are in points."""

    colour: str = BLACK
    width: float = 0.75
    dashes: tuple[float, ...] = ()
    cap: str = "round"
    join: str = "round"


@dataclass(frozen=True, eq=False)
class Lines:
    """Open polylines."""

    points: Points
    stroke: Stroke
    clip: Region | None = None


@dataclass(frozen=True, eq=False)
class Shape:
    """Closed polygons, filled together."""

    points: Points
    fill: Colour
    stroke: Stroke | None
    clip: Region | None = None


@dataclass(frozen=True, eq=False)
class Marks:
    """One symbol at many places. Its outline is in points from the centre."""

    points: Points
    outline: Points
    fill: Colour
    stroke: Stroke | None
    clip: Region | None = None
    pch: int | None = None


@dataclass(frozen=True)
class Text:
    """A label whose fractions `across` and `up` lie on (x, y); `up=None` centres its ink."""

    x: float
    y: float
    label: Label
    font: Font
    colour: str = BLACK
    across: float = 0.5
    up: float | None = 0.0
    angle: float = 0.0
    clip: Region | None = None


Item = Lines | Shape | Marks | Text


@dataclass(frozen=True)
class Panel:
    """A plot region and its user coordinates (logarithms, on a log axis)."""

    region: Region
    usr: Region
    log: str = ""


@dataclass(eq=False)
class Page:
    """Everything drawn on one page, in order."""

    width: float
    height: float
    background: Colour = None
    items: list[Item] = field(default_factory=list)
    panels: list[Panel] = field(default_factory=list)


def stretched(item: Item, across: float, up: float) -> Item:
    """An item on a page of another size. Text, symbols and line widths stay as they are."""
    scale = Region(0.0, across, 0.0, up)
    clip = scale.part(item.clip) if item.clip else None
    if isinstance(item, Text):
        return replace(item, x=item.x * across, y=item.y * up, clip=clip)
    return replace(item, points=item.points * (across, up), clip=clip)


def pieces(points: Points) -> list[Points]:
    """The unbroken runs of a path."""
    finite = np.isfinite(points).all(axis=1)
    edges = np.flatnonzero(np.diff(finite, prepend=False, append=False))
    return [points[start:stop] for start, stop in zip(edges[::2], edges[1::2])]


def joined(runs: NDArray[np.float64]) -> Points:
    """One path from an array of runs of equal length, with the pen lifted after each."""
    gaps = np.full((len(runs), 1, 2), np.nan)
    return np.concatenate([runs, gaps], axis=1).reshape(-1, 2)


def pen_moves(points: Points) -> tuple[Points, NDArray[np.bool_], NDArray[np.bool_]]:
    """The finite points of a path, and which of them start and end a run."""
    finite = np.isfinite(points).all(axis=1)
    padded = np.concatenate([[False], finite, [False]])
    return points[finite], ~padded[:-2][finite], ~padded[2:][finite]
