"""Themes, coordinate systems and facets."""

from rlike.runtime import Dots, builtin, session
from rlike.values import RError, Value, box, double, inherits, r_list
from rlike_builtins.ggplot2.parts import declare, declare_part, make_part

PROVIDES = """theme theme_grey theme_gray theme_bw theme_linedraw theme_light theme_dark
theme_minimal theme_classic theme_void element_text element_line element_rect
element_blank rel unit arrow coord_cartesian coord_flip coord_fixed coord_equal facet_wrap
facet_grid coord_polar"""

_COMPLETE_THEMES = {
    "grey": "a grey panel with white grid lines",
    "gray": "a grey panel with white grid lines",
    "bw": "a white panel with a border",
    "linedraw": "black lines on white",
    "light": "light grey lines on white",
    "dark": "a dark panel",
    "minimal": "grid lines and nothing else",
    "classic": "axis lines and no grid",
    "void": "nothing but the data",
}


class CurrentTheme:
    """The theme that a session's charts start from."""

    def __init__(self) -> None:
        self.theme = _theme("theme_gray", {})


def _theme(name: str, given: dict[str, Value]) -> Value:
    """A theme is a list of steps, each a complete theme or some changes."""
    return r_list([make_part(name, given, ["theme_step"])], cls=["theme", "gg"])


def sum_of_themes(*themes: Value) -> Value:
    return r_list([step for theme in themes for step in box(theme).data], cls=["theme", "gg"])


def _declare_theme(name: str, look: str) -> None:
    signature = f'{name}(base_size = 11, base_family = "", base_line_size, base_rect_size)'
    declare(signature, f"A complete theme: {look}.", lambda given: _theme(name, given))


for _name, _look in _COMPLETE_THEMES.items():
    _declare_theme(f"theme_{_name}", _look)
declare(
    "theme(...)",
    "Change parts of the theme, such as `legend.position` or `plot.title = element_text()`.",
    lambda given: _theme("theme", given),
)


@builtin("theme_get()")
def theme_get() -> Value:
    """The theme that charts start from."""
    return session().state(CurrentTheme).theme


@builtin("theme_set(new)", visible=False)
def theme_set(new: Value) -> Value:
    """Set the theme that later charts start from, and give the old one.

    > theme_set(theme_bw())
    """
    if not inherits(new, "theme"):
        raise RError("`new` must be a theme")
    current = session().state(CurrentTheme)
    old, current.theme = current.theme, new
    return old


@builtin("theme_update(...)", visible=False)
def theme_update(dots: Dots) -> Value:
    """Change parts of the theme that later charts start from."""
    return theme_set(sum_of_themes(theme_get(), _theme("theme", dots.named())))


@builtin('margin(t = 0, r = 0, b = 0, l = 0, unit = "pt")')
def margin(top: float, right: float, bottom: float, left: float, unit: str) -> Value:
    """The room round a part of a chart."""
    return make_part("unit", {"x": double([top, right, bottom, left]), "units": unit}, ["unit"])


_ELEMENT, _COORDINATES = ["element"], ["Coord", "ggproto", "gg"]
for _signature, _summary, _classes in (
    (
        "element_text(family, face, colour, size, hjust, vjust, angle, lineheight, color, margin,"
        " debug, inherit.blank)",
        "The look of some text in a theme.",
        _ELEMENT,
    ),
    (
        "element_line(colour, linewidth, linetype, lineend, color, arrow, inherit.blank, size)",
        "The look of some lines in a theme.",
        _ELEMENT,
    ),
    (
        "element_rect(fill, colour, linewidth, linetype, color, inherit.blank, size)",
        "The look of a background or a border in a theme.",
        _ELEMENT,
    ),
    ("element_blank()", "Leave a part of a theme out.", _ELEMENT),
    ("rel(x)", "A size relative to the theme's own.", ["rel"]),
    ("unit(x, units)", 'A length in "pt", "mm", "cm", "in" or "lines".', ["unit"]),
    ("arrow(angle, length, ends, type)", "Arrow heads for lines and segments.", ["arrow"]),
    ("coord_cartesian(xlim, ylim, expand, clip)", "Zoom in, keeping all the data.", _COORDINATES),
    ("coord_flip(xlim, ylim, expand, clip)", "Exchange the two axes.", _COORDINATES),
    ("coord_fixed(ratio, xlim, ylim, expand, clip)", "Fix the ratio of the units.", _COORDINATES),
    ("coord_polar(theta, start, direction, clip)", "Bend an axis into a circle.", _COORDINATES),
    ("coord_equal(ratio, xlim, ylim, expand, clip)", "Give the axes one unit.", _COORDINATES),
    (
        "facet_wrap(facets, nrow, ncol, scales, shrink, labeller, as.table, switch, drop, dir,"
        " strip.position)",
        "A panel for each value of `~ variable`, wrapped into rows.",
        ["Facet", "ggproto", "gg"],
    ),
    (
        "facet_grid(rows, cols, scales, space, shrink, labeller, as.table, switch, drop, margins,"
        " facets)",
        "A grid of panels, for `rows ~ columns`.",
        ["Facet", "ggproto", "gg"],
    ),
):
    declare_part(_signature, _summary, _classes)
