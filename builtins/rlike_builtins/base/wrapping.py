"""Filling paragraphs and shortening words: the text algorithms of `strwrap` and `abbreviate`."""

import re
from collections import Counter
from collections.abc import Callable

from rlike.printing.strings import display_width

_SENTENCE_END = re.compile(r"""[.?!][)"']?$""")


def wrap_text(
    text: str, width: float, indent: int = 0, exdent: int = 0, first_width: float | None = None
) -> list[str]:
    """Lines shorter than `width`, with an empty line between paragraphs."""
    lines: list[str] = []
    paragraphs = re.split(r"\n[ \t\n]*\n", text)
    if len(paragraphs) > 1 and not paragraphs[-1]:
        paragraphs.pop()
    for paragraph in paragraphs:
        opening = width if lines or first_width is None else first_width
        lines += [*_fill(paragraph, (opening, width), indent, exdent), ""]
    return lines[:-1]


def _fill(paragraph: str, widths: tuple[float, float], indent: int, exdent: int) -> list[str]:
    lines: list[str] = []
    line = gap = ""
    for word, blanks in re.findall(r"([^ \t\n]+)([ \t\n]*)", paragraph):
        if not line:
            line = " " * indent + word
        elif display_width(line) + len(gap) + display_width(word) + 1 > widths[bool(lines)]:
            lines.append(line)
            line = " " * exdent + word
        else:
            line += gap + word
        # Two spaces after a sentence are kept, but never introduced.
        gap = "  " if len(blanks) > 1 and _SENTENCE_END.search(word) else " "
    return [*lines, line]


def _is_lower_vowel(char: str) -> bool:
    return char in "aeiouàáâãäåèéêëìíîïòóôõöøùúûü"


# What is dropped, in order: the kind of character, and whether only at the end of a word.
_DROPPING_ORDER: tuple[tuple[Callable[[str], bool], bool], ...] = (
    (_is_lower_vowel, True),
    (_is_lower_vowel, False),
    (str.islower, True),
    (str.islower, False),
    (lambda char: not char.isspace(), False),
)


def shorten(text: str, length: int, use_classes: bool = True) -> str:
    """Drop characters from the right, never a word's first, until `length` are left."""
    chars = list(text.strip())
    if len(chars) < length:
        return "".join(chars)
    spaces = sum(map(str.isspace, chars))
    for droppable, last_only in _DROPPING_ORDER if use_classes else _DROPPING_ORDER[-1:]:
        for i in range(len(chars) - 1, 0, -1):
            if len(chars) - spaces <= length:
                break
            ends_word = i + 1 == len(chars) or chars[i + 1].isspace()
            if droppable(chars[i]) and not chars[i - 1].isspace() and (ends_word or not last_only):
                del chars[i]
    for i in range(len(chars) - 1, 0, -1):
        if len(chars) > length and chars[i].isspace():
            del chars[i]
    return "".join(chars)


def unique_abbreviations(
    texts: list[str], length: int, use_classes: bool, both_sides: bool
) -> dict[str, str]:
    """Abbreviate each text, lengthening those that clash until they differ."""
    short: dict[str, str] = {}
    clashing = list(dict.fromkeys(texts))
    longest = max(map(len, texts), default=0)

    def clashes() -> list[str]:
        counts = Counter(short.values())
        return [text for text, brief in short.items() if counts[brief] > 1]

    while clashing:
        short.update({text: shorten(text, length, use_classes) for text in clashing})
        clashing = clashes()
        if both_sides and clashing:
            firsts = {short[text]: text for text in reversed(clashing)}.values()
            later = [text for text in clashing if text not in firsts]
            short.update({t: shorten(t[::-1], length, use_classes)[::-1] for t in later})
            clashing = clashes()
        length += 1
        if length > longest + 1:
            break
    return short
