"""Choosing the number of differences."""

from collections.abc import Callable
from functools import partial
from typing import Literal, cast

from rlike.numerics.arima import differencing
from rlike.numerics.unit_roots import Criterion
from rlike.runtime import Context, Dots, Floats, builtin, call, match_arg, not_implemented, write
from rlike.values import (
    RError,
    Value,
    as_float,
    as_int,
    as_string,
    double,
    field,
    r_list,
    warning,
)
from rlike_builtins.forecast.release import imitates_8_4
from rlike_builtins.forecast.series import Series

UnitRoot = Literal["kpss", "adf", "pp"]
SeasonalRoot = Literal["seas", "ocsb", "hegy", "ch"]


def unit_root_test(kind: UnitRoot, settings: dict[str, Value]) -> differencing.UnitRootTest:
    """`settings` holds `alpha`, `type`, and the arguments of urca's function for the lags."""
    lag_name = "lags" if kind == "adf" else "use.lag"
    known = {"alpha", "type", lag_name, *(["selectlags"] if kind == "adf" else [])}
    for name in settings.keys() - known:
        if not (name == "lags" and settings[name] == "short"):
            raise not_implemented(f"argument '{name}' of the {kind} test")
    lags = None if settings.get(lag_name) is None else as_int(settings[lag_name])
    if lags is not None and lags < 0:
        raise RError(f"invalid '{lag_name}' argument")
    select = match_arg(settings.get("selectlags"), ("Fixed", "AIC", "BIC"), "selectlags")
    return differencing.UnitRootTest(
        kind,
        trend=match_arg(settings.get("type"), ("level", "trend"), "type") == "trend",
        alpha=differencing.tabulated_level(as_float(settings.get("alpha", 0.05))),
        lags=lags,
        select=None if select == "Fixed" else cast(Criterion, select),
    )


def seasonal_test(
    kind: SeasonalRoot, settings: dict[str, Value], series: Series
) -> Callable[[Floats, float], bool]:
    for name in settings.keys() - {"alpha"}:
        raise not_implemented(f"argument '{name}' of the seasonal test")
    alpha = differencing.tabulated_level(as_float(settings.get("alpha", 0.05)))
    if kind == "seas":
        window = 13 if imitates_8_4() else 11
        return partial(
            differencing.has_strong_season, window=window, periods=series.multiple_periods
        )
    if kind != "ocsb":
        raise not_implemented(f'test = "{kind}", which needs the uroot package,')
    if alpha != 0.05:
        warning(
            "Significance levels other than 5% are not currently supported by test='ocsb', "
            "defaulting to alpha = 0.05."
        )
    return differencing.has_seasonal_root


@builtin(
    "ndiffs(x, alpha = 0.05, test = c('kpss', 'adf', 'pp'), type = c('level', 'trend'),"
    " max.d = 2, ...)"
)
def ndiffs(x: Floats, alpha: float, test: UnitRoot, kind: Value, max_d: float, dots: Dots) -> float:
    """How many first differences make the series stationary, by repeated unit-root tests.

    > ndiffs(WWWusage)
    [1] 1
    """
    chosen = unit_root_test(test, {**dots.named(), "alpha": alpha, "type": kind})
    return float(differencing.count_differences(x, chosen, max_d))


@builtin(
    "nsdiffs(x, alpha = 0.05, m = frequency(x), test = c('seas', 'ocsb', 'hegy', 'ch'),"
    " max.D = 1, ...)"
)
def nsdiffs(
    ctx: Context, x: Value, alpha: float, m: float, test: SeasonalRoot, max_d: float, dots: Dots
) -> float:
    """How many seasonal differences the series needs.

    By default one is taken if the season explains over 64% of the variance that the trend leaves.

    > nsdiffs(log(AirPassengers))
    [1] 1
    """
    series = Series.of(x)
    chosen = seasonal_test(test, {**dots.named(), "alpha": alpha}, series)
    if not ctx.missing("m"):
        warning("argument m is deprecated; please set the frequency in the ts object.")
    return float(differencing.count_seasonal_differences(series.values, m, chosen, max_d))


@builtin("ocsb.test(x, lag.method = c('fixed', 'AIC', 'BIC', 'AICc'), maxlag = 0)")
def ocsb_test(
    ctx: Context, x: Value, lag_method: Literal["fixed", "AIC", "BIC", "AICc"], maxlag: int
) -> Value:
    """The OCSB test. A statistic below the critical value rejects a seasonal unit root.

    > round(ocsb.test(AirPassengers)$critical, 3)
    [1] -1.803
    """
    series = Series.of(x)
    period = round(series.frequency)
    if period <= 1:
        raise RError("Data must be seasonal to use `ocsb.test`. Check your ts frequency.")
    if not 0 <= maxlag < series.size:
        raise RError("invalid 'maxlag' argument")
    select = None if lag_method == "fixed" else lag_method
    result = differencing.ocsb(series.values, period, maxlag, select)
    parts = {
        "statistics": double([result.statistic], names=["xregZ5"]),
        "critical": result.critical,
        "method": "OCSB test",
        "lag.method": lag_method,
        "lag.order": float(result.lags),
        "data.name": ctx.label("x"),
    }
    return r_list(parts, cls="OCSBtest")


@builtin("print.OCSBtest(x, ...)", visible=False)
def print_ocsb(x: Value) -> None:
    """Show the statistic of an OCSB test beside its critical value."""

    def text(name: str) -> str:
        return as_string(field(x, name))

    def rounded(name: str) -> str:
        return as_string(call("round", field(x, name), 4))

    write(
        f"\n\t{text('method')}\n\ndata:  {text('data.name')}\n\n"
        f"Test statistic: {rounded('statistics')}, 5% critical value: {rounded('critical')}\n"
        "alternative hypothesis: stationary\n\n"
        f"Lag order {text('lag.order')} was selected using {text('lag.method')}"
    )
