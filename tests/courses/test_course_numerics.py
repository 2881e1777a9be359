"""GARCH, outliers, prediction and VARs from Python, against direct forms of their definitions."""

import numpy as np
import pytest
from scipy import linalg, optimize, signal

from rlike.numerics.dogleg import minimize_dogleg
from rlike.numerics.errors import NumericsError
from rlike.numerics.garch import fit_garch
from rlike.numerics.multivariate.autoregression import fit_var
from rlike.numerics.multivariate.johansen import ErrorCorrection, johansen
from rlike.numerics.outlier_detection import Outlier, detect_outliers, outlier_effects
from rlike.numerics.tscourse.prediction import innovations_predictions, levinson_predictions


def noise(seed, *shape):
    return np.random.default_rng(seed).standard_normal(shape)


@pytest.mark.parametrize("gradient", [optimize.rosen_der, None])
def test_dogleg_crosses_the_rosenbrock_valley(gradient):
    minimum = minimize_dogleg(optimize.rosen, np.array([-1.2, 1.0]), gradient)
    assert minimum.par == pytest.approx([1, 1], abs=1e-5)


def test_garch_minimises_the_likelihood_written_as_a_loop():
    y, h = noise(1, 600), 1.0
    for t in range(1, y.size):
        h = 0.1 + 0.2 * y[t - 1] ** 2 + 0.7 * h
        y[t] *= np.sqrt(h)

    def deviance(c):
        h, total = np.mean(y**2), 0.0
        for before, now in zip(y, y[1:]):
            h = c[0] + c[1] * before**2 + c[2] * h
            total += (np.log(h) + now**2 / h) / 2
        return total

    fit = fit_garch(y, 1, 1)
    direct = optimize.minimize(deviance, [0.1, 0.2, 0.7], bounds=[(0.01, 1)] * 3)
    assert fit.deviance == pytest.approx(deviance(fit.coefficients))
    assert fit.coefficients == pytest.approx(direct.x, abs=2e-3)


def test_planted_outliers_are_found_with_their_kinds_and_sizes():
    planted = [Outlier(40, "AO", 9.0), Outlier(90, "LS", -8.0), Outlier(150, "TC", 10.0)]
    residuals = noise(2, 200) + signal.lfilter([1, -0.6], [1, 0.3], outlier_effects(planted, 200))
    search = detect_outliers(residuals, np.array([0.6]), np.array([0.3]), [], critical=4)
    remaining = residuals - signal.lfilter(
        [1, -0.6], [1, 0.3], outlier_effects(search.outliers, 200)
    )
    assert search.residuals == pytest.approx(remaining)
    assert {(40, "AO"), (90, "LS"), (150, "TC")} <= {(o.index, o.kind) for o in search.outliers}


def test_a_search_that_cannot_end_is_an_error():
    with pytest.raises(NumericsError, match="larger 'crit'"):
        detect_outliers(noise(3, 30), np.array([0.5]), np.empty(0), [1], critical=0.01)


def test_both_recursions_give_the_projections():
    x, gamma = noise(4, 8), 0.7 ** np.arange(11.0) + np.eye(11)[0]
    covariance, centred = linalg.toeplitz(gamma), x - x.mean()
    projections = [
        x.mean() + covariance[t, :n] @ np.linalg.solve(covariance[:n, :n], centred[:n])
        for t, n in enumerate([0, 1, 2, 3, 4, 5, 6, 7, 8, 8, 8])
    ]
    assert innovations_predictions(x, 3, covariance).values == pytest.approx(projections)
    assert levinson_predictions(x, gamma).values == pytest.approx(projections[:9])


def test_responses_are_powers_of_the_companion_matrix():
    model = fit_var(noise(5, 80, 3).cumsum(axis=0), np.ones((80, 1)), order=2)
    powers = [np.linalg.matrix_power(model.companion(), h)[:3, :3] for h in range(5)]
    assert model.responses(4, orthogonal=False) == pytest.approx(np.array(powers))


@pytest.mark.parametrize("long_run", [True, False])
@pytest.mark.parametrize("restricted", ["none", "const", "trend"])
def test_error_correction_of_full_rank_is_the_unrestricted_var(restricted, long_run):
    y = noise(6, 90, 3).cumsum(axis=0)
    form = ErrorCorrection(3, restricted, long_run, dummies=noise(7, 90, 1))
    levels = johansen(y, form).in_levels(rank=3)
    assert levels.coefficients == pytest.approx(fit_var(y, levels.terms, 3).coefficients)
