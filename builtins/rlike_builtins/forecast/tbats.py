"""Fitting BATS and TBATS models, and their R form."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from rlike.numerics.box_cox import choose_power
from rlike.numerics.cleaning import is_constant
from rlike.numerics.tbats.estimate import Fit, PowerRange
from rlike.numerics.tbats.model import Parameters, Shape, System, run
from rlike.numerics.tbats.search import Search, choose_bats, choose_tbats
from rlike.runtime import Context, Dots, Floats, builtin, call, muffled
from rlike.values import (
    RError,
    Value,
    Vector,
    as_floats,
    as_ints,
    double,
    field,
    inherits,
    integer,
    is_numeric,
    is_true,
    length,
    matrix,
    r_list,
    warning,
    with_attrs,
)
from rlike_builtins.forecast.ets import GAPS_WARNING
from rlike_builtins.forecast.prediction import with_fields
from rlike_builtins.forecast.series import Series
from rlike_builtins.forecast.transform import Transform
from rlike_builtins.forecast.wording import pasted, series_name


@dataclass(frozen=True)
class BatsModel:
    """What forecasting needs from a `bats` or `tbats` object."""

    shape: Shape
    parameters: Parameters

    @classmethod
    def of(cls, model: Value) -> BatsModel:
        if not inherits(model, "bats"):
            raise RError("a model fitted by `bats` or `tbats` is needed")
        control = field(field(model, "parameters"), "control")
        shape = Shape(
            box_cox=is_true(field(control, "use.box.cox")),
            trend=is_true(field(control, "use.beta")),
            damped=is_true(field(control, "use.damping")),
            periods=tuple(as_floats(field(model, "seasonal.periods")).tolist()),
            harmonics=tuple(as_ints(field(model, "k.vector")).tolist()),
            p=length(field(model, "ar.coefficients")),
            q=length(field(model, "ma.coefficients")),
        )
        vector = field(field(model, "parameters"), "vect") or field(model, "alpha")
        return cls(shape, shape.unpack(as_floats(vector)))

    @property
    def system(self) -> System:
        return self.shape.system(self.parameters)

    @property
    def label(self) -> str:
        shape, power = self.shape, self.parameters.power
        seasons = ",".join(pasted(period, 2) for period in shape.periods)
        if shape.harmonics:
            pairs = zip(shape.periods, shape.harmonics)
            seasons = ", ".join(f"<{pasted(period, 2)},{count}>" for period, count in pairs)
        parts = [
            "1" if power is None else pasted(power, 3),
            f"{{{shape.p},{shape.q}}}",
            pasted(self.parameters.phi, 3) if shape.trend else "-",
            f"{{{seasons}}}" if seasons else "-",
        ]
        return f"{'T' * bool(shape.harmonics)}BATS({', '.join(parts)})"


def _run_fields(
    series: Series, transform: Transform, errors: Floats, states: Floats
) -> dict[str, object]:
    variance = float(np.mean(errors**2))
    fitted = transform.back(transform.forward(series.values) - errors, variance)
    return {
        "variance": variance,
        "fitted.values": series.like(fitted),
        "errors": series.like(errors),
        "x": matrix(states),
    }


def _model_object(series: Series, fit: Fit, biasadj: bool) -> Vector:
    shape, found = fit.shape, fit.shape.unpack(fit.vector)
    transform = Transform(found.power, biasadj)
    gammas: dict[str, Floats | None] = {"gamma.values": found.gammas if shape.periods else None}
    if shape.harmonics:
        gammas = dict(zip(("gamma.one.values", "gamma.two.values"), found.gammas.reshape(2, -1)))
    control = {
        "use.beta": shape.trend,
        "use.box.cox": shape.box_cox,
        "use.damping": shape.damped,
        "length.gamma": shape.gamma_count,
        "p": shape.p,
        "q": shape.q,
    }
    passed = _run_fields(series, transform, fit.errors, fit.states)
    parts = {
        "lambda": transform.to_r(),
        "alpha": found.alpha,
        "beta": found.beta if shape.trend else None,
        "damping.parameter": found.phi if shape.trend else None,
        **gammas,
        "ar.coefficients": found.ar if shape.p else None,
        "ma.coefficients": found.ma if shape.q else None,
        "likelihood": fit.deviance,
        "optim.return.code": fit.convergence,
        "variance": passed.pop("variance"),
        "AIC": fit.aic,
        "parameters": {"vect": fit.vector, "control": control},
        "seed.states": with_attrs(matrix(fit.seed[:, None]), **{"lambda": found.power}),
        **passed,
        "seasonal.periods": double(shape.periods) if shape.periods else None,
        **({"k.vector": integer(shape.harmonics)} if shape.harmonics else {}),
        "y": series.to_r(),
        **({"p": shape.p, "q": shape.q} if shape.harmonics else {}),
    }
    return r_list(parts, cls=["tbats", "bats"] if shape.harmonics else "bats")


def _constant_model(series: Series) -> Vector:
    parts = {
        "y": series.to_r(),
        **_run_fields(series, Transform(), np.zeros(series.size), series.values[None]),
        "seed.states": matrix(series.values[None, :1]),
        "AIC": -np.inf,
        "likelihood": -np.inf,
        "alpha": 0.9999,
    }
    return r_list(parts, cls="bats")


def _reapplied(model: Value, series: Series) -> Value:
    known = BatsModel.of(model)
    transform = Transform(known.parameters.power)
    seed = as_floats(field(model, "seed.states"))
    errors, states = run(transform.forward(series.values), known.system, seed)
    return with_fields(model, y=series.to_r(), **_run_fields(series, transform, errors, states))


def _arma_chooser(dots: Dots) -> Callable[[Floats], tuple[int, int]]:
    def orders(errors: Floats) -> tuple[int, int]:
        with muffled():
            arma = as_ints(field(call("forecast::auto.arima", errors, dots, d=0.0), "arma"))
        return int(arma[0]), int(arma[1])

    return orders


def _complete_series(y: Value) -> Series:
    if not is_numeric(y):
        raise RError("y should be a univariate time series")
    series = Series.of(y)
    if not np.isnan(series.values).any():
        return series
    warning(GAPS_WARNING)
    longest = Series.of(call("na.contiguous", series.to_r()))
    return replace(longest, multiple_periods=series.multiple_periods)


def _choices(setting: bool | None) -> tuple[bool, ...]:
    return (False, True) if setting is None else (setting,)


@builtin(
    "tbats(y, use.box.cox = NULL, use.trend = NULL, use.damped.trend = NULL,"
    " seasonal.periods = NULL, use.arma.errors = TRUE, use.parallel = length(y) > 1000,"
    " num.cores = 2, bc.lower = 0, bc.upper = 1, biasadj = FALSE, model = NULL, ...)",
    ignores="use.parallel num.cores",
)
def tbats(
    ctx: Context,
    y: Value,
    box_cox: bool | None,
    trend: bool | None,
    damped: bool | None,
    periods: Floats | None,
    arma: bool,
    lower: float,
    upper: float,
    biasadj: bool,
    earlier: Value,
    dots: Dots,
) -> Value:
    """Exponential smoothing with a Box-Cox transformation, ARMA errors and several seasons.

    `tbats` describes each season by sines and cosines, so periods may be long or fractional;
    `bats` has a state for every season. A `use.` argument left NULL is decided by AIC.

    > as.character(tbats(USAccDeaths, FALSE, FALSE, use.arma.errors = FALSE))
    [1] "TBATS(1, {0,0}, -, {<12,5>})"
    """
    series, trigonometric = _complete_series(y), ctx.builtin.name == "tbats"
    if periods is not None and not series.timed:
        series = Series.of(call("forecast::msts", series.values, periods))
    if earlier is not None:
        return _reapplied(earlier, series)
    labels = {"call": ctx.matched_call(), "series": series_name(ctx, "y")}
    if is_constant(series.values):
        return with_fields(_constant_model(series), method=ctx.builtin.name.upper(), **labels)
    values = series.values

    def search(frequency: float) -> Search:
        powers = _choices(box_cox if values.min() > 0 else False)
        start = choose_power(values, frequency, lower, upper) if any(powers) else 1.0
        dampings = _choices(False if trend is False else damped)
        chooser = _arma_chooser(dots) if arma else None
        return Search(
            values, powers, _choices(trend), dampings, PowerRange(start, lower, upper), chooser
        )

    seasons = tuple(
        sorted({p for p in (series.periods if periods is None else periods.tolist()) if p > 1})
    )
    if not trigonometric:
        fit = choose_bats(
            search(series.frequency), tuple(float(int(p)) for p in seasons if p < values.size)
        )
    else:
        fit = choose_bats(search(1), ())
        fit = choose_tbats(search(series.frequency), seasons, fit) if seasons else fit
    if fit.convergence and not fit.shape.harmonics:
        warning("optim() did not converge.")
    method = "TBATS" if trigonometric and seasons else "BATS"
    return with_fields(_model_object(series, fit, biasadj), **labels, method=method)


builtin(
    "bats(y, use.box.cox = NULL, use.trend = NULL, use.damped.trend = NULL,"
    " seasonal.periods = NULL, use.arma.errors = TRUE, use.parallel = length(y) > 1000,"
    " num.cores = 2, bc.lower = 0, bc.upper = 1, biasadj = FALSE, model = NULL, ...)",
    ignores="use.parallel num.cores",
)(tbats)
