"""Builds a plotnine plot from a chart and records what it draws."""

import warnings
from typing import Any

import matplotlib
import numpy as np
import plotnine

from rlike.graphics import recorder
from rlike.graphics.display import POINTS_PER_INCH, Item, Region, Text
from rlike.graphics.errors import GraphicsError
from rlike.graphics.fonts import Font
from rlike.graphics.ggplot import layers, orientation, scales, themes
from rlike.graphics.ggplot import vocabulary as words
from rlike.graphics.ggplot.chart import Chart, Column, Facets, Part
from rlike.graphics.ggplot.figure import Plot
from rlike.graphics.ggplot.polar import Polar, square_panel
from rlike.graphics.ggplot.sides import FarAxis, LeftStrips
from rlike.graphics.ggplot.vocabulary import Formulas, as_list
from rlike.numerics.errors import warn

_TITLES = ("title", "subtitle", "caption", "tag")
_SCALED = ("x", "y", "colour", "fill", "linetype", "shape", "size", "linewidth", "alpha")
# What pandas and NumPy raise over a chart that plotnine does not provide for.
_FAILURES = (ValueError, TypeError, LookupError, AttributeError, ArithmeticError)


def render(chart: Chart, region: Region) -> list[Item]:
    """The display-list items of a chart that fills a region of the page.

    A chart that ggplot2 would refuse is an error. One that is only beyond plotnine leaves a
    warning and a notice on the page, so that the rest of the script still runs.
    """
    with warnings.catch_warnings(), matplotlib.rc_context(words.MATPLOTLIB_SETTINGS):
        warnings.simplefilter("ignore")
        try:
            return _draw(orientation.upright(chart), region, Formulas())
        except GraphicsError:
            raise
        except plotnine.exceptions.PlotnineError as error:
            reason = " ".join(str(error.message).split())
            raise GraphicsError(f"cannot draw this ggplot: {reason}") from error
        except _FAILURES as error:
            reason = " ".join(str(error).split())
    warn(f"rlike cannot draw this ggplot: {reason}")
    x, y = region.corners().mean(axis=0).tolist()
    return [Text(x, y, "rlike cannot draw this chart", Font())]


def _draw(chart: Chart, region: Region, formulas: Formulas) -> list[Item]:
    shared, polar = _shared_columns(chart), None
    if chart.coordinates and chart.coordinates.name == "coord_polar":
        polar = Polar(**{k: v for k, v in chart.coordinates.arguments.items() if k != "clip"})
        chart = polar.unrolled(chart, polar.theta in shared and bool(shared[polar.theta].levels))
    plot = _assemble(chart, shared, region, formulas)
    if polar:
        plot += square_panel()
    extras: list[FarAxis | LeftStrips] = [*_far_axes(chart, plot, formulas)]
    if chart.facets and (position := _strips_to_move(chart.facets)):
        strips = LeftStrips(formulas)
        plot.before_strips = lambda: strips.take_over(plot, position)
        extras.append(strips)
    figure = plot.draw()
    for extra in extras:
        extra.make_room(plot)
    items = recorder.record(figure, region, formulas)
    items += [item for extra in extras for item in extra.items(plot, region)]
    return polar.bend(items, plot, region, formulas) if polar else items


def _far_axes(chart: Chart, plot: Any, formulas: Formulas) -> list[FarAxis]:
    """Second axes, and first ones that are moved across. Those are taken off the plot."""
    is_flipped = chart.coordinates is not None and chart.coordinates.name == "coord_flip"
    axes = []
    for name, shown in zip("xy", "yx" if is_flipped else "xy"):
        given = chart.scales.get(name, Part("default")).arguments
        title = getattr(plot.labels, name) or ""
        if isinstance(second := given.get("sec.axis"), Part):
            usual = title if second.name == "dup_axis" else ""
            heading = formulas.text(second.arguments.get("name", usual))
            axes.append(FarAxis(shown, second, heading, formulas))
        elif given.get("position") in ("top", "right"):
            axes.append(FarAxis(shown, Part("dup_axis"), title, formulas))
            parts = (f"axis_{part}_{shown}" for part in ("text", "ticks", "title"))
            plot += plotnine.theme(**dict.fromkeys(parts, plotnine.element_blank()))
    return axes


def _strips_to_move(facets: Facets) -> str | None:
    """Where plotnine puts the strips that are wanted on the left."""
    wanted = facets.arguments.get("switch") or facets.arguments.get("strip.position")
    if facets.columns is not None and wanted == "y":
        return "right"
    if facets.columns is None and wanted in ("y", "left") and facets.arguments.get("ncol") == 1:
        return "top"
    if wanted not in (None, "top"):
        warn(f"rlike cannot move these strips to '{wanted}'")
    return None


def _assemble(chart: Chart, shared: dict[str, Column], region: Region, formulas: Formulas) -> Any:
    plot = Plot()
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
        for name in [*layer.computed, *["fill"] * (layer.stat == "bin_2d")]:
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
    options = {k: v for k, v in options.items() if k not in ("switch", "strip_position")}
    if facets.labels:
        texts = {name: words.each(formulas.text, table) for name, table in facets.labels.items()}
        options["labeller"] = plotnine.labeller(**{n: table.get for n, table in texts.items()})
    if facets.columns is None:
        return plotnine.facet_wrap(list(facets.rows), **options)
    return plotnine.facet_grid(list(facets.rows), list(facets.columns), **options)


def _coordinates(part: Part) -> Any:
    options = {key: value for key, value in part.arguments.items() if value is not None}
    options.pop("clip", None)
    for key in {"xlim", "ylim"} & set(options):
        options[key] = tuple(None if end != end else end for end in as_list(options[key]))
    return getattr(plotnine, part.name)(**options)
