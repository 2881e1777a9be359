"""Thousands separators, decimal marks and other finishing touches on formatted numbers."""

import re
from dataclasses import dataclass

from rlike.printing.strings import pad_all


@dataclass(frozen=True, slots=True)
class Marks:
    """The arguments that `format`, `formatC` and `prettyNum` share."""

    big_mark: str = ""
    big_interval: int = 3
    small_mark: str = ""
    small_interval: int = 5
    decimal_mark: str = "."
    zero_print: str | None = None
    replace_zero: bool = False
    drop0trailing: bool = False


PLAIN = Marks()


def apply_marks(texts: list[str], marks: Marks, preserve_width: str = "none") -> list[str]:
    """Finish numbers written with a decimal point.

    With `preserve_width` "individual", new marks use up leading blanks; with "common", results
    that have grown are padded to one width.
    """
    if marks == PLAIN:
        return texts
    marked = [_mark(text, marks) for text in texts]
    if preserve_width == "individual":
        marked = [_use_up_blanks(new, len(old)) for new, old in zip(marked, texts)]
    elif preserve_width == "common" and any(len(new) > len(old) for new, old in zip(marked, texts)):
        marked = pad_all(marked)
    return marked


def _use_up_blanks(text: str, width: int) -> str:
    return text.lstrip(" ").rjust(width) if len(text) > width else text


def _mark(text: str, marks: Marks) -> str:
    if marks.zero_print is not None and _is_zero(text):
        return _zero_text(text, marks.zero_print, marks.replace_zero)
    whole, point, fraction = text.partition(".")
    if marks.drop0trailing:
        fraction = re.sub(r"e[+-]0+$", "", fraction) if "e" in fraction else fraction.rstrip("0")
        point = point if fraction else ""
    if marks.big_mark:
        boundary = rf"(?<=\d)(?=(?:\d{{{marks.big_interval}}})+(?!\d))"
        mantissa, letter, exponent = whole.partition("e")
        whole = re.sub(boundary, lambda _: marks.big_mark, mantissa) + letter + exponent
    if marks.small_mark:
        group = rf"\d{{{marks.small_interval}}}(?=\d)"
        fraction = re.sub(group, lambda found: found[0] + marks.small_mark, fraction)
    return whole + (marks.decimal_mark if point else "") + fraction


def _is_zero(text: str) -> bool:
    try:
        return float(text) == 0
    except ValueError:
        return False


def _zero_text(text: str, shown: str, whole: bool) -> str:
    """`shown` in place of a zero: the whole field, or where the units digit stood."""
    if whole:
        return shown
    start = max(0, min(text.index("0"), len(text) - len(shown)))
    return (" " * start + shown).ljust(len(text))[: len(text)]
