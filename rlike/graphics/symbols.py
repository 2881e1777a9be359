"""R's plotting symbols (`pch`) and line types (`lty`)."""

import math
import re
from functools import cache

import numpy as np

from rlike.graphics.display import Points
from rlike.graphics.errors import GraphicsError

LAST_SYMBOL = 25
SOLID_SYMBOLS = range(15, 21)
BORDERLESS_SYMBOLS = range(15, 19)
FILLED_SYMBOLS = range(21, 26)
# The radius of the default circle, in units of the font's size.
SYMBOL_RADIUS = 0.225

LINE_TYPES = {
    "blank": None,
    "solid": "",
    "dashed": "44",
    "dotted": "13",
    "dotdash": "1343",
    "longdash": "73",
    "twodash": "2262",
}


def _ring(corners: int, radius: float, first_angle: float) -> Points:
    angles = math.radians(first_angle) + np.arange(corners + 1) % corners * 2 * math.pi / corners
    return radius * np.column_stack([np.cos(angles), np.sin(angles)])


def _cross(reach: float, first_angle: float) -> list[Points]:
    return [_ring(2, reach, first_angle + turn)[:2] for turn in (0, 90)]


@cache
def outline(pch: int) -> Points:
    """The strokes of a symbol, in units of the default circle's radius."""
    diagonal = math.sqrt(2)
    # Triangles, and the filled square and diamond, have the circle's area.
    triangle_radius = math.sqrt(4 * math.pi / (3 * math.sqrt(3)))
    equal_area = math.sqrt(math.pi / 2)
    circle, square, diamond = _ring(24, 1, 0), _ring(4, diagonal, 45), _ring(4, diagonal, 0)
    up, down = _ring(3, triangle_radius, 90), _ring(3, triangle_radius, 270)
    plus, small_plus, times = _cross(diagonal, 0), _cross(1, 0), _cross(diagonal, 45)
    star = [up + (0, -0.2), down + (0, 0.2)]
    wedge = np.array([(0.0, 1.0), (1, -1), (-1, -1), (0, 1)])
    strokes = [
        [square], [circle], [up], plus, times, [diamond], [down], [square, *times],
        [*plus, *times], [diamond, *plus], [circle, *small_plus], star, [square, *small_plus],
        [circle, *times], [square, wedge], [square], [circle], [up], [_ring(4, 1, 0)], [circle],
        [circle * 2 / 3], [circle], [_ring(4, equal_area, 45)], [_ring(4, equal_area, 0)],
        [up], [down],
    ][pch]  # fmt: skip
    return np.vstack([np.vstack([stroke, (np.nan, np.nan)]) for stroke in strokes])


def line_type_name(lty: object) -> str:
    """The name or the hexadecimal pattern of a line type, however it was given."""
    if isinstance(lty, str):
        if lty in LINE_TYPES:
            return lty
        if len(lty) not in (2, 4, 6, 8):
            raise GraphicsError("invalid line type: must be length 2, 4, 6 or 8 which are non-zero")
        if not re.fullmatch("[1-9A-Fa-f]+", lty):
            raise GraphicsError("invalid hex digit in 'color' or 'lty'")
        return lty
    if lty is None or lty != lty:
        return "blank"
    if not isinstance(lty, int | float) or not 0 <= lty < math.inf:
        raise GraphicsError("invalid line type: must be length 2, 4, 6 or 8 which are non-zero")
    return list(LINE_TYPES)[(int(lty) - 1) % 6 + 1 if lty >= 1 else 0]


def dash_pattern(lty: object) -> tuple[int, ...] | None:
    """Lengths on and off, in line widths: empty for a solid line, None for no line."""
    name = line_type_name(lty)
    digits = LINE_TYPES.get(name, name)
    return None if digits is None else tuple(int(digit, 16) for digit in digits)
