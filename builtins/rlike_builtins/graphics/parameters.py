"""`par`, `layout`, and the coordinates of the current plot."""

from typing import Literal

import numpy as np

from rlike.graphics import draw, margins
from rlike.graphics.canvas import Canvas
from rlike.graphics.display import POINTS_PER_INCH, Region
from rlike.graphics.layout import MAX_CELLS, Layout
from rlike.graphics.parameters import DEFAULTS, READ_ONLY
from rlike.graphics.typeset import label_size
from rlike.runtime import Dots, Floats, builtin, call, invalid, session
from rlike.values import (
    NA,
    NA_REAL,
    RError,
    Value,
    as_strings,
    box,
    dim_of,
    fields,
    is_list,
    r_list,
    to_r,
    type_of,
    warning,
)
from rlike_builtins.graphics.calling import PlotCall, current_canvas, numbers, plot_builtin, setting
from rlike_builtins.graphics.labels import labels_of
from rlike_builtins.grDevices.frontend import devices

Space = Literal["user", "inches", "device", "ndc", "nic", "nfc", "npc", "lines", "chars"]
Unit = Literal["user", "inches", "figure"]


def _query(canvas: Canvas, name: str) -> Value:
    if name not in DEFAULTS:
        return None
    values = canvas.par.query(name)
    return NA if values == (None,) else to_r([NA_REAL if v != v else v for v in values])


def _assign(canvas: Canvas, name: str, value: Value) -> None:
    if name in READ_ONLY:
        warning(f'graphical parameter "{name}" cannot be set')
    elif name not in DEFAULTS:
        warning(f'"{name}" is not a graphical parameter')
    elif name == "new" and canvas.page is None:
        if setting(value) == (True,):
            warning("calling par(new=TRUE) with no plot")
    else:
        canvas.set(name, *setting(value))


@builtin("par(..., no.readonly = FALSE)", visible=None)
def par(dots: Dots, no_readonly: bool) -> Value:
    """Set or look up graphical parameters. Setting gives the old values, to restore later.

    > old <- par(mfrow = c(2, 1), mar = c(4, 4, 1, 1))
    > par("mfrow")
    [1] 2 1
    > par(old)
    """
    canvas, items = current_canvas(), dots.items()
    single = False
    if not items:
        items = [(None, name) for name in DEFAULTS if not (no_readonly and name in READ_ONLY)]
    elif len(items) == 1 and not items[0][0] and (is_list(items[0][1]) or items[0][1] is None):
        table = items[0][1]
        items = list(fields(table).items()) or [(None, item) for item in box(table).data]
    elif all(not name and type_of(value) == "character" for name, value in items):
        items = [(None, name) for _, value in items for name in as_strings(value)]
        single = len(items) == 1
    old: dict[str, Value] = {}
    for position, (name, value) in enumerate(items, 1):
        if name:
            old[name] = _query(canvas, name)
            _assign(canvas, name, value)
        elif isinstance(value, str):
            old[value] = _query(canvas, value)
        else:
            warning(f"argument {position} does not name a graphical parameter")
    session().visible = not any(name for name, _ in items)
    return next(iter(old.values())) if single else r_list(old)


@builtin("plot.new()", visible=False, aliases="frame")
def plot_new() -> None:
    """Move to the next figure, and leave it blank.

    > plot.new()
    > par("usr")
    [1] -0.04  1.04 -0.04  1.04
    """
    current_canvas().new_plot()


@plot_builtin('plot.window(xlim, ylim, log = "", asp = NA, ...)')
def plot_window(plot: PlotCall, xlim: Value, ylim: Value, log: str) -> None:
    """Set the coordinates of the current figure.

    > plot.new()
    > plot.window(c(0, 100), c(0, 1), yaxs = "i")
    > par("usr")
    [1]  -4 104   0   1
    """
    limits = (plot.limits(name, np.empty(0)) for name in ("xlim", "ylim"))
    plot.canvas.set_window(next(limits), next(limits), plot.style, log, plot.number("asp"))


def _sizes(given: Value, count: int, name: str) -> tuple[float, ...]:
    """Relative sizes as they are, and those from `lcm` as negative inches."""
    sizes = [
        -numbers(size[:-2].strip())[0] / 2.54 if str(size).endswith("cm") else numbers(size)[0]
        for size in setting(given)
        if size is not None
    ]
    if not np.isfinite(sizes).all():
        raise invalid(name)
    return (*sizes, *[1.0] * count)[:count]


@builtin("layout(mat, widths = 1, heights = 1, respect = FALSE)", visible=False)
def layout(mat: Value, widths: Value, heights: Value, respect: bool) -> int:
    """Divide the page into the figures that a matrix numbers; 0 leaves a cell empty.

    > layout(matrix(c(1, 1, 2, 3), 2, byrow = TRUE))
    > plot(lh); acf(lh); pacf(lh)
    """
    cells = numbers(mat)
    rows, columns, *_ = (*(dim_of(mat) or (len(cells),)), 1)
    if not 0 < len(cells) <= MAX_CELLS or not ((cells >= 0) & (cells <= len(cells))).all():
        raise invalid("mat")
    grid = cells[: rows * columns].astype(np.int64).reshape((rows, columns), order="F")
    figures = int(grid.max())
    if not figures or set(range(1, figures + 1)) - set(grid.ravel().tolist()):
        raise RError(
            "layout matrix must contain at least one reference\n"
            f"to each of the values {{1 ... {figures}}}"
        )
    across, down = _sizes(widths, columns, "widths"), _sizes(heights, rows, "heights")
    current_canvas().par.use_layout(Layout(grid, across, down, respect))
    return figures


@builtin("layout.show(n = 1)", visible=False)
def layout_show(count: int) -> None:
    """Outline and number the next `n` figures."""
    canvas = current_canvas()
    saved = canvas.par["mar"]
    canvas.set("mar", 0, 0, 0, 0)
    for number in range(1, min(count, canvas.par.layout.figures) + 1):
        canvas.new_plot()
        margins.draw_box(canvas, canvas.style())
        draw.labels(canvas, canvas.place(0.5, 0.5), [str(number)], canvas.style())
    canvas.set("mar", *saved)


@builtin("lcm(x)")
def centimetres(x: Value) -> Value:
    """Mark a size in `layout` as centimetres.

    > lcm(5)
    [1] "5 cm"
    """
    return call("paste", x, "cm")


@builtin("clip(x1, x2, y1, y2)", visible=False)
def clip(x1: float, x2: float, y1: float, y2: float) -> None:
    """Confine further drawing to a rectangle."""
    canvas = current_canvas()
    canvas.require_plot()
    across, up = np.sort(canvas.place([x1, x2], [y1, y2]), axis=0).T
    if not np.isfinite([across, up]).all():
        raise invalid("x1")
    canvas.user_clip = Region(*across, *up)


def _scale(canvas: Canvas, axis: str, space: str) -> tuple[float, float]:
    """Where a coordinate system has its zero, and the length of its unit, in inches."""
    par = canvas.par
    regions = {"ndc": par.device, "nic": par.inner, "nfc": par.figure, "npc": par.plot}
    if space in regions:
        near, far = canvas.span(axis, regions[space])
        return near, far - near
    device = 1 / devices().device.output.dpi
    return 0.0, {"inches": 1.0, "device": device, "lines": par.line, "chars": par.one("csi")}[space]


def _convert(axis: str, values: Floats, source: str, target: str) -> Floats:
    canvas = current_canvas()
    if source == "user":
        inches = canvas.to_inches(axis, values)
    else:
        zero, unit = _scale(canvas, axis, source)
        inches = zero + unit * values
    if target == "user":
        return canvas.to_user(axis, inches)
    zero, unit = _scale(canvas, axis, target)
    return (inches - zero) / unit


@builtin('grconvertX(x, from = "user", to = "user")')
def convert_x(x: Floats, source: Space, target: Space) -> Floats:
    """Convert horizontal positions between coordinate systems.

    > plot(0:10, 0:10)
    > grconvertX(0.5, "npc")
    [1] 5
    """
    return _convert("x", x, source, target)


@builtin('grconvertY(y, from = "user", to = "user")')
def convert_y(y: Floats, source: Space, target: Space) -> Floats:
    """Convert vertical positions between coordinate systems."""
    return _convert("y", y, source, target)


def _per_inch(canvas: Canvas, axis: str, unit: str) -> float:
    if unit == "inches":
        return 1.0
    near, far = canvas.span(axis, canvas.par.figure if unit == "figure" else None)
    start, stop = (0.0, 1.0) if unit == "figure" else canvas.usr(axis)
    return (stop - start) / (far - near)


def _text_sizes(plot: PlotCall, text: Value, axis: str, unit: str) -> Floats:
    if unit == "user":
        plot.canvas.require_plot()
    font = plot.style.font()
    points = [
        label_size(label, font)["xy".index(axis)] if label is not None else 0
        for label in labels_of(text)
    ]
    return np.array(points, float) / POINTS_PER_INCH * _per_inch(plot.canvas, axis, unit)


@plot_builtin('strwidth(s, units = "user", cex = NULL, font = NULL, ...)', visible=True)
def string_width(plot: PlotCall, text: Value, unit: Unit) -> Floats:
    """The width that text would have on the plot.

    > strwidth("Time", "inches")
    [1] 0.3703333
    """
    return _text_sizes(plot, text, "x", unit)


@plot_builtin('strheight(s, units = "user", cex = NULL, font = NULL, ...)', visible=True)
def string_height(plot: PlotCall, text: Value, unit: Unit) -> Floats:
    """The height that text would have on the plot."""
    return _text_sizes(plot, text, "y", unit)


@builtin("xinch(x = 1, warn.log = TRUE)", ignores="warn.log")
def x_inches(inches: Floats) -> Floats:
    """Inches as a distance along the x axis."""
    return inches * _per_inch(current_canvas(), "x", "user")


@builtin("yinch(y = 1, warn.log = TRUE)", ignores="warn.log")
def y_inches(inches: Floats) -> Floats:
    """Inches as a distance along the y axis."""
    return inches * _per_inch(current_canvas(), "y", "user")
