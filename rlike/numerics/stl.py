"""Seasonal-trend decomposition by loess.

Cleveland, Cleveland, McRae and Terpenning (1990), Journal of Official Statistics 6, 3-73.
"""

import math
from dataclasses import dataclass

import numpy as np

from rlike.numerics.arrays import Floats, Ints
from rlike.numerics.errors import NumericsError
from rlike.numerics.lowess import taper
from rlike.numerics.stl_median import stl_median

# Local fits are made in blocks of about this many weights, which bounds the memory.
_BLOCK = 1 << 15


@dataclass(frozen=True)
class Smoother:
    """One loess smoother: its span, its degree, and the step between exact fits."""

    window: int
    degree: int
    jump: int

    @classmethod
    def of(cls, window: float, degree: int, jump: int | None = None) -> "Smoother":
        """A smoother that by default fits ten times in each window."""
        return cls(int(window), degree, math.ceil(window / 10) if jump is None else jump)

    @property
    def span(self) -> int:
        """The window as it is used: odd, and at least 3."""
        return max(3, self.window) | 1


@dataclass(frozen=True)
class StlFit:
    """The three components, the final robustness weights, and the settings used."""

    seasonal: Floats
    trend: Floats
    remainder: Floats
    weights: Floats
    smoothers: tuple[Smoother, Smoother, Smoother]
    inner: int
    outer: int


def stl(
    y: Floats,
    period: float,
    s_window: float | None = None,
    *,
    s_degree: int = 0,
    t_window: float | None = None,
    t_degree: int = 1,
    l_window: float | None = None,
    l_degree: int | None = None,
    s_jump: int | None = None,
    t_jump: int | None = None,
    l_jump: int | None = None,
    robust: bool = False,
    inner: int | None = None,
    outer: int | None = None,
    seasons: Ints | None = None,
) -> StlFit:
    """Split `y` into seasonal, trend and remainder, with R's defaults.

    `s_window=None` asks for a periodic seasonal, which is averaged within `seasons`
    (by default the position in the period).
    """
    n = len(y)
    if period < 2 or n <= 2 * period:
        raise NumericsError("series is not periodic or has less than two periods")
    if not np.isfinite(y).all():
        raise NumericsError("NA/NaN/Inf in foreign function call (arg 1)")
    periodic = s_window is None
    if s_window is None:
        s_window, s_degree = 10 * n + 1, 0
    if t_window is None:
        if s_window in (0, 1.5):
            raise NumericsError("invalid 's.window'")
        t_window = _next_odd(math.ceil(1.5 * period / (1 - 1.5 / s_window)))
    smoothers = (
        Smoother.of(s_window, s_degree, s_jump),
        Smoother.of(t_window, t_degree, t_jump),
        Smoother.of(
            _next_odd(period) if l_window is None else l_window,
            t_degree if l_degree is None else l_degree,
            l_jump,
        ),
    )
    inner = (1 if robust else 2) if inner is None else inner
    outer = (15 if robust else 0) if outer is None else outer
    seasonal, trend, weights = _iterate(y, int(period), smoothers, inner, outer)
    if periodic:
        seasonal = _season_means(
            seasonal, np.arange(n) % int(period) if seasons is None else seasons
        )
    return StlFit(seasonal, trend, y - seasonal - trend, weights, smoothers, inner, outer)


def _next_odd(x: float) -> int:
    return round(x) | 1


def _season_means(values: Floats, seasons: Ints) -> Floats:
    groups = np.unique(seasons, return_inverse=True)[1]
    return (np.bincount(groups, values) / np.bincount(groups))[groups]


def _iterate(
    y: Floats, period: int, smoothers: tuple[Smoother, Smoother, Smoother], inner: int, outer: int
) -> tuple[Floats, Floats, Floats]:
    """The outer (robustness) loop around the inner (backfitting) loop."""
    for_seasons, for_trend, for_low_pass = smoothers
    ones = np.ones(len(y))
    seasonal, trend, weights = np.zeros(len(y)), np.zeros(len(y)), ones
    for robustness_pass in range(max(outer, 0) + 1):
        if robustness_pass:
            weights = _bisquare_weights(y - (trend + seasonal))
        for _ in range(inner):
            cycles = _smooth_subseries(y - trend, weights, period, for_seasons)
            level = _moving_mean(_moving_mean(_moving_mean(cycles, period), period), 3)
            seasonal = cycles[period:-period] - _loess(level[None], ones[None], for_low_pass)[0]
            trend = _loess((y - seasonal)[None], weights[None], for_trend)[0]
    return seasonal, trend, weights


def _bisquare_weights(remainder: Floats) -> Floats:
    size = np.abs(remainder)
    return taper(size, 6 * stl_median(size), 2)


def _moving_mean(x: Floats, width: int) -> Floats:
    centre = x.mean()  # Keeps the running sum small, and so exact enough.
    sums = np.concatenate(([0.0], np.cumsum(x - centre)))
    return (sums[width:] - sums[:-width]) / width + centre


def _smooth_subseries(y: Floats, weights: Floats, period: int, smoother: Smoother) -> Floats:
    """Smooth each season's values and extend them by one period at either end."""
    cycles, longer = divmod(len(y), period)
    result = np.empty(len(y) + 2 * period)
    for seasons, length in ((np.arange(longer), cycles + 1), (np.arange(longer, period), cycles)):
        if len(seasons):
            extended = seasons[:, None] + period * np.arange(length + 2)
            observed = extended[:, :length]
            result[extended] = _extended_loess(y[observed], weights[observed], smoother)
    return result


def _extended_loess(rows: Floats, weights: Floats, smoother: Smoother) -> Floats:
    n = rows.shape[1]
    inside = _loess(rows, weights, smoother)
    firsts = np.array([0, max(0, n - smoother.span)])
    ends = _local_fits(rows, weights, smoother, np.array([-1, n]), firsts)
    ends = np.where(np.isnan(ends), inside[:, [0, -1]], ends)
    return np.hstack((ends[:, :1], inside, ends[:, 1:]))


def _loess(rows: Floats, weights: Floats, smoother: Smoother) -> Floats:
    """Smooth each row: fit at every `jump`-th point and the last, and interpolate between."""
    n = rows.shape[1]
    jump = max(1, min(smoother.jump, n - 1))
    points = np.arange(0, n, jump)
    firsts = np.clip(points - smoother.span // 2, 0, max(0, n - smoother.span))
    if points[-1] != n - 1:
        # The last point borrows the neighbourhood of the fit before it.
        points, firsts = np.append(points, n - 1), np.append(firsts, firsts[-1])
    step = max(1, _BLOCK // (len(rows) * min(smoother.span, n)))
    fits = np.hstack(
        [
            _local_fits(rows, weights, smoother, points[i : i + step], firsts[i : i + step])
            for i in range(0, len(points), step)
        ]
    )
    fits = np.where(np.isnan(fits), rows[:, points], fits)
    if jump == 1:
        return fits
    before = np.minimum(np.arange(n) // jump, len(points) - 2)
    share = (np.arange(n) - points[before]) / np.diff(points)[before]
    return fits[:, before] + share * np.diff(fits)[:, before]


def _local_fits(
    rows: Floats, weights: Floats, smoother: Smoother, points: Ints, firsts: Ints
) -> Floats:
    """Tricube-weighted fits at `points`, from windows that begin at `firsts`.

    The result is NaN where a whole window has no weight.
    """
    n, width = rows.shape[1], min(smoother.span, rows.shape[1])
    # Inside the series all windows have one shape, so few kernels need working out.
    shapes, shape_of = np.unique(points - firsts, return_inverse=True)
    offsets = np.arange(width, dtype=np.float64) - shapes[:, None]
    distance = np.abs(offsets)
    tricube = taper(distance, distance.max(axis=1)[:, None] + max(0, smoother.span - n) // 2, 3)
    neighbours = firsts[:, None] + np.arange(width)
    local, values = tricube[shape_of] * weights[:, neighbours], rows[:, neighbours]
    with np.errstate(divide="ignore", invalid="ignore"):
        total = local.sum(axis=2)
        level: Floats = np.vecdot(local, values) / total
        if smoother.degree <= 0:
            return level
        offsets = offsets[shape_of]
        centre = np.vecdot(local, offsets) / total
        offsets = offsets - centre[:, :, None]
        local *= offsets
        spread = np.vecdot(local, offsets) / total
        slope = np.vecdot(local, values - level[:, :, None]) / total / spread
        return level - np.where(np.sqrt(spread) > 0.001 * (n - 1), slope * centre, 0.0)
