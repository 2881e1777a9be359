"""Fitting a VAR, choosing its order, restricting it, and deriving one from `ca.jo`."""

from collections.abc import Mapping
from typing import Literal

import numpy as np

from rlike.numerics.multivariate.autoregression import (
    order_criteria,
    past_values,
    significant_regressors,
)
from rlike.numerics.multivariate.johansen import johansen
from rlike.runtime import Context, Floats, builtin, call, invalid
from rlike.values import (
    Call,
    RError,
    Value,
    Vector,
    as_float,
    as_matrix,
    assign_field,
    attr,
    field,
    fields,
    inherits,
    integer,
    matrix,
    r_list,
    with_attrs,
)
from rlike_builtins.stats.model_tools import make_frame
from rlike_builtins.stats.ts_values import column_names
from rlike_builtins.urca.cointegration import (
    Columns,
    error_correction_form,
    lag_names,
    named_columns,
    season_columns,
    stacked,
)
from rlike_builtins.urca.results import evaluate_with
from rlike_builtins.vars.fits import read_fit

Terms = Literal["const", "trend", "both", "none"]
CRITERIA = ("AIC", "HQ", "SC", "FPE")
_CRITERION_NAMES = [f"{name}(n)" for name in CRITERIA]


def deterministic_columns(kind: str, season: int | None, first: int, count: int) -> Columns:
    """The constant, trend and seasons for `count` times from position `first`."""
    columns = {"const": np.ones(count), "trend": np.arange(1.0, count + 1) + first}
    wanted = {name: values for name, values in columns.items() if kind in (name, "both")}
    return wanted | season_columns(season, first, count)


def _variables(
    y: Value, kind: str, season: int | None, exogen: Value
) -> tuple[Floats, list[str], Columns]:
    """The series, their names, and the other regressors at every time."""
    series, extra = named_columns(y, "y", "y"), named_columns(exogen, "exo", "exogen")
    if len(series) < 2:
        raise RError(
            "The matrix 'y' should contain at least two variables."
            " For univariate analysis consider ar() and arima() in package stats.\n"
        )
    values = np.column_stack(list(series.values()))
    if np.isnan(values).any():
        raise RError("\nNAs in y.\n")
    if any(column.size != len(values) for column in extra.values()):
        raise RError("\nDifferent row size of y and exogen.\n")
    return values, list(series), deterministic_columns(kind, season, 0, len(values)) | extra


def best_orders(criteria: Floats) -> list[int]:
    """For each criterion, the order at which it is least."""
    return (np.where(np.isnan(criteria), np.inf, criteria).argmin(axis=1) + 1).tolist()


@builtin(
    'VARselect(y, lag.max = 10, type = c("const", "trend", "both", "none"), season = NULL,'
    " exogen = NULL)"
)
def var_select(y: Value, lag_max: int, kind: Terms, season: int | None, exogen: Value) -> Value:
    """Four information criteria for VARs of orders 1 to `lag.max`, and the order that each picks.

    > VARselect(diff(log(EuStockMarkets)), lag.max = 5)$selection
    AIC(n)  HQ(n)  SC(n) FPE(n)
         1      1      1      1
    """
    values, _, terms = _variables(y, kind, season, exogen)
    criteria = order_criteria(values, stacked(terms, len(values)), abs(lag_max))
    orders = [str(order) for order in range(1, abs(lag_max) + 1)]
    selection = integer(best_orders(criteria), names=_CRITERION_NAMES)
    return r_list({"selection": selection, "criteria": matrix(criteria, _CRITERION_NAMES, orders)})


def _equation(response: Floats, regressors: Mapping[str, Floats], table: str) -> Value:
    variables = {"y": response, table: make_frame(regressors)}
    return evaluate_with(f"lm(y ~ -1 + ., data = {table})", variables)


def _with_intercept(equation: Value) -> Value:
    """So that R² is measured about the mean, the constant being an ordinary column."""
    return assign_field(equation, "terms", with_attrs(field(equation, "terms"), intercept=1.0))


@builtin(
    'VAR(y, p = 1, type = c("const", "trend", "both", "none"), season = NULL, exogen = NULL,'
    ' lag.max = NULL, ic = c("AIC", "HQ", "SC", "FPE"))'
)
def var(
    ctx: Context,
    y: Value,
    p: Vector,
    kind: Terms,
    season: int | None,
    exogen: Value,
    lag_max: int | None,
    ic: Literal["AIC", "HQ", "SC", "FPE"],
) -> Value:
    """Fit a vector autoregression of order `p` by least squares, one `lm` for each column of `y`.

    With `lag.max`, the criterion `ic` picks the order. `season` adds centred seasonal dummies.

    > round(Bcoef(VAR(diff(cbind(mdeaths, fdeaths)), type = "none")), 2)
            mdeaths.l1 fdeaths.l1
    mdeaths      -0.06       0.86
    fdeaths       0.20      -0.21
    """
    values, names, terms = _variables(y, kind, season, exogen)
    if lag_max is not None:
        criteria = order_criteria(values, stacked(terms, len(values)), abs(lag_max))
        p = integer([best_orders(criteria)[CRITERIA.index(ic)]], names=f"{ic}(n)")
    if not 1 <= as_float(p) < len(values):
        raise invalid("p")
    order = int(as_float(p))
    regressors = dict(zip(lag_names(names, order), past_values(values, order).T))
    regressors |= {name: column[order:] for name, column in terms.items()}
    responses = dict(zip(names, values[order:].T))
    equations = {name: _equation(each, regressors, "datamat") for name, each in responses.items()}
    if "const" in terms:
        equations = {name: _with_intercept(each) for name, each in equations.items()}
    used, shown = call("-", len(values), p), ctx.matched_call()
    if season is not None:
        arguments = [float(season) if name == "season" else expr for name, expr in shown.items()]
        shown = Call(shown.fn, arguments, shown.names)
    parts = {
        "varresult": equations,
        "datamat": make_frame(responses | regressors),
        "y": call("colnames<-", call("as.matrix", y), names),
        "type": kind,
        "p": p,
        "K": len(names),
        "obs": used,
        "totobs": call("+", used, p),
        "restrictions": None,
        "call": shown,
    }
    return r_list(parts, cls="varest")


@builtin('restrict(x, method = c("ser", "manual"), thresh = 2, resmat = NULL)')
def restrict(x: Value, method: Literal["ser", "manual"], thresh: float, resmat: Value) -> Value:
    """Refit a VAR without the regressors whose |t| is below `thresh`, or that are 0 in `resmat`.

    > restrict(VAR(diff(cbind(mdeaths, fdeaths))), thresh = 1)$restrictions
            mdeaths.l1 fdeaths.l1 const
    mdeaths          0          1     0
    fdeaths          1          0     0
    """
    fit = read_fit(x, allow_vecm=False)
    model, labels = fit.model, lag_names(fit.names, fit.model.order) + fit.terms
    responses = model.y[model.order :].T
    if method == "ser":
        kept = np.array(
            [significant_regressors(model.regressors, y, abs(thresh)) for y in responses]
        )
    elif resmat is None or as_matrix(resmat).shape != fit.included.shape:
        rows, columns = fit.included.shape
        raise RError(f"\n Please provide resmat with dimensions: {rows} x {columns} \n")
    else:
        kept = as_matrix(resmat) == 1
    equations = fields(field(x, "varresult"))
    for name, response, row, before in zip(fit.names, responses, kept, fit.included):
        if not row.any():
            raise RError(f"\nNo significant regressors remaining in equation for {name} .\n")
        if method == "manual" or (row != before).any():
            regressors = {labels[j]: model.regressors[:, j] for j in np.flatnonzero(row)}
            equations[name] = _equation(response, regressors, "datares")
    x = assign_field(x, "varresult", r_list(equations))
    return assign_field(x, "restrictions", matrix(kept.astype(float), fit.names, labels))


@builtin("vec2var(z, r = 1)")
def vec2var(ctx: Context, z: Value, rank: int) -> Value:
    """The VAR in levels that a `ca.jo` result implies, with `r` cointegrating relations.

    > levels <- vec2var(ca.jo(cbind(BJsales, BJsales.lead), K = 4))
    > round(predict(levels, n.ahead = 2)$fcst$BJsales[, "fcst"], 1)
    [1] 262.7 263.9
    """
    if not inherits(z, "ca.jo"):
        raise RError("\nPlease, provide object of class 'ca.jo' as 'z'.\n")
    y, names = as_matrix(attr(z, "x")), column_names(attr(z, "x")) or []
    if not 1 <= rank < len(names):
        raise RError(
            f"\nThe cointegration rank 'r' must be in the interval [1:{len(names) - 1}].\n"
        )
    form, dummies = error_correction_form(z)
    model = johansen(y, form).in_levels(rank)
    terms = ["constant", *[f"trend.l{form.level_lag}"] * (form.restricted == "trend"), *dummies]
    lags = lag_names(names, form.order)
    data = [y[form.order :], model.terms[form.order :], past_values(y, form.order)]
    parts = {
        "deterministic": matrix(model.coefficients[:, len(lags) :], names, terms),
        "A": {f"A{lag}": a for lag, a in enumerate(lag_matrices(model.lag_coefficients, names), 1)},
        "p": form.order,
        "K": len(names),
        "y": attr(z, "x"),
        "obs": model.size,
        "totobs": len(y),
        "call": ctx.matched_call(),
        "vecm": z,
        "datamat": matrix(np.hstack(data), None, names + terms + lags),
        "resid": matrix(model.residuals, None, [f"resids of {name}" for name in names]),
        "r": rank,
    }
    return r_list(parts, cls="vec2var")


def lag_matrices(coefficients: Floats, names: list[str]) -> list[Vector]:
    """A_1 … A_p, from the matrix that holds them side by side."""
    blocks = np.hsplit(coefficients, coefficients.shape[1] // len(names))
    return [
        matrix(block, names, [f"{name}.l{lag}" for name in names])
        for lag, block in enumerate(blocks, 1)
    ]
