"""Making, naming and taking apart colours."""

import colorsys
from collections.abc import Mapping, Sequence
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from rlike.graphics import colour_spaces, colours
from rlike.graphics.canvas import recycled
from rlike.runtime import Builtin, Floats, Strings, builtin, call, session
from rlike.values import (
    RError,
    Value,
    as_floats,
    character,
    inherits,
    matrix,
    names_of,
    number_text,
    type_of,
)
from rlike_builtins.graphics.calling import setting
from rlike_builtins.graphics.coordinates import columns_of
from rlike_builtins.grDevices.frontend import devices

_CHANNELS = ["red", "green", "blue", "alpha"]
_PALETTES: Mapping[str, tuple[str, ...]] = {
    "default": colours.DEFAULT_PALETTE,
    "R4": colours.DEFAULT_PALETTE,
    "R3": ("black", "red", "green3", "blue", "cyan", "magenta", "yellow", "gray"),
    "ggplot2": (
        "black", "#F8766D", "#00BA38", "#619CFF", "#00BFC4", "#F564E3", "#B79F00", "gray62",
    ),
    "Set 1": (
        "#E41A1C", "#377EB8", "#4DAF4A", "#984EA3", "#FF7F00", "#FFFF33", "#A65628", "#F781BF",
        "gray60",
    ),
    "Dark 2": (
        "#1B9E77", "#D95F02", "#7570B3", "#E7298A", "#66A61E", "#E6AB02", "#A6761D", "gray40",
    ),
    "Tableau 10": (
        "#4E79A7", "#F28E2B", "#E15759", "#76B7B2", "#59A14F", "#EDC948", "#B07AA1", "#FF9DA7",
        "#9C755F", "#BAB0AC",
    ),
    "Okabe-Ito": (
        "black", "#E69F00", "#56B4E9", "#009E73", "#F0E442", "#0072B2", "#D55E00", "#CC79A7",
        "gray60",
    ),
}  # fmt: skip


def codes(rgb: Floats, alpha: ArrayLike | None = None) -> list[str]:
    """Colour codes for rows of red, green and blue, with opacities recycled over them."""
    if alpha is not None:
        rgb = np.column_stack(recycled(*rgb.T, _in_range(np.asarray(alpha, float), "alpha level")))
    return [colours.encode(row) for row in np.clip(rgb, 0, 1).tolist()]


def _in_range(levels: Floats, what: str, top: float = 1.0) -> Floats:
    for level in levels[~((levels >= 0) & (levels <= top))][:1]:
        shown = "NA" if level != level else number_text(level, 6)
        raise RError(f"{what} {shown}, not in {'0:255' if top == 255 else '[0,1]'}")
    return levels


def channel_rows(col: Value) -> Floats:
    """Red, green, blue and opacity of each colour, from 0 to 255."""
    specs = setting(call("as.character", col) if inherits(col, "factor") else col)
    rows = [colours.channels(colours.resolve(spec, devices().palette)) for spec in specs]
    return np.array(rows, float).reshape(-1, 4)


@builtin("rgb(red, green, blue, alpha, names = NULL, maxColorValue = 1)")
def rgb(
    red: Value,
    green: Floats | None,
    blue: Floats | None,
    alpha: Floats | None,
    names: Strings | None,
    top: float,
) -> Value:
    """Colours from their red, green and blue, and optionally their opacity.

    > rgb(1, 0, 0, alpha = 0.25)
    [1] "#FF000040"
    """
    if green is None or blue is None:
        parts = columns_of(red)[0][:3]
        if len(parts) < 3:
            raise RError("at least 3 columns needed")
    else:
        parts = [as_floats(red), green, blue]
    if not top > 0:
        raise RError("invalid value of 'maxColorValue'")
    if top == 255:
        parts, alpha = [np.trunc(part) for part in parts], None if alpha is None else alpha // 1
    scale = 1.0 if top == 255 else top
    checked = [_in_range(part / scale, "color intensity", top / scale) for part in parts]
    levels = np.column_stack(recycled(*checked)) * scale / top
    return character(codes(levels, None if alpha is None else alpha / top), names=names)


@builtin("col2rgb(col, alpha = FALSE)")
def colour_channels(col: Value, alpha: bool) -> Value:
    """The red, green and blue of colours, from 0 to 255.

    > col2rgb("steelblue")
          [,1]
    red     70
    green  130
    blue   180
    """
    if 0 in setting(col) and type_of(col) != "character":
        raise RError("numerical color values must be positive")
    rows = channel_rows(col)[:, : 3 + alpha].astype(np.int64)
    return matrix(rows.T, _CHANNELS[: 3 + alpha], names_of(col))


@builtin("gray(level, alpha = NULL)", aliases="grey")
def gray(level: Floats, alpha: Floats | None) -> list[str]:
    """Shades of grey, from black (0) to white (1).

    > gray(c(0, 0.5, 1))
    [1] "#000000" "#808080" "#FFFFFF"
    """
    if not ((level >= 0) & (level <= 1)).all():
        raise RError("invalid gray level, must be in [0,1].")
    return codes(np.column_stack([level] * 3), alpha)


@builtin("hsv(h = 1, s = 1, v = 1, alpha = NULL)")
def hsv(hue: Floats, saturation: Floats, value: Floats, alpha: Floats | None) -> list[str]:
    """Colours from hue, saturation and value, each from 0 to 1."""
    parts = np.array(recycled(hue, saturation, value))
    if not ((parts >= 0) & (parts <= 1)).all():
        raise RError("invalid hsv color")
    return codes(colour_spaces.from_hsv(*parts), alpha)


@builtin("hcl(h = 0, c = 35, l = 85, alpha = NULL, fixup = TRUE)")
def hcl(hue: Floats, chroma: Floats, light: Floats, alpha: Floats | None, fixup: bool) -> Value:
    """Colours from hue (in degrees), chroma and luminance.

    > hcl(c(15, 195), 100, 65)
    [1] "#F8766D" "#00BFC4"
    """
    hue, chroma, light = recycled(np.nan_to_num(hue), np.nan_to_num(chroma), light)
    if ((light < 0) | (light > 100) | (chroma < 0)).any():
        raise RError("invalid hcl color")
    levels = colour_spaces.from_hcl(hue, chroma, light)
    is_outside = (np.abs(levels - 0.5) > 0.5 + 0.5 / 255).any(axis=1)
    lost = np.isnan(levels).any(axis=1) | (is_outside & (not fixup))
    found = codes(np.nan_to_num(levels), alpha)
    return character(
        [None if gone else code for code, gone in zip(found, np.resize(lost, len(found)))]
    )


@builtin("rgb2hsv(r, g = NULL, b = NULL, maxColorValue = 255)")
def rgb_to_hsv(red: Floats, green: Floats | None, blue: Floats | None, top: float) -> Value:
    """Hue, saturation and value of colours given by their channels."""
    if green is None or blue is None:
        if len(red) % 3:
            raise RError("rgb must have 3 rows")
        rows = red.reshape(-1, 3)
    else:
        rows = np.column_stack(recycled(red, green, blue))
    levels = _in_range(rows / top, "color intensity")
    return matrix(
        np.array([colorsys.rgb_to_hsv(*row) for row in levels]).reshape(-1, 3).T, list("hsv")
    )


@builtin(
    """adjustcolor(col, alpha.f = 1, red.f = 1, green.f = 1, blue.f = 1, offset = c(0, 0, 0, 0),
    transform = NULL)"""
)
def adjust_colour(
    col: Value,
    alpha: float,
    red: float,
    green: float,
    blue: float,
    offset: Floats,
    transform: Floats | None,
) -> list[str]:
    """Scale the opacity or the channels of colours.

    > adjustcolor("red", alpha.f = 0.5)
    [1] "#FF000080"
    """
    mixing = (
        np.diag([red, green, blue, alpha]) if transform is None else np.resize(transform, (4, 4))
    )
    levels = channel_rows(col) / 255 @ mixing + np.resize(offset, 4)
    return codes(np.nan_to_num(levels))


@builtin("colors(distinct = FALSE)", aliases="colours")
def colour_names(distinct: bool) -> list[str]:
    """The names of the colours.

    > head(colors(), 3)
    [1] "white"        "aliceblue"    "antiquewhite"
    """
    known = colours.named_colours()
    return [name for name, code in known.items() if not distinct or colours.name_of(code) == name]


def _named_palette(name: str) -> Sequence[str]:
    """The palette whose name starts so, whatever the case and the spacing."""

    def letters(text: str) -> str:
        return "".join(filter(str.isalnum, text.lower()))

    matches = [known for known in _PALETTES if letters(known).startswith(letters(name))]
    if len(matches) != 1:
        raise RError("unknown palette (need >= 2 colors)")
    return _PALETTES[matches[0]]


@builtin("palette(value)", visible=None)
def palette(value: Strings | None) -> list[str]:
    """Get or set the colours that the numbers 1, 2, ... stand for.

    > palette()[1:2]
    [1] "black"   "#DF536B"
    """
    current = devices().palette
    old = list(current)
    if value:
        wanted = _named_palette(value[0]) if len(value) == 1 else value
        current[:] = [colours.name_of(colours.resolve(spec, old)) for spec in wanted]
    session().visible = value is None
    return old


def _ramp(anchors: Floats, shares: Floats, bias: float, space: str) -> Floats:
    """Channels from 0 to 1 at fractions of the way along some colours."""
    if space == "Lab":
        anchors = np.column_stack([colour_spaces.to_lab(anchors[:, :3]), anchors[:, 3:]])
    knots = np.linspace(0, 1, len(anchors)) ** bias
    mixed = np.column_stack([np.interp(shares, knots, part, np.nan, np.nan) for part in anchors.T])
    if space == "Lab":
        mixed[:, :3] = colour_spaces.from_lab(mixed[:, :3])
    return np.clip(mixed, 0, 1)


def _anchors(col: Value, bias: float, alpha: bool) -> Floats:
    if not bias > 0:
        raise RError("'bias' must be positive")
    rows = channel_rows(col)[:, : 3 + alpha] / 255
    if not len(rows):
        raise RError("need at least two non-NA values to interpolate")
    return np.repeat(rows, 2, axis=0) if len(rows) == 1 else rows


@builtin(
    'colorRamp(colors, bias = 1, space = c("rgb", "Lab"), interpolate = "linear", alpha = FALSE)',
    refuses="interpolate",
)
def colour_ramp(col: Value, bias: float, space: Literal["rgb", "Lab"], alpha: bool) -> Value:
    """A function from fractions to the channels of colours along a ramp."""
    anchors = _anchors(col, bias, alpha)

    def channels_at(x: Floats) -> Floats:
        return 255 * _ramp(anchors, x, bias, space)

    return Builtin("ramp(x)", channels_at)


@builtin(
    """colorRampPalette(colors, bias = 1, space = c("rgb", "Lab"), interpolate = "linear",
    alpha = FALSE)""",
    refuses="interpolate",
)
def colour_ramp_palette(
    col: Value, bias: float, space: Literal["rgb", "Lab"], alpha: bool
) -> Value:
    """A function that gives `n` colours along a ramp.

    > colorRampPalette(c("blue", "red"))(3)
    [1] "#0000FF" "#7F007F" "#FF0000"
    """
    anchors = _anchors(col, bias, alpha)

    def colours_along(n: int) -> list[str]:
        levels = _ramp(anchors, np.linspace(0, 1, palette_size(n)), bias, space)
        return codes(np.trunc(levels * 255) / 255)

    return Builtin("ramp(n)", colours_along)


def palette_size(n: int) -> int:
    if n > 1_000_000:
        raise RError("invalid 'n' argument")
    return max(n, 0)
