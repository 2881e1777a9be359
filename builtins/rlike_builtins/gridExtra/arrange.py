"""`grid.arrange`: charts in the cells of a grid."""

import math

import numpy as np

from rlike.graphics.display import Page, Region
from rlike.graphics.layout import Layout
from rlike.runtime import Context, Dots, Floats, builtin, call, invalid
from rlike.values import RError, Value, box, field, inherits, is_matrix, matrix, r_list
from rlike_builtins.ggplot2.building import describe
from rlike_builtins.ggplot2.charts import draw_chart
from rlike_builtins.graphics.calling import numbers
from rlike_builtins.graphics.coordinates import grid_of
from rlike_builtins.grid.grobs import draw_text
from rlike_builtins.grid.viewports import place_to_draw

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
    if not charts or not all(c is None or inherits(c, "ggplot", "grob") for c in charts):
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


def _draw_titles(table: Value, page: Page | None, area: Region) -> Region:
    """Write the titles along the sides, and give the region inside them."""
    titles = [field(table, side) for side in _SIDES]
    inner = area.inset(*(_TITLE_ROOM * (title is not None) for title in titles))
    strips = (
        inner._replace(bottom=area.bottom, top=inner.bottom),
        inner._replace(left=area.left, right=inner.left),
        inner._replace(bottom=inner.top, top=area.top),
        inner._replace(left=inner.right, right=area.right),
    )
    for title, strip, angle in zip(titles, strips, (0, 90, 0, -90)):
        grob = title if inherits(title, "text") else call("grid::textGrob", title, rot=angle)
        draw_text(grob, page, strip)
    return inner


def _draw(table: Value, page: Page | None, area: Region) -> None:
    inner = _draw_titles(table, page, area)
    cells = grid_of(field(table, "layout"))
    labels = np.unique(cells[~np.isnan(cells)])
    ranks = np.where(np.isnan(cells), 0, np.searchsorted(labels, cells) + 1)
    widths, heights = (tuple(numbers(field(table, name))) for name in ("widths", "heights"))
    layout = Layout(ranks, widths, heights)
    for number, chart in enumerate(box(field(table, "grobs")).data[: len(labels)], 1):
        cell = layout.region(number, inner)
        if inherits(chart, "gtable"):
            _draw(chart, page, cell)
        elif inherits(chart, "ggplot"):
            draw_chart(describe(chart), page, cell)
        elif inherits(chart, "text"):
            draw_text(chart, page, cell)


@builtin("plot.gtable(x, ...)", visible=False)
def draw_table(table: Value) -> Value:
    """Draw an arrangement of charts on a new page."""
    _draw(table, *place_to_draw(new_page=True))
    return table


@builtin("grid.arrange(..., newpage = TRUE)", visible=False)
def grid_arrange(dots: Dots, new_page: bool) -> Value:
    """Draw charts on one page, in `nrow` by `ncol` cells or as a `layout_matrix` places them.

    > library(ggplot2)
    > grid.arrange(qplot(cars$speed), qplot(cars$dist), ncol = 2, top = "Cars")
    """
    table = call("gridExtra::arrangeGrob", dots)
    _draw(table, *place_to_draw(new_page))
    return table
