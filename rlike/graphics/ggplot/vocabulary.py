"""ggplot2's names, colours, shapes and line types in plotnine's terms."""

from collections.abc import Callable
from typing import Any

import numpy as np

from rlike.graphics import colour_spaces, colours, plotmath
from rlike.graphics.errors import GraphicsError
from rlike.graphics.plotmath import Label
from rlike.graphics.symbols import dash_pattern

POINTS_PER_MM = 72.27 / 25.4
# ggplot2 draws a line of width 1 at 2.13 points, and plotnine at the square root of pi.
LINE_WIDTH_RATIO = 1.2
HOLLOW_SHAPES = range(15)

_MARKERS = "so^+xDvs*Do*sos" + "so^Do." + "osD^v"
_SHAPE_NAMES = {
    "circle": 19, "circle open": 1, "circle filled": 21, "circle small": 16, "bullet": 20,
    "square": 15, "square open": 0, "square filled": 22, "diamond": 18, "diamond open": 5,
    "diamond filled": 23, "triangle": 17, "triangle open": 2, "triangle filled": 24, "plus": 3,
    "cross": 4, "asterisk": 8,
}  # fmt: skip
_DASH_NAMES = {(): "solid", (4, 4): "dashed", (1, 3): "dotted", (1, 3, 4, 3): "dashdot"}
# With these settings matplotlib reads no formulas into text, and its named dashes are R's.
MATPLOTLIB_SETTINGS: Any = {"text.parse_math": False} | {
    f"lines.{name}_pattern": pattern for pattern, name in _DASH_NAMES.items() if pattern
}
_AESTHETICS = {"colour": "color", "linewidth": "size"}


class Formulas(dict[str, Label]):
    """Stands in for formula labels, which plotnine cannot set, until they are recorded."""

    def text(self, label: Any) -> str:
        if isinstance(label, str):
            return label
        if not isinstance(label, plotmath.Label):
            return (
                "" if label is None else f"{label:.7g}" if isinstance(label, float) else str(label)
            )
        key = f"\ue000{len(self)}"
        self[key] = label
        return key


def aesthetic(name: str) -> str:
    return _AESTHETICS.get(name, name)


def keyword(name: str) -> str:
    return name.replace("colour", "color").replace(".", "_")


def as_list(value: Any) -> list[Any]:
    if isinstance(value, dict):
        return list(value.values())
    return value if isinstance(value, list) else [] if value is None else [value]


def each(convert: Callable[[Any], Any], value: Any) -> Any:
    """Convert a scalar, or the elements of a list or a dict."""
    if isinstance(value, dict):
        return {name: convert(item) for name, item in value.items()}
    return [convert(item) for item in value] if isinstance(value, list) else convert(value)


def colour(spec: Any) -> str:
    return colours.resolve(spec) or "none"


def line_type(lty: Any) -> Any:
    pattern = dash_pattern(lty)
    return "none" if pattern is None else _DASH_NAMES.get(pattern, (0, pattern))


def shape_number(pch: Any) -> Any:
    return _SHAPE_NAMES.get(pch, pch)


def shape(pch: Any) -> str:
    pch = shape_number(pch)
    if isinstance(pch, str):
        return (
            "."
            if not pch.isalnum() and pch not in "+*"
            else pch
            if pch in "+*ox"
            else f"${pch[0]}$"
        )
    if pch not in range(len(_MARKERS)):
        raise GraphicsError(f"shape {pch} is not a plotting symbol")
    return _MARKERS[int(pch)]


CONVERTERS: dict[str, Callable[[Any], Any]] = {
    "colour": colour,
    "fill": colour,
    "linetype": line_type,
    "shape": shape,
}


def hues(
    count: int, h: tuple[float, float] = (15, 375), c: float = 100, luminance: float = 65
) -> list[str]:
    """ggplot2's default colours: evenly spaced round the colour wheel."""
    start, stop = h
    if (stop - start) % 360 < 1:
        stop -= 360 / max(count, 1)
    rgb = colour_spaces.from_hcl(np.linspace(start, stop, count) % 360, c, luminance)
    return [colours.encode(row) for row in np.clip(rgb, 0, 1)]
