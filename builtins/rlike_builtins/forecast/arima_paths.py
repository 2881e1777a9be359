"""Simulated paths of fitted ARIMA and AR models."""

import math
from dataclasses import dataclass

import numpy as np

from rlike.numerics.arima import simulation
from rlike.numerics.arima.orders import Orders
from rlike.runtime import Context, Floats, builtin, invalid
from rlike.values import RError, Value, as_float, as_floats, as_matrix, field
from rlike_builtins.forecast.arima_methods import past_regressors
from rlike_builtins.forecast.draws import Innovations, normal_draws, seeded
from rlike_builtins.forecast.fitted_values import response_by_name
from rlike_builtins.forecast.prediction import horizon
from rlike_builtins.forecast.series import Series
from rlike_builtins.forecast.transform import Transform
from rlike_builtins.stats.arima_objects import Terms


@dataclass(frozen=True)
class Process:
    """A fitted model without its regression: its polynomials, residuals and error variance."""

    orders: Orders
    phi: Floats
    theta: Floats
    residuals: Floats
    variance: float

    @staticmethod
    def of_arima(model: Value) -> "Process":
        orders, state = Terms.of(model).orders, field(model, "model")
        phi, theta = as_floats(field(state, "phi")), as_floats(field(state, "theta"))
        # A seasonal model keeps the zeros that fill theta up; they lengthen R's burn-in.
        if orders.P + orders.D + orders.Q:
            phi, theta = (part if part.sum() else part[:0] for part in (phi, theta))
        else:
            theta = theta[: orders.q]
        residuals = as_floats(field(model, "residuals"))
        return Process(orders, phi, theta, residuals, as_float(field(model, "sigma2")))

    @staticmethod
    def of_ar(model: Value) -> "Process":
        phi, residuals = as_floats(field(model, "ar")), as_floats(field(model, "resid"))
        return Process(
            Orders(phi.size), phi, phi[:0], residuals, as_float(field(model, "var.pred"))
        )

    def shocks(self, bootstrap: bool, steps: int, paths: int = 1) -> Floats:
        deviation = math.sqrt(self.variance) if self.variance >= 0 else math.nan
        return Innovations(self.residuals, deviation, bootstrap).draw(steps, paths)

    def futures(self, past: Floats, shocks: Floats) -> Floats:
        """How `past` goes on, for each row of shocks."""
        simulation.burn_in(self.phi, self.theta)
        past = past[int(np.argmax(~np.isnan(past))) :][-self.residuals.size :]
        residuals = self.residuals[-past.size :]
        return np.array(
            [
                simulation.continuation(past, residuals, row, self.phi, self.theta, self.orders)
                for row in shocks
            ]
        )

    def afresh(self, shocks: Floats) -> Floats:
        """A new realisation. As in R, the shocks of the burn-in have variance 1."""
        early = normal_draws(simulation.burn_in(self.phi, self.theta), 1.0)
        values = simulation.from_rest(np.concatenate([early, shocks]), self.phi, self.theta)
        values = simulation.integrate(values[early.size :], self.orders.d)
        return simulation.integrate(values, self.orders.D, self.orders.period)[-shocks.size :]


def _design(terms: Terms, xreg: Value, times: Floats) -> Floats:
    """The regressors along a path: the drift, if there is one, and the user's."""
    design = np.empty((times.size, 0)) if xreg is None else as_matrix(xreg)
    if len(design) != times.size:
        raise RError("Length of innov must be equal to nsim")
    if "drift" in terms.regressors:
        design = np.column_stack([times, design[:, design.shape[1] == terms.regressor_count :]])
    if terms.regressor_count and not design.shape[1]:
        raise RError("xreg argument missing")
    if design.shape[1] != terms.regressor_count:
        raise RError(
            "xreg has incorrect dimension." if terms.regressor_count else "xreg not required"
        )
    return design


def future_paths(
    ctx: Context, model: Value, past: Floats, design: Floats, shocks: Floats
) -> Floats:
    """Paths after `past`, on the scale of the model, given the future regressors."""
    terms = Terms.of(model)
    errors = past - terms.regression(past_regressors(ctx, model, past.size))
    return Process.of_arima(model).futures(errors, shocks) + terms.regression(design)


def _path_shocks(process: Process, innov: Floats | None, bootstrap: bool, steps: float) -> Floats:
    if innov is None:
        return process.shocks(bootstrap, horizon(steps, "'n' must be strictly positive"))
    if not innov.size:
        raise invalid("innov")
    return innov[None, :]


@builtin(
    "simulate.Arima(object, nsim = length(object$x), seed = NULL, xreg = NULL, future = TRUE,"
    " bootstrap = FALSE, innov = NULL, lambda = object$lambda, ...)"
)
def simulate_arima(
    ctx: Context,
    model: Value,
    nsim: float,
    seed: Value,
    xreg: Value,
    future: bool,
    bootstrap: bool,
    innov: Floats | None,
    lam: Value,
) -> Value:
    """A path that continues the series or, with `future = FALSE`, another run over its times.

    The errors are normal, or resampled residuals if `bootstrap`, or the given `innov`.

    > c(simulate(Arima(c(1, 3, 2, 5), order = c(0, 1, 0)), innov = c(1, -2)))
    [1] 6 4
    """
    terms, process = Terms.of(model), Process.of_arima(model)
    response = response_by_name(ctx, model)
    series = Series(np.full(100, np.nan)) if response is None else Series.of(response)
    future = future and response is not None
    transform = Transform.of(lam, False, series)
    past = transform.forward(series.values)
    steps = len(as_matrix(xreg)) if xreg is not None else nsim or series.size
    with seeded(seed):
        shocks = _path_shocks(process, innov, bootstrap, steps)
        design = _design(terms, xreg, np.arange(1.0, shocks.size + 1) + future * series.size)
        if future:
            return series.future(transform.back(future_paths(ctx, model, past, design, shocks)[0]))
        path = process.afresh(shocks[0]) + terms.regression(design)
    if terms.orders.lost and response is not None:
        path = path - path[0] + past[0]
    return series.holding(transform.back(path)).to_r()


@builtin(
    "simulate.ar(object, nsim = object$n.used, seed = NULL, future = TRUE, bootstrap = FALSE,"
    " innov = NULL, ...)"
)
def simulate_ar(
    ctx: Context,
    model: Value,
    nsim: float,
    seed: Value,
    future: bool,
    bootstrap: bool,
    innov: Floats | None,
) -> Value:
    """A path that continues the series of an autoregression, or a new realisation of it."""
    process, response = Process.of_ar(model), response_by_name(ctx, model)
    mean = 0.0 if response is None else as_float(field(model, "x.mean"))
    with seeded(seed):
        shocks = _path_shocks(process, innov, bootstrap, nsim)
        if not future or response is None:
            return Series(process.afresh(shocks[0]) + mean).to_r()
    series = Series.of(response)
    return series.future(process.futures(series.values - mean, shocks)[0] + mean)
