"""The look of one drawing call: the device's parameters under the call's own."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from rlike.graphics import colours
from rlike.graphics.colours import Colour
from rlike.graphics.display import Stroke
from rlike.graphics.fonts import Font, family_of
from rlike.graphics.parameters import DEFAULTS, Parameters, Setting, checked
from rlike.graphics.symbols import dash_pattern

T = TypeVar("T")

# A line of `lwd = 1` is 1/96 inch wide.
POINTS_PER_LWD = 0.75
# These take a value for each point, line or label; the rest are checked as `par` checks them.
RECYCLED = frozenset({"col", "bg", "cex", "lty", "lwd", "pch", "font", "adj", "fg"})


class Style:
    """Graphical parameters for one call. Here `cex` is relative and `bg` fills symbols."""

    def __init__(self, par: Parameters, palette: Sequence[str], given: Mapping[str, Setting]):
        self._par, self._palette = par, palette
        self.given = {
            name: value
            if name in RECYCLED or name not in DEFAULTS
            else checked(name, value[: len(DEFAULTS[name])], palette)
            for name, value in given.items()
            if value
        }
        self._own: dict[str, Setting] = {"cex": (1.0,), "bg": (None,), **self.given}
        if "tcl" in self.given and "tck" not in self.given:
            self._own["tck"] = (math.nan,)

    def but(self, **changes: Any) -> "Style":
        """This style with some values replaced. `cex_axis` stands for `cex.axis`."""
        return Style(self._par, self._palette, {**self.given, **_settings(changes)})

    def by_default(self, **defaults: Any) -> "Style":
        """This style with other values for parameters that the call did not give."""
        return Style(self._par, self._palette, {**_settings(defaults), **self.given})

    def without(self, *names: str) -> "Style":
        """This style with some parameters left to the device."""
        kept = {name: value for name, value in self.given.items() if name not in names}
        return Style(self._par, self._palette, kept)

    def for_frame(self) -> "Style":
        """The style of the axes, box and titles of a plot whose data have this style."""
        return self.without("col", "bg", "pch", "cex", "lty", "lwd")

    def nth(self, index: int) -> "Style":
        """The style of one of several series, which take the recycled values in turn."""
        return self.but(**{name: pick(self[name], index) for name in RECYCLED & set(self.given)})

    def __getitem__(self, name: str) -> Setting:
        return self._own.get(name) or self._par[name]

    def one(self, name: str) -> Any:
        return self[name][0]

    def numbers(self, name: str) -> list[float]:
        """The values of a numeric parameter; NaN for anything but a finite number."""
        return [_number(value) for value in self[name]]

    def colours(self, name: str = "col") -> list[Colour]:
        known = {spec: colours.resolve(spec, self._palette) for spec in set(self[name])}
        return [known[spec] for spec in self[name]]

    def stroke(self, colour: Colour, lty: object, lwd: float) -> Stroke | None:
        """The pen for one line, or None if it would not show."""
        pattern = dash_pattern(lty)
        if colour is None or pattern is None or not lwd >= 0:
            return None
        width, cap = max(lwd, 0.01) * POINTS_PER_LWD, self.one("lend")
        # Round and square caps lengthen each dash by one width.
        overhang = 0 if cap == "butt" else 1
        dashes = tuple(
            (length + (overhang if i % 2 else -overhang)) * max(width, POINTS_PER_LWD)
            for i, length in enumerate(pattern)
        )
        return Stroke(colour, width, dashes, cap, self.one("ljoin"))

    def strokes(self, count: int, colour: str = "col") -> list[Stroke | None]:
        """Pens for `count` lines, or for as many as it takes until they repeat."""
        looks = _zip_cycles(count, self.colours(colour), self["lty"], self.numbers("lwd"))
        known = {look: self.stroke(*look) for look in set(looks)}
        return [known[look] for look in looks]

    def pen(self, colour: str = "col") -> Stroke | None:
        """The first pen."""
        return self.strokes(1, colour)[0]

    def font(self, role: str = "", index: int = 0) -> Font:
        """The font of plain text, or of a role such as `.axis` or `.main`."""
        scale = pick(self.numbers(f"cex{role}"), index) * self._par.one("cex")
        face = pick(self.numbers(f"font{role}"), index)
        return Font(
            self.one("ps") * scale if scale > 0 else 0.0,
            int(face) if 1 <= face <= 5 else 1,
            family_of(self.one("family")),
            1.2 * self.one("lheight"),
        )


def _settings(values: Mapping[str, Any]) -> dict[str, Setting]:
    return {
        name.replace("_", "."): tuple(value) if isinstance(value, list | tuple) else (value,)
        for name, value in values.items()
    }


def _number(value: Any) -> float:
    try:
        number = float(value)
    except (TypeError, ValueError):
        return math.nan
    return number if math.isfinite(number) else math.nan


def pick(values: Sequence[T], index: int) -> T:
    """An element of a recycled vector."""
    return values[index % len(values)]


def _zip_cycles(count: int, *cycles: Sequence[Any]) -> list[tuple[Any, ...]]:
    period = min(max(count, 1), math.lcm(*map(len, cycles)))
    return [tuple(pick(cycle, i) for cycle in cycles) for i in range(period)]


def alike(count: int, *cycles: Sequence[Any]) -> Iterator[tuple[Setting, NDArray[np.intp]]]:
    """Each distinct combination of some recycled values, and the positions that have it."""
    kinds: dict[Setting, int] = {}
    period = [kinds.setdefault(look, len(kinds)) for look in _zip_cycles(count, *cycles)]
    kind_at = np.tile(period, -(-count // len(period)))[:count]
    order = np.argsort(kind_at, kind="stable")
    ends = np.cumsum(np.bincount(kind_at, minlength=len(kinds)))
    return zip(kinds, np.split(order, ends[:-1]))
