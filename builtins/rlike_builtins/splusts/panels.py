"""The pages and panels that the course's plots are made of, in one style."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import numpy as np

from rlike.numerics.normal_quantile import normal_quantiles
from rlike.numerics.splus.description import Correlogram
from rlike.printing import format_numbers
from rlike.runtime import Floats, call
from rlike.values import Value, as_float, as_floats

INK, BLUE, RED, ORANGE = "#222222", "#1F5FA8", "#C0392B", "#E08E0B"
BAND, GRID, RULE = "#DCE8F6", "#E8E8E8", "#777777"
_TEXT_SIZE = 0.85
_FULL_PAGE_INCHES = 7
_PROBABILITIES = np.array([0.001, 0.01, 0.1, 0.3, 0.5, 0.7, 0.9, 0.99, 0.999])
# More points than this would hide the line that joins them.
_MOST_MARKED_POINTS = 300
_LONGEST_UPRIGHT_LABEL = 5


@contextmanager
def page(
    cells: Sequence[Sequence[int]] | np.ndarray,
    title: str,
    subtitle: Value = None,
    *,
    heights: Sequence[float] | None = None,
    widths: Sequence[float] | None = None,
    restore: bool = True,
) -> Iterator[None]:
    """Lay out a page by panel numbers, head it once they are drawn, and undo the settings."""
    grid = np.array(cells)
    settings = ["mfrow", "cex", "mar", "oma", "mgp", "tcl", "pty"]
    before = call("par", settings)
    try:
        call(
            "layout",
            grid,
            list(widths or [1.0] * grid.shape[1]),
            list(heights or [1.0] * len(grid)),
        )
        # Text shrinks on a small device, and in a row of many panels, to leave room for the data.
        scale = min(1.0, float(as_floats(call("par", "din")).min()) / _FULL_PAGE_INCHES) ** 0.8
        crowding = max(1.0, grid.shape[1] / 2) ** 0.45
        size, top = _TEXT_SIZE * scale / crowding, (2.2 if subtitle is None else 4.0) * crowding
        call("par", cex=size, oma=[0, 0, top, 0.4], mar=[3.4, 4.5, 2.0, 0.7])
        call("par", mgp=[2.0, 0.55, 0], tcl=-0.3, pty="m")
        yield
        _headline(title, top - 1.9 * crowding, 1.25 * scale, font=2)
        if subtitle is not None:
            _headline(subtitle, top - 3.5 * crowding, scale, font=1)
    finally:
        if restore:
            call("par", before)


def _fitted_size(text: Value, size: float, room: float, font: int = 1) -> float:
    """`size`, or less if the text would be wider than `room` inches."""
    relative = size / as_float(call("par", "cex"))
    width = as_float(call("strwidth", text, units="inches", cex=relative, font=font))
    return size * min(1.0, room / width) if width > 0 else size


def _headline(text: Value, line: float, size: float, font: int) -> None:
    size = _fitted_size(text, size, 0.94 * as_float(call("par", "din")), font)
    call("mtext", text, side=3, line=line, outer=True, cex=size, font=font, col=INK)


def span(*values: Floats | Sequence[float]) -> list[float]:
    """The range of all the finite values."""
    joined = np.concatenate([np.asarray(each, dtype=float) for each in values])
    finite = joined[np.isfinite(joined)]
    return [float(finite.min()), float(finite.max())] if finite.size else [0.0, 1.0]


def frame(
    xlim: Sequence[float],
    ylim: Sequence[float],
    heading: str,
    xlab: str,
    ylab: str,
    *,
    x_ticks: Floats | None = None,
    y_ticks: tuple[Floats, list[str]] | None = None,
    equal_scales: bool = False,
) -> None:
    """Start a panel: grid, axes and labels, each label shrunk if it would not fit."""
    call("plot.new")
    call("plot.window", list(xlim), list(ylim), **({"asp": 1.0} if equal_scales else {}))
    if y_ticks is None:
        at = as_floats(call("axTicks", 2))
        y_ticks = at, [text.strip() for text in format_numbers(at)]
    call("abline", h=y_ticks[0], col=GRID)
    widest = max(map(len, y_ticks[1]), default=0)
    upright = widest <= _LONGEST_UPRIGHT_LABEL
    call("axis", 1, at=x_ticks, col=RULE)
    call("axis", 2, at=y_ticks[0], labels=y_ticks[1], las=int(upright), col=RULE)
    call("box", col=RULE)
    (width, height), size = as_floats(call("par", "pin")).tolist(), as_float(call("par", "cex"))
    y_line = max(2.0, 1.0 + 0.45 * widest) if upright else 2.0
    labels = [(xlab, 1, 1.9, width, 1), (ylab, 2, y_line, height, 1), (heading, 3, 0.4, width, 2)]
    for text, side, line, room, font in labels:
        fitted = _fitted_size(text, size, 1.15 * room, font)
        call("mtext", text, side=side, line=line, cex=fitted, font=font)


def dots(x: Floats, y: Floats, colour: str | list[str] = BLUE, size: float = 0.7) -> None:
    call("points", x, y, pch=16, cex=size, col=colour)


def trace(times: Floats, values: Floats, colour: str = BLUE) -> None:
    """A series as a line, with its points marked if they are few enough."""
    call("lines", times, values, col=colour, lwd=1.2)
    if values.size <= _MOST_MARKED_POINTS:
        dots(times, values, colour, 0.55)


def zero_line() -> None:
    call("abline", h=0.0, col=RULE)


def lag_ticks(lags: Floats, period: float) -> Floats | None:
    """Ticks at whole seasons where there are a few, and never between two lags."""
    seasons = np.arange(0, lags.max() + 1e-9, period)
    if period > 3 and 3 <= seasons.size <= 11:
        return seasons
    return lags if lags.size < 6 else None


def spikes(lags: Floats, values: Floats, colours: str | list[str]) -> None:
    zero_line()
    thickness = min(3.0, max(1.0, 28 * as_float(call("par", "pin")) / lags.size))
    call("segments", lags, 0.0, lags, values, col=colours, lwd=thickness, lend=1)


def correlogram_panel(
    correlogram: Correlogram,
    heading: str,
    ylab: str,
    *,
    period: float = 1.0,
    in_seasons: bool = False,
    first_lag: int = 1,
) -> None:
    """Spikes between dashed limits at two standard errors; those that pass them are red."""
    values, limits = correlogram.values, 2 * correlogram.errors
    unit = period if in_seasons else 1.0
    lags = (np.arange(values.size) + first_lag) / unit
    xlab = f"Lag (periods of {period:g})" if in_seasons else "Lag"
    ticks = lag_ticks(lags * unit, period)
    frame(
        span(lags, [0]),
        [-1, 1],
        heading,
        xlab,
        ylab,
        x_ticks=ticks if ticks is None else ticks / unit,
    )
    for side in (limits, -limits):
        call("lines", lags, side, lty=2, col=RULE)
    spikes(lags, values, [RED if far else BLUE for far in np.abs(values) > limits])


def probability_panel(sample: Floats, heading: str, xlab: str) -> None:
    """The sorted sample against a normal probability scale, with the fitted normal as a line."""
    scores = normal_quantiles((np.arange(sample.size) + 0.5) / sample.size)
    ticks = normal_quantiles(_PROBABILITIES), [f"{p:g}".removeprefix("0") for p in _PROBABILITIES]
    frame(span(sample), span(scores, [-1.3, 1.3]), heading, xlab, "Probability", y_ticks=ticks)
    spread = float(sample.std(ddof=1)) if sample.size > 1 else 0.0
    if spread > 0:
        call("abline", a=-float(sample.mean()) / spread, b=1 / spread, col=RED)
    dots(np.sort(sample), scores)
