"""The banded likelihood against the Kalman filter and against a dense Gaussian density."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rlike.numerics.arima.banded import innovations
from rlike.numerics.arima.likelihood import (
    BandedLikelihood,
    ConditionalSquares,
    GappedLikelihood,
    KalmanLikelihood,
)
from rlike.numerics.arima.orders import Orders, Stationarity
from rlike.numerics.arima.state import forecast
from rlike.numerics.arma import psi_weights

KAPPA = 1e6
quick = settings(max_examples=60, deadline=None, derandomize=True, database=None)
small = st.integers(0, 2)
seeds = st.integers(0, 2**32 - 1)
any_orders = st.builds(
    Orders, small, small, small, small, st.integers(0, 1), small, st.sampled_from([1, 2, 4, 7])
)


def draw_problem(orders, seed, regressors, length):
    """Data, and three coefficient vectors: stationary, but not always invertible."""
    rng = np.random.default_rng(seed)
    data = rng.normal(size=(1 + regressors, orders.lost + length)).cumsum(axis=1)
    free = rng.uniform(-0.8, 0.8, size=(3, orders.count + regressors))
    free[1, : orders.count] = free[0, : orders.count]
    free[2, : orders.p] = free[0, : orders.p]
    return data, Stationarity(orders).constrain(free)


@quick
@given(any_orders, seeds, small, st.integers(2, 50))
def test_banded_criterion_equals_the_kalman_one(orders, seed, regressors, length):
    data, points = draw_problem(orders, seed, regressors, length)
    banded = BandedLikelihood(data, orders, KAPPA)(points)
    assert banded == pytest.approx(KalmanLikelihood(data, orders, KAPPA)(points), abs=1e-6)


@quick
@given(any_orders, seeds, small, st.integers(2, 60))
def test_residuals_and_final_state_equal_the_kalman_ones(orders, seed, regressors, length):
    data, points = draw_problem(orders, seed, regressors, length)
    banded = BandedLikelihood(data, orders, KAPPA).filter(points[0])
    plain = KalmanLikelihood(data, orders, KAPPA).filter(points[0])
    assert banded.residuals == pytest.approx(plain.residuals, abs=1e-5)
    for part in ("mean", "variance", "predicted_variance"):
        assert getattr(banded.state, part) == pytest.approx(getattr(plain.state, part), abs=1e-5)


@quick
@given(any_orders, seeds, small, st.sets(st.integers(0, 39), min_size=1, max_size=6))
def test_integrating_gaps_out_equals_skipping_them(orders, seed, regressors, gaps):
    data, points = draw_problem(orders, seed, regressors, 40)
    data[-1, list(gaps)] = np.nan
    gapped = GappedLikelihood(data, orders, KAPPA)(points)
    assert gapped == pytest.approx(KalmanLikelihood(data, orders, KAPPA)(points), abs=1e-6)


@quick
@given(small, small, seeds, st.integers(1, 30))
def test_innovations_give_the_dense_gaussian_density(p, q, seed, length):
    orders = Orders(p, 0, q)
    data, points = draw_problem(orders, seed, 0, length)
    phi, theta = orders.expand(points[0])
    psi = np.r_[1, psi_weights(phi, theta, 3000)]
    gamma = np.array([psi[: psi.size - k] @ psi[k:] for k in range(length)])
    covariance = gamma[np.abs(np.subtract.outer(range(length), range(length)))]
    residuals, variances = innovations(data[0], phi, theta)
    assert residuals @ residuals == pytest.approx(data[0] @ np.linalg.solve(covariance, data[0]))
    assert np.log(variances).sum() == pytest.approx(np.linalg.slogdet(covariance)[1], abs=1e-8)


@quick
@given(any_orders, seeds, small)
def test_conditional_residuals_follow_the_model_equation(orders, seed, regressors):
    data, points = draw_problem(orders, seed, regressors, 30)
    skipped = orders.lost + orders.ar_degree
    criterion = ConditionalSquares(data, orders, skipped)
    residuals, _ = criterion.residuals(points[0])
    phi, theta = orders.expand(points[0])
    left = np.convolve(
        criterion.errors(points[0]), np.convolve(np.r_[1, -phi], orders.differencing())
    )
    right = np.convolve(residuals, np.r_[1, theta])
    span = slice(skipped, residuals.size)
    assert left[span] == pytest.approx(right[span], abs=1e-6)


def test_a_model_that_is_not_stationary_has_no_likelihood():
    data = np.random.default_rng(0).normal(size=(1, 20))
    with np.errstate(all="ignore"):
        values = BandedLikelihood(data, Orders(1), KAPPA)(np.array([[1.0], [0.5], [1.2]]))
    assert np.isfinite(values).tolist() == [False, True, False]


def test_a_random_walk_forecasts_its_last_value_with_growing_variance():
    state = (
        BandedLikelihood(np.array([[1.0, 4, 2, 7]]), Orders(d=1), KAPPA).filter(np.zeros(0)).state
    )
    means, variances = forecast(state, 3)
    assert means == pytest.approx([7, 7, 7])
    assert variances == pytest.approx([1, 2, 3])
