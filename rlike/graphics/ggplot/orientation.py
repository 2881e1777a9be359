"""Charts whose bars, boxes or ranges lie along x. plotnine only has upright ones."""

from dataclasses import replace
from typing import TypeVar

from rlike.graphics.ggplot.chart import Chart, Layer, Part

T = TypeVar("T")

_ONE_VARIABLE_STATS = ("count", "bin", "density", "ecdf")
_BY_CATEGORY = ("boxplot", "violin", "col", "bar")
_RANGES = ("ribbon", "errorbar", "linerange", "pointrange", "crossbar")
# These look the same whichever variable is taken as the explanatory one.
_SYMMETRIC = (
    "point", "text", "label", "path", "segment", "rect", "tile", "polygon", "rug", "blank",
    "hline", "vline",
)  # fmt: skip
_OPPOSITE_GEOMS = {"hline": "vline", "vline": "hline"}
_SUFFIXES = ("", "min", "max", "end", "intercept", "lim")
_OPPOSITES = {a + end: b + end for a, b in ("xy", "yx") for end in _SUFFIXES}
_OPPOSITES |= {"nudge_x": "nudge_y", "nudge_y": "nudge_x"}


def _lies_sideways(geom: object, stat: str, is_discrete: dict[str, bool]) -> bool:
    """Whether a layer with these variables runs along x."""
    has = is_discrete.keys()
    if stat in _ONE_VARIABLE_STATS:
        return "y" in has and "x" not in has
    if geom in _RANGES:
        return "xmin" in has and "ymin" not in has
    if geom not in _BY_CATEGORY or is_discrete.get("x", True):
        return False
    return is_discrete.get("y", stat == "boxplot")


def _is_sideways(layer: Layer) -> bool:
    kinds = {name: column.levels is not None for name, column in layer.columns.items()}
    return _lies_sideways(layer.geom, layer.stat, kinds)


def upright(chart: Chart) -> Chart:
    """A chart of sideways layers as upright ones in flipped coordinates; any other as it is."""
    others = [layer for layer in chart.layers if not _is_sideways(layer)]
    coordinates = chart.coordinates or Part("coord_cartesian")
    flipped = {"coord_cartesian": "coord_flip", "coord_flip": "coord_cartesian"}
    if (
        len(others) == len(chart.layers)
        or coordinates.name not in flipped
        or any(layer.geom not in _SYMMETRIC or layer.stat != "identity" for layer in others)
    ):
        return chart
    return replace(
        chart,
        layers=[_transposed(layer) for layer in chart.layers],
        labels=_swapped(chart.labels),
        scales=_swapped(chart.scales),
        coordinates=Part(flipped[coordinates.name], _swapped(coordinates.arguments)),
    )


def _swapped(by_name: dict[str, T]) -> dict[str, T]:
    return {_OPPOSITES.get(name, name): value for name, value in by_name.items()}


def _transposed(layer: Layer) -> Layer:
    moves = _swapped(layer.position.arguments)
    if layer.position.name == "position_jitter":
        sizes = {"width": "height", "height": "width"}
        moves = {sizes.get(name, name): value for name, value in moves.items()}
    return replace(
        layer,
        geom=_OPPOSITE_GEOMS.get(str(layer.geom), layer.geom),
        position=Part(layer.position.name, moves),
        columns=_swapped(layer.columns),
        computed=_swapped(layer.computed),
        settings=_swapped(layer.settings),
    )
