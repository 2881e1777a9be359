"""ggplot2's themes as plotnine's."""

from typing import Any

import plotnine
from plotnine.themes.themeable import themeable

from rlike.graphics import fonts
from rlike.graphics.errors import GraphicsError
from rlike.graphics.ggplot import vocabulary as words
from rlike.graphics.ggplot.chart import Part
from rlike.graphics.ggplot.vocabulary import as_list
from rlike.numerics.errors import warn

_POINTS_PER = {
    "pt": 1.0, "points": 1.0, "mm": words.POINTS_PER_MM, "cm": 10 * words.POINTS_PER_MM,
    "in": 72.0, "inch": 72.0, "inches": 72.0, "line": 14.4, "lines": 14.4, "char": 12.0,
    "npc": 504.0,
}  # fmt: skip
_FAMILIES = {"sans": "DejaVu Sans", "serif": "DejaVu Serif", "mono": "DejaVu Sans Mono"}
_FACES = {"plain": 1, "bold": 2, "italic": 3, "bold.italic": 4}
_MARGIN = 5.5
_SIDES = ("top", "right", "bottom", "left")
# plotnine outlines the keys of a legend in these, and ggplot2 does not.
_BOXED_KEYS = ("theme_bw", "theme_light", "theme_linedraw")


def points(length: Any) -> list[float]:
    """A `unit()` or `margin()` in points."""
    if not isinstance(length, Part):
        return as_list(length)
    unit = as_list(length.arguments["units"])[0]
    if unit not in _POINTS_PER:
        raise GraphicsError(f"the unit '{unit}' is not implemented")
    return [size * _POINTS_PER[unit] for size in as_list(length.arguments["x"])]


def theme(parts: list[Part], width: float) -> Any:
    """The sum of some themes, for a figure so many points wide."""
    complete = [i for i, part in enumerate(parts) if part.name != "theme"]
    base = parts[complete[-1]] if complete else Part("theme_gray")
    size = base.arguments.get("base_size", 11)
    family = _FAMILIES[fonts.family_of(base.arguments.get("base_family", ""))]
    total = getattr(plotnine, base.name.replace("grey", "gray"))(size, family)
    # plotnine measures margins in figure widths, and centres a lone title.
    total += plotnine.theme(
        plot_margin=_MARGIN / width,
        panel_spacing=_MARGIN / width,
        legend_box_spacing=2 * _MARGIN / width,
        plot_title=plotnine.element_text(ha="left", margin={"b": _MARGIN}),
    )
    for kind, element in (("line", "axis.ticks"), ("line", "panel.grid"), ("rect", "panel.border")):
        thickness = base.arguments.get(f"base_{kind}_size")
        if thickness and not total.T.is_blank(words.keyword(element)):
            total += changes({element: Part(f"element_{kind}", {"linewidth": thickness})})
    if base.name in _BOXED_KEYS:
        total += plotnine.theme(legend_key=plotnine.element_rect(color="none"))
    for part in parts[complete[-1] + 1 if complete else 0 :]:
        total += changes(part.arguments, size, width)
    return total


def changes(arguments: dict[str, Any], size: float = 11, width: float = 504) -> Any:
    """The arguments of `theme()`, for a base font size and a figure's width in points."""
    options: dict[str, Any] = {}
    for name, value in arguments.items():
        options.update(_setting(words.keyword(name), value, size, width))
    return plotnine.theme(**options)


def _setting(name: str, value: Any, size: float, width: float) -> dict[str, Any]:
    name = name.removesuffix("_bottom").removesuffix("_left") if name.startswith("axis") else name
    if name == "legend_title_align":
        name, value = "legend_title", Part("element_text", {"hjust": value})
    if name == "legend_position" and isinstance(value, str) and value not in _SIDES:
        value = "none"
    if name not in themeable.registry():
        warn(f"the theme element '{name.replace('_', '.')}' is not drawn by rlike")
        return {}
    if isinstance(value, Part) and value.name.startswith("element"):
        if name.startswith("axis_line") and value.name == "element_line":
            value = Part(value.name, {"colour": "black", "linewidth": 0.5, **value.arguments})
        return {name: _element(value, size)}
    if isinstance(value, Part):
        lengths = points(value)
        if name == "plot_margin":
            sides = zip(_SIDES, lengths * 4)
            return {f"plot_margin_{side}": length / width for side, length in sides}
        in_widths = name.startswith(("panel_spacing", "legend_box_spacing"))
        return {name: lengths[0] / width if in_widths else lengths[0]}
    return {} if value is None else {name: tuple(value) if isinstance(value, list) else value}


def _element(element: Part, base_size: float) -> Any:
    options: dict[str, Any] = {}
    is_text = element.name == "element_text"
    for name, value in element.arguments.items():
        if value is None or name in ("inherit.blank", "debug"):
            continue
        if name == "arrow":
            warn("the arrow heads of a theme's lines are not drawn by rlike")
            continue
        if isinstance(value, Part) and value.name == "rel":
            value = value.arguments["x"] * (base_size if is_text else 0.5)
        options.update(_property(name, value, is_text))
    return getattr(plotnine, element.name)(**options)


def _property(name: str, value: Any, is_text: bool) -> dict[str, Any]:
    match name:
        case "colour" | "color" | "fill":
            return {words.keyword(name): words.colour(value)}
        case "size" | "linewidth" if not is_text:
            return {"size": 2 * value}
        case "linetype":
            return {"linetype": words.line_type(value)}
        case "face":
            return font_options(value, "weight", "style")
        case "family":
            return {"family": _FAMILIES[fonts.family_of(value)]}
        case "hjust":
            return {"ha": alignment(value, ("left", "center", "right"))}
        case "vjust":
            return {"va": alignment(value, ("bottom", "center", "top"))}
        case "margin":
            return {"margin": dict(zip("trbl", points(value)))}
    return {name: value}


def alignment(value: Any, names: tuple[str, str, str]) -> str:
    """The nearest of three alignments to a justification."""
    if isinstance(value, str):
        return value if value in names else "center"
    return names[min(max(round(2 * value), 0), 2)]


def font_options(face: Any, weight: str, style: str) -> dict[str, str]:
    number = _FACES.get(face, face)
    return {
        weight: "bold" if number in (fonts.BOLD, fonts.BOLD_ITALIC) else "normal",
        style: "italic" if number in (fonts.ITALIC, fonts.BOLD_ITALIC) else "normal",
    }
