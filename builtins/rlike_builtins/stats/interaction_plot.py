"""`interaction.plot`: the mean response at each pair of levels of two factors."""

import numpy as np

from rlike.runtime import Dots, call
from rlike.values import RError, Value, character, dimnames_of, double, integer, r_list
from rlike_builtins.graphics.calling import PlotCall, plot_builtin
from rlike_builtins.graphics.coordinates import grid_of

_SYMBOLS = "1234567890abcdefghijklmnopqrstuvwxyz"


@plot_builtin(
    """interaction.plot(x.factor, trace.factor, response, fun = mean, type = "l", legend = TRUE,
    trace.label = deparse1(substitute(trace.factor)), fixed = FALSE,
    xlab = deparse1(substitute(x.factor)), ylab, ylim = NULL, lty, col = 1, pch, xpd = NULL,
    leg.bg = par("bg"), leg.bty = "n", xtick = FALSE, xaxt = par("xaxt"), axes = TRUE, ...)"""
)
def interaction_plot(plot: PlotCall, across: Value, traces: Value, response: Value) -> None:
    """Draw a line of mean responses across one factor, for each level of another.

    > interaction.plot(cycle(nottem), floor(time(nottem)) >= 1930, nottem)
    """
    cells = call("tapply", response, r_list([across, traces]), plot.value("fun"))
    means, (names, levels) = grid_of(cells), dimnames_of(cells)
    if means.size == 0:
        raise RError("'x.factor' and 'trace.factor' must have levels")
    at, count, kind = np.arange(1.0, len(means) + 1), means.shape[1], plot.text("type")
    usual = {"lty": integer(np.arange(count, 0, -1)), "pch": character(list(_SYMBOLS)), "col": 1}
    looks = {n: call("rep_len", plot.value(n) or v, count) for n, v in usual.items()}
    summary = plot.ctx.label("fun") if plot.given("fun") else "mean"
    frame = {
        "xlim": double([1, at[-1] + plot.flag("legend") * 0.25 * max(at[-1] - 1, 1)]),
        "ylab": plot.value("ylab") or f"{summary} of  {plot.ctx.label('response')}",
        **{name: plot.value(name) for name in ("xlab", "ylim", "axes")},
    }
    call("matplot", at, cells, plot.dots.with_defaults({**frame, **looks}), type=kind, xaxt="n")
    if plot.flag("axes"):
        call("axis", 1, at, names, tick=plot.flag("xtick"), xaxt=plot.value("xaxt"))
    if plot.flag("legend"):
        # The key lists the traces as they end, from the top down.
        order = np.arange(count) if plot.flag("fixed") else np.argsort(-means[-1], kind="stable")
        drawn = ["col", *["lty"] * (kind != "p"), *["pch"] * (kind in "pbo")]
        keys = {"legend": character(levels or []), **{name: looks[name] for name in drawn}}
        keys = {name: call("[", values, order + 1) for name, values in keys.items()}
        box_look = {name: plot.value(f"leg.{name}") for name in ("bg", "bty")}
        title = plot.value("trace.label")
        call(
            "legend", "topright", Dots.of({**keys, **box_look}), title=title, xpd=plot.value("xpd")
        )
