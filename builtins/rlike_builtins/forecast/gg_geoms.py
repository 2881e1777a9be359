"""plotnine geoms that draw a forecast in tints of its series' colour.

That colour is only known once the scales are trained, so it cannot be worked out beforehand.
This module imports plotnine, and is loaded when a chart is drawn.
"""

from __future__ import annotations

import colorsys
from typing import Any

import plotnine
from matplotlib.colors import to_hex, to_rgb


def tint(colour: Any, lightness: float, saturation: float) -> str:
    """The same hue at another lightness, with a share of its saturation, taken as linear light."""
    hue, _, own = colorsys.rgb_to_hls(*to_rgb(colour))
    red, green, blue = (
        1.055 * part ** (1 / 2.4) - 0.055 if part > 0.00304 else 12.92 * part
        for part in colorsys.hls_to_rgb(hue, lightness, saturation * own)
    )
    return to_hex((min(red, 1), min(green, 1), min(blue, 1)))


def tinted_geom(name: str, lightness: float, saturation: float) -> Any:
    """A subclass of plotnine's geom `name`. A ribbon is filled with the tint, and has no edge."""
    base = getattr(plotnine, f"geom_{name}")

    def draw_panel(self: Any, data: Any, *args: Any, **kwargs: Any) -> None:
        tints = [tint(colour, lightness, saturation) for colour in data["color"]]
        recoloured = data.assign(fill=tints, color=None if name == "ribbon" else tints)
        base.draw_panel(self, recoloured, *args, **kwargs)

    defaults = {**base.DEFAULT_AES, "color": "blue"}
    return type(base.__name__, (base,), {"draw_panel": draw_panel, "DEFAULT_AES": defaults})
