"""ggplot2's layers as plotnine's."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
import pandas as pd
import plotnine

from rlike.graphics.ggplot import themes
from rlike.graphics.ggplot import vocabulary as words
from rlike.graphics.ggplot.chart import Column, Layer, Part
from rlike.graphics.ggplot.vocabulary import Formulas, each
from rlike.numerics.errors import warn

_TEXT_GEOMS = ("text", "label")
_POINT_GEOMS = ("point", "jitter", "count", "pointrange", "qq")
_REFERENCE_LINES = ("abline", "hline", "vline")
_GEOMS_WITH_WIDTH = ("bar", "col", "histogram", "boxplot", "violin", "errorbar", "crossbar", "tile")
_WHOLE_NUMBERS = ("bins", "n")
# Where plotnine's defaults are not ggplot2's.
_DEFAULTS: dict[str, dict[str, Any]] = {
    "smooth": {"colour": "#3366FF"},
    "quantile": {"colour": "#3366FF"},
    "density": {"fill": None},
    "boxplot": {"colour": "#333333"},
}


def _series(column: Column, levels: tuple[str, ...] | None) -> Any:
    if column.levels is None:
        return column.values
    names = np.array([*column.levels, None], object)
    chosen = names[np.nan_to_num(column.values, nan=-1).astype(int)]
    return pd.Categorical(chosen, categories=levels) if levels else chosen


def layer(spec: Layer, shared: Mapping[str, Column], formulas: Formulas) -> Any:
    """A plotnine layer. `shared` has the levels that all layers use for each variable."""
    frame = {}
    for name, column in {**spec.columns, **spec.facets}.items():
        known = shared.get(scale_name(name))
        frame[name] = _series(column, known.levels if known else None)
    if "label" in frame:
        frame["label"] = [formulas.text(label) for label in frame["label"]]
    mapping = {words.aesthetic(name): name for name in spec.columns}
    for name, expression in spec.computed.items():
        mapping[words.aesthetic(name)] = plotnine.after_stat(expression)
    make = spec.geom() if callable(spec.geom) else getattr(plotnine, f"geom_{spec.geom}")
    geom = make.__name__.removeprefix("geom_")
    defaults = {k: v for k, v in _DEFAULTS.get(geom, {}).items() if k not in spec.columns}
    options = _options(geom, spec.stat, {**defaults, **spec.settings}, formulas)
    options = _understood(options, make, getattr(plotnine, f"stat_{spec.stat}"))
    data = pd.DataFrame(frame)
    position = "identity" if _stays_in_place(spec, geom) else _position(spec.position)
    return make(plotnine.aes(**mapping), data, stat=spec.stat, position=position, **options)


def _stays_in_place(spec: Layer, geom: str) -> bool:
    """Whether a layer's position would move nothing. plotnine is slow to find that, or refuses."""
    if spec.position.name == "position_dodge":
        return geom not in _GEOMS_WITH_WIDTH and not spec.position.arguments.get("width")
    is_one_histogram = spec.stat == "bin" and set(spec.columns) == {"x"} and geom == "histogram"
    return spec.position.name == "position_stack" and is_one_histogram


def _understood(options: dict[str, Any], geom: Any, stat: Any) -> dict[str, Any]:
    """As in ggplot2, a parameter that a layer has no use for only draws a warning."""
    known = {"show_legend", *geom.DEFAULT_PARAMS, *stat.DEFAULT_PARAMS}
    known |= geom.aesthetics() | stat.aesthetics()
    if unknown := sorted(set(options) - known):
        warn("Ignoring unknown parameters: " + ", ".join(f"`{name}`" for name in unknown))
    return {name: value for name, value in options.items() if name in known}


def scale_name(name: str) -> str:
    """The aesthetic whose scale a variable is on: `y` for `ymax`."""
    return name[0] if name[0] in "xy" and name[1:] in ("min", "max", "end", "intercept") else name


def _position(part: Part) -> Any:
    options = {words.keyword(key): value for key, value in part.arguments.items()}
    if part.name.startswith("position_jitter"):
        # Jitter is for the eye; a fixed stream keeps a script's pages the same from run to run.
        options["random_state"] = int(options.pop("seed", None) or 0)
    return getattr(plotnine, part.name)(**options)


def _options(geom: str, stat: str, settings: dict[str, Any], formulas: Formulas) -> dict[str, Any]:
    options: dict[str, Any] = {"na_rm": True}
    for name, value in settings.items():
        options.update(_option(geom, stat, name, value, formulas))
    pch = settings.get("shape")
    if geom in _POINT_GEOMS and not isinstance(pch, list):
        if words.shape_number(pch) in words.HOLLOW_SHAPES:
            options["fill"] = "none"
        elif words.shape_number(pch) not in range(21, 26):
            options.pop("fill", None)
    if geom in _REFERENCE_LINES and isinstance(options.get("linetype"), tuple):
        # plotnine takes a dash pattern for a vector when it repeats these lines over facets.
        options["linetype"] = "dashed"
    if stat == "bin" and not {"binwidth", "breaks"} & set(options):
        options.setdefault("bins", 30)
    return options


def _option(geom: str, stat: str, name: str, value: Any, formulas: Formulas) -> dict[str, Any]:
    last_word = name.rpartition(".")[2].replace("color", "colour")
    if last_word in words.CONVERTERS:
        if value is None and last_word in ("fill", "shape"):
            return {words.keyword(name): "" if last_word == "shape" else None}
        return {words.keyword(name): each(words.CONVERTERS[last_word], value)}
    match name:
        case "size" if geom in _TEXT_GEOMS:
            return {"size": each(lambda size: size * words.POINTS_PER_MM, value)}
        case "size" | "linewidth" if geom not in _POINT_GEOMS:
            return {"size": each(lambda size: size * words.LINE_WIDTH_RATIO, value)}
        case "hjust":
            return {"ha": themes.alignment(value, ("left", "center", "right"))}
        case "vjust":
            return {"va": themes.alignment(value, ("bottom", "center", "top"))}
        case "fontface":
            return themes.font_options(value, "fontweight", "fontstyle")
        case "label":
            return {"label": each(formulas.text, value)}
        case "arrow" if value is not None:
            head = dict(value.arguments)
            length = themes.points(head.pop("length", 18))[0] / 72
            return {"arrow": plotnine.arrow(length=length, **head)}
        case "method" if callable(value):
            return {"method": _smoother(value)}
        case "fun" | "fun.min" | "fun.max" if stat == "summary":
            return {name.replace("fun", "fun_y").replace(".", ""): value}
    if value is None:
        return {}
    return {words.keyword(words.aesthetic(name)): int(value) if name in _WHOLE_NUMBERS else value}


def _smoother(fit: Callable[[Any, Any, Any], Mapping[str, Any]]) -> Callable[..., Any]:
    def predict(data: Any, grid: Any, params: Any) -> Any:
        x, y = (data[name].to_numpy(float) for name in "xy")
        return pd.DataFrame({"x": grid, **fit(x, y, np.asarray(grid, float))})

    return predict
