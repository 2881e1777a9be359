"""S-PLUS's plotting commands."""

from rlike.runtime import Dots, builtin, call, session
from rlike.syntax import deparse
from rlike.values import RError, as_matrix, attr, field, is_numeric, with_attrs
from rlike_builtins.splusts.data_sets import DataSet, data_set
from rlike_builtins.splusts.panels import span

_PER_SERIES = ("col", "lty", "lwd", "pch", "type")


def _each_series(dots: Dots) -> list[DataSet]:
    series = []
    for name, value, expr in zip(dots.names, dots.values, dots.exprs):
        if name is None:
            columns = [value]
            if is_numeric(value):
                tsp = attr(value, "tsp")
                columns = [with_attrs(call("c", each), tsp=tsp) for each in as_matrix(value).T]
            series += [data_set(column, deparse(expr)) for column in columns]
    return series


@builtin("tsplot(...)", visible=False)
def tsplot(dots: Dots) -> None:
    """Plot series against time on common axes, each in its own line type.

    Named arguments are graphics settings. (After `library(astsa)` the name means astsa's function.)

    > tsplot(mdeaths, fdeaths, ylab = "Deaths")
    """
    series = _each_series(dots)
    if not series:
        raise RError("there is no series to plot")
    settings = Dots.of(dots.named()).with_defaults({"lty": range(1, len(series) + 1), "type": "l"})
    defaults = {"xlab": series[0].time_units, "ylab": series[0].units if len(series) == 1 else ""}
    times, values = span(*(s.times() for s in series)), span(*(s.values for s in series))
    call("plot", times, values, settings.without(*_PER_SERIES).with_defaults(defaults), type="n")
    styles = {k: v for k, v in settings.named().items() if k in _PER_SERIES}
    styles = {k: call("rep_len", v, len(series)) for k, v in styles.items()}
    for position, each in enumerate(series, 1):
        style = {name: call("[", recycled, position) for name, recycled in styles.items()}
        call("lines", each.times(), each.values, **style)


@builtin("pscript(...)", visible=False)
def pscript() -> None:
    """Start a graphics device for a batch job. Its pages go where rlike always puts plots.

    > pscript()
    """
    call("dev.new")


@builtin("add.text()", visible=False)
def add_text() -> None:
    """Click on the current plot, and type a line of text to be drawn at each place.

    On a device without a pointer it does nothing.

    > add.text()
    """
    while session().interactive and (place := call("locator", 1)) is not None:
        text = session().read_line("Text: ")
        if not text:
            return
        call("text", field(place, "x"), field(place, "y"), text)
