"""The numerical methods against plain, slow statements of the same mathematics."""

import itertools

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.special import chdtrc

from rlike.numerics import autocorrelation, autoregression, kalman, linear_filter, spectra
from rlike.numerics.chi_squared_tail import chi_squared_tail
from rlike.numerics.stl import stl
from rlike.numerics.tsa.best_subsets import best_subsets
from rlike.numerics.tsa.diagnostics import runs_test


@pytest.fixture
def rng():
    return np.random.default_rng(7)


def test_partial_autocorrelations_solve_the_yule_walker_equations(rng):
    x = rng.normal(size=60).cumsum()
    r = autocorrelation.autocorrelations(x, 6)
    lags = np.arange(6)
    matrix = r[np.abs(lags[:, None] - lags)]
    last = [np.linalg.solve(matrix[:k, :k], r[1 : k + 1])[-1] for k in range(1, 7)]
    assert_allclose(autocorrelation.partial_autocorrelations(x, 6), last)


def test_whittle_recursion_solves_the_block_equations(rng):
    x = rng.normal(size=(80, 3)).cumsum(axis=0)
    moments = autocorrelation.cross_covariances(x, 2)
    first, second = autoregression.yule_walker(x, 2, select=False).coefficients
    assert_allclose(first @ moments[0] + second @ moments[1].T, moments[1])
    assert_allclose(first @ moments[1] + second @ moments[0], moments[2])


@pytest.mark.parametrize(("n", "order"), [(50, 3), (120_000, 2), (2_500, 1_200)])
def test_recursive_filter_is_undone_by_convolution(rng, n, order):
    x, before = rng.normal(size=n), rng.normal(size=order)
    weights = rng.uniform(-0.9, 0.9, order) / order
    y = linear_filter.recursive_filter(x, weights, before)
    whole = np.concatenate((before[::-1], y))
    undone = linear_filter.convolution_filter(whole, np.append(1, -weights), sides=1)
    assert_allclose(undone[order:], x, atol=1e-10)


def test_chi_squared_tail_agrees_with_the_incomplete_gamma_function():
    for df, x in itertools.product([1, 2, 3, 2.5, 24, 499, 900], [0, 0.01, 7, 480, 1399, 1500]):
        assert chi_squared_tail(x, df) == pytest.approx(chdtrc(df, x), rel=1e-11, abs=1e-300)


def test_differences_are_undone(rng):
    x = rng.normal(size=23)
    once = x[3:] - x[:-3]
    assert_allclose(linear_filter.undo_differences(once[3:] - once[:-3], 3, 2, x[:6]), x)


def test_periodogram_adds_up_to_the_variance(rng):
    x = rng.normal(size=(45, 1))
    result = spectra.periodogram(x, 12, taper=0, demean=True, detrend=False)
    assert 2 * result.density.sum() * 12 / 45 == pytest.approx(x.var())


def test_stl_recovers_a_line_and_a_season_despite_an_outlier(rng):
    season, trend = np.tile([3.0, -1, -4, 2], 30), 0.1 * np.arange(120)
    y = season + trend + rng.normal(scale=0.01, size=120)
    y[50] += 30
    fit = stl(y, 4, t_window=21, robust=True)
    assert_allclose(fit.seasonal, season, atol=0.02)
    assert_allclose(fit.trend, trend, atol=0.05)
    assert fit.weights[50] == 0


def test_kalman_recursions_agree_with_conditioning_a_normal_vector(rng):
    y = rng.normal(size=9).cumsum()
    y[4] = np.nan
    one = np.ones((1, 1))
    model = kalman.StateSpace(np.ones(1), np.zeros(1), 4 * one, one, 0.5 * one, 2.0, one)
    times, seen = np.arange(1, 10), ~np.isnan(y)
    states = 4 + 0.5 * np.minimum.outer(times, times)
    observed = (states + 2 * np.eye(9))[np.ix_(seen, seen)]
    gain = states[:, seen] @ np.linalg.inv(observed)

    means, variances = kalman.kalman_smooth(y, model, fixed_until=-1)
    assert_allclose(means[:, 0], gain @ y[seen])
    assert_allclose(variances[:, 0, 0], np.diag(states - gain @ states[seen]))
    deviance = np.linalg.slogdet(observed)[1] + y[seen] @ np.linalg.solve(observed, y[seen])
    filtered = kalman.kalman_filter(y, model, fixed_until=-1)
    assert filtered.mean_square + filtered.mean_log_variance == pytest.approx(deviance / 8)
    batch = kalman.batch_objectives(y, model, model.V[None], np.array([model.h]))
    assert_allclose(batch, deviance / 16)


def test_best_subsets_match_an_exhaustive_search(rng):
    x = rng.normal(size=(40, 9)).cumsum(axis=1)
    y = x[:, 2] - x[:, 6] + rng.normal(size=40)

    def rss(columns):
        return np.linalg.lstsq(np.column_stack((np.ones(40), x[:, columns])), y)[1][0]

    ranked = (sorted(itertools.combinations(range(9), k), key=rss)[:2] for k in range(1, 6))
    found = best_subsets(x, y, largest=5, keep=2)
    assert [subset.columns for subset in found] == list(itertools.chain(*ranked))


def test_runs_p_value_counts_the_arrangements():
    arrangements = [np.isin(range(9), chosen) for chosen in itertools.combinations(range(9), 4)]
    counts = np.array([runs_test(outcomes).observed for outcomes in arrangements])
    result = runs_test(np.array([0, 0, 1, 1, 1, 1, 0, 0, 0], dtype=bool))
    assert result.p_value == pytest.approx(2 * np.mean(counts <= 3))
    assert result.expected == pytest.approx(counts.mean())
