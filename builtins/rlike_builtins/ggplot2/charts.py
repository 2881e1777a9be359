"""Making a chart, adding to it, and printing or saving it."""

from pathlib import Path
from typing import Literal

from rlike.graphics.display import Page, Region
from rlike.graphics.ggplot.chart import Chart
from rlike.runtime import (
    Context,
    Dots,
    builtin,
    call,
    generic,
    invalid,
    message,
    session,
    write_lines,
)
from rlike.values import (
    MISSING,
    Function,
    Missing,
    RError,
    Value,
    as_float,
    as_string,
    attr,
    box,
    class_of,
    field,
    fields,
    inherits,
    is_list,
    r_list,
)
from rlike_builtins.ggplot2 import building
from rlike_builtins.ggplot2.themes import sum_of_themes
from rlike_builtins.grDevices import devices as files
from rlike_builtins.grDevices.frontend import devices
from rlike_builtins.grid.viewports import place_to_draw

_PER_INCH = {"in": 1.0, "cm": 2.54, "mm": 25.4}


class _LastChart:
    chart: Value = None


def remembered(chart: Value) -> Value:
    session().state(_LastChart).chart = chart
    return chart


@builtin("ggplot(data = NULL, mapping = aes(), ...)", dispatch=True)
def ggplot(data: Value, mapping: Value) -> Value:
    """Start a chart of a data frame. Add layers, scales and themes to it with `+`.

    > ggplot(data.frame(t = 1:48, x = c(lh)), aes(t, x)) + geom_line()
    """
    if not inherits(mapping, "uneval"):
        raise RError("`mapping` should be created with `aes()`.")
    parts = {"data": building.table_of(data), "layers": r_list(), "scales": r_list()}
    parts |= {"mapping": mapping, "theme": r_list(), "coordinates": None, "facet": None}
    parts |= {"labels": r_list(), "guides": r_list()}
    return remembered(r_list(parts, cls=["gg", "ggplot"]))


@builtin("is.ggplot(x)")
def is_ggplot(x: Value) -> bool:
    """Whether something is a chart."""
    return inherits(x, "ggplot")


@builtin("last_plot()")
def last_plot() -> Value:
    """The chart that was made or printed last."""
    return session().state(_LastChart).chart


def _change(chart: Value, piece: Value) -> dict[str, Value] | None:
    """The field of a chart that adding a piece changes, with its new value."""
    for kind, name in (("labels", "labels"), ("guides", "guides"), ("uneval", "mapping")):
        if inherits(piece, kind):
            merged = {**fields(field(chart, name)), **fields(piece)}
            return {name: r_list(merged, cls=attr(field(chart, name), "class"))}
    for kind, name in (("Coord", "coordinates"), ("Facet", "facet"), ("data.frame", "data")):
        if inherits(piece, kind):
            return {name: piece}
    if inherits(piece, "Layer"):
        return {"layers": r_list([*box(field(chart, "layers")).data, piece])}
    if inherits(piece, "theme"):
        return {"theme": sum_of_themes(field(chart, "theme"), piece)}
    if inherits(piece, "Scale"):
        known, name = fields(field(chart, "scales")), as_string(attr(piece, "aesthetic"))
        return {"scales": r_list({**known, name: piece})}
    return None


def add(chart: Value, piece: Value, label: str = "object") -> Value:
    """A chart with a piece, or a list of pieces, added."""
    if (change := _change(chart, piece)) is not None:
        return r_list({**fields(chart), **change}, cls=attr(chart, "class"))
    if piece is not None and not (is_list(piece) and attr(piece, "class") is None):
        raise RError(f"Can't add `{label}` to a <ggplot> object.")
    for item in box(piece).data:
        chart = add(chart, item, label)
    return chart


@builtin("`+.gg`(e1, e2)", aliases="%+%")
def plus(ctx: Context, chart: Value, piece: Value | Missing) -> Value:
    """Add a layer, scale, label, facet or theme to a chart."""
    if piece is MISSING:
        raise RError(
            "Cannot use `+` with a single argument", hint="Put `+` at the end of the line before."
        )
    if inherits(chart, "theme") and (piece is None or inherits(piece, "theme")):
        return sum_of_themes(chart, piece)
    if not inherits(chart, "ggplot"):
        raise RError("Cannot add <ggproto> objects together")
    return remembered(add(chart, piece, ctx.label("e2")[:60]))


def draw_chart(described: Chart, page: Page | None, region: Region) -> None:
    """Draw a chart on a page, or on a part of one."""
    if page is not None:
        from rlike.graphics.ggplot.render import render

        page.items += render(described, region)


@builtin(
    "print.ggplot(x, newpage = is.null(vp), vp = NULL, ...)",
    visible=False,
    aliases="plot.ggplot",
)
def print_chart(chart: Value, new_page: bool, viewport: Value) -> Value:
    """Draw a chart on a new page, or in a viewport of the grid package."""
    if not inherits(chart, "ggplot"):
        raise invalid("x")
    draw_chart(building.describe(chart), *place_to_draw(new_page, viewport))
    return remembered(chart)


@builtin("print.gg(x, ...)", visible=False)
def print_piece(piece: Value, dots: Dots) -> Value:
    """Draw a chart, or say what kind of piece of one this is."""
    if inherits(piece, "ggplot"):
        return call("ggplot2::print.ggplot", piece, dots)
    write_lines([f"<ggplot2 {class_of(piece)[0].removesuffix('Instance').lower()}>"])
    return piece


@builtin(
    """ggsave(filename, plot = last_plot(), device = NULL, path = NULL, scale = 1, width = NA,
    height = NA, units = c("in", "cm", "mm", "px"), dpi = 300, limitsize = TRUE, bg = NULL, ...)""",
    visible=False,
)
def ggsave(
    filename: str,
    chart: Value,
    device: str | None,
    folder: str | None,
    scale: float,
    width: float,
    height: float,
    units: Literal["in", "cm", "mm", "px"],
    dpi: Value,
    limit_size: bool,
    bg: Value,
) -> str:
    """Save a chart in a PDF, PNG, JPEG, TIFF, SVG or EPS file, by the name's ending.

    > ggsave(tempfile(fileext = ".pdf"), qplot(1:10), width = 6, height = 4)
    """
    name = str(Path(folder, filename)) if folder else filename
    kind = (device or Path(name).suffix[1:]).lower().replace("jpg", "jpeg")
    if kind not in ("pdf", "png", "jpeg", "tiff", "bmp", "svg", "eps"):
        raise RError(f'Unknown graphics device "{kind}"')
    density = {"screen": 72.0, "print": 300.0, "retina": 320.0}.get(str(dpi)) or as_float(dpi)
    inches = [
        scale * (7.0 if s != s else s / _PER_INCH.get(units, density)) for s in (width, height)
    ]
    if limit_size and max(inches) >= 50:
        raise RError(
            "Dimensions exceed 50 inches (`height` and `width` are specified in inches not pixels)."
        )
    if width != width or height != height:
        message(f"Saving {inches[0]:.3g} x {inches[1]:.3g} in image\n")
    size, previous = (inches[0], inches[1]), devices().current
    output = (
        files.pdf_output(name) if kind == "pdf" else files.image_output(name, kind, size, density)
    )
    files.start_device(output, size, 12, bg or "white")
    try:
        call("plot", chart)
    finally:
        devices().close(devices().current)
        devices().current = previous
    return name


@builtin("fortify(model, data, ...)", dispatch=True, ignores="data")
def fortify(model: Value) -> Value:
    """An object as the data frame that a chart of it would use."""
    if model is None or isinstance(model, Function) or is_list(model):
        return model
    raise RError(
        "`data` must be a <data.frame>, or an object coercible by `fortify()`, "
        f"not an object of class <{class_of(model)[0]}>."
    )


@builtin("fortify.lm(model, data = model$model, ...)")
def fortify_lm(model: Value, data: Value) -> Value:
    """A linear model's data with its fitted values, residuals and influence measures.

    > names(fortify(lm(dist ~ speed, cars)))[6:8]
    [1] ".fitted"   ".resid"    ".stdresid"
    """
    measures = {
        ".hat": call("hatvalues", model),
        ".sigma": field(call("influence", model), "sigma"),
        ".cooksd": call("cooks.distance", model),
        ".fitted": call("predict", model),
        ".resid": call("residuals", model),
        ".stdresid": call("rstandard", model),
    }
    return call("cbind", data, Dots.of(measures))


@generic("autoplot(object, ...)")
def autoplot() -> None:
    """Make the chart that suits an object. The forecast package has the methods."""


@generic("autolayer(object, ...)")
def autolayer() -> None:
    """Make the layer that suits an object. The forecast package has the methods."""


@builtin("autoplot.default(object, ...)", aliases="autolayer.default")
def no_autoplot(ctx: Context, value: Value) -> None:
    """Says that there is no chart for this class."""
    raise RError(
        f"Objects of class <{class_of(value)[0]}> are not supported by {ctx.generic}.",
        hint="Series, models and forecasts need library(forecast).",
    )
