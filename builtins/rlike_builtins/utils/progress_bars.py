"""Text progress bars."""

import math
from dataclasses import dataclass

from rlike.printing import display_width
from rlike.runtime import builtin
from rlike.values import Foreign, RError, Value, field, inherits, r_list
from rlike_builtins.base.pasting import write_to
from rlike_builtins.base.printing import width_option

# Columns that style 3 needs beside the bar, for its frame and its percentage.
_FRAME_WIDTH = 10


@dataclass
class _Bar:
    low: float
    high: float
    char: str
    width: int
    style: int
    file: Value
    value: float
    drawn: int = 0
    percent: int = -1
    closed: bool = False

    def move_to(self, value: float) -> None:
        if not self.low <= value <= self.high:
            return
        self.value = value
        share = (value - self.low) / (self.high - self.low)
        count, percent = round(self.width * share), round(100 * share)
        write_to(self.file, self._redrawing(count, percent))
        self.drawn, self.percent = count, percent

    def _redrawing(self, count: int, percent: int) -> str:
        """What turns the bar on the screen into one of `count` marks."""
        blank, marks = " " * display_width(self.char), self.char * count
        if self.style == 3:
            if (count, percent) == (self.drawn, self.percent):
                return ""
            wiped = f"\r  |{blank * self.width}      "
            return f"{wiped}\r  |{marks}{blank * (self.width - count)}| {percent:3d}%"
        if count < self.drawn:
            return f"\r{blank * self.drawn}\r{marks}"
        return "\r" + marks if self.style == 2 else self.char * (count - self.drawn)


def _bar_of(value: Value) -> _Bar:
    state = field(value, "state") if inherits(value, "txtProgressBar") else None
    if not isinstance(state, Foreign):
        raise RError("'pb' is not from class “txtProgressBar”")
    return state.payload


@builtin(
    "txtProgressBar(min = 0, max = 1, initial = 0, char = '=', width = NA, title, label, "
    "style = 1, file = '')",
    ignores="title label",
)
def text_progress_bar(
    low: float, high: float, initial: float, char: str, width: float, style: int, file: Value
) -> Value:
    """Start a progress bar. Move it with `setTxtProgressBar` and end it with `close`."""
    if high <= low:
        raise RError("must have 'max' > 'min'")
    if not display_width(char):
        raise RError("'char' must have a non-zero width")
    if not math.isfinite(width):
        width = (width_option() - _FRAME_WIDTH * (style == 3)) // display_width(char)
    bar = _Bar(low, high, char, int(width), style, file, initial)
    bar.move_to(initial)
    return r_list({"state": Foreign(bar)}, cls="txtProgressBar")


@builtin("getTxtProgressBar(pb)")
def get_progress(bar: Value) -> float:
    """The value that a progress bar stands at."""
    return _bar_of(bar).value


@builtin(
    "setTxtProgressBar(pb, value, title = NULL, label = NULL)", visible=False, ignores="title label"
)
def set_progress(bar: Value, value: float) -> float:
    """Move a progress bar, and give its previous value invisibly."""
    previous = _bar_of(bar).value
    _bar_of(bar).move_to(value)
    return previous


@builtin("close.txtProgressBar(con, ...)", visible=False)
def close_progress(value: Value) -> None:
    """End a progress bar's line."""
    bar = _bar_of(value)
    if not bar.closed:
        write_to(bar.file, "\n")
    bar.closed = True
