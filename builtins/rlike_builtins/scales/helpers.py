"""The helpers that charts pass as `labels`, `breaks` and colours."""

import math

import numpy as np

from rlike.graphics.canvas import recycled
from rlike.graphics.ggplot.vocabulary import hues
from rlike.runtime import Builtin, Floats, builtin, call, invalid
from rlike.values import Value, character
from rlike_builtins.grDevices.colours import channel_rows, codes, palette_size

PROVIDES = """comma percent dollar number comma_format percent_format dollar_format number_format
label_comma label_percent label_dollar label_number"""
# For each format: its default scale, prefix, suffix and thousands mark.
_FORMATS = {
    "comma": (1, "", "", ","),
    "percent": (100, "", "%", " "),
    "dollar": (1, "$", "", ","),
    "number": (1, "", "", " "),
}


@builtin("hue_pal(h = c(15, 375), c = 100, l = 65, h.start = 0, direction = 1)")
def hue_palette(hue: Floats, chroma: float, light: float, start: float, direction: int) -> Value:
    """A function that gives ggplot2's default colours for `n` groups.

    > hue_pal()(3)
    [1] "#F8766D" "#00BA38" "#619CFF"
    """
    if len(hue) != 2 or not np.isfinite([*hue, chroma, light, start]).all():
        raise invalid("h")

    def colours(n: int) -> list[str]:
        wheel = hues(palette_size(n), (hue[0] + start, hue[1] + start), chroma, light)
        return wheel[::-1] if direction < 0 else wheel

    return Builtin("palette(n)", colours)


@builtin("alpha(colour, alpha = NA)")
def with_opacity(colour: Value, alpha: Floats) -> list[str]:
    """Colours with another opacity.

    > alpha("red", 0.5)
    [1] "#FF000080"
    """
    *rgb, own, wanted = recycled(*channel_rows(colour).T / 255, alpha)
    return codes(np.column_stack(rgb), np.where(np.isnan(wanted), own, wanted))


def _formatted(
    x: Floats, accuracy: float | None, scale: float, prefix: str, suffix: str, big: str, point: str
) -> Value:
    values = x * scale
    if accuracy is None or not 0 < accuracy < math.inf:
        gap = np.diff(np.unique(values[np.isfinite(values)])).min(initial=math.inf)
        accuracy = min(10.0 ** math.floor(math.log10(gap) + 1e-9), 1.0) if gap < 1e300 else 1.0
    decimals = min(max(0, -math.floor(math.log10(accuracy))), 20)
    marks = str.maketrans({",": big, ".": point})

    def written(value: float) -> str:
        digits = f"{abs(value):,.{decimals}f}".translate(marks)
        return f"{'-' * (value < 0)}{prefix}{digits}{suffix}"

    rounded = (np.round(values / accuracy) * accuracy).tolist()
    return character(None if value != value else written(value) for value in rounded)


def _declare_format(style: str) -> None:
    formals = (
        'accuracy = NULL, scale = {}, prefix = "{}", suffix = "{}", big.mark = "{}", '
        'decimal.mark = "."'
    ).format(*_FORMATS[style])

    @builtin(f"{style}(x, {formals})")
    def format_numbers(
        x: Floats,
        accuracy: float | None,
        scale: float,
        prefix: str,
        suffix: str,
        big: str,
        point: str,
    ) -> Value:
        """Numbers as text with thousands marks: plain, as percentages or as dollars."""
        return _formatted(x, accuracy, scale, prefix, suffix, big, point)

    def make_formatter(
        accuracy: float | None, scale: float, prefix: str, suffix: str, big: str, point: str
    ) -> Value:
        """A function that formats numbers, to pass to a scale as `labels`."""

        def formatter(x: Floats) -> Value:
            return _formatted(x, accuracy, scale, prefix, suffix, big, point)

        return Builtin("formatter(x)", formatter)

    for name in (f"{style}_format", f"label_{style}"):
        builtin(f"{name}({formals})")(make_formatter)


for _style in _FORMATS:
    _declare_format(_style)


@builtin("pretty_breaks(n = 5, ...)", aliases="breaks_pretty")
def pretty_breaks(count: int) -> Value:
    """A function that gives about `n` round breaks, to pass to a scale as `breaks`."""

    def breaks(x: Value) -> Value:
        return call("pretty", x, count)

    return Builtin("breaks(x)", breaks)


@builtin('date_format(format = "%Y-%m-%d", tz = "UTC")', aliases="label_date")
def date_format(pattern: str, zone: str) -> Value:
    """A function that formats dates, to pass to a scale as `labels`."""

    def formatter(x: Value) -> Value:
        return call("format", x, pattern, tz=zone)

    return Builtin("formatter(x)", formatter)


@builtin('date_breaks(width = "1 month")', aliases="breaks_width")
def date_breaks(width: str) -> str:
    """Breaks a calendar step apart, to pass to a date scale as `breaks`."""
    return width


@builtin("squish(x, range = c(0, 1))", aliases="oob_squish")
def squish(x: Floats, ends: Floats) -> Floats:
    """Move the numbers outside a range to its ends, to pass to a scale as `oob`.

    > squish(c(-1, 0.5, 2))
    [1] 0.0 0.5 1.0
    """
    if len(ends) != 2:
        raise invalid("range")
    return np.where(np.isfinite(x), np.clip(x, *ends), x)
