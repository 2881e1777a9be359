"""ggplots that bring out a seasonal pattern: by year, by season, and against lags."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from rlike.runtime import Context, Dots, Floats, Ints, Strings, builtin, call, message
from rlike.values import (
    RError,
    Value,
    as_floats,
    as_ints,
    as_strings,
    double,
    inherits,
    type_of,
    warning,
)
from rlike_builtins.forecast.base_plots import by_year, season_names
from rlike_builtins.forecast.gg import aes, build, factor, gg, table, titles
from rlike_builtins.forecast.gg_series import columns_of, formula
from rlike_builtins.forecast.series import Series
from rlike_builtins.stats.ts_values import row_count, times_of

_DAYS = ("Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday")
_RIM = 1.125  # where a polar plot names its seasons, in radii of the largest value


Line = tuple[Floats, Floats]  # shares of the year, and values


class Dial(NamedTuple):
    """Polar coordinates, which plotnine lacks: a year is one turn, and `low` the centre."""

    low: float
    high: float

    @staticmethod
    def around(values: Floats) -> Dial:
        low, high = float(np.nanmin(values)), float(np.nanmax(values))
        return Dial(low, high if high > low else low + 1)

    def radius(self, values: Floats) -> Floats:
        return (values - self.low) / (self.high - self.low)

    def place(self, turns: Floats, values: Floats) -> Line:
        radius, angles = self.radius(values), 2 * np.pi * turns
        return radius * np.sin(angles), radius * np.cos(angles)

    def face(self, names: list[str]) -> list[Value]:
        """Rings at round values, a spoke and a name for each season, and the axes to match."""
        marks = as_floats(call("pretty", [self.low, self.high]))
        marks = marks[(marks >= self.low) & (marks <= self.high)]
        circle, rings = np.linspace(0, 2 * np.pi, 121), np.append(self.radius(marks), _RIM)
        x, y = (np.outer(rings, wave(circle)).ravel() for wave in (np.sin, np.cos))
        ring = np.repeat(np.arange(rings.size, dtype=float), circle.size)
        angles = 2 * np.pi * np.arange(len(names)) / len(names)
        rim = table(x=_RIM * np.sin(angles), y=_RIM * np.cos(angles), hub=0 * angles, name=names)
        grid, blank = Dots.of({"colour": "white", "inherit.aes": False}), gg("element_blank")
        text = Dots.of({"colour": "gray30", "size": 3.1, "inherit.aes": False})
        return [
            gg("geom_path", aes(x="x", y="y", group="ring"), table(x=x, y=y, ring=ring), grid),
            gg("geom_segment", aes(x="hub", y="hub", xend="x", yend="y"), rim, grid),
            gg("geom_text", aes(x="x", y="y", label="name"), rim, text),
            gg("scale_y_continuous", breaks=self.radius(marks), labels=as_strings(double(marks))),
            gg("coord_fixed"),
            gg("theme", panel_grid=blank, axis_text_x=blank, axis_ticks_x=blank),
        ]


def _spiral(lines: list[Line]) -> list[Line]:
    """Each year run on to the start of the next, in steps short enough to look curved."""
    joined = [
        (np.append(at, 1), np.append(values, after[0]))
        for (at, values), (_, after) in zip(lines, lines[1:])
    ]
    curves = []
    for at, values in joined + lines[-1:]:
        fine = np.union1d(at, np.linspace(at[0], at[-1], 100))
        curves.append((fine, np.interp(fine, at, values)))
    return curves


def _year_colours(colours: Value, count: int, continuous: bool) -> Value:
    if colours is None:
        return None
    names = as_strings(colours)
    if type_of(colours) != "character":
        palette = as_strings(call("palette"))
        names = [palette[(number - 1) % len(palette)] for number in as_ints(colours).tolist()]
    if continuous:
        return gg("scale_colour_gradientn", colours=names)
    guide = {"guide": "none"} if len(names) == 1 else {}
    return gg("scale_colour_manual", values=(names * count)[:count], **guide)


@builtin(
    "ggseasonplot(x, season.labels = NULL, year.labels = FALSE, year.labels.left = FALSE,"
    " type = NULL, col = NULL, continuous = FALSE, polar = FALSE, labelgap = 0.04, ...)"
)
def gg_season_plot(
    ctx: Context,
    x: Value,
    labels: Strings,
    right: bool,
    left: bool,
    kind: Value,
    colours: Value,
    continuous: bool,
    polar: bool,
    gap: float,
    dots: Dots,
) -> Value:
    """A ggplot with a line across the seasons for each year, or a spiral if `polar`."""
    if not inherits(x, "ts"):
        raise RError("autoplot.seasonplot requires a ts object, use x=object")
    if kind is not None:
        message("Plot types are not yet supported for seasonplot()\n")
    period, years = by_year(x)
    unit, names = season_names(period)
    if labels and len(labels) != period:
        warning(
            f"Provided season.labels have length {len(labels)}, but {period} are required. "
            "Ignoring season.labels."
        )
    names = labels if len(labels) == period else names
    lines = [((seasons - 1) / period, values) for _, seasons, values in years]
    tags = [
        [(at[[end]] + shift, values[[end]]) for at, values in lines]
        for wanted, end, shift in ((right, -1, gap), (left, 0, -gap))
        if wanted
    ]
    dial = Dial.around(as_floats(x)) if polar else None

    def points(pieces: list[Line]) -> Value:
        pieces = [dial.place(*piece) for piece in pieces] if dial else pieces
        codes = np.repeat(np.arange(len(years)), [at.size for at, _ in pieces])
        numbers = [str(year) for year, _, _ in years]
        year = years[0][0] + codes.astype(float) if continuous else factor(codes, numbers)
        times, values = map(np.concatenate, zip(*pieces))
        return table(y=values, year=year, time=times)

    mapping = aes(x="time", y="y", group="year", colour="year")
    ticks = {"breaks": np.arange(period) / period, "labels": names, "minor_breaks": None}
    return build(
        gg("ggplot", points(_spiral(lines) if polar else lines), mapping),
        *(dial.face(names) if dial else [gg("scale_x_continuous", Dots.of(ticks))]),
        gg("geom_path"),
        _year_colours(colours, len(years), continuous),
        *(gg("geom_text", aes(label="year"), points(tag)) for tag in tags),
        gg("guides", colour="none") if tags else None,
        *titles(dots, main=f"Seasonal plot: {ctx.label('x')}", xlab=unit, ylab=None),
    )


@builtin(
    "ggsubseriesplot(x, labels = NULL, times = time(x), phase = cycle(x), ...)",
    aliases="ggmonthplot",
    ignores="times",
)
def gg_subseries_plot(
    ctx: Context, x: Value, labels: Strings, seasons: Floats, dots: Dots
) -> Value:
    """A ggplot of each season's values over the years, with a line at their mean."""
    if not inherits(x, "ts"):
        raise RError("ggsubseriesplot requires a ts object, use x=object")
    series = Series.of(x)
    period = round(series.frequency)
    if period <= 1:
        raise RError("Data are not seasonal")
    if seasons.size != series.size:
        raise RError("'phase' must have one value for each observation")
    _, groups, counts = np.unique(seasons, return_inverse=True, return_counts=True)
    if counts.min() == 1:
        cause = "Your series length may be too short for this graphic."
        if series.frequency % 1:
            cause = "This may be caused from specifying a time-series with non-integer frequency."
        raise RError(f"Each season requires at least 2 observations. {cause}")
    if labels and len(labels) != period:
        raise RError("The number of labels supplied is not the same as the number of seasons.")
    unit, names = season_names(period if period in (4, 7, 12) else 1)
    names = {7: [*_DAYS], 4: names, 12: names}.get(period, [str(i + 1) for i in range(period)])
    years = np.floor(series.times + 1e-8) - np.floor(series.start + 1e-8)
    data = table(
        y=series.values,
        season=seasons,
        time=seasons + 0.025 + years / (1.05 * years[-1]),
        avg=(np.bincount(groups, series.values) / counts)[groups],
    )
    return build(
        gg("ggplot", data, aes(x="time", y="y", group="season")),
        gg("theme", panel_grid_major_x=gg("element_blank")),
        gg("geom_line"),
        gg("geom_line", aes(y="avg"), colour="#0000AA"),
        gg("scale_x_continuous", breaks=np.arange(period) + 1.5, labels=labels or names),
        *titles(dots, ylab=ctx.label("x"), xlab=unit),
    )


def _lagged_pairs(x: Value, lags: Ints, shade: Floats, discrete: bool) -> Value:
    """Each value beside an earlier one, for every series and lag."""
    columns, size = columns_of(x), row_count(x)
    if lags.size == 0 or lags.min() < 0 or lags.max() >= size:
        raise RError("the lags must be shorter than the series")
    panels = [(name, lag) for name in columns for lag in lags.tolist()]
    names = [f"{name}\n" * (len(columns) > 1) + f"lag {lag}" for name, lag in panels]
    colour = np.concatenate([shade[lag:] for _, lag in panels])
    levels, codes = np.unique(colour, return_inverse=True)
    return table(
        lagnum=np.concatenate([np.arange(1.0, size - lag + 1) for _, lag in panels]),
        freqcur=factor(codes, [f"{level:g}" for level in levels]) if discrete else colour,
        orig=np.concatenate([columns[name][lag:] for name, lag in panels]),
        lagged=np.concatenate([columns[name][: size - lag] for name, lag in panels]),
        lagVal=factor(np.repeat(np.arange(len(panels)), [size - lag for _, lag in panels]), names),
    )


@builtin(
    "gglagplot(x, lags = ifelse(frequency(x) > 9, 16, 9), set.lags = 1:lags, diag = TRUE,"
    ' diag.col = "gray", do.lines = TRUE, colour = TRUE, continuous = frequency(x) > 12,'
    " labels = FALSE, seasonal = TRUE, ...)",
    ignores="lags",
)
def gg_lag_plot(
    x: Value,
    lags: Ints,
    diagonal: bool,
    diagonal_colour: Value,
    joined: bool,
    coloured: bool,
    continuous: bool,
    numbered: bool,
    seasonal: bool,
    dots: Dots,
) -> Value:
    """A ggplot of a series against its own past, a panel for each lag, coloured by season."""
    times = times_of(x)
    seasonal = seasonal and times.frequency > 1
    discrete = seasonal and not continuous and times.frequency <= 24
    shade = times.cycles() if seasonal else np.arange(1.0, times.size + 1)
    legend = {4.0: "Quarter", 7.0: "Day", 12.0: "Month", 24.0: "Hour"}.get(
        times.frequency, "Season"
    )
    weight = {"linewidth" if joined else "size": (2 - joined) * (0.25 if numbered else 0.5)}
    scales = "free" if len(columns_of(x)) > 1 else "fixed"
    return build(
        gg("ggplot", _lagged_pairs(x, lags, shade, discrete), aes(x="lagged", y="orig")),
        gg("geom_abline", colour=diagonal_colour, linetype="dashed") if diagonal else None,
        gg(
            "geom_path" if joined else "geom_point",
            aes(colour="freqcur") if coloured else None,
            **weight,
        ),
        gg("geom_text", aes(label="lagnum")) if numbered else None,
        gg("facet_wrap", formula("~ lagVal"), scales=scales),
        gg("theme", aspect_ratio=1.0),
        gg("labs", colour=legend if seasonal else "Time") if coloured else None,
        *titles(dots, xlab=None, ylab=None),
    )
