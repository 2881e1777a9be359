"""Predictions and simulations from a linear model."""

from typing import Any, Literal

import numpy as np

from rlike.numerics.distributions import Student
from rlike.runtime import Floats, builtin, call, evaluate, invalid, session
from rlike.values import (
    Call,
    RError,
    Value,
    as_floats,
    as_matrix,
    as_strings,
    box,
    double,
    field,
    inherits,
    matrix,
    names_of,
    r_list,
    warning,
    with_attrs,
)
from rlike_builtins.stats.design_matrix import design_matrix, design_of_model
from rlike_builtins.stats.formula_terms import environment_of
from rlike_builtins.stats.linear_model import LinearModel
from rlike_builtins.stats.missing_values import pad_excluded
from rlike_builtins.stats.model_frame import data_scope, frame_of_model, frame_of_new_data
from rlike_builtins.stats.model_tools import chosen_positions, labelled, make_frame
from rlike_builtins.stats.ts_values import column_names


class Predictor:
    """A fitted model at new data, or at its own."""

    def __init__(self, model: Value, newdata: Value, na_action: Value) -> None:
        self.fit = LinearModel(model)
        self.is_new = newdata is not None
        frame = (
            frame_of_new_data(model, newdata, na_action) if self.is_new else frame_of_model(model)
        )
        self.design = design_matrix(frame, field(model, "contrasts"))
        self.rows = as_strings(frame.rows)
        self._offset = 0.0 if frame.offset is None else frame.offset[:, None]
        self._omitted = None if self.is_new else field(model, "na.action")
        if self.design.values.shape[1] != len(self.fit.names):
            raise RError("non-conformable arguments")
        if self.is_new and self.fit.rank < len(self.fit.names):
            warning("prediction from a rank-deficient fit may be misleading")

    def mean(self) -> Floats:
        """The linear predictor: a column for each response."""
        coefficients = as_matrix(field(self.fit.model, "coefficients"))[self.fit.kept]
        return self.design.values[:, self.fit.kept] @ coefficients + self._offset

    def leverage(self, x: Floats | None = None) -> Floats:
        """The variance of the prediction at each row, per unit of error variance."""
        rows = (self.design.values if x is None else x)[:, self.fit.kept]
        return np.square(rows @ self.fit.qr.back_substitute(np.eye(self.fit.rank))).sum(axis=1)

    def by_case(self, values: Floats, columns: list[str] | None = None, **attrs: Any) -> Value:
        """A vector or matrix labelled by case, with the places of excluded cases."""
        result = (
            matrix(values, self.rows, columns) if values.ndim > 1 else labelled(values, self.rows)
        )
        return with_attrs(self.padded(result), **attrs)

    def padded(self, values: Value) -> Value:
        return pad_excluded(self._omitted, values)

    def by_term(self, chosen: Value) -> tuple[list[str], Floats, Floats, float]:
        """The terms' names, centred contributions and leverages, and the constant left over."""
        labels, coefficients = self.fit.terms.labels, np.nan_to_num(self.fit.coefficients)
        centre = design_of_model(self.fit.model).values.mean(axis=0) * self.fit.terms.intercept
        picked = range(len(labels)) if chosen is None else chosen_positions(chosen, labels)
        parts = [(self.design.values - centre) * (self.design.assign == i + 1) for i in picked]
        shape = (len(parts), len(self.rows))
        return (
            [labels[i] for i in picked],
            np.reshape([part @ coefficients for part in parts], shape).T,
            np.reshape([self.leverage(part) for part in parts], shape).T,
            float(centre @ coefficients),
        )


@builtin(
    "predict.lm(object, newdata = NULL, se.fit = FALSE, scale = NULL, df = Inf,"
    ' interval = c("none", "confidence", "prediction"), level = 0.95,'
    ' type = c("response", "terms"), terms = NULL, na.action = na.pass, pred.var = NULL,'
    " weights = NULL, ...)"
)
def predict_lm(
    model: Value,
    newdata: Value,
    se_fit: bool,
    scale: float | None,
    df: float,
    interval: Literal["none", "confidence", "prediction"],
    level: float,
    kind: Literal["response", "terms"],
    terms: Value,
    na_action: Value,
    pred_var: Floats | None,
    weights: Value,
) -> Value:
    """Predictions from a linear model, with standard errors or intervals if asked for.

    > predict(lm(dist ~ speed, cars), data.frame(speed = 21), interval = "prediction")
           fit      lwr     upr
    1 65.00149 33.42257 96.5804
    """
    at = Predictor(model, newdata, na_action)
    if inherits(model, "mlm"):
        if se_fit:
            raise RError("the 'se.fit' argument is not yet implemented for \"mlm\" objects")
        return at.by_case(at.mean(), column_names(field(model, "coefficients")))
    if kind == "response" and not se_fit and interval == "none":
        return at.by_case(at.mean()[:, 0])
    variance, df = (at.fit.variance, at.fit.df) if scale is None else (scale**2, df)
    if interval != "prediction":
        pred_var = np.zeros(1)
    elif pred_var is None:
        pred_var = variance / _future_weights(at, weights, newdata)
    multiplier = -float(Student(df).quantile((1 - level) / 2))
    if kind == "terms":
        names, centre, leverage, constant = at.by_term(terms)
        margin = multiplier * np.sqrt(variance * leverage + pred_var[:, None])
        parts = {
            "fit": at.by_case(centre, names, constant=constant),
            "se.fit": at.by_case(np.sqrt(variance * leverage), names),
        }
        if interval != "none":
            parts["lwr"] = at.by_case(centre - margin, names, constant=constant)
            parts["upr"] = at.by_case(centre + margin, names, constant=constant)
            se_fit = True
    else:
        centre, spread = at.mean()[:, 0], variance * at.leverage()
        margin = multiplier * np.sqrt(spread + pred_var)
        table = at.by_case(
            np.column_stack([centre, centre - margin, centre + margin]), ["fit", "lwr", "upr"]
        )
        named = (at.is_new or at.fit.is_weighted) and centre.size > 1
        parts = {
            "fit": at.by_case(centre) if interval == "none" else table,
            "se.fit": at.by_case(np.sqrt(spread)) if named else at.padded(double(np.sqrt(spread))),
        }
    return (
        r_list({**parts, "df": df, "residual.scale": np.sqrt(variance)}) if se_fit else parts["fit"]
    )


def _future_weights(at: Predictor, weights: Value, newdata: Value) -> Floats:
    if not at.is_new:
        warning("predictions on current data refer to _future_ responses\n")
    if isinstance(weights, Call):
        data = newdata if at.is_new else field(at.fit.model, "model")
        weights = evaluate(weights.args[-1], data_scope(data, environment_of(weights)))
    if weights is not None:
        return as_floats(weights)
    if at.fit.is_weighted and not at.is_new:
        warning("assuming prediction variance inversely proportional to weights used for fitting\n")
        return at.fit.weights
    if at.fit.is_weighted:
        warning("Assuming constant prediction variance even though model fit is weighted\n")
    return np.ones(1)


@builtin("simulate.lm(object, nsim = 1, seed = NULL, ...)")
def simulate_lm(model: Value, count: int, seed: Value) -> Value:
    """New responses from a linear, Poisson or binomial model: a column for each simulation."""
    workspace = session().global_env
    if workspace.get(".Random.seed") is None:
        call("runif", 1)
    before = workspace.get(".Random.seed")
    if seed is not None:
        call("set.seed", seed)
    fitted = field(model, "fitted.values")
    draws = _draw(model, as_floats(fitted), count)
    if seed is not None:
        workspace.set(".Random.seed", before)
    origin = before if seed is None else with_attrs(seed, kind=call("as.list", call("RNGkind")))
    columns = {f"sim_{i + 1}": column for i, column in enumerate(np.split(draws, count))}
    return make_frame(columns, names_of(fitted), seed=origin)


def _draw(model: Value, mean: Floats, count: int) -> Any:
    if count < 1:
        raise invalid("nsim")
    family, size = field(field(model, "family"), "family"), count * mean.size
    prior = as_floats(field(model, "prior.weights"))
    if family == "poisson":
        return box(call("rpois", size, mean)).data
    if family == "binomial":
        return as_floats(call("rbinom", size, prior, mean)) / np.tile(prior, count)
    if family not in (None, "gaussian"):
        raise RError(f"family '{family}' not implemented")
    fit = LinearModel(model)
    return np.tile(mean, count) + as_floats(
        call("rnorm", size, sd=np.sqrt(fit.variance / fit.weights))
    )
