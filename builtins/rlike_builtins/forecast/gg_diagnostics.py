"""ggplots for choosing and checking a model: correlograms, histograms and inverse roots."""

from __future__ import annotations

import math
from typing import Literal

import numpy as np

from rlike.numerics.arrays import Complexes
from rlike.numerics.normal_quantile import normal_quantile
from rlike.runtime import Context, Dots, Floats, builtin, call
from rlike.values import (
    RError,
    Value,
    as_float,
    as_floats,
    as_string,
    as_strings,
    box,
    field,
    inherits,
    matrix,
    shaped,
)
from rlike_builtins.forecast.base_plots import display_lags, lag_labels
from rlike_builtins.forecast.correlograms import Kind, correlogram, cross_correlogram, lag_ticks
from rlike_builtins.forecast.gg import aes, build, factor, gg, styling, table, titles
from rlike_builtins.forecast.gg_series import formula
from rlike_builtins.forecast.prediction import with_fields
from rlike_builtins.forecast.series import Series
from rlike_builtins.forecast.wording import series_name


def _band(estimate: Value, coverage: float = 0.95) -> float:
    return normal_quantile((1 + coverage) / 2) / math.sqrt(as_float(field(estimate, "n.used")))


def _spikes(estimate: Value) -> tuple[Value, int]:
    """The estimates worth drawing, and the number of series."""
    values, lags = (shaped(box(field(estimate, name))) for name in ("acf", "lag"))
    trivial = as_string(field(estimate, "type")) == "correlation" and field(estimate, "ccf") is None
    kept = (lags != 0) | (not trivial)
    _, rows, columns = np.nonzero(kept)
    count = values.shape[1]
    names = as_strings(field(estimate, "snames")) or [f"Series {i + 1}" for i in range(count)]
    data = table(
        lag=lags[kept],
        base=np.zeros(rows.size),
        Freq=values[kept],
        Var2=factor(rows, names),
        Var3=factor(columns, names),
    )
    return data, count


@builtin("autoplot.acf(object, ci = 0.95, ...)")
def autoplot_correlogram(estimate: Value, coverage: float, dots: Dots) -> Value:
    """A ggplot of autocorrelations, with the limits for white noise."""
    data, count = _spikes(estimate)
    is_cross = field(estimate, "ccf") is not None
    lags = len(shaped(box(field(estimate, "lag"))))
    frequency = as_floats(field(estimate, "tsp"))[-1] if field(estimate, "tsp") else 1.0
    breaks, _ = lag_ticks([frequency], round(lags / 2) if is_cross else lags, is_cross)
    kind = {"correlation": "ACF", "partial": "PACF"}.get(as_string(field(estimate, "type")))
    name = " ".join(as_strings(field(estimate, "snames" if is_cross else "series")))
    band = _band(estimate, coverage)
    return build(
        gg("ggplot", data, aes(x="lag", xend="lag", y="base", yend="Freq")),
        gg("geom_hline", yintercept=0.0),
        gg("geom_segment", styling(dots)),
        gg("geom_hline", yintercept=[-band, band], colour="blue", linetype="dashed"),
        gg("facet_grid", formula("Var2 ~ Var3")) if count > 1 else None,
        gg("scale_x_continuous", Dots.of({"breaks": breaks, "minor_breaks": None})),
        *titles(dots, ylab="CCF" if is_cross else kind, xlab="Lag", main=f"Series: {name}"),
    )


@builtin(
    'ggAcf(x, lag.max = NULL, type = c("correlation", "covariance", "partial"), plot = TRUE,'
    " na.action = na.contiguous, demean = TRUE, ...)"
)
def gg_acf(
    ctx: Context,
    x: Value,
    lag_max: float | None,
    kind: Kind,
    plot: bool,
    na_action: Value,
    demean: bool,
    dots: Dots,
) -> Value:
    """The autocorrelations as a ggplot or, with `plot = FALSE`, as `Acf` gives them."""
    estimate = correlogram(x, series_name(ctx, "x"), lag_max, kind, na_action, demean)
    return call("forecast::autoplot.acf", estimate, dots) if plot else estimate


@builtin("ggPacf(x, lag.max = NULL, plot = TRUE, na.action = na.contiguous, demean = TRUE, ...)")
def gg_pacf(
    ctx: Context,
    x: Value,
    lag_max: float | None,
    plot: bool,
    na_action: Value,
    demean: bool,
    dots: Dots,
) -> Value:
    """The partial autocorrelations as a ggplot."""
    return gg_acf(ctx, x, lag_max, "partial", plot, na_action, demean, dots)


@builtin(
    'ggCcf(x, y, lag.max = NULL, type = c("correlation", "covariance"), plot = TRUE,'
    " na.action = na.contiguous, ...)"
)
def gg_ccf(
    ctx: Context,
    x: Value,
    y: Value,
    lag_max: float | None,
    kind: Literal["correlation", "covariance"],
    plot: bool,
    na_action: Value,
    dots: Dots,
) -> Value:
    """The cross-correlations of two series as a ggplot."""
    estimate = cross_correlogram(x, y, lag_max, kind, na_action)
    estimate = with_fields(estimate, snames=f"{ctx.label('x')} & {ctx.label('y')}", ccf=True)
    return call("forecast::autoplot.acf", estimate, dots) if plot else estimate


@builtin("gghistogram(x, add.normal = FALSE, add.kde = FALSE, add.rug = TRUE, bins, boundary = 0)")
def gg_histogram(
    ctx: Context,
    x: Floats,
    normal: bool,
    kernel: bool,
    rug: bool,
    bins: float | None,
    boundary: float,
) -> Value:
    """A histogram as a ggplot, with a normal or a kernel density on top if asked for."""
    seen = x[np.isfinite(x)]
    if seen.size == 0:
        raise RError("there are no values to count")
    bins = min(500, as_float(call("nclass.FD", seen))) if bins is None else bins
    width, data = float(np.ptp(seen)) / bins or 1.0, table(x=seen)
    centre, spread = seen.mean(), seen.std(ddof=min(1, seen.size - 1))
    bandwidth = as_float(call("bw.SJ", seen)) if kernel else 0.0
    low = min(seen.min() - 3 * bandwidth, centre - 3 * spread * normal)
    grid = np.linspace(low, max(seen.max() + 3 * bandwidth, centre + 3 * spread * normal), 512)

    def curve(centres: Floats, sd: float, colour: str) -> Value:
        density = np.exp(-(((grid[:, None] - centres) / sd) ** 2) / 2).mean(axis=1) / (
            sd * math.sqrt(2 * math.pi)
        )
        return gg(
            "geom_line", aes(x="x", y="y"), table(x=grid, y=x.size * width * density), colour=colour
        )

    return build(
        gg("ggplot"),
        gg("geom_histogram", aes(x="x"), data, binwidth=width, boundary=boundary),
        curve(np.array([centre]), spread, "#ff8a62") if normal and spread > 0 else None,
        curve(seen, bandwidth, "#67a9ff") if kernel else None,
        gg("geom_rug", aes(x="x"), data) if rug else None,
        gg("labs", x=ctx.label("x"), y="count"),
    )


def _third_panel(kind: str, series: Series, name: str) -> Value:
    if kind == "histogram":
        return build(
            call("forecast::gghistogram", series.values, add_normal=True), gg("xlab", name)
        )
    if kind == "scatter":
        pairs = table(x=series.values[:-1], y=series.values[1:])
        return build(
            gg("ggplot", pairs, aes(x="x", y="y")),
            gg("geom_point"),
            gg("labs", **lag_labels("x", "y")),
        )
    estimate = call("spec.ar", series.to_r(), plot=False)
    spectrum = table(
        frequency=as_floats(field(estimate, "freq")), spectrum=as_floats(field(estimate, "spec"))
    )
    return build(
        gg("ggplot", spectrum, aes(x="frequency", y="spectrum")),
        gg("geom_line"),
        gg("scale_y_log10"),
    )


@builtin(
    'ggtsdisplay(x, plot.type = c("partial", "histogram", "scatter", "spectrum"), points = TRUE,'
    " smooth = FALSE, lag.max, na.action = na.contiguous, theme = NULL, ...)",
    visible=False,
)
def gg_display_series(
    ctx: Context,
    x: Value,
    third: Literal["partial", "histogram", "scatter", "spectrum"],
    points: bool,
    smooth: bool,
    lag_max: float | None,
    na_action: Value,
    theme: Value,
    dots: Dots,
) -> Value:
    """Draw ggplots of a series above its ACF and its PACF, histogram, lag plot or spectrum."""
    series = Series.of(x, "ggtsdisplay is only for univariate time series")
    labels = {
        name: dots.get(name, default)
        for name, default in (("xlab", ""), ("ylab", ""), ("main", None))
    }
    top = build(
        call("forecast::autoplot.ts", series.to_r(), **labels),
        gg("geom_point", size=0.5, na_rm=True) if points else None,
        gg("geom_smooth", method="loess", se=False) if smooth else None,
    )
    lags = display_lags(series) if lag_max is None else lag_max
    kinds = ["correlation", "partial"][: 1 + (third == "partial")]
    estimates = [correlogram(series.to_r(), [], lags, kind, na_action, True) for kind in kinds]
    below = [
        call("forecast::autoplot.acf", estimate, styling(dots), main=None) for estimate in estimates
    ]
    if third == "partial":
        acf, pacf = (as_floats(field(estimate, "acf")) for estimate in estimates)
        shown = np.concatenate([acf[1:], pacf, np.array([-1, 1]) * _band(estimates[0])])
        below = [build(plot, gg("ylim", [np.nanmin(shown), np.nanmax(shown)])) for plot in below]
    else:
        below.append(_third_panel(third, series, ctx.label("x")))
    panels = [build(plot, theme) for plot in (top, *below)]
    layout = Dots.of({"layout_matrix": matrix(np.array([[1.0, 1.0], [2.0, 3.0]]))})
    call("gridExtra::grid.arrange", *panels, layout)
    return panels[-1]


def _inverse_roots(coefficients: Floats) -> Complexes:
    """Of the polynomial 1 + c₁z + c₂z² + ..., less any negligible last terms."""
    order = int(np.flatnonzero(np.abs(np.append(1, coefficients)) > 1e-8)[-1])
    return np.roots(np.append(1, coefficients[:order])).astype(complex)


@builtin('autoplot.Arima(object, type = c("both", "ar", "ma"), ...)', aliases="autoplot.ar")
def autoplot_roots(model: Value, kind: Literal["both", "ar", "ma"], dots: Dots) -> Value:
    """A ggplot of the inverse AR and MA roots, which should lie inside the unit circle."""
    polynomials = {"ar": -as_floats(field(model, "ar"))}
    if inherits(model, "Arima"):
        state_space = field(model, "model")
        polynomials = {
            "ar": -as_floats(field(state_space, "phi")),
            "ma": as_floats(field(state_space, "theta")),
        }
    roots = {
        f"Inverse {name.upper()} roots": found
        for name, coefficients in polynomials.items()
        if kind in ("both", name) and (found := _inverse_roots(coefficients)).size
    }
    angles = np.linspace(0, 2 * math.pi, 100)
    frame = build(
        gg("ggplot"),
        gg("geom_path", aes(x="x", y="y"), table(x=np.cos(angles), y=np.sin(angles))),
        gg("geom_vline", xintercept=0.0),
        gg("geom_hline", yintercept=0.0),
        gg("coord_fixed", ratio=1.0),
    )
    title = None if len(roots) > 1 else next(iter(roots), "No AR or MA roots")
    frame = build(frame, *titles(dots, xlab="Real", ylab="Imaginary", main=title))
    if not roots:
        return frame
    every = np.concatenate([*roots.values()])
    data = table(
        Real=every.real,
        Imaginary=every.imag,
        UnitCircle=["Within" if abs(root) < 1 else "Outside" for root in every],
        type=[name for name, found in roots.items() for _ in found],
    )
    return build(
        frame,
        gg("geom_point", aes(x="Real", y="Imaginary", colour="UnitCircle"), data, size=3.0),
        gg("facet_wrap", formula("~ type")) if len(roots) > 1 else None,
    )
