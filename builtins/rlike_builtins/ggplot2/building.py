"""Evaluates a chart's R object into the plain description that plotnine is given."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from rlike.graphics.ggplot.chart import Chart, Column, Facets, Layer, Part
from rlike.runtime import (
    Builtin,
    Dots,
    Floats,
    as_function,
    call,
    evaluate,
    not_implemented,
    session,
)
from rlike.syntax import parse_one
from rlike.values import (
    Call,
    Environment,
    Foreign,
    Function,
    RError,
    Symbol,
    Value,
    as_float,
    as_floats,
    as_string,
    as_strings,
    attr,
    box,
    double,
    field,
    fields,
    inherits,
    is_list,
    is_true,
    names_of,
    type_of,
    warning,
)
from rlike_builtins.ggplot2 import aesthetics
from rlike_builtins.ggplot2.labellers import strip_texts
from rlike_builtins.ggplot2.parts import as_mapper, plain
from rlike_builtins.ggplot2.themes import sum_of_themes, theme_get
from rlike_builtins.graphics.calling import numbers
from rlike_builtins.graphics.labels import label_of

AESTHETICS = {
    "x", "y", "xmin", "xmax", "ymin", "ymax", "xend", "yend", "xintercept", "yintercept", "slope",
    "intercept", "colour", "fill", "alpha", "size", "linewidth", "linetype", "shape", "group",
    "label", "sample", "weight", "angle", "lower", "middle", "upper", "width", "height",
}  # fmt: skip
_STAT_LABELS = {
    "bin": {"y": "count"},
    "count": {"y": "count"},
    "density": {"y": "density"},
    "bin_2d": {"fill": "count"},
    "sum": {"size": "n"},
    "ecdf": {"y": "ecdf"},
    "qq": {"x": "x", "y": "y"},
    "function": {"y": "y"},
}
_DISTRIBUTIONS = {"qnorm": "norm", "qt": "t", "qchisq": "chi2"}
# ggplot2 lets a geom have parameters that mean nothing to it, and these often come along.
_QUARTILES = [0.25, 0.5, 0.75]
_DROPPED = ("na.rm", "orientation", "check_overlap", "linemitre", "key_glyph")


def table_of(data: Value) -> Value:
    """The data of a chart, as a data frame."""
    return data if inherits(data, "data.frame") else call("ggplot2::fortify", data)


def describe(chart: Value) -> Chart:
    """Evaluate every aesthetic of every layer."""
    facets, splits = _facets(field(chart, "facet"))
    layers = list(box(field(chart, "layers")).data) or [call("ggplot2::geom_blank")]
    described = [_layer(layer, chart, splits) for layer in layers]
    for name in splits:
        if not any(name in layer.facets for layer in described):
            missing = aesthetics.label_of_mapping(splits[name])
            raise RError(f"At least one layer must contain all faceting variables: `{missing}`")
    if facets and (rule := field(field(chart, "facet"), "labeller")) is not None:
        facets = replace(facets, labels=_strip_labels(rule, splits, described))
    chosen = {name: label_of(label) for name, label in fields(field(chart, "labels")).items()}
    themes = sum_of_themes(theme_get(), field(chart, "theme"))
    return Chart(
        layers=described,
        labels={**_default_labels(chart, layers), **chosen},
        scales={
            name: _scale(s, name, described) for name, s in fields(field(chart, "scales")).items()
        },
        guides={name: plain(guide) for name, guide in fields(field(chart, "guides")).items()},
        facets=facets,
        coordinates=plain(field(chart, "coordinates")),
        themes=[plain(step) for step in box(themes).data],
    )


def _default_labels(chart: Value, layers: list[Value]) -> dict[str, str]:
    """Each aesthetic is named after the first variable that is mapped to it."""
    labels: dict[str, str] = {}
    for source in (chart, *layers):
        mapped = fields(field(source, "mapping"))
        named = {name: aesthetics.label_of_mapping(m) or name for name, m in mapped.items()}
        stat = field(source, "stat")
        computed = _STAT_LABELS.get(str(stat), {})
        if "y" in computed and "x" not in {*named, *labels} and "y" in {*named, *labels}:
            computed = {"x": computed["y"]}
        labels = {**computed, **named, **labels}
    return labels


def _strip_labels(
    rule: Value, splits: dict[str, Value], layers: list[Layer]
) -> dict[str, dict[str, Any]]:
    labels = {}
    for name, variable in splits.items():
        columns = [layer.facets[name] for layer in layers if name in layer.facets]
        levels = dict.fromkeys(level for column in columns for level in column.levels or ())
        labels[name] = strip_texts(rule, aesthetics.label_of_mapping(variable), list(levels))
    return labels


def _scale(scale: Value, name: str, layers: list[Layer]) -> Part:
    part: Part = plain(scale)
    units = [c.seconds for layer in layers for n, c in layer.columns.items() if n == name]
    labels = field(scale, "labels")
    if isinstance(labels, Function) and any(units):
        classes = ["POSIXct", "POSIXt"] if 1.0 in units else ["Date"]
        part.arguments["labels"] = lambda at: plain(call(labels, double(at, cls=classes)))
    return part


def _layer(layer: Value, chart: Value, splits: dict[str, Value]) -> Layer:
    data = field(layer, "data")
    if isinstance(data, Function):
        data = call(data, field(chart, "data"))
    table = fields(table_of(field(chart, "data") if data is None else data))
    params, stat = fields(field(layer, "params")), as_string(field(layer, "stat"))
    inherited = fields(field(chart, "mapping")) if is_true(field(layer, "inherit.aes")) else {}
    mapping = {
        name: mapped
        for name, mapped in {**inherited, **fields(field(layer, "mapping"))}.items()
        if name in AESTHETICS
        and name not in params
        and aesthetics.expression_of(mapped) is not None
    }
    if stat == "function":
        mapping = {name: mapped for name, mapped in mapping.items() if name != "y"}
    columns, computed = _evaluated(mapping, table)
    facets = _facet_columns(splits, table)
    if stat == "function" and "x" not in columns:
        ends = params.get("xlim") or field(field(field(chart, "scales"), "x"), "limits")
        columns, table = {"x": Column(numbers(ends or double([0, 1])))}, {}
    rows = _row_count(table, columns)
    geom, position = field(layer, "geom"), field(layer, "position")
    return Layer(
        geom.payload if isinstance(geom, Foreign) else as_string(geom),
        stat,
        Part(f"position_{position}") if isinstance(position, str) else plain(position),
        aesthetics.recycled_columns(columns, rows),
        computed,
        aesthetics.recycled_columns(facets, rows),
        _settings(stat, _widths_from_data(params, columns)),
    )


def _row_count(table: dict[str, Value], columns: dict[str, Column]) -> int:
    sizes = [len(column.values) for column in columns.values()]
    rows = max((as_float(call("NROW", column)) for column in table.values()), default=None)
    return max(sizes, default=0) if rows is None else int(rows)


def _evaluated(
    mapping: dict[str, Value], table: dict[str, Value]
) -> tuple[dict[str, Column], dict[str, str]]:
    columns, computed = {}, {}
    for name, mapped in mapping.items():
        expr = aesthetics.expression_of(mapped)
        if aesthetics.is_computed(expr):
            computed[name] = aesthetics.computed_formula(expr)
        elif (value := aesthetics.evaluate_among(mapped, table)) is not None:
            columns[name] = aesthetics.column_of(value, as_categories=name == "label")
    return columns, computed


def _widths_from_data(params: dict[str, Value], columns: dict[str, Column]) -> dict[str, Value]:
    """Work out a `bw` that names a rule and a `binwidth` that is a function, from all of x."""
    rules = {"binwidth": params.get("binwidth")}
    if isinstance(bandwidth := params.get("bw"), str):
        rules["bw"] = as_function(f"bw.{bandwidth.replace('sj', 'SJ')}")
    if "x" not in columns:
        return params
    x = columns["x"].values[np.isfinite(columns["x"].values)]
    return params | {name: call(f, x) for name, f in rules.items() if isinstance(f, Function)}


def _quantile_settings(params: dict[str, Value]) -> dict[str, Any]:
    """A quantile plot's distribution and its parameters, under SciPy's names."""
    quantile = as_function(params.pop("distribution", "qnorm"))
    name = quantile.name if isinstance(quantile, Builtin) else ""
    if name not in _DISTRIBUTIONS:
        raise not_implemented(f"a 'distribution' other than {', '.join(_DISTRIBUTIONS)}")
    shape = fields(params.pop("dparams", None)).items()
    names = {"mean": "loc", "sd": "scale"}
    return {
        "distribution": _DISTRIBUTIONS[name],
        "dparams": {names.get(n, n): as_float(v) for n, v in shape},
    }


def _settings(stat: str, params: dict[str, Value]) -> dict[str, Any]:
    params = {name: value for name, value in params.items() if name not in _DROPPED}
    special: dict[str, Any] = {}
    if stat == "smooth":
        special["method"] = _smoother(params)
    if stat in ("qq", "qq_line"):
        special |= _quantile_settings(params)
    if stat == "quantile":
        if params.keys() & {"formula", "method"}:
            raise not_implemented("a formula or method in geom_quantile")
        special["quantiles"] = as_floats(params.pop("quantiles", None)).tolist() or _QUARTILES
    if stat == "summary":
        params = {name.replace("fun.y", "fun.").rstrip("."): v for name, v in params.items()}
        params |= {n: as_function(params[n]) for n in ("fun", "fun.min", "fun.max") if n in params}
    if stat == "function":
        function, extra = as_mapper(params.pop("fun", None)), params.pop("args", None)
        arguments = Dots(list(box(extra).data), names_of(extra))
        special["fun"] = lambda x: as_float(call(function, float(x), arguments))
    if is_true(params.pop("parse", False)) and "label" in params:
        params["label"] = call("parse", text=params["label"])
    return {**{name: plain(value) for name, value in params.items()}, **special}


def _smoother(params: dict[str, Value]) -> Callable[[Floats, Floats, Floats], Any]:
    """Fit with R's own `lm` or `loess`. This takes its arguments out of `params`."""
    method = params.pop("method", None) or "loess"
    if method == "gam":
        raise not_implemented('method = "gam"')
    fitter = as_function("loess" if method == "auto" else method)
    model = params.pop("formula", None) or "y ~ x"
    formula = evaluate(parse_one(model), session().global_env) if isinstance(model, str) else model
    level, span = as_float(params.pop("level", 0.95)), params.pop("span", 0.75)
    extra = fields(params.pop("method.args", None)) | (
        {"span": span} if "span" in fitter.formals else {}
    )
    with_band = is_true(params.get("se", True))

    def fit(x: Floats, y: Floats, grid: Floats) -> dict[str, Floats]:
        fitted = call(fitter, formula, Dots.of(extra), data=call("data.frame", x=x, y=y))
        at = call("data.frame", x=grid)
        if not with_band:
            return {"y": numbers(call("predict", fitted, newdata=at))}
        predicted = call("predict", fitted, newdata=at, se=True)
        middle, errors = (numbers(field(predicted, name)) for name in ("fit", "se.fit"))
        half = errors * as_float(call("qt", (1 + level) / 2, field(predicted, "df") or math.inf))
        return {"y": middle, "se": errors, "ymin": middle - half, "ymax": middle + half}

    def fit_or_warn(x: Floats, y: Floats, grid: Floats) -> dict[str, Floats]:
        try:
            return fit(x, y, grid)
        except RError as error:
            warning(f"Computation failed in `stat_smooth()`\nCaused by error: {error.message}")
            return dict.fromkeys(("y", "ymin", "ymax") if with_band else "y", grid * math.nan)

    return fit_or_warn


def _split_variables(spec: Value, home: Value = None) -> list[Value]:
    """The variables in `vars(a, b)`, `~ a + b` or `c("a", "b")`, each with its environment."""
    if is_list(spec):
        return list(box(spec).data)
    if type_of(spec) == "character":
        return [v for text in as_strings(spec) for v in _split_variables(parse_one(text))]
    if isinstance(spec, Call) and spec.head in ("~", "+"):
        home = attr(spec, ".Environment") or home
        return [variable for arg in spec.args for variable in _split_variables(arg, home)]
    if spec is None or spec == Symbol("."):
        return []
    return [aesthetics.quoted(spec, home if isinstance(home, Environment) else None)]


def _facets(facet: Value) -> tuple[Facets | None, dict[str, Value]]:
    """The facets, and their variables under the names that the description uses."""
    if facet is None:
        return None, {}
    given = fields(facet)
    first, second = given.pop("facets", None) or given.pop("rows", None), given.pop("cols", None)
    is_grid = attr(facet, "maker") == "facet_grid"
    if isinstance(first, str) and "~" in first:
        first = parse_one(first)
    if is_grid and isinstance(first, Call) and first.head == "~":
        home = attr(first, ".Environment")
        sides = [_split_variables(side, home) for side in (None, *first.args)[-2:]]
    else:
        sides = [_split_variables(first), _split_variables(second)]
    rows, columns = (
        {f"{kind}{i}": v for i, v in enumerate(side)}
        for kind, side in zip(("row", "column"), sides)
    )
    arguments = {name: plain(value) for name, value in given.items() if name != "labeller"}
    return Facets(tuple(rows), tuple(columns) if is_grid else None, arguments), rows | columns


def _facet_columns(splits: dict[str, Value], table: dict[str, Value]) -> dict[str, Column]:
    """The facet variables that a layer's data has. Without one, it shows in every such panel."""
    return {
        name: aesthetics.column_of(aesthetics.evaluate_among(variable, table), as_categories=True)
        for name, variable in splits.items()
        if set(as_strings(call("all.vars", variable))) & set(table)
    }
