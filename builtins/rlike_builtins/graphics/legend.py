"""`legend`."""

import numpy as np

from rlike.graphics.display import Region
from rlike.graphics.legend import PLACES, Legend, LegendLayout
from rlike.graphics.style import Style
from rlike.runtime import match_arg, note, session
from rlike.values import RError, Value, r_list, type_of
from rlike_builtins.graphics.calling import PlotCall, plot_builtin, setting
from rlike_builtins.graphics.coordinates import coordinates
from rlike_builtins.graphics.labels import labels_of


def _look(plot: PlotCall, **sources: str) -> Style:
    """A style whose parameters come from the legend's arguments of other names."""
    sources["xpd"] = "xpd"
    return plot.canvas.style({name: setting(plot.value(arg)) for name, arg in sources.items()})


def _has_lines(plot: PlotCall) -> bool:
    return plot.value("lwd") is not None or any(setting(plot.value("lty")))


def _lines(plot: PlotCall) -> Style:
    """In a legend a negative line type, like 0, leaves the line out."""
    kinds = setting(plot.value("lty"))
    kinds = tuple(0 if isinstance(kind, int | float) and kind < 0 else kind for kind in kinds)
    return _look(plot, col="col", lwd="lwd").but(lty=kinds or 1)


def _marks(plot: PlotCall) -> Style | None:
    symbols = setting(plot.value("pch"))
    if len(symbols) == 1 and isinstance(symbols[0], str):
        symbols = tuple(symbols[0])
    width = "pt.lwd" if plot.given("pt.lwd") else "lwd"
    style = _look(plot, col="col", bg="pt.bg", cex="pt.cex", lwd=width)
    return style.but(pch=symbols) if symbols else None


def _entries(plot: PlotCall, labels: Value) -> Legend:
    marks, has_lines = _marks(plot), _has_lines(plot)
    has_boxes = plot.value("fill") is not None or plot.value("density") is not None
    boxes = _look(plot, col="fill", border="border", density="density", angle="angle")
    frame = _look(plot, col="bg", border="box.col", lty="box.lty", lwd="box.lwd")
    adjust = (*plot.numbers("adj")[:2].tolist(), 0.5, 0.5)
    near, far = plot.canvas.span("x")
    start, stop = plot.canvas.usr("x")
    widths = np.abs(plot.numbers("text.width") * (far - near) / (stop - start))
    return Legend(
        labels=labels_of(labels),
        text=_look(plot, col="text.col", cex="cex", font="text.font"),
        boxes=boxes if has_boxes else None,
        lines=_lines(plot) if has_lines else None,
        marks=marks,
        frame=None if plot.text("bty") == "n" else frame,
        title=plot.label("title") or None,
        title_style=_look(plot, col="title.col", cex="title.cex", font="title.font"),
        title_across=plot.number("title.adj", 0.5),
        columns=plot.count("ncol"),
        horizontal=plot.flag("horiz"),
        merge=has_lines and plot.flag("merge", marks is not None),
        segment_length=plot.number("seg.len", 2),
        spacing=(plot.number("x.intersp", 1), plot.number("y.intersp", 1)),
        adjust=(adjust[0], adjust[1]),
        text_width=float(widths.max()) if len(widths) and np.isfinite(widths).all() else None,
    )


def _region(plot: PlotCall, layout: LegendLayout, x: Value, y: Value) -> Region:
    if type_of(x) == "character":
        across, up = np.resize(plot.numbers("inset"), 2)
        return layout.at_keyword(match_arg(x, list(PLACES)), (across, up))
    points = coordinates(x, y, recycle=True)
    corners = plot.canvas.place(points.x, points.y)
    if len(corners) == 1:
        return layout.at(
            corners[0, 0], corners[0, 1], plot.number("xjust", 0), plot.number("yjust", 1)
        )
    if len(corners) != 2:
        raise RError("invalid coordinate lengths")
    (left, bottom), (right, top) = np.sort(corners, axis=0).tolist()
    return Region(left, right, bottom, top)


@plot_builtin(
    """legend(x, y = NULL, legend, fill = NULL, col = par("col"), border = "black", lty, lwd, pch,
    angle = 45, density = NULL, bty = "o", bg = par("bg"), box.lwd = par("lwd"),
    box.lty = par("lty"), box.col = par("fg"), pt.bg = NA, cex = 1, pt.cex = cex, pt.lwd = lwd,
    xjust = 0, yjust = 1, x.intersp = 1, y.intersp = 1, adj = c(0, 0.5), text.width = NULL,
    text.col = par("col"), text.font = NULL, merge, trace = FALSE, plot = TRUE, ncol = 1,
    horiz = FALSE, title = NULL, inset = 0, xpd, title.col = text.col[1], title.adj = 0.5,
    title.cex = cex[1], title.font = text.font[1], seg.len = 2)""",
    refuses="trace",
)
def legend(plot: PlotCall, x: Value, y: Value) -> Value:
    """Add a legend at a point, or at a keyword such as "topleft".

    > ts.plot(mdeaths, fdeaths, col = c("blue", "red"))
    > legend("topright", c("Men", "Women"), col = c("blue", "red"), lty = 1, bty = "n")
    """
    canvas, labels = plot.canvas, plot.value("legend")
    canvas.require_plot()
    if not plot.given("legend"):
        if not plot.given("y"):
            raise RError('argument "legend" is missing, with no default')
        labels, y = y, None
    if x is None and not session().desktop.strict:
        # This is `legend(locator(1), ...)` with no window to click in.
        note("the legend has no position; it goes to the top right")
        x = "topright"
    entries = _entries(plot, labels)
    if not entries.labels:
        raise RError("'legend' is of length 0")
    layout = LegendLayout(canvas, entries)
    region = _region(plot, layout, x, y)
    if plot.flag("plot") and np.isfinite(region).all():
        layout.draw(region)
    usr, area = Region(*canvas.par["usr"]), canvas.par.plot
    box = usr.part(region.shares_of(area))
    shares = (layout.text_places(region) - (area.left, area.bottom)) / (area.width, area.height)
    across, up = (shares * (usr.width, usr.height) + (usr.left, usr.bottom)).T
    frame = {"w": box.width, "h": box.height, "left": box.left, "top": box.top}
    return r_list({"rect": frame, "text": {"x": across, "y": up}})
