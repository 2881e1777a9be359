"""Strings on a console: their width, padding, escapes and quotes."""

import unicodedata
from collections.abc import Iterable

from rlike.syntax import quote_string

_ZERO_WIDTH = ("Mn", "Me", "Cf", "Cc")


def display_width(text: str) -> int:
    """Columns that `text` takes: two for a wide East Asian character, none for an accent."""
    return len(text) if text.isascii() and text.isprintable() else sum(map(_char_width, text))


def _char_width(char: str) -> int:
    if unicodedata.category(char) in _ZERO_WIDTH and char != "\xad":
        return 0
    return 2 if unicodedata.east_asian_width(char) in "WF" else 1


def widest(texts: Iterable[str]) -> int:
    """The greatest display width among `texts`; 0 if there are none."""
    return max(map(display_width, texts), default=0)


def pad(text: str, width: int, justify: str = "right") -> str:
    """Pad `text` with spaces. `justify` is "left", "right", "centre" or "none"."""
    spare = width - display_width(text)
    if spare <= 0 or justify == "none":
        return text
    before = {"right": spare, "left": 0, "centre": spare // 2}[justify]
    return " " * before + text + " " * (spare - before)


def pad_all(texts: list[str], justify: str = "right", width: int = 0) -> list[str]:
    """Pad `texts` to their common width, which is at least `width`."""
    width = max(width, widest(texts))
    return [pad(text, width, justify) for text in texts]


def trim_to_width(text: str, width: int) -> str:
    """The longest start of `text` that fits in `width` columns."""
    if text.isascii():
        return text[:width]
    for end, char in enumerate(text):
        width -= _char_width(char)
        if width < 0:
            return text[:end]
    return text


def escape(text: str, quote: str = "") -> str:
    """`text` as `print` shows it: special characters escaped, inside `quote` if one is given."""
    if not quote and text.isprintable() and "\\" not in text:
        return text
    return quote_string(text, quote)
