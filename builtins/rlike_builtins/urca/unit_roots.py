"""The unit-root and stationarity tests."""

from collections.abc import Mapping
from typing import Literal

import numpy as np

from rlike.numerics import unit_roots
from rlike.numerics.unit_root_tables import CriticalValues
from rlike.runtime import Floats, builtin, call
from rlike.values import (
    NA,
    RError,
    Value,
    Vector,
    as_floats,
    double,
    field,
    matrix,
    type_of,
    warning,
)
from rlike_builtins.stats.model_tools import make_frame
from rlike_builtins.stats.ts_values import column_count
from rlike_builtins.urca.results import evaluate_with, formal_object

Terms = Literal["constant", "trend"]
_DESCRIPTIONS = {"constant": "with intercept", "trend": "with intercept and trend"}


def _critical_matrix(rows: Mapping[str, CriticalValues]) -> Vector:
    levels = next(iter(rows.values())).levels
    values = np.array([row.values for row in rows.values()])
    return matrix(values, rows, [f"{100 * level:g}pct" for level in levels])


def _observed(values: Floats) -> Floats:
    return values[~np.isnan(values)]


def _truncation(rule: str, use_lag: int | None, size: int) -> int:
    if use_lag is not None and use_lag >= 0:
        return use_lag
    if use_lag is not None:
        warning("\nuse.lag has to be positive and integer; lags='short' used.")
        rule = "short"
    return 0 if rule == "nil" else unit_roots.truncation_lag(max(size, 0), long=rule == "long")


@builtin(
    'ur.df(y, type = c("none", "drift", "trend"), lags = 1, selectlags = c("Fixed", "AIC", "BIC"))'
)
def ur_df(
    y: Value,
    kind: Literal["none", "drift", "trend"],
    lags: int,
    selectlags: Literal["Fixed", "AIC", "BIC"],
) -> Value:
    """The augmented Dickey-Fuller test. A `tau` below its critical value rejects a unit root.

    `selectlags` picks from 1 to `lags` lagged differences. See `summary`, `@teststat` and `@cval`.

    > ur.df(LakeHuron, type = "drift")@teststat
                   tau2     phi1
    statistic -3.897668 7.633347
    """
    if column_count(y) > 1:
        raise RError("\ny is not a vector or univariate time series.\n")
    y = call("unlist", y)
    if type_of(y) == "character":
        raise RError("non-numeric argument to binary operator")
    values = as_floats(y)
    if np.isnan(values).any():
        raise RError("\nNAs in y.\n")
    if lags < 0:
        raise RError("\nLags must be set to an non negative integer value.\n")
    test = unit_roots.dickey_fuller(
        values, kind, lags, None if selectlags == "Fixed" else selectlags
    )
    data, past = test.regression, test.regression.past_changes
    terms = {"none": "- 1", "drift": "+ 1", "trend": "+ 1 + tt"}[kind] + " + z.diff.lag" * bool(
        lags
    )
    variables = {
        "z.diff": data.change,
        "z.lag.1": data.level,
        "tt": data.times,
        "z.diff.lag": past[:, 0] if past.shape[1] == 1 else past,
    }
    regression = evaluate_with(f"summary(lm(z.diff ~ z.lag.1 {terms}))", variables)
    statistics = np.array([list(test.statistics.values())])
    slots = {
        "y": values,
        "model": kind,
        "lags": lags,
        "cval": _critical_matrix(test.critical),
        "res": field(regression, "residuals"),
        "teststat": matrix(statistics, ["statistic"], test.statistics),
        "testreg": regression,
        "test.name": "Augmented Dickey-Fuller Test",
    }
    return formal_object("ur.df", slots)


@builtin('ur.kpss(y, type = c("mu", "tau"), lags = c("short", "long", "nil"), use.lag = NULL)')
def ur_kpss(
    y: Floats,
    kind: Literal["mu", "tau"],
    lags: Literal["short", "long", "nil"],
    use_lag: int | None,
) -> Value:
    """The KPSS test. A large statistic rejects stationarity about a level ("mu") or trend ("tau").

    > ur.kpss(Nile)@teststat
    [1] 0.9654349
    """
    y = _observed(y)
    test = unit_roots.kpss(y, trend=kind == "tau", lags=_truncation(lags, use_lag, y.size))
    numbers = [str(row) for row in range(1, y.size + 1)] if kind == "tau" else None
    slots = {
        "y": y,
        "type": kind,
        "lag": test.lags,
        "cval": _critical_matrix({"critical values": test.critical}),
        "teststat": test.statistic,
        "res": double(test.residuals, names=numbers),
        "test.name": "KPSS",
    }
    return formal_object("ur.kpss", slots)


@builtin(
    'ur.pp(x, type = c("Z-alpha", "Z-tau"), model = c("constant", "trend"),'
    ' lags = c("short", "long"), use.lag = NULL)'
)
def ur_pp(
    x: Floats,
    kind: Literal["Z-alpha", "Z-tau"],
    model: Terms,
    lags: Literal["short", "long"],
    use_lag: int | None,
) -> Value:
    """The Phillips-Perron test of a unit root. Only "Z-tau" comes with critical values.

    > round(ur.pp(Nile, type = "Z-tau")@teststat, 2)
    [1] -5.65
    """
    x, trend = _observed(x), model == "trend"
    n = x.size - 1
    test = unit_roots.phillips_perron(x, trend=trend, lags=_truncation(lags, use_lag, n))
    variables = {"y": x[1:], "y.l1": x[:-1], "trend": np.arange(1, n + 1) - n / 2}
    regression = evaluate_with(f"summary(lm(y ~ y.l1{' + trend' * trend}))", variables)
    critical = _critical_matrix({"critical values": test.tau_critical})
    others = np.round(test.z_deterministic, 4)[:, None]
    slots = {
        "y": x[1:],
        "type": kind,
        "model": _DESCRIPTIONS[model],
        "lag": test.lags,
        "cval": critical if kind == "Z-tau" else call("matrix", NA, 1, 3),
        "teststat": test.z_tau if kind == "Z-tau" else test.z_alpha,
        "testreg": regression,
        "auxstat": matrix(others, ["Z-tau-mu", "Z-tau-beta"][: others.size], ["aux. Z statistics"]),
        "res": field(regression, "residuals"),
        "test.name": "Phillips-Perron",
    }
    return formal_object("ur.pp", slots)


def _gls_regression(detrended: Floats, lags: int) -> Value:
    data = unit_roots.DifferenceRegression.of(detrended, lags)
    past = {f"yd.diff.lag{lag}": column for lag, column in enumerate(data.past_changes.T, 1)}
    regressors = {"yd.lag": data.level, **past}
    variables = {
        "dfgls.form": evaluate_with(f"yd.diff ~ -1 + {' + '.join(regressors)}", {}),
        "data.dfgls": make_frame({"yd.diff": data.change, **regressors}),
    }
    return evaluate_with("summary(lm(dfgls.form, data = data.dfgls))", variables)


@builtin('ur.ers(y, type = c("DF-GLS", "P-test"), model = c("constant", "trend"), lag.max = 4)')
def ur_ers(y: Floats, kind: Literal["DF-GLS", "P-test"], model: Terms, lag_max: int) -> Value:
    """The Elliott-Rothenberg-Stock tests. A statistic below its critical value rejects a unit root.

    > round(ur.ers(log(lynx))@teststat, 2)
    [1] -3.2
    """
    if lag_max < 0:
        warning("\nlag.max bust be greater or equal to one and integer; setting lag.max=4")
        lag_max = 4
    y, trend = _observed(y), model == "trend"
    if kind == "DF-GLS":
        test = unit_roots.dickey_fuller_gls(y, trend=trend, lags=lag_max)
    else:
        test = unit_roots.point_optimal(y, trend=trend, max_lags=lag_max)
    slots = {
        "y": y,
        "yd": test.detrended,
        "type": kind,
        "model": _DESCRIPTIONS[model],
        "lag": test.lags,
        "cval": call("round", _critical_matrix({"critical values": test.critical}), 2),
        "teststat": test.statistic,
        "testreg": _gls_regression(test.detrended, lag_max) if kind == "DF-GLS" else None,
        "test.name": "Elliot, Rothenberg and Stock",
    }
    return formal_object("ur.ers", slots)
