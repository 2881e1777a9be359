"""Numbers to text and back, as `as.character` and `as.numeric` do it."""

from __future__ import annotations

import math
import re

from rlike.values.errors import host
from rlike.values.model import NA_REAL
from rlike.values.query import is_true_na

_HEX = re.compile(r"[-+]?0[xX][0-9a-fA-F]+(\.[0-9a-fA-F]*)?([pP][-+]?\d+)?")
_FORTRAN_EXPONENT = re.compile(r"([-+]?(?:\d+\.?\d*|\.\d+))(?:[dD]([-+]?\d+)|[eE][-+]?)")


def number_text(number: float, digits: int = 15) -> str:
    """The shortest text with up to `digits` significant digits, fixed unless that is wider."""
    if not math.isfinite(number):
        if number != number:
            return "NA" if is_true_na(number) else "NaN"
        return "Inf" if number > 0 else "-Inf"
    if number == 0:
        return "0"
    mantissa, _, power = f"{number:.{digits - 1}e}".partition("e")
    if "." in mantissa:
        mantissa = mantissa.rstrip("0").rstrip(".")
    significant = len(mantissa.lstrip("-").replace(".", ""))
    fixed = f"{number:.{max(0, significant - 1 - int(power))}f}"
    scientific = f"{mantissa}e{power}"
    return fixed if len(fixed) <= len(scientific) + host.get().scipen else scientific


def complex_text(number: complex) -> str:
    sign = "-" if number.imag < 0 else "+"
    return f"{number_text(number.real)}{sign}{number_text(abs(number.imag))}i"


def parse_number(text: str) -> float | None:
    """The number that `text` spells, NA for a blank or "NA", and None if it is no number."""
    text = text.strip()
    if text in ("", "NA"):
        return NA_REAL
    if "_" in text or not text.isascii():
        return None
    try:
        return float(text)
    except ValueError:
        if _HEX.fullmatch(text):
            return float.fromhex(text)
        match = _FORTRAN_EXPONENT.fullmatch(text)
        return float(f"{match[1]}e{match[2] or 0}") if match else None


def parse_complex(text: str) -> complex | None:
    real = parse_number(text)
    if real is not None:
        return complex(real, 0 if real == real else real)
    try:
        return complex(text.strip()[:-1] + "j") if text.strip().endswith("i") else None
    except ValueError:
        return None
