"""How a plotting function reads its call.

R's plotting functions have dozens of arguments, most of them shared and many passed through `...`.
So the body of a `plot_builtin` has typed parameters for the leading formals only, and asks a
`PlotCall` for the others by name, wherever they were matched.
"""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import Any, TypeVar

import numpy as np

from rlike.graphics.canvas import Canvas, Limits
from rlike.graphics.parameters import DEFAULTS, Setting
from rlike.graphics.plotmath import Label
from rlike.graphics.style import Style
from rlike.runtime import Builtin, Context, Dots, Floats, call, forced, invalid
from rlike.runtime.declare import Getter
from rlike.runtime.packages import definitions
from rlike.values import (
    MISSING,
    Call,
    RError,
    Symbol,
    Value,
    as_floats,
    as_strings,
    box,
    coerce,
    combine,
    inherits,
    is_atomic,
    is_list,
    length,
    na_mask,
    type_of,
    warning,
)
from rlike_builtins.graphics.labels import label_of
from rlike_builtins.grDevices.frontend import devices

_Body = TypeVar("_Body", bound=Callable[..., Any])

_BOX_PARTS = ("box", "med", "whisk", "staple", "out")
_BOX_LOOKS = ("col", "lty", "lwd", "pch", "cex", "bg", "wex")
# Arguments that describe a look, though `par` does not have them.
_EXTRA_LOOKS = {
    "border", "density", "angle", "col.ticks", "lwd.ticks", "boxfill",
    *(part + look for part in _BOX_PARTS for look in _BOX_LOOKS),
}  # fmt: skip
# Arguments of whole plots, which functions that add to a plot let pass.
_PLOT_ARGUMENTS = {
    "type", "xlim", "ylim", "log", "main", "sub", "xlab", "ylab", "axes", "frame.plot", "asp",
    "panel.first", "panel.last", "line", "outer", "xgap.axis", "ygap.axis", "add", "plot",
}  # fmt: skip
# Only `par` sets these. In a call to a plotting function R passes over them.
_PAGE_SETTINGS = {
    "ask", "fig", "fin", "mai", "mar", "mex", "mfcol", "mfrow", "mfg", "new", "oma", "omd", "omi",
    "pin", "plt", "pty", "usr",
}  # fmt: skip
_ABBREVIATED = (
    "type", "lty", "lwd", "pch", "col", "main", "xlab", "ylab", "xlim", "ylim", "axes",
    "frame.plot",
)  # fmt: skip


def current_canvas() -> Canvas:
    return devices().device.canvas


def setting(value: Value) -> Setting:
    """An R vector as the value of a graphical parameter. A factor counts by its codes."""
    if isinstance(value, float | str | int):
        return (None if value != value else value,)
    if is_list(value):
        return tuple(item for part in box(value).data for item in setting(part)[:1])
    if not is_atomic(value):
        return ()
    vector = box(value)
    items = (vector.data != 0 if vector.kind == "logical" else vector.data).tolist()
    return tuple(None if gap else item for item, gap in zip(items, na_mask(vector).tolist()))


def numbers(value: Value) -> Floats:
    """Coordinates: dates, factors and numerals all count as numbers."""
    if type_of(value) == "list":
        if inherits(value, "POSIXlt"):
            return as_floats(call("as.POSIXct", value))
        value = combine(list(box(value).data))
    if value is not None and not is_atomic(value):
        raise RError(f"cannot coerce type '{type_of(value)}' to vector of type 'double'")
    return as_floats(value)


def finite_range(values: Floats) -> Limits:
    finite = values[np.isfinite(values)]
    return (float(finite.min()), float(finite.max())) if finite.size else (math.inf, -math.inf)


class PlotCall:
    """The arguments of one call to a plotting function, and the canvas it draws on."""

    def __init__(self, ctx: Context) -> None:
        self.ctx = ctx
        dots = ctx.dots()
        self.dots = Dots(dots.args, [name and _in_full(name) for name in dots.names])

    @property
    def canvas(self) -> Canvas:
        return current_canvas()

    def given(self, name: str) -> bool:
        return name in self.dots.names or self._is_matched(name)

    def _is_matched(self, name: str) -> bool:
        return name in self.ctx.builtin.formals and not self.ctx.missing(name)

    def value(self, name: str) -> Value:
        """An argument, or its default, or NULL."""
        if self._is_matched(name):
            return forced(self.ctx.argument(name))
        default = self.ctx.builtin.formals.get(name, MISSING)
        if name in self.dots.names or default is MISSING:
            return self.dots.get(name)
        return self.ctx.default(name) if isinstance(default, Call | Symbol) else default

    def numbers(self, name: str) -> Floats:
        return numbers(self.value(name))

    def number(self, name: str, fallback: float = math.nan) -> float:
        values = self.numbers(name)
        return float(values[0]) if len(values) else fallback

    def count(self, name: str, fallback: int = 1, least: int = 1) -> int:
        number = self.number(name, fallback)
        if not least <= number < 1e7:
            raise invalid(name)
        return int(number)

    def flag(self, name: str, fallback: bool = False) -> bool:
        value = self.value(name)
        if not length(value):
            return fallback
        if not is_atomic(value):
            raise invalid(name)
        return bool(coerce(value, "logical").data[0] == 1)

    def text(self, name: str, fallback: str = "") -> str:
        value = self.value(name)
        if value is not None and not is_atomic(value):
            raise invalid(name)
        return as_strings(value)[0] if length(value) else fallback

    def label(self, name: str, fallback: Label | None = None) -> Label | None:
        value = self.value(name)
        return fallback if value is None else label_of(value)

    def limits(self, name: str, data: Floats | Limits) -> Limits:
        """`xlim` or `ylim`, or else the range of the data."""
        value = self.value(name)
        if value is None:
            return data if isinstance(data, tuple) else finite_range(data)
        if type_of(value) == "character" or len(numbers(value)) != 2:
            raise RError(f"invalid '{name}' value")
        start, stop = numbers(value).tolist()
        return start, stop

    def passed(self, *without: str) -> Dots:
        """The arguments that were given, under their full names, to hand on unevaluated."""
        names = [n for n in self.ctx.builtin.names if n != "..." and self._is_matched(n)]
        args = [self.ctx.argument(name) for name in names]
        return Dots([*args, *self.dots.args], [*names, *self.dots.names]).without(*without)

    @cached_property
    def style(self) -> Style:
        """The graphical parameters among the arguments."""
        for name in self.dots.names:
            if name and not (_is_look(name) or name in _PLOT_ARGUMENTS):
                warning(f'"{name}" is not a graphical parameter')
        passed = self.passed()
        looks = zip(passed.names, passed.args)
        wanted = {n: a for n, a in looks if n and _is_look(n) and n not in _PAGE_SETTINGS}
        return self.canvas.style({name: setting(forced(a)) for name, a in wanted.items()})

    def open_window(self, xlim: Limits, ylim: Limits, style: Style | None = None) -> None:
        """Start a plot with these limits, on the log axes and with the aspect that were asked."""
        self.canvas.new_plot()
        self.canvas.set_window(
            xlim, ylim, style or self.style, self.text("log"), self.number("asp")
        )


def _in_full(name: str) -> str:
    """`ty` as `type`: in R such names reach the formals of the function that finally draws."""
    matches = [full for full in _ABBREVIATED if full.startswith(name)]
    return matches[0] if len(matches) == 1 and len(name) > 1 and not _is_look(name) else name


def _is_look(name: str) -> bool:
    return name in DEFAULTS or name in _EXTRA_LOOKS


@contextmanager
def divided_page(
    rows: int, columns: int, by_row: bool = True, **changes: Setting
) -> Iterator[None]:
    """A page of several figures with its own margins; the user's parameters return after it."""
    canvas = current_canvas()
    layout, saved = canvas.par.layout, {name: canvas.par[name] for name in changes}
    try:
        canvas.set("mfrow" if by_row else "mfcol", rows, columns)
        for name, value in changes.items():
            canvas.set(name, *value)
        yield
    finally:
        canvas.par.use_layout(layout)
        for name, value in saved.items():
            canvas.par.assign(name, value)


class _PlotBuiltin(Builtin):
    eager = False

    @cached_property
    def getters(self) -> list[Getter]:
        leading = zip((name for name in self.names if name != "..."), self._types[1:])
        return [PlotCall, *(self._getter(name, kind) for name, kind in leading)]


def plot_builtin(
    signature: str, *, visible: bool | None = False, aliases: str = "", refuses: str = ""
) -> Callable[[_Body], _Body]:
    """Declare a plotting function. Its body takes a `PlotCall`, then the leading formals."""

    def declare(body: _Body) -> _Body:
        function = _PlotBuiltin(signature, body, visible=visible, refuses=refuses)
        names = [function.name, *aliases.split()]
        definitions.setdefault(function.package, {}).update(dict.fromkeys(names, function))
        return body

    return declare
