"""The plot in progress on a device: its page, coordinates and clipping."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from rlike.graphics import colours
from rlike.graphics.display import Item, Page, Panel, Points, Region, stretched
from rlike.graphics.errors import GraphicsError
from rlike.graphics.parameters import Parameters, Setting, checked
from rlike.graphics.style import Style
from rlike.graphics.ticks import axis_limits, tick_positions
from rlike.numerics.arrays import Floats

Limits = tuple[float, float]

# Positions are kept within this many inches, which every PDF reader and rasteriser can take.
_FAR = 1e4


@dataclass(frozen=True)
class Snapshot:
    """A page as it stood, and the parameters that place further drawing on it."""

    page: Page
    settings: dict[str, Setting]


class Canvas:
    """Holds the parameters and the open page. `turn_page` is told before a page is left."""

    def __init__(self, par: Parameters, palette: Sequence[str], turn_page: Callable[[], None]):
        self.par = par
        self.palette = palette
        self.page: Page | None = None
        self.has_plot = False
        self.user_clip: Region | None = None
        self._turn_page = turn_page

    def style(self, given: Mapping[str, Setting] | None = None) -> Style:
        return Style(self.par, self.palette, given or {})

    def set(self, name: str, *value: object) -> None:
        """Set one graphical parameter, as `par(name = value)` does."""
        self.par.assign(name, checked(name, value, self.palette))
        if name == "xpd":
            self.user_clip = None

    def new_page(self) -> Page:
        """Leave the open page for a blank one."""
        self._turn_page()
        device = self.par.device
        self.page = Page(device.width, device.height, colours.resolve(self.par.one("bg")))
        self.has_plot = False
        return self.page

    def snapshot(self) -> Snapshot:
        page = self.page or Page(self.par.device.width, self.par.device.height)
        settings = {name: self.par[name] for name in ("xlog", "ylog", "usr")}
        return Snapshot(replace(page, items=page.items[:]), settings)

    def restore(self, snapshot: Snapshot) -> None:
        """Draw a recorded page as a new one, stretched to this device."""
        old, page = snapshot.page, self.new_page()
        factors = page.width / old.width, page.height / old.height
        page.items += [stretched(item, *factors) for item in old.items]
        for name, value in snapshot.settings.items():
            self.par.assign(name, value)
        self.has_plot = True

    def new_plot(self) -> None:
        """Move to the next figure, as `plot.new()` does."""
        par = self.par
        if not par.one("new"):
            par.figure_number += 1
        if par.figure_number > par.layout.figures:
            par.figure_number = 1
            self.new_page()
        elif self.page is None:
            self.new_page()
        par.arrange()
        self.has_plot, self.user_clip = False, None
        self._check_regions()
        par.values.update(xlog=(False,), ylog=(False,), usr=(-0.04, 1.04, -0.04, 1.04))
        par.values["new"] = (False,)
        par.place_ticks(par["lab"])
        self.has_plot = True

    def _check_regions(self) -> None:
        par = self.par
        if min(par.inner.width, par.inner.height) <= 0:
            raise GraphicsError("outer margins too large (figure region too small)")
        if min(par["fig"]) < -1e-6 or max(par["fig"]) > 1 + 1e-6:
            raise GraphicsError("figure region too large")
        if min(par.plot.width, par.plot.height) <= 0:
            raise GraphicsError("figure margins too large")
        if min(par["plt"]) < -1e-6 or max(par["plt"]) > 1 + 1e-6:
            raise GraphicsError("plot region too large")

    def set_window(
        self, xlim: Limits, ylim: Limits, style: Style, log: str = "", asp: float = math.nan
    ) -> None:
        """Choose the user coordinates, as `plot.window()` does."""
        if set(log) - {"x", "y"}:
            raise GraphicsError(f'invalid "log={log}" specification')
        xlim, ylim = _on_scale(xlim, "x", "x" in log), _on_scale(ylim, "y", "y" in log)
        if 0 < asp < math.inf and not log:
            xlim, ylim = _with_aspect(xlim, ylim, asp, self.par.plot)
        usr = Region(
            *axis_limits(*xlim, padded=style.one("xaxs") != "i"),
            *axis_limits(*ylim, padded=style.one("yaxs") != "i"),
        )
        if not math.isfinite(usr.width + usr.height):
            raise GraphicsError("infinite axis extents")
        self.par.values.update(xlog=("x" in log,), ylog=("y" in log,), usr=tuple(usr))
        self.par.place_ticks(style["lab"])
        if self.page is not None:
            self.page.panels.append(Panel(self.par.plot, usr, log))

    def require_plot(self) -> Page:
        if self.page is None or not self.has_plot:
            raise GraphicsError("plot.new has not been called yet")
        return self.page

    def add(self, item: Item) -> None:
        self.require_plot().items.append(item)
        self.par.values["new"] = (False,)

    def clip(self, style: Style) -> Region | None:
        """The region that `xpd` confines drawing to."""
        xpd = style.one("xpd")
        if xpd is None:
            return None
        return self.par.figure if xpd else self.user_clip or self.par.plot

    def is_log(self, axis: str) -> bool:
        return bool(self.par.one(f"{axis}log"))

    def usr(self, axis: str) -> Limits:
        """The ends of the `x` or `y` axis, as logarithms if it is a log axis."""
        left, right, bottom, top = self.par["usr"]
        return (left, right) if axis == "x" else (bottom, top)

    def span(self, axis: str, region: Region | None = None) -> Limits:
        """The ends of the plot region, or of another, along an axis, in inches."""
        left, right, bottom, top = region or self.par.plot
        return (left, right) if axis == "x" else (bottom, top)

    def ticks(self, axis: str, style: Style) -> Floats:
        """The default tick positions."""
        intervals = style["lab"]["xy".index(axis)]
        return tick_positions(style[f"{axis}axp"], self.usr(axis), self.is_log(axis), intervals)

    def to_inches(self, axis: str, values: ArrayLike) -> Floats:
        """Positions on the page of user coordinates; NaN for those that cannot be shown."""
        (start, stop), (near, far) = self.usr(axis), self.span(axis)
        with np.errstate(all="ignore"):
            scaled = np.log10(values) if self.is_log(axis) else np.asarray(values, float)
            inches = near + (scaled - start) / (stop - start) * (far - near)
        return np.where(np.isfinite(scaled), np.clip(inches, -_FAR, _FAR), np.nan)

    def to_user(self, axis: str, inches: ArrayLike) -> Floats:
        (start, stop), (near, far) = self.usr(axis), self.span(axis)
        with np.errstate(all="ignore"):
            scaled = start + (np.asarray(inches, float) - near) / (far - near) * (stop - start)
            return 10**scaled if self.is_log(axis) else scaled

    def place(self, x: ArrayLike, y: ArrayLike) -> Points:
        """Page positions of points given in user coordinates, the shorter vector recycled."""
        across, up = recycled(self.to_inches("x", x), self.to_inches("y", y))
        return np.column_stack([across, up])


def recycled(*vectors: ArrayLike) -> list[Floats]:
    """Vectors repeated to the longest length among them, or all empty if one is."""
    arrays = [np.asarray(vector, float).ravel() for vector in vectors]
    sizes = [array.size for array in arrays]
    count = max(sizes) if min(sizes) else 0
    return [array if array.size == count else np.resize(array, count) for array in arrays]


def _on_scale(limits: Limits, axis: str, log: bool) -> Limits:
    start, stop = map(float, limits)
    if not (math.isfinite(start) and math.isfinite(stop)):
        raise GraphicsError(f"need finite '{axis}lim' values")
    if not log:
        return start, stop
    if min(start, stop) < 0:
        raise GraphicsError("Logarithmic axis must have positive limits")
    return math.log10(max(start, 1e-307)), math.log10(max(stop, 1e-307))


def _with_aspect(xlim: Limits, ylim: Limits, asp: float, plot: Region) -> tuple[Limits, Limits]:
    across, up = abs(xlim[1] - xlim[0]), abs(ylim[1] - ylim[0])
    y_units_per_inch = max(across / asp / plot.width, up / plot.height)

    def widened(limits: Limits, length: float) -> Limits:
        middle, half = sum(limits) / 2, math.copysign(length / 2, limits[1] - limits[0])
        return middle - half, middle + half

    return (
        widened(xlim, y_units_per_inch * asp * plot.width),
        widened(ylim, y_units_per_inch * plot.height),
    )
