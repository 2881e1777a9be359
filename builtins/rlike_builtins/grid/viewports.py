"""Viewports: nested regions of the page, in shares of the one around them."""

import numpy as np

from rlike.graphics.display import Page, Region
from rlike.graphics.layout import MAX_CELLS
from rlike.runtime import Dots, Floats, builtin, invalid, not_implemented, session
from rlike.values import RError, Value, as_strings, field, inherits, is_numeric, r_list
from rlike_builtins.graphics.calling import numbers
from rlike_builtins.grDevices.frontend import devices

_JUSTIFIED = {"left": (0, 0.0), "right": (0, 1.0), "bottom": (1, 0.0), "top": (1, 1.0)}


class _Pushed:
    def __init__(self) -> None:
        self.viewports: list[Value] = []


def _sizes(value: Value, name: str) -> Floats:
    """Plain numbers, or a `unit` that is a share of the room."""
    if inherits(value, "unit"):
        if not set(as_strings(field(value, "units"))) <= {"npc", "null"}:
            raise not_implemented(f'\'{name}\' in units other than "npc" and "null"')
        value = field(value, "x")
    sizes = numbers(value)
    if not len(sizes) or not np.isfinite(sizes).all():
        raise invalid(name)
    return sizes


@builtin("grid.layout(nrow = 1, ncol = 1, widths = 1, heights = 1)")
def grid_layout(rows: int, columns: int, widths: Value, heights: Value) -> Value:
    """Rows and columns of relative sizes, for a viewport to be divided into."""
    if min(rows, columns) < 1 or rows * columns > MAX_CELLS:
        raise invalid("nrow")
    sides = {
        "widths": np.resize(_sizes(widths, "widths"), columns),
        "heights": np.resize(_sizes(heights, "heights"), rows),
    }
    return r_list(sides, cls="layout")


@builtin(
    """viewport(x = 0.5, y = 0.5, width = 1, height = 1, just = "centre", layout = NULL,
    layout.pos.row = NULL, layout.pos.col = NULL, name = NULL)""",
    ignores="name",
)
def viewport(
    x: Value,
    y: Value,
    width: Value,
    height: Value,
    just: Value,
    layout: Value,
    rows: Value,
    columns: Value,
) -> Value:
    """A region given by its place and size, or by cells of the layout around it.

    > library(ggplot2)
    > pushViewport(viewport(layout = grid.layout(2, 1)))
    > print(qplot(cars$speed), vp = viewport(layout.pos.row = 2))
    """
    given = {"x": x, "y": y, "width": width, "height": height}
    place, size = np.reshape([_sizes(value, name)[0] for name, value in given.items()], (2, 2))
    anchor = np.resize(numbers(just), 2) if is_numeric(just) else np.full(2, 0.5)
    for word in as_strings(just):
        if word in _JUSTIFIED:
            axis, anchor[axis] = _JUSTIFIED[word]
    corner = place - anchor * size
    shares = np.column_stack([corner, corner + size]).ravel()
    parts = {"shares": shares, "layout": layout, "rows": rows, "columns": columns}
    return r_list(parts, cls="viewport")


def _span(layout: Value, side: str, chosen: Value) -> tuple[float, float]:
    sizes = numbers(field(layout, side))
    edges = np.append(0, sizes.cumsum()) / (sizes.sum() or 1)
    cells = np.array([1, len(sizes)]) if chosen is None else numbers(chosen)
    if not len(cells) or not ((cells >= 1) & (cells <= len(sizes))).all():
        raise RError(f"invalid 'layout.pos.{'col' if side == 'widths' else 'row'}'")
    return edges[int(cells.min()) - 1], edges[int(cells.max())]


def _shares(view: Value, layout: Value) -> Region:
    rows, columns = field(view, "rows"), field(view, "columns")
    if layout is None or (rows is None and columns is None):
        return Region(*numbers(field(view, "shares")).tolist())
    top, bottom = _span(layout, "heights", rows)
    return Region(*_span(layout, "widths", columns), 1 - bottom, 1 - top)


def _checked(view: Value) -> Value:
    if not inherits(view, "viewport"):
        raise RError("only valid to push viewports")
    return view


def blank_page() -> Page:
    """Start a page on the current device, with no viewports."""
    canvas = devices().device.canvas
    session().state(_Pushed).viewports.clear()
    page = canvas.new_page()
    canvas.par.figure_number = canvas.par.layout.figures
    return page


def place_to_draw(new_page: bool, view: Value = None) -> tuple[Page | None, Region]:
    """The page, or None if nobody will look at it, and the region of the innermost viewport."""
    device, pushed = devices().device, session().state(_Pushed).viewports
    nested = [] if new_page else pushed[:]
    page = blank_page() if new_page or device.canvas.page is None else device.canvas.page
    pushed[:] = nested
    region, layout = Region(0.0, page.width, 0.0, page.height), None
    for inner in nested if view is None else [*nested, _checked(view)]:
        region, layout = region.part(_shares(inner, layout)), field(inner, "layout")
    return (page if device.output.wants_pages else None), region


@builtin("grid.newpage()", visible=False)
def new_grid_page() -> None:
    """Start a blank page."""
    blank_page()


@builtin("pushViewport(...)", visible=False)
def push_viewport(dots: Dots) -> None:
    """Make viewports current, each inside the one before."""
    session().state(_Pushed).viewports += map(_checked, dots.values)


@builtin("popViewport(n = 1)", visible=False, aliases="upViewport")
def pop_viewport(count: int) -> None:
    """Leave the `n` innermost viewports, or all of them if `n` is 0."""
    pushed = session().state(_Pushed).viewports
    if not 0 <= count <= len(pushed):
        raise RError("cannot pop the top-level viewport (grid and graphics output mixed?)")
    del pushed[-count:]
