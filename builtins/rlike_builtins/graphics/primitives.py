"""Functions that add lines, points, shapes and text to a plot."""

import math

import numpy as np

from rlike.graphics import draw
from rlike.graphics.canvas import recycled
from rlike.graphics.display import Points, Region, Shape, pieces
from rlike.runtime import call, generic
from rlike.values import RError, Value, is_list, length, names_of, warning
from rlike_builtins.graphics.calling import PlotCall, numbers, plot_builtin, setting
from rlike_builtins.graphics.coordinates import coordinates
from rlike_builtins.graphics.labels import labels_of


def plot_type(plot: PlotCall, fallback: str = "p") -> str:
    kind = plot.text("type", fallback)
    if length(plot.value("type")) > 1 or not kind:
        raise RError("invalid plot type")
    if len(kind) > 1:
        warning(f"plot type '{kind}' will be truncated to first character")
    return kind[0]


def _places(plot: PlotCall, x: Value, y: Value, recycle: bool = False) -> Points:
    points = coordinates(x, y, recycle=recycle)
    return plot.canvas.place(points.x, points.y)


@generic("lines(x, ...)")
def lines() -> None:
    """Add lines to the plot.

    > plot(Nile)
    > lines(lowess(Nile), col = "red", lwd = 2)
    """


@generic("points(x, ...)")
def points() -> None:
    """Add points to the plot.

    > plot(lh)
    > points(which.max(lh), max(lh), pch = 19)
    """


@generic("text(x, ...)")
def text() -> None:
    """Add text to the plot.

    > plot(lh)
    > text(10, 3, expression(hat(phi) == 0.57), pos = 4)
    """


@plot_builtin('lines.default(x, y = NULL, type = "l", ...)')
def lines_default(plot: PlotCall, x: Value, y: Value) -> None:
    """Join points with lines, in the manner that `type` names."""
    draw.series(plot.canvas, _places(plot, x, y), plot_type(plot, "l"), plot.style)


@plot_builtin('points.default(x, y = NULL, type = "p", ...)')
def points_default(plot: PlotCall, x: Value, y: Value) -> None:
    """Draw a symbol at each point; `pch`, `col`, `bg` and `cex` are recycled over them."""
    draw.series(plot.canvas, _places(plot, x, y), plot_type(plot), plot.style)


@plot_builtin(
    """plot.xy(xy, type, pch = par("pch"), lty = par("lty"), col = par("col"), bg = NA, cex = 1,
    lwd = par("lwd"), ...)"""
)
def plot_xy(plot: PlotCall, xy: Value) -> None:
    """Add the points of a list with `x` and `y` to the plot."""
    draw.series(plot.canvas, _places(plot, xy, None), plot_type(plot), plot.style)


@plot_builtin(
    """text.default(x, y = NULL, labels = seq_along(x$x), adj = NULL, pos = NULL, offset = 0.5,
    vfont = NULL, cex = 1, col = NULL, font = NULL, ...)""",
    refuses="vfont",
)
def text_default(plot: PlotCall, x: Value, y: Value) -> None:
    """Write labels at points, or beside them: below, left, above or right for `pos` 1 to 4."""
    given = plot.value("labels") if plot.given("labels") else None
    if not plot.given("labels") and y is not None and not _is_coordinate(y):
        given, y = y, None
    places = _places(plot, x, y, recycle=True)
    labels = labels_of(call("seq_len", len(places)))
    if given is not None or plot.given("labels"):
        labels = labels_of(given)
        if not labels and len(places):
            raise RError("zero-length 'labels' specified")
    sides = plot.numbers("pos")
    if not np.isin(sides, (1, 2, 3, 4)).all():
        raise RError("invalid 'pos' value")
    adjust = [0.5 if math.isnan(share) else share for share in plot.style.numbers("adj")]
    up = adjust[1] if len(adjust) > 1 else 0.5 if plot.value("adj") is not None else None
    positions, offset = sides.astype(int).tolist(), plot.number("offset", 0.5)
    draw.labels(plot.canvas, places, labels, plot.style, (adjust[0], up), positions, offset)


def _is_coordinate(value: Value) -> bool:
    return call("mode", value) == "numeric"


def _coefficients(model: Value) -> tuple[float, float]:
    estimates = call("coef", model) if is_list(model) else model
    values = numbers(estimates)
    if len(values) > 2:
        warning(f"only using the first two of {len(values)} regression coefficients")
    if len(values) == 1 and is_list(model):
        is_constant = names_of(estimates) == ["(Intercept)"]
        return (values[0], 0.0) if is_constant else (0.0, values[0])
    if len(values) < 2:
        raise RError("invalid a=, b= specification")
    return values[0], values[1]


@plot_builtin(
    "abline(a = NULL, b = NULL, h = NULL, v = NULL, reg = NULL, coef = NULL, untf = FALSE, ...)"
)
def abline(plot: PlotCall, a: Value, b: Value, h: Value, v: Value, reg: Value, coef: Value) -> None:
    """Add straight lines: with intercept `a` and slope `b`, fitted, horizontal or vertical.

    > plot(LakeHuron)
    > abline(lm(LakeHuron ~ time(LakeHuron)), col = "red")
    > abline(h = mean(LakeHuron), lty = 2)
    """
    canvas, style = plot.canvas, plot.style
    canvas.require_plot()
    line = next((given for given in (reg, coef, a) if given is not None), None)
    if line is not None:
        if line is a and length(b) and length(a) and not is_list(a):
            line = call("c", numbers(a)[0], numbers(b)[0])
        intercept, slope = _coefficients(line)
        if not math.isfinite(intercept + slope):
            raise RError("'a' and 'b' must be finite")
        draw.straight_line(canvas, intercept, slope, style, plot.flag("untf"))
    levels = numbers(h)
    draw.rules(canvas, "y", levels, style)
    # The colours and line types carry on from the horizontal lines to the vertical ones.
    draw.rules(canvas, "x", np.concatenate([levels * np.nan, numbers(v)]), style)


def _ends(plot: PlotCall, *names: str) -> tuple[Points, Points]:
    vectors = [plot.numbers(name) for name in names]
    if len({bool(len(vector)) for vector in vectors}) > 1:
        raise RError("cannot mix zero-length and non-zero-length coordinates")
    x0, y0, x1, y1 = recycled(*vectors)
    return plot.canvas.place(x0, y0), plot.canvas.place(x1, y1)


@plot_builtin(
    'segments(x0, y0, x1 = x0, y1 = y0, col = par("fg"), lty = par("lty"), lwd = par("lwd"), ...)'
)
def segments(plot: PlotCall, x0: Value, y0: Value) -> None:
    """Draw straight lines between pairs of points.

    > plot(1:3, ylim = c(0, 4))
    > segments(1:3, 0, y1 = 1:3)
    """
    style = plot.style.by_default(col=plot.style["fg"])
    draw.segments(plot.canvas, *_ends(plot, "x0", "y0", "x1", "y1"), style)


@plot_builtin(
    """arrows(x0, y0, x1 = x0, y1 = y0, length = 0.25, angle = 30, code = 2, col = par("fg"),
    lty = par("lty"), lwd = par("lwd"), ...)"""
)
def arrows(plot: PlotCall, x0: Value, y0: Value) -> None:
    """Draw arrows, with heads at the start (`code` 1), the end (2) or both (3).

    > plot(1:3, ylim = c(0, 4))
    > arrows(1:3, 1:3 - 0.5, y1 = 1:3 + 0.5, angle = 90, code = 3, length = 0.05)
    """
    head = plot.number("length"), plot.number("angle"), plot.count("code", least=0)
    style = plot.style.by_default(col=plot.style["fg"])
    draw.arrows(plot.canvas, *_ends(plot, "x0", "y0", "x1", "y1"), style, head)


@plot_builtin(
    """rect(xleft, ybottom, xright, ytop, density = NULL, angle = 45, col = NA, border = NULL,
    lty = par("lty"), lwd = par("lwd"), ...)"""
)
def rect(plot: PlotCall, xleft: Value, ybottom: Value, xright: Value, ytop: Value) -> None:
    """Draw rectangles.

    > plot(Nile)
    > rect(1899, 400, 1970, 1400, col = gray(0.5, alpha = 0.2), border = NA)
    """
    draw.rectangles(plot.canvas, *_ends(plot, "xleft", "ybottom", "xright", "ytop"), plot.style)


@plot_builtin(
    """polygon(x, y = NULL, density = NULL, angle = 45, border = NULL, col = NA,
    lty = par("lty"), ..., fillOddEven = FALSE)""",
    refuses="fillOddEven",
)
def polygon(plot: PlotCall, x: Value, y: Value) -> None:
    """Draw polygons, filled with `col` or hatched with `density` lines an inch.

    > plot(1:3, type = "n")
    > polygon(c(1, 2, 3), c(1, 3, 1), col = "grey", border = NA)
    """
    draw.polygon(plot.canvas, _places(plot, x, y), plot.style)


@plot_builtin(
    'polypath(x, y = NULL, border = NULL, col = NA, lty = par("lty"), rule = "winding", ...)',
    refuses="rule",
)
def polypath(plot: PlotCall, x: Value, y: Value) -> None:
    """Draw one shape from several outlines, which are separated by NA."""
    style, places = plot.style.by_default(col=None, border=plot.style["fg"]), _places(plot, x, y)
    if pieces(places):
        shape = Shape(places, style.colours()[0], style.pen("border"), plot.canvas.clip(style))
        plot.canvas.add(shape)


@plot_builtin(
    """symbols(x, y = NULL, circles, squares, rectangles, stars, thermometers, boxplots,
    inches = TRUE, add = FALSE, fg = par("col"), bg = NA, ...)""",
    refuses="stars thermometers boxplots",
)
def symbols(plot: PlotCall, x: Value, y: Value) -> None:
    """Draw circles, squares or rectangles, sized in units of x if `inches = FALSE`.

    > plot(polyroot(c(1, -0.5, 0.3)), xlim = c(-2, 2), ylim = c(-2, 2), asp = 1)
    > symbols(0, 0, circles = 1, inches = FALSE, add = TRUE)
    """
    kinds = [kind for kind in ("circles", "squares", "rectangles") if plot.given(kind)]
    if len(kinds) != 1:
        raise RError("exactly one symbol type must be specified")
    canvas, points, sizes = plot.canvas, coordinates(x, y), plot.numbers(kinds[0])
    if len(sizes) != len(points.x) * (2 if kinds == ["rectangles"] else 1) or not len(sizes):
        raise RError("x/y/parameter length mismatch")
    reaches = np.resize(sizes, (2, len(points.x))).T * (1 if kinds == ["circles"] else 0.5)
    longest = plot.number("inches", 0)
    if not plot.flag("add"):
        room = reaches[:, 0].max() if not longest else 0.1 * np.ptp(points.x)
        limits = {
            f"{a}lim": [v.min() - room, v.max() + room] for a, v in zip("xy", (points.x, points.y))
        }
        labels = {f"{a}lab": plot.ctx.label(a) for a in "xy"}
        call("plot.default", points.x, points.y, plot.dots.with_defaults(limits | labels), type="n")
    per_unit = np.abs(np.diff(canvas.place([0, 1], [0, 1]), axis=0))[0]
    scale = (
        longest / sizes.max() if longest else per_unit if kinds == ["rectangles"] else per_unit[0]
    )
    turns = np.linspace(0, 2 * np.pi, 120, endpoint=False)
    circle = np.column_stack([np.cos(turns), np.sin(turns)])
    outline = circle if kinds == ["circles"] else Region(-1, 1, -1, 1).corners()
    rings = canvas.place(points.x, points.y)[:, None] + outline * (reaches * scale)[:, None]
    style = plot.style.but(col=plot.style["bg"], border=setting(plot.value("fg")))
    draw.polygons(canvas, list(rings), style)
