"""`grid.arrange`: charts in the cells of a grid."""

import math

import numpy as np

from rlike.graphics.display import Page, Region, Text
from rlike.graphics.fonts import Font
from rlike.graphics.layout import Layout
from rlike.runtime import Context, Dots, Floats, builtin, call, invalid
from rlike.values import RError, Value, box, field, inherits, is_matrix, matrix, r_list
from rlike_builtins.ggplot2.building import describe
from rlike_builtins.ggplot2.charts import draw_chart, new_page
from rlike_builtins.graphics.calling import numbers
from rlike_builtins.graphics.coordinates import grid_of
from rlike_builtins.graphics.labels import label_of

_TITLE_ROOM = 0.3
_SIDES = ("bottom", "left", "top", "right")


def _cells(count: int, rows: int | None, columns: int | None) -> Floats:
    """Charts fill a grid by rows; whichever of its sides is not given follows from the other."""
    if rows is None and columns is None:
        rows, columns = numbers(call("n2mfrow", count)).astype(int).tolist()
    if min(side for side in (rows, columns) if side is not None) < 1:
        raise invalid("nrow")
    rows = rows or math.ceil(count / (columns or 1))
    columns = columns or math.ceil(count / rows)
    if rows * columns < count:
        raise RError("nrow * ncol >= n is not TRUE")
    cells = Layout.grid(rows, columns).cells
    return np.where(cells <= count, cells, np.nan)


@builtin(
    """arrangeGrob(..., grobs = NULL, layout_matrix = NULL, top = NULL, bottom = NULL, left = NULL,
    right = NULL, nrow = NULL, ncol = NULL, widths = NULL, heights = NULL)""",
    ignores="top bottom left right",
)
def arrange(
    ctx: Context,
    dots: Dots,
    grobs: Value,
    plan: Value,
    rows: int | None,
    columns: int | None,
    widths: Floats | None,
    heights: Floats | None,
) -> Value:
    """Arrange charts in a grid without drawing them, to save or to nest in another grid."""
    charts = list(box(grobs).data) if grobs is not None else dots.values
    if not charts or not all(inherits(chart, "ggplot", "gtable") for chart in charts):
        raise RError("only 'grobs' allowed in \"gList\"")
    if widths is not None and columns is None:
        columns = len(widths)
    if heights is not None and rows is None:
        rows = len(heights)
    cells = grid_of(plan) if is_matrix(plan) else _cells(len(charts), rows, columns)
    sizes = {
        name: np.ones(count) if given is None else np.resize(given, count)
        for name, given, count in zip(("heights", "widths"), (heights, widths), cells.shape)
    }
    titles = {side: ctx.default(side) for side in _SIDES}
    parts = {"grobs": r_list(charts), "layout": matrix(cells), **sizes, **titles}
    return r_list(parts, cls=["gtable", "gTree", "grob", "gDesc"])


def _draw(table: Value, page: Page | None, area: Region) -> None:
    titles = [label_of(field(table, side)) for side in _SIDES]
    inner = area.inset(*(_TITLE_ROOM * bool(title) for title in titles))
    middle = (inner.left + inner.right) / 2, (inner.bottom + inner.top) / 2
    edge = area.inset(*[_TITLE_ROOM / 2] * 4)
    places = (
        (middle[0], edge.bottom),
        (edge.left, middle[1]),
        (middle[0], edge.top),
        (edge.right, middle[1]),
    )
    for title, (x, y), angle in zip(titles, places, (0, 90, 0, -90)):
        if title and page is not None:
            page.items.append(Text(x, y, title, Font(), up=0.5, angle=angle))
    cells = grid_of(field(table, "layout"))
    labels = np.unique(cells[~np.isnan(cells)])
    ranks = np.where(np.isnan(cells), 0, np.searchsorted(labels, cells) + 1)
    widths, heights = (tuple(numbers(field(table, name))) for name in ("widths", "heights"))
    layout = Layout(ranks, widths, heights)
    for number, chart in enumerate(box(field(table, "grobs")).data[: len(labels)], 1):
        if inherits(chart, "gtable"):
            _draw(chart, page, layout.region(number, inner))
        else:
            draw_chart(describe(chart), page, layout.region(number, inner))


@builtin("plot.gtable(x, ...)", visible=False)
def draw_table(table: Value) -> Value:
    """Draw an arrangement of charts on a new page."""
    page = new_page()
    _draw(table, page, Region(0.0, page.width, 0.0, page.height) if page else Region(0, 7, 0, 7))
    return table


@builtin("grid.arrange(..., newpage = TRUE)", visible=False, refuses="newpage")
def grid_arrange(dots: Dots) -> Value:
    """Draw charts on one page, in `nrow` by `ncol` cells or as a `layout_matrix` places them.

    > library(ggplot2)
    > grid.arrange(qplot(cars$speed), qplot(cars$dist), ncol = 2, top = "Cars")
    """
    return draw_table(call("gridExtra::arrangeGrob", dots))
