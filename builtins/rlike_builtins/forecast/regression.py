"""Regression with trend and season: `tslm`, forecasts from linear models, and `CV`."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Literal

import numpy as np

from rlike.runtime import Bools, Context, Dots, Floats, builtin, call, evaluate
from rlike.values import (
    MISSING,
    Call,
    Environment,
    RError,
    Symbol,
    Value,
    Vector,
    as_bools,
    as_float,
    as_floats,
    as_matrix,
    as_strings,
    attr,
    box,
    character,
    double,
    explicit_class,
    field,
    fields,
    inherits,
    integer,
    is_matrix,
    length,
    make_call,
    matrix,
    names_of,
    r_list,
    type_of,
    warning,
    with_attrs,
)
from rlike_builtins.base.frame_model import make_frame
from rlike_builtins.forecast.forecast_class import response_residuals
from rlike_builtins.forecast.prediction import (
    Prediction,
    confidence_levels,
    forecast_object,
    horizon,
    with_fields,
)
from rlike_builtins.forecast.series import Series
from rlike_builtins.forecast.transform import Transform, sample_variance
from rlike_builtins.forecast.wording import shown_as
from rlike_builtins.stats.formula_terms import Terms, environment_of
from rlike_builtins.stats.ts_values import column_count, column_names, row_count, take_rows

_NO_SEASON = "Non-seasonal data cannot be modelled using a seasonal factor"


def _frame(columns: dict[str, Value]) -> Vector:
    return make_frame(list(columns.values()), list(columns))


def _columns_of(data: Value, label: str) -> dict[str, Value]:
    """The variables in a data frame, a multiple series or a single one, with their times."""
    if data is None or type_of(data) == "list":
        return fields(data)
    if not is_matrix(data):
        return {label: data}
    names = as_strings(call("make.names", column_names(data) or []))
    return {name: call("[", data, True, index) for index, name in enumerate(names, 1)} | {
        label: data
    }


def _clock(series: Series, first: int = 1) -> dict[str, Value]:
    """The variables `trend` and `season` at the times of a series."""
    trend = integer(np.arange(first, first + series.size))
    return {"trend": trend, "season": call("factor", series.seasons)}


def _responses(value: Value) -> Floats:
    """One series, or a matrix with a column for each."""
    several = is_matrix(value) and column_count(value) > 1
    return as_matrix(value) if several else Series.of(value).values


def _kept_rows(subset: Value, size: int) -> Bools:
    if type_of(subset) != "logical":
        raise RError("subset must be logical")
    if length(subset) != size:
        raise RError("Subset must be the same length as the number of rows in the dataset")
    warning("Subset has been assumed contiguous")
    return as_bools(subset)


def _restricted(
    series: Series, columns: dict[str, Value], kept: Bools
) -> tuple[Series, dict[str, Value]]:
    """The chosen rows, as a series with as many seasons as they cover."""
    times, rows = series.times[kept], np.flatnonzero(kept)
    part = Series(series.values[kept], times[0], float(np.unique(series.seasons[kept]).size))
    return part, {
        name: call("[", column, rows + 1)
        if inherits(column, "factor")
        else take_rows(box(column), rows)
        for name, column in columns.items()
    }


@builtin("tslm(formula, data = NULL, subset = NULL, lambda = NULL, biasadj = FALSE, ...)")
def time_series_lm(
    ctx: Context, formula: Value, data: Value, subset: Value, lam: Value, biasadj: Value, dots: Dots
) -> Value:
    """Fit a linear model to time series. The formula may use `trend` and `season`.

    > round(coef(tslm(UKgas ~ trend + season)), 1)
    (Intercept)       trend     season2     season3     season4
          182.5         6.0      -206.3      -346.8      -138.2
    """
    if not inherits(formula, "formula"):
        formula = call("as.formula", formula, env=ctx.env)
    given = _columns_of(data, ctx.label("data"))
    plain = {name: column for name, column in given.items() if column is not data}
    terms = Terms.from_r(call("terms", formula, data=_frame(plain) if plain else None))
    if not terms.has_response:
        raise RError("the formula needs a response")
    scope = Environment(environment_of(terms.formula), dict(given))
    name = terms.columns[0]
    columns = {
        label: evaluate(variable, scope)
        for label, variable in zip(terms.columns, terms.variables)
        if label == name or (isinstance(variable, Symbol) and label not in ("trend", "season"))
    } | plain
    timed = next((v for v in (columns[name], *given.values()) if attr(v, "tsp") is not None), None)
    if timed is None:
        raise RError("Not time series data, use lm()")
    series = Series.timing_of(timed, _responses(columns[name]))
    labels = column_names(columns[name]) if series.values.ndim == 2 else None
    uses_season = "season" in terms.columns and "season" not in columns
    columns |= {key: value for key, value in _clock(series).items() if key not in columns}
    if subset is not None:
        series, columns = _restricted(series, columns, _kept_rows(subset, series.size))
    if uses_season and series.frequency <= 1:
        raise RError(_NO_SEASON)
    transform = Transform.of(lam, biasadj, series)
    columns[name] = series.like(transform.forward(series.values), labels)
    by_name = with_attrs(
        make_call("~", Symbol(name), call("[[", formula, 3)), **terms.formula.attrs
    )
    frame = _frame(columns)
    fit = call("lm", by_name, dots, data=shown_as(frame, "data"), na_action="na.exclude")
    return _with_times(fit, frame, series, transform, ctx.matched_call())


def _with_times(
    fit: Value, frame: Value, series: Series, transform: Transform, source: Call
) -> Value:
    residuals = call("residuals", fit)
    errors, fitted = _responses(residuals), _responses(call("fitted", fit))

    def timed(values: Floats) -> Value:
        plain = replace(series, multiple_periods=())
        return with_attrs(plain.like(values, column_names(residuals)), names=names_of(residuals))

    fitted = transform.back(fitted, sample_variance(errors.ravel()))
    changes = {
        "data": frame,
        "residuals": timed(errors),
        "x": timed(np.where(np.isnan(errors), np.nan, series.values)),
        "fitted.values": timed(fitted),
        "call": source,
        "method": "Linear regression model",
        "lambda": transform.to_r(),
    }
    return with_attrs(with_fields(fit, **changes), cls=["tslm", *explicit_class(fit)])


def _as_plain_lm(model: Value) -> Value:
    """The fit as `lm` left it: without gaps, and on the transformed scale."""
    if not inherits(model, "tslm") or inherits(model, "mlm"):
        return with_attrs(model, cls=[name for name in explicit_class(model) if name != "tslm"])
    residuals = as_floats(field(model, "residuals"))
    seen = ~np.isnan(residuals)
    fitted = as_floats(box(field(model, "model")).data[0]) - residuals[seen]
    plain = with_fields(model, residuals=residuals[seen], x=None, **{"fitted.values": fitted})
    return with_attrs(plain, cls="lm")


@builtin("summary.tslm(object, ...)")
def summary_tslm(model: Value, dots: Dots) -> Value:
    """The summary of the regression, as for `lm`."""
    return call("summary", _as_plain_lm(model), dots)


@builtin("fitted.tslm(object, ...)")
def fitted_tslm(model: Value) -> Value:
    """The fitted values, as a time series."""
    return field(model, "fitted.values")


@builtin('residuals.tslm(object, type = c("innovation", "response", "deviance"), ...)')
def residuals_tslm(model: Value, kind: Literal["innovation", "response", "deviance"]) -> Value:
    """The regression's errors or, with `type = "response"`, the data less the fit."""
    return response_residuals(model) if kind == "response" else field(model, "residuals")


def _named_newdata(newdata: Value, terms: Terms) -> dict[str, Value]:
    if inherits(newdata, "data.frame"):
        return fields(newdata)
    warning("newdata column names not specified, defaulting to first variable required.")
    wanted = [name for name in terms.columns[1:] if name not in ("trend", "season")]
    columns = _columns_of(newdata, "") if is_matrix(newdata) else {}
    return {wanted[0] if wanted else "newdata": newdata} | {k: v for k, v in columns.items() if k}


def _gathered(model: Value, label: str, columns: dict[str, Value]) -> Value:
    """A matrix variable, such as `fourier(y, 2)`, from separate columns named as its own are."""
    own = column_names(field(field(model, "model"), label))
    if not own:
        return None
    names = dict(zip(as_strings(call("make.names", list(columns))), columns.values()))
    found = [
        next((v for name, v in names.items() if name == key or name.endswith("." + key)), None)
        for key in as_strings(call("make.names", own))
    ]
    if any(column is None for column in found):
        return None
    return matrix(np.hstack([as_matrix(column) for column in found]), None, own)


def _predict(model: Value, columns: dict[str, Value], level: Floats, dots: Dots) -> Prediction:
    terms = Terms.from_r(field(model, "terms"))
    predvars = list(terms.predvars or terms.variables)
    for index, label in enumerate(terms.columns[1:], 1):
        if label in columns:
            predvars[index] = columns[label]
        else:
            predvars[index] = _gathered(model, label, columns) or predvars[index]
    plain = with_fields(_as_plain_lm(model), terms=replace(terms, predvars=predvars).to_r())
    frame = _frame(columns)
    if not row_count(frame):
        raise RError("'newdata' has no rows")
    tables = [
        as_matrix(call("predict", plain, frame, dots, interval="prediction", level=percent / 100))
        for percent in level.tolist()
    ]
    if tables[0].shape != (row_count(frame), 3):
        raise RError("Variables not found in newdata")
    limits = np.array(tables)
    return Prediction(tables[0][:, 0], level, limits[:, :, 1].T, limits[:, :, 2].T)


def _numbered_fields(prediction: Prediction, future: Series | None) -> dict[str, Value]:
    """`mean`, `lower` and `upper` labelled as R's `predict` and `cbind` leave them."""
    rows = [str(row) for row in range(1, prediction.mean.size + 1)]
    found: dict[str, Value] = {}
    for name in ("mean", "lower", "upper"):
        values = getattr(prediction, name).reshape(len(rows), -1)
        if values.shape[1] == 1:
            vector = double(values) if future is None else future.like(values[:, 0])
            found[name] = with_attrs(vector, names=rows if len(rows) > 1 else None)
        elif future is None:
            found[name] = matrix(values, rows if len(rows) > 1 else None)
        else:
            found[name] = future.like(values)
    return found


@builtin(
    "forecast.lm(object, newdata = NULL, h = 10, level = c(80, 95), fan = FALSE,"
    " lambda = object$lambda, biasadj = NULL, ts = TRUE, ...)"
)
def forecast_lm(
    model: Value,
    newdata: Value,
    h: float,
    level: Floats,
    fan: bool,
    lam: Value,
    biasadj: Value,
    as_series: bool,
    dots: Dots,
) -> Vector:
    """Forecasts from a regression. `newdata` holds the predictors other than trend and season."""
    terms, response = Terms.from_r(field(model, "terms")), call("forecast::getResponse", model)
    history = Series.of(response)
    columns = {} if newdata is None else _named_newdata(newdata, terms)
    given = _frame(columns) if columns else None
    steps = row_count(given) or horizon(h, "The forecast horizon must be at least 1.")
    future = history.following(np.zeros(steps)) if history.timed and as_series else None
    if future is not None:
        last = as_floats(field(field(model, "data"), "trend"))
        columns = _clock(future, int(last.max()) + 1 if last.size else history.size + 1) | columns
    if not columns:
        raise RError('argument "newdata" is missing, with no default')
    prediction = _predict(model, columns, confidence_levels(level, fan), dots)
    prediction = prediction.back(Transform.of(lam, biasadj))
    return forecast_object(
        "model mean lower upper level x series method newdata residuals fitted",
        history,
        prediction,
        model=with_fields(model, x=response, series=terms.columns[0]),
        x=response,
        series=terms.columns[0],
        method="Linear regression model",
        newdata=given or _frame(columns),
        residuals=call("residuals", model),
        fitted=call("fitted", model),
        **_numbered_fields(prediction, future),
    )


def _one_response(model: Value, index: int) -> Value:
    """The regression of one column, taken from that of several."""

    def column(value: Value) -> Value:
        return value and call("[", value, MISSING, index)

    def with_column(frame: Value) -> Value:
        return frame and call("[[<-", frame, 1, column(box(frame).data[0]))

    by_response = ("coefficients", "residuals", "effects", "fitted.values", "x")
    parts = {key: column(fields(model).get(key)) for key in by_response}
    parts |= {key: with_column(field(model, key)) for key in ("model", "data")}
    single = with_fields(model, **parts)
    return with_attrs(single, cls=[kind for kind in explicit_class(model) if kind != "mlm"])


@builtin("forecast.mlm(object, ...)")
def forecast_each_response(model: Value, dots: Dots) -> Value:
    """Forecasts from a regression with several responses, each as `forecast.lm` gives them."""
    names = column_names(field(model, "coefficients")) or []
    if not names:
        raise RError("the responses of 'object' must have names")
    forecasts = {
        name: with_fields(
            call("forecast::forecast.lm", _one_response(model, index), dots), series=name
        )
        for index, name in enumerate(names, 1)
    }
    methods = character(["Multiple linear regression model"] * len(names), names=names)
    return r_list({"model": model, "forecast": forecasts, "method": methods}, cls="mforecast")


@builtin("CV(obj)")
def cross_validation_measures(model: Value) -> Vector:
    """Leave-one-out mean squared error, information criteria and adjusted R² of a regression.

    > round(CV(tslm(Nile ~ trend)), 2)
          CV      AIC     AICc      BIC    AdjR2
    23097.94  1006.84  1007.09  1014.66     0.21
    """
    if not inherits(model, "lm"):
        raise RError("This function is for objects of class lm")
    plain = _as_plain_lm(model)
    size = length(field(plain, "residuals"))
    rank, aic = as_floats(call("extractAIC", plain)).tolist()
    count, aic = rank + 1, aic + 2  # the variance is a parameter too
    left_out = as_floats(call("residuals", plain)) / (1 - as_floats(call("hatvalues", plain)))
    measures = {
        "CV": np.nanmean(left_out**2),
        "AIC": aic,
        "AICc": aic + 2 * count * (count + 1) / np.float64(size - count - 1),
        "BIC": aic + count * (math.log(size) - 2),
        "AdjR2": as_float(field(call("summary", plain), "adj.r.squared")),
    }
    return double(list(measures.values()), names=list(measures))
