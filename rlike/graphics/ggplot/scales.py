"""ggplot2's scales and guides as plotnine's."""

import inspect
from collections.abc import Callable
from typing import Any

import numpy as np
import plotnine

from rlike.graphics import calendar, colours
from rlike.graphics.errors import GraphicsError
from rlike.graphics.ggplot import themes
from rlike.graphics.ggplot import vocabulary as words
from rlike.graphics.ggplot.chart import Column, Part
from rlike.graphics.ggplot.vocabulary import Formulas, as_list, each
from rlike.numerics.errors import warn

_DEFAULT_VALUES: dict[str, list[Any]] = {
    "linetype": ["solid", "22", "42", "44", "13", "1343", "73", "2262", "12223242", "F282"],
    "shape": [16, 17, 15, 3, 7, 8],
}
_TRANSFORMS = ("identity", "log", "log10", "log2", "log1p", "sqrt", "reverse", "exp", "logit")
_WHOLE_NUMBERS = ("direction", "nrow", "ncol", "order", "nbin")
# Arguments of ggplot2's guides that plotnine has as parts of the guide's theme.
_GUIDE_THEME = {
    "title.position": "legend.title.position", "label.position": "legend.text.position",
    "title.theme": "legend.title", "label.theme": "legend.text", "direction": "legend.direction",
    "keywidth": "legend.key.width", "keyheight": "legend.key.height",
    "barwidth": "legend.key.width", "barheight": "legend.key.height",
}  # fmt: skip
_NO_GUIDE = (False, "none", Part("guide_none"))


def scale(name: str, part: Part | None, column: Column | None, formulas: Formulas) -> Any:
    """The scale of an aesthetic: the one asked for, or ggplot2's default for its data."""
    kind, given = (part.name, dict(part.arguments)) if part else ("default", {})
    discrete = column is not None and column.levels is not None
    if kind in ("default", "limits"):
        kind = "discrete" if discrete else "continuous"
    if (
        column
        and kind in ("continuous", "discrete", "manual")
        and discrete == (kind == "continuous")
    ):
        have, want = ("Discrete", "continuous") if discrete else ("Continuous", "discrete")
        if discrete or name not in ("x", "y"):
            raise GraphicsError(f"{have} value supplied to {want} scale")
    options = _common_options(given, discrete, formulas)
    if name in ("x", "y"):
        return _position_scale(name, kind, column, given, options)
    levels = options.get("limits") or (column.levels if column else None) or ()
    if name in ("colour", "fill"):
        kind = _colour_options(kind, len(levels), given, options)
    elif kind == "discrete" and name in _DEFAULT_VALUES:
        kind, given["values"] = "manual", (_DEFAULT_VALUES[name] * len(levels))[: len(levels)]
    if kind == "manual":
        options["values"] = _manual_values(name, given.pop("values", None), levels)
    if discrete and isinstance(labels := options.get("labels"), list):
        options["labels"] = labels + ["NA"] * (len(options.get("breaks", levels)) - len(labels))
    make = getattr(plotnine.scales, f"scale_{words.aesthetic(name)}_{kind}")
    return _made(make, options, given)


def _common_options(given: dict[str, Any], discrete: bool, formulas: Formulas) -> dict[str, Any]:
    options: dict[str, Any] = {}
    given.pop("name", None)
    tidy = (lambda v: [formulas.text(item) for item in as_list(v)]) if discrete else as_list
    for key in ("breaks", "minor_breaks"):
        if key in given:
            value = given.pop(key)
            options[key] = (lambda ends, f=value: tidy(f(ends))) if callable(value) else tidy(value)
    if (limits := given.pop("limits", None)) is not None:
        ends = tuple(None if end != end else end for end in as_list(limits))
        options["limits"] = tidy(limits) if discrete else ends
    if "labels" in given:
        options["labels"] = labeller(given.pop("labels"), formulas)
    if (expand := given.pop("expand", None)) is not None:
        options["expand"] = tuple(as_list(expand))
    given.pop("guide", None)
    transform = given.pop("transform", given.pop("trans", "identity"))
    if transform not in _TRANSFORMS:
        raise GraphicsError(f"the transformation '{transform}' is not implemented")
    if transform != "identity":
        options["trans"] = transform
        options.setdefault("minor_breaks", 1)
    return options


def labeller(labels: Any, formulas: Formulas) -> Any:
    """The `labels` of a scale as plotnine takes them."""
    if labels is None:
        return lambda breaks: [""] * len(breaks)
    if callable(labels):
        return lambda breaks: [formulas.text(label) for label in as_list(labels(list(breaks)))]
    return each(formulas.text, labels if isinstance(labels, dict) else as_list(labels))


def _position_scale(
    name: str, kind: str, column: Column | None, given: dict[str, Any], options: dict[str, Any]
) -> Any:
    given = {key: value for key, value in given.items() if key not in ("sec.axis", "position")}
    if kind == "discrete" and column and column.levels is None:
        kind, options = "continuous", _numbered_categories(options)
    if column and column.seconds:
        _calendar_options(column.seconds, given, options)
    elif kind != "discrete":
        options.setdefault("labels", plain_numbers)
        if count := given.pop("n.breaks", None):
            from mizani.breaks import breaks_extended

            options.setdefault("breaks", breaks_extended(int(count)))
    low, high = (*options.get("limits", ()), None, None)[:2]
    if kind != "discrete" and low is not None and high is not None and low > high:
        options.setdefault("trans", "reverse")
    if "oob" in given:
        given["oob"] = lambda x, ends, rule=given["oob"]: np.array(as_list(rule(x, ends)), float)
    suffix = "discrete" if kind == "discrete" else "continuous"
    return _made(getattr(plotnine, f"scale_{name}_{suffix}"), options, given)


def _numbered_categories(options: dict[str, Any]) -> dict[str, Any]:
    """On a scale of categories, the number k stands at the kth of the `limits`."""
    levels = [f"{v:g}" if isinstance(v, float | int) else v for v in options.get("limits", ())]
    labels = options.get("labels")
    texts = labels if isinstance(labels, list) and len(labels) == len(levels) else levels
    return {"breaks": list(range(1, len(levels) + 1)), "labels": texts, "minor_breaks": []}


def _made(make: Any, options: dict[str, Any], given: dict[str, Any]) -> Any:
    """A scale or a guide. Arguments that plotnine has no counterpart for draw a warning."""
    known = inspect.signature(make).parameters
    for name, value in given.items():
        if words.keyword(name) in known:
            options[words.keyword(name)] = int(value) if name in _WHOLE_NUMBERS else value
        else:
            warn(f"the '{name}' of a scale or a guide is not used by rlike")
    return make(**options)


def plain_numbers(breaks: Any) -> list[str]:
    """Labels with a common number of decimals, and an exponent only where that is shorter."""
    values = [float(f"{value:.10g}") + 0.0 for value in np.round(np.asarray(breaks, float), 14)]
    decimals = next((d for d in range(15) if all(round(v, d) == v for v in values if v == v)), 15)
    digits = next(d for d in range(11) if all(float(f"{v:.{d}e}") == v for v in values if v == v))
    fixed, short = ([f"{v:.{form}}" for v in values] for form in (f"{decimals}f", f"{digits}e"))
    return min(fixed, short, key=lambda labels: max(map(len, labels), default=0))


def _calendar_options(unit: float, given: dict[str, Any], options: dict[str, Any]) -> None:
    """Dates stay numbers, so that they mix with numbers as they do in R."""
    step, pattern = given.pop("date_breaks", None), given.pop("date_labels", None)
    patterns = ["%Y-%m-%d"]

    def stepped(text: str) -> Callable[[Any], Any]:
        length = calendar.step_named(text)
        return lambda ends: calendar.every(length, min(ends) * unit, max(ends) * unit) / unit

    def automatic(ends: Any) -> Any:
        moments, patterns[0] = calendar.round_moments(min(ends) * unit, max(ends) * unit, unit)
        return moments / unit

    def labels(breaks: Any) -> list[str]:
        return calendar.labelled(np.asarray(breaks, float) * unit, pattern or patterns[0])

    breaks = options.get("breaks")
    if isinstance(breaks, list) and breaks and isinstance(breaks[0], str):
        step = breaks[0]
    options["breaks"] = stepped(step) if step else options.get("breaks", automatic)
    minor = given.pop("date_minor_breaks", None) or next(
        iter(as_list(options.get("minor_breaks"))), 0
    )
    if isinstance(minor, str):
        options["minor_breaks"] = stepped(minor)
    options.setdefault("labels", labels)


def _colour_options(kind: str, count: int, given: dict[str, Any], options: dict[str, Any]) -> str:
    """Move the choice of colours into `options`, and name the plotnine scale that takes them."""
    for key in ("low", "mid", "high", "na.value"):
        if key in given:
            options[words.keyword(key)] = words.colour(given.pop(key))
    if kind in ("discrete", "hue"):
        wheel = tuple(given.pop("h", (15, 375))), given.pop("c", 100), given.pop("l", 65)
        given["values"] = words.hues(count, *wheel)[:: int(given.pop("direction", 1))]
        return "manual"
    if kind in ("continuous", "gradient"):
        options.update({"low": "#132B43", "high": "#56B1F7", **options})
        return "gradient"
    if kind == "gradientn":
        options["colors"] = each(words.colour, as_list(given.pop("colours", None)))
    elif kind == "grey":
        shades = np.linspace(given.pop("start", 0.2) ** 2.2, given.pop("end", 0.8) ** 2.2, count)
        given["values"] = [colours.encode([shade ** (1 / 2.2)] * 3) for shade in shades]
        return "manual"
    elif kind in ("brewer", "distiller"):
        _brewer_options(given)
    elif kind.startswith("viridis"):
        maps = dict(zip("ABCDE", ("magma", "inferno", "plasma", "viridis", "cividis")))
        option = given.pop("option", "D")
        reverse = "_r" if given.pop("direction", 1) < 0 else ""
        options["cmap_name"] = maps.get(option, option) + reverse
        return "cmap_d" if kind.endswith("_d") else "cmap"
    return kind


def _brewer_options(given: dict[str, Any]) -> None:
    from mizani._colors._palettes import brewer

    palette = given.get("palette", 1)
    if not isinstance(palette, str):
        given["palette"] = int(palette)
        return
    for kind in ("diverging", "qualitative", "sequential"):
        if hasattr(brewer.get_palette_module(kind), palette):
            given["type"] = kind


def _manual_values(name: str, values: Any, levels: Any) -> Any:
    convert = words.CONVERTERS.get(name, lambda value: value)
    if isinstance(values, dict):
        missing = "grey50" if name in ("colour", "fill") else as_list(values)[0]
        return {level: convert(values.get(level, missing)) for level in levels}
    values = as_list(values)
    if len(values) < len(levels):
        raise GraphicsError(
            f"Insufficient values in manual scale. {len(levels)} needed but only "
            f"{len(values)} provided."
        )
    return dict(zip(levels, each(convert, values)))


def guide(part: Any, formulas: Formulas) -> Any:
    """A legend, a colour bar or none."""
    if part in _NO_GUIDE or part is None:
        return "none"
    if isinstance(part, str):
        return words.keyword(part)
    given = {name: value for name, value in part.arguments.items() if value is not None}
    looks = {_GUIDE_THEME[name]: given.pop(name) for name in list(given) if name in _GUIDE_THEME}
    for name, size in looks.items():
        if isinstance(size, float | int):
            looks[name] = Part("unit", {"x": size, "units": "lines"})
    options: dict[str, Any] = {"theme": themes.changes(looks)}
    if "title" in part.arguments:
        options["title"] = formulas.text(given.pop("title", None)) or " "
    if "override.aes" in given:
        given["override.aes"] = {
            words.aesthetic(name): each(words.CONVERTERS.get(name, lambda v: v), value)
            for name, value in given["override.aes"].items()
        }
    return _made(getattr(plotnine, words.keyword(part.name)), options, given)
