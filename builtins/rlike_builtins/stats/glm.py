"""Fitting generalised linear models, and their residuals and predictions."""

from dataclasses import replace
from typing import Any, Literal

import numpy as np

from rlike.numerics.irls import GlmFit, Response, fit_glm
from rlike.runtime import Context, Dots, Floats, builtin, call, invalid, write
from rlike.syntax import deparse
from rlike.values import (
    MISSING,
    NA,
    Missing,
    RError,
    Value,
    as_float,
    as_floats,
    as_int,
    as_matrix,
    as_string,
    as_strings,
    attr,
    field,
    fields,
    inherits,
    is_true,
    length,
    matrix,
    names_of,
    r_list,
    to_r,
    warning,
)
from rlike_builtins.stats.design_matrix import Design, design_matrix
from rlike_builtins.stats.families import as_family, distribution_of, link_of
from rlike_builtins.stats.formula_terms import environment_of
from rlike_builtins.stats.linear_model import LinearModel, effect_names, qr_component
from rlike_builtins.stats.lm import design_from_matrix
from rlike_builtins.stats.lm_predict import Predictor
from rlike_builtins.stats.log_likelihood import log_likelihood
from rlike_builtins.stats.missing_values import pad_excluded
from rlike_builtins.stats.model_frame import frame_of_call
from rlike_builtins.stats.model_tools import floats_of, labelled, number_of, number_text
from rlike_builtins.stats.ts_values import nan_as_na


@builtin("glm.control(epsilon = 1e-08, maxit = 25, trace = FALSE)")
def glm_control(epsilon: float, maxit: float, trace: bool) -> Value:
    """When the iterations of `glm` stop."""
    if not epsilon > 0:
        raise RError("value of 'epsilon' must be > 0")
    if not maxit >= 1:
        raise RError("maximum number of iterations must be > 0")
    return r_list({"epsilon": epsilon, "maxit": maxit, "trace": trace})


def _proportions(y: Value, weights: Floats, exact: bool) -> tuple[Floats, Floats]:
    """A binomial response as shares of successes, with the numbers of trials in the weights."""
    values = as_matrix(y)
    if inherits(y, "factor"):
        values = (values != 1).astype(float)
    if values.shape[1] == 2:
        if (values < 0).any():
            raise RError("negative values not allowed for the 'binomial' family")
        trials = values.sum(axis=1)
        shares, weights = np.where(trials == 0, 0.0, values[:, 0] / trials), weights * trials
    else:
        shares = np.where(weights == 0, 0.0, values[:, 0])
    if not ((shares >= 0) & (shares <= 1)).all():
        raise RError("y values must be 0 <= y <= 1")
    if exact and (np.abs(shares * weights - np.round(shares * weights)) > 1e-3).any():
        warning("non-integer #successes in a binomial glm!")
    return shares, weights


def _response(y: Value, weights: Floats | None, offset: Floats | None, family: Value) -> Response:
    name, values = as_string(field(family, "family")), as_matrix(y)[:, 0]
    weights = np.ones(values.size) if weights is None else weights
    if weights.size != values.size:
        raise invalid("weights")
    if (weights < 0).any():
        raise RError("negative weights not allowed")
    if name.endswith("binomial"):
        values, weights = _proportions(y, weights, name == "binomial")
    elif name.endswith("poisson") and (values < 0).any():
        raise RError(f"negative values not allowed for the '{name.replace('poi', 'Poi')}' family")
    elif name == "Gamma" and (values <= 0).any():
        raise RError("non-positive values not allowed for the 'Gamma' family")
    elif name == "inverse.gaussian" and (values <= 0).any():
        raise RError("positive values only are allowed for the 'inverse.gaussian' family")
    offset = np.zeros(values.size) if offset is None else offset
    if offset.size != values.size:
        raise RError(
            f"number of offsets is {offset.size} should equal {values.size} "
            "(number of observations)"
        )
    return Response(values, weights, offset, distribution_of(family), link_of(family))


def response_of(model: Value) -> Response:
    """What it takes to fit the same data with another design."""
    y, offset, family = floats_of(model, "y"), field(model, "offset"), field(model, "family")
    shift = np.zeros(y.size) if offset is None else as_floats(offset)
    return Response(
        y, floats_of(model, "prior.weights"), shift, distribution_of(family), link_of(family)
    )


def refit(x: Floats, response: Response, control: Value, **options: Any) -> GlmFit:
    limits = number_of(control, "epsilon"), int(number_of(control, "maxit"))
    return fit_glm(x, response, epsilon=limits[0], maxit=limits[1], **options)


def _warn_about(fit: GlmFit, family: str) -> None:
    tiny = 10 * np.finfo(float).eps
    doubts = {
        "algorithm did not converge": not fit.converged,
        "algorithm stopped at boundary value": fit.boundary,
        "fitted probabilities numerically 0 or 1 occurred": family == "binomial"
        and np.minimum(fit.mu, 1 - fit.mu).min() < tiny,
        "fitted rates numerically 0 occurred": family == "poisson" and fit.mu.min() < tiny,
    }
    for text in (text for text, holds in doubts.items() if holds):
        warning(f"glm.fit: {text}")


def _null_deviance(response: Response, intercept: bool, control: Value) -> float:
    if not intercept:
        return response.deviance(response.link.inverse(response.offset))
    if response.offset.any():
        return refit(np.ones((response.y.size, 1)), response, control).deviance
    return response.deviance(
        np.full(response.y.size, np.average(response.y, weights=response.weights))
    )


def _aic(response: Response, fit: GlmFit, family: str) -> Value:
    if family.startswith("quasi"):
        return NA
    model = response.distribution
    log_likelihood = model.log_density(response.y, fit.mu, response.weights, fit.deviance).sum()
    return float(-2 * log_likelihood + 2 * (fit.regression.rank + model.has_dispersion))


def _fit_parts(
    design: Design,
    response: Response,
    family: Value,
    start: Floats | None,
    control: Value,
    intercept: bool,
) -> dict[str, Any]:
    def report(iteration: int, deviance: float) -> None:
        write(f"Deviance = {number_text(deviance)} Iterations - {iteration}\n")

    if response.y.size == 0:
        raise RError("0 (non-NA) cases")
    if start is not None and start.size != design.values.shape[1]:
        raise RError(
            f"length of 'start' should equal {design.values.shape[1]} and correspond to initial "
            f"coefs for {deparse(to_r(design.names))}"
        )
    fit = refit(
        design.values,
        response,
        control,
        start=start,
        report=report if is_true(field(control, "trace")) else None,
    )
    name, qr = as_string(field(family, "family")), fit.regression.qr
    _warn_about(fit, name)
    rows, cases = as_strings(design.rows) or None, np.count_nonzero(response.weights)
    names = design.names or [""] * design.values.shape[1]
    pivoted = [names[i] for i in qr.pivot]
    return {
        "coefficients": labelled(nan_as_na(fit.coefficients), design.names or None),
        "residuals": labelled((response.y - fit.mu) / response.link.slope(fit.eta), rows),
        "fitted.values": labelled(fit.mu, rows),
        "effects": labelled(fit.regression.effects, effect_names(qr, names)),
        "R": matrix(np.triu(qr.qr[: len(names)]), pivoted[: len(qr.qr)], pivoted),
        "rank": qr.rank,
        "qr": qr_component(
            qr, replace(design, rows=None), min(1e-7, number_of(control, "epsilon") / 1000)
        ),
        "family": family,
        "linear.predictors": labelled(fit.eta, rows),
        "deviance": fit.deviance,
        "aic": _aic(response, fit, name),
        "null.deviance": _null_deviance(response, intercept, control),
        "iter": fit.iterations,
        "weights": labelled(fit.working_weights, rows),
        "prior.weights": labelled(response.weights, rows),
        "df.residual": cases - qr.rank,
        "df.null": cases - intercept,
        "y": labelled(response.y, rows),
        "converged": fit.converged,
        "boundary": fit.boundary,
    }


@builtin(
    "glm(formula, family = gaussian, data, weights, subset, na.action, start = NULL, etastart,"
    ' mustart, offset, control = NULL, model = TRUE, method = "glm.fit", x = FALSE, y = TRUE,'
    " singular.ok = TRUE, contrasts = NULL, ...)",
    ignores="weights subset na.action offset model y",
    refuses="etastart mustart method singular.ok",
)
def glm(
    ctx: Context,
    formula: Value,
    family: Value,
    data: Value | Missing,
    start: Floats | None,
    control: Value,
    keep_x: bool,
    contrasts: Value,
    dots: Dots,
) -> Value:
    """Fit a generalised linear model, such as a Poisson or a logistic regression.

    > coef(glm(am ~ wt, binomial, mtcars))
    (Intercept)          wt
       12.04037    -4.02397
    """
    family = as_family(family, ctx.env)
    control = call("glm.control", dots if control is None else Dots.of(fields(control)))
    frame = frame_of_call(ctx, "weights", "offset", drop_levels=True)
    design = design_matrix(frame, contrasts)
    response = _response(frame.response, frame.weights, frame.offset, family)
    parts = _fit_parts(design, response, family, start, control, frame.terms.intercept)
    optional = {
        "model": frame.to_r(),
        "na.action": frame.omitted,
        "x": design.to_r() if keep_x else None,
    }
    parts |= {name: part for name, part in optional.items() if part is not None}
    parts |= {
        "call": ctx.matched_call(),
        "formula": formula,
        "terms": frame.terms_object,
        "data": environment_of(formula) if data is MISSING else data,
        "offset": frame.offset,
        "control": control,
        "method": "glm.fit",
        "contrasts": design.contrasts,
        "xlevels": frame.levels,
    }
    return r_list(parts, cls=["glm", "lm"])


@builtin(
    "glm.fit(x, y, weights = NULL, start = NULL, etastart = NULL, mustart = NULL, offset = NULL,"
    " family = gaussian(), control = list(), intercept = TRUE, singular.ok = TRUE)",
    refuses="etastart mustart singular.ok",
)
def glm_fit(
    x: Value,
    y: Value,
    weights: Floats | None,
    start: Floats | None,
    offset: Floats | None,
    family: Value,
    control: Value,
    intercept: bool,
) -> Value:
    """Fit a generalised linear model to a design matrix, without a formula."""
    design = replace(design_from_matrix(call("as.matrix", x)), rows=attr(y, "names"))
    if len(design.values) != len(as_matrix(y)):
        raise RError("incompatible dimensions")
    control = call("glm.control", Dots.of(fields(control)))
    return r_list(
        _fit_parts(design, _response(y, weights, offset, family), family, start, control, intercept)
    )


def has_fixed_dispersion(model: Value) -> bool:
    return field(field(model, "family"), "family") in ("poisson", "binomial")


def dispersion_of(model: Value) -> float:
    return 1.0 if has_fixed_dispersion(model) else LinearModel(model).variance


def glm_residuals(model: Value, kind: str) -> Floats:
    response, mu = response_of(model), floats_of(model, "fitted.values")
    errors = response.y - mu
    if kind == "deviance":
        squares = response.weights * response.distribution.unit_deviance(response.y, mu)
        return (
            np.where(errors > 0, 1, -1)
            * np.sqrt(np.maximum(squares, 0))
            * (number_of(model, "df.residual") > 0)
        )
    if kind == "pearson":
        return errors * np.sqrt(response.weights / response.distribution.variance(mu))
    return errors if kind == "response" else floats_of(model, "residuals")


@builtin('residuals.glm(object, type = "deviance", ...)')
def residuals_glm(
    model: Value, kind: Literal["deviance", "pearson", "working", "response", "partial"]
) -> Value:
    """Residuals of a generalised linear model, of any of the usual kinds."""
    values = labelled(glm_residuals(model, kind), names_of(field(model, "residuals")))
    padded = pad_excluded(field(model, "na.action"), values)
    return call("+", padded, call("predict", model, type="terms")) if kind == "partial" else padded


@builtin(
    'predict.glm(object, newdata = NULL, type = c("link", "response", "terms"), se.fit = FALSE,'
    " dispersion = NULL, terms = NULL, na.action = na.pass, ...)"
)
def predict_glm(
    model: Value,
    newdata: Value,
    kind: Literal["link", "response", "terms"],
    se_fit: bool,
    dispersion: float | None,
    terms: Value,
    na_action: Value,
) -> Value:
    """Predictions on the scale of the linear predictor, or of the response.

    > predict(glm(am ~ wt, binomial, mtcars), data.frame(wt = 3), type = "response")
            1
    0.4921156
    """
    at, link = Predictor(model, newdata, na_action), link_of(field(model, "family"))
    scale = np.sqrt(dispersion or dispersion_of(model))
    if kind == "terms":
        names, centre, leverage, constant = at.by_term(terms)
        fit, errors = (
            at.by_case(centre, names, constant=constant),
            at.by_case(scale * np.sqrt(leverage), names),
        )
    else:
        eta = at.mean()[:, 0]
        stretch = np.abs(link.slope(eta)) if kind == "response" else 1.0
        fit = at.by_case(link.inverse(eta) if kind == "response" else eta)
        errors = at.by_case(scale * np.sqrt(at.leverage()) * stretch)
        errors = as_float(errors) if eta.size == 1 and kind == "link" else errors
    return r_list({"fit": fit, "se.fit": errors, "residual.scale": scale}) if se_fit else fit


@builtin('weights.glm(object, type = c("prior", "working"), ...)')
def weights_glm(model: Value, kind: Literal["prior", "working"]) -> Value:
    """The weights that were given, or those of the last iteration."""
    return pad_excluded(
        field(model, "na.action"), field(model, "prior.weights" if kind == "prior" else "weights")
    )


@builtin("deviance.glm(object, ...)")
def deviance_glm(model: Value) -> Value:
    """The residual deviance."""
    return field(model, "deviance")


@builtin("logLik.glm(object, ...)")
def log_lik_glm(model: Value) -> Value:
    """The log-likelihood of a generalised linear model; NA for a quasi family."""
    df = as_int(field(model, "rank")) + distribution_of(field(model, "family")).has_dispersion
    return log_likelihood(df - number_of(model, "aic") / 2, df, length(field(model, "residuals")))


@builtin("vcov.glm(object, complete = TRUE, dispersion = NULL, ...)")
def vcov_glm(model: Value, complete: bool, dispersion: float | None) -> Value:
    """The covariance matrix of the coefficients of a generalised linear model."""
    return LinearModel(model).covariance_matrix(dispersion or dispersion_of(model), complete)
