"""Colour names, numbers and codes, resolved to `#RRGGBB` or `#RRGGBBAA`."""

import re
from collections.abc import Sequence
from functools import cache, lru_cache
from pathlib import Path

from rlike.graphics.errors import GraphicsError

# None is "draw nothing".
Colour = str | None

BLACK = "#000000"
WHITE = "#FFFFFF"
DEFAULT_PALETTE = (
    "black", "#DF536B", "#61D04F", "#2297E6", "#28E2E5", "#CD0BBC", "#F5C710", "gray62",
)  # fmt: skip

_CODE = re.compile(r"#([0-9A-Fa-f]{6}|[0-9A-Fa-f]{8})")


@cache
def named_colours() -> dict[str, str]:
    """The X11 colour names in the order of R's `colors()`."""
    words = Path(__file__).with_name("colour_names.txt").read_text("ascii").split()
    return {name: f"#{code}" for name, code in zip(words[::2], words[1::2])}


def resolve(spec: object, palette: Sequence[str] = DEFAULT_PALETTE) -> Colour:
    """The colour meant by a name, a code or a position in the palette; 0 and NA are clear."""
    if isinstance(spec, str):
        if not spec[:1].isdigit():
            return _parse(spec)
        spec = float(re.findall(r"\d+", spec)[0])
    if not isinstance(spec, int | float) or not abs(spec) < 2**31:
        return None
    index = int(spec)
    if index < 0:
        raise GraphicsError(f"numerical color values must be >= 0, found {index}")
    return _parse(palette[(index - 1) % len(palette)]) if index else None


@lru_cache(maxsize=4096)
def _parse(spec: str) -> Colour:
    if spec.startswith("#"):
        if not _CODE.fullmatch(spec):
            raise GraphicsError("invalid RGB specification")
        return spec[:7].upper() if spec[7:].upper() == "FF" else spec.upper()
    if spec in ("NA", "transparent"):
        return None
    code = named_colours().get(spec.replace(" ", "").lower())
    if code is None:
        raise GraphicsError(f"invalid color name '{spec}'")
    return code


def channels(colour: Colour) -> tuple[int, int, int, int]:
    """Red, green, blue and opacity, from 0 to 255."""
    if colour is None:
        return 255, 255, 255, 0
    red, green, blue, *alpha = bytes.fromhex(colour[1:])
    return red, green, blue, alpha[0] if alpha else 255


@lru_cache(maxsize=4096)
def fractions(colour: Colour) -> tuple[float, float, float, float]:
    """Red, green, blue and opacity, from 0 to 1."""
    red, green, blue, alpha = channels(colour)
    return red / 255, green / 255, blue / 255, alpha / 255


def encode(levels: Sequence[float]) -> str:
    """The code of three or four channels, each from 0 to 1."""
    return "#" + bytes(int(255 * level + 0.5) for level in levels).hex().upper()


def name_of(colour: Colour) -> str:
    """The first name that a colour has, or else its code."""
    if colour is None:
        return "transparent"
    return next((name for name, code in named_colours().items() if code == colour), colour)
