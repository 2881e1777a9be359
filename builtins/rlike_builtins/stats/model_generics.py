"""The generic functions that take a fitted model apart, with their default methods."""

import numpy as np

from rlike.runtime import Context, Floats, LazyDots, builtin, call, evaluate, generic
from rlike.values import (
    MISSING,
    NA_REAL,
    Call,
    Missing,
    RError,
    S4Object,
    Value,
    as_float,
    as_floats,
    as_matrix,
    attr,
    box,
    dimnames_of,
    dollar,
    is_matrix,
    is_numeric,
    length,
    logical,
    matrix,
    na_mask,
    names_of,
    subset,
    warning,
)
from rlike_builtins.stats.missing_values import pad_excluded
from rlike_builtins.stats.model_tools import chosen_positions, tail_labels


def _component(model: Value, name: str) -> Value:
    if isinstance(model, S4Object):
        raise RError("$ operator not defined for this S4 class")
    return dollar(model, name)


def _padded(model: Value, name: str) -> Value:
    return pad_excluded(_component(model, "na.action"), _component(model, name))


@generic("coef(object, ...)", aliases="coefficients")
def coef() -> None:
    """The estimated coefficients of a model; of its summary, the table of them.

    > coef(lm(dist ~ speed, cars))
    (Intercept)       speed
     -17.579095    3.932409
    """


@builtin("coef.default(object, complete = TRUE, ...)")
def coef_default(model: Value, complete: bool) -> Value:
    """The `coefficients` component; without `complete`, those that could be estimated."""
    found = _component(model, "coefficients")
    return found if complete else subset(found, [logical(~na_mask(box(found)))])


@generic("residuals(object, ...)", aliases="resid")
def residuals() -> None:
    """The residuals of a model."""


@builtin("residuals.default(object, ...)")
def residuals_default(model: Value) -> Value:
    """The `residuals` component."""
    return _padded(model, "residuals")


@generic("fitted(object, ...)", aliases="fitted.values")
def fitted() -> None:
    """The fitted values of a model."""


@builtin("fitted.default(object, ...)")
def fitted_default(model: Value) -> Value:
    """The `fitted.values` or `fitted` component."""
    return _padded(
        model, "fitted.values" if "fitted.values" in (names_of(model) or ()) else "fitted"
    )


@generic("weights(object, ...)")
def weights() -> None:
    """The weights that a model was fitted with."""


@builtin("weights.default(object, ...)")
def weights_default(model: Value) -> Value:
    """The `weights` component."""
    return _padded(model, "weights")


@generic("deviance(object, ...)")
def deviance() -> None:
    """The deviance of a model; for least squares, the residual sum of squares."""


@builtin("deviance.default(object, ...)")
def deviance_default(model: Value) -> Value:
    """The `deviance` component."""
    return _component(model, "deviance")


@generic("df.residual(object, ...)")
def df_residual() -> None:
    """The residual degrees of freedom of a model."""


@builtin("df.residual.default(object, ...)")
def df_residual_default(model: Value) -> Value:
    """The `df.residual` component."""
    return _component(model, "df.residual")


@generic("nobs(object, ...)")
def nobs() -> None:
    """The number of observations behind a fit."""


@builtin("nobs.default(object, use.fallback = FALSE, ...)")
def nobs_default(model: Value, use_fallback: bool) -> Value:
    """The `nobs` component; with `use.fallback`, the number of residuals."""
    count = attr(model, "nobs") if isinstance(model, S4Object) else _component(model, "nobs")
    if count is not None:
        return count
    if not use_fallback:
        raise RError("no 'nobs' method is available")
    errors = _component(model, "residuals")
    if errors is None:
        warning("no 'nobs' method is available")
    return len(as_matrix(errors))


@generic("sigma(object, ...)")
def sigma() -> None:
    """The residual standard deviation of a model."""


@builtin("sigma.default(object, use.fallback = TRUE, ...)")
def sigma_default(model: Value, use_fallback: bool) -> Floats:
    """The square root of the deviance per residual degree of freedom."""
    estimated = (~np.isnan(as_matrix(call("coef", model)))).sum(axis=0)
    df = as_float(call("nobs", model, use_fallback=use_fallback)) - estimated
    return np.sqrt(as_floats(call("deviance", model)) / df)


@generic("vcov(object, ...)")
def vcov() -> None:
    """The estimated covariance matrix of a model's coefficients."""


@generic("predict(object, ...)")
def predict() -> None:
    """Predictions from a model. See its method, such as `predict.lm` or `predict.Arima`."""


@generic("simulate(object, nsim = 1, seed = NULL, ...)")
def simulate() -> None:
    """Draw new responses from a fitted model."""


@generic("anova(object, ...)")
def anova() -> None:
    """The analysis of variance or deviance of one model, or of several nested ones."""


@generic("confint(object, parm, level = 0.95, ...)")
def confint() -> None:
    """Confidence intervals for the coefficients of a model.

    > confint(lm(dist ~ speed, cars), "speed")
             2.5 %   97.5 %
    speed 3.096964 4.767853
    """


def limits_table(limits: Floats, names: list[str], parm: Value, level: float) -> Value:
    """The rows of two-column `limits` that `parm` asks for, labelled as `confint` does."""
    rows = list(range(len(names))) if parm is MISSING else chosen_positions(parm, names)
    labels = [[*names, None][i] for i in rows] if is_numeric(parm) or parm is MISSING else None
    shown = np.vstack([limits, [NA_REAL, NA_REAL]])[rows]
    return matrix(shown, box(parm).data if labels is None else labels, tail_labels(level))


def wald_limits(model: Value, parm: Value, level: float, multiplier: float) -> Value:
    """Each estimate less and plus `multiplier` standard errors."""
    estimates, covariances = call("coef", model), call("vcov", model)
    names = names_of(estimates) or []
    variances = np.diag(as_matrix(covariances))
    if is_matrix(covariances) and (known := dimnames_of(covariances)[0]):
        by_name = dict(zip(known, variances))
        variances = np.array([by_name.get(name, NA_REAL) for name in names])
    if not variances.size == len(names) == length(estimates):
        return matrix(np.empty((0, 2)), None, tail_labels(level))
    if (variances < 0).any():
        warning("NaNs produced")
    margins = np.outer(np.sqrt(variances), [-multiplier, multiplier])
    return limits_table(as_floats(estimates)[:, None] + margins, names, parm, level)


@builtin("confint.default(object, parm, level = 0.95, ...)")
def confint_default(model: Value, parm: Value | Missing, level: float) -> Value:
    """Intervals from the normal approximation, for any model with `coef` and `vcov`."""
    return wald_limits(model, parm, level, -as_float(call("qnorm", (1 - level) / 2)))


@generic("getCall(x, ...)")
def get_call() -> None:
    """The call that made a model."""


@builtin("getCall.default(x, ...)")
def get_call_default(model: Value) -> Value:
    """The `call` component or slot."""
    return attr(model, "call") if isinstance(model, S4Object) else dollar(model, "call")


@generic("update(object, ...)")
def update() -> None:
    """Fit a model again with a changed formula or other arguments; `.` stands for what was there.

    > formula(update(lm(mpg ~ wt, mtcars), . ~ . + hp))
    mpg ~ wt + hp
    """


def with_arguments(original: Call, changes: dict[str, Value]) -> Call:
    """The call with these named arguments replaced or added; None removes one."""
    items = [(name, changes.get(name or "", expr)) for name, expr in original.items()]
    items += [item for item in changes.items() if item[0] not in (original.names or ())]
    items = [(name, expr) for name, expr in items if name not in changes or expr is not None]
    return Call(original.fn, [expr for _, expr in items], [name for name, _ in items])


@builtin("update.default(object, formula., ..., evaluate = TRUE)")
def update_default(
    ctx: Context, model: Value, formula: Value | Missing, dots: LazyDots, run: bool
) -> Value:
    """Change the model's call, and evaluate it where `update` was called."""
    original = call("getCall", model)
    if not isinstance(original, Call):
        raise RError("need an object with call component")
    changes = {name: expr for name, expr in zip(dots.names, dots.exprs) if name}
    if formula is not MISSING:
        changes = {"formula": call("update", call("formula", model), formula), **changes}
    updated = with_arguments(original, changes)
    unnamed = [expr for name, expr in zip(dots.names, dots.exprs) if not name]
    names = updated.names and [*updated.names, *[None] * len(unnamed)]
    updated = Call(updated.fn, [*updated.args, *unnamed], names)
    return evaluate(updated, ctx.env) if run else updated
