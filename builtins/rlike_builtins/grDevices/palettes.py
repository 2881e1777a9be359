"""Ready-made sequences of colours."""

import csv
import re
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Literal

import numpy as np

from rlike.graphics.colour_spaces import from_hcl, from_hsv
from rlike.runtime import Floats, builtin
from rlike.values import RError
from rlike_builtins.grDevices.colours import codes, palette_size

Triple = tuple[float, float, float]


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
    if not (0 <= start <= 1 and 0 <= end <= 1 and 0.01 < gamma < 100):
        raise RError("invalid gray level, must be in [0,1].")
    # NumPy's own power differs from C's in the last bit, and 0.3 falls between two codes.
    steps = np.linspace(start**gamma, end**gamma, palette_size(n)).tolist()
    return _ordered(np.column_stack([[step ** (1 / gamma) for step in steps]] * 3), alpha, rev)


def _key(name: str) -> str:
    return re.sub(r"[-_ ,.]", "", name.lower())


@cache
def _hcl_palettes() -> list[dict[str, str]]:
    """Each palette's hues, chromas, luminances and powers: the figures that R 4.2.2 uses."""
    text = Path(__file__).with_name("hcl_palettes.csv").read_text("ascii")
    return [{k: v for k, v in row.items() if v} for row in csv.DictReader(text.splitlines())]


def _trajectory(shares: Floats, p: Mapping[str, float]) -> Floats:
    """Colours on the way from the second (share 0) to the first (share 1) set of parameters."""
    h2, c2, power = p.get("h2", p["h1"]), p.get("c2", 0.0), p.get("p1", 1.0)
    knots, chromas = [0.0, 1.0], [c2, p["c1"]]
    if "cmax1" in p and p["cmax1"] not in chromas:
        rise, fall = (abs(p["cmax1"] - end) for end in chromas)
        knots.insert(1, rise / (rise + fall))
        chromas.insert(1, p["cmax1"])
    light = p["l2"] + (p["l1"] - p["l2"]) * shares ** p.get("p2", power)
    return from_hcl(h2 + (p["h1"] - h2) * shares, np.interp(shares**power, knots, chromas), light)


def _two_arms(count: int, kind: str, p: Mapping[str, float]) -> Floats:
    if kind == "diverging":
        first = {name: value for name, value in p.items() if name not in ("h2", "c2")}
        second = {**first, "h1": p["h2"]}
    else:
        twins = {"h3": "h1", "c3": "c1", "l3": "l1", "p3": "p1", "p4": "p2", "cmax2": "cmax1"}
        first = {"p2": p.get("p1", 1.0), **p}
        second = {name: value for name, value in first.items() if name != "cmax1"}
        second |= {twin: p[name] for name, twin in twins.items() if name in p}
    shares = np.linspace(1, -1, count)
    arms = [_trajectory(np.abs(shares), arm) for arm in (first, second)]
    return np.where(shares[:, None] > 0, arms[0], arms[1])


@builtin(
    'hcl.colors(n, palette = "viridis", alpha = NULL, rev = FALSE, fixup = TRUE)', refuses="fixup"
)
def hcl_colours(n: int, palette: str, alpha: Floats | None, rev: bool) -> list[str]:
    """Colours from one of the palettes in `hcl.pals()`, which change evenly to the eye.

    > hcl.colors(3)
    [1] "#4B0055" "#009B95" "#FDE333"
    """
    rows = [row for row in _hcl_palettes() if _key(row["name"]).startswith(_key(palette))]
    if not rows:
        raise RError("'palette' does not correspond to any given palette")
    row, count = min(rows, key=lambda row: len(row["name"])), palette_size(n)
    p = {name: float(value) for name, value in row.items() if name not in ("name", "type")}
    if row["type"] == "qualitative":
        last = p.get("h2", p["h1"] + 360 * (count - 1) / max(count, 1))
        rgb = from_hcl(np.linspace(p["h1"], last, count), p["c1"], p["l1"])
    elif row["type"] == "sequential":
        rgb = _trajectory(np.linspace(1, 0, count), p)
    else:
        rgb = _two_arms(count, row["type"], p)
    return _ordered(rgb, alpha, rev)


@builtin("hcl.pals(type = NULL)")
def hcl_palette_names(
    kind: Literal["qualitative", "sequential", "diverging", "divergingx"] | None,
) -> list[str]:
    """The names of the palettes that `hcl.colors` has."""
    return [row["name"] for row in _hcl_palettes() if kind in (None, row["type"])]
