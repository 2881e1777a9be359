"""Builds a plotnine plot from a chart and records what it draws."""

import warnings
from typing import Any

import matplotlib
import numpy as np
import plotnine
from matplotlib.figure import Figure
from plotnine._mpl.gridspec import p9GridSpec

from rlike.graphics import recorder
from rlike.graphics.display import POINTS_PER_INCH, Item, Region
from rlike.graphics.errors import GraphicsError
from rlike.graphics.ggplot import layers, scales, themes
from rlike.graphics.ggplot import vocabulary as words
from rlike.graphics.ggplot.chart import Chart, Column, Facets, Part
from rlike.graphics.ggplot.vocabulary import Formulas, as_list

_STRIP_SIDES = ("switch", "strip_position")
_TITLES = ("title", "subtitle", "caption", "tag")
_SCALED = ("x", "y", "colour", "fill", "linetype", "shape", "size", "linewidth", "alpha")
# What plotnine, pandas and NumPy raise over a chart that makes no sense.
_REFUSALS = (
    plotnine.exceptions.PlotnineError, ValueError, TypeError, LookupError, AttributeError,
    ArithmeticError,
)  # fmt: skip


class _Plot(plotnine.ggplot):  # type: ignore[misc]
    def _create_figure(self) -> None:
        # pyplot would start a window toolkit for a figure that is never shown.
        self.figure = Figure()
        self._gridspec = p9GridSpec(1, 1, self.figure)


def render(chart: Chart, region: Region) -> list[Item]:
    """The display-list items of a chart that fills a region of the page."""
    formulas = Formulas()
    with warnings.catch_warnings(), matplotlib.rc_context(words.MATPLOTLIB_SETTINGS):
        warnings.simplefilter("ignore")
        try:
            plot = _assemble(chart, region, formulas)
            return recorder.record(plot.draw(), region, formulas)
        except GraphicsError:
            raise
        except _REFUSALS as error:
            reason = " ".join(str(getattr(error, "message", error)).split())
            raise GraphicsError(f"cannot draw this ggplot: {reason}") from error


def _assemble(chart: Chart, region: Region, formulas: Formulas) -> Any:
    shared = _shared_columns(chart)
    plot = _Plot()
    for layer in chart.layers:
        plot += layers.layer(layer, shared, formulas)
    for name in _SCALED:
        column = shared.get(name)
        if column or (name in ("x", "y") and name in chart.scales):
            plot += scales.scale(name, chart.scales.get(name), column, formulas)
    if chart.facets:
        plot += _facets(chart.facets, formulas)
    if chart.coordinates:
        plot += _coordinates(chart.coordinates)
    guides = {n: s.arguments["guide"] for n, s in chart.scales.items() if "guide" in s.arguments}
    guides = {name: part for name, part in (guides | chart.guides).items() if name in _SCALED[2:]}
    plot += plotnine.guides(
        **{words.aesthetic(name): scales.guide(part, formulas) for name, part in guides.items()}
    )
    plot += plotnine.labs(**_labels(chart, formulas))
    plot += themes.theme(chart.themes, region.width * POINTS_PER_INCH)
    plot += plotnine.theme(figure_size=(region.width, region.height), dpi=POINTS_PER_INCH)
    return plot


def _shared_columns(chart: Chart) -> dict[str, Column]:
    """For each scale and facet variable, its kind of data and the levels in use in any layer."""
    gathered: dict[str, list[Column]] = {}
    for layer in chart.layers:
        for name, column in {**layer.columns, **layer.facets}.items():
            if name in layer.facets or layers.scale_name(name) in _SCALED:
                gathered.setdefault(layers.scale_name(name), []).append(column)
        for name in layer.computed:
            gathered.setdefault(name, []).append(Column(np.empty(0)))
    return {name: _merged(columns) for name, columns in gathered.items()}


def _merged(columns: list[Column]) -> Column:
    discrete = [column for column in columns if column.levels is not None]
    if not discrete:
        seconds = next((column.seconds for column in columns if column.seconds), None)
        return Column(np.empty(0), seconds=seconds)
    used = dict.fromkeys(
        (column.levels or ())[int(code)]
        for column in discrete
        for code in np.unique(column.values[~np.isnan(column.values)])
    )
    in_order = len(discrete) == 1 or not all(column.is_text for column in discrete)
    return Column(np.empty(0), tuple(used if in_order else sorted(used, key=str.casefold)))


def _labels(chart: Chart, formulas: Formulas) -> dict[str, str]:
    labels = {"x": "", "y": "", **chart.labels}
    for name, part in chart.scales.items():
        if "name" in part.arguments:
            labels[name] = part.arguments["name"]
    texts = {name: formulas.text(label) for name, label in labels.items()}
    # plotnine replaces an empty legend title with the name of the variable.
    return {
        words.aesthetic(name): text or (" " if name in _SCALED[2:] else "")
        for name, text in texts.items()
        if name in _SCALED or (text and name in _TITLES)
    }


def _facets(facets: Facets, formulas: Formulas) -> Any:
    options = {words.keyword(key): value for key, value in facets.arguments.items()}
    options = {key: value for key, value in options.items() if value is not None}
    options.update({key: int(options[key]) for key in ("nrow", "ncol") if key in options})
    # plotnine has its strips above and on the right, whatever side is asked for.
    options = {key: value for key, value in options.items() if key not in _STRIP_SIDES}
    if isinstance(names := options.get("labeller"), dict):
        options["labeller"] = lambda level: formulas.text(names.get(level, level))
    if facets.columns is None:
        return plotnine.facet_wrap(list(facets.rows), **options)
    return plotnine.facet_grid(list(facets.rows), list(facets.columns), **options)


def _coordinates(part: Part) -> Any:
    options = {key: value for key, value in part.arguments.items() if value is not None}
    options.pop("clip", None)
    for key in {"xlim", "ylim"} & set(options):
        options[key] = tuple(None if end != end else end for end in as_list(options[key]))
    return getattr(plotnine, part.name)(**options)
