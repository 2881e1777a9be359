"""Scales, limits, guides and labels."""

import numpy as np

from rlike.runtime import Context, Dots, Floats, builtin, call
from rlike.values import RError, Value, fields, inherits, is_list, length, r_list, with_attrs
from rlike_builtins.ggplot2.parts import (
    as_mapper,
    declare,
    declare_part,
    given_arguments,
    make_part,
    named,
    standard_name,
)

PROVIDES = """scale_x_continuous scale_x_discrete scale_x_date scale_x_datetime scale_x_log10
scale_x_sqrt scale_x_reverse scale_y_continuous scale_y_discrete scale_y_date scale_y_datetime
scale_y_log10 scale_y_sqrt scale_y_reverse
scale_colour_manual scale_colour_discrete scale_colour_hue scale_colour_brewer scale_colour_grey
scale_colour_continuous scale_colour_gradient scale_colour_gradient2 scale_colour_gradientn
scale_colour_distiller scale_colour_viridis_d scale_colour_viridis_c scale_colour_identity
scale_color_manual scale_color_discrete scale_color_hue scale_color_brewer scale_color_grey
scale_color_continuous scale_color_gradient scale_color_gradient2 scale_color_gradientn
scale_color_distiller scale_color_viridis_d scale_color_viridis_c scale_color_identity
scale_fill_manual scale_fill_discrete scale_fill_hue scale_fill_brewer scale_fill_grey
scale_fill_continuous scale_fill_gradient scale_fill_gradient2 scale_fill_gradientn
scale_fill_distiller scale_fill_viridis_d scale_fill_viridis_c scale_fill_identity
scale_linetype_manual scale_linetype_discrete scale_shape_manual scale_shape_discrete
scale_size_manual scale_size_continuous scale_size scale_alpha_manual scale_alpha_continuous
scale_alpha scale_linewidth_manual scale_shape scale_linetype scale_size_discrete
scale_alpha_discrete scale_shape_identity scale_linetype_identity scale_size_identity
scale_alpha_identity guide_legend guide_colourbar guide_colorbar guide_none"""

_ABBREVIATED = (
    "labels",
    "limits",
    "values",
    "palette",
    "colours",
    "minor_breaks",
    "date_labels",
    "date_breaks",
)
_SUMMARIES = {
    "continuous": "a scale of numbers",
    "discrete": "a scale of categories",
    "date": "a scale of dates, with date_breaks and date_labels",
    "datetime": "a scale of times, with date_breaks and date_labels",
    "log10": "a logarithmic scale",
    "sqrt": "a square-root scale",
    "reverse": "a scale that runs backwards",
    "manual": "the given values, one for each category",
    "hue": "colours spaced round the colour wheel",
    "brewer": "a ColorBrewer palette",
    "distiller": "a ColorBrewer palette, blended",
    "grey": "shades of grey from start to end",
    "gradient": "a blend from the colour low to the colour high",
    "gradient2": "a blend through the colours low, mid and high",
    "gradientn": "a blend through the given colours",
    "viridis_d": "the viridis colours, for categories",
    "viridis_c": "the viridis colours, for numbers",
    "identity": "the values that the data themselves give",
}


def _in_full(name: str) -> str:
    """`label` as `labels`: in ggplot2 such names reach a function that has those formals."""
    name = name.replace("color", "colour")
    matches = [full for full in _ABBREVIATED if full.startswith(name)]
    return matches[0] if len(matches) == 1 and len(name) > 2 else name


def _scale(aesthetic: str, kind: str, given: dict[str, Value]) -> Value:
    if kind in ("log10", "sqrt", "reverse"):
        kind, given = "continuous", {**given, "trans": kind}
    kind = "continuous" if kind.startswith("date") else kind
    arguments = {_in_full(name): value for name, value in given.items()}
    return with_attrs(make_part(kind, arguments, ["Scale", "ggproto", "gg"]), aesthetic=aesthetic)


def _declare_scale(name: str) -> None:
    aesthetic, _, kind = name.removeprefix("scale_").replace("color", "colour").partition("_")
    kind = kind or ("discrete" if aesthetic in ("shape", "linetype") else "continuous")
    declare(
        f"{name}(name, breaks, ..., labels, limits{', values' * (kind == 'manual')})",
        f"Show {aesthetic} by {_SUMMARIES[kind]}.",
        lambda given: _scale(aesthetic, kind, given),
    )


for _name in PROVIDES.split():
    if _name.startswith("scale"):
        _declare_scale(_name)
    else:
        declare_part(f"{_name}(title, ...)", "A kind of key, to give to `guides`.", ["guide"])


def _limits(aesthetic: str, ends: Value) -> Value:
    if not length(ends):
        raise RError(f"`{aesthetic}` must be a two-element vector")
    return _scale(aesthetic, "limits", {"limits": ends})


@builtin("xlim(...)")
def x_limits(dots: Dots) -> Value:
    """Set the range of the x axis. Data outside it are dropped; `coord_cartesian` zooms."""
    return _limits("x", call("c", dots))


@builtin("ylim(...)")
def y_limits(dots: Dots) -> Value:
    """Set the range of the y axis. Data outside it are dropped; `coord_cartesian` zooms."""
    return _limits("y", call("c", dots))


@builtin("lims(...)")
def limits(dots: Dots) -> Value:
    """Set the ranges of several scales, by name."""
    return r_list([_limits(aesthetic, ends) for aesthetic, ends in named(dots).items()])


@builtin("expansion(mult = 0, add = 0)", aliases="expand_scale")
def expansion(mult: Floats, add: Floats) -> Floats:
    """The room beyond the data at each end of a scale, to give as `expand`."""
    return np.column_stack([np.resize(mult, 2), np.resize(add, 2)]).ravel()


def _second_axis(ctx: Context, maker: str) -> Value:
    given = given_arguments(ctx)
    if "trans" in given:
        given["trans"] = as_mapper(given["trans"])
    return make_part(maker, given, ["AxisSecondary", "ggproto", "gg"])


@builtin("sec_axis(trans, name, breaks, labels)", ignores="trans name breaks labels")
def second_axis(ctx: Context) -> Value:
    """An axis across from the first, in other units, to give to a scale as `sec.axis`.

    > ggplot(cars, aes(speed, dist)) + scale_y_continuous(sec.axis = sec_axis(~ . * 0.3048, "m"))
    """
    return _second_axis(ctx, "sec_axis")


@builtin("dup_axis(trans, name, breaks, labels)", ignores="trans name breaks labels")
def duplicate_axis(ctx: Context) -> Value:
    """A copy of an axis across from it, to give to a scale as `sec.axis`."""
    return _second_axis(ctx, "dup_axis")


@builtin("waiver()")
def waiver() -> Value:
    """Stands for an argument's default."""
    return r_list(cls="waiver")


@builtin("guides(...)")
def guides(dots: Dots) -> Value:
    """Choose the key of each aesthetic: `guide_legend()`, or "none"."""
    return r_list(named(dots), cls="guides")


@builtin("labs(...)")
def labs(dots: Dots) -> Value:
    """Set the `title`, `subtitle` and `caption`, and the titles of axes and keys.

    > ggplot(cars, aes(speed, dist)) + geom_point() + labs(title = "Braking", x = "Speed (mph)")
    """
    listed = [fields(value) for value in dots.unnamed() if is_list(value)]
    labels = {standard_name(k): v for part in [*listed, dots.named()] for k, v in part.items()}
    return r_list({k: v for k, v in labels.items() if not inherits(v, "waiver")}, cls="labels")


@builtin("xlab(label)")
def x_label(label: Value) -> Value:
    """Set the title of the x axis."""
    return labs(Dots([label], ["x"]))


@builtin("ylab(label)")
def y_label(label: Value) -> Value:
    """Set the title of the y axis."""
    return labs(Dots([label], ["y"]))


@builtin("ggtitle(label, subtitle = waiver())")
def chart_title(label: Value, subtitle: Value) -> Value:
    """Set the title of a chart, and its subtitle."""
    return labs(Dots([label, subtitle], ["title", "subtitle"]))
