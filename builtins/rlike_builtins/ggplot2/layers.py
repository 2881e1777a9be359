"""The geoms and stats, which each make a layer."""

from collections.abc import Mapping

from rlike.runtime import Dots, builtin, call
from rlike.values import RError, Symbol, Value, inherits, is_atomic, is_vector, length, r_list
from rlike_builtins.ggplot2.aesthetics import quoted
from rlike_builtins.ggplot2.parts import declare, declare_part, make_part, named, standard_name

PROVIDES = """geom_line geom_path geom_step geom_point geom_jitter geom_ribbon geom_area
geom_segment geom_rect geom_tile geom_raster geom_polygon geom_text geom_label geom_errorbar
geom_errorbarh geom_linerange geom_pointrange geom_crossbar geom_rug geom_blank geom_col geom_bar
geom_histogram geom_freqpoly geom_density geom_boxplot geom_violin geom_smooth geom_qq
geom_qq_line geom_function geom_hline geom_vline geom_abline stat_smooth stat_bin stat_count
stat_density stat_ecdf stat_qq stat_qq_line stat_function position_identity position_stack
position_fill position_dodge position_dodge2 position_jitter position_nudge
stat_summary geom_count geom_bin2d geom_bin_2d stat_bin2d stat_bin_2d stat_boxplot
geom_quantile stat_quantile"""

# For each function: what it draws, then its geom, stat and position where they are not the usual.
_LAYERS = {
    "geom_line": "lines through the points in order of x",
    "geom_path": "lines through the points in order of the data",
    "geom_step": "a staircase through the points",
    "geom_point": "points",
    "geom_jitter": "points, shaken a little apart|point|identity|jitter",
    "geom_ribbon": "a band from ymin to ymax",
    "geom_area": "the area under a line|area|identity|stack",
    "geom_segment": "lines from (x, y) to (xend, yend)",
    "geom_rect": "rectangles from xmin, xmax, ymin and ymax",
    "geom_tile": "cells centred on the points",
    "geom_raster": "equal cells centred on the points|tile|identity|identity",
    "geom_polygon": "polygons",
    "geom_text": "the text in label",
    "geom_label": "the text in label, boxed",
    "geom_errorbar": "error bars from ymin to ymax",
    "geom_errorbarh": "error bars from xmin to xmax",
    "geom_linerange": "upright lines from ymin to ymax",
    "geom_pointrange": "points with lines from ymin to ymax",
    "geom_crossbar": "boxes from ymin to ymax with a line at y",
    "geom_rug": "a tick in the margin for each value",
    "geom_blank": "nothing but room on the scales",
    "geom_col": "bars of height y|col|identity|stack",
    "geom_bar": "bars that count the cases|bar|count|stack",
    "geom_histogram": "a histogram with so many bins, or bins of a binwidth|histogram|bin|stack",
    "geom_freqpoly": "a frequency polygon|freqpoly|bin|identity",
    "geom_density": "a kernel density estimate|density|density|identity",
    "geom_boxplot": "box plots|boxplot|boxplot|dodge2",
    "geom_violin": "mirrored density estimates|violin|ydensity|dodge",
    "geom_smooth": 'a fit by a method such as "lm" or "loess"|smooth|smooth|identity',
    "geom_quantile": "straight lines through these quantiles of y|quantile|quantile|identity",
    "geom_count": "points whose sizes count the cases there|point|sum|identity",
    "geom_bin_2d": "cells coloured by the number of cases in them|rect|bin_2d|identity",
    "geom_qq": "the sample against normal quantiles|point|qq|identity",
    "geom_qq_line": "the line through the quartiles of a quantile plot|path|qq_line|identity",
    "geom_function": "the graph of fun|path|function|identity",
    "stat_bin": "a histogram|bar|bin|stack",
    "stat_count": "bars that count the cases|bar|count|stack",
    "stat_density": "a filled kernel density estimate|area|density|stack",
    "stat_summary": "the value of fun for the cases at each x|pointrange|summary|identity",
    "stat_ecdf": "the empirical distribution function|step|ecdf|identity",
}
_LAYERS |= {
    f"stat_{n}": _LAYERS[f"geom_{n}"]
    for n in ("smooth", "qq", "qq_line", "function", "boxplot", "bin_2d", "quantile")
}
_LAYERS |= dict.fromkeys(("geom_bin2d", "stat_bin2d"), _LAYERS["geom_bin_2d"])
_REFERENCE_LINES = {
    "hline": ("horizontal lines at yintercept", {"yintercept": 0.0}),
    "vline": ("vertical lines at xintercept", {"xintercept": 0.0}),
    "abline": ("lines with an intercept and a slope", {"intercept": 0.0, "slope": 1.0}),
}
_LOOKS = ("colour", "fill", "linetype", "linewidth", "size", "shape", "label", "hjust", "vjust")
_POSITIONS = {"x", "y", "xmin", "xmax", "ymin", "ymax", "xend", "yend"}


def make_layer(geom: str, stat: str, position: str, given: Mapping[str, Value]) -> Value:
    """A layer from the arguments of a geom. Those that it has no field for are its parameters."""
    layer: dict[str, Value] = {"geom": geom, "stat": stat, "position": position}
    layer |= {"mapping": None, "data": None, "inherit.aes": True}
    layer |= {name: value for name, value in given.items() if name in layer}
    if layer["mapping"] is not None and not inherits(layer["mapping"], "uneval"):
        raise RError("`mapping` must be created by `aes()`", hint="Did you use `%>%` for `+`?")
    params = {standard_name(name): value for name, value in given.items() if name not in layer}
    if layer["position"] == "jitter":
        amounts: dict[str, Value] = {
            name: params.pop(name) for name in ("width", "height") if name in params
        }
        layer["position"] = make_part("position_jitter", amounts, ["Position", "ggproto", "gg"])
    return r_list(
        {**layer, "params": r_list(params)}, cls=["LayerInstance", "Layer", "ggproto", "gg"]
    )


def _is_several(value: Value) -> bool:
    return is_vector(value) and length(value) > 1


def _row(columns: Mapping[str, Value], index: int) -> dict[str, Value]:
    return {name: call("[", v, index % (length(v) or 1) + 1) for name, v in columns.items()}


def _with_own_data(geom: str, values: Mapping[str, Value], given: Mapping[str, Value]) -> Value:
    """A layer whose positions are given as vectors, and do not come from the chart's data."""
    looks = {n: v for n, v in given.items() if standard_name(n) in _LOOKS and _is_several(v)}
    if looks:
        # plotnine takes one look for a whole layer, so each row gets a layer of its own.
        count = max(map(length, [*values.values(), *looks.values()]))
        rows = [(_row(values, index), _row(looks, index)) for index in range(count)]
        return r_list([_with_own_data(geom, own, {**given, **look}) for own, look in rows])
    mapping = r_list({name: quoted(Symbol(name), None) for name in values}, cls="uneval")
    own: dict[str, Value] = {"mapping": mapping, "data": r_list(values)}
    own |= {"inherit.aes": False, "show.legend": False}
    others = {name: value for name, value in given.items() if name not in values}
    return make_layer(geom, "identity", "identity", {**others, **own})


def _declare_layer(name: str, description: str) -> None:
    drawn, *kinds = description.split("|")
    geom, stat, position = kinds or (name.removeprefix("geom_"), "identity", "identity")
    choice = f'stat = "{stat}"' if name.startswith("geom") else f'geom = "{geom}"'
    declare(
        f'{name}(mapping = NULL, data = NULL, {choice}, position = "{position}", ..., '
        "na.rm = FALSE, show.legend = NA, inherit.aes = TRUE)",
        f"A layer that draws {drawn}.",
        lambda given: make_layer(geom, stat, position, given),
    )


def _declare_reference_line(geom: str, drawn: str, defaults: Mapping[str, float]) -> None:
    def build(given: dict[str, Value]) -> Value:
        if "mapping" in given and not set(defaults) & set(given):
            return make_layer(geom, "identity", "identity", {**given, "inherit.aes": False})
        return _with_own_data(geom, {n: given.get(n, v) for n, v in defaults.items()}, given)

    signature = f"geom_{geom}(mapping = NULL, data = NULL, ..., {', '.join(defaults)})"
    declare(signature, f"A layer that draws {drawn}.", build)


for _name, _description in _LAYERS.items():
    _declare_layer(_name, _description)
for _name, (_drawn, _defaults) in _REFERENCE_LINES.items():
    _declare_reference_line(_name, _drawn, _defaults)
for _signature in (
    "position_identity()",
    "position_stack(vjust = 1, reverse = FALSE)",
    "position_fill(vjust = 1, reverse = FALSE)",
    'position_dodge(width = NULL, preserve = "total")',
    'position_dodge2(width = NULL, preserve = "total", padding = 0.1, reverse = FALSE)',
    "position_jitter(width = NULL, height = NULL, seed = NA)",
    "position_nudge(x = 0, y = 0)",
):
    declare_part(
        _signature, "How a layer moves its overlapping shapes.", ["Position", "ggproto", "gg"]
    )


@builtin("annotate(geom, ...)")
def annotate(geom: str, dots: Dots) -> Value:
    """A layer of text or shapes at positions given as vectors.

    > ggplot(cars, aes(speed, dist)) + annotate("text", x = 10, y = 100, label = "1920s")
    """
    given = named(dots)
    if f"geom_{geom}" not in PROVIDES.split():
        raise RError(f'Can\'t find geom called "{geom}"')
    placed = _POSITIONS | {"xintercept", "yintercept", "intercept", "slope"}
    if is_atomic(given.get("label")) and "parse" not in given:
        placed.add("label")
    return _with_own_data(geom, {n: v for n, v in given.items() if n in placed}, given)


@builtin("expand_limits(...)")
def expand_limits(dots: Dots) -> Value:
    """Make the scales reach some values, such as `y = 0`."""
    return r_list([_with_own_data("blank", {name: v}, {}) for name, v in named(dots).items()])
