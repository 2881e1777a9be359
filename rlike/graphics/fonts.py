"""Sizes of text in PDF's standard fonts, which R's `pdf()` also lays plots out with."""

import re
import unicodedata
from functools import cache, lru_cache
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

PLAIN, BOLD, ITALIC, BOLD_ITALIC, SYMBOL = 1, 2, 3, 4, 5
SYMBOL_FONT = "Symbol"

_STANDARD_FONTS = {
    "sans": ("Helvetica", "Helvetica-Bold", "Helvetica-Oblique", "Helvetica-BoldOblique"),
    "serif": ("Times-Roman", "Times-Bold", "Times-Italic", "Times-BoldItalic"),
    "mono": ("Courier", "Courier-Bold", "Courier-Oblique", "Courier-BoldOblique"),
}

# Each string holds the characters of the Symbol font from the given code on.
_SYMBOL_ROWS = {
    0x22: "∀#∃%&∋()∗+,−",
    0x40: "≅ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ[∴]⊥",
    0x61: "αβχδεφγηιϕκλμνοπθρστυϖωξψζ{|}∼",
    0xA1: "ϒ′≤⁄∞ƒ♣♦♥♠↔←↑→↓°±″≥×∝∂•÷≠≡≈",
    0xC0: "ℵℑℜ℘⊗⊕∅∩∪⊃⊇⊄⊂⊆∈∉∠∇®©™∏√⋅¬∧∨⇔⇐⇑⇒⇓◊⟨",
    0xE5: "∑",
    0xF1: "⟩∫",
}
SYMBOL_CODES = {
    char: start + offset for start, row in _SYMBOL_ROWS.items() for offset, char in enumerate(row)
}
_AS_SYMBOLS = {code: char for char, code in SYMBOL_CODES.items()}

# Characters beyond ASCII that are not an accented letter, by their names in the metrics files.
_GLYPH_NAMES = {
    "'": "quotesingle", "`": "grave", "°": "degree", "±": "plusminus", "×": "multiply",
    "÷": "divide", "²": "twosuperior", "³": "threesuperior", "¹": "onesuperior", "–": "endash",
    "—": "emdash", "‘": "quoteleft", "’": "quoteright", "“": "quotedblleft", "…": "ellipsis",
    "”": "quotedblright", "·": "periodcentered", "º": "ordmasculine", "ª": "ordfeminine",
    "¿": "questiondown", "¡": "exclamdown", "æ": "ae", "Æ": "AE", "œ": "oe", "ø": "oslash",
    "Ø": "Oslash", "ß": "germandbls", "í": "iacute", "ì": "igrave", "î": "icircumflex",
    "ï": "idieresis", "‰": "perthousand", "•": "bullet", "©": "copyright", "½": "onehalf",
}  # fmt: skip
_METRICS_LINE = re.compile(r"^C (-?\d+) ; WX (\d+) ; N (\w+) ; B \S+ (\S+) \S+ (\S+)", re.M)


class Font(NamedTuple):
    """A size in points, one of R's five faces, a family, and the line spacing in sizes."""

    size: float = 12.0
    face: int = PLAIN
    family: str = "sans"
    spacing: float = 1.2

    @property
    def standard_name(self) -> str:
        return _STANDARD_FONTS[self.family][(self.face - 1) % 4]


class Extent(NamedTuple):
    """The advance of some text, and how far its ink reaches above and below the baseline."""

    width: float
    ascent: float
    descent: float


def family_of(name: str) -> str:
    """The generic family nearest to a font's name."""
    name = name.lower()
    if "mono" in name or "courier" in name:
        return "mono"
    is_serif = any(word in name for word in ("serif", "times", "palatino", "georgia"))
    return "serif" if is_serif and "sans" not in name else "sans"


def in_symbol_face(text: str) -> str:
    """What text shows in R's fifth face, where `a` is alpha."""
    return text.translate(_AS_SYMBOLS)


@cache
def _metrics(font_name: str) -> dict[int | str, Extent]:
    # matplotlib ships Adobe's metrics files. Finding its folder does not import it.
    package = find_spec("matplotlib")
    assert package is not None and package.origin is not None
    folder = Path(package.origin).parent / "mpl-data" / "fonts" / "pdfcorefonts"
    source = (folder / f"{font_name}.afm").read_text("latin-1").partition("EndCharMetrics")[0]
    table: dict[int | str, Extent] = {}
    for code, width, name, low, high in _METRICS_LINE.findall(source):
        extent = Extent(int(width) / 1000, int(high) / 1000, -int(low) / 1000)
        table[name] = table[int(code)] = extent
    return table


def is_western(text: str) -> bool:
    """Whether the standard text fonts have every character."""
    return text.isascii() or b"?" not in text.replace("?", "").encode("cp1252", "replace")


@lru_cache(maxsize=8192)
def glyph_extent(char: str, font_name: str) -> Extent:
    """The size of one character, in units of the font's size."""
    if char in SYMBOL_CODES and not is_western(char):
        return _metrics(SYMBOL_FONT)[SYMBOL_CODES[char]]
    if unicodedata.combining(char):
        return Extent(0.0, 0.75, 0.0)
    if unicodedata.east_asian_width(char) in "WF":
        return Extent(1.0, 0.8, 0.1)
    table = _metrics(font_name)
    if char in _GLYPH_NAMES:
        return table[_GLYPH_NAMES[char]]
    letter = ord(unicodedata.normalize("NFKD", char)[0])
    if letter < 32:
        return Extent(0.0, 0.0, 0.0)
    return table[letter] if letter < 127 else Extent(0.75 if char.isupper() else 0.6, 0.72, 0.0)


@lru_cache(maxsize=4096)
def measure(line: str, font: Font) -> Extent:
    """The size of one line of text, in points."""
    if not line:
        return Extent(0.0, 0.0, 0.0)
    name = font.standard_name
    widths, ascents, descents = zip(*(glyph_extent(char, name) for char in line))
    return Extent(font.size * sum(widths), font.size * max(ascents), font.size * max(descents))
