"""Kernel averages and running medians."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from rlike.numerics.arrays import Floats

# The standard deviation that puts a normal kernel's quartiles at a quarter of the bandwidth.
_NORMAL_SCALE = 0.3706506


def kernel_average(x: Floats, y: Floats, at: Floats, bandwidth: float, normal: bool) -> Floats:
    """The Nadaraya-Watson estimate from sorted `x`; NaN where no point is in reach."""
    scale = _NORMAL_SCALE * bandwidth
    reach = 4 * scale if normal else bandwidth / 2
    starts = np.searchsorted(x, at - reach, side="left")
    stops = np.searchsorted(x, at + reach, side="right")
    smooth = np.full(at.size, np.nan)
    for i in np.flatnonzero(stops > starts):
        window = slice(starts[i], stops[i])
        weights = np.exp(-0.5 * ((x[window] - at[i]) / scale) ** 2) if normal else None
        smooth[i] = np.average(y[window], weights=weights)
    return smooth


def running_median(y: Floats, width: int, end_rule: str = "median") -> Floats:
    """Medians of odd `width`. The ends are kept, "constant", or smoothed by Tukey's "median"."""
    half = width // 2
    smooth = y.copy()
    if half == 0:
        return smooth
    smooth[half:-half] = np.median(sliding_window_view(y, width), axis=1)
    if end_rule == "constant":
        return np.pad(smooth[half:-half], half, mode="edge")
    return smooth_ends(smooth, width) if end_rule == "median" else smooth


def _middle(window: Floats) -> float:
    """The median of what is not missing. Of two middle values in a wide window, the lower."""
    known = np.sort(window[~np.isnan(window)])
    if not known.size:
        return float(window[0])
    return float(np.median(known) if window.size == 3 else known[(known.size - 1) // 2])


def smooth_ends(y: Floats, width: int = 3) -> Floats:
    """Ever shorter medians towards each end, and Tukey's end-point rule for the last value."""
    smooth = y.copy()
    if width < 3 or y.size < 3:
        return smooth
    sides = ((y, smooth), (y[::-1], smooth[::-1]))
    for source, target in sides:
        for i in range(1, min(width // 2, (y.size + 1) // 2)):
            target[i] = _middle(source[: 2 * i + 1])
    for source, target in sides:
        target[0] = _middle(np.array([source[0], target[1], 3 * target[1] - 2 * target[2]]))
    return smooth
