"""The numerical side of the forecast package. Reference numbers are forecast 8.20's."""

import numpy as np
import pytest

from rlike.numerics import ets
from rlike.numerics.box_cox import box_cox, choose_power, inverse_box_cox
from rlike.numerics.cleaning import fill_gaps, find_outliers
from rlike.numerics.errors import NumericsWarning
from rlike.numerics.ets.estimate import is_forbidden
from rlike.numerics.ets.model import run
from rlike.numerics.ets.passes import error_pass
from rlike.numerics.ets.region import is_admissible
from rlike.numerics.forecast_accuracy import diebold_mariano
from rlike.numerics.mstl import mstl
from rlike.numerics.tbats import model as tbats_model
from rlike.numerics.tbats.estimate import PowerRange
from rlike.numerics.tbats.search import Search, choose_bats, choose_tbats

TIMES = np.arange(1.0, 61)
QUARTERLY = (100 + 2 * TIMES) * (1 + 0.2 * np.sin(np.pi * TIMES / 2)) + (TIMES * 37) % 11
EVERY_FORM = ets.candidate_forms("AZZ", 4, multiplicative_trend=True)


def a_state(form):
    slope = {"N": [], "A": [2.0], "M": [1.01]}[form.trend]
    seasons = {"N": [], "A": [0, -20, 1, 19], "M": [1, 0.8, 1.01, 1.19]}[form.season]
    return np.array([100.0, *slope, *seasons])


def some_weights(form):
    values = {"alpha": 0.3, "beta": 0.1, "gamma": 0.2, "phi": 0.9}
    return ets.Smoothing(**{name: values[name] for name in form.weight_names})


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        ("ANN", [0.2058684263, 649.7299293674, 213.2681063323, 272.5230396702]),
        ("AAA", [5.875324492e-03, 452.9317503, 278.1326218, 289.2563509]),
        ("MAM", [0.02520349863, 413.84802480053, 280.61850336469, 293.09869547154]),
    ],
)
def test_ets_stops_where_r_stops(code, expected):
    (form,) = ets.candidate_forms(code, 4, damped=False)
    fit = ets.fit_form(QUARTERLY, form)
    sigma2 = fit.residuals @ fit.residuals / (60 - fit.parameter_count)
    mean, variance = ets.forecast_moments(form, fit.weights, fit.states[-1], sigma2, 5)
    upper = mean[-1] + 1.959963984540054 * np.sqrt(variance[-1])
    assert [fit.weights.alpha, fit.criterion("aicc"), mean[-1], upper] == pytest.approx(expected)


def test_ets_selects_the_model_r_selects():
    forms = ets.candidate_forms("ZZZ", 4)
    allowed = [form for form in forms if not is_forbidden(form.error, form.trend, form.season)]
    assert len(allowed) == 15
    assert str(ets.select(QUARTERLY, allowed).form) == "ETS(M,A,M)"


@pytest.mark.parametrize("repeats", [1, 6])
@pytest.mark.parametrize("form", EVERY_FORM, ids=str)
def test_fast_passes_agree_with_the_recursion(form, repeats):
    y = np.concatenate([QUARTERLY, *[QUARTERLY[-4:]] * 15 * (repeats - 1)])
    state, weights = a_state(form), some_weights(form)
    seasons = state[form.first_season :][::-1].tolist() or [0.0]
    errors = error_pass(y, form)(weights, state[0], state[1] if form.has_trend else 0.0, seasons)
    assert errors == pytest.approx(y - run(y, form, weights, state)[0], abs=1e-8)


@pytest.mark.parametrize("code", ["AAA", "MAA", "MAM"])
def test_forecast_moments_are_those_of_simulated_paths(code):
    (form,) = ets.candidate_forms(code, 4, damped=False)
    shocks = np.random.default_rng(1).normal(0, 0.1, (40_000, 9))
    paths = ets.simulate(form, some_weights(form), a_state(form), shocks)
    mean, variance = ets.forecast_moments(form, some_weights(form), a_state(form), 0.01, 9)
    assert paths.mean(axis=0) == pytest.approx(mean, rel=0.01)
    assert paths.var(axis=0) == pytest.approx(variance, rel=0.04)


def test_admissibility_agrees_with_the_roots():
    verdicts = set()
    for alpha, beta, gamma in np.random.default_rng(2).uniform(0, [0.6, 0.3, 0.4], (200, 3)):
        polynomial = [1, alpha + beta - 1, *[beta] * 10, beta + gamma - 1, 1 - alpha - gamma]
        inside = np.abs(np.roots(polynomial)).max() <= 1
        assert is_admissible(ets.Smoothing(alpha, beta, gamma), {"beta", "gamma"}, 12) == inside
        verdicts.add(inside)
    assert verdicts == {True, False}


@pytest.mark.parametrize("power", [-0.5, 0, 0.3, 1.5])
def test_box_cox_is_undone_by_its_inverse(power):
    assert inverse_box_cox(box_cox(QUARTERLY, power), power) == pytest.approx(QUARTERLY)


def test_box_cox_powers():
    design = np.column_stack([TIMES, np.tile(np.eye(4), (15, 1))])
    assert choose_power(QUARTERLY, 4) == pytest.approx(-0.04925567371)
    assert choose_power(QUARTERLY, 4, design=design) == pytest.approx(0.3)


def test_mstl():
    fit = mstl(QUARTERLY, [4])
    assert [fit.trend[8], fit.seasonals[0, 8]] == pytest.approx([123.598923823, 25.752499819])


def test_gaps_and_outliers():
    y = QUARTERLY.copy()
    y[[6, 29, 40]] = np.nan, np.nan, 900
    assert fill_gaps(y, [4])[[6, 29]] == pytest.approx([92.6057161, 163.8342971])
    positions, replacements = find_outliers(y, [4])
    assert (positions.tolist(), replacements.tolist()) == ([40], pytest.approx([220.7313474]))


def test_diebold_mariano_falls_back_to_one_step():
    losses = np.sin(TIMES) ** 2 - (0.8 * np.cos(TIMES**2)) ** 2
    with pytest.warns(NumericsWarning, match="Variance is negative"):
        assert diebold_mariano(losses, 3) == pytest.approx((2.637359179, 59, 1))


def test_tbats_selects_the_model_r_selects():
    both = (False, True)
    search = Search(QUARTERLY, both, both, both, PowerRange(choose_power(QUARTERLY, 4, 0, 1)), None)
    fit = choose_tbats(search, (4.0,), choose_bats(search, ()))
    assert (fit.shape.box_cox, fit.shape.damped, fit.shape.harmonics) == (True, True, (1,))
    assert fit.aic == pytest.approx(426.222816510773)


@pytest.mark.parametrize("size", [1, 60, 700])
def test_tbats_errors_by_convolution_agree_with_the_recursion(size):
    shape = tbats_model.Shape(False, True, True, (4.0, 9.5), (1, 2), 2, 1)
    system = shape.system(shape.unpack(shape.vector(1, 0.2, 0.95, 0.02, 0.001, 0.2)))
    generator = np.random.default_rng(3)
    y, seed = generator.normal(size=size), generator.normal(size=system.gain.size)
    errors = tbats_model.one_step_errors(y, system, system.discount, seed)
    assert errors == pytest.approx(tbats_model.run(y, system, seed)[0], abs=1e-9)
