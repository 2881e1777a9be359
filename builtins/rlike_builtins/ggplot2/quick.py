"""`qplot`: a whole chart in one call."""

from rlike.runtime import Context, Dots, LazyDots, Strings, builtin, call, forced
from rlike.values import Call, Value, fields, make_call, r_list
from rlike_builtins.ggplot2 import building
from rlike_builtins.ggplot2.aesthetics import aes, column_of, evaluate_among, expression_of, quoted
from rlike_builtins.ggplot2.charts import add, ggplot, remembered
from rlike_builtins.ggplot2.parts import standard_name


@builtin(
    """qplot(..., data = NULL, facets = NULL, geom = "auto", xlim = NULL, ylim = NULL, log = "",
    main = NULL, xlab = NULL, ylab = NULL, asp = NA)""",
    aliases="quickplot",
    ignores="xlim ylim main xlab ylab",
)
def quick_plot(
    ctx: Context, dots: LazyDots, data: Value, facets: Value, geoms: Strings, log: str, asp: float
) -> Value:
    """Make a chart in one call: points for `x` and `y`, a histogram for `x` alone.

    > qplot(speed, dist, data = cars, main = "Braking")
    """
    mapping, params = _split_arguments(ctx, dots)
    if "y" in mapping and "x" not in mapping:
        mapping["x"] = quoted(make_call("seq_along", expression_of(mapping["y"])), ctx.env)
    chart = ggplot(data, r_list(mapping, cls="uneval"))
    for geom in geoms:
        chosen = _automatic_geom(mapping, data) if geom == "auto" else geom
        chart = add(chart, call(f"ggplot2::geom_{chosen}", Dots.of(params)))
    if facets is not None:
        is_grid = isinstance(facets, Call) and len(facets.args) == 2
        chart = add(
            chart, call("ggplot2::facet_grid" if is_grid else "ggplot2::facet_wrap", facets)
        )
    extras = {"main": "ggtitle", "xlab": "xlab", "ylab": "ylab", "xlim": "xlim", "ylim": "ylim"}
    for name, function in extras.items():
        if (value := ctx.default(name)) is not None:
            chart = add(chart, call(f"ggplot2::{function}", value))
    for axis in (axis for axis in "xy" if axis in log):
        chart = add(chart, call(f"ggplot2::scale_{axis}_log10"))
    return remembered(add(chart, call("ggplot2::theme", aspect_ratio=asp)) if asp > 0 else chart)


def _split_arguments(ctx: Context, dots: LazyDots) -> tuple[dict[str, Value], dict[str, Value]]:
    """qplot maps aesthetics, but sets those wrapped in `I()` and everything else."""
    fixed = {
        name: forced(arg)
        for name, arg, expr in zip(dots.names, dots.args, dots.exprs)
        if name
        and (
            standard_name(name) not in building.AESTHETICS
            or (isinstance(expr, Call) and expr.head == "I")
        )
    }
    rest = dots.without(*fixed)
    return fields(aes(ctx, LazyDots(rest.args, rest.names))), fixed


def _automatic_geom(mapping: dict[str, Value], data: Value) -> str:
    if "sample" in mapping:
        return "qq"
    if "y" in mapping or "x" not in mapping:
        return "point"
    return "bar" if column_of(evaluate_among(mapping["x"], fields(data))).levels else "histogram"
