"""Ready-made sequences of colours."""

import re

import numpy as np

from rlike.graphics.colour_spaces import from_hcl, from_hsv
from rlike.runtime import Floats, builtin, not_implemented
from rlike.values import RError
from rlike_builtins.grDevices.colours import codes, palette_size

Triple = tuple[float, float, float]

# Hue, chroma and luminance at each end, the powers that chroma and luminance follow, and a peak
# of chroma on the way (Zeileis and others 2020, "colorspace", J. Stat. Software 96).
_SEQUENTIAL: dict[str, tuple[Triple, Triple, tuple[float, float]]] = {
    "viridis": ((300, 40, 15), (75, 95, 90), (1.0, 1.1)),
    "plasma": ((-100, 60, 15), (100, 100, 95), (2.0, 0.9)),
    "grays": ((0, 0, 10), (0, 0, 98), (1.3, 1.3)),
    "lightgrays": ((0, 0, 30), (0, 0, 90), (1.5, 1.5)),
    "blues2": ((260, 80, 30), (260, 0, 90), (1.5, 1.5)),
    "reds2": ((10, 85, 25), (10, 0, 95), (1.3, 1.3)),
    "heat": ((0, 80, 30), (90, 30, 90), (0.2, 2.0)),
    "terrain": ((130, 80, 60), (0, 0, 95), (0.1, 1.0)),
}
_QUALITATIVE = {"pastel1": (35, 85), "dark2": (50, 60), "dark3": (80, 60), "set2": (60, 70)}


def _ordered(rgb: Floats, alpha: Floats | None, reverse: bool) -> list[str]:
    return codes(rgb, alpha)[:: -1 if reverse else 1]


def _hsv_run(start: Triple, stop: Triple, count: int) -> Floats:
    return from_hsv(*np.linspace(start, stop, count).T)


@builtin("rainbow(n, s = 1, v = 1, start = 0, end = max(1, n - 1) / n, alpha = NULL, rev = FALSE)")
def rainbow(
    n: int, s: float, v: float, start: float, end: float, alpha: Floats | None, rev: bool
) -> list[str]:
    """Colours round the colour wheel.

    > rainbow(3)
    [1] "#FF0000" "#00FF00" "#0000FF"
    """
    if n > 0 and not (start != end and all(0 <= x <= 1 for x in (start, end, s, v))):
        raise RError("'start' and 'end' must be distinct and in [0, 1].")
    return _ordered(
        _hsv_run((start, s, v), (end + (start > end), s, v), palette_size(n)), alpha, rev
    )


@builtin("heat.colors(n, alpha = NULL, rev = FALSE)")
def heat_colours(n: int, alpha: Floats | None, rev: bool) -> list[str]:
    """Colours from red through yellow to white."""
    pale = palette_size(n) // 4
    edge = 1 / (2 * max(pale, 1))
    hot = _hsv_run((0, 1, 1), (1 / 6, 1, 1), palette_size(n) - pale)
    return _ordered(
        np.vstack([hot, _hsv_run((1 / 6, 1 - edge, 1), (1 / 6, edge, 1), pale)]), alpha, rev
    )


@builtin("terrain.colors(n, alpha = NULL, rev = FALSE)")
def terrain_colours(n: int, alpha: Floats | None, rev: bool) -> list[str]:
    """Colours from green through brown to white."""
    low, middle = palette_size(n) // 2, (1 / 6, 1, 0.9)
    lowland = _hsv_run((1 / 3, 1, 0.65), middle, low)
    upland = _hsv_run(middle, (0, 0, 0.95), palette_size(n) - low + 1)[1:]
    return _ordered(np.vstack([lowland, upland]), alpha, rev)


@builtin("topo.colors(n, alpha = NULL, rev = FALSE)")
def topographic_colours(n: int, alpha: Floats | None, rev: bool) -> list[str]:
    """Colours from blue through green to yellow."""
    third = palette_size(n) // 3
    sea = _hsv_run((43 / 60, 1, 1), (31 / 60, 1, 1), palette_size(n) - 2 * third)
    land = _hsv_run((23 / 60, 1, 1), (11 / 60, 1, 1), third)
    hills = _hsv_run((10 / 60, 1, 1), (6 / 60, 0.3, 1), third)
    return _ordered(np.vstack([sea, land, hills]), alpha, rev)


@builtin("cm.colors(n, alpha = NULL, rev = FALSE)")
def cyan_magenta_colours(n: int, alpha: Floats | None, rev: bool) -> list[str]:
    """Colours from cyan through white to magenta."""
    half = palette_size(n) // 2
    steps = np.arange(-half, half + 1)
    steps = steps if n % 2 and n > 0 else steps[steps != 0]
    saturation = np.abs(steps) / (2 * half) if half else np.full(len(steps), 0.5)
    return _ordered(from_hsv(np.where(steps > 0, 5 / 6, 0.5), saturation, 1), alpha, rev)


@builtin(
    "gray.colors(n, start = 0.3, end = 0.9, gamma = 2.2, alpha = NULL, rev = FALSE)",
    aliases="grey.colors",
)
def gray_colours(
    n: int, start: float, end: float, gamma: float, alpha: Floats | None, rev: bool
) -> list[str]:
    """Shades of grey that look evenly spaced."""
    ends = np.power([start, end], gamma)
    levels = np.linspace(ends[0], ends[1], palette_size(n)) ** np.divide(1, gamma)
    return _ordered(np.nan_to_num(np.column_stack([levels] * 3)), alpha, rev)


@builtin(
    'hcl.colors(n, palette = "viridis", alpha = NULL, rev = FALSE, fixup = TRUE)', refuses="fixup"
)
def hcl_colours(n: int, palette: str, alpha: Floats | None, rev: bool) -> list[str]:
    """Colours from a named palette that changes evenly to the eye.

    > hcl.colors(3)
    [1] "#4B0055" "#009B95" "#FDE333"
    """
    name, count = re.sub(r"[-_ ,.]", "", palette.lower()), palette_size(n)
    if name in _QUALITATIVE:
        return _ordered(
            from_hcl(np.arange(count) * 360 / max(count, 1), *_QUALITATIVE[name]), alpha, rev
        )
    left = np.linspace(1, 0, count)
    if name == "ylorrd":
        chroma = np.interp(left**1.1, (0, 85 / 110, 1), (25, 110, 75))
        return _ordered(from_hcl(85 - 80 * left, chroma, 99 - 74 * left**1.4), alpha, rev)
    if name not in _SEQUENTIAL:
        raise not_implemented(f"the palette '{palette}'")
    first, last, powers = _SEQUENTIAL[name]
    parts = (b - (b - a) * left**power for a, b, power in zip(first, last, (1.0, *powers)))
    return _ordered(from_hcl(*parts), alpha, rev)
