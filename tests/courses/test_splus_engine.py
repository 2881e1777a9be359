"""The S-PLUS likelihood and forecasts, against dense-matrix forms of their formulas."""

import numpy as np
import pytest
from scipy import linalg, optimize, signal

from rlike.numerics.errors import NumericsError, NumericsWarning
from rlike.numerics.splus.description import PowerTransform, prewhitened_correlations, range_mean
from rlike.numerics.splus.fit import fit_model, forecast
from rlike.numerics.splus.model import Component, Model

SEASONAL_DIFFERENCE = np.r_[1, np.zeros(11), -1]


def seasonal(coefficient):
    return np.r_[1, np.zeros(11), -coefficient]


def simulate(ar, ma, n, seed):
    return signal.lfilter(ma, ar, np.random.default_rng(seed).standard_normal(n))


def ma_covariance(ma, n):
    lagged = np.correlate(ma, ma, "full")[len(ma) - 1 :]
    return linalg.toeplitz(np.r_[lagged, np.zeros(n)][:n])


def dense_fit(x, ar, ma, regressors=None):
    """−2 log L and the regression coefficients, by inverting the whole covariance matrix."""
    u = np.convolve(x, ar, "valid")
    covariance = ma_covariance(ma, u.size)
    precision, beta = np.linalg.inv(covariance), np.empty(0)
    if regressors is not None:
        design = np.column_stack([np.convolve(column, ar, "valid") for column in regressors.T])
        beta = np.linalg.solve(design.T @ precision @ design, design.T @ precision @ u)
        u = u - design @ beta
    sigma2 = u @ precision @ u / u.size
    return u.size * (np.log(2 * np.pi * sigma2) + 1) + np.linalg.slogdet(covariance)[1], beta


def simplex_minimum(function, start):
    options = {"xatol": 1e-8, "fatol": 1e-11}
    return optimize.minimize(function, start, method="Nelder-Mead", options=options)


def test_airline_model_reaches_the_dense_optimum():
    differencing = np.convolve([1, -1], SEASONAL_DIFFERENCE)
    x = simulate(differencing, np.convolve([1, -0.4], seasonal(0.6)), 96, seed=1)
    fit = fit_model(x, Model((Component.of((), 1, [0]), Component.of((), 1, [0], 12))))
    dense = simplex_minimum(
        lambda c: dense_fit(x, differencing, np.convolve([1, -c[0]], seasonal(c[1])))[0], [0.4, 0.6]
    )
    assert fit.model.coefficients == pytest.approx(dense.x, abs=1e-6)
    assert fit.evaluation.deviance == pytest.approx(dense.fun, abs=1e-8)
    assert (fit.conditioned, fit.aic) == (13, pytest.approx(dense.fun + 4))


def test_intervention_regressors_are_differenced_with_the_series():
    step = (np.arange(120) >= 60).astype(float)[:, None]
    x = simulate(SEASONAL_DIFFERENCE, np.convolve([1, 0.3], seasonal(0.7)), 120, 2) - 3 * step[:, 0]
    fit = fit_model(x, Model((Component.of(ma=[0]), Component.of((), 1, [0], 12))), step)

    def dense(c):
        return dense_fit(x, SEASONAL_DIFFERENCE, np.convolve([1, -c[0]], seasonal(c[1])), step)

    best = simplex_minimum(lambda c: dense(c)[0], [-0.3, 0.7]).x
    assert fit.model.coefficients == pytest.approx(best, abs=1e-6)
    assert fit.evaluation.regression == pytest.approx(dense(best)[1], abs=1e-5)


def test_transfer_function_with_ar_noise_is_nonlinear_least_squares():
    driver = simulate([1, -0.8], [1], 203, seed=3)
    inputs = np.column_stack([np.ones(200), driver[1:-2], driver[:-3]])
    x = inputs @ [50, -0.5, -0.8] + 0.3 * simulate([1, -1.2, 0.4], [1], 200, seed=4)
    fit = fit_model(x, Model((Component.of([0, 0]),)), inputs)
    direct = optimize.least_squares(
        lambda c: np.convolve(x - inputs @ c[2:], [1, -c[0], -c[1]], "valid"),
        [1.2, -0.4, 50, -0.5, -0.8],
        xtol=1e-14,
        ftol=1e-14,
    )
    estimates = np.r_[fit.model.coefficients, fit.evaluation.regression]
    assert estimates == pytest.approx(direct.x, abs=1e-6)


@pytest.mark.parametrize(("n", "theta"), [(30, 0.95), (200, 0.3)])
def test_forecasts_are_the_conditional_normal_mean_and_variance(n, theta):
    steps, model = 30, Model((Component.of([0.5], 1, [theta]), Component.of((), 0, [theta], 4)))
    ar, ma = np.convolve([1, -0.5], [1, -1]), np.convolve([1, -theta], [1, 0, 0, 0, -theta])
    x = simulate(ar, ma, n, seed=5)
    u = np.convolve(x, ar, "valid")
    covariance = ma_covariance(ma, u.size + steps)
    gain = np.linalg.solve(covariance[: u.size, : u.size], covariance[: u.size, u.size :]).T
    remaining = covariance[u.size :, u.size :] - gain @ covariance[: u.size, u.size :]
    mean = signal.lfilter([1], ar, gain @ u, zi=signal.lfiltic([1], ar, x[::-1]))[0]
    carry = signal.lfilter([1], ar, np.eye(steps), axis=0)
    forecasts, variances = forecast(x, model, steps)
    assert forecasts == pytest.approx(mean)
    assert variances == pytest.approx(np.diag(carry @ remaining @ carry.T))


def test_covariance_of_arma_1_1_has_its_closed_form():
    fit = fit_model(simulate([1, -0.7], [1, 0.4], 150, 6), Model((Component.of([0], 0, [0]),)))
    phi, theta = fit.model.coefficients
    cross = -1 / (1 - phi * theta)
    information = [[1 / (1 - phi**2), cross], [cross, 1 / (1 - theta**2)]]
    assert fit.covariance == pytest.approx(np.linalg.inv(information) / 149)


def test_overdifferencing_ends_on_the_unit_circle_without_a_covariance():
    with pytest.warns(NumericsWarning, match="unit circle"):
        fit = fit_model(simulate([1], [1], 80, seed=1), Model((Component.of((), 1, [0]),)))
    assert fit.model.coefficients == pytest.approx([1], abs=1e-5)
    assert fit.covariance is None


def test_held_coefficients_stay_and_the_ma_part_stays_invertible():
    model = Model((Component.of(ma=[0, 0, 0]),))
    model = model.with_coefficients(np.zeros(3), np.array([True, False, True]))
    fit = fit_model(simulate([1], [1, 0.4, 0, 1.6], 150, seed=7), model)
    assert fit.model.coefficients[1] == 0
    assert np.abs(np.roots(fit.model.ma_polynomial()[::-1])).min() > 1 - 1e-6
    assert fit.covariance is None


@pytest.mark.parametrize(
    ("x", "regressors", "message"),
    [
        (np.arange(3.0), None, "too short"),
        (np.full(20, 5.0), np.ones((20, 1)), "exactly"),
        (np.r_[np.nan, np.arange(20.0)], None, "missing"),
        (np.sin(np.arange(20.0) ** 2), np.ones((20, 2)), "collinear"),
    ],
)
def test_impossible_fits_say_why(x, regressors, message):
    with pytest.raises(NumericsError, match=message):
        fit_model(x, Model((Component.of([0], 0, [0]),)), regressors)


def test_prewhitening_shows_a_leading_input_at_its_positive_lag():
    driver = simulate([1, -0.9], [1], 303, seed=8)
    model = Model((Component.of([0.9]),))
    correlations, size = prewhitened_correlations(driver[3:], driver[:-3], model)
    assert (size, correlations.argmax() - correlations.size // 2) == (299, 3)


@pytest.mark.parametrize("power", [1, 0, 0.5, -0.3])
def test_power_transformations_increase_and_invert(power):
    transform, z = PowerTransform(power, shift=2), np.array([-1.0, 0.0, 30.0])
    assert (np.diff(transform.apply(z)) > 0).all()
    assert transform.invert(transform.apply(z)) == pytest.approx(z)


def test_range_mean_drops_a_last_group_of_fewer_than_three():
    means, ranges = range_mean(np.arange(10.0) ** 2, 4)
    assert (means.tolist(), ranges.tolist()) == ([3.5, 31.5], [9, 33])
