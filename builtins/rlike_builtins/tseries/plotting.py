"""`seqplot.ts`: two series on the same axes."""

from rlike.runtime import builtin, call
from rlike.values import MISSING, TS_EPS, RError, Value, as_strings, inherits
from rlike_builtins.stats.ts_values import column_count, times_of


@builtin(
    'seqplot.ts(x, y, colx = "black", coly = "red", typex = "l", typey = "l", pchx = 1, pchy = 1,'
    ' ltyx = "solid", ltyy = "solid", oma = c(6, 0, 5, 0), ann = par("ann"), xlab = "Time",'
    " ylab = deparse(substitute(x)), main = NULL)",
    visible=False,
)
def sequence_plot(
    x: Value,
    y: Value,
    colx: Value,
    coly: Value,
    typex: Value,
    typey: Value,
    pchx: Value,
    pchy: Value,
    ltyx: Value,
    ltyy: Value,
    oma: Value,
    ann: bool,
    xlab: Value,
    ylab: Value,
    main: Value,
) -> None:
    """Plot two series of one frequency, such as data and a forecast, with a panel per column."""
    if not (inherits(x, "ts") and inherits(y, "ts")):
        raise RError("x or y is not a time series")
    if abs(times_of(x).frequency - times_of(y).frequency) > TS_EPS:
        raise RError("x and y do not have the same frequency")
    if column_count(x) != column_count(y):
        raise RError("x and y do not have consistent dimensions")
    span = call("range", call("time", x), call("time", y))

    def panel(first: Value, second: Value, **labels: Value) -> None:
        limits = {"xlim": span, "ylim": call("range", first, second, finite=True)}
        call("plot", first, col=colx, type=typex, pch=pchx, lty=ltyx, ann=ann, **limits, **labels)
        call("lines", second, col=coly, type=typey, pch=pchy, lty=ltyy)

    if column_count(x) == 1:
        panel(x, y, xlab=xlab, ylab=ylab, main=main)
        return
    before = call("par", mfrow=[column_count(x), 1], mar=[2, 5.1, 0, 2.1], oma=oma)
    try:
        for column, name in enumerate(as_strings(call("colnames", x)), 1):
            panel(call("[", x, MISSING, column), call("[", y, MISSING, column), xlab="", ylab=name)
        if ann:
            call("title", main=main, xlab=xlab, outer=True)
    finally:
        call("par", before)
