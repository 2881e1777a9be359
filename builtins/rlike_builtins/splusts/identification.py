"""The pages and tables that suggest a model: `iden`, `show.acf` and `prewhiten`."""

from dataclasses import dataclass

import numpy as np

from rlike.numerics.splus.description import (
    Correlogram,
    PowerTransform,
    prewhitened_correlations,
    range_mean,
    sample_acf,
    sample_pacf,
)
from rlike.runtime import Context, Floats, builtin, call, print_value, write
from rlike.syntax import parse_one
from rlike.values import Promise, RError, Symbol, Value, make_call, r_list
from rlike_builtins.splusts import panels
from rlike_builtins.splusts.data_sets import DataSet, complete, data_set
from rlike_builtins.splusts.models import (
    difference_factors,
    fitted_model,
    read_model,
    whole_number,
)
from rlike_builtins.splusts.reports import (
    correlogram_table,
    print_figure,
    print_section,
    table,
    transformed_label,
)
from rlike_builtins.stats.ts_values import nan_as_na

_SCATTERED_LAGS = 12


@dataclass(frozen=True)
class Working:
    """How the working series comes from the data."""

    transform: PowerTransform = PowerTransform()
    differences: int = 0
    seasonal_differences: int = 0
    seasonal: int = 1

    @property
    def operators(self) -> list[str]:
        seasonal = difference_factors(self.seasonal_differences, self.seasonal)
        return difference_factors(self.differences, 1) + seasonal

    def of(self, values: Floats) -> Floats:
        w = np.diff(self.transform.apply(values), self.differences)
        for _ in range(self.seasonal_differences):
            w = w[self.seasonal :] - w[: -self.seasonal]
        return w


def _without_missing_ends(data: DataSet) -> DataSet:
    """So that residuals, which start with NAs, can be examined."""
    seen = np.flatnonzero(~np.isnan(data.values))
    return complete(data.cut(seen[0], seen[-1] + 1) if seen.size else data)


def _correlations(function: str, values: Floats, lag_max: int) -> Value:
    return call(function, Promise.of(call("c", values), Symbol("w")), lag_max=lag_max, plot=False)


@builtin(
    "iden(data.d, seasonal, gamma = 1, m = 0, d = 0, D = 0, column = 1, lag.max = 38, period,"
    " seasonal.label = FALSE)",
    visible=False,
    ignores="column",
)
def iden(
    ctx: Context,
    data_d: Value,
    seasonal: float | None,
    gamma: float,
    m: float,
    d: float,
    seasonal_d: float,
    lag_max: float,
    period: float | None,
    seasonal_label: bool,
) -> Value:
    """Plot and tabulate a series with its sample ACF and PACF, to choose a model for it.

    The working series is (data + `m`) to the power `gamma` (0 is the logarithm), differenced `d`
    times, and `D` times at lag `seasonal`, which defaults to the frequency. Without differences
    the page also plots the range against the mean of each group of `period` values.

    > writeLines(head(capture.output(iden(AirPassengers, gamma = 0, d = 1, D = 1)), 3))
    Identification Output for AirPassengers
    w= (1-B)(1-B^12) log(AirPassengers)
    Standard deviation of the working series= 0.04584829
    """
    data = _without_missing_ends(data_set(data_d, ctx.label("data.d")))
    season = max(round(data.frequency), 1) if seasonal is None else seasonal
    working = Working(
        PowerTransform(gamma, m),
        whole_number(d, "d"),
        whole_number(seasonal_d, "D"),
        whole_number(season, "seasonal", 1),
    )
    group = None if period is None else whole_number(period, "period", 2)
    return identify(data, working, whole_number(lag_max, "lag.max", 1), group, seasonal_label)


def identify(
    data: DataSet,
    working: Working,
    lag_max: int,
    group: int | None = None,
    in_seasons: bool = False,
) -> Value:
    w = working.of(data.values)
    acf, pacf = sample_acf(w, lag_max), sample_pacf(w, lag_max)
    label, operators = transformed_label(working.transform, data.units), working.operators
    write(f"Identification Output for {data.title}\n")
    write(f"w= {''.join(operators)}{' ' * bool(operators)}{label}\n")
    print_figure("Standard deviation of the working series=", float(w.std(ddof=1)))
    print_section("ACF", correlogram_table("ACF", acf))
    print_section("PACF", correlogram_table("Partial ACF", pacf))

    definition = make_call(
        "paste", "w = ", *map(parse_one, operators), " " * bool(operators), label
    )
    cells = [[1, 1], [2, 3]] if operators else [[1, 1], [2, 3], [2, 4]]
    heights, widths = (None, None) if operators else ([1.15, 1, 1], [1, 1.4])
    with panels.page(cells, data.title, definition, heights=heights, widths=widths):
        times = data.times(data.values.size - w.size)
        ylab = "w" if operators else label
        panels.frame(panels.span(times), panels.span(w), "Working series", data.time_units, ylab)
        call("abline", h=float(w.mean()), col=panels.RULE, lty=2)
        panels.trace(times, w)
        if not operators:
            _range_mean_panel(w, group or (working.seasonal if working.seasonal > 3 else 10))
        for correlogram, name in ((acf, "ACF"), (pacf, "PACF")):
            panels.correlogram_panel(
                correlogram, f"Sample {name}", name, period=working.seasonal, in_seasons=in_seasons
            )
    return r_list({name: _correlations(name, w, lag_max) for name in ("acf", "pacf")})


def _range_mean_panel(w: Floats, group: int) -> None:
    means, ranges = range_mean(w, group)
    heading = f"Range-mean plot (groups of {group})"
    panels.frame(panels.span(means), panels.span(ranges), heading, "Mean", "Range")
    panels.dots(means, ranges, size=1.1)


@builtin("show.acf(x)", visible=False)
def show_acf(ctx: Context, x: Value) -> Value:
    """Plot a series against its own past at lags 1 to 12, then its ACF. NAs are dropped.

    It prints the ordinary correlation of each lag's pairs, and returns the ACF.

    > acf <- show.acf(c(1, 3, 2, 5, 4))
     Lag        cor
       1 0.07559289
       2 0.98198051
    """
    data = data_set(x, ctx.label("x"))
    values = data.values[~np.isnan(data.values)]
    if values.size < 4 or not np.isfinite(values).all():
        raise RError("the series must have at least 4 values, all finite")
    acf = sample_acf(values, 38)
    lags = np.arange(1, min(_SCATTERED_LAGS, values.size - 3) + 1)
    pairs = [(values[lag:], values[:-lag]) for lag in lags]
    correlations = np.array([np.corrcoef(*pair)[0, 1] for pair in pairs])
    print_value(table({"Lag": lags, "cor": nan_as_na(correlations)}))
    cells = np.arange(1, 4 * -(-lags.size // 4) + 1).reshape(-1, 4)
    cells = np.vstack([np.where(cells > lags.size, 0, cells), np.full(4, lags.size + 1)])
    with panels.page(cells, data.title, "Each value against the one k steps before it"):
        limits = panels.span(values)
        for lag, (now, before), r in zip(lags, pairs, correlations):
            heading = f"Lag {lag}" if np.isnan(r) else f"Lag {lag} (r = {r:.2f})"
            panels.frame(limits, limits, heading, f"Z(t - {lag})", "Z(t)")
            panels.dots(before, now)
        panels.correlogram_panel(acf, "Sample ACF", "ACF", period=data.frequency)
    return _correlations("acf", values, acf.values.size)


@builtin("prewhiten(x.d, y.d, model)", visible=False)
def prewhiten(ctx: Context, x_d: Value, y_d: Value, model: Value) -> Value:
    """Filter an input `x.d` and an output `y.d` by one model, and show their cross-correlations.

    The model's coefficients are used as given. An input that leads shows at positive lags.

    > model <- list(ndiff = 1, ma = 0.45)
    > invisible(capture.output(found <- prewhiten(BJsales.lead, BJsales, model)))
    > found$lag[which.max(found$acf)]
    [1] 3
    """
    x, y = complete(data_set(x_d, ctx.label("x.d"))), complete(data_set(y_d, ctx.label("y.d")))
    whitener = read_model(fitted_model(model), x.frequency)
    values, size = prewhitened_correlations(x.values, y.values, whitener)
    correlogram, reach = Correlogram(values, np.full(values.size, size**-0.5)), values.size // 2
    print_value(correlogram_table("CCF", correlogram, -reach))
    with panels.page([[1]], "Prewhitened cross-correlations", f"{x.title} and {y.title}"):
        heading = "The input leads at positive lags"
        panels.correlogram_panel(correlogram, heading, "CCF", first_lag=-reach)
        call("abline", v=0.0, col=panels.RULE, lty=3)
    return r_list({"lag": np.arange(-reach, reach + 1), "acf": values})
