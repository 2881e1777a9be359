"""Strings on a console: their width, padding, escapes and quotes."""

import unicodedata
from collections.abc import Iterable

_ESCAPES = {
    "\\": "\\\\",
    "\a": "\\a",
    "\b": "\\b",
    "\f": "\\f",
    "\n": "\\n",
    "\r": "\\r",
    "\t": "\\t",
    "\v": "\\v",
}
_ZERO_WIDTH = ("Mn", "Me", "Cf", "Cc")
_UNPRINTABLE = ("Cc", "Cn", "Cs", "Zl", "Zp")


def display_width(text: str) -> int:
    """Columns that `text` takes: two for a wide East Asian character, none for an accent."""
    return len(text) if text.isascii() else sum(map(_char_width, text))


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
    if "\\" in text or not text.isprintable():
        text = "".join(map(_escape_char, text))
    return quote + text.replace(quote, "\\" + quote) + quote if quote else text


def _escape_char(char: str) -> str:
    if char in _ESCAPES:
        return _ESCAPES[char]
    if unicodedata.category(char) not in _UNPRINTABLE:
        return char
    code = ord(char)
    if code < 0x80:
        return f"\\{code:03o}"
    if 0xDC80 <= code <= 0xDCFF:  # a byte that was not valid text, kept by "surrogateescape"
        return f"\\x{code & 0xFF:02x}"
    return f"\\u{code:04x}" if code <= 0xFFFF else f"\\U{code:08x}"
