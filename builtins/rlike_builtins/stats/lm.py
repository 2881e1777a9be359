"""Fitting linear models, and the simple questions that can be put to one."""

import math
from dataclasses import replace
from typing import Any, Literal

import numpy as np

from rlike.numerics.least_squares import least_squares
from rlike.runtime import Context, Dots, Floats, builtin, call, write
from rlike.values import (
    NA_REAL,
    RError,
    Value,
    Vector,
    as_float,
    as_floats,
    as_matrix,
    attr,
    box,
    character,
    coerce,
    double,
    drop_attrs,
    field,
    fields,
    inherits,
    integer,
    is_matrix,
    length,
    logical,
    matrix,
    r_list,
    subset,
    warning,
    with_attrs,
)
from rlike_builtins.stats.design_matrix import Design, design_matrix, design_of_model
from rlike_builtins.stats.linear_model import LinearModel, effect_names, qr_component
from rlike_builtins.stats.log_likelihood import log_likelihood
from rlike_builtins.stats.missing_values import pad_excluded
from rlike_builtins.stats.model_frame import ModelFrame, frame_of_call
from rlike_builtins.stats.model_tools import call_text, components, labelled, write_coefficients
from rlike_builtins.stats.ts_values import column_names, nan_as_na

DIGITS = 'digits = max(3L, getOption("digits") - 3L)'
_WEIGHTED_ORDER = ("coefficients", "residuals", "fitted.values", "effects", "weights", "rank")


def fit_design(
    design: Design, y: Vector, weights: Floats | None, offset: Floats | None, tol: float = 1e-7
) -> dict[str, Any]:
    """The components of `lm.fit`. Residuals and fitted values have the attributes of `y`."""
    x, response = design.values, as_matrix(y)
    if len(x) == 0:
        raise RError("0 (non-NA) cases")
    if any(part is not None and len(part) != len(x) for part in (response, weights, offset)):
        raise RError("incompatible dimensions")
    if weights is not None and not (weights >= 0).all():
        raise RError("missing or negative weights not allowed")
    target = response if offset is None else response - offset[:, None]
    root = np.ones((len(x), 1)) if weights is None else np.sqrt(weights)[:, None]
    used = root[:, 0] != 0
    fit = least_squares((x * root)[used], (target * root)[used], tol)
    residuals = target - x @ np.nan_to_num(fit.coefficients)
    residuals[used] = fit.residuals / root[used]
    names = design.names or [f"x{i + 1}" for i in range(x.shape[1])]
    rows = design.rows and subset(design.rows, [logical(used)])
    parts = {
        "coefficients": _by_response(nan_as_na(fit.coefficients), names, y),
        "residuals": double(residuals, **y.attrs),
        "effects": _by_response(fit.effects, effect_names(fit.qr, names), y) if names else None,
        "rank": fit.rank,
        "fitted.values": double(
            response - residuals, **drop_attrs(y, *["names"] * inherits(y, "ts"))
        ),
        "assign": integer(design.assign) if design.assign.size else None,
        "qr": qr_component(fit.qr, replace(design, rows=rows), tol) if names else None,
        "df.residual": fit.df_residual,
    }
    return (
        parts if weights is None else dict.fromkeys(_WEIGHTED_ORDER) | parts | {"weights": weights}
    )


def _by_response(values: Floats, names: list[str], y: Value) -> Vector:
    if values.shape[1] > 1:
        return matrix(values, names, column_names(y))
    return labelled(values, names or None)


def _require_full_rank(parts: dict[str, Any], design: Design, singular_ok: bool) -> None:
    if not singular_ok and parts["rank"] < design.values.shape[1]:
        raise RError("singular fit encountered")


def numeric_response(frame: ModelFrame) -> Vector:
    response = frame.response
    if response is None:
        raise RError("incompatible dimensions")
    if inherits(response, "factor"):
        warning('using type = "numeric" with a factor response will be ignored')
        response = with_attrs(response, levels=None, cls=None)
    return coerce(response, "double")


def single_response(frame: ModelFrame) -> Vector:
    """For methods that cannot take a matrix of responses."""
    response = numeric_response(frame)
    if is_matrix(response):
        raise RError("the response must be a vector")
    return response


def linear_model(
    frame: ModelFrame, made_by: Value, contrasts: Value = None, tol: float = 1e-7
) -> Vector:
    """The "lm" object for a model frame; `made_by` is its call."""
    design, y = design_matrix(frame, contrasts), numeric_response(frame)
    parts = fit_design(design, y, frame.weights, frame.offset, tol) | {
        "na.action": frame.omitted,
        "offset": frame.offset,
        "contrasts": design.contrasts,
        "xlevels": frame.levels,
        "call": made_by,
        "terms": frame.terms_object,
        "model": frame.to_r(),
    }
    return components(parts, cls=["mlm", "lm"] if is_matrix(y) else "lm")


@builtin(
    'lm(formula, data, subset, weights, na.action, method = "qr", model = TRUE, x = FALSE,'
    " y = FALSE, qr = TRUE, singular.ok = TRUE, contrasts = NULL, offset, ...)",
    ignores="formula data subset weights na.action offset",
)
def lm(
    ctx: Context,
    method: str,
    keep_frame: bool,
    keep_x: bool,
    keep_y: bool,
    keep_qr: bool,
    singular_ok: bool,
    contrasts: Value,
    dots: Dots,
) -> Value:
    """Fit a linear model by least squares.

    In the formula, `a:b` is an interaction, `a * b` is `a + b + a:b`, `- 1` drops the intercept,
    and `I()` protects arithmetic. With `na.action = NULL`, residuals of a series are a series.

    > coef(lm(mpg ~ wt + I(wt^2), data = mtcars))
    (Intercept)          wt     I(wt^2)
      49.930811  -13.380337    1.171087
    """
    frame = frame_of_call(ctx, "weights", "offset", drop_levels=True)
    if method == "model.frame":
        return frame.to_r()
    if method != "qr":
        warning(f"method = '{method}' is not supported. Using 'qr'")
    for name in dots.without("tol").names:
        warning(f"extra argument \u2018{name or ''}\u2019 will be disregarded")
    model = linear_model(frame, ctx.matched_call(), contrasts, as_float(dots.get("tol", 1e-7)))
    if not singular_ok and np.isnan(as_floats(field(model, "coefficients"))).any():
        raise RError("singular fit encountered")
    parts = fields(model) | {
        "model": field(model, "model") if keep_frame else None,
        "qr": field(model, "qr") if keep_qr else None,
        "x": design_matrix(frame, contrasts).to_r() if keep_x else None,
        "y": numeric_response(frame) if keep_y else None,
    }
    return components(parts, cls=attr(model, "class"))


def design_from_matrix(x: Value) -> Design:
    if not is_matrix(x):
        raise RError("'x' must be a matrix")
    assign = as_floats(attr(x, "assign")).astype(np.int64)
    return Design(as_matrix(x), column_names(x) or [], assign)


@builtin(
    'lm.wfit(x, y, w, offset = NULL, method = "qr", tol = 1e-07, singular.ok = TRUE, ...)',
    ignores="method",
)
def lm_weighted_fit(
    x: Value, y: Vector, w: Floats | None, offset: Floats | None, tol: float, singular_ok: bool
) -> Value:
    """Weighted least squares for a design matrix, without a formula."""
    design = design_from_matrix(x)
    if is_matrix(y) and as_matrix(y).shape[1] == 1:
        y = box(call("drop", y))
    parts = fit_design(design, y, w, offset, tol)
    _require_full_rank(parts, design, singular_ok)
    return r_list(parts)


@builtin(
    'lm.fit(x, y, offset = NULL, method = "qr", tol = 1e-07, singular.ok = TRUE, ...)',
    ignores="method",
)
def lm_fit(x: Value, y: Vector, offset: Floats | None, tol: float, singular_ok: bool) -> Value:
    """Least squares for a design matrix, without a formula.

    > lm.fit(cbind(1, 1:4), c(2, 3, 5, 8))$coefficients
      x1   x2
    -0.5  2.0
    """
    return lm_weighted_fit(x, y, None, offset, tol, singular_ok)


@builtin(
    "lsfit(x, y, wt = NULL, intercept = TRUE, tolerance = 1e-07, yname = NULL)", ignores="yname"
)
def least_squares_fit(x: Value, y: Vector, wt: Floats | None, intercept: bool, tol: float) -> Value:
    """Regress `y` on the columns of `x` and a constant; incomplete cases are left out.

    > lsfit(1:4, c(2, 3, 5, 8))$coefficients
    Intercept         X
         -0.5       2.0
    """
    x = call("as.matrix", x)
    values, response = as_matrix(x), as_matrix(y)
    if len(values) != len(response):
        raise RError(
            f"'X' matrix has {len(values)} cases (rows), 'Y' has {len(response)} cases (rows)"
        )
    if wt is not None and wt.size != len(values):
        raise RError("number of weights must equal the number of responses")
    count = values.shape[1]
    names = column_names(x) or (["X"] if count == 1 else [f"X{i + 1}" for i in range(count)])
    if intercept:
        values, names = np.column_stack([np.ones(len(values)), values]), ["Intercept", *names]
    complete = ~np.isnan(np.hstack([values, response])).any(axis=1)
    if not complete.all():
        warning(f"{np.count_nonzero(~complete)} missing values deleted")
    design = Design(values[complete], names, np.zeros(0, np.int64))
    weights = None if wt is None else wt[complete]
    parts = fit_design(design, matrix(response[complete]), weights, None, tol)
    residuals = np.full(response.shape, NA_REAL)
    residuals[complete] = as_matrix(parts["residuals"])
    return components(
        {
            "coefficients": parts["coefficients"],
            "residuals": residuals if response.shape[1] > 1 else residuals[:, 0],
            "wt": wt,
            "intercept": intercept,
            "qr": parts["qr"],
        }
    )


@builtin(f"print.lm(x, {DIGITS}, ...)", visible=False)
def print_lm(model: Value, digits: int) -> Value:
    """Print the call and the coefficients of a linear model."""
    write(f"\nCall:\n{call_text(field(model, 'call'))}\n\n")
    coefficients = call("coef", model)
    write("Coefficients:\n" if length(coefficients) else "")
    write_coefficients(coefficients, digits)
    write("\n")
    return model


@builtin(
    'residuals.lm(object, type = c("working", "response", "deviance", "pearson", "partial"), ...)'
)
def residuals_lm(
    model: Value, kind: Literal["working", "response", "deviance", "pearson", "partial"]
) -> Value:
    """The residuals; "pearson" and "deviance" ones are scaled by the root of the weights."""
    residuals = field(model, "residuals")
    if kind in ("deviance", "pearson") and field(model, "weights") is not None:
        residuals = call("*", residuals, np.sqrt(as_floats(field(model, "weights"))))
    residuals = pad_excluded(field(model, "na.action"), residuals)
    return (
        call("+", residuals, call("predict", model, type="terms"))
        if kind == "partial"
        else residuals
    )


@builtin("weighted.residuals(obj, drop0 = TRUE)")
def weighted_residuals(model: Value, drop_zero: bool) -> Value:
    """The deviance residuals, without those of cases of weight zero."""
    residuals, weights = call("residuals", model, type="deviance"), call("weights", model)
    if weights is None or not drop_zero:
        return residuals
    return subset(residuals, [logical(as_floats(weights) != 0)])


@builtin("deviance.lm(object, ...)")
def deviance_lm(model: Value) -> Value:
    """The weighted residual sum of squares."""
    residuals = field(model, "residuals")
    return labelled(LinearModel(model).weights @ as_matrix(residuals) ** 2, column_names(residuals))


@builtin("nobs.lm(object, ...)")
def nobs_lm(model: Value) -> int:
    """The number of cases of positive weight."""
    return int(LinearModel(model).used.sum())


@builtin("logLik.lm(object, REML = FALSE, ...)")
def log_lik_lm(model: Value, reml: bool) -> Value:
    """The normal log-likelihood of a linear model, or its restricted form."""
    if inherits(model, "mlm"):
        raise RError("'logLik.lm' does not support multiple responses")
    fit = LinearModel(model)
    cases = int(fit.used.sum())
    size = cases - fit.rank * reml
    value = np.log(fit.weights[fit.used]).sum() - size * (np.log(2 * math.pi * fit.rss / size) + 1)
    value = value / 2 - (np.log(np.abs(np.diag(fit.qr.r))).sum() if reml else 0)
    return log_likelihood(value, fit.rank + 1.0, size, nall=cases)


@builtin("vcov.lm(object, complete = TRUE, ...)")
def vcov_lm(model: Value, complete: bool) -> Value:
    """The covariance matrix of the coefficients of a linear model."""
    fit = LinearModel(model)
    if not inherits(model, "mlm"):
        return fit.covariance_matrix(fit.variance, complete)
    residuals = as_matrix(field(model, "residuals"))
    between = residuals.T @ (fit.weights[:, None] * residuals) / fit.df
    within = as_matrix(fit.covariance_matrix(1.0, True))
    responses = column_names(field(model, "residuals")) or [""] * len(between)
    names = [f"{response}:{name}" for response in responses for name in fit.names]
    return matrix(np.kron(between, within), names, names)


@builtin("labels.lm(object, ...)")
def labels_lm(model: Value) -> list[str]:
    """The terms that have an estimated coefficient."""
    fit = LinearModel(model)
    terms = dict.fromkeys(design_of_model(model).assign[fit.kept].tolist())
    return [fit.terms.labels[term - 1] for term in terms if term]


@builtin("variable.names(object, full = FALSE, ...)", dispatch=True)
def variable_names(model: Value, full: bool) -> Value:
    """The names of a model's estimated coefficients, or of a matrix's columns."""
    if not inherits(model, "lm"):
        return call("colnames", model)
    fit = LinearModel(model)
    return character(fit.names if full else fit.kept_names)


@builtin("case.names(object, full = FALSE, ...)", dispatch=True)
def case_names(model: Value, full: bool) -> Value:
    """The names of a matrix's rows or a model's cases; those of weight zero only if `full`."""
    if not inherits(model, "lm"):
        return call("rownames", model)
    names, weights = call("names", call("residuals", model)), call("weights", model)
    return names if full or weights is None else call("[", names, call("!=", weights, 0))


@builtin("effects(object, ...)", dispatch=True)
def effects(model: Value) -> Value:
    """The response in the orthogonal coordinates that the fit found."""
    if field(model, "effects") is None:
        raise RError("'object' has no 'effects' component")
    return with_attrs(field(model, "effects"), assign=field(model, "assign"), cls="coef")
