"""The simplest methods: the mean, and random walks with or without drift and season."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from rlike.numerics.forecast_accuracy import observed_mean
from rlike.numerics.least_squares import least_squares
from rlike.runtime import Context, Dots, Floats, builtin, call, write
from rlike.values import (
    RError,
    Value,
    Vector,
    as_float,
    as_floats,
    as_int,
    double,
    field,
    is_true,
    r_list,
)
from rlike_builtins.forecast.draws import Innovations, normal_draws, seeded
from rlike_builtins.forecast.prediction import (
    Prediction,
    confidence_levels,
    forecast_object,
    horizon,
    with_fields,
)
from rlike_builtins.forecast.series import Series
from rlike_builtins.forecast.transform import Transform, sample_variance
from rlike_builtins.forecast.wording import call_lines, pasted, series_name
from rlike_builtins.stats.ts_values import nan_as_na


@builtin(
    "meanf(y, h = 10, level = c(80, 95), fan = FALSE, lambda = NULL, biasadj = FALSE,"
    " bootstrap = FALSE, npaths = 5000, x = y)",
    ignores="y",
)
def mean_forecast(
    ctx: Context,
    h: float,
    level: Floats,
    fan: bool,
    lam: Value,
    biasadj: Value,
    bootstrap: bool,
    npaths: int,
    x: Value,
) -> Vector:
    """Forecast every future value by the mean of the past.

    > meanf(Nile, h = 1, level = 95)
         Point Forecast    Lo 95    Hi 95
    1971         919.35 581.8912 1256.809
    """
    series, steps, level = Series.of(x), horizon(h), confidence_levels(level, fan)
    transform = Transform.of(lam, biasadj, series)
    z = transform.forward(series.values)
    centre, sd = observed_mean(z), math.sqrt(sample_variance(z[~np.isnan(z)]))
    mean = np.full(steps, centre)
    if bootstrap:
        paths = centre + Innovations(z, sd, True).draw(steps, npaths)
        prediction = Prediction.from_paths(mean, paths, level, kind=7)
    else:
        t = as_floats(call("qt", 0.5 + level / 200, z.size - 1)) if z.size > 1 else level * np.nan
        prediction = Prediction.around(mean, t * sd * math.sqrt(1 + 1 / z.size), level)
    prediction = prediction.back(transform)
    in_sample = series.like if series.timed else double
    model = {
        "mu": prediction.mean[0],
        "mu.se": sd / math.sqrt(z.size),
        "sd": sd,
        "bootstrap": bootstrap,
        "call": ctx.matched_call(),
    }
    return forecast_object(
        "method level x series mean lower upper model lambda fitted residuals",
        series,
        prediction,
        method="Mean",
        x=x,
        series=series_name(ctx, "y"),
        model=r_list(model, cls="meanf"),
        lambda_=transform.power,
        fitted=in_sample(Transform(transform.power).back(np.full(z.size, centre))),
        residuals=in_sample(nan_as_na(z - centre)),
        **({} if series.timed else prediction.untimed_fields()),
    )


@dataclass(frozen=True)
class Walk:
    """Each value is the one `lag` periods before, plus a drift and an error."""

    lag: int
    drift: float
    drift_se: float
    sigma2: float
    residuals: Floats

    @classmethod
    def of(cls, model: Value) -> Walk:
        par = field(model, "par")
        return cls(
            as_int(field(par, "lag")),
            as_float(field(par, "drift")),
            as_float(field(par, "drift.se")),
            as_float(field(model, "sigma2")),
            as_floats(field(model, "residuals")),
        )

    def paths(self, last: Floats, errors: Floats, drifts: Floats) -> Floats:
        """A path from the `last` cycle for each row of errors."""
        steps = errors.shape[1]
        summed = errors.copy()
        for step in range(self.lag, steps):
            summed[:, step] += summed[:, step - self.lag]
        return np.resize(last, steps) + np.outer(drifts, np.arange(1, steps + 1)) + summed

    def simulate(self, last: Floats, steps: int, count: int, bootstrap: bool) -> Floats:
        innovations = Innovations(self.residuals, math.sqrt(self.sigma2), bootstrap)
        if self.drift_se == 0:
            return self.paths(last, innovations.draw(steps, count), np.full(count, self.drift))
        draws = [(innovations.draw(steps)[0], self.draw_drift()) for _ in range(count)]
        return self.paths(last, *map(np.array, zip(*draws)))

    def draw_drift(self) -> float:
        return self.drift + normal_draws(1, self.drift_se)[0]


def _carried_over_gaps(z: Floats, lag: int) -> Floats:
    filled = z.copy()
    for gap in np.flatnonzero(np.isnan(z[lag:])) + lag:
        filled[gap] = filled[gap - lag]
    return filled


def _fit_walk(ctx: Context, series: Series, lag: int, drift: bool, transform: Transform) -> Vector:
    if lag > series.size:
        raise RError("x and y should have the same number of observations")
    z = transform.forward(series.values)
    filled = _carried_over_gaps(z, lag)
    fitted = np.concatenate([np.full(lag, np.nan), filled[:-lag]])
    changes = (z - fitted)[~np.isnan(z - fitted)]
    slope, slope_se, sigma2 = 0.0, 0.0, observed_mean(changes**2)
    if drift:
        if changes.size == 0:
            raise RError("0 (non-NA) cases")
        # By regression, as in R, so that a mean error of 1e-14 has the same digits.
        slope = float(least_squares(np.ones((changes.size, 1)), changes).coefficients[0])
        sigma2 = sample_variance(changes)
        slope_se = math.sqrt(sigma2 / changes.size)
    residuals = z - (fitted + slope)
    model = {
        "x": series.to_r(),
        "fitted": series.like(transform.back(fitted + slope, sample_variance(residuals))),
        "future": series.future(filled[-lag:]),
        "residuals": series.like(residuals),
        "method": "Lag walk with drift" if drift else "Lag walk",
        "series": "x",
        "sigma2": sigma2,
        "par": {"includedrift": drift, "drift": slope, "drift.se": slope_se, "lag": float(lag)},
        "lambda": transform.to_r(),
        "call": ctx.matched_call(),
    }
    return r_list(model, cls="lagwalk")


@builtin(
    "forecast.lagwalk(object, h = 10, level = c(80, 95), fan = FALSE, lambda = NULL,"
    " simulate = FALSE, bootstrap = FALSE, npaths = 5000, biasadj = FALSE, ...)"
)
def forecast_walk(
    model: Value,
    h: float,
    level: Floats,
    fan: bool,
    lam: Value,
    simulate: bool,
    bootstrap: bool,
    npaths: int,
    biasadj: Value,
) -> Vector:
    """Forecasts from the model behind `naive`, `snaive` and `rwf`."""
    walk, steps, level = Walk.of(model), horizon(h), confidence_levels(level, fan)
    last = as_floats(field(model, "future"))
    cycles = np.arange(steps) // walk.lag + 1
    mean = np.resize(last, steps) + cycles * walk.drift
    variance = walk.sigma2 * cycles + (cycles * walk.drift_se) ** 2
    if simulate or bootstrap:
        prediction = Prediction.from_paths(
            mean, walk.simulate(last, steps, npaths, bootstrap), level
        )
    else:
        prediction = Prediction.normal(mean, np.sqrt(variance), level)
    return forecast_object(
        "method model lambda x fitted residuals series mean level lower upper",
        Series.of(field(model, "x")),
        prediction.back(Transform.of(lam, biasadj), variance),
        model=model,
        lambda_=lam,
        **{name: field(model, name) for name in ("method", "fitted", "residuals", "series")},
    )


def _walk_forecast(
    ctx: Context, method: str, model: Vector, dots: Dots, **options: object
) -> Value:
    lam = field(model, "lambda")
    fc = call("forecast::forecast", model, dots, lambda_=lam, biasadj=None, **options)
    return with_fields(fc, method=method, series=series_name(ctx, "y"))


@builtin(
    "rwf(y, h = 10, drift = FALSE, level = c(80, 95), fan = FALSE, lambda = NULL,"
    " biasadj = FALSE, ..., x = y)",
    ignores="y",
)
def random_walk_forecast(
    ctx: Context,
    h: Value,
    drift: bool,
    level: Value,
    fan: Value,
    lam: Value,
    biasadj: Value,
    dots: Dots,
    x: Value,
) -> Value:
    """Forecast by the last value plus, with `drift`, the average change so far.

    `bootstrap = TRUE` takes the intervals from resampled residuals.

    > rwf(airmiles, h = 1, drift = TRUE, level = 95)
         Point Forecast    Lo 95    Hi 95
    1961       31822.78 29386.83 34258.74
    """
    series = Series.of(x)
    model = _fit_walk(ctx, series, 1, drift, Transform.of(lam, biasadj, series))
    method = "Random walk with drift" if drift else "Random walk"
    return _walk_forecast(ctx, method, model, dots, h=h, level=level, fan=fan)


@builtin(
    "naive(y, h = 10, level = c(80, 95), fan = FALSE, lambda = NULL, biasadj = FALSE, ..., x = y)",
    ignores="y",
)
def naive_forecast(
    ctx: Context,
    h: Value,
    level: Value,
    fan: Value,
    lam: Value,
    biasadj: Value,
    dots: Dots,
    x: Value,
) -> Value:
    """Forecast by the last value.

    > naive(Nile, h = 1, level = 95)
         Point Forecast    Lo 95   Hi 95
    1971            740 412.0497 1067.95
    """
    series = Series.of(x)
    model = _fit_walk(ctx, series, 1, False, Transform.of(lam, biasadj, series))
    return _walk_forecast(ctx, "Naive method", model, dots, h=h, level=level, fan=fan)


@builtin(
    "snaive(y, h = 2 * frequency(x), level = c(80, 95), fan = FALSE, lambda = NULL,"
    " biasadj = FALSE, ..., x = y)",
    ignores="y",
)
def seasonal_naive_forecast(
    ctx: Context,
    h: Value,
    level: Value,
    fan: Value,
    lam: Value,
    biasadj: Value,
    dots: Dots,
    x: Value,
) -> Value:
    """Forecast each season by its last value.

    > c(snaive(UKgas, h = 2)$mean)
    [1] 1163.9  613.1
    """
    series = Series.of(x)
    lag = math.ceil(series.frequency - 1e-8)
    model = _fit_walk(ctx, series, lag, False, Transform.of(lam, biasadj, series))
    return _walk_forecast(ctx, "Seasonal naive method", model, dots, h=h, level=level, fan=fan)


@builtin("print.lagwalk(x, ...)", visible=False)
def print_walk(model: Value) -> None:
    """Show the call, the drift and the residual deviation of a random walk."""
    walk = Walk.of(model)
    write(call_lines(field(model, "call"), "Call: {} \n\n"))
    if is_true(field(field(model, "par"), "includedrift")):
        write(f"Drift: {pasted(walk.drift, 4)}  (se {pasted(walk.drift_se, 4)})\n")
    write(f"Residual sd: {pasted(math.sqrt(walk.sigma2), 4)} \n")


@builtin(
    "simulate.lagwalk(object, nsim = length(object$x), seed = NULL, future = TRUE,"
    " bootstrap = FALSE, innov = NULL, lambda = object$lambda, ...)"
)
def simulate_walk(
    model: Value,
    nsim: int,
    seed: Value,
    future: bool,
    bootstrap: bool,
    innov: Floats | None,
    lam: Value,
) -> Vector:
    """A sample path of a random walk, from the end of the data or from their start."""
    walk, series, transform = Walk.of(model), Series.of(field(model, "x")), Transform.of(lam)
    z = _carried_over_gaps(transform.forward(series.values), walk.lag)
    origin = z[-walk.lag :] if future else z[: walk.lag]
    if innov is None:
        with seeded(seed):
            path = walk.simulate(origin, horizon(nsim), 1, bootstrap)[0]
    else:
        path = walk.paths(origin, innov[None], np.array([walk.draw_drift()]))[0]
    path = transform.back(path)
    return series.future(path) if future else series.holding(path).to_r()
