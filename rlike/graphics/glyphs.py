"""Outlines of text from installed fonts, fitted to the widths that the plot was laid out with."""

import warnings
from functools import cache, lru_cache

import numpy as np
from matplotlib.font_manager import FontProperties, fontManager
from matplotlib.path import Path
from matplotlib.textpath import text_to_path
from matplotlib.transforms import Affine2D

from rlike.graphics.display import Points
from rlike.graphics.fonts import BOLD, BOLD_ITALIC, ITALIC, Font, glyph_extent
from rlike.graphics.typeset import Run

# Fonts with the standard fonts' widths come first. matplotlib always has the DejaVu ones.
_FAMILIES = {
    "sans": ("Arial", "Liberation Sans", "Nimbus Sans", "Helvetica", "DejaVu Sans"),
    "serif": ("Times New Roman", "Liberation Serif", "Nimbus Roman", "STIXGeneral"),
    "mono": ("Courier New", "Liberation Mono", "Nimbus Mono PS", "DejaVu Sans Mono"),
}
_FALLBACKS = (
    "DejaVu Sans", "STIXGeneral", "Noto Sans CJK SC", "Noto Sans CJK JP", "PingFang SC",
    "Hiragino Sans GB", "Microsoft YaHei", "SimHei", "Malgun Gothic", "WenQuanYi Zen Hei",
    "WenQuanYi Micro Hei", "Droid Sans Fallback", "Arial Unicode MS",
)  # fmt: skip
_DESIGN_SIZE = 100.0


@cache
def _properties(family: str, face: int, with_fallbacks: bool) -> FontProperties:
    installed = {font.name for font in fontManager.ttflist}
    names = [name for name in _FAMILIES[family] if name in installed][:1]
    if with_fallbacks:
        names += [name for name in _FALLBACKS if name in installed]
    return FontProperties(
        family=names,
        weight="bold" if face in (BOLD, BOLD_ITALIC) else "normal",
        style="italic" if face in (ITALIC, BOLD_ITALIC) else "normal",
        size=_DESIGN_SIZE,
    )


@lru_cache(maxsize=4096)
def _glyph(char: str, family: str, face: int) -> Path:
    """One character at size 1, narrowed or centred to fill its standard width."""
    properties = _properties(family, face, not char.isascii())
    with warnings.catch_warnings():
        # A character that no font has is drawn as a box, which says enough.
        warnings.simplefilter("ignore")
        vertices, codes = text_to_path.get_text_path(properties, char, ismath=False)
        advance = text_to_path.get_text_width_height_descent(char, properties, ismath=False)[0]
    room = glyph_extent(char, Font(1, face, family).standard_name).width * _DESIGN_SIZE
    squeeze = room / advance if advance > room > 0 else 1.0
    outline = np.array(vertices, float).reshape(-1, 2) * (squeeze, 1)
    return Path(outline / text_to_path.FONT_SCALE, np.array(codes, np.uint8))


def run_path(run: Run) -> Path:
    """The outline of a run, in points."""
    font, x = run.font, run.x
    paths = []
    for char in run.text:
        if char.isprintable() and not char.isspace():
            glyph = _glyph(char, font.family, font.face)
            paths.append(Path(np.asarray(glyph.vertices) * font.size + (x, run.y), glyph.codes))
        x += glyph_extent(char, font.standard_name).width * font.size
    return Path.make_compound_path(*paths)


def run_polygons(run: Run) -> Points:
    """The outline of a run with its curves flattened."""
    # Curves are flattened to within a fraction of a unit, so enlarge them first.
    rings = run_path(run).to_polygons(Affine2D().scale(10))
    return np.vstack([np.empty((0, 2)), *(np.vstack([r, (np.nan, np.nan)]) for r in rings)]) / 10
