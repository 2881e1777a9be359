"""Johansen's procedure, and the error-correction model that it implies."""

from typing import Literal, cast

import numpy as np

from rlike.numerics.multivariate.autoregression import seasonal_dummies
from rlike.numerics.multivariate.johansen import (
    ErrorCorrection,
    Johansen,
    Restricted,
    Statistic,
    critical_values,
    johansen,
)
from rlike.runtime import Context, Floats, builtin, call, not_implemented
from rlike.syntax import parse_one
from rlike.values import (
    NA,
    RError,
    Value,
    as_int,
    as_matrix,
    as_string,
    as_strings,
    assign_field,
    attr,
    inherits,
    matrix,
    r_list,
    warning,
)
from rlike_builtins.stats.model_tools import make_frame
from rlike_builtins.stats.ts_values import column_names
from rlike_builtins.urca.results import evaluate_with, formal_object, rank_hypotheses

Columns = dict[str, Floats]
_MODELS = {
    "none": "with linear trend",
    "const": "without linear trend and constant in cointegration",
    "trend": "with linear trend in cointegration",
}
_STATISTICS = {"eigen": "maximal eigenvalue statistic (lambda max)", "trace": "trace statistic"}


def named_columns(value: Value, prefix: str, argument: str) -> Columns:
    """The columns of a matrix or data frame under syntactic names; none for NULL."""
    if value is None:
        return {}
    table = call("as.matrix", value)
    if not (call("is.numeric", table) or call("is.logical", table)):
        raise RError(f"'{argument}' must be numeric")
    values, names = as_matrix(table), column_names(table)
    if names is None:
        names = [f"{prefix}{number}" for number in range(1, values.shape[1] + 1)]
        warning(f"No column names supplied in {argument}, using: {', '.join(names)} , instead.\n")
    return dict(zip(as_strings(call("make.names", names, unique=True)), values.T))


def stacked(columns: Columns, rows: int) -> Floats:
    return np.column_stack([np.empty((rows, 0)), *columns.values()])


def season_columns(period: int | None, first: int, count: int) -> Columns:
    """Centred dummies `sd1`, `sd2`, … for `count` times from position `first`."""
    if period is None:
        return {}
    dummies = seasonal_dummies(np.arange(first, first + count), period)
    return {f"sd{number}": column for number, column in enumerate(dummies.T, 1)}


def lag_names(names: list[str], order: int, tag: str = "l") -> list[str]:
    return [f"{name}.{tag}{lag}" for lag in range(1, order + 1) for name in names]


@builtin(
    'ca.jo(x, type = c("eigen", "trace"), ecdet = c("none", "const", "trend"), K = 2,'
    ' spec = c("longrun", "transitory"), season = NULL, dumvar = NULL)'
)
def ca_jo(
    ctx: Context,
    x: Value,
    statistic: Statistic,
    ecdet: Restricted,
    order: int,
    spec: Literal["longrun", "transitory"],
    season: int | None,
    dumvar: Value,
) -> Value:
    """Johansen's tests for the number of cointegrating relations among the columns of `x`.

    `K` is the order of the VAR in levels. `ecdet` puts a constant or a trend into the relations.

    > round(ca.jo(cbind(BJsales, BJsales.lead), type = "trace", K = 4)@teststat, 2)
    [1]  1.40 75.34
    """
    if order < 2:
        raise RError("\nK must be at least K=2.\n")
    series, extra = named_columns(x, "y", "x"), named_columns(dumvar, "exo", "dumvar")
    if len(series) < 2:
        raise RError("'x' must have at least two columns")
    y = np.column_stack(list(series.values()))
    if any(column.size != len(y) for column in extra.values()):
        raise RError("\nUnequal row length between dummy variables and x matrix.\n")
    kept = ~np.isnan(y).any(axis=1)
    if not kept.all() and (ecdet == "trend" or season):
        raise not_implemented("a trend or seasons for a series with missing values")
    dummies = extra | season_columns(season, 0, len(y))
    form = ErrorCorrection(order, ecdet, spec == "longrun", stacked(dummies, len(y))[kept])
    result, critical = johansen(y[kept], form), critical_values(ecdet, statistic, len(series))
    if critical is None:
        warning("\nToo many variables, critical values cannot be computed.\n")
    levels = ["10pct", "5pct", "1pct"]
    slots = {
        "type": _STATISTICS[statistic],
        "model": _MODELS[ecdet],
        "ecdet": ecdet,
        "lag": order,
        "P": len(series),
        "season": None if season is None else float(season),
        "dumvar": matrix(stacked(extra, len(y))[kept], None, extra) if extra else None,
        "cval": None
        if critical is None
        else matrix(critical, rank_hypotheses(len(series)), levels),
        "teststat": result.statistics(statistic),
        "lambda": result.eigenvalues,
        "bp": NA,
        "spec": spec,
        "call": ctx.matched_call(),
        "test.name": "Johansen-Procedure",
    }
    return formal_object("ca.jo", _matrices(result, list(series), list(dummies)) | slots)


def _matrices(result: Johansen, names: list[str], dummies: list[str]) -> dict[str, Value]:
    form = result.form
    changes = [f"{name}.d" for name in names]
    inside = {"none": [], "const": ["constant"], "trend": [f"trend.l{form.level_lag}"]}
    levels = [f"{name}.l{form.level_lag}" for name in names] + inside[form.restricted]
    constant = ["constant"] * (form.restricted != "const")
    short_run = constant + dummies + lag_names(names, form.order - 1, "dl")
    z0, zk, z1 = form.variables(result.y)
    errors = result.change_residuals - result.level_residuals @ result.impact().T
    residual_changes = [f"R0.{name}" for name in changes]
    return {
        "x": matrix(result.y, None, names),
        "Z0": matrix(z0, None, changes),
        "Z1": matrix(z1, None, short_run),
        "ZK": matrix(zk, None, levels),
        "Vorg": matrix(result.vectors, levels, levels),
        "V": matrix(result.relations, levels, levels),
        "W": matrix(result.loadings, changes, levels),
        "PI": matrix(result.impact(), changes, levels),
        "DELTA": matrix(errors.T @ errors / len(errors)),
        "GAMMA": matrix(result.short_run(), changes, short_run),
        "R0": matrix(result.change_residuals, None, residual_changes),
        "RK": matrix(result.level_residuals, None, [f"RK.{name}" for name in levels]),
    }


def error_correction_form(z: Value) -> tuple[ErrorCorrection, list[str]]:
    """The form behind a `ca.jo` result, with seasons before other dummies, and their names."""
    size, season = len(as_matrix(attr(z, "x"))), attr(z, "season")
    dummies = season_columns(None if season is None else as_int(season), 0, size)
    dummies |= named_columns(attr(z, "dumvar"), "exo", "dumvar")
    restricted, long_run = (
        cast(Restricted, as_string(attr(z, "ecdet"))),
        attr(z, "spec") == "longrun",
    )
    form = ErrorCorrection(as_int(attr(z, "lag")), restricted, long_run, stacked(dummies, size))
    return form, list(dummies)


@builtin("cajorls(z, r = 1, reg.number = NULL)")
def cajorls(z: Value, rank: int, equation: int | None) -> Value:
    """The error-correction regression `rlm` with `r` relations, and the relations `beta`.

    > test <- ca.jo(cbind(BJsales, BJsales.lead), K = 4)
    > round(c(cajorls(test)$beta), 2)
    [1]   1.00 -18.16
    """
    if not inherits(z, "ca.jo"):
        raise RError("\nPlease, provide object of class 'ca.jo' or 'cajo.test' as 'z'.\n")
    count = as_int(attr(z, "P"))
    if not 1 <= rank < count:
        raise RError(f"the cointegration rank 'r' must be from 1 to {count - 1}")
    if equation is not None and not 1 <= equation <= count:
        raise RError(f"'reg.number' must be from 1 to {count}")
    relations = as_matrix(attr(z, "V"))[:, :rank]
    beta = relations @ as_matrix(call("solve", matrix(relations[:rank])))
    beta[:rank] = np.eye(rank)  # Exactly, or rounding errors would show in the printed table.
    labels = [f"ect{number}" for number in range(1, rank + 1)]
    regressors = dict(zip(labels, (as_matrix(attr(z, "ZK")) @ beta).T))
    regressors |= named_columns(attr(z, "Z1"), "", "z")
    response = "z@Z0" if equation is None else "z@Z0[, reg.number]"
    variables = {"z": z, "reg.number": equation, "data.mat": make_frame(regressors)}
    fit = evaluate_with(f"lm({response} ~ {' + '.join(regressors)} - 1, data.mat)", variables)
    shown = parse_one("lm(formula = substitute(form1), data = data.mat)")
    relation_table = matrix(beta, column_names(attr(z, "ZK")), labels)
    return r_list({"rlm": assign_field(fit, "call", shown), "beta": relation_table})
