"""R's `format` for atomic vectors, and its format for p-values."""

import math
import sys
from dataclasses import dataclass

import numpy as np

from rlike.printing.cells import cell_texts
from rlike.printing.marks import PLAIN, Marks, apply_marks
from rlike.printing.numbers import format_number, format_numbers
from rlike.printing.options import PrintOptions
from rlike.printing.strings import pad, widest
from rlike.values import Array, Vector


@dataclass(frozen=True, slots=True)
class FormatStyle:
    """The arguments of `format.default`."""

    digits: int = 7
    scipen: int = 0
    nsmall: int = 0
    width: int = 0
    trim: bool = False
    justify: str = "left"
    na_encode: bool = True
    marks: Marks = PLAIN


def format_atomic(vector: Vector, style: FormatStyle) -> list[str | None]:
    """The elements in a common format."""
    if vector.kind == "character":
        return format_strings(vector.data.tolist(), style)
    options = PrintOptions(style.digits, style.scipen)
    texts = cell_texts(vector.kind, vector.data, options, style.nsmall)
    if style.trim:
        texts = [text.lstrip() for text in texts]
    if style.width:
        texts = [text.rjust(style.width) for text in texts]
    if vector.kind == "complex":
        return [text.replace(".", style.marks.decimal_mark) for text in texts]
    return [*apply_marks(texts, style.marks, "none" if style.trim else "common")]


def format_strings(texts: list[str | None], style: FormatStyle) -> list[str | None]:
    """Strings padded to a common width."""
    if style.na_encode:
        texts = ["NA" if text is None else text for text in texts]
    width = max(style.width, widest(text for text in texts if text is not None))
    return [None if text is None else pad(text, width, style.justify) for text in texts]


def format_p_values(
    p_values: Array,
    digits: int = 5,
    eps: float = sys.float_info.epsilon,
    na: str = "NA",
    scipen: int = 0,
    nsmall: int = 0,
) -> list[str]:
    """R's `format.pval`: large and small values apart, and those below `eps` as a bound."""
    texts = np.full(len(p_values), na, object)
    negligible = p_values < eps
    shown = p_values >= eps
    powers = np.floor(np.log10(np.where(p_values > 0, p_values, 1e-50)))
    large = (powers >= -3) | ((powers == -4) & (digits > 1))
    for group in (shown & large, shown & ~large):
        texts[group] = format_numbers(p_values[group], digits, scipen, nsmall)
    if negligible.any():
        texts[negligible] = _bound(eps, digits, widest(texts[shown]), scipen)
    return texts.tolist()


def _bound(eps: float, digits: int, room: int, scipen: int) -> str:
    """`< eps`, as short as it takes to fit in the `room` that the other p-values need."""
    digits = max(1, digits - 2)
    if room and digits > 1 and digits + 6 > room:
        digits = max(1, room - 7)
    tight = digits == 1 and room <= 6
    return ("<" if tight else "< ") + format_number(eps, digits, scipen)


def zap_small(data: Array, digits: float) -> Array:
    """Round so that the largest finite number keeps `digits` digits: R's `zapsmall`."""
    present = np.abs(data[~np.isnan(data)])
    largest = float(present.max(initial=0.0))
    places = max(0.0, digits - math.log10(largest)) if largest > 0 else digits
    whole_places = math.floor(min(places, 308) + 0.5)
    if data.dtype.kind == "c":
        return np.round(data, whole_places)
    return np.array([round(x, whole_places) for x in data.tolist()], float)
