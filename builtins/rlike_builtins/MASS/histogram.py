"""A histogram on the density scale."""

import math

import numpy as np

from rlike.runtime import Dots, Floats, builtin, call, invalid, match_arg
from rlike.values import RError, Value, as_floats

_RULES = {"scott": "nclass.scott", "freedman-diaconis": "nclass.FD", "fd": "nclass.FD"}


def _breaks(x: Floats, bins: Value, width: float | None, origin: float | None) -> Floats:
    if width is None:
        if isinstance(bins, str):
            bins = call(_RULES[match_arg(bins.lower(), list(_RULES))], x)
        ticks = as_floats(call("pretty", x, bins))
        width = ticks[1] - ticks[0] if ticks.size > 1 else 0.0
    if not width > 0:
        raise RError("'h' must be strictly positive")
    origin = -width / 1000 if origin is None else origin
    if not math.isfinite(origin):
        raise invalid("x0")
    first, last = math.floor((x.min() - origin) / width), math.ceil((x.max() - origin) / width)
    return origin + width * np.arange(first, last + 1)


@builtin(
    'truehist(data, nbins = "Scott", h, x0, breaks, prob = TRUE, xlim, ymax, col = "cyan",'
    ' xlab = deparse(substitute(data)), bty = "n", ...)',
    visible=False,
)
def truehist(
    data: Floats,
    bins: Value,
    width: float | None,
    origin: float | None,
    breaks: Floats | None,
    as_density: bool,
    xlim: Floats | None,
    top: float | None,
    colour: Value,
    xlab: Value,
    box_type: Value,
    dots: Dots,
) -> None:
    """A histogram of total area one, with bins of width `h` from the origin `x0`."""
    x = data[np.isfinite(data)]
    if x.size == 0:
        raise RError("'data' has no finite values")
    breaks = _breaks(x, bins, width, origin) if breaks is None else breaks
    if breaks.size < 2 or not (np.diff(breaks) > 0).all():
        raise RError("'breaks' must be strictly increasing")
    if x.min() < breaks[0] or x.max() > breaks[-1]:
        raise RError("'breaks' do not cover the data")
    counts = np.bincount(np.searchsorted(breaks, x).clip(1) - 1, minlength=breaks.size - 1)
    heights = counts / (np.diff(breaks) * x.size) if as_density else counts.astype(float)
    limits = breaks[[0, -1]] if xlim is None else xlim, [0.0, heights.max() if top is None else top]
    frame = dots.without("border", "density", "angle", "lty", "lwd").with_defaults({"ylab": ""})
    call("plot", *limits, frame, type="n", xlab=xlab, bty=box_type)
    bars = Dots.of(
        {k: v for k, v in dots.named().items() if k in ("border", "density", "angle", "lty", "lwd")}
    )
    call("rect", breaks[:-1], 0, breaks[1:], heights, bars, col=colour)
