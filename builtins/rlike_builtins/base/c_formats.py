"""C-style conversions: the templates of `sprintf` and the single formats of `formatC`."""

import math
import re
from dataclasses import dataclass, replace
from functools import lru_cache

from rlike.printing.strings import pad

_CONVERSION = re.compile(
    r"%(?:(?P<position>\d+)\$)?(?P<flags>[-+ #0']*)(?P<width>\*(?:\d+\$)?|\d+)?"
    r"(?:\.(?P<precision>\*(?:\d+\$)?|\d*))?(?P<letter>[diosfeEgGxXaA])"
)
_UP_TO_CONVERSION_LETTER = re.compile(r"%[^diosfeEgGxXaAcupn]*.?", re.DOTALL)
INTEGER_LETTERS = "dioxX"
DOUBLE_LETTERS = "feEgGaA"


class TemplateError(Exception):
    """A template that `sprintf` cannot use."""


@dataclass(frozen=True, slots=True)
class Conversion:
    """One `%` conversion. Argument numbers count from 0; `width_from` serves a `*`."""

    letter: str
    flags: str = ""
    width: int = 0
    precision: int | None = None
    argument: int = 0
    width_from: int | None = None
    precision_from: int | None = None
    source: str = ""

    def with_width(self, width: int) -> "Conversion":
        """A negative width justifies to the left."""
        return replace(self, width=abs(width), flags=self.flags + "-" * (width < 0))

    def integer(self, value: int) -> str:
        if self.letter in "di":
            flags = self.flags if self.precision is None else self.flags.replace("0", "")
            return self._template(flags, "d") % value
        if self.letter == "o" and "#" in self.flags:
            return self.text(f"0{value & 0xFFFFFFFF:o}", truncate=False)
        return self._template(self.flags, self.letter) % (value & 0xFFFFFFFF)

    def double(self, value: float) -> str:
        """A finite number."""
        if self.letter in "aA":
            digits = _hexadecimal(value, self.precision)
            return self.text(digits.upper() if self.letter == "A" else digits, truncate=False)
        return self._template(self.flags, self.letter) % value

    def fixed_significant(self, value: float) -> str:
        """`formatC`'s "fg": the precision counts significant digits, in fixed notation."""
        if value == 0:
            return "0"
        general = replace(self, letter="g").double(value)
        if "e" not in general:
            return general
        exponent = int(general.partition("e")[2])
        decimals = 0 if exponent >= 0 else (self.precision or 1) - 1 - exponent
        text = replace(self, letter="f", precision=decimals).double(value)
        return text if "#" in self.flags or not decimals else text.rstrip("0")

    def non_finite(self, word: str) -> str:
        """NA, NaN, Inf or -Inf, with the sign that the flags ask for."""
        if "+" in self.flags and word == "Inf":
            word = "+Inf"
        elif " " in self.flags and word != "-Inf":
            word = " " + word
        return self.text(word, truncate=False)

    def text(self, value: str, truncate: bool = True) -> str:
        if truncate and self.precision is not None:
            value = value[: self.precision]
        # Like C's, R's field width counts bytes.
        blanks = " " * (self.width - len(value.encode("utf-8", "surrogateescape")))
        return value + blanks if "-" in self.flags else blanks + value

    def padded_to_columns(self, value: str) -> str:
        return pad(value, self.width, "left" if "-" in self.flags else "right")

    def _template(self, flags: str, letter: str) -> str:
        precision = "" if self.precision is None else f".{self.precision}"
        return "%" + flags.replace("'", "") + str(self.width or "") + precision + letter


def _hexadecimal(value: float, precision: int | None) -> str:
    mantissa, exponent = abs(value).hex().split("p")
    if precision is None:
        mantissa = mantissa.rstrip("0")
    else:
        scaled = round(float.fromhex(mantissa) * 16**precision)
        digits = f"{scaled:0{precision + 1}x}"
        mantissa = f"0x{digits[0]}.{digits[1:]}"
    return f"{'-' if math.copysign(1, value) < 0 else ''}{mantissa.rstrip('.')}p{exponent}"


@lru_cache(maxsize=512)
def parse_template(template: str) -> tuple[str | Conversion, ...]:
    """Split a `sprintf` template into literal text and conversions."""
    parts: list[str | Conversion] = []
    position = next_argument = 0
    while (start := template.find("%", position)) >= 0:
        parts.append(template[position:start])
        if template.startswith("%%", start):
            parts.append("%")
            position = start + 2
            continue
        found = _CONVERSION.match(template, start)
        if found is None:
            piece = _UP_TO_CONVERSION_LETTER.findall(template, start)[0]
            raise TemplateError(f"unrecognised format specification '{piece}'")
        conversion, next_argument = _conversion(found, next_argument)
        parts.append(conversion)
        position = found.end()
    parts.append(template[position:])
    return tuple(part for part in parts if part != "")


def _conversion(found: re.Match[str], next_argument: int) -> tuple[Conversion, int]:
    """The conversion, and the number of the argument that the next one will take."""
    sizes: dict[str, int] = {}
    sources: dict[str, int] = {}
    for name in ("width", "precision"):
        size = found[name]
        if size == "*":
            sources[name] = next_argument
            next_argument += 1
        elif size and size[0] == "*":
            sources[name] = int(size[1:-1]) - 1
        elif size is not None:
            sizes[name] = int(size or 0)
    argument = int(found["position"]) - 1 if found["position"] else next_argument
    conversion = Conversion(
        found["letter"],
        found["flags"],
        sizes.get("width", 0),
        sizes.get("precision"),
        argument,
        sources.get("width"),
        sources.get("precision"),
        found[0],
    )
    return conversion, next_argument + (not found["position"])
