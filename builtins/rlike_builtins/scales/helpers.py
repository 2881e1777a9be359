"""The helpers that charts pass as `labels`, `breaks` and colours."""

import math

import numpy as np

from rlike.graphics.canvas import recycled
from rlike.graphics.ggplot.vocabulary import hues
from rlike.runtime import Builtin, Floats, builtin, call, invalid
from rlike.values import Value, character
from rlike_builtins.grDevices.colours import channel_rows, codes, palette_size

PROVIDES = """comma percent dollar comma_format percent_format dollar_format label_comma
label_percent label_dollar"""
_FORMATS = {"comma": ("", 1, ""), "percent": ("", 100, "%"), "dollar": ("$", 1, "")}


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


def _formatted(x: Floats, accuracy: float | None, style: str) -> Value:
    prefix, factor, suffix = _FORMATS[style]
    values = x * factor
    if accuracy is None or not 0 < accuracy < math.inf:
        gap = np.diff(np.unique(values[np.isfinite(values)])).min(initial=math.inf)
        accuracy = min(10.0 ** math.floor(math.log10(gap) + 1e-9), 1.0) if gap < 1e300 else 1.0
    decimals = min(max(0, -math.floor(math.log10(accuracy))), 20)
    rounded = np.round(values / accuracy) * accuracy
    return character(
        None if v != v else f"{'-' * int(v < 0)}{prefix}{abs(v):,.{decimals}f}{suffix}"
        for v in rounded
    )


def _declare_format(style: str) -> None:
    @builtin(f"{style}(x, accuracy = NULL)")
    def format_numbers(x: Floats, accuracy: float | None) -> Value:
        """Numbers as text with thousands marks: plain, as percentages or as dollars."""
        return _formatted(x, accuracy, style)

    def make_formatter(accuracy: float | None) -> Value:
        """A function that formats numbers, to pass to a scale as `labels`."""

        def formatter(x: Floats) -> Value:
            return _formatted(x, accuracy, style)

        return Builtin("formatter(x)", formatter)

    for name in (f"{style}_format", f"label_{style}"):
        builtin(f"{name}(accuracy = NULL)")(make_formatter)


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
