"""Pictures of a matrix: `image`, `contour`, `filled.contour` and `persp`."""

import numpy as np

from rlike.graphics import colours, draw, margins
from rlike.graphics.canvas import Canvas
from rlike.graphics.charts import surfaces
from rlike.graphics.charts.surfaces import Grid
from rlike.graphics.margins import RIGHT
from rlike.graphics.style import Style, pick
from rlike.runtime import Floats, as_function, builtin, call, match_arg
from rlike.values import RError, Value, double, fields, is_list, matrix, r_list
from rlike_builtins.graphics.annotation import default_axis, draw_axes, draw_titles, round_values
from rlike_builtins.graphics.calling import (
    PlotCall,
    divided_page,
    finite_range,
    numbers,
    plot_builtin,
    setting,
)
from rlike_builtins.graphics.coordinates import grid_of
from rlike_builtins.graphics.labels import labels_of, number_labels


def _grid(x: Value, y: Value, z: Value, edges: bool = False) -> Grid:
    """A grid from `x, y, z`, from a list of them, or from a matrix alone."""
    if is_list(x):
        parts = fields(x)
        x, y, z = parts.get("x"), parts.get("y"), parts.get("z", z)
    elif z is None:
        x, z = None, x
    if z is None:
        raise RError("no 'z' matrix specified")
    heights = grid_of(z)
    across, up = (
        np.linspace(0, 1, size) if given is None else numbers(given)
        for given, size in zip((x, y), heights.shape)
    )
    if not all((np.diff(side) > 0).all() and np.isfinite(side).all() for side in (across, up)):
        raise RError("increasing 'x' and 'y' values expected")
    if any(len(side) - size not in (0, edges) for side, size in zip((across, up), heights.shape)):
        raise RError("dimensions of 'x', 'y' and 'z' do not match")
    if min(heights.shape) < 2 - edges:
        raise RError("no proper 'z' matrix specified")
    return Grid(across, up, heights)


def _grid_of(plot: PlotCall, edges: bool = False) -> Grid:
    return _grid(plot.value("x"), plot.value("y"), plot.value("z"), edges)


def _levels(plot: PlotCall, grid: Grid) -> Floats:
    low, high = plot.limits("zlim", grid.z)
    if plot.value("levels") is not None:
        levels = plot.numbers("levels")
        if not np.isfinite(levels).all():
            raise RError("non-finite level values")
        return levels
    if not np.isfinite([low, high]).all():
        raise RError("invalid z limits")
    return round_values(min(low, high), max(low, high), plot.count("nlevels"))


def _cell_edges(centres: Floats, count: int) -> Floats:
    if len(centres) > count:
        return centres
    halves = np.diff(centres) / 2 if count > 1 else np.array([1.0])
    return np.concatenate(
        [centres[:1] - halves[0], centres[:-1] + halves[: count - 1], centres[-1:] + halves[-1]]
    )


@plot_builtin(
    """image(x, y, z, zlim, xlim, ylim, col = hcl.colors(12, "YlOrRd", rev = TRUE), add = FALSE,
    xaxs = "i", yaxs = "i", xlab, ylab, breaks, useRaster = FALSE, ...)""",
    aliases="image.default",
)
def image(plot: PlotCall) -> None:
    """Draw a matrix as coloured cells, with its rows along the x axis.

    > image(matrix(nottem, 12))
    """
    grid, canvas = _grid_of(plot, edges=True), plot.canvas
    xs, ys = (_cell_edges(side, size) for side, size in zip((grid.x, grid.y), grid.z.shape))
    style = plot.style.by_default(xaxs="i", yaxs="i").but(col=setting(plot.value("col")))
    if not plot.flag("add"):
        plot.open_window(plot.limits("xlim", xs), plot.limits("ylim", ys), style)
    fills, breaks = style.colours(), np.sort(plot.numbers("breaks"))
    if not len(breaks):
        low, high = plot.limits("zlim", grid.z)
        spread = 0.4 * (abs(low) or 1) * (low == high)
        breaks = np.linspace(low - spread, high + spread, len(fills) + 1)
    if len(breaks) != len(fills) + 1:
        raise RError("must have one more break than colour")
    heights = grid.z.ravel(order="F")
    bands = np.where(heights == breaks[0], 1, np.searchsorted(breaks, heights))
    corners = (canvas.place(*np.meshgrid(x, y)) for x, y in ((xs[:-1], ys[:-1]), (xs[1:], ys[1:])))
    shades = [None, *fills, None]
    draw.tiles(canvas, draw.boxes(*corners), [shades[band] for band in bands], style)
    if not plot.flag("add"):
        draw_axes(plot)
        named = plot.given("z")
        draw_titles(plot, **{f"{a}lab": plot.ctx.label(a) for a in "xy" if named and plot.given(a)})


@plot_builtin(
    """contour(x, y, z, nlevels = 10, levels, labels = NULL, xlim, ylim, zlim, labcex = 0.6,
    drawlabels = TRUE, method = "flattest", axes = TRUE, frame.plot = axes, col = par("fg"),
    lty = par("lty"), lwd = par("lwd"), add = FALSE, ...)""",
    aliases="contour.default",
)
def contour(plot: PlotCall) -> None:
    """Draw the contour lines of a matrix, with its rows along the x axis.

    > contour(outer(-5:5, -5:5, function(a, b) a^2 + a * b + b^2))
    """
    grid = _grid_of(plot)
    levels = _levels(plot, grid)
    if not plot.flag("add"):
        plot.open_window(plot.limits("xlim", grid.x), plot.limits("ylim", grid.y))
        draw_titles(plot)
    labels = labels_of(plot.value("labels")) or [
        number_labels(level)[0] for level in levels[:, None]
    ]
    style = plot.style.but(cex=plot.number("labcex"))
    method = match_arg(plot.value("method"), ["simple", "edge", "flattest"], "method")
    labels *= plot.flag("drawlabels")
    surfaces.draw_contours(plot.canvas, grid, levels, labels, style, method)
    if not plot.flag("add"):
        draw_axes(plot)


@builtin("contourLines(x = NULL, y = NULL, z = NULL, nlevels = 10, levels = NULL)")
def contour_lines(x: Value, y: Value, z: Value, count: int, levels: Floats | None) -> Value:
    """The contour lines of a matrix, each a list of `level`, `x` and `y`."""
    grid = _grid(x, y, z)
    if levels is None:
        levels = (
            round_values(*finite_range(grid.z), count) if np.isfinite(grid.z).any() else grid.x[:0]
        )
    tracer = grid.tracer()
    return r_list(
        {"level": level, "x": double(line[:, 0]), "y": double(line[:, 1])}
        for level in levels
        for line in tracer.lines(level)
    )


@plot_builtin(
    """filled.contour(x, y, z, xlim, ylim, zlim, levels, nlevels = 20,
    color.palette = function(n) hcl.colors(n, "YlOrRd", rev = TRUE), col, plot.title, plot.axes,
    key.title, asp = NA, xaxs = "i", yaxs = "i", las = 1, axes = TRUE, frame.plot = axes, ...)"""
)
def filled_contour(plot: PlotCall) -> None:
    """Draw a matrix as bands of colour between contour levels, with a key.

    > filled.contour(matrix(nottem, 12))
    """
    grid, canvas = _grid_of(plot), plot.canvas
    levels = _levels(plot, grid)
    if len(levels) < 2 or not (np.diff(levels) > 0).all():
        raise RError("invalid contour levels: must be strictly increasing")
    fills = plot.value("col") or call(as_function(plot.value("color.palette")), len(levels) - 1)
    style = plot.style.by_default(xaxs="i", yaxs="i", las=1).but(col=setting(fills))
    bottom, left, top, _ = canvas.par["mar"]
    across = canvas.par.inner.width / canvas.par.line
    with divided_page(1, 1, mar=(bottom, across - left - 2, top, left), las=style["las"]):
        canvas.new_plot()
        canvas.set_window((0, 1), (levels[0], levels[-1]), style.but(xaxs="i", yaxs="i"))
        draw.rectangles(canvas, canvas.place(0, levels[:-1]), canvas.place(1, levels[1:]), style)
        default_axis(canvas, RIGHT, style.for_frame())
        margins.draw_box(canvas, style.for_frame())
        plot.value("key.title")
        canvas.set("mar", bottom, left, top, left + 4)
        canvas.set("new", True)
        plot.open_window(plot.limits("xlim", grid.x), plot.limits("ylim", grid.y), style)
        surfaces.draw_bands(canvas, grid, levels, style)
        if plot.given("plot.axes"):
            plot.value("plot.axes")
            margins.draw_box(canvas, style.for_frame())
        else:
            draw_axes(plot)
        plot.value("plot.title")
        draw_titles(plot)


@plot_builtin(
    """persp(x, y, z, xlim, ylim, zlim, xlab = NULL, ylab = NULL, zlab = NULL, main = NULL,
    sub = NULL, theta = 0, phi = 15, r = sqrt(3), d = 1, scale = TRUE, expand = 1, col = "white",
    border = NULL, ltheta = -135, lphi = 0, shade = NA, box = TRUE, axes = TRUE, nticks = 5,
    ticktype = "simple", ...)""",
    aliases="persp.default",
)
def perspective(plot: PlotCall) -> Value:
    """Draw a matrix as a surface, seen from azimuth `theta` and elevation `phi`.

    > persp(matrix(nottem, 12), theta = 30, phi = 25)
    """
    grid, canvas = _grid_of(plot), plot.canvas
    limits = np.array([plot.limits(f"{a}lim", v) for a, v in zip("xyz", (grid.x, grid.y, grid.z))])
    halves = np.diff(limits).ravel() / 2
    for name in (name for name, half in zip("xyz", halves) if not 0 < half < np.inf):
        raise RError(f"invalid '{name}' limits")
    stretch = np.array([1, 1, plot.number("expand")]) / (
        halves if plot.flag("scale") else halves.max()
    )
    theta, phi, distance, depth = map(plot.number, ("theta", "phi", "r", "d"))
    if not (np.isfinite([theta, phi, distance, depth]).all() and distance >= 0 and depth > 0):
        raise RError("invalid viewing parameters")
    view = surfaces.viewing_matrix(limits, theta, phi, (distance, depth), stretch)
    corners = np.stack(np.meshgrid(*limits, indexing="ij"), axis=-1)
    seen = surfaces.project(corners, view)
    canvas.new_plot()
    canvas.set_window(finite_range(seen[..., 0]), finite_range(seen[..., 1]), plot.style, asp=1)
    edges = _box_edges(corners, view) if plot.flag("box") else ([], [])
    _edges(canvas, edges[0], view, canvas.style())
    _facets(plot, surfaces.facets(grid), view, stretch)
    _edges(canvas, edges[1], view, canvas.style().but(lty="dotted"))
    if plot.flag("box") and plot.flag("axes"):
        _space_axes(plot, corners, view)
    for role in ("main", "sub"):
        if plot.style.one("ann"):
            margins.draw_title(canvas, role, plot.label(role) or "", plot.style.for_frame())
    return matrix(view)


def _flat(canvas: Canvas, places: Floats, view: Floats) -> Floats:
    seen = surfaces.project(places.reshape(-1, 3), view)
    return canvas.place(seen[:, 0], seen[:, 1])


def _box_edges(corners: Floats, view: Floats) -> tuple[list[Floats], list[Floats]]:
    """The box's edges: those behind or beside the surface, and those in front of it."""
    edges = [pair for axis in range(3) for pair in np.moveaxis(corners, axis, 2).reshape(4, 2, 3)]
    depths = [surfaces.project(edge, view)[:, 2].min() for edge in edges]
    in_front = [depth == min(depths) for depth in depths]
    return (
        [edge for edge, near in zip(edges, in_front) if not near],
        [edge for edge, near in zip(edges, in_front) if near],
    )


def _edges(canvas: Canvas, edges: list[Floats], view: Floats, style: Style) -> None:
    for edge in edges:
        draw.polyline(canvas, _flat(canvas, edge, view), style)


def _facets(plot: PlotCall, cells: Floats, view: Floats, stretch: Floats) -> None:
    style = plot.style.by_default(col="white")
    fills = style.colours()
    light = np.ones(len(cells))
    if (shade := plot.number("shade")) >= 0:
        light = surfaces.lighting(
            cells * stretch, plot.number("ltheta"), plot.number("lphi"), shade
        )
    ground = cells * (1, 1, 0)
    order = np.argsort(-surfaces.project(ground, view)[..., 2].mean(axis=1), kind="stable")
    shaded = [
        colours.encode(
            np.multiply(colours.fractions(pick(fills, i)), (*[light[i]] * 3, 1)).tolist()
        )
        for i in order
    ]
    rings = _flat(plot.canvas, cells[order], view).reshape(-1, 4, 2)
    draw.polygons(plot.canvas, list(rings), style.but(col=shaded))


def _space_axes(plot: PlotCall, corners: Floats, view: Floats) -> None:
    """Label the two lowest edges of the floor and the leftmost upright."""
    canvas, style = plot.canvas, plot.style.for_frame().but(xpd=True)
    centre = _flat(canvas, corners.mean(axis=(0, 1, 2)), view)[0]
    for axis, name in enumerate("xyz"):
        edges = np.moveaxis(corners, axis, 2).reshape(4, 2, 3)
        edge = min(edges, key=lambda e: _flat(canvas, e, view)[:, int(name != "z")].sum())
        start, stop = _flat(canvas, edge, view)
        along = (stop - start) / (np.hypot(*(stop - start)) or 1)
        outward = np.array([along[1], -along[0]])
        outward *= np.sign(outward @ (start - centre)) or 1
        if detailed := plot.text("ticktype").startswith("d"):
            low, high = edge[:, axis]
            ticks = round_values(low, high, plot.count("nticks"))
            ticks = ticks[(ticks >= low) & (ticks <= high)]
            feet = _flat(canvas, edge[0] + np.outer(ticks - low, np.eye(3)[axis]), view)
            draw.segments(canvas, feet, feet + 0.08 * outward, style)
            draw.labels(canvas, feet + 0.25 * outward, number_labels(ticks), style)
        else:
            tail, tip = (np.array([start + s * (stop - start) + 0.1 * outward]) for s in (0.1, 0.9))
            draw.arrows(canvas, tail, tip, style, (0.1, 10, 2))
        given = plot.ctx.label(name) if plot.given("z") and plot.given(name) else name.upper()
        if name == "x" and not plot.given("z"):
            given = plot.ctx.label("x")
        place = np.array([(start + stop) / 2 + (0.55 if detailed else 0.27) * outward])
        angle = (np.degrees(np.arctan2(along[1], along[0])) + 90) % 180 - 90
        draw.labels(canvas, place, [plot.label(f"{name}lab", given)], style.but(srt=float(angle)))
