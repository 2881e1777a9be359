"""The short cuts of the model search must not change what it finds."""

import math

import numpy as np
import pytest

from rlike.numerics import parallel
from rlike.numerics.arima.auto import Options, auto_arima
from rlike.numerics.arima.fit import fit_arima
from rlike.numerics.arima.orders import Orders
from rlike.numerics.arima.search import Observer, Space
from rlike.numerics.arma import recursive_filter
from rlike.numerics.errors import NumericsError, NumericsWarning


class Recorder(Observer):
    shows_scores = True

    def __init__(self):
        self.trials = []

    def tried(self, problem, trial, planned):
        self.trials.append(trial)


def simulated(seed, length=160):
    return 5 + recursive_filter(np.random.default_rng(seed).normal(size=length), np.r_[0.6, -0.3])


@pytest.mark.parametrize("stepwise", [True, False])
@pytest.mark.parametrize("seed", [1, 2])
def test_checking_only_promising_candidates_gives_the_same_model(seed, stepwise):
    options = Options(stepwise=stepwise, space=Space(largest_sum=3))
    quick = auto_arima(simulated(seed), options=options)
    thorough = auto_arima(simulated(seed), options=options, observer=Recorder())
    assert quick.trial.candidate == thorough.trial.candidate
    assert quick.trial.score == thorough.trial.score < math.inf


def test_workers_give_the_scores_of_one_process_in_the_same_order(monkeypatch):
    def scores(cores):
        monkeypatch.setattr(parallel, "_usable_cores", lambda: cores)
        recorder = Recorder()
        options = Options(stepwise=False, approximate=False, space=Space(largest_sum=2))
        auto_arima(simulated(3), options=options, observer=recorder)
        return [(trial.candidate, trial.score) for trial in recorder.trials]

    monkeypatch.setattr(parallel, "_SERIAL_SECONDS", 0)
    assert scores(2) == scores(1)


def test_the_stepwise_search_stops_at_its_limit():
    recorder, options = Recorder(), Options(approximate=False, space=Space(most_trials=7))
    with pytest.warns(NumericsWarning, match="nmodels = 7"):
        auto_arima(simulated(1), options=options, observer=recorder)
    assert len(recorder.trials) == 7


@pytest.mark.parametrize(
    ("orders", "message"),
    [
        (Orders(p=100_000), "maximum supported lag is 350"),
        (Orders(Q=1, period=100_000), "maximum supported lag is 350"),
        (Orders(d=100_000), "too few non-missing observations"),
    ],
)
def test_absurd_orders_are_refused(orders, message):
    with pytest.raises(NumericsError, match=message):
        fit_arima(simulated(1), orders)
