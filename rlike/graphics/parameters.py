"""A device's graphical parameters (R's `par`) and the regions that follow from them."""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any

from rlike.graphics import colours
from rlike.graphics.display import POINTS_PER_INCH, Region
from rlike.graphics.errors import GraphicsError
from rlike.graphics.layout import Layout
from rlike.graphics.symbols import line_type_name
from rlike.graphics.ticks import linear_axis, log_axis

# Every parameter is a short vector of numbers, strings or flags. None is NA.
Setting = tuple[Any, ...]

_UNIT = (0.0, 1.0, 0.0, 1.0)
_DEFAULTS: dict[str, Any] = {
    "xlog": False, "ylog": False, "adj": 0.5, "ann": True, "ask": False, "bg": "transparent",
    "bty": "o", "cex": 1.0, "cex.axis": 1.0, "cex.lab": 1.0, "cex.main": 1.2, "cex.sub": 1.0,
    "cin": (), "col": "black", "col.axis": "black", "col.lab": "black", "col.main": "black",
    "col.sub": "black", "cra": (), "crt": 0.0, "csi": (), "cxy": (), "din": (), "err": 0,
    "family": "", "fg": "black", "fig": _UNIT, "fin": (0.0, 0.0), "font": 1, "font.axis": 1,
    "font.lab": 1, "font.main": 2, "font.sub": 1, "lab": (5, 5, 7), "las": 0, "lend": "round",
    "lheight": 1.0, "ljoin": "round", "lmitre": 10.0, "lty": "solid", "lwd": 1.0, "mai": _UNIT,
    "mar": (5.1, 4.1, 4.1, 2.1), "mex": 1.0, "mfcol": (1, 1), "mfg": (1, 1, 1, 1),
    "mfrow": (1, 1), "mgp": (3.0, 1.0, 0.0), "mkh": 0.001, "new": False, "oma": (0.0,) * 4,
    "omd": _UNIT, "omi": (0.0,) * 4, "page": True, "pch": 1, "pin": (0.0, 0.0), "plt": _UNIT,
    "ps": 12, "pty": "m", "smo": 1.0, "srt": 0.0, "tck": math.nan, "tcl": -0.5, "usr": _UNIT,
    "xaxp": (0.0, 1.0, 5.0), "xaxs": "r", "xaxt": "s", "xpd": False, "yaxp": (0.0, 1.0, 5.0),
    "yaxs": "r", "yaxt": "s", "ylbias": 0.2,
}  # fmt: skip
DEFAULTS: dict[str, Setting] = {
    name: value if isinstance(value, tuple) else (value,) for name, value in _DEFAULTS.items()
}
READ_ONLY = frozenset({"cin", "cra", "csi", "cxy", "din", "page"})

_CHOICES = {
    "bty": "oOlL7cC[]uUn", "pty": "ms", "xaxs": "rieds", "yaxs": "rieds", "xaxt": "sltn",
    "yaxt": "sltn",
}  # fmt: skip
_LINE_STYLES = {"lend": ("round", "butt", "square"), "ljoin": ("round", "mitre", "bevel")}
_POSITIVE = ("cex", "font", "mex", "mfrow", "mfcol", "mfg", "lheight")
_NOT_NEGATIVE = ("mar", "mai", "oma", "omi", "pin", "fin", "ps", "lab", "las", "adj")
# Parameters that give one region in different units. The one set last decides.
_RIVALS = {
    "outer": ("oma", "omi", "omd"),
    "figure": ("mfrow", "mfcol", "fig", "fin"),
    "margins": ("mar", "mai"),
    "plot": ("mar", "mai", "pty", "plt", "pin"),
}


def _invalid(name: str) -> GraphicsError:
    return GraphicsError(f'invalid value specified for graphical parameter "{name}"')


def checked(name: str, value: Setting, palette: Sequence[str]) -> Setting:
    """A value for a parameter in its stored form, or R's error."""
    default = DEFAULTS[name]
    if len(value) != len(default) and not (name == "mfg" and len(value) == 2):
        raise GraphicsError(f'graphical parameter "{name}" has the wrong length')
    first = value[0]
    if name in ("bg", "fg") or name.startswith("col"):
        return (colours.name_of(colours.resolve(first, palette)),)
    if name == "lty":
        return (line_type_name(first),)
    if name in _LINE_STYLES:
        return (_line_style(name, first),)
    if name == "family":
        return (str(first or ""),)
    if name in _CHOICES:
        if not isinstance(first, str) or not first or first[0] not in _CHOICES[name]:
            raise _invalid(name)
        return (first[0],)
    if name == "pch" and isinstance(first, str):
        return (first[:1],)
    if name in ("xpd", "tck", "tcl") and (first is None or first != first):
        return (None if name == "xpd" else math.nan,)
    return _numbers(name, value, type(default[0]))


def _line_style(name: str, value: object) -> str:
    styles = _LINE_STYLES[name]
    if isinstance(value, int | float) and 0 <= value < math.inf:
        # Codes beyond 2 go round the last two styles.
        return styles[(int(value) - 1) % 2 + 1 if value >= 1 else 0]
    if value not in styles:
        raise GraphicsError(f"invalid line {name[1:]}")
    return str(value)


def _numbers(name: str, value: Setting, kind: Callable[[Any], Any]) -> Setting:
    with suppress(ValueError):
        value = tuple(float(item) if isinstance(item, str) else item for item in value)
    if not all(isinstance(item, int | float) and math.isfinite(item) for item in value):
        raise _invalid(name)
    numbers = tuple(kind(item) for item in value)
    low, high = min(numbers), max(numbers)
    if (name.startswith(_POSITIVE) and low <= 0) or (name in _NOT_NEGATIVE and low < 0):
        raise _invalid(name)
    if (name == "las" and high > 3) or (name == "adj" and high > 1):
        raise _invalid(name)
    if name in ("fig", "omd") and not (
        low > -1e-9 and high < 1 + 1e-9 and numbers[0] < numbers[1] and numbers[2] < numbers[3]
    ):
        raise _invalid(name)
    if name == "usr" and (numbers[0] == numbers[1] or numbers[2] == numbers[3]):
        raise _invalid(name)
    return numbers


class Parameters:
    """The values of `par`, kept consistent with each other."""

    def __init__(self, width: float, height: float, pointsize: float, background: str) -> None:
        self.values = dict(DEFAULTS)
        self.layout = Layout.grid(1, 1)
        self.figure_number = 1
        self._deciding = {region: names[0] for region, names in _RIVALS.items()}
        cra = (0.9 * pointsize, 1.2 * pointsize)
        cin = tuple(size / POINTS_PER_INCH for size in cra)
        self.values.update(ps=(int(pointsize),), bg=(background,), cra=cra, cin=cin)
        self.resize(width, height)

    def __getitem__(self, name: str) -> Setting:
        return self.values[name]

    def one(self, name: str) -> Any:
        return self.values[name][0]

    def query(self, name: str) -> Setting:
        """A parameter as `par(name)` reports it."""
        if name == "page":
            return (not self.one("new") and self.figure_number >= self.layout.figures,)
        if name == "cxy":
            usr, (across, up) = Region(*self["usr"]), self["cin"]
            width, height = self.plot.width or 1, self.plot.height or 1
            return abs(usr.width) * across / width, abs(usr.height) * up / height
        return self.values[name]

    def resize(self, width: float, height: float) -> None:
        self.device = Region(0.0, width, 0.0, height)
        self.values["din"] = (float(width), float(height))
        self.arrange()

    def assign(self, name: str, value: Setting) -> None:
        """Set a checked value, with its effects on other parameters."""
        if name == "mfg":
            self._select_figure(*value[:2])
            return
        self.values[name] = value
        if name in ("mfrow", "mfcol"):
            self.use_layout(Layout.grid(value[0], value[1], by_row=name == "mfrow"))
        elif name in ("fig", "fin"):
            self.layout, self.figure_number = Layout.grid(1, 1), 1
        elif name in _RIVALS["outer"]:
            self.figure_number = self.layout.figures
        elif name == "fg":
            self.values["col"] = value
        elif name == "bg":
            self.values["new"] = (False,)
        elif name in ("tck", "tcl"):
            other, fallback = ("tcl", -0.5) if name == "tck" else ("tck", -0.01)
            if not math.isnan(value[0]):
                self.values[other] = (math.nan,)
            elif math.isnan(self.one(other)):
                self.values[other] = (fallback,)
        elif name == "usr":
            self.place_ticks(self["lab"])
        regions = [region for region, names in _RIVALS.items() if name in names]
        self._deciding.update(dict.fromkeys(regions, name))
        if regions or name == "mex":
            self.arrange()

    def use_layout(self, layout: Layout) -> None:
        """Divide the next page anew."""
        self.layout, self.figure_number = layout, layout.figures
        self._deciding["figure"] = "mfrow"
        self.values.update(cex=(layout.text_scale,), mex=(1.0,))
        self.arrange()

    def _select_figure(self, row: int, column: int) -> None:
        rows, columns = self.layout.cells.shape
        if row > rows or column > columns:
            raise GraphicsError(
                f'parameter "{"i" if row > rows else "j"}" in "mfg" is out of range'
            )
        self.figure_number = int(self.layout.cells[row - 1, column - 1]) or self.layout.figures
        self.values["new"] = (True,)
        self.arrange()

    def place_ticks(self, intervals: Setting) -> None:
        """Derive `xaxp` and `yaxp` from the user coordinates."""
        usr = self["usr"]
        for index, axis in enumerate("xy"):
            choose = log_axis if self.one(f"{axis}log") else linear_axis
            start, stop = usr[2 * index : 2 * index + 2]
            self.values[f"{axis}axp"] = choose(start, stop, max(intervals[index], 1))

    def arrange(self) -> None:
        """Work out the regions from the outside in, and every parameter that describes them."""
        character = self.one("cex") * self["cin"][1]
        self.line = self.one("mex") * character
        self.inner = self._inner_region()
        self.figure = self._figure_region()
        self._convert("mar", "mai", self._deciding["margins"])
        self.plot = self._plot_region()
        shape = self.layout.cells.shape
        self.values.update(
            csi=(character,),
            omd=tuple(self.inner.shares_of(self.device)),
            fig=tuple(self.figure.shares_of(self.inner)),
            fin=(self.figure.width, self.figure.height),
            plt=tuple(self.plot.shares_of(self.figure)),
            pin=(self.plot.width, self.plot.height),
            mfrow=shape,
            mfcol=shape,
            mfg=(*self.layout.position(self.figure_number), *shape),
        )

    def _convert(self, in_lines: str, in_inches: str, deciding: str) -> None:
        if deciding == in_lines:
            self.values[in_inches] = tuple(size * self.line for size in self[in_lines])
        else:
            self.values[in_lines] = tuple(size / (self.line or 1) for size in self[in_inches])

    def _inner_region(self) -> Region:
        if self._deciding["outer"] == "omd":
            left, right, bottom, top = self.device.part(Region(*self["omd"]))
            self.values["omi"] = (bottom, left, self.device.top - top, self.device.right - right)
        self._convert("oma", "omi", self._deciding["outer"])
        return self.device.inset(*self["omi"])

    def _figure_region(self) -> Region:
        if self._deciding["figure"] == "fig":
            return self.inner.part(Region(*self["fig"]))
        if self._deciding["figure"] == "fin":
            return self.inner.centred(*self["fin"])
        return self.layout.region(self.figure_number, self.inner)

    def _plot_region(self) -> Region:
        if self._deciding["plot"] == "plt":
            return self.figure.part(Region(*self["plt"]))
        if self._deciding["plot"] == "pin":
            return self.figure.centred(*self["pin"])
        region = self.figure.inset(*self["mai"])
        side = min(region.width, region.height)
        return region.centred(side, side) if self.one("pty") == "s" else region
