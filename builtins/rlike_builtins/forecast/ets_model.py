"""The `ets` object: making it from a fit, reading it back, and showing it."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from rlike.numerics.ets import Fit, Form, Smoothing
from rlike.numerics.ets.classical import ClassicalFit
from rlike.runtime import Dots, Floats, builtin, call, print_value, write
from rlike.values import (
    Value,
    Vector,
    as_float,
    as_floats,
    as_int,
    as_matrix,
    as_string,
    as_strings,
    double,
    field,
    fields,
    length,
    r_list,
)
from rlike_builtins.forecast.fitted_values import fitted_ahead
from rlike_builtins.forecast.forecast_class import marked_for_summary
from rlike_builtins.forecast.series import Series
from rlike_builtins.forecast.transform import Transform, sample_variance
from rlike_builtins.forecast.wording import call_lines, listed, pasted


@dataclass(frozen=True)
class EtsModel:
    """What forecasting needs from an `ets` object."""

    form: Form
    weights: Smoothing
    states: Floats
    sigma2: float

    @classmethod
    def of(cls, model: Value) -> EtsModel:
        error, trend, season, damped = as_strings(field(model, "components"))
        period = as_int(field(model, "m")) if season != "N" else 1
        form = Form(error, trend, season, damped == "TRUE", period)
        par = fields(field(model, "par"))
        weights = Smoothing(**{name: as_float(par[name]) for name in form.weight_names})
        return cls(
            form, weights, as_matrix(field(model, "states")), as_float(field(model, "sigma2"))
        )


def _state_names(form: Form, first_season: int = 1) -> list[str]:
    seasons = [f"s{first_season + index}" for index in range(form.period)]
    return ["l"] + ["b"] * form.has_trend + seasons * form.has_season


def _states(series: Series, form: Form, states: Floats) -> Vector:
    from_time_zero = Series(states, series.start - 1 / series.frequency, series.frequency)
    return from_time_zero.to_r(_state_names(form))


def _components(form: Form) -> list[str]:
    return [form.error, form.trend, form.season, str(form.damped).upper()]


def fit_fields(series: Series, fit: Fit, transform: Transform, sigma2: float) -> dict[str, object]:
    """The fields that change when a model meets other data."""
    plain = replace(series, multiple_periods=())
    return {
        "loglik": -fit.deviance / 2,
        **{name: fit.criterion(name) for name in ("aic", "bic", "aicc")},
        "mse": fit.horizon_mse[0],
        "amse": fit.horizon_mse.mean(),
        "residuals": plain.like(fit.residuals),
        "fitted": plain.like(transform.back(fit.fitted, sigma2)),
        "states": _states(series, fit.form, fit.states),
        "sigma2": sigma2,
        "x": series.to_r(),
    }


def ets_object(
    series: Series,
    fit: Fit,
    fixed: Mapping[str, float],
    transform: Transform,
    name: list[str],
    source: Value,
) -> Vector:
    """The R form of an estimated model. `par` has the fixed weights after the estimates."""
    form, minimum = fit.form, fit.minimum
    assert minimum is not None
    names = [weight for weight in form.weight_names if weight not in fixed] + _state_names(form, 0)
    par = dict(zip(names, minimum.par.tolist())) | dict(fixed)
    sigma2 = float(fit.residuals @ fit.residuals) / (series.size - len(par))
    parts = fit_fields(series, fit, transform, sigma2) | {
        "fit": {
            "value": minimum.value,
            "par": minimum.par,
            "fail": minimum.convergence,
            "fncount": minimum.evaluations,
        },
        "par": double(list(par.values()), names=list(par)),
        "m": series.frequency,
        "method": str(form),
        "series": name,
        "components": _components(form),
        "call": source,
        "initstate": double(fit.states[0], names=_state_names(form)),
        "lambda": transform.to_r(),
    }
    layout = (
        "loglik aic bic aicc mse amse fit residuals fitted states par m method series components"
        " call initstate sigma2 x lambda"
    )
    return r_list({key: parts[key] for key in layout.split() if parts[key] is not None}, cls="ets")


def classical_object(series: Series, fit: ClassicalFit, transform: Transform) -> Vector:
    """The R form of a model with textbook starting values. Its maker adds `call` and `method`."""
    form = fit.form
    residuals = transform.forward(series.values) - fit.fitted
    fitted = transform.back(fit.fitted, sample_variance(residuals))
    weights = [getattr(fit.weights, name) for name in form.weight_names]
    errors = residuals / fitted if form.error == "M" else residuals
    parts = {
        "fitted": series.like(fitted),
        "residuals": series.like(residuals),
        "components": _components(form),
        "x": series.to_r(),
        "par": double([*weights, *fit.states[0]], names=[*form.weight_names, *_state_names(form)]),
        "initstate": double(fit.states[0], names=_state_names(form)),
        "states": _states(series, form, fit.states),
        "SSE": residuals @ residuals,
        "sigma2": np.mean(errors**2),
        "call": "",
        "m": series.frequency,
        "lambda": transform.to_r(),
    }
    return r_list(parts, cls="ets")


def _initial_state_lines(form: Form, state: Floats) -> list[str]:
    lines = [
        f"    {name} = {pasted(value, 4)} " for name, value in zip("lb", state[: form.first_season])
    ]
    if form.has_season:
        seasons = state[form.first_season :]
        lines.append(f"    s = {listed(seasons[:6], 4)}")
        if seasons.size > 6:
            lines.append(f"           {listed(seasons[6:], 4)}")
    return lines


@builtin("print.ets(x, ...)", visible=False)
def print_ets(model: Value) -> None:
    """Show the smoothing weights, initial states and information criteria of an ETS model."""
    fit = EtsModel.of(model)
    write(f"{as_string(field(model, 'method'))} \n\n")
    if field(model, "call") is not None:
        write(call_lines(field(model, "call"), "Call:\n {} \n\n"))
    if field(model, "lambda") is not None:
        write(
            f"  Box-Cox transformation: lambda= {listed(as_float(field(model, 'lambda')), 4)} \n\n"
        )
    lines = [
        "  Smoothing parameters:",
        *(
            f"    {name:5} = {pasted(getattr(fit.weights, name), 4)} "
            for name in fit.form.weight_names
        ),
        "",
        "  Initial states:",
        *_initial_state_lines(fit.form, as_floats(field(model, "initstate"))),
        "",
        f"  sigma:  {listed(math.sqrt(fit.sigma2), 4)}",
    ]
    write("\n".join(lines))
    if field(model, "aic") is not None:
        write("\n\n")
        criteria = [as_float(field(model, name)) for name in ("aic", "aicc", "bic")]
        print_value(double(criteria, names=["AIC", "AICc", "BIC"]))


@builtin("summary.ets(object, ...)")
def summary_ets(model: Value) -> Value:
    """The model together with its accuracy on the training data."""
    return marked_for_summary(model, "ets")


@builtin("print.summary.ets(x, ...)", visible=False)
def print_summary_ets(model: Value) -> None:
    """Show what `summary` gives for an ETS model."""
    print_ets(model)
    write("\nTraining set error measures:\n")
    print_value(call("forecast::accuracy", model))


@builtin("as.character.ets(x, ...)")
def ets_name(model: Value) -> str:
    """The name of the model, such as "ETS(M,Ad,M)"."""
    return str(EtsModel.of(model).form)


@builtin("coef.ets(object, ...)")
def coef_ets(model: Value) -> Value:
    """The smoothing weights and initial states."""
    return field(model, "par")


@builtin("fitted.ets(object, h = 1, ...)")
def fitted_ets(model: Value, h: int) -> Value:
    """In-sample forecasts `h` steps ahead."""
    if h == 1:
        return field(model, "fitted")
    return fitted_ahead(
        model, h, lambda part: call("forecast::ets", part.to_r(), model, use_initial_values=True)
    )


@builtin("logLik.ets(object, ...)")
def log_lik_ets(model: Value) -> Vector:
    """The log-likelihood, without its constant."""
    df = length(field(model, "par")) + 1.0
    return double(as_floats(field(model, "loglik")), df=df, cls="logLik")


@builtin("nobs.ets(object, ...)")
def nobs_ets(model: Value) -> int:
    """The length of the series."""
    return length(field(model, "x"))


def ets_components(model: Value, transform: Transform) -> tuple[Series, list[str]]:
    """The data and the level, slope and season, from time 0, with their names."""
    fit, series = EtsModel.of(model), Series.of(field(model, "x"))
    names = (
        ["observed", "level"] + ["slope"] * fit.form.has_trend + ["season"] * fit.form.has_season
    )
    observed = np.concatenate([[np.nan], transform.forward(series.values)])
    columns = np.column_stack([observed, fit.states[:, : len(names) - 1]])
    return Series(columns, series.start - 1 / series.frequency, series.frequency), names


@builtin("plot.ets(x, ...)", visible=False)
def plot_ets(model: Value, dots: Dots) -> None:
    """Draw the data above the level, slope and season."""
    components, names = ets_components(model, Transform.of(field(model, "lambda")))
    title = f"Decomposition by {as_string(field(model, 'method'))} method"
    call("plot", components.to_r(names), dots.with_defaults({"main": title}))
