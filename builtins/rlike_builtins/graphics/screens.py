"""`split.screen`: regions of a page to draw in, in any order."""

from dataclasses import dataclass, field
from weakref import WeakKeyDictionary

import numpy as np

from rlike.graphics.canvas import Canvas
from rlike.graphics.display import Region, Shape
from rlike.graphics.layout import MAX_CELLS, Layout
from rlike.graphics.parameters import Setting
from rlike.runtime import Ints, builtin, invalid, session
from rlike.values import MISSING, Missing, RError, Value, integer, is_matrix
from rlike_builtins.graphics.calling import current_canvas, numbers
from rlike_builtins.graphics.coordinates import grid_of

# Each screen has its own values of these, so that one can go back and add to its plot.
_KEPT = ("fig", "mar", "cex", "xlog", "ylog", "usr", "xaxp", "yaxp")
_WHOLE_PAGE = Region(0.0, 1.0, 0.0, 1.0)


@dataclass
class _Screens:
    """The screens of one device, and its parameters before it was split."""

    before: dict[str, Setting]
    settings: dict[int, dict[str, Setting]] = field(default_factory=dict)
    current: int = 0


class _SplitDevices:
    def __init__(self) -> None:
        self.screens: WeakKeyDictionary[Canvas, _Screens] = WeakKeyDictionary()


def _split_devices() -> WeakKeyDictionary[Canvas, _Screens]:
    return session().state(_SplitDevices).screens


def _kept(canvas: Canvas) -> dict[str, Setting]:
    return {name: canvas.par[name] for name in _KEPT}


def _restore(canvas: Canvas, settings: dict[str, Setting]) -> None:
    for name, value in settings.items():
        canvas.par.assign(name, value)


def _enter(canvas: Canvas, screens: _Screens, number: int) -> None:
    if screens.current in screens.settings:
        screens.settings[screens.current] = _kept(canvas)
    screens.current = number
    _restore(canvas, screens.settings[number])
    canvas.par.assign("new", (True,))


def _parts(figs: Value) -> list[Region]:
    """The new screens as shares of the one that is split."""
    if is_matrix(figs):
        corners = grid_of(figs)
        if corners.shape[1] != 4 or not len(corners):
            raise RError("'figs' must be a vector or a matrix with 4 columns")
        if not ((corners >= 0) & (corners <= 1)).all():
            raise invalid("figs")
        return [Region(*row) for row in corners.tolist()]
    shape = numbers(figs)
    if len(shape) != 2 or not (shape.min() >= 1 and shape.prod() <= MAX_CELLS):
        raise RError("'figs' must specify at least one screen")
    layout = Layout.grid(int(shape[0]), int(shape[1]))
    return [layout.region(number + 1, _WHOLE_PAGE) for number in range(layout.figures)]


def _numbers_of(screens: _Screens | None) -> Value:
    return integer(sorted(screens.settings)) if screens else False


@builtin("split.screen(figs, screen, erase = TRUE)")
def split_screen(figs: Value | Missing, parent: int | None, erase: bool) -> Value:
    """Split the page, or one screen, into `c(rows, columns)` screens, and give their numbers.

    > split.screen(c(2, 1))
    [1] 1 2
    > screen(2)
    > plot(lh)
    > close.screen(all.screens = TRUE)
    """
    canvas, devices = current_canvas(), _split_devices()
    if figs is MISSING:
        return _numbers_of(devices.get(canvas))
    parts, area = _parts(figs), _WHOLE_PAGE
    if screens := devices.get(canvas):
        area = Region(*screens.settings[_checked(screens, parent)]["fig"])
    else:
        screens = devices[canvas] = _Screens({**_kept(canvas), "fig": tuple(_WHOLE_PAGE)})
        canvas.set("fig", *_WHOLE_PAGE)
        canvas.par.assign("new", (not erase and canvas.page is not None,))
        canvas.new_plot()
    first = max(screens.settings, default=0) + 1
    for number, part in enumerate(parts, first):
        screens.settings[number] = {**_kept(canvas), "fig": tuple(area.part(part))}
    _enter(canvas, screens, first)
    return integer(np.arange(first, first + len(parts)))


def _checked(screens: _Screens, number: int | None) -> int:
    if number is not None and number not in screens.settings:
        raise RError("invalid screen number")
    return number or screens.current


@builtin("screen(n, new = TRUE)", visible=None)
def choose_screen(number: int | None, new: bool) -> Value:
    """Choose the screen to draw in. With `new = FALSE`, drawing adds to its plot."""
    canvas = current_canvas()
    screens = _split_devices().get(canvas)
    session().visible = not screens or number is None
    if screens and number is not None:
        _enter(canvas, screens, _checked(screens, number))
        if new:
            _erase(canvas, screens, number)
    return screens.current if screens else False


def _erase(canvas: Canvas, screens: _Screens, number: int) -> None:
    # As in R, this paints the background colour, which may be transparent.
    fill = canvas.style({"col": canvas.par["bg"]}).colours()[0]
    if fill and canvas.page:
        area = canvas.par.inner.part(Region(*screens.settings[number]["fig"]))
        canvas.page.items.append(Shape(area.corners(), fill, None))


@builtin("erase.screen(n)", visible=False)
def erase_screen(number: int | None) -> None:
    """Paint a screen in the background colour."""
    canvas = current_canvas()
    if screens := _split_devices().get(canvas):
        _erase(canvas, screens, _checked(screens, number))


@builtin("close.screen(n, all.screens = FALSE)", visible=None)
def close_screen(chosen: Ints | None, every: bool) -> Value:
    """Forget some screens, and give the numbers of those left, or FALSE if none is."""
    canvas, devices = current_canvas(), _split_devices()
    session().visible = True
    if not (screens := devices.get(canvas)):
        return False
    for number in list(screens.settings) if every else [] if chosen is None else chosen.tolist():
        screens.settings.pop(number, None)
    if not screens.settings:
        _restore(canvas, devices.pop(canvas).before)
        canvas.par.assign("new", (False,))
        session().visible = False
    elif screens.current not in screens.settings:
        _enter(canvas, screens, min(screens.settings))
    return _numbers_of(devices.get(canvas))
