"""Forecast means, variances and sample paths (Hyndman et al. 2008, chapter 6)."""

import numpy as np

from rlike.numerics.arrays import Floats
from rlike.numerics.errors import NumericsError
from rlike.numerics.ets.model import Form, Smoother, Smoothing, extrapolate

_NEGATIVE_GROWTH = "Problem with multiplicative damped trend"


def has_moments(form: Form) -> bool:
    """Whether the forecast variance has a closed form; the other models are simulated."""
    return form.is_linear or (form.error == "M" and form.trend != "M")


def forecast_moments(
    form: Form, weights: Smoothing, state: Floats, sigma2: float, steps: int
) -> tuple[Floats, Floats]:
    """The means and variances of the next `steps` values of a model that `has_moments`."""
    if not form.is_linear:
        return _seasonal_factor_moments(form, weights, state, sigma2, steps)
    mean, responses = _linear_paths(form, weights, state, steps)
    if form.error == "A":
        return mean, sigma2 * (1 + np.concatenate([[0.0], np.cumsum(responses[:-1] ** 2)]))
    squares = mean**2  # becomes the expected square of each one-step forecast
    for step in range(1, steps):
        squares[step] += sigma2 * (responses[:step] ** 2 @ squares[step - 1 :: -1])
    return mean, (1 + sigma2) * squares - mean**2


def _linear_paths(
    form: Form, weights: Smoothing, state: Floats, steps: int
) -> tuple[Floats, Floats]:
    """The forecasts, and the response to a unit error 1 to `steps` periods later."""
    lags = np.arange(1, steps + 1)
    damping = np.cumsum(weights.phi**lags)
    mean = state[0] + damping * (state[1] if form.has_trend else 0.0)
    responses = weights.alpha + weights.beta * damping
    if form.has_season:
        mean += state[-1 - (lags - 1) % form.period]
        # Without a trend, forecast 8.20 lets the seasonal term respond one period early.
        responses += weights.gamma * ((lags + (not form.has_trend)) % form.period == 0)
    return mean, responses


def _seasonal_factor_moments(
    form: Form, weights: Smoothing, state: Floats, sigma2: float, steps: int
) -> tuple[Floats, Floats]:
    """Class 3. The products of trend and seasonal states move as w' = (A + Bε + Cε²)w."""
    size, period = form.first_season, form.period
    trend_move = np.array([[1.0, 1.0], [0.0, weights.phi]])[:size, :size]
    trend_shock = np.outer([weights.alpha, weights.beta][:size], np.ones(size))
    season_move = np.roll(np.eye(period), 1, axis=0)
    season_shock = np.zeros((period, period))
    season_shock[0, -1] = weights.gamma
    constant = np.kron(season_move, trend_move)
    linear = np.kron(season_shock, trend_move) + np.kron(season_move, trend_shock)
    quadratic = np.kron(season_shock, trend_shock)
    drift = constant + sigma2 * quadratic

    products = np.kron(state[size:], state[:size])
    covariance = np.zeros((products.size, products.size))
    mean, variance = np.empty(steps), np.empty(steps)
    for step in range(steps):
        mean[step] = products[-size:].sum()
        variance[step] = (1 + sigma2) * covariance[-size:, -size:].sum() + sigma2 * mean[step] ** 2
        second_moment = covariance + np.outer(products, products)
        covariance = (
            drift @ covariance @ drift.T
            + sigma2 * linear @ second_moment @ linear.T
            + 2 * sigma2**2 * quadratic @ second_moment @ quadratic.T
        )
        products = drift @ products
    return mean, variance


def point_forecasts(form: Form, weights: Smoothing, state: Floats, steps: int) -> Floats:
    """The path without errors, which is the point forecast that goes with simulated limits."""
    path = extrapolate(form, weights.phi, state, steps)
    if form.trend == "M" and state[1] < 0:
        raise NumericsError(_NEGATIVE_GROWTH)
    return path


def simulate(form: Form, weights: Smoothing, state: Floats, innovations: Floats) -> Floats:
    """Sample paths from `state`, one for each row of `innovations`."""
    smoother = Smoother(form, weights, state)
    paths = np.empty(innovations.shape)
    with np.errstate(all="ignore"):
        for step, shocks in enumerate(innovations.T):
            expected = smoother.expected()
            if form.error == "M":
                paths[:, step] = expected * (1 + np.maximum(shocks, -1))
            else:
                paths[:, step] = expected + shocks
            smoother.observe(paths[:, step])
    return paths
