"""What `auto.arima` shows while it searches: R's trace, or else a progress bar."""

import sys
import time

from rlike.numerics.arima.candidates import Problem, Trial
from rlike.numerics.arima.search import Observer
from rlike.runtime import call, write
from rlike_builtins.forecast.arima_methods import padded_label

_QUIET_SECONDS = 2.0
_BAR_WIDTH = 30


def trial_label(problem: Problem, trial: Trial) -> str:
    orders = problem.orders(trial.candidate)
    constant = ("drift" if orders.lost else "non-zero mean") if trial.candidate.constant else ""
    regression = problem.regressors.size > 0 and not trial.failed
    return padded_label(orders, constant, regression, align=not trial.failed)


class Report(Observer):
    def close(self) -> None:
        """The search is over, with or without a model."""


class Trace(Report):
    """Every candidate and its score, on standard output."""

    shows_scores = True

    def approximating(self) -> None:
        write("\n Fitting models using approximations to speed things up...\n")

    def tried(self, problem: Problem, trial: Trial, planned: int | None) -> None:
        call("cat", "\n", trial_label(problem, trial), ":", float(trial.score))

    def refitting(self) -> None:
        write("\n\n Now re-fitting the best model(s) without approximations...\n")

    def exhausted(self) -> None:
        write("\n\n")


class ProgressBar(Report):
    """One line on a terminal's standard error, drawn once the search has proved slow."""

    def __init__(self) -> None:
        self._due = time.monotonic() + _QUIET_SECONDS
        self._done = 0
        self._drawn = False

    def tried(self, problem: Problem, trial: Trial, planned: int | None) -> None:
        self._done += 1
        if time.monotonic() < self._due or not sys.stderr.isatty():
            return
        if planned is None:
            self._draw(f"auto.arima: {self._done} models tried")
        else:
            bar = "#" * (_BAR_WIDTH * self._done // planned)
            self._draw(f"auto.arima: [{bar:{_BAR_WIDTH}}] {self._done}/{planned} models")

    def refitting(self) -> None:
        self._done = 0

    def close(self) -> None:
        if self._drawn:
            self._draw("")

    def _draw(self, text: str) -> None:
        self._drawn = True
        sys.stderr.write(f"\r{text}\x1b[K")
        sys.stderr.flush()
