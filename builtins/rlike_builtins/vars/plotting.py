"""Plots of a VAR's fit, forecasts, impulse responses, variance shares and stability."""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Literal

import numpy as np

from rlike.runtime import Dots, Floats, Strings, builtin, call
from rlike.values import (
    RError,
    Value,
    as_float,
    as_floats,
    as_int,
    as_matrix,
    as_strings,
    field,
    fields,
    inherits,
    is_true,
    length,
    names_of,
)
from rlike_builtins.stats.ts_values import column_names
from rlike_builtins.vars.dynamics import predict_varest
from rlike_builtins.vars.fits import read_fit
from rlike_builtins.vars.methods import chosen_names

Arrangement = Literal["multiple", "single"]
# The 5% point of the largest absolute value of a Brownian bridge.
_CUSUM_BOUND = 1.358


@contextmanager
def _panels(count: int, arrangement: str, columns: int | None, dots: Dots) -> Iterator[None]:
    """One page of `count` panels, with margins that leave room for them all."""
    before = call("par", ["mfrow", "cex", "mar", "oma", "mgp"])
    try:
        if arrangement == "multiple":
            columns = max(columns or (2 if count > 4 else 1), 1)
            call("par", mfcol=[math.ceil(count / columns), columns])
            call("par", mar=[3.2, 4.1, 2.1, 1.1], mgp=[2.1, 0.7, 0])
        for name in ("mar", "oma"):
            if dots.get(name) is not None:
                call("par", **{name: dots.get(name)})
        yield
    finally:
        call("par", before)


def _settings(dots: Dots, **defaults: object) -> Dots:
    """The graphical arguments that go on to each panel."""
    return dots.without("mar", "oma").with_defaults(defaults)


def _titles(main: Strings | None, names: list[str], pattern: str) -> list[tuple[str, str]]:
    return [(k, main[i % len(main)] if main else pattern.format(k)) for i, k in enumerate(names)]


def _styles(dots: Dots, **defaults: Sequence[object]) -> list[dict[str, Value]]:
    """Colour, line type and width for each of a panel's lines."""
    count = len(defaults["col"])
    given = {k: call("rep_len", dots.get(k) or list(v), count) for k, v in defaults.items()}
    return [{k: call("[", v, line) for k, v in given.items()} for line in range(1, count + 1)]


def _observed(x: Value, name: str) -> Floats:
    return as_matrix(field(x, "endog"))[:, (column_names(field(x, "endog")) or []).index(name)]


@builtin(
    'plot.varprd(x, plot.type = c("multiple", "single"), names = NULL, main = NULL, nc, ...)',
    visible=False,
)
def plot_varprd(
    x: Value,
    arrangement: Arrangement,
    names: Strings | None,
    main: Strings | None,
    nc: int | None,
    dots: Dots,
) -> None:
    """Each series of a VAR, with its forecasts and their limits."""
    tables = fields(field(x, "fcst"))
    panels = _titles(main, chosen_names(names, list(tables)), "Forecast of series {}")
    colours = ["blue", "black", "red", "red", "grey"]
    mean, data, lower, upper, origin = _styles(dots, col=colours, lty=[2, 1, 3, 3, 4], lwd=[1])
    with _panels(len(panels), arrangement, nc, dots):
        for name, title in panels:
            past, table = _observed(x, name), as_matrix(tables[name])[:, :3]
            limits = [min(past.min(), table.min()), max(past.max(), table.max())]
            settings = _settings(dots.without("col", "lty", "lwd"), xlab="", ylab="")
            call("plot", [1, past.size + len(table)], limits, settings, type="n", main=title)
            call("lines", past, **data)
            for column, style in zip(table.T, (mean, lower, upper)):
                times = np.arange(len(table) + 1) + past.size
                call("lines", times, np.append(past[-1], column), **style)
            call("abline", v=past.size, **origin)


@builtin(
    "fanchart(x, colors = NULL, cis = NULL, names = NULL, main = NULL, col.y = NULL, nc,"
    ' plot.type = c("multiple", "single"), ...)',
    visible=False,
)
def fanchart(
    x: Value,
    colors: Value,
    cis: Floats | None,
    names: Strings | None,
    main: Strings | None,
    col_y: Value,
    nc: int | None,
    arrangement: Arrangement,
    dots: Dots,
) -> None:
    """Plot a VAR's forecasts as nested bands at the levels `cis`, darkest in the middle.

    > fanchart(predict(VAR(cbind(mdeaths, fdeaths), p = 2), n.ahead = 12))
    """
    if not inherits(x, "varprd"):
        raise RError("'x' must be the result of predict() on a VAR")
    levels = np.arange(1, 10) / 10 if cis is None else cis
    colors = colors or call("gray", np.sqrt(np.linspace(0.05, 1, 9)))
    if not 0 < levels.size <= length(colors):
        raise RError("'colors' must have a colour for each of the levels in 'cis'")
    tables = fields(field(x, "fcst"))
    steps = len(as_matrix(next(iter(tables.values()))))
    fans = [predict_varest(field(x, "model"), steps, ci, field(x, "exo.fcst")) for ci in levels]
    panels = _titles(main, chosen_names(names, list(tables)), "Fanchart for variable {}")
    with _panels(len(panels), arrangement, nc, dots):
        for name, title in panels:
            past, bands = (
                _observed(x, name),
                [as_matrix(field(field(f, "fcst"), name)) for f in fans],
            )
            reach = np.concatenate([past, *(band[:, 1:3].ravel() for band in bands)])
            limits = {"xlim": [1, past.size + steps], "ylim": [reach.min(), reach.max()]}
            settings = _settings(dots, xlab="", ylab="", **limits)
            call("plot", past, settings, type="l", main=title, col=col_y or "black")
            times = np.arange(steps + 1) + past.size
            for index in np.argsort(-levels).tolist():
                outline = np.concatenate([past[-1:], bands[index][:, 1], bands[index][::-1, 2]])
                shade = call("[", colors, index + 1)
                call("polygon", np.append(times, times[:0:-1]), outline, col=shade, border=shade)


@builtin(
    'plot.varirf(x, plot.type = c("multiple", "single"), names = NULL, main = NULL,'
    " sub = NULL, nc, mar.multi, oma.multi, ...)",
    visible=False,
    ignores="mar.multi oma.multi",
)
def plot_varirf(
    x: Value,
    arrangement: Arrangement,
    names: Strings | None,
    main: Value,
    sub: Value,
    nc: int | None,
    dots: Dots,
) -> None:
    """A page for each impulse, with the response of each series and its bootstrap band."""
    responses, boot = as_strings(field(x, "response")), is_true(field(x, "boot"))
    level, runs = 100 * (1 - as_float(field(x, "ci"))), as_int(field(x, "runs"))
    sub = sub or (f"{level:g} % Bootstrap CI,  {runs} runs" if boot else "")
    for impulse in chosen_names(names, as_strings(field(x, "impulse"))):
        title = "Orthogonal " * is_true(field(x, "ortho")) + f"Impulse Response from {impulse}"
        title += " (cumulative)" * is_true(field(x, "cumulative"))
        kinds = ("irf", "Upper", "Lower") if boot else ("irf",)
        curves = np.array([as_matrix(field(field(x, kind), impulse)) for kind in kinds])
        settings = _settings(dots, xlab="", ylim=[curves.min(), curves.max()])
        with _panels(len(responses), arrangement, nc, dots):
            if arrangement == "multiple":
                call("par", mar=[2.1, 4.1, 0.6, 1.1], oma=[2.5, 0, 3, 0])
            for column, response in enumerate(responses):
                _response_panel(curves[:, :, column], settings.with_defaults({"ylab": response}))
                if arrangement == "single":
                    call("title", main=main or title, sub=sub)
            if arrangement == "multiple":
                call("mtext", main or title, side=3, line=1, outer=True)
                call("mtext", sub, side=1, line=0.8, outer=True)


def _response_panel(curves: Floats, settings: Dots) -> None:
    colours, leads = ["black", "gray", "red", "red"], np.arange(curves.shape[1])
    response, zero, band, _ = _styles(settings, col=colours, lty=[1, 1, 2, 2], lwd=[1])
    call("plot", leads, curves[0], settings.without("col", "lty", "lwd"), type="l", **response)
    call("abline", h=0.0, **zero)
    for limit in curves[1:]:
        call("lines", leads, limit, **band)


@builtin(
    'plot.varfevd(x, plot.type = c("multiple", "single"), names = NULL, main = NULL,'
    " legend = NULL, nc, addbars = 1, ...)",
    visible=False,
)
def plot_varfevd(
    x: Value,
    arrangement: Arrangement,
    names: Strings | None,
    main: Strings | None,
    legend: Strings | None,
    nc: int | None,
    addbars: int,
    dots: Dots,
) -> None:
    """Stacked bars of the shares in each series' forecast error variance, lead by lead."""
    known, spare = names_of(x) or [], max(addbars, 0)
    panels = _titles(main, chosen_names(names, known), "FEVD for {}")
    colours = call("gray.colors", len(known))
    with _panels(len(panels), arrangement, nc, dots):
        for name, title in panels:
            shares = as_matrix(field(x, name)).T
            leads = [str(lead) for lead in range(1, shares.shape[1] + 1)] + [""] * spare
            settings = _settings(dots, col=colours, xlab="Horizon", ylab="Percentage", ylim=[0, 1])
            settings = settings.with_defaults({"names.arg": leads})
            bars, key = np.pad(shares, ((0, 0), (0, spare))), (legend or known) if spare else None
            call("barplot", bars, settings, main=title, legend_text=key)


@builtin(
    'plot.varstabil(x, plot.type = c("multiple", "single"), names = NULL, main = NULL, nc, ...)',
    visible=False,
)
def plot_varstabil(
    x: Value,
    arrangement: Arrangement,
    names: Strings | None,
    main: Strings | None,
    nc: int | None,
    dots: Dots,
) -> None:
    """The cumulated residuals of each equation, between bounds that they pass 5% of the time."""
    processes = fields(field(x, "stability"))
    panels = _titles(main, chosen_names(names, list(processes)), "OLS-CUSUM of equation {}")
    with _panels(len(panels), arrangement, nc, dots):
        for name, title in panels:
            process = field(processes[name], "process")
            reach = max(_CUSUM_BOUND, float(np.abs(as_floats(process)).max()))
            settings = _settings(dots, ylab="Fluctuation process", ylim=[-reach, reach])
            call("plot", process, settings, main=title)
            call("abline", h=[-_CUSUM_BOUND, 0, _CUSUM_BOUND], col=["red", "black", "red"])


@builtin(
    "plot.varest(x, names = NULL, lag.acf = 12, lag.pacf = 12, ...)",
    visible=False,
    aliases="plot.vec2var",
)
def plot_varest(x: Value, names: Strings | None, lag_acf: int, lag_pacf: int) -> None:
    """A page for each equation: its fit, its residuals, and their ACF and PACF."""
    fit = read_fit(x)
    for name in chosen_names(names, fit.names):
        column = fit.names.index(name)
        observed, residuals = fit.model.y[fit.model.order :, column], fit.model.residuals[:, column]
        with _panels(1, "single", None, Dots()):
            call("layout", np.array([[1, 1], [2, 2], [3, 4]]))
            call("par", mar=[3.2, 4.1, 3.1, 1.1], mgp=[2.1, 0.7, 0])
            title, both = (
                f"Diagram of fit and residuals for {name}",
                np.append(observed, observed - residuals),
            )
            call("plot.ts", observed, main=title, xlab="", ylab="", ylim=[both.min(), both.max()])
            call("lines", observed - residuals, col="blue", lty=2)
            call("plot.ts", residuals, xlab="", ylab="Residuals")
            call("abline", h=0.0, col="red")
            call("acf", residuals, lag_max=lag_acf, main="ACF Residuals")
            call("pacf", residuals, lag_max=lag_pacf, main="PACF Residuals")


@builtin("plot.varcheck(x, names = NULL, ...)", visible=False)
def plot_varcheck(x: Value, names: Strings | None) -> None:
    """A page for each equation: its residuals, their histogram, and four correlograms."""
    known = column_names(field(x, "resid")) or []
    for name in chosen_names(names, known):
        residuals = as_matrix(field(x, "resid"))[:, known.index(name)]
        with _panels(1, "single", None, Dots()):
            call("par", mfrow=[3, 2], mar=[3.2, 4.1, 3.1, 1.1], mgp=[2.1, 0.7, 0])
            call("plot.ts", residuals, main=f"Residuals of {name}", ylab="")
            call("hist", residuals, freq=False, main="Histogram", xlab="")
            for label, values in (("Residuals", residuals), ("squared Residuals", residuals**2)):
                call("acf", values, main=f"ACF of {label}")
                call("pacf", values, main=f"PACF of {label}")
