"""Fitting exponential smoothing state space models: `ets`."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from rlike.numerics.cleaning import is_constant
from rlike.numerics.errors import NumericsError
from rlike.numerics.ets import Form, Search, Smoothing, candidate_forms, select
from rlike.numerics.ets.classical import fit_classical
from rlike.numerics.ets.estimate import apply_model, is_forbidden
from rlike.numerics.ets.region import Region
from rlike.runtime import Context, Dots, Floats, builtin, call, match_arg, message, print_value
from rlike.values import (
    Function,
    RError,
    Value,
    Vector,
    as_float,
    as_floats,
    as_int,
    as_string,
    class_of,
    field,
    inherits,
    length,
    warning,
)
from rlike_builtins.forecast.ets_model import EtsModel, classical_object, ets_object, fit_fields
from rlike_builtins.forecast.prediction import with_fields
from rlike_builtins.forecast.series import Series
from rlike_builtins.forecast.transform import Transform
from rlike_builtins.forecast.wording import series_name, shown_as

_LONGEST_PERIOD = 24
_FORBIDDEN = "Forbidden model combination"
GAPS_WARNING = "Missing values encountered. Using longest contiguous portion of time series"


@dataclass(frozen=True)
class Family:
    """The models that a call allows. Each letter may be "Z", for any."""

    error: str
    trend: str
    season: str
    damped: bool | None
    restrict: bool
    additive_only: bool
    multiplicative_trend: bool

    def checked(self, y: Floats, frequency: float) -> Family:
        """The family that these data can support."""
        for letter, allowed, part in (
            (self.error, "MAZ", "error"),
            (self.trend, "NAMZ", "trend"),
            (self.season, "NAMZ", "season"),
        ):
            if not letter or letter not in allowed:
                raise RError(f"Invalid {part} type")
        family = replace(self, season=self._season_for(y.size, frequency))
        if self.restrict and is_forbidden(
            self.error, self.trend, family.season, self.additive_only
        ):
            raise RError(_FORBIDDEN)
        if self.error == "M" and y.min() <= 0:
            raise RError("Inappropriate model for data with negative or zero values")
        if self.damped and self.trend == "N":
            raise RError(_FORBIDDEN)
        return family

    def _season_for(self, size: int, frequency: float) -> str:
        if frequency < 1 or size <= frequency or self.season == "N":
            return "N"
        if 1 < frequency <= _LONGEST_PERIOD:
            return self.season
        if self.season != "Z":
            raise RError("Nonseasonal data" if frequency == 1 else "Frequency too high")
        if frequency > 1:
            warning(
                "I can't handle data with frequency greater than 24. Seasonality will be ignored. "
                "Try stlf() if you need seasonal forecasts."
            )
        return "N"

    def least_parameters(self, frequency: float) -> float:
        return 2 + 2 * (self.trend in "AM") + frequency * (self.season in "AM") + bool(self.damped)

    def forms(self, y: Floats, frequency: float) -> list[Form]:
        code = self.error + self.trend + self.season
        return [
            form
            for form in candidate_forms(
                code, int(frequency), self.damped, self.multiplicative_trend
            )
            if (form.error == "A" or y.min() > 0)
            and not (
                self.restrict
                and is_forbidden(form.error, form.trend, form.season, self.additive_only)
            )
        ]


def fixed_weights(**weights: float | None) -> dict[str, float]:
    return {name: value for name, value in weights.items() if value is not None}


def classical_model(
    series: Series,
    trend: str,
    season: str,
    fixed: Mapping[str, float],
    transform: Transform,
    quiet: bool = False,
) -> Vector:
    """Smoothing from textbook starting values, as an `ets` object."""
    error = "M" if season == "M" or (trend, season) == ("M", "N") else "A"
    damped = trend != "N" and fixed.get("phi", 1) < 1
    form = Form(error, trend, season, damped, int(series.frequency) if season != "N" else 1)
    fit = fit_classical(transform.forward(series.values), form, fixed, quiet)
    return classical_object(series, fit, transform)


def _short_series_model(
    series: Series, family: Family, fixed: Mapping[str, float], transform: Transform
) -> Vector:
    """With too few values to estimate initial states, fall back on ever simpler methods."""

    def attempt(trend: str, season: str) -> Vector | None:
        try:
            return classical_model(series, trend, season, fixed, transform, quiet=True)
        except NumericsError:
            return None

    if family.damped:
        warning("Not enough data to use damping")
    trend = "M" if family.trend == "M" else "A"
    for wanted, season, part in (
        (family.season, family.season, "Seasonal"),
        (family.trend, "N", "Trend"),
    ):
        if wanted in "AM":
            if model := attempt(trend, season):
                return model
            warning(f"{part} component could not be estimated")
    trends = "N" if family.trend == family.season == "N" else "N" + trend
    models = [model for option in trends if (model := attempt(option, "N"))]
    if not models:
        raise RError("Unable to estimate a model.")
    return min(models, key=lambda model: as_float(field(model, "sigma2")))


def _without_gaps(y: Value, action: Value) -> Series:
    series = Series.of(y)
    name = None
    if not isinstance(action, Function):
        name = match_arg(action, ("na.contiguous", "na.interp", "na.fail"))
        if not np.isnan(series.values).any():
            return series
    kept = Series.of(call(action if isinstance(action, Function) else str(name), series.to_r()))
    if kept.size != series.size and name == "na.contiguous":
        warning(GAPS_WARNING)
    if np.isnan(kept.values).any():
        raise RError("missing value where TRUE/FALSE needed")
    return kept


def _reapplied(model: Value, series: Series, transform: Transform, horizons: int) -> Value:
    """The same weights and initial states, on other data."""
    known, count = EtsModel.of(model), length(field(model, "par"))
    start = as_floats(field(model, "initstate"))
    z = transform.forward(series.values)
    fit = apply_model(z, known.form, known.weights, start, count, horizons)
    with np.errstate(all="ignore"):
        sigma2 = float(np.divide(fit.residuals @ fit.residuals, series.size - count - 1))
    changes = fit_fields(series, fit, transform, sigma2) | {"lambda": transform.to_r()}
    return with_fields(model, **changes)


def _region(bounds: str, lower: Floats, upper: Floats) -> Region:
    if lower.size != 4 or upper.size != 4:
        raise RError("'lower' and 'upper' need four values each, for alpha, beta, gamma and phi")
    if (upper < lower).any():
        raise RError("Lower limits must be less than upper limits")
    return Region(bounds, Smoothing(*lower.tolist()), Smoothing(*upper.tolist()))


@builtin(
    'ets(y, model = "ZZZ", damped = NULL, alpha = NULL, beta = NULL, gamma = NULL, phi = NULL,'
    " additive.only = FALSE, lambda = NULL, biasadj = FALSE, lower = c(rep(1e-04, 3), 0.8),"
    ' upper = c(rep(0.9999, 3), 0.98), opt.crit = c("lik", "amse", "mse", "sigma", "mae"),'
    ' nmse = 3, bounds = c("both", "usual", "admissible"), ic = c("aicc", "aic", "bic"),'
    " restrict = TRUE, allow.multiplicative.trend = FALSE, use.initial.values = FALSE,"
    ' na.action = c("na.contiguous", "na.interp", "na.fail"), ...)'
)
def ets(
    ctx: Context,
    y: Value,
    model: Value,
    damped: bool | None,
    alpha: float | None,
    beta: float | None,
    gamma: float | None,
    phi: float | None,
    additive_only: bool,
    lam: Value,
    biasadj: Value,
    lower: Floats,
    upper: Floats,
    criterion: Literal["lik", "amse", "mse", "sigma", "mae"],
    nmse: int,
    bounds: Literal["both", "usual", "admissible"],
    ic: Literal["aicc", "aic", "bic"],
    restrict: bool,
    multiplicative_trend: bool,
    use_initial_values: bool,
    na_action: Value,
    dots: Dots,
) -> Value:
    """Fit an exponential smoothing model, choosing its form by an information criterion.

    `model` has a letter each for the error, trend and season: "N" none, "A" additive, "M"
    multiplicative, "Z" choose. It may also be an earlier fit, to apply to new data. Weights that
    are given stay fixed.

    > ets(USAccDeaths)$method
    [1] "ETS(A,N,A)"
    """
    if {"data.frame", "list", "matrix", "mts"}.intersection(class_of(y)):
        raise RError("y should be a univariate time series")
    if ctx.missing("model") and is_constant(Series.of(y).values):
        flat = call("forecast::ses", shown_as(y, "y"), alpha=0.99999, initial="simple")
        return field(flat, "model")
    if not 1 <= nmse <= 30:
        raise RError("nmse out of range")
    series, name = _without_gaps(y, na_action), series_name(ctx, "y")
    fixed = fixed_weights(alpha=alpha, beta=beta, gamma=gamma, phi=phi)
    refitting = inherits(model, "ets")
    transform = Transform.of(
        field(model, "lambda") if refitting and lam is None else lam, biasadj, series
    )
    if refitting and use_initial_values:
        return with_fields(_reapplied(model, series, transform, nmse), series=name)
    if refitting:
        model, damped, fixed = _earlier_choices(model, announce=ctx.missing("use.initial.values"))

    code, z = as_string(model), transform.forward(series.values)
    additive_only = additive_only or transform.power is not None
    family = Family(
        code[:1], code[1:2], code[2:3], damped, restrict, additive_only, multiplicative_trend
    ).checked(z, series.frequency)
    if series.size <= family.least_parameters(series.frequency) + 4:
        short = _short_series_model(series, family, fixed, transform)
        return with_fields(
            short, call=ctx.matched_call(), method=str(EtsModel.of(short).form), series=name
        )
    if set(dots.names) - {"maxit", "control", "seed"}:  # R passes them to every fit, and all fail
        raise RError("No model able to be fitted", hint="`ets` was given an argument it lacks.")
    search = Search(
        fixed, _region(bounds, lower, upper), criterion, nmse, as_int(dots.get("maxit", 2000))
    )
    forms = family.forms(z, series.frequency)
    fit = select(z, forms, search, ic, lambda form: print_value(f"Model: {form}"))
    return ets_object(series, fit, fixed, transform, name, ctx.matched_call())


def _earlier_choices(model: Value, announce: bool) -> tuple[str, bool, dict[str, float]]:
    """The code, damping and weights of a fit whose initial states are to be estimated afresh."""
    known = EtsModel.of(model)
    form = known.form
    if announce:
        message(
            "Model is being refit with current smoothing parameters but initial states are being "
            "re-estimated.\nSet 'use.initial.values=TRUE' if you want to re-use existing initial "
            "values.\n"
        )
    weights = known.weights._replace(alpha=max(known.weights.alpha, 1e-10))
    fixed = {name: getattr(weights, name) for name in form.weight_names}
    return form.error + form.trend + form.season, form.damped, fixed
