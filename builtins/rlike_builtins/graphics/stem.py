"""`stem`: the stem-and-leaf display."""

import math
from bisect import bisect_left, bisect_right

import numpy as np

from rlike.runtime import Floats, builtin, invalid, write
from rlike.values import RError, Value, as_floats, is_numeric

# Ever wider lines, as a power of ten for the leaves and a number of leaf units. A wider range
# climbs this ladder, and a larger sample descends it.
_LADDER = ((2, 10), (2, 20), (1, 5), (1, 10), (1, 20))


def _scaling(values: Floats, scale: float, atom: float) -> tuple[int, int]:
    """The power of ten that makes leaves whole numbers, and the span of a line."""
    if values[-1] == values[0]:
        return 1 - math.floor(math.log10(atom + abs(values[0]) / scale)), 10
    spread = atom + (values[-1] - values[0]) / scale
    magnitude = math.floor(math.log10(spread))
    rung = (
        2 + bisect_right((2.5, 5), spread / 10.0**magnitude) - bisect_left((25, 100), values.size)
    )
    power, span = _LADDER[rung]
    return power - magnitude, span


def _lines(scaled: Floats, span: int) -> list[tuple[str, str]]:
    """Each line's stem and leaves. Zero has two lines, the first for negative values."""
    units = np.floor(np.abs(scaled) + 0.5).astype(int)
    places = np.where(scaled < 0, -1 - units // span, units // span)
    first = min(places[0], math.floor(scaled[0] / span))
    lines = []
    for place in range(first, places[-1] + 1):
        stem = f"-{(-1 - place) * span // 10}" if place < 0 else str(place * span // 10)
        lines.append((stem, "".join(map(str, units[places == place] % 10))))
    return lines


@builtin("stem(x, scale = 1, width = 80, atom = 1e-08)", visible=False)
def stem_and_leaf(x: Value, scale: float, width: int, atom: float) -> None:
    """Print a histogram made of the values' own digits. A larger `scale` gives more lines."""
    if not is_numeric(x):
        raise RError("'x' must be numeric")
    values = np.sort(as_floats(x)[np.isfinite(as_floats(x))])
    if not values.size:
        raise RError("no finite and non-missing values")
    if not scale > 0:
        raise RError("'scale' must be positive")
    if not atom > 0:
        raise invalid("atom")
    if values.size == 1:
        return
    power, span = _scaling(values, scale, atom)
    side = "left" if power > 1 else "right"
    where = "at" if power == 1 else f"{abs(power - 1)} digit(s) to the {side} of"
    lines = _lines(values * 10.0**power, span)
    # R leaves room for the negative stem that would come before the first, but not for "-0".
    before = math.trunc(math.floor(values[0] * 10.0**power / span) * span / 10)
    digits = max(len(stem) for stem in (str(before), lines[-1][0]))
    write(f"\n  The decimal point is {where} the |\n\n")
    for stem, leaves in lines:
        beyond = f"+{len(leaves) - width}" if len(leaves) > width else ""
        write(f"  {stem:>{digits}} | {leaves[: max(width - 12, 0)]}{beyond}\n")
    write("\n")
