"""STL with several seasonal periods (Bandara, Hyndman and Bergmeir 2021)."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from rlike.numerics.arrays import Floats
from rlike.numerics.stl import stl
from rlike.numerics.supsmu import supsmu

DEFAULT_WINDOWS = (11, 15, 19, 23, 27, 31)


@dataclass(frozen=True)
class MstlFit:
    """The trend, a seasonal component for each period (one a row), and the series without them."""

    trend: Floats
    seasonals: Floats
    adjusted: Floats

    @property
    def remainder(self) -> Floats:
        return self.adjusted - self.trend


def mstl(
    y: Floats,
    periods: Sequence[float],
    windows: Sequence[float | None] = DEFAULT_WINDOWS,
    passes: int = 2,
    **stl_options: Any,
) -> MstlFit:
    """Take out each season in turn, shortest first. Without one, the trend is a super smooth."""
    if not periods or periods[0] <= 1:
        return MstlFit(supsmu(np.arange(1.0, y.size + 1), y), np.empty((0, y.size)), y)
    seasonals = np.zeros((len(periods), y.size))
    adjusted = y
    for _ in range(max(passes, 1) if len(periods) > 1 else 1):
        for index, period in enumerate(periods):
            adjusted = adjusted + seasonals[index]
            fit = stl(adjusted, period, windows[min(index, len(windows) - 1)], **stl_options)
            seasonals[index] = fit.seasonal
            adjusted = adjusted - fit.seasonal
    return MstlFit(fit.trend, seasonals, adjusted)
