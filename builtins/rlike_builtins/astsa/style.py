"""The look that all of astsa's plots share: tight margins, a light grid and minor ticks."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import numpy as np

from rlike.runtime import Dots, Floats, builtin, call, constant, invalid
from rlike.values import Value, as_float, as_floats, as_ints, character, double, is_true, length
from rlike_builtins.astsa import PALETTE

GRID_GREY = "#E6E6E6"
PANEL_GREY = "#EBEBEB"
FRAME_GREY = "gray62"
BAND_GREY = "#99999933"

# Plotting symbols for a monthly series.
constant("Months", character(list("JFMAMJJASOND")), __name__)


@contextmanager
def own_page(**settings: Any) -> Iterator[None]:
    """Set graphical parameters for a block, and then put back all that the user had."""
    before = call("par", no_readonly=True)
    try:
        if settings:
            call("par", **settings)
        yield
    finally:
        call("par", before)


def per_unit(label: str, sign: str, frequency: float) -> str:
    """An axis label that says how the axis is scaled for a seasonal series."""
    return f"{label} {sign} {frequency:g}" if frequency > 1 else label


def shade_between(x: Floats, lower: Floats, upper: Floats, border: Value = 8) -> None:
    outline = np.concatenate([x, x[::-1]]), np.concatenate([lower, upper[::-1]])
    call("polygon", *outline, border=border, col=BAND_GREY)


@dataclass(frozen=True)
class Ruling:
    """The grid along one axis. `cells` is None for one line at each tick, and NaN for no lines."""

    cells: float | None = None
    subdivisions: float = 1
    minor_lines: bool = True

    def draw(self, side: int, colour: Value, tick_ratio: float = 0.5, **line: Any) -> None:
        direction = "vh"[side - 1]
        limits = as_floats(call("par", "usr"))[2 * side - 2 : 2 * side]
        logarithmic = is_true(call("par", f"{'xy'[side - 1]}log"))
        if self.cells is None:
            call("abline", col=colour, **line, **{direction: call("axTicks", side)})
        elif 1 < self.cells < 10_000:
            places = np.linspace(limits[0], limits[1], int(self.cells) + 1)[1:-1]
            call("abline", col=colour, **line, **{direction: 10**places if logarithmic else places})
        if not 1 < self.subdivisions < 1000 or logarithmic:
            return
        places = _minor_places(side, limits, self.subdivisions)
        if self.minor_lines:
            call("abline", col=colour, **{direction: places})
        call("axis", side, places, labels=False, tcl=as_float(call("par", "tcl")) * tick_ratio)


def _minor_places(side: int, limits: Floats, subdivisions: float) -> Floats:
    first, last, intervals = as_floats(call("par", f"{'xy'[side - 1]}axp")).tolist()
    step = (last - first) / intervals / subdivisions
    low, high = np.sort((limits - first) / step).tolist()
    return first + step * np.arange(math.ceil(low), math.floor(high) + 1)


def fill_panel() -> None:
    left, right, bottom, top = as_floats(call("par", "usr")).tolist()
    if is_true(call("par", "ylog")):
        bottom, top = 10**bottom, 10**top
    call("rect", left, bottom, right, top, col=PANEL_GREY, border="white")


def draw_backdrop(rulings: tuple[Ruling, Ruling], grey: bool) -> None:
    """The grid of a plot whose axes are set, after which the next plot lands on top of it."""
    if grey:
        fill_panel()
    for side, ruling in enumerate(rulings, 1):
        ruling.draw(side, "white" if grey else GRID_GREY)
    call("par", new=True)


def draw_frame(grey: bool) -> None:
    call("box", col="white" if grey else FRAME_GREY, lwd=1 + grey)


@builtin(
    "Grid(nx = NULL, ny = nx, col = gray(.9), lty = 1, lwd = par('lwd'), equilogs = TRUE,"
    " minor = TRUE, nxm = 2, nym = 2, tick.ratio = 0.5, xm.grid = TRUE, ym.grid = TRUE, ...)",
    visible=False,
    ignores="equilogs",
)
def grid(
    nx: float | None,
    ny: float | None,
    col: Value,
    lty: Value,
    lwd: Value,
    minor: bool,
    nxm: float,
    nym: float,
    tick_ratio: float,
    xm_grid: bool,
    ym_grid: bool,
) -> None:
    """Add a grid to a plot, with `nxm` and `nym` minor divisions between the ticks.

    > plot(1:10); Grid()
    """
    for side, cells, parts, lines in ((1, nx, nxm, xm_grid), (2, ny, nym, ym_grid)):
        Ruling(cells, parts if minor else 1, lines).draw(side, col, tick_ratio, lty=lty, lwd=lwd)


@builtin(
    "astsa.col(col = 1, alpha = 1, wheel = FALSE, pie = FALSE, num, sat = NULL, val = NULL, ...)",
    visible=False,
)
def astsa_col(
    col: Value,
    alpha: float,
    wheel: bool,
    pie: bool,
    num: int | None,
    sat: float | None,
    val: float | None,
    dots: Dots,
) -> Value:
    """Colours of astsa's palette with opacity `alpha`, or a `wheel` of `num` hues from `col`.

    > print(astsa.col(4, 0.5))
    [1] "#1874CD80"
    """
    if not wheel:
        places = (as_ints(col) - 1) % len(PALETTE)
        colours = call("adjustcolor", [PALETTE[place] for place in places], alpha_f=alpha)
    elif num is None or not 0 < num < 1e6:
        raise invalid("num")
    else:
        hue, saturation, value = as_floats(call("rgb2hsv", call("col2rgb", col)))[:3].tolist()
        hues = double((hue + np.arange(num) / num) % 1)
        shade = (saturation if sat is None else sat, value if val is None else val)
        colours = call("hsv", hues, *shade, alpha=alpha)
    if pie:
        call("pie", np.ones(length(colours)), dots, col=colours)
    return colours
