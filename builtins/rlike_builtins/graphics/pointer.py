"""Reading the mouse in a plot window."""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from rlike.graphics import draw
from rlike.graphics.display import Points
from rlike.runtime import call, note, session, write
from rlike.values import Value, double, integer, r_list
from rlike_builtins.graphics.calling import PlotCall, plot_builtin
from rlike_builtins.graphics.coordinates import coordinates
from rlike_builtins.graphics.labels import labels_of
from rlike_builtins.graphics.primitives import plot_type
from rlike_builtins.grDevices.frontend import devices


def _clicks(function: str) -> Iterator[Points]:
    """The places on the page that the user clicks, until they stop."""
    device = devices().device
    devices().flush_live()
    if not device.output.has_pointer():
        note(f"{function}() needs a plot window to click in")
        return
    device.canvas.require_plot()
    note("click in the plot window; the right button or Esc ends")
    while (place := device.output.click()) is not None:
        page = device.canvas.require_plot()
        yield np.array([place]) * (page.width, page.height)
        device.flush()


@plot_builtin('locator(n = 512, type = "n", ...)', visible=None)
def locator(plot: PlotCall) -> Value:
    """The `x` and `y` of up to `n` clicks in the plot window. Without a window it gives NULL."""
    canvas, places = plot.canvas, np.empty((0, 2))
    for place in islice(_clicks("locator"), plot.count("n")):
        places = np.vstack([places, place])
        draw.series(canvas, places[-2:], plot_type(plot), plot.style)
    session().visible = bool(len(places))
    if not len(places):
        return None
    return r_list({a: double(canvas.to_user(a, inches)) for a, inches in zip("xy", places.T)})


def _side(offset: Points) -> int:
    """The `pos` of a label that lies in some direction from its point."""
    across, up = offset
    return (2 if across < 0 else 4) if abs(across) >= abs(up) else (1 if up < 0 else 3)


@plot_builtin(
    """identify(x, y = NULL, labels, pos = FALSE, n, plot = TRUE, atpen = FALSE, offset = 0.5,
    tolerance = 0.25, ...)""",
    visible=True,
    aliases="identify.default",
    refuses="atpen",
)
def identify(plot: PlotCall, x: Value, y: Value) -> Value:
    """Label the points that are clicked, and give their indices. Without a window, none."""
    points = coordinates(x, y)
    places = plot.canvas.place(points.x, points.y)
    labels = labels_of(plot.value("labels") or call("seq_len", len(places)))
    sides: dict[int, int] = {}
    for click in _clicks("identify") if len(places) else ():
        distances = np.nan_to_num(np.hypot(*(places - click).T), nan=np.inf)
        nearest = int(distances.argmin())
        if distances[nearest] > plot.number("tolerance"):
            write(f"warning: no point within {plot.number('tolerance'):.2f} inches\n")
        elif nearest in sides:
            write("warning: nearest point already identified\n")
        else:
            sides[nearest] = side = _side(click[0] - places[nearest])
            texts = labels[nearest : nearest + 1] * plot.flag("plot")
            offset = plot.number("offset")
            draw.labels(
                plot.canvas, places[[nearest]], texts, plot.style, sides=[side], offset=offset
            )
        if len(sides) >= plot.count("n", len(places)):
            break
    chosen = sorted(sides)
    indices = integer([index + 1 for index in chosen])
    if not plot.flag("pos"):
        return indices
    return r_list({"ind": indices, "pos": integer([sides[index] for index in chosen])})
