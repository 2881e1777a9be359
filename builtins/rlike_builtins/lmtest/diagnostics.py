"""Tests of a regression's errors and of its form. Each takes a formula or a fitted model."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from rlike.numerics import durbin_watson
from rlike.numerics.distributions import ChiSquared, Normal, VarianceRatio
from rlike.numerics.least_squares import LeastSquaresFit, least_squares
from rlike.runtime import Context, Floats, builtin
from rlike.values import (
    Call,
    RError,
    Value,
    as_floats,
    as_matrix,
    dollar,
    field,
    inherits,
    integer,
    is_list,
    is_numeric,
    length,
    matrix,
    warning,
    with_attrs,
)
from rlike_builtins.stats.design_matrix import design_matrix
from rlike_builtins.stats.formulas import terms_of
from rlike_builtins.stats.htest import Alternative, htest, sided, tail_area, upper_tail
from rlike_builtins.stats.lm import single_response
from rlike_builtins.stats.model_frame import ModelFrame, build_frame, frame_of_model, plain_data
from rlike_builtins.stats.model_tools import labelled

_SIDES = 'alternative = c("greater", "two.sided", "less")'


@dataclass(frozen=True)
class Regression:
    """A design and its response, in the order that the test is to take them."""

    x: Floats
    y: Floats
    frame: ModelFrame

    @staticmethod
    def of(model: Value, data: Value, order_by: Value = None) -> Regression:
        frame = _frame(model, data)
        if frame.weights is not None and np.ptp(frame.weights) > 0:
            raise RError("weighted regressions are not supported")
        x = design_matrix(frame, field(model, "contrasts") if is_list(model) else None).values
        y = single_response(frame).data
        if order_by is None:
            return Regression(x, y, frame)
        key = (
            design_matrix(_frame(order_by, data)).values[:, -1]
            if isinstance(order_by, Call)
            else as_floats(order_by)
        )
        order = np.argsort(key, kind="stable")
        return Regression(x[order], y[order], frame)

    def fit(self, extra: Floats | None = None) -> LeastSquaresFit:
        return least_squares(self.x if extra is None else np.hstack([self.x, extra]), self.y)


def _frame(model: Value, data: Value) -> ModelFrame:
    if not inherits(model, "formula"):
        dollar(model, "terms")
        return frame_of_model(model)
    data = plain_data(data) if length(data) else None
    return build_frame(terms_of(model, data), data)


def _f_test(name: str, gain: float, large: LeastSquaresFit, terms: int) -> dict[str, Any]:
    """The parts of a test that `terms` further regressors explain nothing."""
    df = large.residuals.size - large.coefficients.size
    statistic = np.float64(gain) / terms / large.rss * df
    return {
        "statistic": {name: statistic},
        "parameter": {"df1": terms, "df2": df},
        "p_value": upper_tail(VarianceRatio(terms, df), statistic),
    }


@builtin(
    f"dwtest(formula, order.by = NULL, {_SIDES}, iterations = 15, exact = NULL, tol = 1e-10,"
    " data = list())",
    refuses="tol",
)
def dwtest(
    ctx: Context,
    model: Value,
    order_by: Value,
    alternative: Alternative,
    nodes: int,
    exact: bool | None,
    data: Value,
) -> Value:
    """The Durbin-Watson test for autocorrelated errors; exact for fewer than 100 cases.

    > lmtest::dwtest(dist ~ speed, data = cars)$p.value
    [1] 0.09521709
    """
    regression = Regression.of(model, data, order_by)
    (size, terms), residuals = regression.x.shape, regression.fit().residuals
    statistic = durbin_watson.durbin_watson_statistic(residuals)
    exact = size < 100 if exact is None else exact
    below = (
        durbin_watson.exact_lower_tail(statistic, regression.x, nodes)
        if exact and size > 2
        else math.nan
    )
    if 0 <= below <= 1:
        p_value = sided(1 - below, below, alternative)
    elif size < max(5, terms):
        warning("not enough observations for computing approximate p value, set to 1")
        p_value = 1.0
    else:
        mean, variance = durbin_watson.null_moments(regression.x)
        p_value = tail_area(Normal(), (mean - statistic) / np.sqrt(variance), alternative)
    relation = "not" if alternative == "two.sided" else f"{alternative} than"
    return htest(
        statistic={"DW": statistic},
        method="Durbin-Watson test",
        alternative=f"true autocorrelation is {relation} 0",
        p_value=p_value,
        data_name=ctx.label("formula"),
    )


@builtin(
    'bgtest(formula, order = 1, order.by = NULL, type = c("Chisq", "F"), data = list(), fill = 0)'
)
def bgtest(
    ctx: Context,
    model: Value,
    order: int,
    order_by: Value,
    kind: Literal["Chisq", "F"],
    data: Value,
    fill: float,
) -> Value:
    """The Breusch-Godfrey test for autocorrelation of the errors up to lag `order`.

    > lmtest::bgtest(dist ~ speed, order = 2, data = cars)$statistic
     LM test
    2.784573
    """
    regression = Regression.of(model, data, order_by)
    errors = regression.fit().residuals
    if not 1 <= order <= errors.size:
        raise RError("invalid 'order' argument")
    lags = np.column_stack(
        [np.r_[np.full(lag, fill), errors[:-lag]] for lag in range(1, order + 1)]
    )
    known = ~np.isnan(lags).any(axis=1)
    x, errors = np.hstack([regression.x, lags])[known], errors[known]
    auxiliary = least_squares(x, errors)
    explained = errors @ errors - auxiliary.rss
    if kind == "F":
        parts = _f_test("LM test", explained, auxiliary, order)
    else:
        statistic = errors.size * explained / (errors @ errors)
        parts = {
            "statistic": {"LM test": statistic},
            "parameter": integer([order], names="df"),
            "p_value": upper_tail(ChiSquared(order), statistic),
        }
    names = design_matrix(regression.frame).names + [
        f"lag(resid)_{lag + 1}" for lag in range(order)
    ]
    kept = [names[i] for i in auxiliary.qr.pivot[: auxiliary.rank]]
    result = htest(
        **parts,
        method=f"Breusch-Godfrey test for serial correlation of order up to {order}",
        data_name=ctx.label("formula"),
        coefficients=labelled(auxiliary.coefficients, names),
        vcov=matrix(
            auxiliary.qr.unscaled_covariance() * auxiliary.rss / auxiliary.df_residual, kept, kept
        ),
    )
    return with_attrs(result, cls=["bgtest", "htest"])


@builtin("vcov.bgtest(object, ...)")
def vcov_bgtest(test: Value) -> Value:
    """The covariance matrix of the auxiliary regression."""
    return field(test, "vcov")


@builtin("df.residual.bgtest(object, ...)")
def df_residual_bgtest(test: Value) -> Value:
    """The residual degrees of freedom of the F form."""
    return field(field(test, "parameter"), "df2")


@builtin(
    "bptest(formula, varformula = NULL, studentize = TRUE, data = list(), weights = NULL)",
    refuses="weights",
)
def bptest(
    ctx: Context, model: Value, variance_model: Value, studentize: bool, data: Value
) -> Value:
    """The Breusch-Pagan test that the error variance depends on the regressors.

    > lmtest::bptest(dist ~ speed, data = cars)$statistic
         BP
    3.21488
    """
    frame = _frame(model, data)
    x = design_matrix(frame).values
    z = x if variance_model is None else design_matrix(_frame(variance_model, data)).values
    if z.shape[1] < 2 or not (z[:, 0] == 1).all():
        raise RError(
            "the auxiliary variance regression requires at least an intercept and a regressor"
        )
    if len(z) != len(x):
        raise RError("incompatible dimensions")
    weights = np.ones(len(x)) if frame.weights is None else frame.weights
    root, cases = np.sqrt(weights), np.count_nonzero(weights)
    squares = (
        least_squares(x * root[:, None], single_response(frame).data * root).residuals / root
    ) ** 2
    variance = weights @ squares / cases
    excess = (squares - variance) * root
    auxiliary = least_squares(z * root[:, None], excess)
    explained = excess @ excess - auxiliary.rss
    statistic = (
        cases * explained / (excess @ excess) if studentize else explained / (2 * variance**2)
    )
    df = auxiliary.rank - 1.0
    return htest(
        statistic={"BP": statistic},
        parameter={"df": df},
        method="studentized " * studentize + "Breusch-Pagan test",
        p_value={"BP": upper_tail(ChiSquared(df), statistic)},
        data_name=ctx.label("formula"),
    )


@builtin(f"gqtest(formula, point = 0.5, fraction = 0, {_SIDES}, order.by = NULL, data = list())")
def gqtest(
    ctx: Context,
    model: Value,
    point: float,
    fraction: float,
    alternative: Alternative,
    order_by: Value,
    data: Value,
) -> Value:
    """The Goldfeld-Quandt test that the error variance differs before and after a point."""
    regression = Regression.of(model, data, order_by)
    x, y, (size, terms) = regression.x, regression.y, regression.x.shape
    if point > 1:
        gap = math.floor(fraction * size) if fraction < 1 else fraction
        first, second = int(point - math.ceil(gap / 2)), int(point + math.ceil(gap / 2 + 0.01))
    else:
        gap = fraction / size if fraction >= 1 else fraction
        first, second = (
            math.floor((point - gap / 2) * size),
            math.ceil((point + gap / 2) * size + 0.01),
        )
    if first <= terms or second > size - terms:
        raise RError("inadmissable breakpoint/too many central observations omitted")
    early, late = (
        least_squares(x[:first], y[:first]),
        least_squares(x[second - 1 :], y[second - 1 :]),
    )
    statistic = np.float64(late.rss) / late.df_residual / early.rss * early.df_residual
    change = {"greater": "increases", "less": "decreases", "two.sided": "changes"}[alternative]
    return htest(
        statistic={"GQ": statistic},
        parameter={"df1": late.df_residual, "df2": early.df_residual},
        method="Goldfeld-Quandt test",
        alternative=f"variance {change} from segment 1 to 2",
        p_value=tail_area(
            VarianceRatio(late.df_residual, early.df_residual), statistic, alternative
        ),
        data_name=ctx.label("formula"),
    )


def _numeric_regressors(frame: ModelFrame) -> Floats:
    columns = [
        as_matrix(column) for column in list(frame.columns.values())[1:] if is_numeric(column)
    ]
    if not columns:
        raise RError("the model has no numeric regressors")
    return np.hstack(columns)


@builtin(
    'resettest(formula, power = 2:3, type = c("fitted", "regressor", "princomp"), data = list(),'
    " vcov = NULL, ...)",
    aliases="reset",
    refuses="vcov",
)
def resettest(
    ctx: Context,
    model: Value,
    powers: Floats,
    kind: Literal["fitted", "regressor", "princomp"],
    data: Value,
) -> Value:
    """Ramsey's test of whether powers of the fitted values, or of the regressors, are missing.

    > lmtest::resettest(dist ~ speed, data = cars)$p.value
    [1] 0.2220036
    """
    regression = Regression.of(model, data)
    plain = regression.fit()
    # Unless they are centred, the powers of fitted values far from zero are collinear to rounding.
    centre = regression.y.mean() if (regression.x == 1).all(axis=0).any() else 0.0
    base = (
        (regression.y - plain.residuals - centre)[:, None]
        if kind == "fitted"
        else _numeric_regressors(regression.frame)
    )
    if kind == "princomp":
        base = base @ np.linalg.eigh(np.atleast_2d(np.cov(base.T)))[1][:, -1:]
    extra = np.hstack([base**power for power in powers])
    larger = regression.fit(extra)
    parts = _f_test("RESET", plain.rss - larger.rss, larger, extra.shape[1])
    return htest(**parts, method="RESET test", data_name=ctx.label("formula"))
