"""The numerical methods behind models, smoothers and tests. Reference numbers: GNU R 4.2.2."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from rlike.numerics import density, durbin_watson, ranks
from rlike.numerics.brent import find_root, minimize_scalar
from rlike.numerics.conjugate_gradients import conjugate_gradients
from rlike.numerics.errors import NumericsError
from rlike.numerics.exact_tests import independence_p_value
from rlike.numerics.lbfgsb import lbfgsb
from rlike.numerics.least_squares import least_squares
from rlike.numerics.loess import LocalSurface, loess
from rlike.numerics.lowess import lowess
from rlike.numerics.nelder_mead import nelder_mead
from rlike.numerics.orthogonal_polynomials import orthogonal_polynomials
from rlike.numerics.quantiles import quantiles
from rlike.numerics.quasi_newton import Problem, quasi_newton
from rlike.numerics.shapiro_wilk import shapiro_wilk
from rlike.numerics.splines import interpolating_spline
from rlike.numerics.supsmu import supsmu

T = np.arange(1.0, 41)
Y = np.sin(T / 5) + np.cos(T**2) / 2
START = np.array([-1.2, 1.0])


def banana(x):
    return 100 * (x[1] - x[0] ** 2) ** 2 + (1 - x[0]) ** 2


def banana_slope(x):
    return np.array([-400 * x[0] * (x[1] - x[0] ** 2) - 2 * (1 - x[0]), 200 * (x[1] - x[0] ** 2)])


def test_each_search_stops_where_r_stops():
    simplex = nelder_mead(banana, START)
    assert [*simplex.par, simplex.evaluations] == approx([1.00026014, 1.000506, 195])
    bounded = lbfgsb(banana, START)
    assert [*bounded.par, bounded.evaluations] == approx([0.999800038, 0.999600116, 49])
    conjugate = conjugate_gradients(banana, banana_slope, START)
    assert [*conjugate.par, conjugate.function_count] == approx([-0.764837296, 0.592758834, 402])
    newton = quasi_newton(Problem(banana, np.ones(2)), START, stepmax=1562.05)
    assert [*newton.par, newton.iterations] == approx([0.999998007, 0.999996015, 23])


def test_a_bounded_search_stays_in_its_box():
    def guarded(x):
        assert -2 <= x[0] <= 0.8 and 0 <= x[1] <= 2
        return banana(x)

    found = lbfgsb(guarded, START, np.array([-2.0, 0.0]), np.array([0.8, 2.0]))
    assert found.par == approx([0.8, 0.64])


def test_brent():
    assert minimize_scalar(lambda x: math.sin(x) + x * x / 10, -4, 4).x == approx(-1.3064274089)
    root = find_root(lambda x: math.exp(x) - 2, 0, 2)
    assert (root.x, root.iterations) == approx((0.693146645313, 7), rel=1e-10)
    with pytest.raises(NumericsError, match="opposite sign"):
        find_root(math.exp, 0, 1)


def test_the_later_collinear_column_is_dropped():
    fit = least_squares(np.c_[np.ones(40), T, T + 1, np.sqrt(T)], Y)
    assert fit.qr.pivot.tolist() == [0, 1, 3, 2]
    assert math.isnan(fit.coefficients[2])
    assert fit.standard_errors()[[0, 1, 3]] == approx([0.913664648, 0.0621137948, 0.495664204])


@settings(max_examples=25, derandomize=True, deadline=None)
@given(st.integers(1, 9), st.integers(1, 6), st.integers(0, 999))
def test_residuals_are_orthogonal_to_any_design(rows, columns, seed):
    generator = np.random.default_rng(seed)
    x, y = generator.integers(-1, 2, (rows, columns)).astype(float), generator.normal(size=rows)
    fit = least_squares(x, y)
    assert fit.rank == np.linalg.matrix_rank(x)
    assert x.T @ fit.residuals == approx(np.zeros(columns), abs=1e-9)
    assert x @ np.nan_to_num(fit.coefficients) + fit.residuals == approx(y)


def test_smoothers():
    assert lowess(T, Y, 0.3)[[0, 20, 39]] == approx([0.089530216, -0.823457629, 1.2380655])
    assert supsmu(T, Y)[[0, 20, 39]] == approx([0.18750763, -0.820569118, 1.33301798])
    fit = loess(LocalSurface(T[:, None], np.ones(40)), Y, iterations=4)
    assert [fit.fitted[20], fit.trace, fit.sigma] == approx([-0.815201663, 4.74915921, 0.421436571])


@pytest.mark.parametrize(
    ("method", "expected"),
    [("fmm", [1.84414948, 1.20022919]), ("natural", [1.01821767, 1.2002456])],
)
def test_splines(method, expected):
    assert interpolating_spline(T, Y, method)(np.array([0.0, 7.5])) == approx(expected)


def test_quantiles_and_bandwidths():
    found = [quantiles(Y, np.array([0.3]), kind)[0] for kind in (1, 2, 6, 7, 8)]
    assert found == approx([-0.246292147, -0.209382727, -0.224146495, -0.194618958, -0.214303983])
    bandwidths = [density.silverman_bandwidth(Y), density.sheather_jones_bandwidth(Y)]
    assert bandwidths == approx([0.369820511, 0.366088353])


def test_the_recurrence_reproduces_the_polynomials():
    basis, recurrence = orthogonal_polynomials(Y, 4)
    assert basis.T @ basis == approx(np.eye(4), abs=1e-12)
    assert recurrence(Y) == approx(basis)


def test_null_distributions():
    assert shapiro_wilk(Y) == approx([0.938093149, 0.0298356789])
    design = np.c_[np.ones(40), T]
    statistic = durbin_watson.durbin_watson_statistic(least_squares(design, Y).residuals)
    assert durbin_watson.exact_lower_tail(statistic, design) == approx(
        2.62924231e-14, rel=1e-6, abs=0
    )
    assert ranks.rank_sum_probabilities(6, 7)[:11].sum() == approx(0.0687645688)
    assert independence_p_value(np.array([[3, 1, 4], [1, 5, 0], [2, 2, 6]])) == approx(0.0443137894)
