"""`auto.arima`: from its many arguments to a search, and from the search to a model."""

import math
from contextlib import closing

import numpy as np

from rlike.numerics.arima import auto
from rlike.numerics.arima.candidates import InformationCriterion
from rlike.numerics.arima.fit import MAX_LAG, Method, Settings
from rlike.numerics.arima.search import Quadruple, Space
from rlike.numerics.cleaning import is_constant
from rlike.runtime import Context, Dots, builtin, call, invalid, message, write
from rlike.runtime.arguments import as_tags, match_arguments
from rlike.values import (
    Promise,
    RError,
    Value,
    as_float,
    as_int,
    assign_field,
    fields,
    is_true,
    length,
    warning,
)
from rlike_builtins.forecast.arima import (
    criteria_and_variance,
    effective_size,
    model_object,
    numeric_regressors,
    regressor_matrix,
    transformed,
    with_drift,
)
from rlike_builtins.forecast.differences import (
    SeasonalRoot,
    UnitRoot,
    seasonal_test,
    unit_root_test,
)
from rlike_builtins.forecast.release import imitates_8_4
from rlike_builtins.forecast.search_reports import ProgressBar, Trace, trial_label
from rlike_builtins.forecast.series import Series
from rlike_builtins.stats.arima_inputs import (
    Regressors,
    optional_floats,
    read_series,
    with_optimiser,
)
from rlike_builtins.stats.arima_objects import arima_fields
from rlike_builtins.stats.ts_values import Times, column_count, to_series

# The arguments of `arima` that the search leaves to the user.
_PASSED_ON = (
    "transform.pars",
    "fixed",
    "init",
    "n.cond",
    "SSinit",
    "optim.method",
    "optim.control",
    "kappa",
)


@builtin(
    "auto.arima(y, d = NA, D = NA, max.p = 5, max.q = 5, max.P = 2, max.Q = 2, max.order = 5,"
    " max.d = 2, max.D = 1, start.p = 2, start.q = 2, start.P = 1, start.Q = 1,"
    " stationary = FALSE, seasonal = TRUE, ic = c('aicc', 'aic', 'bic'), stepwise = TRUE,"
    " nmodels = 94, trace = FALSE, approximation = (length(x) > 150 | frequency(x) > 12),"
    " method = NULL, truncate = NULL, xreg = NULL, test = c('kpss', 'adf', 'pp'),"
    " test.args = list(), seasonal.test = c('seas', 'ocsb', 'hegy', 'ch'),"
    " seasonal.test.args = list(), allowdrift = TRUE, allowmean = TRUE, lambda = NULL,"
    " biasadj = FALSE, parallel = FALSE, num.cores = 2, x = y, ...)",
    ignores="num.cores",
)
def auto_arima(
    ctx: Context,
    y: Promise,
    d: float,
    seasonal_d: float,
    max_p: float,
    max_q: float,
    max_seasonal_p: float,
    max_seasonal_q: float,
    max_order: float,
    max_d: float,
    max_seasonal_d: float,
    start_p: float,
    start_q: float,
    start_seasonal_p: float,
    start_seasonal_q: float,
    stationary: bool,
    seasonal: bool,
    ic: InformationCriterion,
    stepwise: bool,
    nmodels: int,
    trace: bool,
    approximation: bool,
    method: Method | None,
    truncate: int | None,
    xreg: Value,
    test: UnitRoot,
    test_args: Value,
    season_test: SeasonalRoot,
    season_test_args: Value,
    allowdrift: bool,
    allowmean: bool,
    lam: Value,
    biasadj: bool,
    parallel: bool,
    x: Value,
    dots: Dots,
) -> Value:
    """Choose and fit an ARIMA model.

    Tests choose `D` and `d` unless they are given. Then a stepwise walk, or with
    `stepwise = FALSE` a search of all orders that add up to at most `max.order`, finds the lowest
    `ic`. Under `approximation`, the default for long series, candidates are compared by
    conditional least squares and only the best is fitted exactly. `trace` lists them.

    `options(rlike.forecast = "8.4")` selects the search of that older release, which some
    textbooks and slides show.

    > arimaorder(auto.arima(WWWusage))
    p d q
    1 1 1
    """
    original, series, regressors = _read_data(x, xreg)
    naming: dict[str, Value] = {
        "call": ctx.matched_call(),
        "series": ctx.label("x" if ctx.missing("y") else "y"),
        "x": original,
    }
    if is_constant(series.values):
        return _constant_model(series, allowmean, dots, naming)
    series, transform = transformed(series, lam, biasadj)
    differencing = auto.Differencing(
        d=0 if stationary else _given_count(d, "d"),
        D=0 if stationary else _given_count(seasonal_d, "D"),
        most=max_d,
        most_seasonal=max_seasonal_d,
        test=unit_root_test(test, _settings(test_args)),
        seasonal_test=seasonal_test(season_test, _settings(season_test_args), series),
    )
    space = Space(
        largest=_quadruple("max", max_p, max_q, max_seasonal_p, max_seasonal_q),
        start=_quadruple("start", start_p, start_q, start_seasonal_p, start_seasonal_q),
        largest_sum=_count(max_order, "max.order"),
        most_trials=nmodels,
    )
    options = auto.Options(
        differencing=differencing,
        space=space,
        seasonal=seasonal,
        criterion=ic,
        stepwise=stepwise,
        approximate=None if ctx.missing("approximation") else approximation,
        truncate=truncate and _count(truncate, "truncate", series.size),
        method=method,
        allow_mean=allowmean,
        allow_drift=allowdrift,
        settings=_fit_settings(dots),
        release_8_4=imitates_8_4(),
    )
    selection = _search(series, regressors, options, _may_trace(trace, parallel, stepwise))
    parts = _model_fields(selection, series, regressors)
    return model_object({**parts, **naming, "lambda": transform.to_r()})


def _read_data(x: Value, xreg: Value) -> tuple[Value, Series, Regressors]:
    """The data as a `ts`; and the series and regressors from its first known value on."""
    if column_count(x) > 1:
        raise RError("auto.arima can only handle univariate time series")
    original = to_series(x)
    series = Series.timing_of(original, read_series(original)[0])
    known = np.flatnonzero(~np.isnan(series.values))
    if not known.size:
        raise RError("All data are missing")
    first = 0 if imitates_8_4() else int(known[0])
    regressors = numeric_regressors(xreg) or Regressors.none(series.size)
    trimmed = Regressors(regressors.values[first:], regressors.names)
    return original, series.part(first, series.size), trimmed


def _count(value: float, name: str, most: int = 4 * MAX_LAG) -> int:
    if not value >= 0:
        raise invalid(name)
    return int(min(value, most))


def _given_count(value: float, name: str) -> int | None:
    return None if math.isnan(value) else _count(value, name)


def _quadruple(prefix: str, *values: float) -> Quadruple:
    p, q, seasonal_p, seasonal_q = (_count(v, f"{prefix}.{n}") for v, n in zip(values, "pqPQ"))
    return p, q, seasonal_p, seasonal_q


def _settings(arguments: Value) -> dict[str, Value]:
    return fields(arguments) if length(arguments) else {}


def _fit_settings(dots: Dots) -> Settings:
    slots = match_arguments(_PASSED_ON, dots.args, as_tags(dots.names)).slots
    given = {name: dots.values[slot] for name, slot in zip(_PASSED_ON, slots) if slot is not None}
    usual = Settings()
    settings = Settings(
        fixed=optional_floats(given.get("fixed"), "fixed"),
        init=optional_floats(given.get("init"), "init"),
        transform=is_true(given.get("transform.pars", True)),
        conditioned=as_int(given.get("n.cond", 0)),
        kappa=as_float(given.get("kappa", usual.kappa)),
    )
    return with_optimiser(settings, given.get("optim.method", "BFGS"), given.get("optim.control"))


def _may_trace(trace: bool, parallel: bool, stepwise: bool) -> bool:
    """An exhaustive search uses all cores anyway, so `parallel` only brings R's remarks."""
    if parallel and stepwise:
        warning(
            "Parallel computer is only implemented when stepwise=FALSE, "
            "the model will be fit in serial."
        )
    elif parallel and trace:
        message("Tracing model searching in parallel is not supported.\n")
        return False
    return trace


def _search(
    series: Series, regressors: Regressors, options: auto.Options, trace: bool
) -> auto.Selection:
    with closing(Trace() if trace else ProgressBar()) as report:
        selection = auto.auto_arima(
            series.values, series.frequency, regressors.values, options, report
        )
    if trace and selection.searched:
        write(f"\n\n Best model: {trial_label(selection.problem, selection.trial)} \n\n")
    return selection


def _model_fields(
    selection: auto.Selection, series: Series, regressors: Regressors
) -> dict[str, Value]:
    fit, size = selection.trial.fit, selection.problem.series.size
    assert fit is not None
    kept = Regressors(selection.problem.regressors, regressors.names)
    constant = selection.trial.candidate.constant
    if constant and fit.orders.lost:
        kept = with_drift(kept, np.arange(1.0, size + 1))
    names = ["intercept", *kept.names] if constant and not fit.orders.lost else kept.names
    times = Times(series.part(series.size - size, series.size).start, series.end, series.frequency)
    parts = {**arima_fields(fit, names, times, None, ""), "aic": float(selection.trial.aic)}
    # Unlike `Arima`, the search counts the times at which only a regressor is missing.
    criteria = criteria_and_variance(parts, effective_size(selection.problem.series, fit.orders))
    xreg = regressor_matrix(kept) if kept.names else None
    if "drift" in kept.names:
        parts["xreg"] = xreg
    return {**parts, "bic": criteria["bic"], **criteria, "xreg": xreg}


def _constant_model(series: Series, mean: bool, dots: Dots, naming: dict[str, Value]) -> Value:
    level = float(series.values.mean()) if mean else None
    model = call("forecast::Arima", series.to_r(), dots, include_mean=mean, fixed=level)
    for name, value in {**naming, "constant": True}.items():
        model = assign_field(model, name, value)
    return model
