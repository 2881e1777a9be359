"""ARMA theory and polynomial roots."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rlike.numerics import arma, arma_correlations, bfgs
from rlike.numerics.errors import NumericsError
from rlike.numerics.polyroot import polyroot

quick = settings(max_examples=40, deadline=None, derandomize=True, database=None)
partials = st.lists(st.integers(-80, 80), max_size=4).map(lambda v: np.array(v) / 100)


@quick
@given(partials, partials)
def test_autocovariances_are_sums_of_products_of_psi_weights(pacf, theta):
    phi = arma.ar_from_partials(pacf)
    psi = np.r_[1, arma.psi_weights(phi, theta, 20_000)]
    expected = [psi[: psi.size - k] @ psi[k:] for k in range(7)]
    assert arma.autocovariances(phi, theta, 6) == pytest.approx(expected, abs=1e-6)


@quick
@given(partials)
def test_partials_and_coefficients_are_inverse(pacf):
    assert arma.partials_from_ar(arma.ar_from_partials(pacf)) == pytest.approx(pacf, abs=1e-10)


@quick
@given(partials.filter(np.any))
def test_inverting_an_ma_part_keeps_its_autocorrelations(values):
    theta, none = 3.3 * values, np.zeros(0)
    inverted = arma.invertible_ma(theta)
    assert np.abs(polyroot(np.r_[1, inverted])).min() > 1 - 1e-6
    assert arma_correlations.autocorrelations(none, inverted, 4) == pytest.approx(
        arma_correlations.autocorrelations(none, theta, 4), abs=1e-8
    )


@quick
@given(partials.filter(np.any))
def test_polyroot_finds_every_zero(values):
    polynomial = np.trim_zeros(np.r_[1, values], "b")
    assert np.poly(1 / polyroot(polynomial)) == pytest.approx(polynomial, abs=1e-8)


def test_polyroot_lists_zeros_in_the_order_of_gnu_r():
    zeros = polyroot(np.array([1, -2, -0.5, -0.3, -0.2, 1, 0.1, 0.4, -0.1, -0.2]))
    assert zeros[:5] == pytest.approx(
        [0.4434, -1.1789, 1.522, 0.1981 + 1.2211j, -0.4894 + 1.1777j], abs=1e-4
    )


def test_a_long_filter_carries_its_state_from_piece_to_piece():
    phi = np.r_[0.5, np.zeros(298), 0.3]
    shocks = np.random.default_rng(1).normal(size=9000)
    restored = np.convolve(arma.recursive_filter(shocks, phi), np.r_[1, -phi])
    assert restored[:9000] == pytest.approx(shocks)


def banana(x):
    return 100 * (x[1] - x[0] ** 2) ** 2 + (1 - x[0]) ** 2


def test_bfgs_stops_where_gnu_r_does():
    minimum = bfgs.minimize(bfgs.Objective(banana), np.array([-1.2, 1]))
    assert minimum.par == pytest.approx([0.999804433, 0.999608381], abs=1e-8)
    assert minimum.gradient_count == 38
    hessian = bfgs.hessian(bfgs.Objective(banana), minimum.par)
    assert hessian.ravel() == pytest.approx([801.688, -399.922, -399.922, 200], abs=2e-3)


def test_looking_ahead_does_not_change_the_search():
    start = np.array([-1.2, 1])
    plain = bfgs.minimize(bfgs.Objective(banana), start)
    batched = bfgs.minimize(bfgs.Objective(banana, batch=lambda x: banana(x.T), lookahead=3), start)
    assert batched.par == pytest.approx(plain.par, abs=1e-10)
    assert batched.gradient_count == plain.gradient_count


def test_bfgs_names_the_parameter_with_an_undefined_slope():
    objective = bfgs.Objective(lambda x: x[0] ** 2 + np.sqrt(x[1]))
    with pytest.raises(NumericsError, match=r"finite-difference value \[2\]"):
        bfgs.minimize(objective, np.array([1.0, 0.0]))
