"""R's common format for numbers.

Each number needs the fewest significant digits that show it to `digits` of precision. A vector
is written in fixed notation with enough decimals for all, unless scientific notation is narrower.
"""

import math
from dataclasses import dataclass

import numpy as np

from rlike.values import Array, is_true_na

# Beyond this many numbers NumPy's overhead pays for itself.
_VECTORISED_FROM = 40
_EXTENDED_PRECISION = np.finfo(np.longdouble).nmant > 52
_MAX_DECIMALS = 350


@dataclass(frozen=True, slots=True)
class NumberFormat:
    """The width that all numbers fit, and the decimals that each shows."""

    width: int
    decimals: int
    scientific: bool = False

    def write(self, numbers: list[float], width: int | None = None, na: str = "NA") -> list[str]:
        """The numbers, right-justified to `width`, by default the format's own."""
        width = self.width if width is None else width
        template = f"%{width}.{self.decimals}{'e' if self.scientific else 'f'}"
        # Adding zero turns a negative zero into a positive one.
        return [
            template % (x + 0.0) if x - x == 0 else non_finite_text(x, na).rjust(width)
            for x in numbers
        ]


def non_finite_text(number: float, na: str = "NA") -> str:
    if number != number:
        return na if is_true_na(number) else "NaN"
    return "Inf" if number > 0 else "-Inf"


def significance(number: float, digits: int) -> tuple[int, int]:
    """A finite number's power of ten and its significant digits, once rounded to `digits`."""
    if number == 0:
        return 0, 1
    mantissa, _, power = f"{abs(number):.{max(digits, 1) - 1}e}".partition("e")
    return int(power), max(1, len(mantissa.rstrip("0")) - 1)


def _significances(sizes: Array, digits: int) -> tuple[Array, Array]:
    """`significance` for many positive numbers, by scaling in extended precision."""
    powers = np.floor(np.log10(sizes)).astype(np.int64)
    lowest = int(powers.min())
    scales = np.longdouble(10) ** (digits - 1 - np.arange(lowest, int(powers.max()) + 1))
    scaled = sizes.astype(np.longdouble) * scales[powers - lowest]
    short = scaled < 10 ** (digits - 1)
    scaled[short] *= 10
    leading = np.rint(scaled).astype(np.int64)
    powers = powers - short + (leading == 10**digits)
    counts = np.full(len(sizes), digits)
    for zeros in range(1, digits):
        counts -= leading % 10**zeros == 0
    return powers, counts


@dataclass(frozen=True, slots=True)
class _Needs:
    """What a set of finite numbers asks of a common format."""

    whole_width: int  # sign and digits before the point
    decimals: int
    significant: int
    negative: bool
    long_exponent: bool

    def fixed(self, nsmall: int = 0) -> NumberFormat:
        decimals = max(self.decimals, nsmall)
        return NumberFormat(self.whole_width + decimals + (decimals > 0), decimals)

    def scientific(self) -> NumberFormat:
        decimals = self.significant - 1
        width = self.negative + 1 + decimals + (decimals > 0) + 4 + self.long_exponent
        return NumberFormat(width, decimals, scientific=True)


def _whole_digits(size: float, digits: int) -> int:
    """Digits before the point. 9996 to three digits is 1e+04, yet fixed notation shows 9996."""
    power = significance(size, digits)[0]
    if 0 < power <= 22 and size < 10.0**power - 0.5 / 10 ** min(max(digits - power, 0), 22):
        return power
    return max(power + 1, 1)


def _needs(finite: list[float] | Array, digits: int) -> _Needs:
    if isinstance(finite, list):
        lowest, highest = min(finite), max(finite)
        pairs = {significance(number, digits) for number in finite}
        decimals = max(count - power - 1 for power, count in pairs)
        significant = max(count for _, count in pairs)
        extreme = max(abs(power) for power, _ in pairs)
    else:
        lowest, highest = float(finite.min()), float(finite.max())
        powers, counts = _significances(np.where(finite == 0, 1.0, np.abs(finite)), digits)
        decimals, significant = int((counts - powers - 1).max()), int(counts.max())
        extreme = int(np.abs(powers).max())
    negative = lowest < 0
    whole = _whole_digits(max(highest, 0.0), digits)
    if negative:
        whole = max(whole, 1 + _whole_digits(-lowest, digits))
    decimals = min(max(decimals, 0), _MAX_DECIMALS)
    return _Needs(whole, decimals, significant, negative, extreme >= 100)


def _survey(data: Array, digits: int, na_width: int) -> tuple[_Needs | None, int]:
    """The needs of the finite numbers, if any, and the width of the others."""
    finite: list[float] | Array
    if len(data) >= _VECTORISED_FROM and 1 <= digits <= 15 and _EXTENDED_PRECISION:
        usable = np.isfinite(data)
        finite, others = data[usable], data[~usable].tolist()
    else:
        numbers = data.tolist()
        finite = [x for x in numbers if x - x == 0]
        others = [x for x in numbers if x - x != 0] if len(finite) < len(numbers) else []
    other_width = max((len(non_finite_text(x, " " * na_width)) for x in others), default=0)
    return (_needs(finite, digits) if len(finite) else None), other_width


def common_format(
    data: Array, digits: int = 7, scipen: int = 0, nsmall: int = 0, na_width: int = 2
) -> NumberFormat:
    """The one format in which R shows all these doubles."""
    needs, other_width = _survey(data, digits, na_width)
    if needs is None:
        return NumberFormat(other_width, 0)
    scientific = needs.scientific()
    chosen = needs.fixed(nsmall) if needs.fixed().width <= scientific.width + scipen else scientific
    return NumberFormat(max(chosen.width, other_width), chosen.decimals, chosen.scientific)


def format_numbers(data: Array, digits: int = 7, scipen: int = 0, nsmall: int = 0) -> list[str]:
    """Doubles in their common format, padded to one width: R's `format(x)`."""
    return common_format(data, digits, scipen, nsmall).write(data.tolist())


def format_number(number: float, digits: int = 7, scipen: int = 0) -> str:
    """One double as `print` or `cat` shows it."""
    if not math.isfinite(number):
        return non_finite_text(number)
    power, count = significance(number, digits)
    fixed = f"{number + 0.0:.{min(max(count - power - 1, 0), _MAX_DECIMALS)}f}"
    scientific = f"{number + 0.0:.{count - 1}e}"
    return fixed if len(fixed) <= len(scientific) + scipen else scientific


def _rounded_jointly(number: complex, digits: int) -> complex:
    """Both parts rounded at the last significant digit of the larger."""
    parts = (number.real, number.imag)
    largest = max((abs(part) for part in parts if math.isfinite(part)), default=0.0)
    if largest == 0:
        return number
    places = digits - 1 - math.floor(math.log10(largest))
    return complex(round(parts[0], places), round(parts[1], places))


def _part_formats(
    numbers: Array, rounded: Array, digits: int, scipen: int, nsmall: int
) -> list[NumberFormat]:
    """Formats for real and imaginary parts: one notation for both, unless one is all zeros."""
    parts = (rounded.real, np.abs(rounded.imag))
    if not all(part[np.isfinite(part)].any() for part in (numbers.real, numbers.imag)):
        return [common_format(p, digits, scipen if p.any() else 100, nsmall) for p in parts]
    surveys = [_survey(part, digits, 2) for part in parts]
    needs = [need for need, _ in surveys if need is not None]
    saving = sum(need.scientific().width - need.fixed().width + scipen for need in needs)
    formats = [need.fixed(nsmall) if saving > 0 else need.scientific() for need in needs]
    return [
        NumberFormat(max(chosen.width, other_width), chosen.decimals, chosen.scientific)
        for chosen, (_, other_width) in zip(formats, surveys)
    ]


def format_complex(
    data: Array, digits: int = 7, scipen: int = 0, nsmall: int = 0, na: str = "NA"
) -> list[str]:
    """Complex numbers in their common format, padded to one width."""
    numbers = data.tolist()
    absent = [is_true_na(z.real) or is_true_na(z.imag) for z in numbers]
    present = np.array([z for z, gone in zip(numbers, absent) if not gone], complex)
    rounded = np.array([_rounded_jointly(z, digits) for z in present.tolist()], complex)
    real, imaginary = _part_formats(present, rounded, digits, scipen, nsmall)
    reals = real.write(np.where(rounded.real == 0, 0, present.real).tolist())
    imaginaries = imaginary.write(np.where(rounded.imag == 0, 0, np.abs(present.imag)).tolist())
    texts = (
        f"{a}{'-' if sign < 0 else '+'}{b}i" for a, b, sign in zip(reals, imaginaries, present.imag)
    )
    shown = [na if gone else next(texts) for gone in absent]
    width = max(map(len, shown), default=0)
    return [text.rjust(width) for text in shown]
