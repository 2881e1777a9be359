"""Text and empty cells to arrange beside charts."""

from rlike.graphics import colours, fonts
from rlike.graphics.display import Page, Region, Text
from rlike.runtime import Dots, builtin, call, invalid
from rlike.values import (
    Value,
    as_float,
    as_floats,
    as_string,
    double,
    field,
    fields,
    inherits,
    r_list,
)
from rlike_builtins.graphics.calling import setting
from rlike_builtins.graphics.labels import label_of
from rlike_builtins.grid.viewports import place_to_draw

_FACES = {"plain": 1, "bold": 2, "italic": 3, "bold.italic": 4, 1: 1, 2: 2, 3: 3, 4: 4}


@builtin("gpar(...)")
def grid_parameters(dots: Dots) -> Value:
    """The look of a text: its `fontsize`, `cex`, `fontface`, `fontfamily` and `col`."""
    return r_list(dots.named(), cls="gpar")


@builtin(
    "textGrob(label, x = 0.5, y = 0.5, just = NULL, hjust = 0.5, vjust = 0.5, rot = 0, gp = NULL)",
    refuses="just",
)
def text_grob(
    label: Value, x: float, y: float, hjust: float, vjust: float, rot: float, look: Value
) -> Value:
    """A text with its own look, to give to `grid.arrange` as a title or for a cell."""
    place = double([x, y, hjust, vjust, rot])
    return r_list({"label": label, "place": place, "gp": look}, cls=["text", "grob", "gDesc"])


@builtin("nullGrob()")
def null_grob() -> Value:
    """Nothing, to leave a cell of `grid.arrange` empty."""
    return r_list(cls=["null", "grob", "gDesc"])


def draw_text(grob: Value, page: Page | None, area: Region) -> None:
    """Draw a `textGrob` in a region of the page."""
    look, label = fields(field(grob, "gp")), label_of(field(grob, "label"))
    size = as_float(look.get("fontsize", 12.0)) * as_float(look.get("cex", 1.0))
    face = _FACES.get((*setting(look.get("fontface", look.get("font"))), 1)[0], fonts.PLAIN)
    font = fonts.Font(size, face, fonts.family_of(as_string(look.get("fontfamily", ""))))
    ink = colours.resolve((*setting(look.get("col")), "black")[0])
    x, y, across, up, angle = as_floats(field(grob, "place")).tolist()
    if page is not None and label and ink and size > 0:
        spot = area.part(Region(x, x, y, y))
        page.items.append(Text(spot.left, spot.bottom, label, font, ink, across, up, angle))


@builtin("grid.draw(x)", visible=False)
def grid_draw(grob: Value) -> None:
    """Draw a text, a chart or an arrangement of charts in the current viewport."""
    if inherits(grob, "ggplot"):
        call("print", grob)
    elif inherits(grob, "gtable"):
        call("gridExtra::grid.arrange", grob, newpage=False)
    elif inherits(grob, "text"):
        draw_text(grob, *place_to_draw(new_page=False))
    elif grob is not None and not inherits(grob, "grob"):
        raise invalid("x")
